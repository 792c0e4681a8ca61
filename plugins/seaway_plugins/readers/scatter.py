"""Scatter tables as matrices: a row for each class of one variable, and a column for each of another."""

import math
import re

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import Notice
from seaway.plugin.reading import Reader, Source, Table, number, split, variables_in
from seaway_plugins.readers.scatter_classes import (
    are_even,
    are_ranges,
    centre,
    centres,
    in_order,
    unit_in,
    without_shares,
)
from seaway_plugins.readers.scatter_stated import is_stated, stated_table

_MOST_LINES = 500
_LENGTHS = ("m", "ft", "cm")
_WHICH_PERIOD = (
    "The scatter table does not say which period it has, so that is called `period`. Find out whether it is "
    "Tz, Tp, Te or Tm01, which differ by up to 40%. Name it in `columns`, as in --column tz=period."
)
_LIKE_A_CLASS = re.compile(r"[(\[<>≤≥= .]*\d")
_DATE = re.compile(r"\d\d?[-. /]+[^\W\d]{3}\.?|[^\W\d]{3}[-. /]+\d\d?|\d{4}-\d\d-\d\d.*")
_TOTAL = re.compile(r"((col|row|column|grand)[ ._]?)?(sum|tot|all|Σ|cum|cusum|acc|marginal|gesamt).*", re.I)


@attrs.frozen
class _Matrix:
    """The text above and beside the classes, the classes of the columns with their line, and the rows."""

    corner: str
    title: str
    classes: list[str]
    line: int
    rows: dict[int, list[str]]

    @property
    def labels(self) -> list[str]:
        """The classes of the rows."""
        return [row[0] for row in self.rows.values()]


@attrs.frozen
class ScatterTable(Reader):
    """Counts or shares by class. A class stands for its centre; one given as a single number, for that.

    - A class may be written as `4-6`, `(4,6]` or `4<T<6`. An open one such as `>10` is as wide as its
      neighbour.
    - A label may carry a unit or a share, as in `4-6 (s)`. A row's two bounds may have a column each.
    - Totals and remarks are skipped. The corner may be empty, or 0.
    - The tables that seaway writes state both variables in the corner, and may be of any two.
    - Weights that are shares of 1, 100 or 1,000 are scaled to the sea states of `observed_years`, or with a
      warning to 100,000.
    """

    def recognises(self, source: Source) -> bool:
        return is_stated(source.head) or _matrix(source.head) is not None

    def read(self, source: Source) -> Table:
        return stated_table(source.text()) if is_stated(source.head) else self._found(source)

    def _found(self, source: Source) -> Table:
        """A table of any layout, whose variables and classes have to be worked out."""
        matrix = _matrix(source.head)
        if matrix is None:
            raise SeawayError("there is no row of rising classes above rows of counts.")
        for label in matrix.classes:
            _check_class(label, matrix.line)
        if not in_order(matrix.classes):
            raise SeawayError(f"line {matrix.line}: the classes of the scatter table are out of order.")
        width = len(matrix.classes)
        counts, decimal = np.zeros((len(matrix.rows), width)), source.options.decimal or _decimal(matrix)
        for i, (line, row) in enumerate(matrix.rows.items()):
            _check_class(row[0], line)
            if len(row) <= width:
                raise SeawayError(
                    f"line {line}: there are {len(row) - 1} counts for {width} classes. Write 0 for an "
                    "empty class, unless the file is cut off."
                )
            for j, cell in enumerate(row[1 : width + 1]):
                value = number(cell.rstrip("% "), decimal)
                if value is None or value < 0 or value > 1e15:
                    raise SeawayError(f"line {line}: {cell[:80]!r} is not a count.")
                counts[i, j] = 0 if math.isnan(value) else value
        if not counts.any():
            raise SeawayError("every class of the scatter table is empty.")
        down = np.repeat(centres(matrix.labels), width)
        across = np.tile(centres(matrix.classes), len(counts))
        headings, warnings = _headings(matrix, counts.ravel() @ down < counts.ravel() @ across)
        return Table(
            columns={headings[0]: down, headings[1]: across, "count": counts.ravel()},
            names={"count": "weights"},
            lines=np.repeat(list(matrix.rows), width),
            notes=(f"The rows of the scatter table are {headings[0]} and its columns {headings[1]}.",),
            warnings=warnings,
        )

    def sample(self) -> bytes:
        return b"Hs\\Tz,4-6,6-8,8-10\n0-1,10,5,\n1-2,4,12,3\n2-3,,2,1\n"


def _check_class(label: str, line: int) -> None:
    if centre(label) is None:
        cause = " A spreadsheet has made a date of it: give its centre." if _DATE.fullmatch(label) else ""
        raise SeawayError(f"line {line}: {label[:80]!r} is not a class such as 1.5 or 1-2.{cause}")


