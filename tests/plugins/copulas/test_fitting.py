"""The three estimators of a copula, the measures of data, and data that no copula describes."""

import attrs
import numpy as np
import pytest
from scipy import stats
from scipy.special import owens_t

import seaway
from seaway.comparison import empirical_copula
from seaway.inference.likelihood import mean_loss
from seaway.inference.sample import Sample
from seaway.interfaces.distribution import log_density
from seaway.plugin import parameter

ESTIMATORS = ["mle", "tau", "cvm"]


def gumbel(theta):
    return {"use": "gumbel", "theta": theta}


@pytest.fixture(scope="module")
def pairs():
    return empirical_copula(*seaway.copula(gumbel(2.5)).sample(2000, seed=1).T)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("first", "second", "alpha", "beta"),
    [
        (4.445, None, 1.0, 0.868),
        (2.5, None, 1.0, 0.16),
        (12.0, None, 0.3, 0.9),
        (1.5, None, 0.4, 0.8),
        (4.467, 2.452, 0.759, 0.525),
        (7.3, 10.8, 0.38, 0.45),
    ],
)
def test_an_asymmetric_fit_is_at_least_as_likely_as_the_truth(first, second, alpha, beta, seed):
    other = gumbel(second) if second else "independence"
    truth = seaway.copula("khoudraji", first=gumbel(first), second=other, alpha=alpha, beta=beta)
    u, v = truth.sample(1887, seed=seed).T
    fitted = seaway.copula("khoudraji", first="gumbel", second="gumbel" if second else other).fit(u, v)
    assert fitted.inference.converged
    assert fitted.inference.log_likelihood == pytest.approx(fitted.logpdf(u, v).sum(), abs=1e-5)
    assert fitted.inference.log_likelihood >= truth.logpdf(u, v).sum()


def test_the_hessian_of_three_parameters_is_that_of_differences(pairs):
    values = {"alpha": 0.8, "beta": 0.6, "first.theta": 3.0}
    free, sample = seaway.copula("khoudraji", first="gumbel"), Sample((pairs.u, pairs.v), pairs.weights)
    _, gradient, hessian = mean_loss(free.with_params(values), log_density, sample)
    for row, name in enumerate(free.free):
        ends = [free.with_params({**values, name: values[name] + step}) for step in (1e-6, -1e-6)]
        low, high = (end.logpdf(pairs.u, pairs.v).mean() for end in ends)
        assert gradient[row] == pytest.approx((high - low) / 2e-6, rel=1e-6)
        above, below = (mean_loss(end, log_density, sample)[1] for end in ends)
        np.testing.assert_allclose(hessian[row], (above - below) / 2e-6, rtol=1e-6)


def test_tau_inversion_is_the_closed_form(pairs):
    tau = stats.kendalltau(pairs.u, pairs.v).statistic
    for name, value in {"gumbel": 1 / (1 - tau), "clayton": 2 * tau / (1 - tau)}.items():
        assert seaway.copula(name).fit(pairs.u, pairs.v, estimator="tau").theta == pytest.approx(value)
    with pytest.raises(seaway.SeawayError, match="fixes one parameter"):
        seaway.copula("khoudraji", first="gumbel").fit(pairs.u, pairs.v, estimator="tau")


def test_the_standard_error_of_tau_inversion_is_the_spread_of_its_estimates(pairs):
    draws = seaway.copula(gumbel(2.5)).sample(100 * 500, seed=5).reshape(100, 500, 2)
    spread = np.std([1 / (1 - stats.kendalltau(*draw.T).statistic) for draw in draws]) / 2
    error = seaway.copula("gumbel").fit(pairs.u, pairs.v, estimator="tau").inference.standard_errors["theta"]
    assert error == pytest.approx(spread, rel=3 / np.sqrt(2 * 100))


def test_the_least_distance_is_that_of_a_plain_search_on_any_grid(pairs):
    ticks = np.arange(1, 21) / 20
    observed = np.array([[np.mean((pairs.u <= a) & (pairs.v <= b)) for b in ticks] for a in ticks])
    thetas = np.arange(2.2, 2.8, 0.002)
    sums = [((seaway.copula(gumbel(t)).cdf(ticks[:, None], ticks) - observed) ** 2).sum() for t in thetas]
    fitted = seaway.copula("gumbel").fit(pairs.u, pairs.v, estimator={"use": "cvm", "grid": 20})
    assert fitted.theta == pytest.approx(thetas[np.argmin(sums)], abs=0.002)


