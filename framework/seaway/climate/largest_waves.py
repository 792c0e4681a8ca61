"""The highest single wave and crest of a return period, storm by storm."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.climate.associated import PeriodLaw, named_range
from seaway.climate.levels import RETURN_PERIODS, levels_frame, tail_for
from seaway.climate.storm_shapes import FEWEST_STORMS, StormShapes
from seaway.extremes.convolution import GUMBEL_WEIGHTS
from seaway.extremes.tail import Tail, within_storms
from seaway.interfaces.base import Spec, build, name_of
from seaway.interfaces.height_distribution import HeightDistribution, Measure
from seaway.interfaces.joint import as_record
from seaway.physics.breaking import BREAKING_INDEX, breaking_period
from seaway.values.arrays import Floats, as_number
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice, merged
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd

LAW = "forristall"
WAVE_OVER_PEAK_PERIOD = 0.9
"""The period of the highest wave of a sea state, over tp."""
_SHALLOWEST_HS = 0.6
"""Of the depth: no sea state stays higher than this."""
_LEVEL_OFF_DATUM = 10.0


@attrs.frozen(eq=False, kw_only=True)
class SingleWaves(Shown):
    """The highest waves and crests of some return periods. Get them from `single_waves`.

    Each table has a row for each return period in years. Those of heights have the design `level`, the
    `central` estimate, and the `lower` and `upper` limit, all in m.

    Attributes:
        hs: the significant wave height.
        height: the highest wave, from trough to crest.
        crest: the highest crest, above the still water of its moment.
        crest_elevation: the highest crest above the datum of the water level; None without a water level.
        periods: the 5, 50 and 95% values, in s, of `tp` and `tz` at that Hs, and of the highest wave's
            `period`. Its range is that of the sea states; single waves scatter somewhat more.
        tails: the tails of those heights by name, from which to get other return periods.
        depth: in m.
        storms: how many observed storms gave their course.
        warnings: the reasons to doubt these values.
    """

    hs: "pd.DataFrame" = attrs.field(repr=False)
    height: "pd.DataFrame" = attrs.field(repr=False)
    crest: "pd.DataFrame" = attrs.field(repr=False)
    crest_elevation: "pd.DataFrame | None" = attrs.field(repr=False)
    periods: "pd.DataFrame" = attrs.field(repr=False)
    tails: Mapping[str, Tail] = attrs.field(repr=False)
    depth: float
    storms: int
    warnings: tuple[str, ...]


def single_waves(
    sea: RecordSource,
    /,
    *,
    depth: float,
    return_periods: ArrayLike = RETURN_PERIODS,
    heights: Spec = LAW,
    crests: Spec = LAW,
    tail: Tail | None = None,
    confidence: float = 0.95,
) -> SingleWaves:
    """The highest wave and crest of each return period, with their periods.

    The method is the storm convolution of Tromans and Vanderschuren (1995). Up to 100 of the highest storms
    give their course for 48 hours on each side of the peak, unless they have a long gap. A missing Tz or Tm01
    follows from the period that the record has, as in a JONSWAP sea whose peak enhancement depends on the
    steepness. The highest wave's period is 0.9 Tp, but no shorter than Miche's limit of breaking allows.

    These notices may come:

    - `breaking-waves`: the highest wave exceeds 0.78 times the depth, or the limit of steepness.
    - `depth-limited`: the design Hs exceeds 0.6 times the depth.
    - `outside-range`: a law of single waves is used outside its range.
    - `derived-period`: Tp or Tz was derived from another period.
    - `period-range`: six or more of the 30 highest storms peaked beyond one end of the range of Tp.
    - `no-water-level`: too few storms have a water level.
    - `datum`: the water level lies over 10 m from zero, and may include the depth.

    Args:
        sea: a record, or anything that `seaway.read` takes, with times, `hs` and a wave period.
        depth: in m, below the datum of the record's `water_level` if it has one. `math.inf` is deep water.
        return_periods: mean times between exceedances, in years.
        heights, crests: the laws of single waves in a sea state, each a `height-distribution` plugin.
        tail: a tail of Hs from `extremes.fit_tail`, to use in place of the default one.
        confidence: of the intervals, between 0 and 1.

    Returns:
        Tables of heights and crests in m, and of periods in s.

    Raises:
        SeawayError: if an observed Hs exceeds the depth, or fewer than five storms were observed whole.
    """
    import pandas as pd

    record = as_record(sea)
    depth = math.inf if depth == math.inf else as_number(depth, "depth", above=0)
    laws = checked_laws(heights, crests)
    with quietly():
        tail = tail_for(record, "hs", tail)
        shapes = StormShapes.of(record, tail)
        _check_depth(shapes, depth)
        tails = {"hs": tail} | _tails(tail, shapes, laws, depth)
        returns = {
            name: own.return_levels(return_periods, confidence=confidence) for name, own in tails.items()
        }
    frames = {name: levels_frame(levels) for name, levels in returns.items()}
    hs, height = returns["hs"].level, returns["height"].level
    columns, derived = _periods(record, tail, hs, height, depth)
    warnings = merged(
        [
            *tail.warnings,
            *(text for levels in returns.values() for text in levels.warnings),
            *derived,
            *_range_doubts(shapes, laws, hs, height, depth),
            *_level_doubts(record, shapes),
        ]
    )
    announce(warnings)
    return SingleWaves(
        hs=frames["hs"],
        height=frames["height"],
        crest=frames["crest"],
        crest_elevation=frames.get("crest_elevation"),
        periods=pd.DataFrame(columns, index=frames["hs"].index),
        tails=tails,
        depth=depth,
        storms=len(shapes.starts),
        warnings=warnings,
    )


def checked_laws(heights: Spec, crests: Spec) -> dict[Measure, HeightDistribution]:
    """The law of each measure."""
    laws: dict[Measure, HeightDistribution] = {
        "height": build(HeightDistribution, heights),
        "crest": build(HeightDistribution, crests),
    }
    for of, law in laws.items():
        if of not in law.measures:
            raise SeawayError(f"{name_of(law)} does not describe {of}s. Give `{of}s` another law.")
    return laws


def wave_periods(tp: dict[str, Floats], height: Floats, depth: float) -> dict[str, Floats]:
    """Those of the highest wave, from those of its sea state. None is so short that the wave would break."""
    shortest = breaking_period(height, depth)
    return {key: np.fmax(WAVE_OVER_PEAK_PERIOD * values, shortest) for key, values in tp.items()}


def _tails(
    tail: Tail, shapes: StormShapes, laws: dict[Measure, HeightDistribution], depth: float
) -> dict[str, Tail]:
    factors = {str(of): partial(shapes.factors, law=law, of=of, depth=depth) for of, law in laws.items()}
    if shapes.water_level is not None:
        factors["crest_elevation"] = partial(factors["crest"], on_level=True)
    return {name: within_storms(tail, function, GUMBEL_WEIGHTS) for name, function in factors.items()}


def _periods(
    record: Record, tail: Tail, hs: Floats, height: Floats, depth: float
) -> tuple[dict[str, Floats], list[Notice]]:
    peak, crossing = PeriodLaw.of(record, "tp"), PeriodLaw.of(record, "tz")
    columns = named_range("tp", peak.range(hs)) | named_range("tz", crossing.range(hs))
    columns |= named_range("period", wave_periods(peak.range(hs), height, depth))
    return columns, [*peak.warnings, *crossing.warnings, *peak.doubts(tail.sample, "tp")]


def _check_depth(shapes: StormShapes, depth: float) -> None:
    if shapes.water_level is not None and depth + shapes.water_level.min() <= 0:
        raise SeawayError(
            f"the water level falls to {shapes.water_level.min():.3g} m in a storm, which leaves no water "
            f"at a depth of {depth:g} m. The depth must be below the datum of the water level."
        )
    deepest = depth if shapes.water_level is None else depth + shapes.water_level.max()
    if shapes.highest > deepest:
        raise SeawayError(
            f"the record's hs reaches {shapes.highest:.3g} m, which no sea does in {deepest:.3g} m of water. "
            "Check the depth, or carry the record to the site by a wave model first."
        )


def _level_doubts(record: Record, shapes: StormShapes) -> Iterator[Notice]:
    if shapes.water_level is None and "water_level" in record:
        yield Notice(
            f"Fewer than {FEWEST_STORMS} storms have a water level throughout. The water level is "
            "therefore ignored, and no crest elevation is given.",
            code="no-water-level",
        )
    if shapes.water_level is not None and abs(shapes.water_level.mean()) > _LEVEL_OFF_DATUM:
        yield Notice(
            f"The water level averages {shapes.water_level.mean():.1f} m in storms, and is added to the "
            "depth. If it is measured from the sea bed, the depth counts twice. In that case, give it "
            "relative to mean sea level.",
            code="datum",
            serious=True,
        )


def _range_doubts(
    shapes: StormShapes, laws: dict[Measure, HeightDistribution], hs: Floats, height: Floats, depth: float
) -> Iterator[Notice]:
    """Of the most severe sea state that was asked for."""
    sea, highest = shapes.typical(np.nanmax(hs, keepdims=True), depth), np.nanmax(height, initial=0)
    breaks = highest > BREAKING_INDEX * sea.depth[0]
    for of, law in laws.items():
        notices = law.notices(sea, hours=3, of=of)
        yield from (notice for notice in notices if not (breaks and notice.code == "breaking-waves"))
    if breaks:
        yield Notice(
            f"The highest wave reaches {highest:.1f} m, but at this depth waves break at about "
            f"{BREAKING_INDEX * sea.depth[0]:.1f} m. Heights and crests are not cut off there, so they are "
            "probably too high. Assess breaking loads separately, and on a sloping bed use the law "
            "`battjes-groenendijk`.",
            code="breaking-waves",
            serious=True,
        )
    if sea.hs[0] > _SHALLOWEST_HS * sea.depth[0]:
        yield Notice(
            f"The design Hs of {sea.hs[0]:.2f} m cannot occur in {sea.depth[0]:.3g} m of water, so the waves "
            "and crests cannot be trusted. Check the depth. If the record is from deeper water, first carry "
            "it to the site with a wave model.",
            code="depth-limited",
            serious=True,
        )
