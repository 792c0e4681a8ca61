"""Normal, severe and extreme sea states of an offshore wind turbine, after IEC 61400-3-1."""

import math
from typing import TYPE_CHECKING, Self

import attrs
import numpy as np

from seaway.climate.associated import SHARES, PeriodLaw, has_period, named_range
from seaway.climate.conversion import longer_sea_states
from seaway.climate.misalignment import joint_weights, peak_periods
from seaway.climate.storm_shapes import hours_of
from seaway.climate.wind_bins import WindBins
from seaway.extremes.tail import Tail
from seaway.values.arrays import Floats
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import GRAVITY

if TYPE_CHECKING:
    import pandas as pd

STATE_HOURS = 3.0
_PERIOD_FACTORS = {"p05": 11.1, "p50": math.sqrt(11.1 * 14.3), "p95": 14.3}
_STORM_HOURS, _STORMS = 12.0, 30


def rule_periods(hs: Floats) -> dict[str, Floats]:
    """The range of the highest wave's period where no data tell it, and its geometric middle."""
    return {key: factor * np.sqrt(hs / GRAVITY) for key, factor in _PERIOD_FACTORS.items()}


@attrs.frozen
class PeakPeriods:
    """tp by hs: as fitted to a record, or by `rule_periods` for one without periods."""

    law: PeriodLaw | None

    @classmethod
    def of(cls, record: Record) -> Self:
        """Those of a record."""
        return cls(PeriodLaw.of(record, "tp") if has_period(record) else None)

    def range(self, hs: Floats) -> dict[str, Floats]:
        """A low, a middle and a high one at each hs."""
        return rule_periods(hs) if self.law is None else self.law.range(hs)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Where the periods are not the record's own."""
        if self.law is not None:
            return self.law.warnings
        text = (
            "The record has no wave period, so Tp is taken as 11.1 to 14.3 times sqrt(Hs / g). That rule is "
            "for steep storm seas, and gives too short a period for swell and most normal sea states. Use a "
            "record with periods if the structure is sensitive to them."
        )
        return (Notice(text, code="rule-periods", serious=True),)


def normal_sea_states(record: Record, bins: WindBins) -> "pd.DataFrame":
    """By bin of wind: its share of the time, the mean hs, and the range of tp."""
    import pandas as pd

    index, weights, hs, tp = bins.index, joint_weights(record), record["hs"], peak_periods(record)
    rows = []
    for number in range(len(bins.centres)):
        inside = (index == number) & (weights > 0)
        timed = inside & ~np.isnan(tp)
        mean = np.average(hs[inside], weights=weights[inside]) if inside.any() else np.nan
        periods = [float(period) for period in rule_periods(np.array(mean)).values()]
        if timed.any():
            shares = list(SHARES.values())
            periods = np.quantile(tp[timed], shares, weights=weights[timed], method="inverted_cdf").tolist()
        rows.append([weights[inside].sum() / weights.sum(), int(inside.sum()), mean, *periods])
    names = ["probability", "count", "hs", *(f"tp_{key}" for key in SHARES)]
    frame = pd.DataFrame(rows, pd.Index(bins.centres, name="wind_speed"), names)
    frame.insert(0, "to", bins.edges[1:])
    frame.insert(0, "from", bins.edges[:-1])
    return frame


def highest_in_bins(contour: Contour, edges: Floats) -> Floats:
    """The highest hs on a contour between each two wind speeds; NaN where it does not reach them."""
    flat = contour.projection("wind_speed", "hs")
    speeds = np.append(flat["wind_speed"], edges)
    heights = np.append(flat["hs"], flat.highest_at("hs", "wind_speed", edges))
    inside = (speeds >= edges[:-1, None]) & (speeds <= edges[1:, None])
    return np.fmax.reduce(np.where(inside, heights, np.nan), axis=1)


def severe_sea_states(bins: WindBins, heights: Floats, cap: float, periods: PeakPeriods) -> "pd.DataFrame":
    """By bin of wind: the hs of the contour, or the unconditional `cap` where that is lower or alone."""
    import pandas as pd

    hs = np.fmin(heights, cap)
    columns = {"from": bins.edges[:-1], "to": bins.edges[1:], "hs": hs, "capped": hs >= cap * (1 - 1e-6)}
    return pd.DataFrame(
        columns | named_range("tp", periods.range(hs)), pd.Index(bins.centres, name="wind_speed")
    )


def three_hour_factor(record: Record, tail: Tail) -> tuple[float, list[Notice]]:
    """The peak of a storm in 3-hour sea states over its peak in the record, among the highest storms."""
    own = record.select(["hs"])
    hours = own.state_hours or STATE_HOURS
    if np.isclose(hours, STATE_HOURS):
        return 1.0, []
    if hours > STATE_HOURS:
        text = (
            f"The record's sea states last {hours:.3g} h, so the extreme Hs is somewhat lower than that of "
            "a 3-hour sea state."
        )
        return 1.0, [Notice(text, code="long-states")]
    longer, times = longer_sea_states(own, STATE_HOURS)["hs"], hours_of(own)
    highest = np.argsort(tail.sample["hs"])[-_STORMS:]
    ratios = []
    for time, peak in zip(hours_of(tail.sample)[highest], tail.sample["hs"][highest], strict=True):
        if not np.isnan(longer[np.searchsorted(times, time)]):
            ratios.append(np.nanmax(longer[np.abs(times - time) <= _STORM_HOURS]) / peak)
    if not ratios:
        raise SeawayError("no storm was observed well enough to find its peak in 3-hour sea states.")
    return float(np.mean(ratios)), []
