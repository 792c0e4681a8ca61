"""The wind's height and averaging time, and longer sea states."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import seaway
from seaway import SeawayError, SeawayWarning, climate, extremes

FROYA = climate.wind_profile("froya")


def hourly(**columns):
    count = len(next(iter(columns.values())))
    return seaway.read({"time": np.datetime64("2001-01-01T00") + np.arange(count), **columns})


@pytest.mark.parametrize(
    ("height", "seconds", "expected"),
    [(10, 600, 33.0281), (10, 3, 41.9824), (150, 3600, 40.9173), (150, 600, 43.1935), (150, 3, 49.9244)],
)
def test_the_froya_law_has_its_reference_values(height, seconds, expected):
    """The first is also that of metocean-stats 1.2.0."""
    assert FROYA.convert(30, height=10, to_height=height, to_seconds=seconds) == approx(expected, abs=1e-4)


def test_a_buoys_wind_gives_its_hourly_mean_at_ten_metres():
    found = FROYA.convert(20, height=4.1, seconds=480, to_height=10, to_seconds=3600)
    assert found == approx(20.0292, abs=1e-4)


@pytest.mark.parametrize(("law", "expected"), [("power", 14.6101), ("logarithmic", 12.5029)])
def test_the_other_laws_give_the_values_of_windpowerlib(law, expected):
    assert climate.wind_profile(law).convert(10, height=10, to_height=150) == approx(expected, abs=1e-4)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0, 45), *[st.floats(4, 300)] * 2, *[st.floats(1, 10_800)] * 2)
def test_there_and_back_gives_the_same_speed(speed, low, high, short, long):
    there = FROYA.convert(speed, height=low, to_height=high, seconds=short, to_seconds=long)
    back = FROYA.convert(there, height=high, to_height=low, seconds=long, to_seconds=short)
    assert back == approx(speed, abs=1e-6)


def test_a_wind_that_the_froya_law_cannot_reach_is_refused():
    with pytest.raises(SeawayError, match="no wind of 88 m/s at 1 m"):
        FROYA.convert([10, 88], height=1, to_height=10)


@pytest.mark.parametrize(
    ("speed", "options", "words"),
    [
        (5, {"to_height": 100}, "strong wind"),
        (25, {"to_height": 500}, "far above"),
        (25, {"to_seconds": 10_800}, "3 h"),
    ],
)
def test_a_law_outside_its_range_warns(speed, options, words):
    with pytest.warns(SeawayWarning, match=words):
        FROYA.convert(speed, height=10, **options)


def test_the_height_is_never_assumed_and_the_time_never_in_silence(site):
    unstated = attrs.evolve(site, wind=climate.WindReference())
    for call in (climate.wind_levels, lambda record: climate.load_cases(record, hub_height=100)):
        with pytest.raises(SeawayError, match="--wind-height"):
            call(unstated)
    with pytest.warns(SeawayWarning, match="taken as 1-hour means"):
        climate.wind_levels(seaway.read(unstated, wind_height=10))


def test_the_unit_states_the_wind_and_a_heading_with_it_is_read_back():
    record = seaway.read({"wind_speed": [3.0, 4.0]}, wind_height=4.1, wind_averaging=480)
    unit = record.select(["wind_speed"]).unit("wind_speed")
    assert unit == "m/s at 4.1 m over 8 min"
    for heading in (f"wind_speed ({unit})", f"Wind Speed [{unit.upper()}]", f"wind_speed\uff08{unit}\uff09"):
        assert seaway.read({heading: [3.0, 4.0]}).wind == record.wind
    assert seaway.read({"wind_speed": [3.0, 4.0]}).unit("wind_speed") == "m/s"


def test_files_with_wind_at_two_heights_are_not_joined(tmp_path):
    for height in (10, 100):
        (tmp_path / f"{height}.csv").write_text(f"hs,wind_speed (m/s at {height} m)\n1.1,5.5\n1.2,6.5\n")
    with pytest.raises(SeawayError, match="at 10 m and in m/s at 100 m"):
        seaway.read(str(tmp_path / "*.csv"))


def test_levels_by_height_are_the_tails_and_means_take_no_gust_factor(site):
    record = attrs.evolve(site, columns={**site.columns, "top": site["wind_speed"] * 10**0.09})
    found = climate.wind_levels(record, heights=100, return_periods=50, measured={"top": 100})
    own = extremes.fit_tail(site, "wind_speed").return_levels(50).level[0]
    assert found.levels.loc[(10, 3600, 50), "level"] == own
    assert found.levels.loc[(100, 3600, 50), "level"] == approx(own * 10**0.11)
    assert found.levels.loc[(10, 600, 50), "level"] == approx(
        own * (1 + 0.0246 * (1 + 0.043 * own) * np.log(6))
    )
    assert found.means["mean"].tolist() == approx(site["wind_speed"].mean() * np.array([1, 10**0.14]))
    assert found.shear.loc[100].tolist() == approx([0.09] * 4)


def test_three_hour_sea_states_average_the_spectrum():
    record = hourly(hs=[1.0, 2, 4, 3, 1], tz=[5.0, 6, 8, 7, 6], wave_direction=[0.0, 350, 10, 350, 0])
    found = climate.longer_sea_states(record)
    assert found["hs"] == approx(np.sqrt([5 / 2, 21 / 3, 29 / 3, 26 / 3, 10 / 2]))
    assert found["tz"][2] == approx(np.sqrt(29 / (4 / 36 + 16 / 64 + 9 / 49)))
    assert found["wave_direction"][2] == approx(np.degrees(np.arctan(3 / 29 * np.tan(np.radians(10)))))
    assert (found.state_hours, found.observed_years) == (3, record.observed_years)


def test_a_gap_is_not_averaged_over():
    hs = np.array([1.0, 1.1, 1.2, 1.3, np.nan, np.nan, 5, np.nan, np.nan, 2, 2.1, 2.2, 2.3, 2.4])
    with pytest.warns(SeawayWarning, match="an Hs of 5.00 m"):
        found = climate.longer_sea_states(hourly(hs=hs))["hs"]
    assert np.isnan(found[4:9]).all()
    assert found[[3, 9]] == approx(np.sqrt([(1.2**2 + 1.3**2) / 2, (2**2 + 2.1**2) / 2]))


def test_sea_states_cannot_be_made_shorter(site):
    assert climate.longer_sea_states(site) is site
    with pytest.raises(SeawayError, match="shorter ones"):
        climate.longer_sea_states(site, 1)


def test_a_study_converts_what_screening_has_left(site_columns):
    columns = {name: site_columns[name][:12_000].copy() for name in ("time", "hs", "wind_speed")}
    columns["hs"][np.argmin(columns["hs"][:6000])] = 25.0
    tables = {"conversion": {"state_hours": 9, "wind_height": 100}, "extremes": {"return_periods": [10]}}
    results = seaway.run({"data": {"path": columns, "wind_height": 10}, **tables})
    converted = climate.longer_sea_states(seaway.screen(seaway.read(columns)).data, 9)
    assert results["extremes"]["levels"][0]["level"] == approx(
        extremes.fit_tail(converted).return_levels(10).level[0]
    )
    kept = extremes.fit_tail(climate.longer_sea_states(columns, 9)).return_levels(10).level[0]
    assert any(f"would be {kept:.3g} m" in notice["text"] for notice in results["notices"])
    wind = results["data"]["variables"]["wind_speed"]
    assert (wind["unit"], wind["max"]) == ("m/s at 100 m", approx(columns["wind_speed"].max() * 10**0.14))
