"""Stationary Gaussian loads, as the spectral methods of damage see them."""

import math
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, as_column, as_number
from seaway.values.errors import SeawayError

_FINER = 32
_COARSE = 0.01
"""A table is coarse if the trapezoidal rule misses a moment of the lines through it by this share."""


@attrs.frozen(eq=False, kw_only=True)
class GaussianLoad:
    r"""A stationary Gaussian load, or an array of them. Get one from `from_density`.

    The moments $m_n$ of its spectrum are taken in rad/s.

    Attributes:
        std: the standard deviation $\sqrt{m_0}$, in the load's unit.
        rate: the upcrossings of the mean per second, $\sqrt{m_2 / m_0} / 2 \pi$.
        mean: the static part, in the load's unit.
    """

    std: Floats
    rate: Floats
    mean: Floats = attrs.field(factory=lambda: np.zeros(()))
    _bandwidths: tuple[Floats, Floats] | None = attrs.field(default=None, repr=False)
    _lines: tuple[Floats, Floats] | None = attrs.field(default=None, repr=False)
    """The frequencies in rad/s and the variance at each, where the whole spectrum is known."""

    @classmethod
    def from_density(
        cls, frequencies: ArrayLike, densities: ArrayLike, *, hertz: bool, mean: float = 0.0
    ) -> "GaussianLoad":
        """The load with a tabulated spectral density.

        Moments are taken by the trapezoidal rule. A table too coarse for that, such as a few breakpoints, is
        joined by straight lines.

        Args:
            frequencies: rising, in Hz or rad/s.
            densities: the one-sided density, in the load's unit squared per Hz or per rad/s. Decibels and
                amplitude spectra will not do.
            hertz: True for Hz, and False for rad/s.
            mean: the static part of the load.

        Returns:
            The load.
        """
        x, y = _checked(frequencies, densities)
        fine = np.interp(np.arange(_FINER * (len(x) - 1) + 1) / _FINER, np.arange(len(x)), x)
        own, refined = (x, y * _widths(x)), (fine, np.interp(fine, x, y) * _widths(fine))
        coarse = any(abs(own[1] @ x**n / (refined[1] @ fine**n) - 1) > _COARSE for n in (1, 2, 4))
        x, variances = refined if coarse else own
        return _of_lines(x * (2 * math.pi if hertz else 1), variances, as_number(mean, "mean"))

    @property
    def alpha1(self) -> Floats:
        """The bandwidth m1 / sqrt(m0 m2)."""
        return self._alphas[0]

    @property
    def alpha2(self) -> Floats:
        """The irregularity m2 / sqrt(m0 m4): the upcrossings of the mean for each maximum."""
        return self._alphas[1]

    def moment(self, order: ArrayLike) -> Floats:
        """A moment of the spectrum. A load that is known only by a few moments refuses.

        Args:
            order: one or more orders, 0 or above. They need not be whole.

        Returns:
            The integral of the density times the frequency, in rad/s, to that power.
        """
        omega, variances = self._whole
        return omega ** np.asarray(order, dtype=float)[..., None] @ variances

    def bands(self, split: float | None = None) -> tuple["GaussianLoad", "GaussianLoad"]:
        """Split the spectrum in two. A load that is known only by a few moments refuses.

        Args:
            split: the frequency between the bands, in Hz. If not given, it is the one that sets them furthest
                apart in log frequency (Otsu's rule).

        Returns:
            The slow load and the fast one.
        """
        omega, variances = self._whole
        low = omega <= (_parting(omega, variances) if split is None else 2 * math.pi * split * (1 + 1e-12))
        if not (variances[low] @ omega[low] > 0 and variances[~low].any()):
            raise SeawayError("the spectrum has no two bands: one side of the `split` is empty.")
        mean = float(self.mean)
        return _of_lines(omega[low], variances[low], mean), _of_lines(omega[~low], variances[~low], mean)

    @property
    def _alphas(self) -> tuple[Floats, Floats]:
        if self._bandwidths is None:
            raise SeawayError("it needs the bandwidths alpha1 and alpha2 of the response. Give them.")
        return self._bandwidths

    @property
    def _whole(self) -> tuple[Floats, Floats]:
        if self._lines is None:
            raise SeawayError(
                "it needs the whole spectrum, but only its moments are known here. Use another method, or "
                "fatigue.spectral_damage."
            )
        return self._lines


def _of_lines(omega: Floats, variances: Floats, mean: float) -> GaussianLoad:
    m0, m1, m2, m4 = (variances @ omega**order for order in (0, 1, 2, 4))
    return GaussianLoad(
        std=np.sqrt(m0),
        rate=np.sqrt(m2 / m0) / (2 * math.pi),
        mean=np.asarray(mean),
        bandwidths=(m1 / np.sqrt(m0 * m2), m2 / np.sqrt(m0 * m4)),
        lines=(omega, variances),
    )


def _checked(frequencies: ArrayLike, densities: ArrayLike) -> tuple[Floats, Floats]:
    x, y = as_column(frequencies, "the frequencies"), as_column(densities, "the densities")
    if len(x) != len(y) or len(x) < 2:
        raise SeawayError(
            f"there are {len(x)} frequencies and {len(y)} densities. Give two or more, and as many of each."
        )
    if not (x[0] >= 0 and np.all(np.diff(x) > 0)):
        raise SeawayError("the frequencies must rise, from 0 or above. Give the one-sided spectrum, sorted.")
    bad = ~(y >= 0)
    if bad.any():
        raise SeawayError(
            f"the spectrum is negative or missing ({y[bad][0]:g}) at the frequency {x[bad][0]:g}. "
            "Give the density itself, not decibels."
        )
    if not y.any():
        raise SeawayError("the spectrum is zero everywhere, so it has no cycles.")
    return x, y


def _widths(x: Floats) -> Floats:
    """The weights of the trapezoidal rule."""
    return np.diff(np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]]))


def _parting(omega: Floats, variances: Floats) -> Any:
    """The frequency that leaves the most variance of the log frequency between the two bands."""
    present = (omega > 0) & (variances > 0)
    omega, shares = omega[present], variances[present] / variances[present].sum()
    centred = np.log(omega) - shares @ np.log(omega)
    below, pull = np.cumsum(shares)[:-1], np.cumsum(shares * centred)[:-1]
    between = pull**2 / np.maximum(below * (1 - below), 1e-12)
    return omega[between.argmax()] if len(between) else omega[0]
