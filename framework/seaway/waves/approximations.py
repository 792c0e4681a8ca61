"""Densities of wave heights and periods that follow in closed form from a spectrum."""

import math
from typing import Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.spectrum import Spectrum, integrals_of
from seaway.interfaces.transform import Transform
from seaway.numerics.quadrature import nodes_of
from seaway.numerics.roots import bisect
from seaway.physics.dispersion import wave_number
from seaway.values.arrays import Floats, as_floats, as_number
from seaway.values.errors import SeawayError, quietly, unknown

Measure = Literal["crest", "trough", "height"]


@attrs.frozen(init=False)
class Approximations:
    """The classical formulas for the heights and periods of the waves in a spectrum.

    Crests and troughs are measured from zero. With a transform they start at the level that it maps to 0,
    which for real seas lies a little below the mean. The transform acts on `crossing_rate`, `rayleigh`,
    `longuet_higgins` and `cavanie`. The other models are for a Gaussian sea.

    Args:
        spectrum: a spectrum, or a table that describes one.
        transform: the model of a non-Gaussian sea, such as "hermite". The sea is Gaussian without one.

    Examples:
        >>> import seaway
        >>> theory = seaway.waves.Approximations(seaway.spectrum("jonswap", hs=4, tp=9))
        >>> print(theory.rayleigh_exceedance(2.0, of="crest").round(3))
        0.135
    """

    spectrum: Spectrum
    transform: Transform

    def __init__(self, spectrum: Spec, *, transform: "Spec | None" = None) -> None:
        built = build(Spectrum, spectrum)
        self.__attrs_init__(built, build(Transform, transform or "linear").for_spectrum(built))

    def crossing_rate(self, level: ArrayLike) -> Floats:
        """How often the sea crosses a level upwards, by Rice's formula.

        Args:
            level: one or more levels, in m.

        Returns:
            The upcrossings of each, per second.
        """
        return np.exp(-(self.transform.to_gaussian(level) ** 2) / 2) / self.spectrum.tm02

    def rayleigh(self, x: ArrayLike, *, of: Measure = "crest") -> Floats:
        """The density of crests, troughs or heights, if the Gaussian amplitude follows Rayleigh's law.

        Args:
            x: sizes in m.
            of: "crest", "trough" or "height".

        Returns:
            The density at each size, per m.
        """
        radius, slope = self._radius(x, of)
        return radius * np.exp(-(radius**2) / 2) * slope

    def rayleigh_exceedance(self, x: ArrayLike, *, of: Measure = "crest") -> Floats:
        """Rayleigh's probability that a wave exceeds a size.

        It is an upper bound for crests and troughs, and it overstates heights.

        Args:
            x: sizes in m.
            of: "crest", "trough" or "height".

        Returns:
            The probability for each size.
        """
        return np.exp(-(self._radius(x, of)[0] ** 2) / 2)

    def longuet_higgins(self, period: ArrayLike, crest: ArrayLike) -> Floats:
        """The joint density of crest period and crest height in a narrow sea (Longuet-Higgins 1983).

        Args:
            period: the time from upcrossing to downcrossing, in s.
            crest: the crest's height, in m.

        Returns:
            The density per s and per m.
        """
        m0, m1, m2 = map(self.spectrum.moment, range(3))
        (radius, slope), nu = self._radius(crest, "crest"), math.sqrt(m0 * m2 / m1**2 - 1)
        r, half = radius / math.sqrt(2), math.pi * m0 / m1
        t, possible = _periods(period)
        constant = 4 / (math.sqrt(math.pi) * nu * (1 + (1 + nu**2) ** -0.5))
        density = constant * (r * half / t) ** 2 * np.exp(-(r**2) * (1 + (1 - half / t) ** 2 / nu**2))
        return possible * density * slope / (math.sqrt(2) * half)

    def cavanie(self, period: ArrayLike, crest: ArrayLike) -> Floats:
        """The joint density of the period and the height of positive maxima (Cavanié et al. 1976).

        Each maximum gets the period of its curvature, so the result depends on the spectrum's cut-off.

        Args:
            period: the crest period, in s.
            crest: the height of the maximum, in m.

        Returns:
            The density per s and per m.
        """
        m0, m2, m4 = map(self.spectrum.cut().moment, (0, 2, 4))
        (u, slope), alpha = self._radius(crest, "crest"), m2 / math.sqrt(m0 * m4)
        t, possible = _periods(period)
        v, width = (math.pi / t) ** 2 * u * math.sqrt(m0 / m4), math.sqrt(1 - alpha**2)
        exponent = (u**2 - 2 * alpha * u * v + v**2) / (2 * width**2)
        return (
            possible
            * 4
            * v**2
            / ((1 + alpha) * t * width * math.sqrt(2 * math.pi))
            * np.exp(-exponent)
            * slope
        )

    def successive_heights(
        self, first: ArrayLike, second: ArrayLike, *, correlation: float | None = None
    ) -> Floats:
        """Kimura's joint density of two wave heights in a row.

        The joint model `bivariate-weibull` fits and samples the same distribution.

        Args:
            first, second: the heights, in m.
            correlation: as in `weibull_2d`; the spectrum's groupiness if not given.

        Returns:
            The density per square metre.
        """
        scale, kappa = math.sqrt(8 * self.spectrum.moment(0)), self._correlation(correlation)
        return weibull_2d(first, second, scales=(scale, scale), shapes=(2, 2), correlation=kappa)

    def tayfun_1990(self, height: ArrayLike, *, correlation: float | None = None) -> Floats:
        """The density of wave heights, as the sum of a correlated crest and trough (Tayfun 1990).

        Args:
            height: heights in m.
            correlation: between crest and trough. If not given, it is the envelope of the sea's correlation
                over half a mean period. WAFO takes the groupiness instead.

        Returns:
            The density at each height, per m.
        """
        heights, scale = as_floats(height, "the heights")[..., None], math.sqrt(2 * self.spectrum.moment(0))
        shares, weights = (
            array.ravel() for array in nodes_of(np.append(0.5 - 0.5 ** np.arange(1, 10), 0.5), 12)
        )
        kappa = self._correlation(correlation, half=True)
        joint = weibull_2d(
            heights * shares, heights * (1 - shares), scales=(scale, scale), shapes=(2, 2), correlation=kappa
        )
        return 2 * (heights * joint) @ weights

    def tayfun_1990_exceedance(self, height: ArrayLike, *, correlation: float | None = None) -> Floats:
        """The probability that a wave exceeds a height, in the model of `tayfun_1990`.

        Args:
            height: heights in m.
            correlation: as in `tayfun_1990`.

        Returns:
            The probability for each height.
        """
        edges = math.sqrt(self.spectrum.moment(0)) * np.array([0, 0.5, 1, 2, 4, 6, 9, 13, 18])
        beyond, weights = (array.ravel() for array in nodes_of(edges, 8))
        heights, kappa = (
            np.maximum(as_floats(height, "the heights"), 0),
            self._correlation(correlation, half=True),
        )
        terms = (
            weight * self.tayfun_1990(heights + distance, correlation=kappa)
            for distance, weight in zip(beyond, weights, strict=True)
        )
        return np.minimum(sum(terms), 1)

    def tayfun_1981(self, height: ArrayLike, *, components: float | None = None) -> Floats:
        """The density of wave heights that are limited by breaking (Tayfun 1981).

        Args:
            height: heights in m.
            components: how many waves add up to the sea, 3 or more; from its steepness if not given. Between
                two whole numbers, their densities are mixed.

        Returns:
            The density at each height, per m.
        """
        return self._breaking_limited(height, components)[0]

    def tayfun_1981_exceedance(self, height: ArrayLike, *, components: float | None = None) -> Floats:
        """The probability that a wave exceeds a height, in the model of `tayfun_1981`.

        Args:
            height: heights in m.
            components: as in `tayfun_1981`.

        Returns:
            The probability for each height.
        """
        return self._breaking_limited(height, components)[1]

    def _breaking_limited(self, height: ArrayLike, components: float | None) -> tuple[Floats, Floats]:
        m0, m1, m2 = map(self.spectrum.moment, range(3))
        if components is None:
            k = float(wave_number(m1 / m0, depth=self.spectrum.depth))
            components = (
                math.pi * math.tanh(k * (self.spectrum.depth or math.inf)) / (14 * k * math.sqrt(m0))
            ) ** 2
        narrow = 1 - 0.734 * (m0 * m2 / m1**2 - 1) ** 2
        if as_number(components, "components") < 3 or narrow <= 0:
            raise SeawayError("the sea is too steep or too broad-banded for Tayfun's model of 1981.")
        scale, (whole, rest) = math.sqrt(8 * m0 * narrow), divmod(components, 1)
        x = as_floats(height, "the heights") / scale
        density, beyond = (1 - rest) * _random_walk(x, int(whole)) + rest * _random_walk(x, int(whole) + 1)
        return density / scale, beyond

    def _correlation(self, given: float | None, *, half: bool = False) -> float:
        if given is not None:
            return given
        m0 = self.spectrum.moment(0)
        lag = math.pi * m0 / self.spectrum.moment(1) if half else self.spectrum.tm02
        return abs(integrals_of(self.spectrum).fourier(np.array([lag]), 0)[0]) / m0

    def _radius(self, x: ArrayLike, of: Measure) -> tuple[Floats, Floats]:
        """The Gaussian amplitude that gives x, or 0, and its derivative by x."""
        values, transform = as_floats(x, "the heights"), self.transform
        if of in ("crest", "trough"):
            sign = 1 if of == "crest" else -1
            return np.maximum(sign * transform.to_gaussian(sign * values), 0), transform.derivative(
                sign * values
            )
        if of != "height":
            raise unknown("measure", of, ("crest", "trough", "height"))
        # The crest is sought that lies as far above the Gaussian zero as its trough below.
        still, heights = transform.from_gaussian(0.0), np.maximum(values.ravel(), 0)
        with quietly():
            rise = bisect(
                lambda a: transform.to_gaussian(still + a) + transform.to_gaussian(still + a - heights),
                0 * heights,
                heights,
            )
        crest = (still + rise).reshape(values.shape)
        slope = 1 / (
            1 / transform.derivative(crest) + 1 / transform.derivative(crest - np.maximum(values, 0))
        )
        return np.where(values <= 0, 0, transform.to_gaussian(crest)), slope


