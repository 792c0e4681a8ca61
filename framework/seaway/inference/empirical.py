"""The dependence in a sample of pairs, without a model."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.sample import Sample, ranks
from seaway.values.arrays import Array, Floats, Indices, as_floats, as_number
from seaway.values.circular import Angles, unwrapped
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

GRID = 100
"""The points along each axis of the Cramer-von Mises distance (Fazeres-Ferradosa et al. 2018, eq. 8)."""
TAIL_LEVEL = 0.05


@attrs.frozen(kw_only=True)
class DependenceMeasures:
    """How strongly two variables depend on each other, as a whole and in their tails.

    Attributes:
        tau, rho: Kendall's and Spearman's rank correlations; for data, corrected for ties.
        lower_tail, upper_tail: the probability that one variable is extreme, given that the other is.
            For a copula this is the classical limit; for data, its estimate at `level`.
        lower_schmid_schmidt, upper_schmid_schmidt: Spearman's rho within the corner of side `level`
            (Schmid and Schmidt 2007). It is another quantity than the limit, and the same for both.
        level: the share of each variable that counts as its tail.
    """

    tau: float
    rho: float
    lower_tail: float
    upper_tail: float
    lower_schmid_schmidt: float
    upper_schmid_schmidt: float
    level: float


def tail_level(level: object) -> float:
    """A user's share of a tail."""
    return as_number(level, "level, the share of a tail,", at_least=1e-4, at_most=0.5)


def schmid_schmidt(integral: float, level: float) -> float:
    """The integral of a copula over a corner, on a scale from independence (0) to perfect dependence (1)."""
    return float((integral - level**4 / 4) / (level**3 / 3 - level**4 / 4))


def on_unit_square(u: ArrayLike, v: ArrayLike) -> tuple[Floats, Floats]:
    """A user's arguments of a copula, in one shape."""
    try:
        a, b = np.broadcast_arrays(as_floats(u, "u"), as_floats(v, "v"))
    except ValueError:
        raise SeawayError(f"u and v have shapes {np.shape(u)} and {np.shape(v)}, which differ.") from None
    for values in (a, b):
        outside = (values < 0) | (values > 1)
        if outside.any():
            raise SeawayError(f"a copula takes values from 0 to 1, but {values[outside][0]:g} was given.")
    return a, b


