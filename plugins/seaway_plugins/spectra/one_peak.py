"""Spectra with one peak."""

import attrs
import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import gammaln

from seaway import SeawayError, Spectrum
from seaway.plugin import GRAVITY, Floats, Notice, announce, option
from seaway.waves import group_velocity, wave_number
from seaway_plugins.spectra.shape import peak


@attrs.frozen
class PiersonMoskowitz(Spectrum):
    """A fully developed sea, in Bretschneider's form with a free height and period."""

    def _density(self, omega: Floats) -> Floats:
        return peak(omega, self.hs, self.tp)


@attrs.frozen
class Jonswap(Spectrum):
    """A growing wind sea, meant for tp / sqrt(hs) from 3.6 to 5. Its variance is exactly hs^2 / 16.

    Unless you give `gamma`, it follows from the steepness of the sea, and is not the customary 3.3.
    """

    gamma: float | None = option(
        None, "The peak enhancement; from 1 to 7 by tp / sqrt(hs) if not given.", at_least=1, at_most=100
    )
    sigmas: tuple[float, float] = option(
        (0.07, 0.09),
        "The relative widths of the enhancement below and above the peak.",
        at_least=0.04,
        at_most=0.14,
    )

    def _density(self, omega: Floats) -> Floats:
        q = np.minimum(self.tp / np.sqrt(self.hs), 6)
        usual = np.minimum(np.exp(3.484 * (1 - 0.1975 * (0.036 - 0.0056 * q) * q**4)), 7)
        gamma = self.gamma or np.where(q > 36 / 7, 1.0, usual)
        return peak(omega, self.hs, self.tp, gamma=gamma, sigmas=self.sigmas)


@attrs.frozen
class Tma(Jonswap):
    """JONSWAP times Kitaigorodskii's factor for the `depth`. It is not rescaled, so hm0 falls below hs."""

    def _density(self, omega: Floats) -> Floats:
        if self.depth is None:
            text = "The TMA spectrum has no depth, so it equals JONSWAP. Give its depth in metres."
            announce([Notice(text, "no-depth")])
        k = wave_number(omega, depth=self.depth)
        return (
            super()._density(omega) * omega**5 / (2 * GRAVITY**2 * k**3 * group_velocity(k, depth=self.depth))
        )


@attrs.frozen
class Wallop(Spectrum):
    """A peak whose tail falls the faster, the less steep the sea is."""

    tail: float | None = option(None, "The exponent of the tail; by the steepness if not given.", above=1.1)

    def _density(self, omega: Floats) -> Floats:
        length = GRAVITY * self.tp**2 / (2 * np.pi)
        tail = self.tail or -np.log2(2 * np.pi**2 * (self.hs / 4 / length) ** 2)
        if np.any(tail <= 1.1):
            raise SeawayError("the sea is far steeper than waves can be. Check hs and tp.")
        return peak(omega, self.hs, self.tp, tail=tail)


@attrs.frozen
class McCormick(Spectrum):
    """A peak whose width follows from the energy period, which its source calls Tz."""

    te: float | None = option(None, "The energy period in seconds; 0.8143 tp if not given.", above=0)

    def _density(self, omega: Floats) -> Floats:
        ratio = np.asarray(0.8143 if self.te is None else self.te / self.tp)
        if not np.all((ratio >= 0.51) & (ratio <= 0.98)):
            raise SeawayError(f"te must lie between 0.51 tp and 0.98 tp, and {self.te:g} s does not.")

        def excess(inverse: Floats, wanted: Floats) -> Floats:
            return inverse * np.log1p(inverse) - gammaln(1 + inverse) + np.log(wanted)

        width = 1 / find_root(excess, (1e-3, 1.0), args=(ratio,)).x
        return peak(omega, self.hs, self.tp, tail=width + 1, width=width)
