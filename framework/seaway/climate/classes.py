"""The classes that tables of a record count in: of a variable's size, and of months or sectors."""

import itertools
import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import attrs
import numpy as np

from seaway.covariates.divisions import direction_of, seasons_of, sectors_of
from seaway.values.arrays import Floats, Indices, as_number
from seaway.values.circular import TURN
from seaway.values.coverage import calendar_months
from seaway.values.errors import SeawayError, unknown
from seaway.values.record import Record

By: TypeAlias = Literal["month", "sector"]
Sectors: TypeAlias = int | Sequence[float]
SECTORS, MOST_CLASSES = 12, 200
_USUAL_CLASSES = 30
"""The most that a width gives which nobody chose."""
_OWN_DIRECTIONS = {
    "wind_speed": "wind_direction",
    "current_speed": "current_direction",
    **dict.fromkeys(("hs_sea", "tp_sea"), "direction_sea"),
    **dict.fromkeys(("hs_swell", "tp_swell"), "direction_swell"),
}


@attrs.frozen(eq=False)
class Classes:
    """Equally wide classes, each closed below. Those of an angle go once round, from one about north."""

    first: float
    """The lowest edge, in widths."""
    count: int
    width: float
    is_angle: bool

    @property
    def edges(self) -> Floats:
        return np.round((self.first + np.arange(self.count + 1)) * self.width, 12).astype(float)

    @property
    def labels(self) -> list[str]:
        """As in '[1.5, 2)', of which no spreadsheet makes a date."""
        return [f"[{low:.10g}, {high:.10g})" for low, high in itertools.pairwise(self.edges.tolist())]

    def index(self, values: Floats) -> Indices:
        """The class of each value. One that rounding has put just under an edge counts as on it."""
        if self.is_angle:
            return _whole_widths(values + self.width / 2, self.width).astype(np.intp) % self.count
        places = _whole_widths(values, self.width)
        places -= self.first
        return places.astype(np.intp)


def _whole_widths(values: Floats, width: float) -> Floats:
    widths = np.asarray(values) / width
    widths += 1e-6
    return np.floor(widths, out=widths)


def classes_of(record: Record, name: str, width: float | None = None) -> Classes:
    """Classes that hold every value of a variable. Their edges are multiples of the width."""
    ends, is_angle = _ends(record[name]), record.is_angle(name)
    if np.isnan(ends).any():
        ends = _ends(record.select([name])[name])
    if width is None:
        width = TURN / SECTORS if is_angle else _round_width(float(ends[1] - ends[0]))
    width = as_number(width, f"the width of the classes of {name}", above=0)
    if is_angle:
        first, count = -0.5, TURN / width
    else:
        first, last = _whole_widths(ends, width).tolist()
        count = last - first + 1
    if not count <= MOST_CLASSES:
        raise SeawayError(
            f"a width of {width:g} makes more than the limit of {MOST_CLASSES} classes of {name}. Widen them."
        )
    if not math.isclose(count, round(count)):
        raise SeawayError(
            f"the width of the classes of {name} must divide 360 degrees, and {width:g} does not."
        )
    return Classes(first, round(count), width, is_angle)


def _ends(values: Floats) -> Floats:
    return np.array([values.min(), values.max()]) if len(values) else np.full(2, np.nan)


def _round_width(span: float) -> float:
    """The least of 1, 2 or 5 times a power of ten that gives no more than the usual number of classes."""
    least = (span or 1.0) / _USUAL_CLASSES
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


def own_direction(name: str) -> str:
    """The direction that goes with a variable: the wind's for wind, the current's, and else the waves'."""
    return _OWN_DIRECTIONS.get(name, "wave_direction")


def divided(
    record: Record, name: str, by: By, sectors: Sectors, direction: str | None
) -> tuple[tuple[str, ...], Indices]:
    """The labels of the months or of a variable's sectors, and the number of each row's; -1 for none."""
    if by == "sector":
        division = sectors_of(sectors, direction_of(record, name, direction or own_direction(name)))
        return division.labels, division.of_rows(record)
    if by != "month":
        raise unknown("value of `by`", by, ("month", "sector"))
    if record.time is None:
        raise SeawayError("tables by month need times, and the record has none.")
    return seasons_of(None).labels, calendar_months(record.time)
