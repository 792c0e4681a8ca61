"""The loads to assess: channels of the files, sums of them, and sweeps round a section."""

import math
from collections.abc import Mapping

import attrs
import numpy as np

from seaway.fatigue.curve import SNCurve
from seaway.fatigue.named_curve import NamedCurve, sn_curve
from seaway.fatigue.units import check_unit, plain_unit
from seaway.inference.fields import option
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.signal import Signal

DEFAULT_SLOPE = 4.0
DEFAULT_ANGLES = 24


@attrs.frozen
class Channel:
    """A load to assess. Without `sum` and `around`, it is the channel of the files that has its name.

    The stress is `scale` times the load, plus `offset`. Equivalent loads are in the load's own unit, before
    that. A load that is swept `around` a section gives the results of its worst angle.
    """

    slope: float | None = option(
        None,
        "The slope of the equivalent load; by default the curve's first, or else 4.",
        above=0,
        at_most=100,
    )
    scale: float = option(1.0, "The stress for one unit of the load.")
    offset: float = option(0.0, "A static stress, added after scaling.")
    curve: NamedCurve | SNCurve | None = option(None, "The S-N curve, by name or by its constants.")
    sum: Mapping[str, float] | None = option(None, "Channels of the files to add up, each with a factor.")
    around: tuple[str, str] | None = option(None, "Channels X and Y: adds X cos(angle) + Y sin(angle).")
    angles: int | None = option(
        None,
        "How many angles `around` tries, evenly round the circle; 24 if not given.",
        at_least=2,
        at_most=360,
    )
    unit: str | None = option(None, "The load's unit, if the files do not tell or a sum changes it.")

    def __attrs_post_init__(self) -> None:
        if self.scale == 0:
            raise SeawayError("a `scale` of 0 leaves no load. Give the stress for one unit of the load.")
        if self.sum is not None and not any(self.sum.values()):
            raise SeawayError("`sum` adds up nothing. Give channels with their factors.")
        if self.angles and not self.around:
            raise SeawayError("`angles` needs `around`, the two channels to sweep.")
        if self.around and self.around[0] == self.around[1]:
            raise SeawayError("`around` needs two different channels, at right angles to each other.")


@attrs.frozen(eq=False)
class Load:
    """One time series to count: a channel, or one angle of a sweep. `factors` are by channel of the files."""

    name: str
    angle: float | None
    factors: Mapping[str, float]
    slope: float
    scale: float
    offset: float
    curve: SNCurve | None

    def of(self, channels: Mapping[str, Floats]) -> Floats:
        """Its samples."""
        terms = [channels[name] if by == 1 else by * channels[name] for name, by in self.factors.items()]
        return terms[0] if len(terms) == 1 else np.sum(terms, axis=0)


def loads_of(channels: Mapping[str, Channel]) -> list[Load]:
    """Each channel, and a swept one once for each angle."""
    loads = []
    for name, channel in channels.items():
        curve = None if channel.curve is None else sn_curve(channel.curve)
        slope = channel.slope or (curve.slope if curve else DEFAULT_SLOPE)
        for angle in _angles(channel):
            factors = _factors(name, channel, angle)
            loads.append(Load(name, angle, factors, slope, channel.scale, channel.offset, curve))
    return loads


def unit_of(name: str, channel: Channel, units: Mapping[str, str]) -> str:
    """The unit of a load, from those of the files. It is refused if it cannot suit the curve."""
    with located(f"channel {quoted(name)}"):
        if channel.around and len({plain_unit(units.get(part, "")) for part in channel.around}) > 1:
            first, second = (f"{part} in {units.get(part) or 'no unit'}" for part in channel.around)
            raise SeawayError(f"`around` needs two channels in one unit, but has {first} and {second}.")
        own = [units.get(part, "") for part in _factors(name, channel, 0.0)]
        common = own[0] if len({plain_unit(unit) for unit in own}) == 1 else ""
        stated = channel.unit or common
        if common and channel.sum is None and plain_unit(stated) != plain_unit(common):
            raise SeawayError(f"`unit` is {channel.unit}, but the files have {common}. Nothing is converted.")
        if channel.curve is not None:
            check_unit(stated, channel.scale, sn_curve(channel.curve))
        return stated


def within_window(signal: Signal, start: float | None, end: float | None) -> Signal:
    """The part of a run from `start` to `end`, which must be whole."""
    time = signal.time
    if time is None:
        raise SeawayError("it has no times. Give its sampling rate: `reading = { rate = ... }`.")
    slack = 1e-3 * (time[-1] - time[0]) / max(len(time) - 1, 1)
    if end is not None and time[-1] < end - 1001 * slack:
        raise SeawayError(f"it is cut off: it ends at {time[-1]:g} s, before the `end` of {end:g} s.")
    first = 0 if start is None else np.searchsorted(time, start - slack)
    last = len(time) if end is None else np.searchsorted(time, end + slack, side="right")
    if last - first < 3:
        raise SeawayError(
            f"it runs from {time[0]:g} to {time[-1]:g} s, so `start` and `end` leave nothing to count."
        )
    channels = {name: values[first:last] for name, values in signal.channels.items()}
    for name, values in channels.items():
        if not math.isfinite(values.sum()):
            raise SeawayError(
                f"{name} is missing at {time[first + np.isfinite(values).argmin()]:g} s. Did the run diverge?"
            )
    return attrs.evolve(signal, channels=channels, time=time[first:last])


def _angles(channel: Channel) -> list[float | None]:
    count = channel.angles or DEFAULT_ANGLES
    return [360 * step / count for step in range(count)] if channel.around else [None]


def _factors(name: str, channel: Channel, angle: float | None) -> dict[str, float]:
    if channel.around is None or angle is None:
        return dict(channel.sum or {name: 1.0})
    factors = dict(channel.sum or {})
    turned = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    for part, factor in zip(channel.around, turned, strict=True):
        factors[part] = factors.get(part, 0.0) + round(factor, 15)
    return factors
