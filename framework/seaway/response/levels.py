"""The full long-term analysis: the largest response of a sea state, integrated over all sea states."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from seaway.comparison.resampling import Resampling
from seaway.interfaces.contour_method import Target, contour_target
from seaway.interfaces.directional import DIRECTIONAL
from seaway.interfaces.joint import SAMPLING, JointModel
from seaway.registry.specs import structure
from seaway.response.base import Response, States, as_response
from seaway.response.climate import Climate, Shares, as_sea, climate_of, defined, shares_of, solve_level
from seaway.response.passages import Passages, length_doubts
from seaway.response.resampled import level_limits
from seaway.response.short_term import Maximum
from seaway.response.storms import storm_response
from seaway.values.arrays import Floats, generator
from seaway.values.coverage import thin_seasons
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, as_sentence, quietly
from seaway.values.inputs import RecordSource
from seaway.values.lasting import Lasting
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

MOST_PERIODS = 50
TOLERANCE = 0.01
"""A larger error of the integration, as a share of the level above the median response, draws a warning."""
LONGEST_STATE = 6.0
"""In hours. A sea is not stationary for longer."""
_CURVE_POINTS = 30
_BACKTESTED_YEARS = 10
_BACKTEST = Notice(
    "Responses by storms tend to be low at long return periods. In a back-test on real records, the 50-year "
    "levels of simple responses were exceeded 1.8 times as often as stated. Look at the upper limit too.",
    "response-tail",
)
"""What tests/benchmarks/accuracy_design.py finds of the tail's prior for responses."""


@attrs.frozen(eq=False, kw_only=True)
class Level(Lasting):
    """The response of one return period. Values are in the response's unit.

    Attributes:
        return_period: in years.
        level: the response that is exceeded once in that time, on average. By storms, it lies above the
            `central` estimate because the tail is uncertain.
        error: the 95% limit of the error of the integration, and not of the model. It adds the scatter of
            four sets of points, the probability beyond them, and the error of interpolating between sea
            states. Above 1%, it draws a warning.
        state: the mean of the sea states in which the level is exceeded.
        shares: how those sea states are spread.
        record_states, record_storms: how many sea states of the record would have exceeded the level, on
            average, and in how many storms 48 hours apart; None without a record, or without its times. Too
            many storms, at 1% significance, draw the notice `contradicted`.
        expected_states: how many sea states the return period allows in that record.
        central: the central estimate of a level by storms.
        lower, upper: the interval of a level by storms, or of one that was resampled.
    """

    return_period: float
    level: float
    error: float
    state: Mapping[str, float]
    shares: Shares = attrs.field(repr=False)
    record_states: float | None = None
    record_storms: float | None = None
    expected_states: float | None = None
    central: float | None = None
    lower: float | None = None
    upper: float | None = None


@attrs.frozen(eq=False, kw_only=True)
class LongTerm(Plotted):
    """The return levels of a response, from `long_term`. Index it by a return period for its `Level`.

    Attributes:
        levels: one for each return period that was asked for.
        curve: rows of a return period in years and its level, over and around those.
        state_hours: the duration of a sea state.
        unit, units: those of the response, and of the sea states.
        sea: in words, what was used of the sea states.
        counts_storms: whether a return period is that of storms, and not of sea states.
        confidence: that of the intervals, where the levels have them.
        warnings: any reasons for doubt.
    """

    levels: tuple[Level, ...]
    curve: Floats = attrs.field(repr=False)
    state_hours: float
    unit: str
    units: Mapping[str, str] = attrs.field(repr=False)
    sea: str = ""
    counts_storms: bool = False
    confidence: float = 0.95
    warnings: tuple[str, ...]

    def __getitem__(self, return_period: float) -> Level:
        for level in self.levels:
            if level.return_period == return_period:
                return level
        raise SeawayError(f"no level of {return_period} years was computed. List it in `return_periods`.")

    def __iter__(self) -> Iterator[Level]:
        return iter(self.levels)


def long_term(
    response: Response,
    sea: JointModel | RecordSource,
    /,
    *,
    return_periods: float | Sequence[float],
    state_hours: float | None = None,
    storms: bool = False,
    second_population: bool | Sequence[int] | None = None,
    resamples: int | None = None,
    seed: int | np.random.Generator | None = 0,
) -> LongTerm:
    """The return levels of a response.

    By storms, each storm counts once. The levels are then predictive, as those of `extremes.fit_tail` are,
    and have intervals. A heading that has probabilities is drawn afresh in each sea state, which is on the
    safe side for a vessel that keeps its course.

    Otherwise every sea state that exceeds a level counts, even several in one storm. That is exact for
    independent sea states. A model with a Rosenblatt transform is integrated far into its tail, on 262,144
    points for two variables. One that can only sample gets up to five million draws, and a return period with
    fewer than five beyond it is refused.

    Args:
        response: from `linear` or `from_function`.
        sea: a joint model, a record or a scatter table. The default model always counts storms, and a model
            of block maxima is refused. Without `storms`, a record or a table holds no worse seas than were
            seen.
        return_periods: one or more, in years.
        state_hours: the duration of a sea state, if no record gave it.
        storms: whether to count the storms of a record, or of a model's record.
        second_population: for storms, as in `extremes.fit_tail`.
        resamples: how often to refit a model of all sea states to years drawn from its record, for 95%
            intervals. The model needs a Rosenblatt transform. The intervals cover the sampling of years, and
            not the choice of the model.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The level of each return period, in the response's unit.
    """
    settings = None if resamples is None else structure({"resamples": resamples}, Resampling, "")
    found = levels_over(response, sea, return_periods, state_hours, storms, second_population, settings, seed)
    announce(found.warnings)
    return found


