"""The distribution over the whole year of a model of values from which the season was removed.

Each season holds a shifted and stretched copy of the model, so the whole is a mixture.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from seaway.inference.namespace import NUMPY
from seaway.interfaces.joint import ROSENBLATT, JointModel
from seaway.interfaces.preparation import Seasons
from seaway.values.arrays import Flags, Floats, Indices

REACH = 7.2
"""The largest normal score that is mapped: beyond that of the rarest contour that can be asked for."""
EXACT_ROWS = 1000
"""More points than this are not solved one by one, but interpolated in a table of solutions."""
_CHUNK = 1000


class SeasonMixture:
    """The density, and for two variables the Rosenblatt transform, in the order of the model's own."""

    def __init__(self, model: JointModel, seasons: Seasons) -> None:
        self.model, self.seasons = model, seasons

    def restored(self, states: Floats, uniform: Floats) -> Floats:
        """Prepared states in physical units, each in the season that a uniform number picks."""
        season = np.searchsorted(np.cumsum(self.seasons.shares)[:-1], uniform)
        return self.seasons.offsets[season] + self.seasons.scales[season] * states

    def logpdf(self, x: Floats) -> Floats:
        return _in_chunks(self._logpdf, x)

    def to_normal(self, x: Floats) -> Floats:
        return _in_chunks(self._to_normal, x)

    def from_normal(self, z: Floats) -> Floats:
        known = ~np.isnan(z).any(axis=1)
        first, second = np.clip(z[known][:, self._order], -REACH, REACH).T
        x = np.full(z.shape, np.nan)
        if len(z) > EXACT_ROWS:
            leading, following = self._table
            x[known] = np.column_stack([leading(first), following.ev(first, second)])
        elif known.any():
            given = self.leading_at(first)
            x[known] = np.column_stack([given, self._following_at(given, second)])
        return x[:, self._order]

    @cached_property
    def lead(self) -> int:
        """The column that the model's transform makes first, from its own normal score alone."""
        states = self.model.from_normal(np.array([[0.5, 0.0], [0.5, 1.0]]))
        return 0 if states[0, 0] == states[1, 0] else 1

    def leading_at(self, z: Floats) -> Floats:
        """The leading variable at normal scores. It lies among the seasons' own values at that score."""
        values, scores, _ = self._leading
        own = self.seasons.offsets[:, self.lead] + np.outer(
            np.interp(z, scores, values), self.seasons.scales[:, self.lead]
        )
        return _solve(lambda x, _: _mixed(self.seasons.shares, self._given(x)[0]), z, own.min(1), own.max(1))

    @property
    def _order(self) -> list[int]:
        return [self.lead, 1 - self.lead]

    @cached_property
    def _leading(self) -> tuple[Floats, Floats, Floats]:
        """The model's leading variable on a fine grid: its values, normal scores and log-density."""
        scores = np.linspace(-8.2, 8.2, 8201)
        values = self.model.from_normal(np.outer(scores, np.eye(2)[self.lead]))[:, self.lead]
        rising = np.diff(values, prepend=-np.inf) > 0
        values, scores = values[rising], scores[rising]
        return values, scores, -(scores**2) / 2 - np.log(np.gradient(values, scores))

    def _prepared(self, x: Floats, column: int) -> Floats:
        return (x[:, None] - self.seasons.offsets[:, column]) / self.seasons.scales[:, column]

    def _given(self, x: Floats) -> tuple[Floats, Floats]:
        """For values of the leading variable: each season's normal score, and its probability given them."""
        values, scores, _ = self._leading
        own = np.interp(self._prepared(x, self.lead), values, scores, left=-np.inf, right=np.inf)
        return own, self._chances(x)

    def _chances(self, x: Floats) -> Floats:
        values, _, log_density = self._leading
        prepared = self._prepared(x, self.lead)
        density = np.exp(np.interp(prepared, values, log_density, left=-np.inf, right=-np.inf))
        weights = density * self.seasons.shares / self.seasons.scales[:, self.lead]
        weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
        return np.where(weights > 1e-15, weights, 0)

    def _following_score(self, given: Floats, x: Floats, weights: Floats) -> Floats:
        active, scores = weights > 0, np.zeros(weights.shape)
        pairs = np.column_stack(
            [self._prepared(given, self.lead)[active], self._prepared(x, 1 - self.lead)[active]]
        )
        scores[active] = self.model.to_normal(pairs[:, self._order])[:, 1 - self.lead]
        return _mixed(weights, scores)

    def _following_at(self, given: Floats, z: Floats) -> Floats:
        scores, weights = self._given(given)
        rows, seasons = np.nonzero(weights)
        column, own = 1 - self.lead, np.full(weights.shape, np.nan)
        prepared = self.model.from_normal(np.column_stack([scores[rows, seasons], z[rows]])[:, self._order])
        own[rows, seasons] = (
            self.seasons.offsets[seasons, column] + self.seasons.scales[seasons, column] * prepared[:, column]
        )
        return _solve(
            lambda x, some: self._following_score(given[some], x, weights[some]),
            z,
            np.fmin.reduce(own, axis=1),
            np.fmax.reduce(own, axis=1),
        )

    @cached_property
    def _table(self) -> tuple[Any, Any]:
        from scipy.interpolate import CubicSpline, RectBivariateSpline

        fine, first, second = (np.linspace(-REACH, REACH, nodes) for nodes in (1441, 73, 49))
        points = np.stack(np.meshgrid(self.leading_at(first), second, indexing="ij"), axis=-1).reshape(-1, 2)
        values = _in_chunks(lambda some: self._following_at(*some.T), points).reshape(len(first), -1)
        return CubicSpline(fine, self.leading_at(fine)), RectBivariateSpline(first, second, values)

    def _to_normal(self, x: Floats) -> Floats:
        given, following = x[:, self._order].T
        scores, weights = self._given(given)
        z = [_mixed(self.seasons.shares, scores), self._following_score(given, following, weights)]
        return np.column_stack(z)[:, self._order]

    def _logpdf(self, x: Floats) -> Floats:
        prepared = (x[:, None] - self.seasons.offsets) / self.seasons.scales
        terms, asked = np.full(prepared.shape[:2], -np.inf), self._asked(x)
        terms[asked] = self.model.logpdf(prepared[asked])
        with np.errstate(divide="ignore"):
            terms += np.log(self.seasons.shares) - np.log(self.seasons.scales).sum(axis=1)
        return NUMPY.special.logsumexp(terms, axis=1)

    def _asked(self, x: Floats) -> Flags:
        """The seasons that count. In the others a storm lies so far out that the model may not hold there."""
        if x.shape[1] != 2 or ROSENBLATT not in self.model.capabilities:
            return np.ones((len(x), len(self.seasons.shares)), dtype=bool)
        active = self._chances(x[:, self.lead]) > 0
        return active | ~active.any(axis=1, keepdims=True)


