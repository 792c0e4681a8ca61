"""The rows of a table in text. Clean stretches go through NumPy's parser, all others cell by cell."""

import re
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.interfaces.source import Source
from seaway.reading.cells import TEXT_BYTES, advice_for, bare, decimal_mark, is_number, missing_words, number
from seaway.reading.layout import Layout
from seaway.reading.lines import check_lines, is_comment, split, whole_rows
from seaway.values.account import Dropped
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.table import Table

MAX_LINES = 50_000_000
_STRETCH = 1 << 19
_CUT_OFF = "The file may be cut off: download it again, or remove that line."
Block = tuple[list[NDArray[Any]], NDArray[np.int32]]


def read_rows(source: Source, layout: Layout) -> Table:
    """Read all rows of a table in text.

    Args:
        source: the file.
        layout: its form, as `find_layout` gives it.

    Returns:
        The table, with floats in the columns of numbers and bytes in the others.
    """
    text = source.text()
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise SeawayError(f"has more than the limit of {MAX_LINES:,} lines. Split it.")
    start = sum(len(line) + 1 for line in layout.preamble)
    end, footer = _end_of_rows(text, start)
    parser = _Parser(layout, missing_words(source.options), last_line=text.count("\n", 0, end) + 1)
    blocks = []
    for stretch, first in _stretches(text, start, end, len(layout.preamble) + 1):
        lines = stretch.split("\n")
        check_lines(lines, first)
        blocks.append(parser.at_once(stretch, lines, first) or parser.by_cell(lines, first))
    if not sum(len(lines) for _, lines in blocks):
        raise SeawayError(f"line {len(layout.preamble) + 1}: there is no row of numbers below the header.")
    lines_of_rows = np.concatenate([lines for _, lines in blocks])
    if end == len(text):
        _check_last_line(text[max(start, end - 20_000) :], layout, int(lines_of_rows[-1]))
    del text
    columns = {
        heading: np.concatenate([parts[i] for parts, _ in blocks])
        for i, heading in enumerate(layout.headings)
    }
    holes = np.flatnonzero((np.diff(lines_of_rows) > 1) & (len(columns) == 1))
    skipped = [
        f"Lines without a value were skipped, first line {lines_of_rows[row] + 1}. NaN marks a gap."
        for row in holes[:1]
    ]
    return Table(
        warnings=tuple(Notice(text, "skipped-lines") for text in skipped),
        columns=columns,
        units={heading: unit for heading, unit in zip(layout.headings, layout.units, strict=True) if unit},
        lines=lines_of_rows,
        dropped=(Dropped(count=footer, reason="text below the table"),) if footer else (),
    )


def _end_of_rows(text: str, start: int) -> tuple[int, int]:
    """Where the rows end, and the number of lines of words below them."""
    end, footer = len(text), 0
    while end - start > 1000 and text[end - 1000 : end].isspace():
        end -= 999
    while end > start and footer < 20:
        begin = max(text.rfind("\n", start, end) + 1, start)
        line = text[begin:end].strip(' \t,;|"')
        if line:
            line_above = text[max(text.rfind("\n", start, max(begin - 1, 0)), 0) : begin]
            if not _is_footer(line, set_apart=not line_above.strip(" \t\n,;|")):
                break
            footer += 1
        end = begin - 1
    return max(end, start), footer


def _is_footer(line: str, *, set_apart: bool) -> bool:
    """A total, or a sentence. One that holds numbers must follow a blank line."""
    words = re.split(r"[\s,;|]+", line, maxsplit=30)
    if words[0].lower().strip('":') in ("total", "sum", "mean", "average"):
        return True
    if not line[0].isalpha() or number(words[0]) is not None or re.search(r"[,;|\t]\s*\"?[-+.]?\d", line):
        return False
    numbers = sum(word[:1].isdigit() or number(word) is not None for word in words)
    return not numbers or (set_apart and 2 * numbers <= len(words))


def _stretches(text: str, start: int, end: int, line: int) -> Iterator[tuple[str, int]]:
    while start < end:
        stop = text.find("\n", start + _STRETCH, end)
        stretch = text[start : end if stop < 0 else stop]
        yield stretch, line
        start, line = start + len(stretch) + 1, line + stretch.count("\n") + 1


