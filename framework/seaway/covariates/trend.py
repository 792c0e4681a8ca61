"""Whether a record drifts over the years, and its return levels in a stated year or over a lifetime."""

import math
from functools import partial
from statistics import NormalDist

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.covariates.curves import Whole, stretched
from seaway.covariates.storms import returns_of
from seaway.covariates.subsets import RETURN_PERIODS, AllYear, Request, sharing_model
from seaway.covariates.terms import YEAR, calendar_years
from seaway.extremes.returns import Definition, Returns, as_list
from seaway.extremes.series import Series, dated_series
from seaway.inference.result import normal_reach
from seaway.report.wording import worded
from seaway.values.arrays import Floats, as_number
from seaway.values.coverage import DAYS_IN_MONTH, month_numbers
from seaway.values.errors import SeawayError, announce
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import SEPARATION_HOURS, with_unit

FEWEST_YEARS = 8
COVERAGE = 0.7
"""A year counts if this share of it was observed, and some of each of its quarters."""
CLEAR = 0.005
"""The p-value below which a trend is clear. With two tests, one steady record in a hundred gets there."""
FURTHEST_YEARS = 150
_CELLS = 36


@attrs.frozen(eq=False, kw_only=True)
class TrendTest:
    """The Mann-Kendall test of one value a year, with Sen's slope. Get them from `trend_tests`.

    Attributes:
        years: the calendar years that were tested.
        values: the mean or the maximum of each, in the unit of the variable.
        slope, lower, upper: the change in a year, and its interval.
        intercept: the line's value in the year 0.
        p_value: the two-sided probability of such a trend by chance.
        inflation: the factor on the variance of the test, which is above 1 if one year resembles the next.
    """

    years: Floats
    values: Floats
    slope: float
    lower: float
    upper: float
    intercept: float
    p_value: float
    inflation: float

    @property
    def clear(self) -> bool:
        """Whether the p-value is below 0.005."""
        return self.p_value < CLEAR


def trend_tests(
    record: RecordSource, variable: str | None = None, *, confidence: float = 0.95
) -> dict[str, TrendTest]:
    """Test the yearly means and maxima of a variable for a trend.

    A calendar year counts if at least 70% of it was observed, and something of every quarter. The means are
    freed of the season, so that a missing winter does not tilt them.

    Args:
        record: a record, or anything that `seaway.read` takes, with times.
        variable: the one to test; by default `hs`, or the only one.
        confidence: of the slopes' intervals, between 0 and 1.

    Returns:
        The two tests, under "means" and "maxima".

    Raises:
        SeawayError: if fewer than 8 years count.
    """
    series = dated_series(record, variable)
    years, means, maxima = _yearly(series)
    if len(years) < FEWEST_YEARS:
        raise SeawayError(
            f"too few data: {len(years)} calendar years of {series.variable} are at least {COVERAGE:.0%} "
            f"observed, and a trend takes {FEWEST_YEARS}."
        )
    return {
        "means": mann_kendall(years, means, confidence),
        "maxima": mann_kendall(years, maxima, confidence),
    }


def trend_notices(record: Record, variable: str) -> list[Notice]:
    """A warning if a variable has a clear trend. A record that is too short to tell draws none."""
    if record.time is None or record.hours is None or record.is_angle(variable):
        return []
    series = dated_series(record, variable)
    years, means, maxima = _yearly(series)
    if len(years) < FEWEST_YEARS:
        return []
    tests = {"means": mann_kendall(years, means, 0.95), "maxima": mann_kendall(years, maxima, 0.95)}
    unit = series.record.unit(series.variable)
    changes = [
        f"yearly {name} {'rise' if test.slope > 0 else 'fall'} by "
        f"{with_unit(abs(10 * test.slope), unit, 2)} a decade (p = {test.p_value:.1g})"
        for name, test in tests.items()
        if test.clear
    ]
    if not changes:
        return []
    text = (
        f"The record of {worded(series.variable)} has a clear trend: its {' and its '.join(changes)}. The "
        "design values ignore this, and describe the climate of the whole record. If no change of instrument "
        "or model explains it, `seaway trend` gives values for a stated year or lifetime."
    )
    return [Notice(text, code="trend")]


