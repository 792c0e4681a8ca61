"""The exact distributions by name, each on axes that suit the sea, with what it is to be compared to."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.spectrum import Spectrum
from seaway.values.arrays import Floats
from seaway.values.notices import Notice
from seaway.waves.approximations import Approximations, Measure
from seaway.waves.directional import DirectionalSpectrum
from seaway.waves.exact import crests, heights, periods, turning
from seaway.waves.exact.results import Exact
from seaway.waves.exact.sea import Options, Sea
from seaway.waves.individual import Waves
from seaway.waves.record import Elevation

_MOST_PHASE = 60.0
"""The highest frequency times Tm02: waves of about a tenth of the mean period."""
_VISIBLE = 2e-3


def affordable(spectrum: Spectrum, cutoff: float | None) -> tuple[Spectrum, list[str]]:
    """An estimated spectrum up to a cut-off, or without a finely sampled record's ripples; and warnings."""
    if cutoff is not None:
        return spectrum.cut(cutoff), []
    highest = float(f"{_MOST_PHASE / spectrum.tm02:.3g}")
    if spectrum.limit <= highest:
        return spectrum, []
    cut = spectrum.cut(highest)
    if cut.tm02 < 1.01 * spectrum.tm02:
        return cut, []
    text = (
        f"The spectrum was cut at {highest:g} rad/s, which lengthens Tm02 from {spectrum.tm02:.3g} to "
        f"{cut.tm02:.3g} s. Give a `cutoff` to choose another."
    )
    return cut, [Notice(text, "cut-spectrum")]


@attrs.frozen(eq=False)
class Finding:
    """An exact distribution.

    Attributes:
        observed: a column for each axis, of the waves that count among the `total`; none without a record.
        explicit: approximations on the same axes, by name.
    """

    title: str
    result: Exact
    observed: tuple[Floats, ...] = ()
    total: int = 0
    explicit: dict[str, Floats] = attrs.field(factory=dict)
    label: str = "exact"


