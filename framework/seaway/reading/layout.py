"""How a table stands in text: its separator, its header, and what its columns hold."""

import re
from collections import Counter
from collections.abc import Sequence

import attrs

from seaway.interfaces.source import Source
from seaway.reading.cells import decimal_mark, is_number
from seaway.reading.headers import Shape, find_header, is_header
from seaway.reading.lines import VALUE_KINDS, check_lines, is_comment, kind_of, split, whole_rows
from seaway.reading.names import distinct, variable_of
from seaway.values.errors import SeawayError, quoted

MAX_COLUMNS = 5000
_LINES, _SAMPLE = 2000, 40


@attrs.frozen(kw_only=True)
class Layout:
    """The form of a table in text.

    Attributes:
        separator: None for any run of blanks.
        headings, units: one for each column; a unit is empty without a row of units.
        kinds: "number", "date", "clock", "text" or "empty" for each column, as the first rows show.
        preamble: the lines before the first row.
        decimal: the decimal mark, where the first rows show one.
        ragged: whether rows may lack their last cell.
    """

    separator: str | None
    headings: Sequence[str]
    units: Sequence[str]
    kinds: Sequence[str]
    preamble: Sequence[str]
    decimal: str | None = None
    ragged: bool = False


def find_layout(source: Source, *, ragged: bool = False) -> Layout:
    """Find the separator, the header and the kinds of the columns of a table in text.

    Args:
        source: the file, of which only the first lines are read.
        ragged: whether the format lets rows lack their last cell.

    Returns:
        The layout, which `read_rows` takes.
    """
    written = source.head.split("\n", _LINES)[:_LINES]
    check_lines(written)
    lines = whole_rows(written)
    filled, sample = _sample(lines)
    separator = _separator(sample, [lines[i] for i in filled[:_SAMPLE]], source.options.decimal)
    rows = _usual_rows(sample, separator)
    kinds = [_column_kind(cells) for cells in zip(*rows, strict=True)]
    shape = Shape(separator, kinds, ragged)
    start, headings, units = find_header(lines, _first_row(lines, filled, shape), shape)
    kinds = kinds + ["empty"] * (len(headings) - len(kinds))
    rows = [split(lines[i], separator) for i in [i for i in filled if i >= start][:_SAMPLE]] + rows
    decimal = source.options.decimal or decimal_mark(_number_cells(rows, kinds), separator)
    if separator == "," and kinds == ["number"] * 2 and decimal is None and not any(headings):
        raise SeawayError(
            f"line {start + 1}: {quoted(lines[start])} may be one number or two. "
            'Set `decimal` (--decimal) to "," or ".".'
        )
    return Layout(
        separator=separator,
        headings=distinct(headings),
        units=[unit.strip("()[] ") for unit in units] + [""] * (len(headings) - len(units)),
        kinds=kinds,
        preamble=written[:start],
        decimal=decimal,
        ragged=ragged,
    )


def _usual_rows(sample: list[str], separator: str | None) -> list[list[str]]:
    """The cells of the lines that have the most common number of them."""
    rows = [split(line, separator) for line in sample]
    width = max(Counter(map(len, rows)).items(), key=lambda item: (item[1], item[0]))[0]
    if width > MAX_COLUMNS:
        raise SeawayError(
            f"has {width:,} columns, more than the limit of {MAX_COLUMNS:,}. Is it the right file?"
        )
    return [row for row in rows if len(row) == width]


def _number_cells(rows: list[list[str]], kinds: Sequence[str]) -> list[str]:
    """The cells that hold a number, in the columns of numbers."""
    cells = (cell for row in rows for cell, kind in zip(row, kinds, strict=False) if kind == "number")
    return [cell for cell in cells if kind_of(cell) == "number"]


def _sample(lines: list[str]) -> tuple[list[int], list[str]]:
    """The first lines that are neither blank nor remarks, and the last of them that could be rows."""
    for count in (200, _LINES):  # Few files have so long a preamble that more lines are needed.
        filled = [i for i, line in enumerate(lines[:count]) if line.strip(' \t,;|"') and not is_comment(line)]
        sample = [lines[i] for i in filled[-_SAMPLE:] if _has_values(lines[i])]
        if len(sample) == _SAMPLE:
            break
    if not sample:
        last = (
            f"line {filled[-1] + 1}: the file ends" if filled and len(lines) < _LINES else "line 1: it starts"
        )
        raise SeawayError(f"{last} without a row of numbers. It holds no data, or is not a table.")
    return filled, sample


