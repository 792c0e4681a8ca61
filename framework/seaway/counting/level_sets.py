"""From cycles to the crossings of levels, and back to the most damaging cycles with those crossings."""

import numpy as np

from seaway.numerics.loops import kernel
from seaway.values.arrays import Floats, Indices


def crossing_counts(lower: Indices, upper: Indices, weights: Floats, levels: int) -> Floats:
    """The upcrossings of each level by some cycles.

    Args:
        lower, upper: the index of the level at each end of each cycle.
        weights: the count of each cycle.
        levels: the number of levels.

    Returns:
        For each level $k$, the sum of the counts of the cycles with `lower` < $k$ <= `upper`.
    """
    net = np.bincount(lower, weights, levels) - np.bincount(upper, weights, levels)
    # Each tail is summed from its own end, so the rounding of the bulk does not drown it.
    from_below, from_above = np.cumsum(net) - net, -np.cumsum(net[::-1])[::-1]
    counts = np.where(np.arange(levels) <= from_below.argmax(), from_below, from_above) if levels else net
    return np.maximum(counts, 0.0)


@kernel
def nested_cycles(counts: Floats) -> tuple[Indices, Indices, Floats]:
    """Cut a crossing spectrum into horizontal slices: the most damaging cycles that have those crossings.

    Args:
        counts: the upcrossings. `counts[k]` holds between the levels $k - 1$ and $k$.

    Returns:
        The index of the lower and of the upper level of each slice, and its number of cycles. Several modes
        give several slices at one height.
    """
    size = len(counts)
    lower, upper = np.empty(2 * size, dtype=np.intp), np.empty(2 * size, dtype=np.intp)
    weights, floors, starts = np.empty(2 * size), np.empty(size), np.empty(size, dtype=np.intp)
    found = depth = 0
    height = 0.0
    for level in range(size):
        target = counts[level + 1] if level + 1 < size else 0.0
        if target > height:
            floors[depth], starts[depth] = height, level
            depth, height = depth + 1, target
        while target < height:
            floor = max(floors[depth - 1], target)
            lower[found], upper[found], weights[found] = starts[depth - 1], level, height - floor
            found, height = found + 1, floor
            if floor == floors[depth - 1]:
                depth -= 1
    return lower[:found], upper[:found], weights[:found]
