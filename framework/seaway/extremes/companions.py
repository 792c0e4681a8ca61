"""The value of another variable that comes with an extreme, month by month."""

import itertools
from collections.abc import Mapping

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.fitting import MAXIMA
from seaway.extremes.months import MONTHS, as_month
from seaway.extremes.regression import FORMS, Form, Regression, regress
from seaway.extremes.returns import Definition, Returns, as_list
from seaway.extremes.seasonal import Seasonal, seasonal_of
from seaway.extremes.series import is_direction
from seaway.interfaces.base import build
from seaway.interfaces.marginal import Marginal
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, announce, as_sentence, counted, quietly, unknown
from seaway.values.notices import Notice

RETURN_PERIODS = (20.0, 30.0, 50.0, 75.0, 100.0)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Companions:
    """The values of another variable at the monthly maxima. Get them from `fit_companions`.

    Attributes:
        variable: the companion.
        seasonal: the companion's own seasonal model, which is the benchmark; None if it cannot be fitted.
        extreme_levels, companion_levels: by month, the return levels of the two seasonal models.
        regressions: by month, form and whether the return levels are included as points. Those without enough
            pairs are absent.
        warnings: what had to be left out.
    """

    variable: str
    seasonal: Seasonal | None
    extreme_levels: Mapping[int, Returns]
    companion_levels: Mapping[int, Returns]
    regressions: Mapping[tuple[int, str, bool], Regression]
    warnings: tuple[str, ...]

    def regression(self, month: int, *, form: Form = "power", with_levels: bool = False) -> Regression:
        """One month's regression of the companion on the maxima.

        Args:
            month: from 1 to 12.
            form: "power" or "linear".
            with_levels: whether the pairs of the two models' return levels join the observed pairs.

        Returns:
            The fitted relation.
        """
        if form not in FORMS:
            raise unknown("form", form, FORMS)
        key = (as_month(month), form, with_levels)
        if key not in self.regressions:
            raise SeawayError(
                f"there is no such regression for {MONTHS[key[0] - 1]}. {' '.join(self.warnings)}"
            )
        return self.regressions[key]

    def relative_error(self, month: int, *, form: Form = "power") -> Floats:
        """How far a month's regression, at each return level, lies from the companion's own return level.

        Args:
            month: from 1 to 12.
            form: "power" or "linear".

        Returns:
            The absolute error in percent, for each return period.
        """
        regression = self.regression(month, form=form)
        benchmark = self.companion_levels[month].level if self.seasonal else np.nan
        return regression.relative_error(self.extreme_levels[month].level, benchmark)

    def __repr__(self) -> str:
        return f"<Companions: {self.variable}, {len(self.regressions)} regressions>"


def fit_companions(
    seasonal: Seasonal,
    variable: str,
    *,
    return_periods: ArrayLike = RETURN_PERIODS,
    confidence: float = 0.95,
    definition: Definition = "mean-interval",
) -> Companions:
    """Regress another variable on the monthly maxima at which it was observed, month by month.

    The method is that of Applied Sciences 10, 4794 (2020).

    Args:
        seasonal: the model of the maxima, from `fit_seasonal`.
        variable: the companion, which is another variable of the same record and no direction.
        return_periods: in years, at which the levels of the two variables are paired.
        confidence: of the intervals, between 0 and 1.
        definition: "mean-interval" if a return period is the mean time between exceedances, or
            "annual-probability" if it is one over the chance of an exceedance within a year.

    Returns:
        A linear and a power regression for each month.
    """
    periods, sample = as_list(return_periods, "return periods"), seasonal.sample
    if variable == seasonal.variable or is_direction(sample, variable):
        raise SeawayError(
            f"the companion must be another variable than {seasonal.variable}, and no direction."
        )
    x, y, words = sample[seasonal.variable], sample[variable], worded(variable)
    warnings: list[str] = []
    missing = np.isnan(y)
    if missing.any():
        text = f"The fits leave out {missing.sum()} of {len(y)} monthly maxima, which have no {words}."
        warnings.append(Notice(text, code="no-companion"))

    def levels(model: Seasonal) -> dict[int, Returns]:
        return {
            month: model.return_levels(periods, month=month, confidence=confidence, definition=definition)
            for month in range(1, 13)
        }

    with quietly():
        try:
            own = seasonal_of(sample.take(~missing), variable, build(Marginal, MAXIMA), "stepwise", "aic", [])
        except SeawayError as error:
            own = None
            text = f"There are no return levels of {words} to compare with. {as_sentence(error)}"
            warnings.append(Notice(text, code="no-companion"))
        first, second = levels(seasonal), levels(own) if own else {}
        regressions: dict[tuple[int, str, bool], Regression] = {}
        for month, form in itertools.product(first, FORMS):
            rows = (seasonal.months == month) & ~missing
            points = (first[month].level, second[month].level) if own else None
            found, doubts = _month_regressions(x[rows], y[rows], points, month, form)
            regressions |= found
            warnings += doubts
    if not regressions:
        raise SeawayError(f"too few data: no month has enough values of {variable} for a regression.")
    announce(warnings)
    return Companions(
        variable=variable,
        seasonal=own,
        extreme_levels=first,
        companion_levels=second,
        regressions=regressions,
        warnings=tuple(warnings),
    )


def _month_regressions(
    x: Floats, y: Floats, points: tuple[Floats, Floats] | None, month: int, form: Form
) -> tuple[dict[tuple[int, str, bool], Regression], list[str]]:
    """Of one month's pairs, alone and with any T-year points; and what they lack."""
    name = MONTHS[month - 1]
    try:
        plain = regress(x, y, form=form)
    except SeawayError:
        return {}, [Notice(f"{name} has too few pairs for a {form} regression.", code="no-companion")]
    found: dict[tuple[int, str, bool], Regression] = {(month, form, False): plain}
    if points is not None:
        found[month, form, True] = regress(np.append(x, points[0]), np.append(y, points[1]), form=form)
    lost = len(x) - len(plain.x)
    if not lost:
        return found, []
    text = f"The {form} regression of {name} leaves out {counted(lost, 'pair')} with a value of 0 or less."
    return found, [Notice(text, code="unused-pairs")]
