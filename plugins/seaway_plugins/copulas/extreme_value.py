"""Extreme-value copulas: the dependence of componentwise maxima, which lies in the upper tail."""

import math
from collections.abc import Mapping
from typing import ClassVar

import attrs

from seaway.plugin import Array, Domain, Namespace, Sample, Start, namespace, parameter
from seaway_plugins.copulas.exponent import Exponent, ExponentCopula
from seaway_plugins.copulas.strength import STRONGEST, rough_tau, theta_between
from seaway_plugins.logarithms import log_sum
from seaway_plugins.marginals.normal import LOG_ROOT_TWO_PI


@attrs.frozen
class _ExtremeValue(ExponentCopula):
    exchangeable: ClassVar[bool] = True

    def _tails(self) -> tuple[float, float]:
        return 0.0, 2 - self.exponent(namespace(), 1.0, 1.0).value


def _gumbel_theta(sample: Sample) -> float:
    """At equal tau the families of this module are nearly the same, so Gumbel's theta guides them all."""
    return 1 / (1 - rough_tau(sample, lowest=0.02))


@attrs.frozen
class Gumbel(_ExtremeValue):
    r"""$-\ln C = (x^\theta + y^\theta)^{1 / \theta}$, with $x = -\ln u$ and $y = -\ln v$.

    It reaches any Kendall's tau from 0 up, and has dependence in the upper tail.
    """

    theta: Array = parameter("The strength; 1 is independence.", at_least=1)

    def _log_value(self, xp: Namespace, log_x: Array, log_y: Array) -> Array:
        return log_sum(xp, self.theta * log_x, self.theta * log_y) / self.theta

    def exponent_value(self, xp: Namespace, x: Array, y: Array) -> Array:
        return xp.exp(self._log_value(xp, xp.log(x), xp.log(y)))

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        log_x, log_y, excess = xp.log(x), xp.log(y), self.theta - 1
        log_value = self._log_value(xp, log_x, log_y)
        value = xp.exp(log_value)
        along_x, along_y = excess * (log_x - log_value), excess * (log_y - log_value)
        return Exponent(value, along_x, along_y, along_x + along_y + xp.log(1 + excess / value))

    def _tau(self) -> float:
        return 1 - 1 / self.theta

    def _guess(self, sample: Sample) -> Start:
        return {"theta": _gumbel_theta(sample)}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(1, STRONGEST)


@attrs.frozen
class Galambos(_ExtremeValue):
    r"""$-\ln C = x + y - (x^{-\theta} + y^{-\theta})^{-1 / \theta}$, with $x = -\ln u$ and $y = -\ln v$.

    It reaches any Kendall's tau above 0, and has dependence in the upper tail.
    """

    theta: Array = parameter("The strength; independence is its limit at 0.", above=0)

    def _terms(self, xp: Namespace, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """The logarithms of (x / y)^theta, of one more than that, and of what l lacks of x + y."""
        log_x = xp.log(x)
        ratio = self.theta * (log_x - xp.log(y))
        soft_x = log_sum(xp, 0.0, ratio)
        return ratio, soft_x, log_x - soft_x / self.theta

    def exponent_value(self, xp: Namespace, x: Array, y: Array) -> Array:
        return x + y - xp.exp(self._terms(xp, x, y)[2])

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        ratio, soft_x, log_overlap = self._terms(xp, x, y)
        soft_y, power = log_sum(xp, 0.0, -ratio), 1 + 1 / self.theta
        along_x, along_y = (
            xp.where(own < -35, xp.log(power) + own, xp.log(-xp.expm1(-power * xp.maximum(soft, 1e-20))))
            for own, soft in ((ratio, soft_x), (-ratio, soft_y))
        )
        bend = xp.log1p(self.theta) - power * (soft_x + soft_y) - log_overlap
        return Exponent(x + y - xp.exp(log_overlap), along_x, along_y, log_sum(xp, along_x + along_y, bend))

    def _guess(self, sample: Sample) -> Start:
        return {"theta": _gumbel_theta(sample) - 0.72}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(0.07, STRONGEST)


@attrs.frozen
class HuslerReiss(_ExtremeValue):
    r"""The limit of the maxima of normal pairs. With $x = -\ln u$ and $y = -\ln v$, it is

    $$
    -\ln C = x \Phi(1 / \theta + \theta \ln(x / y) / 2) + y \Phi(1 / \theta + \theta \ln(y / x) / 2).
    $$

    It reaches any Kendall's tau above 0, and has dependence in the upper tail.
    """

    theta: Array = parameter("The strength; independence is its limit at 0.", above=0)

    def _scores(self, xp: Namespace, x: Array, y: Array) -> tuple[Array, Array]:
        shift = self.theta / 2 * (xp.log(x) - xp.log(y))
        return 1 / self.theta + shift, 1 / self.theta - shift

    def exponent_value(self, xp: Namespace, x: Array, y: Array) -> Array:
        score, other = self._scores(xp, x, y)
        return x * xp.special.ndtr(score) + y * xp.special.ndtr(other)

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        score, other = self._scores(xp, x, y)
        along_x, along_y = xp.special.log_ndtr(score), xp.special.log_ndtr(other)
        bend = xp.log(self.theta / 2) - xp.log(y) - score**2 / 2 - LOG_ROOT_TWO_PI
        value = x * xp.exp(along_x) + y * xp.exp(along_y)
        return Exponent(value, along_x, along_y, log_sum(xp, along_x + along_y, bend))

    def _guess(self, sample: Sample) -> Start:
        return {"theta": 2 / math.sqrt(math.pi) * _gumbel_theta(sample) - 0.5}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(0.25, STRONGEST)


@attrs.frozen
class Tawn(_ExtremeValue):
    r"""$-\ln C = x + y - \theta x y / (x + y)$, with $x = -\ln u$ and $y = -\ln v$: the mixed model.

    Its Kendall's tau lies from 0 to 0.418, and it has dependence in the upper tail. Tawn's asymmetric
    logistic model of three parameters is `khoudraji` with Gumbel's copula and independence.
    """

    theta: Array = parameter("The strength; 0 is independence.", at_least=0, at_most=1)

    def exponent_value(self, xp: Namespace, x: Array, y: Array) -> Array:
        return x + y - self.theta * x * (y / (x + y))

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        a, b, rest = x / (x + y), y / (x + y), 1 - self.theta
        slope_x, slope_y = rest + self.theta * a * (1 + b), rest + self.theta * b * (1 + a)
        across = slope_x * slope_y + 2 * self.theta * a * b / (x + y)
        return Exponent(self.exponent_value(xp, x, y), xp.log(slope_x), xp.log(slope_y), xp.log(across))

    def _guess(self, sample: Sample) -> Start:
        return {"theta": min(2.6 * rough_tau(sample, lowest=0.02), 0.95)}
