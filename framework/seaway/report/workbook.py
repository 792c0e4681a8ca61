"""The tables of a report as a workbook: a sheet for each, with numbers in full and text as text."""

import io
import math
import re
from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any

import numpy as np

from seaway.report.blocks import readable
from seaway.report.document import Document, SetTable
from seaway.report.stacked import Stacked

_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\']")
_DECIMAL = re.compile(r"[<-]?[\d,]+(?:\.(\d+))?")
_HEAD_ROW, _WIDEST = 2, 60


def workbook(document: Document) -> bytes:
    """The content of results.xlsx. Its first sheet has the title block, and a link to each of the others."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date gives the same bytes for the same results.
        book.set_properties({"title": document.title[:255], "created": datetime(2000, 1, 1)})
        style = cache(lambda **properties: book.add_format(properties))
        tables = [_in_full(table) for table in document.tables()]
        _write_contents(book.add_worksheet("Contents"), document, tables, style)
        for table in tables:
            _write_table(book.add_worksheet(_sheet_name(table)), table, style)
    return content.getvalue()


def _in_full(table: SetTable) -> SetTable:
    """A table that joins numbers into text gives way to one that has them apart."""
    return SetTable.of(table.source.flat, table.number) if isinstance(table.source, Stacked) else table


def _sheet_name(table: SetTable) -> str:
    """Excel allows 31 units of UTF-16."""
    name = f"{table.number} {_NOT_IN_NAMES.sub(' ', table.title)}"
    return name.encode("utf-16-le")[:62].decode("utf-16-le", errors="ignore").rstrip()


def _write_contents(
    sheet: Any, document: Document, tables: list[SetTable], style: Callable[..., Any]
) -> None:
    sheet.set_column(0, 0, 14)
    sheet.set_column(1, 1, 100)
    sheet.write_string(0, 0, document.title, style(bold=True, font_size=14))
    notes = [
        *document.facts.items(),
        *(("Data", line) for line in document.lines),
        *(("Notice", f"{doubt.text} {doubt.advice}".rstrip()) for doubt in document.doubts),
    ]
    for row, (name, text) in enumerate(notes, _HEAD_ROW):
        sheet.write_string(row, 0, name, style(bold=True, valign="top"))
        sheet.write_string(row, 1, text, style(text_wrap=True))
    for row, table in enumerate(tables, _HEAD_ROW + len(notes) + 1):
        sheet.write_url(row, 0, f"internal:'{_sheet_name(table)}'!A1", string=f"Table {table.number}")
        sheet.write_string(row, 1, table.title)


def _write_table(sheet: Any, table: SetTable, style: Callable[..., Any]) -> None:
    sheet.write_string(0, 0, f"Table {table.number}. {table.title}", style(bold=True))
    sheet.write_string(1, 0, table.note, style(font_color="#4d5b66"))
    sheet.freeze_panes(_HEAD_ROW + 1, 0)
    for column, name in enumerate(table.headings):
        side = "right" if table.numeric[column] else "left"
        sheet.write_string(
            _HEAD_ROW, column, name, style(bold=True, bg_color="#f1f5f8", bottom=1, align=side)
        )
        longest = max([len(name), *(len(row[column]) for row in table.cells)])
        sheet.set_column(column, column, min(longest + 3, _WIDEST))
    for row, (cells, texts) in enumerate(zip(table.source.rows, table.cells, strict=True), _HEAD_ROW + 1):
        for column, (stored, text) in enumerate(zip(cells, texts, strict=True)):
            cell = stored.item() if isinstance(stored, np.generic) else stored
            if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
                sheet.write_number(row, column, cell, style(num_format=_number_format(text)))
            elif text:
                sheet.write_string(row, column, readable(cell))


def _number_format(shown: str) -> str:
    """As many decimals as the report shows."""
    match = _DECIMAL.fullmatch(shown)
    if match is None or shown.startswith("<"):
        return "General"
    return "0." + "0" * len(match[1]) if match[1] else "0"
