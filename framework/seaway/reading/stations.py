"""The rows of one place, where a table lists several."""

import re

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.flags import labels_of
from seaway.reading.ledger import Ledger
from seaway.reading.names import find_heading, variable_of, words_of
from seaway.reading.places import (
    AXES,
    FARTHEST_KM,
    STATION,
    doubts_about,
    kilometres,
    nearest_point,
    station_among,
)
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.errors import SeawayError
from seaway.values.table import Table

_MOORING_KM = 10.0
"""A moored buoy stays within this distance, also when it is laid again."""
_MOST_MOORINGS = 200
_PERHAPS_A_STATION = re.compile(r"id|name|navn|naam|nombre|nom|(grid ?)?(point|punto|node)( ?(id|name))?")


def at_one_place(table: Table, options: ReadOptions, ledger: Ledger) -> Table:
    """The rows of the `station`, or of the point at `location`. A drifting buoy stays whole."""
    if table.station:
        return table
    positions = _positions(table)
    column = _station_column(table, options)
    if column is not None:
        table = _at_station(table, column, positions, options)
    elif options.station is not None:
        raise SeawayError(
            "no column is named like that of a station. Name it in `keep_where` (--keep-where COLUMN=VALUE)."
        )
    elif positions is not None:
        table = _at_point(table, positions, options)
    _compare_files(table, ledger)
    if table.station:
        return table
    return attrs.evolve(table, warnings=(*table.warnings, *doubts_about(options.location, positions)))


def _positions(table: Table) -> tuple[Floats, Floats] | None:
    """The latitude and longitude of each row. NaN stands for a mark of a missing one."""
    numeric = {
        words_of(heading): cells for heading, cells in table.columns.items() if cells.dtype.kind == "f"
    }
    latitude, longitude = (next((numeric[n] for n in names if n in numeric), None) for names in AXES.values())
    if latitude is None or longitude is None:
        return None
    sound = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 360)
    return (np.where(sound, latitude, np.nan), np.where(sound, longitude, np.nan)) if sound.any() else None


def _station_column(table: Table, options: ReadOptions) -> str | None:
    """One whose values the user has listed in `keep_where` is settled: they are to be joined."""
    named = [
        heading
        for heading in table.columns
        if STATION.fullmatch(words_of(heading))
        or (
            _PERHAPS_A_STATION.fullmatch(words_of(heading))
            and (options.station or _takes_turns(table, heading))
        )
    ]
    if options.station is not None:
        wanted = str(options.station).strip().lower()
        having = [h for h in named if wanted in map(str.lower, labels_of(table, h)[0])]
        return next(iter(having or named), None)
    if set(named) & {find_heading(table, wanted) for wanted in options.keep_where or {}}:
        return None
    several = [h for h in named if 1 < sum(map(bool, labels_of(table, h)[0])) <= len(table) / 2]
    return min(several, key=lambda heading: table.columns[heading].dtype.kind == "f", default=None)


def _takes_turns(table: Table, heading: str) -> bool:
    """Whether a few values keep coming back in the course of time, as those of a row's own number do not."""
    labels, which = labels_of(table, heading)
    if table.time is None or len(labels) > _MOST_MOORINGS:
        return False
    changes = int(np.count_nonzero(np.diff(which[np.argsort(table.time, kind="stable")])))
    return changes > 3 * len(labels)


def _at_station(
    table: Table, column: str, positions: tuple[Floats, Floats] | None, options: ReadOptions
) -> Table:
    labels, which = labels_of(table, column)
    if options.station is None and options.location is not None and positions is not None:
        centres = np.array([_centre(positions, which == i) for i in range(len(labels))])
        (station,), _ = nearest_point(centres[:, 0], centres[:, 1], options.location)
    else:
        station = station_among(labels, options.station, located=positions is not None)
    return _only(table, which == station, f"the station {labels[station]}")


def _at_point(table: Table, positions: tuple[Floats, Floats], options: ReadOptions) -> Table:
    if table.time is None:
        return table
    latitude, longitude = positions
    points, which = np.unique(np.nan_to_num(latitude + 1j * longitude, nan=np.inf), return_inverse=True)
    if len(points) == 1:
        return table
    repeated_times = len(np.unique(table.time)) <= 0.75 * len(table)
    if not repeated_times or len(points) > len(table) / 2:
        moorings = _moorings(table.time, positions)
        if moorings is not None:
            which = moorings
            points = np.array([complex(*_centre(positions, which == i)) for i in range(which.max() + 1)])
        elif not repeated_times:
            return table
    points = points[np.isfinite(points)]
    (point,), note = nearest_point(points.real, points.imag, options.location)
    return _only(table, which == point, note)


def _moorings(time: np.ndarray, positions: tuple[Floats, Floats]) -> Indices | None:
    """The place of each row, where positions jump to and fro as no drifting buoy can. -1 is unknown."""
    latitude, longitude = positions
    left = np.isfinite(latitude)
    order = np.flatnonzero(left)[np.argsort(time[left], kind="stable")]
    steps = kilometres(
        latitude[order[1:]], longitude[order[1:]], (latitude[order[:-1]], longitude[order[:-1]])
    )
    if (steps > _MOORING_KM).sum() < max(4, 0.05 * len(steps)):
        return None
    which = np.full(len(time), -1)
    for mooring in range(_MOST_MOORINGS):
        first = left.argmax()
        near = left & (kilometres(latitude, longitude, (latitude[first], longitude[first])) <= _MOORING_KM)
        which[near], left = mooring, left & ~near
        if not left.any():
            returns = np.count_nonzero(np.diff(which[order])) > 2 * (mooring + 1)
            return which if returns else None
    return None


def _centre(positions: tuple[Floats, Floats], rows: Flags) -> tuple[float, float]:
    latitude, longitude = (values[rows & np.isfinite(values)] for values in positions)
    return (float(np.median(latitude)), float(np.median(longitude))) if len(latitude) else (np.nan, np.nan)


def _only(table: Table, rows: Flags, note: str) -> Table:
    share = f"{rows.sum():,} of {len(rows):,} rows"
    table = table.take(rows)
    vacant = {
        heading: f"{note} is on land or under ice: {heading} has no value there. Choose another `location`."
        for heading, cells in table.columns.items()
        if variable_of(heading) == "hs" and cells.dtype.kind == "f" and np.isnan(cells).all()
    }
    return attrs.evolve(table, notes=(*table.notes, f"Read {note}: {share}."), vacant=vacant, station=note)


def _compare_files(table: Table, ledger: Ledger) -> None:
    """Files that each hold one station may still hold different ones."""
    positions = _positions(table) if ledger.source else None
    if positions is None:
        return
    here = _centre(positions, np.ones(len(table), bool))
    first, there = next(iter(ledger.positions.items()), (ledger.source, here))
    ledger.positions[ledger.source] = here
    distance = float(kilometres(*here, there))
    if distance > FARTHEST_KM / 2:
        ledger.warn(
            "several-places",
            f"This file lies {distance:,.0f} km from {first}, but they were joined into one record. To "
            "analyse each by itself, use [sites].",
            serious=True,
        )
