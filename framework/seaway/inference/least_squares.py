"""Least squares for any model, with the same domains and the same verdict as maximum likelihood.

Residuals are few or cheap, so differences serve for their Jacobian, and nothing has to be compiled.
A refit takes Gauss-Newton steps from the earlier fit, and searches afresh only if they reach no optimum.
"""

import contextlib
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from seaway.inference.differences import jacobian
from seaway.inference.domains import Coordinates, Domain
from seaway.inference.faults import PluginFault
from seaway.inference.gauss_newton import Residuals, follow
from seaway.inference.parametric import M
from seaway.inference.result import Inference, invert_information
from seaway.inference.search import Search, Start, shaped
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError

MAX_EVALUATIONS = 400
RUNAWAY = 12.0
"""A logarithmic coordinate that ends this far from its start, a factor of 160,000, has found no optimum."""
BETTER = 1.25
"""By this factor, the sum of squares of a search that found no optimum must beat that of one that did."""
AT_REST = 1e-3
"""The share of the sum of squares that a second search may still remove from residuals that are at rest."""
NEAR = 0.02
"""A search joins an optimum within this share of each coordinate, and its square of the sum of squares."""
EXHAUSTED = f"no optimum was reached in {MAX_EVALUATIONS} steps"
STALLED = "the search stalled on a slope"


@attrs.frozen(eq=False)
class _End:
    """Where a search ended."""

    point: Floats
    squares: float
    jacobian: Floats
    verdict: dict[str, Any]

    @property
    def converged(self) -> bool:
        return bool(self.verdict["converged"])

    def ties_with(self, other: "_End") -> bool:
        """Whether only rounding could prefer another end to this optimum, as it could its mirror image."""
        return self.converged and abs(self.squares - other.squares) <= 1e-9 * self.squares

    def holds(self, point: Floats, squares: float) -> bool:
        """Whether this is an optimum, and a point lies at the very bottom of its hollow."""
        if not (self.converged and self.squares <= squares <= (1 + NEAR**2) * self.squares):
            return False
        return bool((np.abs(point - self.point) <= NEAR * np.abs(self.point)).all())


def least_squares(
    model: M,
    residuals: Callable[[M], Floats],
    starts: Iterable[Start],
    *,
    domains: Mapping[str, Domain] | None = None,
    held: Collection[str] = (),
    broadcasts: bool = False,
    limits: bool = False,
) -> M:
    """Find the free parameters of a model that give the least sum of squares.

    Args:
        model: any value with `parameter()`s.
        residuals: gives the array of residuals for the model with trial values.
        starts: dicts of starting values. The best optimum that they lead to is taken.
        domains: further limits on some parameters.
        held: free parameters that stay as they are, for `residuals` to work out.
        broadcasts: whether `residuals` gives a row for each value when the parameters are columns. A Jacobian
            then takes one call.
        limits: whether residuals that have come to rest count as an optimum, even if parameters still drift.

    Returns:
        The fitted model. Its covariance is that of a regression, for independent residuals of equal variance.
    """
    model, starts = shaped(model, starts)
    search = Search(model, domains, held)

    def of(values: Iterable[Any]) -> Floats:
        return residuals(model.with_params(dict(zip(search.names, values, strict=True))))

    def each(points: Floats) -> Floats:
        rows = search.coordinates.parameters(points)
        if broadcasts and len(rows) > 1:
            with contextlib.suppress(TypeError, ValueError, PluginFault):  # A formula may take only numbers.
                together = of(rows.T[:, :, None])
                if np.ndim(together) == 2:
                    return together
        return np.array([of(row) for row in rows.tolist()])

    with np.errstate(all="ignore"):
        if not search.names:
            inference = Inference(estimator="least squares", names=(), observations=len(of(())))
            return model.with_params({}, inference=inference)
        previous = search.previous()
        best = None if previous is None else _follow(search, each, previous)
        if best is None or not best.converged:
            best = _best(_ends(search, each, search.points(starts), limits=limits))
    inner = np.array([name not in best.verdict["at_bound"] for name in search.names])
    rows = len(best.jacobian)
    information, slope = best.jacobian.T @ best.jacobian, search.coordinates.values(best.point)[1]
    covariance = partial(_covariance, information, slope, best.squares, rows, inner)
    inference = Inference(estimator="least squares", observations=rows, covariance=covariance, **best.verdict)
    return model.with_params(search.values(best.point), inference=inference)


class _Joined(Exception):
    """A search has come to an optimum that an earlier one found."""


