"""Khoudraji's device: an asymmetric copula from any two copulas."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar, Self

import attrs
import numpy as np
from scipy.special import ndtr

from seaway import Copula
from seaway.plugin import (
    Array,
    Domain,
    Namespace,
    Notice,
    Sample,
    Start,
    attach,
    namespace,
    option,
    parameter,
)
from seaway_plugins.copulas.exponent import Exponent, ExponentCopula, exponent_of
from seaway_plugins.copulas.independence import Independence
from seaway_plugins.copulas.strength import rough_tau
from seaway_plugins.logarithms import inside

LEAST_SHARE = 1e-30
"""Stands in for an exponent of 0, at which a part would be asked on the very edge of the square."""
IDLE_SHARE = 1e-9
SHARES = (0.08, 0.3, 0.5, 0.7, 0.92)
"""The values of alpha and of beta among which the starts of a fit are chosen."""
SCREENED_ROWS = 1000


@attrs.frozen
class Khoudraji(ExponentCopula):
    r"""$C(u, v) = C_1(u^\alpha, v^\beta)\, C_2(u^{1 - \alpha}, v^{1 - \beta})$, from `first` and `second`.

    It is asymmetric unless $\alpha = \beta$. With Gumbel's copula and independence, it is Tawn's copula of
    three parameters.

    A fit screens 25 pairs of $\alpha$ and $\beta$, and starts from the best of each region of them. No search
    proves that its optimum is the highest. A fit that ends where one of the two copulas has no effect says
    so.

    Its derivatives are the product rule on those of its parts, which autodiff supplies for a part that has
    only a CDF. Every term of that rule is positive, so nothing cancels in the corners.
    """

    first: Copula = option(doc="The copula of u^alpha and v^beta.")
    second: Copula = option(Independence(), "The copula of the rest.")
    alpha: Array = parameter("The share of u that goes to the first copula.", at_least=0, at_most=1)
    beta: Array = parameter("The share of v that goes to the first copula.", at_least=0, at_most=1)

    ordinary_bounds: ClassVar[tuple[str, ...]] = ("alpha", "beta")

    def _shares(self, xp: Namespace) -> list[Array]:
        shares = (self.alpha, self.beta, 1 - self.alpha, 1 - self.beta)
        return [xp.maximum(share, LEAST_SHARE) for share in shares]

    def _cdf(self, xp: Namespace, u: Array, v: Array) -> Array:
        a, b, c, d = (inside(xp, x**share) for x, share in zip((u, v, u, v), self._shares(xp), strict=True))
        return self.first._cdf(xp, a, b) * self.second._cdf(xp, c, d)

    def exponent(self, xp: Namespace, x: Array, y: Array) -> Exponent:
        a, b, c, d = self._shares(xp)
        one, two = exponent_of(self.first, xp, a * x, b * y), exponent_of(self.second, xp, c * x, d * y)
        return Exponent(
            one.value + two.value,
            _log_mixture(xp, (a, one.along_x), (c, two.along_x)),
            _log_mixture(xp, (b, one.along_y), (d, two.along_y)),
            _log_mixture(
                xp,
                (a * b, one.across),
                (c * d, two.across),
                (a * d, one.along_x + two.along_y),
                (c * b, two.along_x + one.along_y),
            ),
        )

    def _parts(self, alpha: float, beta: float) -> list[tuple[str, Copula, float, float]]:
        return [("first", self.first, alpha, beta), ("second", self.second, 1 - alpha, 1 - beta)]

    def _tails(self) -> tuple[float, float]:
        """Lower tails multiply, and survive only if alpha = beta; upper tails add up, each by its shares."""
        lower, upper, step = float(self.alpha == self.beta), 0.0, 1e-8
        for _, part, a, b in self._parts(self.alpha, self.beta):
            own_lower, own_upper = part._tails()
            lower *= own_lower if a else 1.0
            if own_upper and a and b:
                upper += (
                    a
                    + b
                    - exponent_of(part, namespace(), np.array(a * step), np.array(b * step)).value / step
                )
        return lower, upper

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        return {
            f"{name}.{key}": domain
            for name, part, *_ in self._parts(0, 0)
            for key, domain in part.domains(sample).items()
        }

    def _idle(self) -> dict[str, list[str]]:
        """The free parameters of each part that has no share."""
        return {
            name: [f"{name}.{key}" for key in part.free]
            for name, part, a, b in self._parts(self.alpha, self.beta)
            if part.free and min(a, b) < IDLE_SHARE
        }

    def _ordinary_bounds(self) -> list[str]:
        return [*super()._ordinary_bounds(), *(key for keys in self._idle().values() for key in keys)]

    def _fitted(self, sample: Sample, spec: Any) -> Self:
        """A part with a share of 0 drops out of the product, wherever the search left its parameters."""
        fitted = ExponentCopula._fitted(self, sample, spec)
        account = fitted.inference
        assert account is not None
        for name, idle in fitted._idle().items():
            resting = tuple(key for key in account.at_bound if key not in idle)
            text = (
                f"At alpha = {fitted.alpha:.3g} and beta = {fitted.beta:.3g} the {name} copula has no "
                "effect, and its parameters mean nothing. Independence in its place fits as well."
            )
            account = attrs.evolve(account, at_bound=resting).warned(Notice(text, code="idle-copula"))
        return attach(fitted, inference=account)

    def _guess(self, sample: Sample) -> Sequence[Start]:
        """The likeliest candidate of each region of alpha and beta: the optima lie in different ones."""
        rows = slice(None, None, math.ceil(len(sample.x) / SCREENED_ROWS))
        u, v, weights = (column[rows] for column in (*sample.columns, sample.weights))
        both = bool(self.first.free and self.second.free)
        best: dict[object, tuple[float, Start]] = {}
        for start in self._candidates(rough_tau(sample)):
            model = self.with_params(start)
            value = float(np.nan_to_num(weights @ model._logpdf(namespace(), u, v), nan=-np.inf))
            region = (
                np.sign(model.alpha - model.beta),
                both and np.sign(round(model.alpha + model.beta - 1, 1)),
            )
            if region not in best or value > best[region][0]:
                best[region] = value, start
        # Parts of one family can change places. Such starts tie, and rounding must not order them.
        return [start for _, start in sorted(best.values(), key=lambda pair: -np.round(pair[0], 6))]

    def _candidates(self, tau: float) -> Iterator[Start]:
        """For each pair of shares, parts that are strong enough to reach the data's tau through them."""
        free = {name: item.domain.typical() for name, item in self.parameters().items() if item.free}
        choices = (SHARES if name in free else (getattr(self, name),) for name in ("alpha", "beta"))
        for alpha, beta in itertools.product(*choices):
            start = {"alpha": alpha, "beta": beta}
            active = [item for item in self._parts(alpha, beta) if item[1].free]
            # Marshall and Olkin's tau: the most that a part can give with these shares.
            reach = sum(a * b / (a + b - a * b) for *_, a, b in active if a and b) or 1.0
            strong = _pairs_with(round(float(np.clip(tau / reach, -0.85, max(0.85, tau))), 2))
            for name, part, *_ in active:
                start |= {f"{name}.{key}": value for key, value in part.starts(strong)[0].items()}
            yield {name: start.get(name, typical) for name, typical in free.items()}


def _log_mixture(xp: Namespace, *terms: tuple[Array, Array]) -> Array:
    """ln of the sum of weight e^term. The shift is a whole number, so no derivative passes through it."""
    shift = xp.floor(functools.reduce(xp.maximum, (xp.log(weight) + term for weight, term in terms)))
    return shift + xp.log(sum(weight * xp.exp(term - shift) for weight, term in terms))


@functools.cache
def _pairs_with(tau: float) -> Sample:
    """A small sample of some strength, from which a part makes its own guess."""
    first, other = np.random.default_rng(0).standard_normal((2, 400))
    angle = math.pi * tau / 2
    second = math.sin(angle) * first + math.cos(angle) * other
    return Sample((ndtr(first), ndtr(second)), np.ones(len(first)))
