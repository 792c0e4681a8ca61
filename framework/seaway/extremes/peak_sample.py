"""The storm peaks that a predictive tail is fitted to, with their seasons and their gaps."""

import math
from functools import cached_property

import attrs
import numpy as np

from seaway.extremes.series import Series
from seaway.extremes.windows import window_peaks
from seaway.interfaces.declustering import Declustered
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.coverage import storm_gaps
from seaway.values.variables import HOURS_PER_YEAR

MOST_PEAKS_A_YEAR = 25
"""Below these, peaks hide each other, and no longer continue the tail."""
HIDING_GAP_HOURS = 12.0
"""A storm that is highest at the edge of so long a gap may well have been higher within it."""
_ROUTINE_HOURS = 72.0
"""Gaps that come more often, as nights do, are a way of sampling, and each hides little of a storm."""
_LONGEST_STEP_HOURS = 12.0
_EVENTS_A_YEAR = 150
_WINDOW = 0.4
"""The peaks about rank k are averaged over this many times sqrt(k), the scatter of a Poisson count."""
_FEWEST_YEARS_TO_COMPARE = 5


@attrs.frozen(eq=False)
class Clock:
    """What the times of a record tell of its storms.

    Attributes:
        dated: whether hours count from 1970-01-01, and so tell the season.
        steady: whether the rows follow the sea through calms and storms, as a list of events does not.
        breaks: the rising hours at which the record breaks off or resumes.
    """

    dated: bool
    steady: bool
    breaks: Floats

    @classmethod
    def of(cls, series: Series, *, censor: bool) -> "Clock":
        """The clock of a series. The gaps of a list of events, or of one sector's rows, are no breaks."""
        hours, durations, dated = series.hours, series.durations, series.record.time is not None
        steady = len(hours) > 1 and bool(np.median(np.diff(hours)) <= _LONGEST_STEP_HOURS)
        if not (censor and dated and steady) or series.record.time_share < 1:
            return cls(dated, steady, np.empty(0))
        rows, _ = storm_gaps(hours, np.zeros(len(hours)), durations, -np.inf, HIDING_GAP_HOURS)
        if len(rows) * _ROUTINE_HOURS > hours[-1] - hours[0]:
            return cls(dated, steady, np.empty(0))
        return cls(dated, steady, hours[np.unique(np.concatenate([[0, len(hours) - 1], rows, rows + 1]))])

    def breaks_at(self, hours: Floats) -> Flags:
        """Whether the record breaks off or resumes at each of some of its times."""
        return self.breaks.searchsorted(hours, "right") > self.breaks.searchsorted(hours, "left")


@attrs.frozen(eq=False, kw_only=True)
class PeakSample:
    """The peaks above a threshold, from the highest down, and those next below it.

    Attributes:
        rows: of the peaks, in the series that they were taken from.
        excess: of each peak over the threshold; `lower` has those below it, which are negative.
        censored: whether a peak is only a lower bound.
        rise: how far the threshold lies above the median of all values; None for a list of events.
        hours, lower_hours: the time of each peak; None where it does not tell the season.
    """

    threshold: float
    years: float
    rows: Indices
    excess: Floats
    censored: Flags
    lower: Floats
    rise: float | None
    hours: Floats | None
    lower_hours: Floats | None

    @property
    def rate(self) -> float:
        """Peaks a year."""
        return len(self.excess) / self.years

    @property
    def season(self) -> complex:
        """The mean of all peaks' dates as points on the unit circle; 0 without dates."""
        if self.hours is None or self.lower_hours is None:
            return 0j
        return complex(np.exp(2j * np.pi * np.append(self.hours, self.lower_hours) / HOURS_PER_YEAR).mean())

    @cached_property
    def scale(self) -> float:
        """The scale of an exponential tail, from a mean that a few far higher storms do not sway."""
        capped = len(self.excess) // 5
        mean = np.minimum(self.excess, self.excess[capped]).sum() / (len(self.excess) - capped)
        return float(mean / max(1 - self.censored.mean(), 0.25))

    @property
    def lower_scale(self) -> float | None:
        """The same from the peaks below the threshold; None if they are too few to tell."""
        if 2 * len(self.lower) < len(self.excess) or self.lower[-1] >= 0:
            return None
        return -float(self.lower[-1]) / math.log1p((len(self.lower) - 1) / len(self.excess))

    @property
    def body_scale(self) -> float:
        """That of an exponential tail from the median up. It changes least from decade to decade."""
        if self.rise is None or self.rate > MOST_PEAKS_A_YEAR:
            return self.lower_scale or self.scale
        return self.rise / math.log(_EVENTS_A_YEAR / self.rate)


