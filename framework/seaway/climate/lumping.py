"""Lumped fatigue sea states: one for each bin of wind, which does the damage of all that the bin holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from seaway.climate.associated import best_period
from seaway.climate.classes import Sectors
from seaway.climate.profiles import NORMAL_PROFILE
from seaway.climate.structures import GAMMA, REACH, SLOPE, STATIC, Measure, Responding, Structure
from seaway.climate.tables import ALL, Grouped
from seaway.climate.wind_bins import BIN_WIDTH, CUT_IN, CUT_OUT, WindBins, hub_bins
from seaway.interfaces.base import Spec
from seaway.interfaces.joint import as_record
from seaway.values.arrays import Floats
from seaway.values.coverage import thin_seasons
from seaway.values.errors import SeawayError, announce, counted, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import PERIODS

if TYPE_CHECKING:
    import pandas as pd

_CLOSE = 0.01
"""A lumped damage that is further off the full one draws a notice."""


@attrs.frozen(eq=False, kw_only=True)
class Lumping:
    """Lumped fatigue sea states, and how well they keep the damage. Get them from `lumped_sea_states`.

    Attributes:
        states: by the bin's wind in m/s, and by sector if asked: the `probability`, `hs` in m, and the lumped
            period and `tp` in s.
        ratios: the lumped over the full damage in the same rows, with a column for each kind of structure.
            Quasi-static states are also tried on resonances at 3 and 5 s.
        overall: the same ratios for all bins together.
        kept: the kinds of structure whose damage the states were made to keep.
        period: the name of the record's period that was lumped.
        warnings: the reasons to doubt these states.
    """

    states: "pd.DataFrame" = attrs.field(repr=False)
    ratios: "pd.DataFrame" = attrs.field(repr=False)
    overall: Mapping[str, float]
    kept: tuple[str, ...]
    period: str
    warnings: tuple[str, ...]


def lumped_sea_states(
    sea: RecordSource,
    /,
    *,
    hub_height: float | None,
    slope: float = SLOPE,
    natural_period: float | None = None,
    responses: Mapping[str, Responding] | None = None,
    sectors: Sectors | None = None,
    period: str | None = None,
    gamma: float = GAMMA,
    profile: Spec = NORMAL_PROFILE,
    cut_in: float = CUT_IN,
    cut_out: float = CUT_OUT,
    bin_width: float = BIN_WIDTH,
) -> Lumping:
    """One sea state for each bin of wind, which does the fatigue damage of all the sea states in that bin.

    The bins below cut-in and above cut-out are included, since an idling turbine takes damage too. Whose
    damage is kept depends on what you give:

    - By default it is that of a quasi-static structure. The state also keeps the number of waves.
    - With `natural_period` it is that of a resonance, which goes as $S(f_0)^{m/2}$. Here $S(f_0)$ is the
      spectral density at the natural frequency, and $m$ the `slope`. Hs is the quasi-static one, and the
      period keeps the damage. One of `responses` is treated likewise, by its spectral damage.
    - With two `responses`, such as mudline and tower base, Hs and the period together keep both.

    Of several periods that keep the damage, the one nearest to the quasi-static period is taken. If there is
    none within a factor of two, Hs is changed too. For two responses the state then overstates one damage,
    with the notice `lumping-inexact`.

    Args:
        sea: a record with `hs`, a wave period and `wind_speed`, read with its `wind_height`.
        hub_height: above the sea, in m. With None, the whole record is one bin and needs no wind.
        slope: of the S-N curve.
        natural_period: of the structure, in s.
        responses: one or two results of `response.linear`, by name. They take precedence over
            `natural_period`.
        sectors: a number of sectors, or their edges in degrees, to divide each bin by wave direction.
        period: the name of the period to lump. By default it is the first of `tz`, `tp`, `te` and `tm01` that
            the record mostly has.
        gamma: the JONSWAP peak enhancement, for the resonance and for Tp.
        profile: the wind profile that carries the wind to the hub.
        cut_in, cut_out: the hub-height winds between which the turbine runs, in m/s.
        bin_width: in m/s.

    Returns:
        The sea states, and their damage over the full damage.

    Examples:
        Two equally common sea states act as one that lies nearer to the higher.

        >>> from seaway import climate
        >>> sea = {"hs": [1.0, 3.0], "tz": [6.0, 6.0]}
        >>> climate.lumped_sea_states(sea, hub_height=None).states["hs"].round(2).tolist()
        [2.53]
    """
    record, bins = as_record(sea), None
    if hub_height is not None:
        bins = hub_bins(
            record, hub_height, profile=profile, cut_in=cut_in, cut_out=cut_out, bin_width=bin_width
        )
    structure = Structure(slope=slope, natural_period=natural_period, responses=responses or {}, gamma=gamma)
    found = lump(record, bins, structure, sectors=sectors, period=period)
    announce(found.warnings)
    return found


def lump(
    record: Record,
    bins: WindBins | None,
    structure: Structure,
    *,
    sectors: Sectors | None,
    period: str | None,
) -> Lumping:
    """See `lumped_sea_states`."""
    import pandas as pd

    name, slope = lumped_period(record, period), structure.slope
    rows, groups = _groups(record, bins, sectors, name)
    hs, periods = rows["hs"], rows[name]
    measures, kept = structure.measures(name, (periods.min(), periods.max()))
    rates = {key: (hs * measure(periods)) ** slope for key, measure in measures.items()}
    total = sum(counts.sum() for _, _, counts in groups)
    states, full, lumped = [], [], []
    for keys, chosen, counts in groups:
        targets = {key: np.average(rate[chosen], weights=counts) for key, rate in rates.items()}
        amplitudes = {key: target ** (1 / slope) for key, target in targets.items()}
        static = 1 / np.average(1 / periods[chosen], weights=counts)
        height, own = _state(measures, kept, amplitudes, static)
        states.append({**keys, "probability": counts.sum() / total, "hs": height, name: own})
        full.append(targets)
        lumped.append(
            {key: float(height * measure(np.array(own))) ** slope for key, measure in measures.items()}
        )
    table = pd.DataFrame(states).set_index(list(groups[0][0]))
    table["tp"] = table[name] * structure.peak_ratio(name)
    whole, made = (
        pd.DataFrame(each, table.index).mul(table["probability"], axis=0) for each in (full, lumped)
    )
    ratios, overall = made / whole, (made.sum() / whole.sum()).to_dict()
    doubts = [*(bins.warnings if bins else ()), *thin_seasons(rows), *_doubts(ratios, overall, kept)]
    return Lumping(
        states=table, ratios=ratios, overall=overall, kept=kept, period=name, warnings=tuple(doubts)
    )


def lumped_period(record: Record, period: str | None) -> str:
    """The period that is asked for, or the first that is there at least half as often as any other."""
    if period is not None and period not in PERIODS:
        raise unknown("period", period, PERIODS)
    return period or best_period(record, PERIODS)


def _groups(
    record: Record, bins: WindBins | None, sectors: Sectors | None, period: str
) -> tuple[Record, list[tuple[dict[str, Any], Any, Floats]]]:
    """The complete rows; and of each group that has any, its keys, its rows and their weights."""
    names = ["hs", period, *(["wind_speed"] if bins else [])]
    found = Grouped.of(record, names) if sectors is None else Grouped.of(record, names, "sector", sectors)
    if (found.rows[period] <= 0).any():
        raise SeawayError(f"{period} must be above 0 in every sea state.")
    parts = {label: rows for label, rows in found.groups.items() if sectors is None or label != ALL}
    members: dict[Any, Any] = {ALL: found.groups[ALL]}
    if bins is not None:
        bins = bins.with_idling()
        index = bins.index[found.complete]
        members = {float(centre): index == place for place, centre in enumerate(bins.centres)}
    groups = []
    for speed, inside in members.items():
        for label, rows in parts.items():
            chosen = np.flatnonzero(inside & rows)
            keys = {"wind_speed": speed} | ({} if sectors is None else {"sector": label})
            groups += [(keys, chosen, found.counts[chosen])] if len(chosen) else []
    if not groups:
        raise SeawayError(f"no sea state has a direction beside {', '.join(names)}.")
    return found.rows, groups


def _state(
    measures: Mapping[str, Measure], kept: Sequence[str], amplitudes: Mapping[str, float], static: float
) -> tuple[float, float]:
    """hs and the period. `static` is the period that keeps the number of waves."""

    def height(key: str, periods: Any) -> Any:
        with np.errstate(divide="ignore", over="ignore"):
            return amplitudes[key] / measures[key](np.asarray(periods))

    usual = float(height(STATIC, static))
    damaged = [key for key in kept if key != STATIC and amplitudes[key] > 0]
    if not damaged:
        return usual, static

    def mismatch(periods: Any) -> Any:
        other = height(damaged[1], periods) if damaged[1:] else usual
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.log(height(damaged[0], periods) / other)

    period = _nearest_root(mismatch, static)
    return max(float(height(key, period)) for key in damaged), period


def _nearest_root(function: Callable[[Any], Any], start: float) -> float:
    """The root that is nearest to a period; without one, where the function comes closest to it."""
    from scipy.optimize import brentq

    if abs(function(start)) < 1e-9:
        return start
    grid = start * REACH ** np.linspace(-1, 1, 281)
    values = function(grid)
    values = np.where(np.isfinite(values), values, np.nan)
    crossings = np.flatnonzero(values[:-1] * values[1:] <= 0)
    if not len(crossings):
        return start if np.isnan(values).all() else float(grid[np.nanargmin(np.abs(values))])
    left = crossings[np.argmin(np.abs(crossings + 0.5 - len(grid) // 2))]
    return float(brentq(function, grid[left], grid[left + 1]))


def _doubts(ratios: "pd.DataFrame", overall: Mapping[str, float], kept: Sequence[str]) -> Iterator[Notice]:
    missed = int(((ratios[list(kept)] - 1).abs() > _CLOSE).any(axis=1).sum())
    if missed:
        worst = max(kept, key=overall.__getitem__)
        yield Notice(
            f"In {counted(missed, 'bin')}, no single sea state matches the damage of both responses. The "
            "lumped state there matches one and overstates the other. Over all bins, the damage of "
            f"{worst} comes out at {overall[worst]:.2f} times its full value.",
            "lumping-inexact",
        )
