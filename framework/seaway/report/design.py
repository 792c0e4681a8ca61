"""Design values as tables. A row is an entry of `design_values` in the results."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from seaway.report.blocks import Table, labelled
from seaway.report.stacked import Cell, Stacked, number_text, stacked
from seaway.report.wording import heading, label

Row = Mapping[str, Any]
MOST_PERIODS, MOST_LINES = 6, 12
"""What a first page has room for."""
NO_INTERVALS = "No confidence intervals were computed for these values."


def leading(rows: Iterable[Row]) -> list[Row]:
    """The values to design to. One that two analyses give alike stands once."""
    kept: list[Row] = []
    alike: dict[tuple[str, str, str], str] = {}
    for row in (row for row in rows if not row["rival"] and not row["detail"]):
        twin = next((other for other in kept if _same(row, other)), None)
        if twin is None:
            kept.append(row)
        elif row["return_period"] is not None:
            alike[_line(row)] = twin["method"]
    kept = [_on_one_line(row, kept, alike) for row in kept]
    order = list(dict.fromkeys((row["quantity"], row["method"]) for row in kept))
    kept.sort(key=lambda row: order.index((row["quantity"], row["method"])))
    return [row for row in kept if row["value"] is not None]


def _on_one_line(row: Row, rows: Sequence[Row], alike: Mapping[tuple[str, str, str], str]) -> Row:
    """Two lines that agree wherever both have a value are one tail, so the first takes the other's rest."""
    if _line(row) not in alike:
        return row
    joined = {**row, "method": alike[_line(row)]}
    own = {other["return_period"] for other in rows if _line(other) == _line(row)}
    taken = {other["return_period"] for other in rows if _line(other) == _line(joined)}
    return row if own & taken else joined


def answer(rows: Sequence[Row]) -> list[Table | str]:
    """For a first page: a table by return period, and a sentence with the values that have none."""
    shown = _fitting(rows)
    timed = [row for row in shown if row["return_period"] is not None]
    tabled = timed or shown
    note = _interval_note(tabled) + ("" if fits_first_page(rows) else " An appendix lists every value.")
    blocks: list[Table | str] = [by_period("Design values", tabled, note, flat=rows)]
    if len(tabled) < len(shown):
        others = (row for row in shown if row["return_period"] is None)
        groups = itertools.groupby(others, key=lambda row: row["quantity"])
        blocks.append(
            " ".join(f"{heading(name)}: {', '.join(map(_phrase, group))}." for name, group in groups)
        )
    return blocks


def fits_first_page(rows: Sequence[Row]) -> bool:
    """Whether `answer` shows them all."""
    return len(_fitting(rows)) == len(rows)


def says_it_all(tables: Iterable[Table], rows: Sequence[Row]) -> bool:
    """Whether some tables hold every value, and none has a return period or an interval."""
    cells = {
        cell for table in tables for row in table.rows[:MOST_LINES] for cell in row if isinstance(cell, float)
    }
    return all(
        row["return_period"] is None and not _is_bounded(row) and row["value"] in cells for row in rows
    )


def by_period(title: str, rows: Sequence[Row], note: str = "", flat: Sequence[Row] = ()) -> Stacked:
    """A line for each quantity and method. A workbook gets the rows of `flat`, if they are more."""
    keys = ("method", "unit", "return_period", "value", "lower", "upper")
    cells = (Cell(labelled(row["quantity"], row["unit"]), *(row[key] for key in keys)) for row in rows)
    return stacked(title, "quantity", cells, flat=full_table(title, flat or rows), note=note)


def full_table(title: str, rows: Sequence[Row]) -> Table:
    """A line for each value, with every number in a cell of its own."""
    columns = {
        "quantity": [label(labelled(row["quantity"], row["unit"])) for row in rows],
        "return period (years)": [row["return_period"] for row in rows],
        "value": [row["value"] for row in rows],
        "central estimate": [row["central"] for row in rows],
        "lower": [row["lower"] for row in rows],
        "upper": [row["upper"] for row in rows],
        "confidence (%)": [row["confidence"] and 100 * row["confidence"] for row in rows],
        "method": [row["method"] or None for row in rows],
    }
    return Table.of_columns(title, columns)


def _same(row: Row, other: Row) -> bool:
    if any(row[key] != other[key] for key in ("quantity", "unit", "return_period")):
        return False
    numbers = all(isinstance(each["value"], int | float) for each in (row, other))
    return row["analysis"] != other["analysis"] and numbers and math.isclose(row["value"], other["value"])


def _fitting(rows: Sequence[Row]) -> list[Row]:
    """Those of the longest return periods and of the first quantities."""
    periods = sorted({row["return_period"] for row in rows} - {None})[-MOST_PERIODS:]
    others = [row for row in rows if row["return_period"] is None]
    if not periods:
        return others[:MOST_LINES]
    timed = [row for row in rows if row["return_period"] in periods]
    lines = list(dict.fromkeys(map(_line, timed)))[:MOST_LINES]
    return [row for row in timed if _line(row) in lines] + others[:MOST_PERIODS]


def _line(row: Row) -> tuple[str, str, str]:
    return row["quantity"], row["unit"], row["method"]


def _is_bounded(row: Row) -> bool:
    return row["lower"] is not None or row["upper"] is not None


def _interval_note(rows: Sequence[Row]) -> str:
    bounded = list(filter(_is_bounded, rows))
    if not bounded:
        return NO_INTERVALS
    levels = sorted({row["confidence"] for row in bounded} - {None})
    kind = " or ".join(f"{100 * level:g}%" for level in levels) or "confidence"
    return f"Design to the first number of each cell. The range under it is its {kind} interval."


def _phrase(row: Row) -> str:
    number = f"{number_text(row['value'], row['unit'])} {row['unit']}".rstrip().replace(" %", "%")
    return f"{number} ({row['method']})" if row["method"] else number
