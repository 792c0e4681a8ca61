"""The inverse Gaussian distribution."""

import math

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Namespace, Sample, Start, parameter


@attrs.frozen
class InverseGaussian(Marginal):
    r"""$f(x) = \sqrt{k / (2 \pi x^3)} \exp(-k (x - \mu)^2 / (2 \mu^2 x))$, with the `shape` $k$."""

    mu: Array = parameter("The mean.", above=0, unit="{x}")
    shape: Array = parameter("Often written lambda; the variance is mu^3 / shape.", above=0, unit="{x}")

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _score(self, xp: Namespace, x: Array) -> Array:
        return xp.sqrt(self.shape / x) * (x / self.mu - 1)

    def _mirrored(self, xp: Namespace, x: Array) -> Array:
        score = xp.sqrt(self.shape / x) * (x / self.mu + 1)
        return xp.exp(2 * self.shape / self.mu + xp.special.log_ndtr(-score))

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return (xp.log(self.shape / (2 * math.pi)) - 3 * xp.log(x) - self._score(xp, x) ** 2) / 2

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.special.ndtr(self._score(xp, x)) + self._mirrored(xp, x)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.maximum(xp.special.ndtr(-self._score(xp, x)) - self._mirrored(xp, x), 0.0)

    def _moments(self) -> tuple[Array, Array]:
        return self.mu, self.mu**3 / self.shape

    def _guess(self, sample: Sample) -> Start:
        mu = sample.mean(sample.x) if "mu" in self.free else self.mu
        return {"mu": mu, "shape": mu**2 / sample.mean((sample.x - mu) ** 2 / sample.x)}

    _mle = _guess
