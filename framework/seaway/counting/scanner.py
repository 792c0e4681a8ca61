"""Finding the turning points of a load as it arrives, and the rules for its gaps."""

import math
import typing
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from seaway.numerics.loops import scanning_kernel
from seaway.values.arrays import Floats, Indices, as_floats
from seaway.values.cycles import GapRule
from seaway.values.errors import SeawayError, counted, unknown
from seaway.values.notices import Notice
from seaway.values.signal import Signal

BLOCK = 1 << 17
"""Samples at a time, so that each stage finds the output of the one before in the processor's cache."""

_ROOM = 128
_DONE_AT_GAPS = {
    "split": "The stretches between them were counted apart (gaps = 'split')",
    "bridge": "The samples on either side were joined (gaps = 'bridge')",
}


class Batch(NamedTuple):
    """Turning points that no later sample can move. `final` says that they end a stretch of the load."""

    positions: Indices
    values: Floats
    final: bool
    buffers: tuple[Indices, Floats] | None = None
    """Where both arrays lie, behind `_ROOM` free slots."""


def joined(batches: list[Batch]) -> tuple[Indices, Floats]:
    """The positions and values of batches. A few points in front of a scanned block cost no copy of it."""
    if len(batches) == 2 and batches[1].buffers and len(batches[0].values) <= _ROOM:
        start = _ROOM - len(batches[0].values)
        (positions, values), stop = batches[1].buffers, _ROOM + len(batches[1].values)
        positions[start:_ROOM], values[start:_ROOM] = batches[0].positions, batches[0].values
        return positions[start:stop], values[start:stop]
    return (
        np.concatenate([np.empty(0, dtype=np.intp), *(batch.positions for batch in batches)]),
        np.concatenate([np.empty(0), *(batch.values for batch in batches)]),
    )


