"""A grid as its results show it: cut to the study's area, and with plain axes if it is regular."""

from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.reading.sites import OUTSIDE, Grid
from seaway.values.arrays import Floats, Indices


@attrs.frozen(eq=False)
class Layout:
    """The points of a grid that lie in the rows and columns of an area, at sea or not.

    Attributes:
        site: for each point the position of its site, or LAND or OUTSIDE.
        latitude, longitude: the two axes of a regular grid, and else those of each point.
        indices: along each axis of another grid, the index that a point has in its file.
    """

    kind: Literal["regular", "curvilinear", "unstructured"]
    site: Indices
    latitude: Floats
    longitude: Floats
    indices: tuple[Indices, ...] = ()

    def spread(self, values: NDArray[Any], fill: Any) -> NDArray[Any]:
        """The values of the sites at their points."""
        return np.where(self.site >= 0, values[np.maximum(self.site, 0)], fill).astype(values.dtype)


def layout_of(grid: Grid) -> Layout:
    """The layout of a grid. One that has not two axes is a list of nodes."""
    inside = grid.site != OUTSIDE
    if inside.ndim != 2:
        nodes = np.flatnonzero(inside)
        latitude, longitude = grid.latitude.ravel()[nodes], grid.longitude.ravel()[nodes]
        return Layout("unstructured", grid.site.ravel()[nodes], latitude, longitude, (nodes,))
    rows, columns = np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0))
    regular = _regular(grid, rows, columns)
    if regular:
        return regular
    rows, columns = np.arange(rows[0], rows[-1] + 1), np.arange(columns[0], columns[-1] + 1)
    box = np.ix_(rows, columns)
    return Layout("curvilinear", grid.site[box], grid.latitude[box], grid.longitude[box], (rows, columns))


def together(longitude: Floats) -> Floats:
    """Longitudes counted so that a region across Greenwich or the date line is in one piece."""
    ways = (longitude, longitude % 360, (longitude + 180) % 360 - 180)
    return min(ways, key=lambda east: round(np.nanmax(east) - np.nanmin(east), 3))


def _regular(grid: Grid, rows: Indices, columns: Indices) -> Layout | None:
    """None unless latitude runs along one axis and longitude along the other, each in one direction."""
    if (grid.latitude != grid.latitude[:, :1]).any() or (grid.longitude != grid.longitude[:1]).any():
        return None
    north, east = grid.latitude[rows, 0], grid.longitude[0, columns]
    if not _is_monotonic(east) or (np.diff(columns) > 1).any():  # The area lies across the file's seam.
        east, order = np.unique(together(east), return_index=True)
        columns = columns[order]
    return Layout("regular", grid.site[np.ix_(rows, columns)], north, east) if _is_monotonic(north) else None


def _is_monotonic(axis: Floats) -> bool:
    return bool((np.diff(axis) > 0).all() or (np.diff(axis) < 0).all())
