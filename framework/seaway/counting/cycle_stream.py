"""Driving a counter over a load that arrives in parts. A whole load takes the same way."""

import itertools
import os
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, Protocol, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from seaway.counting.scanner import BLOCK, Batch, Scanner, joined
from seaway.numerics.loops import scanning_kernel
from seaway.values.arrays import Floats, Indices
from seaway.values.cycles import Cycles
from seaway.values.errors import SeawayError, announce
from seaway.values.signal import Signal

Pairs: TypeAlias = tuple[Indices, Indices, Floats]
"""For each cycle: the indices of its two turning points, and its count."""
Closed: TypeAlias = tuple[Indices, Indices, Floats, Indices]
"""As `Pairs`, and then the indices of the turning points to keep."""

_SHORT_RESIDUE = 4096
"""A longer residue is looked at again only when as many new points have come, which keeps the work linear."""


class Rule(Protocol):
    """What a stream needs of a `CycleCounter`."""

    def _pair(self, peaks: Floats) -> Pairs: ...
    def _close(self, peaks: Floats) -> Closed: ...


class Pairing:
    """Hands batches of turning points to a counter, and holds those that it still needs."""

    def __init__(self, counter: Rule, *, closes: bool, alone: bool) -> None:
        self._counter, self._closes, self._alone = counter, closes, alone
        self._held: list[Batch] = []
        self._kept = self._fresh = 0

    def cycles(self, batches: Iterable[Batch], most_points: int) -> Cycles:
        """The cycles that these batches complete.

        Pairing cannot be split. But on a long load a second thread meanwhile scans the next block and writes
        out the cycles of the last, which is about as much work.
        """
        with ThreadPoolExecutor(1) as helper:
            shared = not self._alone and most_points > 4 * BLOCK and (os.cpu_count() or 1) > 1
            found = _Found(most_points // 2 + 64, self._counter, helper if shared else None)
            for batch in _ahead(iter(batches), helper) if shared else batches:
                if len(batch.values):
                    # A batch that has to wait is copied, or it would keep a whole block's memory.
                    waits = not self._closes or self._kept >= _SHORT_RESIDUE
                    self._held.append(Batch(*joined([batch]), batch.final) if waits else batch)
                    self._fresh += len(batch.values)
                due = self._fresh >= (1 if self._kept < _SHORT_RESIDUE else self._kept)
                if batch.final or (self._closes and due):
                    self._pair_held(found, batch.final)
            return found.cycles()

    def _pair_held(self, found: "_Found", final: bool) -> None:
        positions, peaks = joined(self._held)
        kept = np.arange(0 if final else min(len(peaks), 1))
        if len(peaks) > 1:
            first, second, counts, kept = (
                (*self._counter._pair(peaks), kept) if final else self._counter._close(peaks)
            )
            found.add(positions, peaks, first, second, counts)
        self._held = [Batch(positions[kept], peaks[kept], False)]
        self._kept, self._fresh = len(kept), 0


def _ahead(batches: Iterator[Batch], helper: Executor) -> Iterator[Batch]:
    """The same batches, each few made while the ones before are in use."""

    def take() -> list[Batch]:
        taken, slots = [], 0
        for batch in itertools.islice(batches, 1000):
            taken.append(batch)
            slots = slots + (len(batch.buffers[1]) if batch.buffers else 0)
            if slots > BLOCK // 2:
                break
        return taken

    ready = helper.submit(take).result()
    while ready:
        coming = helper.submit(take)
        yield from ready
        ready = coming.result()


class CycleStream:
    """A count in progress, for a load that arrives in pieces. Get one from `CycleCounter.stream`.

    Any division into pieces gives exactly the cycles of the whole. A stream holds only its residue, and can
    be pickled and taken up later. `trough-crest` needs a `level` to stream. `level-crossing` keeps all
    turning points until `finish`, and warns of that.

    Examples:
        >>> import seaway
        >>> stream = seaway.counter("rainflow").stream()
        >>> parts = [stream.feed([-2, 1, -3, 5]), stream.feed([-1, 3, -4, 4, -2]), stream.finish()]
        >>> seaway.Cycles.join(parts).total
        4.0
    """

    def __init__(self, scanner: Scanner, pairing: Pairing) -> None:
        self._scanner, self._pairing, self._finished = scanner, pairing, False

    def feed(self, chunk: ArrayLike | Signal) -> Cycles:
        """Count the next piece of the load.

        Args:
            chunk: its samples.

        Returns:
            The cycles that it completes. Their positions count from the start of the stream.
        """
        self._check_open()
        before = self._scanner.samples
        batches = self._scanner.feed(chunk)
        cycles = self._pairing.cycles(batches, self._scanner.samples - before)
        return attrs.evolve(cycles, gap_rule=self._scanner.rule)

    def finish(self) -> Cycles:
        """End the load, and return the cycles that remain, with the account of all its gaps."""
        self._check_open()
        self._finished = True
        cycles = whole_count(self._scanner, self._pairing, (), 0)
        announce(cycles.warnings)
        return cycles

    def _check_open(self) -> None:
        if self._finished:
            raise SeawayError("the stream is finished. Start another with `counter.stream()`.")


def whole_count(scanner: Scanner, pairing: Pairing, batches: Iterable[Batch], samples: int) -> Cycles:
    """The cycles of a load that the scanner has been given in full, with the account of its gaps."""
    cycles = pairing.cycles(itertools.chain(batches, scanner.finish()), samples)
    return attrs.evolve(cycles, gaps=scanner.gaps, gap_rule=scanner.rule, warnings=scanner.warnings)


class _Found:
    """The columns of the result, written once. Room that stays unused is never touched, and is given back."""

    def __init__(self, room: int, counter: Rule, helper: Executor | None) -> None:
        kinds = (float, float, float, np.intp, np.intp)
        self._columns: list[NDArray[Any]] = [np.empty(room, dtype=kind) for kind in kinds]
        self._length, self._counter, self._helper = 0, counter, helper
        self._writing: list[Future[bool]] = []

    def add(self, positions: Indices, peaks: Floats, first: Indices, second: Indices, counts: Floats) -> None:
        """Append the cycles that the counter has found."""
        first, second, counts = np.asarray(first), np.asarray(second), np.asarray(counts, dtype=float)
        self._require(counts.ndim == 1 and first.shape == second.shape == counts.shape)
        if not len(counts):
            return
        self._require({first.dtype.kind, second.dtype.kind} <= {"i", "u"})
        start, self._length = self._length, self._length + len(counts)
        if self._length > len(self._columns[0]):
            self._resize(2 * self._length)
        first, second = (np.ascontiguousarray(index, dtype=np.intp) for index in (first, second))
        columns = (column[start : self._length] for column in self._columns)
        write = partial(_describe, positions, peaks, first, second, np.ascontiguousarray(counts), *columns)
        if self._helper and len(counts) > BLOCK // 16:
            self._writing.append(self._helper.submit(write))
        else:
            self._require(write())

    def cycles(self) -> Cycles:
        self._resize(self._length)
        ranges, means, counts, starts, ends = self._columns
        return Cycles(ranges=ranges, means=means, counts=counts, starts=starts, ends=ends)

    def _resize(self, length: int) -> None:
        while self._writing:  # Resizing may move the memory.
            self._require(self._writing.pop().result())
        for column in self._columns:
            column.resize(length, refcheck=False)

    def _require(self, sound: bool) -> None:
        if not sound:
            raise SeawayError(
                f"the counter {type(self._counter).__name__!r} is faulty: for each cycle it must give two "
                "indices of turning points and a count of 0 or more. Check it with seaway.testing."
            )


@scanning_kernel
def _describe(
    positions: Indices,
    peaks: Floats,
    first: Indices,
    second: Indices,
    weights: Floats,
    ranges: Floats,
    means: Floats,
    counts: Floats,
    starts: Indices,
    ends: Indices,
) -> bool:
    size = np.uintp(len(peaks))
    for cycle in range(len(first)):
        a, b = np.uintp(first[cycle]), np.uintp(second[cycle])
        if a >= size or b >= size or not 0 <= weights[cycle] < np.inf:
            return False
        ranges[cycle], means[cycle] = abs(peaks[a] - peaks[b]), (peaks[a] + peaks[b]) / 2
        counts[cycle], starts[cycle], ends[cycle] = weights[cycle], positions[a], positions[b]
    return True
