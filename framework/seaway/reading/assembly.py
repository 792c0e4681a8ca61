"""Raw tables to one record: joining them, and ordering their rows."""

from collections.abc import Sequence

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.components import with_vectors
from seaway.reading.dates import TIME_WORDS, find_time
from seaway.reading.durations import overridden, seconds_of, timing_of, weighted
from seaway.reading.flags import flagged, wanted_rows
from seaway.reading.ledger import Ledger
from seaway.reading.measurements import check_periods
from seaway.reading.names import chosen_headings, words_of
from seaway.reading.providers import with_conventions
from seaway.reading.recognition import WEIGHTS, headings_of
from seaway.reading.spectra import with_sea_and_swell
from seaway.reading.stations import at_one_place
from seaway.reading.timing import repeats
from seaway.reading.variables import variables_of
from seaway.reading.windows import in_windows
from seaway.values.arrays import Flags, Indices
from seaway.values.errors import SeawayError, quoted
from seaway.values.measured_spectra import joined_spectra
from seaway.values.record import Record
from seaway.values.table import Table
from seaway.values.variables import WAVES, leading


def part_of(table: Table, options: ReadOptions, ledger: Ledger) -> Record:
    """One table as a record in order of time, with its weights still among the columns."""
    if not len(table):
        raise SeawayError("there are no rows of numbers.")
    chosen = {name: heading for name, heading in chosen_headings(table, options).items() if name != "time"}
    table = wanted_rows(find_time(table, options), options, ledger)
    if len(table):
        table = with_conventions(at_one_place(table, options, ledger))
    ledger.adopt(table)
    headings = headings_of(table, chosen, ledger)
    for name in (name for name, heading in headings.items() if heading in table.vacant):
        ledger.vacant.setdefault(name, {})[ledger.source] = table.vacant[headings[name]]
    table = flagged(table, headings, options, ledger)
    columns = variables_of(table, headings, options, ledger)
    if table.time is None:
        for name in (name for name in columns if TIME_WORDS.fullmatch(words_of(name)) and len(name) > 1):
            ledger.warn(
                "no-times",
                f"The numbers of {quoted(name)} are not dates, so the record has no times. "
                "Storms and seasons cannot be told apart without them.",
            )
        return Record(columns=columns, spectra=table.spectra)
    time = (table.time.astype("datetime64[us]") + np.timedelta64(500, "ms")).astype("datetime64[s]")
    part = Record(columns=columns, time=time, spectra=table.spectra)
    untimed = np.isnat(time)
    if untimed.any():
        if untimed.all():
            raise SeawayError("no row has a time.")
        ledger.drop(int(untimed.sum()), "no valid time")
        ledger.warn(
            "untimed-rows",
            f"Left out {untimed.sum():,} rows without a time. "
            f"The first is {table.place(int(untimed.argmax()))}.",
        )
        part = part.take(~untimed)
    return _once_each(_in_order(part, ledger, one_source=True), ledger)


def assemble(parts: Sequence[Record], options: ReadOptions, ledger: Ledger) -> Record:
    """Join the parts of several sources, and find the duration of their sea states."""
    record = parts[0] if len(parts) == 1 else _joined(parts, ledger)
    _check_not_empty(record, ledger)
    check_periods(record.columns, ledger)
    columns = with_vectors(dict(record.columns), ledger)
    record = in_windows(attrs.evolve(record, columns=columns), options, ledger)
    record = with_sea_and_swell(record, ledger)
    columns = dict(record.columns)
    weights = columns.pop(WEIGHTS, None)
    units = {name: unit for name, unit in ledger.units.items() if name in columns}
    record = attrs.evolve(record, columns=columns, weights=weights, units=units)
    if record.time is not None:
        record = attrs.evolve(record, **timing_of(record, ledger))
    elif weights is not None:
        record = weighted(record, weights, options, ledger)
    record = attrs.evolve(
        record, sources=tuple(ledger.formats), warnings=ledger.warnings, account=ledger.account
    )
    return overridden(record, options)


def narrowed(record: Record, options: ReadOptions) -> Record:
    """A record that was read before, within the time windows. Options about a file's columns are refused."""
    for key in ("station", "drop_where", "keep_where", "going_to"):
        if getattr(options, key):
            raise SeawayError(f"`{key}` acts while a file is read. Give it with the file, not with a record.")
    if not options.during and not options.exclude:
        return record
    ledger = Ledger()
    record = in_windows(record, options, ledger)
    account = attrs.evolve(record.account, dropped=(*record.account.dropped, *ledger.account.dropped))
    return attrs.evolve(record, account=account, warnings=(*record.warnings, *ledger.warnings))


def _check_not_empty(record: Record, ledger: Ledger) -> None:
    for name, files in ledger.vacant.items():
        file, why = next(iter(files.items()))
        if np.isnan(record.columns.get(name, np.nan)).all():
            raise SeawayError(f"{file}: {why}" if file else why)
        ledger.warn(
            "vacant-point",
            f"{name} has no value at this place in {len(files):,} of the files, as under ice. "
            f"The first is {file}. That time is a gap, and does not count as observed.",
        )
    others = {WEIGHTS, *ledger.flag_columns}
    if leading({name: values for name, values in record.columns.items() if name not in others}) is None:
        reasons = dict.fromkeys(item.reason for item in ledger.account.dropped)
        why = f" or was left out: {'; '.join(reasons)}" if reasons else ""
        raise SeawayError(f"every value is missing{why}.")


