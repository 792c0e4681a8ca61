"""Cycles, damage and life as tables and as sections of a report."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from seaway.analyses.fatigue import figures
from seaway.counting.turning_points import TurningPoints
from seaway.fatigue.assessment import FAILURE_PROBABILITIES, Assessment
from seaway.fatigue.curve import SNCurve, curve_line
from seaway.fatigue.matrix import CycleMatrix, cycle_matrix
from seaway.fatigue.sn_fit import SNFit
from seaway.report.blocks import Block, Figure, Section, Table, labelled, readable
from seaway.report.drawing import panels_size
from seaway.values.arrays import Floats
from seaway.values.cycles import Cycles

MOST_DRAWN_CHANNELS = 4


class Channel(NamedTuple):
    """A scaled load, with its count by each counter."""

    name: str
    time: Floats | None
    load: Floats
    points: TurningPoints
    counts: Sequence[Assessment]


def overview_table(items: Sequence[Assessment]) -> Table:
    """The counts side by side."""
    references = {item.equivalent_cycles for item in items}
    columns: dict[str, list[Any]] = {
        "channel": [item.channel for item in items],
        "unit": [item.unit or None for item in items],
        "counter": [item.counter for item in items],
        "cycles": [item.cycles.total for item in items],
        "largest range": [item.largest_range for item in items],
        "equivalent cycles": [item.equivalent_cycles for item in items] if len(references) > 1 else [],
        **{
            f"DEL m={m:.4g}": [item.equivalent_ranges[m] for item in items]
            for m in items[0].equivalent_ranges
        },
        "damage": [item.damage for item in items],
        "life (years)": [item.life and item.life.predicted for item in items],
    }
    note = "One record gives no confidence interval. The values hold for the conditions in which it was made."
    return Table.of_columns("Cycles and equivalent loads", columns, note=note, digits=5, verbatim=["channel"])


def equivalent_line(items: Sequence[Assessment]) -> str:
    """What the overview's DEL stands for."""
    references = {item.equivalent_cycles for item in items}
    number = cycles_text(references.pop()) if len(references) == 1 else "the equivalent"
    return (
        "DEL is the damage-equivalent load. It is the range that does the damage of the whole record in "
        f"{number} cycles, on an S-N curve of the slope m."
    )


def cycles_text(count: float) -> str:
    """A number of cycles, without the rounding errors of a file's time step."""
    return f"{float(f'{count:.6g}'):,.10g}"


def tests_table(fit: SNFit) -> Table:
    """The coefficients of an S-N curve that was fitted to tests."""
    rows = [[name, getattr(fit.curve, name), error] for name, error in fit.standard_errors.items()]
    title = f"Fit to {len(fit.stress)} tests, with {fit.runouts.sum()} run-outs"
    return Table(title, ["coefficient", "estimate", "standard error"], rows)


def cycles_csv(item: Assessment) -> str:
    """Every cycle, with its positions if it has any."""
    cycles = item.cycles
    columns: dict[str, Any] = {
        labelled("range", item.unit): cycles.ranges,
        labelled("mean", item.unit): cycles.means,
        "count": cycles.counts,
    }
    if isinstance(cycles, Cycles) and cycles.starts is not None:
        columns |= {"start": cycles.starts, "end": cycles.ends}
    cells = (column[cycles.counts > 0].tolist() for column in columns.values())
    return Table("Cycles", list(columns), list(zip(*cells, strict=True))).csv()


def matrix_csv(item: Assessment, levels: int) -> str:
    """The matrix of a count."""
    return matrix_table(cycle_matrix(item.cycles, levels=levels), item.unit).csv()


def matrix_table(matrix: CycleMatrix, unit: str) -> Table:
    """A cycle matrix, with its levels along both edges."""
    headings: list[Any] = [labelled("minimum \\ maximum", unit), *matrix.levels.tolist()]
    return Table("Matrix", headings, np.column_stack([matrix.levels, matrix.counts]).tolist())


