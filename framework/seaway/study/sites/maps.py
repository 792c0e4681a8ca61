"""A value at many sites as a map."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from seaway.reading.sites import LAND
from seaway.report.blocks import printable, readable
from seaway.report.drawing import Axes
from seaway.study.division import Division, Site, point_name
from seaway.study.sites.layout import Layout, together
from seaway.values.arrays import Floats

MOST_NAMED = 30
_LAND_COLOUR, _LACKING_COLOUR = "#e4dccb", "#d55e00"
_MOST_CROSSES = 2000
"""More would run together, and are drawn as dots."""


@attrs.frozen(eq=False)
class Chart:
    """The sites of a map, and the grid that they lie on, if they do."""

    sites: Division
    layout: Layout | None = None

    @property
    def has_cells(self) -> bool:
        """Whether points are drawn as the cells around them, and not as dots."""
        layout = self.layout
        if layout is None or layout.site.ndim != 2 or min(layout.site.shape) < 2:
            return False
        if layout.kind == "regular":
            return True
        east = together(layout.longitude)
        jumps = max(np.abs(np.diff(east, axis=axis)).max() for axis in (0, 1))  # Around a pole, say.
        return bool(np.ptp(layout.latitude) > 0 and 0 < jumps < 90)  # False too where a point has no place.

    @property
    def size(self) -> tuple[float, float]:
        """That of a figure which the map fills, in inches."""
        if self.layout is None or not self.has_cells:
            return 8.0, 4.5
        north, east = self._points(self.layout)
        slope = np.ptp(north) * _stretch(north) / np.ptp(east)
        return float(np.clip(1.7 + 4 / slope, 4.5, 8)), float(np.clip(0.7 + 6.3 * slope, 2.5, 4.7))

    def draw(self, axes: Axes, values: Floats, label: str, **colours: Any) -> None:
        """The values of the sites, with a cross at each site that lacks one."""
        if self.layout is None:
            north, east, land = self.sites.latitude, together(self.sites.longitude), None
            lacking = np.isnan(values)
        else:
            north, east = self._points(self.layout)
            land, values = self.layout.site == LAND, self.layout.spread(values, np.nan)
            lacking = (self.layout.site >= 0) & np.isnan(values)
        size = float(np.clip(40_000 / north.size, 0.5, 120))
        if self.has_cells:
            marks = _cells(axes, east, north, values, land, colours)
        else:
            marks = _dots(axes, east, north, values, land, size, colours)
        marker = "x" if lacking.sum() <= _MOST_CROSSES else "."
        style: dict[str, Any] = {"marker": marker, "linewidths": 1, "rasterized": True}
        axes.scatter(east[lacking], north[lacking], np.clip(size / 3, 4, 40), _LACKING_COLOUR, **style)
        self._name_sites(axes, east, north, values)
        bar = axes.figure.colorbar(marks, ax=axes)
        bar.set_label(printable(label), parse_math=False)
        axes.set_aspect(_stretch(north), adjustable="box" if self.has_cells else "datalim")
        axes.set(xlabel="longitude (deg east)", ylabel="latitude (deg north)")

    def _points(self, layout: Layout) -> tuple[Floats, Floats]:
        if layout.kind == "regular":
            east, north = np.meshgrid(layout.longitude, layout.latitude)
            return north, east
        return layout.latitude, together(layout.longitude)

    def _name_sites(self, axes: Axes, east: Floats, north: Floats, values: Floats) -> None:
        """With their values, which a print in grey would not show."""
        for position, site in enumerate(self.sites.named if len(self.sites) <= MOST_NAMED else ()):
            if site.location and site.name != point_name(*site.location):
                text = f"{printable(site.name)}\n{readable(values[position], 3)}".strip()
                place = (east[position], north[position])
                axes.annotate(text, place, (8, 0), textcoords="offset points", va="center", parse_math=False)


def draw_rows(axes: Axes, rows: Sequence[Mapping[str, Any]]) -> bool:
    """Map the first value of the sites that results list. False if none has both a place and a number."""
    placed = [row for row in rows if row["latitude"] is not None]
    numbers = (
        key for row in placed for key, value in row["values"].items() if isinstance(value, int | float)
    )
    heading = next(numbers, None)
    if heading is None:
        return False
    named = tuple(Site(row["name"], location=(row["latitude"], row["longitude"])) for row in placed)
    north, east = np.array([site.location for site in named], float).T
    cells = (row["values"].get(heading) for row in placed)
    values = np.array([np.nan if isinstance(cell, str) else cell for cell in cells], float)
    Chart(Division(north, east, named)).draw(axes, values, heading)
    return True


def _stretch(north: Floats) -> float:
    """The length of a degree of latitude, in degrees of longitude."""
    return 1 / max(np.cos(np.radians(np.nanmean(north))), 0.2)


def _cells(axes: Axes, east: Floats, north: Floats, values: Floats, land: Any, colours: Any) -> Any:
    from matplotlib.colors import ListedColormap

    style: dict[str, Any] = {"shading": "nearest", "rasterized": True}
    axes.grid(visible=False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The input coordinates to pcolormesh")  # Those of a bent grid.
        if land.any():
            axes.pcolormesh(
                east, north, np.where(land, 1, np.nan), cmap=ListedColormap([_LAND_COLOUR]), **style
            )
        return axes.pcolormesh(east, north, values, **style, **colours)


def _dots(
    axes: Axes, east: Floats, north: Floats, values: Floats, land: Any, size: float, colours: Any
) -> Any:
    style: dict[str, Any] = {"marker": "o", "linewidths": 0, "rasterized": True}
    if land is not None:
        axes.scatter(east[land], north[land], size, _LAND_COLOUR, **style)
    known = np.isfinite(values)
    return axes.scatter(east[known], north[known], size, values[known], **style, **colours)
