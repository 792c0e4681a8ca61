"""The distributions of the heights of crests and of the depths of troughs."""

from functools import partial
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from seaway.waves.exact import events
from seaway.waves.exact.integrator import Fineness, Term
from seaway.waves.exact.results import ExactDensity, ExactExceedance
from seaway.waves.exact.sea import CURVES, SURFACES, Options, Sea, Source, as_axis


def crest_height_density(spectrum: Source, heights: ArrayLike, **options: Unpack[Options]) -> ExactDensity:
    """The exact density of a crest's height: the highest point between an upcrossing and a downcrossing.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        heights: above the reference level, in m.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m at each height, by default to a tolerance of 0.004.
    """
    return _density(Sea(spectrum, options, 2 * CURVES), heights)


def trough_height_density(spectrum: Source, heights: ArrayLike, **options: Unpack[Options]) -> ExactDensity:
    """The exact density of a trough's depth: the lowest point between a downcrossing and an upcrossing.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        heights: depths below the reference level, in m, as positive numbers.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m at each depth, by default to a tolerance of 0.004.
    """
    return _density(Sea(spectrum, options, 2 * CURVES, upside_down=True), heights)


def crest_height_exceedance(
    spectrum: Source, heights: ArrayLike, **options: Unpack[Options]
) -> ExactExceedance:
    """The exact probability that a crest exceeds a height.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        heights: above the reference level, in m. The tolerance is relative to the largest probability, so ask
            for a rare height by itself.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The probability for each height, by default to a tolerance of 0.002.
    """
    return _exceedance(Sea(spectrum, options, CURVES), heights)


def trough_height_exceedance(
    spectrum: Source, heights: ArrayLike, **options: Unpack[Options]
) -> ExactExceedance:
    """The exact probability that a trough exceeds a depth.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        heights: depths below the reference level, in m, as positive numbers.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The probability for each depth, by default to a tolerance of 0.002.
    """
    return _exceedance(Sea(spectrum, options, CURVES, upside_down=True), heights)


def crest_trough_exceedance(
    spectrum: Source, crests: ArrayLike, troughs: ArrayLike, **options: Unpack[Options]
) -> ExactExceedance:
    """The exact probability that a crest exceeds one height, and the next trough another.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        crests: heights above the reference level, in m.
        troughs: depths below it, in m, as positive numbers.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The probability by crest and trough, by default to a tolerance of 0.005.
    """
    sea = Sea(spectrum, options, SURFACES / 2)
    highs, lows = as_axis(crests, "the crests", 200), as_axis(troughs, "the troughs", 200)
    heights = sea.thresholds(highs), sea.thresholds(lows, troughs=True)
    firsts, seconds = sea.crest_periods(), sea.crest_periods(troughs=True)

    def terms(fineness: Fineness) -> list[Term]:
        return [
            Term(
                partial(
                    events.crest_and_trough,
                    sea.path(first + second, fineness),
                    sea.base,
                    first,
                    second,
                    heights,
                ),
                fine * other_fine / sea.crossings,
                coarse * other_coarse / sea.crossings,
            )
            for first, fine, coarse in firsts.rule(24 * fineness.rule)
            for second, other_fine, other_coarse in seconds.rule(24 * fineness.rule)
        ]

    estimate = sea.integrate("Crests and troughs", [terms], (highs.size, lows.size))
    return sea.exceedance(estimate, crest=highs, trough=lows)


def _exceedance(sea: Sea, heights: ArrayLike) -> ExactExceedance:
    axis = as_axis(heights, "the heights")
    thresholds, periods = sea.thresholds(axis), sea.crest_periods()

    def terms(fineness: Fineness) -> list[Term]:
        return [
            Term(
                partial(events.crest, sea.path(period, fineness), sea.base, period, thresholds),
                fine / sea.crossings,
                coarse / sea.crossings,
            )
            for period, fine, coarse in periods.rule(48 * fineness.rule)
        ]

    return sea.exceedance(sea.integrate("Distribution of heights", [terms], (axis.size,)), height=axis)


def _density(sea: Sea, heights: ArrayLike) -> ExactDensity:
    axis = as_axis(heights, "the heights")
    thresholds, periods, sizes = sea.thresholds(axis), sea.crest_periods(), axis.ravel()
    scale = sea.slope(np.maximum(sizes, 0)) / sea.crossings
    # The lowest crests are the local maxima at the level, and last for no time.
    least = (sizes >= 0) & (sea.gaussian(np.maximum(sizes, 0)) - sea.base < 1e-5)

    def terms(fineness: Fineness) -> list[Term]:
        crests = [
            Term(
                partial(
                    events.crest, sea.path(period, fineness), sea.base, period, thresholds, differentiate=True
                ),
                fine * scale * ~least,
                coarse * scale * ~least,
            )
            for period, fine, coarse in periods.rule(64 * fineness.rule)
        ]
        return [
            *crests,
            Term.alone(
                partial(events.maximum, sea.path(0, fineness), np.full(axis.size, sea.base)), scale * least
            ),
        ]

    return sea.density(sea.integrate("Density of heights", [terms], (axis.size,)), height=axis)
