"""Which columns of a table hold its time, and in which zone."""

import functools
import re
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.interfaces.source import ReadOptions
from seaway.reading.cells import MISSING, bare, number
from seaway.reading.names import chosen_headings, is_unnamed, label_and_unit, words_of
from seaway.reading.stamps import (
    ZONES,
    Times,
    calendar,
    date_form,
    is_time_of_day,
    parse_stamps,
    time_of_day,
    times_of_day,
)
from seaway.reading.zones import OFFSET, from_zone
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.table import Table

TIME_WORDS = re.compile(
    r"((valid|wave|obs|excel|unix|(gps )?epoch|local|utc) ?)?"
    r"(t|time|date|date ?[/&]? ?time|time ?stamp|datum|zeit|tid|dato|fecha|epoch|tijd|heure|hora|uhrzeit)"
    r"( (y hora|et heure|heure|zeit|tijd|tid))?"
    r"( (index|utc|gmt|local|time|num))?|datenum|y{4} ?mm ?dd.*"
)
_PARTS = {
    "year": "yy|yyyy|yr|years?|jahr|aa|ano|annee|jaar|aa?r",
    "month": "mm|mo|mon|months?|m|monat|mes|mois|maand|maned|mnd",
    "day": "dd|dy|days?|d|tag|dia|jour|dag",
    "hour": "hh|hr|hours?|h|hhmm|stunde|hora|heure|uur",
    "minute": "mm|mn|mi|min|minutes?",
    "second": "ss|sec|seconds?",
    "day of year": "doy|day of year|jday|julian day",
}
_SECONDS = {"day": 86400, "hou": 3600, "min": 60, "sec": 1}
_EPOCHS = (  # The range of the numbers, their unit in seconds and their origin.
    ("Excel dates", 7_000, 80_000, 86400, "1899-12-30"),
    ("Matlab date numbers", 690_000, 770_000, 86400, "-0001-12-31"),
    ("Unix seconds", 1e8, 4.2e9, 1, "1970-01-01"),
    ("Unix milliseconds", 1e11, 4.2e12, 1e-3, "1970-01-01"),
)


@attrs.frozen
class _Found:
    """Times as they are written, the columns that they came from, and which of them are in UTC already."""

    times: Times
    headings: list[str]
    zoned: Flags | bool = False
    note: str = ""


def find_time(table: Table, options: ReadOptions, *, numbers: bool = True) -> Table:
    """Find the columns of a table that give its times, and convert them to UTC.

    Args:
        table: the columns as they were read.
        options: their `columns`, `day_first` and `time_zone` settle what the table leaves open.
        numbers: whether a column of plain numbers may hold dates.

    Returns:
        The table with its `time`, and without the columns that gave it. One without times is unchanged.
    """
    if table.time is not None or not len(table):
        return table
    chosen = chosen_headings(table, options)
    free = [heading for heading in table.columns if heading not in chosen.values()]
    first = [chosen["time"]] if "time" in chosen else free
    found = _from_stamps(table, first, free, options)
    if found is None and "time" not in chosen:
        found = _from_parts(table, free)
    if found is None and numbers:
        named = [h for h in first if "time" in chosen or TIME_WORDS.fullmatch(words_of(h))]
        found = _from_numbers(table, named, free, first[:1])
    if found is None:
        if "time" in chosen and numbers:
            raise SeawayError(f"the column {quoted(chosen['time'])} holds no dates.")
        return table
    times, notes, warnings = _in_utc(found, table, options)
    return attrs.evolve(
        table,
        columns={heading: cells for heading, cells in table.columns.items() if heading not in found.headings},
        time=times,
        notes=(*table.notes, *notes),
        warnings=(*table.warnings, *warnings),
    )


def first_text(cells: NDArray[Any]) -> str:
    """The first cell of a column of text that is not missing."""
    if cells.dtype.kind != "S":
        return ""
    texts = (bare(cell.decode(errors="replace")) for cell in cells[:1000])
    return next((text for text in texts if text.lower() not in MISSING), "")