def _check_last_line(tail: str, layout: Layout, line: int) -> None:
    """A last line without a line end is whole unless its last number is shorter than all before it."""
    rows = [split(text, layout.separator) for text in tail.split("\n")[1:][-50:]]
    if len(rows) < 10 or not all(rows) or is_comment(tail.rpartition("\n")[2]):
        return
    *before, last = (len(re.sub(r"^[+-]?\d*", "", bare(row[-1]))) for row in rows)
    shorter = len(set(before)) == 1 and last < before[0] and layout.kinds[-1] == "number"
    if (shorter and not bare(rows[-1][-1]).isalpha()) or len(rows[-1]) < min(map(len, rows[:-1])):
        raise SeawayError(
            f"line {line}: the file ends within a row, at {quoted(rows[-1][-1])}. {_CUT_OFF} If the line is "
            "whole, end it with a line break."
        )


def _commas_are_decimal(stretch: str, lines: int, texts: str) -> bool:
    """Whether all commas may become points: `texts`, those of one row, hold none, and all of the points."""
    return "," not in texts and stretch.count(".") == texts.count(".") * lines


def _trimmed(rows: NDArray[Any], sizes: dict[int, int]) -> list[NDArray[Any]] | None:
    """The columns, with texts no wider than they need be; None if one fills its size, and may be cut off."""
    columns = [rows[name] for name in rows.dtype.names or ()]
    longest = {i: int(np.strings.str_len(columns[i]).max(initial=1)) for i in sizes}
    if any(longest[i] == sizes[i] for i in sizes):
        return None
    return [column.astype(f"S{longest[i]}" if i in sizes else "f8") for i, column in enumerate(columns)]


def _holds_cells(line: str, width: int) -> bool:
    """Whether a line is neither blank nor a remark."""
    blank = not line.strip(" \t,;|" if width == 1 else ' \t,;|"')
    return not blank and (line[0].isdigit() or not is_comment(line))


def _spans_of_a_full_row(lines: list[str], width: int) -> list[tuple[int, int]]:
    full = next((line for line in lines if len(line.split()) == width and not is_comment(line)), "")
    return [word.span() for word in re.finditer(r"\S+", full)]


def _aligned(line: str, spans: list[tuple[int, int]]) -> dict[int, str]:
    """The words that start or end where just one column does, by that column."""
    placed = {}
    for word in re.finditer(r"\S+", line):
        under = [i for i, (start, end) in enumerate(spans) if start == word.start() or end == word.end()]
        if len(under) == 1:
            placed[under[0]] = word[0]
    return placed


def _advice(*, too_many: bool, is_last: bool) -> str:
    if too_many:
        return "Does a cell hold the separator?"
    return _CUT_OFF if is_last else "Write NaN for each missing value, or remove the line."


def _loaded(lines: list[str], form: np.dtype[Any], separator: str | None) -> NDArray[Any] | None:
    try:
        return np.loadtxt(lines, form, comments=None, delimiter=separator, quotechar='"', ndmin=1)
    except ValueError:
        return None


def _with_nan(lines: list[str], separator: str) -> list[str]:
    """The lines with NaN in their empty cells, which NumPy refuses. Blank rows and quotes are left alone."""
    text = "\n".join(["", *lines, ""])
    if '"' in text or f"\n{separator}" in text or f"\n {separator}" in text:
        return lines
    for following in (separator, separator, "\n"):  # Twice, as neighbouring pairs overlap.
        text = text.replace(f"{separator}{following}", f"{separator}nan{following}")
    return text[1:-1].split("\n")