class Scanner:
    """Turns chunks of samples into batches of turning points.

    Both ends of a stretch count as turning points, and a plateau counts once, at its start.
    """

    def __init__(self, rule: GapRule) -> None:
        if rule not in typing.get_args(GapRule):
            raise unknown("rule for gaps", rule, typing.get_args(GapRule))
        self.rule = rule
        self.samples = self.missing = self.gaps = 0
        self._sum, self._in_gap, self._first_gap = 0.0, False, 0
        self._latest: tuple[int, float, int] | None = None  # Position, value and direction.

    @property
    def mean(self) -> float:
        """Of the samples so far; 0 if there is none."""
        return self._sum / max(self.samples - self.missing, 1)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was done at the gaps, if there were any."""
        if not self.gaps:
            return ()
        text = (
            f"The load has {counted(self.gaps, 'gap')} from position {self._first_gap} on, where "
            f"{self.missing:,} of {self.samples:,} samples are missing. {_DONE_AT_GAPS[self.rule]}. "
            "The cycles in and across the gaps are not known, so the damage is too low."
        )
        return (Notice(text, "signal-gaps"),)

    def feed(self, chunk: object) -> Iterator[Batch]:
        """Check a chunk at once, and scan it as the batches are taken. A refused chunk changes nothing."""
        samples, offset = as_samples(chunk), self.samples
        with np.errstate(invalid="ignore", over="ignore"):
            total = float(samples.sum())
        if math.isfinite(total):
            runs = [(0, len(samples))] if len(samples) else []
            self._in_gap &= not runs
        else:
            total, runs = self._runs_between_gaps(samples)
        self._sum, self.samples = self._sum + total, offset + len(samples)
        return self._batches(samples, offset, runs)

    def feed_whole(self, samples: Floats) -> Iterator[Batch]:
        """As `feed`, but each block is checked only at its turn, so the load is read from memory once."""
        for first in range(0, len(samples), BLOCK):
            yield from self.feed(samples[first : first + BLOCK])

    def finish(self) -> Iterator[Batch]:
        """End the present stretch at its latest sample."""
        if self._latest is not None:
            (position, value, _), self._latest = self._latest, None
            yield Batch(np.array([position], dtype=np.intp), np.array([value]), True)

    def _runs_between_gaps(self, samples: Floats) -> tuple[float, list[tuple[int, int]]]:
        infinite = np.isinf(samples)
        if infinite.any():
            position = self.samples + int(infinite.argmax())
            raise SeawayError(f"the load has an infinite value at position {position}. Remove or mend it.")
        missing = np.isnan(samples)
        with np.errstate(invalid="ignore", over="ignore"):
            total = float(samples.sum(where=~missing))
        if not math.isfinite(total):
            raise SeawayError("the load's values are too large to add up. Give them in a larger unit.")
        position = self.samples + int(missing.argmax())
        if self.rule == "refuse":
            raise SeawayError(
                f"the load has a gap (NaN) at position {position}. Choose gaps='split' to count the "
                "stretches between gaps apart, or gaps='bridge' to join them."
            )
        self._first_gap = self._first_gap if self.gaps else position
        self.gaps += int((missing & np.diff(missing, prepend=self._in_gap)).sum())
        self.missing, self._in_gap = self.missing + int(missing.sum()), bool(missing[-1])
        starts, stops = np.flatnonzero(np.diff(missing, prepend=True, append=True)).reshape(-1, 2).T
        if self.rule == "bridge":  # The scan itself steps over NaN.
            return total, [(int(start), len(samples)) for start in starts[:1]]
        needed = (stops - starts > 1) | (starts == 0) | (stops == len(samples))
        return total, list(zip(starts[needed].tolist(), stops[needed].tolist(), strict=True))

    def _batches(self, samples: Floats, offset: int, runs: list[tuple[int, int]]) -> Iterator[Batch]:
        for start, stop in runs:
            if start > 0 and self.rule == "split":
                yield from self.finish()
            for first in range(start, stop, BLOCK):
                yield self._block(samples[first : min(first + BLOCK, stop)], offset + first)
        if self._in_gap and self.rule == "split":
            yield from self.finish()

    def _block(self, samples: Floats, offset: int) -> Batch:
        buffers = np.empty(_ROOM + len(samples) + 1, dtype=np.intp), np.empty(_ROOM + len(samples) + 1)
        positions, values = buffers[0][_ROOM:], buffers[1][_ROOM:]
        positions[0], values[0], direction = self._latest or (offset, samples[0], 0)
        last, direction = _scan(samples, offset, direction, positions, values)
        self._latest = int(positions[last]), float(values[last]), direction
        return Batch(positions[:last], values[:last], False, buffers)


def peaks_in(samples: Floats) -> Floats:
    """The values of the turning points of a load that has no gaps and is not empty, with the least ado."""
    positions, values = np.zeros(len(samples) + 1, dtype=np.intp), np.empty(len(samples) + 1)
    values[0] = samples[0]
    last, _ = _scan(np.ascontiguousarray(samples), 0, 0, positions, values)
    return values[: last + 1]


def as_samples(load: object) -> Floats:
    """A user's load as one contiguous column."""
    if isinstance(load, Signal):
        if len(load.channels) != 1:
            raise SeawayError(f"the signal has the channels {', '.join(load.channels)}. Choose one by name.")
        (load,) = load.channels.values()
    samples = as_floats(load, "the load")
    if samples.ndim != 1 and samples.shape[1:] != (1,):
        raise SeawayError(
            f"the load must be one column of numbers, but has shape {samples.shape}. "
            "Leave out a column of times, and give several channels to `count_channels`."
        )
    return np.ascontiguousarray(samples.reshape(-1))


@scanning_kernel
def _scan(
    samples: Floats, offset: int, direction: int, positions: Indices, values: Floats
) -> tuple[int, int]:
    """Go on from the point in the first slot. Returns the slot and the direction of the latest point.

    A pass that the compiler vectorises first drops the samples that lie strictly between their neighbours.
    No branch depends on where the load turns, because the processor could not foresee it.
    """
    one, size = np.uintp(1), len(samples)
    candidate, irregular = np.ones(size, dtype=np.uint8), False
    before, middle, after, flags = samples[:-2], samples[1:-1], samples[2:], candidate[1:]
    for i in range(size - 2):
        up, down = middle[i] > before[i], middle[i] < before[i]
        onward_up, onward_down = after[i] > middle[i], after[i] < middle[i]
        flags[i] = not ((up & onward_up) | (down & onward_down))
        irregular |= not ((up | down) & (onward_up | onward_down))
    places, found = np.empty(size, dtype=np.uint32), np.uintp(0)
    for i in range(size):
        places[found] = i
        found += candidate[i]
    # Each move overwrites the latest slot, and a turn first advances it. Without plateaus and NaN, that is
    # needed only at the joint with the block before: all later candidates turn.
    last, previous, total = np.uintp(0), values[0], int(np.intp(found))
    careful = total if irregular else min(total, 2)
    for i in range(careful):
        value = samples[places[i]]
        if (value < previous) | (value > previous):
            step = 1 + int(value > previous)
            last += np.uintp(step != direction)
            positions[last], values[last] = offset + places[i], value
            direction, previous = step, value
    if careful < total:
        for place in places[careful:total]:
            last += one
            positions[last], values[last] = offset + place, samples[place]
        direction = 1 + int(values[last] > values[last - one])
    return int(np.intp(last)), direction