def _from_stamps(table: Table, headings: list[str], free: list[str], options: ReadOptions) -> _Found | None:
    dated = [heading for heading in headings if _holds_dates(table.columns[heading], heading)]
    if not dated:
        return None
    heading = min(
        dated, key=lambda h: (not re.search("utc|gmt", h.lower()), not TIME_WORDS.fullmatch(words_of(h)))
    )
    cells, used = table.columns[heading], [heading]
    clocks = _clock_columns(table, free)
    days = _bare_days(table, heading, options) if clocks else None
    if days is not None:
        cells = days
        used += [clocks[0], *_after_the_clock(table, free[free.index(clocks[0]) + 1 :])]
        for part in used[1:]:
            cells = np.strings.add(
                np.strings.add(np.strings.strip(cells), b" "), np.strings.strip(table.columns[part])
            )
    if cells.dtype.kind == "M":
        return _with_hours(_Found(cells.astype("datetime64[us]"), used), table, free)
    times, zoned = parse_stamps(cells, heading, options.day_first, table.place)
    return _with_hours(_Found(times, used, zoned), table, free)


def _holds_dates(cells: NDArray[Any], heading: str) -> bool:
    text = first_text(cells)
    if text and number(text) is None and not is_time_of_day(text):
        return bool(date_form(text) or TIME_WORDS.fullmatch(words_of(heading)))
    return cells.dtype.kind == "M"


def _clock_columns(table: Table, headings: list[str]) -> list[str]:
    return [heading for heading in headings if is_time_of_day(first_text(table.columns[heading]))]


def _bare_days(table: Table, heading: str, options: ReadOptions) -> NDArray[np.bytes_] | None:
    """The dates of a column as text without a time of day, or None if they have times other than midnight."""
    cells = table.columns[heading]
    if cells.dtype.kind != "M":
        form = date_form(first_text(cells))
        if form is None or not form["hour"]:
            return cells
        cells = parse_stamps(cells, heading, options.day_first, table.place)[0]
    days = cells.astype("datetime64[D]")
    return None if (cells != days)[~np.isnat(cells)].any() else days.astype("S10")


def _after_the_clock(table: Table, following: list[str]) -> list[str]:
    """In aligned text, AM or PM and the zone are columns of their own."""
    ending = re.compile(rf"[ap]m|{'|'.join(ZONES)}")
    return [
        heading for heading in following[:2] if ending.fullmatch(first_text(table.columns[heading]).lower())
    ]


def _with_hours(found: _Found, table: Table, free: list[str]) -> _Found:
    """Dates without a time of day may have the hour in a column of its own."""
    names = {words_of(heading): heading for heading in free if heading not in found.headings}
    parts = _named_parts(list(names.values()), ("hour", "minute", "second"))
    if "hour" not in parts and "time" in names:
        parts["hour"] = names["time"]
    known = found.times[~np.isnat(found.times)] if "hour" in parts else None
    if known is None or (known != known.astype("datetime64[D]")).any():
        return found
    return attrs.evolve(
        found, times=found.times + _clock(table, parts), headings=[*found.headings, *parts.values()]
    )


def _named_parts(headings: list[str], wanted: tuple[str, ...]) -> dict[str, str]:
    """`MM` is the month and `mm` the minute; where the case is lost, the first is the month."""
    parts: dict[str, str] = {}
    for heading in sorted(headings, key=lambda heading: heading == "mm"):
        part = next((part for part in _parts_named_by(heading, wanted) if part not in parts), None)
        if part and label_and_unit(heading)[1] not in ("m", "ft", "cm"):
            parts[part] = heading
    return parts


