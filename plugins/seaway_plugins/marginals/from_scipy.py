"""Any continuous distribution of SciPy's."""

import math
import warnings
from typing import Any

import attrs
import numpy as np
from scipy import stats

from seaway import Marginal, SeawayError
from seaway.plugin import Array, Domain, Namespace, Sample, Start, located, option, parameter, unknown

GUESSED_VALUES = 200


@attrs.frozen
class FromScipy(Marginal):
    """A family of `scipy.stats` by its name, with SciPy's own parameters and signs.

    It is fitted by numerical derivatives, with a notice, and does not work inside JAX. Give `location=0` for
    a variable that starts there. In the other direction, any marginal has `to_scipy()`.
    """

    family: str = option(doc='The name in scipy.stats, such as "rice" or "burr12".')
    shapes: tuple[Array, ...] = parameter("SciPy's shape parameters, in its order.")
    location: Array = parameter("SciPy's loc. Give 0 for a variable that starts there.", unit="{x}")
    scale: Array = parameter("SciPy's scale.", above=0, unit="{x}")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        known = [name for name, item in vars(stats).items() if isinstance(item, stats.rv_continuous)]
        if self.family not in known:
            with located("family"):
                raise unknown("continuous distribution of SciPy", self.family, known)
        count, names = self._scipy.numargs, self._scipy.shapes or "none"
        shapes = (None,) * count if self.shapes is None else tuple(self.shapes)
        if len(shapes) != count:
            raise SeawayError(f"{self.family} takes {count} shapes ({names}), not {len(shapes)}.")
        object.__setattr__(self, "shapes", shapes)
        if None not in shapes and np.isnan(self._scipy.support(*shapes)).any():
            raise SeawayError(f"SciPy's {self.family} does not allow {names} = {list(shapes)}.")

    @property
    def _scipy(self) -> Any:
        return getattr(stats, self.family)

    def _call(self, method: str, *first: Array) -> Array:
        with warnings.catch_warnings():  # A search tries values at which SciPy's own routines complain.
            warnings.simplefilter("ignore", RuntimeWarning)
            return getattr(self._scipy, method)(*first, *self.shapes, loc=self.location, scale=self.scale)

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        """By hand, so that an end that rests on no unknown value is known before the fit."""
        low, high = self._standard_support()
        return self.location + (
            0.0 if np.all(low == 0) else self.scale * low
        ), self.location + self.scale * high

    def _standard_support(self) -> tuple[Array, Array]:
        # SciPy gives NaN for unknown shapes, also where the ends do not depend on them.
        fixed = type(self._scipy)._get_support is stats.rv_continuous._get_support
        return (self._scipy.a, self._scipy.b) if fixed else self._scipy.support(*self.shapes)

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        return self._call("logpdf", x)

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return self._call("cdf", x)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        return self._call("ppf", p) if self._has("_ppf") else super()._ppf(xp, p)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        return self._call("isf", p) if self._has("_isf") else super()._isf(xp, p)

    def _has(self, formula: str) -> bool:
        """Without a formula of its own, SciPy goes by 1 - p, which loses the tail, and a root at a time."""
        return getattr(type(self._scipy), formula) is not getattr(stats.rv_continuous, formula)

    def _moments(self) -> tuple[Array, Array]:
        mean, variance = self._call("stats")
        return np.where(np.isnan(mean), np.inf, mean), np.where(np.isnan(variance), np.inf, variance)

    def _narrow(self, sample: Sample) -> dict[str, Domain]:
        # The domains of the shapes are not public in SciPy. Without them, a search only takes more steps.
        described: list[Any] = getattr(self._scipy, "_shape_info", list)()
        limits = {
            f"shapes.{number}": Domain(above=shape.domain[0], below=shape.domain[1])
            for number, shape in enumerate(described, 1)
        }
        known = self.with_params(dict.fromkeys(self.free, math.nan))
        if known._standard_support()[0] == 0:
            limits["location"] = Domain(below=sample.x[0])
        return limits

    def _guess(self, sample: Sample) -> list[Start]:
        """SciPy's fit to some quantiles, and the same widened so that it holds every value."""
        names = [*(f"shapes.{number}" for number in range(1, len(self.shapes) + 1)), "location", "scale"]
        keys = [*(f"f{number}" for number in range(len(self.shapes))), "floc", "fscale"]
        given = {
            key: self.params[name] for key, name in zip(keys, names, strict=True) if name not in self.free
        }
        if len(given) == len(keys):
            return [{}]
        inner = sample.quantile((np.arange(GUESSED_VALUES) + 0.5) / GUESSED_VALUES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            try:
                found = self._scipy.fit(np.concatenate([sample.x[:1], inner, sample.x[-1:]]), **given)
            except (stats.FitError, ValueError) as error:
                raise SeawayError(f"SciPy finds no start for {self.family} on these data: {error}") from None
        start = dict(zip(names, map(float, found), strict=True))
        margin = 0.1 * sample.std(sample.x)
        return [
            start,
            start | {"location": start["location"] - margin, "scale": 1.1 * start["scale"] + margin},
        ]
