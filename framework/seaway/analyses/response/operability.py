"""Operability in the results, the report and a notebook."""

import calendar
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from seaway.analyses.response.figures import as_vessel, vessel_axes
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.report.blocks import Block, Figure, Section, Table, printable
from seaway.report.compass import as_compass
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas
from seaway.response import Criterion, Operability, operability
from seaway.response.operability import ALL
from seaway.values.record import Record
from seaway.values.variables import breaking_height

_SHOWN_HEADINGS = (180, 150, 120, 90, 60, 30, 0)
_HIGHEST_SHOWN = 12.0


def operability_findings(criteria: Mapping[str, Criterion], record: Record) -> Findings:
    """`shared` has the criteria, for the analyses that take a response as a limit."""
    found = operability(criteria, record)
    key = str(found.by_heading.index.name)
    headings = [
        {
            key: heading,
            "share": row[ALL],
            "criteria": row.drop(ALL).to_dict(),
            "months": _months(found, heading),
        }
        for heading, row in found.by_heading.iterrows()
    ]
    limits = [
        {
            str(found.limiting_hs.index.name): period,
            "heading": heading,
            "hs": _finite(hs),
            "criterion": found.governing.loc[period, heading] or None,
        }
        for period, row in found.limiting_hs.iterrows()
        for heading, hs in row.items()
    ]
    files = {
        "file": File("operability", heading_table(found)),
        "limits_file": File("operability limits", _limit_table(found)),
    }
    if found.by_month is not None:
        files["months_file"] = File("operability months", _month_table(found))
    return Findings(
        results={
            "operability": {"share": found.overall, "headings": headings, "limiting_hs": limits, **files}
        },
        design_values=[DesignValue("operability", 100 * found.overall, unit="%")],
        notices=found.warnings,
        summary=_overview(found),
        sections=[Section("Operability", partial(_blocks, found))],
        shared=dict(criteria),
    )


def heading_table(found: Operability) -> Table:
    """The share of the time in which each criterion holds, and all of them."""
    frame = found.by_heading
    rows = [[_label(heading), *(100 * row)] for heading, row in frame.iterrows()]
    return Table("Operability (% of the time)", [_axis(found), *frame.columns], rows, digits=3)


def _overview(found: Operability) -> list[str | Table]:
    limits = "; ".join(f"{name}: {criterion}" for name, criterion in found.criteria.items())
    whole = f" Over all headings, they hold together {100 * found.overall:.1f}% of the time."
    return [heading_table(found), f"The criteria are {limits}.{whole if len(found.by_heading) > 1 else ''}"]


def operability_summary(found: Operability) -> list[str | Table]:
    """For a terminal or a notebook."""
    return [*_overview(found), f"The sea: {found.sea}.", *(f"Warning: {text}" for text in found.warnings)]


def draw_operability(found: Operability, axes: Any) -> Axes:
    """Round the vessel or the compass. Plain axes are replaced by polar ones in the same place."""
    polar = axes
    if axes.name != "polar":
        polar = axes.figure.add_subplot(axes.get_subplotspec(), projection="polar")
        axes.remove()
    (as_compass if found.compass else as_vessel)(polar)
    frame = found.by_heading.sort_index()
    if frame.index.dtype.kind != "f":
        frame = frame.set_axis([0.0])
    goes_round = len(frame) > 3 and np.diff(frame.index, append=frame.index[0] + 360).max() <= 90
    rows = [*range(len(frame)), 0] if goes_round else list(range(len(frame)))
    angles = np.unwrap(np.radians(frame.index[rows]))
    colours = dict(zip(found.criteria, COLOURS[:-1] * 4, strict=False)) | {ALL: "black"}
    for name, colour in colours.items():
        style = {"linewidth": 2 if name == ALL else 1, "linestyle": "-" if goes_round else "none"}
        polar.plot(
            angles,
            100 * frame[name].to_numpy()[rows],
            marker="o",
            markersize=3,
            color=colour,
            label=printable(name),
            **style,
        )
    polar.set_ylim(0, 100)
    polar.legend(loc="upper left", bbox_to_anchor=(1.1, 1))
    return polar


