"""The sea states and winds of an offshore wind turbine's design, and the load cases that they make."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from seaway.climate import design_states
from seaway.climate.associated import SHARES, named_range
from seaway.climate.design_states import STATE_HOURS, PeakPeriods
from seaway.climate.largest_waves import SingleWaves, wave_periods
from seaway.climate.levels import levels_frame, tail_for, tail_notices
from seaway.climate.misalignment import (
    SECTORS,
    against_the_wind,
    directional_states,
    has_all,
    misalignment_summary,
)
from seaway.climate.profiles import EXTREME_PROFILE, NORMAL_PROFILE, Conversion
from seaway.climate.wind_bins import BIN_WIDTH, CUT_IN, CUT_OUT, WindBins, hub_bins
from seaway.extremes.tail import Tail
from seaway.interfaces.base import Spec, build
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.joint import JointModel, as_record
from seaway.physics.periods import peak_enhancement
from seaway.report.wording import in_words
from seaway.values.arrays import Floats, as_number
from seaway.values.contour import Contour
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice, about, merged
from seaway.values.record import Record
from seaway.values.wind import HOUR_SECONDS, TEN_MINUTES

if TYPE_CHECKING:
    import pandas as pd

MODEL: Spec = {"use": "predictive-peaks", "variables": ["wind_speed", "hs"]}
METHOD = "direct-iform"
RETURN_PERIOD = 50.0
HEIGHT_OVER_HS = 1.86
ONE_HOUR_HS = 1.09
"""Times the 3-hour hs, it gives a simulation of one hour the same highest wave, in deep water."""
_FEW_ROWS = 30


@attrs.frozen(eq=False, kw_only=True)
class LoadCases(Shown):
    r"""The sea states and load cases of an offshore wind turbine. Get them from `load_cases`.

    Heights are in m, periods in s and angles in degrees. Wind is the 10-minute mean at the hub, in m/s.
    Periods come as their 5, 50 and 95% values.

    Attributes:
        normal: by bin of wind, also outside cut-in and cut-out: its `probability`, its mean `hs`, and Tp as
            observed in the bin.
        severe: by bin of wind from cut-in to cut-out: the highest `hs` that goes with it, and Tp. `capped`
            marks where the design value of Hs limits it, or stands in because the contour does not reach the
            bin.
        extreme: by return period: the wind, the 3-hour `hs`, Tp, and the highest wave's `height` and period.
        cases: a row for each simulation, with its load case `dlc`. The probabilities of 1.2 and 6.4 add up to
            1. `gamma` is JONSWAP's peak enhancement: with $r = T_p / \sqrt{H_s}$, it is 5 up to $r = 3.6$,
            then $e^{5.75 - 1.15r}$, and 1 from $r = 5$. `hs_1h` and `wind_speed_1h` are for simulations of
            one hour. Normal and severe sea states last as long as the record's own.
        by_sector: the probability, mean Hs and mean Tp by bin and sector of wind; None without directions.
        misalignment: the same, also by the direction of the waves minus that of the wind, from -180 to 180.
        alignment: the shares of the time `within_30` and `beyond_90` degrees, and the `mean` angle.
        contour: the contour of the severe sea states, with the wind as the record has it.
        three_hour_factor: the 3-hour Hs over that of the record's own sea states.
        hub_height: in m.
        wind_unit: the unit of the wind, with its height and averaging time.
        warnings: the reasons to doubt these values.
    """

    normal: "pd.DataFrame" = attrs.field(repr=False)
    severe: "pd.DataFrame" = attrs.field(repr=False)
    extreme: "pd.DataFrame" = attrs.field(repr=False)
    cases: "pd.DataFrame" = attrs.field(repr=False)
    by_sector: "pd.DataFrame | None" = attrs.field(repr=False)
    misalignment: "pd.DataFrame | None" = attrs.field(repr=False)
    alignment: Mapping[str, float] | None
    contour: Contour = attrs.field(repr=False)
    three_hour_factor: float
    hub_height: float
    wind_unit: str
    warnings: tuple[str, ...]


def load_cases(
    sea: RecordSource,
    /,
    *,
    hub_height: float,
    cut_in: float = CUT_IN,
    cut_out: float = CUT_OUT,
    bin_width: float = BIN_WIDTH,
    profile: Spec = NORMAL_PROFILE,
    extreme_profile: Spec = EXTREME_PROFILE,
    return_period: float = RETURN_PERIOD,
    sectors: int = SECTORS,
    contour: Contour | None = None,
    waves: SingleWaves | None = None,
    tails: Mapping[str, Tail] | None = None,
) -> LoadCases:
    r"""Normal, severe and extreme sea states by hub-height wind, and the load cases that they make.

    The rules are those commonly quoted for IEC 61400-3-1. They were not checked against its text.

    These notices may come:

    - `against-wind`: in the strongest tenth of the wind, the wind sea is typically over 90 degrees from it,
      or the total sea over 135. One direction is probably given as going to.
    - `rule-periods`: the record has no period, so Tp is 11.1 to 14.3 times $\sqrt{H_s / g}$.
    - `rule-height`: without `waves`, the highest wave is 1.86 Hs.
    - `thin-bin`: a bin from cut-in to cut-out has fewer than 30 sea states.
    - `long-states`: the record's sea states last over 3 hours.

    Args:
        sea: a record with times, `hs` and `wind_speed`, read with its `wind_height`.
        hub_height: above the sea, in m.
        cut_in, cut_out: the hub-height winds between which the turbine runs, in m/s.
        bin_width: in m/s. A bin includes its lower edge.
        profile, extreme_profile: the wind profiles of everyday wind and of storms.
        return_period: of the severe sea states and of the rarer extreme one, in years.
        sectors: the number of classes of wind direction and of misalignment. One of each is centred on 0.
        contour: a contour of the record's `wind_speed` and `hs` for that return period, to use in place of
            the default one.
        waves: a result of `single_waves`, to give the highest wave.
        tails: tails of `hs` and `wind_speed` by name, to use in place of the default ones.

    Returns:
        The three kinds of sea state, the table of load cases, and the misalignment.
    """
    record, years = as_record(sea), as_number(return_period, "return_period", above=1)
    record.select(["hs", "wind_speed"])
    bins = hub_bins(record, hub_height, profile=profile, cut_in=cut_in, cut_out=cut_out, bin_width=bin_width)
    to_hub = Conversion.of_extremes(record, hub_height, TEN_MINUTES, extreme_profile)
    given = ({} if waves is None else {"hs": waves.tails["hs"]}) | dict(tails or {})
    with quietly():
        own = {name: tail_for(record, name, given.get(name)) for name in ("hs", "wind_speed")}
        contour = _checked(contour or severe_contour(record, MODEL, METHOD, own, years), years)
        hs, wind = (own[name].return_levels([1.0, years]) for name in ("hs", "wind_speed"))
        factor, durations = design_states.three_hour_factor(record, own["hs"])
        periods = PeakPeriods.of(record)
        extreme = _extreme(levels_frame(hs) * factor, to_hub(wind.level), periods, waves, hs.level)
    extreme["wind_speed_1h"] = attrs.evolve(to_hub, to_seconds=HOUR_SECONDS)(wind.level)
    edges = Conversion.of_means(record, hub_height, profile).reversed()(bins.edges)
    heights = design_states.highest_in_bins(contour, edges)
    severe = design_states.severe_sea_states(bins, heights, hs.level[-1], periods)
    normal = design_states.normal_sea_states(record, bins.with_idling())
    warnings = merged(
        [
            *tail_notices("hs", [*own["hs"].warnings, *hs.warnings]),
            *tail_notices("wind_speed", [*own["wind_speed"].warnings, *wind.warnings]),
            *about("Contour of wind and waves", contour.warnings),
            *bins.warnings,
            *to_hub.notices(wind.level),
            *durations,
            *periods.warnings,
            *(periods.law.doubts(own["hs"].sample, "tp") if periods.law else ()),
            *against_the_wind(record),
            *_doubts(normal.loc[severe.index], waves),
        ]
    )
    announce(warnings)
    return LoadCases(
        normal=normal,
        severe=severe,
        extreme=extreme,
        cases=_cases(normal, severe, extreme, record.select(["hs"]).state_hours),
        **_directions(record, bins.with_idling(), sectors),
        contour=contour,
        three_hour_factor=factor,
        hub_height=float(hub_height),
        wind_unit=bins.unit,
        warnings=warnings,
    )


def severe_contour(
    record: Record, model: Spec, method: Spec, tails: Mapping[str, Tail], years: float, seed: int = 0
) -> Contour:
    """The contour of wind and waves. A model that takes tails reaches the levels of the given ones."""
    fitted = build(JointModel, model).fit(record)
    for tail in tails.values():
        if hasattr(fitted, "with_tail"):
            fitted = fitted.with_tail(tail)
    return build(ContourMethod, method).compute(fitted, return_period=years, seed=seed)


def _checked(contour: Contour, years: float) -> Contour:
    if not isinstance(contour, Contour) or not {"wind_speed", "hs"} <= set(contour.variables):
        raise SeawayError("severe sea states need a contour of wind_speed and hs.")
    if contour.return_period != years:
        raise SeawayError(
            f"the contour is of {contour.return_period:g} years, and `return_period` is {years:g}."
        )
    return contour


def _extreme(
    levels: "pd.DataFrame", wind: Floats, periods: PeakPeriods, waves: SingleWaves | None, own_hs: Floats
) -> "pd.DataFrame":
    """The periods are those at `own_hs`, the record's own level, since the storm is the same."""
    import pandas as pd

    hs, tp = levels["level"].to_numpy(), periods.range(own_hs)
    if waves is None:
        height = HEIGHT_OVER_HS * hs
        period = design_states.rule_periods(hs) if periods.law is None else wave_periods(tp, height, np.inf)
    else:
        height = waves.tails["height"].return_levels(levels.index).level
        period = wave_periods(tp, height, waves.depth)
    columns = {"wind_speed": wind, "hs": hs} | named_range("tp", tp) | {"height": height}
    columns |= named_range("period", period)
    return pd.DataFrame(columns | {"hs_1h": ONE_HOUR_HS * hs}, levels.index)


