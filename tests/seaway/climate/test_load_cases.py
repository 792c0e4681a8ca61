"""Normal, severe and extreme sea states, misalignment, and what accompanies the extreme waves."""

import attrs
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

import seaway
from seaway import SeawayError, climate, extremes
from seaway.climate import design_states
from seaway.climate.conditions import predicted
from seaway.climate.misalignment import against_the_wind, misalignment_summary
from seaway.climate.wind_bins import hub_bins
from seaway.physics.periods import peak_enhancement
from seaway.plugin import Dependence

SPEEDS = [4.0, 12.0, 24.0]


@attrs.frozen
class LogMedian(Dependence):
    def _value(self, xp, x, others):
        return xp.log(0.6 + 0.01 * x**2)

    def _guess(self, x, y):
        return [{}]


@pytest.fixture(scope="module")
def results(site_columns, tmp_path_factory):
    asked = {"return_periods": [1, 50]}
    study = {
        "data": {"path": site_columns, "wind_height": 10, "wind_averaging": 3600},
        "screening": {"skip": ["all"]},
        "extremes": asked | {"second_population": True, "confidence": 0.9},
        "extreme_conditions": asked,
        "wind": asked | {"heights": [120], "extreme_profile": "froya"},
        "load_cases": {"hub_height": 120, "depth": 60},
    }
    folder = tmp_path_factory.mktemp("basis")
    return seaway.run(study, out=folder), folder


def test_normal_sea_states_have_their_reference_values():
    """Wind is Weibull (10, 2); hs given it is lognormal, with the median 0.6 + 0.01 V^2 and sigma 0.25."""
    wind = stats.weibull_min(2, 0, 10)
    speeds, scatter = np.arange(0.5, 40), np.exp(0.25 * special.ndtri((np.arange(2000) + 0.5) / 2000))
    shares = wind.cdf(speeds + 0.5) - wind.cdf(speeds - 0.5)
    hs = np.outer(0.6 + 0.01 * (2 * np.round(speeds / 2)) ** 2, scatter)
    columns = {"hs": hs.ravel(), "wind_speed": speeds.repeat(2000)}
    record = seaway.Record(columns=columns, weights=shares.repeat(2000), wind=climate.WindReference(100))
    found = design_states.normal_sea_states(record, hub_bins(record, 100)).loc[SPEEDS]
    assert found["probability"].tolist() == approx([0.13513, 0.11368, 0.00311], abs=1e-5)
    assert found["hs"].tolist() == approx([0.7841, 2.1048, 6.5619], rel=1e-4)


@pytest.mark.parametrize(
    ("hours", "expected"), [(1, [2.3195, 6.3272, 15.9636]), (3, [2.1834, 5.9614, 14.8200])]
)
def test_severe_sea_states_have_the_values_of_virocon(hours, expected):
    wind = {"marginal": {"use": "weibull2", "scale": 10, "shape": 2}}
    hs = {
        "marginal": {"use": "lognormal", "sigma": 0.25},
        "given": "wind_speed",
        "depends": {"mu": LogMedian()},
    }
    model = seaway.joint("hierarchical", variables={"wind_speed": wind, "hs": hs})
    contour = seaway.contour("iform").compute(model, return_period=50, state_hours=hours)
    edges = np.array([3.0, 4, 11, 12, 23, 24, 60, 70])
    found = design_states.highest_in_bins(contour, edges)
    assert found[[0, 2, 4]] == approx(expected, rel=5e-4)  # The contour is a polygon.
    assert found[5] == contour["hs"].max() and np.isnan(found[6])


def test_the_rules_of_periods_and_peak_enhancement_have_their_reference_values():
    periods = design_states.rule_periods(np.array(10.0))
    assert [periods["p05"], periods["p95"]] == approx([11.207, 14.438], abs=1e-3)
    assert peak_enhancement(9, [9, 12, 13.5, 16]) == approx([5, 3.1582, 1.7771, 1], abs=1e-4)


def test_one_quantity_has_one_value_in_every_table(results):
    found, _ = results
    hs, waves, cases = found["extremes"]["levels"], found["single_waves"], found["load_cases"]
    assert found["extreme_conditions"]["levels"]["hs"] == hs
    wind = {
        (row["height"], row["seconds"], row["return_period"]): row["level"] for row in found["wind"]["levels"]
    }
    for place, row in enumerate(cases["extreme"]):
        years = row["return_period"]
        own = next(i for i, level in enumerate(waves["hs"]) if level["return_period"] == years)
        assert waves["hs"][own] == hs[place] and row["hs"] == hs[place]["level"]
        assert row["height"] == waves["height"][own]["level"]
        assert row["period_p05"] == waves["periods"][own]["period_p05"]
        assert row["tp_p95"] == found["extreme_conditions"]["accompanying"]["tp"][place]["p95"]
        assert row["wind_speed"] == approx(wind[120, 600, years])
        assert row["wind_speed_1h"] == approx(wind[120, 3600, years])
        assert found["extreme_conditions"]["levels"]["wind_speed"][place]["level"] == wind[10, 3600, years]
    assert max(row["hs"] for row in cases["severe"]) <= hs[1]["level"]


