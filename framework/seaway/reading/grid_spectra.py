"""Wave spectra in datasets: WAVEWATCH III, SWAN, ERA5, NDBC, and the convention of wavespectra."""

import re
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from seaway.reading.grid_axes import attribute
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.measured_spectra import MeasuredSpectra

_DIRECTIONAL = "sea_surface_wave_directional_variance_spectral_density"
_BUOY = ("mean_wave_dir", "principal_wave_dir", "wave_spectrum_r1", "wave_spectrum_r2")
_FREQUENCY, _DIRECTION = (
    re.compile(r"freq|frequency(number)?|f", re.I),
    re.compile(r"dir|direction(number)?", re.I),
)


@attrs.frozen
class Found:
    """The variable of a dataset that holds spectra, those that go with it, and what decodes them."""

    name: str
    companions: tuple[str, ...]
    decode: Callable[["Series"], tuple[MeasuredSpectra, str]]


@attrs.frozen
class Series:
    """The spectra of a dataset at one point, along the dimension `rows`."""

    dataset: Any
    name: str
    rows: str

    def axis(self, pattern: re.Pattern[str]) -> Any:
        """The coordinate of frequency or of direction; None if the spectra have no such dimension."""
        name = _dimension(self.dataset[self.name], pattern)
        if name is not None and name not in self.dataset.variables:
            raise SeawayError(f"the spectra's dimension {name} has no values.")
        return None if name is None else self.dataset[name]

    def values(self, name: str | None = None) -> Floats:
        """By row, frequency and, if there is one, direction."""
        variable = self.dataset[name or self.name]
        if "expver" in variable.dims:  # ERA5's final and preliminary data, each missing where the other is.
            variable = variable.max("expver")
        kept = [self.rows, *filter(None, (_dimension(variable, p) for p in (_FREQUENCY, _DIRECTION)))]
        others = [axis for axis in variable.dims if axis not in kept]
        if any(variable.sizes[axis] > 1 for axis in others):
            raise SeawayError(
                f"{variable.name} has the dimensions {variable.dims}. Select one series with xarray."
            )
        return np.array(variable.squeeze(others).transpose(*kept).values, float)

    def hertz(self) -> Floats:
        """Single precision is rounded, so that even bands are even."""
        axis = self.axis(_FREQUENCY)
        if re.search("rad", str(attribute(axis, "units"))):
            raise SeawayError(
                "the spectra's frequencies are in radians. Give them, and the densities, per Hz."
            )
        return np.array([float(f"{value:.6g}") for value in axis.values])


def spectra_in(dataset: Any) -> Found | None:
    """The spectra of a dataset, if it has some in a form that is known."""
    for name, variable in dataset.data_vars.items():
        if _dimension(variable, _FREQUENCY) is None:
            continue
        if name == "d2fd":
            return Found(name, (), _era5)
        if name == "spectral_wave_density":
            return Found(name, _BUOY if set(_BUOY) <= set(dataset.variables) else (), _ndbc)
        if name == "ef" and "log" not in str(attribute(variable, "units")):
            return Found(name, (), _model)
        if (
            name == "efth"
            or {"freq", "dir"} <= set(variable.dims)
            or attribute(variable, "standard_name") == _DIRECTIONAL
        ):
            return Found(str(name), (), _model)
    return None


def _dimension(variable: Any, pattern: re.Pattern[str]) -> str | None:
    return next((str(axis) for axis in variable.dims if pattern.fullmatch(str(axis))), None)


def _model(series: Series) -> tuple[MeasuredSpectra, str]:
    """wavespectra converts values but keeps their source's attributes, so its own names overrule those."""
    axis, values = series.axis(_DIRECTION), series.values()
    if axis is None:
        return spectra_of(series.hertz(), values), "spectra without directions"
    degrees, sense = np.asarray(axis.values, float), "coming-from directions, as wavespectra has them"
    if not {"freq", "dir"} <= set(series.dataset[series.name].dims):
        degrees, sense = _coming_from(axis, series.dataset)
        unit = str(attribute(series.dataset[series.name], "units")).lower()
        if "deg" not in unit and "rad" not in unit:
            raise SeawayError(
                f'{series.name} may be per degree or per radian. Give it the units "m2 s rad-1" or '
                '"m2 s degree-1".'
            )
        values = values * np.pi / 180 if "rad" in unit else values
    return spectra_of(series.hertz(), values, directions=degrees), f"spectra with {len(degrees)} {sense}"


