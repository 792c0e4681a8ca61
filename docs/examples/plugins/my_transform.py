"""A plugin of the kind `transform`. Copy this file, and run it to check your class."""

import attrs

import seaway
from seaway.plugin import parameter
from seaway.testing import check


@attrs.frozen
class Quadratic(seaway.Transform):
    """To first order in the skewness."""

    name = "first-order"
    skewness: float = parameter(above=-1, below=1)

    def _to_gaussian(self, z):
        return z - self.skewness / 6 * (z**2 - 1)


check(Quadratic(skewness=0.15))