def peaks_needed(count: int, years: float) -> int:
    """How many peaks in all `peak_sample` uses for a tail of `count`."""
    return max(min(3 * count, int(MOST_PEAKS_A_YEAR * years)), count) + 1


def peak_sample(
    storms: Declustered, threshold: float, clock: Clock, median: float | None = None
) -> PeakSample:
    """The peaks of a series about a threshold. Give the `median` of a series whose low rows were left out."""
    threshold, values = storms.off_ties(threshold), storms.values
    rise = threshold - (float(np.median(values)) if median is None else median)
    rows = _falling(storms.rows(threshold), values)
    if storms.rule.needs_threshold:
        summits = window_peaks(values, storms.hours, 2 * storms.separation_hours)
    else:
        summits = storms.rows(-np.inf)
    below = _falling(summits[values[summits] <= threshold], values)
    count = peaks_needed(len(rows), storms.years)
    excess = untied(values[np.append(rows, below)], count, values) - threshold
    return PeakSample(
        threshold=threshold,
        years=storms.years,
        rows=rows,
        excess=excess[: len(rows)].clip(min=0),
        censored=clock.breaks_at(storms.hours[rows]),
        lower=excess[len(rows) :].clip(max=0),
        rise=rise if clock.steady and rise > 0 else None,
        hours=storms.hours[rows] if clock.dated else None,
        lower_hours=storms.hours[below[: count - len(rows)]] if clock.dated else None,
    )


def observed_levels(peaks: Floats, counts: Floats) -> Floats:
    """Read levels from observed storm peaks, by averaging the peaks about each rank.

    Args:
        peaks: from the highest down, along the last axis.
        counts: how many peaks are to exceed each level. They need not be whole numbers.

    Returns:
        The level of each count along the last axis, in the unit of the peaks.
    """
    ranks, middle = np.arange(1, peaks.shape[-1] + 1)[:, None], np.maximum(counts, 1) + 0.5
    kernel = np.exp(-middle * (np.log(ranks / middle) / _WINDOW) ** 2 / 2) / ranks
    return peaks @ (kernel / kernel.sum(axis=0))


def untied(peaks: Floats, count: int, values: Floats) -> Floats:
    """The first `count` of falling peaks. Equal ones, from rounding or bands, are spread over their cell."""
    if (np.diff(peaks[: count + 1]) < 0).all():
        return peaks[:count]
    levels, lower = np.unique(values[values >= peaks[-1]]), values[values < peaks[-1]]
    if len(lower):
        levels = np.append(lower.max(), levels)
    gaps = np.diff(levels, prepend=-np.inf, append=np.inf)
    cells = np.nan_to_num(np.minimum(gaps[:-1], gaps[1:]), posinf=0)[np.searchsorted(levels, peaks)]
    first, last = (np.searchsorted(-peaks, -peaks, side=side) for side in ("left", "right"))
    return (peaks + cells * (0.5 - (np.arange(len(peaks)) - first + 0.5) / (last - first)))[:count]


def dispersion(peak_hours: Floats, hours: Floats, durations: Floats) -> float:
    """How many times more the yearly numbers of storms vary than Poisson's law says; at least 1.

    Years are cut by observed time, so that gaps do not pass for calm years.
    """
    observed = np.cumsum(durations)
    years = int(observed[-1] / HOURS_PER_YEAR + 0.01)
    if years < _FEWEST_YEARS_TO_COMPARE:
        return 1.0
    place = np.interp(peak_hours, hours, observed / observed[-1])
    counts = np.bincount(np.minimum(place * years, years - 1).astype(np.intp), minlength=years)
    return max(float(counts.var(ddof=1) / counts.mean()), 1.0)


def _falling(rows: Indices, values: Floats) -> Indices:
    return rows[np.argsort(-values[rows], kind="stable")]
