"""A second population of storms: rarer and far more severe than the ordinary ones, as hurricanes are."""

import functools
import math

import attrs
import numpy as np
from scipy import special

from seaway.extremes.months import calendar_months
from seaway.extremes.peak_sample import PeakSample
from seaway.extremes.priors import Belief
from seaway.values.arrays import Floats, Indices
from seaway.values.variables import HOURS_PER_YEAR

NONE, TROPICAL, OTHER = range(3)
_USUAL_RATE = 6.3
"""The peaks a year in a tail of ten years. At a higher threshold the second population's share grows."""
_LEAD = 4.3 / 12
"""Of a year: tropical storms peak so long before the ordinary ones, in September for a peak in January."""
_TROPICAL_CONCENTRATION = 4.0
_DECLARED_WIDTH = 2.0
_SHARPER = 1.3
"""The highest ordinary storms keep to their season more closely than all the peaks do."""
_ANY_TIME = 0.08
"""The share of storms that heed no season."""


@attrs.frozen(kw_only=True)
class _Kind:
    """Medians, and standard deviations of the logarithm, of a population's odds and relative scale."""

    odds: float
    odds_spread: float
    severity: float
    severity_spread: float
    shape: float


_TROPICAL = _Kind(odds=0.17, odds_spread=0.6, severity=4.0, severity_spread=0.3, shape=-0.1)
_OTHER = _Kind(odds=0.15, odds_spread=0.4, severity=5.5, severity_spread=0.3, shape=-0.25)


@attrs.frozen(eq=False, kw_only=True)
class Populations:
    """Hypotheses on the second population, of which the first is that there is none.

    Attributes:
        kind: NONE, TROPICAL or OTHER.
        share: of the peaks above the threshold.
        scale, shape: of its GPD, in the unit of the peaks.
        weight: the prior probability among the hypotheses of its kind.
    """

    kind: Indices
    share: Floats
    scale: Floats
    shape: Floats
    weight: Floats

    @property
    def absent(self) -> bool:
        """Whether the prior rules a second population out."""
        return len(self.kind) == 1

    def prior(self, belief: Belief) -> Floats:
        """The probability of each."""
        tropical, other = belief.prior.tropical, belief.prior.other
        return self.weight * np.array([max(1 - tropical - other, 0), tropical, other])[self.kind]


def populations(belief: Belief, rate: float, ordinary_scale: float, nodes: int) -> Populations:
    """A grid of `nodes` shares by `nodes` scales for each kind of population that may exist."""
    prior = belief.prior
    kinds = {}
    if prior.tropical > 0:
        kinds[TROPICAL] = attrs.evolve(_TROPICAL, severity=prior.severity)
    if prior.other > 0:
        kinds[OTHER] = _OTHER
    first, second, weight = _normal_grid(nodes)
    columns = np.empty((5, 1 + len(kinds) * len(weight)))
    columns[:, 0] = NONE, 0, ordinary_scale, 0, 1
    # A declared population cannot yield to the record by vanishing, so it may be far rarer or milder.
    width = _DECLARED_WIDTH if belief.declared else 1.0
    for place, (number, kind) in enumerate(kinds.items()):
        odds = kind.odds * (_USUAL_RATE / rate) ** 0.8 * np.exp(width * kind.odds_spread * first)
        scale = ordinary_scale * kind.severity * np.exp(width * kind.severity_spread * second)
        own = columns[:, 1 + place * len(weight) :][:, : len(weight)]
        own[0], own[1], own[2], own[3], own[4] = number, odds / (1 + odds), scale, kind.shape, weight
    kind_of, share, scale, shape, weight = columns
    return Populations(kind=kind_of.astype(np.intp), share=share, scale=scale, shape=shape, weight=weight)


@functools.cache
def _normal_grid(nodes: int) -> tuple[Floats, Floats, Floats]:
    """Two standard normal variables at some nodes each, and the probability of each pair."""
    steps = (np.arange(nodes) - (nodes - 1) / 2) * 5.6 / nodes
    first, second = (axis.ravel() for axis in np.meshgrid(steps, steps))
    weight = np.exp(-(first**2 + second**2) / 2)
    return first, second, weight / weight.sum()


def season_ratios(sample: PeakSample, belief: Belief) -> Floats:
    """For each kind and peak: how much likelier its date is in that population than among ordinary storms."""
    ratios = np.ones((3, len(sample.excess)))
    if sample.hours is None:
        return ratios
    season = sample.season
    length = min(abs(season), 0.9)
    angle = 2 * np.pi * sample.hours / HOURS_PER_YEAR - np.angle(season)
    # Banerjee et al. (2005) give the concentration of a von Mises distribution from the resultant's length.
    ordinary = _seasonal(_von_mises(angle, _SHARPER * length * (2 - length**2) / (1 - length**2)))
    if belief.months:
        months = calendar_months(np.datetime64(0, "h") + sample.hours.astype("timedelta64[h]"))
        tropical = _seasonal(np.isin(months, belief.months) * 12 / len(belief.months))
    else:
        tropical = _von_mises(angle + 2 * math.pi * _LEAD, _TROPICAL_CONCENTRATION)
    ratios[TROPICAL], ratios[OTHER] = tropical / ordinary, 1 / ordinary
    return ratios


def _seasonal(density: Floats) -> Floats:
    return _ANY_TIME + (1 - _ANY_TIME) * density


def _von_mises(angle: Floats, concentration: float) -> Floats:
    """The density over that of a uniform angle."""
    return np.exp(concentration * (np.cos(angle) - 1)) / special.i0e(concentration)
