"""Design conditions, slices, overlays and diagnostics in a study, on normal data with known answers."""

import csv
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import signal, stats

import seaway

ROWS, HOURS, MEMORY, DELAY = 20_000, 3, 0.7, 2
RADIUS = stats.norm.isf(HOURS / (365.25 * 24))


def normal(mu, sigma):
    return {"marginal": {"use": "normal", "mu": mu, "sigma": sigma}}


PAIR = {"use": "hierarchical", "variables": {"hs": normal(6, 1), "tz": normal(14, 2)}}
TRIPLE = {"use": "hierarchical", "variables": PAIR["variables"] | {"wind_speed": normal(20, 3)}}


def states(seed):
    """The period repeats the height after a delay, and is independent of it otherwise."""
    noise = np.random.default_rng(seed).standard_normal((2, ROWS + DELAY))
    first, second = signal.lfilter([np.sqrt(1 - MEMORY**2)], [1, -MEMORY], noise)
    time = np.datetime64("2001-01-01") + (seed * ROWS + np.arange(ROWS)) * np.timedelta64(HOURS, "h")
    return {
        "time": time,
        "hs": 6 + first[DELAY:],
        "tz": 14 + 2 * first[:-DELAY],
        "wind_speed": 20 + 3 * second[DELAY:],
    }


def study(model=PAIR, **tables):
    contours = {"methods": ["iform"], "return_periods": [1]} | tables.pop("contours", {})
    return {
        "data": {"path": states(0), "holdout": states(1)},
        "models": {"m": model},
        "contours": contours,
    } | tables


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_design_conditions_are_the_top_of_the_ellipse(tmp_path):
    results = seaway.run(study(contours={"design_at": {"tz": [14, 18, 40]}}), out=tmp_path, report=False)
    expected = [{"tz": 14, "hs": 6 + RADIUS}, {"tz": 18, "hs": 6 + np.sqrt(RADIUS**2 - 4)}]
    assert results["contours"][0]["design_conditions"] == [pytest.approx(row, rel=1e-4) for row in expected]
    assert results["contours"][0]["lowest"]["tz"] == pytest.approx({"hs": 6, "tz": 14 - 2 * RADIUS})
    table = rows_of(tmp_path / "design-conditions.csv")
    assert [float(row["hs (m)"]) for row in table] == pytest.approx([row["hs"] for row in expected], rel=1e-4)


def test_three_variables_give_slices_and_projections(tmp_path):
    seaway.run(study(TRIPLE, contours={"slices": {"wind_speed": [20, 26]}}), out=tmp_path)
    table = rows_of(tmp_path / "slices-m-iform.csv")
    points = np.array(
        [[float(row[key]) for key in ("hs (m)", "tz (s)", "wind_speed (m/s)")] for row in table]
    )
    np.testing.assert_allclose(np.linalg.norm((points - [6, 14, 20]) / [1, 2, 3], axis=1), RADIUS, rtol=1e-3)
    assert set(points[:, 2]) == {20, 26}
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Slices of the IFORM" in page and "Projections onto Tz and Hs" in page


def test_a_contour_that_was_written_joins_the_overlay_with_the_same_counts(tmp_path):
    first = seaway.run(study(), out=tmp_path / "first", report=False)
    path = tmp_path / "first" / first["contours"][0]["file"]
    file = {"path": str(path), "return_period": 1, "exceedance": "marginal", "name": "<b>theirs"}
    tables = {"overlay": {"above": {"hs": 6}, "contours": [file]}, "diagnostics": {}}
    results = seaway.run(study(**tables), out=tmp_path / "second")
    ours, theirs = results["overlay"]
    for key, data in (("provided", states(0)), ("holdout", states(1))):
        beyond = np.hypot(data["hs"] - 6, (data["tz"] - 14) / 2) > RADIUS
        expected = ROWS * np.exp(-(RADIUS**2) / 2)
        for row in (ours, theirs):
            assert (row[key]["outside"], row[key]["outside_above"]) == (
                beyond.sum(),
                (beyond & (data["hs"] > 6)).sum(),
            )
            assert row[key]["expected_outside"] == pytest.approx(expected)
        assert ours[key]["expected_above"] == pytest.approx(expected / 2, rel=0.01)
    assert ours["full"]["outside"] == ours["provided"]["outside"] + ours["holdout"]["outside"]
    assert "<b>theirs" not in (tmp_path / "second" / "report.html").read_text(encoding="utf-8")
    assert seaway.run(tmp_path / "second" / "study.toml")["overlay"] == results["overlay"]


