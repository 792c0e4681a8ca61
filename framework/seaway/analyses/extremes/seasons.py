"""The seasonal part of the `[extremes]` table."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from seaway.analyses.extremes import seasons_report as report
from seaway.extremes import fit_companions, fit_seasonal
from seaway.extremes.months import MONTHS
from seaway.extremes.returns import Returns
from seaway.extremes.seasonal import Seasonal
from seaway.interfaces.analysis import Context
from seaway.interfaces.findings import File, Findings
from seaway.report.blocks import Section
from seaway.values.notices import Notice, about

_SOURCE = "Applied Sciences 10, 4794 (2020), doi:10.3390/app10144794"


def seasonal_findings(
    context: Context, variable: str, like: Returns, companion: str | None, options: Mapping[str, Any]
) -> Findings:
    """The seasonal levels for the periods, definition and confidence of `like`, and any companion."""
    model = fit_seasonal(context.record, variable, **options)
    settings: dict[str, Any] = {"confidence": like.confidence, "definition": like.definition}
    months = {name: number for number, name in enumerate(MONTHS, 1)} | {report.ALL_YEAR: None}
    levels = {
        name: model.return_levels(like.return_period, month=month, **settings)
        for name, month in months.items()
    }
    year = levels[report.ALL_YEAR]
    doubts = [text for text in year.warnings if text not in like.warnings] + _disagreement(year, like)
    results = {
        "count": len(model.sample),
        "terms": model.terms,
        "params": model.params,
        "standard_errors": model.inference.standard_errors,
        "inference": model.inference.summary(),
        "interval": year.interval,
        "months": [{"month": months[name], "levels": levels[name].rows()} for name in MONTHS],
        "levels": year.rows(),
        "file": File(f"seasonal levels {variable}", report.seasonal_intervals_table(model, levels)),
    }
    blocks = partial(report.seasonal_blocks, model, levels, options["criterion"])
    found = Findings(
        results={"seasonal": results},
        notices=about(f"Seasons of {variable}", [*model.warnings, *doubts]),
        summary=[report.seasonal_table(model, levels)],
        sections=[Section(f"A rival: the seasonal GEV of {variable}", blocks)],
        references={"seasonal GEV and companions": _SOURCE},
    )
    return found if companion is None else found + _companion(model, companion, like, settings)


def _disagreement(year: Returns, plain: Returns) -> list[str]:
    """The warning for all-year levels outside the intervals of the model without seasons."""
    apart = (year.level < plain.lower) | (year.level > plain.upper)
    if not apart.any():
        return []
    row = max(apart.nonzero()[0], key=lambda row: year.return_period[row])
    text = (
        f"The months together give a {year.return_period[row]:g}-year level of {year.level[row]:.3g}, which "
        f"is outside the interval without seasons ({plain.lower[row]:.3g} to {plain.upper[row]:.3g}). This "
        "seasonal GEV is a rival. Design to the main level, and ask for `months` that agree with it."
    )
    return [Notice(text, "rival-disagrees")]


def _companion(model: Seasonal, name: str, like: Returns, settings: dict[str, Any]) -> Findings:
    companions = fit_companions(model, name, return_periods=like.return_period, **settings)
    regressions = report.regression_rows(companions)
    values = report.companion_rows(companions, like.confidence)
    file = File(f"companion values {name}", report.companion_table(model, companions, values))
    return Findings(
        results={"companion": {"variable": name, "regressions": regressions, "values": values, "file": file}},
        notices=about(f"Companion {name}", companions.warnings),
        sections=[
            Section(f"Companion {name}", partial(report.companion_blocks, model, companions, like.confidence))
        ],
        files=[File(f"companion regressions {name}", report.regression_table(regressions))],
    )
