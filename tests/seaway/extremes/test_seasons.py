"""The seasonal model, companions, and the command that reports them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import seaway
from seaway import extremes

TIME = pd.date_range("1961-01-01", periods=720, freq="MS") + pd.Timedelta(days=14)
T = (TIME.month.to_numpy() - 0.5) / 12
TRUTH = stats.genextreme(0.1, 5 + 1.5 * np.cos(2 * np.pi * T), 0.7 + 0.25 * np.sin(4 * np.pi * T))
HS = TRUTH.rvs(720, random_state=1)
WIND = 5 * HS**0.7 * stats.lognorm(0.1).rvs(720, random_state=2)
RECORD = seaway.Record(
    columns={"hs": HS, "wind_speed": WIND}, time=TIME.to_numpy("datetime64[s]"), state_hours=730.5
)


@pytest.fixture(scope="module")
def model():
    return extremes.fit_seasonal(RECORD, criterion="bic")


@pytest.mark.parametrize("selection", ["stepwise", "forward", "backward"])
def test_selection_finds_the_true_harmonics(selection):
    fit = extremes.fit_seasonal(RECORD, selection=selection, criterion="bic")
    assert fit.terms == ("location annual", "scale semi-annual")
    truth = {
        "location.mean": 5,
        "location.cos1": 1.5,
        "scale.mean": 0.7,
        "scale.sin2": 0.25,
        "shape.mean": -0.1,
    }
    for name, error in fit.inference.standard_errors.items():
        assert fit.params[name] == pytest.approx(truth.get(name, 0), abs=3 * error)


def test_levels_and_intervals_match_a_simulation_of_the_coefficients(model):
    names, t = model.inference.names, T[:12, None]
    draws = np.random.default_rng(1).multivariate_normal(
        list(model.params.values()), model.inference.covariance, 4000
    )
    waves = {"mean": 1 + 0 * t} | {
        f"{f.__name__}{n}": f(2 * np.pi * n * t) for f in (np.cos, np.sin) for n in (1, 2)
    }
    location, scale, shape = (
        sum(draws[:, i] * waves[name.split(".")[1]] for i, name in enumerate(names) if name.startswith(part))
        for part in ("location", "scale", "shape")
    )
    peer = stats.genextreme(-shape, location, scale)
    march = model.return_levels(50, month=3, definition="annual-probability")
    expected = np.quantile(peer.isf(0.02)[2], [0.025, 0.5, 0.975])
    np.testing.assert_allclose(np.ravel([march.lower, march.level, march.upper]), expected, atol=0.03)
    year = model.return_levels(50)
    assert sum(-np.log(model.distribution(m).cdf(year.level[0])) for m in range(1, 13)) == pytest.approx(0.02)
    above = [(-peer.logcdf(end[0]).sum(axis=0) > 0.02).mean() for end in (year.lower, year.upper)]
    assert above[0] - above[1] == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize("month", [None, 3])
def test_periods_invert_levels_and_their_intervals_agree(model, month):
    levels = model.return_levels([2, 20], month=month, definition="annual-probability", confidence=0.1)
    found = model.return_periods(levels.level, month=month, definition="annual-probability", confidence=0.1)
    assert found.return_period == pytest.approx([2, 20])
    assert found.bounded == "return_period" and found.central == pytest.approx([2, 20])
    # To first order, a narrow interval of the level maps onto that of the period.
    mapped = model.return_periods(levels.upper, month=month, definition="annual-probability").return_period
    assert found.upper - [2, 20] == pytest.approx(mapped - [2, 20], rel=0.02)
    with pytest.warns(seaway.SeawayWarning, match="no finite return period"):
        assert model.return_periods(100, month=month).return_period[0] == np.inf


def test_wild_seasonal_tails_are_announced():
    heavy = stats.genextreme(-0.8, 5).rvs(72, random_state=1)
    record = seaway.Record(columns={"surge": heavy}, time=RECORD.time[:72], state_hours=730.5)
    with pytest.warns(seaway.SeawayWarning, match="In January, .* no variance"):
        wild = extremes.fit_seasonal(record, criterion="bic")
    with pytest.warns(seaway.SeawayWarning, match="20 years and more are too uncertain"):
        wild.return_levels([1, 20])


def test_seasons_that_contradict_the_plain_model_are_announced():
    table = {"block": "year", "distribution": "rayleigh", "seasonal": True, "return_periods": [50]}
    study = {"data": {"path": RECORD}, "extremes": table | {"selection": "all"}}
    warnings = seaway.run(study, report=False)["warnings"]
    assert any("outside the interval without seasons" in text for text in warnings)


def test_regressions_match_scipy():
    line, peer = (
        extremes.regress(HS[:30], WIND[:30], form="power"),
        stats.linregress(np.log(HS[:30]), np.log(WIND[:30])),
    )
    assert (np.log(line.b), line.alpha) == pytest.approx((peer.intercept, peer.slope))
    # At x = 1 the line is its intercept, whose standard error SciPy gives.
    reach = stats.t.ppf(0.975, 28) * np.array([-1, 1])
    np.testing.assert_allclose(
        np.log(line.interval(1.0, of="mean")), peer.intercept + reach * peer.intercept_stderr
    )
    future = peer.intercept + reach * np.hypot(peer.intercept_stderr, line.sigma)
    np.testing.assert_allclose(np.log(line.interval(1.0)), future)
    lower, upper = extremes.regress(HS, WIND, form="power").simplified_interval(HS)
    assert ((lower < WIND) & (upper > WIND)).mean() == pytest.approx(0.954, abs=0.02)


def test_diagnostics_tell_the_wrong_form():
    power, linear = (extremes.regress(HS, WIND, form=form).diagnostics() for form in ("power", "linear"))
    assert linear["p_constant_spread"] < 0.001 < min(power["p_constant_spread"], power["p_normal"])
    assert power["mean_residual"] == pytest.approx(0, abs=1e-12)


def test_companions_by_month(model):
    companions = extremes.fit_companions(model, "wind_speed")
    line, rows = companions.regression(10), TIME.month == 10
    assert line.alpha == pytest.approx(np.polyfit(np.log(HS[rows]), np.log(WIND[rows]), 1)[0])
    assert len(companions.regression(10, form="linear", with_levels=True).x) == 65
    hs, wind = (each.return_levels(50, month=10).level[0] for each in (model, companions.seasonal))
    assert companions.relative_error(10)[2] == pytest.approx(100 * abs(line.b * hs**line.alpha - wind) / wind)
    # A fully developed sea has hs = 0.0246 U^2.
    assert extremes.WIND_GUIDELINES["Pierson-Moskowitz"].predict(0.0246 * 20**2) == pytest.approx(
        20, rel=1e-3
    )


def test_the_command_needs_no_options_and_reruns(cli, sea_file):
    results = cli("extremes", sea_file, "--json").json()["extremes"]
    expected = extremes.fit_tail(seaway.read(sea_file)).return_levels([1, 10, 20, 50, 100])
    assert results["levels"] == expected.rows() and results["definition"] == "mean-interval"
    assert seaway.run("seaway-out/study.toml")["extremes"]["levels"] == results["levels"]


def test_a_study_reports_seasons_and_companions(tmp_path):
    table = {"block": "year", "companion": "wind_speed", "return_periods": [50], "levels": [9.0]}
    results = seaway.run({"data": {"path": RECORD}, "extremes": table}, out=tmp_path)["extremes"]
    assert results["seasonal"]["levels"][0]["level"] == pytest.approx(results["levels"][0]["level"], rel=0.05)
    assert len(results["companion"]["regressions"]) == 48
    assert "A rival: the seasonal GEV of Hs" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_plain_list_needs_its_years(cli, refused, tmp_path):
    (path := tmp_path / "maxima.csv").write_text("surge\n" + "\n".join(map(str, HS[::12])))
    assert "--observed-years" in refused("extremes", path)
    results = cli("extremes", path, "--observed-years", 60, "--json", "--no-report").json()["extremes"]
    assert (results["method"], results["count"]) == ("maxima", 60)
    assert "seasons need" in refused("extremes", path, "--observed-years", 60, "--seasonal")
    assert "Choose one method" in refused("extremes", path, "--block", "year", "--threshold", 3)
