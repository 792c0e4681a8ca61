"""Spectra behind a linear filter, and from wave numbers."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.spectrum import Spectrum
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.physics.dispersion import angular_frequency
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError

_POINTS = 8001


def filtered(spectrum: Spec, transfer: Callable[[Floats], ArrayLike]) -> MeasuredSpectrum:
    r"""The spectrum $|H(\omega)|^2 S(\omega)$ of a linear response to the sea.

    Args:
        spectrum: the waves' spectrum $S$.
        transfer: the function $H$, which takes an array of frequencies in rad/s. It may be complex.

    Returns:
        The response's spectrum, on 8,000 bands up to the cut-off.
    """
    source = build(Spectrum, spectrum).cut()
    omega = np.linspace(0, source.limit, _POINTS)
    density = source.density(omega)
    used = (density > 0) & (omega > 0)
    gains = np.abs(transfer(omega[used])) if callable(transfer) else None
    if gains is None or gains.shape != (used.sum(),):
        raise SeawayError("transfer must be a function that gives one gain for each frequency in an array.")
    if not np.isfinite(gains).all():
        raise SeawayError(
            f"the transfer function is not finite at {omega[used][~np.isfinite(gains)][0]:g} rad/s."
        )
    densities = np.zeros(_POINTS)
    densities[used] = gains**2 * density[used]
    return MeasuredSpectrum(frequencies=omega, densities=densities)


def from_wave_numbers(spectrum: Spec, *, depth: float | None = None) -> MeasuredSpectrum:
    """The spectrum in time of a long-crested sea, from its spectrum in space.

    This undoes `DirectionalSpectrum.along`.

    Args:
        spectrum: the spectrum along the waves' course, by the wave number in rad/m.
        depth: the water depth in m; deep water if not given.

    Returns:
        The spectrum by the frequency in rad/s.
    """
    source = build(Spectrum, spectrum).cut()
    k = source.limit * np.linspace(0, 1, _POINTS) ** 2
    omega = angular_frequency(k, depth=depth)
    # Each point takes the variance up to halfway to its neighbours, which straight lines then keep.
    variances = source.variances(np.concatenate([[0], (k[1:] + k[:-1]) / 2, k[-1:]]))
    widths = np.diff(np.concatenate([[0], (omega[1:] + omega[:-1]) / 2, omega[-1:]]))
    return MeasuredSpectrum(frequencies=omega, densities=variances / widths, depth=depth)
