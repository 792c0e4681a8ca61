"""The text files of NOAA's National Data Buoy Center. Layouts are told apart by their header."""

import itertools
import re

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import Notice
from seaway.plugin.reading import (
    Dropped,
    Reader,
    Source,
    Table,
    find_layout,
    find_time,
    read_rows,
)

_GAP = r'[ \t,;"]+'
_HEADER = re.compile(
    rf'^[ "]*#? ?(?:YY){{1,2}}{_GAP}MM{_GAP}DD{_GAP}hh(?:{_GAP}mm)?{_GAP}([^\s,;"]+)', re.M | re.I
)
_RENAMED = {
    "WD": "WDIR",
    "BAR": "PRES",
    "BARO": "PRES",
    "DIR": "WDIR",
    "SPD": "WSPD",
    "GSP": "GST",
    "GMN": "GTIME",
}
_COLUMNS = {  # The variable, the unit, and the marks of a missing value.
    "WDIR": ("wind_direction", "deg", (999,)),
    "WSPD": ("wind_speed", "m/s", (99,)),
    "WVHT": ("hs", "m", (99,)),
    "DPD": ("tp", "s", (99,)),
    "APD": ("tz", "s", (99,)),
    "MWD": ("wave_direction", "deg", (999,)),
    "GST": ("GST", "m/s", (99,)),
    "GDR": ("GDR", "deg", (999,)),
    "GTIME": ("GTIME", "hhmm", (9999,)),
    "PRES": ("PRES", "hPa", (9999,)),
    "PTDY": ("PTDY", "hPa", (99,)),
    "ATMP": ("ATMP", "degC", (99, 999)),
    "WTMP": ("WTMP", "degC", (99, 999)),
    "DEWP": ("DEWP", "degC", (99, 999)),
    "VIS": ("VIS", "nmi", (99,)),
    "TIDE": ("TIDE", "ft", (99,)),
    "SWH": ("hs_swell", "m", (99,)),
    "WWH": ("hs_sea", "m", (99,)),
}
_MOST_LAYOUTS = 1000
_HALF_HOURLY = 20
"""So many hours with two different rows show a station that reported twice an hour."""


def first_heading(source: Source) -> str:
    """The first heading after those of the time."""
    header = _HEADER.search(source.head[:2000])
    return header[1].upper() if header else ""


def _changes(text: str) -> list[int]:
    """Where a header starts that differs from the one before."""
    headers = [(found.start(), found[1].split()) for found in re.finditer(r"^#? ?(YY.*)", text, re.M)]
    return [start for (_, before), (start, own) in itertools.pairwise(headers) if own != before]


def yearly_parts(source: Source) -> list[Source]:
    """Yearly files that were appended to each other, cut where the layout changes."""
    text = source.text()
    starts = _changes(text)
    if not starts:
        return [source]
    if len(starts) > _MOST_LAYOUTS:
        raise SeawayError(f"the header changes over {_MOST_LAYOUTS} times. Keep each year in its own file.")
    return [
        attrs.evolve(
            source,
            name=f"{source.name} (from line {text.count(chr(10), 0, start) + 1})",
            stored=text[start:end].encode(),
        )
        for start, end in itertools.pairwise([0, *starts, len(text)])
    ]


def _rows(source: Source, *, ragged: bool = False) -> Table:
    starts = _changes(source.text())
    if starts:  # Another reader has unwrapped the file, and wants one table.
        raise SeawayError(
            f"line {source.text().count(chr(10), 0, starts[0]) + 1}: another header starts, with other "
            "columns. Keep each year in its own file, and name them all, as in *.txt."
        )
    return read_rows(source, find_layout(source, ragged=ragged))


def timed_rows(source: Source, *, ragged: bool = False) -> Table:
    """The rows under the header, with their times."""
    return _timed(source, _rows(source, ragged=ragged))


def _timed(source: Source, table: Table) -> Table:
    """NDBC's times are UTC, whatever the zone of the other files of a record."""
    has_minutes = sum(heading.lower().startswith("mm") for heading in table.columns) > 1
    table = find_time(table, attrs.evolve(source.options, columns=None, time_zone="UTC"))
    if table.time is None:
        raise SeawayError("the header lacks NDBC's columns of time, YY MM DD hh.")
    second = np.append(False, table.time[1:] == table.time[:-1])
    if has_minutes or (second[1:] & second[:-1]).any():
        return table
    differs = np.zeros(len(table), bool)
    for values in (values for values in table.columns.values() if values.dtype.kind == "f"):
        differs[1:] |= (values[1:] != values[:-1]) & ~np.isnan(values[1:])
    second &= differs
    if second.sum() < _HALF_HOURLY:
        return table
    warning = (
        f"{second.sum():,} hours have two rows but no minutes, so the second of each was put at half past."
    )
    time = table.time + second * np.timedelta64(30, "m")
    return attrs.evolve(table, time=time, warnings=(*table.warnings, Notice(warning, "repeated-times")))


@attrs.frozen
class StandardMeteorological(Reader):
    """Standard meteorological files of every era, and realtime, wave summary and continuous-wind files.

    Each column has its own mark of missing values, so a direction of 99 and a pressure of 999 stay. Two rows
    of one hour without minutes are set half an hour apart. Several years may be appended in one file.
    """

    def recognises(self, source: Source) -> bool:
        heading = first_heading(source)
        return _RENAMED.get(heading, heading) in _COLUMNS.keys() - {"SWH"}

    def parts(self, source: Source) -> list[Source]:
        return yearly_parts(source)

    def read(self, source: Source) -> Table:
        # The files of 2000 name TIDE in their header, but lack it in their early rows.
        ragged = re.search(r"^YYYY.*TIDE\s*$", source.head[:2000], re.M) is not None
        table = timed_rows(source, ragged=ragged)
        columns, names, units, dropped = dict(table.columns), {}, dict(table.units), list(table.dropped)
        for heading, values in table.columns.items():
            key = _RENAMED.get(heading.upper(), heading.upper())
            if key in _COLUMNS:
                names[heading], unit, marks = _COLUMNS[key]
                # The years spell the other units differently: visibility is in "mi" or "nmi", but the same.
                units[heading] = units.get(heading, unit) if unit in ("m", "m/s") else unit
                marked = np.isin(values, marks) if values.dtype.kind == "f" else np.zeros(0, bool)
                if marked.any():
                    columns[heading] = np.where(marked, np.nan, values)
                    dropped.append(
                        Dropped(count=int(marked.sum()), column=names[heading], reason="marked as missing")
                    )
        return attrs.evolve(table, columns=columns, names=names, units=units, dropped=tuple(dropped))

    def sample(self) -> bytes:
        return (
            b"YY MM DD hh WD WSPD WVHT DPD\n96 01 01 00 99 5.0 1.50 9.10\n96 01 01 01 999 99.0 1.60 99.00\n"
        )