def _joined(parts: Sequence[Record], ledger: Ledger) -> Record:
    times = [part.time for part in parts if part.time is not None]
    if times and len(times) < len(parts):
        raise SeawayError("some files have times and others have none, so they cannot be joined.")
    if len({WEIGHTS in part for part in parts}) > 1:
        raise SeawayError("some files have weights and others have none, so they cannot be joined.")
    columns = {
        name: np.concatenate([part.columns.get(name, np.full(len(part), np.nan)) for part in parts])
        for name in dict.fromkeys(name for part in parts for name in part.columns)
    }
    spectra = joined_spectra([part.spectra for part in parts], [len(part) for part in parts])
    record = Record(columns=columns, time=np.concatenate(times) if times else None, spectra=spectra)
    return _in_order(record, ledger, one_source=False) if times else record


def _in_order(record: Record, ledger: Ledger, *, one_source: bool) -> Record:
    """Sorted by time. Rows of one time become one, with the first value that each variable has."""
    if (np.diff(seconds_of(record)) < 0).any():
        record = record.take(np.argsort(seconds_of(record), kind="stable"))
        if one_source:
            ledger.notes.append("The rows were put in order of time.")
    firsts = np.flatnonzero(np.append(True, np.diff(seconds_of(record)) > 0))
    if len(firsts) >= len(record):
        return record
    merged, columns = record.take(firsts), {}
    group = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(record)))
    differ = np.zeros(len(record), bool)
    for name, values in record.columns.items():
        columns[name] = values[_first_rows(~np.isnan(values), firsts)]
        differ |= ~np.isnan(values) & (values != columns[name][group])
    if record.spectra is not None:
        rows = _first_rows(np.isfinite(record.spectra.density).sum(axis=1) > 0, firsts)
        merged = attrs.evolve(merged, spectra=record.spectra.take(rows))
    ledger.drop(len(record) - len(firsts) - int(differ.sum()), "repeats a time, and was merged")
    if differ.any():
        when = np.asarray(record.time)[differ.argmax()]
        if one_source and differ.sum() >= max(20, len(firsts) / 2):
            raise SeawayError(
                f"{differ.sum():,} rows repeat a time with other values, first at {when}. "
                f"{_why_repeated(merged)}"
            )
        ledger.drop(int(differ.sum()), "repeats a time with other values")
        ledger.warn(
            "repeated-times",
            f"Left out {differ.sum():,} rows that repeat a time with other values, first at {when}. "
            "The first row of each time was kept. If they are many, look for a second station or a wrong "
            "`time_zone`.",
            serious=bool(differ.sum() >= max(20, len(firsts) / 10)),
        )
    elif one_source:
        ledger.warn(
            "repeated-times", f"Merged {len(record) - len(firsts):,} rows that repeat an earlier time."
        )
    return attrs.evolve(merged, columns=columns)


def _why_repeated(merged: Record) -> str:
    if len(merged) > 1 and np.median(np.diff(seconds_of(merged))) <= 1:
        return "They are less than a second apart, so this is a signal: use `read_signal`, or --signal."
    return (
        "The hours may be missing from the time (see `columns`), or the file holds several places: choose "
        "one with `keep_where` (--keep-where COLUMN=VALUE)."
    )


def _first_rows(present: Flags, firsts: Indices) -> Indices:
    """The first row of each group that has a value, or else its first row."""
    rows = np.minimum.reduceat(np.where(present, np.arange(len(present)), len(present)), firsts)
    return np.where(rows < len(present), rows, firsts)


def _once_each(record: Record, ledger: Ledger) -> Record:
    """Keep a sea state that is spread over several rows in the first of them alone."""
    if "hs" not in record or WEIGHTS in record:
        return record
    rows = np.flatnonzero(~np.isnan(record["hs"]))
    heights = record["hs"][rows]
    firsts = repeats(seconds_of(record)[rows], heights)
    if firsts is None:
        return record
    columns = dict(record.columns)
    for name in (name for name in WAVES if name in record):
        values, columns[name] = record[name][rows], record[name].copy()
        columns[name][rows] = np.nan
        kept = (
            np.maximum.reduceat(values, firsts)
            if name == "hs"
            else values[_first_rows(~np.isnan(values), firsts)]
        )
        columns[name][rows[firsts]] = kept
    ledger.drop(len(rows) - len(firsts), "repeats the sea state of an earlier row", "hs")
    differ = int((np.maximum.reduceat(heights, firsts) != np.minimum.reduceat(heights, firsts)).sum())
    ledger.warn(
        "repeated-states",
        f"{len(rows):,} wave heights stand for {len(firsts):,} sea states, each of which now counts once."
        + (f" Where its heights differ ({differ:,} times), the largest was kept." if differ else ""),
    )
    return attrs.evolve(record, columns=columns)