def _mixed(weights: Floats, scores: Floats) -> Floats:
    """The normal score of a mixture from those of its parts, through whichever tail is the smaller."""
    below, above = ((weights * NUMPY.special.ndtr(side)).sum(axis=1) for side in (scores, -scores))
    return np.where(below < above, 1, -1) * NUMPY.special.ndtri(np.minimum(below, above))


def _solve(score: Callable[[Floats, Indices], Floats], z: Floats, low: Floats, high: Floats) -> Floats:
    """Where a rising score reaches z. Where rounding puts that beyond an end, it is that end."""
    from scipy.optimize.elementwise import find_root

    def excess(x: Floats, rows: Floats) -> Floats:
        some = rows.astype(np.intp)
        return np.clip(score(x, some), -12, 12) - z[some]

    found = find_root(
        excess, (low, high), args=(np.arange(len(z)),), tolerances={"xrtol": 1e-9, "fatol": 1e-7}, maxiter=60
    )
    return np.where(np.isnan(found.x), np.where(found.f_bracket[0] > 0, low, high), found.x)


def _in_chunks(function: Callable[[Floats], Floats], rows: Floats) -> Floats:
    """Each row is worked on in every season, so a few at a time keep the memory small."""
    return np.concatenate([function(rows[i : i + _CHUNK]) for i in range(0, max(len(rows), 1), _CHUNK)])
