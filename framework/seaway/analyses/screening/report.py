"""What screening found, as results, tables and marks on the time series."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.screening.effects import Change
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, panels, panels_size
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import counted
from seaway.values.faults import Fault
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.trace import place_of

MOST_SERIES, MOST_CLOSE_UPS = 6, 6
_COLUMNS, _MOST_MARKS, _MARGIN_ROWS = 1500, 200, 48


@attrs.frozen(eq=False)
class Finding:
    """A fault, what the study says of it, and the design value that it changes most."""

    fault: Fault
    notice: Notice
    change: Change | None = None

    def summary(self, data: Record | Signal) -> dict[str, Any]:
        """As results hold it."""
        fault, change = self.fault, self.change
        first, last = (
            (place_of(data, row) for row in fault.rows[[0, -1]]) if len(fault.rows) else (None, None)
        )
        return {
            "code": fault.code,
            "variables": fault.variables,
            "rows": len(fault.rows),
            "first": first,
            "last": last,
            "left_out": fault.left_out,
            "effect": change
            and {"heading": change.own.heading, "value": change.value, "other": change.other},
        }


def line(findings: Sequence[Finding]) -> str:
    """Screening in one sentence."""
    gone = [finding.fault.rows for finding in findings if finding.fault.left_out]
    doubts = len(findings) - len(gone)
    parts = [f"left out values in {counted(len(np.unique(np.concatenate(gone))), 'row')}"] if gone else []
    if doubts:
        parts.append(f"has {counted(doubts, 'doubt')} about what it kept")
    return f"Screening {' and '.join(parts)}; see the warnings." if parts else "Screening found no faults."


def rows_table(sets: Iterable[tuple[str, Record | Signal, Sequence[Finding]]]) -> Table:
    """Every stretch of rows of every fault."""
    rows = []
    for key, data, findings in sets:
        for fault in (finding.fault for finding in findings):
            values = data[fault.variables[0]]
            rows += [
                [
                    *(key, fault.code, " ".join(fault.variables), fault.left_out),
                    *(place_of(data, part[0]), place_of(data, part[-1]), len(part)),
                    *(values[part].min(), values[part].max()),
                ]
                for part in _stretches(fault, values)
            ]
    headings = ["data", "code", "variables", "left out", "from", "to", "rows", "lowest", "highest"]
    return Table("Screening", headings, rows)


def blocks(data: Record | Signal, findings: Sequence[Finding], checks: Sequence[str]) -> Iterator[Block]:
    """The section of the report."""
    yield f"Checks: {', '.join(checks) or 'none'}. {line(findings)}"
    if not findings:
        return
    yield _faults_table(data, findings)
    faults = [item.fault for item in sorted(findings, key=lambda item: not item.notice.serious)]
    names = list(dict.fromkeys(fault.variables[0] for fault in faults))[:MOST_SERIES]
    yield Figure(
        "The data as they were read. Crosses mark what was left out, and open marks and shading what was "
        "kept.",
        partial(_draw_series, data, names, faults),
        size=(8.0, 0.6 + 1.9 * len(names)),
    )
    close = [fault for fault in faults if 0 < len(_worst(data, fault)) <= len(data) / 20][:MOST_CLOSE_UPS]
    if close:
        yield Figure(
            "The worst stretch of each fault, among its neighbours.",
            partial(_draw_close_ups, data, close, faults),
            size=panels_size(len(close), height=2.4),
        )


def _faults_table(data: Record | Signal, findings: Sequence[Finding]) -> Table:
    summaries = [item.summary(data) for item in findings]
    columns = {
        "code": [item.fault.code for item in findings],
        "variable": [item.fault.variables[0] for item in findings],
        **{key: [summary[key] for summary in summaries] for key in ("rows", "first", "last")},
        "action": [_action(item.fault) for item in findings],
        "serious": [item.notice.serious for item in findings],
        "with the other action": [item.change and str(item.change) for item in findings],
    }
    return Table.of_columns("Faults", columns, note="The notices tell of each.", verbatim=["code"])


def _action(fault: Fault) -> str:
    return "left out" if fault.left_out else "kept"


def _stretches(fault: Fault, values: Floats) -> list[Indices]:
    """The rows of a fault, split wherever a sound value lies in between."""
    if not len(fault.rows):
        return []
    positions = np.cumsum(~np.isnan(values))[fault.rows]
    return np.split(fault.rows, np.flatnonzero(np.diff(positions) > 1) + 1)


def _worst(data: Record | Signal, fault: Fault) -> Indices:
    """The longest stretch, and among equals the one that lies furthest from the mean."""
    values = data[fault.variables[0]]
    mean = np.nanmean(values)
    stretches = _stretches(fault, values)
    return max(stretches, key=lambda rows: (len(rows), abs(values[rows[0]] - mean)), default=fault.rows)


def _axis(data: Record | Signal) -> tuple[Any, str]:
    if data.time is None:
        return np.arange(1, len(data) + 1), "row" if isinstance(data, Record) else "sample"
    return data.time, "time (UTC)" if isinstance(data, Record) else "time (s)"


def _label(data: Record | Signal, name: str) -> str:
    return labelled(name, data.unit(name) if isinstance(data, Record) else data.units.get(name, ""))


def _colour(fault: Fault, faults: Sequence[Fault]) -> str:
    codes = list(dict.fromkeys(other.code for other in faults))
    return COLOURS[(1 + codes.index(fault.code)) % len(COLOURS)]


def _draw_series(
    data: Record | Signal, names: Sequence[str], faults: Sequence[Fault], canvas: Canvas
) -> None:
    x, x_label = _axis(data)
    each = np.atleast_1d(canvas.subplots(len(names), sharex=True))
    for axes, name in zip(each, names, strict=True):
        _draw_envelope(axes, x, data[name])
        for fault in (fault for fault in faults if fault.variables[0] == name):
            _mark(axes, x, data[name], fault, _colour(fault, faults))
        axes.set_ylabel(_label(data, name))
        handles = {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
        axes.legend(handles.values(), handles, loc=(0, 1), ncols=4, frameon=False)
    each[-1].set_xlabel(x_label)


def _draw_envelope(axes: Axes, x: Any, values: Floats) -> None:
    """The lowest and highest value in each sliver of time, so that no spike is lost and gaps stay empty."""
    if len(values) <= 2 * _COLUMNS:
        axes.plot(x, values, color=DATA_COLOUR, linewidth=0.6)
        return
    edges = x[0] + (x[-1] - x[0]) * np.linspace(0, 1, _COLUMNS, endpoint=False)
    starts = np.searchsorted(x, edges)
    empty = np.diff(starts, append=len(values)) == 0
    low, high = (np.where(empty, np.nan, end.reduceat(values, starts)) for end in (np.fmin, np.fmax))
    axes.fill_between(edges, low, high, color=DATA_COLOUR, linewidth=0.5)


def _mark(axes: Axes, x: Any, values: Floats, fault: Fault, colour: str) -> None:
    """Shading for long stretches that were kept, and a mark for the values of the others."""
    label, stretches = f"{fault.code}, {_action(fault)}", _stretches(fault, values)
    wide = [not fault.left_out and len(part) > max(len(values) / 100, _MARGIN_ROWS) for part in stretches]
    for part in (part for part, shaded in zip(stretches, wide, strict=True) if shaded):
        axes.axvspan(x[part[0]], x[part[-1]], color=colour, alpha=0.2, linewidth=0, label=label)
        label = ""
    rows = np.concatenate(
        [fault.rows[:0], *(part for part, shaded in zip(stretches, wide, strict=True) if not shaded)]
    )
    if len(rows) > _MOST_MARKS:
        spread = np.linspace(0, len(rows) - 1, _MOST_MARKS).astype(np.intp)
        rows = rows[np.append(spread, values[rows].argmax())]
    axes.plot(x[rows], values[rows], label=label, **_marker(fault, colour))


def _marker(fault: Fault, colour: str) -> dict[str, Any]:
    shape = "x" if fault.left_out else "o"
    return {"marker": shape, "linestyle": "none", "color": colour, "markersize": 5, "fillstyle": "none"}


def _draw_close_ups(
    data: Record | Signal, shown: Sequence[Fault], faults: Sequence[Fault], canvas: Canvas
) -> None:
    for axes, fault in zip(panels(canvas, len(shown)), shown, strict=False):
        name, part = fault.variables[0], _worst(data, fault)
        x, unit = _offsets(data, part[0])
        margin = max(_MARGIN_ROWS, len(part) // 2)
        near = np.arange(max(part[0] - margin, 0), min(part[-1] + margin + 1, len(data)))
        step = np.median(np.diff(x[near])) if len(near) > 1 else 1
        near = near[(x[near] >= -margin * step) & (x[near] <= x[part[-1]] + margin * step)]
        breaks = np.flatnonzero(np.diff(x[near]) > 2.5 * step) + 1
        broken = (np.insert(column[near].astype(float), breaks, np.nan) for column in (x, data[name]))
        axes.plot(*broken, color=DATA_COLOUR, linewidth=0.8, marker=".", markersize=2)
        marked = part[:: len(part) // _MOST_MARKS + 1]
        axes.plot(x[marked], data[name][marked], **_marker(fault, _colour(fault, faults)))
        axes.set_xlim(-margin * step, x[part[-1]] + margin * step)
        axes.set(title=f"{fault.code}, {_action(fault)}", ylabel=_label(data, name))
        axes.set_xlabel(f"{unit} from {place_of(data, part[0])}")


def _offsets(data: Record | Signal, row: int) -> tuple[Any, str]:
    """The time of each row from one of them, and its unit."""
    if data.time is None:
        return np.arange(len(data)) - row, "rows"
    if isinstance(data, Signal):
        return data.time - data.time[row], "seconds"
    return (data.time - data.time[row]) / np.timedelta64(1, "h"), "hours"
