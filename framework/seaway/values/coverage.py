"""What a record lacks: seasons that it hardly holds, and storms in which it breaks off."""

import calendar

import numpy as np
from numpy.typing import NDArray

from seaway.values.arrays import Floats, Indices
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR, in_years

THIN_SEASON = "thin-season"
THIN_SHARE = 0.5
"""A calendar month is thin if it was observed for less than this share of the average month's time."""
SHORTEST_GAP_HOURS = 6.0
"""A shorter gap cannot hide much of a storm."""
DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_LONGEST_STATE_HOURS = 48.0


def month_numbers(time: NDArray[np.datetime64]) -> Indices:
    """The month of each time, counted from January 1970.

    Args:
        time: one or more times, as datetime64.

    Returns:
        Whole numbers. Modulo 12, they are the calendar months from 0.
    """
    return np.repeat(*_runs_of_months(time))


def calendar_months(time: NDArray[np.datetime64]) -> Indices:
    """The month of the year of each time, from 0."""
    months, counts = _runs_of_months(time)
    return np.repeat(months % 12, counts)


def _runs_of_months(time: NDArray[np.datetime64]) -> tuple[Indices, Indices]:
    """Months, and how many times in a row lie in each. That is far quicker than converting each time."""
    ticks = time.view(np.int64)
    if len(time) < 2 or np.isnat(time[0]) or (ticks[1:] < ticks[:-1]).any():
        return time.astype("datetime64[M]").astype(np.intp), np.ones(len(time), dtype=np.intp)
    first, last = time[[0, -1]].astype("datetime64[M]")
    month = np.timedelta64(1, "M")
    months = np.arange(first, last + month, month)
    return months.astype(np.intp), np.diff(np.searchsorted(time, months[1:]), prepend=0, append=len(time))


def thin_months(record: Record, share: float = THIN_SHARE) -> list[int]:
    """The calendar months, from 0, of which a record holds too little to stand for whole years.

    This is the one rule for all analyses and models. Rows that stand for more than two days each are
    events or block maxima, which have seasons by nature, and have no thin months.

    Args:
        record: the sea states.
        share: of the average month's observed time, below which a month is thin.

    Returns:
        The thin months, with 0 for January.
    """
    if record.time is None or not len(record) or (record.state_hours or 0) > _LONGEST_STATE_HOURS:
        return []
    hours = record.hours
    counts = record.weights if hours is None else hours
    observed = np.bincount(calendar_months(record.time), counts, minlength=12) / DAYS_IN_MONTH
    return np.flatnonzero(observed < share * observed.mean()).tolist()


def thin_seasons(record: Record, share: float = THIN_SHARE) -> list[Notice]:
    """A notice if the record has `thin_months`.

    Args:
        record, share: as for `thin_months`.

    Returns:
        A list of one serious notice, or an empty one.
    """
    thin = thin_months(record, share)
    if not thin:
        return []
    text = (
        f"The record has little or nothing of {', '.join(calendar.month_name[m + 1] for m in thin)}, so its "
        "results stand for the other seasons rather than for whole years. If those months are the stormy "
        "ones, design values are too low. Use whole years."
    )
    return [Notice(text, code=THIN_SEASON, serious=True)]


def contradicted_years(record: Record, stated: float | None) -> list[Notice]:
    """A notice if a user's `observed_years` is far from what the times cover.

    A list of storm peaks covers its whole span. A series covers only its sea states.
    """
    if stated is None or record.time is None or not record.observed_years or not record.state_hours:
        return []
    span = (
        float((record.time[-1] - record.time[0]) / np.timedelta64(1, "h")) + record.state_hours
    ) / HOURS_PER_YEAR
    is_series = record.state_hours <= 24
    covered = record.observed_years if is_series else span
    if abs(stated / covered - 1) <= (0.1 if is_series else 0.25):
        return []
    text = (
        f"`observed_years` is {stated:g}, but the times cover {in_years(covered, 3)}. It was used, so every "
        f"storm counts {covered / stated:.2g} times as often as the times show. Leave it out, unless the "
        "record holds only the storms of that time, or one sector of it."
    )
    gaps_were_calm = covered < stated <= 1.1 * span
    return [Notice(text, "observed-years", serious=not gaps_were_calm)]


def storm_gaps(
    hours: Floats, values: Floats, durations: Floats, level: float, shortest: float = SHORTEST_GAP_HOURS
) -> tuple[Indices, Floats]:
    """The gaps that begin above a level: the last row before each, and the hours that are missing.

    Args:
        hours: the time of each value, rising. No value may be missing.
        values: the series.
        durations: the observed hours that each row stands for, so that a slower sampling is no gap.
        level: in the unit of the values.
        shortest: gaps of fewer missing hours are passed over. The end of the record is no gap.

    Returns:
        The rows, and the missing hours after each.
    """
    spans = np.maximum(durations[:-1], durations[1:])
    missing = np.diff(hours) - spans
    rows = np.flatnonzero((missing >= np.maximum(shortest, spans / 2)) & (values[:-1] > level))
    return rows, missing[rows]
