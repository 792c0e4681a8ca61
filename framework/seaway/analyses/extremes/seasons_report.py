"""Seasonal levels and companion values as tables and figures."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from seaway.analyses.extremes.report import convention
from seaway.analyses.marginals.report import draw_qq
from seaway.extremes.companions import Companions
from seaway.extremes.months import MONTHS
from seaway.extremes.observed import empirical
from seaway.extremes.regression import FORMS, WIND_GUIDELINES, Regression, Relation
from seaway.extremes.returns import Returns
from seaway.extremes.seasonal import Seasonal
from seaway.interfaces.base import build
from seaway.interfaces.marginal import Marginal
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, cloud, panels, panels_size

ALL_YEAR = "all year"
BENCHMARK_YEARS = 50.0
_TOO_NARROW = "In simulations these intervals hold the truth less often than they state."
_FORM_COLOURS: dict[str, str] = dict(zip(FORMS, COLOURS, strict=False))


def seasonal_table(model: Seasonal, levels: Mapping[str, Returns]) -> Table:
    """A row for each month, and a column for each return period. A study has one all-year level: not this."""
    unit, year = model.sample.unit(model.variable), levels[ALL_YEAR]
    headings = ["month", *(labelled(f"{period:g}-year", unit) for period in year.return_period)]
    rows = [[name, *returns.level.tolist()] for name, returns in levels.items() if name != ALL_YEAR]
    note = "These months do not add up to the all-year level. Those that do come from `months` (--months)."
    return Table(f"A rival: the seasonal GEV's levels of {model.variable}", headings, rows, note=note)


def seasonal_intervals_table(model: Seasonal, levels: Mapping[str, Returns]) -> Table:
    """Every seasonal level with its interval."""
    ends = (labelled(key, model.sample.unit(model.variable)) for key in ("level", "lower", "upper"))
    keys = ("return_period", "level", "lower", "upper")
    rows = [[name, *map(row.get, keys)] for name, returns in levels.items() for row in returns.rows()]
    note = f"A month's level counts the exceedances in that month alone. {convention(levels[ALL_YEAR])}"
    note += f" {_TOO_NARROW}"
    return Table(
        "The rival's levels with intervals", ["month", "return period (years)", *ends], rows, note=note
    )


def seasonal_blocks(model: Seasonal, levels: Mapping[str, Returns], criterion: str) -> Iterator[Block]:
    """The seasonal model, how it was chosen, and its levels."""
    yield (
        f"The model was fitted to {len(model.sample)} monthly maxima, with "
        f"{'the harmonics ' + ', '.join(model.terms) if model.terms else 'no harmonics'}. "
        f"Its log-likelihood is {model.inference.log_likelihood:.2f}."
    )
    yield Figure(
        "Monthly maxima and the longest return level, by month and for the whole year; and a QQ plot of the "
        "maxima, each as the normal score that its month's distribution gives it.",
        partial(_draw_seasons, model=model, levels=levels),
        size=(9.0, 3.8),
    )
    yield Table("Selection", ["step", criterion.upper()], model.steps, digits=5)
    errors = model.inference.standard_errors
    yield Table(
        "Coefficients",
        ["coefficient", "value", "standard error"],
        [[name, value, errors[name]] for name, value in model.params.items()],
        note="cos1 multiplies cos(2 pi t) and cos2 cos(4 pi t), with t = (month - 0.5) / 12.",
    )
    yield seasonal_intervals_table(model, levels)


def regression_rows(companions: Companions) -> list[dict[str, Any]]:
    """The numbers of every regression. The relative error is at the period nearest to 50 years."""
    rows = []
    for (month, form, with_levels), line in companions.regressions.items():
        extreme, own = companions.extreme_levels[month], companions.companion_levels.get(month)
        at = np.abs(extreme.return_period - BENCHMARK_YEARS).argmin()
        error = line.relative_error(extreme.level[at], own.level[at]) if own else np.nan
        numbers = {"pairs": len(line.x), "b": line.b, "alpha": line.alpha, "sigma": line.sigma}
        rows.append(
            {
                "month": month,
                "form": form,
                "with_levels": with_levels,
                **numbers,
                "relative_error": float(error),
            }
            | line.diagnostics()
        )
    return rows


def regression_table(rows: list[dict[str, Any]]) -> Table:
    """See `regression_rows`."""
    keys = [
        "form",
        "with_levels",
        "pairs",
        "b",
        "alpha",
        "sigma",
        "relative_error",
        "p_normal",
        "p_constant_spread",
    ]
    return Table(
        "Companion regressions",
        ["month", "form", "with T-year points", *keys[2:6], "error (%)", "p, normal", "p, constant spread"],
        [[MONTHS[row["month"] - 1], *map(row.get, keys)] for row in rows],
        note="Power: b x^alpha; linear: b + alpha x. The error is against the companion's own seasonal "
        "model, at the return period nearest to 50 years. A small p speaks against an assumption about the "
        "residuals.",
    )


def companion_rows(companions: Companions, confidence: float) -> list[dict[str, Any]]:
    """The companion of each month's T-year levels, from the observed pairs."""
    rows = []
    for (month, form, with_levels), line in companions.regressions.items():
        for row in () if with_levels else companions.extreme_levels[month].rows():
            x = row["level"]
            values = [line.predict(x), *line.interval(x, confidence=confidence), *line.simplified_interval(x)]
            values += line.interval(x, of="mean", confidence=confidence)
            keys = [
                "companion",
                *(kind + end for kind in ("", "simplified_", "mean_") for end in ("lower", "upper")),
            ]
            rows.append(
                {"month": month, "form": form, "return_period": row["return_period"], "level": x}
                | dict(zip(keys, map(float, values), strict=True))
            )
    return rows


