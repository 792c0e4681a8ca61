"""The storms of many series that share their times, such as a record's projections, at little cost each."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import attrs
import numpy as np

from seaway.extremes.frequency_curves import Curves
from seaway.extremes.peak_sample import Clock, PeakSample, peak_sample, peaks_needed, untied
from seaway.extremes.posterior import COARSE, posterior
from seaway.extremes.priors import Belief, as_prior
from seaway.extremes.series import Series
from seaway.extremes.storms import declustered
from seaway.extremes.tail import DECLUSTERING
from seaway.interfaces.declustering import Declustered
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError


@attrs.frozen(eq=False, kw_only=True)
class Projections:
    """Predictive levels of many series that share their times, by the method of `fit_tail` on a coarse grid.

    Attributes:
        series: gives the times and the observed years.
        storms: how many peaks make up each tail.
        separation_hours: a peak is the highest value within this time on either side.
        censor: whether a peak at which the record breaks off counts as a lower bound.
    """

    series: Series
    storms: int
    separation_hours: float
    censor: bool = True

    def levels(
        self,
        values: Floats,
        return_periods: Floats,
        *,
        prior: str,
        second_population: bool | Sequence[int] | None = None,
    ) -> tuple[Floats, Floats]:
        """The predictive levels of one series, without intervals.

        Args:
            values: one for each row of `series`.
            return_periods: mean times between exceedances, in years.
            prior: the name of the prior, as in `fit_tail`.
            second_population: as in `fit_tail`.

        Returns:
            The level of each return period, which is NaN below the storms; and the highest peaks, from the
            highest down. Both are in the unit of the values.
        """
        sample = self._sample(values)
        peaks = sample.threshold + np.append(sample.excess, sample.lower)
        if not len(sample.excess) or not sample.scale > 0:  # Such as calms, which all end at 0.
            return np.full(len(return_periods), values.max()), np.full(self.storms, values.max())
        found = posterior(sample, Belief.of(as_prior(prior), second_population), COARSE)
        return Curves(found).predictive.level(1 / return_periods), peaks

    def _sample(self, values: Floats) -> PeakSample:
        storms = attrs.evolve(self._storms, values=values)
        needed = peaks_needed(self.storms, storms.years)
        for high in _ever_lower(storms, needed):
            if len(high.rows(-np.inf)) > 1.1 * needed:
                break
        peaks = _falling(high, -np.inf)
        if len(peaks) <= self.storms:
            raise _too_few(self.storms + 1)
        median = _median(values[:: 1 + len(values) // 5000])
        # Where many of the highest peaks are equal, the tail is those above them.
        return peak_sample(high, float(peaks[self.storms]), self._clock, median)

    @cached_property
    def _storms(self) -> Declustered:
        return declustered(self.series, DECLUSTERING, self.separation_hours)

    @cached_property
    def _clock(self) -> Clock:
        return Clock.of(self.series, censor=self.censor)


def highest_peaks(storms: Declustered, count: int) -> Floats:
    """Find the highest storm peaks of a series, without looking at more rows than needed.

    Args:
        storms: the series, with the rule that tells its storms apart.
        count: how many are wanted.

    Returns:
        The peaks from the highest down. Where storms depend on a threshold, the last entry is the threshold
        of the others.
    """
    for high in _ever_lower(storms, count):
        if storms.rule.needs_threshold:
            threshold = high.next_peak(count - 1)
            if threshold is not None:
                return np.append(_falling(high, threshold)[: count - 1], threshold)
        else:
            peaks = _falling(high, -np.inf)
            if len(peaks) >= count:
                return untied(peaks, count, storms.values)
    raise _too_few(count)


def _ever_lower(storms: Declustered, count: int) -> Iterator[Declustered]:
    """The highest rows, in which so many peaks may lie; then more, and at last all."""
    values = storms.values
    probe = values[:: max(1, len(values) // (20 * count))]
    share = 1.0 if storms.rule.reads_troughs else 20 * count / len(values)
    while int((1 - share) * len(probe)) > 0:
        rank = int((1 - share) * len(probe))
        rows = np.flatnonzero(values >= np.partition(probe, rank)[rank])
        yield attrs.evolve(storms, values=values[rows], hours=storms.hours[rows])
        share *= 3
    yield storms


def _median(values: Floats) -> float:
    """As `np.median` of finite values, in a fifth of its time."""
    middle = len(values) // 2
    parted = np.partition(values, middle)
    return float(parted[middle] if len(values) % 2 else (parted[:middle].max() + parted[middle]) / 2)


def _falling(storms: Declustered, threshold: float) -> Floats:
    return np.sort(storms.values[storms.rows(threshold)])[::-1]


def _too_few(count: int) -> SeawayError:
    return SeawayError(
        f"the record holds fewer than {count} separate storms in some direction. Use a longer record, or "
        "lower `storms_per_year` or `separation_hours`."
    )
