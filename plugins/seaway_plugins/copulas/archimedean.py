"""Archimedean copulas (Nelsen 2006, table 4.1). Gumbel's stands with the extreme-value copulas."""

import math
from collections.abc import Mapping
from typing import ClassVar

import attrs
import numpy as np
from scipy import special

from seaway import Copula
from seaway.plugin import Array, Domain, Namespace, Sample, Start, parameter
from seaway_plugins.copulas.exponent import Exponent, ExponentCopula
from seaway_plugins.copulas.strength import STRONGEST, rough_tau, theta_between
from seaway_plugins.logarithms import log1p_ratio, log_expm1_ratio, log_sum, ordered


@attrs.frozen
class Clayton(ExponentCopula):
    r"""$C(u, v) = (u^{-\theta} + v^{-\theta} - 1)^{-1 / \theta}$.

    It reaches any Kendall's tau from 0 up, and has dependence in the lower tail.
    """

    theta: Array = parameter("The strength; 0 is independence.", at_least=0)

    exchangeable: ClassVar[bool] = True

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        low, high = ordered(xp, x, y)
        rest = low * xp.exp(self.theta * (low - high) + log_expm1_ratio(xp, -self.theta * low))
        rest = rest * log1p_ratio(xp, self.theta * rest)
        along_x, along_y = self.theta * (x - high - rest), self.theta * (y - high - rest)
        return Exponent(high + rest, along_x, along_y, along_x + along_y + xp.log1p(self.theta))

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        """v^-theta = 1 + (p^(-theta / (1 + theta)) - 1) u^-theta, safe at theta = 0 and from overflow."""
        rest = -xp.log(p) / (1 + self.theta)
        log_rise = xp.log(rest) + log_expm1_ratio(xp, self.theta * rest) - self.theta * xp.log(u)
        near = self.theta * xp.exp(xp.minimum(log_rise, 50.0)) < 1
        rise, theta = xp.exp(xp.where(near, log_rise, 0.0)), xp.where(near, 1.0, self.theta)
        far = log_sum(xp, 0.0, xp.log(theta) + log_rise) / theta
        return xp.exp(-xp.where(near, rise * log1p_ratio(xp, self.theta * rise), far))

    def _tau(self) -> float:
        return self.theta / (self.theta + 2)

    def _tails(self) -> tuple[float, float]:
        return 2 ** (-1 / self.theta) if self.theta else 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        return {"theta": 2 / (1 - rough_tau(sample, lowest=0.02)) - 2}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(0, 2 * STRONGEST)


