import climates
import numpy as np
import pytest

import seaway
from seaway.values.coverage import month_numbers, storm_gaps, thin_seasons


@pytest.fixture(scope="module")
def sea():
    return climates.simulated(climates.ocean, 5, 0)


def months_of(record):
    return record.time.astype("datetime64[M]").astype(int) % 12 + 1


def codes(warnings):
    return [getattr(warning, "code", "") for warning in warnings]


def test_month_numbers_are_numpys():
    time = np.random.default_rng(0).integers(-(10**9), 10**9, 1000).astype("datetime64[s]")
    assert (month_numbers(time) == time.astype("datetime64[M]").astype(int)).all()


def test_whole_years_and_a_year_and_a_half_have_no_thin_season(sea):
    assert thin_seasons(sea) == thin_seasons(sea.take(slice(4383))) == []


def test_a_winter_that_one_year_of_five_holds_is_thin(sea):
    (notice,) = thin_seasons(sea.take((np.arange(len(sea)) < 2922) | ~np.isin(months_of(sea), [1, 2, 12])))
    assert "of January, February, December, so" in notice
    assert (notice.code, notice.serious) == ("thin-season", True)


@pytest.mark.parametrize("name", ["projected-peaks", "omae2020-hs-tz"])
def test_a_model_of_summers_says_so_once(sea, name):
    with pytest.warns(seaway.SeawayWarning, match="little or nothing of January"):
        model = seaway.joint(name).fit(sea.take(np.isin(months_of(sea), [5, 6, 7, 8])))
    assert codes(model.inference.warnings).count("thin-season") == 1


def test_storm_gaps_begin_above_the_level_and_slower_sampling_is_none():
    hours = np.array([0, 1, 2, 12, 13, 30, 42, 54, 90.0])
    values = np.array([1, 3, 5, 2, 1, 6, 6, 6, 6.0])
    durations = np.array([1, 1, 1, 1, 1, 12, 12, 12, 12.0])
    rows, missing = storm_gaps(hours, values, durations, 4.0)
    assert (rows.tolist(), missing.tolist()) == ([2, 7], [9, 24])


def test_month_numbers_of_times_in_order_change_on_the_stroke():
    time = np.datetime64("1969-11-30T23:59:58") + np.r_[0:4, 5356800:5356804, 9**9].astype("timedelta64[s]")
    assert (month_numbers(time) == time.astype("datetime64[M]").astype(int)).all()
