"""A report as it is read: numbered, worded and drawn, once for the page, the PDF and the workbook."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import ClassVar, TypeAlias

import attrs

from seaway.report.blocks import Block, Figure, Section, Table, printable
from seaway.report.drawing import svg
from seaway.report.stacked import Stacked
from seaway.report.wording import entry, heading, worded


@attrs.frozen
class Heading:
    """The start of a section. Its level is 1 for a chapter."""

    kind: ClassVar = "heading"
    number: str
    title: str
    level: int


@attrs.frozen
class Paragraph:
    """Running text."""

    kind: ClassVar = "paragraph"
    text: str


@attrs.frozen
class SetTable:
    """A table with its cells as text, and the `source` that holds them as numbers."""

    kind: ClassVar = "table"
    number: int
    title: str
    headings: Sequence[str]
    cells: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    note: str
    source: Table
    stacked: bool

    @classmethod
    def of(cls, table: Table, number: int) -> "SetTable":
        """Word a table."""
        table = reworded(table)
        headings = [printable(text) for text in table.headings]
        title, note = printable(table.title), printable(table.note)
        return cls(
            number, title, headings, table.shown(), table.numeric(), note, table, isinstance(table, Stacked)
        )


@attrs.frozen
class Drawn:
    """A figure as SVG. Its `width` is in inches."""

    kind: ClassVar = "figure"
    number: int
    caption: str
    svg: str
    width: float


@attrs.frozen
class Doubt:
    """A serious notice as a first page shows it, with what to do about it."""

    text: str
    advice: str = ""


Item: TypeAlias = Heading | Paragraph | SetTable | Drawn


@attrs.frozen(kw_only=True)
class Document:
    """A whole report.

    Attributes:
        facts: the title block, by the name of each field.
        lines: what the data are.
        answer: the tables and sentences of the first page.
        figure: that of the first page, which its section shows again.
        doubts: those of the first page.
        tally: a sentence on all the notices, and where they are.
        body: all that follows the contents.
    """

    title: str
    facts: Mapping[str, str]
    lines: Sequence[str]
    answer: Sequence[Item]
    figure: Drawn | None
    doubts: Sequence[Doubt]
    tally: str
    body: Sequence[Item]

    def contents(self) -> list[Heading]:
        """The chapters."""
        return [item for item in self.body if isinstance(item, Heading) and item.level == 1]

    def tables(self) -> list[SetTable]:
        """All, in their order."""
        return [item for item in (*self.answer, *self.body) if isinstance(item, SetTable)]

    def figures(self) -> list[Drawn]:
        """All, each once."""
        return [item for item in self.body if isinstance(item, Drawn)]


class Numbering:
    """Turns blocks into items, and counts chapters, tables and figures as it goes.

    `on_failure` is told of a figure that raises, which a sentence then replaces. Else the error passes.
    """

    def __init__(self, draw: Callable[[Figure], str] = svg) -> None:
        self._draw = draw
        self.on_failure: Callable[[Figure, Exception], None] | None = None
        self._counts: Counter[str] = Counter()

    def chapter(self, section: Section, *, appendix: bool = False) -> list[Item]:
        """Chapters have numbers, and appendices letters. One that raises uses up no number."""
        before = self._counts.copy()
        number = _letters(self._next("appendix")) if appendix else str(self._next("chapter"))
        try:
            return list(self._section(section, number))
        except Exception:
            self._counts = before
            raise

    def items(self, blocks: Iterable[Block], within: str = "") -> Iterator[Item]:
        """The blocks of the section of some number."""
        parts = itertools.count(1)
        for block in blocks:
            if isinstance(block, Section):
                yield from self._section(block, f"{within}.{next(parts)}")
            elif isinstance(block, Table):
                yield SetTable.of(block, self._next("table"))
            elif isinstance(block, Figure):
                yield self._drawn(block)
            else:
                yield Paragraph(printable(worded(block)))

    def _drawn(self, figure: Figure) -> Drawn | Paragraph:
        caption = printable(heading(figure.caption))
        try:
            drawing = self._draw(figure)
        except Exception as error:  # It is a plugin's code, and must not cost the tables beside it.
            if self.on_failure is None:
                raise
            self.on_failure(figure, error)
            return Paragraph(
                f"A figure could not be drawn here, and the notices say why. It was to show: {caption}"
            )
        return Drawn(self._next("figure"), caption, drawing, figure.size[0])

    def _section(self, section: Section, number: str) -> Iterator[Item]:
        yield Heading(number, printable(heading(section.title)), number.count(".") + 1)
        yield from self.items(blocks_of(section), number)

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]


def made(section: Section) -> Section:
    """The same with its blocks, and those of its sections, as lists."""
    blocks = blocks_of(section)
    return Section(section.title, [made(block) if isinstance(block, Section) else block for block in blocks])


def blocks_of(section: Section) -> Sequence[Block]:
    """What stands directly in a section."""
    return list(section.blocks()) if callable(section.blocks) else section.blocks


def leaves(blocks: Iterable[Block]) -> Iterator[str | Table | Figure]:
    """The paragraphs, tables and figures, however deep they stand."""
    for block in blocks:
        if isinstance(block, Section):
            yield from leaves(blocks_of(block))
        else:
            yield block


def reworded(table: Table) -> Table:
    """The same in engineers' words."""
    kept = [name in table.verbatim for name in table.headings]
    rows = [
        [entry(c) if isinstance(c, str) and not keep else c for c, keep in zip(row, kept, strict=True)]
        for row in table.rows
    ]
    headings = [heading(name) for name in table.headings]
    return attrs.evolve(
        table, title=heading(table.title), headings=headings, rows=rows, note=worded(table.note)
    )


def _letters(number: int) -> str:
    """A to Z, then AA."""
    rest, last = divmod(number - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)
