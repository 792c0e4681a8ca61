"""Exact wave distributions, drawn over the observed waves and the explicit approximations."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from seaway.interfaces.base import name_of
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, cloud, panels, panels_size, spread_ranks
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.waves.exact.results import Exact, ExactDensity, cell_sizes, values_of
from seaway.waves.exact.survey import Finding, Survey

SHARES = (0.95, 0.8, 0.5, 0.2)
_CHANCES = (0.01, 0.05, 0.2, 0.5)
_UNITS = {"period": "s", "position": "s", "velocity": "m/s", "slope": ""}
_CAPTIONS = {
    (1, True): "Densities, each with its error as a band, and the observed waves as bars.",
    (1, False): "The share of the waves above each height. In the model, Rayleigh's law is an upper bound.",
    (2, True): "Joint densities. The contours enclose 20, 50, 80 and 95% of the waves.",
    (2, False): "The share of the waves whose crest and trough both exceed a point.",
}


def setting_line(survey: Survey, whose: str, where: str) -> str:
    """What the distributions are those of."""
    sea = survey.sea
    line = (
        f"These distributions are computed without simulation from {whose} spectrum up to {sea.cutoff:.3g} "
        f"rad/s and the transform `{name_of(sea.transform)}`, {where}. Crests and troughs are measured from "
        f"the level {sea.level:.3g} m."
    )
    if survey.record is None:
        return f"{line} The record shows no such waves, so none are drawn."
    if sea.cutoff < 0.99 * np.pi / survey.record.step:
        line += " The record also holds any ripples above that frequency, which add short and low waves."
    return line


def exact_blocks(findings: Sequence[Finding], setting: str) -> Iterator[Block]:
    """A figure for each form of distribution, and the table of their accuracy."""
    yield setting
    for form, caption in _CAPTIONS.items():
        alike = [f for f in findings if (len(f.result.axes), isinstance(f.result, ExactDensity)) == form]
        if alike:
            yield Figure(caption, partial(_draw_all, alike), size=panels_size(len(alike), height=3.1))
    columns: dict[str, list[Any]] = {"distribution": [], "mass": [], "observed share": [], "error (%)": []}
    for found in findings:
        is_density = isinstance(found.result, ExactDensity)
        mass = found.result.mass if isinstance(found.result, ExactDensity) else None
        share = _share_on_axes(found) if is_density and found.total else None
        for cells, cell in zip(
            columns.values(), (found.title, mass, share, 100 * found.result.reached), strict=True
        ):
            cells.append(cell)
    note = "Mass and share are of the waves within the axes. The error is numerical, over the largest value."
    yield Table.of_columns("Accuracy", columns, note=note, digits=3)


def values_table(result: Exact) -> Table:
    """A row for each point."""
    points = np.meshgrid(*result.axes.values(), indexing="ij")
    rows = np.column_stack([array.ravel() for array in (*points, values_of(result), result.error)])
    return Table("Exact distribution", [*map(_label, result.axes), _what(result), "error"], rows.tolist())


def draw_exact(axes: Axes, result: Exact, label: str = "exact") -> None:
    """A curve with its error, or contours."""
    free = {name: points for name, points in result.axes.items() if points.size > 1}
    if not 1 <= len(free) <= 2:
        raise SeawayError(f"a plot needs one or two axes of several points, and there are {len(free)}.")
    orders = [points.argsort() for points in free.values()]
    points = [each[order] for each, order in zip(free.values(), orders, strict=True)]
    values, error = (array.squeeze()[np.ix_(*orders)] for array in (values_of(result), result.error))
    labels = [*map(_label, free), _what(result)]
    axes.set(xlabel=labels[0], ylabel=labels[1])
    if len(free) == 1:
        colour = axes.plot(points[0], values, label=label)[0].get_color()
        axes.fill_between(points[0], values - error, values + error, color=colour, alpha=0.3, linewidth=0)
    elif isinstance(result, ExactDensity):
        enclosing(axes, points, values, COLOURS[0], label)
    else:
        _chances(axes, points, values, COLOURS[0], label)


def enclosing(
    axes: Axes,
    points: Sequence[Floats],
    density: Floats,
    colour: str,
    label: str,
    shares: Sequence[float] = SHARES,
) -> None:
    """The contours that hold some shares of a density on a grid."""
    order = np.argsort(density, axis=None)[::-1]
    enclosed = np.cumsum((density * np.outer(*map(cell_sizes, points))).ravel()[order])
    if enclosed[-1] > 0:
        levels = np.unique(np.interp(shares, enclosed / enclosed[-1], density.ravel()[order]))
        axes.contour(*points, density.T, levels, colors=colour, linewidths=1.2)
    axes.plot([], [], color=colour, label=label)


def _chances(axes: Axes, points: Sequence[Floats], exceedance: Floats, colour: str, label: str) -> None:
    lines = axes.contour(*points, exceedance.T, _CHANCES, colors=colour, linewidths=1.2)
    if colour != DATA_COLOUR:
        axes.clabel(lines, fmt="%g")
    axes.plot([], [], color=colour, label=label)


def _draw_all(findings: Sequence[Finding], canvas: Canvas) -> None:
    for axes, found in zip(panels(canvas, len(findings)), findings, strict=True):
        points, is_density = list(found.result.axes.values()), isinstance(found.result, ExactDensity)
        if found.total:
            _draw_observed(axes, found, points, is_density)
        draw_exact(axes, found.result, found.label)
        for colour, (label, values) in zip(COLOURS[1:], found.explicit.items(), strict=False):
            if len(points) == 1:
                axes.plot(points[0], values, color=colour, label=label, linewidth=1.1)
            else:
                enclosing(axes, points, values, colour, label)
        axes.set(title=found.title, xlim=points[0][[0, -1]])
        if len(points) == 2:
            axes.set_ylim(*points[1][[0, -1]])
        elif is_density:
            axes.set_ylim(0, None)
        else:
            axes.set(yscale="log", ylim=(min(0.2 / (found.total or 1), 1e-4), 1.3))
        axes.legend(loc="upper left" if "maximum" in found.result.axes else "upper right")


def _draw_observed(axes: Axes, found: Finding, points: list[Floats], is_density: bool) -> None:
    first = found.observed[0]
    if len(points) == 2 and is_density:
        cloud(axes, *found.observed)
    elif len(points) == 2:
        counts = np.histogram2d(first, found.observed[1], [np.append(each, np.inf) for each in points])[0]
        _chances(
            axes,
            points,
            counts[::-1, ::-1].cumsum(0).cumsum(1)[::-1, ::-1] / found.total,
            DATA_COLOUR,
            "observed",
        )
    elif is_density:
        edges = np.linspace(0, points[0][-1], 1 + int(np.clip(4 * len(first) ** (1 / 3), 10, 80)))
        heights = np.histogram(first, edges)[0] / (found.total * edges[1])
        axes.stairs(heights, edges, fill=True, color=DATA_COLOUR, alpha=0.35, label="observed")
    else:
        ranks = spread_ranks(len(first))
        cloud(axes, np.sort(first)[-ranks], (ranks - 0.5) / found.total)


def _share_on_axes(found: Finding) -> float:
    pairs = zip(found.observed, found.result.axes.values(), strict=True)
    return np.all([(points[0] <= x) & (x <= points[-1]) for x, points in pairs], axis=0).sum() / found.total


def _label(name: str) -> str:
    return labelled(name, _UNITS.get(name, "m"))


def _what(result: Exact) -> str:
    return "density" if isinstance(result, ExactDensity) else "share above"
