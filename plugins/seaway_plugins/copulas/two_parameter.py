"""Archimedean copulas of two parameters: the families BB1, BB6, BB7 and BB8 (Joe 1997, section 5.2)."""

import abc
from collections.abc import Mapping
from typing import ClassVar

import attrs
import numpy as np

from seaway import Copula
from seaway.plugin import Array, Domain, Namespace, Sample, Start, namespace, parameter
from seaway_plugins.copulas.strength import STRONGEST, rough_tau
from seaway_plugins.logarithms import log1mexp, log_expm1_ratio, log_sum, ordered

WEAKEST = 1e-6
"""Where the search stops for a parameter whose limit at 0 is a family of one parameter."""
_TINY = -30.0
"""Below this logarithm of z, ln(1 + z) and 1 - e^-z are z to the last digit or two."""


@attrs.frozen
class _Archimedean(Copula):
    """C(u, v) = psi(phi(u) + phi(v)), with every factor as its logarithm, so that none underflows."""

    exchangeable: ClassVar[bool] = True

    @abc.abstractmethod
    def _generator(self, xp: Namespace, u: Array) -> tuple[Array, Array]:
        """The logarithms of phi and of -phi'."""

    @abc.abstractmethod
    def _inverse(self, xp: Namespace, log_s: Array) -> tuple[Array, Array, Array]:
        """psi(s), and the logarithms of -psi' and of psi'' / -psi'."""

    def _all(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array, Array]:
        """The CDF, and the logarithms of h1 and of the density."""
        (first, along_u), (second, along_v) = self._generator(xp, u), self._generator(xp, v)
        value, slope, bend = self._inverse(xp, log_sum(xp, first, second))
        return value, slope + along_u, slope + bend + along_u + along_v

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._all(xp, u, v)[0]

    def _h1_and_logpdf(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        _, log_h1, log_density = self._all(xp, u, v)
        return xp.exp(log_h1), log_density

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._h1_and_logpdf(xp, u, v)[0]

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._all(xp, u, v)[2]

    def _tau(self) -> float:
        """1 + 4 times the integral of phi / phi' (Genest and MacKay 1986)."""
        steps = np.linspace(-3, 3, 241)
        weights = np.cosh(steps) / np.cosh(np.pi / 2 * np.sinh(steps)) ** 2
        value, slope = self._generator(namespace(), 1 / (1 + np.exp(np.pi * np.sinh(steps))))
        return 1 - 4 * float(np.average(np.exp(value - slope), weights=weights))


@attrs.frozen
class BB1(_Archimedean):
    r"""The Archimedean copula with the generator $\varphi(u) = (u^{-\theta} - 1)^\delta$.

    It is Clayton's copula at $\delta = 1$, and Gumbel's as $\theta$ nears 0. Its Kendall's tau is above 0.
    """

    theta: Array = parameter("The strength in the lower tail.", above=0)
    delta: Array = parameter("The strength in the upper tail.", at_least=1)

    def _generator(self, xp: Namespace, u: Array) -> tuple[Array, Array]:
        log_u = xp.log(u)
        power = -self.theta * log_u
        base = power + xp.log(-xp.expm1(-power))
        return self.delta * base, xp.log(self.theta * self.delta) + (self.delta - 1) * base + power - log_u

    def _inverse(self, xp: Namespace, log_s: Array) -> tuple[Array, Array, Array]:
        log_root = log_s / self.delta
        grown = log_sum(xp, 0.0, log_root)
        slope = log_root - log_s - (1 + 1 / self.theta) * grown - xp.log(self.theta * self.delta)
        bend = ((1 + 1 / self.theta) * xp.exp(log_root - grown) + (self.delta - 1)) / self.delta
        return xp.exp(-grown / self.theta), slope, xp.log(bend) - log_s

    def _tau(self) -> float:
        return 1 - 2 / (self.delta * (self.theta + 2))

    def _tails(self) -> tuple[float, float]:
        return 2 ** (-1 / (self.theta * self.delta)), 2 - 2 ** (1 / self.delta)

    def _guess(self, sample: Sample) -> Start:
        each = _strength(sample) ** 0.5
        return {"theta": 2 * each - 2, "delta": each}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return {"theta": Domain(at_least=WEAKEST, at_most=STRONGEST), "delta": Domain(at_most=STRONGEST)}


@attrs.frozen
class _OfJoe(_Archimedean):
    """A generator of x = -ln(1 - (1 - u)^theta), which is itself that of Joe's copula."""

    theta: Array = parameter("The strength in the upper tail.", at_least=1)

    def _joe(self, xp: Namespace, u: Array) -> tuple[Array, Array, Array]:
        """x, and the logarithms of x and of -x'."""
        log_rest = xp.log1p(-u)
        power = self.theta * log_rest
        x = -log1mexp(xp, -power)
        log_x = xp.where(power < _TINY, power, xp.log(xp.where(power < _TINY, 1.0, x)))
        return x, log_x, xp.log(self.theta) + power - log_rest + x

    def _unjoe(self, xp: Namespace, log_x: Array) -> tuple[Array, Array, Array]:
        """The u of an x, the logarithm of -u', and x u'' / -u'."""
        x, tiny = xp.exp(log_x), log_x < _TINY
        log_power = xp.where(tiny, log_x, log1mexp(xp, xp.where(tiny, 1.0, x)))
        slope = (1 / self.theta - 1) * log_power - x - xp.log(self.theta)
        bend = x + (1 - 1 / self.theta) * xp.exp(log_x - log_power - x)
        return -xp.expm1(log_power / self.theta), slope, bend


@attrs.frozen
class BB6(_OfJoe):
    r"""The Archimedean copula with the generator $\varphi(u) = (-\ln(1 - (1 - u)^\theta))^\delta$.

    It is Gumbel's copula at $\theta = 1$, and Joe's at $\delta = 1$. Its Kendall's tau is 0 or more.
    """

    delta: Array = parameter("Further strength in the upper tail.", at_least=1)

    def _generator(self, xp: Namespace, u: Array) -> tuple[Array, Array]:
        _, log_x, slope = self._joe(xp, u)
        return self.delta * log_x, xp.log(self.delta) + (self.delta - 1) * log_x + slope

    def _inverse(self, xp: Namespace, log_s: Array) -> tuple[Array, Array, Array]:
        log_x = log_s / self.delta
        value, slope, bend = self._unjoe(xp, log_x)
        scale = xp.log(self.delta) + log_s
        return value, slope + log_x - scale, xp.log(bend + (self.delta - 1)) - scale

    def _tails(self) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / (self.theta * self.delta))

    def _guess(self, sample: Sample) -> Start:
        return {"theta": _strength(sample) ** 0.3, "delta": _strength(sample) ** 0.8}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return dict.fromkeys(("theta", "delta"), Domain(at_most=STRONGEST))


