"""A plugin of the kind `copula`. Copy this file, and run it to check your class."""

import attrs

import seaway
from seaway.plugin import parameter
from seaway.testing import check


@attrs.frozen
class Cubic(seaway.Copula):
    """The product copula with a cubic perturbation."""

    name = "cubic"
    theta: float = parameter("0 for independence.", at_least=-0.25, at_most=0.5)

    def _cdf(self, xp, u, v):
        return u * v * (1 + self.theta * (1 - u**2) * (1 - v**2))


check(Cubic(theta=0.3))
