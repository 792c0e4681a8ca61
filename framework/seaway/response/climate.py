"""The long-term distribution of sea states as weighted points, from a joint model or a record."""

from collections.abc import Callable, Mapping

import attrs
import numpy as np

from seaway.interfaces.base import name_of
from seaway.interfaces.joint import ROSENBLATT, SAMPLING, JointModel, as_record
from seaway.models.prepared import selects
from seaway.physics.directions import compass
from seaway.response.base import Response, States, as_response, rows_of
from seaway.response.course import at_drawn_angles, at_each_angle, shares_by_heading
from seaway.response.short_term import Maximum
from seaway.values.arrays import Floats, Indices, generator
from seaway.values.errors import SeawayError
from seaway.values.inputs import RecordSource
from seaway.values.lasting import Lasting
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import LARGEST, is_angle, quantity

REPLICATES, STUDENT = 4, 3.18
"""Independent sets of points, and the factor from their standard error to a 95% limit."""
CHECKED = 200
"""Sea states in which an interpolated response is computed afresh."""
_KEPT = 8000
_CLASSES = 50


@attrs.frozen(eq=False, kw_only=True)
class Climate:
    """Sea states with probabilities that sum to 1.

    Attributes:
        replicate: the set that each belongs to; None for a record, whose sum is exact.
        lost: the probability that was left out, as too far out or undefined.
        units: of the variables that results show. The states may have further columns.
    """

    states: States
    weights: Floats
    units: Mapping[str, str]
    replicate: Indices | None = None
    lost: float = 0.0

    def spread(self, terms: Floats) -> float:
        """The 95% limit of the error of a sum over the sea states, from how the sets differ."""
        if self.replicate is None:
            return 0.0
        sums = REPLICATES * np.bincount(self.replicate, terms, REPLICATES)
        return float(STUDENT * sums.std(ddof=1) / np.sqrt(REPLICATES))

    def check(self, values: Floats, exact: Callable[[States], Floats]) -> float:
        """The relative error that interpolating the response brings to the mean of some values."""
        cumulative = np.cumsum(self.weights * values)
        rows = np.searchsorted(cumulative, (np.arange(CHECKED) + 0.5) / CHECKED * cumulative[-1])
        return float(abs(np.mean(exact(rows_of(self.states, rows)) / values[rows]) - 1))

    def doubts(self, response: Response, shares: Floats) -> list[str]:
        """Reasons to doubt a result that the sea states share so."""
        rows = np.flatnonzero(shares > 1e-4 / len(shares))
        doubts = [*response._notices, *response._doubts(rows_of(self.states, rows), shares[rows])]
        for name, values in self.states.items():
            if name in LARGEST and shares[values > LARGEST[name]].sum() > 0.02:
                text = (
                    f"The result rests on sea states with {name} above {LARGEST[name]:g} "
                    f"{quantity(name).unit}, which no sea has had. Use a model with a lighter tail."
                )
                doubts.append(Notice(text, code="impossible-sea"))
        return doubts

    def mean_state(self, shares: Floats) -> dict[str, float]:
        """The mean of each variable, and of a direction on the circle."""
        columns = {name: self.states[name] for name in self.units}
        return {
            name: float(
                compass(shares @ np.exp(1j * np.radians(column))) if is_angle(name) else shares @ column
            )
            for name, column in columns.items()
        }


@attrs.frozen(eq=False, kw_only=True)
class Shares(Lasting):
    """How a result, and the time, are shared among classes of sea states.

    Attributes:
        variables: the names of the one or two variables.
        edges: the edges of the classes of each, in its unit.
        result, time: each cell's share of the result and of the time, with an axis for each variable. Each
            sums to 1.
        headings: the share of the result by the waves' heading in degrees; empty if the response has none.
    """

    variables: tuple[str, ...]
    edges: tuple[Floats, ...]
    result: Floats
    time: Floats
    headings: Mapping[float, float] = attrs.field(factory=dict)

    @property
    def peak(self) -> dict[str, float]:
        """The middle of the cell with the largest share of the result."""
        cell = np.unravel_index(self.result.argmax(), self.result.shape)
        places = zip(self.variables, self.edges, cell, strict=True)
        return {name: float(edges[i : i + 2].mean()) for name, edges, i in places}


def shares_of(climate: Climate, response: Response, shares: Floats) -> Shares:
    """The outer classes also take what lies beyond them: a ten-thousandth, and impossible seas."""
    names, course = response._variables(climate.states), response._course
    columns = [climate.states[name] for name in names[:2]]
    capped = [
        np.minimum(column, LARGEST.get(name, np.inf)) for name, column in zip(names, columns, strict=False)
    ]
    edges = tuple(_edges(column, (shares + climate.weights) / 2) for column in capped)
    inside = [np.clip(column, ends[0], ends[-1]) for column, ends in zip(columns, edges, strict=True)]
    result, time = (np.histogramdd(inside, edges, weights=w)[0] for w in (shares, climate.weights))
    headings = {} if course is None else shares_by_heading(course, climate.states, shares)
    return Shares(variables=names[:2], edges=edges, result=result, time=time, headings=headings)


def obstacle(model: JointModel) -> str | None:
    """Why nothing can be integrated over a model, or None if it can."""
    if SAMPLING not in model.capabilities:
        return f"needs the capability {SAMPLING!r}, which {name_of(model)!r} lacks"
    if selects(model):
        return "needs all sea states, and this model describes only those that its preparation selects"
    return None