class Survey:
    """A sea, and a record of it. Periods count only for crests `above` and troughs `below` some heights."""

    def __init__(
        self,
        source: DirectionalSpectrum,
        options: Options,
        record: Elevation,
        refine: int,
        above: float,
        below: float,
    ) -> None:
        self.source, self.options, self.above, self.below = source, options, above, below
        self.sea, self.refine = Sea(source, options, 0.01), refine
        # A record at a fixed point shows neither lengths nor what a ship meets.
        fixed = not (self.sea.spatial or options.get("speed"))
        self.record = record if fixed else None
        plain = fixed and options.get("level") is None
        self.model = Approximations(source.spectrum.cut(), transform=self.sea.transform) if plain else None
        self.period = "length" if self.sea.spatial else "period"

    def crest_period(self) -> Finding:
        """With the margins of the explicit joint densities."""
        times, explicit = self._times(81), {}
        if self.model:
            top = self._heights(2)[-1]
            edges = np.linspace(self.above, max(top, 2 * self.above), 401)
            explicit = {
                name: table.sum(axis=1) * (edges[1] - edges[0])
                for name, table in self._joint(times, (edges[1:] + edges[:-1]) / 2).items()
            }
        result = periods.crest_period_density(self.source, times, above=self.above, **self.options)
        observed = self._observed("crest_period", above=self.above)
        return Finding(f"Crest {self.period}{self._only(self.above, 0)}", result, *observed, explicit)

    def trough_period(self) -> Finding:
        """Or length."""
        result = periods.trough_period_density(
            self.source, self._times(81, troughs=True), below=self.below, **self.options
        )
        observed = self._observed("trough_period", below=self.below)
        return Finding(f"Trough {self.period}{self._only(0, self.below)}", result, *observed)

    def wave_period(self) -> Finding:
        """Or length."""
        times = 0.7 * (self._times(45) + self._times(45, troughs=True))
        limits: dict[str, Any] = {"above": self.above, "below": self.below}
        result = periods.wave_period_density(self.source, times, **limits, **self.options)
        return Finding(
            f"Wave {self.period}{self._only(**limits)}", result, *self._observed("period", **limits)
        )

    def crest_height(self) -> Finding:
        """With Rayleigh's bound."""
        return self._exceedance("crest", 1, heights.crest_height_exceedance)

    def trough_height(self) -> Finding:
        """With Rayleigh's bound."""
        return self._exceedance("trough", -1, heights.trough_height_exceedance)

    def crest_trough_exceedance(self) -> Finding:
        """Of both at once."""
        result = heights.crest_trough_exceedance(
            self.source, self._heights(21), self._heights(21, -1), **self.options
        )
        return Finding("Crest and trough both above", result, *self._observed("crest", "trough"))

    def period_height(self) -> Finding:
        """With Longuet-Higgins' density."""
        times, sizes = self._times(61), self._heights(61, power=1.5)
        result = crests.crest_period_height_density(self.source, times, sizes, **self.options)
        explicit = {
            name: table for name, table in self._joint(times, sizes).items() if name == "Longuet-Higgins"
        }
        observed = self._observed("crest_period", "crest")
        return Finding(f"Crest {self.period} and height", result, *observed, explicit)

    def position_height(self) -> Finding:
        """The position is measured from the upcrossing."""
        axes = 0.6 * self._times(41), self._heights(41, power=1.5)
        result = crests.crest_position_height_density(self.source, *axes, **self.options)
        return Finding("Crest position and height", result, *self._observed("crest_front_period", "crest"))

    def velocity_height(self) -> Finding:
        """In space, the velocity is a slope."""
        sizes = self._heights(31)[1:]
        speeds = np.linspace(0, 0.9 * sizes[-1] * self.sea.process.moments[2] ** 0.5, 41)[1:]
        result = crests.crest_velocity_height_density(self.source, speeds, sizes, **self.options)
        title = f"Crest-front {'slope' if self.sea.spatial else 'velocity'} and height"
        return Finding(title, result, *self._observed("crest_front_speed", "crest"))

    def max_min(self, separated: bool = False) -> Finding:
        """Levels are measured from zero."""
        low, high = self.sea.transform.from_gaussian([-4.5, 4.5])
        step = (high - low) / 50
        # The reference level is an edge of the classes, so that none is cut in two.
        levels = self.sea.level + step * (np.arange(51) + 0.5 + np.floor((low - self.sea.level) / step))
        options: Options = self.options if separated else {**self.options, "level": None}
        result = turning.max_min_density(self.source, levels, separated=separated, **options)
        title = "Maximum and next minimum" + (", about the level" if separated else "")
        if self.record is None:
            return Finding(title, result)
        maxima, minima = self._falls.crest, -self._falls.trough
        among = (maxima > self.sea.level) & (minima < self.sea.level) | (not separated)
        return Finding(title, result, (maxima[among], minima[among]), int(among.sum()))

    def separated_max_min(self) -> Finding:
        """Those on either side of the level."""
        return self.max_min(separated=True)

    def max_min_period(self) -> Finding:
        """Or distance."""
        times = self.sea.fall_periods(negligible=_VISIBLE).end * np.linspace(0, 1, 81) ** 1.25
        options: Options = {**self.options, "level": None}
        result = turning.max_min_period_density(self.source, times, **options)
        title = f"{'Distance' if self.sea.spatial else 'Time'} from maximum to minimum"
        return (
            Finding(title, result)
            if self.record is None
            else Finding(title, result, (self._falls.half_period,), len(self._falls))
        )

    def crest_trough(self) -> Finding:
        """By the Markov approximation."""
        result = turning.crest_trough_density(
            self.source, self._heights(41), self._heights(41, -1), **self.options
        )
        return Finding(
            "Crest and trough, Markov approximation",
            result,
            *self._observed("crest", "trough"),
            label="Markov",
        )

    @cached_property
    def _waves(self) -> Waves:
        assert self.record is not None
        return self.record.waves("upcrossing", level=self.sea.level, refine=self.refine)

    @cached_property
    def _falls(self) -> Waves:
        assert self.record is not None
        return self.record.waves("maximum-to-maximum", level=0.0, refine=max(self.refine, 8))

    def _observed(self, *columns: str, above: float = 0, below: float = 0) -> tuple[tuple[Floats, ...], int]:
        if self.record is None or not len(self._waves):
            return (), 0
        waves = self._waves
        among = (waves.crest >= above) & (waves.trough >= below)
        return tuple(getattr(waves, name)[among] for name in columns), len(waves)

    def _times(self, count: int, *, troughs: bool = False) -> Floats:
        return (
            self.sea.crest_periods(troughs=troughs, negligible=_VISIBLE).end
            * np.linspace(0, 1, count) ** 1.25
        )

    def _heights(self, count: int, side: int = 1, *, power: float = 1.0) -> Floats:
        reach = side * np.hypot(max(side * self.sea.base, 0), 4.5)
        return (
            abs(self.sea.transform.from_gaussian(reach) - self.sea.level) * np.linspace(0, 1, count) ** power
        )

    def _joint(self, times: Floats, sizes: Floats) -> dict[str, Floats]:
        if self.model is None:
            return {}
        axes = times[:, None], self.sea.level + sizes
        return {"Longuet-Higgins": self.model.longuet_higgins(*axes), "Cavanié": self.model.cavanie(*axes)}

    def _exceedance(self, measure: Measure, side: int, function: Callable[..., Exact]) -> Finding:
        sizes, explicit = self._heights(91, side), {}
        if self.model:
            explicit["Rayleigh"] = self.model.rayleigh_exceedance(sizes + side * self.sea.level, of=measure)
        result = function(self.source, sizes, **self.options)
        return Finding(f"{measure.title()} height", result, *self._observed(measure), explicit)

    @staticmethod
    def _only(above: float, below: float) -> str:
        crest = f", crest above {above:g} m" if above else ""
        trough = f", trough below {below:g} m" if below else ""
        return crest + trough


DISTRIBUTIONS: dict[str, Callable[[Survey], Finding]] = {
    "crest-period": Survey.crest_period,
    "trough-period": Survey.trough_period,
    "wave-period": Survey.wave_period,
    "max-min-period": Survey.max_min_period,
    "crest-height": Survey.crest_height,
    "trough-height": Survey.trough_height,
    "crest-trough-exceedance": Survey.crest_trough_exceedance,
    "crest-trough": Survey.crest_trough,
    "period-height": Survey.period_height,
    "position-height": Survey.position_height,
    "velocity-height": Survey.velocity_height,
    "max-min": Survey.max_min,
    "separated-max-min": Survey.separated_max_min,
}
