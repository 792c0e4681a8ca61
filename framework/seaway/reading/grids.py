"""NetCDF files and xarray datasets: the series of one point, and the points that lie at sea."""

import itertools
import mmap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions, Source
from seaway.reading.archives import unpacked
from seaway.reading.files import find_files, within
from seaway.reading.formats import require
from seaway.reading.grid_axes import (
    clock_of,
    lead_of,
    only_station,
    point_of,
    positions_of,
    role_in,
    track_of,
    unragged,
)
from seaway.reading.grid_masks import PROBES, Area, Box, Mask, Probe, mask_of, unprobed
from seaway.reading.grid_series import Point
from seaway.reading.grid_spectra import Found, Series, spectra_in
from seaway.reading.places import AXES, Location, doubts_about, kilometres, station_among
from seaway.reading.spectra import with_spectra
from seaway.runtime.progress import progress
from seaway.runtime.workers import spread
from seaway.values.arrays import Flags
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.inputs import Columns, FileName
from seaway.values.notices import Notice
from seaway.values.table import Table

MAX_TIMES = 50_000_000
NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")
PART = "seaway_part"
"""The key, in the encoding of a dataset, that says that it is only a part of its file."""
_CHEAP_BYTES, _BOXES_A_TASK = 2**26, 16


@contextmanager
def open_grid(source: Source) -> Iterator[Any]:
    """Open a NetCDF file for the length of a `with` block.

    Args:
        source: the file, as a reader gets it.

    Yields:
        An xarray dataset, whose values are read only where they are indexed.

    Raises:
        SeawayError: if the file is damaged or cannot be decoded, or the extra `netcdf` is missing.
    """
    xarray, netcdf = require("xarray", "netcdf"), require("netCDF4", "netcdf")
    stored = source.stored
    size = stored.stat().st_size if isinstance(stored, Path) else len(stored)
    try:
        with warnings.catch_warnings(action="ignore"), _opened(netcdf, stored) as file:
            _check_sizes(file, size, classic=source.start.startswith(b"CDF"))
            yield _decoded(xarray, xarray.backends.NetCDF4DataStore(file))
    except (OSError, RuntimeError) as error:
        if _is_whole_hdf5(source.start, size):
            raise SeawayError(
                f"this HDF5 file has its full length, but the NetCDF library cannot read it "
                f"({_cause(error)}). If it is not NetCDF, save its series as CSV."
            ) from None
        raise SeawayError(
            f"the NetCDF file is cut off or damaged ({_cause(error)}). Download it again."
        ) from None
    except (ValueError, OverflowError, AttributeError, TypeError) as error:
        raise SeawayError(
            f"the NetCDF file opens, but its variables cannot be decoded ({_cause(error)})."
        ) from None


def sea_points(source: FileName | Sequence[FileName] | Columns, /) -> list[tuple[float, float]]:
    """The points of a grid that have waves.

    Eight times spread over a few of the files are looked at, so that the grid is not loaded whole and a
    point that is under ice in winter still counts.

    Args:
        source: an xarray dataset, or NetCDF files as a path, a glob or a list. Of files with several grids,
            those with the first grid of waves count.

    Returns:
        The latitude and longitude of each point in degrees, as `location` of `read` takes them.

    Raises:
        SeawayError: if a file cannot be read, or has no latitudes and longitudes.

    Examples:
        >>> import numpy, seaway, xarray
        >>> waves = {"hs": (("time", "lat", "lon"), [[[1.2, numpy.nan]]])}
        >>> seaway.sea_points(xarray.Dataset(waves, {"time": [0], "lat": [54.0], "lon": [6.0, 7.0]}))
        [(54.0, 6.0)]
    """
    return (mask_of(source) if hasattr(source, "data_vars") else sea_mask(find_files(source))).points()


def sea_mask(paths: Sequence[Path], area: Area | None = None) -> Mask:
    """The first grid of waves in some files. Points outside an `area` may be left unmarked."""
    masks = list(_masks(paths, area))
    first = next((mask for _, mask in masks if mask.of_waves), masks[-1][1])
    alike = [
        mask.wet
        for _, mask in masks
        if mask.of_waves == first.of_waves
        and np.array_equal(mask.latitude, first.latitude, equal_nan=True)
        and np.array_equal(mask.longitude, first.longitude, equal_nan=True)
    ]
    a_file = sum(mask.point_bytes for _, mask in masks) / len({path for path, _ in masks})
    return attrs.evolve(first, wet=np.any(alike, axis=0), point_bytes=round(a_file * len(paths)))


