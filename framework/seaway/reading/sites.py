"""The sites that some files hold: the points of a grid, or a site for each file or folder."""

import math
import os
from collections.abc import Sequence
from pathlib import Path

import attrs
import numpy as np

from seaway.reading.grid_masks import Area, Mask, tile_shape
from seaway.reading.grids import sea_mask
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError

LAND, OUTSIDE = -1, -2
USUAL_BYTES, MOST_BYTES = 2**25, 2**28
"""What a worker reads at once: as a rule, and where the chunks of the file are wide."""
MOST_POINTS = 1024


@attrs.frozen(eq=False, kw_only=True)
class Grid:
    """The points of a grid, and the sites among them.

    Attributes:
        latitude, longitude: of every point, in the shape of the grid.
        site: for every point the number of its site, or LAND or OUTSIDE. Points in one place share a site.
        cells: for each site, the flat index of its point.
        tiles: for each site, the number of the block of points with which it is best read.
        chunk_points: those that are unpacked with any one that is read.
    """

    latitude: Floats
    longitude: Floats
    site: Indices
    cells: Indices
    tiles: Indices
    chunk_points: int


def grid_in(files: Sequence[str], area: Area | None) -> Grid:
    """The grid of some files. Its sites are the points at sea, within any area, in the file's order."""
    mask = sea_mask([Path(file) for file in files], area)
    inside, shape = mask.inside(area), mask.wet.shape or (1,)
    chosen = np.flatnonzero(inside & mask.wet)
    if not len(chosen):
        raise SeawayError("no point of the grid lies at sea" + (" within `area`." if area else "."))
    places = mask.latitude.ravel()[chosen] + 1j * mask.longitude.ravel()[chosen]
    _, firsts, place = np.unique(places, return_index=True, return_inverse=True)
    cells = chosen[np.sort(firsts)]
    site = np.where(inside, LAND, OUTSIDE).ravel()
    site[chosen] = np.searchsorted(cells, chosen[firsts[place]])
    return Grid(
        latitude=mask.latitude.reshape(shape),
        longitude=mask.longitude.reshape(shape),
        site=site.reshape(shape),
        cells=cells,
        tiles=_tiles(mask, np.array(np.unravel_index(cells, shape))),
        chunk_points=math.prod(mask.footprint),
    )


def _tiles(mask: Mask, indices: Indices) -> Indices:
    """The tile of each of some points, whose indices have a row for each axis."""
    least, most = (
        int(np.clip(size // max(mask.point_bytes, 1), 1, MOST_POINTS)) for size in (USUAL_BYTES, MOST_BYTES)
    )
    footprint, low, high = np.array(mask.footprint or (1,)), indices.min(axis=1), indices.max(axis=1)
    # Tiles start where chunks do, unless all the points are narrower than one chunk.
    origin = np.where(high - low < footprint, low, low - low % footprint)
    extent = (high - origin + 1).tolist()
    tile = np.array(tile_shape(extent, footprint.tolist(), least=least, most=most))
    return np.ravel_multi_index(tuple((indices - origin[:, None]) // tile[:, None]), extent)


def named_groups(files: Sequence[str], *, by_folder: bool) -> dict[str, list[str]]:
    """The files one by one or folder by folder, under as much of their path as tells them from the others."""
    groups: dict[Path, list[str]] = {}
    for file in files:
        path = Path(os.path.normpath(file))
        groups.setdefault(path.parent if by_folder else path, []).append(file)
    full = [path.as_posix() for path in groups]
    if len({path.anchor for path in groups}) == 1:  # Files on several drives share no folder.
        root = os.path.commonpath([path.parent for path in groups])
        full = [path.relative_to(root).as_posix() for path in groups]
    short = [path.name if by_folder else Path(path.name.removesuffix(".gz")).stem for path in groups]
    return dict(zip(short if len(set(short)) == len(short) else full, groups.values(), strict=True))
