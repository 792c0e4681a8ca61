"""Extreme loads against SciPy and qats on real runs, and against Rice's formula for a Gaussian load."""

import math

import numpy as np
import pytest
from scipy import special, stats

import seaway
from seaway import SeawayError, loads
from seaway.loads.acer_method import fit_tail
from seaway.loads.peaks import peaks_of

WIND = {"use": "weibull2", "scale": 20 / math.sqrt(math.pi), "shape": 2}
YEAR = 31_557_600


def gaussian(runs, seed=0, samples=6001):
    """Runs of ten minutes with a standard deviation of 1, and the rate at which they cross the mean."""
    window = np.hanning(21) / np.linalg.norm(np.hanning(21))
    noise = np.random.default_rng(seed).standard_normal((runs, samples + 20))
    rate = 10 * math.acos(window[1:] @ window[:-1]) / (2 * math.pi)
    return [np.convolve(row, window, "valid") for row in noise], rate


def extrapolated(series, **options):
    cases = [{"path": seaway.Signal(channels={"M": x}, time=np.arange(len(x)) / 10)} for x in series]
    keys = {"wind": WIND, "bins": [0, 1000], "years": 20, "extremes": options}
    return loads.lifetime([case | {"wind_speed": 9} for case in cases], channels={"M": {}}, **keys)


@pytest.fixture(scope="module")
def blade(data):
    return seaway.read_signal(data("openfast/Test2.outb"), channels="RootMyc1")["RootMyc1"]


def test_block_maxima_of_three_real_runs(data):
    keys = {"wind": WIND, "bins": [3, 10, 15, 25], "wind_channel": "WindVxi", "years": 20}
    extremes = loads.Extrapolation(block=30, return_periods=(50,))
    life = loads.lifetime(
        data("openfast") / "Test?.outb", channels={"RootMyc1": {}}, extremes=extremes, **keys
    )
    maxima = life.channels["RootMyc1"].maxima
    found = [[fit["location"], fit["scale"]] for fit in maxima.parameters.values()]
    assert np.ravel(found) == pytest.approx([7530.06, 1045.25, 11125.91, 1362.34, 7728.65, 947.04], rel=1e-5)
    assert maxima.levels == pytest.approx([33_636.7], rel=5e-5)  # For 3.8e-7, which is rounded by 0.07%.
    assert [notice.code for notice in life.warnings] == ["few-seeds", "extrapolation-bias"]
    rescaled = [
        {"path": run["path"], "probability": group["probability"] / life.probability}
        for run, group in zip(life.runs, life.groups, strict=True)
    ]
    whole = loads.lifetime(rescaled, channels={"RootMyc1": {}}, years=20, extremes=extremes)
    assert whole.channels["RootMyc1"].maxima.levels == pytest.approx([33_743.8], rel=5e-5)


def test_the_peaks_of_a_real_run_are_those_of_qats(blade):
    """Its Weibull fit, by Greenwood's weighted moments."""
    peaks = np.sort(peaks_of(blade, 600, loads.Extrapolation(method="peaks", threshold=0))[1:])
    above = np.arange(len(peaks))[::-1]
    m0, m1, m3 = (np.mean(peaks * special.comb(above, k) / special.comb(above[0], k)) for k in (0, 1, 3))
    shape = math.log(2) / math.log((m0 - 2 * m1) / (2 * m1 - 4 * m3))
    location = 4 * (m0 * m3 - m1**2) / (m0 - 4 * m1 + 4 * m3)
    scale = (m0 - location) / math.gamma(1 + 1 / shape)
    assert (location, scale, shape) == pytest.approx((8117.09, 1875.65, 1.27126), rel=1e-5)


def test_the_sum_over_peaks_is_scipy_s():
    (load,), _ = gaussian(1)
    threshold, *peaks = peaks_of(load, 600, loads.Extrapolation(method="peaks", threshold=1.4))
    assert len(peaks) == np.count_nonzero(np.diff((load > threshold).astype(int), prepend=0) == 1)
    fit = stats.weibull_min.fit(peaks, floc=threshold)
    expected = stats.weibull_min.isf(600 / len(peaks) / (np.array([1, 50]) * YEAR), *fit)
    assert extrapolated([load], method="peaks").channels["M"].maxima.levels == pytest.approx(
        expected, rel=1e-4
    )


def test_minima_are_maxima_upside_down_and_the_sum_is_scipy_s():
    series, _ = gaussian(4)
    channel, mirrored = (extrapolated([sign * x for x in series]).channels["M"] for sign in (1, -1))
    for key, other in (("levels", "levels"), ("lower", "upper")):
        assert getattr(channel.minima, key) == pytest.approx(-getattr(mirrored.maxima, other))
    maxima = [part.max() for x in series for part in np.split(x, np.arange(600, 6000, 600))]
    expected = stats.gumbel_r.isf(60 / (np.array([1, 50]) * YEAR), *stats.gumbel_r.fit(maxima))
    assert channel.maxima.levels == pytest.approx(expected, rel=1e-5)
    assert (channel.maxima.lower < expected).all() and (expected < channel.maxima.upper).all()


def test_by_acer_a_gaussian_load_reaches_rice_s_level():
    series, rate = gaussian(60)
    periods = np.array([1 / 365.25, 1])
    found = extrapolated(series, method="acer", return_periods=periods, resamples=40).channels["M"].maxima
    rice = np.sqrt(2 * np.log(rate * periods * YEAR))
    assert found.levels == pytest.approx(rice, rel=0.12)
    assert ((found.lower < rice) & (rice < found.upper)).all()


def test_acer_counts_a_real_run(blade):
    for order, counts in ((1, [88, 19, 6]), (2, [49, 14, 5]), (4, [38, 14, 5])):
        found = loads.acer(blade, order=order, levels=[11_000, 12_000, 13_000])
        assert (found.peaks, found.counts.tolist()) == (854, counts)
        assert found.rates == pytest.approx(np.array(counts) / (855 - order))


def test_acer_s_rates_of_a_gaussian_load_are_rice_s():
    series, rate = gaussian(30, samples=20_000)
    levels = np.array([2.0, 2.5, 3.0, 3.5])
    found = loads.acer([5 + 2 * x for x in series], order=1, levels=5 + 2 * levels)
    rice = rate * np.exp(-(levels**2) / 2) * 60_000 / found.peaks
    assert (np.abs(found.rates - rice) < 1.5 * (found.upper - found.rates)).all()  # Three standard errors.
    level = found.level(1e7)
    assert found.q * math.exp(-found.a * (level - found.b) ** found.c) == pytest.approx(1e-7)


def test_exact_gaussian_rates_give_their_own_parameters():
    levels = np.linspace(7.8, 13, 60)
    tail = fit_tail(levels, 1e5 * np.exp(-((levels[None] - 5) ** 2) / 8), np.array([1e5]), np.ones((1, 1)))
    assert np.ravel([tail.a, tail.b, tail.c]) == pytest.approx([1 / 8, 5, 2], rel=1e-3)


def test_what_cannot_be_extrapolated_leaves_the_fatigue():
    life = extrapolated(gaussian(3)[0], block=600)
    assert life.channels["M"].maxima is None and life.channels["M"].equivalent_range > 0
    assert {(notice.code, notice.serious) for notice in life.warnings} == {("no-extrapolation", True)}
    assert "only 3 maxima" in life.warnings[0]


def test_bad_input():
    with pytest.raises(SeawayError, match="does not use `block`"):
        loads.Extrapolation(method="acer", block=30)
    with pytest.raises(SeawayError, match="ACER needs 15"):
        loads.acer(gaussian(1, samples=200)[0])
