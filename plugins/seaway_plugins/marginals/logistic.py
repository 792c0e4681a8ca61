"""The logistic distribution."""

import math
from typing import ClassVar

import attrs

from seaway import Marginal
from seaway.plugin import Array, Namespace, Paper, Sample, Start, parameter
from seaway_plugins.marginals.gev import LINEAR_PAPER


@attrs.frozen
class Logistic(Marginal):
    r"""$F(x) = 1 / (1 + \exp(-(x - \mu) / s))$, with the `location` $\mu$ and the `scale` $s$."""

    location: Array = parameter("The mean.", unit="{x}")
    scale: Array = parameter("The scale.", above=0, unit="{x}")

    paper: ClassVar[Paper] = LINEAR_PAPER

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        half = (x - self.location) / self.scale / 2
        return -2 * xp.logaddexp(half, -half) - xp.log(self.scale)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.special.expit((x - self.location) / self.scale)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.special.expit((self.location - x) / self.scale)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self.location + self.scale * xp.special.logit(p)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self.location - self.scale * xp.special.logit(p)

    def _moments(self) -> tuple[Array, Array]:
        return self.location, (math.pi * self.scale) ** 2 / 3

    def _guess(self, sample: Sample) -> Start:
        return {"location": sample.mean(sample.x), "scale": sample.std(sample.x) * math.sqrt(3) / math.pi}