def companion_table(model: Seasonal, companions: Companions, rows: list[dict[str, Any]]) -> Table:
    """See `companion_rows`."""
    extreme, companion = _labels(model, companions)
    return Table(
        "Companion values",
        [
            "month",
            "form",
            "return period (years)",
            extreme,
            companion,
            "lower",
            "upper",
            "simplified lower",
            "simplified upper",
            "line lower",
            "line upper",
        ],
        [[MONTHS[row["month"] - 1], *list(row.values())[1:]] for row in rows],
        note="The intervals are of a future value, exact and simplified to two sigma on either side; and of "
        "the regression line itself.",
    )


def companion_blocks(model: Seasonal, companions: Companions, confidence: float) -> Iterator[Block]:
    """The regressions of each month, and their residuals."""
    guidelines = WIND_GUIDELINES if (model.variable, companions.variable) == ("hs", "wind_speed") else {}
    size = panels_size(12, across=4, height=2.4)
    yield Figure(
        "The companion against the monthly maximum. Bands are the intervals of future values. Thin lines "
        "include the T-year points of the two seasonal models, which are shown with their intervals.",
        partial(
            _draw_regressions,
            model=model,
            companions=companions,
            guidelines=guidelines,
            confidence=confidence,
        ),
        size=size,
    )
    yield regression_table(regression_rows(companions))
    for caption, on_paper in (
        ("against the fitted values, both standardised", False),
        ("on normal paper", True),
    ):
        yield Figure(
            f"Residuals {caption}.",
            partial(_draw_residuals, companions=companions, on_paper=on_paper),
            size=(9.0, 5.4),
        )
    longest = companions.extreme_levels[1].return_period.max()
    rows = [row for row in companion_rows(companions, confidence) if row["return_period"] == longest]
    yield companion_table(model, companions, rows)


def _labels(model: Seasonal, companions: Companions) -> list[str]:
    return [labelled(name, model.sample.unit(name)) for name in (model.variable, companions.variable)]


