"""A file with a load case in each row."""

import math
import os
import re
from pathlib import Path
from typing import Any

from seaway.interfaces.source import ReadOptions
from seaway.loads.cases import Case, with_absolute_path
from seaway.reading.files import within
from seaway.reading.ledger import Ledger
from seaway.reading.measurements import as_numbers
from seaway.reading.names import label_and_unit
from seaway.reading.sources import one_table
from seaway.registry.specs import structure
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.table import Table

_SPELLINGS = {
    "path": r"path|file ?(name|path)?|output ?file",
    "wind_speed": r"(mean |hub )?wind( ?speed)?|ws|[uv] ?hub|h ?wind ?speed|u ?ref",
    "probability": r"prob(ability)?",
    "events": r"(number of )?(events|occurrences)",
    "name": r"name|dlc",
    "share": r"share",
    "start": r"(t ?)?start( time)?",
    "end": r"(t ?)?end( time)?",
}
_UNITS = {"wind_speed": ("m/s",), "start": ("s",), "end": ("s",), "probability": ("%",), "share": ("%",)}
_WEIGHTS = re.compile(r"weight|hours|prob|occurr|freq|count|event|share|fraction")


def cases_in(path: str) -> list[Case]:
    """The cases of a table. Its paths count from its own folder."""
    table = one_table(path, ReadOptions(), "a table of cases").table
    with within(path):
        columns = {key: _cells(table, key, heading) for key, heading in _headings(table).items()}
        cases = []
        for row in range(len(table)):
            keys = {key: cells[row] for key, cells in columns.items() if cells[row] is not None}
            with located(table.place(row)):
                cases.append(with_absolute_path(structure(keys, Case, ""), Path(path).parent))
    return cases


def _headings(table: Table) -> dict[str, str]:
    """The heading of each key. Other columns are passed over, unless they look like a weight."""
    found: dict[str, str] = {}
    for heading in table.columns:
        words = re.sub(r"[\W_]+", " ", label_and_unit(heading)[0]).strip().lower()
        key = next((key for key, pattern in _SPELLINGS.items() if re.fullmatch(pattern, words)), None)
        if key in found:
            raise SeawayError(f"both {quoted(found[key])} and {quoted(heading)} give the {key}. Keep one.")
        if key is not None:
            found[key] = heading
        elif _WEIGHTS.search(words):
            raise SeawayError(
                f"the column {quoted(heading)} looks like a weight, but would not be used. Call it "
                "probability, events or share, or remove it."
            )
    if "path" not in found:
        raise SeawayError(f"a table of cases needs a column `path`, but has {', '.join(table.columns)}.")
    return found


def _cells(table: Table, key: str, heading: str) -> list[Any]:
    """The values of a column, with None for an empty cell."""
    cells = table.columns[heading]
    if key in ("path", "name"):
        texts = [_text(cell) for cell in cells]
        return [(text.replace("\\", os.sep) if key == "path" else text) or None for text in texts]
    unit = (table.units.get(heading) or label_and_unit(heading)[1]).strip("-")
    if unit and unit not in _UNITS.get(key, (unit,)):
        raise SeawayError(f"{quoted(heading)} is in {unit}. Give it in {_UNITS[key][0]}.")
    numbers = as_numbers(table, heading, ReadOptions(), Ledger(), needed=True)
    assert numbers is not None
    return [None if math.isnan(value) else value / (100 if unit == "%" else 1) for value in numbers.tolist()]


def _text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="replace").strip().strip('"')
    return "" if cell != cell else f"{cell:g}"
