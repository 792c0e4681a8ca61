"""The normal and lognormal distributions."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Floats, Namespace, Paper, Sample, Start, attach, parameter

LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


@attrs.frozen
class Normal(Marginal):
    r"""$F(x) = \Phi((x - \mu) / \sigma)$, where $\Phi$ is the standard normal distribution function."""

    mu: Array = parameter("The mean.", unit="{x}")
    sigma: Array = parameter("The standard deviation.", above=0, unit="{x}")

    paper: ClassVar[Paper] = Paper(logarithmic=False, parameters=lambda a, b: {"mu": a, "sigma": b})

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return -(((x - self.mu) / self.sigma) ** 2) / 2 - xp.log(self.sigma) - LOG_ROOT_TWO_PI

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.special.ndtr((x - self.mu) / self.sigma)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.special.ndtr((self.mu - x) / self.sigma)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self.mu + self.sigma * xp.special.ndtri(p)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self.mu - self.sigma * xp.special.ndtri(p)

    def _moments(self) -> tuple[Array, Array]:
        return self.mu, self.sigma**2

    def _guess(self, sample: Sample) -> Start:
        return _from_moments(self, sample, sample.x)

    _mle = _guess


_BLANK = Normal()


@attrs.frozen
class Lognormal(Marginal):
    r"""$F(x) = \Phi((\ln x - \mu) / \sigma)$, where $\Phi$ is the standard normal distribution function."""

    mu: Array = parameter("The mean of ln x.", unit="ln({x})")
    sigma: Array = parameter("The standard deviation of ln x.", above=0)

    paper: ClassVar[Paper] = attrs.evolve(Normal.paper, logarithmic=True)

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return self._of_logarithm._logpdf(xp, xp.log(x)) - xp.log(x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return self._of_logarithm._cdf(xp, xp.log(x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return self._of_logarithm._sf(xp, xp.log(x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return xp.exp(self._of_logarithm._ppf(xp, p))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return xp.exp(self._of_logarithm._isf(xp, p))

    def _moments(self) -> tuple[Array, Array]:
        mean = np.exp(self.mu + self.sigma**2 / 2)
        return mean, mean**2 * np.expm1(self.sigma**2)

    def _guess(self, sample: Sample) -> Start:
        return _from_moments(self, sample, np.log(sample.x))

    _mle = _guess

    @property
    def _of_logarithm(self) -> Normal:
        return attach(_BLANK, mu=self.mu, sigma=self.sigma)


def _from_moments(model: Normal | Lognormal, sample: Sample, values: Floats) -> Start:
    mu = sample.mean(values) if "mu" in model.free else model.mu
    return {"mu": mu, "sigma": math.sqrt(sample.mean((values - mu) ** 2))}
