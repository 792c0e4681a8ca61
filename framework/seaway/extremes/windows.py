"""Storm peaks as the local maxima of a moving window, which needs no threshold."""

import numpy as np

from seaway.values.arrays import Floats, Indices

WINDOW_HOURS = 120.0
"""The usual length of the window in which a storm's peak is the largest value."""


def window_peaks(values: Floats, hours: Floats, window_hours: float) -> Indices:
    """Find storms as the maxima of a moving window. The input is not checked.

    Args:
        values: the series, without missing values.
        hours: the rising time of each value.
        window_hours: the whole length of the window.

    Returns:
        The rows that are the largest within half a window on either side; of equal values, the first.
    """
    reach = window_hours / 2 * (1 + 1e-9)
    # Only a value that none of its two neighbours exceeds needs a look at its whole window.
    rows = _unbeaten(values, hours, reach, np.less_equal)
    for _ in range(2):  # Nor does one that a neighbour among those exceeds.
        rows = rows[_unbeaten(values[rows], hours[rows], reach, np.less)]
    windows = np.searchsorted(hours, (hours[rows, None] + [-reach, reach]).ravel(), side="right")
    windows[::2] = np.minimum(windows[::2], rows)  # A window of no length still holds its own row.
    rows = rows[values[rows] >= np.maximum.reduceat(np.append(values, 0), windows)[::2]]
    first = np.ones(len(rows), dtype=bool)
    first[1:] = np.diff(hours[rows]) > reach
    return rows[first]


def _unbeaten(values: Floats, hours: Floats, reach: float, loses_to_earlier: np.ufunc) -> Indices:
    """The rows that lose to neither of their two neighbours, where those are within reach."""
    near, earlier, later = hours[1:] - hours[:-1] <= reach, values[:-1], values[1:]
    beaten = np.zeros(len(values), dtype=bool)
    beaten[:-1] = near & (earlier < later)
    beaten[1:] |= near & loses_to_earlier(later, earlier)
    return (~beaten).nonzero()[0]
