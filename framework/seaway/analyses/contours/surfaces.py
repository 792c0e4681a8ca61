"""Contours of three and more variables, as slices."""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from seaway.derived.design_conditions import Slices, height_of
from seaway.report.blocks import Figure, Table, labelled
from seaway.report.drawing import COLOURS, Canvas, cloud, draw_rings, panels, panels_size
from seaway.values.contour import Contour
from seaway.values.record import Record
from seaway.values.variables import with_unit

_NEAR = 0.02
"""Sea states are drawn with a slice if they lie within this share of each fixed variable's range."""


def slices_table(slices: Slices, contour: Contour) -> Table:
    """Every point of every slice."""
    rows = [
        [
            cut.return_period,
            number,
            *((place | dict(zip(cut.variables, point, strict=True)))[name] for name in contour.variables),
        ]
        for place, cuts in zip(slices.places, slices.cuts, strict=True)
        for cut in cuts
        for number, piece in enumerate(cut.pieces, 1)
        for point in piece.tolist()
    ]
    headings = [labelled(name, contour.units.get(name, "")) for name in contour.variables]
    return Table("Slices", ["years", "piece", *headings], rows)


def slices_figure(slices: Slices, method: str, record: Record | None) -> Iterator[Figure]:
    """A panel for each slice that is not empty."""
    shown = [(place, cuts) for place, cuts in zip(slices.places, slices.cuts, strict=True) if cuts][:12]
    if shown:
        yield Figure(
            f"Slices of the {method} contours, over the sea states that lie near each.",
            partial(_draw, shown=shown, record=record),
            size=panels_size(len(shown), across=3, height=2.6),
        )


def _draw(canvas: Canvas, shown: list[tuple[dict[str, float], list[Contour]]], record: Record | None) -> None:
    periods = sorted({cut.return_period for _, cuts in shown for cut in cuts})
    colours = dict(zip(periods, itertools.cycle(COLOURS)))
    grid = panels(canvas, len(shown), across=3, shared=True)
    for axes, (place, cuts) in zip(grid, shown, strict=True):
        units, y = cuts[0].units, height_of(cuts[0].variables)
        x = next(name for name in cuts[0].variables if name != y)
        if record is not None:
            near = np.all([abs(record[n] - v) <= _NEAR * np.ptp(record[n]) for n, v in place.items()], axis=0)
            cloud(axes, record[x][near], record[y][near], label="")
        for cut in cuts:
            draw_rings(axes, cut.projection(x, y).pieces, color=colours[cut.return_period])
        title = ", ".join(f"{name} = {with_unit(v, units.get(name, ''), 6)}" for name, v in place.items())
        axes.set(title=title, xlabel=labelled(x, units.get(x, "")), ylabel=labelled(y, units.get(y, "")))
    for period, colour in colours.items():
        grid[0].plot([], [], color=colour, label=f"{period:g}-year")
    grid[0].legend(loc="upper left")
