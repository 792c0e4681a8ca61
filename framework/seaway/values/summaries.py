"""A record or a signal in a few numbers, as results hold them."""

from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.values.account import Account
from seaway.values.circular import circular_mean
from seaway.values.record import Record
from seaway.values.signal import Signal


def record_summary(record: Record) -> dict[str, Any]:
    """What results hold of a record."""
    start, end = (None, None) if record.time is None else (f"{record.time[i]}Z" for i in (0, -1))
    return {
        "rows": len(record),
        "states": record.states,
        "start": start,
        "end": end,
        "state_hours": record.state_hours,
        "observed_years": record.observed_years,
        "variables": {name: _variable(record, name) for name in record.variables},
        "coverage": _coverage(record),
    } | _account(record.account)


def signal_summary(signal: Signal) -> dict[str, Any]:
    """What results hold of a signal."""
    channels = {}
    for name, samples in signal.channels.items():
        missing = np.isnan(samples)
        values = samples[~missing] if missing.any() else samples
        channels[name] = _origin(signal.account, name)
        channels[name] |= {"unit": signal.units.get(name, ""), "count": len(values)}
        if len(values):
            channels[name] |= {"min": values.min(), "mean": values.mean(), "max": values.max()}
    return {"samples": len(signal), "rate": sampling_rate(signal), "channels": channels} | _account(
        signal.account
    )


def sampling_rate(signal: Signal) -> float | None:
    """The mean sampling rate in Hz."""
    if signal.time is None or len(signal) < 2:
        return None
    return float((len(signal) - 1) / (signal.time[-1] - signal.time[0]))


def _origin(account: Account, name: str) -> dict[str, Any]:
    """The heading and the unit that a variable had in its sources."""
    origins = account.origins.get(name, ())
    return {
        "source": ", ".join(dict.fromkeys(origin.heading for origin in origins)) or name,
        "source_unit": ", ".join(dict.fromkeys(origin.unit for origin in origins if origin.unit)),
    }


def _account(account: Account) -> dict[str, Any]:
    """What results hold of an account."""
    return {
        "files": [{"name": Path(name).name, "reader": reader} for name, reader in account.formats.items()],
        "dropped": [attrs.asdict(item) for item in account.dropped],
        "notes": list(account.notes),
    }


def _variable(record: Record, name: str) -> dict[str, Any]:
    found = _origin(record.account, name) | {"unit": record.unit(name)}
    if np.isnan(record[name]).all():
        return found | {"count": 0} | dict.fromkeys(("min", "mean", "max", "state_hours", "observed_years"))
    own = record.select([name])
    values = own[name]
    with np.errstate(over="ignore", invalid="ignore"):
        mean: float | None = np.average(values, weights=own.weights) if own.states else None
    if own.states and record.is_angle(name):
        mean = circular_mean(values, weights=own.weights)
    return found | {
        "count": len(values),
        "min": values.min(),
        "mean": mean,
        "max": values.max(),
        "state_hours": own.state_hours,
        "observed_years": own.observed_years,
    }


def _coverage(record: Record) -> list[dict[str, Any]]:
    """The share of each calendar month and year that the sea states cover."""
    hours = record.hours
    if record.time is None or hours is None:
        return []
    first, last = (time.astype("datetime64[Y]") for time in (record.time[0], record.time[-1]))
    month, year = np.timedelta64(1, "M"), np.timedelta64(1, "Y")
    edges = np.arange(first, last + year + month, month).astype(record.time.dtype)
    covered = np.diff(np.append(0, np.cumsum(hours))[np.searchsorted(record.time, edges)]).reshape(-1, 12)
    lengths = (np.diff(edges) / np.timedelta64(1, "h")).reshape(-1, 12)
    return [
        {
            "year": int(str(first)) + i,
            "share": min(seen.sum() / whole.sum(), 1.0),
            "months": np.minimum(seen / whole, 1),
        }
        for i, (seen, whole) in enumerate(zip(covered, lengths, strict=True))
    ]
