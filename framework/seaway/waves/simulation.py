"""Random records from a spectrum or a covariance."""

import math

import numpy as np

from seaway.interfaces.base import Spec, build
from seaway.interfaces.spectrum import Spectrum
from seaway.interfaces.transform import Transform
from seaway.values.arrays import Floats, as_count, as_number, generator
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.notices import Notice
from seaway.waves.covariance import Covariance
from seaway.waves.record import Elevation
from seaway.waves.sampling import MOST_SAMPLES

_MOST_BANDS = 2**15


def simulate(
    source: "Spec | Covariance",
    samples: int,
    *,
    step: float | None = None,
    transform: "Spec | None" = None,
    derivatives: int = 0,
    seed: int | np.random.Generator | None = None,
) -> Elevation:
    r"""Simulate a record of the sea at one point.

    A spectrum gets Gaussian amplitudes and one FFT, padded so that the record is not periodic. A covariance
    is simulated by circulant embedding, which is exact or else warns by how much it is not.

    Args:
        source: a spectrum, or a `Covariance`.
        samples: how many, up to 100 million.
        step: the time between samples, in s; by default the longest that holds the spectrum. Frequencies
            above $\pi$ / `step` are left out, with a warning if they hold over 1% of the variance.
        transform: makes the sea non-Gaussian. The spectrum is then that of the Gaussian process, and gives
            the transform any moments that it lacks.
        derivatives: how many derivatives by time to simulate too: up to 4, or 2 with a transform.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The record, in m.

    Examples:
        >>> import seaway
        >>> spectrum = seaway.spectrum("jonswap", hs=4, tp=9)
        >>> record = seaway.waves.simulate(spectrum, 200_000, step=0.5, seed=1)
        >>> print((4 * record.values.std()).round(1))
        4.0
    """
    count = as_count(samples, "samples", at_least=1, at_most=MOST_SAMPLES)
    random, orders = generator(seed), as_count(derivatives, "derivatives")
    if orders > (4 if transform is None else 2):
        raise SeawayError("there are up to 4 derivatives, and 2 with a transform.")
    if isinstance(source, Covariance):
        if orders or step not in (None, source.step):
            raise SeawayError(
                "a covariance fixes the step and gives no derivatives. Simulate its spectrum()."
            )
        step, records, variance = source.step, [embedded(source, count, random)], source.values[0]
    else:
        spectrum = build(Spectrum, source)
        with quietly():
            step = math.pi / spectrum.cut().limit if step is None else as_number(step, "step", above=0)
        records, variance = _from_spectrum(spectrum, count, step, orders, random)
    if transform is not None:
        with quietly():
            spectrum = source.spectrum() if isinstance(source, Covariance) else spectrum
        fitted = build(Transform, transform).for_spectrum(spectrum)
        records = _transformed([record / math.sqrt(variance) for record in records], fitted)
    return Elevation(values=records[0], step=step, derivatives=tuple(records[1:]))


def _from_spectrum(
    spectrum: Spectrum, samples: int, step: float, orders: int, random: np.random.Generator
) -> tuple[list[Floats], float]:
    """A record with its derivatives, and their variance, from Gaussian amplitudes and one FFT each."""
    from scipy.fft import irfft, next_fast_len

    # The FFT's record is periodic, so its end is kept far from its start.
    margin = min(200 * spectrum.peak_period / step, 2**22)
    size = 2 * next_fast_len(math.ceil((samples + margin + 4) / 2), real=True)
    spacing, half = 2 * math.pi / (size * step), size // 2
    lines = min(half - 1, math.ceil(min(spectrum.limit / spacing, half)))
    # A long record has far more lines than a spectrum has detail, so neighbours share an amplitude.
    group = math.ceil(lines / _MOST_BANDS)
    firsts = np.append(np.arange(0, lines, group), lines)
    bands = (firsts + 0.5) * spacing
    bands[0], bands[-1] = 0, (half if lines == half - 1 else lines + 0.5) * spacing
    variances = spectrum.variances(bands)
    lost = 1 - variances.sum() / spectrum.moment(0)
    if lost > 0.5:
        raise SeawayError(f"a step of {step:g} s is too long for waves of {spectrum.peak_period:.3g} s.")
    if lost > 0.01 or (orders and spectrum.limit > 1.001 * math.pi / step):
        text = (
            f"A step of {step:g} s cuts the spectrum at {math.pi / step:.3g} rad/s, which leaves out "
            f"{max(lost, 0):.2%} of the variance, and more of that of any derivatives."
        )
        announce([Notice(text, "cut-spectrum")])
    amplitudes = np.zeros(max(half + 1, (len(firsts) - 1) * group + 1), dtype=complex)
    parts = amplitudes[1:].view(float)
    random.standard_normal(out=parts[: 2 * lines])
    parts[: 2 * group * len(variances)].reshape(-1, 2 * group)[:] *= (
        np.sqrt(variances / np.diff(firsts))[:, None] / 2
    )
    records = [irfft(amplitudes[: half + 1], size, norm="forward")[:samples]]
    for _ in range(orders):
        amplitudes *= 1j * spacing * np.arange(len(amplitudes))
        records.append(irfft(amplitudes[: half + 1], size, norm="forward")[:samples])
    return records, float(variances.sum())


def _transformed(gaussian: list[Floats], transform: Transform) -> list[Floats]:
    """The sea and its derivatives, by the chain rule."""
    x = transform.from_gaussian(gaussian[0])
    records = [x]
    with quietly():
        if gaussian[1:]:
            slope = transform.derivative(x)
            records.append(gaussian[1] / slope)
        if gaussian[2:]:
            shift = 1e-4 * transform.std
            bend = (transform.derivative(x + shift) - transform.derivative(x - shift)) / (2 * shift)
            records.append((gaussian[2] - bend * records[1] ** 2) / slope)
    return records


def embedded(covariance: Covariance, samples: int, random: np.random.Generator) -> Floats:
    """A Gaussian record with exactly this covariance, by circulant embedding (Dietrich and Newsam 1997)."""
    from scipy.fft import next_fast_len

    values, last = covariance.values, len(covariance.values) - 1
    halves = [next_fast_len(max(last + 1, (samples + last + 1) // 2), real=True)]
    if last >= samples - 1:  # Then no lag beyond the last is needed, and the plain mirror image may do.
        halves.append(last)
    spectra = [np.fft.hfft(np.pad(values, (0, half - last)))[: half + 1] for half in halves]
    errors = [-2 * item[item < 0].sum() / (2 * len(item) - 2) / values[0] for item in spectra]
    eigenvalues, error = spectra[int(np.argmin(errors))], min(errors)
    if error > 0.05:
        raise SeawayError(
            f"no process has this covariance: its spectrum is negative by {error:.0%} of the variance. "
            "Give it up to lags where it has died away."
        )
    if error > 1e-6:
        text = (
            "The spectrum of this covariance is negative in places, so the simulation is not exact. "
            f"Its covariance is off by up to {error:.2g} of the variance."
        )
        announce([Notice(text, "negative-spectrum")])
    noise = random.standard_normal(2 * len(eigenvalues) - 2)
    return np.fft.irfft(np.fft.rfft(noise) * np.sqrt(np.maximum(eigenvalues, 0)))[:samples]
