"""Covariance functions: from a record, and to a spectrum."""

import math
from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.values.arrays import Floats, as_column, as_number
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.notices import Notice

WINDOWS: dict[str, Callable[[Floats], Floats]] = {
    "parzen": lambda u: np.where(u < 0.5, 1 - 6 * u**2 * (1 - u), 2 * (1 - u) ** 3),
    "hann": lambda u: (1 + np.cos(np.pi * u)) / 2,
    "bartlett": lambda u: 1 - u,
    "rectangular": np.ones_like,
}
"""The weight of each lag, as a share u of the first lag that is left out."""


def _as_values(values: ArrayLike) -> Floats:
    return as_column(values, "the covariance").copy()


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Covariance:
    """A covariance function at evenly spaced lags. It is zero beyond the last.

    Attributes:
        values: the covariance at the lags 0, `step`, 2 `step` and so on, in m².
        step: the time between lags, in s.
        samples: the length of the record that it was estimated from, if any.
    """

    values: Floats = attrs.field(converter=_as_values)
    step: float
    samples: int | None = None

    def __attrs_post_init__(self) -> None:
        as_number(self.step, "step", above=0)
        if len(self.values) < 2 or np.isnan(self.values).any() or not self.values[0] > 0:
            raise SeawayError(
                "a covariance needs two or more values, none missing, and a positive first one."
            )

    @property
    def lags(self) -> Floats:
        """The lag of each value, in s."""
        return self.step * np.arange(len(self.values), dtype=np.float64)

    @property
    def standard_errors(self) -> Floats:
        """Bartlett's standard error of each value in m², if the true covariance is zero from that lag on."""
        if self.samples is None:
            raise SeawayError("standard errors need the number of `samples` behind the covariance.")
        sums = 2 * np.cumsum(self.values**2) - self.values[0] ** 2
        return np.sqrt(np.append(2 * sums[-1], sums[:-1]) / self.samples)

    def spectrum(self, *, window: str = "rectangular") -> MeasuredSpectrum:
        """The spectrum with this covariance. Any negative parts are set to zero, and the variance is kept.

        Args:
            window: the taper of the lags: "parzen", "hann", "bartlett" or "rectangular".

        Returns:
            The spectrum up to the Nyquist frequency, in rad/s and m² s/rad.
        """
        if window not in WINDOWS:
            raise unknown("window", window, WINDOWS)
        count = len(self.values)
        weights = WINDOWS[window](np.arange(count) / count)
        size = max(4096, 2 ** math.ceil(math.log2(8 * count)))
        density = (2 * np.fft.rfft(weights * self.values, size).real - self.values[0]) * self.step / np.pi
        negative = -density[density < 0].sum() / density.sum()
        if negative > 1e-3:
            text = (
                f"The spectrum was negative in places, by {negative:.1%} of the variance, and is set to "
                "zero there. The Parzen window, on a record without scattered gaps, avoids that."
            )
            announce([Notice(text, "negative-spectrum")])
        omega, density = np.linspace(0, np.pi / self.step, len(density)), np.maximum(density, 0)
        return MeasuredSpectrum(
            frequencies=omega,
            densities=density * self.values[0] / np.trapezoid(density, omega),
            duration=self.samples and self.samples * self.step,
            degrees_of_freedom=self.samples and float(2 * self.samples / (2 * weights @ weights - 1)),
            max_lag=count * self.step,
        )

    def __repr__(self) -> str:
        return f"<Covariance: variance {self.values[0]:.4g}, lags to {self.lags[-1]:g} s>"


def covariance_of(x: Floats, step: float, count: int) -> Covariance:
    """The first lags of a record about zero. A lag loses the share lag / length, as without gaps."""
    missing = np.isnan(x)
    samples = len(x) - int(missing.sum())
    if samples == len(x):
        return Covariance(values=lagged_sums(x, count) / samples, step=step, samples=samples)
    pairs = np.round(lagged_sums(1.0 - missing, count))
    if pairs.min() < max(min(samples - count, samples / 10), 1) / 2:
        raise SeawayError(
            f"the stretches between gaps are too short for lags of {count * step:g} s. "
            "Give a shorter max_lag, or reconstruct the gaps."
        )
    values = lagged_sums(np.nan_to_num(x), count) / pairs * (1 - np.arange(count) / samples)
    return Covariance(values=values, step=step, samples=samples)


def lagged_sums(x: Floats, count: int) -> Floats:
    """The sums of x[i] x[i + lag], block by block, so that the work grows only as the length does."""
    size = 2 ** math.ceil(math.log2(max(4 * count, 2**14)))
    total, stride = np.zeros(size // 2 + 1, dtype=complex), size - count
    for start in range(0, len(x), stride):
        total += np.fft.rfft(x[start : start + stride], size).conj() * np.fft.rfft(
            x[start : start + size], size
        )
    return np.fft.irfft(total)[:count]
