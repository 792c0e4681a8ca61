"""Excel workbooks. A sheet is read as the text that it would be saved as, so every layout works in it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import attrs

from seaway import SeawayError
from seaway.plugin import Notice, unknown
from seaway.plugin.reading import Dropped, Reader, Source, Table, check_bytes, require, table_of, variables_in

_OLD_FORMAT = b"\xd0\xcf\x11\xe0"
_END_OF_THE_FIRST_DAY = (datetime.datetime(1900, 1, 1), datetime.datetime(1904, 1, 2))
"""What the time 24:00 is saved as, in Excel's two ways of counting days."""
_OTHER_DOCUMENTS = {
    "EncryptedPackage": "the workbook is locked by a password. Save a copy without one.",
    "WordDocument": "is a Word document. Save its table as CSV.",
}
Sheets = dict[str, Callable[[], Iterable[Iterable[Any]]]]


@attrs.frozen
class Excel(Reader):
    """The sheet that holds the data, in .xlsx or .xls. Formulas count by their saved values.

    A sheet may hold any layout that a text file may. A time of 24:00 is midnight.
    """

    def recognises(self, source: Source) -> bool:
        return source.start.startswith((b"PK\x03\x04", _OLD_FORMAT))

    def read(self, source: Source) -> Table:
        is_old = source.start.startswith(_OLD_FORMAT)
        with _intact(source):
            sheets = _old_sheets(source.content()) if is_old else _sheets(source.content())
            name = _chosen(sheets, source.options.sheet)
            unsaved = {} if is_old else _unsaved_formulas(source.content(), name)
            text = _as_text(sheets[name](), unsaved, source.options.decimal or ".")
        advice = "Open the workbook in a spreadsheet program, let it calculate, and save it."
        listed = ", ".join(unsaved.values())
        doubt = f"The formulas in column {listed} of the sheet {name!r} have no saved values. {advice}"
        try:
            table = table_of(attrs.evolve(source, stored=text.encode(errors="replace")))
        except SeawayError as error:
            raise SeawayError(f"{error} {doubt}" if unsaved else str(error)) from None
        table = attrs.evolve(table, notes=(f"Read the sheet {name!r}.", *table.notes))
        if not unsaved:
            return table
        return attrs.evolve(
            table,
            warnings=(*table.warnings, Notice(doubt, "unsaved-formulas", serious=True)),
            dropped=(
                *table.dropped,
                Dropped(count=len(table), column=listed, reason="formulas have no saved values"),
            ),
        )


@contextmanager
def _intact(source: Source) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except SeawayError:
        raise
    except Exception as error:  # openpyxl and xlrd pass on whatever their parsers raise.
        for stream, kind in _OTHER_DOCUMENTS.items():
            if stream.encode("utf-16-le") in source.content():
                raise SeawayError(kind) from None
        if "encrypted" in str(error):
            raise SeawayError(_OTHER_DOCUMENTS["EncryptedPackage"]) from None
        raise SeawayError(f"the workbook is cut off or damaged ({str(error)[:200]}).") from None


def _as_text(rows: Iterable[Iterable[Any]], blank: Container[int], decimal: str) -> str:
    """The rows with tabs between their cells, and without the zeros of the `blank` columns."""
    lines, size = [], 0
    for row in rows:
        cells = ("" if i in blank and cell == 0 else _text(cell, decimal) for i, cell in enumerate(row))
        line = "\t".join(cells)
        size += len(line) + 1
        check_bytes(size)
        lines.append(line.rstrip("\t"))
    width = max((line.count("\t") for line in lines), default=0)
    check_bytes(width * sum(map(bool, lines)))
    return "".join((line + "\t" * (width - line.count("\t")) if line else "") + "\n" for line in lines)


def _sheets(content: bytes, *, formulas: bool = False) -> Sheets:
    load = require("openpyxl", "excel").load_workbook
    book = load(io.BytesIO(content), read_only=True, data_only=not formulas)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state a wrong size.
    return {sheet.title: partial(sheet.iter_rows, values_only=True) for sheet in book.worksheets}


def _unsaved_formulas(content: bytes, name: str) -> dict[int, str]:
    """The letter of each column whose formulas were never calculated. Scripts save no value, or 0."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = (part for part in archive.namelist() if part.startswith("xl/worksheets/"))
    if not any(re.search(rb"<(\w+:)?f[ >]", archive.read(part)) for part in parts):
        return {}
    saved: dict[int, bool] = {}
    for written, values in zip(
        _sheets(content, formulas=True)[name](), _sheets(content)[name](), strict=True
    ):
        for i, (cell, value) in enumerate(zip(written, values, strict=True)):
            if isinstance(cell, str) and cell.startswith("="):
                saved[i] = saved.get(i, False) or bool(value)
    letter = require("openpyxl.utils", "excel").get_column_letter
    return {i: letter(i + 1) for i in sorted(saved) if not saved[i]}


def _old_sheets(content: bytes) -> Sheets:
    xlrd = require("xlrd", "excel")
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: Any) -> Iterator[Iterable[Any]]:
        return (map(value, row) for row in sheet.get_rows())

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _filled(tops: dict[str, list[list[Any]]]) -> list[str]:
    """The sheets whose first rows hold numbers, or else those that hold anything."""
    with_numbers = [
        name
        for name, rows in tops.items()
        if sum(any(type(cell) in (int, float) for cell in row) for row in rows) > 1
    ]
    return with_numbers or [name for name, rows in tops.items() if any(map(any, rows))]


def _chosen(sheets: Sheets, wanted: str | int | None) -> str:
    names = list(sheets)
    if wanted is not None:
        numbered = {str(position): name for position, name in enumerate(names, 1)}
        numbered |= {name: name for name in names}
        if str(wanted) not in numbered:
            raise unknown("sheet", wanted, names)
        return numbered[str(wanted)]
    tops = {name: [list(row) for row in islice(sheets[name](), 100)] for name in names}
    filled = _filled(tops) or names[:1]
    marine = [
        name
        for name in filled
        if variables_in(" ".join(_text(cell) for row in tops[name][:20] for cell in row))
    ]
    found = marine or filled
    if len(found) != 1:
        raise SeawayError(
            f"the sheets {', '.join(map(repr, found[:10]))} all hold data. Choose with `sheet` (--sheet)."
        )
    return found[0]


def _text(cell: Any, decimal: str = ".") -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", decimal)
    if cell in _END_OF_THE_FIRST_DAY:
        return "24:00:00"
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(cell, datetime.datetime):  # Days in floating point miss the second by a little.
        return (cell + datetime.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    return "" if cell is None else " ".join(str(cell).replace('"', "'").split())
