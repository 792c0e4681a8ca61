"""The predictive tail of one variable's storm peaks: the default source of design values."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.convolution import Convolution
from seaway.extremes.frequency_curves import Curves
from seaway.extremes.peak_sample import Clock, PeakSample, dispersion, peak_sample
from seaway.extremes.pooling import MOST_POOLED, Pooled, borrow
from seaway.extremes.populations import NONE, TROPICAL
from seaway.extremes.posterior import pareto, posterior
from seaway.extremes.priors import Belief, TailPrior, as_prior, prior_name
from seaway.extremes.returns import Definition, Returns, as_list, frequencies, periods_of
from seaway.extremes.series import Series, coverage_doubts, events_of, require_variation, series_of
from seaway.extremes.storms import as_threshold, declustered, merging_doubts
from seaway.extremes.thresholds import FEWEST_PEAKS, peak_count_advice, too_few_peaks
from seaway.interfaces.base import Spec
from seaway.interfaces.declustering import Declustered
from seaway.interfaces.marginal import Marginal
from seaway.report.wording import worded
from seaway.values.arrays import Flags, Floats, as_floats, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, counted, located
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import LARGEST, SEPARATION_HOURS, in_years, with_unit

THRESHOLD, DECLUSTERING = "count", "window"
INTERVAL = "posterior"
MOST_PEAKS = 5000
SHORT_RECORD = 10
"""A record is too short for a return period of more than so many times its length."""
_FEWEST_YEARS = 3
_NOTABLE_CHANCE, _RARELY = 0.5, 0.01


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Tail(Plotted):
    """How often storms exceed high levels of a variable, with the uncertainty. Get one from `fit_tail`.

    Attributes:
        variable: the one that was fitted.
        sample: the rows of the peaks above the threshold, with their companions, in the order of time.
        censored: for each peak, whether the record breaks off there, so that it is only a lower bound.
        threshold: in the unit of the variable.
        rate: the number of those peaks in a year.
        observed_years: the length of the record, without its gaps.
        prior: the prior as it was used, with the chances that a declaration set.
        declared: what was given as `second_population`.
        pool: the records that it borrowed from.
        warnings: the reasons to doubt the tail.
    """

    variable: str
    sample: Record
    censored: Flags
    threshold: float
    rate: float
    observed_years: float
    prior: TailPrior
    declared: bool | tuple[int, ...] | None = None
    pool: tuple[Pooled, ...] = ()
    warnings: tuple[str, ...] = ()
    _curves: Curves

    def return_levels(
        self, return_periods: ArrayLike, *, confidence: float = 0.95, definition: Definition = "mean-interval"
    ) -> Returns:
        """The design value of each return period, with its central estimate and its interval.

        The design value is predictive: the expected number of storms above it is one in the return period.
        The interval is widened where needed to include it.

        Args:
            return_periods: in years.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.

        Returns:
            The levels in the unit of the variable. A period that is too short for the tail gets NaN.
        """
        periods = as_list(return_periods, "return periods")
        wanted = frequencies(periods, definition)
        curves = self._four_curves(confidence)
        level, central, lower, upper = (curve.level(wanted) for curve in curves)
        known = ~np.isnan(level)
        warnings = [*self._too_short(periods), *self._too_large(periods, level)]
        if not known.all():
            warnings.append(
                Notice(
                    f"There is no {periods[~known].max():g}-year level. The tail describes only storms that "
                    f"come at most {curves[0].frequencies[0]:.3g} times a year.",
                    code="no-level",
                )
            )
        central, lower = (np.where(known & np.isnan(x), curves[0].levels[0], x) for x in (central, lower))
        # A design level beyond the upper limit is one that a few heavy tails ask for; it is not ruled out.
        ends = np.where(known, [central, np.minimum(lower, level), np.maximum(upper, level)], np.nan)
        return _returns(periods, level, ends, confidence, definition, warnings)

    def return_periods(
        self, levels: ArrayLike, *, confidence: float = 0.95, definition: Definition = "mean-interval"
    ) -> Returns:
        """The predictive return period of each level, with its central estimate and its interval.

        Args:
            levels: in the unit of the variable.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.

        Returns:
            The return periods in years.

        Raises:
            SeawayError: if a level lies below the storms that the tail describes.
        """
        values, curves = as_list(levels, "levels"), self._four_curves(confidence)
        if values.min() < curves[0].levels[0]:
            raise SeawayError(
                f"the level {values.min():g} lies below the storms that the tail describes, which begin at "
                f"{curves[0].levels[0]:.4g}. Ask for a higher level, or lower the threshold."
            )
        periods, central, upper, lower = (periods_of(curve.frequency(values), definition) for curve in curves)
        ends = np.array([central, np.minimum(lower, periods), np.maximum(upper, periods)])
        found = _returns(periods, values, ends, confidence, definition, list(self._too_short(periods)))
        return attrs.evolve(found, bounded="return_period")

    def frequency(self, levels: ArrayLike) -> Floats:
        """How often storms are expected to exceed some levels.

        Args:
            levels: in the unit of the variable.

        Returns:
            The number of storms a year above each; NaN far below the threshold.
        """
        return self._curves.predictive.frequency(as_floats(levels, "levels"))

    def draws(self, count: int = 400, *, cautious: bool = False) -> tuple[Floats, Floats]:
        """Equally likely versions of the tail, to carry its uncertainty into your own calculation.

        Args:
            count: how many. They are spread evenly over the posterior, so they need no seed.
            cautious: whether to draw under the more doubting prior that widens the intervals.

        Returns:
            Rising levels, and for each draw a row with the number of storms a year above them.
        """
        count = int(as_number(count, "count", at_least=1, at_most=100_000))
        return self._curves.levels, self._curves.draws(count, cautious=cautious)

    @property
    def distribution(self) -> Marginal:
        """The GPD of the ordinary storms' excesses, at the posterior mean. No level is read from it."""
        return pareto(self._curves.posterior.mean("scale"), self._curves.posterior.mean("shape"))

    @property
    def standard_errors(self) -> dict[str, float]:
        """The posterior standard deviations of the ordinary storms' `scale` and `shape`."""
        return {name: self._curves.posterior.deviation(name) for name in ("scale", "shape")}

    @property
    def second_population(self) -> dict[str, float]:
        """What the record says of a second population of storms, such as hurricanes.

        `chance` is the probability that there is one. If there is, `rate` is the yearly number of its storms
        above the threshold, `scale` is that of their excesses, and `tropical` is the probability that they
        keep to the tropical season.
        """
        second = self._curves.posterior.second
        weights = self._curves.posterior.weights.sum(axis=0) * (second.kind != NONE)
        chance = float(weights.sum())
        if chance == 0:
            return {"chance": 0.0, "rate": math.nan, "scale": math.nan, "tropical": math.nan}
        return {
            "chance": min(chance, 1.0),
            "rate": self.rate * float(weights @ second.share) / chance,
            "scale": float(weights @ second.scale) / chance,
            "tropical": float(weights[second.kind == TROPICAL].sum()) / chance,
        }

    def _four_curves(self, confidence: float) -> tuple[Any, ...]:
        confidence = as_number(confidence, "confidence", above=0, below=1)
        return self._curves.predictive, self._curves.central, *self._curves.limits(confidence)

    def _too_short(self, periods: Floats) -> Iterator[Notice]:
        years = self.observed_years
        far = periods[np.isfinite(periods) & (periods > SHORT_RECORD * years * 1.1)]
        if len(far):
            yield Notice(
                f"A record of {in_years(years, 3)} is too short for return periods of "
                f"{in_years(far.min(), 4)} and more. Those design values rest mostly on prior assumptions "
                "about the tail, and their intervals are wide. A longer record, or a hindcast in `pool`, "
                "would narrow them.",
                code="short-record",
                serious=years < _FEWEST_YEARS,
            )

    def _too_large(self, periods: Floats, levels: Floats) -> Iterator[Notice]:
        beyond = periods[levels > LARGEST.get(self.variable, np.inf)]
        if len(beyond) and self._curves.convolution is None:
            yield Notice(
                f"From a return period of {in_years(beyond.min(), 4)}, the design value of "
                f"{worded(self.variable)} lies well above anything measured at sea. The method knows no "
                "physical limit, so use the central estimate and other evidence there.",
                code="implausible-level",
                serious=True,
            )

    def __repr__(self) -> str:
        return f"<Tail of {self.variable}: {len(self.sample)} peaks over {self.threshold:.4g}>"