@attrs.frozen(eq=False, repr=False)
class EmpiricalCopula:
    """Pairs as ranks. Get one from `empirical_copula`.

    Attributes:
        u, v: the pseudo-observations, to which copulas are fitted: mean ranks divided by n + 1.
        weights: how often each pair occurred.
    """

    u: Floats
    v: Floats
    weights: Floats

    def cdf(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The empirical distribution function.

        Args:
            u, v: values from 0 to 1, which broadcast.

        Returns:
            The share of the pairs at or below both.
        """
        a, b = on_unit_square(u, v)
        below = weight_below(self.u, self.v, self.weights, a.ravel(), b.ravel()).reshape(a.shape)
        return np.where(np.isnan(a + b), np.nan, below / self.weights.sum())

    def on_grid(self, grid: int = GRID) -> Floats:
        """The empirical distribution function on an even grid.

        Args:
            grid: the number of points along each axis, at i / grid for i from 1 to grid.

        Returns:
            A square array, with u along the rows.
        """
        ticks = np.arange(1, grid + 1) / grid
        cells = np.searchsorted(ticks, self.u) * grid + np.searchsorted(ticks, self.v)
        counts = np.bincount(cells, self.weights, grid * grid).reshape(grid, grid)
        return counts.cumsum(axis=0).cumsum(axis=1) / self.weights.sum()

    def distance(self, cdf: Callable[[Floats, Floats], Floats], *, grid: int = GRID) -> float:
        """The Cramer-von Mises distance to a copula. Lower is better.

        Args:
            cdf: the copula's `cdf`.
            grid: the number of points along each axis.

        Returns:
            The sum of squared differences on the grid.
        """
        ticks = np.arange(1, grid + 1) / grid
        return float(((cdf(ticks[:, None], ticks) - self.on_grid(grid)) ** 2).sum())

    def tau(self) -> float:
        """Kendall's tau-b, which leaves tied pairs out."""
        u, v, weights = self.u, self.v, self.weights
        if np.ptp(weights) == 0:
            from scipy.stats import kendalltau

            return float(kendalltau(u, v).statistic)
        left = np.tile(np.nextafter(u, 0), 3)
        heights = np.concatenate([np.nextafter(v, 0), v, np.ones_like(v)])
        lower, not_higher, every = weight_below(u, v, weights, left, heights).reshape(3, -1)
        untied = [(weights.sum() ** 2 - (_tied(column, weights) ** 2).sum()) / 2 for column in (u, v)]
        return float(weights @ (lower - (every - not_higher)) / np.sqrt(untied[0] * untied[1]))

    def measures(self, *, level: float = TAIL_LEVEL) -> DependenceMeasures:
        """Measure the dependence, as a whole and in the tails.

        Args:
            level: the share of each variable that counts as its tail.

        Returns:
            Kendall's tau, Spearman's rho and both kinds of tail dependence.
        """
        level, sample = tail_level(level), Sample((self.u, self.v), self.weights)
        if level * max(len(self.u), sample.size) < 10:
            text = f"Only {level * len(self.u):.2g} pairs lie in each tail, so its measures are mostly noise."
            announce([Notice(text, code="few-extremes")])
        tails = {}
        for tail, (u, v) in {"lower": (self.u, self.v), "upper": (1 - self.u, 1 - self.v)}.items():
            first, second = np.maximum(level - u, 0), np.maximum(level - v, 0)
            # With ties a tail holds more or less than `level`, so the condition is counted too.
            either = (sample.mean(np.sign(first)) + sample.mean(np.sign(second))) / 2
            tails[f"{tail}_tail"] = sample.mean(np.sign(first * second)) / either if either else 0.0
            tails[f"{tail}_schmid_schmidt"] = schmid_schmidt(sample.mean(first * second), level)
        return DependenceMeasures(tau=self.tau(), rho=sample.correlation(), level=level, **tails)

    def __repr__(self) -> str:
        return f"<Empirical copula of {len(self.u):,} pairs>"


def empirical_copula(x: ArrayLike, y: ArrayLike, /, *, weights: ArrayLike | None = None) -> EmpiricalCopula:
    """Two columns of measurements as ranks: to fit copulas to, and to measure their dependence.

    Pairs with a missing value are left out, with a warning. A record's directions are ranked from where
    they are fewest, so that it does not matter where north is.

    Args:
        x, y: the measurements, in any units.
        weights: how often each pair occurred.

    Returns:
        The pairs as mean ranks divided by n + 1, in `u` and `v`.

    Examples:
        >>> from seaway.comparison import empirical_copula
        >>> ranks = empirical_copula([1.0, 2.5, 3.1, 0.8], [5.0, 7.2, 6.4, 4.1])
        >>> print(ranks.u, f"{ranks.tau():.2f}")
        [0.4 0.6 0.8 0.2] 0.67
    """
    x, y = (unwrapped(column) if isinstance(column, Angles) else column for column in (x, y))
    sample = Sample.of({"x": x, "y": y}, weights)
    if len(sample.x) < 2 or any(np.ptp(column) == 0 for column in sample.columns):
        raise SeawayError("dependence is measured between two variables that vary, but one is constant.")
    announce(sample.warnings)
    u, v = (ranks(column, sample.weights) for column in sample.columns)
    return EmpiricalCopula(u, v, sample.weights)


def weight_below(x: Floats, y: Floats, weights: Floats, at_x: Floats, at_y: Floats) -> Floats:
    """For each point (at_x, at_y), the weight of the pairs at or below it in both coordinates.

    This is a wavelet tree. The pairs are put in the order of x, where those left of a point are a run from
    the start. They are then parted again and again into the lower and the upper half of their ranks in y.
    Each point follows the half that holds its own rank, and collects its run in each lower half that it
    leaves behind. That answers all points in n log n steps.

    Args:
        x, y: the pairs.
        weights: one for each pair.
        at_x, at_y: the points.

    Returns:
        A sum of weights for each point.
    """
    across = np.argsort(x)
    upwards, places = np.argsort(y[across]), np.arange(len(x))
    ranks_in_y = np.empty_like(places)
    ranks_in_y[upwards] = places
    ends, limits = _at_most(x[across], at_x), _at_most(y[across][upwards], at_y)
    weights, total = weights[across], np.zeros(len(at_x))
    for bit in reversed(range(len(x).bit_length())):
        lower = (ranks_in_y >> bit) & 1 == 0
        counts, sums = _running(lower), _running(weights * lower)
        starts = limits >> (bit + 1) << (bit + 1)
        total += ((limits >> bit) & 1) * (sums[ends] - sums[starts])
        ends = _in_half(ends, limits, counts[ends], bit)
        order = np.empty_like(places)
        order[_in_half(places, ranks_in_y, counts[:-1], bit)] = places
        ranks_in_y, weights = ranks_in_y[order], weights[order]
    return total


def _at_most(rising: Floats, limits: Floats) -> Indices:
    """How many values are at or below each limit. Limits in order are found several times as fast."""
    order, counts = np.argsort(limits), np.empty(len(limits), dtype=np.intp)
    counts[order] = np.searchsorted(rising, limits[order], side="right")
    return counts


def _running(values: Array) -> Array:
    """The sum of the values before each place, and last that of all."""
    return np.concatenate([[0], np.cumsum(values)])


def _in_half(places: Indices, ranks: Indices, lower_before: Indices, bit: int) -> Indices:
    """Where places go when each group of 2^(bit + 1) ranks is parted into its halves, keeping the order."""
    is_upper = (ranks >> bit) & 1
    return (ranks >> (bit + 1) << bit) + lower_before + is_upper * ((1 << bit) + places - 2 * lower_before)


def tie_probability(values: Floats, weights: Floats) -> float:
    """The probability that two different rows have the same value."""
    own = weights @ weights
    return float(((_tied(values, weights) ** 2).sum() - own) / (weights.sum() ** 2 - own))


def _tied(values: Floats, weights: Floats) -> Floats:
    """The weight of each distinct value."""
    if np.ptp(weights) == 0:
        return np.unique(values, return_counts=True)[1] * weights[0]
    return np.asarray(np.bincount(np.unique(values, return_inverse=True)[1], weights), dtype=float)
