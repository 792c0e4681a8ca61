"""The mode of the posterior distribution."""

from collections.abc import Mapping
from typing import ClassVar, TypeVar

import attrs

from seaway import Marginal
from seaway.plugin import Distribution, Estimator, Parameter, Sample, located, option

D = TypeVar("D", bound=Distribution)


@attrs.frozen
class PosteriorMode(Estimator):
    """The parameters at which the likelihood times the priors is highest.

    A parameter without a prior has a flat one. The covariance is that of the normal distribution with the
    posterior's curvature at its mode.

    A prior also limits its parameter to its own support. The log-likelihood and the AIC of the fit leave the
    priors out. The estimator is saved with the model, and works for copulas too.
    """

    priors: Mapping[str, Marginal] = option({}, "A distribution, with all its values, for some parameters.")

    takes_censored: ClassVar[bool] = True

    def __attrs_post_init__(self) -> None:
        for name, prior in self.priors.items():
            with located(f"priors.{name}"):
                prior.require_values()

    def parameters(self) -> dict[str, Parameter]:
        """None: those of a prior are no parameters of the model that holds this estimator."""
        return {}

    def estimate(self, model: D, sample: Sample) -> D:
        return model.most_probable(sample, self.priors)
