"""The findings of a study in the order of a report: the answer, the results, the method, the appendices."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

from seaway.analyses.defaults import advice
from seaway.interfaces.findings import Findings
from seaway.report.blocks import Block, Section, Table, printable
from seaway.report.design import answer_tables, full_table, leading
from seaway.report.document import Document, Doubt, Drawn, Item, Numbering, blocks_of, leaves, made
from seaway.report.wording import heading, worded
from seaway.study.runner import Run
from seaway.values.notices import Notice

MOST_DOUBTS = 4
"""On the first page. The section of notices has them all."""
_RIVALS = "These values are of other methods, and are shown only for comparison. Do not design to them."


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
        rows, numbering = self.content["design_values"], Numbering()
        values = leading(rows)
        first = values[0]["analysis"] if values else self._first_with_summary()
        brief: Sequence[Block] = self.parts[first].summary if first else ()
        if values:
            brief = [*answer_tables(values), *self._first_words()]
        answer = list(numbering.items(brief))
        body = (
            numbering.chapter(Section("Design values", [full_table("Design values", values)]))
            if values
            else []
        )
        chapters = {name: self._chapters(name, brief, numbering) for name in self._placed(appendix=False)}
        body += [item for items in chapters.values() for item in items]
        body += numbering.chapter(self.method)
        rivals = [row for row in rows if row["rival"] and not row["detail"]]
        if rivals:
            section = Section("Rival methods, for comparison", [_RIVALS, full_table("Rival values", rivals)])
            body += numbering.chapter(section, appendix=True)
        for name in self._placed(appendix=True):
            chapters[name] = self._chapters(name, brief, numbering)
            body += chapters[name]
        notices = self.notices()
        listed = (
            numbering.chapter(Section("Notices", [_notices_table(notices)]), appendix=True) if notices else []
        )
        drawn = (item for item in (*chapters.get(first, ()), *body) if isinstance(item, Drawn))
        return Document(
            title=printable(self.run.study.title or self._title()),
            facts=self._facts(),
            lines=[printable(line) for line in self.run.lines],
            answer=answer,
            figure=next(drawn, None),
            doubts=_doubts(notices),
            tally=_tally(notices),
            body=body + listed,
        )

    def _first_words(self) -> list[str]:
        """The sentences of the analyses whose place is first."""
        names = [name for name, table in self.run.study.tables.items() if table.place == "first"]
        blocks = (block for name in names if name in self.parts for block in self.parts[name].summary)
        return [block for block in blocks if isinstance(block, str)]

    def _first_with_summary(self) -> str:
        return next((name for name, found in self.parts.items() if found.summary), "")

    def _is_appendix(self, name: str) -> bool:
        table = self.run.study.tables.get(name)
        return name == "data" if table is None else table.place == "appendix"

    def _placed(self, *, appendix: bool) -> list[str]:
        return [name for name in self.parts if self._is_appendix(name) == appendix]

    def _chapters(self, name: str, shown: Sequence[Block], numbering: Numbering) -> list[Item]:
        """The sections of an analysis. The first starts with what its summary says and they do not."""
        sections, items = [], []
        for section in self.parts[name].sections:
            try:
                sections.append(made(section))
            except Exception as error:  # It is a plugin's code.
                self.failed(name, f"the section {section.title!r}", error)
        summary = list(_unsaid(self.parts[name].summary, [*shown, *leaves(sections)]))
        if summary:
            first = sections[0] if sections else Section(name.replace("_", " "), [])
            sections[:1] = [Section(first.title, [*summary, *blocks_of(first)])]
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
    texts = [block if isinstance(block, str) else getattr(block, "caption", "") for block in shown]
    for block in summary:
        if isinstance(block, Table):
            repeated = any(table.title == block.title and table.csv() == block.csv() for table in tables)
        else:
            repeated = any(block in text for text in texts)
        if not repeated:
            yield block


def _doubts(notices: Sequence[Notice]) -> list[Doubt]:
    """Serious notices: the first of each code, with what to do about it, and then others if there is room."""
    serious = [notice for notice in notices if notice.serious]
    firsts: dict[str, Notice] = {}
    for notice in serious:
        firsts.setdefault(notice.code, notice)
    doubts = [Doubt(printable(worded(notice)), advice(code)) for code, notice in firsts.items()]
    doubts += [Doubt(printable(worded(notice))) for notice in serious if notice not in firsts.values()]
    return doubts[:MOST_DOUBTS]


def _tally(notices: Sequence[Notice]) -> str:
    if not notices:
        return "The checks of the data and of the fits gave no notice."
    serious = sum(notice.serious for notice in notices)
    if len(notices) == 1:
        return f"There is one notice, which is {'' if serious else 'not '}serious. The last appendix has it."
    which = {0: "none is", 1: "one is"}.get(serious, f"{serious:,} are")
    return f"There are {len(notices):,} notices, of which {which} serious. The last appendix lists them all."


def _notices_table(notices: Sequence[Notice]) -> Table:
    rows = [[str(notice), notice.serious, notice.code] for notice in notices]
    note = "A serious notice says that a design value may be wrong or missing."
    return Table("Notices", ["notice", "serious", "code"], rows, note=note)
