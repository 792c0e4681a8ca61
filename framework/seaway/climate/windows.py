"""Weather windows: how often a job can be done, and how long one waits for it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from seaway.climate.limits import Bounded, Limit, limit_words, lowered, within
from seaway.climate.spells import Job, Steps, job_in
from seaway.interfaces.joint import as_record
from seaway.registry.specs import structure
from seaway.values.arrays import Flags, Floats, as_number
from seaway.values.coverage import month_numbers, thin_seasons
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

if TYPE_CHECKING:
    import pandas as pd

MOST_JOBS, LONGEST_JOB, LONGEST_BRIDGE = 20, HOURS_PER_YEAR, 24.0
_LEFT_OUT, _MANY_LEFT_OUT = 0.02, 0.1
"""The shares of the waits that may be unknown before that draws a notice, and a serious one."""
_COVERED = 0.8
"""A year, or a month of one, counts in the spread between years if so much of its waits is known."""
_FEW_YEARS = 5


@attrs.frozen(eq=False, kw_only=True)
class Windows(Plotted):
    """Weather windows for jobs of some lengths. Shares are from 0 to 1, and times are in hours.

    Each table has these columns:

    - `workability` is the share of the time that is good.
    - `chance` is the share of the time at which the job can start.
    - `persistence` is the share of the time in good spells that are long enough.
    - `windows` is how many jobs fit in one after another, in a whole year or month.
    - `mean_wait_hours`, `p50_wait_hours` and `p90_wait_hours` run until the job can start.
    - `unknown_waits` is the share of the waits that meet a gap or the record's end, and are left out.

    `overall` and `by_month` also have the mean waits `best_year_wait_hours` and `worst_year_wait_hours`.

    Attributes:
        overall: a row for each length of the job.
        by_month: a row for each length and each month in which the wait begins, from 1 to 12.
        by_year: a row for each length and each calendar year.
        limits: the limits in words.
        warnings: reasons to doubt the numbers.
    """

    overall: "pd.DataFrame" = attrs.field(repr=False)
    by_month: "pd.DataFrame" = attrs.field(repr=False)
    by_year: "pd.DataFrame" = attrs.field(repr=False)
    limits: str
    warnings: tuple[str, ...]


def weather_windows(
    sea: RecordSource,
    /,
    *,
    hours: float | Sequence[float],
    limits: Mapping[str, Limit] | None = None,
    criteria: Mapping[str, Bounded] | None = None,
    alpha: float = 1.0,
    bridge_hours: float = 0.0,
) -> Windows:
    """How often the weather allows a job, and how long one waits for it, counted in a record.

    Args:
        sea: a record with times, or anything else that `seaway.read` takes.
        hours: the length of the job in hours, or a list of lengths.
        limits: for each variable, what it must stay strictly below, or a pair that it must stay between.
            They are in the variable's unit.
        criteria: limits on responses by name, each a `response.Criterion` with one heading.
        alpha: multiplies the limits of wave heights, wind speed and responses, for an uncertain forecast.
        bridge_hours: a gap of at most this length counts as good between good steps, and else as bad.

    Returns:
        Workability, persistence and waiting times, for the whole year, by month and by year.

    Warns:
        SeawayWarning: if the record has no window that is long enough (`no-window`), if many waits run into
            gaps (`unknown-waits`), or if it lacks years or seasons (`short-record`, `thin-season`).
    """
    import pandas as pd

    lengths = _lengths(hours)
    factor = as_number(alpha, "alpha", above=0, at_most=1)
    bridge = as_number(bridge_hours, "bridge_hours", at_least=0, at_most=LONGEST_BRIDGE)
    bounds = lowered(structure(limits or {}, Mapping[str, Limit], "limits"), factor)
    record = as_record(sea)
    rows, good = _judged(record, bounds, criteria or {}, factor)
    assert rows.time is not None and rows.hours is not None
    steps, places = Steps.of((rows.time - rows.time[0]) / np.timedelta64(1, "h"), rows.hours, good, bridge)
    months = month_numbers(rows.time)[places]
    tables = [_tables(steps, job_in(steps, length), months) for length in lengths]
    overall, by_month, by_year = (
        pd.concat(each, keys=lengths, names=["hours"]) for each in zip(*tables, strict=True)
    )
    words = [limit_words(name, limit, record.unit(name)) for name, limit in bounds.items()]
    words += [
        f"{name}: {bounded}{f', times {factor:g}' if factor < 1 else ''}"
        for name, bounded in (criteria or {}).items()
    ]
    overall = overall.droplevel(1)
    found = Windows(
        overall=overall,
        by_month=by_month,
        by_year=by_year,
        limits="; ".join(words),
        warnings=(*thin_seasons(rows), *_incomplete(record, rows, bounds), *_doubts(overall, steps, rows)),
    )
    announce(found.warnings)
    return found


def _lengths(hours: object) -> list[float]:
    given = dict.fromkeys(structure(hours, tuple[float, ...], "hours"))
    if not 0 < len(given) <= MOST_JOBS:
        raise SeawayError(f"give 1 to {MOST_JOBS} lengths of the job in `hours`, not {len(given):,}.")
    return [as_number(length, "each of `hours`", above=0, at_most=LONGEST_JOB) for length in given]


def _judged(
    record: Record, limits: Mapping[str, Limit], criteria: Mapping[str, Bounded], alpha: float
) -> tuple[Record, Flags]:
    """The rows that have all that is limited, and which of them are good."""
    if not limits and not criteria:
        raise SeawayError('give the job its `limits`, such as {"hs": 1.5}, or `criteria` on responses.')
    if record.time is None or record.hours is None:
        raise SeawayError(
            "weather windows need a series with times, which a scatter table or a plain list lacks."
        )
    shares = {}
    for name, bounded in criteria.items():
        if not hasattr(bounded, "limit"):
            raise SeawayError(f"the criterion {name!r} must be a response.Criterion, not {quoted(bounded)}.")
        shares[f"criterion {name}"] = bounded.values(record) / bounded.limit
    waves = ["hs"] if criteria and "hs" in record else []
    for name in limits:
        record[name]  # This refuses a variable that the record lacks.
    rows = attrs.evolve(record, columns={**record.columns, **shares}, spectra=None).select(
        [*limits, *waves, *shares]
    )
    flags = [within(rows, name, limit) for name, limit in limits.items()]
    return rows, np.all([*flags, *(rows[name] <= alpha for name in shares)], axis=0)


def _tables(steps: Steps, job: Job, months: np.ndarray) -> tuple["pd.DataFrame", ...]:
    """For one job: over all, by month and by year. `months` counts from January 1970."""
    import pandas as pd

    calendar_months, years = months % 12, 1970 + months // 12
    month_hours = 24 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

    def row(chosen: Flags, span: float) -> dict[str, float]:
        return _statistics(steps, job, chosen, span) | _between_years(steps, job, chosen, years, span)

    listed = np.unique(years)
    return (
        pd.DataFrame([row(np.ones(len(years), bool), HOURS_PER_YEAR)]),
        pd.DataFrame(
            [row(calendar_months == m, month_hours[m]) for m in range(12)], pd.RangeIndex(1, 13, name="month")
        ),
        pd.DataFrame(
            [_statistics(steps, job, years == y, HOURS_PER_YEAR) for y in listed],
            pd.Index(listed, name="year"),
        ),
    )


def _statistics(steps: Steps, job: Job, chosen: Flags, span: float) -> dict[str, float]:
    hours, wait = steps.hours[chosen], job.wait[chosen]
    known = ~np.isnan(wait)
    p50 = p90 = np.nan
    if known.any():
        p50, p90 = np.quantile(wait[known], [0.5, 0.9], weights=hours[known], method="inverted_cdf")
    return {
        "workability": _mean(steps.good[chosen].astype(float), hours),
        "chance": _mean(job.starts[chosen], hours),
        "persistence": _mean(job.persists[chosen], hours),
        "windows": span * _mean(job.windows[chosen] / hours, hours),
        "mean_wait_hours": _mean(wait, hours),
        "p50_wait_hours": float(p50),
        "p90_wait_hours": float(p90),
        "unknown_waits": _mean((~known).astype(float), hours),
    }


def _between_years(steps: Steps, job: Job, chosen: Flags, years: np.ndarray, span: float) -> dict[str, float]:
    known = chosen & ~np.isnan(job.wait)
    places = years[known] - years[0]
    time, sums = (np.bincount(places, weights[known]) for weights in (steps.hours, steps.hours * job.wait))
    means = sums[time >= _COVERED * span] / time[time >= _COVERED * span]
    best, worst = (means.min(), means.max()) if len(means) > 1 else (np.nan, np.nan)
    return {"best_year_wait_hours": float(best), "worst_year_wait_hours": float(worst)}


def _mean(values: Floats, hours: Floats) -> float:
    known = ~np.isnan(values)
    return float(np.average(values[known], weights=hours[known])) if known.any() else np.nan


def _incomplete(record: Record, rows: Record, limits: Mapping[str, Limit]) -> list[Notice]:
    """A notice if much of the observed time lacks a part of what is judged, such as the waves' direction."""
    leading = [name for name in ("hs", *limits) if name in rows][:1]
    whole = record.select(leading).observed_years if leading else None
    lost = 1 - (rows.observed_years or 0) / whole if whole else 0
    if lost <= _LEFT_OUT:
        return []
    text = (
        f"For {lost:.0%} of the observed time, the record lacks a variable that the job's limits need, such "
        "as a period, a direction or the wind. That time counts as a gap, so the results stand for the rest. "
        "Use a fuller record if the missing time is rougher or calmer."
    )
    return [Notice(text, "incomplete-rows", serious=lost > _MANY_LEFT_OUT)]