@functools.lru_cache(maxsize=4096)
def _parts_named_by(heading: str, wanted: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(part for part in wanted if re.fullmatch(_PARTS[part], words_of(heading)))


def _from_parts(table: Table, free: list[str]) -> _Found | None:
    parts = _named_parts(free, tuple(_PARTS))
    clocks = _clock_columns(table, free)
    if clocks:
        parts.setdefault("hour", clocks[0])
    if len(free) > 3 and all(map(is_unnamed, free)):
        parts = _unnamed_parts(table, free)
    if "year" not in parts or not ({"month", "day"} <= parts.keys() or "day of year" in parts):
        return None
    year, ones = _whole(table, parts["year"]), np.ones(len(table), np.int64)
    if {"month", "day"} <= parts.keys():
        days, valid = calendar(year, _whole(table, parts["month"]), _whole(table, parts["day"]))
    else:
        days, valid = calendar(year, ones, ones)
        day = _whole(table, parts["day of year"])
        valid &= (day >= 1) & (day <= 366)
        days = days + (np.where(valid, day, 1) - 1).astype("timedelta64[D]")
    if not valid.all():
        raise SeawayError(f"{table.place(int(valid.argmin()))}: the year, month and day name no date.")
    return _Found(days + _clock(table, parts), list(parts.values()))


def _unnamed_parts(table: Table, free: list[str]) -> dict[str, str]:
    """A table without a header may start with year, month, day, hour and minute."""
    parts = {}
    ranges = ((1800, 2200), (1, 12), (1, 31), (0, 24), (0, 59))
    for part, heading, (low, high) in zip(_PARTS, free[:-1], ranges, strict=False):
        cells = table.columns[heading]
        if (
            cells.dtype.kind != "f"
            or not ((cells >= low) & (cells <= high) & (cells == np.round(cells))).all()
        ):
            break
        if part == "minute" and len(np.unique(cells)) > min(6, len(cells) / 3):
            break
        parts[part] = heading
    return parts


def _whole(table: Table, heading: str) -> NDArray[np.int64]:
    cells = _floats(table.columns[heading])
    bad = ~((np.abs(cells) < 1e6) & (cells == np.round(cells)))
    if bad.any():
        raise SeawayError(f"{table.place(int(bad.argmax()))}: {quoted(heading)} must hold a whole number.")
    return cells.astype(np.int64)


def _floats(cells: NDArray[Any]) -> Floats:
    if cells.dtype.kind == "S":
        return np.array([number(cell.decode(errors="replace")) for cell in cells], dtype=float)
    return cells.astype(float)


def _clock(table: Table, parts: Mapping[str, str]) -> NDArray[np.timedelta64]:
    zeros = np.zeros(len(table), np.int64)
    if "hour" in parts and _clock_columns(table, [parts["hour"]]):
        return times_of_day(table.columns[parts["hour"]], parts["hour"], table.place)
    hours = _floats(table.columns[parts["hour"]]) if "hour" in parts else zeros
    if ((hours >= 0) & (hours < 24)).all() and (hours % 1).any():
        whole_day = 86400 if hours.max() < 1 else 3600  # A spreadsheet's time is a fraction of the day.
        return np.round(hours * whole_day).astype("timedelta64[s]")
    hour, minute = (_whole(table, parts[part]) if part in parts else zeros for part in ("hour", "minute"))
    if "minute" not in parts and (hour >= 100).mean() > 0.3:
        hour, minute = np.divmod(hour, 100)
    clock, valid = time_of_day(
        hour, minute, _floats(table.columns[parts["second"]]) if "second" in parts else 0
    )
    if not valid.all():
        raise SeawayError(f"{table.place(int(valid.argmin()))}: the hour and minute name no time of day.")
    return clock


def _from_numbers(table: Table, named: list[str], free: list[str], first: list[str]) -> _Found | None:
    for heading in named or [heading for heading in first if is_unnamed(heading)]:
        values = _floats(table.columns[heading])
        known = np.isfinite(values)
        if not known.any():
            continue
        unit = table.units.get(heading) or label_and_unit(heading)[1]
        found = _from_digits(values[known]) or (_from_epoch(values[known], unit) if named else None)
        if found is not None:
            times = np.full(len(values), np.datetime64("NaT", "us"))
            times[known] = found.times
            return _with_hours(attrs.evolve(found, times=times, headings=[heading]), table, free)
    return None


def _from_digits(values: Floats) -> _Found | None:
    """Numbers such as 1996010100, or SWAN's 19960101.000000."""
    if (values % 1).any() and ((values > 18e6) & (values < 22e6)).all():
        values = np.round(values * 1e6)
    for width in (8, 10, 12, 14):
        if ((values >= 18 * 10 ** (width - 2)) & (values < 22 * 10 ** (width - 2))).all() and not (
            values % 1
        ).any():
            digits = values.astype(np.int64) * 10 ** (14 - width)
            month, day, hour, minute, second = (digits // 10**power % 100 for power in (8, 6, 4, 2, 0))
            days, valid = calendar(digits // 10**10, month, day)
            clock, shown = time_of_day(hour, minute, second)
            if (valid & shown).mean() > 0.9:
                return _Found(np.where(valid & shown, days + clock, np.datetime64("NaT", "us")), [])
    return None


def _from_epoch(values: Floats, unit: str) -> _Found | None:
    for name, low, high, seconds, origin in _epochs_for(unit):
        if low <= values.min() and values.max() <= high:
            elapsed = values * seconds
            minutes = np.round(elapsed / 60) * 60  # Days that were printed with few decimals miss the minute.
            on_the_minute = seconds == 86400 and np.abs(minutes - elapsed).max() < 5
            whole = (minutes if on_the_minute else np.round(elapsed)).astype(np.int64)
            times = np.datetime64(origin, "us") + whole.astype("timedelta64[s]")
            return _Found(times, [], zoned=name.startswith("Unix"), note=f" as {name}")
    return None


def _epochs_for(unit: str) -> Sequence[tuple[str, float, float, float, Any]]:
    """The ways of counting time that a unit allows."""
    since = re.fullmatch(r"(day|hou|min|sec)\w* since (.*)", unit.lower())
    if since:
        origin = parse_stamps(np.array([since[2].encode()]), unit, None, lambda row: "the unit")[0][0]
        limit = 2e11 / _SECONDS[since[1]]
        return [(unit, -limit, limit, _SECONDS[since[1]], origin)]
    if unit in ("s", "sec", "seconds"):
        return [epoch for epoch in _EPOCHS if epoch[0] == "Unix seconds"]
    return () if unit in ("h", "hours", "min") else _EPOCHS


def _in_utc(found: _Found, table: Table, options: ReadOptions) -> tuple[Times, list[str], list[str]]:
    note = f"Times were read from {', '.join(map(quoted, found.headings))}{found.note}"
    if np.all(found.zoned):
        return found.times, [f"{note}, in the zone that they state."], []
    header = " ".join(f"{heading} {table.units.get(heading, '')}" for heading in found.headings).lower()
    stated = re.search(
        rf"(?<![a-z])({'|'.join(zone for zone in ZONES if zone[2:])})(?![a-z]) ?({OFFSET})?", header
    )
    zone = options.time_zone or (stated[0].strip().upper() if stated else None)
    if zone is None and re.search(r"norsk normaltid|\bmez\b|\bmet\b", header):
        zone = "CET"
    if zone is None:
        doubt = f"{note} and taken as UTC. If they are not, set `time_zone` (--time-zone)."
        local = np.any(found.zoned & ~np.isnat(found.times)) or re.search(r"local|\blst\b", header)
        return (
            (found.times, [], [Notice(doubt, "time-zone")])
            if local
            else (found.times, [f"{note}, as UTC."], [])
        )
    times = np.where(found.zoned, found.times, from_zone(found.times, zone))
    return times, [f"{note}, in the zone {zone}."], []
