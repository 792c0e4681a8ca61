"""Taking some times of a record, and leaving others out."""

import re

import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.ledger import Ledger
from seaway.values.arrays import Flags
from seaway.values.errors import SeawayError, quoted
from seaway.values.record import Record

_MOMENT = re.compile(r"(\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d)?)?)?)?)?)Z?")


def in_windows(record: Record, options: ReadOptions, ledger: Ledger) -> Record:
    """The rows that lie in a window of `during`, if there is one, and in none of `exclude`."""
    if not options.during and not options.exclude:
        return record
    if record.time is None:
        raise SeawayError("`during` and `exclude` need times, and these data have none.")
    span = f"runs from {record.time[0]} to {record.time[-1]}"
    inside: dict[str, Flags] = {}
    for key, windows in (("during", options.during), ("exclude", options.exclude)):
        inside[key] = np.full(len(record), key == "during" and not windows)
        for window in windows or ():
            rows = _rows_in(record.time, str(window), key)
            inside[key] |= rows
            if not rows.any():
                ledger.warn("empty-window", f"No row lies in {window} of `{key}`, as the record {span}.")
    kept = inside["during"] & ~inside["exclude"]
    if not kept.any():
        raise SeawayError(f"`during` and `exclude` leave no row of the record, which {span}.")
    ledger.drop(int((~inside["during"]).sum()), "outside the times of `during`")
    ledger.drop(int((inside["during"] & inside["exclude"]).sum()), "in the times of `exclude`")
    return record.take(kept)


def _rows_in(time: np.ndarray, window: str, key: str) -> Flags:
    """Both ends count whole: 2005/2006 runs to the last second of 2006. Either may be left open."""
    first, slash, last = (part.strip() for part in window.replace("..", "/").partition("/"))
    if not slash:
        last = first
    ends = [_moment(text, window, key) if text else None for text in (first, last)]
    start = time[0] if ends[0] is None else ends[0]
    rows = time >= start
    if ends[1] is not None:
        stop = ends[1] + np.timedelta64(1, np.datetime_data(ends[1].dtype)[0])  # type: ignore[call-overload]
        if first and stop <= start:
            raise SeawayError(f"{quoted(window)} of `{key}` ends before it starts.")
        rows &= time < stop
    return rows


def _moment(text: str, window: str, key: str) -> np.datetime64:
    found = _MOMENT.fullmatch(text)
    try:
        return np.datetime64(found[1] if found else "no time")
    except ValueError:
        raise SeawayError(
            f"{quoted(window)} of `{key}` is no time window. Write one like 2005, 2005-03, "
            "2005-03-01/2009-12-31 or 2005-03-01T06:00/."
        ) from None
