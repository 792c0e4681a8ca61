"""The quick ways to a number give what the plain ways give."""

import numpy as np
import pytest

import seaway
from seaway.inference import likelihood
from seaway.inference.differences import jacobian
from seaway.inference.least_squares import least_squares
from seaway.inference.objective import MeanLoss
from seaway.numerics.repeats import remembered, remembering
from seaway.plugin.scores import weight_below
from seaway_plugins.scores.storm_levels import _passed


@pytest.mark.parametrize("count", [1, 2, 7, 64, 301])
def test_the_weight_below_points_is_that_of_comparing_every_pair(count):
    rng = np.random.default_rng(count)
    x, y = rng.integers(0, 9, (2, count)).astype(float)
    weights, (at_x, at_y) = rng.random(count), rng.integers(-1, 10, (2, 200))
    plain = ((x <= at_x[:, None]) & (y <= at_y[:, None])) @ weights
    np.testing.assert_allclose(weight_below(x, y, weights, at_x, at_y), plain, atol=1e-12)


@pytest.mark.parametrize("misleading", [False, True])
def test_levels_from_a_part_of_the_values_are_those_from_sorting_all(misleading):
    rng, shares = np.random.default_rng(0), np.array([0.03, 0.01, 0.002])
    values, weights = rng.standard_normal(20_000), rng.dirichlet(np.ones(20_000))
    values[::23] += 9 * misleading
    order = np.argsort(-values)
    plain = np.interp(shares, np.cumsum(weights[order]) - weights[order] / 2, values[order])
    np.testing.assert_allclose(_passed(values, weights, shares), plain, rtol=1e-10)


@pytest.mark.parametrize("point", [(0.3, 0.6), (0.0, 1.0)])
def test_a_jacobian_is_of_second_order_and_stays_in_its_box(point):
    def residuals(rows):
        assert ((rows >= 0) & (rows <= 1)).all()
        return np.column_stack([np.exp(rows[:, 0]), np.sin(rows.sum(axis=1))])

    exact = [[np.exp(point[0]), 0], [np.cos(sum(point))] * 2]
    found = jacobian(residuals, np.array(point), np.zeros(2), np.ones(2))
    np.testing.assert_allclose(found, exact, atol=1e-9)


def test_a_later_start_still_finds_a_hollow_that_is_only_just_deeper():
    def residuals(model):
        return np.array([(model.mu - 1) * (model.mu - 1.2), 1e-3 * (model.mu - 1.2), 1.0])

    starts = [{"mu": mu} for mu in (0.5, 0.6, 2.0)]
    assert least_squares(seaway.marginal("normal", sigma=1), residuals, starts).mu == pytest.approx(1.2, 1e-4)


def test_results_are_remembered_only_inside_the_block_and_for_the_very_same_arguments():
    calls = []

    @remembered
    def doubled(values, _=None):
        calls.append(values)
        return 2 * values

    with remembering():
        doubled(np.ones(3))[:] = 0
        assert doubled(np.ones(3)).tolist() == [2, 2, 2] and len(calls) == 1
        doubled(np.nextafter(np.ones(3), 2))
        for _ in range(2):
            doubled(np.ones(3), lambda: "no pickle holds this")
    doubled(np.ones(3))
    assert len(calls) == 5


def test_a_remembered_fit_heeds_given_values_estimators_and_weights():
    x = np.random.default_rng(0).weibull(1.5, 200)

    def fits():
        plain, given = seaway.marginal("lognormal"), seaway.marginal("lognormal", mu=0.1)
        each = [plain.fit(x), given.fit(x), plain.fit(x, estimator="moments"), plain.fit(x, weights=x)]
        return [fit.params for fit in each]

    alone = fits()
    with remembering():
        assert fits() == fits() == alone


@pytest.mark.parametrize(("shape", "quicker"), [(1.1, True), (1.6, True), (4.0, False)])
def test_a_refit_leaps_to_the_peak_that_plain_steps_reach(monkeypatch, shape, quicker):
    x = np.sort(0.2 + np.random.default_rng(0).weibull(shape, 3000))
    fitted, passes, call = seaway.marginal("weibull3").fit(x), [], MeanLoss.__call__
    monkeypatch.setattr(MeanLoss, "__call__", lambda *arguments: passes.append(1) or call(*arguments))
    quick = fitted.fit(x[30:])
    leaps = len(passes)
    monkeypatch.setattr(likelihood, "LEAP_FROM", np.inf)
    plain = fitted.fit(x[30:])
    assert quick.inference.converged
    assert quick.params == pytest.approx(plain.params, rel=1e-6)
    assert not quicker or leaps < len(passes) - leaps


def test_a_refit_that_leaps_still_says_when_there_is_no_peak():
    rng = np.random.default_rng(0)
    fitted = seaway.marginal("weibull3").fit(0.2 + rng.weibull(1.5, 3000))
    with pytest.warns(seaway.SeawayWarning, match="did not converge"):
        assert not fitted.fit(0.3 + rng.weibull(0.8, 3000)).inference.converged
