"""What a plugin that works with extremes may use. `Marginal.fit_many` fits the tails of many samples."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.extremes.peak_sample import observed_levels
    from seaway.extremes.projections import Projections, highest_peaks
    from seaway.extremes.series import Series, series_of
    from seaway.extremes.storms import decluster
    from seaway.extremes.thresholds import automatic_threshold
    from seaway.extremes.windows import WINDOW_HOURS, window_peaks
    from seaway.interfaces.declustering import Declustered, Declustering
    from seaway.interfaces.extreme_method import ExtremeMethod
    from seaway.interfaces.threshold import Threshold
    from seaway.values.variables import SEPARATION_HOURS
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "SEPARATION_HOURS",
    "WINDOW_HOURS",
    "Declustered",
    "Declustering",
    "ExtremeMethod",
    "Projections",
    "Series",
    "Threshold",
    "automatic_threshold",
    "decluster",
    "highest_peaks",
    "observed_levels",
    "series_of",
    "window_peaks",
]
