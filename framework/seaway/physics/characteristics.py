"""The heights, periods and bandwidths of a spectrum, and how much their estimates vary between records."""

import math
from collections.abc import Mapping

import attrs
import numpy as np

from seaway.physics.spectral_integrals import Integrals
from seaway.values.arrays import Floats
from seaway.values.variables import GRAVITY

_QUIET_FREQUENCIES = 2 * np.pi * np.array([0.0146, 0.0195, 0.0244])
_PRODUCTS: dict[str, tuple[float, dict[int, float]]] = {
    "hm0": (4, {0: 0.5}),
    "tm01": (2 * math.pi, {0: 1, 1: -1}),
    "tm02": (2 * math.pi, {0: 0.5, 2: -0.5}),
    "tm24": (2 * math.pi, {2: 0.5, 4: -0.5}),
    "te": (2 * math.pi, {-1: 1, 0: -1}),
    "steepness": (2 / (math.pi * GRAVITY), {0: -0.5, 2: 1}),
    "irregularity": (1, {0: -0.5, 2: 1, 4: -0.5}),
    "narrowness": (1, {0: 1, 1: -2, 2: 1}),
}
"""A factor, and the exponent of each moment. That of the narrowness gives its square plus one."""


@attrs.frozen(kw_only=True)
class Characteristics:
    r"""The heights, periods and bandwidths of a spectrum $S$ with the moments $m_n$.

    Get them from `Spectrum.characteristics`.

    Attributes:
        hm0: the significant wave height $4 \sqrt{m_0}$, in m.
        tm01, tm02, tm24, te: the mean period, that between upcrossings, that between maxima, and the energy
            period, in s.
        tp: the period of the highest density, in s.
        tp_weighted: the period of the mean frequency under $S^4$, in s, which is steadier.
        steepness, peak_steepness: $2 \pi H_{m0} / (g T^2)$, with `tm02` and with `tp` as $T$.
        irregularity: the upcrossings for each maximum, $\alpha = m_2 / \sqrt{m_0 m_4}$.
        narrowness, broadness: the bandwidths $\sqrt{m_0 m_2 / m_1^2 - 1}$ and $\sqrt{1 - \alpha^2}$.
        peakedness: Goda's $Q_p$.
        groupiness: the envelope of the correlation at the lag `tm02`.
        low_frequency_ratio: $S$ near 0.02 Hz over its peak. Above 0.02, suspect the measurement.
        deviations: the standard deviation of each of these, by name, if it is estimated from a Gaussian
            record. They hold to first order. Those of `tp`, `peak_steepness` and `low_frequency_ratio` are
            simulated, and rough.
        duration: the length of that record, in s.
        cutoff: where the spectrum was cut, in rad/s.
        depend_on_cutoff: the names of those that depend on it.
    """

    hm0: float
    tm01: float
    tm02: float
    tm24: float
    te: float
    tp: float
    tp_weighted: float
    steepness: float
    peak_steepness: float
    irregularity: float
    narrowness: float
    broadness: float
    peakedness: float
    groupiness: float
    low_frequency_ratio: float
    deviations: Mapping[str, float]
    duration: float
    cutoff: float
    depend_on_cutoff: tuple[str, ...]


def characteristics_of(
    whole: Integrals, cut: Integrals, duration: float, resolution: float, freedom: float
) -> Characteristics:
    """The characteristics of a `whole` spectrum; those that diverge come from the `cut` one.

    To first order an estimate moves by the integral of its influence times the error of the periodogram,
    which gives its variance (Krogstad et al. 1999). `freedom` is that of a spectrum which is itself an
    estimate, whose square is too large by 2 / freedom.
    """
    found: dict[str, tuple[float, float]] = {}
    for integrals in (whole, cut):
        _, weights, density = integrals.lines
        scale = 2 * math.pi / duration / (1 + 2 / freedom)
        for name, (value, influence) in _with_influences(integrals).items():
            found.setdefault(name, (value, math.sqrt(scale * weights @ (influence * density) ** 2)))
        if integrals is whole:
            converged = set(found)
    tp, (hm0, hm0_deviation) = 2 * math.pi / whole.peak, found["hm0"]
    tp_deviation, ratio_variation = _peak_scatter(whole, duration, resolution)
    steepness = 2 * math.pi * hm0 / (GRAVITY * tp**2)
    ratio = whole.density(_QUIET_FREQUENCIES).mean() / whole.density(np.array([whole.peak]))[0]
    sensitive = tuple(found) if whole.bounded else tuple(name for name in found if name not in converged)
    found |= {
        "tp": (tp, tp_deviation),
        "peak_steepness": (steepness, steepness * math.hypot(hm0_deviation / hm0, 2 * tp_deviation / tp)),
        "low_frequency_ratio": (ratio, ratio * ratio_variation),
    }
    return Characteristics(
        **{name: float(value) for name, (value, _) in found.items()},
        deviations={name: float(deviation) for name, (_, deviation) in found.items()},
        duration=duration,
        cutoff=float(cut.edges[-1]),
        depend_on_cutoff=sensitive,
    )


