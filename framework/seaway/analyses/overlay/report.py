"""Many contours side by side: overlays, extremes, and the sea states outside."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import attrs
import numpy as np

from seaway.comparison.outside import Count
from seaway.comparison.spread import Spread
from seaway.derived.design_conditions import height_of, units_of
from seaway.inference.sample import Sample
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, Canvas, cloud, draw_rings, panels
from seaway.values.contour import Contour
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

_MOST_DRAWN = 28
_LINES = ("solid", "dashed", "dashdot", "dotted")


@attrs.frozen(eq=False)
class Entrant:
    """A contour with its counts in the provided data, and in any holdout and the full data."""

    name: str
    contour: Contour
    counts: Mapping[str, Count]
    from_file: bool

    @property
    def exceedance(self) -> str:
        """Whether the contour's probability lies anywhere outside it, or beyond each part of it."""
        outside, probability = self.contour.outside_probability, self.contour.probability
        if self.contour.counts_storms or math.isnan(outside):
            return "storms" if self.contour.counts_storms else ""
        return "total" if math.isclose(outside, probability, rel_tol=1e-6) else "marginal"


def maxima_table(entrants: Sequence[Entrant]) -> Table:
    """The smallest and the largest value of each variable along each contour."""
    units = units_of(item.contour for item in entrants)
    ends = [(name, word, find) for name in units for word, find in (("smallest", min), ("largest", max))]
    rows = [
        [
            item.name,
            item.contour.return_period,
            *(float(find(item.contour[n])) if n in item.contour.variables else None for n, _, find in ends),
        ]
        for item in _by_period(entrants)
    ]
    headings = [labelled(f"{word} {name}", units[name]) for name, word, _ in ends]
    return Table("Extremes along the contours", ["contour", "years", *headings], rows, digits=3)


def counts_tables(entrants: Sequence[Entrant], above: Mapping[str, float]) -> dict[str, Table]:
    """For each set of data, the sea states outside each contour against those expected."""
    condition = " and ".join(f"{name} > {level:g}" for name, level in above.items())
    headings = [
        "outside",
        "expected",
        "storms",
        *([f"outside, {condition}", "expected there"] if above else []),
    ]
    return {
        data: Table(
            f"Sea states outside, in the {data} data",
            ["contour", "years", "exceedance", *headings],
            [
                [
                    item.name,
                    item.contour.return_period,
                    item.exceedance,
                    *attrs.astuple(item.counts[data])[: len(headings)],
                ]
                for item in _by_period(entrants)
            ],
            note="One storm puts many sea states outside, so counts scatter more than Poisson's.",
            digits=3,
        )
        for data in entrants[0].counts
    }


def overlay_blocks(
    entrants: Sequence[Entrant],
    spreads: Sequence[Spread],
    provided: Record,
    holdout: Record | None,
    above: Mapping[str, float],
) -> Iterator[Block]:
    """For each return period and pair of variables an overlay and the extremes; then the tables."""
    groups: dict[tuple[float, str, str], list[Entrant]] = {}
    for item in _by_period(entrants):
        y = height_of(item.contour.variables)
        for x in (name for name in item.contour.variables if name != y):
            groups.setdefault((item.contour.return_period, x, y), []).append(item)
    names = list(dict.fromkeys(item.name for item in entrants))
    for (period, x, y), group in groups.items():
        records = {
            data: record.select([x, y])
            for data, record in (("provided", provided), ("holdout", holdout))
            if record is not None
        }
        drawn = {"entrants": group[:_MOST_DRAWN], "names": names, "records": records, "x": x, "y": y}
        first = f" Only the first {_MOST_DRAWN} are drawn." if group[_MOST_DRAWN:] else ""
        yield Figure(f"The {period:g}-year contours.{first}", partial(_draw_overlay, **drawn), size=(9, 5))  # type: ignore[arg-type]
        yield Figure(
            f"The range of each variable along the {period:g}-year contours. The empirical level counts "
            "every sea state, as most contours do, and is drawn only where the data are long enough.",
            partial(_draw_ranges, **drawn),  # type: ignore[arg-type]
            size=(9, 1.3 + 0.22 * len(group[:_MOST_DRAWN])),
        )
    for spread in spreads:
        yield Figure(
            f"The {spread.return_period:g}-year contours, {len(spread.names)} in all: the nearest, the "
            "median and the farthest along rays from the mean of the data. This is the effect of the choice "
            "of model and method, and no confidence band.",
            partial(_draw_spread, spread=spread, record=provided.select(spread.variables)),
            size=(9, 5),
        )
    yield maxima_table(entrants)
    yield from counts_tables(entrants, above).values()


