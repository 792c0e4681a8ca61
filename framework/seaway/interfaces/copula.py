"""The dependence between two variables."""

import abc
from collections.abc import Callable
from typing import ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.derived.copula_numerics import (
    LARGEST,
    SMALLEST,
    corner_integral,
    inner_edges,
    integrated,
    invert,
    slope,
    survival,
    tail_limit,
    uniform_rule,
)
from seaway.inference.compiled import Untraceable, derivative, evaluate
from seaway.inference.empirical import (
    TAIL_LEVEL,
    DependenceMeasures,
    EmpiricalCopula,
    on_unit_square,
    schmid_schmidt,
    tail_level,
    tie_probability,
)
from seaway.inference.entrance import blaming, traceable
from seaway.inference.implicit import traced_root
from seaway.inference.namespace import Namespace, namespace
from seaway.inference.parametric import attach, leaves
from seaway.inference.sample import Sample
from seaway.interfaces.base import Spec, name_of
from seaway.interfaces.distribution import Distribution
from seaway.values.arrays import Array, Floats, as_count, generator
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.notices import Notice

Formula = Callable[[Namespace, Array, Array], Array]

HEAVY_TIES = 0.05
"""The probability of a tie from which mean ranks bend a fit: that of 20 equally frequent values."""


@attrs.frozen
class Copula(Distribution):
    """The joint distribution of two uniform variables, U and V. Get one from `seaway.copula`.

    Its densities and distribution functions take numbers or arrays, and also work inside JAX.

    To write a family, declare its `parameter()`s and write `_cdf` with `xp`, for the open unit square. The
    density and the conditional distributions follow by automatic differentiation. You may instead write
    `_logpdf`, `_h1` and, unless the family is `exchangeable`, `_h2`. The distribution function then follows
    by quadrature. The arguments of a formula have one shape, and so must its result.
    """

    kind: ClassVar[str] = "copula"
    exchangeable: ClassVar[bool] = False
    """Whether C(u, v) = C(v, u), so that `_h2` and its inverse follow from `_h1` and its inverse."""
    ordinary_bounds: ClassVar[tuple[str, ...]] = ()
    """Parameters whose bounds are ordinary members of the family, so that resting there draws no warning."""

    def __init_subclass__(cls) -> None:
        """A class that gives its density and its h-functions needs no `_cdf` of its own."""
        super().__init_subclass__()
        needed = ("_logpdf", "_h1") if cls.exchangeable else ("_logpdf", "_h1", "_h2")
        if cls._cdf is Copula._cdf and all(
            getattr(cls, name) is not getattr(Copula, name) for name in needed
        ):
            cls._cdf = Copula._integrated_h1  # type: ignore[method-assign]

    @abc.abstractmethod
    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        """P(U <= u and V <= v), shaped as u and v."""

    def _integrated_h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        return integrated(xp, lambda a, b: self._h1(xp, a, b), u, v, leaves(self))

    def _h1(self, xp: Namespace, u: Array, v: Array) -> Array:
        """P(V <= v given U = u), shaped as u and v."""
        return self._derived(xp, _derived_h1, lambda: slope(lambda x: self._cdf(xp, x, v), u), u, v)

    def _h2(self, xp: Namespace, u: Array, v: Array) -> Array:
        """P(U <= u given V = v), shaped as u and v."""
        if self.exchangeable:
            return self._h1(xp, v, u)
        return self._derived(xp, _derived_h2, lambda: slope(lambda x: self._cdf(xp, u, x), v), u, v)

    def _logpdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        """The log-density, shaped as u and v."""

        def by_differences() -> Floats:
            return np.log(np.maximum(slope(lambda x: self._h1(xp, u, x), v), SMALLEST))

        return self._derived(xp, _derived_logpdf, by_differences, u, v)

    def _h1_and_logpdf(self, xp: Namespace, u: Array, v: Array) -> tuple[Array, Array]:
        """`_h1` and `_logpdf`, which each step of an inversion needs, where the two share their work."""
        return self._h1(xp, u, v), self._logpdf(xp, u, v)

    def _h1_inverse(self, xp: Namespace, u: Array, p: Array) -> Array:
        """The v at which `_h1` is p, shaped as u and p."""
        if xp.traced:
            return traced_root(lambda x: self._h1(xp, u, x) - p, *inner_edges(xp), middle=0.5)
        return invert(lambda given, x: self._h1_and_logpdf(xp, given, x), u, p)

    def _h2_inverse(self, xp: Namespace, p: Array, v: Array) -> Array:
        """The u at which `_h2` is p, shaped as p and v."""
        if self.exchangeable:
            return self._h1_inverse(xp, v, p)
        if xp.traced:
            return traced_root(lambda x: self._h2(xp, x, v) - p, *inner_edges(xp), middle=0.5)
        return invert(lambda given, x: (self._h2(xp, x, given), self._logpdf(xp, x, given)), v, p)

    def _tau(self) -> float:
        """Kendall's tau, one number."""
        # 4 E[C(U, V)] - 1, over the Rosenblatt square. An asymmetric ridge bends it sharply along p.
        (u, across), (p, up) = uniform_rule(64), uniform_rule(400)
        return float(4 * across @ self.cdf(u[:, None], self.h1_inverse(u[:, None], p)) @ up - 1)

    def _tails(self) -> tuple[float, float]:
        """The classical coefficients of lower and of upper tail dependence, two numbers."""
        return tail_limit(self.cdf), tail_limit(survival(self.cdf))

    def _ordinary_bounds(self) -> list[str]:
        return [*self.ordinary_bounds, *super()._ordinary_bounds()]

    def _derived(
        self, xp: Namespace, by_autodiff: Callable[..., Array], otherwise: Callable[[], Floats], *at: Array
    ) -> Array:
        if xp.traced:
            return by_autodiff(self, *at)
        try:
            return evaluate(by_autodiff, self, *at)
        except Untraceable:
            return otherwise()

    @traceable
    def cdf(self, u: ArrayLike, v: ArrayLike) -> Floats:
        r"""The distribution function.

        Args:
            u, v: values from 0 to 1.

        Returns:
            $C(u, v) = P(U \le u, V \le v)$.
        """
        return self._on_square(
            self._cdf, u, v, lambda a, b, c: np.clip(c, np.maximum(a + b - 1, 0), np.minimum(a, b))
        )

    @traceable
    def logpdf(self, u: ArrayLike, v: ArrayLike) -> Floats:
        r"""The logarithm of the density.

        Args:
            u, v: values from 0 to 1.

        Returns:
            $\ln c(u, v)$.
        """
        return self._on_square(self._logpdf, u, v, lambda a, b, c: c)

    @traceable
    def pdf(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The density.

        Args:
            u, v: values from 0 to 1.

        Returns:
            $c(u, v)$, which is 1 everywhere for independent variables.
        """
        return namespace().exp(self.logpdf(u, v))

    @traceable
    def h1(self, u: ArrayLike, v: ArrayLike) -> Floats:
        r"""The distribution of V given U, which is the derivative of `cdf` in u.

        Args:
            u, v: values from 0 to 1.

        Returns:
            $P(V \le v \mid U = u)$.
        """
        return self._on_square(self._h1, u, v, lambda a, b, c: _probability(c, b))

    @traceable
    def h2(self, u: ArrayLike, v: ArrayLike) -> Floats:
        r"""The distribution of U given V, which is the derivative of `cdf` in v.

        Args:
            u, v: values from 0 to 1.

        Returns:
            $P(U \le u \mid V = v)$.
        """
        return self._on_square(self._h2, u, v, lambda a, b, c: _probability(c, a))

    @traceable
    def h1_inverse(self, u: ArrayLike, p: ArrayLike) -> Floats:
        """The quantile of V given U.

        Args:
            u: the given values, from 0 to 1.
            p: probabilities.

        Returns:
            The v at which `h1(u, v)` is `p`.
        """
        return self._on_square(self._h1_inverse, u, p, lambda a, b, c: _probability(c, b))

    @traceable
    def h2_inverse(self, p: ArrayLike, v: ArrayLike) -> Floats:
        """The quantile of U given V.

        Args:
            p: probabilities.
            v: the given values, from 0 to 1.

        Returns:
            The u at which `h2(u, v)` is `p`.
        """
        return self._on_square(self._h2_inverse, p, v, lambda a, b, c: _probability(c, a))

    @blaming
    def tau(self) -> float:
        """Kendall's rank correlation."""
        self.require_values()
        return float(self._tau())

    @blaming
    def measures(self, *, level: float = TAIL_LEVEL) -> DependenceMeasures:
        """Measure the dependence, as a whole and in the tails.

        Data give only estimates at a finite level, so hold them against the two Schmid-Schmidt coefficients
        and not against the classical limits. The two kinds differ: Clayton's copula at 2 has a limit of
        0.707, and a coefficient of 0.827 at a level of 0.01.

        Args:
            level: the share of each variable that counts as its tail, for Schmid and Schmidt's coefficients.

        Returns:
            Kendall's tau, Spearman's rho and both kinds of tail dependence.
        """
        level, tau = tail_level(level), self.tau()
        lower, upper = self._tails()
        return DependenceMeasures(
            tau=tau,
            rho=schmid_schmidt(corner_integral(self.cdf, 1.0), 1.0),
            lower_tail=float(lower),
            upper_tail=float(upper),
            lower_schmid_schmidt=schmid_schmidt(corner_integral(self.cdf, level), level),
            upper_schmid_schmidt=schmid_schmidt(corner_integral(survival(self.cdf), level), level),
            level=level,
        )

    def sample(self, n: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Draw independent pairs.

        Args:
            n: how many.
            seed: a whole number or a generator, to make the draws repeatable.

        Returns:
            The draws, of shape (n, 2), with U in the first column.
        """
        u, p = generator(seed).uniform(2.0**-53, LARGEST, (2, as_count(n, "n")))
        return np.column_stack([u, self.h1_inverse(u, p)])

    @blaming
    def fit(
        self, u: ArrayLike, v: ArrayLike, *, weights: ArrayLike | None = None, estimator: "Spec | None" = None
    ) -> Self:
        """Estimate the parameters that were not given.

        Missing values are left out, with a warning. It also warns if the family cannot reach the data's
        dependence, and if two observations tie with a probability above 0.05. Searches stop near a tau of
        0.995. The standard errors of maximum likelihood take the ranks as exact, and so are somewhat low.

        Args:
            u, v: ranks strictly between 0 and 1, such as `seaway.comparison.empirical_copula` gives.
            weights: how often each pair occurred.
            estimator: "mle", "tau", "cvm" or another. Without one, it is the copula's own, or else maximum
                likelihood.

        Returns:
            A new copula. Its `inference` says how the fit went.

        Raises:
            SeawayError: if the values are no ranks, one variable is constant, or the two are perfectly
                dependent.
        """
        sample = Sample.of({"u": u, "v": v}, weights)
        for name, column in zip("uv", sample.columns, strict=True):
            outside = (column <= 0) | (column >= 1)
            if outside.any():
                raise SeawayError(
                    f"{name} must lie strictly between 0 and 1, but holds {column[outside][0]:g}. "
                    "Give ranks divided by n + 1, not the measurements."
                )
        self._require_enough(sample)
        with quietly():
            fitted = self.shaped(sample)._fitted(_examined(sample) if self.free else sample, estimator)
        assert fitted.inference is not None
        warnings = (*fitted.inference.warnings, *_out_of_reach(fitted, sample))
        announce(warnings)
        return attach(fitted, inference=attrs.evolve(fitted.inference, warnings=warnings))

    def _on_square(
        self, formula: Formula, first: ArrayLike, second: ArrayLike, mend: Callable[..., Array]
    ) -> Floats:
        """Check the arguments, evaluate just inside the square, and let `mend` make the edges exact."""
        xp = namespace()
        self.require_values()
        if xp.traced:
            a, b = xp.broadcast_arrays(xp.floats(first, "u"), xp.floats(second, "v"))
            result = formula(xp, _just_inside(xp, a), _just_inside(xp, b))
            return xp.where((a >= 0) & (a <= 1) & (b >= 0) & (b <= 1), result, np.nan)
        a, b = on_unit_square(first, second)
        with np.errstate(all="ignore"):
            result = formula(xp, np.clip(a, SMALLEST, LARGEST), np.clip(b, SMALLEST, LARGEST))
            self._require_shape(result, a.shape, formula)
            if np.isnan(result).any():  # On an edge itself, a formula that overflows is asked further in.
                inner = (np.where(c == 0, 1e-15, np.where(c == 1, 1 - 1e-15, c)) for c in (a, b))
                result = np.where(np.isnan(result), formula(xp, *inner), result)
        missing, result = np.isnan(a + b), mend(a, b, result)
        undefined = np.isnan(result) & ~missing
        if undefined.any():
            raise SeawayError(
                f"the copula {name_of(self)!r} is undefined at ({a[undefined][0]:g}, {b[undefined][0]:g}) "
                f"with {self.params}. Use weaker dependence, or mend the formula that overflows."
            )
        return np.where(missing, np.nan, result)


def _examined(sample: Sample) -> Sample:
    """Refuse perfect dependence, and warn of heavy ties."""
    some = slice(None, None, 1 + len(sample.x) // 4000)
    if all(_monotone(*(column[rows] for column in sample.columns)) for rows in (some, slice(None))):
        raise SeawayError(
            "the two variables are perfectly dependent: each is a monotone function of the other, and no "
            "copula with a density describes that. Model one of them, and compute the other from it."
        )
    chances = [tie_probability(column[some], sample.weights[some]) for column in sample.columns]
    warnings = [
        Notice(
            f"{name} is heavily tied: {chance:.0%} of all pairs of observations share a value. That biases "
            "the copula. Use finer data, or the preparation 'break-ties'.",
            code="rounded-values",
        )
        for name, chance in zip(("The first variable", "The second variable"), chances, strict=True)
        if chance > HEAVY_TIES
    ]
    return attrs.evolve(sample, warnings=(*sample.warnings, *warnings))


def _out_of_reach(copula: Copula, sample: Sample) -> list[str]:
    """A likelihood may peak just short of a bound, though the data lie far beyond the whole family."""
    assert copula.inference is not None
    if len(copula.free) != 1 or copula.inference.at_bound or copula.free[0] in copula.ordinary_bounds:
        return []
    name = copula.free[0]
    domain = copula.parameters()[name].domain
    ends = domain.lower, domain.upper
    if not all(domain.contains(end) for end in ends):
        return []
    taus = [copula.with_params({name: value}).tau() for value in (*ends, copula.params[name])]
    observed = EmpiricalCopula(sample.x, sample.columns[1], sample.weights).tau()
    if min(taus) <= observed <= max(taus):
        return []
    text = (
        f"The copula {name_of(copula)} cannot reach the data's tau of {observed:.3f}. Its own lies from "
        f"{min(taus):.3f} to {max(taus):.3f}, so it misses their dependence. Choose another family."
    )
    return [Notice(text, "out-of-reach")]


def _monotone(u: Floats, v: Floats) -> bool:
    order = np.argsort(u)
    across, up = np.sign(np.diff(u[order])), np.sign(np.diff(v[order]))
    return bool((up == across).all() or (up == -across).all())


def _just_inside(xp: Namespace, u: Array) -> Array:
    """`clip` would halve the derivative of a value that lies exactly on a limit."""
    low, high = inner_edges(xp)
    return xp.where(u < low, low, xp.where(u > high, high, u))


def _probability(values: Floats, argument: Floats) -> Floats:
    return np.where((argument == 0) | (argument == 1), argument, np.clip(values, 0, 1))


def _derived_h1(copula: Copula, u: Array, v: Array) -> Array:
    return derivative(lambda x: copula.cdf(x, v), u)


def _derived_h2(copula: Copula, u: Array, v: Array) -> Array:
    return derivative(lambda x: copula.cdf(u, x), v)


def _derived_logpdf(copula: Copula, u: Array, v: Array) -> Array:
    xp = namespace()
    return xp.log(xp.maximum(derivative(lambda x: copula.h1(u, x), v), SMALLEST))
