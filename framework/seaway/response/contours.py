"""The contour method: the largest short-term response along a contour, for the long-term one."""

from collections.abc import Mapping

import attrs
import numpy as np

from seaway.response.base import Response, as_response, rows_of
from seaway.response.climate import defined
from seaway.response.levels import duration_doubts
from seaway.response.short_term import Maximum
from seaway.values.arrays import Floats, as_number, as_share
from seaway.values.contour import Contour
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, quoted

PERCENTILE = 90.0
_POINTS = 2000


@attrs.frozen(eq=False, kw_only=True)
class ContourResponse(Shown):
    """The contour method's estimate of a long-term response. Get one from `on_contour`.

    Attributes:
        level: the highest value, along the contour, of a percentile of the largest response in a sea state.
        state: the governing sea state, by variable.
        percentile: that percentile, from 0 to 100.
        return_period: that of the contour, in years.
        state_hours: the duration of a sea state.
        unit, units: those of the response, and of the sea states.
        warnings: any reasons for doubt.
    """

    level: float
    state: Mapping[str, float]
    percentile: float
    return_period: float
    state_hours: float
    unit: str
    units: Mapping[str, str] = attrs.field(repr=False)
    warnings: tuple[str, ...]
    _maximum: Maximum = attrs.field(repr=False)

    def matching_percentile(self, level: float) -> float | None:
        """The percentile at which the contour would have given some level.

        Args:
            level: in the response's unit, such as the level of `long_term`.

        Returns:
            The percentile from 0 to 100, or None if the response has no scatter within a sea state.
        """
        chances = self._maximum.sf(as_number(level, "level"))
        return float(100 * (1 - chances.max())) if self._maximum.random else None


def on_contour(
    response: Response,
    contour: Contour,
    /,
    *,
    percentile: float = PERCENTILE,
    state_hours: float | None = None,
) -> ContourResponse:
    """Estimate a long-term response from the worst sea state on a contour.

    The search covers the contour's edges, but not its inside.

    Args:
        response: from `linear` or `from_function`.
        contour: one whose variables the response takes.
        percentile: that of the largest response in a sea state, from 0 to 100. One above 50 makes up for the
            scatter that a contour leaves out. On a contour that counts storms, it must also make up for the
            hours around a storm's peak.
        state_hours: the duration of a sea state; the contour's if not given. For a contour of block maxima,
            give that of the record behind it.

    Returns:
        The estimate for the contour's return period, with the governing sea state.
    """
    if not isinstance(contour, Contour):
        raise SeawayError(f"expected a contour, but got {quoted(contour)}.")
    as_response(response)._variables(contour.variables)
    beyond = 1 - as_share(percentile)
    hours = as_number(contour.state_hours if state_hours is None else state_hours, "state_hours", above=0)
    states = dict(zip(contour.variables, _along(contour).T, strict=True))
    maximum = response._maximum(states, hours, exact=False)
    governing = rows_of(states, [defined(maximum.isf(beyond), states).argmax()])
    found = ContourResponse(
        level=float(response._maximum(governing, hours, exact=True).isf(beyond)[0]),
        state={name: float(column[0]) for name, column in governing.items()},
        percentile=float(percentile),
        return_period=contour.return_period,
        state_hours=hours,
        unit=response.unit,
        units=contour.units,
        warnings=(*duration_doubts(hours), *response._doubts(governing, np.ones(1))),
        maximum=maximum,
    )
    announce(found.warnings)
    return found


def _along(contour: Contour) -> Floats:
    """A contour's points, with more on its edges: a resonance may lie between the corners of a polygon."""
    points = [contour.points]
    spans = np.ptp(points[0], axis=0) + 1e-300
    for piece in contour.pieces if len(contour.variables) == 2 else ():
        line = np.vstack([piece, piece[:1]]) if contour.closed else piece
        distance = np.concatenate([[0], np.cumsum(np.hypot(*(np.diff(line, axis=0) / spans).T))])
        places = np.linspace(0, distance[-1], _POINTS)
        points.append(np.column_stack([np.interp(places, distance, column) for column in line.T]))
    return np.concatenate(points)
