"""The compass cut into sectors, and the year cut into months or seasons."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from seaway.covariates.terms import SEASON, covariates_of
from seaway.extremes.months import MONTHS, as_month
from seaway.report.wording import in_words
from seaway.values.arrays import Floats, Indices, as_count, as_floats
from seaway.values.circular import TURN, wrapped
from seaway.values.errors import SeawayError, quoted
from seaway.values.record import Record

MOST_SECTORS = 36
OTHER_MONTHS = "other months"
DIRECTIONS = ("wave_direction", "wind_direction")


@attrs.frozen(eq=False, kw_only=True)
class Division:
    """Classes that cover a circle once.

    Attributes:
        noun: "sector", "month" or "season".
        keys: for each class, what results say of it.
        starts: the rising values of the covariate at which a piece of the circle starts, clockwise.
        members: the class of each piece.
    """

    covariate: str
    noun: str
    labels: tuple[str, ...]
    keys: tuple[Mapping[str, Any], ...]
    period: float
    starts: Floats
    members: Indices

    def classes(self, values: Floats) -> Indices:
        """The class of each value of the covariate; -1 for a missing one."""
        place = (values + 1e-9 * self.period) % self.period
        return np.where(np.isnan(values), -1, self.members[np.searchsorted(self.starts, place) - 1])

    def of_rows(self, record: Record) -> Indices:
        """The class of each row."""
        return self.classes(covariates_of(record, [self.covariate])[self.covariate])

    def listed(self, classes: Indices) -> str:
        """Some classes, as running text names them."""
        return in_words(self.labels[index] for index in classes)


def sectors_of(sectors: float | Sequence[float], direction: str) -> Division:
    """So many equal sectors, the first centred on north; or those between some edges, in degrees."""
    if np.ndim(sectors) == 0:
        number = int(sectors) if isinstance(sectors, float) and sectors.is_integer() else sectors
        count = as_count(number, "sectors", at_least=2, at_most=MOST_SECTORS)
        edges = wrapped((np.arange(count) - 0.5) * TURN / count)
    else:
        edges = as_floats(sectors, "sectors")
        inside = edges.ndim == 1 and ((edges >= -TURN) & (edges <= TURN)).all()
        if not inside or not 2 <= len(np.unique(wrapped(edges))) <= MOST_SECTORS:
            raise SeawayError(
                f"sectors must be a number, or 2 to {MOST_SECTORS} edges in degrees, not {quoted(sectors)}."
            )
        edges = np.unique(wrapped(edges))
    ends = np.roll(edges, -1)
    centres = wrapped(np.round(edges + (ends - edges) % TURN / 2, 9))
    rows = np.column_stack([centres, edges, ends]).tolist()
    return Division(
        covariate=direction,
        noun="sector",
        labels=tuple(f"{start:.4g}-{end:.4g} deg" for _, start, end in rows),
        keys=tuple(dict(zip(("centre", "from", "to"), row, strict=True)) for row in rows),
        period=TURN,
        starts=np.sort(edges),
        members=np.argsort(edges),
    )


def seasons_of(seasons: Mapping[str, Sequence[int]] | None) -> Division:
    """The twelve months, or named sets of them. Months that no season holds become one more."""
    if seasons is None:
        keys = tuple({"month": month} for month in range(1, 13))
        return _of_year("month", MONTHS, keys, np.arange(12))
    groups = {name: [as_month(m, f"a month of {name}") for m in months] for name, months in seasons.items()}
    listed = [month for months in groups.values() for month in months]
    if not groups or not all(groups.values()):
        raise SeawayError("every season needs a month, as in {winter = [12, 1, 2]}.")
    for month in listed:
        if listed.count(month) > 1:
            raise SeawayError(
                f"{MONTHS[month - 1]} is listed twice, so the seasons would not add up to a year."
            )
    rest = [month for month in range(1, 13) if month not in listed]
    if rest:
        groups[OTHER_MONTHS] = [*groups.get(OTHER_MONTHS, ()), *rest]
    members = np.empty(12, dtype=np.intp)
    for index, months in enumerate(groups.values()):
        members[np.array(months) - 1] = index
    named = tuple({"season": name, "months": months} for name, months in groups.items())
    return _of_year("season", tuple(groups), named, members)


def direction_of(record: Record, variable: str, direction: str | None) -> str:
    """The angle that sectors of a variable are cut by: the wind's for wind, and else the waves'."""
    angles = [name for name in record.variables if record.is_angle(name)]
    if direction is None:
        direction = DIRECTIONS[1] if variable == "wind_speed" else DIRECTIONS[0]
    if direction in angles:
        return direction
    if direction in record:
        raise SeawayError(f"sectors need an angle in degrees, and {direction} is none.")
    advice = f"Name another with `direction`: {', '.join(angles)}." if angles else "It has no other angle."
    raise SeawayError(f"sectors of {variable} need {direction}, which the record lacks. {advice}")


def _of_year(
    noun: str, labels: tuple[str, ...], keys: tuple[Mapping[str, Any], ...], members: Indices
) -> Division:
    starts = np.arange(12) / 12
    return Division(
        covariate=SEASON, noun=noun, labels=labels, keys=keys, period=1.0, starts=starts, members=members
    )
