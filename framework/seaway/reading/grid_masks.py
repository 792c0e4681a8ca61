"""Which points of a dataset lie at sea, and how they are stored."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from seaway.reading.grid_axes import clock_of, lead_of, positions_of, role_in
from seaway.reading.places import Location
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.errors import SeawayError

PROBES = 8
"""The number of times at which a point is looked at, so that one under ice in winter is not lost."""
Area = tuple[float, float, float, float]
"""South, north, west and east."""
Box = tuple[slice, ...]
_HAIR = 1e-4
"""In degrees. Grids hold their coordinates in single precision."""
_BOX_BYTES = 2**23
"""What the NetCDF library keeps unpacked from one probe to the next, with room to spare."""
_LEAST_READ = 2**14
"""The numbers that it reads at once from a file without chunks."""


@attrs.frozen(eq=False, kw_only=True)
class Mask:
    """The points of a grid, and which of them have values of its leading variable.

    Attributes:
        footprint: the points that one chunk of the file spans, along each axis.
        point_bytes: the size in memory of all series of one point.
    """

    latitude: Floats
    longitude: Floats
    wet: Flags
    of_waves: bool
    footprint: tuple[int, ...]
    point_bytes: int

    def points(self) -> list[Location]:
        """The latitude and longitude of each one at sea."""
        return list(zip(self.latitude[self.wet].tolist(), self.longitude[self.wet].tolist(), strict=True))

    def inside(self, area: Area | None) -> Flags:
        """Which points have a place, and have it within any area."""
        placed = np.isfinite(self.latitude) & np.isfinite(self.longitude)
        if area is None:
            return placed
        south, north, west, east = area
        width = 360.0 if east - west >= 360 else (east - west) % 360
        with np.errstate(invalid="ignore"):
            across = (self.longitude - west + _HAIR) % 360 <= width + 2 * _HAIR
        return placed & across & (south - _HAIR <= self.latitude) & (self.latitude <= north + _HAIR)


@attrs.frozen(eq=False)
class Probe:
    """How to find the sea in a dataset: a variable, its axes of space, and the times to look at.

    Attributes:
        cost: the bytes that the library must unpack to look at one point.
    """

    lead: str
    axes: tuple[str, ...]
    times: dict[str, Indices]
    cost: int

    def wet(self, dataset: Any, box: Box = ()) -> Flags:
        """Which points of a box have a value; all points, without one."""
        variable = dataset.variables[self.lead].isel(self.times | dict(zip(self.axes, box, strict=False)))
        others = [axis for axis in variable.dims if axis not in self.axes]
        return variable.notnull().any(others).transpose(*self.axes).values

    def boxes(self, mask: Mask) -> list[Box]:
        """The grid in pieces, each of which is unpacked only once for all probes."""
        size = max(1, _BOX_BYTES // self.cost)
        tile = tile_shape(mask.wet.shape, mask.footprint, least=size, most=mask.wet.size)
        along = (
            [slice(start, start + step) for start in range(0, length, step)]
            for length, step in zip(mask.wet.shape, tile, strict=True)
        )
        return list(itertools.product(*along))


def unprobed(dataset: Any) -> tuple[Mask, Probe]:
    """The points of a dataset, none yet marked as sea, and the way to find those that are."""
    lead = lead_of(dataset)
    positions = positions_of(dataset, lead)
    if positions is None:
        raise SeawayError("the data have no latitudes and longitudes.")
    axes, latitude, longitude = positions
    variable, clock = dataset.variables[lead], clock_of(dataset, lead)
    time = dataset.variables[clock].dims[0] if clock else None
    chunks, length = _chunks(variable, time), variable.sizes.get(time, 1)
    times = {time: np.unique(np.linspace(0, length - 1, PROBES).astype(int))} if time else {}
    series = (item for item in dataset.variables.values() if set(axes) <= set(item.dims))
    mask = Mask(
        latitude=latitude,
        longitude=longitude,
        wet=np.zeros(latitude.shape, bool),
        of_waves=role_in(dataset, lead) == "hs",
        footprint=tuple(chunks[axis] for axis in axes),
        point_bytes=sum(item.size * item.dtype.itemsize for item in series) // max(latitude.size, 1),
    )
    cost = variable.dtype.itemsize * max(1, min(length, PROBES * chunks.get(time, 1)))
    return mask, Probe(lead, axes, times, cost)


def mask_of(dataset: Any) -> Mask:
    """The points of a dataset, with those at sea marked."""
    mask, probe = unprobed(dataset)
    return attrs.evolve(mask, wet=probe.wet(dataset))


def tile_shape(shape: Sequence[int], footprint: Sequence[int], *, least: int, most: int) -> tuple[int, ...]:
    """A block of about `least` points that holds whole chunks, or a part of one that has more than `most`."""
    tile = [max(1, min(step, length)) for step, length in zip(footprint, shape, strict=True)]
    for axis in range(len(tile)):
        if math.prod(tile) > most:
            tile[axis] = max(1, most * tile[axis] // math.prod(tile))
    for axis in reversed(range(len(tile))):
        tile[axis] = max(1, min(shape[axis], tile[axis] * max(1, least // math.prod(tile))))
    return tuple(tile)


def _chunks(variable: Any, time: str | None) -> dict[Any, int]:
    """The extent along each axis of what is read at once. Without chunks, the last axes lie together."""
    sizes = variable.encoding.get("chunksizes")
    if sizes and len(sizes) == variable.ndim:
        return dict(zip(variable.dims, sizes, strict=True))
    if time is not None and variable.dims[-1] == time:
        return dict.fromkeys(variable.dims, 1) | {time: _LEAST_READ}
    return dict(variable.sizes) | {time: 1}
