"""Copulas against Fazeres-Ferradosa et al. (2018), Zhao et al. (2022) and pyvinecopulib."""

import numpy as np
import pytest

import seaway
from seaway.comparison import EmpiricalCopula, empirical_copula, score

TICKS = np.arange(1, 101) / 100
TABLE_8 = {"first": {"use": "gumbel", "theta": 4.445}, "alpha": 1.0, "beta": 0.868}


@pytest.fixture(scope="module")
def ranks_of_a(dataset):
    return empirical_copula(dataset("A")["hs"], dataset("A")["tz"])


@pytest.mark.parametrize(
    ("family", "parameter", "log_likelihood"),
    [
        ("gumbel", 1.17763, 2911.93),
        ("frank", 1.45596, 2368.05),
        ("gaussian", 0.26004, 2897.41),
        ("clayton", 0.23641, 1547.23),
        ("joe", 1.23823, 2507.00),
    ],
)
def test_pseudo_likelihood_on_a(ranks_of_a, family, parameter, log_likelihood):
    fitted = seaway.copula(family).fit(ranks_of_a.u, ranks_of_a.v)
    assert list(fitted.params.values()) == pytest.approx([parameter], abs=5e-6)
    assert fitted.inference.log_likelihood == pytest.approx(log_likelihood, abs=5e-3)
    assert fitted.inference.converged and not fitted.inference.warnings


@pytest.fixture(scope="module")
def table_8():
    """Weighted pairs whose empirical copula is, on the paper's grid, exactly the model of its table 8."""
    edges = np.append(0, TICKS)
    cells = np.diff(np.diff(seaway.copula("khoudraji", **TABLE_8).cdf(edges[:, None], edges), axis=0), axis=1)
    u, v = np.meshgrid(TICKS - 0.005, TICKS - 0.005, indexing="ij")
    return EmpiricalCopula(u.ravel(), v.ravel(), 1e6 * np.maximum(cells, 0).ravel())


def nearest(pairs, name, **options):
    return seaway.copula(name, **options).fit(pairs.u, pairs.v, weights=pairs.weights, estimator="cvm")


def test_the_gumbel_copula_nearest_to_table_8_is_that_of_table_7(table_8):
    assert nearest(table_8, "gumbel").theta == pytest.approx(3.1611, abs=5e-5)


@pytest.mark.parametrize(
    ("family", "parameter", "distance"),
    [
        ("clayton", 5.105, 2.2590),
        ("frank", 9.779, 0.6682),
        ("galambos", 2.451, 0.3913),
        ("husler-reiss", 3.149, 0.4159),
        ("joe", 5.252, 0.5857),
        ("gaussian", 0.879, 0.6536),
        ("plackett", 36.288, 0.5463),
    ],
)
def test_the_other_families_are_those_of_table_7(table_8, family, parameter, distance):
    """The model lies 0.0665 from the paper's data, which bounds how far a projection and a distance move."""
    fitted = nearest(table_8, family)
    printed = fitted.with_params({fitted.free[0]: parameter})
    assert ((fitted.cdf(TICKS[:, None], TICKS) - printed.cdf(TICKS[:, None], TICKS)) ** 2).sum() < 0.0665
    assert np.sqrt(table_8.distance(printed.cdf)) == pytest.approx(np.sqrt(distance), abs=np.sqrt(0.0665))


@pytest.mark.parametrize(("family", "distance"), [("amh", 19.119), ("fgm", 30.604), ("tawn", None)])
def test_weak_families_sit_at_their_bound_as_in_table_7(table_8, family, distance):
    with pytest.warns(seaway.SeawayWarning, match="theta sits at its bound of 1"):
        fitted = nearest(table_8, family)
    assert (fitted.theta, fitted.inference.at_bound) == (1, ("theta",))
    assert distance is None or table_8.distance(fitted.cdf) == pytest.approx(distance, abs=5e-4)


def test_the_least_distance_finds_table_8_again(table_8):
    fitted = nearest(table_8, "khoudraji", first="gumbel")
    assert fitted.params == pytest.approx({"alpha": 1, "beta": 0.868, "first.theta": 4.445}, rel=1e-5)


def test_table_11_is_another_quantity_than_the_classical_limit():
    measures = seaway.copula("clayton", theta=2).measures(level=0.01)
    assert measures.lower_schmid_schmidt == pytest.approx(0.8271, abs=5e-5)
    assert (measures.lower_tail, measures.upper_tail) == pytest.approx((2**-0.5, 0))


@pytest.mark.parametrize("name", ["zhao2022-hs-tz", "bivariate-lognormal"])
def test_d_squared_is_equation_18_and_far_below_the_values_of_zhao_et_al(dataset, name):
    """They print 1.9359 and 0.8465 for these models, where the sum cannot pass 2 for any."""
    record = dataset("A")
    model = seaway.joint(name).fit(record)
    edges = [np.arange(60) * width + 1e-9 for width in (0.3, 0.6)]
    draws = model.sample(500_000, seed=1)
    observed = np.histogram2d(record["hs"], record["tz"], edges)[0] / len(record)
    modelled = np.histogram2d(*draws.T, edges)[0] / len(draws)
    found = score("d-squared").compute(model).value
    assert found == pytest.approx(((observed - modelled) ** 2).sum(), rel=0.03)
    assert found < 0.005
