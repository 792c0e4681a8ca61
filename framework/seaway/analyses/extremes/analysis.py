"""The `[extremes]` table: return levels of one variable, with seasons and companions on request."""

from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway.analyses.defaults import defaults
from seaway.analyses.extremes import report, signals
from seaway.analyses.extremes.fitted import FittedLevels
from seaway.analyses.extremes.options import Options
from seaway.analyses.extremes.predictive import PredictiveLevels
from seaway.analyses.extremes.rivals import rival_findings
from seaway.analyses.extremes.seasons import seasonal_findings
from seaway.analyses.extremes.subsets import subset_findings
from seaway.analyses.tails import Method
from seaway.covariates.subsets import Request
from seaway.covariates.trend import trend_notices
from seaway.extremes.backtesting import labelled_methods
from seaway.extremes.returns import Returns
from seaway.extremes.series import Series, dated_series, require_variation, series_of
from seaway.interfaces.analysis import Context
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.values.errors import SeawayError
from seaway.values.notices import about

RETURN_PERIODS = (1.0, 10.0, 20.0, 50.0, 100.0)


@attrs.frozen
class ReturnLevels(Options):
    """Estimate return levels, with intervals.

    Notes:
        In `results.json`, `extremes` has the fit and its `levels`, each with `return_period`, `level`,
        `central`, `lower` and `upper`. On request it also has `return_periods`, `seasonal` and `companion`.

        Each entry of `sectors`, `months` and `seasons` has its `centre`, `from` and `to`, or its `month`, or
        its `season` and `months`. It also has its `storms`, `share_of_time` and `levels`. In `by_sectors`,
        `by_months` and `by_seasons`, `design` has the `levels` and the `composite_return_period` of each
        return period and rule.
    """

    name: ClassVar[str] = "extremes"
    reads: ClassVar = "either"

    def prepared(self, context: Context) -> Self:
        if context.holds_signal:
            return attrs.evolve(self, **signals.prepared(self, context.signal))
        if self.acer:
            raise SeawayError("`acer` is for a signal, but the data are a record of sea states.")
        if self.seasonal or self.companion is not None:
            dated_series(context.record, self.variable)
        series = series_of(context.record, self.variable)
        require_variation(series)
        self.divisions(context.record, series.variable)
        if self.companion is not None:
            context.record.select([series.variable, self.companion])
        method = self._method(series, context.format)
        # No level has an annual probability of one.
        usual = RETURN_PERIODS[1:] if self.definition == "annual-probability" else RETURN_PERIODS
        return attrs.evolve(
            self,
            variable=series.variable,
            method=method,
            block=(self.block or "year") if method == "maxima" else None,
            return_periods=tuple(dict.fromkeys(self.return_periods or usual)),
            seasonal=self.seasonal or self.companion is not None,
        )

    def _method(self, series: Series, format: int) -> Method:
        possible = self.possible_methods()
        annual = 360 * 24 <= series.state_hours <= 370 * 24
        preferred = ["maxima"] if annual else []
        return next(m for m in (*preferred, defaults(format)["extremes"], *possible) if m in possible)

    def run(self, context: Context) -> Findings:
        if context.holds_signal:
            return signals.findings(self, context.signal, context.seed)
        with context.progress("Fitting the extremes"):
            fit = (PredictiveLevels if self.method == "predictive" else FittedLevels).of(self, context)
            levels = fit.levels(self.return_periods)
        if np.isnan(levels.level).all():
            raise SeawayError(levels.warnings[-1])
        model, name = fit.model, fit.model.variable
        unit = context.record.unit(name)
        table = report.levels_table(f"Return levels of {name}", unit, levels)
        results = {
            "variable": name,
            "unit": unit,
            "method": self.method,
            "threshold": model.threshold,
            "block": self.block,
            "count": len(model.sample),
            "rate": model.rate,
            "observed_years": model.observed_years,
            **{key: getattr(levels, key) for key in ("definition", "interval", "confidence")},
            "levels": levels.rows(),
            "file": File(f"return levels {name}", table),
            "sample_file": File(f"extremes {name}", report.sample_table(model.sample)),
        }
        found = fit.findings(levels) + Findings(
            results=results,
            design_values=[self._design_value(name, unit, row, fit.label) for row in levels.rows()],
            notices=about(f"Extremes of {name}", [*model.warnings, *levels.warnings]),
            summary=[table],
            shared=model,
        )
        if self.levels:
            found += self._periods(fit, unit)
        found += Findings(summary=[report.convention(levels)]) + self._divided(context, fit, levels)
        if self.rivals:
            found += rival_findings(labelled_methods(self.rivals), context.record, name, levels)
        if self.seasonal:
            options = self.given("selection", "criterion", "coverage")
            found += seasonal_findings(context, name, levels, self.companion, options)
        return found

    def _divided(self, context: Context, fit: PredictiveLevels | FittedLevels, levels: Returns) -> Findings:
        """Sectors, months and seasons, which share out the storms of this fit; and any clear trend."""
        series = series_of(context.record, fit.model.variable)
        request = Request(
            levels.return_period, self.confidence, self.definition, self.separation_hours, context.seed
        )
        whole = partial(fit.levels, definition="mean-interval")
        found = subset_findings(
            series, whole, self.divisions(context.record, series.variable), request, self.cap
        )
        return found + Findings(
            notices=trend_notices(context.record, series.variable) if context.format > 1 else ()
        )

    def _design_value(self, name: str, unit: str, row: dict[str, Any], label: str) -> DesignValue:
        return DesignValue(
            name,
            row["level"],
            unit=unit,
            return_period=row["return_period"],
            central=row["central"] if self.method == "predictive" else None,
            lower=row["lower"],
            upper=row["upper"],
            confidence=self.confidence,
            method=label,
            heading=f"{row['return_period']:g}-year return level",
        )

    def _periods(self, fit: PredictiveLevels | FittedLevels, unit: str) -> Findings:
        """The return periods of the `levels`."""
        periods, name = fit.periods(self.levels), fit.model.variable
        table = report.periods_table(name, unit, periods)
        return Findings(
            results={"return_periods": periods.rows()},
            notices=about(f"Extremes of {name}", periods.warnings),
            summary=[table],
            files=[File(f"return periods {name}", table)],
        )
