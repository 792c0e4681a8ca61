"""Wave records: cleaning, spectra, individual waves, their distributions, directions and simulation."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.interfaces.height_distribution import HeightDistribution
    from seaway.models.measured_spectrum import MeasuredSpectrum
    from seaway.physics.characteristics import Characteristics
    from seaway.physics.dispersion import angular_frequency, group_velocity, wave_number
    from seaway.physics.sea_states import SeaStates
    from seaway.physics.second_order import Nonlinearity
    from seaway.waves.approximations import Approximations, weibull_2d
    from seaway.waves.buoy import SpreadingEstimate, estimate_spreading
    from seaway.waves.cleaning import Outliers
    from seaway.waves.covariance import Covariance
    from seaway.waves.directional import DirectionalSpectrum
    from seaway.waves.exact.crests import (
        crest_period_height_density,
        crest_position_height_density,
        crest_velocity_height_density,
    )
    from seaway.waves.exact.expectation import Expectation, gaussian_expectation
    from seaway.waves.exact.heights import (
        crest_height_density,
        crest_height_exceedance,
        crest_trough_exceedance,
        trough_height_density,
        trough_height_exceedance,
    )
    from seaway.waves.exact.periods import (
        crest_length_density,
        crest_period_density,
        trough_length_density,
        trough_period_density,
        wave_length_density,
        wave_period_density,
    )
    from seaway.waves.exact.results import ExactDensity, ExactExceedance
    from seaway.waves.exact.turning import crest_trough_density, max_min_density, max_min_period_density
    from seaway.waves.filtering import filtered, from_wave_numbers
    from seaway.waves.gaussianity import GaussianityTest, gaussianity_test
    from seaway.waves.individual import Waves
    from seaway.waves.laws import height_distribution
    from seaway.waves.oscillator import simulate_oscillator
    from seaway.waves.partitions import split_sea, wave_systems
    from seaway.waves.record import Elevation, Reconstruction, elevation
    from seaway.waves.simulation import simulate
    from seaway.waves.surface import Surface, simulate_surface
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Approximations",
    "Characteristics",
    "Covariance",
    "DirectionalSpectrum",
    "Elevation",
    "ExactDensity",
    "ExactExceedance",
    "Expectation",
    "GaussianityTest",
    "HeightDistribution",
    "MeasuredSpectrum",
    "Nonlinearity",
    "Outliers",
    "Reconstruction",
    "SeaStates",
    "SpreadingEstimate",
    "Surface",
    "Waves",
    "angular_frequency",
    "crest_height_density",
    "crest_height_exceedance",
    "crest_length_density",
    "crest_period_density",
    "crest_period_height_density",
    "crest_position_height_density",
    "crest_trough_density",
    "crest_trough_exceedance",
    "crest_velocity_height_density",
    "elevation",
    "estimate_spreading",
    "filtered",
    "from_wave_numbers",
    "gaussian_expectation",
    "gaussianity_test",
    "group_velocity",
    "height_distribution",
    "max_min_density",
    "max_min_period_density",
    "simulate",
    "simulate_oscillator",
    "simulate_surface",
    "split_sea",
    "trough_height_density",
    "trough_height_exceedance",
    "trough_length_density",
    "trough_period_density",
    "wave_length_density",
    "wave_number",
    "wave_period_density",
    "wave_systems",
    "weibull_2d",
]
