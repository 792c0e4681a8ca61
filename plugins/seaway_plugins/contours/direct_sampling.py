"""Contours from the exceedance levels of simulated sea states in every direction."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import ContourMethod, JointModel, SeawayError
from seaway.plugin import Floats, Notice, option
from seaway.plugin.contours import (
    MOST_DRAWS,
    Outline,
    Target,
    probability_beyond,
    radius_beyond,
    shell,
    sphere,
)
from seaway_plugins.contours.half_spaces import intersection

FEWEST_BEYOND = 10
"""The fewest draws beyond a plane that still place it."""


@attrs.frozen
class DirectSampling(ContourMethod):
    """The intersection of half-planes that each leave the exceedance probability beyond them.

    With a Rosenblatt transform only the tail is sampled: the states outside a sphere in normal space,
    evenly spread, after a check that the sphere lies within every plane. Any other model is sampled whole.
    Directions are even after each variable is scaled by its spread, so units do not matter.
    """

    angles: int | None = option(
        None, "Directions; 180 for two variables and 1,000 for more.", at_least=8, at_most=10_000
    )
    exceedances: int = option(
        500, "The draws wanted beyond each plane.", at_least=FEWEST_BEYOND, at_most=20_000
    )

    needs: ClassVar[str] = "sampling"
    most_variables: ClassVar[int] = 4

    def _construct(self, model: JointModel, target: Target) -> Outline:
        dimensions = len(model.names)
        directions = sphere(self.angles or (180 if dimensions == 2 else 1000), dimensions)
        if dimensions == 2 and len(directions) % 4:  # The axes keep each variable within its own range.
            directions = np.vstack([directions, sphere(4, 2)[1:]])
        if "rosenblatt" in model.capabilities:
            return self._from_tail(model, target, directions)
        return self._from_whole(model, target, directions)

    def _from_tail(self, model: JointModel, target: Target, directions: Floats) -> Outline:
        dimensions, probability = len(model.names), target.probability
        reliability = radius_beyond(2 * probability, 1)
        surface = sphere(720 if dimensions == 2 else 8000, dimensions)
        centre = model.from_normal(np.zeros(dimensions))[0]
        scale = np.ptp(model.from_normal(reliability * surface), axis=0)
        outer = radius_beyond(1e-3 * probability, dimensions)
        for inner in reliability * np.array([0.9, 0.8, 0.6, 0.3, 0.0]):
            tail = probability_beyond(inner, dimensions)
            count = math.ceil(min(self.exceedances * tail / probability, MOST_DRAWS // 25))
            beyond = _enough(count * probability / tail, count)
            states = model.from_normal(shell(count, dimensions, inner, outer, target.rng))
            levels = _levels((states - centre) / scale, directions, beyond)
            reached = (directions @ ((model.from_normal(inner * surface) - centre) / scale).T).max(axis=1)
            if (reached <= levels + 1e-9).all():
                break
        outline = intersection(directions, self._adjusted(directions, levels), centre, scale)
        assert outline.region is not None
        return attrs.evolve(outline, outside_probability=tail * float(np.mean(~outline.region(states))))

    def _from_whole(self, model: JointModel, target: Target, directions: Floats) -> Outline:
        count = math.ceil(min(self.exceedances / target.probability, MOST_DRAWS))
        beyond = _enough(count * target.probability, count)
        kept = model.sample(min(20 * math.ceil(beyond) + 10_000, count), seed=target.rng)
        drawn, centre, scale = len(kept), np.median(kept, axis=0), kept.std(axis=0)
        while drawn < count:
            # Levels only rise as draws are added, so a state that is below all of them now can be dropped.
            floor = _levels((kept - centre) / scale, directions, beyond + 2)
            inside = intersection(directions, floor, centre, scale).region
            assert inside is not None
            states = model.sample(min(4 * drawn, 2_000_000, count - drawn), seed=target.rng)
            kept, drawn = np.vstack([kept, states[~inside(states)]]), drawn + len(states)
        levels = self._adjusted(directions, _levels((kept - centre) / scale, directions, beyond))
        outline = intersection(directions, levels, centre, scale)
        assert outline.region is not None
        outside = float(np.sum(~outline.region(kept))) / count
        few = Notice(
            f"Only {beyond:.0f} of {count:,} draws lie beyond each tangent, so the contour is noisy.",
            code="few-draws",
        )
        return attrs.evolve(
            outline, outside_probability=outside, warnings=(few,) if beyond < 0.1 * self.exceedances else ()
        )

    def _adjusted(self, directions: Floats, levels: Floats) -> Floats:
        return levels


@attrs.frozen
class SmoothedDirectSampling(DirectSampling):
    """Each level is a weighted mean of those in nearby directions, which evens out the noise of sampling.

    A mean overshoots where the contour has a straight side, so the levels of the axes are never raised.
    """

    smoothing: float = option(2.0, "The standard deviation of the weights, in degrees.", above=0, at_most=20)

    def _adjusted(self, directions: Floats, levels: Floats) -> Floats:
        means = []
        for block in np.array_split(directions, len(directions) // 500 + 1):
            weights = np.exp(np.maximum((block @ directions.T - 1) / math.radians(self.smoothing) ** 2, -50))
            means.append(weights @ levels / weights.sum(axis=1))
        on_axis = np.abs(directions).max(axis=1) > 1 - 1e-12
        return np.minimum(np.concatenate(means), np.where(on_axis, levels, np.inf))


def _enough(beyond: float, count: int) -> float:
    if beyond < FEWEST_BEYOND * (1 - 1e-9):
        raise SeawayError(
            f"only {beyond:.2g} of {count:,} draws would lie beyond each tangent. "
            "Ask for a shorter return period, or use another method."
        )
    return beyond


def _levels(points: Floats, directions: Floats, beyond: float) -> Floats:
    """In each direction, the level with a number of the points beyond it."""
    rank = len(points) - beyond - 0.5
    below = math.floor(rank)
    levels = []
    for block in np.array_split(
        directions, min(len(directions), math.ceil(len(directions) * len(points) / 500_000))
    ):
        top = np.partition(block @ points.T, below, axis=1)[:, below:]
        levels.append(top[:, 0] + (rank - below) * (top[:, 1:].min(axis=1) - top[:, 0]))
    return np.concatenate(levels)
