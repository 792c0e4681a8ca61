"""Laws of the form P(X > x) = exp(-(x / (a hs))^b)."""

from collections.abc import Iterator
from typing import ClassVar, Literal

import attrs

from seaway import SeawayError
from seaway.plugin import Floats, option
from seaway.waves import HeightDistribution, SeaStates

Measure = Literal["height", "crest"]
_STEEPEST, _SHALLOWEST = 0.1, 1.0
"""The steepness and Ursell's number beyond which Forristall's crests draw a notice."""


@attrs.frozen
class Rayleigh(HeightDistribution):
    r"""A linear sea with a narrow spectrum. It overstates real heights, and understates real crests.

    A wave exceeds the height $x$ with the probability $\exp[-2 (x / H_s)^2]$, and its crest is half its
    height.
    """

    measures: ClassVar[tuple[Measure, ...]] = ("height", "crest")

    def _log_exceedance(self, x: Floats, sea: SeaStates, of: Measure) -> Floats:
        amplitude = x / 2 if of == "height" else x
        return -8 * (amplitude / sea.hs) ** 2


@attrs.frozen
class Forristall(HeightDistribution):
    r"""Heights as measured in hurricanes (1978), and crests as in simulated second-order seas (2000).

    A wave exceeds the height $x$ with the probability $\exp[-(4x / H_s)^{2.126} / 8.42]$. A crest does so
    with $\exp[-(x / (a H_s))^b]$, where $a$ and $b$ depend on the steepness $S$ and the Ursell number $U$. In
    a spread sea, $a = 0.3536 + 0.2568 S + 0.08 U$ and $b = 2 - 1.7912 S - 0.5302 U + 0.2824 U^2$.
    """

    long_crested: bool = option(False, "For crests: a sea without directional spreading.")

    measures: ClassVar[tuple[Measure, ...]] = ("height", "crest")

    def _log_exceedance(self, x: Floats, sea: SeaStates, of: Measure) -> Floats:
        if of == "height":
            return -((4 * x / sea.hs) ** 2.126) / 8.42
        scale, shape = self._crests(sea.steepness, sea.ursell)
        if (shape <= 0).any():
            raise SeawayError("a sea state is far steeper than any sea can be. Check hs and the periods.")
        return -((x / (scale * sea.hs)) ** shape)

    def _crests(self, s: Floats, ursell: Floats) -> tuple[Floats, Floats]:
        if self.long_crested:
            return 0.3536 + 0.2892 * s + 0.1060 * ursell, 2 - 2.1597 * s + 0.0968 * ursell**2
        return 0.3536 + 0.2568 * s + 0.0800 * ursell, 2 - 1.7912 * s - 0.5302 * ursell + 0.2824 * ursell**2

    def _doubts(self, sea: SeaStates, of: Measure) -> Iterator[str]:
        if of == "crest" and (sea.steepness > _STEEPEST).any():
            yield (
                f"A sea state has a steepness of {sea.steepness.max():.2g}. Above {_STEEPEST:g}, "
                "Forristall's crests are an extrapolation."
            )
        if of == "crest" and (sea.ursell > _SHALLOWEST).any():
            yield (
                f"A sea state has an Ursell number of {sea.ursell.max():.3g}. Above {_SHALLOWEST:g}, the "
                "water is too shallow for second-order waves, and Forristall's crests may be too low."
            )
