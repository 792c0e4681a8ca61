"""The individual waves of a record."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway.counting.turning_points import turning_points
from seaway.numerics.runs import largest_in_groups, runs
from seaway.values.arrays import Floats, Indices, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, quietly, unknown
from seaway.values.variables import GRAVITY

DEFINITIONS = {
    "downcrossing": ("crossings", False),
    "upcrossing": ("crossings", True),
    "trough-to-trough": ("peaks", False),
    "crest-to-crest": ("peaks", True),
    "minimum-to-minimum": ("extremes", False),
    "maximum-to-maximum": ("extremes", True),
}
"""What a wave runs between, and whether its crest comes before its trough."""
_BLOCK, _MARGIN = 2**15, 32


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Waves(Plotted):
    """The individual waves of a record, in order of time. Get them from `Elevation.waves`.

    Each array has a value for each wave, in metres or seconds.

    Attributes:
        definition: what counts as a wave.
        level: the level that crests and troughs are measured from.
        start, period: when each wave begins, and how long it lasts.
        crest, trough: its height above the level, and its depth below it.
        crest_time, trough_time: when those occur.
        crest_front_period, crest_back_period: the time from the upcrossing to the crest, and from there to
            the downcrossing.
        trough_front_period, trough_back_period: the same for the trough. All four are NaN for waves between
            local extremes.
    """

    definition: str
    level: float
    start: Floats
    period: Floats
    crest: Floats
    trough: Floats
    crest_time: Floats
    trough_time: Floats
    crest_front_period: Floats
    crest_back_period: Floats
    trough_front_period: Floats
    trough_back_period: Floats

    @property
    def height(self) -> Floats:
        """The height from trough to crest, in m."""
        return self.crest + self.trough

    @property
    def crest_period(self) -> Floats:
        """The time from the upcrossing to the downcrossing, in s."""
        return self.crest_front_period + self.crest_back_period

    @property
    def trough_period(self) -> Floats:
        """The time from the downcrossing to the upcrossing, in s."""
        return self.trough_front_period + self.trough_back_period

    @property
    def half_period(self) -> Floats:
        """The time between the trough and the crest, or the minimum and the maximum, in s."""
        return np.abs(self.crest_time - self.trough_time)

    @property
    def steepness(self) -> Floats:
        """The height divided by the deep-water wave length of the period."""
        return 2 * np.pi * self.height / (GRAVITY * self.period**2)

    @property
    def crest_front_speed(self) -> Floats:
        """The mean speed of the rise from the level to the crest, in m/s."""
        return self.crest / self.crest_front_period

    @property
    def crest_back_speed(self) -> Floats:
        """The mean speed of the fall from the crest to the level, in m/s."""
        return self.crest / self.crest_back_period

    @property
    def crest_front_steepness(self) -> Floats:
        """The mean slope of the crest's front, at the deep-water speed of the period."""
        return 2 * np.pi * self.crest_front_speed / (GRAVITY * self.period)

    @property
    def crest_back_steepness(self) -> Floats:
        """The mean slope of the crest's back."""
        return 2 * np.pi * self.crest_back_speed / (GRAVITY * self.period)

    def mean_of_highest(self, share: float = 1 / 3) -> float:
        """The mean height of the highest waves, such as $H_{1/3}$.

        Args:
            share: the share of the waves to take, above 0 and at most 1.

        Returns:
            The height in m, or NaN if that share holds no wave.
        """
        count = int(len(self) * as_number(share, "share", above=0, at_most=1) + 1e-9)
        return float(np.partition(self.height, -count)[-count:].mean()) if count else np.nan

    def __len__(self) -> int:
        return len(self.start)

    def __repr__(self) -> str:
        return f"<Waves: {len(self):,}, {self.definition}>"


def outline(x: Floats, refine: int) -> tuple[Floats, Floats]:
    """The positions and values that settle all waves about zero: extremes, and the samples at crossings.

    A NaN follows each stretch between gaps. The record is refined block by block, to keep memory small.
    """
    positions, values = [np.empty(0)], [np.empty(0)]
    for first, stop in zip(*runs(~np.isnan(x)), strict=True):
        for offset, fine in _refined(x[first:stop], refine):
            steps, sides, kept = np.diff(fine), np.diff(np.sign(fine)) != 0, np.ones(len(fine), dtype=bool)
            kept[1:-1] = (steps[1:] * steps[:-1] <= 0) | sides[1:] | sides[:-1]
            places = np.flatnonzero(kept)
            positions.append(first + offset + places / refine)
            values.append(fine[places])
        positions.append(np.full(1, np.nan))
        values.append(np.full(1, np.nan))
    return np.concatenate(positions), np.concatenate(values)


