"""Contours that are spheres in standard normal space."""

import abc
from functools import partial
from typing import ClassVar

import attrs
import numpy as np

from seaway import ContourMethod, JointModel, SeawayError
from seaway.plugin import Flags, Floats, namespace, option
from seaway.plugin.contours import Outline, Target, probability_beyond, radius_beyond, sphere


@attrs.frozen
class _Sphere(ContourMethod):
    points: int | None = option(
        None, "How many; 360 for two variables and 4,000 for more.", at_least=8, at_most=100_000
    )

    needs: ClassVar[str] = "rosenblatt"
    most_variables: ClassVar[int] = 20

    @abc.abstractmethod
    def _radius(self, probability: float, dimensions: int) -> float: ...

    def _construct(self, model: JointModel, target: Target) -> Outline:
        dimensions = len(model.names)
        radius = self._radius(target.probability, dimensions)
        directions = sphere(self.points or (360 if dimensions == 2 else 4000), dimensions)
        return Outline(
            [model.from_normal(radius * directions)],
            outside_probability=None if namespace().traced else probability_beyond(radius, dimensions),
            region=partial(_within, model, radius),
        )


@attrs.frozen
class Iform(_Sphere):
    r"""A sphere in normal space, each of whose tangent planes leaves the exceedance probability beyond it.

    Its radius is $\Phi^{-1}(1 - p)$. It needs a model with a Rosenblatt transform, and depends on the order
    of the variables.
    """

    def _radius(self, probability: float, dimensions: int) -> float:
        return -namespace().special.ndtri(probability)


@attrs.frozen
class Isorm(_Sphere):
    """A sphere in normal space that leaves the exceedance probability outside it.

    Its squared radius is the chi-square quantile of $1 - p$. It needs a model with a Rosenblatt transform.
    """

    def _radius(self, probability: float, dimensions: int) -> float:
        return radius_beyond(probability, dimensions)


@attrs.frozen
class InverseDirectional(Isorm):
    """The probability lies beyond an arc, between the rays through its ends. The whole circle is ISORM's.

    A `segment` needs two variables, and gives a curve with two ends. Only what lies beyond that curve is
    outside.
    """

    segment: tuple[float, float] | None = option(
        None, "From and to, in degrees in normal space from the first variable's axis towards the second's."
    )

    def __attrs_post_init__(self) -> None:
        if self.segment and not 0 < self.segment[1] - self.segment[0] <= 360:
            raise SeawayError(
                f"a segment rises by up to 360 degrees, as [-45, 90] does, but this is {list(self.segment)}."
            )

    def _construct(self, model: JointModel, target: Target) -> Outline:
        if self.segment is None or self.segment[1] - self.segment[0] == 360:
            return super()._construct(model, target)
        if len(model.names) != 2:
            raise SeawayError(f"a segment needs a model of 2 variables, not {len(model.names)}.")
        start, stop = np.radians(self.segment)
        share = (stop - start) / (2 * np.pi)
        if share <= target.probability:
            raise SeawayError("the whole segment holds less than the exceedance probability. Widen it.")
        radius = radius_beyond(target.probability / share, 2)
        angles = np.linspace(start, stop, self.points or max(round(360 * share), 8) + 1)
        return Outline(
            [model.from_normal(radius * np.column_stack([np.cos(angles), np.sin(angles)]))],
            outside_probability=target.probability,
            region=partial(_not_beyond_arc, model, radius, start, stop),
            closed=False,
        )


def _not_beyond_arc(model: JointModel, radius: float, start: float, stop: float, states: Floats) -> Flags:
    first, second = np.nan_to_num(model.to_normal(states), posinf=40, neginf=-40).T
    aside = (np.arctan2(second, first) - start) % (2 * np.pi) > stop - start
    return aside | (np.hypot(first, second) <= radius)


def _within(model: JointModel, radius: float, states: Floats) -> Flags:
    return np.linalg.norm(model.to_normal(states), axis=1) <= radius
