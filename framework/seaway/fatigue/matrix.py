"""Cycle matrices: min-max and rainflow."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.reconstruction import load_with_cycles
from seaway.values.arrays import Floats, as_floats, as_number
from seaway.values.cycles import CycleCount
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, quoted
from seaway.values.levels import as_levels, nearest_level


def _as_grid(levels: ArrayLike) -> Floats:
    return as_levels(levels)


def _as_counts(counts: ArrayLike) -> Floats:
    return as_floats(counts, "counts").copy()


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CycleMatrix(CycleCount, Plotted):
    """Cycles on discrete levels. It serves wherever counted cycles do.

    Matrices on the same levels can be added, and multiplied by numbers.

    Attributes:
        levels: up to 2,048 rising levels, in the load's unit.
        counts: numbers, rates or shares, with a row for each minimum and a column for each maximum. The
            diagonal holds the cycles that are too small for the levels.
    """

    levels: Floats = attrs.field(converter=_as_grid)
    counts: Floats = attrs.field(converter=_as_counts)

    __array_ufunc__ = None  # So that a NumPy number times a matrix is a matrix.

    def __attrs_post_init__(self) -> None:
        size = len(self.levels)
        if self.counts.shape != (size, size):
            raise SeawayError(f"{size} levels need {size} by {size} counts, not {self.counts.shape}.")
        bad = ~np.isfinite(self.counts) | (self.counts < 0)
        if bad.any():
            row, column = np.argwhere(bad)[0]
            raise SeawayError(f"counts[{row}, {column}] is {self.counts[row, column]:g}. Give 0 or more.")
        if np.tril(self.counts, -1).any():
            raise SeawayError(
                "there are counts below the diagonal, where the minimum would exceed the maximum. Rows are "
                "minima and columns maxima: transpose the matrix, or fold it if it is a from-to matrix."
            )

    @classmethod
    def from_oscillations(cls, levels: ArrayLike, oscillations: ArrayLike) -> "CycleMatrix":
        """The rainflow matrix with a given oscillation count. This undoes `oscillations`.

        Args:
            levels: rising, in the load's unit.
            oscillations: how often the load rises from each row's level to each column's.

        Returns:
            The matrix.
        """
        table = as_floats(oscillations, "oscillations")
        if table.ndim != 2:
            raise SeawayError(f"oscillations must be a square matrix, but have shape {table.shape}.")
        counts = np.triu(-np.diff(np.diff(table, axis=0, prepend=0), axis=1, append=0), 1)
        rounding = np.abs(counts) < 1e-13 * np.abs(table).max(initial=0)
        if (counts[~rounding] < 0).any():
            raise SeawayError("these are not the oscillations of any load: they imply a negative count.")
        return cls(levels=levels, counts=np.maximum(counts, 0))

    @property
    def minima(self) -> Floats:
        """The lower level of each cell."""
        return np.minimum.outer(self.levels, self.levels)

    @property
    def maxima(self) -> Floats:
        """The upper level of each cell."""
        return np.maximum.outer(self.levels, self.levels)

    @property
    def ranges(self) -> Floats:  # type: ignore[override]
        """The range of each cell."""
        return self.maxima - self.minima

    @property
    def means(self) -> Floats:  # type: ignore[override]
        """The mean of each cell."""
        return (self.minima + self.maxima) / 2

    def oscillations(self) -> Floats:
        """For i < j, the cycles from level i or below to level j or above.

        Of a rainflow matrix, that is how often the load rises across the interval.
        """
        return np.triu(self.counts.cumsum(axis=0)[:, ::-1].cumsum(axis=1)[:, ::-1], 1)

    def filtered(self, threshold: float) -> "CycleMatrix":
        """Remove the small cycles. On a rainflow matrix, this is the rainflow filter.

        Args:
            threshold: the largest range to remove, in the load's unit.

        Returns:
            The matrix of the cycles that remain.
        """
        limit = as_number(threshold, "threshold", at_least=0) + 1e-9 * np.diff(self.levels).min()
        return attrs.evolve(self, counts=np.where(self.ranges > limit, self.counts, 0))

    def smoothed(self, bandwidth: float = 1.0) -> "CycleMatrix":
        """Spread each cell over its neighbours. That adds damage, so it is for pictures and Markov models.

        Args:
            bandwidth: the standard deviation of the Gaussian kernel, in steps of level.

        Returns:
            A matrix with the same number of cycles, none of which has crossed the diagonal.
        """
        width = max(as_number(bandwidth, "bandwidth", above=0), 1e-3)
        steps = np.arange(len(self.levels))
        weights = np.exp(-0.5 * (np.subtract.outer(steps, steps) / width) ** 2)
        allowed = steps[:, None] < steps
        reach = weights @ allowed @ weights
        shares = np.divide(self.counts, reach, out=np.zeros_like(reach), where=allowed)
        return attrs.evolve(self, counts=allowed * (weights @ shares @ weights) + ~allowed * self.counts)

    def simulate(self, cycles: int | None = None, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Simulate a load that has exactly these rainflow cycles, when counted with `residue="repeat"`.

        Fractions of a cycle are rounded up or down at random. A repeated load always has a cycle from its
        lowest to its highest point. If the matrix has none, one is added with a warning.

        Args:
            cycles: scale the counts to this total first.
            seed: a whole number or a NumPy generator, to make the result repeatable.

        Returns:
            The values of the turning points.
        """
        return self.levels[load_with_cycles(self.counts, cycles, seed)]

    def __add__(self, other: "CycleMatrix") -> "CycleMatrix":
        if not isinstance(other, CycleMatrix):
            return NotImplemented
        check_same_levels(self, other)
        return attrs.evolve(self, counts=self.counts + other.counts)

    def __radd__(self, zero: int) -> "CycleMatrix":
        return self if zero == 0 else NotImplemented  # `sum` starts from 0.

    def __mul__(self, factor: float) -> "CycleMatrix":
        return attrs.evolve(self, counts=self.counts * as_number(factor, "a factor", at_least=0))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "CycleMatrix":
        return self * (1 / as_number(divisor, "a divisor", above=0))

    def __repr__(self) -> str:
        low, high = self.levels[[0, -1]]
        return f"<CycleMatrix: {self.total:.10g} on {len(self.levels)} levels from {low:g} to {high:g}>"


