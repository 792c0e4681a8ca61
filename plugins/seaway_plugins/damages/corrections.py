"""The narrow band, and factors that correct it for the bandwidth."""

import math

import attrs
import numpy as np

from seaway import SeawayError
from seaway.fatigue import GaussianLoad
from seaway.plugin import Floats
from seaway.plugin.fatigue import CycleDamage, DamageMethod


@attrs.frozen
class NarrowBand(DamageMethod):
    """A cycle with a Rayleigh amplitude for each upcrossing of the mean: an upper bound."""

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        return load.rate * damage.rayleigh(load.std)


@attrs.frozen
class WirschingLight(DamageMethod):
    """The narrow band, times a factor of the first slope and the irregularity."""

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        slope = damage.curve.slope
        floor, power = 0.926 - 0.033 * slope, 1.587 * slope - 2.323
        if floor <= 0 or power <= 0:
            raise SeawayError(f"Wirsching and Light's factor has no meaning at a slope of {slope:g}.")
        width = np.sqrt(1 - np.minimum(load.alpha2, 1 - 1e-6) ** 2)
        return (floor + (1 - floor) * (1 - width) ** power) * load.rate * damage.rayleigh(load.std)


@attrs.frozen
class Alpha075(DamageMethod):
    """The narrow band, times the square of m0.75 / sqrt(m0 m1.5).

    It needs the whole spectrum, so a long-term response cannot use it.
    """

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        factor = load.moment(0.75) ** 2 / (load.moment(0) * load.moment(1.5))
        return factor * load.rate * damage.rayleigh(load.std)


@attrs.frozen
class SingleMoment(DamageMethod):
    """The narrow band at the frequency (m_(2/m) / m0)^(m/2). For a bent curve, m is the slope it acts as.

    It needs the whole spectrum, so a long-term response cannot use it.
    """

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        slope = damage.slope(load.std)
        omega = (load.moment(2 / slope) / load.moment(0)) ** (slope / 2)
        return omega / (2 * math.pi) * damage.rayleigh(load.std)