def mann_kendall(years: Floats, values: Floats, confidence: float) -> TrendTest:
    """The variance allows for ties, and for a lag-one correlation about the line (Yue and Wang 2004)."""
    count = len(years)
    earlier, later = np.triu_indices(count, 1)
    slopes = np.sort((values[later] - values[earlier]) / (years[later] - years[earlier]))
    slope, score = float(np.median(slopes)), float(np.sign(slopes).sum())
    ties = np.unique(values, return_counts=True)[1]
    variance = (count * (count - 1) * (2 * count + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    inflation = _inflation(years, values - slope * years)
    deviation = math.sqrt(variance * inflation)
    z = max(abs(score) - 1, 0) / deviation if deviation else 0.0
    reach = normal_reach(confidence) * deviation / 2
    lower, upper = np.interp(
        (len(slopes) - 1) / 2 + np.array([-reach, reach]), np.arange(len(slopes)), slopes
    )
    return TrendTest(
        years=years,
        values=values,
        slope=slope,
        lower=float(lower),
        upper=float(upper),
        intercept=float(np.median(values - slope * years)),
        p_value=2 * NormalDist().cdf(-z),
        inflation=inflation,
    )


def levels_in(
    record: RecordSource,
    whole: AllYear,
    year: float,
    *,
    lifetime: float | None = None,
    return_periods: ArrayLike = RETURN_PERIODS,
    separation_hours: float = SEPARATION_HOURS,
    confidence: float = 0.95,
    definition: Definition = "mean-interval",
    seed: int = 0,
) -> Returns:
    """The return levels in a given year or over a lifetime, if the storms go on changing as they did.

    The logarithms of the storms' threshold and scale are fitted as lines in time, the second with a
    cross-validated penalty. The all-year levels are multiplied by the change that this gives. Further than
    half the record's length from it, the notice `trend-extrapolated` comes.

    Args:
        record: a record, or anything that `seaway.read` takes, with at least 8 years of times.
        whole: the all-year model, from `extremes.fit_tail`, `fit_peaks` or `fit_maxima`.
        year: the calendar year whose climate is wanted, or in which the lifetime starts.
        lifetime: in years. A $T$-year level is then one that is exceeded `lifetime` / $T$ times in all.
        return_periods: in years.
        separation_hours: a peak is the highest value within this time on either side.
        confidence: of the intervals, between 0 and 1.
        definition: of a return period, "mean-interval" or "annual-probability".
        seed: of the model's random draws.

    Returns:
        The levels with their intervals, in the unit of the variable.

    Raises:
        SeawayError: if the time lies more than 150 years from the record.
    """
    series = dated_series(record, whole.variable)
    request = Request(
        as_list(return_periods, "return periods"), confidence, definition, separation_hours, seed
    )
    found = levels_over(series, partial(whole.return_levels, confidence=confidence), year, lifetime, request)
    announce(found.warnings)
    return found


def levels_over(
    series: Series, whole: Whole, year: float, lifetime: float | None, request: Request
) -> Returns:
    """See `levels_in`."""
    assert series.record.time is not None
    first, last = calendar_years(series.record.time[[0, -1]]).tolist()
    start = as_number(year, "year")
    end = start + (1.0 if lifetime is None else as_number(lifetime, "lifetime", above=0))
    beyond = max(first - start, end - last, 0)
    if last - first < FEWEST_YEARS - 0.1:
        raise SeawayError(
            f"too few data: the record spans {last - first:.2g} years, and a trend takes {FEWEST_YEARS}."
        )
    if beyond > FURTHEST_YEARS:
        raise SeawayError(
            f"that lies {beyond:,.0f} years from the record ({first:.0f} to {last:.0f}), and the limit is "
            f"{FURTHEST_YEARS}. Give a calendar year, such as {last + 20:.0f}."
        )
    sample, model = sharing_model(series, YEAR, "linear", request.separation_hours)
    everything = np.ones(model.storms, dtype=bool)
    # Both groups are the same storms, so they meet the same draws of the rate.
    groups = [
        model._group(everything, _CELLS, np.random.default_rng(request.seed), given)
        for given in (None, {YEAR: (start, end)})
    ]
    own = model._curves(groups, request.rates, request.seed)
    found = stretched(own, whole, request.rates, request.seed).levels(request.rates, request.confidence)
    warnings = [*sample.warnings]
    if beyond > (last - first) / 2:
        text = (
            f"A trend from {last - first:.0f} years of data is extrapolated by {beyond:.0f} years. It may be "
            "a natural swing over decades, which the intervals do not allow for. Compare the result with "
            "climate projections."
        )
        warnings.append(Notice(text, code="trend-extrapolated"))
    return returns_of(found, 0, request.periods, request.confidence, request.definition, warnings)


def _yearly(series: Series) -> tuple[Floats, Floats, Floats]:
    """The years that count, with their means and their maxima."""
    assert series.record.time is not None
    months, hours = month_numbers(series.record.time), series.durations
    first = months.min() // 12
    year, month = months // 12 - first, months % 12
    observed = np.bincount(year * 12 + month, hours, 12 * (year.max() + 1)).reshape(-1, 12)
    usual = np.bincount(month, hours * series.values, 12) / observed.sum(axis=0).clip(min=1e-300)
    anomalies = np.bincount(year, hours * (series.values - usual[month])) / observed.sum(axis=1).clip(
        min=1e-300
    )
    maxima = np.full(len(observed), -np.inf)
    np.maximum.at(maxima, year, series.values)
    counts = observed.sum(axis=1) >= COVERAGE * 24 * DAYS_IN_MONTH.sum()
    if series.state_hours <= 48:
        counts &= observed.reshape(-1, 4, 3).sum(axis=2).all(axis=1)
    means = anomalies + np.average(usual, weights=DAYS_IN_MONTH * observed.any(axis=0))
    return 1970.0 + first + np.flatnonzero(counts), means[counts], maxima[counts]


def _inflation(years: Floats, residuals: Floats) -> float:
    """Of a first-order autoregression, whose correlation is freed of the bias from fitting a line."""
    count, centred = len(years), residuals - residuals.mean()
    neighbours = np.diff(years) == 1
    if not neighbours.any() or centred.std() <= 1e-12 * np.abs(residuals).max():
        return 1.0
    found = (centred[1:] * centred[:-1])[neighbours].mean() / centred.var()
    correlation = float(np.clip((count * found + 2) / (count - 4), 0, 0.9))
    return (1 + correlation) / (1 - correlation)
