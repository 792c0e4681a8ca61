"""A local maximum and the minimum that follows it, and the waves of their Markov chain."""

import math
from collections.abc import Callable
from functools import partial
from typing import Unpack

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.discrete import discrete_chain, halved
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.levels import as_levels, class_edges
from seaway.waves.exact import events
from seaway.waves.exact.falls import FallSurface
from seaway.waves.exact.integrator import Estimate, Fineness, Sum, Term
from seaway.waves.exact.process import Expansion
from seaway.waves.exact.results import ExactDensity
from seaway.waves.exact.sea import CURVES, SURFACES, Options, Sea, Source, as_axis

MOST_LEVELS = 256
_CORNER = 0.2
FAR = 1e3
"""A Gaussian value that no turning point passes."""


def max_min_density(
    spectrum: Source,
    levels: ArrayLike,
    *,
    periods: ArrayLike | None = None,
    separated: bool = False,
    pointwise: bool = False,
    **options: Unpack[Options],
) -> ExactDensity:
    """The exact joint density of a local maximum and the next minimum.

    The density is infinite where the two are equal, so it is averaged over the class about each pair of
    levels.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        levels: rising elevations in m, measured from zero; at most 256.
        periods: times from the maximum to the minimum, in s, which become a first axis.
        separated: keep only the pairs with the reference level between them, one for each downcrossing.
        pointwise: give the values at the levels themselves, and 0 on the diagonal.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per square metre, with maxima in rows and minima in columns, by default to a tolerance of
        0.01.
    """
    sea, grid = (
        Sea(spectrum, options, SURFACES),
        as_levels(as_axis(levels, "the levels", MOST_LEVELS).ravel()),
    )
    rate, times = (
        _rate(sea, options, separated),
        None if periods is None else as_axis(periods, "the periods", 500),
    )
    if pointwise:
        estimate = _at_levels(sea, grid, times, separated, rate)
    else:
        edges = class_edges(grid)
        gaussian, areas = sea.transform.to_gaussian(edges), np.outer(np.diff(edges), np.diff(edges))
        bounds = (
            (np.maximum(gaussian, sea.base), np.minimum(gaussian, sea.base))
            if separated
            else (gaussian, gaussian)
        )
        estimate = in_classes(sea, bounds, 1 / (rate * areas), times)
    axes = (
        {"maximum": grid, "minimum": grid}
        if times is None
        else {"period": times, "maximum": grid, "minimum": grid}
    )
    return sea.density(estimate, averaged=() if pointwise else ("maximum", "minimum"), **axes)


def max_min_period_density(
    spectrum: Source, periods: ArrayLike, *, separated: bool = False, **options: Unpack[Options]
) -> ExactDensity:
    """The exact density of the time from a local maximum to the next minimum.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        periods: where to give the density, in s.
        separated: keep only the pairs with the reference level between them.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per s at each period, by default to a tolerance of 0.002.
    """
    sea, times = Sea(spectrum, options, CURVES), as_axis(periods, "the periods")
    rate, across = _rate(sea, options, separated), sea.base if separated else None
    sums = _sums(
        sea,
        times,
        lambda path, period, *_: Term.alone(partial(events.fall, path, period, across=across), 1 / rate),
    )
    return sea.density(sea.integrate("Times from maximum to minimum", sums), period=times)


