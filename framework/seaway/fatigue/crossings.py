"""Level-crossing spectra."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.level_sets import crossing_counts, nested_cycles
from seaway.counting.turning_points import TurningPoints, steps_of, turning_points
from seaway.fatigue.crossing_load import load_with_crossings
from seaway.values.arrays import Floats, as_column, as_floats
from seaway.values.cycles import CycleCount, Cycles, GapRule
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError
from seaway.values.levels import as_rising, class_edges
from seaway.values.signal import Signal


def _as_counts(counts: ArrayLike) -> Floats:
    return as_column(counts, "counts").copy()


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Crossings(Plotted):
    """How often a load crosses each level upwards, as a step function. Get one from `level_crossings`.

    A rise crosses the levels above its minimum, up to and including its maximum.

    Attributes:
        levels: where the count changes, in the load's unit.
        counts: the upcrossings of each level. A count holds down to the level before, so the first is 0.
            Divide by the duration for a rate.
    """

    levels: Floats = attrs.field(converter=as_rising)
    counts: Floats = attrs.field(converter=_as_counts)

    def __attrs_post_init__(self) -> None:
        if len(self.counts) != len(self.levels) or not (self.counts >= 0).all():
            raise SeawayError("crossings need one count, 0 or more, for each level.")
        if self.counts[:1].any():
            raise SeawayError(
                "no load crosses its lowest level, so the first count must be 0. For the values of a smooth "
                "spectrum, use Crossings.from_curve."
            )

    @classmethod
    def from_curve(cls, levels: ArrayLike, counts: ArrayLike) -> "Crossings":
        """Make the step function from a smooth curve, such as Rice's formula.

        Args:
            levels: two or more rising levels, in the load's unit.
            counts: the upcrossings of each, or their rates.

        Returns:
            Crossings in which each count holds half way to the next levels.
        """
        grid = as_rising(levels)
        if len(grid) < 2:
            raise SeawayError("a crossing spectrum needs two levels or more.")
        return cls(levels=class_edges(grid), counts=np.concatenate([[0.0], _as_counts(counts)]))

    @property
    def most_crossed(self) -> float:
        """The middle of the first step with the highest count; NaN if nothing is crossed."""
        if not self.counts.any():
            return np.nan
        peak = self.counts.argmax()
        return float(self.levels[peak - 1 : peak + 1].mean())

    def at(self, level: ArrayLike) -> Floats:
        """Look up the upcrossings of any levels.

        Args:
            level: one or more, in the load's unit.

        Returns:
            The count for each.
        """
        level = as_floats(level, "the level")
        counts = np.append(self.counts, 0.0)[np.searchsorted(self.levels, level)]
        return np.where(np.isnan(level), np.nan, counts)[()]

    def cycles(self) -> Cycles:
        """The most damaging cycles with these crossings: the widest possible first, then what is left."""
        lower, upper, counts = nested_cycles(self.counts)
        low, high = self.levels[lower], self.levels[upper]
        return Cycles(ranges=high - low, means=(low + high) / 2, counts=counts)

    def simulate(
        self, n: int, *, irregularity: float, seed: int | np.random.Generator | None = None
    ) -> Floats:
        """Simulate a load whose crossings are, on average, in proportion to these.

        The load is a transformed Gaussian sequence. Its crossings have one mode, so a target with several
        draws a warning.

        Args:
            n: the number of turning points, up to 50 million.
            irregularity: the upcrossings of the most crossed level for each maximum, from 0.01 to 1.
            seed: a whole number or a NumPy generator, to make the result repeatable.

        Returns:
            The values of the turning points.
        """
        return load_with_crossings(self.levels, self.counts, n, irregularity, seed)

    def __repr__(self) -> str:
        return f"<Crossings of {len(self.levels):,} levels, at most {self.counts.max(initial=0):g}>"


def level_crossings(
    source: ArrayLike | Signal | TurningPoints | CycleCount, /, *, gaps: GapRule = "refuse"
) -> Crossings:
    """Count how often a load crosses each level upwards.

    Args:
        source: a load, its turning points, cycles or a cycle matrix.
        gaps: what to do at NaN: "refuse" the load, "split" it into stretches, or "bridge" the gap.

    Returns:
        The exact crossing spectrum, without classes.
    """
    if isinstance(source, CycleCount):
        present = (source.counts > 0) & (source.ranges > 0)
        ends = np.concatenate([source.minima[present], source.maxima[present]])
        levels, index = np.unique(ends, return_inverse=True)
        # Ends that differ only by the rounding of mean and range are one level.
        apart = np.diff(levels, prepend=-np.inf) > 4 * np.spacing(np.abs(ends).max(initial=0))
        levels, index = levels[apart], (np.cumsum(apart) - 1)[index]
        (lower, upper), weights = index.reshape(2, -1), source.counts[present]
    else:
        points = turning_points(source, gaps=gaps)
        levels, index = np.unique(points.values, return_inverse=True)
        first = steps_of(points)
        first = first[index[first + 1] > index[first]]
        lower, upper, weights = index[first], index[first + 1], np.ones(len(first))
    return Crossings(levels=levels, counts=crossing_counts(lower, upper, weights, len(levels)))