def _by_period(entrants: Sequence[Entrant]) -> list[Entrant]:
    return sorted(entrants, key=lambda item: item.contour.return_period)


def _style(name: str, names: list[str]) -> tuple[str, str]:
    """The same colour and line in every figure."""
    line, colour = divmod(names.index(name), len(COLOURS))
    return COLOURS[colour], _LINES[line % len(_LINES)]


def _draw_overlay(
    canvas: Canvas, entrants: list[Entrant], names: list[str], records: dict[str, Record], x: str, y: str
) -> None:
    axes = canvas.subplots()
    for (data, record), colour in reversed(list(zip(records.items(), ("#9aa4ad", "#d9c7a3"), strict=False))):
        cloud(axes, record[x], record[y], colour=colour, label=f"{data} data")
    for item in entrants:
        (colour, line), flat = _style(item.name, names), item.contour.projection(x, y)
        draw_rings(axes, flat.pieces, closed=flat.closed, color=colour, linestyle=line, label=f" {item.name}")
    axes.set(xlabel=labelled(x, record.unit(x)), ylabel=labelled(y, record.unit(y)))
    canvas.legend(loc="outside right upper", markerscale=3)


def _draw_spread(canvas: Canvas, spread: Spread, record: Record) -> None:
    axes, step = canvas.subplots(), -1 if height_of(spread.variables) == spread.variables[0] else 1
    x, y = spread.variables[::step]
    cloud(axes, record[x], record[y], colour="#9aa4ad", label="provided data")
    rings = {"farthest": spread.highest, "median": spread.median, "nearest": spread.lowest}
    for (label, ring), line in zip(rings.items(), ("dashed", "solid", "dotted"), strict=True):
        draw_rings(axes, [ring[:, ::step]], color=COLOURS[0], linestyle=line, label=label)
    axes.set(xlabel=labelled(x, record.unit(x)), ylabel=labelled(y, record.unit(y)))
    canvas.legend(loc="outside right upper", markerscale=3)


def _draw_ranges(
    canvas: Canvas, entrants: list[Entrant], names: list[str], records: dict[str, Record], x: str, y: str
) -> None:
    grid, rows = panels(canvas, 2), range(len(entrants))
    for axes, name in zip(grid, (y, x), strict=True):
        low, high = np.transpose([(item.contour[name].min(), item.contour[name].max()) for item in entrants])
        axes.use_sticky_edges = False
        axes.barh(rows, high - low, left=low, color=[_style(item.name, names)[0] for item in entrants])
        values = np.concatenate([record[name] for record in records.values()])
        hours = [
            np.zeros(len(record)) if record.hours is None else record.hours for record in records.values()
        ]
        axes.axvline(values.min(), color="#555555", linewidth=0.9)
        axes.axvline(values.max(), color="#555555", linewidth=0.9, label="range of the data")
        weights = np.concatenate(hours)
        if weights.sum() >= 2 * HOURS_PER_YEAR * entrants[0].contour.return_period:
            record = records["provided"]
            share = (record.state_hours or 1) / (HOURS_PER_YEAR * entrants[0].contour.return_period)
            level = Sample.of({name: values}, weights / (record.state_hours or 1)).quantile(1 - share)
            axes.axvline(float(level), color="#555555", linestyle="dashed", label="empirical level")
        axes.set(xlabel=labelled(name, records["provided"].unit(name)), ylim=(len(rows) - 0.4, -0.6))
        axes.set_yticks(rows, [item.name if name == y else "" for item in entrants])
    canvas.legend(*grid[0].get_legend_handles_labels(), loc="outside lower right", ncols=2)
