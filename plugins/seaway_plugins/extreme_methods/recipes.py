"""Return levels from storm peaks, from block maxima, from all sea states and from a contour."""

import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from seaway import ContourMethod, JointModel, Marginal, Record, SeawayError
from seaway.extremes import TailPrior, fit_maxima, fit_peaks, fit_tail, peaks
from seaway.plugin import Estimator, Floats, option
from seaway.plugin.extremes import SEPARATION_HOURS, Declustering, ExtremeMethod, Threshold, series_of


def _given(plugin: ExtremeMethod, *keys: str) -> dict[str, Any]:
    return {key: getattr(plugin, key) for key in keys if getattr(plugin, key) is not None}


def _long_enough(neighbours: Sequence[Record], record: Record, variable: str) -> list[Record]:
    """Those with the ten peaks that pooling takes, at the default tail's rate of 20 / sqrt(years)."""
    fewest_years = math.sqrt(series_of(record, variable).years) / 2
    return [other for other in neighbours if series_of(other, variable).years >= fewest_years]


@attrs.frozen
class Predictive(ExtremeMethod):
    """The design level of `extremes.fit_tail`.

    With `pool`, as in the preset `pooled`, it borrows from the other sites of its group in a back-test.
    """

    prior: str | TailPrior | None = option(None, "A name or a table; by default that of the variable.")
    second_population: bool | tuple[int, ...] | None = option(
        None, "Whether storms such as hurricanes occur, or their months; by default the record decides."
    )
    pool: bool = option(False, "Whether to borrow from the other sites of the group, in the same years.")
    censor: bool = option(True, "Whether a peak at which the record breaks off is a lower bound.")
    central: bool = option(False, "Whether to give the central estimate in place of the design level.")
    threshold: float | Threshold | None = option(
        None, "A level, or the rule that chooses one; by default `count`."
    )
    declustering: Declustering | None = option(None, "The rule that tells storms apart; by default `window`.")
    separation_hours: float = option(SEPARATION_HOURS, "The hours that separate two storms.", at_least=0)

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        return self._pooled_levels(record, variable, return_periods, ())

    def _pooled_levels(
        self, record: Record, variable: str, return_periods: Floats, neighbours: Sequence[Record]
    ) -> Floats:
        keys = ("prior", "second_population", "censor", "threshold", "declustering", "separation_hours")
        pool = _long_enough(neighbours, record, variable) if self.pool else []
        tail = fit_tail(record, variable, pool=pool, **_given(self, *keys))
        found = tail.return_levels(return_periods)
        return found.central if self.central else found.level


@attrs.frozen
class Peaks(ExtremeMethod):
    """A distribution that is fitted to the peaks over a threshold, as by `extremes.fit_peaks`."""

    distribution: Marginal | None = option(None, "Of the excesses; by default the GPD.")
    estimator: Estimator | None = option(None, "How to fit it; by default maximum likelihood.")
    threshold: float | Threshold | None = option(
        None, "A level, or the rule that chooses one; by default `automatic`."
    )
    declustering: Declustering | None = option(None, "The rule that tells storms apart; by default `runs`.")
    separation_hours: float = option(SEPARATION_HOURS, "The hours that separate two storms.", at_least=0)

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        keys = ("distribution", "estimator", "threshold", "declustering", "separation_hours")
        return fit_peaks(record, variable, **_given(self, *keys)).level(return_periods)


@attrs.frozen
class Maxima(ExtremeMethod):
    """A distribution that is fitted to yearly maxima, as by `extremes.fit_maxima`."""

    distribution: Marginal | None = option(None, "Of the maxima; by default the GEV.")
    estimator: Estimator | None = option(None, "How to fit it; by default maximum likelihood.")
    coverage: float | None = option(None, "The share of a year that must be observed.", at_least=0, at_most=1)

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        model = fit_maxima(record, variable, **_given(self, "distribution", "estimator", "coverage"))
        return model.level(return_periods)


@attrs.frozen
class ExponentialTail(ExtremeMethod):
    r"""The mean excess of the highest peaks over the next one, extrapolated in the logarithm of the period.

    If the $k$ highest peaks of $Y$ years exceed the next one, $u$, by $s$ on average, the $T$-year level is
    $u + s \ln(Tk / Y)$.
    """

    per_year: float = option(5.0, "The peaks in the tail, for each observed year.", above=0, at_most=100)

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        years = series_of(record, variable).years
        count = math.floor(self.per_year * years)
        below = np.nanmin(record[variable])
        highest = np.sort(peaks(record, variable, threshold=below, declustering="window")[variable])[::-1]
        if not 0 < count < len(highest):
            raise SeawayError(f"the record has {len(highest)} storms, and the tail is to take {count}.")
        threshold = highest[count]
        return threshold + (highest[:count] - threshold).mean() * np.log(return_periods * count / years)


@attrs.frozen
class AllStates(ExtremeMethod):
    """The quantile of a distribution of all sea states, each of which counts as an independent event."""

    distribution: Marginal = option(doc="Of the variable.")
    estimator: Estimator | None = option(None, "How to fit it; by default maximum likelihood.")

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        own = record.select([variable])
        fitted = self.distribution.fit(own[variable], weights=own.weights, estimator=self.estimator)
        return fitted.isf(series_of(record, variable).years / own.states / return_periods)


@attrs.frozen
class HighestOnContour(ExtremeMethod):
    """The variable's highest value on a contour."""

    model: JointModel = option(doc="A joint model that has the variable.")
    method: ContourMethod = option(doc="A contour method that works with it.")

    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        model = self.model.fit(record)
        contours = (self.method.compute(model, return_period=period) for period in return_periods)
        return np.array([contour[variable].max() for contour in contours])
