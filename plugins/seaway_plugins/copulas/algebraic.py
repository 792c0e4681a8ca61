"""Copulas that are a polynomial, or the root of one (Nelsen 2006, sections 3.2.5 and 3.3.1)."""

from collections.abc import Mapping
from typing import ClassVar

import attrs
import numpy as np

from seaway import Copula
from seaway.plugin import Array, Domain, Namespace, Sample, Start, parameter
from seaway_plugins.copulas.strength import STRONGEST, rough_tau, theta_between


def _alike_and_unlike(u: Array, v: Array) -> tuple[Array, Array]:
    """Two sums of positive terms that add up to one, and so keep their digits in every corner."""
    return u * v + (1 - u) * (1 - v), u * (1 - v) + v * (1 - u)


@attrs.frozen
class Plackett(Copula):
    """The copula whose four quadrants have the odds ratio theta, wherever the square is divided.

    It reaches any Kendall's tau, and has no tail dependence.
    """

    theta: Array = parameter("The odds ratio; 1 is independence, and less is negative dependence.", above=0)

    exchangeable: ClassVar[bool] = True

    def _terms(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        """t and r, with h1 = (1 - t / r) / 2."""
        tilt = (1 - v - u) + self.theta * (u - v)
        return tilt, xp.sqrt(tilt**2 + 4 * self.theta * v * (1 - v))

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        linear, root = 1 + (self.theta - 1) * (u + v), self._terms(xp, u, v)[1]
        total = root + xp.where(linear > 0, linear, -linear)
        negative = total / (2 * xp.where(linear > 0, 1.0, 1 - self.theta))
        return xp.where(linear > 0, 2 * self.theta * u * v / total, negative)

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        tilt, root = self._terms(xp, u, v)
        smaller = 2 * self.theta * v * (1 - v) / (root * (root + xp.where(tilt > 0, tilt, -tilt)))
        return xp.where(tilt > 0, smaller, 1 - smaller)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        alike, unlike = _alike_and_unlike(u, v)
        return xp.log(self.theta * (alike + self.theta * unlike) / self._terms(xp, u, v)[1] ** 3)

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        tau = rough_tau(sample)
        return {"theta": ((1 + tau) / (1 - tau)) ** 2.2}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return theta_between(0, 6 * STRONGEST**2)


@attrs.frozen
class FarlieGumbelMorgenstern(Copula):
    r"""$C(u, v) = u v (1 + \theta (1 - u) (1 - v))$, whose Kendall's tau lies from -2/9 to 2/9."""

    theta: Array = parameter("The strength; 0 is independence.", at_least=-1, at_most=1)

    exchangeable: ClassVar[bool] = True

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return u * v * (1 + self.theta - self.theta * (u + v * (1 - u)))

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return v * (v + (1 - v) * ((1 + self.theta) * (1 - u) + (1 - self.theta) * u))

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        alike, unlike = _alike_and_unlike(u, v)
        return xp.log((1 + self.theta) * alike + (1 - self.theta) * unlike)

    def _tau(self) -> float:
        return 2 * self.theta / 9

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _guess(self, sample: Sample) -> Start:
        return {"theta": np.clip(4.5 * rough_tau(sample), -0.9, 0.9)}
