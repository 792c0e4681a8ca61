"""Tables for reading at a glance: a column for each return period, and under each value its interval."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import attrs

from seaway.report.blocks import Table, printable, readable
from seaway.report.precision import decimals_of, fixed, shared_decimals
from seaway.report.wording import label, period_name, worded


class Cell(NamedTuple):
    """One value, with the name of its line and a remark to stand under that."""

    name: str
    remark: str
    unit: str
    period: float | None
    value: Any
    lower: float | None = None
    upper: float | None = None


@attrs.frozen
class Stacked(Table):
    """Its cells are texts of one or two lines. `flat` has each number apart, for a workbook."""

    flat: Table = attrs.field(kw_only=True)

    def shown(self) -> list[list[str]]:
        return [["\n".join(map(printable, cell.split("\n"))) for cell in row] for row in self.rows]

    def numeric(self) -> list[bool]:
        return [index > 0 for index in range(len(self.headings))]

    def csv(self) -> str:
        return self.flat.csv()


def stacked(title: str, corner: str, cells: Iterable[Cell], *, flat: Table, note: str = "") -> Stacked:
    """A line for each name and remark, and a column for each period."""
    lines: dict[tuple[str, str, str], dict[float | None, Cell]] = {}
    for cell in cells:
        lines.setdefault((cell.name, cell.remark, cell.unit), {}).setdefault(cell.period, cell)
    periods = sorted({period for line in lines.values() for period in line}, key=lambda period: period or 0)
    rows = [
        [
            f"{label(name)}\n{worded(remark)}".rstrip(),
            *(_text(line[period], list(line.values())) if period in line else "" for period in periods),
        ]
        for (name, remark, _), line in lines.items()
    ]
    headings = [corner, *("value" if period is None else period_name(period) for period in periods)]
    return Stacked(title, headings, rows, note=note, flat=flat, verbatim=headings)


def number_text(value: Any, unit: str, fellows: Sequence[Any] = ()) -> str:
    """A number with the decimals of its unit, or else with those that suit it and its fellows."""
    numbers = [each for each in (value, *fellows) if isinstance(each, float)]
    decimals = decimals_of(unit.partition(" ")[0], numbers) or shared_decimals(numbers, 4)
    known = isinstance(value, float) and math.isfinite(value)
    return fixed(value, decimals) if known and decimals is not None else readable(value)


def _text(cell: Cell, line: Sequence[Cell]) -> str:
    values = [each.value for each in line]
    value, lower, upper = (number_text(x, cell.unit, values) for x in (cell.value, cell.lower, cell.upper))
    return f"{value}\n{lower or 'open'} to {upper or 'open'}" if value and (lower or upper) else value
