"""The largest value of each year, month or other block of time."""

import re

import attrs
import numpy as np

from seaway.extremes.months import as_month
from seaway.extremes.series import Series, events_of, series_of
from seaway.numerics.runs import largest_in_groups
from seaway.values.arrays import Floats, as_number
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

COVERAGE = 0.6
_MONTHS = {"year": 12, "month": 1}
_HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "hour": 1, "d": 24, "day": 24, "w": 168, "week": 168}


def block_maxima(
    record: RecordSource,
    variable: str | None = None,
    *,
    block: str | float = "year",
    coverage: float = COVERAGE,
    start_month: int = 1,
    observed_years: float | None = None,
) -> Record:
    """Find the largest value in each year, month or other block of time.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        block: "year" or "month" of the UTC calendar, or a length counted from 1970-01-01, such as "2d", "12h"
            or a number of hours.
        coverage: the share of a block that must be observed. Other blocks are left out, with a warning.
        start_month: the month in which a year starts; 7 keeps a northern winter in one block.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        A record of the whole rows at those maxima, so the other variables are their companions. Its
        `state_hours` is the length of a block.
    """
    series = series_of(record, variable, observed_years=observed_years)
    maxima, warnings = maxima_of(series, block, coverage, start_month)
    announce(warnings)
    return attrs.evolve(maxima, warnings=(*maxima.warnings, *warnings))


def block_hours(block: str | float) -> float:
    """The length of a block; the mean one for years and months."""
    if not isinstance(block, str):
        return as_number(block, "block", above=0)
    if block in _MONTHS:
        return HOURS_PER_YEAR * _MONTHS[block] / 12
    match = re.fullmatch(r"(\d{1,9}(?:\.\d{1,9})?)? ?(s|min|h|hour|d|day|w|week)s?", block.lower())
    if match:
        return as_number(float(match[1] or 1) * _HOURS[match[2]], "block", above=0)
    raise SeawayError(f"block must be 'year', 'month' or a length such as '2d', not {quoted(block)}.")


def maxima_of(
    series: Series, block: str | float, coverage: float, start_month: int
) -> tuple[Record, list[str]]:
    """The maxima, and what there is to say about the blocks."""
    length = block_hours(block)
    coverage = as_number(coverage, "coverage", at_least=0, at_most=1)
    start_month = as_month(start_month, "start_month")
    if length < 0.9 * series.state_hours:
        raise SeawayError(
            f"a block of {length:g} h is shorter than one value's {series.state_hours:g} h. Make it longer."
        )
    number, lengths = _blocks(series, block, length, start_month)
    starts = np.flatnonzero(np.diff(number, prepend=number[0] - 1))
    observed = np.add.reduceat(series.durations, starts) / lengths[starts]
    kept = observed >= coverage - 1e-9
    if not kept.any():
        raise SeawayError(
            f"no block is observed for {coverage:.0%} of its time; the best has {observed.max():.0%}. "
            "Use shorter blocks, or lower `coverage`."
        )
    warnings: list[str] = []
    if not kept.all():
        text = f"Left out {(~kept).sum():,} of {len(kept):,} blocks for being under {coverage:.0%} observed."
        highest = series.values.max()
        if highest > np.maximum.reduceat(series.values, starts)[kept].max():
            text += f" They hold the record's largest value, {highest:.4g}, so the levels may be too low."
        warnings.append(Notice(text, code="thin-blocks"))
    if observed[kept].mean() < 0.85:
        text = f"The blocks are only {observed[kept].mean():.0%} observed, so their maxima may be too low."
        warnings.append(Notice(text, code="thin-blocks"))
    return events_of(series, largest_in_groups(series.values, starts)[kept], length), warnings


def _blocks(series: Series, block: str | float, length: float, start_month: int) -> tuple[np.ndarray, Floats]:
    """The number of each row's block, and that block's length in hours."""
    time = series.record.time
    if time is None or block not in _MONTHS:
        return np.floor(series.hours / length + 1e-9), np.full(len(series.hours), length)
    months = _MONTHS[str(block)]
    number = (time.astype("datetime64[M]").astype(np.int64) - start_month + 1) // months
    first = (number * months + start_month - 1).astype("datetime64[M]")
    following = first + np.timedelta64(months, "M")
    return number, (following.astype("datetime64[h]") - first.astype("datetime64[h]")).astype(float)
