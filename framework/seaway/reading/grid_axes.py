"""Which dimensions of a dataset are time and place, and which of its points is meant."""

import re
from typing import Any

import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.names import variable_of, words_of
from seaway.reading.places import AXES, STATION, nearest_point, station_among
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError


def attribute(variable: Any, name: str) -> Any:
    """An attribute in any letter case, or the empty text."""
    return next((value for key, value in variable.attrs.items() if str(key).lower() == name), "")


def role_in(dataset: Any, name: str) -> str | None:
    """The standard variable that a variable of a dataset is, by its CF name or else its own."""
    return variable_of(str(attribute(dataset.variables[name], "standard_name"))) or variable_of(name)


def lead_of(dataset: Any) -> str:
    """The variable whose dimensions and land mask count: the wave height, if there is one."""
    variables = {name: dataset.variables[name] for name in dataset.data_vars}
    names = [str(name) for name, item in variables.items() if item.ndim and item.dtype.kind in "fiu"]
    if not names:
        raise SeawayError(
            "the dataset has no series of numbers. If they are in a group, open that with xarray, and pass "
            "it to `seaway.read`."
        )

    def rank(name: str) -> tuple[bool, bool, int]:
        role = role_in(dataset, name)
        return role != "hs", role is None, -dataset.variables[name].size

    return min(names, key=rank)


def clock_of(dataset: Any, lead: str) -> str | None:
    """The variable that holds the times of another."""

    def rank(name: str) -> tuple[int, bool, bool, int]:
        return (
            -dataset.variables[name].size,
            dataset.variables[name].dtype.kind != "M",
            name != "valid_time",
            len(name),
        )

    along = [
        str(name)
        for name, item in dataset.variables.items()
        if item.ndim == 1 and item.dims[0] in dataset.variables[lead].dims
    ]
    clocks = [name for name in along if _holds_times(name, dataset.variables[name])]
    return min(clocks, key=rank, default=None)


def positions_of(dataset: Any, lead: str) -> tuple[tuple[str, ...], Floats, Floats] | None:
    """The dimensions of space, and the latitude and longitude over them. A drifting buoy has none."""
    clock = clock_of(dataset, lead)
    first_time = dict.fromkeys(dataset.variables[clock].dims if clock else (), 0)
    space = set(dataset.variables[lead].dims) - set(first_time)
    north, east = (_coordinate(dataset, axis, first_time, space) for axis in AXES)
    if north is None or east is None:
        return None
    sizes = dict(north.sizes) | dict(east.sizes)
    latitude, longitude = (np.asarray(item.set_dims(sizes).values, float) for item in (north, east))
    return tuple(sizes), latitude, longitude


def point_of(dataset: Any, lead: str, options: ReadOptions) -> tuple[dict[str, int], str]:
    """The index of the point that `station` or `location` names, or of the only one, and its description."""
    positions = positions_of(dataset, lead)
    axis = _station_axis(dataset, lead, positions[0] if positions else ())
    if axis is not None:
        labels = _station_labels(dataset, axis)
        several = len(labels) > 1 and (positions is None or options.location is None)
        if options.station is not None or (several and (positions is None or len(labels) <= 20)):
            station = station_among(labels, options.station, located=positions is not None)
            return {axis: station}, f"the station {labels[station]}"
    if positions is None:
        return {}, ""
    if options.station is not None and positions[0]:
        raise SeawayError("a grid has no stations. Choose a point with `location` (--location LAT,LON).")
    axes, latitude, longitude = positions
    index, note = nearest_point(latitude, longitude, options.location)
    return dict(zip(axes, index, strict=True)), note


def names_stations(name: str, variable: Any) -> bool:
    """Whether a variable holds the names or the numbers of stations."""
    return attribute(variable, "cf_role") == "timeseries_id" or STATION.fullmatch(words_of(name)) is not None


def only_station(dataset: Any) -> str | None:
    """The name of the station of a dataset that has one."""
    names = (
        item for name, item in dataset.variables.items() if item.ndim == 0 and names_stations(str(name), item)
    )
    return next((_text(item.values.item()) for item in names), None)


def track_of(dataset: Any) -> tuple[Floats, Floats] | None:
    """The latitudes and longitudes of a buoy that gives its position at each time."""
    north, east = (_coordinate(dataset, axis, {}, set(dataset.dims)) for axis in AXES)
    if north is None or east is None or north.shape != east.shape or north.ndim != 1:
        return None
    return north.values.astype(float), east.values.astype(float)


def unragged(dataset: Any) -> Any:
    """CF's ragged arrays hold the rows of all stations in one dimension. Each row gets its station's data."""
    for name, variable in dataset.variables.items():
        rows, stations = attribute(variable, "sample_dimension"), attribute(variable, "instance_dimension")
        if rows in dataset.dims and variable.ndim == 1 and variable.values.sum() == dataset.sizes[rows]:
            stations, which = (
                variable.dims[0],
                np.repeat(np.arange(variable.size), variable.values.astype(int)),
            )
        elif stations in dataset.dims and variable.ndim == 1:
            rows, which = variable.dims[0], variable.values.astype(int)
        else:
            continue
        own = {
            key: item for key, item in dataset.variables.items() if item.dims == (stations,) and key != name
        }
        spread = {key: (rows, item.values[which], item.attrs) for key, item in own.items()}
        return dataset.drop_vars([name, *own]).assign({"station": (rows, which + 1)} | spread)
    return dataset


def _holds_times(name: str, variable: Any) -> bool:
    if variable.dtype.kind == "M" or " since " in str(
        variable.encoding.get("units", attribute(variable, "units"))
    ):
        return True
    return "time" in name.lower() and not re.search("qc|flag|quality", name.lower())


def _coordinate(dataset: Any, axis: str, first_time: dict[str, int], space: set[str]) -> Any:
    for name, item in dataset.variables.items():
        if str(name).lower() in AXES[axis] or attribute(item, "standard_name") == axis:
            # WAVEWATCH III repeats the positions of its stations at each time.
            fixed = item.isel(first_time, missing_dims="ignore") if item.ndim > 1 and item.size else item
            if set(fixed.dims) <= space:
                return fixed
    return None


def _station_axis(dataset: Any, lead: str, space: tuple[str, ...]) -> str | None:
    if len(space) == 1:
        return space[0]
    named = (
        str(axis)
        for axis in dataset.variables[lead].dims
        if re.search("station|site|buoy", str(axis).lower())
    )
    return next(named, None)


def _station_labels(dataset: Any, axis: str) -> list[str]:
    """Their names, or else their own numbers, or else numbers from 1."""
    found = [
        item
        for name, item in dataset.variables.items()
        if item.dims[:1] == (axis,)
        and (item.ndim == 1 or item.dtype == "S1")
        and names_stations(str(name), item)
    ]
    if not found:
        return [str(number + 1) for number in range(dataset.sizes[axis])]
    values = min(found, key=lambda item: item.dtype.kind not in "OSU").values
    cells = [b"".join(row) for row in values] if values.ndim == 2 else values.tolist()
    return [_text(cell) for cell in cells]


def _text(cell: Any) -> str:
    return (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)).strip()