def _doubts(overall: "pd.DataFrame", steps: Steps, rows: Record) -> list[Notice]:
    doubts, gaps, never = [], int(steps.stretch[-1]), overall["windows"] == 0
    if never.any():
        text = (
            f"The record has no window of {overall.index[never].min():g} h, so it cannot tell how long the "
            "wait for one is. Relax the limits, or split the job."
        )
        doubts.append(Notice(text, "no-window", serious=True))
    lost = overall["unknown_waits"][~never]
    if (lost > _LEFT_OUT).any():
        cause = f"one of the record's {gaps:,} gaps or its end" if gaps else "the record's end"
        advice = "Use a hindcast, or close short gaps with `bridge_hours`" if gaps else "Use a longer record"
        text = (
            f"For a job of {lost.idxmax():g} h, {lost.max():.0%} of the waits for a weather window run into "
            f"{cause}, and were left out. Those are mostly the long ones, so the waiting times are too "
            f"short{', also for the other jobs' if (lost > _LEFT_OUT).sum() > 1 else ''}. {advice}."
        )
        doubts.append(Notice(text, "unknown-waits", serious=bool(lost.max() > _MANY_LEFT_OUT)))
    years = rows.observed_years or 0
    if years < _FEW_YEARS:
        text = (
            f"Waiting times differ much from year to year, and these rest on only {years:.2g} observed years."
        )
        doubts.append(Notice(text, "short-record"))
    return doubts
