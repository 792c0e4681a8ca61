"""Contours as tables and figures."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.contours.conditions import conditions_tables
from seaway.analyses.contours.drawn import NamedContour
from seaway.analyses.contours.surfaces import slices_figure
from seaway.analyses.models.fitted import model_title, the_model
from seaway.derived.design_conditions import Slices, units_of
from seaway.extremes.returns import WHY_HIGHER
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import COLOURS, Axes, Canvas, cloud, draw_rings, panels, panels_size, plane
from seaway.report.wording import in_words
from seaway.values.contour import Contour
from seaway.values.record import Record
from seaway.values.variables import PERIODS, breaking_height


def points_table(contour: Contour) -> Table:
    """Every point. A column numbers the pieces where there are several."""
    headings = [labelled(name, contour.units.get(name, "")) for name in contour.variables]
    if len(contour.pieces) == 1:
        return Table("Points", headings, contour.points.tolist())
    rows = [[*point, number] for number, piece in enumerate(contour.pieces, 1) for point in piece.tolist()]
    return Table("Points", [*headings, "piece"], rows)


def overview_table(contours: Sequence[NamedContour]) -> Table:
    """A row for each contour: its largest values, and how it stands against its data."""
    return _by_variables(
        "Contours",
        contours,
        "largest {}",
        ["outside", "expected"],
        lambda contour: [
            (
                {name: contour[name].max() for name in contour.variables},
                [contour.outside, contour.expected_outside],
            )
        ],
        note="The last two columns count the observed sea states outside a contour, and those that are "
        "expected there if its model is true.",
    )


def design_values_tables(contours: Sequence[NamedContour]) -> Iterator[Table]:
    """For each model that gives intervals: each variable's highest value, central estimate and limits."""
    for model in dict.fromkeys(item.model for item in contours if item.contour.intervals):
        own = [item.contour for item in contours if item.model == model and item.contour.intervals]
        rows = [
            [
                labelled(name, c.units.get(name, "")),
                c.return_period,
                c[name].max(),
                c.central[name],
                *c.intervals[name],
            ]
            for name in own[0].intervals
            for c in own
        ]
        headings = ["variable", "return period (years)", "design value", "central estimate", "lower", "upper"]
        yield Table(
            f"Highest values on the contours of {the_model(model)}, with 95% intervals",
            headings,
            rows,
            note=WHY_HIGHER,
        )


def design_table(contours: Sequence[NamedContour], ends: Sequence[str] = ("largest", "smallest")) -> Table:
    """The sea states at which each variable is largest and smallest."""
    return _by_variables(
        "Design sea states",
        contours,
        "{}",
        ["at the"],
        lambda contour: [
            (find(name), [f"{word} {name}"])
            for word, find in (("largest", contour.highest), ("smallest", contour.lowest))
            if word in ends
            for name in contour.variables
        ],
        note="A structure's worst sea state may lie anywhere on a contour. The CSV files hold every point.",
    )


def _by_variables(
    title: str,
    contours: Sequence[NamedContour],
    form: str,
    more: list[str],
    rows_of: Callable[[Contour], list[tuple[dict[str, float], list[Any]]]],
    note: str,
) -> Table:
    units = units_of(item.contour for item in contours)
    headings = [
        "model",
        "method",
        "years",
        *(labelled(form.format(name), unit) for name, unit in units.items()),
    ]
    rows = [
        [item.model, item.method, item.contour.return_period, *map(state.get, units), *rest]
        for item in contours
        for state, rest in rows_of(item.contour)
    ]
    return Table(title, [*headings, *more], rows, note=note)


def contour_blocks(
    contours: Sequence[NamedContour],
    records: dict[str, Record | None],
    slices: Mapping[tuple[str, str], Slices],
    rivals: Collection[str],
) -> Iterator[Block]:
    """For each model, its contours over its data and their design sea states."""
    for model, record in sorted(records.items(), key=lambda pair: pair[0] in rivals):
        own = [item for item in contours if item.model == model]
        if own:
            cuts = [
                figure
                for (owner, method), found in slices.items()
                if owner == model
                for figure in slices_figure(found, method, record)
            ]
            tables = [_states_table(own), *conditions_tables(own)]
            blocks: list[Block] = [*_figures(own, record), *cuts, *design_values_tables(own), *tables]
            yield Section(model_title(model, rival=model in rivals), blocks)


def _states_table(own: Sequence[NamedContour]) -> Table:
    """The design sea states of one model, without the columns that say the same in every row."""
    table, first = design_table(own, ["largest"]), 1 if len({item.method for item in own}) > 1 else 2
    order = sorted(table.rows, key=lambda row: [each[-1] for each in table.rows].index(row[-1]))
    headings = [heading.replace("years", "return period (years)") for heading in table.headings[first:-1]]
    return attrs.evolve(
        table, headings=["at the", *headings], rows=[[row[-1], *row[first:-1]] for row in order]
    )


def _figures(contours: Sequence[NamedContour], record: Record | None) -> Iterator[Figure]:
    methods: dict[str, list[Contour]] = {}
    for item in contours:
        methods.setdefault(item.method, []).append(item.contour)
    names = contours[0].contour.variables
    for pair in itertools.islice(itertools.combinations(names, 2), 6):
        x, y = plane(pair)
        what = "Contours" if len(names) == 2 else f"Projections onto {x} and {y} of the contours"
        yield Figure(
            f"{what} of {the_model(contours[0].model)} by {in_words(methods)}, over the sea states that it "
            "was fitted to.",
            partial(_draw_methods, methods=methods, record=record, x=x, y=y),
            size=panels_size(len(methods)) if len(methods) > 1 else (8.0, 4.8),
        )


def _draw_methods(
    canvas: Canvas, methods: dict[str, list[Contour]], record: Record | None, x: str, y: str
) -> None:
    grid = panels(canvas, len(methods), shared=True)
    for axes, (method, contours) in zip(grid, methods.items(), strict=True):
        widest = max(contours, key=lambda contour: contour.return_period)
        if record is not None:
            cloud(axes, record[x], record[y])
            beyond = ~widest.contains(record)
            if beyond.any():
                label = f"outside the {widest.return_period:g}-year contour"
                cloud(axes, record[x][beyond], record[y][beyond], colour="black", label=label)
        for contour, colour in zip(contours, itertools.cycle(COLOURS)):
            draw_contour(axes, contour, x, y, color=colour, label=f"{contour.return_period:g}-year")
        axes.set(
            title=method if len(methods) > 1 else "",
            xlabel=labelled(x, widest.units.get(x, "")),
            ylabel=labelled(y, widest.units.get(y, "")),
        )
    limits = {"xlim": grid[0].get_xlim(), "ylim": grid[0].get_ylim()}
    for axes in grid:
        if y == "hs" and x in PERIODS:
            periods = np.linspace(0, limits["xlim"][1], 200)
            axes.plot(
                periods, breaking_height(periods), ":", color="black", linewidth=0.8, label="breaking limit"
            )
        axes.set(**limits)
        axes.legend(loc="upper left", markerscale=2.5)


def draw_contour(axes: Axes, contour: Contour, x: str, y: str, *, label: str, color: str) -> None:
    """A contour of two variables, or the outline of one of more as it is seen in two."""
    draw_rings(axes, contour.projection(x, y).pieces, closed=contour.closed, label=label, color=color)