def _first_row(lines: list[str], filled: list[int], shape: Shape) -> int:
    """Metadata may have a line of numbers too. A new header just below shows that it was no row."""
    rows = (i for i in filled if _is_row(split(lines[i], shape.separator), shape.kinds))
    first = next(rows, filled[-1])
    above = [i for i in filled if i < first]
    for i in [i for i in filled if i > first][:10]:
        if is_header(lines[i], shape) and not (above and is_header(lines[above[-1]], shape)):
            return next((row for row in rows if row > i), first)
    return first


def _column_kind(cells: Sequence[str]) -> str:
    counts = Counter(kind for kind in map(kind_of, cells) if kind != "empty")
    return max(counts, key=lambda kind: (counts[kind], kind != "text"), default="empty")


def _has_values(line: str) -> bool:
    """Whether a line could be a row: titles have more words than numbers."""
    kinds = [kind_of(cell) for cell in re.split(r"[\s,;|]+", line.strip(), maxsplit=60)[:60]]
    if kinds[0] in VALUE_KINDS or 2 * sum(kind in VALUE_KINDS for kind in kinds) > kinds.count("text") + 1:
        return True
    return any(mark in line and kind_of(line.rpartition(mark)[2]) in VALUE_KINDS for mark in ",;\t|")


def _separator(sample: list[str], top: list[str], decimal: str | None) -> str | None:
    """The mark that cuts the rows into cells, or None for blanks. One that fits the header is tried first."""
    for mark in sorted("\t;|,", key=lambda mark: not _fits_header(mark, sample[-1], top)):
        rows = [row for row in (split(line, mark) for line in sample if mark in line) if len(row) > 1]
        if not rows or 2 * len(rows) < len(sample) or _leaves_numbers_together(rows[-5:]):
            continue
        if mark == "\t" and _only_pads(rows, sample):
            continue
        if mark == "," and decimal != "." and _is_decimal_comma(rows, sample, top, decimal):
            continue
        return mark
    return None


def _fits_header(mark: str, row: str, top: list[str]) -> bool:
    width = len(split(row, mark))
    headers = [cells for cells in (split(line, mark) for line in top[:5]) if len(cells) == width > 3]
    return any(variable_of(cell) for cells in headers for cell in cells[:60])


def _leaves_numbers_together(rows: list[list[str]]) -> bool:
    texts = [cell.split() for row in rows for cell in row[:60] if kind_of(cell) == "text"]
    return 2 * sum(len(words) > 1 and all(map(is_number, words)) for words in texts) > len(rows)


def _only_pads(rows: list[list[str]], sample: list[str]) -> bool:
    """Tabs that align columns differ in number from row to row, while the words do not."""
    return len({len(row) for row in rows[1:-1]}) > 1 and len({len(line.split()) for line in sample}) == 1


def _is_decimal_comma(rows: list[list[str]], sample: list[str], top: list[str], decimal: str | None) -> bool:
    """Whether blanks alone give sound cells, and something speaks against commas as separators."""
    if any(kind_of(cell) == "text" for line in sample[-5:] for cell in line.split()[:60]):
        return False
    titles = [line for line in top if not _has_values(line)]
    header_lacks_commas = bool(titles) and "," not in titles[-1]
    return decimal == "," or header_lacks_commas or len({len(row) for row in rows}) > 1


def _is_row(cells: list[str], kinds: list[str]) -> bool:
    pairs = [(kind_of(cell), kind) for cell, kind in zip(cells, kinds, strict=False) if kind in VALUE_KINDS]
    present = [(found, kind) for found, kind in pairs if found != "empty"]
    if not present or present[0][0] != present[0][1] or (len(kinds) == 1 and len(cells) > 1):
        return False
    matching = sum(found == kind for found, kind in present)
    return matching >= min(2, len(pairs)) or (len(cells) == len(kinds) and len(present) > 1)
