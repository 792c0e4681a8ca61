"""A plugin of the kind `spreading`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

import seaway
from seaway.testing import check


@attrs.frozen
class WrappedLaplace(seaway.Spreading):
    """Laplace's density, wrapped around the circle."""

    name = "wrapped-laplace"

    def _density(self, angle, r):
        rate, away = np.sqrt(r / (1 - r)), np.abs(angle)
        both_ways = np.exp(-rate * away) + np.exp(rate * (away - 2 * np.pi))
        return rate / 2 * both_ways / -np.expm1(-2 * np.pi * rate)


check(WrappedLaplace())