def levels_over(
    response: Response,
    sea: JointModel | RecordSource,
    return_periods: float | Sequence[float],
    state_hours: float | None,
    storms: bool,
    second_population: bool | Sequence[int] | None,
    resampling: Resampling | None,
    seed: int | np.random.Generator | None,
) -> LongTerm:
    """`long_term` with any way of resampling, and without announcing its warnings."""
    unused: tuple[str, ...] = ()
    if isinstance(sea, JointModel) and (storms or by_storms(sea)):
        unused = as_response(response)._left_by(sea, spectra=False)
        if sea.record is None:
            raise SeawayError(
                "a response by storms needs the record, which a saved model lacks. Fit it again."
            )
        declared = getattr(sea, "second_population", None)
        sea, storms, second_population = (
            sea.record,
            True,
            declared if second_population is None else second_population,
        )
    response, source = as_sea(sea, response)
    periods = tuple(dict.fromkeys(structure(return_periods, tuple[float, ...], "return_periods")))
    if not 0 < len(periods) <= MOST_PERIODS:
        raise SeawayError(f"give 1 to {MOST_PERIODS} return periods, not {len(periods):,}.")
    targets = [contour_target(t, source.state_hours if state_hours is None else state_hours) for t in periods]
    hours, rarest = targets[0].state_hours, min(target.probability for target in targets)

    def medians(states: States) -> Floats:
        return response._maximum(states, hours, exact=False).isf(0.5)

    climate = climate_of(source, response, rarest, medians, seed)
    integral = _Integral(response, climate, response._maximum(climate.states, hours, exact=False), hours)
    if storms and isinstance(source, Record):
        found = _by_storms(integral, source, periods, second_population)
        return attrs.evolve(found, warnings=(*unused, *found.warnings))
    found = _by_states(integral, source, targets)
    if resampling is None:
        return found
    if isinstance(source, Record):
        raise SeawayError("`resamples` refits a model. For a record, `storms=True` gives intervals.")
    return _with_intervals(found, integral, source, resampling, int(generator(seed).integers(2**31)))


def _with_intervals(
    found: LongTerm, integral: "_Integral", model: JointModel, settings: Resampling, seed: int
) -> LongTerm:
    """The levels stand even where no interval can be given."""
    values = [level.level for level in found]
    try:
        limits, doubts = level_limits(
            integral.response,
            model,
            integral.climate,
            integral.maximum,
            integral.hours,
            values,
            settings,
            seed,
        )
    except SeawayError as error:
        notice = Notice(f"The levels have no intervals. {as_sentence(error)}", "no-interval")
        return attrs.evolve(found, warnings=(*found.warnings, notice))
    levels = [
        attrs.evolve(level, lower=lower, upper=upper)
        for level, (lower, upper) in zip(found, limits.T.tolist(), strict=True)
    ]
    return attrs.evolve(
        found, levels=tuple(levels), confidence=settings.confidence, warnings=(*found.warnings, *doubts)
    )


def by_storms(model: JointModel) -> bool:
    """Whether a model describes storms and not all sea states, so that its response counts storms."""
    return DIRECTIONAL in model.capabilities and SAMPLING not in model.capabilities


def _by_storms(
    integral: "_Integral", record: Record, periods: Sequence[float], second_population: Any
) -> LongTerm:
    response, hours, years = integral.response, integral.hours, record.observed_years or 0.0
    observed = response._maximum(record.columns, hours, exact=False)
    with quietly():
        storms = storm_response(response, record, hours, second_population)
        doubts = [
            *duration_doubts(hours),
            *storms.tail.warnings,
            *storms.tail.return_levels(periods).warnings,
        ]
        around = np.geomspace(min(periods) / 3, 2 * max(periods), _CURVE_POINTS)
        curve = np.column_stack([around, [row["level"] for row in storms.levels(around)]])
        rows = storms.levels(periods)
    levels = []
    for period, row in zip(periods, rows, strict=True):
        if math.isnan(row["level"]):
            raise SeawayError(f"storms give no {period:g}-year response. Ask for a longer return period.")
        # The sea states that matter are those in which the record's own worst responses came.
        near = min(period, years / 5)
        seen, unsure = integral.level(near, hours / HOURS_PER_YEAR / near)
        passages = Passages.of(record, observed, row["level"], years / period)
        counts = {"record_states": passages.states, "record_storms": passages.storms}
        levels.append(attrs.evolve(seen, return_period=period, error=0.0, **row, **counts))  # type: ignore[arg-type]
        doubts += [*unsure, *passages.doubts(f"{period:g}-year level")]
    if max(periods) >= _BACKTESTED_YEARS:
        doubts.append(_BACKTEST)
    return integral.result(levels, curve[np.isfinite(curve[:, 1])], doubts, counts_storms=True)


