"""Weighted observations, as estimators receive them."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np

from seaway.values.arrays import Array, Flags, Floats, as_column, as_weights
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting
from seaway.values.notices import Notice


@attrs.frozen(eq=False)
class Sample(Lasting):
    """Finite observations with positive weights, as an estimator gets them.

    A sample of one variable is sorted, and its equal values are merged into weights.

    Attributes:
        columns: an array for each variable.
        weights: how often each row occurred.
        warnings: what was left out or changed.
        censored: if some observations are only bounds, a sample whose columns are the lower and the upper end
            of every observation. `columns` then holds stand-ins to guess from.
    """

    columns: tuple[Floats, ...]
    weights: Floats
    warnings: tuple[str, ...] = ()
    censored: "Sample | None" = attrs.field(default=None, kw_only=True)

    @classmethod
    def of(cls, columns: Mapping[str, object], weights: object = None) -> Self:
        """Check users' columns, and leave out the rows that have a missing value or no weight.

        Args:
            columns: the values of each variable, under the name that errors are to give it.
            weights: how often each row occurred.

        Returns:
            The sample.
        """
        arrays = [as_column(values, name) for name, values in columns.items()]
        if len({len(array) for array in arrays}) > 1:
            lengths = " and ".join(str(len(array)) for array in arrays)
            raise SeawayError(f"{' and '.join(columns)} must be equally long, but have {lengths} values.")
        counts = np.ones(len(arrays[0])) if weights is None else as_weights(weights, len(arrays[0]))
        missing = np.any([np.isnan(array) for array in arrays], axis=0)
        warnings = missing_notices(missing)
        keep = ~missing & (counts > 0)
        if not keep.all():
            arrays, counts = [array[keep] for array in arrays], counts[keep]
        if len(arrays) == 1 and weights is None:
            distinct, repeats = np.unique(arrays[0], return_counts=True)
            return cls((distinct,), repeats.astype(float), warnings)
        if len(arrays) == 1 and len(arrays[0]):
            return cls(*_collapsed(arrays[0], counts), warnings)
        return cls(tuple(arrays), counts, warnings)

    @property
    def x(self) -> Floats:
        """The first column."""
        return self.columns[0]

    @property
    def size(self) -> float:
        """The number of observations: the sum of the weights."""
        return float(self.weights.sum())

    def mean(self, values: Floats) -> float:
        """The weighted mean of one value per row, such as `sample.mean(np.log(sample.x))`.

        Args:
            values: one for each row.

        Returns:
            The mean.
        """
        return float((self.weights * values).sum() / self.size)

    def std(self, values: Floats) -> float:
        """The weighted standard deviation of one value per row, with divisor n.

        Args:
            values: one for each row.

        Returns:
            The standard deviation.
        """
        return float(np.sqrt(self.mean((values - self.mean(values)) ** 2)))

    @property
    def counted(self) -> bool:
        """Whether the weights are whole numbers. Others are shares of a sample whose size is unknown."""
        return bool((self.weights == np.round(self.weights)).all())

    def variance(self) -> float:
        """Of the first column, with divisor n - 1 where the weights are counts."""
        return self.std(self.x) ** 2 * (self.size / (self.size - 1) if self.counted and self.size > 1 else 1)

    def skewness(self) -> float:
        """The third standardised moment of the first column."""
        return self.mean(((self.x - self.mean(self.x)) / self.std(self.x)) ** 3)

    def ordered(self, index: Array) -> Floats:
        """The order statistics of a sample of one variable, whose weights are whole numbers.

        Args:
            index: places in the sorted observations, with 0 for the smallest.

        Returns:
            The observations at those places.
        """
        rows = np.searchsorted(np.cumsum(self.weights), index, side="right")
        return self.x[np.minimum(rows, len(self.x) - 1)]

    def quantile(self, p: Array) -> Floats:
        """The quantiles of a sample of one variable, linear between order statistics as in `numpy.quantile`.

        Args:
            p: probabilities from 0 to 1.

        Returns:
            A value for each probability.
        """
        if not self.counted:
            return np.asarray(np.interp(p, self.positions(), self.x))
        index, share = np.divmod(np.asarray(p) * (self.size - 1), 1)
        return self.ordered(index) + share * (self.ordered(index + 1) - self.ordered(index))

    def correlation(self) -> float:
        """Pearson's correlation of the first two columns; for ranks, that is Spearman's."""
        first, second = (column - self.mean(column) for column in self.columns[:2])
        return self.mean(first * second) / float(np.sqrt(self.mean(first**2) * self.mean(second**2)))

    def positions(self) -> Floats:
        """Plotting positions (i - 1/2) / n of a sample of one variable; ties share their mean position."""
        return (np.cumsum(self.weights) - self.weights / 2) / self.size


def missing_notices(missing: Flags) -> tuple[Notice, ...]:
    """The warning that some rows were left out, if any were."""
    if not missing.any():
        return ()
    return (Notice(f"Left out {missing.sum():,} missing of {len(missing):,} values.", code="missing-values"),)


def _collapsed(x: Floats, counts: Floats) -> tuple[tuple[Floats], Floats]:
    """The distinct values from the lowest up, and the weight of each."""
    if (x[1:] < x[:-1]).any():
        order = np.argsort(x)
        x, counts = x[order], counts[order]
    starts = np.flatnonzero(np.concatenate([[True], x[1:] != x[:-1]]))
    return (x[starts],), np.add.reduceat(counts, starts)


def ranks(values: Floats, weights: Floats | None = None) -> Floats:
    """Turn values into the pseudo-observations that a copula is fitted to.

    Args:
        values: a column with nothing missing.
        weights: how often each value occurred.

    Returns:
        The mean rank of each value, divided by n + 1.
    """
    _, group = np.unique(values, return_inverse=True)
    counts = np.bincount(group, weights)
    # Shares that add up to less than the number of rows are not counts, and would crowd round one half.
    counts = counts * max(1.0, len(counts) / counts.sum())
    return ((np.cumsum(counts) - (counts - 1) / 2) / (counts.sum() + 1))[group]


def moments_of(x: Floats) -> dict[str, float]:
    """The `std` (by n - 1), `skewness` and `kurtosis` (3 if normal) of a long series, without sorting it."""
    z = (x - x.mean()) / x.std()
    squares = z * z
    return {"std": x.std(ddof=1), "skewness": squares @ z / len(z), "kurtosis": squares @ squares / len(z)}


def exceeded(values: Floats, weights: Floats, p: Floats) -> Floats:
    """The levels that weighted values exceed with the probabilities p, summed from the top down."""
    order = np.argsort(-values)
    return np.interp(p, (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum(), values[order])
