"""Random loads with a given rainflow matrix.

A cycle that is set into a step which spans it is the first that the four-point rule takes out again. So
setting the cycles in, each after all that could span it, gives a load with exactly these cycles.
"""

import numpy as np

from seaway.fatigue.crossing_load import as_length
from seaway.numerics.loops import kernel
from seaway.values.arrays import Floats, Indices, as_count, generator
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice


def load_with_cycles(counts: Floats, cycles: int | None, seed: int | np.random.Generator | None) -> Indices:
    """The level of each turning point, from the highest maximum and back to it."""
    random, expected = generator(seed), np.triu(counts, 1)
    if not expected.any():
        raise SeawayError("the matrix has no cycles off its diagonal, so there is no load to simulate.")
    if cycles is not None:
        expected = expected * (as_count(cycles, "cycles") / expected.sum())
    as_length(np.round(2 * expected.sum()))
    whole = _rounded(expected, random)
    if not whole.any() or (cycles is None and expected.sum() < 1 + 1e-9 and (whole != expected).any()):
        raise SeawayError("that makes at most one cycle. Say how many to simulate, with `cycles`.")
    rows, columns = np.nonzero(whole)
    if whole[rows.min(), columns.max()] == 0:
        whole[rows.min(), columns.max()] = 1
        text = (
            "Every repeated load has a cycle from its lowest to its highest point. The cycles to be "
            "simulated had none, so one was added."
        )
        announce([Notice(text, "inexact-load")])
    return _nested(whole, random.random(whole.sum()))


def _rounded(expected: Floats, random: np.random.Generator) -> Indices:
    """Systematic sampling in order of range: no cell, and no count above a range, is off by a whole cycle."""
    rows, columns = np.nonzero(expected)
    order = np.argsort(rows - columns, kind="stable")
    cells = rows[order], columns[order]
    fractions, whole = np.modf(expected)
    whole[cells] += np.diff(np.floor(np.cumsum(fractions[cells]) + random.random()), prepend=0)
    return whole.astype(np.intp)


@kernel
def _nested(counts: Indices, draws: Floats) -> Indices:
    """Set each cycle beside a random earlier maximum that is at least as high, on a random side.

    Minima are taken from the lowest up, so every step so far reaches low enough. The load is a ring of
    linked points, in which cycle k has the maximum 2k and the minimum 2k + 1; cycles are numbered by column.
    """
    size, points = len(counts), 2 * len(draws)
    level = np.empty(points, dtype=np.intp)
    after, before = np.empty(points, dtype=np.intp), np.empty(points, dtype=np.intp)
    filled, offsets = np.zeros(size, dtype=np.intp), np.zeros(size, dtype=np.intp)
    for column in range(1, size):
        offsets[column] = offsets[column - 1] + counts[:, column - 1].sum()
    start = -1
    for row in range(size):
        hosts = 0
        for column in range(size - 1, row, -1):
            hosts += filled[column]
            for _ in range(counts[row, column]):
                cycle = offsets[column] + filled[column]
                high, low = 2 * cycle, 2 * cycle + 1
                level[high], level[low] = column, row
                if start < 0:
                    start, left, first, second, right = high, low, high, low, high
                else:
                    (pick, side), place = divmod(int(draws[cycle] * 2 * hosts), 2), column
                    while pick >= filled[place]:
                        pick, place = pick - filled[place], place + 1
                    host = 2 * (offsets[place] + pick)
                    if side:
                        left, first, second, right = host, low, high, after[host]
                    else:
                        left, first, second, right = before[host], high, low, host
                after[left], after[first], after[second] = first, second, right
                before[first], before[second], before[right] = left, first, second
                filled[column] += 1
                hosts += 1
    load = np.empty(points + 1, dtype=np.intp)
    for index in range(points + 1):
        load[index], start = level[start], after[start]
    return load
