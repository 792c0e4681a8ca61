"""The report on a wave record."""

from collections.abc import Iterator
from functools import partial

import attrs
import numpy as np

from seaway.analyses.waves import plots as wave_plots
from seaway.analyses.waves.tables import characteristics_table
from seaway.fatigue import level_crossings
from seaway.inference.kernel_density import kernel_density
from seaway.numerics.runs import runs
from seaway.report.blocks import Block, Figure
from seaway.report.drawing import COLOURS, DATA_COLOUR, Axes, Canvas, cloud, panels, panels_size, spread_ranks
from seaway.values.arrays import Floats
from seaway.waves import Approximations
from seaway.waves.approximations import Measure
from seaway.waves.summary import Summary

_SHARES = (0.95, 0.8, 0.5, 0.2)


def wave_blocks(summary: Summary) -> Iterator[Block]:
    """The record, its spectrum, its crossings, and its waves against theory."""
    spectrum = summary.spectrum
    yield (
        "The trend of the record is taken out, its spectrum is estimated, and it is cut into single waves. "
        "These are then compared with what theory gives for a sea of that spectrum."
    )
    crosses = " Crosses mark the samples that were left out, and stand on the edge if they lie beyond it."
    yield Figure(
        "The record without its trend, its highest crest and its steepest large wave."
        + (crosses if len(summary.record.removed) else ""),
        partial(_record, summary),
        size=(9, 5),
    )
    yield Figure(
        f"The one-sided spectrum with 95% limits ({spectrum.degrees_of_freedom:.0f} degrees of freedom).",
        partial(_spectrum, summary),
        size=panels_size(2, height=3.2),
    )
    yield characteristics_table(summary)
    yield Figure(
        "Upcrossings of each level against Rice's formula, and the samples on normal paper, where a Gaussian "
        "sea is a straight line.",
        partial(_crossings, summary),
        size=panels_size(2, height=3.2),
    )
    # Theory is for waves between crossings, whatever definition the tables use.
    if np.isnan(summary.waves.crest_period).any():
        summary = attrs.evolve(summary, waves=summary.record.bridged().waves())
    if len(summary.waves) >= 10 and summary.waves.crest_period.std() > 1e-3 * summary.record.step:
        yield Figure(
            f"The {summary.waves.definition} waves against theory. In the model, Rayleigh's law bounds "
            "crests and troughs, and overstates heights. The contours enclose 20, 50, 80 and, where the "
            "frame holds as many, 95% of the waves.",
            partial(_statistics, summary),
            size=panels_size(4, height=3.3),
        )


def _models(summary: Summary) -> dict[str, Approximations]:
    models = {"Gaussian": Approximations(summary.spectrum)}
    transform = summary.transform
    if transform is not None:
        models["transformed"] = Approximations(summary.spectrum, transform=transform)
    return models


def _record(summary: Summary, canvas: Canvas) -> None:
    record, waves, axes = summary.record, summary.waves, canvas.subplot_mosaic("aa;bc")
    time, x, whole = record.time, record.values, axes["a"]
    wave_plots.record(record, whole)
    limit = 1.15 * np.nanmax(np.abs(x))
    gaps = np.column_stack(runs(np.isnan(summary.raw.values)))
    if len(gaps):
        spans = [
            (time[first], (stop - first) * record.step)
            for first, stop in gaps[np.argsort(gaps[:, 0] - gaps[:, 1])[:500]]
        ]
        whole.broken_barh(spans, (-limit, 2 * limit), color=DATA_COLOUR, alpha=0.3, label="gap")
    removed = record.removed[:: 1 + len(record.removed) // 5000]
    if len(removed):
        kept = np.flatnonzero(~np.isnan(summary.raw.values - x))
        kept = np.setdiff1d(kept, record.removed, assume_unique=True)
        trend = np.interp(removed, kept, (summary.raw.values - x)[kept])
        levels = np.clip(summary.raw.values[removed] - trend, -limit, limit)
        whole.plot(
            time[removed], levels, "x", color=COLOURS[1], markersize=4, label="left out", rasterized=True
        )
    if len(gaps) or len(removed):
        whole.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)
    steepest = np.argmax(waves.steepness * (waves.height >= np.quantile(waves.height, 2 / 3)))
    for key, title, wave in (
        ("b", "Highest crest", waves.crest.argmax()),
        ("c", "Steepest of the highest third", steepest),
    ):
        near = np.abs(time - waves.crest_time[wave]) < 2 * max(
            waves.period[wave], summary.characteristics.tm02
        )
        axes[key].plot(time[near], x[near], ".-", markersize=3, linewidth=1)
        axes[key].set_title(title)
        axes[key].locator_params(axis="x", nbins=5)
    for panel in axes.values():
        panel.set(xlabel="time (s)", ylabel="elevation (m)")


