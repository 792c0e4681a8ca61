"""The dependence of a bivariate normal distribution."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import Copula
from seaway.plugin import Array, Namespace, Sample, Start, parameter
from seaway_plugins.copulas.strength import rough_tau

_FINE, _COARSE = (np.polynomial.legendre.leggauss(count) for count in (48, 24))
_MODERATE = 0.9
"""Up to this correlation, the coarse rule differs from the fine one by rounding alone."""


@attrs.frozen
class Gaussian(Copula):
    r"""$C(u, v) = \Phi_2(\Phi^{-1}(u), \Phi^{-1}(v); \rho)$, from the bivariate normal distribution.

    It reaches any Kendall's tau, and has no tail dependence.
    """

    rho: Array = parameter("The correlation of the normal scores.", above=-1, below=1)

    exchangeable: ClassVar[bool] = True

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        """u v plus the density integrated over the correlation, written as the cosine of an angle.

        The nodes are even in the logarithm of the angle, which resolves correlations near one.
        """
        nodes, weights = _FINE if xp.traced or np.abs(self.rho).max() > _MODERATE else _COARSE
        sign = xp.where(self.rho < 0, -1.0, 1.0)
        x, y = xp.special.ndtri(u), sign * xp.special.ndtri(v)
        span = xp.log(xp.arccos(sign * self.rho) / (math.pi / 2))
        angle = math.pi / 2 * xp.exp(span[..., None] * (nodes + 1) / 2)
        # Each exponent is (x - y)^2 and x y times factors of its node, so a product of matrices gives all.
        terms = xp.stack([(x - y) ** 2, x * y], axis=-1)[..., None, :]
        factors = xp.stack([-0.5 / xp.sin(angle) ** 2, -1 / (1 + xp.cos(angle))], axis=-2)
        total = xp.exp(terms @ factors) @ (angle * weights)[..., None]
        return u * v - sign * span / (4 * math.pi) * total[..., 0, 0]

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        x, y, variance = xp.special.ndtri(u), xp.special.ndtri(v), 1 - self.rho**2
        return (y**2 - (y - self.rho * x) ** 2 / variance - xp.log(variance)) / 2

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return xp.special.ndtr(
            (xp.special.ndtri(v) - self.rho * xp.special.ndtri(u)) / xp.sqrt(1 - self.rho**2)
        )

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        return xp.special.ndtr(
            self.rho * xp.special.ndtri(u) + xp.sqrt(1 - self.rho**2) * xp.special.ndtri(p)
        )

    def _tau(self) -> float:
        return 2 * math.asin(self.rho) / math.pi

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        return {"rho": math.sin(math.pi * rough_tau(sample) / 2)}
