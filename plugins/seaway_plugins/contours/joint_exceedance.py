"""Contours on which the probability of a quadrant is constant."""

import abc
from functools import partial
from typing import ClassVar

import attrs
import contourpy
import numpy as np
from scipy.special import ndtr, ndtri

from seaway import ContourMethod, JointModel, SeawayError
from seaway.plugin import Flags, Floats, located, option, unknown
from seaway.plugin.contours import Outline, Target

_NODES = 240
_ENDS = 0.01
"""Open curves end where one variable alone has this share of the exceedance probability."""


@attrs.frozen(eq=False)
class _Cells:
    """The probability of each cell between ticks at even normal scores, and beyond the outermost."""

    ticks: list[Floats]
    mass: Floats
    states: Floats
    weights: Floats

    @classmethod
    def of(cls, model: JointModel, target: Target, signs: Floats, passes: int) -> "_Cells":
        passes = passes if "rosenblatt" in model.capabilities else 1
        draws = [model.weighted_states(target.probability, seed=target.rng) for _ in range(passes)]
        states, weights = (np.concatenate(part) for part in zip(*draws, strict=True))
        states, weights = states * signs, weights / passes
        tails = ndtr(np.linspace(ndtri(_ENDS * target.probability), 0, _NODES // 2))
        ticks = []
        for column in states.T:
            order = np.argsort(column)
            sides = [
                np.interp(tails[:-1], np.cumsum(weights[rows]), column[rows]) for rows in (order, order[::-1])
            ]
            ticks.append(np.unique(sides))
        if min(map(len, ticks)) < 2:
            raise SeawayError("a variable of the model is constant, so it has no contour.")
        first, second = (np.searchsorted(axis, column) for axis, column in zip(ticks, states.T, strict=True))
        shape = (len(ticks[0]) + 1, len(ticks[1]) + 1)
        mass = np.bincount(first * shape[1] + second, weights, shape[0] * shape[1]).reshape(shape)
        return cls(ticks, mass.astype(float), states * signs, weights)

    def quadrant(self, first: int, second: int) -> Floats:
        """At each node, the probability that each variable lies above it (1) or below it (-1)."""
        summed = self.mass[::-first, ::-second].cumsum(axis=0).cumsum(axis=1)
        return summed[:-1, :-1][::-first, ::-second]

    def lines(self, probabilities: Floats, target: Target) -> list[Floats]:
        """Where probabilities at the nodes equal the target's."""
        height = np.log(np.maximum(probabilities / target.probability, 1e-3))
        x, y = self.ticks
        found = contourpy.contour_generator(x, y, height.T, line_type="Separate").lines(0.0)
        if not found:
            raise SeawayError("no sea state has a quadrant this likely. Ask for a longer return period.")
        return [np.asarray(line) for line in found]

    def outside(self, inside: Flags) -> float:
        return float(self.weights[~inside].sum())


@attrs.frozen
class _OfQuadrants(ContourMethod):
    passes: int = option(
        4, "Sets of sea states to sum over, with a Rosenblatt transform.", at_least=1, at_most=50
    )

    needs: ClassVar[str] = "sampling"


@attrs.frozen
class _JointExceedance(_OfQuadrants):
    """An open curve. The sea states on the side of the extremes lie outside it."""

    low: tuple[str, ...] = option((), "Variables whose low values are the extreme ones.")

    left: ClassVar[float | None]
    right: ClassVar[float | None]
    """The curve's height beyond each end; None where it goes on level."""

    @abc.abstractmethod
    def _probabilities(self, cells: _Cells) -> Floats: ...

    def _construct(self, model: JointModel, target: Target) -> Outline:
        for name in set(self.low) - set(model.names):
            with located("low"):
                raise unknown("variable", name, model.names)
        signs = np.array([-1.0 if name in self.low else 1.0 for name in model.names])
        cells = _Cells.of(model, target, signs, self.passes)
        curve = max(cells.lines(self._probabilities(cells), target), key=len)
        curve = curve if (curve[-1] - curve[0]) @ (1, -1) > 0 else curve[::-1]
        region = partial(_under, curve, signs, self.left, self.right)
        outside = cells.outside(region(cells.states))
        return Outline([curve * signs], outside_probability=outside, region=region, closed=False)


@attrs.frozen
class BothExceed(_JointExceedance):
    r"""The curve on which $P(X > x \text{ and } Y > y)$ is the exceedance probability.

    It has two ends, at each variable's own level. Only what lies beyond the curve is outside.
    """

    left: ClassVar[float | None] = None
    right: ClassVar[float | None] = -np.inf

    def _probabilities(self, cells: _Cells) -> Floats:
        return cells.quadrant(1, 1)


@attrs.frozen
class EitherExceeds(_JointExceedance):
    r"""The curve on which $P(X > x \text{ or } Y > y)$ is the exceedance probability.

    It has two ends, and nears each variable's own level. Only what lies beyond the curve is outside.
    """

    left: ClassVar[float | None] = np.inf
    right: ClassVar[float | None] = None

    def _probabilities(self, cells: _Cells) -> Floats:
        return cells.quadrant(1, 1) + cells.quadrant(1, -1) + cells.quadrant(-1, 1)


@attrs.frozen
class ConstantExceedance(_OfQuadrants):
    """At each point, the least likely of the four quadrants that meet there holds the exceedance probability.

    These are Haver's curves of joint exceedance, for high and for low values of each variable, joined
    where they cross.
    """

    def _construct(self, model: JointModel, target: Target) -> Outline:
        cells = _Cells.of(model, target, np.ones(2), self.passes)
        least = np.min([cells.quadrant(first, second) for first in (1, -1) for second in (1, -1)], axis=0)
        return Outline([line[:-1] for line in cells.lines(least, target) if len(line) > 3])


def _under(curve: Floats, signs: Floats, left: float | None, right: float | None, states: Floats) -> Flags:
    x, y = (states * signs).T
    return y <= np.interp(x, np.maximum.accumulate(curve[:, 0]), curve[:, 1], left=left, right=right)
