"""The times of a signal: which column has them, and what is done where they do not rise evenly."""

import re
from collections.abc import Mapping

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.dates import TIME_WORDS, first_text
from seaway.reading.ledger import Ledger
from seaway.reading.measurements import as_numbers
from seaway.reading.names import is_unnamed, words_of
from seaway.reading.recognition import unit_of
from seaway.reading.stamps import is_time_of_day, times_of_day
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError, quoted
from seaway.values.signal import Signal
from seaway.values.table import Table

_SECONDS = {"": 1, "s": 1, "sec": 1, "second": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "min": 60, "minute": 60}
_SECONDS |= {"h": 3600, "hr": 3600, "hour": 3600, "d": 86400, "day": 86400}
_STATE_SECONDS = 590
"""The shortest sea states that are published last ten minutes."""
_ELAPSED = re.compile(r"(?:elapsed )?(?:time|t)(?: (s|sec|seconds|ms|min|h))?|seconds|secs?")
_EPOCH = re.compile(r"(?:gps |unix |posix )?(?:epoch|gps|unix|posix) ?(?:time(?:stamp)?|seconds)(?: (s|ms))?")


def time_column(table: Table, chosen: Mapping[str, str]) -> str | None:
    """The column that is called time, or else a first one without a name that rises."""
    free = [heading for heading in table.columns if heading not in chosen.values()]
    if len(table.columns) < 2:
        return None
    for heading in free:
        words = words_of(heading)
        named = any(pattern.fullmatch(words) for pattern in (_ELAPSED, _EPOCH, TIME_WORDS))
        a_temperature = words == "t" and heading != free[0]
        if (named or is_time_of_day(first_text(table.columns[heading]))) and not a_temperature:
            return heading
    first, cells = next(iter(table.columns.items()))
    if first in free and is_unnamed(first) and cells.dtype.kind == "f" and len(cells) > 1:
        with np.errstate(invalid="ignore", over="ignore"):
            return first if (np.diff(cells) > 0).mean() >= 0.9 else None
    return None


def seconds_in(table: Table, clock: str | None, options: ReadOptions, ledger: Ledger) -> Floats | None:
    """The time of each row in seconds, from the table's own times or from the column `clock`."""
    if table.time is not None:
        return (table.time - min(table.time[0], table.time[-1])) / np.timedelta64(1, "s")
    if clock is None:
        return None
    if is_time_of_day(first_text(table.columns[clock])):
        since_midnight = times_of_day(table.columns[clock], clock, table.place)
        seconds = (since_midnight - since_midnight[0]) / np.timedelta64(1, "s")
        return seconds if np.isnan(seconds).any() else np.unwrap(seconds, period=86400)
    values = np.asarray(as_numbers(table, clock, options, ledger, needed=True))
    epoch = _EPOCH.fullmatch(words_of(clock))
    suffix = epoch or _ELAPSED.fullmatch(words_of(clock))
    unit = (options.units or {}).get("time") or unit_of(table, clock) or (suffix and suffix[1]) or ""
    if epoch and not unit and values[0] > 1e11:
        unit = "ms"
    word = unit.lower().partition(" since")[0]
    factor = _SECONDS.get(word) or _SECONDS.get(word.removesuffix("s"))
    if factor is None:
        raise SeawayError(f"{quoted(unit)} of {quoted(clock)} is no unit of time. Give one with `units`.")
    ledger.notes.append(f"Times were read from {quoted(clock)}, in {unit or 'seconds'}.")
    with np.errstate(over="ignore", invalid="ignore"):
        return np.round((values - values[0]) * factor, 6) if epoch else values * factor


def on_its_grid(signal: Signal, table: Table, rate: float | None, ledger: Ledger) -> Signal:
    """Times must rise. Rows that an evenly sampled signal lacks come back as NaN, so that gaps show."""
    if signal.time is None or len(signal) < 2:
        return signal
    unknown = ~(np.abs(signal.time) < 1e18)
    if unknown.any():
        raise SeawayError(f"{table.place(int(unknown.argmax()))}: the time is missing.")
    if (np.diff(signal.time) < 0).all():
        ledger.notes.append("The rows were put in order of time.")
        signal = _rows(signal, np.arange(len(signal))[::-1])
    signal = _unrounded(signal, rate, ledger)
    signal = _without_overlaps(signal, table, ledger)
    _doubt_sea_states(np.asarray(signal.time), ledger)
    return _with_gaps(signal, ledger)


def _rows(signal: Signal, rows: Indices) -> Signal:
    channels = {name: values[rows] for name, values in signal.channels.items()}
    return attrs.evolve(signal, channels=channels, time=np.asarray(signal.time)[rows])


