"""The values that a parameter may take, and the coordinates in which an optimiser moves through them."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from seaway.values.arrays import Array, Flags, Floats, limits_text


@attrs.frozen(kw_only=True)
class Domain:
    """The interval of values that a parameter may take.

    Attributes:
        above, below: ends that are excluded.
        at_least, at_most: ends that are included.
    """

    above: float = -math.inf
    below: float = math.inf
    at_least: float = -math.inf
    at_most: float = math.inf

    @property
    def lower(self) -> float:
        """The lower end, whether or not it is included."""
        return max(self.above, self.at_least)

    @property
    def upper(self) -> float:
        """The upper end, whether or not it is included."""
        return min(self.below, self.at_most)

    def contains(self, value: Array) -> Array:
        """Whether each value lies in the interval. NaN and infinities never do.

        Args:
            value: a number or an array.

        Returns:
            A flag for each value.
        """
        return (
            (value > self.above) & (value < self.below) & (value >= self.at_least) & (value <= self.at_most)
        )

    def typical(self) -> float:
        """Some value well inside, and at none of the round numbers where families have special cases."""
        if math.isfinite(self.lower):
            return self.lower + (0.37 * (self.upper - self.lower) if math.isfinite(self.upper) else 1.37)
        return self.upper - 1.37 if math.isfinite(self.upper) else 0.37

    def __and__(self, other: "Domain") -> "Domain":
        return Domain(
            above=max(self.above, other.above),
            below=min(self.below, other.below),
            at_least=max(self.at_least, other.at_least),
            at_most=min(self.at_most, other.at_most),
        )

    def __str__(self) -> str:
        return limits_text(self.above, self.below, self.at_least, self.at_most) or "finite"


def interior(domain: Domain) -> Domain:
    """The interval without its ends."""
    return Domain(above=domain.lower, below=domain.upper)


class Coordinates:
    """A map from a box onto several domains.

    An excluded end is sent to infinity by a logarithm or a logit, which also frees the coordinate of
    units. An included end stays a wall of the box, because the optimum may lie on it.
    """

    def __init__(self, domains: Sequence[Domain]) -> None:
        self._low = np.array([domain.lower for domain in domains], dtype=float)
        self._high = np.array([domain.upper for domain in domains], dtype=float)
        open_low = np.isfinite(self._low) & np.array([d.above >= d.at_least for d in domains], dtype=bool)
        open_high = np.isfinite(self._high) & np.array([d.below <= d.at_most for d in domains], dtype=bool)
        self._open_low, self._open_high = open_low, open_high
        self._logit = open_low & open_high
        self.logarithmic: Flags = open_low | open_high
        self._plain, self._falls = not self.logarithmic.any(), bool(open_high.any())
        self._closed = ~open_low & np.isfinite(self._low), ~open_high & np.isfinite(self._high)
        # The walls stand a hair inside the ends, where formulas and their derivatives are still finite.
        with np.errstate(invalid="ignore"):
            low = np.where(np.isfinite(self._low), self._low + _hair(self._low, open_low), -np.inf)
            high = np.where(np.isfinite(self._high), self._high - _hair(self._high, open_high), np.inf)
        self._inner = low, high
        self.lower: Floats = np.where(self.logarithmic, np.maximum(self._map(low), -700), low)
        self.upper: Floats = np.where(self.logarithmic, np.minimum(self._map(high), 700), high)

    def _map(self, values: Floats) -> Floats:
        if self._plain:
            return values
        with np.errstate(all="ignore"):
            rising = np.where(self._open_low, np.log(values - self._low), 0.0)
            falling = np.where(self._open_high, np.log(self._high - values), 0.0)
        return np.where(self.logarithmic, rising - falling, values)

    def of(self, values: Floats) -> Floats:
        """The point of the box nearest to some parameter values."""
        return _between(self._map(_between(values, *self._inner)), self.lower, self.upper)

    def parameters(self, point: Floats) -> Floats:
        """The parameter values at a point."""
        if self._plain:
            return point
        if self._falls:
            return self.values(point)[0]
        return np.where(self._open_low, self._low + np.exp(np.minimum(point, 700)), point)

    def values(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """The parameter values at a point, with their first and second derivatives."""
        cases = [self._logit, self._open_low, self._open_high]
        with np.errstate(all="ignore"):
            up, down, width = np.exp(point), np.exp(-point), self._high - self._low
            share = 1 / (1 + down)
            slope = width * share / (1 + up)
            return (
                _choose(cases, [self._low + width * share, self._low + up, self._high - down], point),
                _choose(cases, [slope, up, down], 1.0),
                _choose(cases, [slope * (1 - 2 * share), up, -down], 0.0),
            )

    def ends(self, point: Floats) -> tuple[Flags, Flags]:
        """Which coordinates rest on an included end, and which have run as far as an excluded one."""
        low, high = point <= self.lower, point >= self.upper
        included = (low & self._closed[0]) | (high & self._closed[1])
        return included, (low | high) & ~included

    def settled(self, point: Floats) -> Floats:
        """The parameter values at a point, exactly on an included end where they rest on one."""
        end = np.where(point <= self.lower, self._low, self._high)
        return np.where(self.ends(point)[0], end, self.parameters(point))


def _between(values: Floats, lower: Floats, upper: Floats) -> Floats:
    """As `numpy.clip`, which takes several times as long for a few values."""
    return np.minimum(np.maximum(values, lower), upper)


def _hair(ends: Floats, excluded: Flags) -> Floats:
    return np.maximum(1e-12 * np.abs(ends), np.where(excluded, 1e-300, 1e-14))


def _choose(cases: Sequence[Flags], options: Sequence[Floats], otherwise: Array) -> Floats:
    return np.where(
        cases[0], options[0], np.where(cases[1], options[1], np.where(cases[2], options[2], otherwise))
    )
