"""The exact distributions against closed forms and each other, their error bounds, and bad input."""

from contextlib import nullcontext

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import integrate, special, stats

import seaway
from seaway import SeawayError, SeawayWarning, waves
from seaway.runtime.progress import listening
from seaway.waves.exact import integrator
from seaway.waves.exact.rules import Span
from seaway.waves.exact.sea import Sea

SEA = seaway.spectrum("jonswap", hs=4, tp=10, cutoff=2.0)
STD = SEA.hm0 / 4


@pytest.mark.parametrize("level", [-0.5, 0.0, 1.5])
def test_crests_last_as_long_as_the_sea_stays_above_the_level(level):
    times = np.linspace(0, 6.5, 80) ** 2
    result = waves.crest_period_density(SEA, times, level=level, tolerance=0.004, seed=1)
    assert result.mass == pytest.approx(1, abs=0.005)
    expected = special.ndtr(-level / STD) * SEA.tm02 * np.exp((level / STD) ** 2 / 2)
    assert result.mean() == pytest.approx(expected, rel=0.006)


def test_the_mean_crest_length_follows_from_the_slopes():
    sea = waves.DirectionalSpectrum(SEA, {"use": "cos-2s", "s": 10, "law": "constant"}, direction=30)
    # For cos^2s(angle / 2), the mean of cos(2 angle) is s (s - 1) / ((s + 1) (s + 2)).
    share = (1 + 90 / 132 * np.cos(np.radians(2 * (90 - 30)))) / 2
    expected = np.pi * 9.81 * np.sqrt(SEA.moment(0) / (share * SEA.moment(4)))
    result = waves.crest_length_density(
        sea, 900 * np.linspace(0, 1, 70) ** 2, along=90, tolerance=0.01, seed=1
    )
    assert (result.mass, result.mean("length")) == pytest.approx((1, expected), rel=0.01)


@pytest.mark.parametrize(("heading", "end"), [(0, 12), (180, 80)])
def test_the_mean_encountered_period_follows_from_dopplers_shift(heading, end):
    closing = 6 * np.cos(np.radians(heading)) / 9.81
    m2 = SEA.moment(2) + 2 * closing * SEA.moment(3) + closing**2 * SEA.moment(4)
    result = waves.trough_period_density(
        SEA, np.linspace(0, end, 161), speed=6, heading=heading, tolerance=0.01, seed=1
    )
    assert (result.mass, result.mean()) == pytest.approx((1, np.pi * np.sqrt(SEA.moment(0) / m2)), rel=0.01)


@pytest.mark.parametrize(
    "spectrum", [SEA, waves.MeasuredSpectrum(frequencies=[0.98, 1, 1.02], densities=[0, 1, 0])]
)
def test_high_crests_follow_rayleigh_far_into_the_tail(spectrum):
    heights = np.array([0, 4, 5, 6])
    result = waves.crest_height_exceedance(spectrum, spectrum.hm0 / 4 * heights, seed=1)
    assert (np.abs(result.exceedance - np.exp(-(heights**2) / 2)) < result.error).all()
    assert (result.error[:3] < 0.2 * result.exceedance[:3]).all()
    alone = waves.crest_height_exceedance(spectrum, spectrum.hm0 / 4 * 5, tolerance=0.02, seed=1)
    assert alone.exceedance == pytest.approx(np.exp(-12.5), rel=0.02)


@pytest.mark.parametrize("spectrum", [SEA, seaway.spectrum("jonswap", hs=4, tp=10, gamma=7, cutoff=0.8)])
def test_the_margins_of_max_min_are_rices_density_of_maxima(spectrum):
    m0, m2, m4 = map(spectrum.moment, (0, 2, 4))
    alpha, edges = m2 / np.sqrt(m0 * m4), np.linspace(-6.1, 6.1, 62)
    width = np.sqrt(1 - alpha**2)
    above = special.ndtr(-edges / width) + alpha * np.exp(-(edges**2) / 2) * special.ndtr(
        alpha * edges / width
    )
    result = waves.max_min_density(spectrum, np.sqrt(m0) * np.linspace(-6, 6, 61), tolerance=0.03, seed=1)
    cells, errors = result.density * 0.2**2 * m0, result.error * 0.2**2 * m0
    for axis, order in ((1, 1), (0, -1)):
        margin, error = cells.sum(axis=axis)[::order], errors.sum(axis=axis)[::order]
        assert (np.abs(margin + np.diff(above)) < error + 1e-9).all()
        assert margin[32:-3] == pytest.approx(-np.diff(above)[32:-3], rel=0.02)


