"""Fits to the datasets of Haselsteiner et al. (2021), against virocon 2.4.0, SciPy and pyvinecopulib."""

import numpy as np
import pytest
from scipy.stats import rankdata

import seaway


@pytest.mark.parametrize(
    ("name", "expected"),
    [("A", [0.9445, 1.4818, 0.09809]), ("B", [1.1413, 1.5990, 0.18778]), ("C", [1.1645, 1.5562, 0.05658])],
)
def test_translated_weibull_matches_table_a3(dataset, name, expected):
    fit = seaway.marginal("weibull3").fit(dataset(name)["hs"])
    assert list(fit.params.values()) == pytest.approx(expected, rel=2e-4)
    assert fit.inference.converged


@pytest.mark.parametrize(
    ("name", "expected"),
    [("A", [0.20694, 0.68445, 7.7864]), ("B", [0.09876, 0.58354, 36.575]), ("C", [0.22689, 0.69730, 9.8461])],
)
def test_exponentiated_weibull_by_least_squares_matches_table_a5(dataset, name, expected):
    fit = seaway.marginal("exponentiated-weibull").fit(dataset(name)["hs"], estimator="wls")
    assert list(fit.params.values()) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("family", "expected"), [("weibull3", -58976.824), ("exponentiated-weibull", -52263.371)]
)
def test_likelihoods_match_scipy(dataset, family, expected):
    assert seaway.marginal(family).fit(dataset("A")["hs"]).inference.log_likelihood == pytest.approx(
        expected, abs=1e-3
    )


@pytest.mark.parametrize(
    ("family", "value", "likelihood"), [("gumbel", 1.17763, 2911.93), ("gaussian", 0.26004, 2897.41)]
)
def test_copulas_match_pyvinecopulib(dataset, family, value, likelihood):
    u, v = (rankdata(dataset("A")[name]) / (len(dataset("A")) + 1) for name in ("hs", "tz"))
    fit = seaway.copula(family).fit(u, v)
    assert list(fit.params.values()) == pytest.approx([value], abs=1e-5)
    assert fit.inference.log_likelihood == pytest.approx(likelihood, abs=0.01)


@pytest.mark.parametrize(
    ("name", "hs", "tz"),
    [("A", [-0.333, 0.635, 0.0634], [5.89, 3.84]), ("C", [-0.0651, 0.620, -0.0318], [5.05, 5.56])],
)
def test_the_marginals_of_contributions_3_and_8_match_tables_a4_and_a8(dataset, name, hs, tz):
    height, period = (
        seaway.marginal(f).fit(dataset(name)[v]) for f, v in (("lognormal3", "hs"), ("weibull2", "tz"))
    )
    assert list(height.params.values()) == pytest.approx(hs, abs=1e-3)  # One unit of the last printed digit.
    assert list(period.params.values()) == pytest.approx(tz, abs=5e-3)


def test_the_wind_and_wave_model_of_omae_2020_matches_virocon(data):
    """With absolute residuals, the exponent of the wind would be 1.83, and the 50-year hs 16.4 m."""
    model = seaway.joint("omae2020-wind-hs").fit(data("benchmark/D-one-year.txt"))
    expected = {
        "wind_speed": {"scale": 8.2921, "shape": 1.9183, "power": 1.2090},
        "hs.scale": {"a": 0.54345, "b": 0.0081769, "c": 2.1534},
        "hs.shape": {"a": 0.98040, "b": 1.06976, "c": 0.70095, "d": 7.7686},
    }
    for owner, values in expected.items():
        assert {name: model.params[f"{owner}.{name}"] for name in values} == pytest.approx(values, rel=1e-3)
    contour = seaway.contour("iform").compute(model, return_period=50)
    assert contour.points.max(axis=0) == pytest.approx([31.804, 19.446], rel=1e-3)


def test_relative_residuals_need_positive_estimates():
    x, y = np.random.default_rng(0).standard_normal((2, 2000))
    follower = {"marginal": "normal", "given": "x", "depends": {"mu": "linear"}, "residuals": "relative"}
    model = seaway.joint("hierarchical", variables={"x": {"marginal": "normal"}, "y": follower})
    with pytest.raises(seaway.SeawayError, match="relative residuals need estimates above 0"):
        model.fit({"x": x, "y": x + y})


def test_the_command_draws_the_four_reference_contours(cli, data):
    expected = {
        "iform": ([9.910, 15.843], 0.005),
        "isorm": ([12.628, 18.330], 0.005),
        "highest-density": ([11.70, 18.26], 0.02),
        "direct-sampling": ([9.88, 15.77], 0.02),
    }
    methods = [word for name in expected for word in ("--method", name)]
    options = ["--model", "omae2020-hs-tz", "--return-period", 20, "--json", "--no-report"]
    results = cli("contour", data("benchmark/A.txt"), *methods, *options).json()
    for contour, (extremes, tolerance) in zip(results["contours"], expected.values(), strict=True):
        assert np.max(contour["points"], axis=0) == pytest.approx(extremes, rel=tolerance)
    params = results["models"]["omae2020-hs-tz"]["params"]
    found = [params[f"tz.{name}"] for name in ("mu.a", "mu.b", "sigma.a", "sigma.b", "sigma.c")]
    assert found == pytest.approx([3.6193, 5.7673, 0.0, 0.32394, 0.40416], abs=2e-4)
    assert not any("contradict" in warning for warning in results["warnings"])


def test_the_textbook_model_is_contradicted_by_its_own_data(cli, data):
    result = cli(
        "contour",
        data("benchmark/A.txt"),
        "--model",
        "dnv-hs-tz",
        "--method",
        "iform",
        "--json",
        "--no-report",
    )
    twenty = result.json()["contours"][1]
    assert np.max(twenty["points"], axis=0)[0] == pytest.approx(5.172, abs=1e-3)
    assert "Its 20-year Hs is 5.2 m, while the record holds 7.1 m" in result.err
    assert twenty["outside"] > 20 * twenty["expected_outside"]
