"""Lone values that jump away from their neighbours and straight back."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Flags, Floats, Indices, option
from seaway.plugin.checks import HOURS_PER_YEAR, Check, Fault, Trace, breaking_height, sample
from seaway_plugins.checks.bursts import Bursts
from seaway_plugins.checks.jumps import NEIGHBOUR_HOURS, WIDEST, Jumps, growth
from seaway_plugins.checks.nature import MEAN_PERIODS, has_memory, is_graded, period_name, same_sensor
from seaway_plugins.checks.wording import listed, worst

CODE = "spike"
BEYOND_DOUBTFUL, BEYOND_CERTAIN = 1.1, 1.3
"""For variables that jump by nature: how far a spike exceeds every value that was reached gradually."""
ORDINARY = {"s": 16.0, "m/s": 22.0, "m": 10.0}
"""A record of less than a year may not have reached these yet, though any sea can."""
SPARSE_HOURS = 4.0
"""A compact cyclone can show in one of rows that are further apart, so a rise alone proves nothing."""
LONGEST_SWELL = 20.0
PEAK_TO_MEAN_PERIOD = 1.2
"""A peak period is at least this many times the zero-crossing period of a steep sea."""
_WIDEST_IN_SIGNALS, _FEWEST_SAMPLES = 3, 100
_SURROUNDINGS = np.r_[-40:-4, 5:41]
_NONE: Indices = np.zeros(0, dtype=np.intp)


@attrs.frozen
class Spike(Check):
    """A sea cannot double within an hour and halve within the next. A storm, however quick, has flanks.

    A spike has up to six rows. These rules protect storms:

    - A peak whose neighbours are themselves on their way up has flanks, and is kept.
    - In rows over four hours apart, a cyclone can show in one row. Only steepness then makes it a spike.
    - Beside a gap, a jump must be twice as large.
    - A value must stand above its wider surroundings, so that a true one between two dropouts stays.
    - Among storm peaks and annual maxima, nothing is a spike.

    Peak periods and winds do jump. Their spikes must also exceed every value that the record reaches
    gradually: by 30% to be left out, and by 10% to be doubted. Directions are not checked. In a signal, it
    looks for jumps far beyond the signal's own.
    """

    ratio: float = option(2.0, "A jump by this factor within an hour, and back, is no sea state.", above=1)
    roughness: float = option(
        2.0, "A spike also jumps this many times as far as one step in a hundred does.", above=0
    )

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        if trace.is_angle:
            return
        if not trace.is_magnitude:
            yield from self._in_samples(trace, "since they may be real")
            return
        certain, doubtful = self._in_magnitude(trace)
        if len(certain):
            text = f"{trace.name} jumps further and faster than a sea can, and straight back: "
            yield trace.fault(
                CODE, certain, text + _places(trace, certain), certain=True, also=same_sensor(trace)
            )
        doubtful = np.setdiff1d(doubtful, certain)
        if len(doubtful):
            text = (
                f"{trace.name} has lone high values that may be spikes: {_places(trace, doubtful)} They were "
                "kept, since they may be real. Compare them with the other variables, or with a neighbour."
            )
            yield trace.fault(CODE, doubtful, text)

    def in_signal(self, trace: Trace) -> Iterator[Fault]:
        return self._in_samples(trace, "since a slam or another real impact looks the same")

    def _in_samples(self, trace: Trace, reason: str) -> Iterator[Fault]:
        """Without physics to go by: jumps far beyond the series' own, to values that it rarely has."""
        edges = np.flatnonzero(trace.steps > self.roughness * trace.roughness) + 1
        if not len(edges) or len(trace.values) < _FEWEST_SAMPLES or not is_graded(trace):
            return
        parts = []
        for sign in (1, -1):
            some = Bursts.between(trace.values, edges, _WIDEST_IN_SIGNALS, sign)
            some = some.only(
                some.at(some.peak) > np.quantile(sign * sample(trace.values), 0.99, method="lower")
            )
            parts.append(some.only(self._stand_out(trace, some)).positions)
        found = np.unique(np.concatenate(parts))
        if len(found):
            text = (
                f"{trace.name} jumps far from its neighbours and straight back: {_places(trace, found)} "
                f"Screening kept the values, {reason}. Remove them if the sensor made them."
            )
            yield trace.fault(CODE, found, text)

    def _stand_out(self, trace: Trace, some: Bursts) -> Flags:
        """Against the whole series, and against the steps nearby, which are larger in a gust or a storm."""
        before, after = some.rises()
        before[some.first == 0], after[some.last == len(some.levels) - 1] = np.inf, np.inf
        around = some.first[:, None] + _SURROUNDINGS
        inside = (around >= 0) & (around < len(trace.steps))
        nearby = np.sort(np.where(inside, trace.steps.take(around, mode="clip"), 0))[:, -5]
        least = self.roughness * np.maximum(trace.roughness, 1.5 * nearby)
        return (np.minimum(before, after) > least) & (some.prominence() > least)

    def _in_magnitude(self, trace: Trace) -> tuple[Indices, Indices]:
        """The positions of the certain spikes, and of the doubtful ones."""
        plain = math.log(self.ratio)
        step = float(np.median(sample(trace.intervals)))
        own = max(plain, self.roughness * trace.roughness / float(growth(trace, np.array(step))))
        if not has_memory(trace):
            # Rows without times, or far apart, may be storm peaks, of which one can be a cyclone's.
            if trace.record.time is None or step > NEIGHBOUR_HOURS:
                return _NONE, _NONE
            return Jumps.of(trace, own).certain, _far_highest(trace)
        if trace.name == "hs":
            return _in_hs(trace, own, sparse=step > SPARSE_HOURS)
        return _in_jumpy(trace, plain, own)


