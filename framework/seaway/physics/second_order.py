"""How far second-order waves depart from a Gaussian sea (Marthinsen and Winterstein 1992)."""

import math

import attrs
import numpy as np

from seaway.physics.dispersion import group_velocity, wave_number
from seaway.physics.spectral_integrals import Integrals
from seaway.values.arrays import Floats
from seaway.values.variables import GRAVITY


@attrs.frozen(kw_only=True)
class Nonlinearity:
    """How far a long-crested sea departs from a Gaussian one, by second-order theory.

    Get it from `Spectrum.nonlinearity`.

    Attributes:
        mean: the set-down of the water level, in m. It is 0 in deep water.
        std: the standard deviation of the elevation, in m.
        skewness, kurtosis: those of the elevation. A Gaussian sea has 0 and 3.
        cutoff: the highest frequency that was counted, in rad/s.
    """

    mean: float
    std: float
    skewness: float
    kurtosis: float
    cutoff: float


def nonlinearity_of(integrals: Integrals, depth: float | None) -> Nonlinearity:
    """The moments for a bounded spectrum. Below a tenth of the peak there are no free waves to interact."""
    cutoff, std = float(integrals.edges[-1]), math.sqrt(integrals.moment(0))
    bands = np.geomspace(integrals.peak / 10, cutoff, 801)
    omega, variances = (bands[1:] + bands[:-1]) / 2, integrals.between(bands)
    k = wave_number(omega, depth=depth)
    if depth is None:
        mean, transfer = 0.0, np.minimum.outer(k, k) / 2
    else:
        speed = group_velocity(k, depth=depth)
        set_down = -GRAVITY * (2 * speed * k / omega - 0.5) / (2 * (GRAVITY * depth - speed**2))
        difference = _transfer(omega, k, depth, -1)
        np.fill_diagonal(difference, set_down)
        mean, transfer = 2 * float(set_down @ variances), _transfer(omega, k, depth, 1) + difference
    skewness = 6 * float(variances @ transfer @ variances) / std**3
    return Nonlinearity(
        mean=mean, std=std, skewness=skewness, kurtosis=3 + (4 * skewness / 3) ** 2, cutoff=cutoff
    )


def _transfer(omega: Floats, k: Floats, depth: float, sign: int) -> Floats:
    """The bound wave at the sum or the difference of each two frequencies."""
    w1, w2, k1, k2 = omega[:, None], omega, k[:, None], k
    frequency, number = w1 + sign * w2, np.abs(k1 + sign * k2)
    p = GRAVITY * k1 * k2 / (2 * w1 * w2)
    q = (w1**2 + w2**2 + sign * w1 * w2) / (4 * GRAVITY)
    with np.errstate(invalid="ignore", divide="ignore"):
        forcing = p - q + GRAVITY * (w2 * k1**2 + sign * w1 * k2**2) / (4 * w1 * w2 * frequency)
        return forcing / (1 - GRAVITY * number * np.tanh(number * depth) / frequency**2) + q - p / 2
