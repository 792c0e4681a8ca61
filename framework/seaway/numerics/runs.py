"""Runs of neighbouring rows: where they lie, and the largest value in each."""

import numpy as np

from seaway.values.arrays import Flags, Floats, Indices


def runs(flags: Flags) -> tuple[Indices, Indices]:
    """Where each run of true flags starts, and where it stops.

    Args:
        flags: a column of booleans.

    Returns:
        The first index of each run, and the index just after its last.
    """
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return changes[::2], changes[1::2]


def within(starts: Indices, stops: Indices, length: int) -> Flags:
    """The flags whose runs these are."""
    marks = np.zeros(length + 1, dtype=np.int8)
    marks[starts] += 1
    marks[stops] -= 1
    return np.cumsum(marks[:-1], dtype=np.int8) > 0


def largest_in_groups(values: Floats, starts: Indices) -> Indices:
    """The index of the first largest value in each run of values that begins at one of `starts`.

    In a run with NaN it is that of the first NaN.
    """
    highest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    rows = np.flatnonzero((values == highest) | np.isnan(values))
    return rows[np.searchsorted(rows, starts)]
