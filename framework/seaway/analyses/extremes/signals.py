"""`[extremes]` of a signal: the largest and smallest values while its conditions last.

Nothing that is known of storms or waves holds for a load, so this is the extrapolation of `[lifetime]`, with
the signal as its only run.
"""

import contextlib
from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.extremes.options import Options
from seaway.analyses.lifetime import extreme_loads
from seaway.extremes.blocks import block_hours
from seaway.interfaces.findings import File, Findings
from seaway.loads.acer_method import conditional_rates
from seaway.loads.extrapolation import Condition, ExtremeLoad, extrapolate, known_bias
from seaway.loads.peaks import Extrapolation, peaks_of, with_defaults
from seaway.reading.densities import refuse_density
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import Canvas
from seaway.report.wording import period_words
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.notices import Notice, about
from seaway.values.signal import Signal
from seaway.values.variables import HOURS_PER_YEAR

RETURN_PERIODS = (1 / HOURS_PER_YEAR, 3 / HOURS_PER_YEAR, 24 / HOURS_PER_YEAR, 1.0, 50.0)
_KEYS = ("variable", "method", "return_periods", "confidence", "resamples")
_KEYS_OF_METHODS = ("block", "threshold", "distribution", "estimator", "acer")
_SIDES = {"largest": 1, "smallest": -1}
_ORDERS = (1, 2, 3, 4, 6)
_FAR = 1000


def prepared(table: Options, signal: Signal) -> dict[str, Any]:
    """The keys that a signal fills in. Those that are for sea states are refused."""
    refuse_density(signal)
    for field in attrs.fields(type(table)):
        is_given = field.init and getattr(table, field.name) != field.default
        if is_given and field.name not in (*_KEYS, *_KEYS_OF_METHODS):
            raise SeawayError(f"`{field.name}` is for records of sea states, but the data are a signal.")
    if table.variable is None and len(signal.channels) > 1:
        names = ", ".join(list(signal.channels)[:40]) + (", ..." if len(signal.channels) > 40 else "")
        raise SeawayError(f"the signal has several channels. Choose the `variable` (--variable): {names}")
    variable = table.variable or next(iter(signal.channels))
    _options(table, *_load(signal, variable))
    return {"variable": variable, "return_periods": table.return_periods or RETURN_PERIODS}


def findings(table: Options, signal: Signal, seed: int) -> Findings:
    """Both sides by the chosen method, with the other two methods beside it."""
    assert table.variable is not None
    name, unit = table.variable, signal.units.get(table.variable, "")
    load, seconds = _load(signal, name)
    options = _options(table, load, seconds)
    with located(f"channel {quoted(name)}"):
        sides = {word: _side(load, seconds, options, sign, seed) for word, sign in _SIDES.items()}
    rivals = dict(_rivals(load, seconds, options))
    summary = _table(name, unit, sides, rivals)
    rows = {word: extreme_loads.rows_of(found) for word, found in sides.items()}
    notices = [
        *_reach(seconds, options),
        known_bias(options),
        *(n for w in sides for n in about(f"{w} {name}", sides[w].warnings)),
    ]
    return Findings(
        results={
            "variable": name,
            "unit": unit,
            "method": options.method,
            "observed_seconds": seconds,
            "confidence": options.confidence,
            "levels": rows["largest"],
            "minima": rows["smallest"],
            "params": {word: next(iter(found.parameters.values())) for word, found in sides.items()},
            "rivals": {method: dict(levels) for method, levels in rivals.items()},
            "file": File(f"return levels {name}", summary),
        },
        design_values=[
            extreme_loads.design_value(f"{word} {name}", unit, row, options)
            for word in rows
            for row in rows[word]
        ],
        notices=notices,
        summary=[summary, extreme_loads.method_line(options)],
        sections=[Section(f"Extremes of {name}", partial(_blocks, labelled(name, unit), load, sides))],
        **extreme_loads.cited(options),
    )


def _load(signal: Signal, name: str) -> tuple[Floats, float]:
    """The samples that are there, and the seconds that they cover. Gaps count as no time."""
    if signal.time is None:
        raise SeawayError("the signal has no times. Give its `rate` (--rate).")
    present = ~np.isnan(signal[name])
    load = signal[name][present]
    if len(load) < 2 or np.ptp(load) == 0:
        raise SeawayError(f"the channel {quoted(name)} does not vary, so it has no extremes.")
    return load, float(np.diff(signal.time)[present[1:] & present[:-1]].sum())