def fatigue_blocks(
    channels: Sequence[Channel], curve: SNCurve | None, fit: SNFit | None, levels: int
) -> Iterator[Block]:
    """The section on fatigue. The channels come in the order in which they deserve figures."""
    yield (
        "The load is reduced to its turning points, and these are paired into cycles. The damage of the "
        "cycles is summed by Palmgren and Miner's rule. The cycles are not put into classes, so the sums "
        "are exact."
    )
    if len(channels) > MOST_DRAWN_CHANNELS:
        which = "most damaged" if curve else "first"
        yield f"The {MOST_DRAWN_CHANNELS} {which} of {len(channels)} channels are drawn."
    for channel in channels[:MOST_DRAWN_CHANNELS]:
        yield Section(
            f"Channel {channel.name}",
            [*_signal_blocks(channel), *count_blocks(channel.counts, curve, levels)],
        )
    if curve:
        yield Section("S-N curve", list(_curve_blocks(curve, fit)))


def count_blocks(items: Sequence[Assessment], curve: SNCurve | None, levels: int) -> Iterator[Block]:
    """The matrices, spectra, damage and life of one load, however its cycles were found."""
    items = [item for item in items if item.largest_range]
    if not items:
        yield "There are no cycles."
        return
    yield Figure(
        f"Cycle matrices on {levels} levels. The classes serve the picture alone.",
        partial(figures.matrices, items, levels),
        size=panels_size(len(items), height=3.0 if len(items) == 1 else 3.6),
    )
    slope = next(iter(items[0].equivalent_ranges))
    basis = "" if curve else f", for an S-N curve of slope {slope:g}"
    yield Figure(
        f"The load spectrum, and the damage by range{basis}.",
        partial(figures.spectrum_and_damage, items, curve, slope),
        size=panels_size(2, height=3.0),
    )
    if curve:
        yield _life_table(items)
    if any(item.life and item.life.log10_scatter and item.damage for item in items):
        yield Figure(
            "The distribution of life, from the scatter of the S-N curve.",
            partial(figures.lives, items),
            size=(6.5, 3.6),
        )


def _signal_blocks(channel: Channel) -> Iterator[Block]:
    points, first = channel.points, channel.counts[0]
    within = f" in {readable(first.duration)} s" if first.duration else ""
    irregularity = readable(points.irregularity(), 3)
    text = f"The load has {len(points):,} turning points{within}."
    yield f"{text} Its irregularity factor is {irregularity}." if irregularity else text
    yield from points.warnings
    if len(points) > 1:
        yield Figure(
            f"The load of the channel {channel.name}, and how often it crosses each level upwards.",
            partial(figures.signal, channel.time, channel.load, points, labelled("load", first.unit)),
            size=(9.0, 3.2),
        )


def _life_table(items: Sequence[Assessment]) -> Table:
    columns: dict[str, list[Any]] = {
        "counter": [item.counter for item in items],
        "damage": [item.damage for item in items],
        "bound from crossings": [item.damage_bound for item in items],
        "life (years)": [item.life and item.life.predicted for item in items],
    }
    for chance in FAILURE_PROBABILITIES[::2]:
        lives = [item.life.ppf(chance) if item.life and item.life.log10_scatter else None for item in items]
        columns[f"{chance:.1%} fail within (years)"] = lives
    note = "Life is the time until the damage reaches 1, if the load goes on as in this record."
    return Table.of_columns("Damage and life", columns, note=note)


def _curve_blocks(curve: SNCurve, fit: SNFit | None) -> Iterator[Block]:
    yield curve_line(curve)
    if fit:
        yield tests_table(fit)
    yield Figure(
        "The S-N curve" + (", and the failures' residuals on normal paper." if fit else "."),
        partial(figures.sn_curve, curve, fit),
        size=panels_size(2) if fit else (6.5, 3.6),
    )