def test_a_likelihood_that_peaks_short_of_the_bound_does_not_hide_it(pairs):
    with pytest.warns(seaway.SeawayWarning, match="amh cannot reach the data's tau of 0.[56].* to 0.333"):
        assert 0.9 < seaway.copula("amh").fit(pairs.u, pairs.v).theta < 1
    assert (
        not seaway.copula("amh")
        .fit(*seaway.copula("amh", theta=0.5).sample(900, seed=1).T)
        .inference.warnings
    )


def test_a_part_that_drops_out_of_the_product_is_named(pairs):
    with pytest.warns(seaway.SeawayWarning, match="the second copula has no effect"):
        seaway.copula("khoudraji", first="gumbel", second="frank", alpha=1.0).fit(
            pairs.u, pairs.v, estimator="cvm"
        )


@pytest.mark.parametrize(
    ("name", "flip", "estimator"),
    [
        *((name, name == "gumbel", estimator) for name in ("fgm", "gumbel") for estimator in ESTIMATORS),
        *(("amh", False, "tau"), ("amh", False, "cvm"), ("amh", True, "mle")),
    ],
)
def test_a_family_that_cannot_reach_the_data_says_so(pairs, name, flip, estimator):
    with pytest.warns(seaway.SeawayWarning, match="theta sits at its bound"):
        fitted = seaway.copula(name).fit(pairs.u, 1 - pairs.v if flip else pairs.v, estimator=estimator)
    assert (abs(fitted.theta), fitted.inference.at_bound) == (1, ("theta",))


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_weights_count_as_repeated_rows(pairs, estimator):
    counts = np.random.default_rng(0).integers(0, 4, len(pairs.u))
    weighted = seaway.copula("gumbel").fit(pairs.u, pairs.v, weights=counts, estimator=estimator)
    repeated = seaway.copula("gumbel").fit(
        pairs.u.repeat(counts), pairs.v.repeat(counts), estimator=estimator
    )
    assert weighted.theta == pytest.approx(repeated.theta, rel=1e-6)


def test_a_rotated_fit_is_the_fit_to_rotated_data(pairs):
    turned = seaway.copula("rotated", copula="gumbel", degrees=90).fit(1 - pairs.u, pairs.v, estimator="tau")
    plain = seaway.copula("gumbel").fit(pairs.u, pairs.v, estimator="tau")
    assert turned.params == pytest.approx(plain.params)


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    ("u", "v", "message"),
    [
        ([0.2, 1.0, 0.5], [0.1, 0.2, 0.3], "strictly between 0 and 1"),
        ([0.2, 0.4, 0.5], [0.1, -0.2, 0.3], "strictly between 0 and 1"),
        ([0.2, 0.4, 0.5], [0.1, 0.2, 0.3], "perfectly dependent"),
        ([0.2, 0.4, 0.5], [0.9, 0.2, 0.1], "perfectly dependent"),
        ([0.2, 0.4, 0.5], [0.5, 0.5, 0.5], "constant"),
        ([0.2, 0.4, 0.5], [0.5, 0.6], "equally long"),
        ([0.2], [0.5], "too few data"),
        ([], [], "too few data"),
    ],
)
def test_data_that_no_copula_describes_are_refused(u, v, message, estimator):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.copula("gumbel").fit(u, v, estimator=estimator)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_all_but_perfect_dependence_stops_at_a_bound_and_says_so(estimator):
    u = np.arange(1, 1001) / 1001
    with pytest.warns(seaway.SeawayWarning, match="theta sits at its bound"):
        fitted = seaway.copula("gumbel").fit(u, u[np.r_[:500, 501, 500, 502:1000]], estimator=estimator)
    assert fitted.tau() > 0.99 and np.isfinite(fitted.inference.log_likelihood)


