"""The gamma and chi-square distributions."""

import abc

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Array, Namespace, Sample, Start, parameter


@attrs.frozen
class _Gamma(Marginal):
    @property
    @abc.abstractmethod
    def _form(self) -> tuple[Array, Array]:
        """The shape and the scale as a gamma distribution."""

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        shape, scale = self._form
        return (shape - 1) * xp.log(x / scale) - x / scale - xp.special.gammaln(shape) - xp.log(scale)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        shape, scale = self._form
        return _traced_tails(xp, shape, x / scale)[0] if xp.traced else xp.special.gammainc(shape, x / scale)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        shape, scale = self._form
        return _traced_tails(xp, shape, x / scale)[1] if xp.traced else xp.special.gammaincc(shape, x / scale)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        shape, scale = self._form
        return super()._ppf(xp, p) if xp.traced else scale * xp.special.gammaincinv(shape, p)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        shape, scale = self._form
        return super()._isf(xp, p) if xp.traced else scale * xp.special.gammainccinv(shape, p)

    def _moments(self) -> tuple[Array, Array]:
        shape, scale = self._form
        return shape * scale, shape * scale**2


@attrs.frozen
class Gamma(_Gamma):
    r"""The density is proportional to $x^{k - 1} \exp(-x / a)$, with the `shape` $k$ and the `scale` $a$."""

    shape: Array = parameter("The shape; 1 gives the exponential distribution.", above=0)
    scale: Array = parameter("The scale.", above=0, unit="{x}")

    @property
    def _form(self) -> tuple[Array, Array]:
        return self.shape, self.scale

    def _guess(self, sample: Sample) -> Start:
        shape = _shape_guess(sample)
        return {"shape": shape, "scale": sample.mean(sample.x) / shape}


@attrs.frozen
class ChiSquare(_Gamma):
    """`scale` times the sum of the squares of `degrees` standard normal variables.

    With a scale of 1, it is the chi-square distribution of tables.
    """

    degrees: Array = parameter("The degrees of freedom.", above=0)
    scale: Array = parameter("The variance of each normal variable; 1 in tables.", above=0, unit="{x}")

    @property
    def _form(self) -> tuple[Array, Array]:
        return self.degrees / 2, 2 * self.scale

    def _guess(self, sample: Sample) -> Start:
        degrees = 2 * _shape_guess(sample)
        return {"degrees": degrees, "scale": sample.mean(sample.x) / degrees}


def _shape_guess(sample: Sample) -> float:
    """Thom's approximation of the most likely shape."""
    gap = max(-sample.mean(np.log(sample.x / sample.mean(sample.x))), 1e-15)
    return (1 + (1 + 4 * gap / 3) ** 0.5) / (4 * gap)


def _traced_tails(xp: Namespace, shape: Array, x: Array) -> tuple[Array, Array]:
    """Both incomplete gamma ratios, with the second derivative by the shape that JAX's own lack.

    The lower is a series and the far upper a Gauss-Laguerre sum. Past a shape of about 1,000 they are NaN.
    """
    a, x = xp.asarray(shape)[..., None], xp.asarray(x)[..., None]
    split = a + 3 * xp.sqrt(a) + 3
    is_far = x > split
    near, far = xp.where(is_far | (x <= 0), a, x), xp.where(is_far, x, split)
    orders = a + np.arange(320)
    terms = xp.exp(orders * xp.log(near) - near - xp.special.gammaln(orders + 1))
    lower = xp.where(terms[..., -1] < 1e-12, terms.sum(axis=-1), np.nan)
    nodes, weights = np.polynomial.laguerre.laggauss(40)
    decay = 1 - (a - 1) / far
    t = far + nodes / decay
    upper = (weights / decay * xp.exp((a - 1) * xp.log(t) - t + nodes - xp.special.gammaln(a))).sum(axis=-1)
    return xp.where(is_far[..., 0], 1 - upper, lower), xp.where(is_far[..., 0], upper, 1 - lower)