def cycle_matrix(cycles: CycleCount, /, *, levels: int | ArrayLike = 64) -> CycleMatrix:
    """Sort counted cycles into a matrix, with each end at its nearest level.

    Args:
        cycles: from a counter, or another matrix.
        levels: rising levels in the load's unit, or how many to spread evenly over the cycles. A cycle more
            than half a step beyond the levels is an error.

    Returns:
        The matrix, with minima in rows and maxima in columns.
    """
    check_count(cycles)
    present = cycles.counts > 0
    minima, maxima = cycles.minima[present], cycles.maxima[present]
    grid = as_levels(levels, np.array([minima.min(), maxima.max()]) if len(minima) else minima)
    rows, columns = nearest_level(np.stack([minima, maxima]), grid)
    counts = np.bincount(rows * len(grid) + columns, cycles.counts[present], len(grid) ** 2)
    return CycleMatrix(levels=grid, counts=counts.reshape(len(grid), -1))


def check_count(cycles: object) -> None:
    """Refuse what is neither cycles nor a cycle matrix."""
    if not isinstance(cycles, CycleCount):
        raise SeawayError(
            f"expected cycles or a cycle matrix, but got {quoted(cycles)}. Count a load first, or use "
            "Cycles.from_ranges."
        )


def check_same_levels(first: CycleMatrix, second: CycleMatrix) -> None:
    """Refuse matrices whose cells do not mean the same."""
    same = len(first.levels) == len(second.levels)
    if not same or np.abs(first.levels - second.levels).max() > 1e-9 * np.diff(first.levels).min():
        raise SeawayError("the matrices have different levels. Make them with the same array of `levels`.")
