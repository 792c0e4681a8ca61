"""Trends, spikes and other spurious points of a record in which NaN marks a gap."""

import attrs
import numpy as np

from seaway.numerics.runs import runs, within
from seaway.values.arrays import Flags, Floats, Indices
from seaway.waves.sampling import observed

SLOW_SECONDS = 300.0
"""What is slower than this is tide, surge or drift, and no wave."""


@attrs.frozen(eq=False, kw_only=True)
class Outliers:
    """The samples that break the strict rules of `Elevation.outliers`, by their positions in the record.

    Attributes:
        missing: samples without a value.
        rises, falls: samples that are reached, or left, faster than the limit of speed.
        upward_bends, downward_bends: samples whose acceleration is beyond its limit.
        repeats: samples that equal the next one.
        flagged: all of these together, with the neighbours of each repeat.
    """

    missing: Indices
    rises: Indices
    falls: Indices
    upward_bends: Indices
    downward_bends: Indices
    repeats: Indices
    flagged: Indices


def outliers_of(x: Floats, jump: float, bend: float, flat: float) -> Outliers:
    """The WAFO tutorial's rules, with limits for the first and the second difference."""
    steps = np.diff(x)
    bends = np.diff(steps)
    broken = {
        "missing": np.flatnonzero(np.isnan(x)),
        "rises": np.flatnonzero(steps > jump) + 1,
        "falls": np.flatnonzero(steps < -jump),
        "upward_bends": np.flatnonzero(bends > bend) + 1,
        "downward_bends": np.flatnonzero(bends < -bend) + 1,
    }
    repeats = np.flatnonzero(np.abs(steps) <= flat)
    around = np.clip(repeats[:, None] + np.arange(-1, 3), 0, len(x) - 1).ravel()
    return Outliers(**broken, repeats=repeats, flagged=np.unique(np.concatenate([*broken.values(), around])))


def straight_trend(x: Floats) -> Floats:
    """The least-squares line."""
    missing, line = np.isnan(x), np.arange(len(x), dtype=float)
    present = ~missing if missing.any() else slice(None)
    line -= line[present].mean()
    known, values = line[present], x[present]
    line *= known @ (values - values.mean()) / (known @ known or 1)
    line += values.mean()
    return line


def moving_mean(x: Floats, samples: float) -> Floats:
    """The mean under a triangular window as wide at half height, which lets far less of the waves through."""
    from scipy.ndimage import uniform_filter1d

    size, missing = int(min(samples, len(x))) | 1, np.isnan(x)

    def smooth(values: Floats) -> Floats:
        once = uniform_filter1d(values, size, mode="reflect")
        return uniform_filter1d(once, size, mode="reflect", output=once)

    if not missing.any():
        return smooth(x)
    return smooth(np.where(missing, 0.0, x)) / np.maximum(smooth(1.0 - missing), 1e-9)


def stuck(x: Floats, step: float) -> Flags:
    """Where a sensor gave one value for at least ten seconds and twenty samples."""
    starts, stops = runs(x[1:] == x[:-1])
    long = stops - starts + 1 >= max(20, 10 / step)
    return within(starts[long], stops[long] + 1, len(x))


def spikes(x: Floats, step: float) -> Flags:
    """The samples that leave the sea both far and at once.

    Height alone never makes a spike: a freak wave is as high, but rises over several samples. A spike
    jumps by over 4 standard deviations of the sea, and by many times the usual step from sample to sample.
    """
    from scipy.ndimage import median_filter

    flags, values = np.zeros(len(x), dtype=bool), observed(x)
    size = min(max(int(SLOW_SECONDS / step), 100), len(values))
    blocks = values[: len(values) // size * size].reshape(-1, size)
    some = blocks[:: 1 + len(blocks) // 500]  # Enough for a spread, all along a long record.
    deviation = _spread(np.abs(some - np.median(some, axis=1)[:, None]).ravel())
    least = max(4 * deviation, 8 * _spread(np.abs(np.diff(some)).ravel()))
    steps = np.abs(np.diff(values))
    if steps.max() <= least / 2:  # Then no sample is that far from those two places away.
        return flags
    present, levels = np.flatnonzero(~np.isnan(x)), np.median(blocks, axis=1)

    def abrupt(jumps: Floats, places: Indices) -> Flags:
        width = min(41, len(steps))
        nearby = steps[np.clip(places - 20, 0, len(steps) - width)[:, None] + np.arange(width)]
        return (jumps > least) & (jumps > 6 * 1.4826 * np.median(nearby, axis=1))

    # One or two samples that stand out from their neighbours, even on the flank of a wave.
    distances = np.abs(values - median_filter(values, 5, mode="mirror"))
    places = np.flatnonzero(distances > least)
    flags[present[places[abrupt(distances[places], places)]]] = True
    # Longer runs, such as those of a fill value, that begin and end with a jump.
    # They stand out from the tide, or if they are long enough to move that, from the whole record.
    edges = np.concatenate([[np.inf], steps, [np.inf]])
    tide = np.interp(np.arange(len(values)), size * (np.arange(len(levels)) + 0.5), levels)
    for level in (tide, np.median(levels)):
        heights = np.abs(values - level)
        starts, stops = runs(heights > 5 * deviation)
        sheer = stops - starts < len(values) / 2
        for places, inner in ((starts, starts), (stops, stops - 1)):
            sheer &= edges[places] > np.maximum(least, heights[inner] / 2)
            sheer[sheer] = abrupt(edges[places[sheer]], places[sheer])
        flags[present[within(starts[sheer], stops[sheer], len(values))]] = True
    return flags


def _spread(distances: Floats) -> float:
    """A standard deviation that outliers do not move, also where rounding makes most distances zero."""
    moved = distances[distances > 0]
    return 1.4826 * float(np.median(moved)) if len(moved) else 0.0
