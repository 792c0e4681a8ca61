"""The joint densities of a crest's height with its period, its position and the speed of its front."""

from functools import partial
from typing import Unpack

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Array, Floats, as_number
from seaway.waves.exact import events
from seaway.waves.exact.integrator import Fineness, Term
from seaway.waves.exact.results import ExactDensity
from seaway.waves.exact.rules import Span
from seaway.waves.exact.sea import SURFACES, Options, Sea, Source, as_axis

_MOST = 500
_FRONTS, _BACKS = 64, 32


def crest_period_height_density(
    spectrum: Source,
    periods: ArrayLike,
    heights: ArrayLike,
    *,
    troughs: bool = False,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact joint density of a crest's period and its height.

    In a broad sea it peaks at the smallest waves. Leave those off the axes to sharpen the rest.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        periods: times from upcrossing to downcrossing, in s.
        heights: above the reference level, in m.
        troughs: describe troughs and their depths instead.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per s and per m, by period and height, by default to a tolerance of 0.01.
    """
    sea = Sea(spectrum, options, SURFACES, upside_down=troughs)
    times, axis = as_axis(periods, "the periods", _MOST), as_axis(heights, "the heights", _MOST)
    thresholds, scale = sea.thresholds(axis), _scale(sea, axis)

    def terms(period: float, fineness: Fineness) -> list[Term]:
        if not sea.resolves(period):
            return []
        path = sea.path(period, fineness)
        return [
            Term.alone(partial(events.crest, path, sea.base, period, thresholds, differentiate=True), scale)
        ]

    sums = [partial(terms, period) for period in times.ravel()]
    return sea.density(sea.integrate("Periods and heights", sums, (axis.size,)), period=times, height=axis)


def crest_position_height_density(
    spectrum: Source,
    positions: ArrayLike,
    heights: ArrayLike,
    *,
    period: float | None = None,
    troughs: bool = False,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact joint density of the time from an upcrossing to the crest, and the crest's height.

    It can take minutes on a broad measured spectrum. A lower cut-off is the remedy.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        positions: times from the upcrossing to the crest, in s.
        heights: above the reference level, in m.
        period: one crest period, in s. The density is then joint with that too, and integrates to the density
            of that period.
        troughs: describe troughs and their depths instead.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per s and per m, by position and height, by default to a tolerance of 0.01.
    """
    sea = Sea(spectrum, options, SURFACES, upside_down=troughs)
    fronts, axis = as_axis(positions, "the positions", _MOST), as_axis(heights, "the heights", _MOST)
    thresholds, scale = sea.thresholds(axis), _scale(sea, axis)
    end = sea.crest_periods().end if period is None else as_number(period, "period", above=0)

    def terms(front: float, fineness: Fineness) -> list[Term]:
        if not (sea.resolves(front / 30) and sea.resolves((end - front) / 30)):
            return []
        if period is None:
            return _over_backs(sea, front, end, thresholds, fineness, scale, scale)
        return [
            Term.alone(
                partial(
                    events.placed_crest, sea.path(end, fineness), sea.base, front, end - front, thresholds
                ),
                scale,
            )
        ]

    sums = [partial(terms, front) for front in fronts.ravel()]
    return sea.density(
        sea.integrate("Positions and heights", sums, (axis.size,)), position=fronts, height=axis
    )


def crest_velocity_height_density(
    spectrum: Source,
    velocities: ArrayLike,
    heights: ArrayLike,
    *,
    troughs: bool = False,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact joint density of how fast a crest's front rises, and the crest's height.

    It can take minutes on a broad measured spectrum. A lower cut-off is the remedy.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        velocities: the crest's height over the time since the upcrossing, in m/s.
        heights: above the reference level, in m.
        troughs: describe troughs and their depths instead.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m/s and per m, by velocity and height, by default to a tolerance of 0.02.
    """
    sea = Sea(spectrum, options, 2 * SURFACES, upside_down=troughs)
    speeds, axis = as_axis(velocities, "the velocities", 200), as_axis(heights, "the heights", 200)
    thresholds, periods, sizes = sea.thresholds(axis), sea.crest_periods(), axis.ravel()
    fronts = _flanks(sea, periods.end, periods.end)
    wanted = np.maximum(sizes, 0) / np.maximum(speeds.reshape(-1, 1), 1e-100)
    # Every point has a position of its own, so position^2 times its density is interpolated between a few.
    scale = _scale(sea, axis) / np.where(sizes > 0, sizes, 1)

    def terms(fineness: Fineness) -> list[Term]:
        return [
            attrs.evolve(term, arrange=lambda values: values.reshape(len(values), 1, -1))
            for front, fine, coarse in fronts.interpolation(_FRONTS * fineness.rule, wanted)
            if sea.resolves(front / 30) and sea.resolves((periods.end - front) / 30)
            for term in _over_backs(
                sea,
                front,
                periods.end,
                thresholds,
                fineness,
                fine * scale * front**2,
                coarse * scale * front**2,
            )
        ]

    shape = (speeds.size, axis.size)
    estimate = sea.integrate("Velocities and heights", [terms], shape)
    return sea.density(estimate, velocity=speeds, height=axis)


def _scale(sea: Sea, heights: Floats) -> Floats:
    """From a rate per Gaussian height to a density per height of the sea."""
    return (heights.ravel() > 0) * sea.slope(np.maximum(heights.ravel(), 0)) / sea.crossings


def _flanks(sea: Sea, end: float, other: float) -> Span:
    """The times from a crest to a crossing, if the `other` flank lasts so long. Short ones match it."""
    centre = min(other, end, 0.2 / sea.process.rate_of_maxima)
    return Span(end, centre, centre * min(0.4, 1.5 * sea.process.bandwidth, other * sea.process.moments[1]))


def _over_backs(
    sea: Sea, front: float, end: float, heights: Floats, fineness: Fineness, fine: Array, coarse: Array
) -> list[Term]:
    """The integral over the time from the crest to its downcrossing."""
    backs = _flanks(sea, end - front, front)
    return [
        Term(
            partial(events.placed_crest, sea.path(front + back, fineness), sea.base, front, back, heights),
            fine,
            coarse,
            (weight, other),
        )
        for back, weight, other in backs.rule(_BACKS * fineness.rule)
    ]
