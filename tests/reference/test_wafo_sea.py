"""The record sea.dat against the WAFO tutorial (2000) and runs of its toolbox."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson
from scipy.interpolate import CubicSpline

import seaway
from seaway import waves
from seaway.fatigue import level_crossings, turning_points


@pytest.fixture(scope="module")
def sea(data):
    return waves.elevation(data("wafo/sea.dat"))


def test_moments_crossings_and_waves(sea):
    fitted = seaway.transform("hermite").fit(sea)
    assert (len(sea), sea.step) == (9524, approx(0.25))
    assert [fitted.std, fitted.skewness, fitted.kurtosis] == approx([0.472979765, 0.254620937, 3.17389031])
    assert [len(times) for times in sea.crossings()] == [535, 535]
    found = sea.waves()
    assert (len(found), found.height.max(), found.mean_of_highest()) == approx((534, 2.77, 1.773539))
    assert (found.crest.max(), found.trough.max()) == approx((1.8795055, 1.7504945))
    assert len(sea.waves("maximum-to-maximum")) == 1085 - 1
    crossings = level_crossings(sea.values)
    assert (len(turning_points(sea.values)), crossings.counts.max()) == (2172, 540)
    assert np.interp(sea.values.mean(), crossings.levels, crossings.counts) == approx(538.802, abs=5e-4)


def test_outliers(sea):
    found = sea.detrended("mean").outliers()
    parts = found.rises, found.falls, found.upward_bends, found.downward_bends, found.repeats, found.flagged
    assert [len(part) for part in parts] == [0, 0, 37, 200, 244, 1152]
    assert len(sea.cleaned().removed) == 0


@pytest.mark.parametrize(
    ("max_lag", "lags", "points", "expected"),
    [
        (50, 200, 513, [1.89182, 4.850936, 4.091092, 5.818182, 6.110656, 0.3913497]),
        (12.5, 50, 129, [1.89182, 4.841404, 4.030862, 5.818182, 5.822432, 0.3971785]),
        (None, 325, 1025, [1.89182, 4.851207, 4.093665, 11.63636, 6.302021, 0.3910795]),
    ],
)
def test_spectrum(sea, max_lag, lags, points, expected):
    spectrum = sea.spectrum(max_lag=max_lag)
    found, grid = spectrum.characteristics(), np.linspace(0, 4 * np.pi, points)
    peak = grid[spectrum.density(grid).argmax()]  # WAFO's peak is that of its coarser grid.
    assert spectrum.max_lag == approx(lags * 0.25)
    assert 2 * np.pi / found.tp == approx(peak, abs=grid[1] / 2)

    def weighted(omega):
        weights = spectrum.density(omega) ** 4
        return 2 * np.pi * simpson(weights, x=omega) / simpson(omega * weights, x=omega)

    assert found.tp_weighted == approx(weighted(np.linspace(0, 4 * np.pi, 2**16 + 1)))
    values = [found.hm0, found.tm01, found.tm02, 2 * np.pi / peak, weighted(grid), found.irregularity]
    assert values == approx(expected, rel=6e-5)


def test_spectral_density_and_second_order_crests(sea):
    spectrum = sea.spectrum(max_lag=50)
    expected = [0.030830265, 0.1770472, 0.1027784, 0.1804632, 0.10244516]
    assert spectrum.density(np.pi * np.array([2, 3, 4, 6, 8]) / 16) == approx(expected, rel=1e-6)
    assert [spectrum.moment(n) for n in (0, 2, 4)] == approx([0.223686369, 0.527619369, 8.12590938], rel=6e-5)
    found = spectrum.nonlinearity()
    assert [found.skewness, found.kurtosis] == approx([0.1449024, 3.037327], rel=1e-3)
    excess = seaway.transform("hermite").for_spectrum(spectrum).from_gaussian(3) - 3 * found.std
    assert [excess, excess / (3 * found.std)] == approx([0.094, 0.066], abs=5e-4)


def test_transform_from_crossings(sea):
    transform = seaway.transform("crossings").fit(sea)
    assert transform.departure() == approx(1.03593405, rel=1e-4)
    expected = [-3.47496, -2.27559, 0.00859124, 1.93666, 2.8006]
    assert transform.to_gaussian([-1.5, -1, 0, 1, 1.5]) == approx(expected, abs=1e-4)
    assert waves.gaussianity_test(sea, simulations=50, seed=1).p_value < 0.05


@pytest.mark.parametrize(
    ("refine", "crests", "highest", "above", "count", "period"),
    [
        (2, 540, 1.919891, 96, 541, 2.108878),
        (4, 543, 1.923139, 96, 543, 2.097288),
        (8, 544, 1.925511, 97, 544, 2.093413),
    ],
)
def test_refined_waves(sea, refine, crests, highest, above, count, period):
    record = sea.detrended()
    half = record.spectrum().hm0 / 2
    assert (half, record.spectrum().max_lag) == approx((0.9450705, 257 * 0.25))
    found = record.waves("trough-to-trough", level=0, refine=refine)
    assert (len(found), found.crest.max(), (found.crest > half).sum()) == approx((crests, highest, above))
    assert found.crest_period.mean() == approx(period)
    fine = CubicSpline(np.arange(9524), record.values)(np.arange(9523 * refine + 1) / refine)
    found = record.waves(level=fine.mean(), refine=refine)  # WAFO takes the mean after refining.
    assert (len(found), ((found.crest > half) & (found.trough > half)).sum()) == (count, 20)


def test_downcrossings_bound_one_more_wave_than_the_tutorials_544(sea):
    fine = CubicSpline(np.arange(9524), sea.detrended().values)(np.arange(9523 * 8 + 1) / 8)
    downcrossings = np.count_nonzero((fine[:-1] > 0) & (fine[1:] < 0))
    assert len(sea.detrended().waves(refine=8)) == downcrossings - 1 == 545


def test_the_tutorials_kernel_estimate_loses_mass_and_ours_does_not(sea):
    crests, x = sea.detrended().waves("trough-to-trough", level=0, refine=8).crest, np.linspace(0.01, 3, 200)
    options = {"kernel": "epanechnikov", "bandwidth": "normal", "power": 0.6}
    leaking = seaway.kernel_density(crests, **options, reflect=False)
    assert simpson(leaking.pdf(x, exact=True), x=x) == approx(0.9675, abs=5e-5)
    assert seaway.kernel_density(crests, **options).cdf(3) == approx(1)


def test_the_highest_crest_lies_in_the_band_of_its_reconstruction(sea):
    found = sea.without(np.arange(5964, 5974)).reconstructed(seed=1)
    true = sea.values[found.positions]
    assert np.mean((found.lower < true) & (true < found.upper)) >= 0.7
    assert found.median.max() > 1.2


def test_the_command(cli, data):
    result = cli("waves", data("wafo/sea.dat"), "--json", "--no-report").json()
    assert [result["waves"]["hm0"], result["waves"]["tm02"]] == approx([1.89, 4.09], abs=0.005)
    assert 534 <= result["waves"]["count"] <= 544
    assert result["warnings"] == []
    study = {"data": {"path": data("wafo/sea.dat")}, "waves": {"detrend": "mean", "simulations": 0}}
    found = seaway.run(study)["waves"]
    assert [found["upcrossing_rate"], found["counted_irregularity"]] == approx([535 / 2381, 0.493087558])


def test_ndbc_spectra_work_as_spectra(data):
    record = seaway.read(data("ndbc/spectra-2018-01.txt"))
    for row in (0, 300):
        omega, density = record.spectra.at(row)
        spectrum = seaway.spectrum("measured", frequencies=omega, densities=density)
        assert spectrum.hm0 == approx(4 * np.sqrt(record.spectra.moment(0)[row]), rel=0.01)
        assert 4 * waves.simulate(spectrum, 200_000, seed=1).values.std() == approx(spectrum.hm0, rel=0.02)
