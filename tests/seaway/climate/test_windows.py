"""Weather windows, by hand, in a Markov chain and against a plain count."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import seaway
from seaway import SeawayError, SeawayWarning, response
from seaway.climate import weather_windows
from seaway.climate.spells import Steps, job_in


def series(good, step=1, start="2001-01-01", **columns):
    """A good step has an hs of 1 m and a bad one of 2 m. None is a row that is absent."""
    time = np.datetime64(start, "s") + np.arange(len(good)) * np.timedelta64(step, "h")
    present = np.array([flag is not None for flag in good])
    columns = {
        "hs": np.where(np.array(good, bool), 1.0, 2.0),
        **{k: np.array(v, float) for k, v in columns.items()},
    }
    return seaway.Record(columns=columns, time=time, state_hours=float(step)).take(present)


def overall(record, hours, **options):
    return weather_windows(record, hours=hours, **({"limits": {"hs": 1.5}} | options)).overall.iloc[0]


@pytest.mark.parametrize(("step", "hours"), [(1, 3), (3, 9), (3, 7)])
def test_twelve_steps_by_hand(step, hours):
    found = overall(series([1, 1, 1, 0, 0, 1, 1, 0, 1, 1, 1, 1], step), hours)
    assert found[["workability", "chance", "persistence", "unknown_waits"]].tolist() == approx(
        [9 / 12, 0.3, 7 / 12, 2 / 12]
    )
    assert found["windows"] * 12 * step / 8766 == approx(2)
    # The waits are 0 7 6 5 4 3 2 1 0 0 steps, and the last two meet the end.
    assert found[["mean_wait_hours", "p50_wait_hours", "p90_wait_hours"]].tolist() == approx(
        [2.8 * step, 2 * step, 6 * step]
    )


def test_a_markov_chain_has_its_closed_forms():
    rng = np.random.default_rng(0)
    lengths = rng.geometric([0.05, 0.1], (12_000, 2)).ravel()
    found = weather_windows(
        series(np.repeat(np.tile([1, 0], 12_000), lengths)), limits={"hs": 1.5}, hours=[1, 6, 12]
    )
    assert found.overall["chance"].tolist() == approx([2 / 3, 0.51585, 0.37920], rel=0.02)
    assert found.overall["mean_wait_hours"].tolist() == approx([3.3333, 7.1040, 15.0759], rel=0.05)
    spread = found.overall.loc[12]
    assert spread["best_year_wait_hours"] < spread["mean_wait_hours"] < spread["worst_year_wait_hours"]


@given(st.lists(st.sampled_from([True, True, True, False, None]), min_size=1, max_size=40), st.integers(1, 4))
def test_gaps_are_neither_good_nor_bad(flags, k):
    flags = [True, *flags]

    def start(i):
        return math.nan if None in flags[i : i + k] or i + k > len(flags) else all(flags[i : i + k])

    def wait(i):
        for j in range(i, len(flags)):
            if flags[j] is None or start(j) == 1:
                return math.nan if flags[j] is None else j - i
        return math.nan

    rows = [i for i, flag in enumerate(flags) if flag is not None]
    steps, _ = Steps.of(np.array(rows, float), np.ones(len(rows)), np.array([flags[i] for i in rows]), 0)
    job = job_in(steps, k)
    np.testing.assert_equal([job.starts, job.wait], [[start(i) for i in rows], [wait(i) for i in rows]])
    spells = "".join("g" if flag else " " for flag in flags).split()
    assert job.windows.sum() == sum(len(spell) // k for spell in spells)


def test_a_missing_value_is_a_gap_and_a_short_gap_can_be_bridged():
    good = [0, 0, 1, 1, None, 1, 0, None, 1, 1, 1, 1]
    with pytest.warns(SeawayWarning, match="2 gaps .* waiting times are too short"):
        absent = overall(series(good), 4)
    holes = series([flag or 0 for flag in good], wind_speed=[np.nan if flag is None else 5 for flag in good])
    assert overall(holes, 4, limits={"hs": 1.5, "wind_speed": 10}).tolist() == approx(
        absent.tolist(), nan_ok=True
    )
    assert absent["workability"] == 0.7
    filled = overall(series([0, 0, 1, 1, 1, 1, 0, 0, 1, 1, 1, 1]), 4)
    assert overall(series(good), 4, bridge_hours=1).tolist() == approx(filled.tolist(), nan_ok=True)


def test_time_that_lacks_one_of_the_limited_variables_is_told():
    record = series([True] * 20, wind_speed=[5] * 15 + [np.nan] * 5)
    found = weather_windows(record, hours=2, limits={"hs": 1.5, "wind_speed": 10})
    (notice,) = (notice for notice in found.warnings if notice.code == "incomplete-rows")
    assert notice.serious and "25% of the observed time" in notice
    whole = weather_windows(record, hours=2, limits={"hs": 1.5})
    assert "incomplete-rows" not in [notice.code for notice in whole.warnings]


def test_a_wait_belongs_to_the_month_that_it_begins_in_and_runs_across_its_end():
    found = weather_windows(
        series([0] * 36 + [1] * 60, start="2001-01-31"), limits={"hs": 1.5}, hours=24
    ).by_month.loc[24]
    assert found.loc[1, "mean_wait_hours"] == approx(np.mean(36 - np.arange(24)))
    assert found["workability"][[1, 2]].tolist() == approx([0, 60 / 72]) and np.isnan(found.loc[3, "chance"])


def test_a_change_of_the_sampling_interval_changes_nothing():
    good = np.repeat(np.random.default_rng(1).random(800) < 0.7, 3)
    hourly = series(good)
    rows = (np.arange(len(good)) % 3 == 0) | (np.arange(len(good)) >= 1200)
    mixed = seaway.read(
        {"time": hourly.time[rows], "hs": hourly["hs"][rows] + np.linspace(0, 0.1, rows.sum())}
    )
    keys = ["workability", "persistence", "windows"]
    assert overall(mixed, 12)[keys].tolist() == approx(overall(hourly, 12)[keys].tolist())


def test_ranges_sectors_the_alpha_factor_and_a_value_at_its_limit():
    record = series(
        [1] * 4, tp=[5, 7, 9, 11], wave_direction=[350, 10, 90, 200], hmax=np.float32([1.2, 1.3, 1.4, 2])
    )
    cases = [({"tp": (6, 10)}, 1, 0.5), ({"wave_direction": [300, 100]}, 1, 0.75), ({"hmax": 1.3}, 1, 0.25)]
    for limits, alpha, share in [*cases, ({"hmax": 2.7, "tp": 10}, 0.5, 0.5)]:
        assert overall(record, 1, limits=limits, alpha=alpha)["workability"] == share


def test_a_response_is_a_limit_like_any_other():
    """A follower of the waves has a significant amplitude of hs / 2."""
    good = np.random.default_rng(2).random(300) < 0.8
    record = series(good, tp=np.full(300, 8))
    follower = response.linear(lambda omega: 1.0, spectrum="pierson-moskowitz")
    criteria = {"heave": response.Criterion(follower, limit=0.75, measure="significant")}
    assert overall(record, 3, limits={}, criteria=criteria).tolist() == approx(
        overall(record, 3).tolist(), nan_ok=True
    )


def test_a_job_that_never_fits_has_no_waiting_time():
    with pytest.warns(SeawayWarning, match="no window of 3 h"):
        assert np.isnan(overall(series([1, 1, 0] * 9), 3)["mean_wait_hours"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": {}}, "give the job its `limits`"),
        ({"limits": {"h": 1}}, "unknown variable 'h'"),
        ({"limits": {"hs": (2, 1)}}, "lower value first"),
        ({"limits": {"wave_direction": 90}}, "a sector"),
        ({"alpha": 80}, "at most 1"),
        ({"criteria": {"roll": 2}}, "must be a response.Criterion"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(SeawayError, match=message):
        overall(series([1, 0], wave_direction=[0, 0]), 1, **options)


def test_a_scatter_table_has_no_windows():
    with pytest.raises(SeawayError, match="a series with times"):
        overall({"hs": [1.0, 2.0]}, 1)


def test_waits_in_nora10_are_those_of_metocean_stats(data):
    """Its weather_window_length, in hours and less the job itself, for the year and for January."""
    columns = pd.read_csv(data("long/nora10.csv.xz"), usecols=["time", "hs"], parse_dates=["time"])
    found = weather_windows(columns, limits={"hs": 2}, hours=24)
    keys = ["mean_wait_hours", "p50_wait_hours", "p90_wait_hours"]
    assert found.overall.loc[24, keys].tolist() == approx([113.508084, 30, 354])
    assert found.by_month.loc[(24, 1), keys].tolist() == approx([214.929435, 144, 528])
