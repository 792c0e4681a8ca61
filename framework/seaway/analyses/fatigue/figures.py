"""Drawings of loads, cycles, damage and life."""

import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from seaway.counting.turning_points import TurningPoints
from seaway.fatigue.assessment import Assessment
from seaway.fatigue.crossings import level_crossings
from seaway.fatigue.curve import SNCurve
from seaway.fatigue.matrix import cycle_matrix
from seaway.fatigue.sn_fit import SNFit
from seaway.report.blocks import labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, panels, spread_ranks
from seaway.values.arrays import Floats
from seaway.values.levels import class_edges

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_COLUMNS = 1200
_BINS = 25


def signal(time: Floats | None, load: Floats, points: TurningPoints, label: str, canvas: "Canvas") -> None:
    """The load beside its crossing spectrum. A long one is drawn by its envelope, so no peak is lost."""
    history, crossed = canvas.subplots(1, 2, sharey=True, width_ratios=[3, 1])
    x = np.arange(len(load)) if time is None else time
    if len(load) > 2 * _COLUMNS:
        starts = np.linspace(0, len(load), _COLUMNS, endpoint=False).astype(int)
        envelope = np.fmin.reduceat(load, starts), np.fmax.reduceat(load, starts)
        x, load = np.repeat(x[starts], 2), np.column_stack(envelope).ravel()
    history.plot(x, load, linewidth=0.5)
    history.set(xlabel="sample" if time is None else "time (s)", ylabel=label)
    levels = np.linspace(points.values.min(), points.values.max(), 300)
    crossed.plot(level_crossings(points).at(levels), levels)
    crossed.set(xlabel="upcrossings", xlim=(0, None))


def matrices(items: Sequence[Assessment], levels: int, canvas: "Canvas") -> None:
    """A matrix for each count, on the same levels and in the same colours."""
    from matplotlib import colors, ticker

    spans = np.array([cycle_matrix(item.cycles, levels=2).levels for item in items])
    grid = np.linspace(spans.min(), spans.max(), levels)
    counts = [cycle_matrix(item.cycles, levels=grid).counts for item in items]
    highest = max(table.max() for table in counts)
    lowest = max(min(table[table > 0].min() for table in counts), highest * 1e-7)
    scale, edges = colors.LogNorm(lowest, max(highest, 2 * lowest)), class_edges(grid)
    all_axes = panels(canvas, len(items), shared=True)
    for axes, item, table in zip(all_axes, items, counts, strict=True):
        mesh = axes.pcolormesh(edges, edges, np.ma.masked_equal(table.T, 0), norm=scale, rasterized=True)
        axes.plot(edges[[0, -1]], edges[[0, -1]], color=DATA_COLOUR, linewidth=0.6)
        axes.set(
            title=item.counter if len(items) > 1 else "",
            xlabel=labelled("minimum", item.unit),
            ylabel=labelled("maximum", item.unit),
        )
        axes.set_box_aspect(1)
    bar = canvas.colorbar(mesh, ax=all_axes, label="cycles", shrink=0.8, format="{x:g}")
    bar.ax.yaxis.set_minor_formatter(ticker.NullFormatter())
    if highest < 50 * lowest:
        bar.set_ticks(ticker.LogLocator(subs=(1, 2, 5)))


def spectrum_and_damage(
    items: Sequence[Assessment], curve: SNCurve | None, slope: float, canvas: "Canvas"
) -> None:
    """The cycles above each range, and the damage in classes of range."""
    spectrum, damage = panels(canvas, 2)
    largest, label = max(item.largest_range for item in items), labelled("range", items[0].unit)
    law = curve or SNCurve(measure="range", slope=slope, point=(largest, 1.0))
    whole = 1.0 if curve else law.damage(items[0].cycles) / 100
    edges = np.linspace(0, largest, _BINS + 1)
    for item, style in _styled(items):
        ranges, counts = item.cycles.exceedances()
        shown = spread_ranks(len(ranges), _COLUMNS) - 1
        start = min(counts[0], 1.0) / 2
        spectrum.step(np.append(start, counts[shown]), np.append(ranges[0], ranges[shown]), **style)
        damage.stairs(
            np.histogram(item.cycles.ranges, edges, weights=law.damages(item.cycles))[0] / whole,
            edges,
            **style,
        )
    spectrum.set(xscale="log", xlabel="cycles with this range or more", ylabel=label, ylim=(0, None))
    share = f"damage (% of that by {items[0].counter})" if len(items) > 1 else "share of the damage (%)"
    damage.set(xlabel=label, ylabel="damage" if curve else share)
    if len(items) > 1:
        spectrum.legend()


def lives(items: Sequence[Assessment], canvas: "Canvas") -> None:
    """The probability of failure against time."""
    axes, chances = canvas.subplots(), np.linspace(0.001, 0.999, 200)
    for item, style in _styled(items):
        if item.life and item.damage:
            axes.plot(item.life.ppf(chances), chances, **style)
    axes.set(xscale="log", xlabel="time (years)", ylabel="probability of failure", ylim=(0, 1))
    axes.legend()


def sn_curve(curve: SNCurve, fit: SNFit | None, canvas: "Canvas") -> None:
    """The curve with its scatter, and any tests."""
    from scipy.special import ndtri

    axes, *paper = panels(canvas, 2 if fit else 1)
    draw_sn_curve(axes, curve, fit)
    if fit:
        residuals = np.sort(fit.residuals[~fit.runouts])
        scores = ndtri((np.arange(len(residuals)) + 0.5) / len(residuals))
        paper[0].plot(scores * curve.log10_scatter, scores, residuals, scores, "o", markersize=4)
        paper[0].set(xlabel="residual of log10 N", ylabel="normal quantile")


def draw_sn_curve(axes: Any, curve: SNCurve, fit: SNFit | None) -> None:
    """The same without the residuals, on given axes."""
    low, high = (fit.cycles.min() / 2, fit.cycles.max() * 2) if fit else (1e3, 1e9)
    cycles = np.geomspace(low, max(high, 10 * (curve.knee_cycles or 0)), 300)
    axes.plot(cycles, curve.stress_at(cycles), label="median" if curve.log10_scatter else "curve")
    if curve.log10_scatter:
        band = [curve.lowered(deviations).stress_at(cycles) for deviations in (2, -2)]
        axes.fill_between(cycles, band[0], band[1], alpha=0.15, label="two standard deviations")
    if fit:
        for chosen, marker, label in ((~fit.runouts, "o", "failure"), (fit.runouts, ">", "run-out")):
            if chosen.any():
                axes.plot(fit.cycles[chosen], fit.stress[chosen], marker, markersize=4, label=label)
    axes.set(xscale="log", yscale="log", xlabel="cycles to failure", ylabel=f"stress {curve.measure}")
    axes.legend()


def _styled(items: Sequence[Assessment]) -> Iterator[tuple[Assessment, dict[str, Any]]]:
    """The first count, which gives the main results, is drawn on top."""
    for rank, (item, colour) in enumerate(zip(items, itertools.cycle(COLOURS))):
        yield item, {"color": colour, "label": item.counter, "linewidth": 1.3, "zorder": 2 + (rank == 0)}
