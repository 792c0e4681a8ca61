"""The limit of excesses over a threshold: the generalised Pareto distribution."""

import math
from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import (
    Array,
    Domain,
    Flags,
    Floats,
    Indices,
    Inference,
    Namespace,
    Notice,
    Sample,
    Start,
    namespace,
)
from seaway_plugins.marginals.generalised import LOWEST_SHAPE, Generalised
from seaway_plugins.marginals.gev import GeneralisedExtremeValue

_SCAN = np.sinh(np.linspace(-3.7, 4.9, 30))
"""Values of ln(1 + shape * largest excess / scale), between which the peaks of the likelihood are sought."""


@attrs.frozen
class GeneralisedPareto(Generalised):
    r"""$F(x) = 1 - (1 + \xi (x - \mu) / \sigma)^{-1 / \xi}$, which is smooth through $\xi = 0$.

    Here $\mu$ is the `location`, $\sigma$ the `scale` and $\xi$ the `shape`. WAFO's k is $-\xi$. The
    likelihood has no peak below a shape of -1.
    """

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return self.location, xp.where(self.shape < 0, self._end(xp), np.inf)

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return -xp.log(self.scale) - (1 + self.shape) * self._standard(xp, x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return -xp.expm1(-self._standard(xp, x))

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return xp.exp(-self._standard(xp, x))

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._at_standard(xp, -xp.log1p(-p))

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._at_standard(xp, -xp.log(p))

    def _moments(self) -> tuple[Array, Array]:
        excess = np.where(self.shape < 1, np.divide(self.scale, 1 - self.shape), np.inf)
        return self.location + excess, np.where(self.shape < 0.5, excess**2 / (1 - 2 * self.shape), np.inf)

    def _narrow(self, sample: Sample) -> dict[str, Domain]:
        return {**super()._narrow(sample), "location": Domain(at_most=sample.x[0])}

    def _ordinary_bounds(self) -> list[str]:
        return ["location"]

    def _location_guess(self, sample: Sample, matched: Array) -> Array:
        return sample.x[0] - np.ptp(sample.quantile(np.array([0, 0.5]))) / len(sample.x)

    def _mle_many(self, x: Floats, weights: Floats) -> tuple[Mapping[str, Floats], Flags] | None:
        if not {"scale", "shape"} <= set(self.free):
            return None
        location = x.min(axis=1) if "location" in self.free else np.full(len(x), self.location)
        scale, shape = _most_likely(x - location[:, None], weights)
        return {"location": location, "scale": scale, "shape": shape}, shape > LOWEST_SHAPE

    def _mle(self, sample: Sample) -> Start | None:
        with np.errstate(all="ignore"):
            found = self._mle_many(sample.x[None], sample.weights[None])
        if found is None or np.isnan(found[0]["shape"][0]):
            return None
        return {name: values[0] for name, values in found[0].items()}

    def maximum_likelihood(self, sample: Sample) -> Self:
        if "location" in self.free:
            return self._from_smallest(sample)
        fitted = super().maximum_likelihood(sample)
        if "shape" not in self.free or fitted.shape > LOWEST_SHAPE:
            return fitted
        warning = Notice(
            "The fit did not converge: the likelihood has no peak, and shape runs to -1, where the "
            "distribution ends at the largest value. Do not rely on it. Use more data, fix the shape, or "
            "try `pwm`.",
            code="not-converged",
            serious=True,
        )
        inference = Inference(
            estimator="mle",
            names=self.free,
            observations=sample.size,
            converged=False,
            at_bound=("shape",),
            warnings=(warning,),
        )
        return fitted.with_params({}, inference=inference)

    def _from_smallest(self, sample: Sample) -> Self:
        """The likelihood rises with the location, up to the smallest value, whose error is scale / n."""
        given = {name: value for name, value in self.params.items() if name not in self.free}
        rest = type(self)(location=float(sample.x[0]), **given).maximum_likelihood(sample)
        assert rest.inference is not None
        variance = np.array([[(rest.scale / sample.size) ** 2]])
        own = Inference(estimator="mle", names=("location",), observations=sample.size, covariance=variance)
        both = Inference.of_parts(
            [("", own), ("", rest.inference)], estimator="mle", observations=sample.size
        )
        return self.with_params(rest.params, inference=both)

    def poisson_maximum(self, count: float) -> Marginal:
        """The GEV of the largest of a Poisson number of draws, `count` on average; true above `location`."""
        self.require_values()
        location = float(self._at_standard(namespace(), math.log(count)))
        return GeneralisedExtremeValue(
            location=location, scale=self.scale * count**self.shape, shape=self.shape
        )


def _most_likely(excess: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Scale and shape for each row, from the likelihood along their ratio alone (Grimshaw 1993).

    A row whose likelihood has no peak gets the uniform distribution, or NaN if it rises towards heavy tails.
    """
    from scipy.optimize.elementwise import find_root

    largest = excess.max(axis=1)
    x, shares = excess / largest[:, None], weights / weights.sum(axis=1, keepdims=True)

    def profile(t: Array, rows: Indices | slice) -> tuple[Floats, Floats, Floats]:
        """The best scale and shape for a ratio, and the slope of the likelihood there."""
        ratio, values, mass = np.expm1(np.where(t == 0, 1e-9, t)), x[rows], shares[rows]
        bent = ratio[..., None] * values
        shape = np.einsum("ij,ij->i", mass, np.log1p(bent))
        rise = np.einsum("ij,ij->i", mass, values / (1 + bent))
        return shape / ratio, shape, (1 / ratio - rise / shape - rise) * (1 + ratio)

    scales, shapes, slopes = np.array([profile(t, slice(None)) for t in _SCAN]).transpose(1, 2, 0)
    crests = (slopes[:, :-1] > 0) & (slopes[:, 1:] <= 0)
    loss = np.log(scales) + shapes
    cell = np.where(crests, np.minimum(loss[:, :-1], loss[:, 1:]), np.inf).argmin(axis=1)
    valid = (x >= 0).all(axis=1)
    scale = np.where(valid & (slopes[:, -1] < 0), 1 + 1e-12, np.nan)
    shape = np.where(np.isnan(scale), np.nan, LOWEST_SHAPE)
    rows = np.flatnonzero(crests.any(axis=1) & valid)
    if len(rows):
        bracket = _SCAN[cell[rows]], _SCAN[cell[rows] + 1]
        root = find_root(
            lambda t, which: profile(t, which.astype(np.intp))[2],
            bracket,
            args=(rows,),
            tolerances={"xatol": 1e-10},
        )
        scale[rows], shape[rows], _ = profile(root.x, rows)
    return scale * largest, shape
