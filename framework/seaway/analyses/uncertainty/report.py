"""Bands and confidence limits as tables, figures and the answer to "how sure"."""

import itertools
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.contours.drawn import NamedContour, is_contradicted
from seaway.analyses.models.fitted import the_model
from seaway.comparison.bands import Band, Interval
from seaway.comparison.resampling import Uncertainty
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import COLOURS, Axes, Canvas, cloud, panels, panels_size
from seaway.values.arrays import Floats
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError
from seaway.values.record import Record
from seaway.values.variables import with_unit

HEADLINE_ROWS = 6
_LIMITS = ["estimate", "lower", "median", "upper"]
_DRAWN = {"year": "whole years", "storm": "spells of weather", "state": "single sea states"}
_SCOPE = (
    "The limits show what another record of the same length could have given. They do not cover a wrong "
    "choice of model, errors of measurement, a changing climate, or storms unlike any in the record."
)


@attrs.frozen(eq=False)
class Resampled:
    """A model of a study with its contours, its bootstrap, and the same for subsets of other lengths."""

    name: str
    contours: Sequence[NamedContour]
    whole: Uncertainty
    subsets: Sequence[Uncertainty]

    def bands(self, run: Uncertainty | None = None) -> list[tuple[str, Band]]:
        """The method and the band of each contour that has one."""
        pairs = zip(self.contours, (run or self.whole).bands, strict=True)
        return [(item.method, band) for item, band in pairs if band is not None]


def _leading(found: Sequence[Resampled], design: str | None) -> tuple[Resampled, Band] | None:
    """The longest band of the model to design to, or else the first that the data bear out."""

    def standing(row: tuple[Resampled, Band]) -> tuple[bool, float, bool]:
        return row[0].name == design, row[1].contour.return_period, not is_contradicted(row[1].contour)

    return max(((item, band) for item in found for _, band in item.bands()), key=standing, default=None)


def how_sure(found: Sequence[Resampled], design: str | None) -> str:
    """A sentence on the limits of the value to design to."""
    leading = _leading(found, design)
    if leading is None:
        return f"{_method(found[0].whole)} The report gives the limits of the parameters."
    item, band = leading
    name, longest = _main(band.contour), band.contour.return_period
    value, unit = band.highest[name][name], band.contour.units.get(name, "")
    if band.contour.intervals:
        lower, upper = band.contour.intervals[name]
        return (
            f"The true {longest:g}-year {name} lies from {lower:.3g} to {with_unit(upper, unit)} "
            f"with 95% confidence. The bands only show how far the design contour of {the_model(item.name)} "
            f"moves with the sample. {_method(item.whole)}"
        )
    caveat = (
        "the data contradict this contour"
        if is_contradicted(band.contour)
        else "a wrong model can be further off"
    )
    return (
        f"The largest {longest:g}-year {name} of {the_model(item.name)} is "
        f"{with_unit(value.estimate, unit)}, and lies from {value.lower:.3g} to "
        f"{with_unit(value.upper, unit)} with {_percent(item.whole)} confidence. {_method(item.whole)} That "
        f"is sampling error alone, and {caveat}."
    )


def limits_overview(found: Sequence[Resampled], design: str | None) -> list[Table]:
    """A small table of the limits, unless `how_sure` has said all."""
    leading = _leading(found, design)
    if leading is None:
        return []
    item, band = leading
    name, longest = _main(band.contour), band.contour.return_period
    unit = band.contour.units.get(name, "")
    rows = [(one, method, own) for one in found for method, own in one.bands()]
    cells = [
        [one.name, method, own.contour.return_period, top.estimate, _span(top), _verdict(own)]
        for one, method, own in rows
        if name in own.highest and (len(rows) <= HEADLINE_ROWS or own.contour.return_period == longest)
        for top in [own.highest[name][name]]
    ]
    headings = ["model", "method", "years", labelled(f"largest {name}", unit), "limits", "beware"]
    width = len(headings) if any(row[-1] for row in cells) else len(headings) - 1
    table = Table(f"{_percent(item.whole)} limits", headings[:width], [row[:width] for row in cells])
    return [table] if len(cells) > 1 else []


def _span(interval: Interval) -> str:
    return f"{interval.lower:.3g} to {interval.upper:.3g}"


def _verdict(band: Band) -> str:
    """A narrow band round a wrong contour must not reassure."""
    return "the data contradict it" if is_contradicted(band.contour) else ""


