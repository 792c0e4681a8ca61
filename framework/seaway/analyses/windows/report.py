"""Weather windows in the report, in a terminal and in a notebook."""

import calendar
from collections.abc import Iterator
from functools import partial
from typing import Any

from seaway.climate import Windows
from seaway.report.blocks import Block, Figure, Table
from seaway.report.drawing import COLOURS, Axes, Canvas, panels

_SHARES = {"workability": "workable", "chance": "can start", "persistence": "in windows"}
_WAITS = {"mean_wait_hours": "mean wait", "p50_wait_hours": "P50", "p90_wait_hours": "P90"}
_YEARS = {"best_year_wait_hours": "best year", "worst_year_wait_hours": "worst year"}
_MONTHS = list(calendar.month_abbr)[1:]


def overview(found: Windows) -> list[str | Table]:
    """Each job over the whole year, and what its limits are."""
    labels = [f"{hours:g}" for hours in found.overall.index]
    return [
        _table("Weather windows", "job (h)", labels, found.overall, "windows a year", _WAITS, ""),
        f"The job needs {found.limits}. A wait lasts until the job can start, and leaves out the job itself.",
    ]


def blocks(found: Windows) -> Iterator[Block]:
    """Each job by month."""
    yield (
        "The time is workable while the weather is within the limits. A job can start when the limits hold "
        "for its whole length from then on, and a window is a spell that is long enough for it. Half of "
        "the waits are at most P50, and nine in ten at most P90. A gap in the record is neither good "
        "weather nor bad."
    )
    yield Figure(
        "The chance that a job can start in each month (left), and the mean wait for it (right).",
        partial(_draw, found),
        size=(9.0, 3.2),
    )
    for hours in found.overall.index:
        note = "By the month in which the wait begins. The best and the worst year are mean waits."
        frame = found.by_month.loc[hours]
        yield _table(f"A job of {hours:g} h", "month", _MONTHS, frame, "windows", _WAITS | _YEARS, note)


def stored_table(frame: Any) -> Table:
    """All columns under their own names, for a file."""
    flat = frame.reset_index()
    return Table.of_columns("Weather windows", {name: flat[name].tolist() for name in flat})


def windows_summary(found: Windows) -> list[str | Table]:
    """For a terminal or a notebook."""
    return [*overview(found), *(f"Warning: {text}" for text in found.warnings)]


def draw_waits(found: Windows, axes: Axes, *, with_p90: bool = True) -> None:
    """The mean wait by month, and dashed its 90th percentile."""
    for hours, colour in zip(found.overall.index, COLOURS, strict=False):
        frame = found.by_month.loc[hours]
        axes.plot(
            frame.index, frame["mean_wait_hours"], "o-", markersize=3, color=colour, label=f"{hours:g} h"
        )
        if with_p90:
            axes.plot(frame.index, frame["p90_wait_hours"], "--", linewidth=1, color=colour)
    axes.set(ylabel="wait (h)", ylim=(0, None))
    _by_month(axes)


def _draw(found: Windows, canvas: Canvas) -> None:
    left, right = panels(canvas, 2)
    for hours, colour in zip(found.overall.index, COLOURS, strict=False):
        frame = found.by_month.loc[hours]
        left.plot(frame.index, 100 * frame["chance"], "o-", markersize=3, color=colour, label=f"{hours:g} h")
    left.plot(frame.index, 100 * frame["workability"], ":", color="black", label="workable")
    left.set(ylabel="share of the time (%)", ylim=(0, 100))
    _by_month(left)
    draw_waits(found, right, with_p90=False)


def _by_month(axes: Axes) -> None:
    axes.set_xticks(range(1, 13), [month[0] for month in _MONTHS])
    axes.legend(title="job")


def _table(
    title: str, first: str, labels: list[str], frame: Any, windows: str, waits: dict[str, str], note: str
) -> Table:
    columns = {first: labels} | {f"{name} (%)": (100 * frame[key]).tolist() for key, name in _SHARES.items()}
    columns[windows] = frame["windows"].round(1).tolist()
    columns |= {f"{name} (h)": frame[key].tolist() for key, name in waits.items() if frame[key].notna().any()}
    if (frame["unknown_waits"] >= 0.005).any():
        columns["waits left out (%)"] = (100 * frame["unknown_waits"]).tolist()
    return Table.of_columns(title, columns, note=note, digits=3)