def _unrounded(signal: Signal, rate: float | None, ledger: Ledger) -> Signal:
    """Even times, where the printed ones differ from them by no more than their last digit can.

    Without a rate, that digit must be finer than the steps, or missing rows would look the same.
    """
    seconds = np.asarray(signal.time)
    steps = np.diff(seconds)
    step = 1 / rate if rate else float(steps.mean())
    if step <= 0 or np.ptp(steps) < 0.1 * step:
        return signal
    digits = (10.0**-power for power in range(7))
    digit = next((size for size in digits if _are_multiples(seconds[-200:], size)), 0.0)
    if not digit or _are_multiples(np.array([step]), digit) or (rate is None and digit > step / 2):
        return signal
    errors = seconds - step * np.arange(len(seconds))
    if np.ptp(errors) > (1.001 if rate else 2) * digit:
        return signal
    ledger.notes.append(f"The times are rounded to {digit:g} s, and were evened out at {1 / step:.6g} Hz.")
    return attrs.evolve(signal, time=seconds[0] + step * np.arange(len(seconds)))


def _are_multiples(values: Floats, size: float) -> bool:
    counts = values / size
    return bool((np.abs(counts - np.round(counts)) < 1e-4).all() and np.round(counts).any())


def _without_overlaps(signal: Signal, table: Table, ledger: Ledger) -> Signal:
    """A simulation that is restarted from a checkpoint writes some time again. The later rows are kept."""
    seconds = np.asarray(signal.time)
    restarts = np.flatnonzero(np.diff(seconds) <= 0) + 1
    if not len(restarts):
        return signal
    lowest_later = np.minimum.accumulate(seconds[::-1])[::-1]
    kept = np.append(seconds[:-1] < lowest_later[1:], True)
    rows, replaced = np.flatnonzero(kept), np.flatnonzero(~kept)
    twins = rows[np.minimum(np.searchsorted(seconds[rows], seconds[replaced]), len(rows) - 1)]
    repeated = np.isclose(seconds[twins], seconds[replaced], rtol=1e-12, atol=0).all() and all(
        _agree(values[replaced], values[twins], values) for values in signal.channels.values()
    )
    if not repeated or len(restarts) > max(3, len(seconds) / 100):
        row = int(restarts[0])
        advice = (
            "If it was printed with too few digits, give `rate` (--rate)."
            if seconds[row] == seconds[row - 1]
            else "The rows from there on do not repeat earlier ones. If they are another run, give it a file."
        )
        raise SeawayError(
            f"{table.place(row)}: the time goes from {seconds[row - 1]:g} s to {seconds[row]:g} s, but must "
            f"rise. {advice}"
        )
    ledger.drop(len(replaced), "written again after a restart")
    ledger.warn(
        "restart",
        f"The time goes back in {table.place(int(restarts[0]))}, as after a restart. Left out "
        f"{len(replaced):,} samples that were then written again.",
    )
    return _rows(signal, rows)


def _agree(first: Floats, again: Floats, whole: Floats) -> bool:
    """A restart need not be exact to the last digit, but another run differs by as much as it varies."""
    known = whole[np.isfinite(whole)]
    return not len(known) or np.nan_to_num(np.abs(first - again)).mean() <= 0.1 * known.std()


def _doubt_sea_states(seconds: Floats, ledger: Ledger) -> None:
    step = np.median(np.diff(seconds)) if len(seconds) > 1 else 0
    if step >= _STATE_SECONDS:
        ledger.warn(
            "not-a-signal",
            f"The samples are {step / 60:.3g} minutes apart, so they show no single wave and no load cycle. "
            "If they are sea states, use `seaway contour`, `seaway extremes` or [response].",
        )


def _with_gaps(signal: Signal, ledger: Ledger) -> Signal:
    seconds = np.asarray(signal.time)
    steps = np.diff(seconds)
    step = float(np.median(steps)) if len(steps) else 0.0
    if step < 1e-12 or steps.max() < 1.6 * step:
        return signal
    counts = np.round(steps / step)
    single = counts == 1
    if single.mean() < 0.8 or counts.min() < 1 or np.abs(steps[single] / step - 1).max() > 0.3:
        return signal
    if counts.sum() > 10 * len(seconds):  # One NaN still marks each gap.
        counts = np.minimum(counts, 2)
    rows = np.append(0, np.cumsum(counts)).astype(np.intp)
    channels = {name: np.full(rows[-1] + 1, np.nan) for name in signal.channels}
    for name, values in channels.items():
        values[rows] = signal[name]
    ledger.warn(
        "signal-gaps",
        f"The time jumps over {(~single).sum():,} gaps, first after {seconds[single.argmin()]:g} s. "
        "No wave or cycle within them is counted.",
    )
    return attrs.evolve(signal, channels=channels, time=np.interp(np.arange(rows[-1] + 1), rows, seconds))