def _in_hs(trace: Trace, least: float, *, sparse: bool) -> tuple[Indices, Indices]:
    """Certain are jumps up or down by `least`, and smaller ones to a sea too steep to exist."""
    up, period = Jumps.of(trace, least), period_name(trace, "tp")
    certain = [_NONE if sparse else up.certain, Jumps.of(trace, least, downwards=True).large]
    if period is not None and len(up.bare):
        certain.append(up.bare[trace.values[up.bare] > breaking_height(trace.beside(period)[up.bare])])
    return np.unique(np.concatenate(certain)), _rare(trace, up.lone, up.lone)


def _in_jumpy(trace: Trace, plain: float, own: float) -> tuple[Indices, Indices]:
    """A period or a wind does jump, so a spike must also be a value that the record does not reach otherwise.

    That is evidence enough to judge the jump by the `plain` ratio, rather than by the record's `own`.
    """
    values, floor = trace.values, float(np.quantile(sample(trace.values), 0.98))
    up, certain = Jumps.of(trace, plain, above=floor), [_too_short(trace, plain)]
    if trace.hours[-1] - trace.hours[0] < HOURS_PER_YEAR:
        floor = max(floor, ORDINARY.get(trace.unit, 0.0))
    lone = up.lone
    top = (
        np.maximum(np.delete(values, lone).max(initial=floor), _faint_swell(trace, lone))
        if len(lone)
        else floor
    )
    certain.append(np.intersect1d(up.certain, lone[values[lone] > BEYOND_CERTAIN * top]))
    if trace.name in MEAN_PERIODS:
        # A swell may show for some hours in a lull of the wind, but not for just one or two.
        brief = up.positions[(up.sizes * plain >= own) & (up.widths <= 2)]
        certain.append(_rare(trace, brief, up.lone))
    return np.unique(np.concatenate(certain)), lone[values[lone] > BEYOND_DOUBTFUL * top]


def _faint_swell(trace: Trace, positions: Indices) -> Floats:
    """The peak period that is no surprise in some rows: in a low sea, any faint swell can take the peak."""
    if not trace.name.startswith("tp"):
        return np.zeros(len(positions))
    hs = trace.beside("hs") if trace.has("hs") else np.zeros(len(trace.values))
    usual = np.median(np.nan_to_num(sample(hs)))
    return np.where(hs[positions] > usual, 0.0, LONGEST_SWELL)


def _too_short(trace: Trace, least: float) -> Indices:
    """Periods that dip so far that the sea would be steeper than breaking waves."""
    if trace.name not in (*MEAN_PERIODS, "tp") or not trace.has("hs"):
        return _NONE
    periods = trace.values / PEAK_TO_MEAN_PERIOD if trace.name == "tp" else trace.values
    steep = trace.beside("hs") > breaking_height(periods)
    dips = Jumps.of(trace, least, downwards=True).lone if steep.any() else _NONE
    return dips[steep[dips]]


def _far_highest(trace: Trace) -> Indices:
    """In rows that follow each other closely but are unrelated: a highest value far above the next."""
    kinds = trace.tally[0]
    far = len(kinds) >= 100 and kinds[-1] > 1.5 * kinds[-2]
    return np.flatnonzero(trace.values == kinds[-1]) if far else _NONE


def _rare(trace: Trace, positions: Indices, lone: Indices) -> Indices:
    """Those of some positions whose values fewer than one in a thousand ordinary rows exceed."""
    if not len(positions):
        return positions
    kinds, counts = trace.tally
    values, others = trace.values[positions], np.sort(trace.values[lone])
    higher = len(trace.values) - np.cumsum(counts)[np.searchsorted(kinds, values)]
    higher -= len(others) - np.searchsorted(others, values, side="right")
    return positions[higher <= len(trace.values) / 1000]


def _places(trace: Trace, positions: Indices) -> str:
    """The furthest of some values, each with its time and its nearest sound neighbours."""
    values: Floats = trace.values
    named = []
    for position in positions[worst(np.abs(values[positions] - sample(values).mean()))]:
        near = np.arange(max(position - 2 * WIDEST, 0), min(position + 2 * WIDEST, len(values)))
        near = near[~np.isin(near, positions, kind="sort")]
        beside = values[np.append(near[near < position][-1:], near[near > position][:1])]
        neighbours = f" (beside {' and '.join(f'{value:.4g}' for value in beside)})" if len(beside) else ""
        named.append(f"{trace.amount(values[position])} at {trace.when(position)}{neighbours}")
    return listed(named, len(positions)) + "."
