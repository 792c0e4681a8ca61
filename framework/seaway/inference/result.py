"""The account of a fit."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np

from seaway.values.arrays import Flags, Floats, as_number
from seaway.values.notices import about


@attrs.frozen(eq=False, kw_only=True)
class Inference:
    """How a fit went.

    Attributes:
        estimator: the method, in a word.
        names: the estimated parameters, in the order of `covariance`.
        observations: their number, or the sum of their weights.
        log_likelihood: at the estimate, whatever the estimator; NaN for a model without a density.
        converged: False when the estimate is not an optimum. `warnings` then says why.
        at_bound: the parameters that rest on an end of their domain.
        smoothing_parameters: how many more a part is worth that has none by name, such as a kernel estimate.
        warnings: the reasons to doubt the fit.
        covariance: that of the estimates, or a function that gives it when it is first asked for.
    """

    estimator: str
    names: tuple[str, ...]
    observations: float
    log_likelihood: float = math.nan
    converged: bool = True
    at_bound: tuple[str, ...] = ()
    smoothing_parameters: float = 0.0
    warnings: tuple[str, ...] = ()
    _covariance: Floats | Callable[[], Floats] | None = attrs.field(default=None, repr=False)

    @cached_property
    def covariance(self) -> Floats:
        """Of the estimates, for independent observations. NaN where a parameter has no standard error."""
        if self._covariance is None:
            return np.full((len(self.names),) * 2, np.nan)
        return self._covariance() if callable(self._covariance) else self._covariance

    @property
    def standard_errors(self) -> dict[str, float]:
        """The roots of the diagonal of `covariance`, by name."""
        return dict(zip(self.names, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    def margins(self, *, confidence: float = 0.95) -> dict[str, float]:
        """How far the confidence interval of each estimate reaches to either side, if it is normal.

        Args:
            confidence: a share, such as 0.95.

        Returns:
            The half-width of each interval by name, in the unit of its parameter.
        """
        return {name: normal_reach(confidence) * error for name, error in self.standard_errors.items()}

    @property
    def aic(self) -> float:
        """Akaike's criterion; lower is better."""
        return 2 * (len(self.names) + self.smoothing_parameters) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """Schwarz's criterion; lower is better."""
        count = len(self.names) + self.smoothing_parameters
        return count * math.log(self.observations) - 2 * self.log_likelihood

    def warned(self, *warnings: str) -> "Inference":
        """The same account with more warnings.

        Args:
            warnings: each a `Notice` or a plain text.

        Returns:
            A copy of the account.
        """
        return attrs.evolve(self, warnings=(*self.warnings, *warnings))

    def summary(self) -> dict[str, Any]:
        """All but the covariance, as results and saved models hold it."""
        return {field.name: getattr(self, field.name) for field in attrs.fields(Inference) if field.repr}

    @classmethod
    def of_parts(
        cls, parts: Sequence[tuple[str, "Inference"]], *, estimator: str, observations: float
    ) -> "Inference":
        """The account of parts that were fitted one by one, each with the prefix of their parameters.

        The covariance between different parts is taken as zero.

        Args:
            parts: pairs of a prefix and an account.
            estimator: the method of the whole, in a word.
            observations: their number.

        Returns:
            One account, without a log-likelihood. It has converged if every part has.
        """

        def prefixed(attribute: str) -> tuple[str, ...]:
            return tuple(
                f"{prefix}.{text}" if prefix else text
                for prefix, part in parts
                for text in getattr(part, attribute)
            )

        return cls(
            estimator=estimator,
            names=prefixed("names"),
            observations=observations,
            converged=all(part.converged for _, part in parts),
            at_bound=prefixed("at_bound"),
            smoothing_parameters=math.fsum(part.smoothing_parameters for _, part in parts),
            warnings=tuple(text for prefix, part in parts for text in about(prefix, part.warnings)),
            covariance=partial(_block_diagonal, tuple(part for _, part in parts)),
        )


def as_confidence(confidence: object) -> float:
    """A user's level of confidence."""
    return as_number(confidence, "confidence, a share such as 0.95,", above=0, below=1)


def normal_reach(confidence: float) -> float:
    """The number of standard deviations to either side that hold a share of a normal distribution."""
    return NormalDist().inv_cdf((1 + as_confidence(confidence)) / 2)


def _block_diagonal(parts: tuple[Inference, ...]) -> Floats:
    size = sum(len(part.names) for part in parts)
    matrix, start = np.zeros((size, size)), 0
    for part in parts:
        block = slice(start, start + len(part.names))
        matrix[block, block], start = part.covariance, block.stop
    return matrix


def invert_information(information: Floats, usable: Flags) -> Floats:
    """The inverse among the `usable` parameters; NaN elsewhere, and everywhere if there is no inverse."""
    covariance = np.full(information.shape, np.nan)
    block = np.ix_(usable, usable)
    matrix = information[block]
    if matrix.size and np.isfinite(matrix).all() and (np.diag(matrix) > 0).all():
        root = np.sqrt(np.diag(matrix))
        scale = np.outer(root, root)
        if np.linalg.eigvalsh(matrix / scale)[0] > 1e-12:
            covariance[block] = np.linalg.inv(matrix / scale) / scale
    return covariance