def points_in(file: str) -> list[Location]:
    """The sea points of a file or an archive, and none if it is no grid or cannot be read."""
    try:
        return sea_points(file) if _first_grid(file) else []
    except (OSError, SeawayError):
        return []


def is_grid(file: str) -> bool:
    """Whether a file has several points at sea. A large grid is taken to have them."""
    try:
        source = _first_grid(file)
        if source is None:
            return False
        with open_grid(source) as dataset:
            mask, probe = unprobed(dataset)
        if mask.wet.size > 1 and mask.wet.size * probe.cost > _CHEAP_BYTES:
            return True
        return bool(sea_mask([Path(file)]).wet.sum() > 1)
    except (OSError, SeawayError):
        return False


def grid_table(dataset: Columns, options: ReadOptions) -> Table:
    """The series of one point of a dataset.

    Args:
        dataset: an xarray dataset, such as `open_grid` gives.
        options: their `station` names the point, or it is the one nearest to their `location`. A dataset of
            one point needs neither.

    Returns:
        A column for each variable along time, with its unit, its CF name and its flags, and any spectra.
    """
    dataset = unragged(dataset)
    found = spectra_in(dataset)
    if found is None:
        return _series_table(dataset, options)
    try:
        return _spectra_table(dataset, found, options)
    except SeawayError as error:
        if role_in(dataset, lead_of(dataset)) != "hs":
            raise
        table = _series_table(dataset, options)
        unread = Notice(f"The spectra in {found.name} were set aside. {as_sentence(error)}", "sea-set-aside")
        return attrs.evolve(table, warnings=(*table.warnings, unread))


def _series_table(dataset: Any, options: ReadOptions) -> Table:
    lead = lead_of(dataset)
    clock = clock_of(dataset, lead)
    index, note = point_of(dataset, lead, options)
    sizes = dataset.variables[lead].sizes
    axis = (
        dataset.variables[clock].dims[0]
        if clock
        else max(sizes, key=lambda axis: (axis not in index, sizes[axis]))
    )
    table = Point(dataset, index, axis, clock).table()
    if any(item.column == lead for item in table.dropped):
        raise SeawayError(
            f"{lead} has the dimensions {dataset.variables[lead].dims}. Select one series of it with xarray."
        )
    vacant = {}
    if index and lead in table.columns and np.isnan(table.columns[lead]).all():
        vacant[lead] = (
            f"{note} is on land or under ice: {lead} has no value there."
            f"{_nearest_sea(dataset, options.location)}"
        )
    station, name = note if index else "", only_station(dataset)
    if not index and name is not None and options.station is not None:
        station_among([name], options.station, located=False)
        station = f"the station {name}"
    has_track = not note and not {*table.columns} & {*AXES["latitude"]}
    doubts = doubts_about(options.location, track_of(dataset)) if has_track else ()
    notes = (f"Read {note}.",) if note else ()
    return attrs.evolve(
        table, notes=notes, warnings=(*table.warnings, *doubts), vacant=vacant, station=station
    )


def _spectra_table(dataset: Any, found: Found, options: ReadOptions) -> Table:
    """The spectra at one point, with the dataset's other series there."""
    if clock_of(dataset, found.name) is None:
        timed = "time" in dataset.coords and not dataset["time"].ndim
        dataset = dataset.expand_dims("time" if timed else "row")
    clock = clock_of(dataset, found.name)
    axis = dataset.variables[clock].dims[0] if clock else "row"
    index, note = point_of(dataset, found.name, options)
    spectra, what = found.decode(Series(dataset.isel(index), found.name, axis))
    if np.isnan(spectra.density).all() and not index:
        raise SeawayError(f"every spectrum of {found.name} is missing.")
    others = Point(dataset.drop_vars([found.name, *found.companions]), index, axis, clock).table()
    notes = [f"Read {note}."] if note else []
    notes.append(f"{found.name} was read as {what}. They end at {spectra.omega[-1] / 2 / np.pi:.3g} Hz.")
    table = attrs.evolve(with_spectra(others, spectra), notes=tuple(notes), station=note if index else "")
    if not np.isnan(spectra.density).all():
        return table
    why = f"{note} is on land or under ice: it has no spectra.{_nearest_sea(dataset, options.location)}"
    return attrs.evolve(
        table, vacant=dict.fromkeys([h for h, name in table.names.items() if name == "hs"], why)
    )


