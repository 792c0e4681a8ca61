"""A jump in the level of a record, as when a sensor, a mooring, a model or a unit changes."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Floats, Indices, option
from seaway.plugin.checks import Check, Fault, Trace, sample
from seaway_plugins.checks.nature import is_graded
from seaway_plugins.checks.wording import listed

CODE = "level-shift"
FEWEST_MONTHS = 6
"""On either side of a jump. Weather alone can make a shorter time unusual."""
MONTHS_PER_SHIFT, MOST_SHIFTS = 96, 4
"""One shift would hide another in the scatter, so a long record is fitted with several."""
SIGNED_SHIFT = 0.5
"""The least shift of a variable that has no natural zero, in standard deviations."""
_WINDOWS = np.unique(np.round(FEWEST_MONTHS * 2 ** np.arange(0, 7, 0.25)).astype(int))


@attrs.frozen
class LevelShift(Check):
    """Monthly means are fitted by a level for each calendar month, and by shifts during some stretches.

    It finds six months or more whose means differ from those of the same seasons by 15%, and by five standard
    errors.
    """

    ratio: float = option(1.15, "The least factor between the two levels.", above=1)
    errors: float = option(5.0, "The least shift, in its standard errors.", above=0)

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        time = trace.record.time
        if time is None or trace.is_angle or not is_graded(trace):
            return
        months, means, edges = _monthly_means(trace)
        if len(months) < 12 + FEWEST_MONTHS or (trace.is_magnitude and means.min() <= 0):
            return
        shifts, residuals = _shifts(months % 12, np.log(means) if trace.is_magnitude else means)
        freedom = len(months) - 12 - len(shifts)
        # Few months tell little of their own scatter.
        scatter = math.sqrt(_long_run_variance(residuals, freedom)) * (1 + 8 / freedom)
        least = math.log(self.ratio) if trace.is_magnitude else SIGNED_SHIFT * sample(trace.values).std()
        found = [
            shift
            for shift in shifts
            if abs(shift.size) >= max(least, self.errors * scatter / math.sqrt(shift.weight))
            and shift.is_steady(residuals)
        ]
        if found:
            inside = np.zeros(len(trace.values), dtype=bool)
            for shift in found:
                inside[edges[shift.first, 0] : edges[shift.stop - 1, 1]] = True
            told = [_told(trace, months, shift) for shift in found]
            text = (
                f"The level of {trace.name} jumps by more than weather explains. Against the same seasons in "
                f"the rest of the record, it is {listed(told, len(told))}. All was kept, so correct that "
                "time or leave it out (--exclude) if a sensor, a position, a model or a unit changed."
            )
            yield trace.fault(CODE, np.flatnonzero(inside), text)


@attrs.frozen
class Shift:
    """A change of level in the months from `first` to before `stop`. `weight` is what they are worth."""

    first: int
    stop: int
    size: float
    weight: float

    def is_steady(self, residuals: Floats) -> bool:
        """Whether most of its months show it, rather than one or two odd ones."""
        return bool(np.median(residuals[self.first : self.stop]) / self.size > -0.4)


def _told(trace: Trace, months: Indices, shift: Shift) -> str:
    start, end = months[[shift.first, shift.stop - 1]].astype("datetime64[M]")
    if trace.is_magnitude:
        return f"{math.exp(shift.size):.2f} times as high from {start} to {end}"
    return f"{trace.amount(abs(shift.size))} {'higher' if shift.size > 0 else 'lower'} from {start} to {end}"


def _monthly_means(trace: Trace) -> tuple[Indices, Floats, Indices]:
    """The months whose values span ten days or more: their numbers, means, and ends."""
    time = trace.record.time
    assert time is not None
    first, last = time[[0, -1]].astype("datetime64[M]").astype(np.intp)
    months = np.arange(first, last + 1)
    starts = np.searchsorted(
        trace.hours, months.astype("datetime64[M]").astype("datetime64[h]").astype(float)
    )
    counts = np.diff(starts, append=len(trace.values))
    months, starts, counts = (part[counts > 0] for part in (months, starts, counts))
    means = np.add.reduceat(trace.values, starts) / counts
    full = (trace.hours[starts + counts - 1] - trace.hours[starts] >= 240) & (counts >= 10)
    return months[full], means[full], np.column_stack([starts, starts + counts])[full]


def _shifts(seasons: Indices, means: Floats) -> tuple[list[Shift], Floats]:
    """The shifts that explain most, each fitted to what the earlier ones leave, and the residuals."""
    member = np.eye(12)[seasons]
    totals = np.maximum(member.sum(axis=0), 1)
    residuals = means - (means @ member / totals)[seasons]
    first, stop = _stretches(len(means))
    passed = np.vstack([np.zeros(12), np.cumsum(member, axis=0)])
    inside = passed[stop] - passed[first]
    # The sum of squares of each stretch's indicator, once the seasons are taken out of it.
    weights = (stop - first) - inside**2 @ (1 / totals)
    weights[weights < 2] = np.inf
    shifts = []
    for _ in range(min(1 + len(means) // MONTHS_PER_SHIFT, MOST_SHIFTS)):
        sums = np.append(0, np.cumsum(residuals))
        sizes = (sums[stop] - sums[first]) / weights
        best = (sizes * (sums[stop] - sums[first])).argmax()
        shifts.append(Shift(int(first[best]), int(stop[best]), float(sizes[best]), float(weights[best])))
        residuals += sizes[best] * (inside[best] / totals)[seasons]
        residuals[first[best] : stop[best]] -= sizes[best]
    return [shift for shift in shifts if shift.size], residuals


def _stretches(count: int) -> tuple[Indices, Indices]:
    """From the start, to the end, and windows of a ladder of lengths. A step counts as its shorter side."""
    lengths = np.arange(FEWEST_MONTHS, count // 2 + 1)
    first, stop = [0 * lengths, count - lengths], [lengths, np.full(len(lengths), count)]
    for length in _WINDOWS[: np.searchsorted(_WINDOWS, count - 2 * FEWEST_MONTHS, side="right")]:
        starts = np.arange(1, count - length, max(length // 12, 1))
        first.append(starts)
        stop.append(starts + length)
    return np.concatenate(first), np.concatenate(stop)


def _long_run_variance(residuals: Floats, freedom: int) -> float:
    """That of a first-order autoregression, since one unusual month makes the next more likely."""
    squares = float(residuals @ residuals)
    memory = np.clip(residuals[1:] @ residuals[:-1] / max(squares, 1e-300), 0, 0.8)
    return float(squares / freedom * (1 + memory) / (1 - memory))
