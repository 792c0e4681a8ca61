"""Storms as runs of exceedances, or as the maxima of a moving window."""

from typing import ClassVar

import attrs

from seaway.plugin import Floats, Indices
from seaway.plugin.extremes import Declustering, decluster, window_peaks


@attrs.frozen
class Runs(Declustering):
    """A storm is a run of exceedances without a pause longer than the separation.

    At a low threshold, neighbouring storms merge into one.
    """

    reads_troughs: ClassVar[bool] = False

    def _peaks(self, values: Floats, hours: Floats, threshold: float, separation_hours: float) -> Indices:
        return decluster(values, hours, threshold, separation_hours)

    def _summits(self, values: Floats, hours: Floats, separation_hours: float) -> Indices:
        return window_peaks(values, hours, 2 * separation_hours)


@attrs.frozen
class Window(Declustering):
    """A peak is the highest value within the separation on either side; of equal values, the first."""

    needs_threshold: ClassVar[bool] = False
    reads_troughs: ClassVar[bool] = False

    def _peaks(self, values: Floats, hours: Floats, threshold: float, separation_hours: float) -> Indices:
        rows = window_peaks(values, hours, 2 * separation_hours)
        return rows[values[rows] > threshold]