def _ends(search: Search[M], each: Residuals, points: Iterable[Floats], *, limits: bool) -> list[_End]:
    """Where the starts lead. Most lead to the same optimum, whose last digits are worked out only once."""
    ends: list[_End] = []

    def watched(trials: Floats) -> Floats:
        rows = each(trials)
        if len(rows) == 1 and any(end.holds(trials[0], float(rows[0] @ rows[0])) for end in ends):
            raise _Joined
        return rows

    for point in points:
        with contextlib.suppress(_Joined):  # A limit is no single point, so no search can join it.
            end = _descend(search, each if limits else watched, point, limits=limits)
            if end is not None and (limits or not any(earlier.ties_with(end) for earlier in ends)):
                ends.append(end)
    return ends


def _best(ends: list[_End]) -> _End:
    """An optimum is preferred, but not where another search shows it to be a poor local one."""
    if not ends:
        raise SeawayError(
            "the model is undefined at every starting guess. Check the data and the given values."
        )
    return min(ends, key=lambda end: end.squares * (1 if end.converged else BETTER))


def _covariance(information: Floats, slope: Floats, squares: float, rows: int, inner: Flags) -> Floats:
    variance = squares / (rows - inner.sum()) if rows > inner.sum() else np.nan
    return invert_information(information, inner) * variance * np.outer(slope, slope)


def _follow(search: Search[M], each: Residuals, start: Floats) -> _End | None:
    """The optimum near an earlier one. `each` takes rows of points to rows of residuals."""
    end = follow(each, search.coordinates, start)
    if end is None:
        return None
    point, squares, slopes = end
    return _End(point, squares, slopes.T, search.verdict(point, "", _drifting(search, start, point)))


def _drifting(search: Search[M], start: Floats, point: Floats) -> Flags:
    return search.coordinates.logarithmic & (np.abs(point - start) > RUNAWAY)


def _descend(search: Search[M], each: Residuals, start: Floats, *, limits: bool) -> _End | None:
    """A search that stalls on a slope, as units that were far off can make it, starts again from there."""
    found = _trust_region(search.coordinates, each, start)
    if found is not None and found.failure == STALLED:
        found = _trust_region(search.coordinates, each, found.point) or found
    if found is None:
        return None
    failure = found.failure
    if limits and failure == EXHAUSTED:
        further = _trust_region(search.coordinates, each, found.point)
        failure = "" if further and further.squares > (1 - AT_REST) * found.squares else failure
    verdict = search.verdict(found.point, failure, _drifting(search, start, found.point))
    return _End(found.point, found.squares, found.jacobian, verdict)


class _Run(NamedTuple):
    point: Floats
    squares: float
    jacobian: Floats
    failure: str


def _trust_region(coordinates: Coordinates, each: Residuals, start: Floats) -> _Run | None:
    from scipy import optimize

    def at(point: Floats) -> Floats:
        return each(point[None])[0]

    first = at(start)
    if not np.isfinite(first).all():
        return None
    # SciPy's steps and tolerances are absolute, so both sides are freed of their units.
    size = float(np.linalg.norm(first)) or 1.0
    unit = np.where(coordinates.logarithmic, 1.0, _reach(at, start, first, size))
    lower, upper = (coordinates.lower - start) / unit + 1, (coordinates.upper - start) / unit + 1

    def scaled(shifts: Floats) -> Floats:
        return each(start + (shifts - 1) * unit) / size

    try:
        with np.errstate(all="ignore"):
            end = optimize.least_squares(
                lambda shift: scaled(shift[None])[0],
                np.ones_like(start),
                bounds=(lower, upper),
                jac=lambda shift: jacobian(scaled, shift, lower, upper),
                x_scale="jac",
                ftol=1e-12,
                xtol=1e-10,
                gtol=1e-12,
                max_nfev=MAX_EVALUATIONS,
            )
    except (ValueError, np.linalg.LinAlgError):  # The residuals are undefined right beside the path.
        return None
    at_lower, at_upper = end.x - lower < 1e-7, upper - end.x < 1e-7
    point = np.select(
        [at_upper, at_lower], [coordinates.upper, coordinates.lower], start + (end.x - 1) * unit
    )
    # What a move of one coordinate alone would still gain, where no wall holds it.
    gains = end.grad**2 / np.maximum((end.jac**2).sum(axis=0), 1e-300)
    movable = ~np.where(end.grad > 0, at_lower, at_upper)
    stalled = (gains[movable] > 0.02 * end.cost + 1e-12).any()
    failure = EXHAUSTED if end.status <= 0 else STALLED if stalled else ""
    return _Run(point, 2 * end.cost * size**2, end.jac * size / unit, failure)


def _reach(at: Callable[[Floats], Floats], start: Floats, first: Floats, size: float) -> Floats:
    """A natural unit for each coordinate: its own size, or else how far it moves the residuals by theirs."""
    reach = np.abs(start)
    for index in np.flatnonzero(reach < 1e-12):
        change = np.linalg.norm(at(start + 1e-6 * np.eye(len(start))[index]) - first) / 1e-6
        reach[index] = max(size / change, 1e-6) if np.isfinite(change) and change > 0 else 1.0
    return reach
