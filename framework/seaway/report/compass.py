"""Figures round the compass: north is up, and angles run clockwise."""

from typing import Any

import numpy as np

from seaway.report.drawing import Canvas
from seaway.report.palette import DATA_COLOUR, SHADES
from seaway.values.arrays import Floats
from seaway.values.circular import TURN, wrapped

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_PETALS = 24


def compass(canvas: Canvas, *place: int) -> Any:
    """Polar axes at a place of the grid. They take angles in radians."""
    return as_compass(canvas.add_subplot(*place, projection="polar"))


def as_compass(axes: Any) -> Any:
    """Polar axes, turned into a compass."""
    axes.set(theta_zero_location="N", theta_direction=-1)
    axes.set_thetagrids(np.arange(0, TURN, TURN / len(_POINTS)), _POINTS)
    axes.set_rlabel_position(67.5)
    return axes


def arc(start: float, end: float) -> Floats:
    """Radians from one direction clockwise to another, close enough to draw a curve."""
    return np.radians(start + np.linspace(0, (end - start) % TURN or TURN, 25))


def draw_rose(
    axes: Any,
    degrees: Floats,
    weights: Floats,
    sizes: Floats | None,
    label: str = "",
    *,
    petals: int = _PETALS,
) -> None:
    """The percentage of the time in each petal, divided by the quantiles of some `sizes`."""
    width = TURN / petals
    places = (wrapped(degrees + width / 2) // width).astype(np.intp)
    edges = (
        np.empty(0)
        if sizes is None
        else np.unique([float(f"{x:.2g}") for x in np.quantile(sizes, [0.5, 0.9, 0.99])])
    )
    classes = (
        np.zeros(len(degrees), dtype=np.intp)
        if sizes is None
        else np.searchsorted(edges, sizes, side="right")
    )
    names = [f"below {edge:g}" for edge in edges[:1]] + [f"from {edge:g}" for edge in edges] or ["observed"]
    bottom = np.zeros(petals)
    for index, (name, colour) in enumerate(zip(names, SHADES, strict=False)):
        shares = 100 * np.bincount(places, weights * (classes == index), petals) / weights.sum()
        angles = np.radians(np.arange(petals) * width)
        shade = DATA_COLOUR if sizes is None else colour
        axes.bar(angles, shares, np.radians(0.9 * width), bottom=bottom, color=shade, label=name)
        bottom += shares
    axes.legend(title=label or None, loc="upper left", bbox_to_anchor=(1.05, 1))


def per_petal(density: Floats) -> Floats:
    """A density per degree, as the percentage of a petal."""
    return 100 * density * TURN / _PETALS
