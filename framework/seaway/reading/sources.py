"""From files and data in memory to a record."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from seaway.interfaces.reader import Reader
from seaway.interfaces.source import ReadOptions
from seaway.reading.archives import unpacked
from seaway.reading.assembly import assemble, narrowed, part_of
from seaway.reading.durations import overridden
from seaway.reading.files import find_files as find_files
from seaway.reading.files import within
from seaway.reading.formats import reader_of
from seaway.reading.grid_chunks import tables_in_chunk
from seaway.reading.ledger import Ledger
from seaway.reading.memory import is_data, memory_table
from seaway.reading.names import find_heading, words_of
from seaway.reading.wind import with_stated_wind, with_written_wind
from seaway.registry.specs import build, structure
from seaway.runtime.progress import progress
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.inputs import RecordSource
from seaway.values.record import Record, samplings_of
from seaway.values.table import Table


@attrs.frozen(eq=False)
class NamedTable:
    """A table with the names of its file and of its reader, both empty for data in memory."""

    name: str
    reader: str
    table: Table


def read(
    source: RecordSource,
    /,
    *,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    missing: float | str | Sequence[float | str] | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    time_zone: str | None = None,
    sheet: str | int | None = None,
    location: tuple[float, float] | None = None,
    reader: str | None = None,
    state_hours: float | None = None,
    observed_years: float | None = None,
    station: str | int | None = None,
    during: str | int | Sequence[str | int] | None = None,
    exclude: str | int | Sequence[str | int] | None = None,
    drop_where: Mapping[str, float | str | Sequence[float | str]] | None = None,
    keep_where: Mapping[str, float | str | Sequence[float | str]] | None = None,
    going_to: str | Sequence[str] | None = None,
    wind_height: float | None = None,
    wind_averaging: float | None = None,
) -> Record:
    """Read sea states from files or from data in memory.

    The options are needed only where the data do not tell. An error or a warning then names the one to set.
    The record is not screened: `screen` looks for the faults that the source does not mark.

    Args:
        source: a path, a glob, a list of them, a DataFrame, an xarray dataset, a dict of arrays or a record.
        columns: the heading of a variable, as in {"hs": "WVHT"}, or its number from 1. It may also name the
            column of `time` or of `weights`. Among several files it holds for those that have the column.
        units: the unit that a variable has in the source, as in {"hs": "ft"}.
        missing: further numbers or words that mark a missing value.
        decimal: "." or ",".
        day_first: whether 01/02/2003 is in February.
        time_zone: of times that state none, as "Europe/Oslo" or "+01:00"; UTC otherwise.
        sheet: the name or number of the sheet of a workbook.
        location: the latitude and longitude in degrees of a point of a grid, or of a station.
        reader: the name of the reader, instead of recognising the format.
        state_hours: the duration of a sea state, in hours. It does not change the time that a record with
            times covers. Without times, that time is the number of sea states times this duration.
        observed_years: the time that the sea states cover, in years. It draws a warning if it is over 10%
            from what the times cover, or for a list of storm peaks over 25% from their span.
        station: the name or number of one of the stations that a file holds.
        during, exclude: the only times to take, and times to leave out, in UTC. A window is a year, a month
            or a day, as "2005-03", or runs from one to another, both included, as "2005-03/2009".
        drop_where, keep_where: the values of a column whose rows are left out, or alone taken, as in
            {"Flag": [3, 4]}. For that column they replace the provider's rule.
        going_to: the directions that the source gives as going to, as "wave_direction".
        wind_height, wind_averaging: of the wind speed: its height in m, and its averaging time in s.

    Returns:
        The record, in SI units and in order of time. Its `account` says what each column was taken to be
        and what was left out. Its `warnings` may have these codes:

        | Code | Says that |
        |---|---|
        | `flagged` | Values were left out for the provider's flag |
        | `unused-flag` | A flag was not used. Serious, unless it is the same in every row |
        | `impossible-values`, `guessed-mark` | Values were left out as impossible, or as a mark |
        | `too-steep`, `period-order` | Heights and periods do not fit together |
        | `no-header`, `ambiguous-column`, `contradicted-name` | It is in doubt which variable a column is |
        | `joined-columns`, `one-component` | A variable was joined from two columns, or lacks a component |
        | `direction-convention` | Directions may be going to, or counted from the east |
        | `several-places` | Files that were joined lie over 50 km apart |
        | `far-location` | A buoy lies over 100 km from `location` |
        | `vacant-point` | Some files have no value at the point, as under ice |
        | `no-times`, `untimed-rows`, `time-zone`, `calendar` | Times are absent, in doubt, or converted |
        | `repeated-times`, `repeated-states` | Rows were merged or left out as repeats |
        | `irregular-times`, `interval-changes` | The sampling is not even |
        | `observed-years`, `empty-window`, `unmatched-value` | An option does not fit the data |
        | `shares`, `scatter-totals` | A scatter table was scaled, or does not add up to its totals |
        | `unsaved-formulas` | A workbook has formulas that were never calculated |

    Raises:
        SeawayError: if a file is absent or damaged, or can be read in two ways.

    Examples:
        >>> import seaway
        >>> times = ["2020-01-01 00:00", "2020-01-01 03:00", "2020-01-01 06:00"]
        >>> record = seaway.read({"time": times, "WVHT (ft)": [10, 5, 999], "APD": [7.0, 6.0, 6.5]})
        >>> record["hs"].round(3).tolist(), record.state_hours
        ([3.048, 1.524, nan], 3.0)
    """
    options = checked_options(
        columns=columns,
        units=units,
        missing=missing,
        decimal=decimal,
        day_first=day_first,
        time_zone=time_zone,
        sheet=sheet,
        location=location,
        reader=reader,
        state_hours=state_hours,
        observed_years=observed_years,
        station=station,
        during=during,
        exclude=exclude,
        drop_where=drop_where,
        keep_where=keep_where,
        going_to=going_to,
        wind_height=wind_height,
        wind_averaging=wind_averaging,
    )
    record = record_of(source, options)
    known = source.warnings if isinstance(source, Record) else ()
    announce([text for text in record.warnings if text not in known])
    return record


def checked_options(**given: Any) -> ReadOptions:
    """The options of a call, checked as those of a study are."""
    return structure({key: value for key, value in given.items() if value is not None}, ReadOptions, "")


def record_of(source: RecordSource, options: ReadOptions) -> Record:
    """`read` with its options checked."""
    if isinstance(source, Record):
        record = narrowed(_renamed(source, options.columns or {}), options)
        return with_stated_wind(overridden(record, options), options)
    ledger, parts = Ledger(), []
    files = read_tables(source, options)
    ledger.formats |= {item.name: item.reader for item in files if item.name}
    items = _combined(files)
    for item, own_options in zip(items, _options_of_each(items, options), strict=True):
        ledger.source = Path(item.name).name if len(items) > 1 else ""
        with within(item.name):
            parts.append(part_of(item.table, own_options, ledger))
    ledger.source = ""
    _check_names(options, [heading for item in items for heading in item.table.columns], ledger)
    with within(next(iter(ledger.formats)) if len(ledger.formats) == 1 else ""):
        return with_stated_wind(with_written_wind(assemble(parts, options, ledger)), options)


def _combined(items: list[NamedTable]) -> list[NamedTable]:
    """Each reader joins those of its tables that are parts of the same rows."""
    for reader in dict.fromkeys(item.reader for item in items if item.reader):
        own = {item.name: item.table for item in items if item.reader == reader}
        tables = build(Reader, reader).combined(own)
        if tables is not own:
            kept = [item for item in items if item.reader != reader or item.name in tables]
            items = [attrs.evolve(i, table=tables[i.name]) if i.reader == reader else i for i in kept]
    return items


def _options_of_each(items: list[NamedTable], options: ReadOptions) -> list[ReadOptions]:
    """Each entry of `columns` holds for the tables that have its heading. One that none has holds for all."""
    if len(items) == 1 or not options.columns:
        return [options] * len(items)
    each: list[dict[str, str | int]] = [{} for _ in items]
    for name, wanted in options.columns.items():
        having = [find_heading(item.table, wanted) is not None for item in items]
        for columns, has in zip(each, having, strict=True):
            if has or not any(having):
                columns[name] = wanted
    return [attrs.evolve(options, columns=columns) for columns in each]


def _check_names(options: ReadOptions, headings: list[str], ledger: Ledger) -> None:
    """An option that names nothing in any file is a slip, which must not pass in silence."""
    known = {*ledger.origins, *ledger.aliases, *headings}
    for key, names in (("units", options.units), ("going_to", options.going_to)):
        for name in set(names or ()) - known:
            raise SeawayError(f"{key}: {unknown('variable', name, ledger.origins)}")
    for key, rules in (("drop_where", options.drop_where), ("keep_where", options.keep_where)):
        for name in set(rules or ()) - ledger.settled:
            raise SeawayError(f"{key}: {unknown('column', name, dict.fromkeys(headings))}")
    for name in options.columns or {}:
        taken = dict.fromkeys(origin.heading for origin in ledger.origins.get(name, ()))
        if len({words_of(heading) for heading in taken}) > 1:
            ledger.warn(
                "joined-columns",
                f"Not every file has the column that `columns` names for {name}, so it was joined from "
                f"{' and '.join(map(quoted, taken))}. Check that they are the same quantity.",
                serious=True,
            )


def read_tables(source: RecordSource, options: ReadOptions | None = None) -> list[NamedTable]:
    """The raw tables of a source: one for each file, and for each member of an archive."""
    options = options or ReadOptions()
    if is_data(source):
        return [NamedTable("", "", memory_table(source, options))]
    paths, tables = find_files(source), list[NamedTable]()
    with progress("Reading files", len(paths)) as advance:
        for path in paths:
            tables += _tables(path, options)
            advance(1)
    return tables


def one_table(source: RecordSource, options: ReadOptions, what: str) -> NamedTable:
    """The table of a source that cannot be joined from several files. `what` it holds is for the error."""
    item, *more = read_tables(source, options)
    if more:
        raise SeawayError(f"{what} is one file, but there are {len(more) + 1}. Read them one at a time.")
    return item


def _tables(path: Path, options: ReadOptions) -> Iterator[NamedTable]:
    kept = tables_in_chunk(path, options)
    if kept is not None:
        yield from (NamedTable(*item) for item in kept)
        return
    for source in unpacked(path, options):
        with within(source.name):
            name, reader = reader_of(source)
            parts = reader.parts(source)
        for part in parts:
            with within(part.name):
                name, reader = reader_of(part) if len(parts) > 1 else (name, reader)
                table = reader.read(part)
            yield NamedTable(part.name, name, table)


def _renamed(record: Record, chosen: Mapping[str, str | int]) -> Record:
    if not chosen:
        return record
    olds = {name: name for name in record.columns if name not in chosen.values()}
    olds |= {name: str(old) for name, old in chosen.items()}
    return attrs.evolve(
        record,
        columns={name: record[old] for name, old in olds.items()},
        units={name: record.units[old] for name, old in olds.items() if old in record.units},
        sampling={
            name: samplings_of(record)[old] for name, old in olds.items() if old in samplings_of(record)
        },
    )
