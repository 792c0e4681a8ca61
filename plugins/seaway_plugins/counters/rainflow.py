"""Rainflow counting."""

from typing import Literal

import attrs
import numpy as np

from seaway import CycleCounter
from seaway.plugin import Floats, Indices, option
from seaway.plugin.fatigue import Closed, Pairs, scanning_kernel, turning_indices


@attrs.frozen
class Rainflow(CycleCounter):
    """The four-point rule on the exact values, without classes; equal ranges close a cycle."""

    residue: Literal["half", "drop", "repeat", "rising"] = option(
        "half",
        "What is left unclosed counts as half cycles (ASTM E1049), not at all, as if the load were repeated, "
        "or as a full cycle for each rising step (WAFO).",
    )

    def _close(self, peaks: Floats) -> Closed:
        first, second = np.empty((2, len(peaks) // 2), dtype=np.intp)
        stack = np.empty(len(peaks) + 3, dtype=np.intp)
        cycles, depth = _four_point(peaks, first, second, stack, np.empty(len(stack)))
        return first[:cycles], second[:cycles], np.ones(cycles), stack[3:depth]

    def _pair(self, peaks: Floats) -> Pairs:
        first, second, counts, residue = self._close(peaks)
        starts, ends = self._in_residue(peaks, residue)
        weights = np.full(len(starts), 0.5 if self.residue == "half" else 1.0)
        join = np.concatenate  # Quicker than np.append, which counts on thousands of short loads.
        return join((first, starts)), join((second, ends)), join((counts, weights))

    def _in_residue(self, peaks: Floats, residue: Indices) -> tuple[Indices, Indices]:
        if self.residue == "repeat":
            twice = np.tile(residue, 2)
            twice = twice[turning_indices(peaks[twice])]  # At the joint, points may no longer turn.
            first, second, _, _ = self._close(peaks[twice])
            return twice[first], twice[second]
        starts, ends = residue[:-1], residue[1:]
        if self.residue == "rising":
            rising = peaks[ends] > peaks[starts]
            return starts[rising], ends[rising]
        return (starts, ends) if self.residue == "half" else (starts[:0], ends[:0])


@scanning_kernel
def _four_point(
    peaks: Floats, first: Indices, second: Indices, stack: Indices, heights: Floats
) -> tuple[int, int]:
    """Fill in the closed cycles and, from slot 3 of the stack, the residue. Returns where each ends.

    Minima are negated, so one test serves both directions: of four points a, b, c, d, the middle two close
    if d reaches as far as b, and a as far as c. Three NaN at the bottom stand in for a test of the depth.
    """
    one, two, three = np.uintp(1), np.uintp(2), np.uintp(3)  # Unsigned indices are not tested for wrapping.
    cycles, depth = np.uintp(0), three
    heights[:3] = a = b = c = np.nan
    sign = 1.0 if peaks[0] > peaks[1] else -1.0
    for index in range(len(peaks)):
        d, sign = sign * peaks[index], -sign
        while d >= b and a >= c:
            first[cycles], second[cycles] = stack[depth - two], stack[depth - one]
            cycles, depth = cycles + one, depth - two
            a, b, c = heights[depth - three], heights[depth - two], a
        stack[depth], heights[depth] = index, d
        depth += one
        a, b, c = b, c, d
    return int(np.intp(cycles)), int(np.intp(depth))