@attrs.define
class _Parser:
    layout: Layout
    missing: set[str]
    last_line: int
    _spans: list[tuple[int, int]] = attrs.field(factory=list, init=False)

    def at_once(self, stretch: str, lines: list[str], first: int) -> Block | None:
        """None where anything is out of the ordinary."""
        layout = self.layout
        if not stretch.isascii():
            if layout.separator is None:  # Some bytes of UTF-8 would pass for blanks.
                return None
            stretch = stretch.encode().decode("latin-1")  # NumPy stores text as Latin-1, and we need UTF-8.
            lines = [line.encode().decode("latin-1") for line in lines]
        cells = split(lines[0], layout.separator)
        if len(cells) != len(layout.kinds) or any(mark in stretch for mark in "#%!\0"):
            return None
        texts = {i: cell for i, cell in enumerate(cells) if layout.kinds[i] != "number"}
        if layout.decimal == ",":
            if layout.separator == "," or not _commas_are_decimal(
                stretch, len(lines), "".join(texts.values())
            ):
                return None
            lines = stretch.replace(",", ".").split("\n")
        sizes = {i: min(len(cell) + 6, TEXT_BYTES) for i, cell in texts.items()}
        form = np.dtype([(str(i), f"S{sizes[i]}" if i in texts else "f8") for i in range(len(cells))])
        rows = _loaded(lines, form, layout.separator)
        if rows is None and layout.separator is not None:
            rows = _loaded(_with_nan(lines, layout.separator), form, layout.separator)
        if rows is None or len(rows) != len(lines):
            return None
        columns = _trimmed(rows, sizes)
        if columns is None:
            return None
        return columns, np.arange(first, first + len(rows), dtype=np.int32)

    def by_cell(self, lines: list[str], first: int) -> Block:
        """Skip remarks and repeated headers, and name the line of whatever cannot be read."""
        layout, width = self.layout, len(self.layout.kinds)
        repeated = {line for line in layout.preamble if line.strip()}
        if layout.separator is None and not self._spans:
            self._spans = _spans_of_a_full_row(lines, width)
        rows, numbers = [], []
        for position, line in enumerate(whole_rows(lines), first):
            if line not in repeated and _holds_cells(line, width):
                cells = split(line, layout.separator)
                rows.append(cells if len(cells) == width else self._fitted(cells, line, position))
                numbers.append(position)
        columns: list[NDArray[Any]] = []
        for i, kind in enumerate(layout.kinds):
            cells = [row[i] for row in rows]
            if kind == "number":
                columns.append(self._numbers(cells, layout.headings[i], numbers))
            else:
                columns.append(np.array([cell.strip().encode()[:TEXT_BYTES] for cell in cells], dtype="S"))
        return columns, np.array(numbers, dtype=np.int32)

    def _numbers(self, cells: list[str], heading: str, lines: list[int]) -> NDArray[np.float64]:
        values = dict.fromkeys(cells, np.nan)
        decimal = self.layout.decimal
        if decimal is None and any("," in cell for cell in values):
            decimal = decimal_mark(filter(is_number, values), self.layout.separator)
        for cell in values:
            value = np.nan if bare(cell).lower() in self.missing else number(cell, decimal)
            if value is None:
                advice = _CUT_OFF if re.search(r"\0|<[!/a-zA-Z]", cell) else advice_for(cell)
                raise SeawayError(
                    f"line {lines[cells.index(cell)]}: {quoted(heading)} holds {quoted(cell.strip())}, "
                    f"not a number. {advice}"
                )
            values[cell] = value
        return np.array([values[cell] for cell in cells], dtype=np.float64)

    def _fitted(self, cells: list[str], line: str, position: int) -> list[str]:
        """A row with too few or too many cells, where it is clear which belongs to which column."""
        layout, width = self.layout, len(self.layout.kinds)
        if len(cells) > width:
            if not "".join(cells[width:]).strip() or cells[width].lstrip().startswith("#"):
                return cells[:width]
        elif (layout.ragged and len(cells) == width - 1) or (
            layout.separator and set(layout.kinds[len(cells) :]) <= {"text", "empty"}
        ):
            return cells + [""] * (width - len(cells))
        elif self._spans and not layout.ragged and ("   " in line or line.endswith(" ")):
            placed = _aligned(line, self._spans)
            if len(placed) == len(cells):
                return [placed.get(i, "") for i in range(width)]
        advice = _advice(too_many=len(cells) > width, is_last=position == self.last_line)
        raise SeawayError(
            f"line {position}: there are {len(cells)} cells where the table has {width}. {advice}"
        )
