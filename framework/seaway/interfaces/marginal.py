"""The distribution of one variable."""

import abc
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.derived import admission, marginal_batches, marginal_numerics
from seaway.inference.censoring import censored_log_density, censored_sample, stand_ins, upper_ends
from seaway.inference.entrance import blaming, traceable
from seaway.inference.namespace import Namespace, namespace
from seaway.inference.parametric import attach
from seaway.inference.sample import Sample
from seaway.interfaces.base import Spec, build, name_of, overrides
from seaway.interfaces.distribution import Distribution, Estimator
from seaway.values.arrays import Array, Flags, Floats, as_count, generator
from seaway.values.circular import crosses_north
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.notices import Notice

Formula = Callable[[Namespace, Array], Array]


@attrs.frozen(kw_only=True)
class Paper:
    """The probability paper on which a family's quantiles lie on a straight line.

    Attributes:
        logarithmic: whether the line is in ln x, not x.
        parameters: the parameters that give a line of some intercept and slope. The reduced variate is
            the quantile at intercept 0 and slope 1.
        intercept: False where the line must pass through the origin.
    """

    logarithmic: bool
    parameters: Callable[[float, float], Mapping[str, float]]
    intercept: bool = True


@attrs.frozen
class Marginal(Distribution):
    """The distribution of one variable. Get one from `seaway.marginal`.

    Values are in the unit of the data. Densities, probabilities and quantiles also work inside JAX.

    To write a family, declare its `parameter()`s and write `_logpdf`, `_cdf` and `_guess`. Add `_support`
    unless the variable can take any value. Formulas use `xp`, are asked only inside the support, and must
    broadcast over parameters that are arrays. Closed forms of `_sf`, `_ppf`, `_isf`, `_moments`, `_mle` and
    `_mle_many` are optional.
    """

    kind: ClassVar[str] = "marginal"
    paper: ClassVar[Paper | None] = None
    circular: ClassVar[bool] = False
    """Whether it describes an angle in degrees."""

    @abc.abstractmethod
    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        """The log-density at x of any shape, broadcast with the parameters."""

    @abc.abstractmethod
    def _cdf(self, xp: Namespace, x: Array) -> Array:
        """P(X <= x), for x of any shape, broadcast with the parameters."""

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        """The lowest and the highest value: each a number, or an array shaped as the parameters."""
        return -np.inf, np.inf

    def _sf(self, xp: Namespace, x: Array) -> Array:
        """P(X > x), shaped as `_cdf`. It must keep its digits where 1 - cdf has none left."""
        complement = 1 - self._cdf(xp, x)
        return complement if xp.traced else marginal_numerics.mend_far_tail(self, x, complement)

    def _ppf(self, xp: Namespace, p: Array) -> Array:
        """The inverse of `_cdf`, for p of any shape in (0, 1), broadcast with the parameters."""
        return marginal_numerics.quantile(self, p, upper=False)

    def _isf(self, xp: Namespace, p: Array) -> Array:
        """The inverse of `_sf`, for p of any shape in (0, 1), broadcast with the parameters."""
        return marginal_numerics.quantile(self, p, upper=True)

    def _moments(self) -> tuple[Array, Array]:
        """The mean and the variance, in NumPy, shaped as the parameters; infinite where they do not exist."""
        return marginal_numerics.moments(self)[:2]

    def _mle_many(self, x: Floats, weights: Floats) -> tuple[Mapping[str, Floats], Flags] | None:
        """The `free` parameters of many samples, and whether they are at a peak, each of shape (samples,).

        `x` and `weights` have the shape (samples, values). None leaves the work to the general search.
        """
        return None

    def mean(self) -> Floats:
        """The expected value; infinite where the tail is too heavy for one."""
        return self._moment(0)

    def variance(self) -> Floats:
        """The variance; infinite where the tail is too heavy for one."""
        return self._moment(1)

    def skewness(self) -> Floats:
        """The third standardised moment; not finite where the tail is too heavy for one."""
        self.require_values()
        return marginal_numerics.moments(self)[2][()]

    @blaming
    def _moment(self, index: int) -> Floats:
        self.require_values()
        with np.errstate(all="ignore"):
            return np.asarray(self._moments()[index], dtype=float)[()]

    @traceable
    def support(self) -> tuple[Array, Array]:
        """The lowest and the highest value that the variable can take."""
        self.require_values()
        with np.errstate(all="ignore"):
            return self._support(namespace())

    @traceable
    def logpdf(self, x: ArrayLike) -> Floats:
        r"""The logarithm of the density.

        Args:
            x: values of the variable.

        Returns:
            $\ln f(x)$, which is minus infinity outside the support.
        """
        return self._on_support(self._logpdf, x, below=-np.inf, above=-np.inf, closed=True)

    @traceable
    def pdf(self, x: ArrayLike) -> Floats:
        """The probability density.

        Args:
            x: values of the variable.

        Returns:
            The density, per unit of the variable.
        """
        return namespace().exp(self.logpdf(x))

    @traceable
    def cdf(self, x: ArrayLike) -> Floats:
        """The distribution function.

        Args:
            x: values of the variable.

        Returns:
            The probability of a value up to `x`.
        """
        return self._on_support(self._cdf, x, below=0.0, above=1.0)

    @traceable
    def sf(self, x: ArrayLike) -> Floats:
        """The survival function, which stays accurate far into the tail.

        Args:
            x: values of the variable.

        Returns:
            The probability of a value above `x`.
        """
        return self._on_support(self._sf, x, below=1.0, above=0.0)

    @traceable
    def ppf(self, p: ArrayLike) -> Floats:
        """The quantile function, which is the inverse of `cdf`.

        Args:
            p: probabilities from 0 to 1.

        Returns:
            The values that the variable stays below with these probabilities.
        """
        return self._on_probabilities(self._ppf, p, *self.support())

    @traceable
    def isf(self, p: ArrayLike) -> Floats:
        """The inverse of `sf`. Use it for rare levels, where `ppf(1 - p)` loses digits.

        Args:
            p: probabilities from 0 to 1.

        Returns:
            The values that the variable exceeds with these probabilities.
        """
        return self._on_probabilities(self._isf, p, *self.support()[::-1])

    @traceable
    def to_normal(self, x: ArrayLike) -> Floats:
        """Map values to standard normal scores, accurately in both tails.

        Args:
            x: values of the variable.

        Returns:
            The standard normal values that have the same probabilities.
        """
        xp, below = namespace(), self.cdf(x)
        score = xp.special.ndtri(xp.where(below < 0.5, below, self.sf(x)))
        return xp.where(below < 0.5, score, -score)

    @traceable
    def from_normal(self, z: ArrayLike) -> Floats:
        """Map standard normal scores to values: the inverse of `to_normal`.

        Args:
            z: standard normal values.

        Returns:
            The values of the variable that have the same probabilities.
        """
        xp = namespace()
        z = xp.floats(z, "z")
        tail = xp.special.ndtr(xp.where(z > 0, -z, z))
        if xp.traced:
            return xp.where(z > 0, self.isf(xp.where(z > 0, tail, 0.5)), self.ppf(xp.where(z > 0, 0.5, tail)))
        model, (z, tail) = marginal_numerics.broadcast(self, z, tail)
        values = np.empty(z.shape)
        high = z > 0
        values[high] = marginal_numerics.take(model, high).isf(tail[high])
        values[~high] = marginal_numerics.take(model, ~high).ppf(tail[~high])
        return values

    def sample(self, n: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Draw independent values.

        Args:
            n: how many.
            seed: a whole number or a generator, to make the draws repeatable.

        Returns:
            The draws, of shape (n,).
        """
        return self.from_normal(generator(seed).standard_normal(as_count(n, "n")))

    def to_scipy(self) -> Any:
        """The same distribution as a frozen one of SciPy's, for its tests, plots and expectations."""
        from seaway.derived.scipy_bridge import FromMarginal

        if any(np.ndim(value) for value in self.params.values()):
            raise SeawayError("only a marginal with one value for each parameter can be handed to SciPy.")
        lower, upper = self.support()
        return FromMarginal(self, a=float(lower), b=float(upper), name=name_of(self))()

    @traceable
    def log_likelihood(
        self,
        x: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        censored: ArrayLike | None = None,
        upper: ArrayLike | None = None,
    ) -> Array:
        """The log-likelihood of some data, which a sampler such as NumPyro can use inside JAX.

        Args:
            x: the data, with none missing.
            weights, censored, upper: as for `fit`.

        Returns:
            The sum over the last axis of the data.
        """
        xp = namespace()
        x = xp.floats(x, "x")
        if censored is None and upper is None:
            terms = self.logpdf(x)
        else:
            terms = censored_log_density(self, x, upper_ends(x, censored, upper))
        if weights is None:
            return terms.sum(axis=-1)
        counts = xp.floats(weights, "weights")
        return (counts * xp.where(counts == 0, 0.0, terms)).sum(axis=-1)

    @blaming
    def fit(
        self,
        x: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        estimator: "Spec | None" = None,
        censored: ArrayLike | None = None,
        upper: ArrayLike | None = None,
    ) -> Self:
        """Estimate the parameters that were not given.

        A refit starts from the last fit. The data are treated as follows, and each change draws a warning.

        - Missing values are left out. Equal values are merged into weights, which changes nothing.
        - Zeros are taken as rounded calms where the family has no density at zero, and move half way to the
          next value.
        - Where a `location` is fitted by likelihood, a few zeros far below the rest (up to 1%) are left out.
          They would decide where the distribution starts, and so bend its tail.
        - Other stray low values are kept. A serious warning says so if they move the far tail by more than
          3%.

        Args:
            x: the data.
            weights: how often each value occurred.
            estimator: the name or the table of an estimator. Without one, it is the marginal's own, or else
                maximum likelihood.
            censored: true for each value that is only a lower bound, as when a buoy failed in the storm.
            upper: in place of `censored`, the upper ends of intervals that start at `x`. The two are equal
                for an exact value. Either may be infinite, for a bound on one side only.

        Returns:
            A new marginal. Its `inference` says how the fit went.

        Raises:
            SeawayError: if the data are too few, constant, infinite or outside a fixed support.

        Examples:
            >>> import seaway
            >>> hs = seaway.marginal("lognormal", mu=0.5, sigma=0.4).sample(5000, seed=1)
            >>> fitted = seaway.marginal("lognormal").fit(hs)
            >>> print(f"{fitted.mu:.1f} {fitted.sigma:.1f}", fitted.inference.converged)
            0.5 0.4 True
        """
        if censored is None and upper is None:
            sample = Sample.of({"the data": x}, weights)
            rows = sample = attrs.evolve(sample, warnings=(*sample.warnings, *self._angle_notices(x)))
        else:
            rows = censored_sample(x, censored, upper, weights)
            sample = Sample.of({"the data": stand_ins(*rows.columns)}, rows.weights)
        self._require_enough(sample)
        model, label = self.shaped(sample), name_of(self)
        if estimator is not None:
            model = attach(model, estimator=build(Estimator, estimator))
        if (rows.x < rows.columns[-1]).any():
            return model._fitted(admission.bounded_sample(model, rows), None)
        sample = admission.exact_sample(model, attrs.evolve(sample, warnings=rows.warnings), label)
        fitted = model._fitted(sample, None)
        with quietly():
            doubts = admission.doubts_of_strays(
                fitted, sample, lambda rest: fitted._fitted(rest, None), label
            )
        announce(doubts)
        return (
            attach(fitted, inference=fitted.inference.warned(*doubts))
            if doubts and fitted.inference
            else fitted
        )

    def _angle_notices(self, x: ArrayLike) -> list[Notice]:
        if self.circular or not crosses_north(x):
            return []
        text = (
            f"These are angles on both sides of north, but {name_of(self)} takes 359 degrees to be far from "
            "1 degree. The fit is therefore wrong. Use von-mises or von-mises-mixture."
        )
        return [Notice(text, code="angle", serious=True)]

    @blaming
    def fit_many(
        self, samples: ArrayLike | Sequence[ArrayLike], *, weights: ArrayLike | None = None
    ) -> marginal_batches.Fits:
        """Fit many small samples at once, far quicker than one by one.

        Args:
            samples: a list of samples, or an array with one in each row and NaN for no value.
            weights: how often each value occurred. One sample with several rows of weights is a bootstrap.

        Returns:
            The fits, with an array of values for each parameter. A sample that fails is marked, and stops no
            other.
        """
        return marginal_batches.fit_many(self, samples, weights, Marginal._fit_rows)

    def _fit_rows(self, x: Floats, weights: Floats) -> marginal_batches.Estimates:
        """By the quickest way that gives what `fit` would."""
        if self.estimator is None or self.estimator.plain_likelihood:
            with np.errstate(all="ignore"):
                own = self._mle_many(x, weights)
            if own is not None:
                return own
            if not overrides(self, Distribution, "maximum_likelihood"):
                narrows = overrides(self, Distribution, "_narrow")
                return marginal_batches.together(self, x, weights, narrows=narrows)
        return marginal_batches.one_by_one(self, x, weights, name_of(self))

    def admit(self, x: Floats, weights: Floats) -> tuple[Floats, tuple[str, ...]]:
        """The data as they can be fitted, and a warning if that changed them.

        Values beyond an end of the support that no free parameter moves are refused. Values on its lower
        end, where the density is zero or infinite, are rounded calms: they move half way to the next one.
        Stray zeros, which `fit` leaves out where the lower end is free, move to the next value.

        Args:
            x: the data, with none missing.
            weights: how often each value occurred.

        Returns:
            The values in the same order, and the warnings.
        """
        return admission.admitted(self, x, weights, name_of(self))

    def _on_support(
        self, formula: Formula, values: ArrayLike, *, below: float, above: float, closed: bool = False
    ) -> Floats:
        xp = namespace()
        x = xp.floats(values, "x")
        lower, upper = self.support()
        low, high = (x < lower, x > upper) if closed else (x <= lower, x >= upper)
        with np.errstate(all="ignore"):
            # A NaN from outside the support would spoil the gradient, even though it is not selected.
            result = formula(xp, xp.where(low | high, _interior(xp, lower, upper), x) if xp.traced else x)
        self._require_shape(result, x.shape, formula)
        if closed and not xp.traced:
            # On an end, a formula may meet 0 * inf. Its limit is then its value just inside.
            undefined = np.isnan(result) & ((x == lower) | (x == upper))
            if undefined.any():
                with np.errstate(all="ignore"):
                    inside = formula(
                        xp, np.where(x == lower, np.nextafter(x + 1e-300, np.inf), np.nextafter(x, -np.inf))
                    )
                result = np.where(undefined, np.where(np.isnan(inside), below, inside), result)
            low = low | np.isinf(x)
        return xp.where(low, below, xp.where(high, above, result))

    def _on_probabilities(self, formula: Formula, values: ArrayLike, at_zero: Array, at_one: Array) -> Floats:
        xp = namespace()
        p = xp.floats(values, "p")
        if xp.traced:
            inside = (p > 0) & (p < 1)
            ends = xp.where(p == 0, at_zero, xp.where(p == 1, at_one, np.nan))
            return xp.where(inside, formula(xp, xp.where(inside, p, 0.5)), ends)
        impossible = (p < 0) | (p > 1)
        if impossible.any():
            raise SeawayError(f"probabilities lie from 0 to 1, but {p[impossible].flat[0]:g} was given.")
        with np.errstate(all="ignore"):
            return np.where(p == 0, at_zero, np.where(p == 1, at_one, formula(xp, p)))


def _interior(xp: Namespace, lower: Array, upper: Array) -> Array:
    """Some value inside the support."""
    low, high = xp.where(xp.isinf(lower), 0.0, lower), xp.where(xp.isinf(upper), 0.0, upper)
    return xp.where(xp.isinf(upper), low + 1, xp.where(xp.isinf(lower), high - 1, (low + high) / 2))
