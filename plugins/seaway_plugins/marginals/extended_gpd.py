"""A generalised Pareto tail with a body of its own, so that no threshold is needed."""

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Domain, Namespace, Sample, Start, parameter
from seaway_plugins.logarithms import log1mexp
from seaway_plugins.marginals.generalised import LOWEST_SHAPE
from seaway_plugins.marginals.gpd import GeneralisedPareto


@attrs.frozen
class ExtendedPareto(Marginal):
    r"""$F(x) = (1 - (1 + \xi x / \sigma)^{-1 / \xi})^d$: a generalised Pareto tail without a threshold.

    Here $\sigma$ is the `scale`, $\xi$ the `shape` and $d$ the `power`. The body of the data sways the shape,
    so check the tail.
    """

    scale: Array = parameter("The scale.", above=0, unit="{x}")
    shape: Array = parameter("Coles' xi: positive for a heavy tail, negative for an upper end.")
    power: Array = parameter("The exponent, often written kappa; 1 gives the GPD.", above=0)

    @property
    def _pareto(self) -> GeneralisedPareto:
        return GeneralisedPareto().with_params({"location": 0.0, "scale": self.scale, "shape": self.shape})

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return self._pareto._support(xp)

    def _log_base(self, xp: Namespace, x: Array) -> Array:
        """The logarithm of the GPD's CDF."""
        return log1mexp(xp, self._pareto._standard(xp, x))

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return self._pareto._logpdf(xp, x) + xp.log(self.power) + (self.power - 1) * self._log_base(xp, x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(self.power * self._log_base(xp, x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(self.power * self._log_base(xp, x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._pareto._at_standard(xp, -log1mexp(xp, -xp.log(p) / self.power))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._pareto._at_standard(xp, -log1mexp(xp, -xp.log1p(-p) / self.power))

    def _narrow(self, sample: Sample) -> dict[str, Domain]:
        return {"shape": Domain(above=LOWEST_SHAPE)}

    def _guess(self, sample: Sample) -> Start:
        """The power that gives the ratio of the quartiles, and a scale that reaches every value."""
        shape = 0.0 if "shape" in self.free else self.shape
        powers = np.geomspace(0.1, 300, 25) if "power" in self.free else np.array([self.power])
        p = np.array([0.25, 0.75])
        low, high = self.with_params({"scale": 1.0, "shape": shape, "power": powers}).ppf(p[:, None])
        first, third = sample.quantile(p)
        best = np.abs(np.log(low / high * third / first)).argmin()
        scale = max(third / high[best], -1.02 * shape * sample.x[-1])
        return {"scale": scale, "shape": shape, "power": powers[best]}
