"""No dependence."""

from typing import ClassVar

import attrs

from seaway.plugin import Array, Namespace
from seaway_plugins.copulas.exponent import Exponent, ExponentCopula


@attrs.frozen
class Independence(ExponentCopula):
    """$C(u, v) = u v$."""

    exchangeable: ClassVar[bool] = True

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        return Exponent(x + y, 0.0, 0.0, 0.0)

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        return u * v

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        return p

    def _tau(self) -> float:
        return 0.0

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0