def fit_tail(
    record: RecordSource,
    variable: str | None = None,
    *,
    prior: "str | Mapping[str, Any] | TailPrior | None" = None,
    second_population: bool | Sequence[int] | None = None,
    pool: "Sequence[Record | str | Path]" = (),
    censor: bool = True,
    threshold: "float | Spec | None" = None,
    declustering: Spec = DECLUSTERING,
    separation_hours: float = SEPARATION_HOURS,
    observed_years: float | None = None,
) -> Tail:
    r"""Fit the predictive tail of storm peaks, which is seaway's default source of design values.

    The manual's page on design values gives the method and its limits.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        prior: "waves", "wind", "periods", "responses", "vague", or a `TailPrior` or a table of its keys. By
            default, Hs, wind speed and wave periods get their own, and all else the vague one.
        second_population: whether rarer and far more severe storms occur, such as hurricanes, or a list of
            the months in which they do. By default the record decides.
        pool: up to 50 neighbouring records or longer hindcasts, to borrow the form of the tail from.
        censor: whether a peak at which the record breaks off counts as a lower bound.
        threshold: a level in the unit of the variable, or the rule that chooses one. By default it leaves
            $20\sqrt{Y}$ peaks in $Y$ observed years.
        declustering: the rule that tells storms apart, such as "runs" or "window".
        separation_hours: with "runs", a longer pause between exceedances starts a new storm. With "window", a
            peak is the highest value within this time on either side.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        The tail, whose `return_levels` are the design values.

    Raises:
        SeawayError: if fewer than 10 or more than 5,000 peaks lie above the threshold.

    Examples:
        >>> import numpy as np
        >>> from seaway import extremes
        >>> time = np.arange("2001", "2011", np.timedelta64(3, "h"), dtype="datetime64[h]")
        >>> sea = {"time": time, "hs": 2 * np.random.default_rng(0).weibull(2, len(time))}
        >>> levels = extremes.fit_tail(sea).return_levels([1, 50])
        >>> print(levels.level.round(1), levels.lower.round(1))
        [5.7 6.9] [5.5 6.2]
    """
    series = series_of(record, variable, observed_years=observed_years)
    belief = Belief.of(as_prior(prior_name(series.variable) if prior is None else prior), second_population)
    storms = declustered(series, declustering, separation_hours)
    return tail_of(series, storms, belief, threshold=threshold, pool=_pooled(pool, series), censor=censor)


