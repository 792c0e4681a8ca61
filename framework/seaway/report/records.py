"""The data of a study in sentences and tables."""

from collections.abc import Iterator
from pathlib import Path

from seaway.report.blocks import Table, readable
from seaway.values.account import Account
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.summaries import record_summary, sampling_rate, signal_summary
from seaway.values.variables import leading

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def record_line(record: Record) -> str:
    """A record in one sentence."""
    names = [Path(source).name for source in record.sources]
    text = f"The record has {readable(record.states)} sea states"
    if record.state_hours is not None:
        text += f" of {record.state_hours:.3g} h"
    if record.time is not None:
        text += f" from {record.time[0].astype('datetime64[D]')} to {record.time[-1].astype('datetime64[D]')}"
    if record.observed_years is not None:
        text += f", or {record.observed_years:.3g} observed years"
    if names:
        text += f" ({', '.join(names[:3])}" + (f" and {len(names) - 3} more files)" if names[3:] else ")")
    return f"{text}.{_wind_sentence(record)}"


def _wind_sentence(record: Record) -> str:
    if "wind_speed" not in record:
        return ""
    wind = record.wind
    parts = {"height": wind.height, "averaging time": wind.seconds}
    unstated = " or ".join(name for name, value in parts.items() if value is None)
    return f" Wind is in {wind.unit}" + (f", with no {unstated} stated." if unstated else ".")


def record_blocks(record: Record) -> Iterator[str | Table]:
    """The account of a record, for a report and for `seaway inspect`."""
    summary = record_summary(record)
    yield record_line(record)
    keys = {"source": "column", "unit": "unit", "count": "count", "min": "min", "mean": "mean", "max": "max"}
    if record.time is not None:
        keys |= {"state_hours": "state (h)", "observed_years": "observed (years)"}
    rows = []
    for name, row in summary["variables"].items():
        if row["source_unit"] not in ("", row["unit"]) and row["source_unit"] not in row["source"]:
            row["source"] += f" ({row['source_unit']})"
        rows.append([name, *map(row.get, keys)])
    yield Table("Variables", ["variable", *keys.values()], rows, verbatim=["column"])
    if summary["coverage"]:
        rows = [
            [str(year["year"]), *map(_percent, [*year["months"], year["share"]])]
            for year in summary["coverage"]
        ]
        yield Table(f"Coverage of {leading(record.columns)} (% of the time)", ["year", *_MONTHS, "all"], rows)
    yield from _account_blocks(record.account)


def _percent(share: float) -> int:
    """Only what is complete shows as 100, and only what is empty as 0."""
    if share == 0 or share > 1 - 1e-9:
        return round(100 * share)
    return min(max(round(100 * share), 1), 99)


def signal_line(signal: Signal) -> str:
    """A signal in one sentence."""
    count = len(signal.channels)
    text = f"The signal has {len(signal):,} samples" + (f" of {count} channels" if count > 1 else "")
    rate = sampling_rate(signal)
    if signal.time is not None and rate:
        text += f" at {rate:.4g} Hz over {readable(signal.time[-1] - signal.time[0])} s"
    return text + "".join(f" ({Path(source).name})" for source in signal.sources) + "."


def signal_blocks(signal: Signal) -> Iterator[str | Table]:
    """The account of a signal in a report."""
    yield signal_line(signal)
    keys = ["unit", "count", "min", "mean", "max"]
    rows = [[name, *map(row.get, keys)] for name, row in signal_summary(signal)["channels"].items()]
    yield Table("Channels", ["channel", *keys], rows, verbatim=["channel"])
    yield from _account_blocks(signal.account)


def _account_blocks(account: Account) -> Iterator[str | Table]:
    """What was dropped, and the choices that were made."""
    if account.dropped:
        rows = [[item.column or "whole rows", item.count, item.reason] for item in account.dropped]
        yield Table("Left out", ["variable", "count", "reason"], rows)
    elif account.origins:
        yield "Nothing was left out in reading."
    readers = ", ".join(dict.fromkeys(account.formats.values()))
    if readers:
        yield f"The data were read with the reader `{readers}`."
    yield from account.notes
