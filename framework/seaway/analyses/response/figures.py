"""A structure's response as figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seaway.analyses.contours.report import draw_contour
from seaway.analyses.response.tables import Estimate
from seaway.report.blocks import Figure, labelled, printable
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, panels, panels_size
from seaway.response import CycleLevels, LinearResponse, LongTerm, LongTermFatigue, seen
from seaway.response.climate import Shares
from seaway.values.record import Record

_SIDES = {180: "head 180", 90: "starboard\n90", 0: "following 0", 270: "port\n270"}


def operator_figure(responses: Mapping[str, LinearResponse], record: Record) -> Figure:
    """The gain against the waves, where a wrong unit of frequency shows at once."""

    def draw(canvas: Canvas) -> None:
        grid = panels(canvas, len(responses), across=3)
        for axes, (name, response) in zip(grid, responses.items(), strict=True):
            _draw_operator(response, seen.rows_for(response, record), axes)
            axes.set_title(printable(name) if len(grid) > 1 else "")
        grid[0].legend()

    size = (8.0, 3.2) if len(responses) == 1 else panels_size(len(responses), across=3, height=2.8)
    return Figure("The response operator as it is used. Dots are rows of its table.", draw, size=size)


def _draw_operator(response: LinearResponse, rows: Record, axes: Axes) -> None:
    periods = np.geomspace(1, 40, 500)
    omega = np.zeros(0) if response.operator is None else response.operator.omega
    omega = omega[(omega >= 2 * np.pi / 40) & (omega <= 2 * np.pi)][:: 1 + len(omega) // 400]
    headings = seen.known_headings(response, (180, 135, 90, 45, 0)) if seen.has_headings(response) else [None]
    for heading, colour in zip(headings, COLOURS, strict=False):
        label = "as used" if heading is None else f"{heading:g} deg"
        axes.plot(periods, response.gain(2 * np.pi / periods, heading=heading), color=colour, label=label)
        axes.plot(2 * np.pi / omega, response.gain(omega, heading=heading), ".", markersize=3, color=colour)
    name = rows.variables[1]
    low, high = np.quantile(rows[name], [0.01, 0.99], weights=rows.weights, method="inverted_cdf")
    axes.axvspan(low, high, color=DATA_COLOUR, alpha=0.2, linewidth=0, label=f"98% of the record's {name}")
    gain = labelled("amplitude per metre of wave", printable(response.unit))
    axes.set(xlabel="wave period (s)", ylabel=gain, xscale="log", xlim=(1, 40), ylim=(0, None))


def vessel_axes(canvas: Canvas, *place: int) -> Any:
    """Polar axes round a vessel, at a place of the grid. They take headings in radians."""
    return as_vessel(canvas.add_subplot(*place, projection="polar"))


def as_vessel(axes: Any) -> Any:
    """The bow is up, and a heading stands on the side that its waves come from."""
    axes.set(theta_zero_location="S", theta_direction=1)
    angles = range(0, 360, 45)
    axes.set_thetagrids(angles, [_SIDES.get(angle, str(angle)) for angle in angles])
    axes.tick_params(axis="x", pad=10)
    axes.set_rlabel_position(157.5)
    return axes


def heading_shares(caption: str, shares: Mapping[str, Shares]) -> Figure:
    """The percentage of some results that each heading has."""

    def draw(canvas: Canvas) -> None:
        for place, (name, found) in enumerate(shares.items(), 1):
            axes, headings = vessel_axes(canvas, 1, len(shares), place), np.array(list(found.headings))
            width = min(np.diff(headings, append=headings[0] + 360).min(), 30)
            axes.bar(
                np.radians(headings),
                [100 * share for share in found.headings.values()],
                np.radians(0.9 * width),
            )
            axes.set_title(printable(name))

    return Figure(f"{caption} In percent.", draw, size=(4.5 * len(shares), 3.8))


def draw_cycles(found: CycleLevels, axes: Axes) -> None:
    """Levels against the probability that a cycle passes them."""
    axes.plot(*found.curve.T)
    axes.plot(list(found.levels), list(found.levels.values()), "o", color=COLOURS[0])
    axes.set(xlabel="probability per cycle", ylabel=labelled("response", printable(found.unit)), xscale="log")
    axes.invert_xaxis()


def draw_long_term(found: LongTerm, axes: Axes, **style: Any) -> None:
    """Levels against return periods."""
    (line,) = axes.plot(*found.curve.T, **style)
    for level in found:
        if level.lower is not None and level.upper is not None:
            axes.vlines(level.return_period, level.lower, level.upper, color=line.get_color(), linewidth=1)
    axes.set(xlabel="return period (years)", ylabel=labelled("response", printable(found.unit)), xscale="log")


def draw_fatigue(found: LongTermFatigue, axes: Axes) -> None:
    """The map of the damage, under lines of the time."""
    shares = found.shares
    if len(shares.variables) == 1:
        axes.stairs(100 * shares.result, shares.edges[0], fill=True, label="damage")
        axes.stairs(100 * shares.time, shares.edges[0], color="black", label="time")
        name = shares.variables[0]
        axes.set(xlabel=labelled(name, found.units.get(name, "")), ylabel="share (%)")
        axes.legend()
        return
    axes.figure.colorbar(
        _shade(axes, shares, found.units), ax=axes, label="share of the damage in a cell (%)"
    )
    ranked = np.sort(shares.time.ravel())[::-1]
    heights = np.unique(ranked[np.searchsorted(np.cumsum(ranked), [0.5, 0.9, 0.99])])
    if min(shares.time.shape) > 1:
        up, across = ((edges[1:] + edges[:-1]) / 2 for edges in shares.edges)
        axes.contour(across, up, shares.time, heights, colors="black", linewidths=0.7)


def _shade(axes: Axes, shares: Shares, units: Mapping[str, str]) -> Any:
    (up, across), percent = shares.variables, 100 * shares.result
    axes.set(xlabel=labelled(across, units.get(across, "")), ylabel=labelled(up, units.get(up, "")))
    shown = np.ma.masked_less(percent, 0.002 * percent.max())
    return axes.pcolormesh(*shares.edges[::-1], shown, cmap="Oranges", vmin=0, rasterized=True)


def draw_damages(damages: Mapping[str, LongTermFatigue], canvas: Canvas) -> None:
    shared = len({item.shares.variables for item in damages.values()}) == 1
    for axes, (name, found) in zip(panels(canvas, len(damages), shared=shared), damages.items(), strict=True):
        draw_fatigue(found, axes)
        axes.set_title(printable(name))


def draw_levels(
    names: Sequence[str],
    estimates: Sequence[Estimate],
    full: Mapping[str, LongTerm],
    unit: str,
    canvas: Canvas,
) -> None:
    axes = canvas.subplots()
    for name, colour in zip(names, COLOURS, strict=False):
        if name in full:
            draw_long_term(full[name], axes, color=colour, label=printable(f"{name}, full"))
        methods = dict.fromkeys(e.item.method for e in estimates if e.item.model == name)
        for method, marker in zip(methods, "os^Dv<>", strict=False):
            own = [e.found for e in estimates if (e.item.model, e.item.method) == (name, method)]
            points = [found.return_period for found in own], [found.level for found in own]
            axes.plot(*points, marker, color=colour, fillstyle="none", label=printable(f"{name}, {method}"))
    axes.set(xlabel="return period (years)", ylabel=labelled("response", printable(unit)), xscale="log")
    axes.legend()


def draw_governing(
    response: LinearResponse,
    names: Sequence[str],
    estimates: Sequence[Estimate],
    full: Mapping[str, LongTerm],
    canvas: Canvas,
) -> None:
    for axes, name in zip(panels(canvas, len(names)), names, strict=True):
        own = [e for e in estimates if e.item.model == name]
        longest = max(item.return_period for item in [e.found for e in own] or full[name])
        own = [e for e in own if e.found.return_period == longest]
        axes.set_title(printable(f"{name}, {longest:g} years"))
        for level in full.get(name, ()):
            if level.return_period == longest:
                _shade(axes, level.shares, full[name].units)
        if not own:
            continue
        period = seen.period_of(response, own[0].found.state)
        for e, colour in zip(own, (COLOURS[0], *COLOURS[2:]), strict=False):
            draw_contour(axes, e.item.contour, period, "hs", label=e.item.method, color=colour)
            axes.plot(e.found.state[period], e.found.state["hs"], "o", color=colour, markeredgecolor="white")
        top, end = (1.4 * max(e.item.contour[key].max() for e in own) for key in ("hs", period))
        across, up = np.meshgrid(np.linspace(1, end, 60), np.linspace(top / 100, top, 14))
        maximum = seen.largest_in(response, {"hs": up, period: across}, own[0].found.state_hours)
        largest = maximum.isf(1 - own[0].found.percentile / 100)
        lines = axes.contour(across, up, largest, 7, colors=DATA_COLOUR, linewidths=0.6)
        axes.clabel(lines, fontsize=7, fmt="%g")
        axes.set(xlabel=f"{period} (s)", ylabel="hs (m)", xlim=(0, end), ylim=(0, top))
        axes.legend(loc="upper left")
