"""The distribution of a sample, as it is."""

import math

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.sample import Sample
from seaway.interfaces.base import Spec, build, name_of
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError, announce

PERCENTILES = (25, 50, 75, 90, 95, 99, 99.5, 99.9)


@attrs.frozen(eq=False, repr=False)
class Empirical:
    """The empirical distribution of a sample. Get one from `empirical`."""

    _sample: Sample

    @property
    def values(self) -> Floats:
        """The distinct values, from the lowest up."""
        return self._sample.x

    @property
    def counts(self) -> Floats:
        """How often each of `values` occurred."""
        return self._sample.weights

    @property
    def positions(self) -> Floats:
        """The plotting position i / (n + 1) of each of `values`; ties share their mean."""
        n = self._sample.size
        return (
            (self._sample.positions() * n + 0.5) / (n + 1)
            if self._sample.counted
            else self._sample.positions()
        )

    def cdf(self, x: ArrayLike) -> Floats:
        """The empirical distribution function.

        Args:
            x: values in the unit of the sample.

        Returns:
            The share of the sample at or below each.
        """
        x = as_floats(x, "x")
        totals = np.concatenate([[0], np.cumsum(self.counts)])
        return np.where(
            np.isnan(x), np.nan, totals[np.searchsorted(self.values, x, side="right")] / totals[-1]
        )

    def sf(self, x: ArrayLike) -> Floats:
        """The empirical probability of exceedance.

        Args:
            x: values in the unit of the sample.

        Returns:
            The share of the sample above each.
        """
        return 1 - self.cdf(x)

    def ppf(self, p: ArrayLike) -> Floats:
        """The empirical quantiles, which are linear between the sorted values.

        Args:
            p: probabilities from 0 to 1.

        Returns:
            The quantile of each, in the unit of the sample.
        """
        p = as_floats(p, "p")
        if not ((p >= 0) & (p <= 1)).all():
            raise SeawayError("probabilities lie from 0 to 1.")
        return self._sample.quantile(p)

    def given(self, *, above: float = -math.inf, at_most: float = math.inf) -> "Empirical":
        """Keep only the values within limits.

        Args:
            above, at_most: the limits, in the unit of the sample.

        Returns:
            The empirical distribution of those values.
        """
        rows = (self.values > above) & (self.values <= at_most)
        if not rows.any():
            raise SeawayError(f"no value lies above {above:g} and up to {at_most:g}.")
        return Empirical(Sample((self.values[rows],), self.counts[rows]))

    def describe(self) -> dict[str, float]:
        """Count, mean, median, std (by n - 1), min, max, skewness, kurtosis (3 if normal), percentiles."""
        sample, x = self._sample, self.values
        varies, mean = len(x) > 1, sample.mean(x)
        return {
            "count": sample.size,
            "mean": mean,
            "median": float(self.ppf(0.5)),
            "std": math.sqrt(sample.variance()),
            "min": float(x[0]),
            "max": float(x[-1]),
            "skewness": sample.skewness() if varies else math.nan,
            "kurtosis": sample.mean(((x - mean) / sample.std(x)) ** 4) if varies else math.nan,
        } | {f"{percent:g}%": float(self.ppf(percent / 100)) for percent in PERCENTILES}

    def qq(self, other: "Marginal | Empirical") -> tuple[Floats, Floats]:
        """The points of a QQ plot.

        Args:
            other: a fitted marginal, or another sample.

        Returns:
            Its quantiles at this sample's `positions`, and this sample's `values`.
        """
        return other.ppf(self.positions), self.values

    def paper(self, family: Spec) -> tuple[Floats, Floats]:
        """The points on a family's probability paper, where that family is a straight line.

        Args:
            family: a marginal that has such a paper, such as "gumbel" or "weibull2".

        Returns:
            The values and their reduced variates. Logarithmic paper gives the logarithms of both, and leaves
            out values that are not positive.
        """
        marginal = build(Marginal, family)
        paper = marginal.paper
        if paper is None:
            raise SeawayError(f"{name_of(marginal)} has no probability paper.")
        reduced = marginal.with_params(paper.parameters(0.0, 1.0)).ppf(self.positions)
        if not paper.logarithmic:
            return self.values, reduced
        return np.log(self.values[self.values > 0]), np.log(reduced[self.values > 0])

    def distances(self, marginal: Marginal) -> dict[str, float]:
        """How far a model's distribution function lies from the sample's.

        Args:
            marginal: the fitted model.

        Returns:
            `ks`, the largest gap; `wasserstein`, the area between the two, in the unit of the sample; and
            `rmse`, the root of the mean squared gap at the observations.
        """
        steps = self.cdf(self.values)
        smooth = marginal.cdf(self.values)
        gap = steps - smooth
        before = np.concatenate([[0], steps[:-1]]) - smooth
        return {
            "ks": float(max(np.abs(gap).max(), np.abs(before).max())),
            "wasserstein": self._area(marginal),
            "rmse": math.sqrt(self._sample.mean(gap**2)),
        }

    def _area(self, marginal: Marginal) -> float:
        if not np.isfinite(Marginal.mean(marginal)):
            return math.inf
        edges = np.union1d(self.values, marginal.from_normal(np.linspace(-12, 12, 1801)))
        edges = edges[np.isfinite(edges)]
        x, level = np.stack([edges[:-1], (edges[:-1] + edges[1:]) / 2, edges[1:]]), self.cdf(edges[:-1])
        gaps = np.where(level < 0.5, marginal.cdf(x) - level, marginal.sf(x) - (1 - level))
        return float(np.array([1, 4, 1]) / 6 @ np.abs(gaps) @ np.diff(edges))

    def __repr__(self) -> str:
        return f"<Empirical: {self._sample.size:,g} values from {self.values[0]:g} to {self.values[-1]:g}>"


def empirical(x: ArrayLike, *, weights: ArrayLike | None = None) -> Empirical:
    """The empirical distribution of some values.

    Args:
        x: the values. Missing ones are left out, with a warning.
        weights: how many times each value counts.

    Returns:
        Their distribution, with its quantiles, statistics and plotting positions.

    Examples:
        >>> from seaway import extremes
        >>> print(extremes.empirical([1.0, 2.0, 2.0, 5.0]).sf(2.0))
        0.25
    """
    sample = Sample.of({"the data": x}, weights)
    if not len(sample.x):
        raise SeawayError("too few data: there are no values.")
    announce(sample.warnings)
    return Empirical(sample)