def tail_of(
    series: Series,
    storms: Declustered,
    belief: Belief,
    *,
    threshold: "float | Spec | None" = None,
    pool: Sequence[tuple[str, Series]] = (),
    censor: bool = True,
) -> Tail:
    """See `fit_tail`."""
    require_variation(series)
    clock = Clock.of(series, censor=censor)
    sample = _sample(storms, threshold, clock)
    borrowed, pooled, doubts = borrow(sample, storms, pool, censor=censor) if pool else ([], [], [])
    in_time = np.argsort(sample.rows)
    rows = sample.rows[in_time]
    tail = Tail(
        variable=series.variable,
        sample=events_of(series, rows, float(series.durations.sum()) / len(rows)),
        censored=sample.censored[in_time],
        threshold=sample.threshold,
        rate=sample.rate,
        observed_years=series.years,
        prior=belief.prior,
        declared=belief.declared,
        pool=tuple(pooled),
        curves=Curves(
            posterior(sample, belief, pool=borrowed),
            dispersion(series.hours[rows], series.hours, series.durations),
        ),
    )
    merging = merging_doubts(storms, sample.threshold) if threshold is not None else []
    warnings = (*doubts, *merging, *coverage_doubts(series), *_doubts(tail))
    announce(warnings)
    return attrs.evolve(tail, warnings=warnings)


