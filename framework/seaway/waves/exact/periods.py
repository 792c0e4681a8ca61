"""The densities of the periods and the lengths of crests, troughs and whole waves."""

import math
from functools import partial
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import as_number
from seaway.values.errors import SeawayError
from seaway.waves.directional import DirectionalSpectrum
from seaway.waves.exact import events
from seaway.waves.exact.integrator import Fineness, Term
from seaway.waves.exact.results import ExactDensity
from seaway.waves.exact.rules import Span
from seaway.waves.exact.sea import CURVES, SURFACES, Options, Sea, Source, as_axis


def crest_period_density(
    spectrum: Source, periods: ArrayLike, *, above: float = 0.0, **options: Unpack[Options]
) -> ExactDensity:
    """The exact density of the time from an upcrossing to the next downcrossing.

    All exact distributions share the keywords below. They refine their integrals until the tolerance is met,
    and warn if eight rounds, or about two minutes of one core, do not meet it. Expect that for troughs below
    a high level, and for crests above a low one. The highest frequency times the longest wave may be 1,500
    radians, so lower the spectrum's cut-off if a call is slow or refused.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        periods: where to give the density, in s.
        above: count only crests higher than this, in m. The density then integrates to their share.
        transform: makes the sea non-Gaussian. The spectrum gives it any moments that it lacks, and a `std` of
            its own overrides the spectrum's.
        level: the reference level in m, within six standard deviations; the most crossed one if not given.
        along: the heading of a line, in degrees. Times then become metres along it, and velocities slopes.
        speed, heading: of a ship, in m/s and degrees. Periods are then those that it meets. The heading
            equals the waves' direction in head seas.
        tolerance: the largest error, as a share of the largest value. Here it is 0.002 if not given.
        seed: one seed gives the same numbers on any number of threads; 0 if not given.
        workers: the number of threads; all cores if not given.

    Returns:
        The density per s at each period, with its error.

    Examples:
        >>> import seaway
        >>> sea = seaway.spectrum("jonswap", hs=5, tp=10, cutoff=3.3)
        >>> print(seaway.waves.crest_period_density(sea, [3, 4, 5]).density.round(2))
        [0.2  0.31 0.19]
    """
    return _half_waves(Sea(spectrum, options, CURVES), periods, as_number(above, "above", at_least=0))


def trough_period_density(
    spectrum: Source, periods: ArrayLike, *, below: float = 0.0, **options: Unpack[Options]
) -> ExactDensity:
    """The exact density of the time from a downcrossing to the next upcrossing.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        periods: where to give the density, in s.
        below: count only troughs deeper than this, in m. The density then integrates to their share.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per s at each period, by default to a tolerance of 0.002.
    """
    sea = Sea(spectrum, options, CURVES, upside_down=True)
    return _half_waves(sea, periods, as_number(below, "the depth `below`", at_least=0))


def wave_period_density(
    spectrum: Source,
    periods: ArrayLike,
    *,
    above: float = 0.0,
    below: float = 0.0,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact density of the time between upcrossings, which is that between downcrossings too.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        periods: where to give the density, in s.
        above, below: count only waves with a higher crest and a deeper trough than these, in m. The density
            then integrates to their share.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per s at each period, by default to a tolerance of 0.01.
    """
    sea, axis = Sea(spectrum, options, SURFACES), as_axis(periods, "the periods", 500)
    crest, trough = as_number(above, "above", at_least=0), as_number(below, "the depth `below`", at_least=0)
    heights = (sea.thresholds(crest), sea.thresholds(trough, troughs=True)) if crest or trough else None
    share = math.erfc(sea.base / math.sqrt(2)) / 2

    def terms(period: float, fineness: Fineness) -> list[Term]:
        if not sea.resolves(period / 100):
            return []
        path = sea.path(period, fineness)
        firsts = Span(period, share * period, period * min(sea.process.bandwidth, 0.5))
        return [
            Term(
                partial(events.crest_and_trough, path, sea.base, first, period - first, heights),
                fine / sea.crossings,
                coarse / sea.crossings,
            )
            for first, fine, coarse in firsts.rule(20 * fineness.rule)
        ]

    sums = [partial(terms, period) for period in axis.ravel()]
    return sea.density(sea.integrate("Density of wave periods", sums), period=axis)


def crest_length_density(
    spectrum: Source, lengths: ArrayLike, *, above: float = 0.0, **options: Unpack[Options]
) -> ExactDensity:
    """The exact density of the distance from an upcrossing to the next downcrossing.

    The line runs in the waves' direction, unless `along` gives another.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        lengths: where to give the density, in m.
        above: count only crests higher than this, in m.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m at each length, by default to a tolerance of 0.002.
    """
    return crest_period_density(spectrum, lengths, above=above, **_in_space(spectrum, options))


def trough_length_density(
    spectrum: Source, lengths: ArrayLike, *, below: float = 0.0, **options: Unpack[Options]
) -> ExactDensity:
    """The exact density of the distance from a downcrossing to the next upcrossing.

    The line runs in the waves' direction, unless `along` gives another.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        lengths: where to give the density, in m.
        below: count only troughs deeper than this, in m.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m at each length, by default to a tolerance of 0.002.
    """
    return trough_period_density(spectrum, lengths, below=below, **_in_space(spectrum, options))


def wave_length_density(
    spectrum: Source,
    lengths: ArrayLike,
    *,
    above: float = 0.0,
    below: float = 0.0,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact density of the distance between upcrossings.

    The line runs in the waves' direction, unless `along` gives another.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        lengths: where to give the density, in m.
        above, below: count only waves with a higher crest and a deeper trough than these, in m.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per m at each length, by default to a tolerance of 0.01.
    """
    return wave_period_density(spectrum, lengths, above=above, below=below, **_in_space(spectrum, options))


def _in_space(spectrum: Source, options: Options) -> Options:
    if options.get("heading") is not None:
        raise SeawayError("`heading` is a ship's. Give the heading of the line as `along`.")
    if options.get("along") is not None:
        return options
    return {**options, "along": spectrum.direction if isinstance(spectrum, DirectionalSpectrum) else 0.0}


def _half_waves(sea: Sea, periods: ArrayLike, height: float) -> ExactDensity:
    axis, heights = as_axis(periods, "the periods"), sea.thresholds(height) if height else None

    def terms(period: float, fineness: Fineness) -> list[Term]:
        if not sea.resolves(period):
            return []
        return [
            Term.alone(
                partial(events.crest, sea.path(period, fineness), sea.base, period, heights),
                1 / sea.crossings,
            )
        ]

    sums = [partial(terms, period) for period in np.ravel(axis)]
    return sea.density(sea.integrate("Density of half waves", sums), period=axis)
