"""From files and arrays to a signal."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.dates import find_time
from seaway.reading.files import within
from seaway.reading.flags import report_signal_flags
from seaway.reading.ledger import Ledger
from seaway.reading.marks import marks_in_signal, without
from seaway.reading.measurements import as_numbers
from seaway.reading.names import chosen_headings, is_unnamed, label_and_unit
from seaway.reading.recognition import unit_of
from seaway.reading.signal_times import on_its_grid, seconds_in, time_column
from seaway.reading.sources import checked_options, one_table
from seaway.values.account import Origin
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.inputs import SignalSource
from seaway.values.signal import Signal
from seaway.values.table import Table

_FOR_SEA_STATES = ("station", "during", "exclude", "drop_where", "keep_where", "going_to")


def read_signal(
    source: SignalSource,
    /,
    *,
    rate: float | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    missing: float | str | Sequence[float | str] | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | int | None = None,
    reader: str | None = None,
    channels: str | Sequence[str] | None = None,
) -> Signal:
    """Read a signal, such as the elevation of the sea or the loads of a structure.

    A source has one column, or time and value, or named channels. Without a header, a first column that
    rises is the time.

    - NaN marks a gap. Rows that an evenly sampled file lacks come back as NaN.
    - Times that were printed with too few digits are evened out. If their last digit is more than half a
      step, give `rate`.
    - Where the time goes back and the samples repeat, as after a simulation's restart, they count once. Any
      other time that does not rise is an error.
    - Quality flags are reported, but no sample is left out because of them.

    Args:
        source: a file, an array, a Series, a DataFrame or a dict of arrays.
        rate: the sampling rate in Hz, where there is no time column.
        channels: the names of the channels to read; all if not given.
        columns, units, missing, decimal, day_first, sheet, reader: as in `seaway.read`.

    Returns:
        The signal. Its channels keep their units, and its times are in seconds. Its warnings may have the
        codes `signal-gaps`, `skipped-lines`, `restart`, `unused-flag` and `not-a-signal`.

    Examples:
        >>> import seaway
        >>> signal = seaway.read_signal([0.0, 1.5, -2.0, 0.5], rate=4)
        >>> signal["value"].tolist(), signal.time.tolist()
        ([0.0, 1.5, -2.0, 0.5], [0.0, 0.25, 0.5, 0.75])
    """
    options = checked_options(
        rate=rate,
        columns=columns,
        units=units,
        missing=missing,
        decimal=decimal,
        day_first=day_first,
        sheet=sheet,
        reader=reader,
        channels=channels,
    )
    signal = signal_of(source, options)
    announce(() if isinstance(source, Signal) else signal.warnings)
    return signal


def signal_of(source: SignalSource, options: ReadOptions) -> Signal:
    """`read_signal` with its options checked."""
    for key in (key for key in _FOR_SEA_STATES if getattr(options, key)):
        raise SeawayError(f"`{key}` is for records of sea states, and these data are read as a signal.")
    if isinstance(source, Signal):
        return _at_rate(source, options.rate)
    if isinstance(source, list | tuple) and not source:
        source = np.empty(0)
    item = one_table(source, options, "a signal")
    ledger = Ledger(formats={item.name: item.reader} if item.name else {})
    with within(item.name):
        signal = _at_rate(_signal(item.table, options, ledger), options.rate)
    return attrs.evolve(
        signal, sources=tuple(ledger.formats), warnings=ledger.warnings, account=ledger.account
    )


def _at_rate(signal: Signal, rate: float | None) -> Signal:
    if rate is None:
        return signal
    if signal.time is None:
        return attrs.evolve(signal, time=np.arange(len(signal)) / rate)
    own = (len(signal) - 1) / np.ptp(signal.time) if len(signal) > 1 else rate
    if abs(own / rate - 1) > 0.01:
        raise SeawayError(f"rate is {rate:g} Hz, but the times give {own:.4g} Hz. Leave `rate` out.")
    return signal


def _signal(table: Table, options: ReadOptions, ledger: Ledger) -> Signal:
    chosen = chosen_headings(table, options)
    table = find_time(table, options, numbers=False)
    ledger.adopt(table)
    report_signal_flags(table, ledger)
    clock = None if table.time is not None else chosen.get("time") or time_column(table, chosen)
    channels = _channels(
        table, [heading for heading in table.columns if heading != clock], chosen, options, ledger
    )
    if not channels:
        raise SeawayError("there is no column of numbers beside the time.")
    units = {name: unit for name, unit in ledger.units.items() if unit}
    first = next(iter(channels))
    if len(channels) == 1 and is_unnamed(first):
        channels, ledger.origins = {"value": channels[first]}, {"value": ledger.origins[first]}
        unit = (options.units or {}).get("value") or units.get(first)
        units = {"value": unit} if unit else {}
    signal = Signal(channels=channels, time=seconds_in(table, clock, options, ledger), units=units)
    return on_its_grid(signal, table, options.rate, ledger)


def _channels(
    table: Table, headings: list[str], chosen: Mapping[str, str], options: ReadOptions, ledger: Ledger
) -> dict[str, Floats]:
    names = {heading: name for name, heading in chosen.items()}
    channels: dict[str, Floats] = {}
    for heading in _asked_for(headings, names, options):
        values = as_numbers(table, heading, options, ledger, needed=heading in names or len(headings) == 1)
        if values is None or (is_unnamed(heading) and len(headings) > 1 and np.isnan(values).all()):
            continue
        label = label_and_unit(heading)[0]
        name = names.get(heading) or (heading if label in channels or label in chosen else label)
        infinite = np.isinf(values)
        if infinite.any():
            raise SeawayError(
                f"{table.place(int(infinite.argmax()))}: {quoted(heading)} is infinite. Mend it."
            )
        if table.lines is not None or options.missing:  # An array in memory has NaN for gaps, and no marks.
            values = without(marks_in_signal(values, name, options, ledger), values, name, ledger)
        channels[name] = values
        ledger.units[name] = (options.units or {}).get(name) or unit_of(table, heading)
        ledger.origins[name] = {Origin(heading=heading, unit=ledger.units[name]): None}
    return channels


def _asked_for(headings: list[str], names: Mapping[str, str], options: ReadOptions) -> list[str]:
    """The headings of the `channels`, so that nothing in the other columns matters."""
    if options.channels is None or (len(headings) == 1 and is_unnamed(headings[0])):
        return headings
    labels = {heading: names.get(heading) or label_and_unit(heading)[0] for heading in headings}
    for name in options.channels:
        if name not in labels.values():
            raise unknown("channel", name, labels.values())
    return [heading for heading in headings if labels[heading] in options.channels]
