"""The storm peaks of a whole record with their covariates, and the yearly rate that each stands for."""

from collections.abc import Sequence

import attrs
import numpy as np

from seaway.covariates.terms import Columns, complete, covariates_of, taken
from seaway.extremes.series import Series
from seaway.extremes.windows import window_peaks
from seaway.report.wording import worded
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.coverage import DAYS_IN_MONTH, month_numbers
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice

NEARBY_HOURS = 6.0
"""A peak without a covariate takes the nearest one within this time."""
FEWEST_STORMS = 40
_HIGHEST_SHARE = 0.1
"""The storms in which missing covariates are counted apart."""
_SMALLEST_CLASS = 10


@attrs.frozen(eq=False, kw_only=True)
class StormSample:
    """The peaks that have all covariates, in order of time.

    Attributes:
        rows: of the series.
        rates: the storms a year that each stands for.
    """

    series: Series
    rows: Indices
    columns: Columns
    rates: Floats
    warnings: tuple[str, ...]

    @property
    def values(self) -> Floats:
        """The peaks."""
        return self.series.values[self.rows]


def storm_rows(series: Series, separation_hours: float) -> Indices:
    """Every row that is the highest within the separation to either side, however low it is."""
    if separation_hours == 0:
        return np.arange(len(series.values))
    return window_peaks(series.values, series.hours, 2 * separation_hours)


def storm_sample(series: Series, names: Sequence[str], rows: Indices, *, by_month: bool) -> StormSample:
    """The peaks in some rows. Those that lack a covariate are stood for by others of their size."""
    everywhere = covariates_of(series.record, names)
    columns = {name: _at_or_near(column, series.hours, rows) for name, column in everywhere.items()}
    known, rates = complete(columns, len(rows)), _yearly_rates(series, rows, by_month=by_month)
    lacking = " or ".join(name for name in names if np.isnan(columns[name]).any())
    if lacking and known.sum() < FEWEST_STORMS:
        raise SeawayError(
            f"too few data: {known.sum()} of {len(rows):,} storms have a {lacking}, and at least "
            f"{FEWEST_STORMS} are needed."
        )
    return StormSample(
        series=series,
        rows=rows[known],
        columns=taken(columns, known),
        rates=_standing_for_all(series.values[rows], known, rates) if lacking else rates,
        warnings=(_missing(series.values[rows], known, lacking),) if lacking else (),
    )


def _at_or_near(column: Floats, hours: Floats, rows: Indices) -> Floats:
    known = np.flatnonzero(~np.isnan(column))
    if len(known) in (0, len(column)):
        return column[rows]
    after = np.searchsorted(known, rows)
    sides = known[np.array([after - 1, after]).clip(0, len(known) - 1)]
    distances = np.abs(hours[sides] - hours[rows])
    nearest = np.where(distances[1] <= distances[0], sides[1], sides[0])
    return np.where(distances.min(axis=0) <= NEARBY_HOURS, column[nearest], np.nan)


def _yearly_rates(series: Series, rows: Indices, *, by_month: bool) -> Floats:
    """One over the observed years, or over the number of times that the storm's month was observed."""
    time = series.record.time
    if not by_month or time is None:
        return np.full(len(rows), 1 / series.years)
    months = month_numbers(time) % 12
    observed = np.bincount(months, series.durations, minlength=12) / (24 * DAYS_IN_MONTH)
    return 1 / observed[months[rows]]


def _standing_for_all(peaks: Floats, known: Flags, rates: Floats) -> Floats:
    """The rates of the known storms, raised so that each class of size keeps its whole rate.

    From the top down, each class holds twice as many known storms as the one before.
    """
    order = np.argsort(-peaks, kind="stable")
    known_above: Indices = np.cumsum(known[order]) - known[order]
    classes = np.empty(len(peaks), dtype=np.intp)
    classes[order] = np.log2(1 + known_above.clip(max=known.sum() - _SMALLEST_CLASS) / _SMALLEST_CLASS)
    factors = np.bincount(classes, rates) / np.bincount(classes, rates * known)
    return (rates * factors[classes])[known]


def _missing(peaks: Floats, known: Flags, lacking: str) -> Notice:
    highest = peaks >= np.quantile(peaks, 1 - _HIGHEST_SHARE)
    share, high_share = 1 - known.mean(), 1 - known[highest].mean()
    in_storms = high_share > share + 2.5 * np.sqrt(share * (1 - share) / highest.sum())
    text = f"The {worded(lacking)} is missing for {(~known).sum():,} of {len(known):,} storms"
    if not known[peaks.argmax()]:
        text += ", including the highest"
    if in_storms:
        text += f". It is missing more often in the highest tenth of the storms ({high_share:.0%})"
    text += ". Those storms still count, and are assumed to be spread like the others of their size."
    return Notice(text, code="missing-covariate", serious=bool(in_storms or share > 0.5))
