"""Return levels and their diagnostics as tables and figures."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from seaway.analyses.marginals.report import draw_histogram, draw_qq, estimates_table
from seaway.extremes.model import Extremes
from seaway.extremes.observed import empirical
from seaway.extremes.returns import DEFINITIONS, WHY_HIGHER, Returns, periods_of
from seaway.extremes.tail import INTERVAL as POSTERIOR
from seaway.extremes.tail import Tail
from seaway.extremes.thresholds import ThresholdScan
from seaway.inference.result import normal_reach
from seaway.interfaces.base import name_of
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import (
    COLOURS,
    Axes,
    Canvas,
    calendar_years,
    cloud,
    panels,
    panels_size,
)
from seaway.report.wording import in_words
from seaway.values.arrays import Floats
from seaway.values.record import Record
from seaway.values.variables import with_unit

_INTERVALS = {"profile": "profile likelihood", "delta": "the delta method", "bootstrap": "bootstrap"}


def convention(returns: Returns) -> str:
    """What the periods and the intervals mean."""
    share = f"{100 * returns.confidence:g}%"
    if returns.interval == POSTERIOR:
        return f"{DEFINITIONS[returns.definition]} The intervals are at {share} confidence. {WHY_HIGHER}"
    return f"{DEFINITIONS[returns.definition]} The {share} intervals are by {_INTERVALS[returns.interval]}."


def model_line(model: Extremes, *, automatic: bool) -> str:
    """The sample and the fit in one sentence."""
    sample = f"{len(model.sample):,} block maxima of {model.variable}"
    if model.threshold is not None:
        level = with_unit(model.threshold, model.sample.unit(model.variable), 3)
        sample = f"{len(model.sample):,} storm peaks of {model.variable} over "
        sample += f"{'an automatic' if automatic else 'a'} threshold of {level} ({model.rate:.3g} a year)"
    fitted = model.distribution
    values = in_words(f"{name} {fitted.params[name]:.3g}" for name in fitted.free) if fitted.free else ""
    return f"The {name_of(fitted)} distribution was fitted to {sample}." + (
        f" It has {values}." if values else ""
    )


def levels_table(title: str, unit: str, returns: Returns) -> Table:
    """Return levels."""
    words = {"level": "level", "lower": "lower", "upper": "upper"}
    if returns.interval == POSTERIOR:
        words = {"level": "design value", "central": "central estimate", "lower": "lower", "upper": "upper"}
    headings = ["return period (years)", *(labelled(word, unit) for word in words.values())]
    rows = [[row["return_period"], *(row[key] for key in words)] for row in returns.rows()]
    return Table(title, headings, rows)


def periods_table(variable: str, unit: str, returns: Returns) -> Table:
    """The return periods of given levels."""
    headings = [labelled("level", unit), "return period (years)", "lower (years)", "upper (years)"]
    rows = [[row[key] for key in ("level", "return_period", "lower", "upper")] for row in returns.rows()]
    return Table(f"Return periods of {variable}", headings, rows)


def sample_table(sample: Record) -> Table:
    """The extremes, with their times and companions."""
    columns: dict[str, Any] = (
        {} if sample.time is None else {"time": np.datetime_as_string(sample.time).tolist()}
    )
    columns |= {labelled(name, sample.unit(name)): sample[name].tolist() for name in sample.variables}
    return Table.of_columns("Extremes", columns)


def extremes_blocks(
    model: Extremes,
    record: Record,
    asked: Returns,
    levels: Callable[[Floats], Returns],
    scan: ThresholdScan | None,
) -> Iterator[Block]:
    """The figures of a fit. `levels` gives return levels as the study asked for them."""
    unit = record.unit(model.variable)
    label = labelled(model.variable, unit)
    yield levels_figure(model, asked, levels)
    note = "A positive shape of a GEV or a GPD is a heavy tail (Coles' xi)."
    yield estimates_table({name_of(model.distribution): model.distribution}, unit, note=note)
    yield Figure(
        "Diagnostics. If the model is true, the points follow the lines, and the histogram the density.",
        partial(_draw_diagnostics, model=model, label=label),
        size=panels_size(3, across=3, height=3.0),
    )
    yield record_figure(model, record)
    if scan is not None and model.threshold is not None:
        yield Figure(
            "The choice of the threshold (dashed), with 95% bands. Above a sound one, the mean excess is "
            "linear, and the shape and the modified scale of the GPD are constant.",
            partial(_draw_scan, scan=scan, threshold=model.threshold, unit=unit),
            size=panels_size(4, height=2.6),
        )


def levels_figure(model: Extremes | Tail, asked: Returns, levels: Callable[[Floats], Returns]) -> Figure:
    """The levels against the return period, with the observed extremes."""
    periods, _ = observed_periods(model, asked.definition)
    shortest = min(max(periods.min(), 0.02), asked.return_period.min())
    longest = max(1.5 * periods.max(), asked.return_period.max(), 2 * shortest)
    curve = levels(np.geomspace(shortest, longest, 60 if isinstance(model, Tail) else 24))
    return Figure(
        f"Return levels of {model.variable} with their {100 * asked.confidence:g}% interval, and the "
        f"observed {'block maxima' if model.threshold is None else 'storm peaks'}.",
        lambda canvas: draw_levels(canvas.subplots(), model, curve, asked),
        size=(8.0, 4.2),
    )


def record_figure(model: Extremes | Tail, record: Record) -> Figure:
    """The record against time, with its extremes marked."""
    label = labelled(model.variable, record.unit(model.variable))
    return Figure(
        f"The record of {model.variable}, with the extremes that were fitted."
        + ("" if model.threshold is None else " The dashed line is the threshold."),
        partial(_draw_record, model=model, record=record, label=label),
        size=(9.0, 3.0),
    )


def observed_periods(model: Extremes | Tail, definition: str) -> tuple[Floats, Floats]:
    """The empirical return period of each extreme, from the position i / (n + 1)."""
    values = np.sort(model.sample[model.variable])
    above = np.arange(len(values), 0, -1) / (len(values) + 1)
    frequency = model.rate * (-np.log1p(-above) if model.threshold is None else above)
    return np.maximum(
        periods_of(frequency, definition), 0 if definition == "mean-interval" else 1.001
    ), values


def draw_levels(axes: Axes, model: Extremes | Tail, curve: Returns, asked: Returns | None = None) -> None:
    """A curve of return levels with its interval, the observed extremes, and any levels to mark."""
    periods, values = observed_periods(model, curve.definition)
    label = labelled(model.variable, model.sample.unit(model.variable))
    band = f"{100 * curve.confidence:g}% interval"
    axes.fill_between(curve.return_period, curve.lower, curve.upper, alpha=0.2, linewidth=0, label=band)
    axes.plot(curve.return_period, curve.level, label="design value" if isinstance(model, Tail) else "model")
    axes.plot(periods, values, "o", color="#30383f", markersize=3, label="observed")
    if isinstance(model, Tail):
        axes.plot(curve.return_period, curve.central, "--", color=COLOURS[0], label="central estimate")
        bounds = model.censored[np.argsort(model.sample[model.variable], kind="stable")]
        if bounds.any():
            axes.plot(periods[bounds], values[bounds], "^", color="black", label="observed, a lower bound")
    if asked:
        axes.plot(asked.return_period, asked.level, "D", color=COLOURS[1], ms=5.5, label="value in the table")
    axes.set(xscale="log", xlabel="return period (years)", ylabel=label)
    highest = np.nanmax([values[-1], *curve.level])
    axes.set_ylim(top=min(axes.get_ylim()[1], highest + 1.5 * (highest - values[0])))
    axes.legend(loc="upper left")


def _draw_diagnostics(canvas: Canvas, model: Extremes, label: str) -> None:
    offset, fitted = model.threshold or 0.0, model.distribution
    sample = empirical(model.sample[model.variable] - offset)
    quantiles, probabilities, density = panels(canvas, 3, across=3)
    draw_qq(quantiles, sample, fitted, offset=offset)
    quantiles.set(title="Quantiles", xlabel=f"model: {label}", ylabel=f"observed {label}")
    cloud(probabilities, fitted.cdf(sample.values), sample.positions)
    probabilities.axline((0, 0), slope=1, linewidth=1)
    probabilities.set(title="Probabilities", xlabel="model", ylabel="observed")
    draw_histogram(density, sample, offset=offset)
    x = np.linspace(sample.values[0], sample.values[-1], 200)
    density.plot(offset + x, fitted.pdf(x))
    density.set(title="Density", xlabel=label)


def _draw_record(canvas: Canvas, model: Extremes | Tail, record: Record, label: str) -> None:
    axes, values = canvas.subplots(), record[model.variable]
    if record.time is None or model.sample.time is None:
        x, chosen = np.arange(1.0, len(values) + 1), np.isin(values, model.sample[model.variable])
    else:
        x = calendar_years(record.time)
        chosen = np.isin(record.time, model.sample.time)
    cloud(axes, x, values)
    axes.plot(
        x[chosen], values[chosen], "o", color=COLOURS[0], markersize=3.5, rasterized=chosen.sum() > 2000
    )
    if model.threshold is not None:
        axes.axhline(model.threshold, color="black", linestyle="--", linewidth=1)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.set(xlabel="number of the value" if record.time is None else "year", ylabel=label)


def _draw_scan(canvas: Canvas, scan: ThresholdScan, threshold: float, unit: str) -> None:
    curves = {
        labelled("mean excess", unit): (scan.mean_excess, scan.mean_excess_error),
        "storms": (scan.peaks, 0 * scan.peaks),
        "shape": (scan.shape, scan.shape_error),
        labelled("modified scale", unit): (scan.modified_scale, scan.modified_scale_error),
    }
    for axes, (name, (value, error)) in zip(panels(canvas, 4), curves.items(), strict=True):
        margin = normal_reach(0.95) * error
        axes.fill_between(scan.thresholds, value - margin, value + margin, alpha=0.2, linewidth=0)
        axes.plot(scan.thresholds, value, ".-", markersize=3)
        axes.axvline(threshold, color=COLOURS[1], linestyle="--", linewidth=1)
        axes.set(xlabel=labelled("threshold", unit), ylabel=name)
