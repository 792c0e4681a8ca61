"""Mixtures of laws for the amplitudes of rainflow cycles, fitted by their authors to simulations."""

import math

import attrs
import numpy as np
from scipy.special import gamma

from seaway import SeawayError
from seaway.fatigue import GaussianLoad
from seaway.plugin import Floats
from seaway.plugin.fatigue import CycleDamage, DamageMethod


@attrs.frozen
class Dirlik(DamageMethod):
    """An exponential law and two of Rayleigh's."""

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        first, second = _bandwidths(load)
        d1 = 2 * second * (first - second) / (1 + second**2)
        rest = 1 - second - d1 + d1**2
        r = np.minimum((second * (1 - first) - d1**2) / rest, 1 - 1e-9)
        d2 = rest / (1 - r)
        # Dirlik's Q reduces to 1.25 D1.
        small = d1 * damage.weibull(1.25 * d1 * load.std, 1) + d2 * damage.rayleigh(np.abs(r) * load.std)
        return np.maximum(small + (1 - d1 - d2) * damage.rayleigh(load.std), 0) * load.rate / second


@attrs.frozen
class TovoBenasciutti(DamageMethod):
    """Between the narrow band and the count of simple ranges, with the weight of 2005."""

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        first, second = _bandwidths(load)
        gap = first - second
        weight = gap * (1.112 * (1 - first) * (1 - second) * np.exp(2.11 * second) + gap) / (1 - second) ** 2
        weight = np.minimum(weight, 1)
        ranges = damage.rayleigh(second * load.std) / second
        return load.rate * (weight * damage.rayleigh(load.std) + (1 - weight) * ranges)


@attrs.frozen
class ZhaoBaker(DamageMethod):
    """A Weibull law and Rayleigh's, with the coefficients for slopes from 2 to 6.

    It gives far too little damage for a very wide band, and refuses an irregularity below 0.13.
    """

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        irregularity = np.minimum(load.alpha2, 1)
        shape = 1.1 + 9 * np.maximum(irregularity - 0.9, 0)
        scale = (8 - 7 * irregularity) ** (-1 / shape)
        weight = (1 - irregularity) / (1 - math.sqrt(2 / math.pi) * gamma(1 + 1 / shape) * scale)
        if np.any(weight > 1):
            raise SeawayError("Zhao and Baker's mixture has no meaning at an irregularity below 0.13.")
        mixed = weight * damage.weibull(scale * load.std, shape) + (1 - weight) * damage.rayleigh(load.std)
        return load.rate / irregularity * mixed


def _bandwidths(load: GaussianLoad) -> tuple[Floats, Floats]:
    """alpha1 and alpha2, kept off a single frequency, where the formulas are 0 / 0."""
    second = np.minimum(load.alpha2, 1 - 1e-6)
    return np.clip(load.alpha1, second + 1e-9, 1 - 1e-7), second