def _coming_from(axis: Any, dataset: Any) -> tuple[Floats, str]:
    """WAVEWATCH III's directions are going-to, and SWAN's are in radians and may be Cartesian."""
    degrees = np.asarray(axis.values, float)
    if "rad" in str(attribute(axis, "units")):
        degrees = np.round(np.degrees(degrees), 3)
    words = f"{attribute(axis, 'standard_name')} {attribute(axis, 'long_name')}".lower().replace("_", " ")
    if str(attribute(dataset, "directional_convention")).lower() == "cartesian":
        return 270 - degrees, "Cartesian directions, which were turned into coming-from"
    if re.search(r"\bfrom\b", words):
        return degrees, "coming-from directions"
    if re.search(r"\bto\b", words):
        return degrees + 180, "going-to directions, which were turned into coming-from"
    raise SeawayError(
        f"{axis.name} may be where the waves come from or go to. Give it the standard_name "
        "sea_surface_wave_from_direction or sea_surface_wave_to_direction."
    )


def _era5(series: Series) -> tuple[MeasuredSpectra, str]:
    """The axes hold only the numbers of the bins, and the values are logarithms. Small ones are left out."""
    bands, sectors = (np.asarray(series.axis(pattern).values, float) for pattern in (_FREQUENCY, _DIRECTION))
    if (
        sorted(sectors) != list(range(1, 25))
        or (bands % 1).any()
        or not 1 <= bands.min() <= bands.max() <= 30
    ):
        raise SeawayError(
            "ERA5's spectra have the directions 1 to 24 and frequencies of 1 to 30. Download all."
        )
    logarithms = series.values()
    density = np.where(np.isnan(logarithms), 0, 10**logarithms * np.pi / 180)
    density[np.isnan(logarithms).all(axis=(1, 2))] = np.nan
    spectra = spectra_of(0.03453 * 1.1 ** (bands - 1), density, directions=15 * sectors - 7.5 + 180)
    return spectra, "ERA5's spectra, whose going-to directions were turned into coming-from"


def _ndbc(series: Series) -> tuple[MeasuredSpectra, str]:
    density = series.values()
    density[density == 999] = np.nan
    if not set(_BUOY) <= set(series.dataset.variables):
        return spectra_of(series.hertz(), density), "a buoy's spectra without directions"
    harmonics = buoy_harmonics(*(series.values(name) for name in _BUOY))
    return spectra_of(series.hertz(), density, harmonics=harmonics), "a buoy's directional spectra"


def buoy_harmonics(alpha1: Floats, alpha2: Floats, r1: Floats, r2: Floats) -> np.ndarray:
    """The first two circular harmonics of a directional spectrum, from the four numbers that NDBC gives.

    Args:
        alpha1, alpha2: the mean and the principal direction in degrees. 999 marks a missing value.
        r1, r2: the lengths of the harmonics, from 0 to 1 or in hundredths.

    Returns:
        Complex numbers, with a last axis for the two harmonics. NaN marks a missing one.
    """
    harmonics = []
    for order, alpha, r in ((1, alpha1, r1), (2, alpha2, r2)):
        known = (alpha >= 0) & (alpha <= 360) & (r >= 0) & (r <= 100)
        scale = 100 if (r[known] > 1.5).any() else 1
        harmonics.append(np.where(known, r / scale * np.exp(1j * order * np.radians(alpha)), np.nan))
    return np.stack(harmonics, axis=-1).astype(np.complex64)


def spectra_of(
    hertz: Floats, density: Floats, *, directions: Floats | None = None, harmonics: np.ndarray | None = None
) -> MeasuredSpectra:
    """Measured spectra, from densities as files give them.

    Args:
        hertz: the frequency of each band, in Hz.
        density: in m^2/Hz, by row and band. With `directions` it is also by direction, and per degree.
        directions: in degrees, coming from.
        harmonics: those of a buoy, as `buoy_harmonics` gives them.

    Returns:
        The spectra, by angular frequency. A row with a missing or impossible density has none.
    """
    order = np.argsort(hertz)
    if len(hertz) < 2 or not (1e-4 < hertz.min() <= hertz.max() < 100 and (np.diff(hertz[order]) > 0).all()):
        raise SeawayError("the spectra need two or more rising frequencies, in Hz and above 0.")
    density = density[:, order] / (2 * np.pi)
    bands = density if directions is None else density.mean(axis=2)
    density[~((bands >= -1e-12) & (bands < 1e6)).all(axis=1)] = np.nan
    omega = 2 * np.pi * hertz[order]
    if directions is None:
        return MeasuredSpectra(
            omega=omega, density=density, harmonics=None if harmonics is None else harmonics[:, order]
        )
    distinct, firsts = np.unique(np.round(directions, 3) % 360, return_index=True)
    steps = np.sort(np.diff(distinct, append=distinct[0] + 360))
    if len(distinct) < 3 or np.ptp(steps[:-1]) > 0.02 * steps[0]:
        raise SeawayError("the spectra need three or more directions, evenly spaced.")
    spectra = MeasuredSpectra.by_direction(omega, distinct, density[:, :, firsts])
    # A buoy's Fourier series dips below zero. Its harmonics are all that it knows.
    is_series = (density < -1e-3 * np.nanmax(density, initial=0)).any()
    return attrs.evolve(spectra, directions=None, shares=None) if is_series else spectra
