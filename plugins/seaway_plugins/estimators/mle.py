"""Maximum likelihood."""

from typing import ClassVar, TypeVar

import attrs
import numpy as np

from seaway.plugin import Distribution, Estimator, Notice, Sample

D = TypeVar("D", bound=Distribution)
MOST_CLASSES, FEWEST_VALUES = 100, 200


@attrs.frozen
class MaximumLikelihood(Estimator):
    """The parameters under which the sample is most probable. For a copula's ranks: pseudo-likelihood.

    It uses a closed form where the family has one. Otherwise it runs Newton's method, with the gradient and
    the Hessian from automatic differentiation.
    """

    takes_censored: ClassVar[bool] = True
    plain_likelihood: ClassVar[bool] = True

    def estimate(self, model: D, sample: Sample) -> D:
        fitted = model.most_probable(sample)
        if fitted.inference is None or not (model.kind == "marginal" and model.free and _is_coarse(sample)):
            return fitted
        doubt = Notice(
            f"The data are {len(sample.x)} wide classes, fitted as if all values lay at their centres, which "
            'can distort the tail. Use estimator = "grouped", or finer data.',
            code="rounded-values",
        )
        inference = attrs.evolve(fitted.inference, warnings=(*fitted.inference.warnings, doubt))
        return fitted.with_params({}, inference=inference)


def _is_coarse(sample: Sample) -> bool:
    """Classes of half a standard deviation add 2% to the variance, and more to that of a logarithm."""
    if sample.censored is not None or not 1 < len(sample.x) <= MOST_CLASSES:
        return False
    if sample.counted and sample.size < FEWEST_VALUES:
        return False
    return bool(np.diff(sample.x).min() > sample.std(sample.x) / 2)
