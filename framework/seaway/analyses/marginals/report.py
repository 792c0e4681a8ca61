"""The choice of a marginal as tables and figures."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from seaway.extremes.choice import CRITERIA, Ranked
from seaway.extremes.observed import Empirical
from seaway.interfaces.marginal import Marginal
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.compass import compass, draw_rose, per_petal
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, cloud, panels, panels_size, tail_rows
from seaway.values.circular import wrapped

PAPERS = {
    "Normal": "normal",
    "Lognormal": "lognormal",
    "Weibull": "weibull2",
    "Gumbel": "gumbel",
    "Rayleigh": "rayleigh",
}
_MOST_CURVES, _MOST_PANELS = 4, 12


def statistics_table(statistics: Mapping[str, Mapping[str, float]]) -> Table:
    """A column for each variable, by its label."""
    keys = next(iter(statistics.values()))
    rows: list[list[Any]] = [[key, *(column[key] for column in statistics.values())] for key in keys]
    for row in rows:
        if row[0] == "count":
            row[1:] = [count if count % 1 else int(count) for count in row[1:]]
    return Table(
        "Descriptive statistics", ["statistic", *statistics], rows, note="Kurtosis is 3 for normal data."
    )


def ranking_table(variable: str, unit: str, ranking: Sequence[Ranked], by: str) -> Table:
    """The scores of each marginal."""
    return Table(
        f"Marginals of {variable}, ranked by {by}",
        ["rank", "marginal", "AIC", "BIC", "KS", labelled("Wasserstein", unit), "RMSE", "remark"],
        [
            [
                row.rank,
                row.name,
                *map(row.scores.get, CRITERIA),
                "" if row.rank else "not converged" if row.model else "not fitted",
            ]
            for row in ranking
        ],
        note="Lower is better. All five scores follow the body of the data; judge the tail by the QQ plots.",
    )


def estimates_table(models: Mapping[str, Marginal], unit: str, *, note: str = "") -> Table:
    """The parameters of fitted marginals, with their standard errors and 95% intervals."""
    rows: list[list[Any]] = []
    for name, model in models.items():
        assert model.inference is not None
        errors, margins = model.inference.standard_errors, model.inference.margins()
        for key, item in model.parameters().items():
            margin = margins.get(key, np.nan)
            shown = item.unit.format(x=unit) if unit else ""
            rows.append(
                [name, key, item.value, shown, errors.get(key), item.value - margin, item.value + margin]
            )
    headings = ["marginal", "parameter", "value", "unit", "standard error", "95% from", "95% to"]
    return Table("Parameters", headings, rows, note=note)


def ranking_blocks(variable: str, unit: str, sample: Empirical, ranking: Sequence[Ranked]) -> Iterator[Block]:
    """The figures and the parameters behind a ranking."""
    label = labelled(variable, unit)
    models = {row.name: row.model for row in ranking if row.model}
    yield Figure(
        f"The density and the upper tail of {variable}, with the best marginals.",
        partial(_draw_fits, sample=sample, models=dict(list(models.items())[:_MOST_CURVES]), label=label),
        size=panels_size(2, height=3.4),
    )
    shown = dict(list(models.items())[:_MOST_PANELS])
    yield Figure(
        f"QQ plots of {variable}. Where the points lie above the line, the marginal is too low.",
        partial(_draw_quantiles, sample=sample, models=shown, label=label),
        size=panels_size(len(shown), across=4, height=2.3),
    )
    yield Figure(
        f"{variable} on probability paper. Data that follow a family lie on a straight line on its paper.",
        partial(_draw_papers, sample=sample, label=label),
        size=panels_size(len(PAPERS), across=3, height=2.6),
    )
    note = "The errors take the values as independent. Sea states are not, so the true errors are larger."
    yield estimates_table(models, unit, note=note)


def angle_blocks(variable: str, sample: Empirical, ranking: Sequence[Ranked]) -> Iterator[Block]:
    """The same for an angle."""
    models = {row.name: row.model for row in ranking if row.model}
    yield Figure(
        f"The percentage of {variable} in each petal of the compass, with the best marginals.",
        partial(_draw_angle_fits, sample=sample, models=dict(list(models.items())[:_MOST_CURVES])),
        size=(7.0, 4.2),
    )
    yield estimates_table(models, "deg")


def _draw_angle_fits(canvas: Canvas, sample: Empirical, models: Mapping[str, Marginal]) -> None:
    axes = compass(canvas, 1, 1, 1)
    x = (sample.values[0] + sample.values[-1]) / 2 + np.linspace(-180, 180, 361)
    for (name, model), colour in zip(models.items(), COLOURS, strict=False):
        turn = wrapped(x, model.support()[0]) if model.circular else x
        axes.plot(np.radians(x), per_petal(model.pdf(turn)), color=colour, label=name)
    draw_rose(axes, sample.values, sample.counts, None)


def draw_qq(axes: Axes, sample: Empirical, model: Marginal, *, offset: float = 0.0) -> None:
    """The data against a model's quantiles, both moved by `offset`."""
    rows = tail_rows(len(sample.values))
    cloud(axes, offset + model.ppf(sample.positions[rows]), offset + sample.values[rows])
    axes.axline((offset + sample.values[0],) * 2, slope=1, color=COLOURS[0], linewidth=1)


