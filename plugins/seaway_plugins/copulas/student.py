"""The dependence of a bivariate t distribution (Demarta and McNeil 2005)."""

import math
from collections.abc import Mapping
from typing import ClassVar

import attrs
import numpy as np
from scipy import special

from seaway import Copula
from seaway.plugin import Array, Domain, Floats, Namespace, Sample, Start, parameter
from seaway_plugins.copulas.strength import rough_tau
from seaway_plugins.copulas.t_distribution import t_cdf, t_log_density, t_quantile

MOST_FREEDOM = 100.0
"""Where a search stops: beyond it, no record tells this copula from the Gaussian."""
_STEPS = np.linspace(-3.2, 3.2, 161)
_SHARES = special.expit(np.pi * np.sinh(_STEPS))
_WEIGHTS = np.cosh(_STEPS) / np.cosh(np.pi / 2 * np.sinh(_STEPS)) ** 2


@attrs.frozen
class StudentT(Copula):
    r"""$C(u, v) = T_2(T^{-1}(u), T^{-1}(v); \rho, \nu)$, from the bivariate t distribution.

    It reaches any Kendall's tau. Both tails have the same dependence, which grows as $\nu$ falls. A fit stops
    at a $\nu$ of 100.
    """

    rho: Array = parameter("The correlation.", above=-1, below=1)
    nu: Array = parameter("The degrees of freedom; the Gaussian copula is the limit of many.", at_least=1)

    exchangeable: ClassVar[bool] = True

    def _spread(self, xp: Namespace, x: Array) -> Array:
        """The scale of the second t score, given the first."""
        return xp.sqrt((self.nu + x**2) * (1 - self.rho**2) / (self.nu + 1))

    def _h1_and_logpdf(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        score, log_density = self._conditional(xp, u, v)
        return t_cdf(xp, self.nu + 1, score), log_density

    def _conditional(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        """The second score as a t variable of nu + 1 degrees given the first, and the log-density."""
        x, y = t_quantile(xp, self.nu, u), t_quantile(xp, self.nu, v)
        spread = self._spread(xp, x)
        score = (y - self.rho * x) / spread
        return score, t_log_density(xp, self.nu + 1, score) - xp.log(spread) - t_log_density(xp, self.nu, y)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._conditional(xp, u, v)[1]

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._h1_and_logpdf(xp, u, v)[0]

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        x = t_quantile(xp, self.nu, u)
        return t_cdf(xp, self.nu, self.rho * x + self._spread(xp, x) * t_quantile(xp, self.nu + 1, p))

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        """From perfect dependence, along the correlation (Genz 2004). That has no derivative at u = v."""
        if xp.traced:
            return self._integrated_h1(xp, u, v)
        sign = np.where(self.rho < 0, -1.0, 1.0)
        x, y = t_quantile(xp, self.nu, u), sign * t_quantile(xp, self.nu, v)
        span = np.arccos(sign * self.rho)

        def integrand(angle: Floats) -> Floats:
            squares = ((x - y) / np.sin(angle)) ** 2 + 2 * x * y / (1 + np.cos(angle))
            return (1 + squares / self.nu) ** (-self.nu / 2)

        mean = sum(weight * integrand(share * span) for share, weight in zip(_SHARES, _WEIGHTS, strict=True))
        perfect = np.where(sign > 0, np.minimum(u, v), np.maximum(u + v - 1, 0))
        return perfect - sign * span / (2 * math.pi) * mean / _WEIGHTS.sum()

    def _tau(self) -> float:
        return 2 * math.asin(self.rho) / math.pi

    def _tails(self) -> tuple[float, float]:
        both = 2 * special.stdtr(self.nu + 1, -math.sqrt((self.nu + 1) * (1 - self.rho) / (1 + self.rho)))
        return both, both

    def _guess(self, sample: Sample) -> Start:
        return {"rho": math.sin(math.pi * rough_tau(sample) / 2), "nu": 8.0}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return {"nu": Domain(at_most=MOST_FREEDOM)}

    def _worth_compiling(self) -> bool:
        return False  # In JAX, each quantile is a root of a quadrature.
