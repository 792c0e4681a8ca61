"""The seasonal model of monthly maxima (Menendez et al. 2009)."""

from collections.abc import Iterator
from typing import Literal, get_args

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.blocks import COVERAGE, maxima_of
from seaway.extremes.fitting import MAXIMA, tail_faults
from seaway.extremes.harmonics import Harmonics, Selection, select_harmonics
from seaway.extremes.months import MONTHS, as_month, calendar_months
from seaway.extremes.occurrence import Blocks, frequency_at, level_at
from seaway.extremes.returns import (
    Definition,
    Returns,
    as_list,
    extrapolation,
    frequencies,
    periods_of,
    unreached,
)
from seaway.extremes.series import dated_series, require_variation
from seaway.inference.delta import delta_errors, derivatives
from seaway.inference.result import Inference, normal_reach
from seaway.interfaces.base import Spec, build
from seaway.interfaces.marginal import Marginal
from seaway.numerics.roots import bisect
from seaway.report.wording import in_words
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import in_years

FEWEST_MONTHS = 36
_YEAR = np.arange(1, 13)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Seasonal(Shown):
    """Monthly maxima with harmonics in their parameters. Get one from `fit_seasonal`.

    Attributes:
        variable: the one that was fitted.
        sample: the rows of the maxima, with their companions.
        steps: each step of the selection, with the criterion after it.
        warnings: the reasons to doubt the fit.
    """

    variable: str
    sample: Record
    steps: tuple[tuple[str, float], ...]
    warnings: tuple[str, ...]
    _harmonics: Harmonics

    @property
    def terms(self) -> tuple[str, ...]:
        """The harmonics that were chosen, such as "scale annual"."""
        return self._harmonics.terms

    @property
    def params(self) -> dict[str, float]:
        """The coefficients: "location.mean", "location.cos1" for cos(2 pi t), up to "shape.sin2"."""
        values = self._harmonics.coefficients[self._harmonics.used]
        return dict(zip(self.inference.names, values.tolist(), strict=True))

    @property
    def inference(self) -> Inference:
        """The account of the fit, with its likelihood, AIC and covariance."""
        return self._harmonics.inference

    @property
    def months(self) -> Indices:
        """The month of each row of `sample`, from 1 to 12."""
        assert self.sample.time is not None
        return calendar_months(self.sample.time)

    def distribution(self, month: int) -> Marginal:
        """The distribution of one month's maximum.

        Args:
            month: from 1 to 12.

        Returns:
            The marginal with that month's parameters.
        """
        return self._harmonics.at(as_month(month))

    def return_levels(
        self,
        return_periods: ArrayLike,
        *,
        month: int | None = None,
        confidence: float = 0.95,
        definition: Definition = "mean-interval",
    ) -> Returns:
        """The level of each return period, for one month or for the whole year.

        A month's level counts the exceedances in that month alone. The all-year level is where the twelve
        months' rates add up to one in the return period, so it lies above every month's. The intervals are by
        the delta method, and hold the truth less often than they state.

        Args:
            return_periods: in years.
            month: from 1 to 12; the whole year by default.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.

        Returns:
            The levels with their intervals, in the unit of the variable.
        """
        periods = as_list(return_periods, "return periods")
        frequency, reach = frequencies(periods, definition), normal_reach(confidence)
        if month is None:
            level, gradients = self._all_year(frequency)
        else:
            months = np.full(len(periods), as_month(month))
            level, slopes = derivatives(level_at, self._blocks(months), frequency)
            gradients = self._harmonics.chained(slopes, months)
        margin = reach * delta_errors(gradients, self.inference.covariance)
        # No level of a longer period can lie below the one that is exceeded every other year.
        usual = self._all_year(np.array([0.5]))[0] if month is None else self._blocks(months[:1]).level(0.5)
        warnings: list[str] = []
        loose = (frequency <= 0.1) & (level - margin < usual)
        if loose.any():
            text = (
                f"The levels of {in_years(periods[loose].min())} and more are too uncertain for the delta "
                "method. Its intervals are symmetric, so both their ends are too low."
            )
            warnings.append(Notice(text, code="rough-interval"))
        return self._returns(
            periods, level, (level - margin, level + margin), confidence, definition, warnings
        )

    def return_periods(
        self,
        levels: ArrayLike,
        *,
        month: int | None = None,
        confidence: float = 0.95,
        definition: Definition = "mean-interval",
    ) -> Returns:
        """The return period of each level, for one month or for the whole year.

        Args:
            levels: in the unit of the variable.
            month: from 1 to 12; the whole year by default.
            confidence: of the intervals, between 0 and 1.
            definition: "mean-interval" if a return period is the mean time between exceedances, or
                "annual-probability" if it is one over the chance of an exceedance within a year.

        Returns:
            The return periods in years, with intervals by the delta method on the logarithm of the rate.
        """
        values = as_list(levels, "levels")
        frequency, gradients = self._frequency(
            values, _YEAR if month is None else np.array([as_month(month)])
        )
        with np.errstate(all="ignore"):
            errors = delta_errors(gradients, self.inference.covariance) / frequency
            factor = np.exp(normal_reach(confidence) * errors)
            periods, lower, upper = (periods_of(frequency * by, definition) for by in (1, factor, 1 / factor))
        found = self._returns(
            periods, values, (lower, upper), confidence, definition, unreached(periods, values)
        )
        return attrs.evolve(found, bounded="return_period", central=periods)

    def _returns(
        self,
        periods: Floats,
        level: Floats,
        ends: tuple[Floats, Floats],
        confidence: float,
        definition: str,
        warnings: list[str],
    ) -> Returns:
        warnings = extrapolation(periods, len(self.sample) / 12) + warnings
        announce(warnings)
        return Returns(
            return_period=periods,
            level=level,
            lower=ends[0],
            upper=ends[1],
            interval="delta",
            confidence=confidence,
            definition=definition,
            warnings=tuple(warnings),
        )

    def _blocks(self, months: Indices) -> Blocks:
        return Blocks(distribution=self._harmonics.at(months), events_per_year=1.0)

    def _all_year(self, frequency: Floats) -> tuple[Floats, Floats]:
        """The level at which the months' frequencies add up, and its gradient as an implicit function."""
        year = self._blocks(_YEAR)
        ends = (year.level(frequency[:, None] / share).max(axis=1) for share in (1, 12))
        level = bisect(lambda z: frequency - year.frequency(z[:, None]).sum(axis=1), *ends)
        fall = (year.distribution.pdf(level[:, None]) / year.distribution.cdf(level[:, None])).sum(axis=1)
        return level, self._frequency(level, _YEAR)[1] / fall[:, None]

    def _frequency(self, levels: Floats, months: Indices) -> tuple[Floats, Floats]:
        """How often a year levels are exceeded in some months together, and the gradient of that."""
        rows = np.tile(months, len(levels))
        slopes = derivatives(frequency_at, self._blocks(rows), levels.repeat(len(months)))[1]
        frequency = self._blocks(months).frequency(levels[:, None])
        slopes = self._harmonics.chained(np.where(frequency.reshape(-1, 1) > 0, slopes, 0.0), rows)
        return frequency.sum(axis=1), slopes.reshape(len(levels), len(months), -1).sum(axis=1)

    def __repr__(self) -> str:
        terms = ", ".join(self.terms) or "no harmonics"
        return f"<Seasonal {self.variable}: {len(self.sample)} months; {terms}>"


