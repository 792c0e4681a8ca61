"""The part of the `[contours]` table that draws the contours of sectors, months and seasons."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

import attrs

from seaway.analyses.contours.drawn import NamedContour
from seaway.analyses.contours.report import draw_contour
from seaway.analyses.tails import study_tail
from seaway.covariates.contours import Splitter, SubsetContours, leading_of
from seaway.covariates.divisions import Division
from seaway.interfaces.analysis import Context
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.interfaces.joint import JointModel
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, cloud, panels, plane
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about

_ACROSS = 4


@attrs.frozen(eq=False)
class Split:
    """The contours of one model by one method, for the whole record and for each subset of a division."""

    key: str
    division: Division
    wholes: Sequence[NamedContour]
    subsets: Sequence[SubsetContours]

    @property
    def title(self) -> str:
        """The model and the method."""
        return f"{self.wholes[0].model}, {self.wholes[0].method}"

    def entries(self, period: float) -> list[dict[str, Any]]:
        """What the results of the whole's contour hold of each subset."""
        pairs = zip(self.division.keys, self.subsets, strict=True)
        return [{**keys, "share_of_time": each.share_of_time, **_entry(each, period)} for keys, each in pairs]

    def findings(self, *, rival: bool) -> Findings:
        """Its design values, notices, tables and figure."""
        name = leading_of(self.wholes[0].contour.variables)
        values = [
            DesignValue(
                name,
                float(contour[name].max()),
                unit=contour.units.get(name, ""),
                return_period=period,
                method=f"{self.title}, {subset.label}",
                rival=rival,
                detail=True,
            )
            for subset in self.subsets
            for period, contour in subset.contours.items()
        ]
        places: dict[Notice, list[str]] = {}
        for subset in self.subsets:
            for text in subset.warnings:
                places.setdefault(Notice.of(text), []).append(subset.label)
        notices = [notice.about(", ".join(labels)) for notice, labels in places.items()]
        first = self.wholes[0]
        return Findings(
            design_values=values,
            notices=about(self.title, notices),
            summary=[] if rival else [self._highest_table()],
            sections=[Section(f"Contours by {self.division.noun}: {self.wholes[0].words}", self._blocks)],
            files=[File(f"{self.key} contours {first.model[:40]} {first.method}", self._points_table)],
        )

    def _highest_table(self) -> Table:
        wholes = {item.contour.return_period: item.contour for item in self.wholes}
        first = self.wholes[0].contour
        name, others = (
            leading_of(first.variables),
            [n for n in first.variables if n != leading_of(first.variables)],
        )
        longest = max(wholes)

        def row(label: str, share: float, contours: Mapping[float, Contour]) -> list[Any]:
            tops = [contours[period][name].max() if period in contours else None for period in wholes]
            state = contours[longest].highest(name) if longest in contours else {}
            return [label, 100 * share, *tops, *map(state.get, others)]

        rows = [row(each.label, each.share_of_time, each.contours) for each in self.subsets]
        headings = [self.division.noun, "time (%)"]
        headings += [labelled(f"{period:g}-year {name}", first.units.get(name, "")) for period in wholes]
        headings += [labelled(f"its {other}", first.units.get(other, "")) for other in others]
        title = f"Largest {name} on {self.wholes[0].words}, by {self.division.noun}"
        return Table(title, headings, [*rows, row("all", 1.0, wholes)])

    def _points_table(self) -> Table:
        first = self.wholes[0].contour
        rows = [
            [subset.label, period, number, *point]
            for subset in self.subsets
            for period, contour in subset.contours.items()
            for number, piece in enumerate(contour.pieces, 1)
            for point in piece.tolist()
        ]
        names = [labelled(name, first.units.get(name, "")) for name in first.variables]
        return Table("Points", [self.division.noun, "return period (years)", "piece", *names], rows)

    def _blocks(self) -> Iterator[Block]:
        noun, longest = self.division.noun, max(item.contour.return_period for item in self.wholes)
        if self.wholes[0].contour.counts_storms:
            yield (
                f"Each {noun} keeps the form of the whole record's tails, at the height and spread of its "
                f"own storms. A storm counts in every {noun} that it passes, with what it reaches there."
            )
        else:
            yield (
                f"The model was fitted to the sea states of each {noun} alone. The probability of a sea "
                f"state is divided by the {noun}'s share of the time, so that return periods count all the "
                "time. A contour that reached beyond the whole record's was cut there."
            )
        down = -(-len(self.subsets) // _ACROSS)
        yield Figure(
            f"The contours of each {noun} over its sea states. The grey line is the {longest:g}-year "
            "contour of the whole record.",
            partial(self._draw, longest=longest),
            size=(9.0, 0.6 + 2.2 * down),
        )
        yield self._highest_table()

    def _draw(self, canvas: Canvas, longest: float) -> None:
        wholes = {item.contour.return_period: item.contour for item in self.wholes}
        whole = wholes[longest]
        x, y = plane(whole.variables)
        grid, lines = panels(canvas, len(self.subsets), across=_ACROSS, shared=True), {}
        for axes, subset in zip(grid, self.subsets, strict=True):
            cloud(axes, subset.record[x], subset.record[y])
            draw_contour(axes, whole, x, y, label="", color=DATA_COLOUR)
            axes.lines[-1].set(linestyle="--", linewidth=0.9)
            for period, colour in zip(wholes, itertools.cycle(COLOURS)):
                if period in subset.contours:
                    draw_contour(axes, subset.contours[period], x, y, label="", color=colour)
                    lines[f"{period:g}-year"] = axes.lines[-1]
            axes.set_title(f"{subset.label} ({subset.share_of_time:.1%})")
        canvas.supxlabel(labelled(x, whole.units.get(x, "")), fontsize=10)
        canvas.supylabel(labelled(y, whole.units.get(y, "")), fontsize=10)
        if lines:
            canvas.legend(lines.values(), lines, loc="outside upper center", ncols=len(lines))


def split_contours(
    context: Context,
    divisions: Mapping[str, Division],
    models: Mapping[str, JointModel],
    methods: Mapping[str, ContourMethod],
    contours: Sequence[NamedContour],
) -> tuple[list[Split], list[Notice]]:
    """Every contour of a study by each division, and why some could not be divided."""
    groups: dict[tuple[str, str], list[NamedContour]] = {}
    for item in contours:
        groups.setdefault((item.model, item.method), []).append(item)
    splits, notices, tails = [], [], cache(partial(study_tail, context))
    for key, division in divisions.items():
        splitters: dict[str, Splitter] = {}
        with context.progress(f"Drawing contours by {division.noun}", len(groups)) as advance:
            for (name, label), wholes in groups.items():
                try:
                    if name not in splitters:
                        splitters[name] = Splitter(
                            context.record, models[name], division, tails, context.seed
                        )
                        notices += splitters[name].warnings
                    subsets = splitters[name].contours(methods[label], [item.contour for item in wholes])
                    splits.append(Split(key, division, wholes, subsets))
                except SeawayError as error:
                    failure = Notice(
                        f"No contours by {division.noun} could be drawn. {as_sentence(error)}",
                        "no-contour",
                        serious=True,
                    )
                    notices.append(failure.about(f"{name}, {label}"))
                advance(1)
    return splits, notices


def entries_of(splits: Sequence[Split], item: NamedContour) -> dict[str, Any]:
    """The keys that a contour's results gain."""
    own = (split for split in splits if item in split.wholes)
    return {split.key: split.entries(item.contour.return_period) for split in own}


def _entry(subset: SubsetContours, period: float) -> dict[str, Any]:
    contour = subset.contours.get(period)
    if contour is None:
        return dict.fromkeys(("probability", "outside", "cut", "highest", "piece_lengths", "points"))
    return {
        "probability": contour.probability,
        "outside": contour.outside,
        "cut": subset.cuts[period],
        "highest": {name: contour.highest(name) for name in contour.variables},
        "piece_lengths": [len(piece) for piece in contour.pieces],
        "points": contour.points,
    }
