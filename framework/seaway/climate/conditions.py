"""Return levels of waves, wind, current and water level, and what comes with the extreme waves."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from seaway.climate.associated import SHARES, PeriodLaw
from seaway.climate.levels import RETURN_PERIODS, levels_frame, tail_for, tail_notices
from seaway.climate.misalignment import has_all
from seaway.climate.storm_shapes import hours_of, values_at
from seaway.extremes.returns import as_list
from seaway.extremes.tail import Tail, fit_tail
from seaway.interfaces.joint import as_record
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.circular import circular_mean, wrapped
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, as_sentence, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice, merged
from seaway.values.record import Record
from seaway.values.variables import PERIODS, quantity

if TYPE_CHECKING:
    import pandas as pd

VARIABLES = ("hs", "wind_speed", "current_speed", "water_level")
LOW_WATER = "low_water_level"
_DIRECTIONS = ("wave_direction", "wind_direction", "current_direction")
_FEWEST_STORMS, _DIRECTED_STORMS = 10, 30
_TIDES = (12.4206012, 23.9344697)
"""The hours of the main semidiurnal and diurnal tides, M2 and K1."""
_TIDAL_SHARE = 0.25


@attrs.frozen(eq=False, kw_only=True)
class ExtremeConditions(Shown):
    """The extremes of several variables. Get them from `extreme_conditions`.

    Attributes:
        levels: by `variable` and `return_period` in years, the design `level`, the `central` estimate, and
            the `lower` and `upper` limit. `low_water_level` is the level that the water falls below.
        accompanying: with the same index, the 5, 50 and 95% values at the peak of a storm with that period's
            Hs. A range of directions runs clockwise from `p05` to `p95`.
        peaks: the observed storm peaks of Hs, with the other variables at that time.
        units: the unit of each variable.
        warnings: the reasons to doubt these values.
    """

    levels: "pd.DataFrame" = attrs.field(repr=False)
    accompanying: "pd.DataFrame" = attrs.field(repr=False)
    peaks: "pd.DataFrame" = attrs.field(repr=False)
    units: Mapping[str, str]
    warnings: tuple[str, ...]


def extreme_conditions(
    sea: RecordSource,
    /,
    *,
    return_periods: ArrayLike = RETURN_PERIODS,
    variables: Sequence[str] | None = None,
    tails: Mapping[str, Tail] | None = None,
    confidence: float = 0.95,
) -> ExtremeConditions:
    """The design values of Hs, wind, current and water level, and the values that accompany extreme waves.

    Accompanying wind, current and water level come from a straight line through the storm peaks of Hs, with
    its prediction interval. Periods are those of `associated_periods`, and directions those of the 30 highest
    storms. A variable that is sampled at other times takes its nearest value within three hours.

    The notices `no-level` and `no-companion` mark a variable with too few data, and `wind-height` a wind
    whose height is not stated. `tidal` says that the main tides make up over a quarter of the variance of a
    water level or a current.

    Args:
        sea: a record, or anything that `seaway.read` takes, with times and `hs`.
        return_periods: mean times between exceedances, in years.
        variables: those wanted beside Hs. By default they are `wind_speed`, `current_speed` and
            `water_level`, as far as the record has them.
        tails: by variable, tails from `extremes.fit_tail` to use in place of the default ones.
        confidence: of the intervals, between 0 and 1.

    Returns:
        Each variable's own design values and its accompanying values, in the record's units.
    """
    import pandas as pd

    record, years = as_record(sea), np.unique(as_list(return_periods, "return periods"))
    names, given = variables_of(record, variables), tails or {}
    with quietly():
        storms = tail_for(record, "hs", given.get("hs"))
        levels, warnings = _levels(record, names, {**given, "hs": storms}, years, confidence)
    others = [name for name in (*PERIODS, *names[1:], *_DIRECTIONS) if has_all(record, name)]
    peaks = pd.DataFrame(
        {name: values_at(record, name, storms.sample) for name in ("hs", *others)},
        pd.Index(storms.sample.time, name="time"),
    )
    accompanying = {}
    for name in peaks.columns[1:]:
        try:
            accompanying[name] = pd.DataFrame(_accompanying(record, name, peaks, levels), levels["hs"].index)
        except SeawayError as error:
            text = f"No {worded(name)} is given with the extreme waves. {as_sentence(error)}"
            warnings.append(Notice(text, "no-companion"))
    notices = merged([*warnings, *_tides(record, names), *_unstated_wind(record, names)])
    announce(notices)
    empty = pd.DataFrame(columns=["variable", "return_period", *SHARES]).set_index(
        ["variable", "return_period"]
    )
    return ExtremeConditions(
        levels=pd.concat(levels, names=["variable"]),
        accompanying=pd.concat(accompanying, names=["variable"]) if accompanying else empty,
        peaks=peaks,
        units={name: record.unit(name) for name in (*names, *peaks)}
        | dict.fromkeys({LOW_WATER} & set(levels), "m"),
        warnings=notices,
    )


def variables_of(record: Record, variables: Sequence[str] | None) -> list[str]:
    """hs, and the others that have levels."""
    hours_of(record.select(["hs"]))
    if variables is None:
        return [name for name in VARIABLES if has_all(record, name)]
    names = list(dict.fromkeys(["hs", *([variables] if isinstance(variables, str) else variables)]))
    for name in names:
        if record.select([name]).is_angle(name):
            raise SeawayError(f"{name} is a direction, which has no return levels.")
    return names


def _levels(
    record: Record, names: Sequence[str], tails: Mapping[str, Tail], years: Floats, confidence: float
) -> tuple[dict[str, "pd.DataFrame"], list[Notice]]:
    """Too few data of one variable cost only its own levels."""
    levels, warnings = {}, []
    for name in [*names, LOW_WATER] if "water_level" in names else names:
        try:
            tail = _low_water(record) if name == LOW_WATER else tail_for(record, name, tails.get(name))
            returns = tail.return_levels(years, confidence=confidence)
            levels[name] = levels_frame(returns)
        except SeawayError as error:
            if name == "hs":
                raise
            text = f"No design values of {_words(name)} could be found. {as_sentence(error)}"
            warnings.append(Notice(text, "no-level", serious=True))
            continue
        warnings += tail_notices(name, [*tail.warnings, *returns.warnings])
    if LOW_WATER in levels:
        falls = -levels[LOW_WATER]
        levels[LOW_WATER] = falls.assign(lower=falls["upper"], upper=falls["lower"])
    return levels, warnings


def _words(name: str) -> str:
    return "low water" if name == LOW_WATER else worded(name)


def _low_water(record: Record) -> Tail:
    rows = record.select(["water_level"])
    return fit_tail(attrs.evolve(rows, columns={"drawdown": -rows["water_level"]}), "drawdown")


def _accompanying(
    record: Record, name: str, peaks: "pd.DataFrame", levels: Mapping[str, "pd.DataFrame"]
) -> dict[str, Floats]:
    """No value passes the variable's own level of the same return period."""
    hs, pairs = levels["hs"]["level"].to_numpy(), peaks[["hs", name]].dropna().sort_values("hs")
    if name in PERIODS:
        return PeriodLaw.of(record, name).range(hs)
    if len(pairs) < _FEWEST_STORMS:
        raise SeawayError(f"it is known at only {len(pairs)} storm peaks, and {_FEWEST_STORMS} are needed.")
    x, y = pairs.to_numpy().T
    if record.is_angle(name):
        return {key: np.full(len(hs), value) for key, value in _arc(y[-_DIRECTED_STORMS:]).items()}
    most = levels[name]["level"].fillna(np.inf).to_numpy() if name in levels else np.inf
    return {key: values.clip(quantity(name).lower, most) for key, values in predicted(x, y, hs).items()}