def test_heavy_ties_and_missing_values_are_reported(pairs):
    coarse = empirical_copula(np.round(5 * pairs.u), pairs.v)
    with pytest.warns(seaway.SeawayWarning) as caught:
        fitted = seaway.copula("gumbel").fit(coarse.u, np.append(np.nan, coarse.v[1:]))
    said = " ".join(str(item.message) for item in caught)
    assert "first variable is heavily tied" in said and "1 missing" in said and "second" not in said
    assert np.isfinite(fitted.theta)


def test_rank_correlations_of_tied_and_weighted_data_are_scipys(pairs):
    x, y = np.round(8 * pairs.u), np.round(30 * pairs.v)
    cells, counts = np.unique(np.column_stack([x, y]), axis=0, return_counts=True)
    for data in (empirical_copula(x, y), empirical_copula(*cells.T, weights=counts)):
        measures = data.measures()
        assert measures.tau == pytest.approx(stats.kendalltau(x, y).statistic)
        assert measures.rho == pytest.approx(stats.spearmanr(x, y).statistic)
        rows = empirical_copula(x, y)
        assert data.cdf(0.4, 0.7) == pytest.approx(np.mean((rows.u <= 0.4) & (rows.v <= 0.7)))


def test_tails_of_a_large_sample_are_those_of_its_copula():
    copula = seaway.copula("clayton", theta=2)
    observed, exact = empirical_copula(*copula.sample(100_000, seed=1).T).measures(), copula.measures()
    error = 3 * 0.5 / np.sqrt(5000)
    assert observed.lower_schmid_schmidt == pytest.approx(exact.lower_schmid_schmidt, abs=error)
    assert observed.upper_schmid_schmidt == pytest.approx(exact.upper_schmid_schmidt, abs=error)
    assert observed.lower_tail == pytest.approx(copula.cdf(0.05, 0.05) / 0.05, abs=error)
    assert observed.upper_tail == pytest.approx((copula.cdf(0.95, 0.95) - 0.9) / 0.05, abs=error)


def test_thin_tails_and_a_level_that_is_no_share_get_a_message(pairs):
    with pytest.warns(seaway.SeawayWarning, match="mostly noise"):
        pairs.measures(level=0.001)
    with pytest.raises(seaway.SeawayError, match="share of a tail"):
        pairs.measures(level=0.95)


@attrs.frozen
class Rowwise(seaway.Copula):
    """Farlie, Gumbel and Morgenstern's, from a formula that needs arguments of one shape and one theta."""

    theta: float = parameter(at_least=-1, at_most=1)

    def _cdf(self, xp, u, v):
        both = xp.stack([u, v])
        return both.prod(axis=0) * (1 + self.theta * (1 - both).prod(axis=0))


def test_the_least_distance_needs_no_formula_that_broadcasts():
    u, v = seaway.copula("fgm", theta=0.5).sample(500, seed=0).T
    own, built_in = (one.fit(u, v, estimator="cvm") for one in (Rowwise(), seaway.copula("fgm")))
    assert own.theta == pytest.approx(built_in.theta, rel=1e-7)


@pytest.mark.parametrize("rho", [-0.95, -0.9, 0.3, 0.9, 0.95])
def test_the_gaussian_cdf_is_owens_with_either_rule(rho):
    u, v = np.random.default_rng(0).uniform(0.501, 1, (2, 200))
    x, y, root = stats.norm.ppf(u), stats.norm.ppf(v), np.sqrt(1 - rho**2)
    owen = (u + v) / 2 - owens_t(x, (y / x - rho) / root) - owens_t(y, (x / y - rho) / root)
    np.testing.assert_allclose(seaway.copula("gaussian", rho=rho).cdf(u, v), owen, atol=1e-14, rtol=0)


@pytest.mark.parametrize("theta", [0, 1e-9, 0.01, 2, 400])
def test_claytons_closed_inverse_undoes_its_h_function(theta):
    u, p = np.meshgrid([1e-12, 0.01, 0.5, 0.999], [1e-12, 0.01, 0.5, 0.999])
    clayton = seaway.copula("clayton", theta=theta)
    np.testing.assert_allclose(clayton.h1(u, clayton.h1_inverse(u, p)), p, rtol=1e-9)
