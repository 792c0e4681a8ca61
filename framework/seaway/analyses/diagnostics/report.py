"""Figures of a record's storms and memory, and of models against records."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from seaway.report.blocks import Figure, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, calendar_years, panels, panels_size
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

Found = Mapping[str, Any]
"""A part of `results["diagnostics"]`."""
_DATA = {"provided": DATA_COLOUR, "holdout": COLOURS[4]}


def record_figures(found: Found, records: Mapping[str, Record], window_hours: float) -> Iterator[Figure]:
    """The series, the storm peaks and the correlations in time."""
    names = list(found["storm_peaks"])
    if not names:
        return
    units = {name: labelled(name, records["provided"].unit(name)) for name in names}
    yield Figure(
        "The records in time, with their seasons, gaps and rare storms.",
        partial(_draw_series, records=records, units=units),
        size=(9.0, 1.8 * len(names)),
    )
    yield Figure(
        "The exceedance of storm peaks, which are the largest values in a moving window of "
        f"{window_hours:g} h. Where the records differ, no model can follow both.",
        partial(_draw_peaks, peaks=found["storm_peaks"], units=units),
        size=panels_size(len(names), height=3.0),
    )
    yield Figure(
        "Correlation in time, in the provided data. Most contours take it to be zero.",
        partial(_draw_correlations, found=found),
        size=panels_size(2, height=3.0),
    )


def _draw_series(canvas: Canvas, records: Mapping[str, Record], units: Mapping[str, str]) -> None:
    grid = panels(canvas, len(units), across=1)
    for axes, (name, label) in zip(grid, units.items(), strict=True):
        for data, record in records.items():
            if record.time is not None and name in record:
                years = calendar_years(record.time)
                starts = np.unique(np.floor((years - years[0]) / np.ptp(years) * 1200), return_index=True)[1]
                low, high = (reduce.reduceat(record[name], starts) for reduce in (np.fmin, np.fmax))
                axes.vlines(
                    years[starts], low, high, color=_DATA[data], linewidth=0.7, rasterized=True, label=data
                )
        axes.set(ylabel=label)
        axes.ticklabel_format(axis="x", useOffset=False)
    grid[0].legend(loc="upper left", ncols=2)
    grid[-1].set(xlabel="year")


def _draw_peaks(canvas: Canvas, peaks: Found, units: Mapping[str, str]) -> None:
    for axes, (name, label) in zip(panels(canvas, len(units)), units.items(), strict=True):
        for data, item in peaks[name].items():
            values = item["peaks"]
            p = np.arange(1, len(values) + 1) / (len(values) + 1)
            axes.plot(values, p, ".", color=_DATA[data], markersize=4, rasterized=True, label=data)
        axes.set(xlabel=f"storm peak of {label}", ylabel="probability of exceedance", yscale="log")
        axes.legend()


def _draw_correlations(canvas: Canvas, found: Found) -> None:
    own, cross = panels(canvas, 2)
    for name, item in found["autocorrelation"].items():
        own.plot(item["lag_hours"] / 24, item["values"], label=f" {name}")
    for item in found["cross_correlation"]:
        label = f" {item['second']} after {item['first']}: highest at {item['peak_hours']:g} h"
        cross.plot(item["lag_hours"] / 24, item["values"], label=label)
    for axes, label in ((own, "autocorrelation"), (cross, "cross-correlation")):
        axes.set(xlabel="lag (days)", ylabel=label)
        if axes.lines:
            axes.legend()
        axes.axhline(0, color="black", linewidth=0.6)


def model_figures(found: Found, record: Record) -> Iterator[Figure]:
    """One model's marginals and dependence, against the provided and any holdout data."""
    yield Figure(
        "Each variable alone. Left: its quantiles by the return period of a sea state. Right: the same as "
        "a QQ plot, where points above the line mean that the model is too low.",
        partial(_draw_quantiles, quantiles=found["quantiles"], record=record),
        size=panels_size(2 * len(found["quantiles"]), height=2.5),
    )
    yield Figure(
        "The dependence. Left: centiles in bins, of the model (lines) and of the provided data (points). "
        "Right: the probability that both variables are among their top share, given that one is.",
        partial(_draw_dependence, pairs=found["dependence"], record=record),
        size=panels_size(2 * len(found["dependence"]), height=3.0),
    )


def _draw_quantiles(canvas: Canvas, quantiles: Found, record: Record) -> None:
    grid = panels(canvas, 2 * len(quantiles))
    for (name, sets), levels, pairs in zip(quantiles.items(), grid[::2], grid[1::2], strict=True):
        label, years = labelled(name, record.unit(name)), (record.state_hours or np.nan) / HOURS_PER_YEAR
        years, axis = (1.0, "sea states") if np.isnan(years) else (years, "years")
        for data, item in sets.items():
            levels.plot(years / item["exceedance"], item["observed"], ".", color=_DATA[data], label=data)
            pairs.plot(item["model"], item["observed"], ".", color=_DATA[data])
        longest = min(sets.values(), key=lambda item: item["exceedance"].min())
        levels.plot(years / longest["exceedance"], longest["model"], color=COLOURS[0], label="model")
        levels.set(xscale="log", xlabel=f"return period ({axis})", ylabel=label)
        pairs.axline((longest["model"][0],) * 2, slope=1, color=COLOURS[0])
        pairs.set(xlabel=f"model's {label}", ylabel=f"observed {label}")
    grid[0].legend()


def _draw_dependence(canvas: Canvas, pairs: list[Found], record: Record) -> None:
    grid = panels(canvas, 2 * len(pairs))
    for pair, centiles, tails in zip(pairs, grid[::2], grid[1::2], strict=True):
        curves, tail, name, given = pair["centiles"], pair["tail_dependence"], pair["variable"], pair["given"]
        for index, centile in enumerate(curves["centiles"]):
            colour = COLOURS[index % len(COLOURS)]
            centiles.plot(curves["centres"], curves["model"][:, index], color=colour, label=f"{centile:g}%")
            centiles.plot(curves["centres"], curves["provided"][:, index], "o", color=colour, markersize=3.5)
        centiles.set(xlabel=labelled(given, record.unit(given)), ylabel=labelled(name, record.unit(name)))
        centiles.legend(ncols=3)
        for data in (data for data in _DATA if data in tail):
            tails.plot(tail["exceedance"], tail[data], "o", color=_DATA[data], markersize=3.5, label=data)
        tails.plot(tail["exceedance"], tail["model"], color=COLOURS[0], label="model")
        tails.set(xscale="log", xlabel="top share", ylabel=f"tail dependence of {name} on {given}")
        tails.set(ylim=(-0.02, 1.02))
        tails.invert_xaxis()
        tails.legend()