def test_narrow_classes_hold_the_density_at_their_points():
    levels = np.add.outer([-2, -0.7, 0.5, 1.8], [-0.02, 0, 0.02]).ravel()
    classes = waves.max_min_density(SEA, levels, tolerance=0.02, seed=1)
    points = waves.max_min_density(SEA, levels[1::3], pointwise=True, seed=1)
    assert points.density.max() > 0.05
    assert (
        np.tril(np.abs(classes.density[1::3, 1::3] - points.density), -1)
        <= classes.error[1::3, 1::3] + points.error
    ).all()


def test_joint_densities_integrate_to_their_margins():
    heights, options = np.linspace(0, 5.5, 56), {"transform": "hermite", "seed": 1}
    single = waves.crest_period_density(SEA, 4.5, **options)
    double = waves.crest_period_height_density(SEA, 4.5, heights, **options)
    triple = waves.crest_position_height_density(SEA, np.linspace(0, 4.5, 46), heights, period=4.5, **options)
    assert (single.density.shape, double.density.shape) == ((), (56,))
    assert (double.mass, triple.mass) == pytest.approx((float(single.density),) * 2, rel=0.01)


def test_the_error_bounds_cover_the_errors_and_are_not_idle():
    times = np.linspace(0.5, 9, 18)
    fine = waves.crest_period_density(SEA, times, above=1, tolerance=0.0005, seed=0)
    runs = [
        waves.crest_period_density(SEA, times, above=1, tolerance=0.02, seed=seed) for seed in range(1, 13)
    ]
    ratios = np.array([np.abs(run.density - fine.density) / run.error for run in runs])
    assert np.mean(ratios > 1) <= 0.02
    assert np.median(ratios[:, 6:]) > 0.05


def test_a_seed_gives_the_same_numbers_on_any_number_of_workers():
    one, three, other = (
        waves.crest_height_density(SEA, [0, 1, 2], tolerance=0.05, seed=seed, workers=workers).density
        for seed, workers in ((1, 1), (1, 3), (2, 1))
    )
    assert one.tolist() == three.tolist() != other.tolist()


def test_units_do_not_matter():
    tank = seaway.spectrum("jonswap", hs=0.04, tp=1, gamma=3, cutoff=20)
    ocean = seaway.spectrum("jonswap", hs=4, tp=10, gamma=3, cutoff=2)
    small = waves.crest_period_height_density(tank, [0.3, 0.45], [0.01, 0.02], seed=1)
    large = waves.crest_period_height_density(ocean, [3, 4.5], [1, 2], seed=1)
    assert (np.abs(small.density / 1000 - large.density) <= large.error).all()


def test_impossible_waves_have_no_density():
    assert waves.crest_period_density(SEA, [-1, 0, 1e-9]).density.tolist() == [0, 0, 0]
    assert waves.wave_period_density(SEA, [-1, 0]).density.tolist() == [0, 0]
    assert not waves.max_min_density(SEA, [-1, 0, 1], periods=[0]).density.any()
    assert not waves.max_min_density(SEA, [1, 2], pointwise=True, separated=True).density.any()
    assert waves.crest_height_density(SEA, [-1, 100], seed=1).density == pytest.approx([0, 0], abs=1e-30)


def test_an_endless_spectrum_states_its_cutoff():
    with pytest.warns(SeawayWarning, match="cut at 3.3 rad/s"):
        result = waves.crest_period_density({"use": "jonswap", "hs": 5, "tp": 10}, [4], seed=1)
    assert result.cutoff == pytest.approx(3.3, rel=1e-3)
    assert "Warning: The spectrum was cut" in str(result)


def test_a_tolerance_out_of_reach_is_reported_with_the_error(monkeypatch):
    monkeypatch.setattr(integrator, "_MOST_WORK", 1e8)
    with pytest.warns(SeawayWarning, match=r"tolerance of 1e-09 was not reached\. The error is up to \d"):
        result = waves.crest_period_density(SEA, [4, 7], tolerance=1e-9, seed=1)
    assert not result.converged
    assert result.reached == pytest.approx(result.error.max() / result.density.max())


def test_waves_beyond_the_span_of_periods_count_as_error(monkeypatch):
    monkeypatch.setattr(Sea, "_span", lambda *_: Span(5.0, 3.0, 2.0))
    with pytest.warns(SeawayWarning, match="not reached"):
        result = waves.crest_height_exceedance(SEA, 0, level=-0.5, tolerance=0.02, seed=1)
    assert result.error == pytest.approx(1 - result.exceedance, abs=0.05)