@attrs.frozen
class Frank(Copula):
    r"""$C(u, v) = -\ln(1 + (e^{-\theta u} - 1) (e^{-\theta v} - 1) / (e^{-\theta} - 1)) / \theta$.

    It reaches any Kendall's tau, and has no tail dependence.
    """

    theta: Array = parameter("The strength, of either sign; 0 is independence.")

    exchangeable: ClassVar[bool] = True

    def _size(self, xp: Namespace) -> Array:
        return xp.where(self.theta < 0, -self.theta, self.theta)

    def _ramp(self, xp: Namespace, t: Array) -> Array:
        """(1 - e^(-|theta| t)) / |theta|."""
        size = self._size(xp)
        if not xp.traced and np.all(size >= 1e-2):
            return -xp.expm1(-size * t) / size
        z, safe = size * t, xp.where(size < 1e-2, 1.0, size)
        series = 1 - z / 2 * (1 - z / 3 * (1 - z / 4 * (1 - z / 5 * (1 - z / 6))))
        return xp.where(size < 1e-2, t * series, -xp.expm1(-safe * t) / safe)

    def _rise(self, xp: Namespace, t: Array) -> Array:
        """ln((1 - e^(-theta t)) / theta)."""
        return xp.log(self._ramp(xp, t)) + xp.where(self.theta < 0, -self.theta, 0.0) * t

    def _odds(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        """The logarithms of two positive terms that stand as h1 to 1 - h1."""
        return self._rise(xp, v) - self.theta * u, self._rise(xp, 1 - v) - self.theta * v

    def _unwound(self, xp: Namespace, log_rise: Array, log_rest: Array) -> Array:
        """The t with a given `_rise`, from that or from -theta t, whichever holds more of its digits."""
        near = xp.abs(self.theta) * xp.exp(xp.minimum(log_rise, 50.0)) < 0.5
        rise = xp.exp(xp.where(near, log_rise, -np.inf))
        far = -log_rest / xp.where(near, 1.0, self.theta)
        return xp.where(near, rise * log1p_ratio(xp, -self.theta * rise), far)

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        whole = self._rise(xp, 1.0)
        rest = log_sum(xp, *self._odds(xp, u, v)) - whole
        return self._unwound(xp, self._rise(xp, u) + self._rise(xp, v) - whole, rest)

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        below, above = self._odds(xp, u, v)
        return xp.special.expit(below - above)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        low, high = ordered(xp, u, xp.where(self.theta < 0, 1 - v, v))
        gap = self._size(xp) * (high - low)
        total = self._ramp(xp, high) + xp.exp(-gap) * self._ramp(xp, 1 - high)
        return xp.log(self._ramp(xp, 1.0) / total**2) - gap

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        below, above = xp.log(p), xp.log1p(-p) - self.theta * u
        total = log_sum(xp, below, above)
        rest = log_sum(xp, below - self.theta, above) - total
        return self._unwound(xp, below + self._rise(xp, 1.0) - total, rest)

    def _tau(self) -> float:
        size = abs(self.theta)
        if size < 0.05:
            return self.theta / 9 - self.theta**3 / 900
        return math.copysign(1 - 4 / size + 4 * special.spence(math.exp(-size)) / size**2, self.theta)

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        tau = rough_tau(sample)
        return {"theta": tau * (9 - 5 * abs(tau)) / (1 - abs(tau)) ** 0.9}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(-4 * STRONGEST, 4 * STRONGEST)


@attrs.frozen
class Joe(Copula):
    r"""$C(u, v) = 1 - (a + b - a b)^{1 / \theta}$, with $a = (1 - u)^\theta$ and $b = (1 - v)^\theta$.

    It reaches any Kendall's tau from 0 up, and has dependence in the upper tail.
    """

    theta: Array = parameter("The strength, which lies in the upper tail; 1 is independence.", at_least=1)

    exchangeable: ClassVar[bool] = True

    def _terms(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array, Array]:
        """The logarithms of a, of b and of a + b - a b."""
        a, b = self.theta * xp.log1p(-u), self.theta * xp.log1p(-v)
        low, high = ordered(xp, a, b)
        return a, b, high + xp.log1p(-xp.exp(low - high) * xp.expm1(high))

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        a, b, total = self._terms(xp, u, v)
        both = xp.expm1(a) * xp.expm1(b)  # Near the origin, the sum of the terms cancels.
        return -xp.expm1(xp.where(both < 0.5, xp.log1p(-xp.minimum(both, 0.6)), total) / self.theta)

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        a, b, total = self._terms(xp, u, v)
        return -xp.expm1(b) * xp.exp((1 - 1 / self.theta) * (a - total))

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        a, b, total = self._terms(xp, u, v)
        return (1 - 1 / self.theta) * (a + b - total) - total + xp.log(self.theta - 1 + xp.exp(total))

    def _tau(self) -> float:
        if abs(self.theta - 2) < 1e-7:
            return 2 - math.pi**2 / 6
        return 1 + 2 * (special.digamma(2) - special.digamma(1 + 2 / self.theta)) / (2 - self.theta)

    def _tails(self) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / self.theta)

    def _guess(self, sample: Sample) -> Start:
        return {"theta": 1.8 / (1 - rough_tau(sample, lowest=0.02)) - 0.8}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(1, 2 * STRONGEST)


@attrs.frozen
class AliMikhailHaq(Copula):
    r"""$C(u, v) = u v / (1 - \theta (1 - u) (1 - v))$.

    Its Kendall's tau lies from -0.182 to 1/3. It has tail dependence only at $\theta = 1$, in the lower tail.
    """

    theta: Array = parameter("The strength; 0 is independence.", at_least=-1, at_most=1)

    exchangeable: ClassVar[bool] = True

    def _divisor(self, u: Array, v: Array) -> Array:
        return 1 - self.theta + self.theta * (u + v * (1 - u))

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return u / self._divisor(u, v) * v

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        divisor = self._divisor(u, v)
        return v / divisor * (self._divisor(0.0, v) / divisor)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        factor = 1 - self.theta + 2 * self.theta * self._cdf(xp, u, v)
        return xp.log(factor) - 2 * xp.log(self._divisor(u, v))

    def _tau(self) -> float:
        if abs(self.theta) < 0.01:
            return 4 / 3 * sum(self.theta**j / (j * (j + 1) * (j + 2)) for j in range(1, 7))
        rest = 1 - self.theta
        return 1 - 2 * (self.theta + special.xlogy(rest**2, rest)) / (3 * self.theta**2)

    def _tails(self) -> tuple[float, float]:
        return 0.5 if self.theta == 1 else 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        return {"theta": np.clip(3.5 * rough_tau(sample), -0.9, 0.9)}