def _spectrum(summary: Summary, canvas: Canvas) -> None:
    spectrum = summary.spectrum
    for axes, whole in zip(panels(canvas, 2), (False, True), strict=True):
        wave_plots.spectrum(spectrum, axes, whole=whole)
        axes.margins(x=0)
    densities = spectrum.densities[spectrum.frequencies <= spectrum.limit]
    axes.set(yscale="log", ylim=(max(densities.min() / 2, 1e-7 * densities.max()), 3 * densities.max()))


def _crossings(summary: Summary, canvas: Canvas) -> None:
    from scipy.special import ndtri

    record, (left, right) = summary.record, panels(canvas, 2)
    ordered = np.sort(record.values[~np.isnan(record.values)])
    levels = np.linspace(ordered[0], ordered[-1], 600)
    counts = level_crossings(record.bridged().values, gaps="split").at(levels)
    left.plot(
        levels,
        np.where(counts > 0, counts, np.nan),
        color=DATA_COLOUR,
        drawstyle="steps-mid",
        label="observed",
    )
    cloud(right, ordered, ndtri((np.arange(len(ordered)) + 0.5) / len(ordered)))
    for label, model in _models(summary).items():
        left.plot(levels, model.crossing_rate(levels) * record.duration, label=label, linewidth=1.2)
        right.plot(levels, model.transform.to_gaussian(levels), label=label, linewidth=1.2)
    left.set(xlabel="level (m)", ylabel="upcrossings", yscale="log", ylim=(0.5, 2 * counts.max()))
    right.set(xlabel="level (m)", ylabel="standard normal value")
    left.legend(loc="lower center")


def _statistics(summary: Summary, canvas: Canvas) -> None:
    waves, models, (*singles, joint) = summary.waves, _models(summary), panels(canvas, 4)
    measures: tuple[Measure, ...] = ("crest", "trough", "height")
    for axes, measure in zip(singles, measures, strict=True):
        ordered = np.sort(getattr(waves, measure))[::-1]
        ranks = spread_ranks(len(ordered))
        cloud(axes, ordered[ranks - 1], (ranks - 0.5) / len(ordered))
        x = np.linspace(0, 1.1 * ordered[0], 150)
        for label, model in models.items():
            axes.plot(x, model.rayleigh_exceedance(x, of=measure), label=f"Rayleigh, {label}", linewidth=1.2)
        axes.set(
            xlabel=f"{measure} (m)",
            ylabel="share of waves above",
            yscale="log",
            ylim=(0.2 / len(ordered), 1.3),
        )
    x = np.linspace(0, 4 * summary.characteristics.hm0, 801)
    above = np.cumsum(models["Gaussian"].tayfun_1990(x[1:] - x[1] / 2)[::-1])[::-1] * x[1]
    singles[2].plot(x[:-1], above, label="Tayfun (1990)", linewidth=1.2, scalex=False)
    singles[2].set_xlim(0, 1.1 * waves.height.max())
    singles[2].legend(loc="lower left")
    _periods_and_crests(joint, waves.crest_period, waves.crest, list(models.values())[-1])


def _periods_and_crests(axes: Axes, periods: Floats, crests: Floats, model: Approximations) -> None:
    cloud(axes, periods, crests)
    t, a = np.meshgrid(
        np.linspace(0, 3 * model.spectrum.tm02, 300)[1:], np.linspace(0, 1.2 * model.spectrum.hm0, 150)[1:]
    )
    densities = {"Longuet-Higgins": model.longuet_higgins(t, a)}
    # One wave far outside the frame would stretch the bins past their limit, and every kernel be summed.
    near = (periods < 1.2 * t.max()) & (crests < 1.2 * a.max())
    if near.sum() >= 10:
        estimate = kernel_density(periods[near], crests[near], power=1, bandwidth="normal")
        densities["kernel estimate"] = estimate.pdf(t, a) * near.mean()
    for colour, (label, density) in zip(COLOURS[2:], densities.items(), strict=False):
        ordered = np.sort(density, axis=None)[::-1]
        enclosed = np.cumsum(ordered) * t[0, 0] * a[0, 0]
        shares = [share for share in _SHARES if share < 0.99 * enclosed[-1]]
        if shares:
            levels = np.unique(np.interp(shares, enclosed, ordered))
            axes.contour(t, a, density, levels, colors=colour, linewidths=1)
            axes.plot([], [], color=colour, label=label)
    axes.set(
        xlabel="crest period (s)",
        ylabel="crest (m)",
        xlim=(0, min(1.1 * periods.max(), t.max())),
        ylim=(0, 1.1 * crests.max()),
    )
    axes.legend(loc="upper right")