def predicted(x: Floats, y: Floats, at: Floats) -> dict[str, Floats]:
    """The percentiles of a new y at some x, by a straight line, with the uncertainty of that line."""
    count, spread = len(x), np.sum((x - x.mean()) ** 2)
    slope = np.sum((x - x.mean()) * y) / spread
    variance = np.sum((y - y.mean() - slope * (x - x.mean())) ** 2) / (count - 2)
    deviation = np.sqrt(variance * (1 + 1 / count + (at - x.mean()) ** 2 / spread))
    line = y.mean() + slope * (at - x.mean())
    return {key: line + special.stdtrit(count - 2, share) * deviation for key, share in SHARES.items()}


def _arc(degrees: Floats) -> dict[str, float]:
    about_mean = wrapped(degrees, circular_mean(degrees) - 180)
    return {key: float(wrapped(np.quantile(about_mean, share))) for key, share in SHARES.items()}


def _tides(record: Record, names: Sequence[str]) -> Iterator[Notice]:
    """The speed of a tidal current peaks twice in each cycle."""
    for name, harmonics in (("water_level", (1,)), ("current_speed", (1, 2))):
        if name not in names:
            continue
        rows = record.select([name])
        values, hours = rows[name] - rows[name].mean(), hours_of(rows)
        waves = (np.exp(2j * np.pi * n * hours / period) for period in _TIDES for n in harmonics)
        if sum(2 * abs(np.mean(values * wave)) ** 2 for wave in waves) > _TIDAL_SHARE * values.var():
            yield Notice(
                f"Much of the {worded(name)} is tide. Its design values depend on how storms and tides "
                "happened to meet in this record, and may be too low for long return periods. As a check, "
                "analyse the surge alone and add the tide.",
                code="tidal",
            )


def _unstated_wind(record: Record, names: Sequence[str]) -> Iterator[Notice]:
    if "wind_speed" in names and record.wind.height is None:
        yield Notice(
            "The height of the wind is not stated, so its design values cannot be converted or compared "
            "with others. Give `wind_height` (--wind-height), in m.",
            code="wind-height",
        )
