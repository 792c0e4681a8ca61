"""Zones, order, repeats, gaps, and the time that a record covers."""

import numpy as np
import pytest

import seaway
from seaway.reading.copies import record_copy

START = np.datetime64("2001-01-01T00:00:00")


def sea(minutes, **columns):
    hs = np.random.default_rng(0).uniform(1, 3, len(minutes))
    return {"time": START + np.asarray(minutes).astype("timedelta64[m]"), "hs": hs} | columns


def hours(record):
    return record.observed_years * 8766


def test_local_times_across_the_end_of_summer_time():
    stamps = [f"2020-10-25 {hour:02}:00" for hour in (1, 2, 2, 3)]
    record = seaway.read({"time": stamps, "hs": [1, 2, 3, 4]}, time_zone="Europe/Oslo")
    np.testing.assert_array_equal(
        record.time, np.arange("2020-10-24T23", "2020-10-25T03", dtype="datetime64[h]")
    )
    assert record["hs"].tolist() == [1, 2, 3, 4]


def test_a_zone_in_the_heading():
    assert seaway.read({"Time (UTC+1)": ["2001-01-01 01:00"], "hs": [1]}).time[0] == START
    assert "time_zone" in seaway.read({"Local time": ["2001-01-01 01:00"], "hs": [1]}).warnings[0]


def test_day_or_month_first_is_never_guessed():
    table = {"date": ["01/02/2003", "01/03/2003"], "hs": [1, 2]}
    with pytest.raises(seaway.SeawayError, match="both day first and month first.*day_first"):
        seaway.read(table)
    assert str(seaway.read(table, day_first=True).time[1]).startswith("2003-03-01")
    assert str(seaway.read(table, day_first=False).time[1]).startswith("2003-01-03")
    assert str(seaway.read({"date (DD/MM/YYYY)": table["date"], "hs": [1, 2]}).time[1]).startswith(
        "2003-03-01"
    )


def test_repeated_times_keep_the_first_value_of_each_variable():
    record = seaway.read(sea([120, 0, 60, 60], hs=[3, 1, 2, 9], tz=[7, 5, np.nan, 6]))
    assert (record["hs"].tolist(), record["tz"].tolist()) == ([1, 2, 3], [5, 6, 7])
    assert any("1 rows that repeat a time with other values" in text for text in record.warnings)


def test_dates_without_their_hours_are_refused():
    with pytest.raises(seaway.SeawayError, match="hours may be missing"):
        seaway.read(sea(np.arange(240) // 24 * 1440))


@pytest.mark.parametrize("kept", [0.95, 0.7, 0.4])
def test_gaps_are_neither_observed_time_nor_another_interval(kept):
    rows = np.flatnonzero(np.random.default_rng(1).random(20_000) < kept)
    record = seaway.read(sea(60 * np.append(rows, rows + 50_000)))
    assert (record.state_hours, record.weights, hours(record)) == (1, None, pytest.approx(2 * len(rows)))


def test_an_interval_that_changes_weights_the_rows():
    minutes = np.concatenate([np.arange(0, 3000, 3), np.arange(3000, 6000), np.arange(6000, 6500, 0.5)]) * 60
    record = seaway.read(sea(minutes.astype(int)))
    assert (record.state_hours, hours(record)) == (1, pytest.approx(6500))
    np.testing.assert_array_equal(record.weights, np.repeat([3, 1, 0.5], [1000, 3000, 1000]))
    assert "interval of Hs changes" in record.warnings[0]


def test_a_wandering_clock_still_samples_hourly():
    record = seaway.read(sea(60 * np.arange(1, 1001) + np.random.default_rng(2).integers(-2, 3, 1000)))
    assert (record.state_hours, record.weights, hours(record)) == (1, None, pytest.approx(1000))


def test_each_variable_has_its_own_duration():
    minutes = np.arange(0, 600 * 60, 10)
    table = sea(minutes, wind_speed=np.full(len(minutes), 5.0))
    table["hs"][np.where(minutes < 300 * 60, minutes % 180, minutes % 60) > 0] = np.nan
    record = seaway.read(table)
    wind, both = record.select(["wind_speed"]), record.select(["wind_speed", "hs"])
    assert (record.state_hours, wind.state_hours, both.state_hours) == (1, 1 / 6, 1)
    assert [hours(each) for each in (record, wind, both)] == pytest.approx([600] * 3)
    assert wind.weights is None and both.select(["wind_speed"]).state_hours == 1
    assert hours(record.take(slice(0, 1800)).select(["wind_speed"])) == pytest.approx(300)


def test_heights_filled_into_closer_rows_count_once():
    hs = np.random.default_rng(3).uniform(1, 3, 100).round(1)
    record = seaway.read(sea(np.arange(20, 6020, 10), hs=np.repeat(hs, 6))).select(["hs"])
    assert (record.state_hours, record["hs"].tolist()) == (1, hs.tolist())


def test_coarse_heights_that_repeat_by_chance_all_count():
    hs = (2 + np.sin(np.arange(5000) / 40)).round(1)
    assert seaway.read(sea(60 * np.arange(5000), hs=hs)).states == 5000


def test_overrides_leave_each_other_alone():
    table = sea(60 * np.arange(8766))
    record = seaway.read(table, state_hours=3)
    assert (record.state_hours, record.observed_years) == (3, pytest.approx(1))
    record = seaway.read(table, observed_years=2)
    assert (record.state_hours, record.take(slice(0, 4383)).observed_years) == (1, pytest.approx(1))
    assert seaway.read({"hs": table["hs"]}, state_hours=3).observed_years == pytest.approx(3)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (sea(np.append(np.arange(0, 9000, 180), np.arange(9000, 15000, 60))), {}),
        (
            sea(60 * np.arange(50), **{"=surge (cm)": np.arange(50) / 7}),
            {"state_hours": 3, "observed_years": 2},
        ),
        (sea(60 * np.arange(50), weights=np.arange(1, 51)), {}),
        ({"Hs (ft)": [1, 2], "Tp": [5, 6], "count": [300, 20]}, {"state_hours": 3}),
        ({"hs": [1, 2], "tz": [5, 6], "probability": [0.75, 0.25]}, {}),
        ({"hs": [1, np.nan, 2]}, {"observed_years": 7}),
    ],
)
def test_a_copy_of_a_record_reads_back_the_same(file, source, options):
    record = seaway.read(source, **options)
    text, keys = record_copy(record)
    again = seaway.read(file(text()), **keys)
    assert (again.state_hours, again.observed_years) == (
        record.state_hours,
        pytest.approx(record.observed_years),
    )
    np.testing.assert_equal(
        [again.columns, again.time, again.weights, again.units],
        [record.columns, record.time, record.weights, record.units],
    )
