"""The lines of a table in text: their cells, what each cell holds, and remarks."""

import csv
import functools
import re
from collections.abc import Sequence

from seaway.interfaces.source import MAX_LINE
from seaway.reading.cells import MISSING, bare, is_number
from seaway.reading.stamps import date_form, is_time_of_day
from seaway.values.errors import SeawayError

COMMENTS = ("#", "%", "!", "//", "```")


VALUE_KINDS = ("number", "date", "clock")


def split(line: str, separator: str | None) -> list[str]:
    """Split a line into its cells. A separator between double quotes does not count.

    Args:
        line: the text, without its line end.
        separator: one character, or None for any run of blanks.

    Returns:
        The text of each cell.
    """
    if '"' not in line:
        return line.split(separator)
    text = line if separator else line.strip().replace("\t", " ")
    try:
        return next(csv.reader([text], delimiter=separator or " ", skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def is_comment(line: str) -> bool:
    """Whether a line is a remark, or a rule under a header."""
    text = line.lstrip(' \t"')
    if text.startswith(COMMENTS):
        return not text.lower().startswith(("#n/a", "#value!", "#div/0!", "#num!"))
    return text[:4] in ("----", "====", "|---") and not text.strip("-=+|: \t")


def whole_rows(lines: list[str]) -> list[str]:
    """Where a cell in quotes runs over a few lines, the first gets them all and the others are empty."""
    rows = list(lines)
    for start, line in enumerate(rows):
        if line.count('"') % 2 and re.search(r'(^|[,;|\t])"[^"]*$', line) and not is_comment(line):
            for end in range(start + 1, min(start + 50, len(rows))):
                if rows[end].count('"') % 2:
                    if re.search(r'"([,;|\t]|$)', rows[end]):  # Otherwise both quotes are strays.
                        rows[start : end + 1] = [" ".join(rows[start : end + 1])] + [""] * (end - start)
                    break
    return rows


def check_lines(lines: Sequence[str], first: int = 1) -> None:
    """Refuse a line past the limit."""
    if max(map(len, lines), default=0) > MAX_LINE:
        line = first + [len(line) > MAX_LINE for line in lines].index(True)
        raise SeawayError(
            f"line {line}: longer than the limit of {MAX_LINE:,} characters. Is it the right file?"
        )


@functools.lru_cache(maxsize=4096)
def kind_of(cell: str) -> str:
    """Whether a cell is empty, or holds a number, a date, a clock or text."""
    text = bare(cell)
    if text.lower() in MISSING:
        return "empty"
    if is_number(text):
        return "number"
    return "date" if date_form(text) else "clock" if is_time_of_day(text) else "text"