def _opened(netcdf: Any, stored: Path | bytes) -> Any:
    if not isinstance(stored, Path):
        return netcdf.Dataset("memory", memory=stored)
    try:
        return netcdf.Dataset(stored.absolute())
    except (OSError, UnicodeError):
        if str(stored.absolute()).isascii():
            raise
    # On Windows the library cannot open such a path. A map of the file is loaded only where it is read, too.
    with stored.open("rb") as file:
        return netcdf.Dataset("memory", memory=mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))


def _check_sizes(file: Any, size: int, *, classic: bool) -> None:
    # The classic format reads what is cut off as zeros.
    if classic and size < sum(item.size * item.dtype.itemsize for item in file.variables.values()):
        raise OSError("it is shorter than its header says")
    if max((len(axis) for axis in file.dimensions.values()), default=0) > MAX_TIMES:
        raise SeawayError(f"a dimension is longer than the limit of {MAX_TIMES:,}.")


def _decoded(xarray: Any, store: Any) -> Any:
    """Times that xarray refuses stay numbers. They may be of no concern, or in a form that seaway knows."""
    engine = xarray.backends.StoreBackendEntrypoint  # To guess it, xarray would import all others.
    raw = xarray.open_dataset(store, engine=engine, decode_times=False, decode_timedelta=False)
    dataset = raw
    for name, variable in raw.variables.items():
        if " since " in str(variable.attrs.get("units", "")):
            try:
                times = xarray.decode_cf(xarray.Dataset({"t": variable.to_base_variable()}))[
                    "t"
                ].variable.load()
            except (ValueError, OverflowError):
                continue
            dataset = (
                dataset.assign_coords({name: times}) if name in raw.coords else dataset.assign({name: times})
            )
    return dataset


def _is_whole_hdf5(start: bytes, size: int) -> bool:
    """The first block of an HDF5 file states where the file ends."""
    if not start.startswith(b"\x89HDF") or len(start) < 52:
        return False
    offset = {0: 40, 1: 44}.get(start[8], 28)
    return 0 < int.from_bytes(start[offset : offset + 8], "little") <= size


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error).partition("\n")[0][:200]


def _first_grid(file: str) -> Source | None:
    """A NetCDF file, or the first member of an archive if it is one."""
    with open(file, "rb") as stream:
        start = stream.read(8)
    if not start.startswith((*NETCDF_MARKS, b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"\xfd7zXZ")):
        return None
    source = next(unpacked(Path(file), ReadOptions()))
    return source if source.start.startswith(NETCDF_MARKS) else None


def _masks(paths: Sequence[Path], area: Area | None) -> Iterator[tuple[Path, Mask]]:
    """Those of all files until one has waves, and from there of a few."""
    stride, waves_seen = max(1, len(paths) // (3 * PROBES)) | 1, False
    with progress("Finding the sea", len(paths)) as advance:
        for position, path in enumerate(paths):
            for item in () if waves_seen and position % stride else unpacked(path, ReadOptions()):
                with within(item.name):
                    mask = _probed(item, area)
                waves_seen |= mask.of_waves
                yield path, mask
            advance(1)


def _probed(source: Source, area: Area | None) -> Mask:
    """Where chunks are long in time, a few times unpack the whole file. Any workers then share that work."""
    with open_grid(source) as dataset:
        mask, probe = unprobed(dataset)
        if mask.wet.size * probe.cost <= _CHEAP_BYTES or not isinstance(source.stored, Path):
            return attrs.evolve(mask, wet=probe.wet(dataset))
    inside = mask.inside(area)
    boxes = [box for box in probe.boxes(mask) if inside[box].any()]
    tasks = [boxes[start : start + _BOXES_A_TASK] for start in range(0, len(boxes), _BOXES_A_TASK)]
    found = spread(partial(_wet_boxes, source.stored.absolute(), probe), tasks, label="Finding the sea")
    for box, wet in zip(boxes, itertools.chain.from_iterable(found), strict=True):
        mask.wet[box] = wet
    return mask


def _wet_boxes(path: Path, probe: Probe, boxes: Sequence[Box]) -> list[Flags]:
    with open_grid(Source(name=str(path), stored=path)) as dataset:
        return [probe.wet(dataset, box) for box in boxes]


def _nearest_sea(dataset: Any, location: Location | None) -> str:
    if location is None or PART in dataset.encoding or positions_of(dataset, lead_of(dataset)) is None:
        return ""
    points = np.array(mask_of(dataset).points())
    if not len(points):
        return " No point of the file is at sea."
    latitude, longitude = points[kilometres(points[:, 0], points[:, 1], location).argmin()]
    return f" The nearest `location` at sea is {latitude:g}, {longitude:g}."
