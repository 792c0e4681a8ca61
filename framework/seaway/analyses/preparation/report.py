"""A record before and after each step of its preparation."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from seaway.inference.autocorrelation import autocorrelation
from seaway.report.blocks import Figure, Table, labelled
from seaway.report.drawing import Canvas, cloud, panels, panels_size
from seaway.values.record import Record

SHORT_DAYS, LONG_DAYS = 20, 800


def stages_table(summaries: Sequence[Mapping[str, Any]], *, title: str = "Stages") -> Table:
    """A row for each stage."""
    names = summaries[0]["autocorrelation"]
    return Table(
        title,
        ["stage", "sea states", "of (h)", "Kendall's tau", *(f"autocorrelation of {name}" for name in names)],
        [
            [
                *(row[key] for key in ("stage", "states", "state_hours", "tau")),
                *row["autocorrelation"].values(),
            ]
            for row in summaries
        ],
        note="The autocorrelation is that of neighbouring sea states.",
        digits=3,
    )


def stage_figures(
    stages: Mapping[str, Record], simulated: Mapping[str, Record], *, unitless: Collection[str]
) -> Iterator[Figure]:
    """The autocorrelation at each stage and of simulated records, and the sea states at each stage."""
    first = next(iter(stages.values()))
    yield from memory_figure({**stages, **simulated}, "at each stage")
    if len(first.variables) > 1:
        yield Figure(
            "The sea states at each stage.",
            partial(_draw_stages, stages=stages, unitless=unitless),
            size=panels_size(len(stages), across=3, height=3.2),
        )


def memory_figure(records: Mapping[str, Record], when: str) -> Iterator[Figure]:
    """The autocorrelation of records of the same variables, if there are any and they have times."""
    first = next(iter(records.values()), None)
    if first is not None and first.time is not None:
        yield Figure(
            f"Autocorrelation {when}: over days, where storms show, and over years, where the season does. "
            "Sea states that a model may take as independent have none.",
            partial(_draw_memory, records=records, names=first.variables[:4]),
            size=panels_size(2 * len(first.variables[:4]), height=2.8),
        )


def _draw_memory(canvas: Canvas, records: Mapping[str, Record], names: Sequence[str]) -> None:
    grid = panels(canvas, 2 * len(names))
    for name, short, long in zip(names, grid[::2], grid[1::2], strict=True):
        for label, record in records.items():
            hours, values = autocorrelation(record, name, 24 * LONG_DAYS)
            near, every = hours <= 24 * SHORT_DAYS, 1 + len(hours) // 800
            short.plot(hours[near] / 24, values[near], ".-" if near.sum() < 50 else "-", label=label)
            long.plot(hours[::every] / 24, values[::every], linewidth=0.8)
        for axes in (short, long):
            axes.axhline(0, color="black", linewidth=0.6)
            axes.set(xlabel="lag (days)", ylabel=f"autocorrelation of {name}")
        long.set(ylim=(-0.5, 0.6))
    grid[0].legend()


def _draw_stages(canvas: Canvas, stages: Mapping[str, Record], unitless: Collection[str]) -> None:
    for axes, (label, record) in zip(panels(canvas, len(stages), across=3), stages.items(), strict=True):
        y, x = record.variables[:2]
        cloud(axes, record[x], record[y])
        across, up = (
            f"prepared {name}" if label in unitless else labelled(name, record.unit(name)) for name in (x, y)
        )
        axes.set(title=label, xlabel=across, ylabel=up)
