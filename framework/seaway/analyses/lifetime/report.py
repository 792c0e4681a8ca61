"""A lifetime as tables and figures."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from seaway.fatigue.curve import curve_line
from seaway.interfaces.base import name_of
from seaway.interfaces.marginal import Marginal
from seaway.loads.channels import Channel
from seaway.loads.plan import WindRecord
from seaway.loads.results import ChannelLife, Lifetime
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import COLOURS, Axes, Canvas, panels
from seaway.values.errors import counted

USUAL_CYCLES = 1e7
MOST_DRAWN = 6
_MOST_SHOWN_GROUPS, _MOST_BARS, _MOST_SHOWN_COLUMNS = 60, 16, 8


def cover_line(life: Lifetime, availability: float, wind: Marginal | WindRecord | None) -> str:
    """What the runs stand for."""
    parts = [f"The design life of {life.years:g} years is made up from {counted(len(life.runs), 'run')}."]
    if any(group["probability"] is not None for group in life.groups):
        parts.append(f"They cover {life.probability:.2%} of the time.")
        if life.probability < 0.99995:
            parts.append("The rest of the time is taken to carry no load.")
    if isinstance(wind, Marginal):
        values = ", ".join(f"{name} {value:.4g}" for name, value in wind.params.items())
        parts.append(f"The wind follows {name_of(wind)} ({values}), with a mean of {wind.mean():.3g} m/s.")
    elif wind is not None:
        parts.append("The wind climate is that of a record.")
    if availability < 1:
        parts.append(f"The availability is {100 * availability:g}%.")
    return " ".join(parts)


def overview_table(life: Lifetime) -> Table:
    """A row for each channel."""
    channels = life.channels.values()
    columns: dict[str, list[Any]] = {
        "channel": list(life.channels),
        "unit": [channel.unit or None for channel in channels],
        "angle (deg)": [channel.angle for channel in channels],
        "slope": [channel.slope for channel in channels],
        "DEL at 1 Hz": [channel.equivalent_range for channel in channels],
        "DEL at 1e7": [channel.range_at(USUAL_CYCLES) for channel in channels],
        "damage": [channel.damage for channel in channels],
        "life (years)": [channel.life for channel in channels],
    }
    return Table.of_columns("Lifetime fatigue", columns, digits=5, verbatim=["channel"])


def explanations(life: Lifetime, asked: Mapping[str, Channel]) -> Iterator[str]:
    """What the overview's DEL is, and each curve with the channels that have it."""
    yield (
        "DEL is the damage-equivalent load. It is the range that does the same damage as the whole life when "
        "it is repeated once a second, or 1e7 times in all."
    )
    by_line: dict[str, list[str]] = {}
    for name, channel in life.channels.items():
        if channel.curve:
            scale = asked[name].scale if name in asked else 1
            stress = "" if scale == 1 else f" The stress is {scale:g} times the load."
            factor = "" if channel.curve.design_factor else " The damage includes no design factor."
            by_line.setdefault(curve_line(channel.curve) + stress + factor, []).append(name)
    for line, names in by_line.items():
        yield f"{', '.join(names)}: {line}"


def runs_table(life: Lifetime) -> Table:
    """Each run with its weight, and its own equivalent loads and damages."""
    headings = {"path": "path", "group": "bin or case", "wind_speed": "wind speed (m/s)"}
    headings |= {"seconds": "duration (s)", "occurrences": "occurrences in the life"}
    columns: dict[str, Any] = {heading: [run[key] for run in life.runs] for key, heading in headings.items()}
    for name, channel in life.channels.items():
        columns[labelled(f"{name} DEL at 1 Hz", channel.unit)] = channel.run_ranges.tolist()
        if channel.curve:
            columns[f"{name} damage of the run"] = channel.run_damages.tolist()
    return Table.of_columns("Runs", columns)


def histogram_table(channel: ChannelLife) -> Table:
    """The cycles of the whole life."""
    counts, edges = channel.histogram
    headings = [labelled("range from", channel.unit), labelled("range to", channel.unit), "cycles"]
    return Table("Histogram", headings, np.column_stack([edges[:-1], edges[1:], counts]).tolist())


def instants_table(life: Lifetime, *, brief: bool = False) -> Table:
    """The extremes in the runs, with the other channels at the same instant."""
    units = {**life.units, **{name: channel.unit for name, channel in life.channels.items()}}
    others = list(next(iter(life.channels.values())).largest.others)
    shown = others[:_MOST_SHOWN_COLUMNS] if brief else others
    headings = ["channel", "extreme", "value", "angle (deg)", "run", "time (s)"]
    headings += [labelled(f"then {other}", units[other]) for other in shown]
    rows = []
    for name, channel in life.channels.items():
        for side, item in (("largest", channel.largest), ("smallest", channel.smallest)):
            own = [labelled(name, units[name]), side, item.value, item.angle, item.run, item.time]
            rows.append([*own, *map(item.others.get, shown)])
    columns: dict[str, Any] = dict(zip(headings, zip(*rows, strict=True), strict=True))
    if brief:
        columns["run"] = _without_folder(columns["run"])
    note = "" if shown == others else "The file of this table has every channel."
    return Table.of_columns("Extremes in the runs, and the other channels then", columns, note=note, digits=5)


