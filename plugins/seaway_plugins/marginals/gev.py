"""The limits of maxima: the generalised extreme value distribution, and Gumbel's."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Namespace, Paper, Sample, Start, parameter
from seaway_plugins.marginals.generalised import Generalised

LINEAR_PAPER = Paper(logarithmic=False, parameters=lambda a, b: {"location": a, "scale": b})


@attrs.frozen
class Gumbel(Marginal):
    r"""$F(x) = \exp(-\exp(-(x - \mu) / \sigma))$, with the `location` $\mu$ and the `scale` $\sigma$."""

    location: Array = parameter("The mode.", unit="{x}")
    scale: Array = parameter("The scale.", above=0, unit="{x}")

    paper: ClassVar[Paper] = LINEAR_PAPER

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        y = (x - self.location) / self.scale
        return -xp.log(self.scale) - y - xp.exp(-y)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(-xp.exp((self.location - x) / self.scale))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(-xp.exp((self.location - x) / self.scale))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self.location - self.scale * xp.log(-xp.log(p))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self.location - self.scale * xp.log(-xp.log1p(-p))

    def _moments(self) -> tuple[Array, Array]:
        return self.location + np.euler_gamma * self.scale, (math.pi * self.scale) ** 2 / 6

    def _guess(self, sample: Sample) -> Start:
        """The scale of the moments, and the most likely location for it."""
        scale = sample.std(sample.x) * math.sqrt(6) / math.pi if "scale" in self.free else self.scale
        shift = math.log(sample.mean(np.exp((sample.x[0] - sample.x) / scale)))
        return {"location": sample.x[0] - scale * shift, "scale": scale}


@attrs.frozen
class GeneralisedExtremeValue(Generalised):
    r"""$F(x) = \exp(-(1 + \xi (x - \mu) / \sigma)^{-1 / \xi})$, which is smooth through $\xi = 0$.

    Here $\mu$ is the `location`, $\sigma$ the `scale` and $\xi$ the `shape`. SciPy's c and WAFO's k are
    $-\xi$. The likelihood has no peak below a shape of -1.
    """

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        end = self._end(xp)
        return xp.where(self.shape > 0, end, -np.inf), xp.where(self.shape < 0, end, np.inf)

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        y = self._standard(xp, x)
        return -xp.log(self.scale) - (1 + self.shape) * y - xp.exp(-y)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(-xp.exp(-self._standard(xp, x)))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(-xp.exp(-self._standard(xp, x)))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._at_standard(xp, -xp.log(-xp.log(p)))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._at_standard(xp, -xp.log(-xp.log1p(-p)))

    def _moments(self) -> tuple[Array, Array]:
        from scipy import special

        shape = np.asarray(self.shape, dtype=float)
        once, twice = _bend(shape), 4 * _bend(2 * shape)
        slope, spread = np.euler_gamma + shape * once, twice - 2 * once
        mean = self.location + self.scale * slope * special.exprel(shape * slope)
        variance = (self.scale * np.exp(shape * slope)) ** 2 * spread * special.exprel(shape**2 * spread)
        return np.where(shape < 1, mean, np.inf), np.where(shape < 0.5, variance, np.inf)


def _bend(shape: Array) -> Array:
    """(ln Gamma(1 - shape) - euler_gamma shape) / shape^2, by its series where that would cancel."""
    from scipy import special

    orders = np.arange(2, 18)
    series = np.polynomial.polynomial.polyval(shape, special.zeta(orders) / orders)
    direct = (special.gammaln(1 - shape) - np.euler_gamma * shape) / shape**2
    return np.where(np.abs(shape) < 0.1, series, direct)