def test_the_table_of_load_cases_covers_all_the_time_and_states_its_wind(results, site):
    found, folder = results
    table = pd.read_csv(folder / found["load_cases"]["files"]["cases"])
    assert table["probability"].sum() == approx(1)
    assert table["dlc"].value_counts()[[1.2, 1.6, 6.1, 6.3]].tolist() == [11, 33, 3, 3]
    case = table[(table["dlc"] == 1.2) & (table["wind_speed (m/s at 120 m over 10 min)"] == 12)].iloc[0]
    inside = np.abs(site["wind_speed"] * 12**0.14 - 12) < 1
    assert (case["probability"], case["hs (m)"]) == approx((inside.mean(), site["hs"][inside].mean()))
    severe = next(row["hs"] for row in found["load_cases"]["severe"] if row["wind_speed"] == 12)
    assert 0.95 < severe / site["hs"][inside].max() < 1.4  # The 50-year state, and the highest of 12 years.
    assert "analysis-failed" not in {notice["code"] for notice in found["notices"]}
    assert "Wind speed at 10 m over 1 h (m/s)" in (folder / "report.html").read_text("utf-8")


def test_misalignment_is_counted_across_north(results):
    found, folder = results
    assert found["load_cases"]["alignment"] == approx({"within_30": 1, "beyond_90": 0, "mean": 20})
    table = pd.read_csv(folder / found["load_cases"]["files"]["misalignment"])
    assert set(table["misalignment (deg)"]) == {30} and table["probability"].sum() == approx(1)
    assert table.groupby("wind_direction (deg)")["probability"].sum().idxmax() == 0


def test_misalignment_at_a_real_site_has_its_reference_values(data):
    record = seaway.read(data("long/nora10.csv.xz"))
    assert misalignment_summary(record) == approx(
        {"within_30": 0.5761, "beyond_90": 0.1496, "mean": 10.50}, rel=5e-4
    )
    assert not list(against_the_wind(record))
    turned = {**record.columns, "direction_sea": (record["direction_sea"] + 180) % 360}
    assert [notice.code for notice in against_the_wind(attrs.evolve(record, columns=turned))] == [
        "against-wind"
    ]


def test_an_hourly_record_gives_the_hs_of_three_hours():
    """Each storm is a peak between two hours of nine tenths of it."""
    random = np.random.default_rng(0)
    hs = random.uniform(1, 1.2, (300, 200))
    hs[:, 99:102] = np.outer(3 + random.exponential(1, 300), [0.9, 1, 0.9])
    record = seaway.read({"time": np.datetime64("2001-01-01T00") + np.arange(hs.size), "hs": hs.ravel()})
    factor, _ = design_states.three_hour_factor(record, extremes.fit_tail(record))
    assert factor == approx(np.sqrt((1 + 2 * 0.81) / 3))


def test_a_record_without_periods_or_depth_takes_the_rules_and_says_so(site, results):
    record = site.select(["hs", "wind_speed"]).take(slice(9000))
    found = climate.load_cases(record, hub_height=10, cut_out=50)
    assert {"rule-periods", "rule-height", "thin-bin"} <= {text.code for text in found.warnings}
    assert found.extreme["height"].tolist() == approx((1.86 * found.extreme["hs"]).tolist())
    assert found.severe["hs"].iloc[-1] == found.extreme.loc[50, "hs"] and found.severe["capped"].iloc[-1]
    assert found.misalignment is None and found.cases[["hs", "tp", "gamma"]].notna().all(axis=None)


def test_a_study_has_one_depth(site_columns):
    tables = {"load_cases": {"hub_height": 100, "depth": 30}, "single_waves": {"depth": 40}}
    columns = {name: values[:3000] for name, values in site_columns.items()}
    with pytest.raises(SeawayError, match="30 m here, and 40 m"):
        seaway.run({"data": {"path": columns, "wind_height": 10}, **tables})


def test_the_current_that_accompanies_the_waves_is_the_one_that_they_were_drawn_with(results):
    found = results[0]["extreme_conditions"]
    hs, current = found["levels"]["hs"][0]["level"], found["accompanying"]["current_speed"][0]
    assert [current["p05"], current["p50"]] == approx(0.3 + 0.05 * hs - np.array([0.066, 0]), abs=0.02)
    for name in ("wind_speed", "current_speed", "water_level"):
        for own, beside in zip(found["levels"][name], found["accompanying"][name], strict=True):
            assert beside["p05"] <= beside["p50"] <= beside["p95"] <= own["level"]
    direction = found["accompanying"]["wave_direction"][0]
    assert direction["p05"] > 300 and direction["p95"] < 80


def test_low_water_is_passed_from_above_and_a_tide_draws_a_notice(results, site):
    found = results[0]
    low = found["extreme_conditions"]["levels"]["low_water_level"]
    assert low[1]["level"] < low[0]["level"] and low[0]["lower"] <= low[0]["level"] <= low[0]["upper"]
    assert low[0]["level"] == approx(np.sort(site["water_level"])[11], abs=0.02)
    assert ["water level" in n["text"] for n in found["notices"] if n["code"] == "tidal"] == [True]


def test_a_variable_with_too_few_data_costs_only_its_own_levels(site):
    current = np.where(np.arange(len(site)) < 20, site["current_speed"], np.nan)
    record = attrs.evolve(site, columns={"hs": site["hs"], "current_speed": current})
    found = climate.extreme_conditions(record)
    assert found.levels.index.unique("variable").tolist() == ["hs"] and found.accompanying.empty
    assert {"no-level", "no-companion"} <= {text.code for text in found.warnings}


def test_the_range_of_a_companion_holds_nine_in_ten_far_beyond_the_storms():
    random, inside = np.random.default_rng(1), []
    for _ in range(2000):
        x = np.append(random.exponential(1, 15), 8)
        y = 2 * x + random.standard_normal(16)
        found = predicted(x[:-1], y[:-1], x[-1:])
        inside.append(found["p05"] < y[-1] < found["p95"])
    assert np.mean(inside) == approx(0.9, abs=0.02)  # Three standard errors.