def summary_of(found: Uncertainty) -> Iterator[str | Table]:
    """How the limits were found, those of the largest values, and those of the parameters."""
    yield _method(found)
    rows = [
        [band.contour.return_period, _label(band.contour, name), *_cells(state[name])]
        for band in filter(None, found.bands)
        for name, state in band.highest.items()
    ]
    if rows:
        yield Table(f"Contours with {_percent(found)} limits", ["years", "largest", *_LIMITS], rows)
    if found.parameters:
        yield parameter_limits(found)


def band_table(band: Band) -> Table:
    """The three points on each ray."""
    contour, sides = band.contour, ("lower", "median", "upper")
    headings = [
        labelled(f"{side} {name}", contour.units.get(name, ""))
        for side in sides
        for name in contour.variables
    ]
    return Table("Band", headings, np.hstack([band.lower, band.median, band.upper]).tolist())


def limits_table(found: Sequence[Resampled]) -> Table:
    """The limits of each variable at each design sea state."""
    rows = [
        [
            item.name,
            method,
            band.contour.return_period,
            name,
            _label(band.contour, other),
            *_cells(value),
            band.failed,
        ]
        for item in found
        for method, band in item.bands()
        for name, state in band.highest.items()
        for other, value in state.items()
    ]
    headings = ["model", "method", "years", "at the largest", "variable", *_LIMITS, "failed refits"]
    return Table(f"Design sea states with {_percent(found[0].whole)} limits", headings, rows)


def subset_table(found: Sequence[Resampled]) -> Table:
    """How the largest value of the main variable scatters with the length of the record."""
    rows = [
        [
            item.name,
            method,
            band.contour.return_period,
            _label(band.contour, name),
            run.years,
            *_cells(band.highest[name][name])[1:],
            band.failed,
        ]
        for item in found
        for run in item.subsets
        for method, band in item.bands(run)
        for name in [_main(band.contour)]
    ]
    headings = ["model", "method", "years", "largest", "years of data", *_LIMITS[1:], "failed refits"]
    return Table("Scatter by length of record", headings, sorted(rows, key=lambda row: row[:3]))


def parameter_limits(found: Uncertainty) -> Table:
    """The limits of each estimated parameter."""
    units = found.model.parameter_units()
    rows = [[name, units.get(name, ""), *_cells(value)] for name, value in found.parameters.items()]
    note = "Unlike standard errors, these allow for the dependence between sea states."
    return Table(
        f"Parameters with {_percent(found)} limits",
        ["parameter", "unit", *_LIMITS],
        rows,
        note="" if found.block == "state" else note,
    )


def uncertainty_blocks(found: Sequence[Resampled]) -> Iterator[Block]:
    """For each model: its bands over its data, the subsets, and the limits."""
    yield _SCOPE
    for item in found:
        yield Section(the_model(item.name), list(_model_blocks(item)))


def _model_blocks(item: Resampled) -> Iterator[Block]:
    whole, record = item.whole, item.whole.model.record
    wider = f" The percentiles are widened by {whole.widening - 1:.0%}, as there are so few blocks."
    yield _method(whole) + (wider if whole.widening > 1.02 else "")
    if whole.reasons:
        yield Table("Failed refits", ["reason", "count"], list(whole.reasons.items()))
    methods: dict[str, list[Band]] = {}
    for method, band in item.bands():
        methods.setdefault(method, []).append(band)
    if methods and len(whole.model.names) == 2:
        yield Figure(
            f"Contours of {the_model(item.name)} (lines) with their {_percent(whole)} bands (shaded), over "
            "the record.",
            partial(_draw_bands, methods=methods, record=record),
            size=panels_size(len(methods)),
        )
        for method, bands in methods.items():
            yield _overlays(item, method, max(bands, key=lambda band: band.contour.return_period).contour)
    if methods:
        table = limits_table([item])
        yield attrs.evolve(table, headings=table.headings[1:], rows=[row[1:] for row in table.rows])
    if any(item.bands(run) for run in item.subsets):
        yield subset_table([item])
    if whole.parameters:
        yield parameter_limits(whole)


