"""Levels by sector and by season as tables, on a compass and over the year."""

from collections.abc import Iterator, Sequence
from typing import Any

import attrs
import numpy as np

from seaway.covariates.design_rules import DesignSet
from seaway.covariates.divisions import Division
from seaway.covariates.subsets import Subsets, peaks_of
from seaway.covariates.terms import SEASON
from seaway.extremes.months import MONTHS
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.compass import arc, compass
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, cloud
from seaway.report.stacked import Cell, stacked
from seaway.values.arrays import Floats
from seaway.values.errors import counted

_DESIGN_YEARS = 50.0
_MOST_DRAWN = 5


@attrs.frozen(eq=False)
class SubsetReport:
    """The levels of one division, with the design values of every rule and return period."""

    subsets: Subsets
    division: Division
    sets: Sequence[DesignSet] = ()
    cap: float = np.nan

    @property
    def _whole(self) -> str:
        return "all year" if self.division.covariate == SEASON else "all directions"

    @property
    def _column(self) -> int:
        """Of the return period that is shown where only one fits."""
        whole = self.subsets.whole
        distances = np.abs(np.log(whole.return_period / _DESIGN_YEARS))
        return int(np.where(np.isfinite(whole.level), distances, np.inf).argmin())

    def levels_table(self) -> Table:
        """A row for each subset and for the whole, and a column for each return period."""
        found, column, noun = self.subsets, self._column, self.division.noun
        periods = [f"{period:g}-year" for period in found.whole.return_period]
        ends = [f"{found.whole.return_period[column]:g}-year {end}" for end in ("lower", "upper")]
        labels, levels = [*found.levels, self._whole], [*found.levels.values(), found.whole]
        rows = [
            [label, int(storms), *each.level.tolist(), each.lower[column], each.upper[column]]
            for label, storms, each in zip(labels, [*found.storms, sum(found.storms)], levels, strict=True)
        ]
        note = f"A {noun}'s level counts the storms that peak in it, over all the years."
        return Table(
            f"Return levels of {labelled(found.variable, found.unit)} by {noun}",
            [noun, "storms", *periods, *ends],
            rows,
            note=note,
        )

    def intervals_table(self) -> Table:
        """Every level with its interval."""
        found, keys = self.subsets, ("level", "central", "lower", "upper")
        rows = [
            [label, row["return_period"], *(row[key] for key in keys)]
            for label, levels in (*found.levels.items(), (self._whole, found.whole))
            for row in levels.rows()
        ]
        headings = [self.division.noun, "return period (years)", *(labelled(key, found.unit) for key in keys)]
        note = f"Intervals are {100 * found.whole.confidence:g}%."
        if self.division.noun == "sector":
            passing = [*found.passing.ravel().tolist(), *found.whole.level.tolist()]
            rows = [[*row, level] for row, level in zip(rows, passing, strict=True)]
            headings.append(labelled("passing", found.unit))
            note += " Passing: what any storm reaches while it comes from the sector, wherever it peaks."
        return Table(f"Levels by {self.division.noun}, with intervals", headings, rows, note=note)

    def stacked_table(self) -> Table:
        """For the report: every level over its interval."""
        found, noun, flat = self.subsets, self.division.noun, self.intervals_table()
        counts = zip([*found.storms, sum(found.storms)], [*found.shares, 1.0], strict=True)
        remarks = [f"{counted(storms, 'storm')}, {share:.1%} of the time" for storms, share in counts]
        cells = [
            Cell(
                label, remark, found.unit, *(row[key] for key in ("return_period", "level", "lower", "upper"))
            )
            for (label, levels), remark in zip(
                (*found.levels.items(), (self._whole, found.whole)), remarks, strict=True
            )
            for row in levels.rows()
        ]
        note = (
            f"A {noun}'s level counts the storms that peak in it, over all the years. Under each stands its "
            f"{100 * found.whole.confidence:g}% interval. A cell is empty where storms are rarer than that "
            "period."
        )
        title = f"Return levels of {labelled(found.variable, found.unit)} by {noun}"
        return stacked(title, noun, cells, flat=flat, note=note)

    def passing_table(self) -> Table:
        """The levels of sectors, if a storm counts in each sector that it passes."""
        found = self.subsets
        headings = ["sector", *(f"{period:g}-year" for period in found.whole.return_period)]
        rows = [[label, *levels] for label, levels in zip(found.levels, found.passing.tolist(), strict=True)]
        note = "What any storm reaches while it comes from the sector, wherever it peaks."
        return Table(
            f"Passing levels of {labelled(found.variable, found.unit)} by sector", headings, rows, note=note
        )

    def rules_table(self) -> Table:
        """The design values of one return period by each rule, above the return period of the whole set."""
        period, noun = self.subsets.whole.return_period[self._column], self.division.noun
        sets = [each for each in self.sets if each.return_period == period]
        rows = [[label, *(each.levels[i] for each in sets)] for i, label in enumerate(self.division.labels)]
        rows.append(["composite (years)", *(each.composite_return_period for each in sets)])
        title = (
            f"{period:g}-year design values of {labelled(self.subsets.variable, self.subsets.unit)} by {noun}"
        )
        return Table(title, [noun, *(each.rule for each in sets)], rows)

    def advice(self) -> str:
        """How to read the rules."""
        return (
            f"The composite return period is the mean time between storms that pass the value of their own "
            f"{self.division.noun}. Only two rules are as safe as the all-year level: equal-risk, and "
            f"capped, whose ceiling is {self.cap:g} times that level."
        )

    def all_rules_table(self) -> Table:
        """A row for each return period and rule."""
        headings = [labelled(label, self.subsets.unit) for label in self.division.labels]
        rows = [[s.return_period, s.rule, s.composite_return_period, *s.levels.tolist()] for s in self.sets]
        return Table("Design values", ["return period (years)", "rule", "composite (years)", *headings], rows)

    def blocks(self) -> Iterator[Block]:
        """What the levels are, their picture, and every interval."""
        found, noun = self.subsets, self.division.noun
        yield (
            f"This fit has a threshold of its own. Its {found.model.storms:,} storms were each given to the "
            f"{noun} of their peak. Their size changes smoothly with the {self.division.covariate}, so each "
            f"{noun} borrows from its neighbours. It only shares out the all-year storms: at every level, "
            f"the {noun}s' rates add up to the all-year rate."
        )
        period = found.whole.return_period[self._column]
        yield Figure(
            f"Left: the storm peaks and the levels of each {noun}. Right: the {period:g}-year level with its "
            "interval, and the design values of the other rules. The thin black line is the all-year level.",
            self._draw,
            size=(9.0, 5.4 if self.division.covariate != SEASON else 4.2),
        )
        yield from (self.stacked_table(), self.rules_table(), self.advice())
        if noun == "sector":
            yield self.passing_table()

    def _draw(self, canvas: Canvas) -> None:
        if self.division.covariate == SEASON:
            left, right = canvas.subplots(1, 2, sharey=True)
        else:
            left, right = (compass(canvas, 1, 2, number) for number in (1, 2))
        self._draw_levels(left)
        self._draw_rules(right)
        top = 1.05 * max(
            np.fmax.reduce(line.get_ydata(), initial=0) for axes in (left, right) for line in axes.lines
        )
        places: tuple[Any, ...] = ("outside lower left", "outside lower right")
        for axes, place in zip((left, right), places, strict=True):
            axes.set_ylim(top=top)
            canvas.legend(*axes.get_legend_handles_labels(), loc=place, ncols=2)

    def draw_levels(self, axes: Any) -> None:
        """The peaks under the levels of a few return periods."""
        self._draw_levels(axes)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3)

    def _draw_levels(self, axes: Any) -> None:
        found = self.subsets
        places, peaks = peaks_of(found)
        cloud(
            axes,
            12 * places if self.division.covariate == SEASON else np.radians(places),
            peaks,
            label="storm peaks",
        )
        order = np.argsort(found.whole.return_period)
        for column, colour in zip(order[-_MOST_DRAWN:], COLOURS, strict=False):
            label = f"{found.whole.return_period[column]:g}-year"
            axes.plot(*self._steps(self._values("level", column)), color=colour, label=label)
        self._finish(axes)

    def _draw_rules(self, axes: Any) -> None:
        column, whole = self._column, self.subsets.whole
        x, lower = self._steps(self._values("lower", column))
        share = f"{100 * whole.confidence:g}% interval"
        axes.fill_between(
            x,
            lower,
            self._steps(self._values("upper", column))[1],
            color=DATA_COLOUR,
            alpha=0.25,
            linewidth=0,
            label=share,
        )
        sets = (each for each in self.sets if each.return_period == whole.return_period[column])
        for each, colour in zip(sets, COLOURS, strict=False):
            label = f"{each.rule} ({each.composite_return_period:.3g} years)"
            axes.plot(*self._steps(each.levels), color=colour, linewidth=1.2, label=label)
        axes.plot(
            *self._steps(np.full(len(self.division.labels), whole.level[column])),
            color="black",
            linewidth=0.8,
        )
        self._finish(axes)

    def _values(self, key: str, column: int) -> Floats:
        return np.array([getattr(levels, key)[column] for levels in self.subsets.levels.values()])

    def _steps(self, values: Floats) -> tuple[Floats, Floats]:
        """A line that holds each subset's value across it."""
        starts, members = self.division.starts, self.division.members
        if self.division.covariate == SEASON:
            return np.arange(13.0).repeat(2)[1:-1], values[members].repeat(2)
        arcs = [arc(start, end) for start, end in zip(starts, np.roll(starts, -1), strict=True)]
        heights = values[members].repeat(len(arcs[0]))
        return np.append(arcs, arcs[-1][-1]), np.append(heights, heights[0])

    def _finish(self, axes: Any) -> None:
        from matplotlib.ticker import MaxNLocator

        label = labelled(self.subsets.variable, self.subsets.unit)
        if self.division.covariate == SEASON:
            axes.set_xticks(np.arange(12) + 0.5, [month[0] for month in MONTHS])
            axes.set(xlim=(0, 12), ylabel=label)
            axes.grid(False, axis="x")
        else:
            axes.set_xlabel(f"{label} by {self.division.covariate}")
            axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axes.set_ylim(bottom=min(0.0, float(peaks_of(self.subsets)[1].min())))
