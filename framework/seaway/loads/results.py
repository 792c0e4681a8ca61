"""What a lifetime comes to."""

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from seaway.fatigue.assessment import SECONDS_PER_YEAR
from seaway.fatigue.curve import SNCurve
from seaway.loads.extrapolation import ExtremeLoad
from seaway.values.arrays import Floats, as_number


@attrs.frozen(eq=False, kw_only=True)
class ObservedExtreme:
    """The largest or the smallest load in all runs.

    Attributes:
        value: the load, in the channel's unit.
        run: the file in which it occurred.
        time: when, in s.
        angle: where round the section, in degrees; None unless the load is swept.
        others: the other channels at that instant, by name.
    """

    value: float
    run: str
    time: float
    angle: float | None
    others: Mapping[str, float]


@attrs.frozen(eq=False, kw_only=True)
class ChannelLife:
    """The damage and the loads of one channel over a life.

    Attributes:
        unit: that of the load.
        slope: that of the equivalent loads.
        curve: the S-N curve, if there is one.
        years: the design life.
        equivalent_range: the damage-equivalent load, at one cycle a second over the whole life.
        damage: Miner's sum over the life, times any design factor of the curve; None without a curve.
        angle: the worst angle of a swept load, in degrees, which the other results are for.
        shares: each bin's or case's share of the damage; without a curve, of the damage at the `slope`.
        histogram: the cycles of the life in 64 to 128 classes of range, and the edges of those classes. No
            other result depends on them.
        run_ranges, run_damages: the equivalent range at 1 Hz and the damage of each run by itself.
        angles, angle_ranges, angle_damages: all angles of a swept load, and the results at each.
        largest, smallest: the extremes that occurred in the runs.
        maxima, minima: the extrapolated extremes, if they were asked for and could be fitted.
        extreme_angles: the angles at which those two occur.
    """

    unit: str
    slope: float
    curve: SNCurve | None = attrs.field(repr=False)
    years: float
    equivalent_range: float
    damage: float | None
    angle: float | None
    shares: Mapping[str, float] = attrs.field(repr=False)
    histogram: tuple[Floats, Floats] = attrs.field(repr=False)
    run_ranges: Floats = attrs.field(repr=False)
    run_damages: Floats = attrs.field(repr=False)
    angles: Floats = attrs.field(repr=False)
    angle_ranges: Floats = attrs.field(repr=False)
    angle_damages: Floats = attrs.field(repr=False)
    largest: ObservedExtreme = attrs.field(repr=False)
    smallest: ObservedExtreme = attrs.field(repr=False)
    maxima: ExtremeLoad | None = attrs.field(default=None, repr=False)
    minima: ExtremeLoad | None = attrs.field(default=None, repr=False)
    extreme_angles: tuple[float | None, float | None] = attrs.field(default=(None, None), repr=False)

    @property
    def life(self) -> float | None:
        """The years until the damage reaches 1; None without a curve."""
        if self.damage is None:
            return None
        return self.years / self.damage if self.damage else math.inf

    def range_at(self, cycles: float) -> float:
        """The damage-equivalent load for another number of cycles.

        Args:
            cycles: their number in the whole life, such as 1e7.

        Returns:
            The range, in the load's unit.
        """
        ratio = self.years * SECONDS_PER_YEAR / as_number(cycles, "cycles", above=0)
        return self.equivalent_range * ratio ** (1 / self.slope)


@attrs.frozen(eq=False, kw_only=True)
class Lifetime:
    """Damage and extreme loads over a life. Get one from `lifetime`.

    Attributes:
        years: the design life.
        channels: the results of each load, by name.
        probability: the share of the time that the runs stand for, before availability. It is not rescaled.
        groups: for each bin or case, its `name`, `probability` or `events`, and number of `runs`.
        runs: for each run, its `path`, `group`, `wind_speed` in m/s, `seconds`, and `occurrences` in the
            life.
        units: those of the channels in the files.
        skipped: why each run was left out, under `skip_bad_runs`.
        resumed: the number of runs that were found in the store, and not read again.
        warnings: any reasons for doubt.
    """

    years: float
    channels: Mapping[str, ChannelLife]
    probability: float
    groups: Sequence[Mapping[str, str | float | None]] = attrs.field(repr=False)
    runs: Sequence[Mapping[str, str | float | None]] = attrs.field(repr=False)
    units: Mapping[str, str] = attrs.field(repr=False)
    skipped: tuple[str, ...] = ()
    resumed: int = 0
    warnings: tuple[str, ...] = ()


def power_mean(values: Floats, weights: Floats, slope: float) -> tuple[float, Floats]:
    """(The sum of weight * value^slope)^(1 / slope), and the share of each term. No power overflows."""
    largest = values.max() or 1.0
    terms = weights * (values / largest) ** slope
    total = float(terms.sum())
    return float(largest * total ** (1 / slope)), terms / total if total else np.zeros(len(terms))
