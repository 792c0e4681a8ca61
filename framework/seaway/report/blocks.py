"""What a report is made of. The same table goes to the page, to the terminal and to CSV."""

import csv
import io
import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import attrs
import numpy as np

from seaway.report.precision import by_row_units, column_decimals, fixed, shared_decimals

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure as Canvas

_FORMULA_STARTS = ("=", "+", "-", "@")


@attrs.frozen
class Table:
    """Rows of text and numbers, for the report, the terminal and a CSV file.

    A report rounds each number by its unit, and a file holds it in full.

    Attributes:
        title: its caption, without a number. A unit in brackets holds for the columns that give none.
        headings: one for each column, with its unit in brackets, as in `"level (m)"`.
        rows: a cell for each heading. None and NaN are empty cells.
        note: sentences to stand under it in the report.
        digits: the significant ones that are shown, of numbers whose unit has no usual decimals.
        verbatim: the headings of columns whose text is never reworded, such as names in a file.

    Examples:
        >>> from seaway.plugin.analysis import Table
        >>> Table("Levels", ["years", "level (m)"], [[1, 5.7712], [50, 9.996]]).shown()
        [['1', '5.77'], ['50', '10.00']]
    """

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = attrs.field(default="", kw_only=True)
    digits: int = attrs.field(default=4, kw_only=True)
    verbatim: Sequence[str] = attrs.field(default=(), kw_only=True)

    def __attrs_post_init__(self) -> None:
        if any(len(row) != len(self.headings) for row in self.rows):
            raise ValueError(f"each row of the table {self.title!r} needs a cell for each heading")

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, Any], **options: Any) -> "Table":
        """Make a table from its columns.

        Args:
            title: its caption.
            columns: the cells of each column, by heading. One that holds nothing but None is left out.
            **options: `note`, `digits` and `verbatim`, as for the class.

        Returns:
            The table.
        """
        kept = {heading: cells for heading, cells in columns.items() if any(c is not None for c in cells)}
        return cls(title, list(kept), list(zip(*kept.values(), strict=True)), **options)

    def shown(self) -> list[list[str]]:
        """The cells as rounded text, row by row."""
        columns = list(zip(*self.rows, strict=True))
        usual = column_decimals(self.title, self.headings, columns)
        texts = [
            _aligned(column, self.digits, decimals if self.digits <= 4 else None)
            for column, decimals in zip(columns, usual, strict=True)
        ]
        shown = [list(row) for row in zip(*texts, strict=True)]
        for row, column, text in (
            by_row_units(self.title, self.headings, self.rows) if self.digits <= 4 else ()
        ):
            shown[row][column] = text
        return shown

    def to_frame(self) -> "pd.DataFrame":
        """A DataFrame of the cells at full precision, under their headings."""
        import pandas as pd

        return pd.DataFrame([list(row) for row in self.rows], columns=list(self.headings))

    def numeric(self) -> list[bool]:
        """For each column, whether it holds no text."""
        return [
            not any(isinstance(row[i], str) and row[i] for row in self.rows)
            for i in range(len(self.headings))
        ]

    def text(self) -> str:
        """The table in aligned columns, for a terminal."""
        cells = [line for row in self.shown() for line in _lines(row)]
        rows = [[printable(heading) for heading in self.headings], *cells]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        pads = [str.rjust if numeric else str.ljust for numeric in self.numeric()]
        lines = (
            "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip()
            for row in rows
        )
        return "\n".join([printable(self.title), *lines])

    def csv(self) -> str:
        """The cells at full precision, with text that no spreadsheet takes for a formula."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\r\n")
        writer.writerows([_stored(cell) for cell in row] for row in (self.headings, *self.rows))
        # Excel reads UTF-8 only behind a byte-order mark.
        content = text.getvalue()
        return content if content.isascii() else f"\ufeff{content}"


@attrs.frozen
class Figure:
    """A drawing, made only when a report is written.

    The report gives it the common style, words its labels, and adds dashes and markers where series differ
    by the usual colours alone. If `draw` raises, a notice says so and the rest of the report stands.

    Attributes:
        caption: whole sentences, without a number.
        draw: takes an empty matplotlib `Figure` and draws on it.
        size: the width and the height, in inches.
    """

    caption: str
    draw: Callable[["Canvas"], None]
    size: tuple[float, float] = attrs.field(default=(8.0, 4.5), kw_only=True)


@attrs.frozen
class Section:
    """A title over paragraphs, tables, figures and further sections.

    Attributes:
        title: without a number.
        blocks: a list of texts, tables, figures and sections. Give a function that returns them, and they are
            made only if a report is written.
    """

    title: str
    blocks: Sequence["Block"] | Callable[[], Iterable["Block"]]


Block: TypeAlias = str | Table | Figure | Section


def readable(cell: Any, digits: int = 4) -> str:
    """A cell as text, with a number rounded to some significant digits but never in its whole part."""
    cell = cell.item() if isinstance(cell, np.generic) else cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        if math.isnan(cell):
            return ""
        return f"{cell:,.0f}" if 10 ** (digits - 1) <= abs(cell) < 1e9 else f"{cell:.{digits}g}"
    return "" if cell is None else printable(str(cell))


def _lines(row: Sequence[str]) -> list[Sequence[str]]:
    """A row, as several if its cells have several lines."""
    return list(itertools.zip_longest(*(cell.split("\n") for cell in row), fillvalue=""))


def _aligned(column: Sequence[Any], digits: int, decimals: int | None) -> list[str]:
    """Fractions get the `decimals` of their unit, or else the same number if they are of like size."""
    sizes = [abs(cell) for cell in column if isinstance(cell, float) and math.isfinite(cell) and cell]
    whole = all(size.is_integer() for size in sizes)
    if decimals is None:
        decimals = shared_decimals(sizes, digits)
    if decimals is None or whole:
        return [readable(cell, digits) for cell in column]
    return [
        fixed(cell, decimals) if isinstance(cell, float) and math.isfinite(cell) else readable(cell, digits)
        for cell in column
    ]


def printable(text: str) -> str:
    """Users' text with control characters spelled out, so that none reaches a terminal or a page."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def labelled(name: str, unit: str) -> str:
    """A heading or an axis label."""
    return f"{name} ({unit})" if unit else name


def inert(text: str) -> str:
    """Text for a CSV cell. An apostrophe in front makes a spreadsheet keep it as text."""
    text = printable(text)
    # Some locales split cells at semicolons, and would meet a formula behind one.
    for start in _FORMULA_STARTS:
        text = text.replace(f";{start}", f";'{start}")
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _stored(cell: Any) -> Any:
    cell = cell.item() if isinstance(cell, np.generic) else cell
    if isinstance(cell, str):
        return inert(cell)
    return None if isinstance(cell, float) and math.isnan(cell) else cell
