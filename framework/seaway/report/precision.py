"""How many decimals a quantity is shown with. It goes by the unit, so that it is the same in every table."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

_DECIMALS = {"m": 2, "s": 2, "m/s": 2, "deg": 1, "%": 1, "h": 1}
_UNIT = re.compile(r"\(([^() ,]+)[^()]*\)")


def unit_in(text: str) -> str:
    """The unit that a heading gives in brackets, without what follows it, as in '(m/s at 10 m)'."""
    units = _UNIT.findall(text)
    return units[-1] if units else ""


def column_decimals(
    title: str, headings: Sequence[str], columns: Sequence[Sequence[Any]]
) -> list[int | None]:
    """Those of each column of a table. One whose heading has no unit takes that of the title."""
    fractions = [[c for c in column if _is_fraction(c)] for column in columns]
    units = [unit_in(heading) or unit_in(title) for heading in headings]
    by_unit: dict[str, list[float]] = {}
    for unit, values in zip(units, fractions, strict=False):
        by_unit.setdefault(unit, []).extend(values)
    decimals = {unit: decimals_of(unit, values) for unit, values in by_unit.items()}
    # A column of small numbers, such as errors or probabilities, would lose its digits.
    small = [not any(abs(value) >= 0.1 for value in values) for values in fractions]
    return [
        None if tiny and unit != "%" else decimals[unit] for unit, tiny in zip(units, small, strict=False)
    ]


def by_row_units(
    title: str, headings: Sequence[str], rows: Sequence[Sequence[Any]]
) -> Iterator[tuple[int, int, str]]:
    """The row, the column and the text of each number whose unit stands in its row.

    It stands in a column of units, or else in brackets in the first cell.
    """
    names = [str(heading).lower() for heading in headings]
    if "parameter" in names:  # A checker computes with these, and so needs more digits than of a measurement.
        return
    columns = [
        index
        for index, heading in enumerate(headings)
        if not unit_in(heading + title) and any(_is_fraction(row[index]) for row in rows)
    ]
    for number, row in enumerate(rows):
        cells = {index: row[index] for index in columns if isinstance(row[index], float)}
        unit = str(row[names.index("unit")]).partition(" ")[0] if "unit" in names else unit_in(str(row[0]))
        decimals = decimals_of(unit, cells.values()) if cells else None
        for index, value in cells.items():
            if decimals is not None and (value == 0 or 0.005 <= abs(value) < math.inf):
                yield number, index, fixed(value, decimals)


def shared_decimals(values: Iterable[float], digits: int) -> int | None:
    """Those that give the largest of some numbers its `digits` and the smallest two fewer, if few can."""
    sizes = [abs(value) for value in values if math.isfinite(value) and value]
    if not sizes or min(sizes) < 1e-5 or not max(sizes) < min(1e9, 1e4 * min(sizes)):
        return None
    top, bottom = (math.floor(math.log10(size)) for size in (max(sizes), min(sizes)))
    decimals = max(digits - 1 - top, max(digits - 3, 1) - bottom, 0)
    while decimals and all(math.isclose(size, round(size, decimals - 1), rel_tol=1e-9) for size in sizes):
        decimals -= 1
    return decimals


def _is_fraction(cell: object) -> bool:
    return isinstance(cell, float) and math.isfinite(cell) and not cell.is_integer()


def decimals_of(unit: str, values: Iterable[float]) -> int | None:
    """Those of the unit; None if it has none, or if the values are not of its everyday size."""
    sizes = [abs(value) for value in values if math.isfinite(value) and value]
    if unit not in _DECIMALS or not sizes or not 1 <= max(sizes) < 1e6:
        return None
    if unit == "%" and min(sizes) < 0.1:
        return 2
    return _DECIMALS[unit]


def fixed(value: float, decimals: int) -> str:
    """A number with some decimals. One that is small but not nothing is never shown as zero."""
    step = 10.0**-decimals
    return f"<{step:.{decimals}f}" if 0 < value < step / 2 else f"{value:z,.{decimals}f}"
