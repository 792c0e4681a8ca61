"""A plugin of the kind `spectrum`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

import seaway
from seaway.plugin import option
from seaway.testing import check


@attrs.frozen
class Swell(seaway.Spectrum):
    """A lognormal peak."""

    name = "lognormal-swell"
    width: float = option(0.1, above=0)

    def _density(self, omega):
        z = np.log(omega * self.tp / (2 * np.pi)) / self.width - self.width
        return (self.hs / 4) ** 2 * np.exp(-(z**2) / 2) / (omega * self.width * np.sqrt(2 * np.pi))


check(Swell(hs=2.0, tp=14.0))
