"""The usual families of directional spreading, each set by its first circular moment r."""

from collections.abc import Callable
from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root
from scipy.special import gammaln, i0e, i1e

from seaway import SeawayError, Spreading
from seaway.plugin import Floats, option


def _solved(moment: Callable[[Floats], Floats], r: Floats, low: float, high: float) -> Floats:
    """The parameter at which a family's first moment is r."""
    return find_root(lambda value, wanted: moment(value) - wanted, (low, high), args=(r,)).x


@attrs.frozen
class Cos2s(Spreading):
    """cos(angle / 2)^(2 s), all round the circle.

    Its first circular moment is $s / (s + 1)$, and the other families take `s` to have that same moment. It
    is not `cos-n`, which is a power of the cosine of the whole angle.
    """

    def _density(self, angle: Floats, r: Floats) -> Floats:
        s = r / (1 - r)
        return np.exp(gammaln(s + 1) - gammaln(s + 0.5)) / (2 * np.sqrt(np.pi)) * np.cos(angle / 2) ** (2 * s)


@attrs.frozen
class CosN(Spreading):
    """cos(angle)^n within 90 degrees of the main direction, as ship rules have it.

    In place of `n`, `s` or a law may set its first moment. It is never wider than the even half circle.
    """

    n: float | None = option(None, "The power; 2 unless `s` or a law sets it.", at_least=0, at_most=500)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.n is not None and not self._is_plain:
            raise SeawayError("give `n`, or else `s` or a law, but not both.")

    @property
    def _is_plain(self) -> bool:
        return self.s is None and self.law == "constant"

    def at_concentration(self, s: float) -> Self:
        return Spreading.at_concentration(attrs.evolve(self, n=None), s)

    def first_moment(self, omega: ArrayLike | None = None) -> Floats:
        if self._is_plain:
            return _cos_n_moment(np.asarray(2.0 if self.n is None else self.n))
        return np.maximum(super().first_moment(omega), 2 / np.pi)

    def _density(self, angle: Floats, r: Floats) -> Floats:
        n = np.maximum(_solved(_cos_n_moment, r, -0.5, 600), 0)
        scale = np.exp(gammaln(n / 2 + 1) - gammaln(n / 2 + 0.5)) / np.sqrt(np.pi)
        return np.where(np.abs(angle) < np.pi / 2, scale * np.abs(np.cos(angle)) ** n, 0.0)


def _cos_n_moment(n: Floats) -> Floats:
    return np.exp(2 * gammaln(n / 2 + 1) - gammaln(n / 2 + 0.5) - gammaln(n / 2 + 1.5))


@attrs.frozen
class VonMises(Spreading):
    """exp(K cos(angle))."""

    def _density(self, angle: Floats, r: Floats) -> Floats:
        concentration = _solved(lambda value: i1e(value) / i0e(value), r, 0, 1e4)
        return np.exp(concentration * (np.cos(angle) - 1)) / (2 * np.pi * i0e(concentration))


@attrs.frozen
class Poisson(Spreading):
    """The Poisson kernel, which is Cauchy's density wrapped around the circle."""

    def _density(self, angle: Floats, r: Floats) -> Floats:
        return (1 - r**2) / (2 * np.pi * (1 - 2 * r * np.cos(angle) + r**2))


@attrs.frozen
class Sech2(Spreading):
    """sech(B angle)^2. B gives the moment r before the tails are cut at 180 degrees, as is the custom."""

    def _density(self, angle: Floats, r: Floats) -> Floats:
        b = np.pi / (2 * _solved(lambda x: x / np.sinh(x), r, 1e-3, 700))
        return b / np.cosh(b * angle) ** 2 / (2 * np.tanh(np.pi * b))


@attrs.frozen
class Box(Spreading):
    """Even within a sector."""

    def _density(self, angle: Floats, r: Floats) -> Floats:
        half = _solved(lambda value: np.sinc(value / np.pi), r, 0, np.pi)
        return (np.abs(angle) <= half) / (2 * half)


@attrs.frozen
class WrappedNormal(Spreading):
    """The normal density wrapped around the circle."""

    def _density(self, angle: Floats, r: Floats) -> Floats:
        # Each series is within 1e-15 on its side of r = 0.3.
        variance = -2 * np.log(r)
        turns = sum(np.exp(-((angle + 2 * np.pi * n) ** 2) / (2 * variance)) for n in range(-2, 3))
        waves = 1 + 2 * sum(r ** (n * n) * np.cos(n * angle) for n in range(1, 6))
        return np.where(r > 0.3, turns / np.sqrt(2 * np.pi * variance), waves / (2 * np.pi))
