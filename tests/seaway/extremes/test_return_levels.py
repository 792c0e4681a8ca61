"""Samples of extremes, return levels and their intervals."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, signal, stats

import seaway
from seaway import extremes

LIMIT = stats.chi2.ppf(0.95, 1)
EXCESS = stats.genpareto(0.1, 0, 0.8).rvs(80, random_state=1)


def hourly(values, start="2001-01-01", step="h", **others):
    return seaway.read({"time": pd.date_range(start, periods=len(values), freq=step), "hs": values, **others})


@pytest.fixture(scope="module")
def tail():
    return extremes.fit_peaks(3 + EXCESS, threshold=3, observed_years=20)


def test_calendar_blocks_match_pandas_and_keep_companions():
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"hs": random.gamma(3, 0.5, 9000), "tz": random.uniform(4, 9, 9000)})
    frame.index = pd.date_range("2003-11-20", periods=9000, freq="6h", name="time")
    frame = frame.drop(frame.loc["2006-02-01":"2006-09-01"].index)
    record = seaway.read(frame.reset_index())
    for options, rule, kept in (({}, "YS", [1, 2, 4, 5, 6]), ({"start_month": 7}, "YS-JUL", [0, 1, 3, 4, 5])):
        with pytest.warns(seaway.SeawayWarning, match="Left out"):
            maxima = extremes.block_maxima(record, **options)
        expected = frame.loc[frame["hs"].groupby(pd.Grouper(freq=rule)).idxmax().iloc[kept]]
        assert (maxima.time == expected.index).all() and (maxima["tz"] == expected["tz"]).all()
    pairs = extremes.block_maxima(record, block="2d", coverage=0)
    assert pairs.state_hours == 48
    assert (pairs["hs"] == frame["hs"].resample("48h", origin="epoch").max().dropna()).all()


def test_storms_part_after_more_than_the_separation():
    hs = np.ones(400)
    hs[[10, 11, 59, 108, 300, 301]] = 5, 6, 5.5, 4.5, 7, 7
    found = extremes.peaks(record := hourly(hs), threshold=4)
    assert found["hs"].tolist() == [6, 4.5, 7] and (found.time == record.time[[11, 108, 300]]).all()
    assert len(extremes.peaks(record, threshold=4, separation_hours=0)) == 6


@pytest.mark.parametrize("method", ["intervals", "runs"])
def test_the_extremal_index_of_a_moving_maximum_is_one_over_its_length(method):
    x = np.lib.stride_tricks.sliding_window_view(np.random.default_rng(1).random(200_000), 4).max(axis=1)
    index = extremes.extremal_index(
        x, threshold=0.997, method=method, separation_hours=2, observed_years=len(x) / 8766
    )
    assert index == pytest.approx(0.25, abs=0.025)


def test_gaps_do_not_count_as_observed_time():
    hs = stats.weibull_min(1.5).rvs(6 * 2922, random_state=1)
    hs[3000 : 3000 + 2922] = np.nan
    model = extremes.fit_peaks(hourly(hs, step="3h", tz=np.full(len(hs), 6.0)))
    assert model.observed_years == pytest.approx(5) and model.rate == pytest.approx(len(model.sample) / 5)


def test_levels_follow_both_definitions_and_invert(tail):
    shape, _, scale = stats.genpareto.fit(EXCESS, floc=0)
    found = tail.return_levels([1, 50])
    np.testing.assert_allclose(found.level, stats.genpareto.isf([1 / 4, 1 / 200], shape, 3, scale), rtol=1e-4)
    annual = tail.return_levels([2, 50], definition="annual-probability")
    np.testing.assert_allclose(annual.level, tail.maximum().isf([1 / 2, 1 / 50]))
    np.testing.assert_allclose(
        tail.return_periods(annual.level, definition=annual.definition).return_period, [2, 50]
    )
    ends = tail.return_periods([found.lower[1], found.upper[1]])
    np.testing.assert_allclose([ends.upper[0], ends.lower[1]], 50, rtol=2e-3)
    assert ends.central.tolist() == ends.return_period.tolist()
    assert pickle.loads(pickle.dumps(tail)).return_levels([1, 50]).rows() == found.rows()


def deviance(loss, start, best):
    return 2 * (optimize.minimize(loss, start, method="Nelder-Mead", options={"fatol": 1e-9}).fun + best)


@pytest.mark.parametrize("period", [1, 50])
def test_the_profile_interval_of_peaks_ends_where_a_reparametrised_deviance_says(tail, period):
    best = tail.distribution.inference.log_likelihood + stats.poisson.logpmf(80, 80)
    found = tail.return_levels(period)
    for end in (found.lower[0], found.upper[0]):

        def loss(values, end=end):
            scale = (end - 3) * values[0] / ((values[1] * period) ** values[0] - 1)
            return -stats.genpareto.logpdf(EXCESS, values[0], 0, scale).sum() - stats.poisson.logpmf(
                80, 20 * values[1]
            )

        assert deviance(loss, [0.1, 4.0], best) == pytest.approx(LIMIT, abs=0.005)


def test_annual_maxima_have_scipys_levels_and_a_true_profile_interval():
    x = stats.genextreme(0.1, 8, 1).rvs(30, random_state=2)
    model = extremes.fit_maxima(x, observed_years=30)
    found, peer = (
        model.return_levels(50, definition="annual-probability"),
        stats.genextreme(*stats.genextreme.fit(x)),
    )
    assert found.level[0] == pytest.approx(peer.isf(0.02), rel=1e-4)
    assert model.return_levels(1).level[0] == pytest.approx(peer.ppf(np.exp(-1)), rel=1e-4)
    for end in (found.lower[0], found.upper[0]):

        def loss(values, end=end):
            location = end - stats.genextreme.isf(0.02, values[0], 0, values[1])
            return -stats.genextreme.logpdf(x, values[0], location, values[1]).sum()

        assert deviance(loss, [-0.01, 1.0], peer.logpdf(x).sum()) == pytest.approx(LIMIT, abs=0.005)


def test_all_intervals_meet_the_closed_form_of_a_large_exponential_sample():
    x = stats.expon(3, 0.8).rvs(2000, random_state=3)
    model = extremes.fit_peaks(x, threshold=3, observed_years=200, distribution="exponential")
    error = (x.mean() - 3) * np.sqrt((np.log(500) ** 2 + 1) / 2000)
    for interval, tolerance in (("delta", 1e-6), ("profile", 0.01), ("bootstrap", 0.1)):
        found = model.return_levels(50, interval=interval)
        assert found.upper[0] - found.lower[0] == pytest.approx(2 * np.sqrt(LIMIT) * error, rel=tolerance)
        periods = model.return_periods(found.level, interval=interval)
        width = 2 * np.sqrt(LIMIT) * error / (x.mean() - 3)
        assert np.log(periods.upper[0] / periods.lower[0]) == pytest.approx(width, rel=tolerance)


def test_the_default_interval_covers_the_truth():
    """The quick form of tests/benchmarks/accuracy_extremes.py. Under 34 of 40 has a chance of 0.3% at 95%."""
    peaks, hits = stats.genpareto(-0.1, 3, 1), 0
    for random in map(np.random.default_rng, range(40)):
        found = extremes.fit_peaks(
            peaks.rvs(random.poisson(120), random_state=random), observed_years=20
        ).return_levels(50)
        hits += found.lower[0] <= peaks.isf(1 / 300) <= found.upper[0]
    assert hits >= 34


def test_the_automatic_threshold_finds_where_the_tail_starts_in_any_unit():
    random = np.random.default_rng(4)
    x = np.append(random.uniform(2.9, 3, 400), stats.genpareto(0.1, 3, 1).rvs(120, random_state=random))
    model = extremes.fit_peaks(x, observed_years=20)
    assert 2.98 < model.threshold < 4
    for unit in (1e-3, 1e6):
        scaled = extremes.fit_peaks(unit * x, observed_years=20).return_levels(50).rows()[0]
        assert scaled["upper"] / unit == pytest.approx(model.return_levels(50).upper[0], rel=1e-4)


def test_rounded_values_give_nearly_the_same_level():
    z = signal.lfilter([0.6], [1, -0.8], np.random.default_rng(5).standard_normal(60_000))
    hs = stats.weibull_min(1.4, 0, 2).isf(stats.norm.sf(z))
    rounded = extremes.fit_peaks(np.round(2 * hs) / 2, observed_years=20)
    assert rounded.threshold % 0.5 == 0.25
    exact = extremes.fit_peaks(hs, threshold=rounded.threshold, observed_years=20)
    assert rounded.return_levels(50).level == pytest.approx(exact.return_levels(50).level, rel=0.03)
    with pytest.warns(seaway.SeawayWarning, match="half a step"):
        extremes.fit_peaks(np.round(2 * hs) / 2, threshold=7.0, observed_years=20)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (EXCESS, {}, "no times"),
        ([], {"observed_years": 1}, "no values"),
        (np.ones(500), {"observed_years": 5}, "constant"),
        (np.arange(500) % 2, {"observed_years": 5}, "extremes are equal"),
        (np.arange(5000.0), {"observed_years": 1}, "too few peaks"),
        (EXCESS[:6], {"observed_years": 5}, "too few peaks"),
        (EXCESS, {"observed_years": 5, "threshold": 2.5}, "too few peaks"),
        (EXCESS, {"observed_years": 5, "threshold": 99}, "no value of value exceeds"),
        (EXCESS, {"observed_years": -5}, "years must be"),
        (np.sqrt(np.linspace(0.01, 1, 50)), {"observed_years": 5, "threshold": 0}, "did not converge"),
    ],
)
def test_bad_samples_are_refused(values, options, message):
    with pytest.raises(seaway.SeawayError, match=message):
        extremes.fit_peaks(values, **options)


@pytest.mark.parametrize(
    ("periods", "options", "message"),
    [
        (0, {}, "above 0"),
        ([], {}, "finite numbers"),
        (1, {"definition": "annual-probability"}, "above 1 year"),
        (50, {"interval": "profil"}, "Did you mean"),
        (50, {"confidence": 95}, "confidence.*above 0 and below 1"),
        (50, {"resamples": 3}, "resamples must be"),
    ],
)
def test_bad_questions_are_refused(tail, periods, options, message):
    with pytest.raises(seaway.SeawayError, match=message):
        tail.return_levels(periods, **options)


def test_doubtful_answers_are_announced(tail):
    with pytest.warns(seaway.SeawayWarning, match="far exceeds the 20 years"):
        tail.return_levels(10_000)
    with pytest.warns(seaway.SeawayWarning, match="no 0.1-year level"):
        assert np.isnan(tail.return_levels([0.1, 1]).level).tolist() == [True, False]
    with pytest.warns(seaway.SeawayWarning, match="taken as exponential"):
        extremes.fit_peaks(np.sqrt(np.linspace(0.01, 1, 30)), observed_years=5)
    with pytest.warns(seaway.SeawayWarning, match="little or nothing of July"):
        extremes.fit_peaks(hourly(stats.expon().rvs(4300, random_state=1)))
    bounded = extremes.fit_peaks(
        stats.genpareto(-0.3).rvs(60, random_state=1), threshold=0, observed_years=20
    )
    with pytest.warns(seaway.SeawayWarning, match="no finite return period"):
        beyond = bounded.return_periods(bounded.distribution.support()[1] + 0.01)
    assert beyond.return_period[0] == np.inf and 1 < beyond.lower[0] < 1000
