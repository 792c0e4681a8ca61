"""Sea surfaces in space and time."""

import math

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.transform import Transform
from seaway.runtime.progress import progress
from seaway.values.arrays import Floats, as_count, as_floats, generator
from seaway.values.errors import SeawayError
from seaway.waves.directional import SECTORS, DirectionalSpectrum

MOST_POINTS, MOST_COMPONENTS = 50_000_000, 100_000


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Surface:
    """A simulated sea surface. Get one from `simulate_surface`.

    Attributes:
        time: the times of the grid, in s.
        north, east: its coordinates, in m.
        elevation: in m, with an axis each for time, north and east.
        east_slope, north_slope: in m/m, on the same axes; None unless they were asked for.
    """

    time: Floats
    north: Floats
    east: Floats
    elevation: Floats
    east_slope: Floats | None = None
    north_slope: Floats | None = None

    def __repr__(self) -> str:
        return f"<Surface of shape {self.elevation.shape}: time, north, east>"


def simulate_surface(
    sea: DirectionalSpectrum,
    *,
    east: ArrayLike = 0.0,
    north: ArrayLike = 0.0,
    time: ArrayLike = 0.0,
    slopes: bool = False,
    transform: "Spec | None" = None,
    components: int = 4096,
    seed: int | np.random.Generator | None = None,
) -> Surface:
    """Simulate the sea over an area and in time.

    The sea is a sum of plane waves with Gaussian amplitudes, whose frequencies and directions are drawn from
    the spectrum. It never repeats, and one seed gives the same sea on every grid.

    Args:
        sea: the directional spectrum.
        east, north: the coordinates of the grid, in m. They need not be evenly spaced.
        time: its times, in s. The grid may have 50 million points in all.
        slopes: whether to simulate the slopes too.
        transform: makes the sea non-Gaussian.
        components: the number of plane waves, from 16 to 100,000.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The elevation on the grid.
    """
    if not isinstance(sea, DirectionalSpectrum):
        sea = DirectionalSpectrum(sea)
    axes = [
        as_floats(values, name).ravel() for name, values in (("time", time), ("north", north), ("east", east))
    ]
    if not all(np.isfinite(axis).all() for axis in axes) or not 0 < math.prod(map(len, axes)) <= MOST_POINTS:
        raise SeawayError(f"the grid needs finite coordinates, and from 1 to {MOST_POINTS:,} points in all.")
    count = as_count(components, "components", at_least=16, at_most=MOST_COMPONENTS)
    random, spectrum = generator(seed), sea.spectrum.cut()
    # Bands of equal integral of the density's root give the tail, which holds the slopes, its share.
    fine = np.linspace(0, spectrum.limit, 4097)
    roots = np.append(0, np.cumsum(np.sqrt(spectrum.variances(fine)) + 1e-9 * spectrum.hm0))
    bands = np.interp(np.linspace(0, roots[-1], count + 1), roots, fine)
    omega = bands[:-1] + np.diff(bands) * random.random(count)
    amplitudes = np.sqrt(spectrum.variances(bands)) * random.standard_normal(2 * count).view(complex)
    kx, ky = sea._wave_vectors(omega, _angles(sea, omega, random))
    factors = [1.0, 1j * kx, 1j * ky] if slopes else [1.0]
    fields = _summed(np.array([amplitudes * factor for factor in factors]), [-omega, ky, kx], axes)
    if transform is not None:
        fitted, std = build(Transform, transform).for_spectrum(spectrum), spectrum.hm0 / 4
        fields[0] = fitted.from_gaussian(fields[0] / std)
        if slopes:
            fields[1:] /= std * fitted.derivative(fields[0])
    found = dict(zip(("elevation", "east_slope", "north_slope"), fields, strict=False))
    return Surface(time=axes[0], north=axes[1], east=axes[2], **found)


def _angles(sea: DirectionalSpectrum, omega: Floats, random: np.random.Generator) -> Floats:
    """Directions from the spreading, at quantiles that step by the golden ratio and so cover it evenly."""
    if sea.spreading is None:
        return np.zeros(len(omega))
    quantiles = (random.random() + np.arange(len(omega)) * (math.sqrt(5) - 1) / 2) % 1
    rows = (
        row for start in range(0, len(omega), 1024) for row in sea._sectors(omega[start : start + 1024])[1]
    )
    return np.array(
        [np.interp(q, np.append(0, np.cumsum(row)), SECTORS) for q, row in zip(quantiles, rows, strict=True)]
    )


def _summed(amplitudes: np.ndarray, rates: list[Floats], axes: list[Floats]) -> Floats:
    """For each row of amplitudes, the real part of their sum with exp(i rate x) along each axis."""
    order = np.argsort([len(axis) for axis in axes], kind="stable")
    (few, middle, many), rates = (axes[i] for i in order), [rates[i] for i in order]
    fields, block = np.empty((len(amplitudes), len(few), len(middle), len(many))), 2**21 // len(rates[0])
    with progress("Simulating the surface", fields[0].size) as advance:
        for j in range(0, len(many), block):
            columns = np.exp(-1j * np.outer(many[j : j + block], rates[2])).view(float)
            for i in range(0, len(middle), block):
                rows = np.exp(1j * np.outer(middle[i : i + block], rates[1]))
                for place, x in enumerate(few):
                    for field, weights in zip(fields, amplitudes * np.exp(1j * x * rates[0]), strict=True):
                        field[place, i : i + block, j : j + block] = (rows * weights).view(float) @ columns.T
                    advance(len(rows) * len(columns))
    return fields.transpose(0, *(1 + np.argsort(order)))
