"""A fitted model of extremes, and its return levels."""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.intervals import RESAMPLES, Interval, Intervals
from seaway.extremes.occurrence import Blocks, Occurrence, Storms
from seaway.extremes.returns import (
    Definition,
    Returns,
    as_list,
    extrapolation,
    frequencies,
    is_annual,
    periods_of,
    unreached,
)
from seaway.inference.entrance import is_traced, traceable
from seaway.inference.namespace import namespace
from seaway.inference.parametric import attach
from seaway.inference.sample import Sample
from seaway.interfaces.base import name_of
from seaway.interfaces.distribution import by_maximum_likelihood
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Array, Flags, Floats, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import in_years

_VAGUE = 3
"""An interval says little that reaches so many times further above a level than that lies above the data."""


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Extremes(Plotted):
    """A distribution fitted to storm peaks or block maxima. Get one from `fit_peaks` or `fit_maxima`.

    Attributes:
        variable: the one that was fitted.
        sample: the rows of the peaks or maxima, with their companions.
        distribution: of the excesses over the threshold, or of the maxima.
        threshold: in the unit of the variable; None for maxima.
        rate: the number of storms or blocks in a year.
        observed_years: the time that the sample was taken from.
        warnings: the reasons to doubt the fit.
    """

    variable: str
    sample: Record
    distribution: Marginal
    threshold: float | None
    rate: float
    observed_years: float
    warnings: tuple[str, ...] = ()

    def with_params(self, values: Mapping[str, Array]) -> Self:
        """Change the parameters of the distribution, as when JAX differentiates a return level.

        Args:
            values: the new parameters by name.

        Returns:
            A copy of the model with those parameters.
        """
        changed = self.distribution.with_params(values, inference=self.distribution.inference)
        return attrs.evolve(self, distribution=changed)

    def return_levels(
        self,
        return_periods: ArrayLike,
        *,
        interval: Interval | None = None,
        confidence: float = 0.95,
        definition: Definition = "mean-interval",
        resamples: int = RESAMPLES,
        seed: int | np.random.Generator | None = 0,
    ) -> Returns:
        """The level of each return period, with a confidence interval.

        While JAX traces a parameter or the periods, there are levels but no intervals.

        Args:
            return_periods: in years.
            interval: "profile" (the profile likelihood, with the rate of storms as a parameter), "delta"
                (symmetric) or "bootstrap" (percentiles of refits). The default is the first for maximum
                likelihood, and otherwise the last.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.
            resamples, seed: the number of the bootstrap's refits, and the seed of its draws.

        Returns:
            The levels in the unit of the variable. A period shorter than the time between storms gets NaN.
        """
        if is_traced(self.distribution, self.rate, return_periods):
            return _traced_levels(self._occurrence, return_periods, self.threshold, definition)
        periods = as_list(return_periods, "return periods")
        frequency, intervals = (
            frequencies(periods, definition),
            self._intervals(interval, confidence, resamples, seed),
        )
        known = self._describes(frequency)
        level, lower, upper = ends = np.full((3, len(periods)), np.nan)
        if known.any():
            found = [intervals.model.level(frequency[known]), *intervals.of_levels(frequency[known])]
            ends[:, known] = (self.threshold or 0.0) + np.array(found)
        warnings = extrapolation(periods, self.observed_years) + intervals.warnings
        if not known.all():
            advice = "Use shorter blocks, or peaks" if self.threshold is None else "Lower the threshold"
            text = (
                f"There is no {periods[~known].max():g}-year level. With {self.rate:.3g} events a year, it "
                f"lies below what the model describes. {advice}."
            )
            warnings.append(Notice(text, code="no-level"))
        values = self.sample[self.variable]
        vague = upper - level > _VAGUE * np.maximum(level - values.min(), values.std())
        if vague.any():
            text = (
                f"The data set hardly any upper limit on the levels of {in_years(periods[vague].min())} and "
                "more. Do not design to them, but use a longer record."
            )
            warnings.append(Notice(text, code="wide-interval"))
        if np.isnan(ends[:, known]).any():
            text = f"The fit has no standard errors, so there is no {intervals.kind} interval."
            warnings.append(Notice(text, code="no-interval"))
        return _announced(periods, level, lower, upper, intervals, definition, warnings)

    def level(self, return_periods: ArrayLike) -> Floats:
        """The level of each return period, without the cost of an interval.

        Args:
            return_periods: mean times between exceedances, in years.

        Returns:
            The levels in the unit of the variable; NaN below what the model describes.
        """
        frequency = frequencies(as_list(return_periods, "return periods"), "mean-interval")
        known = self._describes(frequency)
        levels = self._occurrence.level(np.where(known, frequency, self.rate / 2))
        return np.where(known, (self.threshold or 0.0) + levels, np.nan)

    def _describes(self, frequency: Floats) -> Flags:
        return frequency <= self.rate * (20 if self.threshold is None else 1)

    def return_periods(
        self,
        levels: ArrayLike,
        *,
        interval: Interval | None = None,
        confidence: float = 0.95,
        definition: Definition = "mean-interval",
        resamples: int = RESAMPLES,
        seed: int | np.random.Generator | None = 0,
    ) -> Returns:
        """The return period of each level, with a confidence interval.

        Args:
            levels: in the unit of the variable, at or above any threshold.
            interval: "profile" (the profile likelihood, with the rate of storms as a parameter), "delta"
                (symmetric) or "bootstrap" (percentiles of refits). The default is the first for maximum
                likelihood, and otherwise the last.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.
            resamples, seed: the number of the bootstrap's refits, and the seed of its draws.

        Returns:
            The return periods in years. They are infinite beyond the end of the fitted distribution.
        """
        values, intervals = as_list(levels, "levels"), self._intervals(interval, confidence, resamples, seed)
        if self.threshold is not None and values.min() < self.threshold:
            raise SeawayError(
                f"the level {values.min():g} lies below the threshold of {self.threshold:.4g}, of which the "
                "model says nothing. Lower the threshold."
            )
        excess = values - (self.threshold or 0.0)
        periods = periods_of(intervals.model.frequency(excess), definition)
        upper, lower = (periods_of(end, definition) for end in intervals.of_frequencies(excess))
        warnings = (
            extrapolation(periods, self.observed_years) + intervals.warnings + unreached(periods, values)
        )
        found = _announced(periods, values, lower, upper, intervals, definition, warnings)
        return attrs.evolve(found, bounded="return_period", central=periods)

    def maximum(self, *, years: float = 1.0) -> Marginal:
        """The distribution of the largest value in some time, from peaks with a GPD or an exponential tail.

        Args:
            years: that time.

        Returns:
            A GEV or a Gumbel distribution, which holds above the threshold.
        """
        convert: Any = getattr(self.distribution, "poisson_maximum", None)
        if self.threshold is None or convert is None:
            raise SeawayError(
                "a maximum follows from peaks with a gpd or an exponential tail, not "
                f"{name_of(self.distribution)}{' of block maxima' if self.threshold is None else ''}."
            )
        maximum = convert(self.rate * as_number(years, "years", above=0))
        return maximum.with_params({"location": maximum.params["location"] + self.threshold})

    @property
    def _occurrence(self) -> Occurrence:
        if self.threshold is None:
            return Blocks(distribution=self.distribution, events_per_year=self.rate)
        storms = Storms(distribution=self.distribution).with_params({"events_per_year": self.rate})
        return attach(storms, distribution=self.distribution)  # With the account of its fit.

    def _intervals(self, kind: str | None, confidence: float, resamples: int, seed: Any) -> Intervals:
        account = self.distribution.inference
        assert account is not None
        sample = Sample.of({"the data": self.sample[self.variable] - (self.threshold or 0.0)})
        return Intervals(
            model=self._occurrence,
            sample=Sample((self.distribution.admit(sample.x, sample.weights)[0],), sample.weights),
            years=self.observed_years,
            kind=kind or ("profile" if by_maximum_likelihood(account) else "bootstrap"),
            confidence=confidence,
            resamples=resamples,
            seed=seed,
        )

    def __repr__(self) -> str:
        events = "maxima" if self.threshold is None else f"peaks over {self.threshold:.4g}"
        return f"<Extremes of {self.variable}: {name_of(self.distribution)} for {len(self.sample)} {events}>"


@traceable
def _traced_levels(model: Occurrence, return_periods: Array, threshold: Array, definition: str) -> Returns:
    xp = namespace()
    periods = xp.ravel(xp.floats(return_periods, "return periods"))
    frequency = -xp.log1p(-1 / periods) if is_annual(definition) else 1 / periods
    known = frequency <= model.events_per_year * (20 if threshold is None else 1)
    level = xp.where(known, (0.0 if threshold is None else threshold) + model.level(frequency), np.nan)
    none = np.full(len(periods), np.nan)
    return Returns(
        return_period=periods,
        level=level,
        lower=none,
        upper=none,
        interval="",
        confidence=np.nan,
        definition=definition,
    )


def _announced(
    periods: Any,
    level: Any,
    lower: Any,
    upper: Any,
    intervals: Intervals,
    definition: str,
    warnings: list[str],
) -> Returns:
    announce(warnings)
    return Returns(
        return_period=periods,
        level=level,
        lower=lower,
        upper=upper,
        interval=intervals.kind,
        confidence=intervals.confidence,
        definition=definition,
        warnings=tuple(warnings),
    )
