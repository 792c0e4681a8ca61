"""The Weibull distribution, its translated and exponentiated forms, and its cases with a fixed shape."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Domain, Floats, Namespace, Paper, Sample, Start, parameter
from seaway_plugins.logarithms import log1mexp
from seaway_plugins.marginals.gev import Gumbel

WEIBULL_PAPER = Paper(logarithmic=True, parameters=lambda a, b: {"scale": np.exp(a), "shape": 1 / b})


@attrs.frozen
class _Weibull(Marginal):
    """A Weibull distribution that starts at the lower end of `_support`."""

    scale: Array = parameter("The scale.", above=0, unit="{x}")
    shape: Array = parameter("The shape; the larger, the lighter the tail.", above=0)

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _log_reduced(self, xp: Namespace, x: Array) -> Array:
        return xp.log(x - self._support(xp)[0]) - xp.log(self.scale)

    def _hazard(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(self.shape * self._log_reduced(xp, x))

    def _at_hazard(self, xp: Namespace, hazard: Array) -> Array:
        return self._support(xp)[0] + self.scale * hazard ** (1 / self.shape)

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return (
            xp.log(self.shape / self.scale)
            + (self.shape - 1) * self._log_reduced(xp, x)
            - self._hazard(xp, x)
        )

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(-self._hazard(xp, x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(-self._hazard(xp, x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._at_hazard(xp, -xp.log1p(-p))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._at_hazard(xp, -xp.log(p))


@attrs.frozen
class Weibull2(_Weibull):
    r"""$F(x) = 1 - \exp(-(x / a)^k)$, with the `scale` $a$ and the `shape` $k$."""

    paper: ClassVar[Paper] = WEIBULL_PAPER

    def _guess(self, sample: Sample) -> Start:
        return _from_log_moments(sample, sample.x)


@attrs.frozen
class Weibull3(_Weibull):
    r"""$F(x) = 1 - \exp(-((x - c) / a)^k)$, with the `location` $c$, the `scale` $a$ and the `shape` $k$.

    Below a shape of 1, the likelihood grows without limit as the location nears the smallest value. seaway
    seeks a true peak, and warns if there is none. SciPy may return a point in that region, whose higher
    likelihood means nothing.
    """

    location: Array = parameter("The lowest possible value.", unit="{x}")

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return self.location, np.inf

    def _narrow(self, sample: Sample) -> dict[str, Domain]:
        return {"location": Domain(below=sample.x[0])}

    def _guess(self, sample: Sample) -> list[Start]:
        near, far = sample.x[0] - np.array([0.05, 1.0]) * sample.std(sample.x)
        locations = (near, far) if "location" in self.free else (self.location,)
        return [{**_from_log_moments(sample, sample.x - at), "location": at} for at in locations]


@attrs.frozen
class ExponentiatedWeibull(_Weibull):
    r"""$F(x) = (1 - \exp(-(x / a)^k))^d$, with the `scale` $a$, the `shape` $k$ and the `power` $d$."""

    power: Array = parameter("The outer exponent, often written delta; 1 gives the Weibull.", above=0)

    paper: ClassVar[Paper] = WEIBULL_PAPER

    def _log_base(self, xp: Namespace, x: Array) -> Array:
        """The logarithm of the Weibull's CDF, which for a tiny hazard is that of the hazard itself."""
        log_hazard = self.shape * self._log_reduced(xp, x)
        return xp.where(log_hazard < -40, log_hazard, log1mexp(xp, xp.exp(xp.maximum(log_hazard, -41))))

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return super()._logpdf(xp, x) + xp.log(self.power) + (self.power - 1) * self._log_base(xp, x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(self.power * self._log_base(xp, x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(self.power * self._log_base(xp, x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._at_hazard(xp, -log1mexp(xp, -xp.log(p) / self.power))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._at_hazard(xp, -log1mexp(xp, -xp.log1p(-p) / self.power))

    def _guess(self, sample: Sample) -> Start:
        """The power whose paper makes the data straightest, and the line that they make on it."""
        positions = sample.positions()
        rows = np.unique(np.searchsorted(positions, np.linspace(0, positions[-1], 200)))
        p, y = positions[rows], np.log(sample.x[rows])
        powers = np.geomspace(0.1, 100, 13) if "power" in self.free else np.array([self.power])
        reduced = np.log(self.with_params({"scale": 1.0, "shape": 1.0, "power": powers[:, None]}).ppf(p))
        best = np.nan_to_num(np.corrcoef(y, reduced)[0, 1:]).argmax()
        slope = y.std() / reduced[best].std()
        return {
            **WEIBULL_PAPER.parameters(y.mean() - slope * reduced[best].mean(), slope),
            "power": powers[best],
        }


@attrs.frozen
class _FixedShape(Marginal):
    """F(x) = 1 - exp(-(x / scale)^k / k), for a fixed `exponent` k."""

    scale: Array = parameter("The scale.", above=0, unit="{x}")

    exponent: ClassVar[int]
    paper: ClassVar[Paper] = Paper(logarithmic=False, parameters=lambda a, b: {"scale": b}, intercept=False)

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _hazard(self, x: Array) -> Array:
        return (x / self.scale) ** self.exponent / self.exponent

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return xp.log((x / self.scale) ** (self.exponent - 1) / self.scale) - self._hazard(x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(-self._hazard(x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(-self._hazard(x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self.scale * (-self.exponent * xp.log1p(-p)) ** (1 / self.exponent)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self.scale * (-self.exponent * xp.log(p)) ** (1 / self.exponent)

    def _moments(self) -> tuple[Array, Array]:
        k = self.exponent
        mean, square = ((self.scale * k ** (1 / k)) ** n * math.gamma(1 + n / k) for n in (1, 2))
        return mean, square - mean**2

    def _guess(self, sample: Sample) -> Start:
        return {"scale": (sample.mean(sample.x**self.exponent) / self.exponent) ** (1 / self.exponent)}

    _mle = _guess


@attrs.frozen
class Exponential(_FixedShape):
    r"""$F(x) = 1 - \exp(-x / a)$. The `scale` $a$ is the mean."""

    exponent: ClassVar[int] = 1

    def poisson_maximum(self, count: float) -> Marginal:
        """The Gumbel distribution of the largest of a Poisson number of draws, `count` on average."""
        self.require_values()
        return Gumbel(location=self.scale * math.log(count), scale=self.scale)


@attrs.frozen
class Rayleigh(_FixedShape):
    r"""$F(x) = 1 - \exp(-x^2 / (2 a^2))$.

    The `scale` $a$ is the mode. It is Hm0 / 2 for wave heights, and Hm0 / 4 for crests.
    """

    exponent: ClassVar[int] = 2


def _from_log_moments(sample: Sample, values: Floats) -> Start:
    """The logarithm of a Weibull variable is a Gumbel minimum, whose moments are known."""
    logs = np.log(values)
    slope = sample.std(logs) * math.sqrt(6) / math.pi
    return WEIBULL_PAPER.parameters(sample.mean(logs) + np.euler_gamma * slope, slope)
