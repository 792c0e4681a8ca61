"""The tables of the everyday sea in results, files and the report."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from seaway.climate.classes import By, own_direction
from seaway.climate.tables import ALL, Grouped
from seaway.extremes.months import MONTHS
from seaway.interfaces.findings import File
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.compass import compass, draw_rose
from seaway.report.drawing import COLOURS, Canvas, panels, panels_size
from seaway.report.wording import worded
from seaway.values.record import Record
from seaway.values.variables import PERIODS

if TYPE_CHECKING:
    import pandas as pd

Frames = Mapping[By | None, "pd.DataFrame"]
"""A table by month and one by sector; or under None one of the whole record."""
_MOST_PANELS = 4


@attrs.frozen(eq=False)
class Described:
    """The tables of one variable."""

    name: str
    unit: str
    statistics: Frames
    exceedance: Frames
    rose: "pd.DataFrame | None"

    @property
    def label(self) -> str:
        """With the unit."""
        return labelled(self.name, self.unit)

    @property
    def overall(self) -> dict[str, float]:
        """The statistics of the whole record."""
        return dict(next(iter(self.statistics.values())).loc[ALL].drop("share"))

    def results(self) -> dict[str, Any]:
        """The statistics, and a file for each table."""
        found: dict[str, Any] = {"unit": self.unit, ALL: self.overall}
        files = {}
        for by, frame in self.statistics.items():
            files[f"statistics{_by(by)}"] = self.statistics_table(by)
            if by is not None:
                found[f"{by}s"] = frame.drop(ALL).reset_index().to_dict("records")
        files |= {f"exceedance{_by(by)}": self.exceedance_table(by) for by in self.exceedance}
        if self.rose is not None:
            files["rose"] = self.rose_table(self.rose)
        return found | {"files": [File(f"{title} {self.name}", table) for title, table in files.items()]}

    def statistics_table(self, by: By | None) -> Table:
        """By month, by sector, or of all."""
        frame = self.statistics[by]
        shown = frame.assign(share=100 * frame["share"]).rename(columns={"share": "time (%)"})
        return frame_table(f"Statistics of {self.label}{_by(by)}", by or "period", shown, digits=3)

    def exceedance_table(self, by: By | None, *, rounded: bool = False) -> Table:
        """In percent of the time of each month or sector."""
        frame = 100 * self.exceedance[by]
        title = f"Time with {self.name} at or above a level{_by(by)} (%)"
        if rounded:
            return frame_table(title, self._corner("level"), _readable(frame))
        return frame_table(title, self.label, frame)

    def _corner(self, word: str) -> str:
        """Over the first column of a table whose title names the variable."""
        return labelled(word, "m/s" if self.unit.startswith("m/s ") else self.unit)

    def rose_table(self, rose: "pd.DataFrame") -> Table:
        """In percent of all the time with a direction."""
        title = f"Rose of {self.name} by {own_direction(self.name)} (% of the time)"
        return frame_table(title, self.label, 100 * rose)

    def blocks(self) -> Iterator[Block]:
        """Periods have their exceedance and their rose in files alone."""
        yield from map(self.statistics_table, self.statistics)
        if self.name in PERIODS:
            return
        for by in self.exceedance:
            yield self.exceedance_table(by, rounded=True)
        if self.rose is not None:
            table = self.rose_table(self.rose)
            yield frame_table(table.title, self._corner("class"), _readable(100 * self.rose))


@attrs.frozen(eq=False)
class Scattered:
    """The scatter tables of one pair. `units` has the variable of the rows first."""

    units: Mapping[str, str]
    tables: Frames

    @property
    def corner(self) -> str:
        """Tells people and the reader of scatter tables which variable is which."""
        down, across = (labelled(name, unit) for name, unit in self.units.items())
        return f"{down} down / {across} across"

    @property
    def title(self) -> str:
        """The two variables."""
        return f"Scatter table of {' and '.join(self.units)}"

    def results(self) -> dict[str, Any]:
        """The files."""
        files = {
            f"file{_by(by).replace(' ', '_')}": File(
                f"scatter {' '.join(self.units)}{_by(by)}", self._stored(by)
            )
            for by in self.tables
        }
        return {"variables": list(self.units), "count": self.tables[None].loc[ALL, ALL], **files}

    def _stored(self, by: By | None) -> Table:
        frame = self.tables[by]
        title = f"{self.title}{_by(by)} (sea states)"
        if by is None:
            return frame_table(title, self.corner, frame)
        frame = frame.drop(ALL, level=0)
        rows = [
            [*labels, *cells] for labels, cells in zip(frame.index, frame.to_numpy().tolist(), strict=True)
        ]
        return Table(title, [by, self.corner, *frame.columns], rows)

    def shown(self) -> Table:
        """In percent, with empty cells left blank."""
        frame = self.tables[None]
        total = frame.loc[ALL, ALL]
        note = (
            f"The shares are of {total:,.0f} sea states. The CSV files have the counts, also by month and "
            "by sector."
        )
        down, across = (labelled(name, unit) for name, unit in self.units.items())
        note = f"The columns are classes of {across}. {note}"
        return frame_table(f"{self.title} (%)", down, _readable(100 * frame / total), note=note)


def frame_table(title: str, corner: str, frame: "pd.DataFrame", **options: Any) -> Table:
    """A frame with its index as the first column."""
    rows = [[label, *cells] for label, cells in zip(frame.index, frame.to_numpy().tolist(), strict=True)]
    return Table(title, [corner, *map(str, frame.columns)], rows, **options)


def overall_table(described: Sequence[Described]) -> Table:
    """Each variable over the whole record."""
    keys = list(dict.fromkeys(key for each in described for key in each.overall))
    rows = [[each.label, *map(each.overall.get, keys)] for each in described]
    return Table("Statistics of the whole record", ["variable", *keys], rows, digits=3)


def blocks(record: Record, described: Sequence[Described], scattered: Sequence[Scattered]) -> Iterator[Block]:
    """The figures, and then the tables."""
    yield (
        "Each sea state counts with the time that it stands for. A class holds its lower edge, but not its "
        "upper one. P5 to P99 and the like are percentiles, and Std is the standard deviation."
    )
    monthly = [each for each in described if "month" in each.exceedance][:_MOST_PANELS]
    if monthly:
        yield Figure(
            "The mean of each month (line), the band between the outer percentiles, and the largest value.",
            partial(_draw_months, monthly),
            size=panels_size(len(monthly), across=_across(len(monthly)), height=2.6),
        )
    roses = [each for each in described if each.rose is not None and each.name not in PERIODS][:_MOST_PANELS]
    if roses:
        yield Figure(
            "Roses: the percentage of the time in each sector.",
            partial(_draw_roses, record, roses),
            size=panels_size(len(roses), height=3.2),
        )
    for each in described:
        yield Section(f"Statistics of {each.name}", each.blocks)
    if scattered:
        yield Section("Scatter tables", [each.shown() for each in scattered])


def _across(count: int) -> int:
    return 3 if count == 3 else 2


def _by(by: By | None) -> str:
    return f" by {by}" if by else ""


def _readable(percent: "pd.DataFrame") -> "pd.DataFrame":
    """Two decimals, but a rare class keeps a digit, and only an empty one is blank."""
    rounded = percent.round(2).where(percent >= 0.005, percent.map(lambda share: float(f"{share:.1g}")))
    return rounded.where(percent > 0).rename(columns={month: month[:3] for month in MONTHS})


def _draw_months(described: Sequence[Described], canvas: Canvas) -> None:
    for axes, each in zip(
        panels(canvas, len(described), across=_across(len(described))), described, strict=True
    ):
        frame = each.statistics["month"].drop(ALL)
        months, bands = np.arange(len(frame)), frame.filter(regex=r"^p\d")
        if len(bands.columns):
            axes.fill_between(months, bands.min(axis=1), bands.max(axis=1), alpha=0.25, linewidth=0)
        axes.plot(months, frame["mean"], "o-", markersize=3, color=COLOURS[0])
        axes.plot(months, frame["max"], "v", markersize=4, color=COLOURS[1])
        axes.set_xticks(months, [label[0] for label in frame.index])
        axes.set(ylabel=each.label)


def _draw_roses(record: Record, described: Sequence[Described], canvas: Canvas) -> None:
    across = min(len(described), 2)
    for place, each in enumerate(described, 1):
        direction = own_direction(each.name)
        found = Grouped.of(record, [each.name, direction])
        axes = compass(canvas, -(-len(described) // across), across, place)
        petals = len(each.statistics["sector"]) - 1
        label = worded(each.label).replace(" (", "\n(", 1)
        draw_rose(axes, found.rows[direction], found.counts, found.rows[each.name], label, petals=petals)
        axes.set_rticks(axes.get_yticks()[1:-1:2])
