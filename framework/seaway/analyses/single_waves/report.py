"""The highest waves in the report, in a terminal and in a notebook."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from seaway.analyses.frames import level_columns, range_columns
from seaway.climate.largest_waves import WAVE_OVER_PEAK_PERIOD, SingleWaves
from seaway.report.blocks import Block, Figure, Table
from seaway.report.drawing import COLOURS, Canvas
from seaway.values.errors import quietly

if TYPE_CHECKING:
    import pandas as pd

WORDS = {"height": "wave height", "crest": "crest height", "crest_elevation": "crest elevation"}
UNITS = {"return_period": "years", "tp": "s", "tz": "s", "period": "s"}


def frames_of(found: SingleWaves) -> dict[str, "pd.DataFrame"]:
    """The levels of each measure of a wave that was found."""
    return {key: getattr(found, key) for key in WORDS if getattr(found, key) is not None}


def levels_table(found: SingleWaves) -> Table:
    """Each measure by return period."""
    rows = []
    for key, frame in frames_of(found).items():
        columns = level_columns(frame, "m")
        rows += [[WORDS[key], *row] for row in zip(frame.index, *columns.values(), strict=True)]
    note = "A height is from trough to crest, and a crest is above still water."
    if found.crest_elevation is not None:
        note += " An elevation is above the datum of the water level."
    title = f"The highest single waves, at a depth of {found.depth:g} m"
    return Table(
        title, ["measure", "return period (years)", *level_columns(found.height, "m")], rows, note=note
    )


def periods_table(found: SingleWaves) -> Table:
    """Of the sea state, and of its highest wave."""
    columns = {"return period (years)": found.hs.index.tolist(), "hs (m)": found.hs["level"].tolist()}
    columns |= range_columns(found.periods, "tp") | {"tz median (s)": found.periods["tz_p50"].tolist()}
    columns |= range_columns(found.periods, "period", "wave period")
    note = (
        f"The period of the highest wave is {WAVE_OVER_PEAK_PERIOD} times tp, unless it would break at that."
    )
    return Table.of_columns("Associated periods", columns, note=note)


def measured_table(found: SingleWaves, measured: "pd.DataFrame") -> Table:
    """The wave heights beside those of the record's hmax."""
    own, other = found.height["central"], measured["central"]
    columns = {"return period (years)": own.index, "from hs and periods (m)": own, "from hmax (m)": other}
    columns["difference (%)"] = (100 * (own / other - 1)).round(1)
    return Table.of_columns(
        "A check: central estimates of the wave height", {key: list(cells) for key, cells in columns.items()}
    )


def blocks(found: SingleWaves, laws: Mapping[str, str], confidence: float) -> Iterator[Block]:
    """The method, and the levels of all return periods."""
    yield (
        f"The storms and their tail are those of hs. The course of each of {found.storms} observed storms is "
        f"scaled to each peak at constant steepness. Its waves follow the {laws['height']} distribution of "
        f"heights and the {laws['crest']} distribution of crests, so the highest wave may come in a storm "
        f"that is not the highest. The {100 * confidence:g}% intervals allow for the uncertainty of the "
        "tail, but not for that of these distributions."
    )
    yield Figure(
        "The highest wave and crest beside hs, with their intervals.",
        partial(_draw, found, confidence),
        size=(8.0, 3.8),
    )


def _draw(found: SingleWaves, confidence: float, canvas: Canvas) -> None:
    axes, asked = canvas.subplots(), found.hs.index
    years = np.geomspace(min(asked.min(), 1), max(2 * asked.max(), 100), 40)
    for (key, tail), colour in zip(found.tails.items(), COLOURS, strict=False):
        with quietly():
            curve = tail.return_levels(years, confidence=confidence)
        axes.fill_between(years, curve.lower, curve.upper, color=colour, alpha=0.15, linewidth=0)
        axes.plot(years, curve.level, color=colour, label=WORDS.get(key, key))
        axes.plot(asked, getattr(found, key)["level"], "D", color=colour, markersize=4)
    axes.set(xscale="log", xlabel="return period (years)", ylabel="level (m)")
    axes.legend(loc="upper left")
