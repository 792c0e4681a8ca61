"""Containment in polygons, and their heights."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from seaway.values.arrays import Flags, Floats

_CELLS = 48
"""Along each side of the raster that settles most of many points."""
_MOST_PAIRS = 2**20


def inside_rings(rings: Iterable[Floats], points: Floats) -> Flags:
    """Whether each point lies inside closed rings, by the even-odd rule, so that holes count as outside.

    Many points are first put into the cells of a raster. Where no edge comes near a cell, its centre
    answers for all of its points.
    """
    edges = np.vstack([np.empty((0, 4)), *(np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in rings)])
    if len(points) < 4 * _CELLS**2 or not len(edges) or not np.isfinite(edges).all():
        return _crosses_oddly(edges, points)
    low, step = edges[:, :2].min(axis=0), np.ptp(edges[:, :2], axis=0) / _CELLS
    if not (step > 1e-9 * np.abs(low)).all():
        return _crosses_oddly(edges, points)
    low = low - 1.5 * step  # The outermost cells lie outside, and take all that is further out.
    size = _CELLS + 3
    centres = low + step * (np.indices((size, size)).reshape(2, -1).T + 0.5)
    across, up = (_cell(points[:, axis], low[axis], step[axis], size) for axis in (0, 1))
    cells = (across * size + up).astype(np.intp)
    inside = _crosses_oddly(edges, centres).take(cells)
    near = np.flatnonzero(_touched((edges.reshape(-1, 2, 2) - low) / step, size).take(cells))
    inside[near] = _crosses_oddly(edges, points[near])
    return inside


def _cell(values: Floats, low: float, step: float, size: int) -> NDArray[np.int16]:
    """Along one side of a raster. The work is in place, and in short integers, which halves its time."""
    with np.errstate(over="ignore"):
        places = values - low
        places *= 1 / step
    places[np.isnan(places)] = 0
    return places.clip(0, size - 1, out=places).astype(np.int16)


def _touched(edges: Floats, size: int) -> Flags:
    """The cells of a raster that meet the box round some edge, whose ends are given in cells."""
    first, last = (edges.min(axis=1) - 1e-3).astype(int), (edges.max(axis=1) + 1e-3).astype(int) + 1
    corners = np.zeros((size + 1, size + 1), int)
    for across, up, sign in ((first, first, 1), (first, last, -1), (last, first, -1), (last, last, 1)):
        np.add.at(corners, (across[:, 0], up[:, 1]), sign)
    return corners.cumsum(axis=0).cumsum(axis=1)[:size, :size].ravel() > 0


def _crosses_oddly(edges: Floats, points: Floats) -> Flags:
    """With the points sorted by height, an edge meets only its own slice of them."""
    order = np.argsort(points[:, 1])
    x, y = points[order, 0], points[order, 1]
    first, last = (np.searchsorted(y, end(edges[:, 1], edges[:, 3])) for end in (np.minimum, np.maximum))
    counts, crossings = last - first, np.zeros(len(x), int)
    for some in np.array_split(np.arange(len(edges)), 1 + min(counts.sum() // _MOST_PAIRS, len(edges))):
        own = counts[some]
        rows = np.arange(own.sum()) + np.repeat(first[some] - (own.cumsum() - own), own)
        x0, y0, x1, y1 = np.repeat(edges[some].T, own, axis=1)
        crossed = x[rows] < x0 + (y[rows] - y0) * ((x1 - x0) / (y1 - y0))
        crossings += np.bincount(rows[crossed], minlength=len(x))
    inside = np.empty(len(x), bool)
    inside[order] = crossings % 2
    return inside


def highest_crossings(pieces: Iterable[Floats], at: Floats, *, closed: bool) -> Floats:
    """The largest second coordinate at each first one, over rings or open curves; NaN where there is none."""
    edges = [np.hstack([piece, np.roll(piece, -1, axis=0)])[: None if closed else -1] for piece in pieces]
    x0, y0, x1, y1 = np.concatenate(edges).T
    heights, left, right = np.full(len(at), np.nan), np.minimum(x0, x1), np.maximum(x0, x1)
    for some in np.array_split(np.arange(len(at)), 1 + len(at) * len(x0) // _MOST_PAIRS):
        places, met = np.nonzero((left <= at[some, None]) & (at[some, None] <= right))
        run, rise = x1[met] - x0[met], y1[met] - y0[met]
        share = np.divide(at[some[places]] - x0[met], run, out=1.0 * (rise > 0), where=run != 0)
        np.fmax.at(heights, some[places], y0[met] + share * rise)
    return heights


def edge_lengths(ring: Floats) -> Floats:
    """From each point to the next and from the last to the first, with each axis scaled by its range."""
    return np.hypot(*((np.roll(ring, -1, axis=0) - ring) / np.maximum(np.ptp(ring, axis=0), 1e-300)).T)