def _refined(x: Floats, refine: int) -> Iterator[tuple[int, Floats]]:
    from scipy.interpolate import CubicSpline

    powers = (np.arange(refine) / refine) ** np.arange(3, -1, -1)[:, None]
    for start in range(0, len(x) - 1, _BLOCK):
        stop = min(start + _BLOCK, len(x) - 1)
        if refine == 1:
            yield start, x[start : stop + 1]
        else:
            low = max(start - _MARGIN, 0)  # A spline forgets a sample within 32 others.
            near = x[low : stop + 1 + _MARGIN]
            pieces = CubicSpline(np.arange(len(near)), near).c[:, start - low : stop - low]
            yield start, np.append(pieces.T @ powers, x[stop])


def crossings_of(times: Floats, values: Floats) -> tuple[Indices, Floats]:
    """The point before each crossing of zero, and its time. To touch zero is not to cross it.

    A stretch that starts at zero crosses it when it leaves.
    """
    sides = np.sign(values)
    known = (sides != 0) | np.isnan(np.append(np.nan, values[:-1]))
    sides = sides[np.maximum.accumulate(np.where(known, np.arange(len(sides)), 0))]
    before = np.flatnonzero(np.abs(np.diff(sides)) > 0)
    share = values[before] / (values[before] - values[before + 1])
    return before, times[before] + share * (times[before + 1] - times[before])


def waves_of(times: Floats, values: Floats, definition: str, level: float, threshold: float) -> Waves:
    """The waves of an outline about `level`. None spans a gap."""
    if definition not in DEFINITIONS:
        raise unknown("definition of a wave", definition, DEFINITIONS)
    between, crest_first = DEFINITIONS[definition]
    if threshold and between != "extremes":
        raise SeawayError("the rainflow threshold applies only to waves between local minima or maxima.")
    if between == "extremes":
        with quietly():
            points = turning_points(values, threshold=threshold, gaps="split")
        peaks, when, is_crest = points.values.copy(), times[points.positions], points.is_maximum
        peaks[[end for piece in points.pieces for end in (piece.start, piece.stop - 1)]] = np.nan
        begins = ends = np.full(len(peaks), np.nan)
    else:
        before, crossed = crossings_of(times, values)
        begins, ends = crossed[:-1], crossed[1:]
        places, peaks = _peaks(values, before)
        when, is_crest = times[places], peaks > 0
    # Each crest and trough is a half wave, which is NaN if it holds a gap or an end.
    halves = 2 if between == "crossings" else 3
    first = np.flatnonzero(is_crest[: max(len(peaks) - halves + 1, 0)] == crest_first)
    first = first[~np.isnan(peaks[first[:, None] + np.arange(halves)]).any(axis=1)]
    crests, troughs = (first, first + 1) if crest_first else (first + 1, first)
    start, end = (
        (begins[first], ends[first + 1]) if between == "crossings" else (when[first], when[first + 2])
    )
    return Waves(
        definition=definition,
        level=level,
        start=start,
        period=end - start,
        crest=peaks[crests],
        trough=-peaks[troughs],
        crest_time=when[crests],
        trough_time=when[troughs],
        crest_front_period=when[crests] - begins[crests],
        crest_back_period=ends[crests] - when[crests],
        trough_front_period=when[troughs] - begins[troughs],
        trough_back_period=ends[troughs] - when[troughs],
    )


def _peaks(values: Floats, before: Indices) -> tuple[Indices, Floats]:
    """The first point farthest from zero between each two crossings, and its value; NaN across a gap."""
    if len(before) < 2:
        return np.empty(0, dtype=np.intp), np.empty(0)
    offset = before[0] + 1
    places = offset + largest_in_groups(np.abs(values[offset : before[-1] + 1]), before[:-1] + 1 - offset)
    return places, values[places]