def as_sea(source: JointModel | RecordSource, response: Response) -> tuple[Response, JointModel | Record]:
    """A model that can be integrated over, or the rows of a record; after the response to its seas."""
    if not isinstance(source, JointModel):
        return as_response(response)._over(as_record(source))
    reason = obstacle(source)
    if reason:
        raise SeawayError(f"a long-term analysis {reason}. Use another model, or the record itself.")
    as_response(response)._variables(source.names)
    source.require_values()
    return response._over_model(source), source


def climate_of(
    sea: JointModel | Record,
    response: Response,
    probability: float,
    size: Callable[[States], Floats],
    seed: int | np.random.Generator | None,
) -> Climate:
    """Points that resolve events of this probability. Plain draws are thinned where `size` is small."""
    if isinstance(sea, Record):
        return observed_climate(sea, response)
    rng = generator(seed)
    drawn, lost = _sets(sea, probability, rng)
    sets = []
    for points, weights in drawn:
        finite = np.isfinite(points).all(axis=1)
        lost += weights[~finite].sum() / REPLICATES
        states, weights = at_drawn_angles(response._course, _named(sea, points[finite]), rng), weights[finite]
        if ROSENBLATT not in sea.capabilities:
            kept, chances = _thinned(size(states), rng)
            states, weights = rows_of(states, kept), weights[kept] / chances
        sets.append((states, weights / REPLICATES))
    if lost > 0.05 * probability:
        raise SeawayError(
            f"the model gives no finite sea states in a part with the probability {lost:.2g}. Its tail is "
            "undefined that far out: try a shorter return period or another model."
        )
    return Climate(
        states={name: np.concatenate([states[name] for states, _ in sets]) for name in sets[0][0]},
        weights=np.concatenate([weights for _, weights in sets]),
        units={name: quantity(name).unit for name in sea.names} | dict(sea.units or {}),
        replicate=np.repeat(np.arange(REPLICATES), [len(weights) for _, weights in sets]),
        lost=float(lost),
    )


def observed_climate(record: Record, response: Response) -> Climate:
    """The rows of a record, each with every heading that it may have."""
    weights = np.ones(len(record)) if record.weights is None else record.weights
    rows = weights > 0
    states, shares = at_each_angle(
        response._course, rows_of(record.columns, rows), weights[rows] / weights.sum()
    )
    units = {name: record.unit(name) for name in response._variables(record.variables)}
    return Climate(states=states, weights=shares, units=units)


def _sets(
    model: JointModel, probability: float, rng: np.random.Generator
) -> tuple[list[tuple[Floats, Floats]], float]:
    """Independent sets of points with their weights, and the probability that lies beyond them."""
    if ROSENBLATT in model.capabilities:
        return [
            model.weighted_states(probability / 10, seed=rng) for _ in range(REPLICATES)
        ], 1e-4 * probability
    points, weights = model.weighted_states(probability, seed=rng)
    parts = np.array_split(rng.permutation(len(weights)), REPLICATES)
    return [(points[rows], weights[rows] / weights[rows].sum()) for rows in parts], 0.0


def defined(values: Floats, states: States) -> Floats:
    """The values, if the response has one in every sea state."""
    known = np.isfinite(values)
    if not known.all():
        where = ", ".join(f"{name} = {column[known.argmin()]:.4g}" for name, column in states.items())
        raise SeawayError(f"the response is not finite at {where}. It needs a value in every sea state.")
    return values


def _named(model: JointModel, points: Floats) -> dict[str, Floats]:
    """Columns by name, each kept in its physical range as contours are."""
    return {
        name: np.clip(column, quantity(name).lower, quantity(name).upper)
        for name, column in zip(model.names, points.T, strict=True)
    }


def _thinned(sizes: Floats, rng: np.random.Generator) -> tuple[Indices, Floats]:
    """All the largest, and of the others fewer the smaller they are; with the chance that each had."""
    order = np.argsort(-sizes)
    chances = np.minimum(_KEPT / np.arange(1, len(order) + 1), 1)
    kept = np.diff(np.floor(np.cumsum(chances) + rng.random()), prepend=0) > 0
    return order[kept], chances[kept]


def _edges(values: Floats, shares: Floats) -> Floats:
    """Round classes, or those of a scatter table."""
    distinct, rows = np.unique(values, return_inverse=True)
    if len(distinct) <= _CLASSES:
        ends = (
            np.pad(distinct, 1, "reflect", reflect_type="odd")
            if len(distinct) > 1
            else distinct + np.arange(-1, 2)
        )
        return (ends[1:] + ends[:-1]) / 2
    cumulative = np.cumsum(np.bincount(rows, shares))
    low, high = distinct[np.searchsorted(cumulative, np.array([1e-4, 1 - 1e-4]) * cumulative[-1])]
    width = (high - low or np.ptp(distinct)) / _CLASSES
    unit = 10 ** np.floor(np.log10(width))
    step = next(factor * unit for factor in (1, 2, 2.5, 5, 10) if factor * unit >= width)
    return step * np.arange(np.floor(low / step), np.floor(high / step) + 2)


def solve_level(maximum: Maximum, weights: Floats, probability: float, medians: Floats) -> float:
    """The level that weighted sea states pass with some probability. `medians` are those of `maximum`."""
    from scipy.optimize import brentq

    def excess(level: float) -> float:
        return float(np.log(np.maximum(weights @ maximum.sf(level) / probability, 1e-6)))

    # States too rare to matter together must not stretch the bracket.
    matter = weights >= probability / 4 / len(weights)
    low, high = float(medians[matter].min()), float(maximum.isf(probability / 2)[matter].max())
    if not np.isfinite(high):
        raise SeawayError("the response is not finite that far out. It needs a value in every sea state.")
    if high <= low or excess(low) <= 0:
        return low
    return float(brentq(excess, low, high, xtol=1e-12 * (high - low), rtol=1e-8, maxiter=300))