def fit_seasonal(
    record: RecordSource,
    variable: str | None = None,
    *,
    selection: Selection = "stepwise",
    criterion: Literal["aic", "bic"] = "aic",
    coverage: float = COVERAGE,
    distribution: Spec = MAXIMA,
) -> Seasonal:
    """Fit monthly maxima with annual and semi-annual harmonics in each parameter of a distribution.

    Args:
        record: a record with times, or anything that `seaway.read` takes. It needs 36 months or more.
        variable: the one to analyse; by default `hs`, or the only one.
        selection: "forward" adds harmonics, "backward" drops them and "stepwise" does both, for as long as
            the criterion falls. "all" keeps every one, which for a GEV makes 15 coefficients.
        criterion: "aic" or "bic".
        coverage: the share of a month that must be observed for it to count.
        distribution: of the maxima; the GEV by default.

    Returns:
        The fitted model, which gives return levels by month.
    """
    for what, value, known in (
        ("selection", selection, get_args(Selection)),
        ("criterion", criterion, ("aic", "bic")),
    ):
        if value not in known:
            raise unknown(what, value, known)
    series = dated_series(record, variable)
    require_variation(series)
    maxima, warnings = maxima_of(series, "month", coverage, 1)
    fitted = seasonal_of(
        maxima, series.variable, build(Marginal, distribution), selection, criterion, warnings
    )
    announce(fitted.warnings)
    return fitted


def seasonal_of(
    maxima: Record, variable: str, family: Marginal, selection: str, criterion: str, warnings: list[str]
) -> Seasonal:
    """The seasonal model of a record that has one row a month."""
    if len(maxima) < FEWEST_MONTHS:
        raise SeawayError(
            f"too few monthly values of {variable}: there are {len(maxima)}, and seasons take at least "
            f"{FEWEST_MONTHS}. Give a longer record."
        )
    if not family.free:
        raise SeawayError("every parameter of the distribution is given, so there is nothing to fit.")
    assert maxima.time is not None
    months = calendar_months(maxima.time)
    harmonics, steps = select_harmonics(family, maxima[variable], months, selection, criterion)
    found = (*warnings, *_doubts(harmonics, months))
    return Seasonal(variable=variable, sample=maxima, steps=tuple(steps), warnings=found, harmonics=harmonics)


def _doubts(harmonics: Harmonics, months: Indices) -> Iterator[Notice]:
    thin = np.bincount(months - 1, minlength=12) < 2
    if thin.any():
        text = f"There are fewer than two maxima of {_named(thin)}, so the levels there are interpolated."
        yield Notice(text, code="thin-subset")
    heavy, abrupt = tail_faults(harmonics.at(_YEAR))
    if np.any(heavy):
        yield Notice(
            f"In {_named(heavy)}, the fitted tail is so heavy that it has no variance, so long return levels "
            "may be far too high.",
            code="heavy-tail",
        )
    if np.any(abrupt):
        text = f"In {_named(abrupt)}, the fitted tail ends abruptly, so long return levels may be too low."
        yield Notice(text, code="bounded-tail")


def _named(months: Flags) -> str:
    return in_words(np.compress(np.broadcast_to(months, 12), MONTHS))
