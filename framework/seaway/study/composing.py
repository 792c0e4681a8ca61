"""The findings of a study in the order of a report: the answer, the results, the method, the appendices."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

from seaway.analyses.defaults import advice
from seaway.interfaces.findings import Findings
from seaway.report.blocks import Block, Figure, Section, Table, printable
from seaway.report.design import by_period, fits_first_page, full_table, leading
from seaway.report.document import Document, Drawn, Item, Numbering, blocks_of, leaves, made
from seaway.report.painter import painter
from seaway.report.stacked import Stacked
from seaway.report.wording import heading, worded
from seaway.study.first_page import FirstPage
from seaway.study.runner import Run
from seaway.values.notices import Notice

_RIVALS = "These values come from other methods, and are shown only for comparison. Do not design to them."


@attrs.frozen(kw_only=True)
class Composer:
    """Makes the report of a run.

    Attributes:
        parts: the findings by name, in the order in which they are shown.
        content: that of results.json.
        notices: gives them as they stand, for a section that fails adds one.
        failed: takes the analysis, what it could not make, and the error.
    """

    run: Run
    parts: Mapping[str, Findings]
    content: Mapping[str, Any]
    method: Section
    notices: Callable[[], Sequence[Notice]]
    failed: Callable[[str, str, Exception], None]

    def document(self) -> Document:
        """With every figure drawn. A section that fails is left out."""
        front = FirstPage(self.run, self.parts, leading(self.content["design_values"]))
        brief = front.answer()
        names = [*self._placed(appendix=False), *self._placed(appendix=True)]
        sections = {name: self._sections(name, [*front.setting(), *brief]) for name in names}
        blocks = leaves(section for name in names for section in sections[name])
        with painter([block for block in blocks if isinstance(block, Figure)]) as draw:
            return self._numbered(front, brief, sections, Numbering(draw))

    def _numbered(
        self,
        front: FirstPage,
        brief: Sequence[Block],
        sections: Mapping[str, list[Section]],
        numbering: Numbering,
    ) -> Document:
        answer = list(numbering.items(brief))
        chapters = {
            name: self._chapters(name, sections[name], numbering) for name in self._placed(appendix=False)
        }
        body = [item for items in chapters.values() for item in items]
        body += numbering.chapter(self.method)
        for section in _value_sections(front, self.content["design_values"]):
            body += numbering.chapter(section, appendix=True)
        for name in self._placed(appendix=True):
            chapters[name] = self._chapters(name, sections[name], numbering)
            body += chapters[name]
        notices = self.notices()
        if notices:
            body += numbering.chapter(Section("Notices", [_notices_table(front, notices)]), appendix=True)
        drawn = (item for item in (*chapters.get(front.leader, ()), *body) if isinstance(item, Drawn))
        return Document(
            title=printable(self.run.study.title or self._title()),
            facts=self._facts(),
            lines=[printable(line) for line in (*self.run.lines, *map(worded, front.setting()))],
            answer=answer,
            figure=next(drawn, None),
            doubts=front.doubts(notices),
            tally=front.tally(notices),
            body=body,
        )

    def _is_appendix(self, name: str) -> bool:
        table = self.run.study.tables.get(name)
        return name == "data" if table is None else table.place == "appendix"

    def _placed(self, *, appendix: bool) -> list[str]:
        return [name for name in self.parts if self._is_appendix(name) == appendix]

    def _sections(self, name: str, shown: Sequence[Block]) -> list[Section]:
        """The sections of an analysis. What only its summary says follows the first words of the first."""
        sections = []
        for section in self.parts[name].sections:
            try:
                sections.append(made(section))
            except Exception as error:  # It is a plugin's code.
                self.failed(name, f"the section {section.title!r}", error)
        summary = list(_unsaid(self.parts[name].summary, [*shown, *leaves(sections)]))
        if summary:
            first = sections[0] if sections else Section(name.replace("_", " "), [])
            words = list(itertools.takewhile(lambda block: isinstance(block, str), blocks_of(first)))
            sections[:1] = [Section(first.title, [*words, *summary, *blocks_of(first)[len(words) :]])]
        return sections

    def _chapters(self, name: str, sections: list[Section], numbering: Numbering) -> list[Item]:
        items = []
        numbering.on_failure = lambda _, error: self.failed(name, "a figure", error)
        for section in sections:
            try:
                items += numbering.chapter(section, appendix=self._is_appendix(name))
            except Exception as error:  # Its tables are a plugin's code.
                self.failed(name, f"the section {section.title!r}", error)
        return items

    def _title(self) -> str:
        titles = (section.title for found in self.parts.values() for section in found.sections)
        return "Design basis" if self.run.study.is_deliverable else heading(next(titles, "seaway report"))

    def _facts(self) -> dict[str, str]:
        report = self.run.study.report
        facts = {
            "Project": report.project,
            "Author": report.author,
            "Revision": report.revision,
            "Computed with": f"seaway {self.content['versions']['seaway']}",
        }
        return {name: printable(text) for name, text in facts.items() if text}


def _unsaid(summary: Iterable[str | Table], shown: Sequence[Block]) -> Iterator[str | Table]:
    """The blocks of a summary that would not repeat what is shown anyway."""
    tables = [block for block in shown if isinstance(block, Table)]
    texts = [block for block in shown if isinstance(block, str)] + [table.note for table in tables]
    texts += [block.caption for block in shown if isinstance(block, Figure)]
    for block in summary:
        if isinstance(block, Table):
            repeated = any(
                table.title == block.title and _content(block) <= _content(table) for table in tables
            )
        else:
            repeated = any(block in text for text in texts)
        if not repeated:
            yield block


def _content(table: Table) -> set[object]:
    """The numbers of a table, or its texts if it has none."""
    cells = [cell for row in (table.flat if isinstance(table, Stacked) else table).rows for cell in row]
    return {cell for cell in cells if isinstance(cell, float) and math.isfinite(cell)} or set(map(str, cells))


def _value_sections(front: FirstPage, rows: Sequence[Mapping[str, Any]]) -> Iterator[Section]:
    """The values for which the first page has no room, and those of rival methods."""
    if front.shows_values() and not fits_first_page(front.values):
        yield Section("All design values", [full_table("All design values", front.values)])
    rivals = [row for row in rows if row["rival"] and not row["detail"]]
    if rivals:
        yield Section("Rival methods, for comparison", [_RIVALS, by_period("Rival values", rivals)])


def _notices_table(front: FirstPage, notices: Sequence[Notice]) -> Table:
    rows = []
    for notice in notices:
        weight = front.weight(notice)
        text = f"{notice} {advice(notice.code)}".rstrip() if weight == "serious" else str(notice)
        rows.append([text, weight, notice.code])
    note = "A serious notice says that a design value may be wrong or missing."
    return Table("Notices", ["notice", "weight", "code"], rows, note=note, verbatim=["code"])
