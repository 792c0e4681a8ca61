"""Load cycles."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, Indices, as_column, as_count, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, unknown
from seaway.values.levels import as_rising

Measure: TypeAlias = Literal["range", "amplitude"]
GapRule: TypeAlias = Literal["refuse", "split", "bridge"]
MOST_BINS = 1_000_000


def per_range(measure: Measure) -> float:
    """The size, in a measure, of a cycle whose range is 1."""
    if measure not in ("range", "amplitude"):
        raise unknown("measure", measure, ("range", "amplitude"))
    return 1.0 if measure == "range" else 0.5


class CycleCount:
    """What a list of cycles and a matrix of them share. The three arrays have one shape."""

    __slots__ = ()
    ranges: Floats
    means: Floats
    counts: Floats

    @property
    def amplitudes(self) -> Floats:
        """Half of each range."""
        return self.ranges / 2

    @property
    def minima(self) -> Floats:
        """The lower end of each cycle."""
        return self.means - self.amplitudes

    @property
    def maxima(self) -> Floats:
        """The upper end of each cycle."""
        return self.means + self.amplitudes

    @property
    def total(self) -> float:
        """The number of cycles, with halves counted as 0.5."""
        return float(self.counts.sum())

    def equivalent_range(self, slope: float, *, cycles: float) -> float:
        r"""The damage-equivalent load: the constant range that does the same damage in so many cycles.

        It is $(\sum n_i S_i^m / N)^{1/m}$, for $n_i$ cycles of the range $S_i$.

        Args:
            slope: the exponent $m$ of the S-N curve.
            cycles: the number $N$. For the equivalent load at 1 Hz, give the duration in seconds.

        Returns:
            The range, in the unit of the load.
        """
        slope, cycles = as_number(slope, "slope", above=0), as_number(cycles, "cycles", above=0)
        ranges, counts = self._occupied()
        largest = ranges.max(initial=0)
        if largest == 0:
            return 0.0
        return float(largest * (counts @ (ranges / largest) ** slope / cycles) ** (1 / slope))

    def histogram(self, bins: int | ArrayLike = 25, *, measure: Measure) -> tuple[Floats, Floats]:
        """Count the cycles in bins of their size.

        Args:
            bins: the number of equal bins from 0, or their rising edges, which must span every cycle.
            measure: "range" or "amplitude".

        Returns:
            The number of cycles in each bin, and the edges in the unit of the load.
        """
        ranges, counts = self._occupied()
        sizes = ranges * per_range(measure)
        if np.isscalar(bins):
            number = as_count(bins, "bins", at_least=1, at_most=MOST_BINS)
            edges = np.linspace(0, sizes.max(initial=0) or 1, number + 1)
        else:
            edges = as_rising(bins)
        if len(edges) < 2 or ((sizes < edges[0]) | (sizes > edges[-1])).any():
            reach = f", from {sizes.min():g} to {sizes.max():g}" if len(sizes) else ""
            raise SeawayError(f"the edges of the bins must span every {measure}{reach}. Give wider edges.")
        index = np.searchsorted(edges[1:-1], sizes, side="right")
        return np.bincount(index, counts, len(edges) - 1).astype(float), edges

    def exceedances(self) -> tuple[Floats, Floats]:
        """The load spectrum: each distinct range, largest first, and the cycles at least that large."""
        ranges, counts = self._occupied()
        distinct, index = np.unique(ranges, return_inverse=True)
        return distinct[::-1], np.cumsum(np.bincount(index, counts)[::-1], dtype=float)

    def _occupied(self) -> tuple[Floats, Floats]:
        present = self.counts > 0
        return self.ranges[present], self.counts[present]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Cycles(CycleCount, Plotted):
    """Counted cycles, in the unit of the signal. Get them from a counter, or from `from_ranges`.

    Attributes:
        ranges: peak to trough; the amplitude is half of it.
        means: midway between peak and trough.
        counts: 1 for a full cycle, 0.5 for a half.
        starts, ends: the positions in the signal of each cycle's two turning points; None without a signal.
        gaps, gap_rule: the number of stretches of NaN in the signal, and what was done at them.
        warnings: reasons to doubt the count.
    """

    ranges: Floats
    means: Floats
    counts: Floats
    starts: Indices | None = None
    ends: Indices | None = None
    gaps: int = 0
    gap_rule: GapRule = "refuse"
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_ranges(cls, ranges: ArrayLike, *, counts: ArrayLike = 1.0, means: ArrayLike = 0.0) -> "Cycles":
        """Cycles from a table of them, such as a block programme or a long-term distribution.

        Args:
            ranges: from peak to trough, in any unit.
            counts: the number of cycles of each range, or one number for all.
            means: the mean of each, or one for all.

        Returns:
            The cycles.

        Examples:
            >>> import seaway
            >>> cycles = seaway.Cycles.from_ranges([10.0, 20.0], counts=[800, 100])
            >>> print(f"{cycles.equivalent_range(3, cycles=200):.1f}")
            20.0
        """
        columns = {"ranges": as_column(ranges, "ranges").copy()}
        length = len(columns["ranges"])
        for name, values in (("counts", counts), ("means", means)):
            columns[name] = as_column([values] * length if np.isscalar(values) else values, name).copy()
        for name, column in columns.items():
            if len(column) != length:
                raise SeawayError(f"there are {len(column)} {name} for {length} ranges. Give one for each.")
            bad = np.isnan(column) if name == "means" else ~(column >= 0)
            if bad.any():
                raise SeawayError(f"{name} cannot be {column[bad][0]:g}, as at position {bad.argmax()}.")
        return cls(ranges=columns["ranges"], means=columns["means"], counts=columns["counts"])

    @classmethod
    def join(cls, parts: Iterable["Cycles"]) -> "Cycles":
        """Several counts as one, such as those that a stream has returned.

        Args:
            parts: the counts, in one unit.

        Returns:
            All their cycles, in that order.
        """
        parts = list(parts)
        starts = [part.starts for part in parts if part.starts is not None]
        ends = [part.ends for part in parts if part.ends is not None]
        placed, none = len(starts) == len(ends) == len(parts), np.empty(0, dtype=np.intp)
        return cls(
            ranges=np.concatenate([np.empty(0), *(part.ranges for part in parts)]),
            means=np.concatenate([np.empty(0), *(part.means for part in parts)]),
            counts=np.concatenate([np.empty(0), *(part.counts for part in parts)]),
            starts=np.concatenate([none, *starts]) if placed else None,
            ends=np.concatenate([none, *ends]) if placed else None,
            gaps=sum(part.gaps for part in parts),
            gap_rule=next((part.gap_rule for part in parts if part.gap_rule != "refuse"), "refuse"),
            warnings=tuple(dict.fromkeys(text for part in parts for text in part.warnings)),
        )

    __array_ufunc__ = None  # So that a NumPy number times cycles is cycles.

    def __mul__(self, factor: float) -> "Cycles":
        """The same cycles, occurring so many times."""
        return attrs.evolve(self, counts=self.counts * as_number(factor, "a factor", at_least=0))

    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self.ranges)

    def __repr__(self) -> str:
        gaps = f", gaps: {self.gaps} ({self.gap_rule})" if self.gaps else ""
        return f"<Cycles: {self.total:.10g}, largest range {self.ranges.max(initial=0):g}{gaps}>"
