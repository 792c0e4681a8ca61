"""Any table in text: delimited or aligned, as people, spreadsheets and data portals write it."""

import itertools
import re
from typing import ClassVar

import attrs

from seaway.plugin import Notice
from seaway.plugin.reading import (
    Layout,
    Reader,
    Source,
    Table,
    find_layout,
    find_time,
    is_unit,
    number,
    read_rows,
    split,
)

_ZONE = re.compile(
    r"\b((Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[A-Z]\w{1,30}|(UTC|GMT) ?[+-]0?[1-9]\d?"
    r"|CES?T|[EMP][SD]T|AEST|[Ll]ocal time)\b"
)
_GOING_TO = re.compile(r"\b(towards?|going to|travell?ing to|to which|oceanographic convention)\b", re.I)
_MARK = re.compile(
    r"(?:missing(?:[ _](?:values?|data))?|no[ _]?data(?:[ _]value)?|fill[ _]?value|valor nulo|dato nulo"
    r"|valeurs? manquantes?|fehlwert|ontbrekende waarde|manglende verdi)(?: (?:is|are))?[\s:=,;]{1,9}"
    r"(-\d+(?:[.,]\d+)?|9[9.]+(?!\d))",
    re.I,
)


@attrs.frozen
class DelimitedText(Reader):
    """Columns separated by commas, semicolons, tabs, bars or blanks, below any titles, remarks and metadata.

    Exports of ERA5 and NORA3 describe each column in a remark, `#name;standard name;long name;unit`.

    | What | Forms |
    |---|---|
    | Encoding | UTF-8, UTF-16 and UTF-32; otherwise Windows-1252, which can garble a heading but no number |
    | Layout | Any line ends, blank rows, repeated headers and trailing separators |
    | Above the rows | Titles, remarks (`#`, `%`, `!`, `//`), rows of metadata, and a row of units |
    | Numbers | Decimal points or commas, grouped thousands, Fortran exponents |
    | Times as text | ISO 8601, `YYYY-MM-DD-HH`, day or month first, English month names, AM and PM |
    | Times as numbers | Separate columns, `YYYYMMDDHH`, SWAN's `YYYYMMDD.HHMMSS`, Excel and Matlab dates |
    | Times since an origin | Unix time, and `hours since ...` |

    A heading may hold a comma, as in `Dir (deg, TN)`. A line such as `Missing value: -99` names a mark, and
    NREL's `Time Zone` is applied. Two-digit years run from 1950 to 2049, and a column in which day and month
    change places is refused. Without a header the variables are called `column_1`, `column_2` and so on.
    Columns of text are left out.
    """

    fallback: ClassVar[bool] = True

    def recognises(self, source: Source) -> bool:
        return bool(source.head.strip())

    def read(self, source: Source) -> Table:
        layout = find_layout(source)
        table = _described(read_rows(source, layout), layout)
        above = "\n".join(layout.preamble[:-1])
        marks = [float(mark.replace(",", ".").rstrip(".")) for mark in _MARK.findall(above) if number(mark)]
        warnings = (*table.warnings, *_doubts_about_directions(above, source))
        table = attrs.evolve(table, missing=tuple(marks), warnings=warnings)
        if source.options.time_zone is not None:
            return table
        hours = _stated_offset(layout)
        if hours:
            zone = f"{'-' if hours < 0 else '+'}{int(abs(hours)):02}:{round(abs(hours) % 1 * 60):02}"
            return find_time(table, attrs.evolve(source.options, time_zone=zone))
        mention = _ZONE.search(above)
        if mention is None:
            return table
        doubt = (
            f"The lines above the table mention {mention[0]!r}. If its times are in that zone and do not "
            "say so, set `time_zone` (--time-zone)."
        )
        return attrs.evolve(table, warnings=(*table.warnings, Notice(doubt, "time-zone")))

    def sample(self) -> bytes:
        return b"Buoy 1\ntime;Hs (m);Tz (s)\n2001-01-01 00:00;1,5;5,25\n2001-01-01 01:00;1,75;5,5\n"


def _described(table: Table, layout: Layout) -> Table:
    """The table with what the lines above it say about its columns."""
    units = {
        name: unit for name, unit in _metadata(layout).items() if name in table.columns and is_unit(unit)
    }
    meanings, descriptions = {}, {}
    for line in layout.preamble:
        heading, *fields = (field.strip() for field in re.split(r"[;:,]", line.strip("#,; \t")))
        is_header = bool(table.columns.keys() & set(fields[1:]))
        if line.startswith("#") and heading in table.columns and fields and not is_header:
            if is_unit(fields[-1]):
                units[heading] = fields[-1]
            if "_" in fields[0]:
                meanings[heading] = fields[0]
            descriptions[heading] = fields[min(1, len(fields) - 1) if heading in meanings else 0]
    if any("SWAN version" in line for line in layout.preamble):
        descriptions |= dict.fromkeys(("Dir", "PkDir"), "Cartesian, unless SWAN was set to nautical")
    return attrs.evolve(table, units=units | dict(table.units), meanings=meanings, descriptions=descriptions)


def _doubts_about_directions(above: str, source: Source) -> list[Notice]:
    """A sentence cannot be tied to a column, so nothing is turned because of it."""
    sentences = [line for line in above.split("\n") if line.count(";") < 2 and _GOING_TO.search(line)]
    about_directions = [line for line in sentences if re.search("dir|convention", line, re.I)]
    if not about_directions or source.options.going_to is not None:
        return []
    text = (
        f"A line above the table says {about_directions[0].strip()[:120]!r}. Name each direction that is "
        "going to in `going_to` (--going-to), so that it is turned."
    )
    return [Notice(text, "direction-convention", serious=True)]


def _metadata(layout: Layout) -> dict[str, str]:
    """A row of keys above a row of values, as NREL's files have them above the header."""
    if layout.separator is None:
        return {}
    rows = [[cell.strip() for cell in split(line, layout.separator)] for line in layout.preamble[:-1]]
    for keys, values in itertools.pairwise(rows):
        if len(keys) == len(values) > 2 and "time zone" in map(str.lower, keys):
            return dict(zip(keys, values, strict=True))
    return {}


def _stated_offset(layout: Layout) -> float:
    """The hours east of UTC that the metadata give for the times, or 0."""
    stated = {key.lower(): value for key, value in _metadata(layout).items()}
    hours = number(stated.get("time zone", ""))
    return hours if hours is not None and abs(hours) <= 14 else 0.0
