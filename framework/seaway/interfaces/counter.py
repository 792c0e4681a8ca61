"""A way to count the cycles of a load."""

import abc
import os
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.cycle_stream import Closed, CycleStream, Pairing, Pairs, whole_count
from seaway.counting.scanner import Scanner, as_samples, peaks_in
from seaway.counting.turning_points import TurningPoints, batches_of
from seaway.interfaces.base import Plugin, name_of, overrides
from seaway.values.arrays import Floats, as_count, as_floats
from seaway.values.cycles import Cycles, GapRule
from seaway.values.errors import SeawayError, announce, located, quoted
from seaway.values.inputs import Columns
from seaway.values.notices import Notice, about
from seaway.values.signal import Signal


@attrs.frozen
class CycleCounter(Plugin):
    """A rule that pairs the turning points of a load into cycles. Get one from `seaway.counter`.

    To write a counter, write `_pair`. Add `_close` for streams in little memory, and `_with_mean` if the rule
    depends on the load's mean.
    """

    kind: ClassVar[str] = "counter"

    @abc.abstractmethod
    def _pair(self, peaks: Floats) -> Pairs:
        """Pair two or more alternating turning points, of shape (points,), into cycles.

        Return three arrays of shape (cycles,): the indices of each cycle's two points, and its count, which
        is 0.5 for a half cycle.
        """

    def _close(self, peaks: Floats) -> Closed:
        """As `_pair`, but only the cycles that no later point can change; then the indices to keep.

        The kept points come back in front of the next ones, at last to `_pair`. With this method a stream
        needs little memory.
        """
        none = np.empty(0, dtype=np.intp)
        return none, none, np.empty(0), np.arange(len(peaks))

    def _with_mean(self, mean: float | None) -> Self:
        """The counter to use on a load with this mean, which for a stream is not known."""
        return self

    def count(self, load: ArrayLike | Signal | TurningPoints, *, gaps: GapRule = "refuse") -> Cycles:
        """Count the cycles of a load. Its first and last samples count as turning points.

        Args:
            load: the samples in any unit, a signal of one channel, or turning points.
            gaps: what to do at NaN: "refuse" the load, "split" it into stretches that are counted apart, or
                "bridge" the gap.

        Returns:
            The cycles, in the unit of the load.
        """
        cycles = self._count(load, gaps)
        if not isinstance(load, TurningPoints):
            announce(cycles.warnings)
        return cycles

    def count_channels(
        self, channels: Signal | Columns | ArrayLike, *, gaps: GapRule = "refuse", workers: int | None = None
    ) -> dict[Any, Cycles]:
        """Count the cycles of several channels, in parallel threads.

        Args:
            channels: a signal, a DataFrame, a dict of loads, or an array with a column for each channel.
            gaps: what to do at NaN, as for `count`.
            workers: the number of threads. By default there is one for each processor.

        Returns:
            The cycles by the name of the channel, or by its column number from 0.
        """
        loads = _channels(channels)
        threads = (os.cpu_count() or 1) if workers is None else as_count(workers, "workers", at_least=1)

        def count(name: Any) -> Cycles:
            with located(f"channel {quoted(name)}"):
                return self._count(loads[name], gaps, alone=True)

        with ThreadPoolExecutor(threads) as pool:
            counted = dict(zip(loads, pool.map(count, loads), strict=True))
        for name, cycles in counted.items():
            announce(about(f"Channel {quoted(name)}", cycles.warnings))
        return counted

    def stream(self, *, gaps: GapRule = "refuse") -> CycleStream:
        """Start a count to which the load is fed in chunks. It gives exactly the cycles of the whole.

        Args:
            gaps: what to do at NaN, as for `count`.

        Returns:
            The stream.
        """
        stream = CycleStream(Scanner(gaps), self._pairing(None))
        if not overrides(self, CycleCounter, "_close"):
            text = (
                f"The counter {name_of(self)!r} cannot count a load as it arrives. Its stream keeps every "
                "turning point in memory, and gives the cycles at the end."
            )
            announce([Notice(text, code="no-streaming")])
        return stream

    def _count(self, load: object, gaps: GapRule, *, alone: bool = False) -> Cycles:
        scanner = Scanner(gaps)
        if isinstance(load, TurningPoints):
            cycles = self._pairing(load.mean, alone).cycles(batches_of(load), len(load))
            return attrs.evolve(cycles, gaps=load.gaps, gap_rule=load.gap_rule, warnings=load.warnings)
        samples = as_samples(load)
        needs_mean = overrides(self, CycleCounter, "_with_mean")
        batches = scanner.feed(samples) if needs_mean else scanner.feed_whole(samples)
        return whole_count(scanner, self._pairing(scanner.mean, alone), batches, len(samples))

    def _pairing(self, mean: float | None, alone: bool = False) -> Pairing:
        counter = self._with_mean(mean)
        return Pairing(counter, closes=overrides(counter, CycleCounter, "_close"), alone=alone)


def count_short(counter: CycleCounter, loads: Iterable[Floats]) -> list[Cycles]:
    """The cycles of finite loads, without positions. On short ones, `count` spends most on setting up."""
    needs_mean, counted = type(counter)._with_mean is not CycleCounter._with_mean, []
    for load in loads:
        peaks = peaks_in(load)
        if len(peaks) < 2:
            counted.append(Cycles.join([]))
            continue
        rule = counter._with_mean(float(load.mean())) if needs_mean else counter
        first, second, counts = rule._pair(peaks)
        start, end = peaks.take(first), peaks.take(second)
        counted.append(Cycles(ranges=np.abs(start - end), means=(start + end) / 2, counts=np.asarray(counts)))
    return counted


def _channels(channels: Any) -> Mapping[Any, Any]:
    if isinstance(channels, Signal):
        return channels.channels
    if hasattr(channels, "keys") and getattr(channels, "ndim", 2) == 2:
        loads = dict(channels.items())
        if len(loads) < len(channels.keys()):
            raise SeawayError("two channels have the same name. Rename one.")
        return loads
    if isinstance(channels, list | tuple):
        raise SeawayError("a list may hold rows or channels. Give a dict of loads, or an array of columns.")
    array = as_floats(channels, "the channels")
    if array.ndim != 2 or array.shape[1] > array.shape[0] > 0:
        raise SeawayError(
            f"the channels must have a row for each sample and a column for each channel, not the shape "
            f"{array.shape}. Transpose them, or give a dict of loads."
        )
    return dict(enumerate(array.T))
