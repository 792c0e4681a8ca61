"""A plugin of the kind `height-distribution`. Copy this file, and run it to check your class."""

import attrs

import seaway
from seaway.plugin import option
from seaway.testing import check


@attrs.frozen
class Naess(seaway.waves.HeightDistribution):
    """Heights of a linear sea, by the first minimum of its autocorrelation (Naess 1985)."""

    name = "naess"
    minimum: float = option(-0.73, at_least=-1, at_most=0)

    def _log_exceedance(self, x, sea, of):
        return -4 * (x / sea.hs) ** 2 / (1 - self.minimum)


check(Naess())
