"""A number that stands for "no measurement", although the sea could have it."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Flags, Floats, option
from seaway.plugin.checks import Check, Fault, Trace, sample
from seaway_plugins.checks.nature import has_memory, is_graded, same_sensor
from seaway_plugins.checks.wording import positions_in, spans

CODE = "missing-mark"
NINES = np.array([9.99, 9.999, 9.9999, 99, 99.9, 99.99, 999, 999.9, 9999])
HEAP, FEWEST_IN_HEAP = 8, 30
"""Among ordinary values, a mark is this many times as frequent as any near it, and occurs this often."""
COARSEST = 1.01
"""A part of a record may be rounded to whole units, which heaps its values too."""
_MOST_CANDIDATES = 8


@attrs.frozen
class MissingMark(Check):
    """One exact value that the record jumps to again and again, whatever the sea was before and after.

    It must do so three times, or twice if the value is nines such as 9.99. An ordinary value counts too if it
    is eight times as frequent as any near it, and fits its neighbours badly.
    """

    repeats: int = option(
        3, "The jumps that it takes. Two rows are enough for nines, as in 9.99.", at_least=2
    )

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        if not is_graded(trace):
            return
        for mark in sorted({*self._jumped_to(trace), *self._far_above(trace), *_heaped(trace)}):
            # A magnitude of 0 is a calm or a dead sensor.
            if mark != 0 or trace.is_angle:
                yield _fault(trace, mark, certain=trace.standard)

    def in_signal(self, trace: Trace) -> Iterator[Fault]:
        if is_graded(trace):
            for mark in self._jumped_to(trace):
                yield _fault(trace, mark, certain=False)

    def _jumped_to(self, trace: Trace) -> Iterator[float]:
        """Values that are mostly reached and left by a jump, far more often than the values near them."""
        large = np.flatnonzero(trace.steps > 2 * trace.roughness)
        landed = np.sort(trace.values[np.append(large, large + 1)])
        # A mark stands at both ends of its jumps. Most records end here.
        enough = landed[2 * self.repeats - 3 :] == landed[: max(len(landed) - 2 * self.repeats + 3, 0)]
        if not (enough.any() or _is_nines(landed).any()):
            return
        starts, lengths = trace.runs
        values, jumps = trace.values[starts], _jumps(trace)
        sudden = jumps > 2 * trace.roughness
        kinds, first, counts = np.unique(values[sudden], return_index=True, return_counts=True)
        levels, nines = trace.levels[starts[sudden][first]], _is_nines(kinds)
        likely = np.flatnonzero(nines | (counts >= self.repeats))
        for kind in likely[np.argsort(-counts[likely])[:_MOST_CANDIDATES]]:
            own = values == kinds[kind]
            near = np.abs(levels - levels[kind]) < _reach(trace)
            near[kind] = False
            if nines[kind]:
                frequent = lengths[own & sudden].sum() >= 2
            else:
                frequent = counts[kind] >= 3 * counts[near].max(initial=0)
            if frequent and (jumps[own] > trace.roughness).mean() >= 0.5:
                yield float(kinds[kind])

    def _far_above(self, trace: Trace) -> Iterator[float]:
        """The highest value, if it repeats well above all others. That shows in rows of any order."""
        kinds, counts = trace.tally
        if not trace.is_magnitude or len(kinds) < 10 or counts[-1] < 2:
            return
        nines = _is_nines(kinds[-1:])[0]
        if kinds[-1] <= (1.15 if nines else 1.5) * kinds[-2]:
            return
        if nines or np.count_nonzero(trace.values[trace.runs[0]] == kinds[-1]) >= self.repeats:
            yield float(kinds[-1])


def _heaped(trace: Trace) -> Iterator[float]:
    """Ordinary values that are far too frequent, and that fit their neighbours badly."""
    kinds, counts = trace.tally
    beside = np.maximum(np.append(counts[1:], 0), np.append(0, counts[:-1]))
    likely = np.flatnonzero((counts >= FEWEST_IN_HEAP) & (counts >= HEAP * beside))
    for kind in likely[np.argsort(-counts[likely])[:_MOST_CANDIDATES]]:
        apart = np.abs(kinds - kinds[kind])
        if trace.is_angle:
            near = np.minimum(apart, 360 - apart) < _reach(trace)
        else:
            near = apart <= (
                max(_reach(trace) * kinds[kind], COARSEST) if trace.is_magnitude else _reach(trace)
            )
        near[kind] = False
        # The highest value may be the limit of a sensor in real storms, and the lowest that of a calm.
        inner = trace.is_angle or 0 < kind < len(kinds) - 1
        if inner and counts[kind] >= HEAP * counts[near].max(initial=0) and has_memory(trace):
            jumps = _jumps(trace)[trace.values[trace.runs[0]] == kinds[kind]]
            if len(jumps) >= FEWEST_IN_HEAP and np.median(jumps) > np.quantile(sample(trace.steps), 0.8):
                yield float(kinds[kind])


def _is_nines(values: Floats) -> Flags:
    """To the precision in which NetCDF files store them."""
    return (np.abs(np.abs(values)[:, None] / NINES - 1) < 1e-6).any(axis=1)


def _jumps(trace: Trace) -> Floats:
    """For each run of equal values, the smaller of the steps into it and out of it."""
    between = trace.steps[trace.runs[0][1:] - 1]
    return np.minimum(np.append(np.inf, between), np.append(between, np.inf))


def _reach(trace: Trace) -> float:
    """The distance within which levels are near each other: wider than the bands of any buoy's periods."""
    if trace.is_angle:
        return 35.0
    return 0.3 if trace.is_magnitude else trace.roughness


def _fault(trace: Trace, mark: float, *, certain: bool) -> Fault:
    starts, lengths = trace.runs
    own = trace.values[starts] == mark
    text = (
        f"{trace.name} jumps to exactly {trace.amount(mark)} and back, as it does to a mark for missing "
        f"values: {spans(trace, starts[own], lengths[own])}."
    )
    if not certain:
        text += (
            f" The values were kept. If it is such a mark, give missing = [{mark:g}] (--missing {mark:g})."
        )
    return trace.fault(
        CODE, positions_in(starts[own], lengths[own]), text, certain=certain, also=same_sensor(trace)
    )
