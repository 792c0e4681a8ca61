"""A model of two variables laid over its data: its density, and a sample of it."""

from collections.abc import Iterator

import numpy as np

from seaway.inference.kernel_density import kernel_density
from seaway.interfaces.joint import DENSITY, SAMPLING, JointModel
from seaway.report.blocks import Figure, labelled
from seaway.report.drawing import COLOURS, Axes, Canvas, cloud, panels, panels_size, plane
from seaway.values.arrays import Floats
from seaway.values.record import Record

HELD = (0.99, 0.9, 0.5)
"""The shares of the observed sea states within the lines of equal density."""
MOST_DRAWN = 100_000
_NODES = 100


def density_figure(model: JointModel, record: Record) -> Iterator[Figure]:
    """Lines of the model's density beside those of the data's, and simulated beside observed sea states."""
    if len(model.names) != 2 or not {DENSITY, SAMPLING} <= model.capabilities:
        return
    x, y = plane(model.names)
    across, up = np.meshgrid(*(np.linspace(*_span(record[name]), _NODES) for name in (x, y)))
    modelled = model.pdf({x: across.ravel(), y: up.ravel()}).reshape(across.shape)
    # The normal rule smooths more than the default, and so hides the stripes of rounded values.
    smoothed = kernel_density(record[x], record[y], weights=record.weights, bandwidth="normal")
    # A kernel narrower than the drawing's mesh shows no more, and would have to be summed row by row.
    widths = np.maximum(smoothed.bandwidths, [np.ptp(record[name]) / (1.5 * _NODES) for name in (x, y)])
    smoothed = kernel_density(record[x], record[y], weights=record.weights, bandwidth=widths.tolist())
    observed, levels = smoothed.pdf(across, up), np.unique(smoothed.levels(HELD))
    count = min(max(round(record.states), len(record)), MOST_DRAWN)
    draws = dict(zip(model.names, model.sample(count, seed=0).T, strict=True))

    def draw(canvas: Canvas) -> None:
        lines, points = panels(canvas, 2)
        cloud(lines, record[x], record[y], colour="#b9c1c8", label="")
        for density, colour, style, label in (
            (observed, COLOURS[1], "dashed", "density of the data"),
            (modelled, COLOURS[0], "solid", "density of the model"),
        ):
            lines.contour(across, up, density, levels, colors=colour, linestyles=style, linewidths=1.2)
            lines.plot([], [], color=colour, linestyle=style, label=label)
        cloud(points, draws[x], draws[y], colour=COLOURS[5], label="simulated")
        cloud(points, record[x], record[y], colour="#30383f")
        for axes in (lines, points):
            _label(axes, record, x, y)

    yield Figure(
        "Left: lines of equal density, at the levels that hold 50, 90 and 99% of the data. "
        f"Right: {count:,} simulated sea states under the observed ones.",
        draw,
        size=panels_size(2),
    )


def _label(axes: Axes, record: Record, x: str, y: str) -> None:
    axes.set(xlabel=labelled(x, record.unit(x)), ylabel=labelled(y, record.unit(y)))
    axes.legend(loc="upper left", markerscale=2.5)


def _span(values: Floats) -> tuple[float, float]:
    margin = 0.05 * float(np.ptp(values)) or 1.0
    return float(values.min()) - margin, float(values.max()) + margin
