"""A calibration in the report."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from seaway.climate.calibration import Calibration
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, panels
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd


def line(found: Calibration, match: str, *, applied: bool) -> str:
    """The correction, and whether the study rests on it."""
    correction = found.correction
    pairs = found.skill.loc[correction.variable, "pairs"]
    text = f"Fitted to the {match} of {pairs:,.0f} pairs, the measured {correction.variable} is {correction}."
    if not applied:
        return f"{text} The hindcast is used as it is."
    periods = ", with its periods scaled to keep the steepness" if correction.variable == "hs" else ""
    return f"{text} Every result is of the hindcast so corrected{periods}."


def withheld_tables(found: Calibration, unit: str) -> list[Table]:
    """The check on withheld years, if there was one."""
    headings = ["years", "hindcast", labelled("bias", unit), labelled("RMSE", unit), "storms"]
    headings += ["peaks / measured", labelled("RMSE of peaks", unit)]
    rows = list(found.withheld.reset_index().itertuples(index=False))
    note = "Each half is corrected by a fit to the other half alone."
    return [Table("The correction in withheld years", headings, rows, note=note, digits=3)] if rows else []


def blocks(found: Calibration, record: Record) -> Iterator[Block]:
    """The skill, the figures, and the other fits."""
    name = found.correction.variable
    unit = record.unit(name)
    skill = found.skill.rename(index=lambda own: labelled(own, record.unit(own))).reset_index()
    yield Table(
        "Skill of the raw hindcast",
        ["variable", "pairs", "bias", "RMSE", "scatter index", "correlation"],
        list(skill.itertuples(index=False)),
        note="The bias is the hindcast minus the measurements. The scatter index has the bias removed.",
        digits=3,
    )
    yield Figure(
        f"The hindcast's {name} against the measured one. These are the pairs that the correction was fitted "
        "to. A step in the yearly ratio shows a change in one of the records.",
        partial(_draw, found, unit),
        size=(9.0, 3.2),
    )
    yield from withheld_tables(found, unit)
    yield Table(
        "Other fits, for comparison",
        ["fit", "a", "b", labelled(f"largest {name}", unit)],
        list(found.fits.reset_index().itertuples(index=False)),
        note="Linear is a + b x, and power a x^b. Least squares on the pairs shrinks the extremes.",
    )


def _draw(found: Calibration, unit: str, canvas: Canvas) -> None:
    left, middle, right = panels(canvas, 3, across=3)
    _against(left, found.quantiles, "Quantiles", unit)
    _against(middle, found.peaks, "Storm peaks", unit)
    left.legend()
    right.axhline(1, color="black", linewidth=0.8)
    right.plot(found.by_year.index, found.by_year["ratio"], "o-", markersize=3, color=DATA_COLOUR)
    right.locator_params(axis="x", integer=True, nbins=5)
    right.set(title="Yearly means", xlabel="year", ylabel="raw / measured")


def _against(axes: Axes, frame: "pd.DataFrame", title: str, unit: str) -> None:
    for key, colour in (("raw", DATA_COLOUR), ("corrected", COLOURS[0])):
        axes.plot(frame["observed"], frame[key], "o", markersize=2.5, color=colour, label=key)
    start = frame["observed"].min() if len(frame) else 0.0
    axes.axline((start, start), slope=1, color="black", linewidth=0.8)
    axes.set(title=title, xlabel=labelled("measured", unit), ylabel=labelled("hindcast", unit))
