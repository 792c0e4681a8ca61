"""Scatter tables as seaway writes them. Their corner states both variables, so these may be any two."""

import math
import re
from collections.abc import Iterator

import numpy as np

from seaway import SeawayError
from seaway.plugin import Notice
from seaway.plugin.reading import Table, number, split

_CORNER = re.compile(r"'?(.{1,200}?) down / (.{1,200}?) across", re.I)
_CLASS = re.compile(r"\[(-?[\d.]+(?:e[-+]\d+)?), (-?[\d.]+(?:e[-+]\d+)?)\)")
_TOTAL = re.compile("all|total|sum", re.I)
_MOST_TITLES = 30


def is_stated(head: str) -> bool:
    """Whether a text starts as such a table does, below any titles."""
    return any(map(_heading, head.split("\n", _MOST_TITLES)[:_MOST_TITLES]))


def stated_table(text: str) -> Table:
    """A row for each cell. A month or a sector in front of the classes stays as a column of text."""
    lines = text.split("\n")
    top, (separator, cells, first, names) = next(
        (line, found) for line, found in enumerate(map(_heading, lines), 1) if found
    )
    places = [j for j, cell in enumerate(cells) if j != first and any(map(str.isdigit, cell))]
    across = [_centre(cells[j], top) for j in places]
    rows = _rows(lines, top, separator, max([first, *places]))
    classes = {line: row for line, row in rows.items() if not _TOTAL.fullmatch(row[first])}
    down = [_centre(row[first], line) for line, row in classes.items()]
    counts = {line: [_count(row[j], line) for j in places] for line, row in classes.items()}
    if not np.any(list(counts.values())):
        raise SeawayError("every class of the scatter table is empty.")
    columns = {names[0]: np.repeat(down, len(across)), names[1]: np.tile(across, len(down))}
    if first == 1 and not _TOTAL.fullmatch(cells[0]) and 0 not in places:
        columns["part"] = np.repeat([row[0] for row in classes.values()], len(across))
    total = next((j for j, cell in enumerate(cells) if _TOTAL.fullmatch(cell)), None)
    return Table(
        columns=columns | {"count": np.ravel(list(counts.values()))},
        names={"count": "weights"},
        lines=np.repeat(list(classes), len(across)),
        notes=(f"The rows of the scatter table are {names[0]} and its columns {names[1]}.",),
        warnings=tuple(_doubts(rows, counts, total)),
    )


def _rows(lines: list[str], top: int, separator: str, last: int) -> dict[int, list[str]]:
    """The cells of each line below the `top` one, by its number. They must reach to the `last` place."""
    below = enumerate(lines[top:], top + 1)
    rows = {line: [cell.strip() for cell in split(text, separator)] for line, text in below}
    rows = {line: row for line, row in rows.items() if any(cell.strip("`") for cell in row)}
    for line, row in rows.items():
        if len(row) <= last:
            raise SeawayError(f"line {line}: there are too few counts for the classes. Is the file cut off?")
    return rows


def _doubts(rows: dict[int, list[str]], counts: dict[int, list[float]], total: int | None) -> Iterator[str]:
    """The totals tell whether a count was lost or misread."""
    if max(rows) in counts:
        text = "The scatter table lacks its last row, that of the totals. Make sure that it is not cut off."
        yield Notice(text, "scatter-totals")
    if total is None:
        return
    for line, own in counts.items():
        stated = _count(rows[line][total], line) if total < len(rows[line]) else 0.0
        if not math.isclose(sum(own), stated, rel_tol=1e-4):
            yield Notice(
                f"The counts in line {line} add up to {sum(own):g}, but their total is {stated:g}. The "
                "counts were used. Look for a changed cell, or for separators of thousands.",
                "scatter-totals",
            )
            return


def _heading(line: str) -> tuple[str, list[str], int, tuple[str, ...]] | None:
    """The separator, the cells, the place of the corner, and the headings of the two variables."""
    for separator in "\t;," if " down / " in line.lower() else "":
        cells = [cell.strip() for cell in split(line, separator)]
        for place, cell in enumerate(cells):
            corner = _CORNER.fullmatch(cell)
            if corner and any(map(_CLASS.fullmatch, cells)):
                return separator, cells, place, corner.groups()
    return None


def _centre(label: str, line: int) -> float:
    bounds = _CLASS.fullmatch(label)
    low, high = (number(bound, ".") for bound in bounds.groups()) if bounds else (None, None)
    if low is None or high is None:
        raise SeawayError(f"line {line}: {label[:80]!r} is not a class such as [1.5, 2).")
    return (low + high) / 2


def _count(cell: str, line: int) -> float:
    value = number(cell, "," if "," in cell else ".")
    if value is None or value < 0 or value > 1e15:
        raise SeawayError(f"line {line}: {cell[:80]!r} is not a count.")
    return 0.0 if math.isnan(value) else value
