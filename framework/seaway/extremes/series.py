"""One variable of a record, on a time axis."""

import math
import os
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.base import resolver
from seaway.values.arrays import Floats, as_column, as_number
from seaway.values.coverage import contradicted_years, thin_seasons
from seaway.values.errors import SeawayError
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.selection import cut_notices
from seaway.values.variables import HOURS_PER_YEAR

DEFAULT_VARIABLE = "hs"
NO_DURATION = (
    "the values have no times, so a return period in years cannot be told. Give `observed_years` "
    "(--observed-years), the time that they cover, which for annual maxima is their number; or `state_hours` "
    "(--state-hours), the step between consecutive values."
)


@attrs.frozen(eq=False)
class Series:
    """The rows of a record that hold a variable. Get one from `series_of`.

    Attributes:
        record: those rows, with all their variables.
        variable: its name.
        hours: the time of each row since 1970-01-01, or since the first row where there are no times.
        durations: the observed hours that each row stands for.
    """

    record: Record
    variable: str
    hours: Floats
    durations: Floats

    @property
    def state_hours(self) -> float:
        """The mean of `durations`."""
        return float(self.durations.mean())

    @property
    def years(self) -> float:
        """The observed time in years, without the gaps."""
        return float(self.durations.sum()) / HOURS_PER_YEAR

    @property
    def values(self) -> Floats:
        """The values of the variable, of which none is missing."""
        return self.record[self.variable]


def events_of(series: Series, rows: np.ndarray, hours: float) -> Record:
    """Some rows as a record in which each stands for so many hours."""
    return attrs.evolve(
        series.record.take(rows),
        time_share=1.0,
        state_hours=hours,
        spacing_hours=None,
        weights=None,
        sampling={},
    )


def require_variation(series: Series) -> None:
    """Refuse constant data."""
    if series.values.min() == series.values.max():
        raise SeawayError(f"{series.variable} is constant ({series.values[0]:g}), so it has no extremes.")


def coverage_doubts(series: Series) -> list[str]:
    """Why the observed time may not stand for whole years."""
    found: list[str] = [*cut_notices(series.record)]
    own = series.record.select([series.variable])
    if not math.isclose(own.observed_years or series.years, series.years):
        found += contradicted_years(own, series.years)
    span = (series.hours[-1] - series.hours[0] + series.state_hours) / HOURS_PER_YEAR
    if series.years < span / 2 and not found:
        text = (
            f"The values cover only {series.years:.3g} of the {span:.3g} years that they span, and return "
            "periods count that time alone. If they are selected events, the levels are too high. In that "
            "case give `observed_years`, the time from which they were selected."
        )
        found.append(Notice(text, code="sparse-record"))
    # Dated events with `observed_years` stand for far longer than their record says.
    return [*found, *thin_seasons(attrs.evolve(own, state_hours=series.state_hours))]


def is_direction(record: Record, variable: str) -> bool:
    """Whether a variable goes round in a circle."""
    return variable in record and record.is_angle(variable)


def dated_series(source: RecordSource, variable: str | None) -> Series:
    """As `series_of`, for the analysis of seasons."""
    record = _record(source, variable)
    if record.time is None:
        raise SeawayError("seasons need the time of each value, and these values have none.")
    return series_of(record, variable)


def series_of(source: RecordSource, variable: str | None, *, observed_years: float | None = None) -> Series:
    """Put one variable on a time axis, without its missing values.

    Args:
        source: a record, anything that `seaway.read` takes, or plain values.
        variable: its name. None takes `hs`, or the only one.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        The values, with the time and the duration of each.

    Raises:
        SeawayError: for a direction, a scatter table, or values whose duration is unknown.
    """
    record = _record(source, variable)
    if variable is None:
        variable = record.variables[0] if len(record.variables) == 1 else DEFAULT_VARIABLE
    own = record.select([variable])
    if is_direction(record, variable):
        raise SeawayError(f"{variable} is a direction, which has no extremes. Choose another variable.")
    if record.weights is not None and record.time is None:
        raise SeawayError("a scatter table has no order in time, and so no storms. Give a time series.")
    rows, durations = np.flatnonzero(~np.isnan(record[variable])), own.hours
    record = record.take(rows) if len(rows) < len(record) else record
    if observed_years is not None:
        shares = np.ones(len(rows)) if durations is None else durations
        years = as_number(observed_years, "observed_years", above=0)
        rows, durations = np.arange(len(rows)), shares / shares.sum() * years * HOURS_PER_YEAR
    if durations is None:
        raise SeawayError(NO_DURATION if record.time is None else "too few data: there is one time only.")
    if record.time is None:
        return Series(record, variable, rows * durations[0], durations)
    return Series(
        record, variable, (record.time - np.datetime64("1970-01-01")) / np.timedelta64(1, "h"), durations
    )


def _record(source: Any, variable: str | None) -> Record:
    if isinstance(source, Record):
        return source
    first = source[0] if isinstance(source, list | tuple) and source else source
    dated = getattr(getattr(getattr(source, "index", None), "dtype", None), "kind", "") == "M"
    if dated and getattr(source, "ndim", 0) == 1:
        return resolver().read(source.to_frame(variable or source.name or "value"))
    if isinstance(first, str | os.PathLike) or (hasattr(source, "keys") and getattr(source, "ndim", 2) != 1):
        return resolver().read(source)
    values = as_column(source, "the series")
    if np.isnan(values).all():
        raise SeawayError("too few data: there are no values.")
    return Record(columns={variable or "value": values})
