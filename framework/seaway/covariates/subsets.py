"""Return levels by sector and by season that add up to those of one all-year model."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, Protocol

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.covariates.curves import Curves, Rates, Whole, shared_out
from seaway.covariates.design_rules import CAP, RULES, DesignSet, design_levels
from seaway.covariates.divisions import Division, direction_of, seasons_of, sectors_of
from seaway.covariates.excesses import QUANTILE, tail_form
from seaway.covariates.passing import passing_rates
from seaway.covariates.storm_sample import StormSample, storm_rows, storm_sample
from seaway.covariates.storms import VaryingStorms, returns_of, storms_of
from seaway.covariates.terms import SEASON
from seaway.extremes.returns import Definition, Returns, as_list, frequencies, periods_of
from seaway.extremes.series import Series, dated_series, series_of
from seaway.interfaces.base import Spec
from seaway.interfaces.basis import Basis
from seaway.report.wording import in_words
from seaway.values.arrays import Floats, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quietly, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.variables import SEPARATION_HOURS

RETURN_PERIODS = (1.0, 10.0, 50.0, 100.0)
BY_DIRECTION = {"use": "spline", "knots": 24, "differences": 1}
"""Land cuts the seas off abruptly, so the effect of direction may have steps."""
BY_SEASON = "spline"
SHAPE_SPREAD = 0.1
"""The prior on the shape of the tail that shares the storms out. It has no say in the all-year level."""
FEW_STORMS = 20
"""Fewer peaks leave about six in the tail, so the fit is mostly that of the neighbours."""
_CELLS = 72


class AllYear(Protocol):
    """A model of all storms together, such as `extremes.fit_peaks` gives."""

    @property
    def variable(self) -> str: ...

    def return_levels(self, return_periods: ArrayLike, *, confidence: float = ...) -> Returns: ...


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Subsets(Plotted):
    """The design values of sectors, months or seasons. Get them from `by_sector` or `by_season`.

    Attributes:
        variable, unit: of the levels.
        levels: the return levels of each subset, by its label. A level is NaN where storms come less often
            than its return period.
        whole: the all-year levels. At every level, the rates of the subsets add up to the all-year rate.
        storms: the number of storms that peak in each subset.
        shares: each subset's share of the observed time.
        model: how the storms depend on the direction or the season.
        warnings: the reasons to doubt these levels.
    """

    variable: str
    unit: str
    levels: Mapping[str, Returns]
    whole: Returns
    storms: tuple[int, ...]
    shares: tuple[float, ...]
    model: VaryingStorms
    warnings: tuple[str, ...]
    _division: Division
    _rates: Rates
    _sample: StormSample

    def rates(self, levels: ArrayLike) -> Floats:
        """How often storms exceed some levels in each subset.

        Args:
            levels: in the unit of the variable.

        Returns:
            The expected number of storms a year, with a row for each subset and a column for each level.
        """
        return self._rates.at(as_list(levels, "levels"))

    def design(self, return_period: float, *, rule: str = "plain", cap: float = CAP) -> DesignSet:
        """Choose a design value for each subset by a rule.

        With $n$ subsets that have storms, "plain" gives each its $T$-year level, and "equal-risk" its
        $nT$-year level. "norsok" gives that of $nT/2$ years, but at most the all-year level. "capped" is
        equal risk under a ceiling, with the other subsets raised until the whole set has the return period
        $T$.

        Args:
            return_period: $T$ in years, within the range of those that were computed.
            rule: one of those four.
            cap: the ceiling of "capped", as a multiple of the all-year level.

        Returns:
            The design values, and the return period of the set as a whole.
        """
        if rule not in RULES:
            raise unknown("rule", rule, RULES)
        period, definition = as_number(return_period, "return_period", above=0), self.whole.definition
        known = self.whole.return_period[np.isfinite(self.whole.level)]
        if not known.min() <= period <= known.max():
            raise SeawayError(
                f"these levels reach from {known.min():g} to {known.max():g} years, not {period:g}."
            )
        frequency = float(frequencies(np.array([period]), definition)[0])
        levels, passed = design_levels(self._rates, rule, frequency, as_number(cap, "cap", above=1))
        composite = float(periods_of(np.array(passed), definition))
        return DesignSet(rule=rule, return_period=period, levels=levels, composite_return_period=composite)

    @cached_property
    def passing(self) -> Floats:
        """The levels that storms reach while they are in each subset, wherever they peak.

        There is a row for each subset and a column for each return period, in the unit of the variable. Each
        storm of the model takes the course of the ten observed ones nearest in size. One storm counts in
        several subsets, so the rates of these levels do not add up.
        """
        rates = passing_rates(self._sample, self._division, self._rates)
        wanted = frequencies(self.whole.return_period, self.whole.definition)
        peaking = np.array([each.level for each in self.levels.values()])
        return np.minimum(np.fmax(rates.levels_of(wanted), peaking), self.whole.level)

    def rows(self) -> list[dict[str, Any]]:
        """For each subset, what it is, its storms, its share of the time and its levels."""
        columns = zip(self._division.keys, self.storms, self.shares, self.levels.values(), strict=True)
        return [
            {**keys, "storms": storms, "share_of_time": share, "levels": levels.rows()}
            for keys, storms, share, levels in columns
        ]

    def __repr__(self) -> str:
        return f"<Subsets: {self.variable} in {len(self.levels)} {self._division.noun}s>"


def by_sector(
    record: RecordSource,
    whole: AllYear,
    *,
    sectors: int | Sequence[float] = 12,
    direction: str | None = None,
    return_periods: ArrayLike = RETURN_PERIODS,
    basis: Spec = BY_DIRECTION,
    separation_hours: float = SEPARATION_HOURS,
    confidence: float = 0.95,
    definition: Definition = "mean-interval",
    seed: int = 0,
) -> Subsets:
    """Design values by direction that agree with an all-year model.

    A storm belongs to the sector that it comes from at its peak. A smooth model shares out the storms. Its
    threshold follows the 70% quantile of all peaks, its scale is a multiple of that threshold, and both
    change round the compass by `basis`. Its shape is the same in all directions.

    The notice `thin-subset` marks a sector with fewer than 20 storms, and `empty-subset` one with none.
    `missing-covariate` counts the storms without a direction within 6 hours of their peak. It is serious if
    most storms lack one, or the highest lack one more often.

    Args:
        record: a record, or anything that `seaway.read` takes, with a direction.
        whole: the all-year model, from `extremes.fit_tail`, `fit_peaks` or `fit_maxima`.
        sectors: their number, with the first centred on north, or their edges in degrees. A sector includes
            its first edge but not its last.
        direction: the angle to divide by; by default `wave_direction`, or `wind_direction` for the wind.
        return_periods: in years.
        basis: the form in which the storms' size may change with the direction.
        separation_hours: a peak is the highest value within this time on either side.
        confidence: of the intervals, between 0 and 1.
        definition: of a return period, "mean-interval" or "annual-probability".
        seed: of the model's random draws.

    Returns:
        The levels of each sector, in the unit of the variable.

    Examples:
        >>> import numpy as np
        >>> from seaway import covariates, extremes
        >>> time = np.arange("2001", "2006", np.timedelta64(3, "h"), dtype="datetime64[h]")
        >>> random = np.random.default_rng(0)
        >>> direction = random.uniform(0, 360, len(time))
        >>> sea = {"time": time, "hs": 2 * random.weibull(2, len(time)), "wave_direction": direction}
        >>> sectors = covariates.by_sector(sea, extremes.fit_tail(sea), sectors=4, return_periods=[1, 50])
        >>> round(sectors.design(50).composite_return_period, 1)
        12.5
    """
    series = series_of(record, whole.variable)
    division = sectors_of(sectors, direction_of(series.record, series.variable, direction))
    request = Request(
        as_list(return_periods, "return periods"), confidence, definition, separation_hours, seed
    )
    found = subsets_of(series, partial(whole.return_levels, confidence=confidence), division, request, basis)
    announce(found.warnings)
    return found


def by_season(
    record: RecordSource,
    whole: AllYear,
    *,
    seasons: Mapping[str, Sequence[int]] | None = None,
    return_periods: ArrayLike = RETURN_PERIODS,
    basis: Spec = BY_SEASON,
    separation_hours: float = SEPARATION_HOURS,
    confidence: float = 0.95,
    definition: Definition = "mean-interval",
    seed: int = 0,
) -> Subsets:
    """Design values by month or season that agree with an all-year model.

    The method is that of `by_sector`. A month's rate of storms counts the times that this month was observed,
    so gaps in one season do not lower it.

    Args:
        record: a record, or anything that `seaway.read` takes, with times.
        whole: the all-year model, from `extremes.fit_tail`, `fit_peaks` or `fit_maxima`.
        seasons: the months of each season by its name, such as `{"winter": [12, 1, 2]}`. The rest become
            "other months". By default each month stands alone.
        return_periods: in years.
        basis: the form in which the storms' size may change over the year.
        separation_hours: a peak is the highest value within this time on either side.
        confidence: of the intervals, between 0 and 1.
        definition: of a return period, "mean-interval" or "annual-probability".
        seed: of the model's random draws.

    Returns:
        The levels of each month or season, in the unit of the variable.
    """
    series, division = dated_series(record, whole.variable), seasons_of(seasons)
    request = Request(
        as_list(return_periods, "return periods"), confidence, definition, separation_hours, seed
    )
    found = subsets_of(series, partial(whole.return_levels, confidence=confidence), division, request, basis)
    announce(found.warnings)
    return found


@attrs.frozen(eq=False)
class Request:
    """Which levels are wanted, and of what storms."""

    periods: Floats
    confidence: float = 0.95
    definition: str = "mean-interval"
    separation_hours: float = SEPARATION_HOURS
    seed: int = 0

    @property
    def rates(self) -> Floats:
        """The yearly rate of each return period."""
        return frequencies(self.periods, self.definition)

    def whole_levels(self, whole: Whole) -> Returns:
        """The all-year levels at these periods."""
        with quietly():
            found = whole(1 / self.rates)
        return attrs.evolve(found, return_period=self.periods, definition=self.definition)


def sharing_model(
    series: Series, covariate: str, basis: Spec, separation_hours: float
) -> tuple[StormSample, VaryingStorms]:
    """All storms of a series, with a threshold and a scale that follow one covariate."""
    table = basis.to_spec() if isinstance(basis, Basis) else basis
    bases = {**(table if isinstance(table, Mapping) else {"use": table}), "of": covariate}
    rows = storm_rows(series, as_number(separation_hours, "separation_hours", at_least=0))
    sample = storm_sample(series, [covariate], rows, by_month=covariate == SEASON)
    form = tail_form(bases, {"penalty": "auto"} | bases, (), QUANTILE, True, SHAPE_SPREAD)
    # For a few hundred peaks and two parameters, compiling would take longer than all the rest.
    return sample, storms_of(sample, attrs.evolve(form, autodiff=False))


def subsets_of(
    series: Series, whole: Whole, division: Division, request: Request, basis: "Spec | None" = None
) -> Subsets:
    """See `by_sector`."""
    basis = basis or (BY_SEASON if division.covariate == SEASON else BY_DIRECTION)
    sample, model = sharing_model(series, division.covariate, basis, request.separation_hours)
    count, rng = len(division.labels), np.random.default_rng(request.seed)
    classes = division.classes(sample.columns[division.covariate])
    groups = [model._group(classes == index, max(_CELLS // count, 3), rng) for index in range(count)]
    own = model._curves(groups, request.rates, request.seed)
    curves = shared_out(own, whole, request.rates, request.seed)
    year = request.whole_levels(whole)
    found = _below(curves, request, year)
    storms, rows = np.bincount(classes, minlength=count), division.of_rows(series.record)
    hours = np.bincount(rows[rows >= 0], series.durations[rows >= 0], minlength=count)
    return Subsets(
        variable=series.variable,
        unit=series.record.unit(series.variable),
        levels={
            label: returns_of(found, index, request.periods, request.confidence, request.definition)
            for index, label in enumerate(division.labels)
        },
        whole=year,
        storms=tuple(storms.tolist()),
        shares=tuple((hours / hours.sum()).tolist()),
        model=model,
        warnings=(*sample.warnings, *_doubts(division, storms, found["level"][:, np.isfinite(year.level)])),
        division=division,
        rates=curves.expected,
        sample=sample,
    )


def division_of(subsets: Subsets) -> Division:
    """How the compass or the year was cut."""
    return subsets._division


def peaks_of(subsets: Subsets) -> tuple[Floats, Floats]:
    """The direction or the season of each storm, and its peak."""
    return subsets._sample.columns[subsets._division.covariate], subsets._sample.values


def _below(curves: Curves, request: Request, year: Returns) -> dict[str, Floats]:
    """The levels. Only rounding, or the scatter of the draws, could put one above that of the whole."""
    found = curves.levels(request.rates, request.confidence)
    limits = {key: np.where(np.isnan(getattr(year, key)), np.inf, getattr(year, key)) for key in found}
    return {key: np.minimum(values, limits[key]) for key, values in found.items()}


def _doubts(division: Division, storms: np.ndarray, levels: Floats) -> Iterator[Notice]:
    empty, few = np.flatnonzero(storms == 0), np.flatnonzero((storms > 0) & (storms < FEW_STORMS))
    rare = np.flatnonzero((storms > 0) & np.isnan(levels).any(axis=1))
    if len(empty):
        text = f"No storm of the record peaks in {division.listed(empty)}, so no design value is given there."
        yield Notice(text, code="empty-subset")
    if len(few):
        counts = in_words(f"{division.labels[index]} ({storms[index]})" for index in few)
        text = (
            f"Fewer than {FEW_STORMS} storms peak in {counts}. The design values there "
            f"rest mostly on the neighbouring {division.noun}s."
        )
        yield Notice(text, code="thin-subset")
    if len(rare):
        text = (
            f"Storms in {division.listed(rare)} are too rare to give a design value for the shortest return "
            "periods."
        )
        yield Notice(text, code="thin-subset")