@attrs.frozen
class BB7(_OfJoe):
    r"""The Archimedean copula with the generator $\varphi(u) = (1 - (1 - u)^\theta)^{-\delta} - 1$.

    It is Clayton's copula at $\theta = 1$, and Joe's as $\delta$ nears 0. Its Kendall's tau is above 0.
    """

    delta: Array = parameter("The strength in the lower tail.", above=0)

    def _generator(self, xp: Namespace, u: Array) -> tuple[Array, Array]:
        x, log_x, slope = self._joe(xp, u)
        common = xp.log(self.delta) + self.delta * x
        return common + log_x + log_expm1_ratio(xp, -self.delta * x), common + slope

    def _inverse(self, xp: Namespace, log_s: Array) -> tuple[Array, Array, Array]:
        grown, tiny = log_sum(xp, 0.0, log_s), log_s < _TINY
        log_x = xp.where(tiny, log_s, xp.log(xp.where(tiny, 1.0, grown))) - xp.log(self.delta)
        value, slope, bend = self._unjoe(xp, log_x)
        scale = xp.log(self.delta) + grown
        return value, slope - scale, xp.log(bend + grown) - log_x - scale

    def _tails(self) -> tuple[float, float]:
        return 2 ** (-1 / self.delta), 2 - 2 ** (1 / self.theta)

    def _guess(self, sample: Sample) -> Start:
        return {"theta": _strength(sample), "delta": _strength(sample) - 1}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return {"theta": Domain(at_most=STRONGEST), "delta": Domain(at_least=WEAKEST, at_most=STRONGEST)}


@attrs.frozen
class BB8(Copula):
    r"""The Archimedean copula with the generator

    $$
    \varphi(u) = -\ln \frac{1 - (1 - \delta u)^\theta}{1 - (1 - \delta)^\theta}.
    $$

    It is Joe's copula at $\delta = 1$, and has no tail dependence otherwise. Frank's is its limit for a large
    $\theta$. Its Kendall's tau is 0 or more.
    """

    theta: Array = parameter("The strength; 1 is independence.", at_least=1)
    delta: Array = parameter("How near it is to Joe's copula.", above=0, at_most=1)

    exchangeable: ClassVar[bool] = True

    def _terms(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array, Array, Array]:
        """1 - e, and the logarithms of a, b and (1 - delta C)^theta.

        a, b and e are (1 - delta t)^theta at t = u, v and 1.
        """
        a, b = self.theta * xp.log1p(-self.delta * u), self.theta * xp.log1p(-self.delta * v)
        end = self.theta * xp.log(xp.where(self.delta < 1, 1 - self.delta, 1e-100))
        whole, (low, high) = -xp.expm1(end), ordered(xp, a, b)
        # Near the origin the product keeps its digits; elsewhere a sum of positive terms does.
        both = xp.expm1(a) * xp.expm1(b) / whole
        summed = high + xp.log((-xp.expm1(end - high) - xp.exp(low - high) * xp.expm1(high)) / whole)
        return whole, a, b, xp.where(both < 0.5, xp.log1p(-xp.minimum(both, 0.6)), summed)

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return -xp.expm1(self._terms(xp, u, v)[3] / self.theta) / self.delta

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        whole, a, b, total = self._terms(xp, u, v)
        return -xp.expm1(b) / whole * xp.exp((1 - 1 / self.theta) * (a - total))

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        whole, a, b, total = self._terms(xp, u, v)
        factor = self.delta / whole * (self.theta - 1 + xp.exp(total))
        return (1 - 1 / self.theta) * (a + b - total) - total + xp.log(factor)

    def _tails(self) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / self.theta) if self.delta == 1 else 0.0

    def _guess(self, sample: Sample) -> Start:
        return {"theta": 3 * _strength(sample) - 2, "delta": 0.8}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        """Far along the ridge that leads to Frank's copula, the two parameters cannot be told apart."""
        return {"theta": Domain(at_most=STRONGEST), "delta": Domain(at_least=0.01)}


def _strength(sample: Sample) -> float:
    """1 / (1 - tau), which is Gumbel's theta."""
    return 1 / (1 - rough_tau(sample, lowest=0.02))
