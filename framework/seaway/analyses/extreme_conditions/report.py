"""Extreme conditions in the report, in a terminal and in a notebook."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from seaway.analyses.frames import level_columns
from seaway.climate.conditions import ExtremeConditions
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, Canvas, cloud, panels, panels_size
from seaway.report.precision import unit_in
from seaway.report.stacked import Cell, stacked

if TYPE_CHECKING:
    import pandas as pd


def by_variable(frame: "pd.DataFrame") -> dict[str, "pd.DataFrame"]:
    """The rows of each variable, by return period."""
    return {name: frame.xs(name) for name in frame.index.unique("variable")}


def tables(found: ExtremeConditions) -> list[Table]:
    """The levels, and any values that accompany the waves."""
    shown = [
        Table.of_columns(
            "Return levels of each variable by itself",
            _first(found, found.levels) | level_columns(found.levels, ""),
        )
    ]
    if len(found.accompanying):
        words = {"p05": "5%", "p50": "median", "p95": "95%"}
        columns = {word: found.accompanying[key].tolist() for key, word in words.items()}
        note = (
            "These are at the peak of a storm with the hs of that return period. A range of directions "
            "runs clockwise."
        )
        shown.append(
            Table.of_columns(
                "Conditions that come with the extreme waves",
                _first(found, found.accompanying) | columns,
                note=note,
            )
        )
    return shown


def blocks(found: ExtremeConditions) -> Iterator[Block]:
    """The method, and the accompanying values over the observed storms."""
    yield (
        "Each variable's levels come from its own storms. They seldom all come at once, so to combine them "
        "is on the safe side. The values that accompany the waves follow a straight line through the storm "
        "peaks of hs, and stop at the variable's own level. Periods follow all sea states, and directions "
        "the highest storms."
    )
    own, *others = tables(found)
    yield _stacked(own, "Under each design value stands its interval.", ("design value", "lower", "upper"))
    for table in others:
        yield _stacked(
            table, f"The median, and under it the 5 to 95% range. {table.note}", ("median", "5%", "95%")
        )
    names = list(by_variable(found.accompanying))
    if names:
        caption = (
            "At the storm peaks of hs: as observed, and the median and the 5 to 95% range at each level."
        )
        yield Figure(
            caption,
            partial(_draw, found, names),
            size=panels_size(len(names), across=_across(names), height=2.7),
        )


def _stacked(table: Table, note: str, columns: tuple[str, str, str]) -> Table:
    places = [table.headings.index(name) for name in columns]
    cells = (Cell(row[0], "", unit_in(row[0]), row[1], *(row[i] for i in places)) for row in table.rows)
    return stacked(table.title, "variable", cells, flat=table, note=note)


def _first(found: ExtremeConditions, frame: "pd.DataFrame") -> dict[str, list[object]]:
    return {
        "variable": [labelled(name, found.units[name]) for name, _ in frame.index],
        "return period (years)": [years for _, years in frame.index],
    }


def _across(names: list[str]) -> int:
    return 2 if len(names) == 4 else 3


def _draw(found: ExtremeConditions, names: list[str], canvas: Canvas) -> None:
    hs = found.levels.xs("hs")["level"]
    for axes, name in zip(panels(canvas, len(names), across=_across(names)), names, strict=True):
        own = found.accompanying.xs(name)
        cloud(axes, found.peaks["hs"].to_numpy(), found.peaks[name].to_numpy())
        axes.plot(hs, own["p50"], "D-", color=COLOURS[1], markersize=4)
        axes.plot(hs, own[["p05", "p95"]].to_numpy(), "_--", color=COLOURS[1], linewidth=1)
        axes.set(xlabel="hs (m)", ylabel=labelled(name, found.units[name]))