def crest_trough_density(
    spectrum: Source, crests: ArrayLike, troughs: ArrayLike, **options: Unpack[Options]
) -> ExactDensity:
    """The approximate joint density of a crest's height and the next trough's depth.

    The turning points are taken as a Markov chain (Rychlik and Leadbetter 1997), and the result's `error`
    leaves out the error of that. The density is infinite where both sizes are 0, so within 0.2 standard
    deviations it is the mean over that corner.

    Args:
        spectrum: a spectrum, or a `DirectionalSpectrum`.
        crests: heights above the reference level, in m.
        troughs: depths below it, in m, as positive numbers.
        transform, level, along, speed, heading, tolerance, seed, workers: as in `crest_period_density`.

    Returns:
        The density per square metre, by crest and trough, by default to a tolerance of 0.03.
    """
    from scipy.interpolate import make_interp_spline

    sea = Sea(spectrum, options, 3 * SURFACES)
    highs, lows = as_axis(crests, "the crests", 500), as_axis(troughs, "the troughs", 500)
    step, reach = _CORNER / 4, max(5.5, abs(sea.base) + 2)
    below, above = (2 * math.ceil((reach + side * sea.base) / (2 * step)) for side in (1, -1))
    edges = step * np.arange(-below, above + 1.0)
    bounds = np.concatenate([[-FAR], sea.base + edges[1:-1], [FAR]])

    def weights(sizes: Floats, centres: Floats, side: int) -> Floats:
        """From the density at the centres of the classes on one side of the level to that at heights."""
        heights = side * np.maximum(sizes.ravel(), 0)
        places, own = side * (sea.gaussian(heights) - sea.base), np.flatnonzero(side * centres > 0)[::side]
        spline = make_interp_spline(side * centres[own], np.eye(len(centres))[own])
        return spline(places) * (sea.slope(heights) * (sizes.ravel() >= 0) * (places < spline.t[-1]))[:, None]

    def cornered(sizes: Floats, side: int) -> Floats:
        """The slope of the transform at the heights within the corner, and 0 at the others."""
        heights = side * np.maximum(sizes.ravel(), 0)
        near = np.abs(sea.gaussian(heights) - sea.base) < _CORNER
        return sea.slope(heights) * near * (sizes.ravel() >= 0)

    def density(counts: Floats, edges: Floats) -> Floats:
        centres = (edges[1:] + edges[:-1]) / 2
        chain, share = discrete_chain(counts)
        waves = share * chain.trough_crest(centres).T / (edges[1] - edges[0]) ** 2
        values = weights(highs, centres, 1) @ waves @ weights(lows, centres, -1).T
        corner = waves[np.ix_(*(np.abs(centres - side * _CORNER / 2) < _CORNER / 2 for side in (1, -1)))]
        scale = np.outer(cornered(highs, 1), cornered(lows, -1))
        return np.where(scale > 0, scale * corner.mean(), values)

    # The tolerance is that of the waves, and their errors show only after the chain.
    asked = sea.tolerance
    for share in (1, 1 / 4):
        sea.tolerance = share * asked
        falls = in_classes(sea, (bounds, bounds), 1 / sea.crossings)
        estimate = falls.map(lambda counts: density(counts[0].T, edges))
        if estimate.error.max() <= 0.7 * asked * estimate.value.max():
            break
    sea.tolerance = asked
    coarser = density(halved(falls.value[0].T), edges[::2]) - estimate.value
    estimate = attrs.evolve(estimate, grid=np.abs(estimate.grid) + np.abs(coarser))
    return sea.density(estimate, crest=highs, trough=lows)


def in_classes(
    sea: Sea, bounds: tuple[Floats, Floats], scale: float | Floats, times: Floats | None = None
) -> Estimate:
    """`scale` times the rate of maxima and next minima between rising Gaussian bounds: by time, if given."""
    shape = (len(bounds[0]) - 1, len(bounds[1]) - 1)
    periods = np.linspace(0.2, 2, 19) / (2 * sea.process.rate_of_maxima)
    width = min(events.fall_scales(sea.path(period, Fineness()), period)[0] for period in periods)
    surface, possible = FallSurface(width), np.tri(*shape) * scale

    def classes(surfaces: Floats) -> Floats:
        return -np.diff(np.diff(surface.beyond(*bounds, surfaces), axis=1), axis=2) * possible

    return sea.integrate("Maxima and minima", _sums(sea, times, surface.term), shape, classes)


def _at_levels(sea: Sea, levels: Floats, times: Floats | None, separated: bool, rate: float) -> Estimate:
    gaussian, slopes = sea.transform.to_gaussian(levels), sea.transform.derivative(levels)
    possible = gaussian[:, None] > gaussian
    if separated:
        possible &= np.outer(gaussian >= sea.base, gaussian <= sea.base)
    maxima, minima = np.nonzero(possible)
    pairs = np.column_stack([gaussian[maxima], gaussian[minima]])

    def term(path: Expansion, period: float, _: Fineness, weight: float, coarse: float) -> Term:
        return Term(partial(events.fall_between, path, period, pairs), weight / rate, coarse / rate)

    def placed(values: Floats) -> Floats:
        table = np.zeros((len(values), *possible.shape))
        table[:, maxima, minima] = values * slopes[maxima] * slopes[minima]
        return table

    return sea.integrate("Maxima and minima", _sums(sea, times, term), possible.shape, placed)


def _rate(sea: Sea, options: Options, separated: bool) -> float:
    if not separated and options.get("level") is not None:
        raise SeawayError(
            "maxima and minima depend on the level only with separated=True. Add that, or drop it."
        )
    return sea.crossings if separated else sea.process.rate_of_maxima


def _sums(
    sea: Sea, times: Floats | None, term: Callable[[Expansion, float, Fineness, float, float], Term]
) -> list[Sum]:
    """A sum of one term for each time; or, without times, the one integral over all."""

    def terms(nodes: list[tuple[float, float, float]], fineness: Fineness) -> list[Term]:
        return [
            term(sea.path(period, fineness), period, fineness, weight, coarse)
            for period, weight, coarse in nodes
            if sea.resolves(period / 50)
        ]

    if times is not None:
        return [partial(terms, [(period, 1.0, 1.0)]) for period in times.ravel()]
    periods = sea.fall_periods()
    return [lambda fineness: terms(periods.rule(64 * fineness.rule), fineness)]