def _matrix(text: str) -> _Matrix | None:
    """The row of classes is above the first row that starts with one, and has a corner or lacks that cell."""
    if text.count("\n") > _MOST_LINES:
        return None
    lines = text.split("\n")
    for top, line in enumerate(lines[:30]):
        marks = [mark for mark in "\t;," if mark in line]
        if _heads_a_list(line, lines[top + 1 : top + 2], marks[0] if marks else None):
            break
        for separator in (*marks, None):
            found = _below(lines, top, separator)
            if found:
                return found
        cells = [cell.strip() for cell in split(line, marks[0] if marks else None)]
        if _heads_spoilt_classes(cells):
            return _Matrix(cells[0], "", cells[1:], top + 1, {})
        words = "".join(cell for cell in cells[1:] if number(cell) is None)  # An exponent is no word.
        if len(cells) > 1 and cells[0][:1].isdigit() and not any(map(str.isalpha, words)):
            break
    return None


def _heads_a_list(line: str, following: list[str], separator: str | None) -> bool:
    """Whether a line names each column of the next, as in `hs,tz,count`."""
    cells = [cell.strip() for cell in split(line, separator)]
    named = all(cell[:1].isalpha() for cell in cells) and sum(bool(variables_in(c)) for c in cells) > 1
    return (
        named and separator is not None and [len(split(row, separator)) for row in following] == [len(cells)]
    )


def _heads_spoilt_classes(cells: list[str]) -> bool:
    """Whether a corner that names two variables stands before dates, which 4-6 and its like have become."""
    return len(cells) > 2 and len(variables_in(cells[0])) == 2 and any(map(_DATE.fullmatch, cells[1:]))


def _below(lines: list[str], top: int, separator: str | None) -> _Matrix | None:
    """The matrix whose classes are in one line, if they are."""
    cells = [cell.strip() for cell in split(lines[top], separator)]
    corner, classes = _corner_and_classes(cells)
    if not classes or not (
        in_order(classes) or are_ranges(classes) or variables_in(" ".join([*lines[:top], *corner]))
    ):
        return None
    below = {
        position: [cell.strip() for cell in split(row, separator)]
        for position, row in enumerate(lines[top + 1 :], top + 2)
    }
    if separator and len(corner) > 1:
        below = _with_one_label(below, corner)
    if not corner and max(map(len, below.values()), default=0) <= len(cells):
        return None
    title = _title(lines, top, separator)
    matrix = _Matrix(" ".join(corner), title, classes, top + 1, _rows_of_classes(below))
    if len(corner) == 1 and _names_both_variables(matrix):
        return matrix
    return matrix if (corner or not separator) and _looks_like_one(matrix) else None


def _title(lines: list[str], top: int, separator: str | None) -> str:
    """The words above the classes, and those that stand in the first column below them."""
    beside = [split(line, separator)[0] for line in lines[top + 1 :] if line.strip()]
    return " ".join([*lines[:top], *(cell for cell in beside if centre(cell.strip()) is None)])


def _names_both_variables(matrix: _Matrix) -> bool:
    return len(variables_in(matrix.corner)) == 2 and len(matrix.classes) >= 3 and bool(matrix.rows)


def _corner_and_classes(cells: list[str]) -> tuple[list[str], list[str]]:
    """The cells left of the classes, and the classes without the totals after them. Empty if too few."""
    end = len(cells)
    while end and (not any(map(str.isdigit, cells[end - 1])) or _TOTAL.fullmatch(cells[end - 1])):
        end -= 1
    starts = (i for i, c in enumerate(cells[:end]) if centre(c) is not None or (i and _LIKE_A_CLASS.match(c)))
    first = next(starts, end)
    if first == 0 and end and number(cells[0]) == 0 and are_even(cells[1:end]):
        first = 1  # A matrix of numbers alone has 0 in its corner.
    classes = cells[first:end]
    sound = sum(centre(label) is not None for label in classes)
    enough = max(2, (len(cells) - first) / 3) <= sound <= _MOST_LINES and 2 * sound > len(classes)
    return (cells[:first], classes) if enough else ([], [])


def _rows_of_classes(below: dict[int, list[str]]) -> dict[int, list[str]]:
    """Only a row below the last class can be a total without a label."""
    counted = {position for position, row in below.items() if _has_counts(row)}
    last = max(counted, default=0)
    return {
        position: row
        for position, row in below.items()
        if position in counted or (position < last and any(map(centre, row[1:])))
    }


