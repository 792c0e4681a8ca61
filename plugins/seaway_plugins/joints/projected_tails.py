"""Return levels from the storm peaks of many directions at once."""

from typing import Any

import numpy as np
from scipy import special

from seaway.plugin import Floats, namespace
from seaway.plugin.extremes import observed_levels
from seaway_plugins.marginals.gpd import GeneralisedPareto

LADDER = 2.0 ** (np.arange(-96, 161) / 8)
"""The return periods, in years, between which levels are interpolated."""
TRUSTED_STORMS = 2.0
"""Where this many peaks were observed beyond a level, they and the fitted tail weigh the same."""
_DOUBT = 0.1
"""No level lies so low that the peaks observed beyond it have less than this probability."""
_SHAPES = np.linspace(-0.9, 0.9, 31)[::-1]


def excess_model(**values: Any) -> GeneralisedPareto:
    """The GPD of excesses, whose parameters may be arrays."""
    return GeneralisedPareto(location=0.0).with_params(values)


def most_likely(excess: Floats) -> tuple[Floats, Floats]:
    """Scale and shape for each row, by maximum likelihood."""
    fitted = GeneralisedPareto(location=0.0).fit_many(excess).model
    return fitted.scale, fitted.shape


def regularised(excess: Floats, spread: tuple[float, float]) -> tuple[Floats, Floats]:
    """Scale and shape for each row, averaged over shapes by their profile likelihood times a prior.

    The prior is normal about 0, with one standard deviation below 0 and another above. A row's excesses
    run from the highest down.
    """
    largest, size = excess[:, :1], excess.shape[1]
    x, scales, support = excess / largest, [], []
    scale, average = np.zeros_like(largest), np.full((size, 1), 1 / size)
    for shape in _SHAPES:
        # The score of the scale is convex, so Newton's steps rise to its root from a lower bound. The root of
        # the shape before is one, since the root rises as the shape falls.
        scale = np.maximum(scale, max((1 + shape) / size - shape, 1e-4))
        shaped = shape * x
        for _ in range(40):
            bent = scale + shaped
            terms = x / bent
            mean = terms @ average
            step = mean * ((1 + shape) * mean - 1) / ((terms / bent) @ average)
            scale = scale + np.maximum(step, 0)
            if (step < 1e-7 * scale).all():
                break
        scales.append(scale[:, 0])
        prior = -((shape / spread[int(shape > 0)]) ** 2) / 2
        with np.errstate(invalid="ignore"):  # At a shape of 0. The scale keeps every excess in the support.
            terms = excess_model(scale=scale, shape=shape)._logpdf(namespace(), x)
        support.append(prior + terms.sum(axis=1))
    weights = np.exp(support - np.max(support, axis=0))
    weights /= weights.sum(axis=0)
    return (weights * scales).sum(axis=0) * largest[:, 0], _SHAPES @ weights


def ladder_levels(
    peaks: Floats, years: float, storms: int, scale: Floats, shape: Floats, *, blend: bool
) -> tuple[Floats, Floats]:
    """The return periods that the peaks allow, and each direction's levels at them, which never fall.

    The tail is that of the `storms` highest peaks over the next one. With `blend`, a level that many peaks
    passed leans on those peaks, as one GPD cannot follow both winter storms and hurricanes, and no level
    falls below what the peaks alone establish.
    """
    periods = LADDER[years / LADDER <= (0.85 * peaks.shape[1] if blend else storms)]
    counts = years / periods
    # The level half-way from the threshold to the lowest of the storms is passed `storms` times.
    beyond = np.minimum(counts / (storms + 0.5 * blend), 1)
    levels = peaks[:, [storms]] + excess_model(scale=scale[:, None], shape=shape[:, None]).isf(beyond)
    if blend:
        trust = np.where(beyond < 1, counts**2 / (counts**2 + TRUSTED_STORMS**2), 1)
        levels += trust * (observed_levels(peaks, counts) - levels)
        levels = np.maximum(levels, _least_levels(peaks, counts))
    return periods, np.sort(levels, axis=1)


def _least_levels(peaks: Floats, counts: Floats) -> Floats:
    """Lower confidence bounds, from Poisson's law alone, of the levels that are due to be passed so often.

    They hold where a few storms stand apart from a cluster of others, which a GPD would overlook.
    """
    ranks = np.arange(1, peaks.shape[1] + 1)
    due = np.log(special.gammaincinv(ranks, _DOUBT))
    place = np.interp(np.log(counts), due, ranks - 1)
    upper = np.minimum(place.astype(int), len(ranks) - 2)
    bounds = peaks[:, upper] + (place - upper) * (peaks[:, upper + 1] - peaks[:, upper])
    # The margin keeps a peak that sets the bound off the outline itself.
    return np.where(np.log(counts) <= due[-1], bounds + 0.01 * (peaks[:, [0]] - peaks[:, [1]]), -np.inf)
