"""A back-test as tables and a figure."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from seaway.extremes.backtesting import Backtest
from seaway.report.blocks import Block, Figure, Table
from seaway.report.drawing import COLOURS, panels, panels_size
from seaway.values.errors import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MEANING = (
    "Passed is how many times more often than stated the unseen storms exceeded the level, so 1 is right. "
    "Cost is the quantile loss, in percent above that of the best level in hindsight, and neither caution "
    "nor daring lowers it. Scatter is how much the level differs between the parts of a site."
)


def summary(found: Backtest) -> list[str | Table]:
    """What was tested, the scores with their standard errors, and what they can tell."""
    sites = sum(map(len, found.groups))
    periods = list(dict.fromkeys(row["return_period"] for row in found.rows))
    tables: list[str | Table] = []
    for key, title, digits in (("passed", "Times passed, over the times due", 2), ("cost", "Cost (%)", 1)):
        rows = [
            [method, *(f"{row[key]:.{digits}f} \u00b1 {row[f'{key}_error']:.{digits}f}" for row in own)]
            for method, own in _by_method(found).items()
        ]
        tables.append(Table(title, ["method", *(f"{period:g}-year" for period in periods)], rows))
    return [
        f"Levels of {found.variable} were estimated from parts of about {found.part_years:g} years, and "
        f"scored in the other years of {counted(sites, 'site')} in "
        f"{counted(len(found.groups), 'independent group')} ({found.observed_years:.0f} observed years).",
        *tables,
        _verdict(found, max(periods)),
    ]


def _by_method(found: Backtest) -> dict[str, list[dict[str, Any]]]:
    methods: dict[str, list[dict[str, Any]]] = {}
    for row in found.rows:
        methods.setdefault(row["method"], []).append(row)
    return methods


def _verdict(found: Backtest, period: float) -> str:
    best, *others = sorted(
        (row for row in found.rows if row["return_period"] == period), key=lambda r: r["rank"]
    )
    if not others:
        return (
            "A level is right if it is passed once for each time that is due. \u00b1 is one standard error."
        )
    tied = [row["method"] for row in others if row["tied"]]
    rest = (
        f", but these data cannot tell it from {', '.join(tied)}"
        if tied
        else ", by two standard errors or more"
    )
    return f"At {period:g} years, {best['method']} costs least{rest}. \u00b1 is one standard error."


def scores_table(found: Backtest) -> Table:
    """Every score with its standard error."""
    headings = {
        "method": "method",
        "return_period": "return period (years)",
        "passed": "passed",
        "passed_error": "its error",
        "cost": "cost (%)",
        "cost_error": "its error (%)",
        "scatter": "scatter (%)",
        "rank": "rank",
        "tied": "tied with the first",
    }
    rows = [[row[key] for key in headings] for row in found.rows]
    return Table("Scores", list(headings.values()), rows, note=_MEANING, digits=3)


def sites_table(found: Backtest) -> Table:
    """The scores of each site."""
    keys = ("site", "observed_years", "method", "return_period", "passed", "cost", "scatter")
    headings = [
        "site",
        "observed years",
        "method",
        "return period (years)",
        "passed",
        "cost (%)",
        "scatter (%)",
    ]
    return Table(
        "Scores by site", headings, [[row[key] for key in keys] for row in found.site_rows], digits=3
    )


def blocks(found: Backtest) -> Iterator[Block]:
    """The section of the report."""
    yield (
        "Each record was cut into consecutive parts of equal observed time. Each method estimated its levels "
        "from one part alone, and the storm peaks of the other parts were held against them. Scores are "
        "averaged over a site's parts, and then over the sites."
    )
    yield Figure(
        "How often the levels were passed, and what they cost, with one standard error.",
        partial(_draw, found=found),
        size=panels_size(2),
    )
    yield scores_table(found)
    shared = [", ".join(group) for group in found.groups if len(group) > 1]
    if shared:
        yield f"These sites share their storms, and count as one in the standard errors: {'; '.join(shared)}."
    yield sites_table(found)


def _draw(canvas: "Canvas", found: Backtest) -> None:
    methods = _by_method(found)
    passed, cost = panels(canvas, 2)
    for number, (method, rows) in enumerate(methods.items()):
        periods = np.array([row["return_period"] for row in rows]) * 1.05 ** (number - (len(methods) - 1) / 2)
        style: dict[str, Any] = {
            "color": COLOURS[number % len(COLOURS)],
            "marker": "osD^v<>"[number % 7],
            "markersize": 4,
        }
        for axes, key in ((passed, "passed"), (cost, "cost")):
            values, errors = ([row[name] for row in rows] for name in (key, f"{key}_error"))
            axes.errorbar(periods, values, errors, label=method, linewidth=1, **style)
    passed.axhline(1, color="black", linewidth=0.8)
    passed.set(
        xscale="log", xlabel="return period (years)", ylabel="times passed, over the times due", ylim=0
    )
    cost.set(xscale="log", xlabel="return period (years)", ylabel="cost (%)", ylim=0)
    passed.legend(loc="best")
