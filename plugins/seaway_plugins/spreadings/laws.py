"""The laws by which spreading depends on the frequency."""

from typing import ClassVar

import attrs
import numpy as np

from seaway.plugin import Floats, SpreadingLaw, option


@attrs.frozen
class Constant(SpreadingLaw):
    """The same at every frequency."""

    s: float = option(15.0, "The concentration.", above=0, at_most=1000)

    varies: ClassVar[bool] = False

    def _concentration(self, ratio: Floats) -> Floats:
        return np.full(ratio.shape, self.s)


@attrs.frozen
class Mitsuyasu(SpreadingLaw):
    """A power of the frequency on each side of the peak, where the sea is narrowest.

    At the peak, $s$ is 15 unless you give it. The law is centred on the spectrum's own peak. To match WAFO,
    give the spreading `peak_frequency=0.52`.
    """

    s: float | None = option(None, "At the peak; the law's own if not given.", above=0, at_most=1000)
    s_above: float | None = option(None, "Just above the peak, if it differs.", above=0, at_most=1000)
    exponents: tuple[float, float] = option((5.0, -2.5), "Of the frequency, below and above the peak.")

    _own: ClassVar[tuple[float, float]] = (15.0, 15.0)
    """s just below and just above the peak."""

    def _concentration(self, ratio: Floats) -> Floats:
        below, above = self.s or self._own[0], self.s_above or self.s or self._own[1]
        return np.where(ratio <= 1, below * ratio ** self.exponents[0], above * ratio ** self.exponents[1])


@attrs.frozen
class Hasselmann(Mitsuyasu):
    """Mitsuyasu's form with the constants of JONSWAP, as WAFO has them.

    Unless you give it, $s$ is 6.97 just below the peak and 9.77 just above.
    """

    exponents: tuple[float, float] = option((4.06, -2.52), "Of the frequency, below and above the peak.")

    _own: ClassVar[tuple[float, float]] = (6.97, 9.77)


@attrs.frozen
class DonelanBanner(SpreadingLaw):
    """The first moment of sech(B angle)^2, with Donelan's B, and Banner's above 1.6 times the peak."""

    def _concentration(self, ratio: Floats) -> Floats:
        below, above = 2.61 * np.maximum(ratio, 0.56) ** 1.3, 2.28 * ratio**-1.3
        tail = 10 ** (-0.4 + 0.8393 * np.maximum(ratio, 1.6) ** -1.134)
        x = np.pi / (2 * np.select([ratio < 0.95, ratio < 1.6], [below, above], tail))
        return x / (np.sinh(x) - x)
