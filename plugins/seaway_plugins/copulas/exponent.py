"""Copulas written as C = exp(-l(x, y)), with x = -ln u and y = -ln v.

In these coordinates nothing is lost next to the corners, and Khoudraji's product is a sum.
"""

import abc
from typing import NamedTuple

import attrs

from seaway import Copula
from seaway.plugin import Array, Namespace
from seaway_plugins.logarithms import inside, ordered

FLOOR = 1e-100
"""Stands in for a factor that underflows. Second derivatives divide by its square, which must not."""


class Exponent(NamedTuple):
    """l, and the logarithms of u h1 / C (which is dl/dx), of v h2 / C, and of u v density / C."""

    value: Array
    along_x: Array
    along_y: Array
    across: Array


@attrs.frozen
class ExponentCopula(Copula):
    """A copula whose CDF, h-functions and density all come from one `exponent`."""

    @abc.abstractmethod
    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        """At x and y above 0."""

    def exponent_value(self, xp: Namespace, x: Array, y: Array) -> Array:
        """l alone, which is all that the CDF needs."""
        return self.exponent(xp, x, y).value

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return xp.exp(-self.exponent_value(xp, -xp.log(u), -xp.log(v)))

    def _h1_and_logpdf(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        x, y = -xp.log(u), -xp.log(v)
        terms = self.exponent(xp, x, y)
        return xp.exp(x - terms.value + terms.along_x), x + y - terms.value + terms.across

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._h1_and_logpdf(xp, u, v)[0]

    def _h2(self, xp: Namespace, u: Array, v: Array) -> Array:
        x, y = -xp.log(u), -xp.log(v)
        terms = self.exponent(xp, x, y)
        return xp.exp(y - terms.value + terms.along_y)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._h1_and_logpdf(xp, u, v)[1]


def exponent_of(copula: Copula, xp: Namespace, x: Array, y: Array) -> Exponent:
    """The exponent of any copula. One that gives only its CDF is differentiated by autodiff."""
    if isinstance(copula, ExponentCopula):
        return copula.exponent(xp, x, y)
    u, v = inside(xp, xp.exp(-x)), inside(xp, xp.exp(-y))
    share = copula._cdf(xp, u, v) / ordered(xp, u, v)[0]
    value = ordered(xp, x, y)[1] - xp.log(xp.maximum(share, FLOOR))
    h1, logpdf = copula._h1_and_logpdf(xp, u, v)
    return Exponent(
        value,
        value - x + xp.log(xp.maximum(h1, FLOOR)),
        value - y + xp.log(xp.maximum(copula._h2(xp, u, v), FLOOR)),
        value - x - y + logpdf,
    )
