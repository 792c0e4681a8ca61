"""The empirical copula, made continuous so that it has a density and can be sampled."""

from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np

from seaway import Copula, SeawayError
from seaway.plugin import Array, Floats, Namespace, Notice, Sample, attach, option

_CHUNK = 8192


@attrs.frozen
class Empirical(Copula):
    """The checkerboard copula: the data's share in each cell of a grid, spread evenly over the cell.

    Tied values are spread over the ranks that they share, which keeps the margins exactly uniform.

    It knows nothing beyond the data, so do not design with it.
    """

    cells: int = option(50, "Along each axis, when it is fitted.", at_least=2, at_most=500)
    shares: tuple[tuple[float, ...], ...] | None = option(
        None, "The probability of each cell, with u along the rows; `fit` sets it."
    )

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.shares is not None:
            size = len(self.shares)
            table = np.array(self.shares) if {len(row) for row in self.shares} == {size} else -np.ones((1, 1))
            if (table < 0).any() or not np.allclose([table.sum(axis=0), table.sum(axis=1)], 1 / max(size, 1)):
                raise SeawayError(
                    "`shares` must be a square table of probabilities whose rows and columns have equal sums "
                    "that add up to 1. Leave it out, and call fit."
                )

    @cached_property
    def _sums(self) -> Floats:
        """The CDF at the corners of the cells."""
        if self.shares is None:
            raise SeawayError("the empirical copula has no data. Call its own fit first.")
        return np.pad(np.array(self.shares).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))

    def _cell(self, xp: Namespace, u: Array) -> tuple[Array, Array]:
        """The number of the cell, and the way through it."""
        size = len(self._sums) - 1
        number = xp.clip(xp.floor(xp.nan_to_num(u) * size), 0, size - 1)
        return number.astype(int), u * size - number

    def _slope(self, xp: Namespace, sums: Floats, u: Array, v: Array) -> Array:
        rows, (i, _), (j, t) = xp.asarray(np.diff(sums, axis=0)), self._cell(xp, u), self._cell(xp, v)
        return len(rows) * ((1 - t) * rows[i, j] + t * rows[i, j + 1])

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        sums, (i, s), (j, t) = xp.asarray(self._sums), self._cell(xp, u), self._cell(xp, v)
        return (1 - t) * sums[i, j] + t * sums[i, j + 1] + s * self._h1(xp, u, v) / (len(sums) - 1)

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._slope(xp, self._sums, u, v)

    def _h2(self, xp: Namespace, u: Array, v: Array) -> Array:
        return self._slope(xp, self._sums.T, v, u)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        i, j = self._cell(xp, u)[0], self._cell(xp, v)[0]
        return xp.log(xp.asarray(np.array(self.shares))[i, j] * (len(self._sums) - 1) ** 2)

    def _tau(self) -> float:
        sums = self._sums
        centres = (sums[1:, 1:] + sums[1:, :-1] + sums[:-1, 1:] + sums[:-1, :-1]) / 4
        return 4 * float((np.array(self.shares) * centres).sum()) - 1

    def _tails(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _fitted(self, sample: Sample, spec: Any) -> Self:
        spans = [_spans(column, sample.weights) for column in sample.columns]
        edges, table = np.linspace(0, 1, self.cells + 1), np.zeros((self.cells, self.cells))
        for first in range(0, len(sample.x), _CHUNK):
            rows = slice(first, first + _CHUNK)
            along_u, along_v = (
                np.diff(np.clip((edges - start[rows, None]) / width[rows, None], 0, 1))
                for start, width in spans
            )
            table += along_u.T * sample.weights[rows] @ along_v / sample.size
        caution = Notice(
            f"The empirical copula knows nothing of the dependence among the most extreme 1/{self.cells} of "
            "the data, and AIC and BIC do not count its cells. Use a parametric copula for design.",
            code="empirical-copula",
        )
        counted = attach(self, shares=tuple(map(tuple, table.tolist())))
        return Copula._fitted(counted, attrs.evolve(sample, warnings=(*sample.warnings, caution)), spec)


def _spans(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Where each row's value begins on the scale of probability, and how much of it the value takes."""
    group = np.unique(values, return_inverse=True)[1]
    widths = np.bincount(group, weights) / weights.sum()
    return (np.cumsum(widths) - widths)[group], widths[group]
