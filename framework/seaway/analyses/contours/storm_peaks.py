"""The diagnostics of a model with directional return levels."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from seaway.interfaces.directional import DirectionalModel
from seaway.interfaces.joint import Curve
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, panels, panels_size
from seaway.values.contour import Contour


def tails_table(model: DirectionalModel) -> Table:
    """The fit in each direction."""
    columns = model.tail_columns()
    return Table.of_columns("Tails", columns)


def storm_blocks(model: DirectionalModel, contours: Sequence[Contour], name: str) -> Iterator[Block]:
    """The storms outside each contour, and the tails against the peaks that they were fitted to."""
    rows = [
        [contour.return_period, contour.storms_outside, contour.expected_storms_outside]
        for contour in contours
        if contour.counts_storms
    ]
    if rows:
        yield Table(
            f"Storms outside the contours of {name}",
            ["return period (years)", "observed", "expected"],
            rows,
            note="Storms pass each tangent of a contour once in its return period. A contour has tangents "
            "all round, also towards calm seas, so storms leave it several times as often.",
            digits=3,
        )
    curves = model.return_curves()
    if curves:
        own = {curve.y_name: [c[curve.y_name].max() for c in contours] for curve in curves}
        yield Figure(
            f"The storm peaks of each variable against the return levels of {name}.",
            partial(_draw_levels, model=model, curves=curves, contours=contours, largest=own),
            size=panels_size(len(curves), height=3.0),
        )
    if len(model.names) == 2 and {"normal 1", "normal 2", "shape"} <= model.tail_columns().keys():
        yield Figure(
            f"The shape of the tail in each direction; 0 degrees points to high {model.names[0]}. Below 0 a "
            "tail has an end; above 0 a few storms far exceed the rest.",
            partial(_draw_shapes, model=model),
            size=(6.5, 2.6),
        )


def _draw_levels(
    canvas: Canvas,
    model: DirectionalModel,
    curves: Sequence[Curve],
    contours: Sequence[Contour],
    largest: dict[str, list[float]],
) -> None:
    periods = [contour.return_period for contour in contours]
    for axes, curve in zip(panels(canvas, len(curves)), curves, strict=True):
        x = np.geomspace(curve.x.min(), 2 * max(curve.x.max(), *periods), 200)
        axes.plot(curve.x, curve.y, "o", color=DATA_COLOUR, markersize=3, label="storm peaks")
        axes.plot(x, curve.function(x), color=COLOURS[0], label="return level")
        axes.plot(periods, largest[curve.y_name], "D", color=COLOURS[1], label="largest on the contour")
        unit = (model.units or {}).get(curve.y_name, "")
        axes.set(xscale="log", xlabel=labelled(curve.x_name, "years"), ylabel=labelled(curve.y_name, unit))
    canvas.axes[0].legend()


def _draw_shapes(canvas: Canvas, model: DirectionalModel) -> None:
    columns, axes = model.tail_columns(), canvas.subplots()
    axes.plot(np.degrees(np.arctan2(columns["normal 2"], columns["normal 1"])), columns["shape"], ".")
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(xlabel="direction (degrees)", ylabel="GPD shape", xticks=range(-180, 181, 45))
