"""The lognormal distribution with a lowest value."""

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Domain, Namespace, Sample, Start, parameter
from seaway_plugins.marginals.normal import Lognormal


@attrs.frozen
class Lognormal3(Marginal):
    r"""$F(x) = \Phi((\ln(x - c) - \mu) / \sigma)$, with the `location` $c$.

    The likelihood grows without limit as the location nears the smallest value. seaway seeks a true peak away
    from there, and warns if there is none.
    """

    mu: Array = parameter("The mean of ln(x - location).", unit="ln({x})")
    sigma: Array = parameter("The standard deviation of ln(x - location).", above=0)
    location: Array = parameter("The lowest possible value.", unit="{x}")

    @property
    def _of_excess(self) -> Lognormal:
        return Lognormal().with_params({"mu": self.mu, "sigma": self.sigma})

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return self.location, np.inf

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return self._of_excess.logpdf(x - self.location)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return self._of_excess.cdf(x - self.location)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return self._of_excess.sf(x - self.location)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self.location + self._of_excess.ppf(p)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self.location + self._of_excess.isf(p)

    def _moments(self) -> tuple[Array, Array]:
        return self.location + self._of_excess.mean(), self._of_excess.variance()

    def _narrow(self, sample: Sample) -> dict[str, Domain]:
        return {"location": Domain(below=sample.x[0])}

    def _guess(self, sample: Sample) -> list[Start]:
        below = sample.x[0] - np.array([0.1, 2.0]) * sample.std(sample.x)
        logarithms = {
            at: np.log(sample.x - at) for at in (below if "location" in self.free else [self.location])
        }
        return [
            {"mu": sample.mean(y), "sigma": sample.std(y), "location": at} for at, y in logarithms.items()
        ]
