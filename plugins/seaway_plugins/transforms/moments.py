"""Transforms that are set by the moments of a sea."""

import math
from typing import Literal

import attrs
import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import brentq
from scipy.special import exprel

from seaway import Transform
from seaway.plugin import Floats, Notice, option, parameter


@attrs.frozen
class Linear(Transform):
    """A Gaussian sea."""

    def _to_gaussian(self, z: Floats) -> Floats:
        return z

    def _from_gaussian(self, u: Floats) -> Floats:
        return u

    def _slope(self, z: Floats) -> Floats:
        return np.ones_like(z)


@attrs.frozen
class Hermite(Transform):
    """Winterstein's: the sea is a cubic of the Gaussian, or the reverse if the kurtosis is below 3.

    Where the cubic stops rising, its tangent takes over, and a warning names that level when it is used.
    """

    skewness: float = parameter("0 for a Gaussian sea.", above=-3, below=3)
    kurtosis: float = parameter("3 for a Gaussian sea.", above=1, at_most=40)
    version: Literal[1994, 1988] = option(1994, "The coefficients: the later match the moments more closely.")

    def _doubts(self) -> list[str]:
        excess = self.kurtosis - 3
        if excess < 0 or self.version == 1988 or 1.5 * self.skewness**2 <= excess + 1e-12 <= 12:
            return []
        text = (
            f"Skewness {self.skewness:.3g} with kurtosis {self.kurtosis:.3g} is outside the range of the "
            f"Hermite model, which needs a kurtosis from {3 + 1.5 * self.skewness**2:.3g} to 15. The model's "
            "own moments therefore differ from them."
        )
        return [Notice(text, "outside-range")]

    def _cubic(self) -> Polynomial:
        skewness, excess = self.skewness, self.kurtosis - 3
        if excess < 0:
            return _series(-skewness / 6, -excess / 24)
        if self.version == 1988:
            c4 = (math.sqrt(1 + 1.5 * excess) - 1) / 18
            c3 = skewness / (6 * (1 + 6 * c4))
        else:
            c3 = skewness / 6 * (1 - 0.015 * abs(skewness) + 0.3 * skewness**2) / (1 + 0.2 * excess)
            room = 1 - 1.43 * skewness**2 / excess if excess else 0.0
            plain = 0.1 * ((1 + 1.25 * excess) ** (1 / 3) - 1)
            c4 = plain * room ** (1 - 0.1 * self.kurtosis**0.8) if room > 0 else 0.0
        return _series(c3, c4) / math.sqrt(1 + 2 * c3**2 + 6 * c4**2)

    def _to_gaussian(self, z: Floats) -> Floats:
        return self._cubic()(z) if self.kurtosis < 3 else _rising_root(self._cubic(), z)

    def _from_gaussian(self, u: Floats) -> Floats:
        return _rising_root(self._cubic(), u) if self.kurtosis < 3 else self._cubic()(u)

    def _slope(self, z: Floats) -> Floats:
        slope = self._cubic().deriv()
        return slope(z) if self.kurtosis < 3 else 1 / slope(self._to_gaussian(z))


def _series(c3: float, c4: float) -> Polynomial:
    return Polynomial([-c3, 1 - 3 * c4, c3, c4])


def _rising_root(cubic: Polynomial, y: Floats) -> Floats:
    """The x at which a cubic is y, on the rising branch through x = 0; NaN where that does not reach y."""
    d, c, b, a = np.append(cubic.coef, [0, 0])[:4]
    if a < 1e-9:
        x = 2 * (y - d) / (c + np.sqrt(c**2 + 4 * b * (y - d)))
    else:
        shift = b / (3 * a)
        p, q = c / a - 3 * shift**2 or 1e-30, (y - cubic(-shift)) / a
        radius = 2 * math.sqrt(abs(p) / 3)
        triple = 4 * q / radius**3
        if p > 0:
            x = radius * np.sinh(np.arcsinh(triple) / 3) - shift
        else:
            side = math.copysign(1, shift)
            turn = np.arccos(np.minimum(side * triple, 1))
            x = (
                side * radius * np.cos(turn / 3) * np.cosh(np.arccosh(np.maximum(side * triple, 1)) / 3)
                - shift
            )
    for _ in range(2):  # A small leading coefficient costs the closed forms some digits.
        x = x - (cubic(x) - y) / cubic.deriv()(x)
    return x


@attrs.frozen
class Ochi(Transform):
    """Ochi and Ahn's exponential, with their rates 1.28 a above the mean and 3 a below.

    At a skewness of 0.25, the model's standard deviation is 2% below `std`.
    """

    skewness: float = parameter("0 for a Gaussian sea.", above=-2.82, below=2.82)

    def _constants(self) -> tuple[float, float, float]:
        """a, and the mean and the deviation of the Gaussian variable."""
        root = brentq(lambda root: math.sqrt(2) * root * (3 - root**2) - abs(self.skewness), 0, 1, xtol=1e-15)
        variance = 1 + root**2
        a = math.copysign(root, self.skewness) / (math.sqrt(2) * variance)
        return a, -2 * a * variance / (1 + math.sqrt(1 - 4 * a**2 * variance)), math.sqrt(variance)

    def _to_gaussian(self, z: Floats) -> Floats:
        a, mean, std = self._constants()
        return (z * exprel(-_rate(a, z) * z) - mean) / std

    def _from_gaussian(self, u: Floats) -> Floats:
        a, mean, std = self._constants()
        y = mean + std * u
        return -np.log1p(-_rate(a, y) * y) / _rate(a, y) if a else y

    def _slope(self, z: Floats) -> Floats:
        a, _, std = self._constants()
        return np.exp(-_rate(a, z) * z) / std


def _rate(a: float, z: Floats) -> Floats:
    return a * np.where(z >= 0, 1.28, 3.0)
