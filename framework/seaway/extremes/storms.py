"""Exceedances of a threshold, and the storms into which they cluster."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from seaway.extremes.series import Series, events_of, series_of
from seaway.interfaces.base import Spec, build
from seaway.interfaces.declustering import Declustered, Declustering
from seaway.interfaces.threshold import Threshold
from seaway.numerics.runs import largest_in_groups
from seaway.values.arrays import Floats, Indices, as_number
from seaway.values.errors import SeawayError, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import SEPARATION_HOURS

DECLUSTERING = "runs"
_MOST_IN_STORMS = 0.3
"""Of the time: a threshold that is passed for longer lies among ordinary seas."""


def decluster(values: Floats, hours: Floats, threshold: float, separation_hours: float) -> Indices:
    """Find storms as runs of exceedances, in one pass. The input is not checked.

    Args:
        values: the series, without missing values.
        hours: the rising time of each value.
        threshold: in the unit of the values.
        separation_hours: exceedances that lie further apart belong to different storms.

    Returns:
        The row of each storm's peak, in the order of time.
    """
    above = np.flatnonzero(values > threshold)
    if not len(above):
        return above
    starts = np.flatnonzero(np.diff(hours[above], prepend=-np.inf) > separation_hours * (1 + 1e-9))
    return above[largest_in_groups(values[above], starts)]


def declustered(series: Series, declustering: Spec, separation_hours: float) -> Declustered:
    """A series with a user's rule for its storms."""
    return Declustered(
        values=series.values,
        hours=series.hours,
        years=series.years,
        rule=build(Declustering, declustering),
        separation_hours=as_number(separation_hours, "separation_hours", at_least=0),
        variable=series.variable,
    )


def merges_storms(storms: Declustered, threshold: float) -> bool:
    """Whether a threshold lies so low that a higher one has clearly more storms."""
    above = storms.values[storms.values > threshold]
    if not storms.rule.needs_threshold or not len(above):
        return False
    higher = (len(storms.rows(level)) for level in np.quantile(above, [0.25, 0.5, 0.75, 0.9, 0.97]))
    return max(higher) > 1.1 * len(storms.rows(threshold)) + 2


def merging_doubts(storms: Declustered, threshold: float) -> list[Notice]:
    """The warning for a threshold that is too low to pick out storms."""
    share = float(np.mean(storms.values > threshold))
    continuous = len(storms.values) > 1 and np.median(np.diff(storms.hours)) < storms.separation_hours
    if not (merges_storms(storms, threshold) or (continuous and share > _MOST_IN_STORMS)):
        return []
    text = (
        f"The threshold of {threshold:.4g} is so low that {share:.0%} of the values exceed it. Storms then "
        "merge with each other and with ordinary seas, which distorts the tail. Raise the threshold."
    )
    return [Notice(text, code="low-threshold", serious=True)]


def as_threshold(threshold: "float | Spec") -> Threshold:
    """The rule that a user's number, name or table stands for."""
    if isinstance(threshold, str | Mapping | Threshold):
        return build(Threshold, threshold)
    return build(Threshold, {"use": "fixed", "value": as_number(threshold, "threshold")})


def peaks(
    record: RecordSource,
    variable: str | None = None,
    *,
    threshold: "float | Spec",
    declustering: Spec = DECLUSTERING,
    separation_hours: float = SEPARATION_HOURS,
    observed_years: float | None = None,
) -> Record:
    """Find the peak of each storm above a threshold.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        threshold: a level in the unit of the variable, or the rule that chooses one.
        declustering: the rule that tells storms apart, such as "runs" or "window".
        separation_hours: with "runs", a longer pause between exceedances starts a new storm. With "window", a
            peak is the highest value within this time on either side. 0 keeps every exceedance.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        A record of the whole rows at those peaks, so the other variables are their companions. Its
        `state_hours` is the observed time per storm.
    """
    series = series_of(record, variable, observed_years=observed_years)
    storms = declustered(series, declustering, separation_hours)
    return peaks_of(series, storms, as_threshold(threshold).choose(storms))


def peaks_of(series: Series, storms: Declustered, threshold: float) -> Record:
    """See `peaks`."""
    rows = _peak_rows(storms, threshold)
    return events_of(series, rows, float(series.durations.sum()) / len(rows))


def extremal_index(
    record: RecordSource,
    variable: str | None = None,
    *,
    threshold: float,
    method: Literal["intervals", "runs"] = "intervals",
    separation_hours: float = SEPARATION_HOURS,
    observed_years: float | None = None,
) -> float:
    """How strongly high values cluster: one over the mean number of exceedances in a storm.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        threshold: in the unit of the variable.
        method: "intervals" is the estimator of Ferro and Segers (2003), which needs no separation and counts
            observed values only. "runs" is the number of storms over the number of exceedances.
        separation_hours: for "runs", a longer pause between exceedances starts a new storm.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        The index, which is 1 for independent values and near 0 for long storms.
    """
    return extremal_index_of(
        series_of(record, variable, observed_years=observed_years), threshold, method, separation_hours
    )


def extremal_index_of(series: Series, threshold: float, method: str, separation_hours: float) -> float:
    """See `extremal_index`."""
    if method not in ("intervals", "runs"):
        raise unknown("method", method, ("intervals", "runs"))
    storms = len(_peak_rows(declustered(series, "runs", separation_hours), threshold))
    waits = np.diff(np.flatnonzero(series.values > threshold)).astype(float)
    if not len(waits):
        raise SeawayError(f"only one value exceeds {threshold:g}. Lower the threshold.")
    if method == "runs":
        return storms / (len(waits) + 1)
    first, second = (waits, waits**2) if waits.max() <= 2 else (waits - 1, (waits - 1) * (waits - 2))
    return min(1.0, float(2 * first.mean() ** 2 / second.mean()))


def _peak_rows(storms: Declustered, threshold: float) -> Indices:
    rows = storms.rows(as_number(threshold, "threshold"))
    if not len(rows):
        raise SeawayError(
            f"no value of {storms.variable} exceeds the threshold of {threshold:g}; the largest is "
            f"{storms.values.max():g}. Lower the threshold."
        )
    return rows
