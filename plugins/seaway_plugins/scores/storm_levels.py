"""The storm peaks of a record in many directions, beside the return levels that a model gives there."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from seaway import JointModel, Record, SeawayError
from seaway.plugin import Floats, Indices
from seaway.plugin.contours import Target, sphere
from seaway.plugin.extremes import window_peaks
from seaway.plugin.scores import remembered
from seaway_plugins.contours.direct_iform import DirectIform
from seaway_plugins.joints.projected import running_hours

FEWEST_FOR_DURATION = 10
"""How long storms stay above a level is measured on at least this many."""
_THINNING, _MARGIN = 23, 1.4


@attrs.frozen(eq=False)
class Axes:
    """Directions of a space in which a record is round. A sea state x lies at `vectors @ x` along them.

    The first axis is the first variable alone. Where that is hs, no direction leads towards calmer seas.
    """

    names: tuple[str, ...]
    vectors: Floats

    @classmethod
    def of(cls, record: Record, count: int) -> "Axes":
        names, size = record.variables, len(record.variables)
        states = np.array([record[name] for name in names])
        covariance = np.atleast_2d(np.cov(states, aweights=record.weights, bias=True))
        spread = np.sqrt(np.diag(covariance))
        if not np.ptp(states, axis=1).all() or not (
            np.linalg.eigvalsh(covariance / np.outer(spread, spread))[0] > 1e-9
        ):
            raise SeawayError(f"one of {', '.join(names)} is constant, or follows from the others.")
        normals = np.ones((1, 1)) if size == 1 else sphere(count, size)
        if names[0] == "hs":
            normals = normals[normals[:, 0] > -1e-9]
        return cls(names, normals @ np.linalg.inv(np.linalg.cholesky(covariance)))

    def along(self, states: Floats, names: Sequence[str]) -> Iterator[Floats]:
        """The values in each direction, of sea states with a column for each of some names."""
        own = np.ascontiguousarray(states[:, [names.index(name) for name in self.names]].T)
        return (vector @ own for vector in self.vectors)

    def of_record(self, record: Record) -> Iterator[Floats]:
        return self.along(np.array([record[name] for name in self.names]).T, self.names)


@attrs.frozen(eq=False)
class Peaks:
    """The storms of one direction from the highest down: their rows, values, and how many each stands for."""

    rows: Indices
    values: Floats
    counts: Floats

    def passed_by(self, storms: Floats) -> Floats:
        """The lowest levels that no more than so many storms pass."""
        ranks = np.searchsorted(np.cumsum(self.counts), storms, side="right")
        return self.values[ranks.clip(max=len(self.values) - 1)]

    def beyond(self, level: float) -> float:
        return float(self.counts[self.values > level].sum())


@remembered
def storm_peaks(record: Record, axes: Axes, separation_hours: float) -> list[Peaks]:
    """A peak is the highest value within the separation. Without times, each sea state is a storm."""
    weights, found = weights_of(record), []
    rows, hours = np.flatnonzero(weights > 0), None
    if record.time is not None:
        order, hours = running_hours(record.time[rows])
        rows, weights = rows[order], np.ones(len(record))
    for values in axes.of_record(record):
        tops = rows if hours is None else rows[window_peaks(values[rows], hours, 2 * separation_hours)]
        tops = tops[np.argsort(-values[tops], kind="stable")]
        found.append(Peaks(tops, values[tops], weights[tops]))
    return found


def durations(described: Record, axes: Axes, peaks: list[Peaks], periods: Floats, years: float) -> Floats:
    """How many of the sea states that a model describes pass a return level with each storm that does.

    The shape is (directions, periods). The `peaks` are those of so many `years`.
    """
    weights = weights_of(described) * years / (described.observed_years or years)
    found = [
        [
            weights[values > level].sum() / max(own.beyond(level), 1)
            for level in own.passed_by(np.maximum(years / periods, FEWEST_FOR_DURATION))
        ]
        for values, own in zip(axes.of_record(described), peaks, strict=True)
    ]
    return np.maximum(found, 1.0)


def quantile_levels(model: JointModel, axes: Axes, shares: Floats, seed: int) -> Floats:
    """In each direction, the levels that some shares of a distribution pass."""
    states, weights = model.weighted_states(float(shares.min()), seed=seed)
    if np.isnan(states).any():
        lost = np.isnan(states).any(axis=1)
        if weights[lost].sum() > 0.01 * shares.min():
            raise SeawayError("the model is undefined in its tail.")
        states, weights = states[~lost], weights[~lost]
    along = axes.along(states.clip(-1e100, 1e100), model.names)
    return np.array([_passed(values, weights, own) for values, own in zip(along, shares, strict=True)])


def _passed(values: Floats, weights: Floats, shares: Floats) -> Floats:
    """The levels that weighted values pass with some shares.

    Sorting is the cost. So a few of the values show roughly where the levels lie, and only those there are
    sorted. All are, if that turns out not to hold the levels.
    """
    some = slice(None, None, _THINNING)
    rough, reached = _from_the_top(values[some], _THINNING * weights[some])
    high, low = np.interp([shares.min() / _MARGIN, _MARGIN * shares.max()], reached, rough)
    above = values > high
    near = np.flatnonzero((values >= low) & ~above)
    levels, reached = _from_the_top(values[near], weights[near], weights @ above)
    if not len(near) or shares.min() < reached[0] or shares.max() > reached[-1]:
        levels, reached = _from_the_top(values, weights)
    return np.interp(shares, reached, levels)


def _from_the_top(values: Floats, weights: Floats, higher: float = 0.0) -> tuple[Floats, Floats]:
    """The values from the highest down, and the weight that passes each, with half of its own."""
    order = np.argsort(-values)
    weights = weights[order]
    return values[order], higher + np.cumsum(weights) - weights / 2


def contour_levels(model: JointModel, axes: Axes, periods: Floats, state_hours: float) -> Floats:
    """In each direction, how far the region below a model's own directional return levels reaches."""
    levels = []
    for period in periods.tolist():
        target = Target(return_period=period, state_hours=state_hours, rng=np.random.default_rng(0))
        points = np.concatenate(DirectIform()._construct(model, target).pieces)
        levels.append([values.max() for values in axes.along(points, model.names)])
    return np.array(levels).T


def weights_of(record: Record) -> Floats:
    return np.ones(len(record)) if record.weights is None else record.weights