def lifetime_blocks(life: Lifetime) -> Iterator[Block]:
    """The section on the lifetime."""
    yield (
        "The cycles of each run are counted, and multiplied by how often the run occurs in the life. That is "
        "its probability, times the life and the availability, over its duration. The seeds of a bin share "
        "its probability evenly, and an event occurs as often as was given."
    )
    if life.resumed:
        yield f"The counts of {counted(life.resumed, 'unchanged run')} were kept from an earlier time."
    drawn = sorted(life.channels, key=lambda name: -(life.channels[name].damage or 0))[:MOST_DRAWN]
    if len(life.channels) > MOST_DRAWN:
        yield f"{MOST_DRAWN} of {len(life.channels)} channels are shown in detail, the most damaged first."
    yield _groups_table(life, drawn)
    yield instants_table(life, brief=True)
    for name in drawn:
        channel = life.channels[name]
        if channel.equivalent_range:
            yield Section(f"Channel {name}", list(_channel_blocks(life, name, channel)))


def _groups_table(life: Lifetime, names: Sequence[str]) -> Table:
    groups = life.groups[:_MOST_SHOWN_GROUPS]
    columns = {"bin or case": [group["name"] for group in groups]}
    columns |= {key: [group[key] for group in groups] for key in ("probability", "events", "runs")}
    for name in names:
        columns[f"{name} (%)"] = [100 * life.channels[name].shares[str(group["name"])] for group in groups]
    note = "The file of the runs has all the cases." if len(life.groups) > len(groups) else ""
    return Table.of_columns("The share of each bin or case in the damage", columns, note=note)


def _channel_blocks(life: Lifetime, name: str, channel: ChannelLife) -> Iterator[Block]:
    where = "" if channel.angle is None else f", at {channel.angle:g} degrees"
    caption = f"The cycles of {name} in the whole life{where}, and where the damage comes from."
    yield Figure(caption, partial(_draw_cycles, channel), size=(9.0, 3.2))
    speeds = np.array([np.nan if run["wind_speed"] is None else run["wind_speed"] for run in life.runs])
    if channel.angle is not None or np.isfinite(speeds).any():
        caption = "The equivalent load at 1 Hz of each run, and of the life."
        yield Figure(caption, partial(_draw_ranges, channel, speeds), size=(9.0, 2.8))


def _draw_cycles(channel: ChannelLife, canvas: Canvas) -> None:
    cycles, shares = panels(canvas, 2)
    counts, edges = channel.histogram
    cycles.stairs(counts, edges, fill=True)
    cycles.set(yscale="log", xlabel=labelled("range", channel.unit), ylabel="cycles in the life")
    cycles.set_xlim(left=0)
    largest = set(sorted(channel.shares, key=lambda name: -channel.shares[name])[:_MOST_BARS])
    names = [name for name in channel.shares if name in largest]
    shares.barh(range(len(names)), [100 * channel.shares[name] for name in names])
    shares.set_yticks(range(len(names)), [name[:40] for name in names])
    shares.set(xlabel="share of the damage (%)", ylim=(len(names) - 0.4, -0.6))


def _draw_ranges(channel: ChannelLife, speeds: Any, canvas: Canvas) -> None:
    has_speeds, label = bool(np.isfinite(speeds).any()), labelled("DEL", channel.unit)
    axes: list[Axes] = panels(canvas, has_speeds + (channel.angle is not None))
    if has_speeds:
        axes[0].plot(
            speeds, channel.run_ranges, "o", markersize=4, label="each run", rasterized=len(speeds) > 500
        )
        axes[0].axhline(channel.equivalent_range, color=COLOURS[1], label="whole life")
        axes[0].set(xlabel="wind speed (m/s)", ylabel=label, ylim=(0, 1.1 * channel.run_ranges.max()))
        axes[0].legend()
    if channel.angle is not None:
        axes[-1].plot(
            np.append(channel.angles, 360),
            np.append(channel.angle_ranges, channel.angle_ranges[0]),
            "o-",
            color=COLOURS[1],
            markersize=3,
        )
        axes[-1].set(xlabel="angle (deg)", ylabel=label, xticks=range(0, 361, 90))
        axes[-1].set_ylim(0, 1.1 * channel.angle_ranges.max())


def _without_folder(paths: Sequence[str]) -> list[str]:
    folder = os.path.dirname(paths[0])
    while folder != os.path.dirname(folder) and not all(path.startswith(folder + os.sep) for path in paths):
        folder = os.path.dirname(folder)
    return [path.removeprefix(folder + os.sep) for path in paths]
