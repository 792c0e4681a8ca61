"""Extrapolated loads as results, tables and figures."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from seaway.analyses.lifetime.report import MOST_DRAWN
from seaway.interfaces.base import name_of
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.loads.extrapolation import ExtremeLoad, chance_of
from seaway.loads.peaks import Extrapolation
from seaway.loads.results import ChannelLife, Lifetime
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, panels
from seaway.report.wording import period_name

_METHODS = {"maxima": "block maxima", "peaks": "peaks", "acer": "ACER"}
_SOURCES = {
    "acer": "Naess and Gaidai (2009), Structural Safety 31, 325-334",
    "others": "IEC 61400-1, the annex on the statistical extrapolation of loads",
}


class _Side(NamedTuple):
    word: str
    found: ExtremeLoad
    angle: float | None


def results_of(channel: ChannelLife) -> dict[str, Any]:
    """The keys `maxima` and `minima` of a channel; None for a side that has no fit."""
    results: dict[str, Any] = {"maxima": None, "minima": None}
    for side in _sides(channel):
        results["maxima" if side.word == "largest" else "minima"] = {
            "levels": rows_of(side.found),
            "confidence": side.found.confidence,
            "angle": side.angle,
            "shares": dict(side.found.shares),
            "parameters": dict(side.found.parameters),
        }
    return results


def rows_of(found: ExtremeLoad) -> list[dict[str, Any]]:
    """As the levels of `[extremes]` are written. The level to design to is the central one."""
    columns = (part.tolist() for part in (found.return_periods, found.levels, found.lower, found.upper))
    return [
        {
            "return_period": period,
            "level": level,
            "central": level,
            "lower": _known(low),
            "upper": _known(high),
        }
        for period, level, low, high in zip(*columns, strict=True)
    ]


def findings_of(life: Lifetime, options: Extrapolation) -> Findings:
    """All but the results of the channels."""
    entries = [
        (name, channel.unit, side, row)
        for name, channel in life.channels.items()
        for side in _sides(channel)
        for row in rows_of(side.found)
    ]
    if not entries:
        return Findings()
    columns: dict[str, list[Any]] = {
        "channel": [labelled(name, unit) for name, unit, _, _ in entries],
        "extreme": [side.word for _, _, side, _ in entries],
        "angle (deg)": [side.angle for _, _, side, _ in entries],
        "return period (years)": [row["return_period"] for *_, row in entries],
        "load": [row["level"] for *_, row in entries],
        **{
            f"{key} {options.confidence:.0%}": [row[key] for *_, row in entries] for key in ("lower", "upper")
        },
    }
    table = Table.of_columns("Extreme loads", columns, digits=5)
    return Findings(
        design_values=[
            design_value(f"{side.word} {name}", unit, row, options) for name, unit, side, row in entries
        ],
        summary=[table, method_line(options)],
        sections=[Section("Extreme loads", partial(extreme_blocks, life, options, table))],
        files=[File("lifetime extreme loads", table)],
        **cited(options),
    )


def design_value(quantity: str, unit: str, row: dict[str, Any], options: Extrapolation) -> DesignValue:
    """Of one of `rows_of`."""
    limits = {key: row[key] for key in ("return_period", "lower", "upper")}
    confidence = None if row["lower"] is None else options.confidence
    method = _METHODS[options.method]
    heading = f"{period_name(row['return_period'])} {labelled(quantity, unit)}, {method}"
    return DesignValue(
        quantity, row["level"], unit=unit, confidence=confidence, method=method, heading=heading, **limits
    )


def cited(options: Extrapolation) -> dict[str, Any]:
    """The keys `methods` and `references` of findings."""
    return {
        "methods": [options.distribution] if options.distribution else [],
        "references": {"extreme loads": _SOURCES.get(options.method, _SOURCES["others"])},
    }


def method_line(options: Extrapolation) -> str:
    """How the loads were extrapolated."""
    threshold = f"{options.threshold or 0:g} standard deviations above the mean"
    if options.distribution is None:
        how = f"by ACER of order {options.order}, with a tail from {threshold}"
    elif options.block:
        how = f"by a {name_of(options.distribution)} distribution of the maxima of {options.block:g} s"
    else:
        how = f"by a {name_of(options.distribution)} distribution of the peaks beyond {threshold}"
    return (
        f"The loads are extrapolated {how}, without a safety factor. The intervals do not allow for "
        "the error of that model, so compare another method."
    )


def extreme_blocks(life: Lifetime, options: Extrapolation, table: Table) -> Iterator[Block]:
    """The fit of each channel, and the bins that govern it."""
    yield from (method_line(options), table)
    fitted = {name: channel for name, channel in life.channels.items() if _sides(channel)}
    if len(fitted) > MOST_DRAWN:
        yield f"The first {MOST_DRAWN} of {len(fitted)} channels are drawn."
    for name, channel in list(fitted.items())[:MOST_DRAWN]:
        fits = {side.word: side.found for side in _sides(channel)}
        caption = f"The chance that {name} passes a level within ten minutes.{_governing(channel)}"
        yield Figure(caption, partial(draw_fits, labelled(name, channel.unit), fits), size=(9.0, 3.8))


def _governing(channel: ChannelLife) -> str:
    sentences = []
    for side in _sides(channel):
        name, share = max(side.found.shares.items(), key=lambda item: item[1])
        if len(side.found.shares) > 1:
            sentences.append(f" {share:.0%} of the {side.word} loads of the longest period come from {name}.")
    return "".join(sentences)


def draw_fits(label: str, fits: Mapping[str, ExtremeLoad], canvas: Canvas) -> None:
    """The observed and the fitted chances of each side, with the smallest loads on the left."""
    for axes, (word, found) in zip(panels(canvas, len(fits)), reversed(list(fits.items())), strict=True):
        chances = chance_of(found.return_periods)
        axes.plot(*found.observed, "o", markersize=3, color=DATA_COLOUR, label="observed")
        axes.plot(*found.fitted, color=COLOURS[0], label="fitted")
        errors = np.nan_to_num(np.abs([found.levels - found.lower, found.upper - found.levels]))
        axes.errorbar(
            found.levels,
            chances,
            xerr=errors,
            fmt="s",
            color=COLOURS[1],
            markersize=4,
            label="design loads",
        )
        axes.set(yscale="log", ylim=(chances.min() / 5, 1.5), title=word)
        axes.set(xlabel=label, ylabel="chance in ten minutes")
        axes.locator_params(axis="x", nbins=4)
        axes.legend()


def _sides(channel: ChannelLife) -> list[_Side]:
    both = zip(("largest", "smallest"), (channel.maxima, channel.minima), channel.extreme_angles, strict=True)
    return [_Side(word, found, angle) for word, found, angle in both if found is not None]


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
