"""Newton's method in a box. No step and no test depends on the units of a coordinate."""

from collections.abc import Callable

import attrs
import numpy as np

from seaway.inference.domains import Coordinates
from seaway.values.arrays import Flags, Floats

Objective = Callable[[Floats], tuple[float, Floats, Floats]]
"""Parameter values to the value, gradient and Hessian of a mean loss per observation."""

MAX_ITERATIONS = 200
TOLERANCE = 1e-10
"""On the fall in mean loss that a further step promises. That last step is still taken."""
NOISE = 1e-7
"""A smaller promise that no step keeps is the error of derivatives from differences, and ends the search."""
LONGEST_LOG_STEP = 2.0
_LEAST_GAP = 0.02
"""The share of its gap to an edge that one step leaves a parameter, at the least."""


@attrs.frozen(eq=False, kw_only=True)
class Optimum:
    """Where a search ended. `failure` says why this is no minimum, and is empty if it is one."""

    point: Floats
    value: float
    hessian: Floats
    failure: str = ""
    drifting: Flags | None = None


def minimise(
    objective: Objective,
    coordinates: Coordinates,
    start: Floats,
    *,
    steps: int = MAX_ITERATIONS,
    gaps: Floats | None = None,
) -> Optimum | None:
    """Descend from a point of the box. None if the objective is not finite there.

    `gaps` is 1 or -1 for a coordinate that is plus or minus the logarithm of a gap to the data, and else 0.
    """

    def at(point: Floats) -> tuple[float, Floats, Floats, Floats] | None:
        values, slope, bend = coordinates.values(point)
        value, gradient, hessian = objective(values)
        with np.errstate(all="ignore"):
            curvature = hessian * slope * slope[:, None] + np.diag(gradient * bend)
        finite = np.isfinite(value) and np.isfinite(curvature).all()
        return (value, gradient * slope, curvature, hessian) if finite else None

    point, state = start, at(start)
    if state is None:
        return None
    failure = f"no optimum was reached in {steps} steps"
    for _ in range(steps):
        value, gradient, curvature, hessian = state
        step, convex = _step(gradient, curvature, point <= coordinates.lower, point >= coordinates.upper)
        gain = -float(gradient @ step)
        drifting = _drifting(step, point, start, coordinates)
        at_peak = convex and not drifting.any()
        if gain < TOLERANCE and at_peak:
            last = np.clip(point + step, coordinates.lower, coordinates.upper)
            return Optimum(point=last, value=value - gain / 2, hessian=hessian)
        if gain < TOLERANCE:
            failure = "the likelihood has no peak there"
            return Optimum(point=point, value=value, hessian=hessian, failure=failure, drifting=drifting)
        trials, near = _trials(point, step, coordinates), at_peak and gain < NOISE
        trials = trials[:3] if near else trials
        if gaps is not None and convex:
            trials = [*_leap(point, step, gradient, coordinates, gaps), *trials]
        for trial in trials:
            candidate = at(trial)
            if candidate and candidate[0] <= value + 1e-4 * gradient @ (trial - point) + 4e-16 * abs(value):
                point, state = trial, candidate
                break
        else:
            if near:
                return Optimum(point=point, value=value, hessian=hessian)
            failure = "no step improves the fit, though it is not at an optimum"
            break
    drifting = coordinates.logarithmic & (np.abs(point - start) > 7)
    return Optimum(point=point, value=state[0], hessian=state[3], failure=failure, drifting=drifting)


def _drifting(step: Floats, point: Floats, start: Floats, coordinates: Coordinates) -> Flags:
    """On a slope that levels out only at infinity, steps stay long while they gain nothing."""
    runaway = (np.abs(step) > 0.1 * np.abs(point)) & (np.abs(point) > 1e3 * np.abs(start)) & (start != 0)
    return np.where(coordinates.logarithmic, np.abs(step) > 0.1, runaway)


def _step(gradient: Floats, curvature: Floats, at_lower: Flags, at_upper: Flags) -> tuple[Floats, bool]:
    """The Newton step among the coordinates that no wall holds, turned downhill where it is not convex."""
    held = (at_lower & (gradient >= 0)) | (at_upper & (gradient <= 0))
    while not held.all():
        matrix = curvature[np.ix_(~held, ~held)]
        scale = np.sqrt(np.abs(np.diag(matrix)))
        scale[scale < 1e-150] = 1.0
        eigenvalues, vectors = np.linalg.eigh(matrix / scale / scale[:, None])
        along = vectors.T @ (gradient[~held] / scale) / np.maximum(np.abs(eigenvalues), 1e-12)
        step = np.zeros_like(gradient)
        step[~held] = -(vectors @ along) / scale
        outward = (at_lower & (step < 0)) | (at_upper & (step > 0))
        if not outward.any():
            return step, bool(eigenvalues[0] > -1e-6)
        held |= outward
    return np.zeros_like(gradient), True


def _leap(
    point: Floats, step: Floats, gradient: Floats, coordinates: Coordinates, gaps: Floats
) -> list[Floats]:
    """Newton's step as a change of the gaps themselves, if that leads downhill within the box.

    Beside the edge, the loss is about a gap - b ln(gap). This step goes straight to the minimum of that,
    where one in the logarithm shrinks the gap by no more than a factor of e.
    """
    move = np.where(gaps, gaps * np.log(np.maximum(1 + gaps * step, _LEAST_GAP)), step)
    end = point + move
    inside = (end >= coordinates.lower).all() and (end <= coordinates.upper).all()
    short = np.abs(step[coordinates.logarithmic & (gaps == 0)]).max(initial=0) <= LONGEST_LOG_STEP
    return [end] if inside and short and gradient @ move < 0 else []


def _trials(point: Floats, step: Floats, coordinates: Coordinates) -> list[Floats]:
    """Ever shorter steps, the first no further than the nearest wall."""
    wall = np.where(step < 0, coordinates.lower, coordinates.upper)
    with np.errstate(all="ignore"):
        room = np.where(step == 0, np.inf, (wall - point) / step)
    longest = np.abs(step[coordinates.logarithmic]).max(initial=LONGEST_LOG_STEP)
    share = min(LONGEST_LOG_STEP / longest, room.min())
    first = np.where(room <= share, wall, point + share * step)
    return [first, *(point + share * 0.4 ** np.arange(1, 36)[:, None] * step)]