def test_progress_runs_to_its_end():
    totals, done = [], []
    with listening(lambda label, total: totals.append(total) or nullcontext(done.append)):
        waves.crest_period_density(SEA, [2, 4, 6], seed=1)
    assert sum(done) == sum(totals) >= 3


def test_a_result_draws_itself():
    result = waves.crest_period_density(SEA, [6, 2, 4], seed=1)
    axes = result.plot(Figure().subplots())
    assert (axes.get_xlabel().lower(), axes.lines[0].get_ydata().tolist()) == (
        "period (s)",
        result.density[[1, 2, 0]].tolist(),
    )


@pytest.mark.parametrize(
    ("periods", "options", "message"),
    [
        ([], {}, "1 to 2,000"),
        ([[1, 2]], {}, "one number or a list"),
        ([1, np.nan], {}, "position 1 has nan"),
        ([1e6], {}, "too many of the shortest"),
        ([1], {"tolerance": 0}, "tolerance"),
        ([1], {"tolerance": 5}, "below 1"),
        ([1], {"workers": 0}, "workers"),
        ([1], {"level": 50}, "standard deviations out"),
        ([1], {"above": -1}, "above"),
        ([1], {"speed": 5}, "both a speed and a heading"),
        ([1], {"speed": 5, "heading": 0, "along": 0}, "do not depend on a ship"),
        ([1], {"along": 90}, "long-crested"),
        ([1], {"tolerence": 0.1}, "Did you mean 'tolerance'"),
    ],
)
def test_bad_input_names_its_cause(periods, options, message):
    with pytest.raises(SeawayError, match=message):
        waves.crest_period_density(SEA, periods, **options)


class TestGaussianExpectation:
    def close(self, expected, covariance, **options):
        found = waves.gaussian_expectation(covariance, seed=1, **options)
        assert abs(found.value - expected) <= found.error + 1e-9 <= 0.002 * found.value + 1e-9

    def test_an_orthant_of_equal_correlations(self):
        self.close(1 / 13, (np.eye(12) + 1) / 2, lower=0)

    def test_a_box_beside_scipy(self):
        covariance, mean = [[2, 0.5, -0.6], [0.5, 1, 0.2], [-0.6, 0.2, 3]], [0.3, -1, 2]
        lower, upper = [-1, -2, 0], [1, 0.5, 4]
        expected = stats.multivariate_normal(mean, covariance, seed=1).cdf(upper, lower_limit=lower)
        self.close(expected, covariance, mean=mean, lower=lower, upper=upper)

    def test_rices_rate_of_crossings(self):
        self.close(3 / (2 * np.pi) * np.exp(-1 / 8), np.diag([4, 9]), jacobian=[1], given={0: 1})

    def test_the_size_of_a_product(self):
        self.close(2 / np.pi * (0.8 + 0.6 * np.arcsin(0.6)), [[1, 0.6], [0.6, 1]], jacobian=[0, 1])

    def test_a_singular_covariance(self):
        expected = integrate.quad(lambda x: x**3 * stats.norm.pdf(x), 0.5, 2)[0]
        self.close(expected, np.ones((3, 3)), jacobian=[0, 1, 2], lower=[0, 0.5, -1], upper=[9, 9, 2])

    def test_a_density_alone(self):
        self.close(stats.norm.pdf(2, 1, 2), [[4]], mean=1, given={0: 2})

    def test_an_event_that_is_never_found_warns(self):
        with pytest.warns(SeawayWarning, match="impossible"):
            assert not waves.gaussian_expectation([[1, -1], [-1, 1]], lower=1).converged

    @pytest.mark.parametrize(
        ("covariance", "options", "message"),
        [
            ([1, 2], {}, "square"),
            ([[1, 2], [2, 1]], {}, "no covariance"),
            (np.ones((2, 2)), {"given": {0: 1, 1: 1}}, "determine each other"),
            (np.eye(2), {"jacobian": [2]}, "no variable 2"),
            (np.eye(2), {"jacobian": [0] * 4}, "up to three"),
            (np.eye(2), {"lower": 1, "upper": 0}, "below its upper"),
            (np.eye(2), {"mean": [1, 2, 3]}, "one for each"),
        ],
    )
    def test_bad_input(self, covariance, options, message):
        with pytest.raises(SeawayError, match=message):
            waves.gaussian_expectation(covariance, **options)
