"""A mixture of lognormal distributions."""

import functools
import math
from collections.abc import Callable
from typing import Self

import attrs
import numpy as np

from seaway import Marginal, SeawayError
from seaway.plugin import (
    Array,
    Domain,
    Namespace,
    Notice,
    Sample,
    Start,
    attach,
    maximise_likelihood,
    option,
    parameter,
)
from seaway_plugins.marginals.mixture_search import Components, expectation_maximisation, narrowest
from seaway_plugins.marginals.normal import LOG_ROOT_TWO_PI, Lognormal

MOST_COMPONENTS = 12


@attrs.frozen
class LognormalMixture(Marginal):
    r"""$F(x) = \sum_j w_j \Phi((\ln x - \mu_j) / \sigma_j)$. The last `weight` is what the others leave.

    It is fitted by EM from eight starts, and then by Newton's method. No sigma falls below half the rounding
    step of the data. Unless `components` is given, the lowest BIC chooses their number, and passes over a
    mixture with a component that describes only a few values. With `components` given, such a component is
    held wider, with a warning.
    """

    weight: tuple[Array, ...] = parameter(
        "The share of each component; the last may be left out.", above=0, at_most=1
    )
    mu: tuple[Array, ...] = parameter("The mean of ln x in each component.", unit="ln({x})")
    sigma: tuple[Array, ...] = parameter("The standard deviation of ln x in each component.", above=0)
    components: int | None = option(
        None, "Their number; by the lowest BIC if not given.", at_least=1, at_most=MOST_COMPONENTS
    )
    most_components: int = option(5, "The most that BIC may choose.", at_least=1, at_most=MOST_COMPONENTS)

    def _count(self, whole: bool) -> int:
        """Of the components, or 0 if nothing tells. Weights that are not `whole` leave one more."""
        stated = self.components or len(self.mu or self.sigma or ())
        if stated or not self.weight:
            return stated
        return len(self.weight) if whole else len(self.weight) + 1

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        weight = self.weight
        known = [value for value in weight or () if isinstance(value, float | int)]
        whole = len(known) == len(weight or ()) and math.isclose(sum(known), 1, abs_tol=1e-9)
        count = self._count(whole)
        if not count:
            return
        if whole and len(weight) == count:
            weight = weight[:-1]
        for name, values, length in (
            ("mu", self.mu, count),
            ("sigma", self.sigma, count),
            ("weight", weight, count - 1),
        ):
            if values is not None and len(values) != length:
                rule = f"{count} values" + (" that add up to 1" if name == "weight" else "")
                raise SeawayError(f"for {count} components, {name} takes {rule}, not {list(values)}.")
            object.__setattr__(self, name, (None,) * length if values is None else values)
        if sum(known[: count - 1]) >= 1:
            raise SeawayError("the weights leave nothing for the last component: they must add up to 1.")

    @property
    def weights(self) -> tuple[Array, ...]:
        """The shares of all components."""
        self.require_values()
        return (*self.weight, 1 - sum(self.weight)) if isinstance(self.mu, tuple) else (1.0,)

    def _components(self) -> list[tuple[Array, Array, Array]]:
        """The weight, mu and sigma of each."""
        mu, sigma = (self.mu, self.sigma) if isinstance(self.mu, tuple) else ([self.mu], [self.sigma])
        return list(zip(self.weights, mu, sigma, strict=True))

    def _mixed(self, value: Callable[[Lognormal], Array]) -> Array:
        return sum(
            w * value(Lognormal().with_params({"mu": m, "sigma": s})) for w, m, s in self._components()
        )

    def _support(self, xp: Namespace) -> tuple[Array, Array]:
        return 0.0, np.inf

    def _logpdf(self, xp: Namespace, x: Array) -> Array:
        logs = xp.log(x)
        terms = [xp.log(w / s) - ((logs - m) / s) ** 2 / 2 for w, m, s in self._components()]
        # The shift keeps the largest term from underflow. It is whole, so no derivative passes through it.
        shift = xp.floor(functools.reduce(xp.maximum, terms))
        return shift + xp.log(sum(xp.exp(term - shift) for term in terms)) - logs - LOG_ROOT_TWO_PI

    def _cdf(self, xp: Namespace, x: Array) -> Array:
        return self._beyond(xp, x, 1)

    def _sf(self, xp: Namespace, x: Array) -> Array:
        return self._beyond(xp, x, -1)

    def _beyond(self, xp: Namespace, x: Array, side: int) -> Array:
        logs, terms = xp.log(x), self._components()
        return xp.minimum(sum(w * xp.special.ndtr(side * (logs - m) / s) for w, m, s in terms), 1.0)

    def _moments(self) -> tuple[Array, Array]:
        mean = self._mixed(Lognormal.mean)
        return mean, self._mixed(lambda part: part.variance() + (part.mean() - mean) ** 2)

    def _guess(self, sample: Sample) -> Start:
        if not isinstance(self.mu, tuple):
            raise SeawayError("only `mle` can choose the form of lognormal-mixture. Give `components`.")
        return self._search(sample, len(self.mu), narrowest(sample)).start()

    def _search(self, sample: Sample, count: int, floor: float) -> Components:
        given = {name: value for name, value in self.params.items() if name not in self.free}
        return expectation_maximisation(sample, count, floor, given)

    def maximum_likelihood(self, sample: Sample) -> Self:
        """EM from several starts finds the highest peak, and Newton's method settles on it."""
        if not self.free:
            return super().maximum_likelihood(sample)
        floor = narrowest(sample)
        if self.components is None and self.free == tuple(self.params):
            return self._by_bic(sample, floor)
        found = self._search(sample, len(self.mu), floor)
        if not found.collapsed or len(self.mu) == 1:
            return self._settled(sample, found, floor)
        floor = max(floor, sample.std(np.log(sample.x)) / 4)
        fitted = self._settled(sample, self._search(sample, len(self.mu), floor), floor)
        assert fitted.inference is not None
        warning = Notice(
            f"A component would collapse onto a few values, so each sigma was held at {floor:.3g} or more. "
            "Use fewer components.",
            code="narrow-component",
        )
        return attach(fitted, inference=fitted.inference.warned(warning))

    def _by_bic(self, sample: Sample, floor: float) -> Self:
        found: list[tuple[float, Components]] = []
        for count in range(1, min(self.most_components, max(1, len(sample.x) // 4)) + 1):
            best = self._search(sample, count, floor)
            if count == 1 or not best.collapsed:
                found.append(((3 * count - 1) * math.log(sample.size) - 2 * best.log_likelihood, best))
            if count >= len(min(found, key=lambda item: item[0])[1].mu) + 2:
                break
        for _, best in sorted(found, key=lambda item: item[0]):
            blank = (None,) * len(best.mu)
            shaped = attach(self, weight=blank[1:], mu=blank, sigma=blank, _estimated=frozenset())
            fitted = shaped._settled(sample, best, floor)
            if fitted.inference and fitted.inference.converged and not fitted.inference.at_bound:
                break
        return fitted

    def _settled(self, sample: Sample, found: Components, floor: float) -> Self:
        limits = {
            f"sigma.{number}": Domain(at_least=max(floor, sigma / 2))
            for number, sigma in enumerate(found.sigma if len(found.mu) > 1 else (), 1)
        }
        return maximise_likelihood(
            self.with_params({}), _log_density, sample, [found.start()], domains=limits
        )


def _log_density(model: LognormalMixture, x: Array) -> Array:
    return model.logpdf(x)
