"""The wind at several heights: its mean, its extremes over several averaging times, and its shear."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.climate.associated import time_weights
from seaway.climate.levels import LEVEL_KEYS, RETURN_PERIODS, levels_frame, tail_for
from seaway.climate.profiles import EXTREME_PROFILE, NORMAL_PROFILE, Conversion, wind_height
from seaway.extremes.returns import as_list
from seaway.extremes.tail import Tail
from seaway.interfaces.base import Spec
from seaway.interfaces.joint import as_record
from seaway.values.arrays import as_number
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import merged
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd

AVERAGING = (3600.0, 600.0, 60.0, 3.0)
MOST_CONVERSIONS = 200
_LEAST_FOR_SHEAR = 3.0
"""In m/s. In less wind the ratio of two speeds is mostly noise."""


@attrs.frozen(eq=False, kw_only=True)
class WindLevels(Shown):
    """The mean and the extreme wind at several heights. Get them from `wind_levels`.

    Heights are in m, and speeds in m/s.

    Attributes:
        levels: by `height`, averaging time in `seconds` and `return_period` in years: the design `level`, the
            `central` estimate, and the `lower` and `upper` limit.
        means: by `height`, the long-term `mean`. It is the same for any averaging time.
        shear: by the `height` of each other measured speed: the power law's exponent `of_means`, and the 5,
            50 and 95% values of the exponent in single rows with at least 3 m/s.
        source: the unit of the record's wind, with its height and averaging time.
        warnings: the reasons to doubt these values.
    """

    levels: "pd.DataFrame" = attrs.field(repr=False)
    means: "pd.DataFrame" = attrs.field(repr=False)
    shear: "pd.DataFrame" = attrs.field(repr=False)
    source: str
    warnings: tuple[str, ...]


def wind_levels(
    sea: RecordSource,
    /,
    *,
    heights: ArrayLike = (),
    seconds: ArrayLike = AVERAGING,
    return_periods: ArrayLike = RETURN_PERIODS,
    profile: Spec = NORMAL_PROFILE,
    extreme_profile: Spec = EXTREME_PROFILE,
    measured: Mapping[str, float] | None = None,
    tail: Tail | None = None,
    confidence: float = 0.95,
) -> WindLevels:
    """The mean wind and its design values, at the record's height and at others.

    The notice `wind-averaging` says that the record's speeds were assumed to be 1-hour means. `outside-range`
    marks a height above 300 m, a gust factor beyond one hour, or the Froya law where most speeds are below 10
    m/s. These limits are seaway's own.

    Args:
        sea: a record that was read with its `wind_height`, and if known its `wind_averaging`.
        heights: further heights above the sea, in m.
        seconds: the averaging times of the extremes, in s.
        return_periods: mean times between exceedances, in years.
        profile, extreme_profile: the wind profiles of everyday wind and of storms.
        measured: further wind speeds of the record with their heights in m, such as `{"ws100": 100}`, to find
            the shear from.
        tail: a tail of `wind_speed` from `extremes.fit_tail`, to use in place of the default one.
        confidence: of the intervals, between 0 and 1.

    Returns:
        Tables of the means and the design values, in m/s.
    """
    import pandas as pd

    record = as_record(sea)
    places = sorted(
        {wind_height(record), *(as_list(heights, "heights").tolist() if np.size(heights) else ())}
    )
    times = list(dict.fromkeys(as_list(seconds, "seconds").tolist()))
    if len(places) * len(times) > MOST_CONVERSIONS:
        raise SeawayError(f"the heights and times make more than the limit of {MOST_CONVERSIONS} pairs.")
    with quietly():
        tail = tail_for(record, "wind_speed", tail)
        returns = tail.return_levels(return_periods, confidence=confidence)
    own, rows = levels_frame(returns), record.select(["wind_speed"])
    warnings, levels, means = [*tail.warnings, *returns.warnings], {}, []
    for height in places:
        everyday = Conversion.of_means(record, height, profile)
        means.append(np.average(everyday(rows["wind_speed"]), weights=time_weights(rows)))
        warnings += everyday.notices(rows["wind_speed"])
        for time in times:
            extreme = Conversion.of_extremes(record, height, time, extreme_profile)
            levels[height, time] = pd.DataFrame(extreme(own.to_numpy()), own.index, LEVEL_KEYS)
            warnings += extreme.notices(returns.level)
    shear = [_shear(record, name, height) for name, height in (measured or {}).items()]
    announce(merged(warnings))
    return WindLevels(
        levels=pd.concat(levels, names=["height", "seconds"]),
        means=pd.DataFrame({"mean": means}, pd.Index(places, name="height")),
        shear=pd.DataFrame(shear, columns=["height", "of_means", "p05", "p50", "p95"]).set_index("height"),
        source=record.unit("wind_speed"),
        warnings=merged(warnings),
    )


def _shear(record: Record, name: str, height: float) -> Sequence[float]:
    rise = math.log(as_number(height, f"the height of {name}", above=0) / wind_height(record))
    rows = record.select(["wind_speed", name])
    first, second, weights = rows["wind_speed"], rows[name], time_weights(rows)
    windy = np.minimum(first, second) >= _LEAST_FOR_SHEAR
    if rise == 0 or not windy.any():
        raise SeawayError(f"shear needs a wind speed in m/s at another height, and {name} is none.")
    each = np.log(second[windy] / first[windy]) / rise
    spread = np.quantile(each, [0.05, 0.5, 0.95], weights=weights[windy], method="inverted_cdf")
    return [height, math.log((weights @ second) / (weights @ first)) / rise, *spread]