def _blocks(found: Operability) -> Iterator[Block]:
    where = "where the bow points" if found.compass else "the side that the main waves come from"
    yield Figure(
        f"The percentage of the time in which each criterion holds, by {where}.",
        partial(_draw_shares, found),
        size=(7.0, 4.5),
    )
    if found.by_month is not None:
        yield _month_table(found)
    yield Figure(
        "The highest hs of a single wave system in which all criteria hold. Left: by period, with a dotted "
        "line above which seas are too steep to exist. Right: by the side that the waves come from.",
        partial(_draw_limits, found),
        size=(9.5, 4.2),
    )
    yield _limit_table(found)


def _draw_shares(found: Operability, canvas: Canvas) -> None:
    draw_operability(found, canvas.add_subplot(projection="polar"))


def _draw_limits(found: Operability, canvas: Canvas) -> None:
    frame = found.limiting_hs.sort_index(axis=1).replace(np.inf, np.nan)
    period, periods = frame.index.name, frame.index.to_numpy()
    possible = _possible(frame)
    top = min(1.15 * np.nan_to_num(possible.to_numpy()).max(), _HIGHEST_SHOWN) or _HIGHEST_SHOWN
    axes = canvas.add_subplot(1, 2, 1)
    shown = [heading for heading in _SHOWN_HEADINGS if heading in frame] or list(frame)[: len(COLOURS)]
    for heading, colour in zip(shown, COLOURS, strict=False):
        axes.plot(periods, frame[heading], color=colour, label=f"{heading:g} deg")
    axes.plot(periods, breaking_height(periods), ":", color=DATA_COLOUR)
    axes.set(xlabel=f"{period} (s)", ylabel="limiting hs (m)", ylim=(0, top))
    axes.legend(title="heading", ncols=2)
    polar = vessel_axes(canvas, 1, 2, 2)
    goes_round = frame.shape[1] > 3 and np.diff(frame.columns, append=frame.columns[0] + 360).max() <= 90
    columns = [*frame, frame.columns[0]] if goes_round else list(frame)
    for value, colour in zip(periods[3::3], COLOURS, strict=False):
        line = "-" if goes_round else "o"
        polar.plot(
            np.unwrap(np.radians(columns)),
            possible.loc[value, columns],
            line,
            color=colour,
            label=f"{value:g} s",
        )
    polar.set_ylim(0, top)
    polar.legend(title=period, loc="upper left", bbox_to_anchor=(1.12, 1))


def _month_table(found: Operability) -> Table:
    frame = found.by_month
    assert frame is not None
    rows = [[_label(heading), *(100 * frame[heading])] for heading in frame]
    return Table(
        "All criteria together, by month (% of the time)",
        [_axis(found), *calendar.month_abbr[1:]],
        rows,
        digits=3,
    )


def _limit_table(found: Operability) -> Table:
    frame = found.limiting_hs
    rows = [[period, *map(_finite, row)] for period, row in _possible(frame).iterrows()]
    note = (
        "By the heading of the waves in degrees: 180 is head seas. A cell is empty where no sea that can "
        "exist at that period breaks a criterion."
    )
    return Table(
        "Limiting hs (m)", [f"{frame.index.name} (s)", *map(_label, frame)], rows, note=note, digits=3
    )


def _possible(limits: Any) -> Any:
    """Limiting heights by period, without those of seas that are too steep to exist."""
    return limits.where(limits.to_numpy() < breaking_height(limits.index.to_numpy())[:, None])


def _months(found: Operability, heading: object) -> list[float | None] | None:
    return None if found.by_month is None else [_finite(share) for share in found.by_month[heading]]


def _axis(found: Operability) -> str:
    return "bow to (deg)" if found.compass else "heading (deg)"


def _label(heading: object) -> str:
    return heading if isinstance(heading, str) else f"{heading:g}"


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