def _looks_like_one(matrix: _Matrix) -> bool:
    """The rows are classes in order, and names, bounds or an even grid tell it from other tables."""
    labels = [label for label in matrix.labels if centre(label) is not None]
    if len(labels) < max(2, len(matrix.rows) - 1) or not in_order(labels):
        return False
    if variables_in(f"{matrix.corner} {matrix.title}") or (are_ranges(labels) and are_ranges(matrix.classes)):
        return True
    if matrix.corner:
        return number(matrix.corner) is not None and are_even(labels) and are_even(matrix.classes)
    return len(matrix.classes) >= 4


def _with_one_label(rows: dict[int, list[str]], corner: list[str]) -> dict[int, list[str]]:
    """Left of the counts may stand remarks and totals, or the two bounds of a class in a column each."""
    first = len(corner)
    whole = [row for row in rows.values() if len(row) > first and not any(map(_TOTAL.fullmatch, row[:first]))]
    columns = [
        j
        for j, heading in enumerate(corner)
        if not _TOTAL.fullmatch(heading) and any(centre(row[j]) is not None for row in whole)
    ] or [first - 1]
    if columns[1:]:
        low, high = np.array([[number(row[j]) for j in columns[-2:]] for row in whole], float).T
        order = np.argsort(low)
        low, high = low[order], high[order]
        meet = np.abs(low[1:] - high[:-1]) <= 0.25 * np.diff(low)
        columns = columns[-2:] if meet.all() else columns[-1:]

    def label(row: list[str]) -> str:
        parts = [row[j] for j in columns if j < len(row) and row[j]]
        return f">{parts[0]}" if len(columns) > len(parts) == 1 and number(parts[0]) else "-".join(parts)

    return {
        line: [next(filter(_TOTAL.fullmatch, row[:first]), None) or label(row), *row[first:]]
        for line, row in rows.items()
    }


def _has_counts(row: list[str]) -> bool:
    """Whether a row is one of a class, and neither a total nor a remark."""
    if len(row) < 2 or _TOTAL.fullmatch(row[0]):
        return False
    counted = sum(bool(cell) and number(cell) is not None for cell in row[1:]) > len(row) / 2
    return centre(row[0]) is not None or (counted and any(map(str.isdigit, row[0])))


def _decimal(matrix: _Matrix) -> str:
    """Whether 1,234 is about 1 or 1,000 shows in the other counts, or else in the classes."""
    labels = " ".join(without_shares([*matrix.classes, *matrix.labels]))
    labels = re.sub(r", |([(\[][\d.]+),(?=[\d.]+[)\]])", r"\1 ", labels)  # The comma of (3,4] is no decimal.
    cells = [cell.rstrip("% ") for row in matrix.rows.values() for cell in row[1 : len(matrix.classes) + 1]]
    marked = [cell for cell in cells if re.fullmatch(r"[\d ]*[.,][\d., ]+", cell)]
    for cell in marked:
        if cell.count(".") > 1 or cell.count(",") > 1:
            return "," if cell.count(".") > 1 else "."
        if not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
            return max(".,", key=cell.rfind)
    if "," in labels or "." in labels or not marked:
        return "," if "," in labels else "."
    raise SeawayError(
        f'the count {marked[0]!r} may have decimals or thousands. Set `decimal` (--decimal) to "," or ".".'
    )


def _unit_of_height(matrix: _Matrix, down: str | None, across: str | None) -> str:
    """Empty for metres. `down` and `across` are the units in the labels of the classes."""
    in_title = re.search(r"[(\[](ft|feet|cm)[)\]]", f"{matrix.corner} {matrix.title}")
    return in_title[1] if in_title else next((unit for unit in (down, across) if unit in ("ft", "cm")), "")


def _headings(matrix: _Matrix, rows_are_smaller: bool) -> tuple[list[str], tuple[str, ...]]:
    """The variables of the rows and the columns. On average, hs in m is below any period in s."""
    names = list(dict.fromkeys(variables_in(matrix.corner) + variables_in(matrix.title)))
    others = [name for name in names if name != "hs"]
    if len(variables_in(matrix.corner)) >= 2:
        others = [name for name in variables_in(matrix.corner) if name != "hs"]
    if len(others) == 2 and "hs" not in names:
        return others, ()
    down, across = unit_in(matrix.labels), unit_in(matrix.classes)
    if "m/s" in (down, across) and not others:
        others = ["wind_speed"]
    warnings: tuple[str, ...] = ()
    if len(others) != 1:
        others = ["period"]
        warnings = (Notice(_WHICH_PERIOD, "ambiguous-column"),)
    unit = _unit_of_height(matrix, down, across)
    height = f"hs ({unit})" if unit else "hs"
    if down or across:
        rows_are_heights = down in _LENGTHS or (not down and across not in _LENGTHS)
    else:
        rows_are_heights = names[:1] == ["hs"] if unit else rows_are_smaller
    return ([height, others[0]] if rows_are_heights else [others[0], height]), warnings