def test_the_spread_of_concentric_ellipses_is_the_inner_the_middle_and_the_outer(tmp_path):
    angles, files = np.linspace(0, 2 * np.pi, 720, endpoint=False), []
    for name, centre, radius in (("inner", 6, 2.0), ("outer", 6, 5.0), ("aside", 20, 1.0)):
        points = np.column_stack([14 + 2 * radius * np.sin(angles), centre + radius * np.cos(angles)])
        np.savetxt(path := tmp_path / f"{name}.csv", points, delimiter=",", header="tz,hs", comments="")
        files.append({"path": str(path), "return_period": 1})
    (spread,) = seaway.run(study(overlay={"contours": files}), out=tmp_path / "out")["overlay_spread"]
    assert (spread["names"], spread["variables"]) == (["m, iform", "inner", "outer"], ["hs", "tz"])
    for key, radius in (("lowest", 2), ("median", RADIUS), ("highest", 5)):
        assert np.hypot(*((np.array(spread[key]) - [6, 14]) / [1, 2]).T) == pytest.approx(radius, rel=1e-4)
    assert "1-year contours, 3 in all" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_diagnostics_have_their_closed_forms():
    rho = MEMORY**DELAY
    line = {"use": "linear", "a": 14 - 12 * rho, "b": 2 * rho}
    tz = {
        "marginal": {"use": "normal", "sigma": 2 * np.sqrt(1 - rho**2)},
        "given": "hs",
        "depends": {"mu": line},
    }
    model = {"use": "hierarchical", "variables": {"hs": normal(6, 1), "tz": tz}}
    found = seaway.run(study(model, diagnostics={"centiles": [10, 50]}))["diagnostics"]
    assert found["autocorrelation"]["hs"]["values"][:3] == pytest.approx(MEMORY ** np.arange(1, 4), abs=0.03)
    assert found["cross_correlation"][0]["peak_hours"] == DELAY * HOURS
    hs = np.pad(states(0)["hs"], 20)
    tops = hs[20:-20][np.lib.stride_tricks.sliding_window_view(hs, 41).argmax(axis=1) == 20]
    assert found["storm_peaks"]["hs"]["provided"]["peaks"] == sorted(tops, reverse=True)
    quantiles = found["models"]["m"]["quantiles"]["tz"]["holdout"]
    assert quantiles["model"] == pytest.approx(stats.norm(14, 2).isf(quantiles["exceedance"]), rel=2e-3)
    assert quantiles["observed"][-1] == pytest.approx(states(1)["tz"].max())
    (pair,) = found["models"]["m"]["dependence"]
    curves, tail = pair["centiles"], pair["tail_dependence"]
    exact = (
        14
        + 2 * rho * (np.array(curves["centres"])[:, None] - 6)
        + 2 * np.sqrt(1 - rho**2) * stats.norm.ppf([0.1, 0.5])
    )
    np.testing.assert_allclose(curves["model"], exact, atol=0.1)
    np.testing.assert_allclose(curves["provided"], exact, atol=0.7)  # The fewest in a bin are 100.
    p = np.array(tail["exceedance"])
    both = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf(np.outer(stats.norm.ppf(p), [1, 1]))
    np.testing.assert_allclose(tail["model"], both / p, atol=0.01)
    np.testing.assert_allclose(tail["provided"][:8], (both / p)[:8], atol=0.06)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"contours": {"design_at": {"tp": [8]}}}, "design_at.*'tp'"),
        ({"contours": {"slices": {"tz": [8]}}}, "all but two variables"),
        ({"contours": {"only": {"n": ["iform"]}}}, "only.*'n'"),
        ({"contours": {"only": {"m": ["isorm"]}}}, "only.*'isorm'"),
        ({"overlay": {"above": {"height": 1}}}, "above.*'height'"),
        ({"overlay": {"contours": [{"path": "nowhere.csv", "return_period": 1}]}}, "no such file"),
        ({"diagnostics": {"variables": ["tp"]}}, "variables.*'tp'"),
    ],
)
def test_bad_keys_are_refused(tables, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.run(study(**tables))


def test_the_hindcast_in_three_variables(data):
    """IFORM reaches each first variable's own quantile, whatever follows it."""
    example = Path(__file__).parents[3] / "docs" / "examples" / "three-variables.toml"
    content = tomllib.loads(example.read_text(encoding="utf-8"))
    content["data"]["path"] = str(data("hindcast/coastdat2-2014.csv"))
    content["contours"] |= {"return_periods": [1], "slices": {"wind_speed": [20]}}
    results = seaway.run(content)
    tops = {row["method"]: row["highest"]["wind_speed"]["wind_speed"] for row in results["contours"]}
    level = results.models["chain"].variables["wind_speed"].marginal.isf(1 / (365.25 * 24))
    assert [tops["iform"], tops["direct-sampling"]] == pytest.approx([float(level)] * 2, rel=0.01)
    assert level < tops["highest-density"] < tops["isorm"] and "direct-iform" in tops