def weibull_2d(
    first: ArrayLike,
    second: ArrayLike,
    *,
    scales: tuple[float, float],
    shapes: tuple[float, float],
    correlation: float,
) -> Floats:
    """The joint density of two correlated Weibull variables.

    Args:
        first, second: the values of the two variables.
        scales: the scale of each, in its own unit.
        shapes: the shape of each.
        correlation: between -1 and 1. Its square is the correlation of the two powers `(x / scale) ** shape`.

    Returns:
        The density, per unit of each variable.
    """
    from scipy.special import i0e

    correlation = as_number(correlation, "correlation", above=-1, below=1)
    rest, factor, roots = 1 - correlation**2, np.ones(()), []
    for values, scale, shape in zip((first, second), scales, shapes, strict=True):
        x = as_floats(values, "the values") / as_number(scale, "a scale", above=0)
        positive = np.where(x <= 0, 1.0, x)
        factor = factor * (x > 0) * as_number(shape, "a shape", above=0) / scale * positive ** (shape - 1)
        roots.append(positive ** (shape / 2))
    argument = 2 * abs(correlation) * roots[0] * roots[1] / rest
    return factor / rest * np.exp(argument - (roots[0] ** 2 + roots[1] ** 2) / rest) * i0e(argument)


def _periods(period: ArrayLike) -> tuple[Floats, Floats]:
    t = as_floats(period, "the periods")
    return np.maximum(t, 1e-30), (t > 0).astype(float)


def _random_walk(x: Floats, steps: int) -> Floats:
    """Kluyver's density and exceedance of the length of so many steps of 1 / sqrt(steps), as series."""
    from scipy.special import j0, j1, jn_zeros

    radius, zeros = min(math.sqrt(steps), 7), jn_zeros(0, 1000 if steps < 30 else 100)
    damping = np.exp(-30 * (zeros / zeros[-1]) ** 8)  # Against ringing at the kinks of few steps.
    terms = 2 * j0(zeros / (radius * math.sqrt(steps))) ** steps / (radius * j1(zeros)) ** 2 * damping
    terms /= terms @ (radius**2 * j1(zeros) / zeros)  # The series is cut, and the mass that costs goes back.
    held = np.clip(x, 0, radius)
    phases = held[..., None] * zeros / radius
    density, below = held * (j0(phases) @ terms), held * (j1(phases) @ (terms * radius / zeros))
    return np.maximum([density, 1 - below], 0) * (x < radius)