def draw_histogram(axes: Axes, sample: Empirical, *, offset: float = 0.0) -> None:
    """The density of the data, in classes that hold equally many steps of rounded values."""
    values, step = sample.values, np.diff(sample.values).min(initial=np.ptp(sample.values) or 1.0)
    width = step * np.ceil((np.ptp(values) or 1.0) / np.clip(np.sqrt(len(values)) * 1.5, 6, 60) / step)
    edges = values[0] - step / 2 + width * np.arange(np.ptp(values) // width + 3)
    heights = np.histogram(values, edges, weights=sample.counts, density=True)[0]
    axes.stairs(heights, offset + edges, fill=True, color=DATA_COLOUR, alpha=0.45, label="observed")
    axes.set(ylabel="density", ylim=(0, 1.3 * heights.max()))


def _draw_fits(canvas: Canvas, sample: Empirical, models: Mapping[str, Marginal], label: str) -> None:
    density, tail = panels(canvas, 2)
    x = np.linspace(sample.values[0], sample.values[-1] + 0.1 * np.ptp(sample.values), 400)
    draw_histogram(density, sample)
    rows = tail_rows(len(sample.values))
    cloud(tail, sample.values[rows], 1 - sample.positions[rows])
    for name, model in models.items():
        density.plot(x, model.pdf(x), label=name)
        tail.plot(x, model.sf(x))
    density.set(xlabel=label)
    density.legend()
    tail.set(
        xlabel=label,
        ylabel="probability of exceedance",
        yscale="log",
        ylim=((1 - sample.positions[-1]) / 5, 1.5),
    )


def _draw_quantiles(canvas: Canvas, sample: Empirical, models: Mapping[str, Marginal], label: str) -> None:
    for axes, (name, model) in zip(panels(canvas, len(models), across=4), models.items(), strict=True):
        draw_qq(axes, sample, model)
        axes.set(title=name)
    canvas.supxlabel(f"quantile of the marginal: {label}", fontsize=10)
    canvas.supylabel(f"observed {label}", fontsize=10)


def _draw_papers(canvas: Canvas, sample: Empirical, label: str) -> None:
    for axes, (title, family) in zip(panels(canvas, len(PAPERS), across=3), PAPERS.items(), strict=True):
        x, reduced = sample.paper(family)
        cloud(axes, x, reduced)
        if len(x) > 1:
            slope, intercept = np.polyfit(x, reduced, 1, w=np.sqrt(sample.counts[-len(x) :]))
            axes.plot(x[[0, -1]], intercept + slope * x[[0, -1]], linewidth=1)
        linear = np.array_equal(x, sample.values)
        axes.set(title=f"{title} paper", xlabel=label if linear else f"ln {label}", ylabel="reduced variate")
