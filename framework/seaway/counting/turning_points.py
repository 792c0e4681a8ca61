"""The turning points of a load, and the rainflow filter."""

import itertools
from collections.abc import Callable, Iterator

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.scanner import Batch, Scanner, joined
from seaway.numerics.loops import scanning_kernel
from seaway.values.arrays import Flags, Floats, Indices, as_number
from seaway.values.cycles import GapRule
from seaway.values.errors import announce
from seaway.values.levels import as_levels, nearest_level
from seaway.values.signal import Signal


@attrs.frozen(eq=False, repr=False, kw_only=True)
class TurningPoints:
    """The local extremes of a load, with both its ends. Every counter takes them in place of the load.

    Attributes:
        positions: the index of each in the load. A plateau counts once, at its start.
        values: the load there.
        pieces: a slice of these arrays for each stretch of the load that is counted separately.
        mean: the mean of all the load's samples.
        gaps, gap_rule: the number of stretches of NaN in the load, and what was done at them.
        warnings: what the gaps mean for the count.
    """

    positions: Indices
    values: Floats
    pieces: tuple[slice, ...]
    mean: float
    gaps: int = 0
    gap_rule: GapRule = "refuse"
    warnings: tuple[str, ...] = ()

    @property
    def is_maximum(self) -> Flags:
        """Which points lie above their neighbours."""
        flags = np.zeros(len(self), dtype=bool)
        first = steps_of(self)
        rising = self.values[first + 1] > self.values[first]
        flags[first + rising] = True
        return flags

    def filtered(self, threshold: float) -> "TurningPoints":
        """Remove the small cycles by Rychlik's rainflow filter, and leave the others unchanged.

        Args:
            threshold: the largest range to remove, in the load's unit.

        Returns:
            The turning points that remain.
        """
        threshold = as_number(threshold, "threshold", at_least=0)
        return (
            self._thinned(self.values, lambda values: _hysteresis(values, threshold)) if threshold else self
        )

    def discretised(self, levels: int | ArrayLike) -> "TurningPoints":
        """Move each point to its nearest level.

        Args:
            levels: rising levels in the load's unit, or how many to spread evenly over the load.

        Returns:
            The moved points, without those that no longer turn.
        """
        grid = as_levels(levels, self.values)
        return self._thinned(grid[nearest_level(self.values, grid)], turning_indices)

    def oscillations(self, lower: float, upper: float) -> int:
        """Count how often the load rises across an interval.

        Args:
            lower, upper: the ends of the interval, in the load's unit.

        Returns:
            The number of rises from `lower` or below to `upper` or above.
        """
        lower = as_number(lower, "lower")
        upper = as_number(upper, "upper", above=lower)
        sides = (self.values >= upper).astype(int) - (self.values <= lower)
        return sum(int((np.diff(sides[piece][sides[piece] != 0]) > 0).sum()) for piece in self.pieces)

    def irregularity(self, level: float | None = None) -> float:
        """The upcrossings of a level for each local maximum. The ends of the load are no maxima.

        Args:
            level: in the load's unit; the mean if not given.

        Returns:
            The irregularity factor: 1 for a narrow band, near 0 for a wide one, and NaN without a maximum.
        """
        level = self.mean if level is None else as_number(level, "level")
        first = steps_of(self)
        before, after = self.values[first], self.values[first + 1]
        maxima = ((after > before)[:-1] & (np.diff(first) == 1)).sum()
        return float(((before < level) & (level <= after)).sum() / maxima) if maxima else np.nan

    def _thinned(self, values: Floats, keep: Callable[[Floats], Indices]) -> "TurningPoints":
        parts = [piece.start + keep(values[piece]) for piece in self.pieces]
        kept = np.concatenate([np.empty(0, dtype=np.intp), *parts])
        pieces = _slices(list(itertools.accumulate(map(len, parts))))
        return attrs.evolve(self, positions=self.positions[kept], values=values[kept], pieces=pieces)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        gaps = f", gaps: {self.gaps} ({self.gap_rule})" if self.gaps else ""
        return f"<TurningPoints: {len(self):,}{gaps}>"


def steps_of(points: TurningPoints) -> Indices:
    """The index of each point that has a next one in its stretch."""
    return np.delete(np.arange(len(points)), [piece.stop - 1 for piece in points.pieces])


def batches_of(points: TurningPoints) -> Iterator[Batch]:
    """One for each stretch between gaps."""
    return (Batch(points.positions[piece], points.values[piece], True) for piece in points.pieces)


def turning_points(
    load: ArrayLike | Signal | TurningPoints, /, *, threshold: float = 0.0, gaps: GapRule = "refuse"
) -> TurningPoints:
    """Find the peaks and troughs of a load.

    Args:
        load: its samples, or a signal of one channel. An infinite value is an error.
        threshold: remove the cycles up to this range, in the load's unit.
        gaps: what to do at NaN: "refuse" the load, "split" it into stretches, or "bridge" the gap.

    Returns:
        The turning points, with the first and the last sample.

    Examples:
        >>> from seaway import fatigue
        >>> fatigue.turning_points([0, 2, 5, 4, 6, 1], threshold=1).values.tolist()
        [0.0, 6.0, 1.0]
    """
    scanner = Scanner(gaps)
    if isinstance(load, TurningPoints):
        return load.filtered(threshold)
    batches = [*scanner.feed(load), *scanner.finish()]
    ends = itertools.accumulate(len(batch.values) for batch in batches)
    positions, values = joined(batches)
    points = TurningPoints(
        positions=positions,
        values=values,
        pieces=_slices([end for end, batch in zip(ends, batches, strict=True) if batch.final]),
        mean=scanner.mean,
        gaps=scanner.gaps,
        gap_rule=gaps,
        warnings=scanner.warnings,
    )
    announce(points.warnings)
    return points.filtered(threshold)


def turning_indices(values: Floats) -> Indices:
    """Find the turning points of a load without gaps.

    Args:
        values: its samples.

    Returns:
        The index of each turning point, with the first and the last sample.
    """
    return turning_points(values).positions


def _slices(stops: list[int]) -> tuple[slice, ...]:
    return tuple(itertools.starmap(slice, itertools.pairwise([0, *stops])))


@scanning_kernel
def _hysteresis(values: Floats, threshold: float) -> Indices:
    """The extremes from which the load moves back by more than the threshold, and the last one."""
    kept = np.zeros(len(values), dtype=np.intp)
    lowest = highest = last = 0
    sign = 0.0
    for index in range(1, len(values)):
        if last == 0:
            lowest = index if values[index] < values[lowest] else lowest
            highest = index if values[index] > values[highest] else highest
            if values[highest] - values[lowest] > threshold:
                kept[0], kept[1], last = min(lowest, highest), index, 1
                sign = 1.0 if index == highest else -1.0
            continue
        advance = sign * (values[index] - values[kept[last]])
        if advance < -threshold:
            last, sign = last + 1, -sign
            kept[last] = index
        elif advance > 0:
            kept[last] = index
    return kept[: last + 1]
