"""The highest storm peaks in every direction of a cloud."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from seaway.plugin import Flags, Floats, Indices
from seaway.plugin.extremes import Declustered, Declustering, highest_peaks, window_peaks
from seaway_plugins.declusterings.rules import Window
from seaway_plugins.joints.projected import Cloud

_NEIGHBOURS = 10
"""So many directions are searched together."""
_ROWS_A_STORM = 20
"""So many of a direction's highest rows are searched for each peak that is wanted."""
_PROBES = 2000
"""About so many rows tell where the highest begin."""


def storm_peaks(
    cloud: Cloud, rule: Declustering, separation_hours: float, count: int
) -> tuple[Floats, Flags]:
    """The `highest_peaks` of each projection, and the sea states beyond any that `passed` storms passed."""
    hours = cloud.hours
    peaks, outside = np.full((cloud.rows, count), np.nan), np.zeros(len(hours), dtype=bool)

    def searched(values: Floats, hours: Floats) -> Floats:
        series = Declustered(
            values=values, hours=hours, years=cloud.years, rule=rule, separation_hours=separation_hours
        )
        return highest_peaks(series, count)

    if type(rule) is Window:
        for row, (rows, values, found) in enumerate(_among_high_rows(cloud, separation_hours, count)):
            # The high rows suffice if they reach below the last peak, and so tell the cells of equal ones.
            if len(found) > count and found[-1] < found[count - 1]:
                distinct = (found[:count] > found[1 : count + 1]).all()
                peaks[row] = found[:count] if distinct else searched(values, hours[rows])
                outside[rows[values > peaks[row, cloud.passed]]] = True
    for row in np.flatnonzero(np.isnan(peaks[:, 0])).tolist():
        values = cloud.projection(row)
        peaks[row] = searched(values, hours)
        outside |= values > peaks[row, cloud.passed]
    return peaks, outside


def _among_high_rows(
    cloud: Cloud, separation_hours: float, count: int
) -> Iterator[tuple[Indices, Floats, Floats]]:
    """For each normal: its highest rows, their values, and the falling peaks among them."""
    points, radii = cloud.points, np.sqrt(np.einsum("ij,ij->j", cloud.points, cloud.points))
    probe = points[:, :: 1 + len(radii) // _PROBES].copy()
    rank = int(max(1 - _ROWS_A_STORM * count / len(radii), 0) * probe.shape[1])
    with_radii = np.vstack([points, radii])
    # Whole seconds stay exact when the series of several directions are laid end to end.
    seconds, window = np.round(cloud.hours * 3600), 2 * separation_hours * 3600
    lap = seconds[-1] + np.ceil(window) + 1
    for start in range(0, len(cloud.normals), _NEIGHBOURS):
        normals = cloud.normals[start : start + _NEIGHBOURS]
        floors = np.partition(normals @ probe, rank)[:, [rank]]
        # No point lies further along one of these than along their mean, plus `slack` times its radius.
        mean = normals.mean(axis=0)
        slack = np.linalg.norm(normals - mean, axis=1).max() + 1e-9
        near = np.flatnonzero(np.append(mean, slack) @ with_radii >= floors.min())
        own = points.take(near, axis=1)
        # One at a time, they are rounded as in `Cloud.projection`, which decides what peaks are equal.
        projected = np.array([normal @ own for normal in normals])
        high = np.flatnonzero(projected >= floors)
        direction = high // len(near)
        rows, values = near[high - direction * len(near)], projected.take(high)
        tops = window_peaks(values, seconds[rows] + lap * direction, window)
        ends = direction.searchsorted(np.arange(len(normals) + 1))
        for (first, last), (top, next_top) in zip(
            pairwise(ends), pairwise(tops.searchsorted(ends)), strict=True
        ):
            yield rows[first:last], values[first:last], np.sort(values[tops[top:next_top]])[::-1]