def _directions(record: Record, bins: WindBins, sectors: int) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(("by_sector", "misalignment", "alignment"))
    if has_all(record, "hs", "wind_speed", "wind_direction"):
        found["by_sector"] = directional_states(record, bins, sectors, misaligned=False)
    if has_all(record, "hs", "wind_speed", "wind_direction", "wave_direction"):
        found["misalignment"] = directional_states(record, bins, sectors, misaligned=True)
        found["alignment"] = misalignment_summary(record)
    return found


def _doubts(operating: "pd.DataFrame", waves: SingleWaves | None) -> Iterator[Notice]:
    thin = operating.index[operating["count"] < _FEW_ROWS]
    if len(thin):
        yield Notice(
            f"The record has fewer than {_FEW_ROWS} sea states at a hub-height wind of "
            f"{in_words(f'{speed:g}' for speed in thin)} m/s. The normal sea state is uncertain there, and "
            "missing where a bin is empty.",
            code="thin-bin",
        )
    if waves is None:
        yield Notice(
            f"The highest wave is taken as {HEIGHT_OVER_HS} Hs, a rule for deep water. To find it storm by "
            "storm, give a `depth` (--depth) and a record with wave periods.",
            code="rule-height",
        )


def _cases(
    normal: "pd.DataFrame", severe: "pd.DataFrame", extreme: "pd.DataFrame", hours: float | None
) -> "pd.DataFrame":
    """A normal sea state has one case, with the median tp. The others have one for each of three."""
    import pandas as pd

    rows = []
    for speed, row in normal.dropna(subset="hs").iterrows():
        case = {"dlc": "1.2" if speed in severe.index else "6.4", "sea_state": "NSS", "wind_speed": speed}
        rows.append(case | {"hs": row["hs"], "tp": row["tp_p50"], "probability": row["probability"]})
    for speed, row in severe.iterrows():
        case = {"dlc": "1.6", "sea_state": "SSS", "wind_speed": speed, "return_period": extreme.index[-1]}
        rows += [case | {"hs": row["hs"], "tp": row[f"tp_{key}"]} for key in SHARES]
    for years, row in extreme.dropna(subset="hs")[::-1].iterrows():
        case = {"dlc": "6.3" if years == 1 else "6.1", "sea_state": "ESS", "return_period": years}
        case |= row[["wind_speed", "hs", "wind_speed_1h", "hs_1h"]].to_dict()
        rows += [case | {"tp": row[f"tp_{key}"]} for key in SHARES]
    frame = pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="case"))
    frame["gamma"] = peak_enhancement(frame["hs"].to_numpy(), frame["tp"].to_numpy())
    frame["state_hours"] = np.where(
        frame["sea_state"] == "ESS", max(STATE_HOURS, hours or 0), hours or np.nan
    )
    first = ["dlc", "sea_state", "wind_speed", "hs", "tp", "gamma", "state_hours", "probability"]
    return frame[[*first, "return_period", "wind_speed_1h", "hs_1h"]]
