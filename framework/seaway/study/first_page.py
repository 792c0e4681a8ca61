"""What a reader sees first, on paper and in the terminal: the site, the values and the serious notices."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import attrs

from seaway.analyses.defaults import advice
from seaway.interfaces.findings import Findings
from seaway.report import design
from seaway.report.blocks import Table, printable
from seaway.report.document import Doubt, reworded
from seaway.report.wording import entry, worded
from seaway.study.joining import is_of_rivals
from seaway.study.runner import Run
from seaway.values.notices import Notice

MOST_DOUBTS = 4
"""On the first page. The appendix of notices has them all."""
SCREEN_LINES, SCREEN_COLUMNS = 30, 100
"""A longer summary gives way to the design values alone."""


@attrs.frozen
class FirstPage:
    """The answer of a study.

    Attributes:
        parts: the findings by name, in the order in which they are shown.
        values: the rows of `design_values` that are to be designed to.
    """

    run: Run
    parts: Mapping[str, Findings]
    values: Sequence[design.Row]

    @property
    def leader(self) -> str:
        """The analysis of the first value in the table, or else the first that has a summary."""
        if self.values:
            return min(self.values, key=lambda row: row["return_period"] is None)["analysis"]
        return next((name for name, found in self.parts.items() if found.summary), "")

    def setting(self) -> list[str]:
        """What the values rest on beside the data: the first sentence of a deliverable, or of the leader."""
        names = [name for name, table in self.run.study.tables.items() if table.deliverable] or [self.leader]
        summaries = (self.parts[name].summary for name in names if name in self.parts and self.values)
        return [block for summary in summaries for block in summary[:1] if isinstance(block, str)]

    def answer(self) -> list[str | Table]:
        """The values, and what the analyses whose place is first say of them."""
        own = self._summary(self.leader)
        if not self.values:
            return own
        blocks = design.answer(self.values) if self.shows_values() else list(_cut(own))
        first = [name for name, table in self.run.study.tables.items() if table.place == "first"]
        words = (block for name in first for block in self._summary(name) if isinstance(block, str))
        return [*blocks, *(block for block in words if block not in blocks)]

    def shows_values(self) -> bool:
        """Whether the answer is made of the design values. Else the leader's own tables hold them all."""
        tables = (block for block in self._summary(self.leader) if isinstance(block, Table))
        return bool(self.values) and not design.says_it_all(tables, self.values)

    def screen(self) -> list[str | Table]:
        """For a terminal: each analysis's summary, or the answer alone if those would not fit."""
        blocks = [block for found in self.parts.values() for block in found.summary]
        if self.values and sum(map(_lines, blocks)) > SCREEN_LINES:
            blocks = [*self.setting(), *_with_notes(self.answer())]
        return [reworded(block) if isinstance(block, Table) else worded(block) for block in blocks]

    def doubts(self, notices: Sequence[Notice]) -> list[Doubt]:
        """Serious notices: the first of each code with what to do about it, then others if there is room."""
        serious = [notice for notice in notices if self.weight(notice) == "serious"]
        firsts: dict[str, Notice] = {}
        for notice in serious:
            firsts.setdefault(notice.code, notice)
        doubts = [Doubt(printable(entry(notice)), advice(code)) for code, notice in firsts.items()]
        doubts += [Doubt(printable(entry(notice))) for notice in serious if notice not in firsts.values()]
        return doubts[:MOST_DOUBTS]

    def tally(self, notices: Sequence[Notice]) -> str:
        """A sentence on the notices that the first page does not show."""
        if not notices:
            return "The checks of the data and of the fits found nothing to report."
        serious = sum(self.weight(notice) == "serious" for notice in notices)
        if serious > MOST_DOUBTS:
            return f"These are {MOST_DOUBTS} of {serious:,} serious notices. Read all in the last appendix."
        rest = len(notices) - serious
        start = "" if serious else "No check casts serious doubt on these values. "
        lesser = "one lesser notice" if rest == 1 else f"{rest:,} lesser notices"
        return f"{start}The last appendix has {lesser}." if rest else "There is no other notice."

    def weight(self, notice: Notice) -> str:
        """How much a notice matters to the values of this page."""
        if is_of_rivals(notice, self.parts.values()):
            return "serious, for a rival" if notice.serious else "minor, for a rival"
        return "serious" if notice.serious else "minor"

    def _summary(self, name: str) -> list[str | Table]:
        said = self.setting()
        return [block for block in self.parts.get(name, Findings()).summary if block not in said]


def _cut(summary: Collection[str | Table]) -> Iterator[str | Table]:
    """A summary whose tables have room on a first page, and say how sure their values are."""
    for block in summary:
        if isinstance(block, Table):
            block = attrs.evolve(block, note=block.note or design.NO_INTERVALS)
        if isinstance(block, Table) and len(block.rows) > design.MOST_LINES:
            note = f"These are the first {design.MOST_LINES} of {len(block.rows):,} rows. {block.note}"
            block = attrs.evolve(
                block, title=f"{block.title}, in brief", rows=block.rows[: design.MOST_LINES], note=note
            )
        yield block


def _with_notes(blocks: Sequence[str | Table]) -> Iterator[str | Table]:
    for block in blocks:
        yield block
        if isinstance(block, Table) and block.note:
            yield block.note


def _lines(block: str | Table) -> float:
    return len(block.rows) + 4 if isinstance(block, Table) else len(block) / SCREEN_COLUMNS + 1
