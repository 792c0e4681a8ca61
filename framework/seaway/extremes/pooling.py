"""Borrowing the tail of neighbouring records, or of a longer hindcast."""

import math
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from seaway.extremes.peak_sample import Clock, PeakSample, peak_sample
from seaway.extremes.posterior import Borrowed
from seaway.extremes.series import Series
from seaway.extremes.thresholds import FEWEST_PEAKS, too_few_peaks
from seaway.interfaces.declustering import Declustered
from seaway.report.wording import in_words
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, located
from seaway.values.notices import Notice
from seaway.values.variables import SEPARATION_HOURS

MOST_POOLED = 50
_MOST_PEAKS = 2000
_UNLIKE_HEIGHTS = 1.5
"""A ratio of thresholds beyond which two sites are hardly in the same sea."""
_UNLIKE_ERRORS, _LIKE_SPREAD = 3.0, 0.05


@attrs.frozen(eq=False, kw_only=True)
class Pooled:
    """A record that a tail borrowed from. Find them in `Tail.pool`.

    Attributes:
        name: that of its file, or its number.
        observed_years: its length, without the gaps.
        peaks: how many it has above a threshold that storms exceed as often as the target's.
        weight: the share of its evidence that counted. The rest is storms that were counted already.
    """

    name: str
    observed_years: float
    peaks: int
    weight: float


def borrow(
    target: PeakSample, storms: Declustered, others: Sequence[tuple[str, Series]], *, censor: bool
) -> tuple[list[Borrowed], list[Pooled], list[Notice]]:
    """The peaks of other records in the target's terms, an account of each, and any doubts.

    This is the index-flood method (Hosking and Wallis 1997): sites share a tail but for a factor, which here
    is the height of the threshold above the median.
    """
    if target.hours is None:
        raise SeawayError(
            "pooling needs times, to tell which storms the records share, and this one has none."
        )
    counted, index = _storm_hours(target), _index(target)
    borrowed, accounts, notices = [], [], []
    for name, series in others:
        with located(f"pool: {name}"):
            sample = _like(target, storms, series, censor)
        assert sample.hours is not None
        factor = index / _index(sample)
        scaled = attrs.evolve(sample, excess=sample.excess * factor, lower=sample.lower * factor)
        weight = 1 - shared_storms(sample.hours, counted)
        counted = np.sort(np.append(counted, _storm_hours(sample)))
        borrowed.append(Borrowed(scaled, weight))
        accounts.append(
            Pooled(name=name, observed_years=series.years, peaks=len(sample.excess), weight=weight)
        )
        notices += [notice.about(name) for notice in _doubts(target, scaled, factor)]
    return borrowed, accounts, notices


def shared_storms(hours: Floats, counted: Floats) -> float:
    """The share of some peaks that came with one of those at the rising hours `counted`."""
    first, last = np.searchsorted(counted, [hours - SEPARATION_HOURS, hours + SEPARATION_HOURS])
    return float(np.mean(last > first))


def _storm_hours(sample: PeakSample) -> Floats:
    assert sample.hours is not None
    return np.sort(sample.hours)


def _index(sample: PeakSample) -> float:
    if sample.rise is None:
        raise SeawayError(
            "pooling needs whole records, with their calms and a row at least every 12 h, and a threshold "
            "above most values."
        )
    return sample.rise


def _like(target: PeakSample, storms: Declustered, series: Series, censor: bool) -> PeakSample:
    """The peaks of another series, by the target's rule and at its rate."""
    if series.record.time is None:
        raise SeawayError("it has no times, so the storms that it shares with the target cannot be told.")
    own = attrs.evolve(storms, values=series.values, hours=series.hours, years=series.years)
    count = round(target.rate * series.years)
    if count > _MOST_PEAKS:
        raise SeawayError(
            f"it has more than the limit of {_MOST_PEAKS:,} peaks at the target's rate of storms."
        )
    threshold = own.next_peak(count)
    if count < FEWEST_PEAKS or threshold is None:
        raise too_few_peaks(own, min(count, len(own.rows(np.median(own.values)))), "Leave it out.")
    return peak_sample(own, threshold, Clock.of(series, censor=censor))


def _doubts(target: PeakSample, scaled: PeakSample, factor: float) -> Iterator[Notice]:
    reasons = []
    if abs(math.log(factor)) > math.log(_UNLIKE_HEIGHTS):
        reasons.append(f"its storms rise {1 / factor:.2g} times as far above its ordinary seas")
    ratio = scaled.scale / target.scale
    error = math.sqrt(1 / len(scaled.excess) + 1 / len(target.excess) + _LIKE_SPREAD**2)
    if abs(math.log(ratio)) > _UNLIKE_ERRORS * error:
        reasons.append(f"its storm peaks scatter {ratio:.2g} times as much for their height")
    seasons = [sample.season for sample in (target, scaled)]
    if abs(seasons[0] - seasons[1]) > 0.3 + error:
        reasons.append("its storms come in other seasons")
    if reasons:
        yield Notice(
            f"This pooled record does not resemble the site's own, because {in_words(reasons)}. It may bias "
            "the design values. Leave it out, unless you know that the same kinds of storm reach both sites.",
            code="unlike-pool",
            serious=True,
        )
