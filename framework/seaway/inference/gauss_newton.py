"""From a least-squares optimum to that of slightly different data, in a few plain steps.

A bootstrap does this thousands of times on a dozen residuals, so the cost is that of the calls, not the sums.
So the few unknowns are plain numbers, on which Python is several times as quick as NumPy.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from seaway.inference.domains import Coordinates
from seaway.inference.newton import LONGEST_LOG_STEP
from seaway.values.arrays import Floats

Residuals = Callable[[Floats], Floats]
"""Rows of points to rows of residuals."""

MOST_STEPS = 40
TOLERANCE = 1e-10
"""On the share of the sum of squares that a further step promises to remove. That step is still taken."""
_DIFFERENCE = 3e-8
_MOST_TRIALS = 12


class _Axis(NamedTuple):
    lower: float
    upper: float
    logarithmic: bool
    unit: float


class _State(NamedTuple):
    """A point, its residuals and their slopes in rows, and the products of these that a step needs."""

    point: list[float]
    errors: Floats
    slopes: Floats
    squares: float
    gradient: list[float]
    curvature: list[list[float]]

    @classmethod
    def of(cls, point: list[float], rows: Floats) -> "_State":
        """From the residuals in the first row, and their slopes in the others."""
        (squares, *gradient), *others = rows.dot(rows.T).tolist()
        return cls(point, rows[0], rows[1:], squares, gradient, [row[1:] for row in others])


class _Probe:
    """Works out the state at a point."""

    def __init__(self, residuals: Residuals, axes: list[_Axis]) -> None:
        self._residuals, self._axes = residuals, axes
        self._seen: list[tuple[float, Floats]] = []

    def by_differences(self, point: list[float]) -> _State:
        points, steps = [point], []
        for index, (x, axis) in enumerate(zip(point, self._axes, strict=True)):
            step = _DIFFERENCE * max(axis.unit, abs(x))
            steps.append([-step if x + step > axis.upper else step])
            points.append([*point[:index], x + steps[-1][0], *point[index + 1 :]])
        rows = self._residuals(np.array(points))
        self._seen = [(points[1][0], rows[1]), (point[0], rows[0])]
        return _State.of(point, np.concatenate([rows[:1], (rows[1:] - rows[0]) / steps]))

    def by_parabola(self, point: list[float]) -> _State:
        """For one unknown, whose slope follows from the last three points at no further cost."""
        (a, older), (b, old), c = *self._seen, point[0]
        if c in (a, b):
            return self.by_differences(point)
        new = self._residuals(np.array([point]))[0]
        chord = (new - old) * (1 / (c - b))
        slope = chord + (chord - (old - older) * (1 / (b - a))) * ((c - b) / (c - a))
        state = _State.of(point, np.array([new, slope]))
        if math.isfinite(state.squares):
            self._seen = [(b, old), (c, new)]
        return state


def follow(
    residuals: Residuals, coordinates: Coordinates, start: Floats
) -> tuple[Floats, float, Floats] | None:
    """The optimum, its sum of squares, and the slopes of the residuals in rows; None if none is reached."""
    axes, single = _axes(coordinates, start.tolist()), len(start) == 1
    probe = _Probe(residuals, axes)
    with np.errstate(all="ignore"):
        state, bend, rough = probe.by_differences(start.tolist()), 0.0, False
        for _ in range(MOST_STEPS):
            step = _step(state, 1 + bend, axes)
            if step is None:
                return None
            if _gain(state, step) <= TOLERANCE * state.squares:
                last = [
                    min(max(x + s, a.lower), a.upper) for x, s, a in zip(state.point, step, axes, strict=True)
                ]
                # On a slope that levels out only at infinity, steps stay long while they gain nothing.
                return (np.array(last), state.squares, state.slopes) if _longest(step, axes) < 0.1 else None
            at = probe.by_parabola if single else probe.by_differences
            found = _downhill(at, state, step, axes, 2 if rough else _MOST_TRIALS)
            if found is not None:
                state, bend, rough = found, _bend(state, found) if single else 0.0, single
            elif rough:  # Near the optimum, a parabola's slope may point the wrong way.
                state, rough = probe.by_differences(state.point), False
            else:
                return None
    return None


def _axes(coordinates: Coordinates, start: list[float]) -> list[_Axis]:
    """A coordinate that rests on 0 has no size of its own, and borrows that of the others."""
    largest = max(map(abs, start)) or 1.0
    columns = coordinates.lower.tolist(), coordinates.upper.tolist(), coordinates.logarithmic.tolist()
    return [
        _Axis(
            lower, upper, logarithmic, 1.0 if logarithmic else abs(x) if abs(x) > 1e-9 * largest else largest
        )
        for x, lower, upper, logarithmic in zip(start, *columns, strict=True)
    ]


def _gain(state: _State, step: list[float]) -> float:
    return -sum([slope * move for slope, move in zip(state.gradient, step, strict=True)])


def _longest(step: list[float], axes: list[_Axis]) -> float:
    return max([abs(move) * axis.logarithmic for move, axis in zip(step, axes, strict=True)])


def _downhill(
    at: Callable[[list[float]], _State], state: _State, step: list[float], axes: list[_Axis], trials: int
) -> _State | None:
    """The first of ever shorter steps that lowers the sum of squares. None goes beyond a wall."""
    walls = [axis.lower if move < 0 else axis.upper for move, axis in zip(step, axes, strict=True)]
    ways = [
        (x, move, wall, (wall - x) / move if move else math.inf)
        for x, move, wall in zip(state.point, step, walls, strict=True)
    ]
    longest, gain = max(_longest(step, axes), LONGEST_LOG_STEP), _gain(state, step)
    share = min(LONGEST_LOG_STEP / longest, *[room for *_, room in ways])
    for _ in range(trials):
        found = at([wall if room <= share else x + share * move for x, move, wall, room in ways])
        if found.squares <= state.squares - 1e-4 * share * gain:
            return found
        share *= 0.3
    return None


def _bend(old: _State, new: _State) -> float:
    """For one unknown, the share of the curvature that Gauss-Newton leaves out, from the secant."""
    change = new.gradient[0] - old.slopes[0].dot(new.errors)
    return min(max(float(change / (new.point[0] - old.point[0]) / new.curvature[0][0]), -0.9), 10.0)


def _step(state: _State, stiffness: float, axes: list[_Axis]) -> list[float] | None:
    """The step among the coordinates that no wall holds; None where the residuals do not determine it."""

    def is_held(index: int, direction: float) -> bool:
        x, axis = state.point[index], axes[index]
        return x <= axis.lower if direction <= 0 else x >= axis.upper

    free = [index for index, slope in enumerate(state.gradient) if not is_held(index, -slope)]
    while True:
        moves = _solved([[*[state.curvature[i][j] for j in free], -state.gradient[i]] for i in free])
        if moves is None:
            return None
        step = [0.0] * len(axes)
        for index, move in zip(free, moves, strict=True):
            step[index] = move / stiffness
        if not 0 <= _gain(state, step) < math.inf:
            return None
        inward = [index for index in free if not (step[index] and is_held(index, step[index]))]
        if inward == free:
            return step
        free = inward


def _solved(rows: list[list[float]]) -> list[float] | None:
    """The solution of equations that end in their right sides; None unless they are positive definite."""
    for index in range(len(rows)):
        pivot = rows[index][index]
        if not pivot > 0:
            return None
        own = [value / pivot for value in rows[index]]
        rows = [
            own if place == index else [a - row[index] * b for a, b in zip(row, own, strict=True)]
            for place, row in enumerate(rows)
        ]
    return [row[-1] for row in rows]