def _draw_seasons(canvas: Canvas, model: Seasonal, levels: Mapping[str, Returns]) -> None:
    axes, quantiles = canvas.subplots(1, 2, width_ratios=[2, 1])
    year, months, values = levels[ALL_YEAR], np.arange(1, 13), model.sample[model.variable]
    at = year.return_period.argmax()
    level, lower, upper = (
        [getattr(levels[name], key)[at] for name in MONTHS] for key in ("level", "lower", "upper")
    )
    axes.fill_between(months, lower, upper, alpha=0.2, linewidth=0)
    axes.plot(months, level, label=f"{year.return_period[at]:g}-year level of the month")
    axes.axhline(year.level[at], color=COLOURS[1], linestyle="--", label="of the whole year")
    cloud(axes, model.months.astype(float), values)
    axes.set(xticks=months, xticklabels=[name[:3] for name in MONTHS])
    axes.set(ylabel=labelled(model.variable, model.sample.unit(model.variable)))
    axes.legend()
    scores = [model.distribution(int(month)).to_normal(values[model.months == month]) for month in months]
    draw_qq(
        quantiles, empirical(np.concatenate(scores)), build(Marginal, {"use": "normal", "mu": 0, "sigma": 1})
    )
    quantiles.set(xlabel="standard normal quantile", ylabel="normal score")


def _by_month(canvas: Canvas, companions: Companions) -> Iterator[tuple[int, Axes, dict[str, Regression]]]:
    for month, axes in enumerate(panels(canvas, 12, across=4), 1):
        axes.set(title=MONTHS[month - 1])
        lines: dict[str, Any] = {form: companions.regressions.get((month, form, False)) for form in FORMS}
        yield month, axes, {form: line for form, line in lines.items() if line}
    entries = {
        label: handle
        for axes in canvas.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    canvas.legend(list(entries.values()), list(entries), loc="outside upper center", ncols=5, frameon=False)


def _draw_regressions(
    canvas: Canvas,
    model: Seasonal,
    companions: Companions,
    guidelines: Mapping[str, Relation],
    confidence: float,
) -> None:
    for month, axes, lines in _by_month(canvas, companions):
        if not lines:
            continue
        pairs, first, second = (
            list(lines.values())[-1],
            companions.extreme_levels[month],
            companions.companion_levels.get(month),
        )
        x = np.linspace(pairs.x.min(), max(pairs.x.max(), first.level.max()), 30)
        for form, line in lines.items():
            colour = _FORM_COLOURS[form]
            axes.fill_between(
                x, *line.interval(x, confidence=confidence), color=colour, alpha=0.12, linewidth=0
            )
            axes.plot(x, line.predict(x), color=colour, linewidth=1.2, label=form)
            extended = companions.regressions.get((month, form, True))
            if extended:
                axes.plot(x, extended.predict(x), color=colour, linewidth=0.6)
        for colour, (name, relation) in zip(COLOURS[2:], guidelines.items(), strict=False):
            axes.plot(x, relation.predict(x), ":", color=colour, linewidth=1, label=name)
        axes.plot(pairs.x, pairs.y, "o", color=DATA_COLOUR, markersize=2.5, label="observed")
        if second:
            margins: dict[str, Any] = {"xerr": first.upper - first.level, "yerr": second.upper - second.level}
            axes.errorbar(
                first.level, second.level, fmt="k.", markersize=4, elinewidth=0.4, label="T-year", **margins
            )
    for place, label in zip((canvas.supxlabel, canvas.supylabel), _labels(model, companions), strict=True):
        place(label, fontsize=9)


def _draw_residuals(canvas: Canvas, companions: Companions, on_paper: bool) -> None:
    for _, axes, lines in _by_month(canvas, companions):
        for form, line in lines.items():
            x, y = (
                (line.fitted - line.fitted.mean()) / (line.fitted.std() or 1),
                line.residuals / (line.sigma or 1),
            )
            if on_paper:
                y, x = empirical(y).paper("normal")
            axes.plot(x, y, "o", color=_FORM_COLOURS[form], markersize=2.5, label=form)
        axes.axline((0, 0), slope=int(on_paper), color=DATA_COLOUR, linewidth=0.8)
    canvas.supxlabel("standard normal quantile" if on_paper else "fitted value", fontsize=10)
    canvas.supylabel("residual / sigma", fontsize=10)