def _overlays(item: Resampled, method: str, contour: Contour) -> Figure:
    runs = {
        "as long as the record" if run.years is None else f"{run.years:g}-year subsets": band
        for run in (*item.subsets, item.whole)
        for _, band in item.bands(run)
        if band.contour is contour
    }
    return Figure(
        f"The {contour.return_period:g}-year contour by {method} for each resample of "
        f"{_DRAWN[item.whole.block]}, with the median and the {_percent(item.whole)} limits along rays.",
        partial(_draw_overlays, runs=runs),
        size=panels_size(len(runs)),
    )


def _draw_bands(canvas: Canvas, methods: dict[str, list[Band]], record: Record | None) -> None:
    for axes, (method, bands) in zip(panels(canvas, len(methods), shared=True), methods.items(), strict=True):
        contour = bands[0].contour
        columns = _axes_for(axes, contour, method)
        if record is not None:
            cloud(axes, *(record[contour.variables[column]] for column in columns))
        for band, colour in zip(bands, itertools.cycle(COLOURS)):
            draw_band(axes, band, colour)
        axes.legend(loc="upper left", markerscale=2.5)


def draw_band(axes: Axes, band: Band, colour: str) -> None:
    """A contour of two variables as a line, with its band shaded."""
    contour = band.contour
    if len(contour.variables) != 2:
        raise SeawayError("only a band of two variables can be drawn. Use its `highest`, or its points.")
    columns = _axes_for(axes, contour, axes.get_title())
    ring = np.vstack([_line([band.upper], contour)[:-1], _line([band.lower], contour)[-2::-1]])
    axes.fill(*ring[:, columns].T, color=colour, alpha=0.22, linewidth=0, zorder=2.5)
    line, label = _line(contour.pieces, contour), f"{contour.return_period:g}-year"
    axes.plot(*line[:, columns].T, color=colour, linewidth=1.3, label=label, zorder=3)


def _draw_overlays(canvas: Canvas, runs: dict[str, Band]) -> None:
    from matplotlib.collections import LineCollection

    grid = panels(canvas, len(runs), shared=True)
    for axes, (title, band) in zip(grid, runs.items(), strict=True):
        contour = band.contour
        columns = _axes_for(axes, contour, title)
        curves = [_line([curve], contour)[:-1, columns] for curve in band.curves]
        alpha = float(np.clip(15 / len(curves), 0.04, 0.5))
        overlay = LineCollection(curves, color=COLOURS[0], alpha=alpha, linewidth=0.7, rasterized=True)
        # A wild refit must not shrink the picture.
        axes.add_collection(overlay, autolim=False)
        lines: list[tuple[Sequence[Floats], str, str, str]] = [
            (contour.pieces, "-", "black", "whole record"),
            ([band.median], "-", COLOURS[1], "median"),
            ([band.lower, band.upper], "--", COLOURS[1], "limits"),
        ]
        for pieces, style, colour, label in lines:
            axes.plot(*_line(pieces, contour)[:, columns].T, style, color=colour, linewidth=1.1, label=label)
        axes.margins(0.08)
    grid[0].legend(loc="upper left")


def _axes_for(axes: Axes, contour: Contour, title: str) -> list[int]:
    """Label axes as the contours' own figures have them, and return the columns of x and y."""
    columns = [0, 1] if contour.variables[1] == "hs" else [1, 0]
    x, y = (_label(contour, contour.variables[column]) for column in columns)
    axes.set(title=title, xlabel=x, ylabel=y)
    return columns


def _line(pieces: Sequence[Floats], contour: Contour) -> Floats:
    """Pieces as one line with a break after each, closed if the contour is."""
    gap = np.full((1, 2), np.nan)
    return np.vstack([part for piece in pieces for part in (piece, piece[: int(contour.closed)], gap)])


def _method(found: Uncertainty) -> str:
    length = "" if found.years is None else f"{found.years:g}-year "
    return (
        f"The limits come from {found.resamples:,} {length}resamples of the record's {found.blocks:,} "
        f"{_DRAWN[found.block]}; {f'{found.failed:,}' if found.failed else 'none'} of the refits failed."
    )


def _main(contour: Contour) -> str:
    return "hs" if "hs" in contour.variables else contour.variables[0]


def _label(contour: Contour, name: str) -> str:
    return labelled(name, contour.units.get(name, ""))


def _percent(found: Uncertainty) -> str:
    return f"{100 * found.confidence:g}%"


def _cells(interval: Interval) -> list[Any]:
    return [getattr(interval, key) for key in _LIMITS]
