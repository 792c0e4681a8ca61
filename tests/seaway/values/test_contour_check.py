import attrs
import numpy as np
import pytest
from matplotlib.path import Path

import seaway
from seaway.plugin import Inference


def fitted_to(model, states, hours=3):
    time = np.datetime64("2000-01-01T00") + np.arange(len(states)) * np.timedelta64(hours, "h")
    return model.fit({"time": time, "hs": states[:, 0], "tz": states[:, 1]})


def test_the_count_outside_matches_an_independent_polygon_test(sea_model):
    states = sea_model.sample(30_000, seed=1)
    contour = seaway.contour("iform").compute(fitted_to(sea_model, states), return_period=0.2)
    assert contour.outside == (~Path(contour.points).contains_points(states)).sum()
    assert contour.outside == pytest.approx(
        contour.expected_outside, abs=4 * np.sqrt(contour.expected_outside)
    )


def test_a_true_model_is_seldom_contradicted(sea_model):
    models = [fitted_to(sea_model, sea_model.sample(15_000, seed=seed)) for seed in range(40)]
    contours = [seaway.contour("iform").compute(model, return_period=5) for model in models]
    assert sum(any("The data" in text for text in contour.warnings) for contour in contours) <= 2


@pytest.mark.parametrize(
    ("factor", "words"), [(1.5, "contradict this contour: .* Its 1-year Hs is"), (0.0, "too large")]
)
def test_a_wrong_model_is_called_out(sea_model, factor, words):
    z = np.random.default_rng(1).standard_normal((30_000, 2))
    states = sea_model.from_normal(z) * [factor, 1] if factor else sea_model.from_normal(0.6 * z)
    with pytest.warns(seaway.SeawayWarning, match=words):
        seaway.contour("iform").compute(fitted_to(sea_model, states), return_period=1)


def test_a_return_period_far_beyond_the_record_draws_a_warning(sea_model):
    with pytest.warns(seaway.SeawayWarning, match="100 years far exceeds the 1 year observed"):
        seaway.contour("iform").compute(
            fitted_to(sea_model, sea_model.sample(2922, seed=1)), return_period=100
        )


def test_impossible_and_breaking_sea_states_are_flagged():
    marginals = {
        "hs": {"use": "normal", "mu": 2, "sigma": 1},
        "tz": {"use": "lognormal", "mu": 1.5, "sigma": 0.2},
    }
    model = seaway.joint("copula", marginals=marginals, copula="independence")
    contour = seaway.contour("iform").compute(model, return_period=1, state_hours=1)
    assert contour["hs"].min() == 0
    assert [notice.code for notice in contour.warnings] == ["beyond-range", "steep-contour"]
    assert "impossible Hs" in contour.warnings[0]


def test_an_incredible_contour_and_one_from_a_failed_fit_are_serious(sea_model):
    def serious(model):
        contour = seaway.contour("iform").compute(model, return_period=50, state_hours=1)
        return {notice.code for notice in contour.warnings if notice.serious}

    failed = Inference(estimator="mle", names=(), observations=100, converged=False)
    assert serious(sea_model) == set()
    assert serious(sea_model.with_params({"hs.scale": 8.0})) == {"implausible-level"}
    assert serious(sea_model.with_params({}, inference=failed)) == {"not-converged"}


def test_rounding_does_not_choose_the_sea_state_on_a_flat_top(sea_model):
    contour = seaway.contour("iform").compute(sea_model, return_period=1, state_hours=1)
    box = np.array([[1.0, 4], [9, 8], [9, 9], [9, 10], [1, 12], [1, 8]])
    for seed in range(8):
        noisy = attrs.evolve(
            contour, pieces=(box + 1e-14 * np.random.default_rng(seed).normal(size=box.shape),)
        )
        assert (noisy.highest("hs")["tz"], noisy.lowest("hs")["tz"]) == pytest.approx((8, 4))


def test_a_tail_without_a_likeliest_shape_is_serious():
    fitted = seaway.marginal("gpd", location=0.0).fit(np.sqrt(np.linspace(0.01, 1, 50)))
    assert "not-converged" in {notice.code for notice in fitted.inference.warnings if notice.serious}


@pytest.mark.parametrize("period", [0, -1, np.nan, np.inf, 1e-6, 1e30, "20", True])
def test_an_impossible_return_period_is_refused(sea_model, period):
    with pytest.raises(seaway.SeawayError, match="return.period"):
        seaway.contour("iform").compute(sea_model, return_period=period, state_hours=1)