def within_storms(
    tail: Tail,
    factors: Floats | Callable[[Floats], Floats],
    weights: Floats,
    size: Callable[[Floats], Floats] | None = None,
) -> Tail:
    """The tail of the largest value within a storm: a rising `size` of its peak, times a random factor.

    Factors that change with the peak are a function, which gives a row for each weight from some peaks.
    Only its levels, frequencies and draws are those of that value; the rest describes the peaks still.
    """
    peaks = tail._curves.peak_levels
    sizes = peaks if size is None else size(peaks)
    convolution = Convolution(sizes, factors(peaks) if callable(factors) else factors, weights)
    return attrs.evolve(tail, curves=attrs.evolve(tail._curves, convolution=convolution))


def _pooled(pool: Any, target: Series) -> list[tuple[str, Series]]:
    sources = pool if isinstance(pool, list | tuple) else [pool]
    if len(sources) > MOST_POOLED:
        raise SeawayError(f"`pool` has more than the limit of {MOST_POOLED} records.")
    found = []
    for number, source in enumerate(sources, 1):
        with located(f"pool[{number - 1}]"):
            series = series_of(source, target.variable)
        files = series.record.sources
        found.append((Path(files[0]).name if files else f"pooled record {number}", series))
    return found


def _sample(storms: Declustered, threshold: "float | Spec | None", clock: Clock) -> PeakSample:
    try:
        level = as_threshold(THRESHOLD if threshold is None else threshold).choose(storms)
    except SeawayError:
        if threshold is not None:
            raise
        # A short record, or a list of storm peaks, gives all the storms that it has.
        level = float(storms.values[storms.rows(-np.inf)].min())
    count = len(storms.rows(level))
    if count < FEWEST_PEAKS:
        advice = "Give a longer record." if threshold is None else peak_count_advice(storms, level)
        raise too_few_peaks(storms, count, advice)
    if count > MOST_PEAKS:
        raise SeawayError(f"{count:,} peaks exceed the threshold, and the limit is {MOST_PEAKS:,}. Raise it.")
    return peak_sample(storms, level, clock)


def _doubts(tail: Tail) -> Iterator[Notice]:
    peaks, second = tail.sample[tail.variable], tail.second_population
    name, unit = worded(tail.variable), tail.sample.unit(tail.variable)
    if second["chance"] > _NOTABLE_CHANCE and tail.declared is None:
        kind = "late-summer storms, such as hurricanes" if second["tropical"] > 0.5 else "rare, severe storms"
        storms = max(round(second["rate"] * tail.observed_years), 1)
        yield Notice(
            f"The record of {name} probably holds a second population of {kind} "
            f"({min(second['chance'], 0.99):.0%} chance). The design values allow for them, but at long "
            f"return periods they rest on only about {counted(storms, 'such storm')}. If cyclones reach the "
            "site, declare them with `second_population`, and pool a longer hindcast if you have one.",
            code="second-population",
            serious=True,
        )
    if tail.censored.any():
        count, highest = int(tail.censored.sum()), with_unit(peaks[tail.censored].max(), unit, 4)
        yield Notice(
            f"The record of {name} has a gap at the peak of {count} of its {len(peaks)} highest storms. "
            f"{'The highest of those peaks' if count > 1 else 'That peak'} was {highest}. A storm may rise "
            "further during a gap, so the design values treat such a peak as a lower bound.",
            code="censored-peaks",
            serious=count > len(peaks) / 4,
        )
    expected = float(tail.frequency(peaks.max())) * tail.observed_years
    if expected < _RARELY:
        yield Notice(
            f"The largest {name}, {with_unit(peaks.max(), unit, 4)}, lies far above the other storms, with a "
            f"chance of only {expected:.1g} in a record this long. Either that value is faulty, or the "
            "design values are too low. If it is real, declare a `second_population` or give a wider prior.",
            code="outlier",
            serious=True,
        )


def _returns(
    periods: Floats, levels: Floats, ends: Floats, confidence: float, definition: str, warnings: list[Notice]
) -> Returns:
    announce(warnings)
    central, lower, upper = ends
    return Returns(
        return_period=periods,
        level=levels,
        central=central,
        lower=lower,
        upper=upper,
        interval=INTERVAL,
        confidence=float(confidence),
        definition=definition,
        warnings=tuple(warnings),
    )
