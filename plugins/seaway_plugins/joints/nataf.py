"""The Nataf model: marginals whose normal scores are jointly normal."""

import itertools
from typing import Any, Literal, Self

import attrs
import numpy as np
from scipy.optimize import brentq

from seaway import Marginal, Record, SeawayError
from seaway.plugin import Floats, Inference, Notice, Sample, attach, namespace, option, parameter
from seaway_plugins.joints.joined import JoinedMarginals

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(32)
_REACH = 8.0
_STRONGEST = 1 - 1e-9


@attrs.frozen
class Nataf(JoinedMarginals):
    """2 to 20 marginals, joined by a Gaussian copula.

    By default it keeps the correlations of the data themselves. Where no normal distribution gives all of
    them together, it takes those of their normal scores, with a warning.
    """

    rho: tuple[Any, ...] | Any = parameter(
        "The correlation of the normal scores; with more variables, of the pairs 12, 13, ..., 23, ...",
        above=-1,
        below=1,
    )
    fitting: Literal["pearson", "normal-scores"] = option(
        "pearson", "What the model keeps of the data: their own correlation, or that of their normal scores."
    )

    def __attrs_post_init__(self) -> None:
        if not 2 <= len(self.marginals) <= 20:
            raise SeawayError(f"nataf joins 2 to 20 variables, but `marginals` has {len(self.marginals)}.")
        count = len(self._pairs)
        values = (None,) * count if self.rho is None else self._correlations
        if len(values) != count:
            raise SeawayError(
                f"rho needs a value for each of the {count} pairs of variables, not {len(values)}."
            )
        object.__setattr__(self, "rho", values if count > 1 else values[0])
        if all(isinstance(value, float | int) for value in values):
            self._factor()

    @property
    def _pairs(self) -> list[tuple[int, int]]:
        return list(itertools.combinations(range(len(self.marginals)), 2))

    @property
    def _correlations(self) -> tuple[Any, ...]:
        return self.rho if isinstance(self.rho, tuple) else (self.rho,)

    def _factor(self) -> Floats:
        """The lower Cholesky factor of the correlation matrix."""
        xp, size = namespace(), len(self.marginals)
        entries = dict(zip(self._pairs, self._correlations, strict=True))
        rows = [[entries.get((min(i, j), max(i, j)), 1.0) for j in range(size)] for i in range(size)]
        try:
            return xp.linalg.cholesky(xp.asarray(rows, dtype=float))
        except np.linalg.LinAlgError:
            raise SeawayError(
                "no normal distribution has these correlations together. Try fitting = 'normal-scores', or "
                "leave out a variable that the others determine."
            ) from None

    def _fit_dependence(self, record: Record, admitted: Floats) -> tuple[Self, str, Inference]:
        weights = np.ones(len(record)) if record.weights is None else record.weights
        columns = admitted if self.fitting == "pearson" else np.clip(self._scores(admitted), -_REACH, _REACH)
        names, values = [f"rho.{i + 1}" for i in range(len(self._pairs))] if self._pairs[1:] else ["rho"], {}
        for key, (i, j) in zip(names, self._pairs, strict=True):
            if key in self.free:
                values[key] = self._matched(
                    i, j, Sample((columns[:, i], columns[:, j]), weights).correlation()
                )
        fitted = self.with_params(values)
        try:
            fitted._factor()
        except SeawayError:
            if self.fitting != "pearson":
                raise
            return self._by_scores(record, admitted)
        account = Inference(estimator=self.fitting, names=tuple(values), observations=record.states)
        if self.fitting == "normal-scores" and "rho" in values:  # Fisher's, for one normal pair.
            variance = (1 - values["rho"] ** 2) ** 2 / record.states
            account = attrs.evolve(account, covariance=np.array([[variance]]))
        return attach(fitted, marginals=self.marginals), "", account

    def _by_scores(self, record: Record, admitted: Floats) -> tuple[Self, str, Inference]:
        """Matched pair by pair, strong correlations may contradict each other. Those of scores cannot."""
        fitted, prefix, account = attach(self, fitting="normal-scores")._fit_dependence(record, admitted)
        text = (
            "With these marginals, no normal distribution gives all of the data's correlations together. "
            "Those of their normal scores were taken, as with fitting = 'normal-scores'."
        )
        return fitted, prefix, account.warned(Notice(text, code="normal-scores"))

    def _matched(self, i: int, j: int, observed: float) -> float:
        """The rho that gives two variables the observed correlation (Liu and Der Kiureghian 1986)."""
        pair = f"{self.names[i]} and {self.names[j]}"
        if abs(observed) > _STRONGEST:
            raise SeawayError(f"{pair} are perfectly dependent. Model one, and compute the other from it.")
        if self.fitting == "normal-scores":
            return observed
        first, second = (self.marginals[self.names[index]] for index in (i, j))
        low, high = (_pearson(first, second, end) for end in (-_STRONGEST, _STRONGEST))
        if not low < observed < high:
            raise SeawayError(
                f"{pair} have a correlation of {observed:.3f}, and their marginals allow only {low:.3f} to "
                f"{high:.3f}. Choose other marginals, or fitting = 'normal-scores'."
            )
        return float(brentq(lambda rho: _pearson(first, second, rho) - observed, -_STRONGEST, _STRONGEST))

    def _scores(self, x: Floats) -> Floats:
        return namespace().column_stack(
            [own.to_normal(x[:, i]) for i, own in enumerate(self.marginals.values())]
        )

    def _independent(self, scores: Floats) -> Floats:
        """A score that is infinite, on the edge of a support, counts as the largest that floats can hold."""
        return namespace().clip(scores, -38, 38) @ namespace().linalg.inv(self._factor()).T

    def _log_dependence(self, x: Floats) -> Floats:
        scores = namespace().clip(self._scores(x), -38, 38)
        squares = (scores**2 - self._independent(scores) ** 2).sum(axis=1)
        return squares / 2 - namespace().log(namespace().diag(self._factor())).sum()

    def _to_normal(self, x: Floats) -> Floats:
        return self._independent(self._scores(x))

    def _from_normal(self, z: Floats) -> Floats:
        scores = z @ self._factor().T
        return namespace().column_stack(
            [own.from_normal(scores[:, i]) for i, own in enumerate(self.marginals.values())]
        )


def _pearson(first: Marginal, second: Marginal, rho: float) -> float:
    """The correlation of two variables whose normal scores have the correlation rho."""
    z, other = (axis.ravel() for axis in np.meshgrid(_NODES, _NODES))
    x = np.tile(first.from_normal(np.clip(_NODES, -_REACH, _REACH)), len(_NODES))
    y = second.from_normal(np.clip(rho * z + np.sqrt(1 - rho**2) * other, -_REACH, _REACH))
    return Sample((x, y), np.outer(_WEIGHTS, _WEIGHTS).ravel()).correlation()