def _by_states(integral: "_Integral", source: JointModel | Record, targets: Sequence[Target]) -> LongTerm:
    response, hours = integral.response, integral.hours
    record = source if isinstance(source, Record) else source.record
    observed = None if record is None else response._maximum(record.columns, hours, exact=False)
    levels, warnings = [], duration_doubts(hours)
    for target in targets:
        level, doubts = integral.level(target.return_period, target.probability)
        warnings += doubts
        if record is not None and observed is not None:
            passages = Passages.of(record, observed, level.level, record.states * target.probability)
            level = attrs.evolve(
                level,
                record_states=passages.states,
                record_storms=passages.storms,
                expected_states=passages.expected,
            )
            years = record.states * hours / HOURS_PER_YEAR
            warnings += length_doubts(level.return_period, years, modelled=record is not source)
            if record is not source:
                warnings += passages.doubts(f"{level.return_period:g}-year level")
        levels.append(level)
    if isinstance(source, Record):
        warnings += thin_seasons(source)
    elif source.inference and not source.inference.converged:
        text = "The response comes from a fit that did not converge, so its levels may be far off."
        warnings.append(Notice(text, "poor-fit"))
    chances = [target.probability for target in targets]
    return integral.result(levels, integral.curve(min(10 * max(chances), 0.25), min(chances) / 2), warnings)


def duration_doubts(hours: float) -> list[str]:
    """A warning, if a sea state is taken to last longer than any does."""
    text = (
        f"Each sea state is taken to last {hours:g} h, which is longer than a sea stays the same. Give the "
        "duration of one as `state_hours`."
    )
    return [Notice(text, "long-states")] if hours > LONGEST_STATE else []


@attrs.frozen(eq=False)
class _Integral:
    response: Response
    climate: Climate
    maximum: Maximum
    hours: float

    @cached_property
    def medians(self) -> Floats:
        return defined(self.maximum.isf(0.5), self.climate.states)

    def result(
        self, levels: Sequence[Level], curve: Floats, warnings: Sequence[str], *, counts_storms: bool = False
    ) -> LongTerm:
        return LongTerm(
            levels=tuple(levels),
            curve=curve,
            state_hours=self.hours,
            unit=self.response.unit,
            units=self.climate.units,
            sea=self.response._sea,
            counts_storms=counts_storms,
            warnings=tuple(dict.fromkeys(warnings)),
        )

    def curve(self, most: float, least: float) -> Floats:
        """Return periods and levels between two probabilities."""
        levels = np.linspace(self.solve(most), self.solve(least), _CURVE_POINTS)
        probabilities = np.array([self.probability(level) for level in levels])
        passed = probabilities > 0
        return np.column_stack([self.hours / HOURS_PER_YEAR / probabilities[passed], levels[passed]])

    def probability(self, level: float) -> float:
        return float(self.climate.weights @ defined(self.maximum.sf(level), self.climate.states))

    def solve(self, probability: float) -> float:
        return solve_level(self.maximum, self.climate.weights, probability, self.medians)

    def level(self, period: float, probability: float) -> tuple[Level, list[str]]:
        climate, value = self.climate, self.solve(probability)
        chances = self.maximum.sf(value)
        if not chances.any():  # The level is the most that the response can be.
            chances = (self.maximum.isf(probability / 2) >= value - 1e-7 * abs(value)).astype(float)
        terms = climate.weights * chances
        relative = (climate.spread(terms) + climate.lost) / terms.sum()
        if self.maximum.random:
            relative += climate.check(
                chances, lambda states: self.response._maximum(states, self.hours, exact=True).sf(value)
            )
        shares = terms / terms.sum()
        found = Level(
            return_period=period,
            level=value,
            error=abs(self.solve(probability / (1 + relative)) - value) if relative else 0.0,
            state=climate.mean_state(shares),
            shares=shares_of(climate, self.response, shares),
        )
        doubts = climate.doubts(self.response, shares)
        if found.error > TOLERANCE * max(abs(value), value - float(climate.weights @ self.medians)):
            text = f"The {period:g}-year response {value:.4g} is integrated only to within {found.error:.2g}."
            doubts.append(Notice(text, "integration-error"))
        return found, doubts