def from_moments(name: str, moments: Mapping[int, float]) -> float:
    """A characteristic that is a product of powers of moments."""
    factor, exponents = _PRODUCTS[name]
    return factor * math.prod(moments[order] ** exponent for order, exponent in exponents.items())


def _with_influences(integrals: Integrals) -> dict[str, tuple[float, Floats]]:
    """Each smooth characteristic that converges, and its derivative by the density at each node."""
    omega, weights, density = integrals.lines
    moments = {order: integrals.moment(order) for order in (-1, 0, 1, 2, 4)}
    found = {}
    for name, (_, exponents) in _PRODUCTS.items():
        if all(math.isfinite(moments[order]) for order in exponents):
            value = from_moments(name, moments)
            shares = [power * integrals.powers(order) / moments[order] for order, power in exponents.items()]
            found[name] = value, value * np.sum(shares, axis=0)
    if "narrowness" in found:
        value, influence = found["narrowness"]
        root = math.sqrt(max(value - 1, 1e-30))
        found["narrowness"] = root, influence / (2 * root)
    if "irregularity" in found:
        value, influence = found["irregularity"]
        root = math.sqrt(max(1 - value**2, 1e-30))
        found["broadness"] = root, -value * influence / root
    if "tm02" in found:
        period, influence = found["tm02"]
        envelope, slope = (integrals.fourier(np.array([period]), order)[0] / moments[0] for order in (0, 1))
        change = (np.exp(1j * omega * period) - envelope) / moments[0] + 1j * slope * influence
        found["groupiness"] = abs(envelope), (change * np.exp(-1j * np.angle(envelope))).real
    value = float(2 * (weights * omega) @ density**2 / moments[0] ** 2)
    found["peakedness"] = value, 4 * omega * density / moments[0] ** 2 - 2 * value / moments[0]
    cubes = (density / density.max()) ** 3
    plain, turning = (weights * density) @ cubes, (weights * density * omega) @ cubes
    value = 2 * math.pi * plain / turning
    found["tp_weighted"] = value, 4 * value * cubes * (1 / plain - omega / turning)
    return found


def _peak_scatter(integrals: Integrals, duration: float, resolution: float) -> tuple[float, float]:
    """The deviation of the peak period, and the relative one of the low-frequency ratio.

    A maximum has no derivative, so estimates in independent bands are drawn from their gamma law.
    """
    random, omega, density = np.random.default_rng(0), integrals.lines[0], integrals.lines[2]
    strong = omega[(density > density.max() / 10) & (omega > integrals.peak / 4)]
    low, high = strong.min(initial=integrals.peak), strong.max(initial=integrals.peak)
    width = max(min(resolution, integrals.peak / 2), (high - low) / 200)
    bands = low + width * (np.arange(math.ceil((high - low) / width) + 1) + random.random((2000, 1)) - 0.5)
    shape = max(resolution * duration / (2 * math.pi), 1)
    estimates = integrals.density(bands.ravel()).reshape(bands.shape) * random.gamma(shape, size=bands.shape)
    peaks = np.take_along_axis(bands, estimates.argmax(axis=1)[:, None], axis=1)
    tops = estimates.max(axis=1)
    variation = math.sqrt(1 / shape + (tops.var() / tops.mean() ** 2 if tops.any() else 0))
    return float(np.std(2 * np.pi / np.maximum(peaks, width / 2))), variation