def _options(table: Options, load: Floats, seconds: float) -> Extrapolation:
    if table.method == "predictive":
        raise SeawayError("the method predictive is for storms. A signal takes maxima, peaks or `acer`.")
    if table.acer and table.method:
        raise SeawayError(f"`acer` takes the place of the method {table.method}. Choose one.")
    keys: dict[str, Any] = {"order": table.acer, "distribution": table.distribution}
    method = "acer" if table.acer else table.method or ("maxima" if table.threshold is None else "peaks")
    if table.block is not None or method == "maxima":
        keys["block"] = _usual_block(seconds) if table.block is None else 3600 * block_hours(table.block)
    if table.threshold is not None:
        keys["threshold"] = _deviations(table.threshold, load)
    options = with_defaults(
        Extrapolation(
            method=method,
            return_periods=table.return_periods or RETURN_PERIODS,
            resamples=min(table.resamples, 5000),
            confidence=table.confidence,
            **keys,
        )
    )
    if table.estimator is None:
        return options
    if options.distribution is None:
        raise SeawayError("ACER has no `estimator`.")
    return attrs.evolve(options, distribution=attrs.evolve(options.distribution, estimator=table.estimator))


def _deviations(threshold: object, load: Floats) -> float:
    """A level, in standard deviations above the mean."""
    if not isinstance(threshold, float) or not 0 <= threshold - load.mean() <= 5 * load.std():
        raise SeawayError(f"a signal's `threshold` is a level in its upper half, above {load.mean():.4g}.")
    return float((threshold - load.mean()) / load.std())


def _usual_block(seconds: float) -> float:
    """A minute, or up to ten where that leaves thirty blocks; in a short signal, a tenth of it."""
    return float(f"{min(np.clip(seconds / 30, 60, 600), seconds / 10):.3g}")


def _side(load: Floats, seconds: float, options: Extrapolation, sign: int, seed: int) -> ExtremeLoad:
    condition = Condition("", 1.0, [peaks_of(sign * load, seconds, options)], np.array([seconds]))
    return extrapolate([condition], options, np.random.default_rng(seed), sign=sign)


def _rivals(load: Floats, seconds: float, chosen: Extrapolation) -> Iterator[tuple[str, dict[str, Floats]]]:
    """The levels of both sides by each other method that has a fit."""
    usual = Extrapolation(return_periods=chosen.return_periods, resamples=0)
    for keys in ({"block": _usual_block(seconds)}, {"method": "peaks"}, {"method": "acer"}):
        options = with_defaults(attrs.evolve(usual, **keys))
        if options.method != chosen.method:
            with contextlib.suppress(SeawayError):
                yield (
                    options.method,
                    {w: _side(load, seconds, options, s, 0).levels for w, s in _SIDES.items()},
                )


def _reach(seconds: float, options: Extrapolation) -> Iterator[Notice]:
    longest = max(options.return_periods)
    if longest * HOURS_PER_YEAR * 3600 > _FAR * seconds:
        yield Notice(
            f"The levels hold only if the conditions of these {seconds:,.0f} s last all the time. The "
            "longest return periods lie far beyond the data. For loads over a climate of wind, use `seaway "
            "lifetime`.",
            code="steady-conditions",
        )


def _table(
    name: str, unit: str, sides: dict[str, ExtremeLoad], rivals: dict[str, dict[str, Floats]]
) -> Table:
    confidence = sides["largest"].confidence
    headings = [
        "extreme",
        "return period",
        labelled(name, unit),
        f"lower {confidence:.0%}",
        f"upper {confidence:.0%}",
    ]
    rows = [
        [
            *(
                word,
                period_words(period),
                found.levels[row],
                found.lower[row],
                found.upper[row],
            ),
            *(levels[word][row] for levels in rivals.values()),
        ]
        for word, found in sides.items()
        for row, period in enumerate(found.return_periods)
    ]
    return Table(
        f"Return levels of {name}", [*headings, *(f"by {method}" for method in rivals)], rows, digits=5
    )


def _blocks(label: str, load: Floats, sides: dict[str, ExtremeLoad]) -> Iterator[Block]:
    yield Figure(
        "The chance that ten minutes pass a level.",
        partial(extreme_loads.draw_fits, label, sides),
        size=(9.0, 3.8),
    )
    caption = "ACER's rates for the maxima. The order is high enough where the curves merge in the tail."
    yield Figure(caption, partial(_draw_orders, label, load), size=(6.5, 4.0))


def _draw_orders(label: str, load: Floats, canvas: Canvas) -> None:
    axes, levels = canvas.subplots(), np.linspace(load.mean(), load.max(), 100, endpoint=False)
    for order in _ORDERS:
        rates = conditional_rates(load, order, levels)
        axes.plot(levels, np.where(rates > 0, rates, np.nan), label=f"order {order}")
    axes.set(yscale="log", xlabel=label, ylabel="share of the local maxima")
    axes.legend()
