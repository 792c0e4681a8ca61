"""Inversion of Kendall's tau."""

from typing import ClassVar, TypeVar

import attrs
import numpy as np

from seaway import Copula, SeawayError
from seaway.comparison import EmpiricalCopula
from seaway.plugin import Distribution, Estimator, Floats, Notice, Sample, least_squares, name_of

D = TypeVar("D", bound=Distribution)


@attrs.frozen
class TauInversion(Estimator):
    """The one free parameter at which a copula has the data's tau-b, or comes nearest to it.

    Its standard error follows from the variance of tau.
    """

    fits: ClassVar[tuple[str, ...]] = ("copula",)

    def estimate(self, model: D, sample: Sample) -> D:
        if len(model.free) > 1:
            raise SeawayError(
                f"Kendall's tau fixes one parameter, and {name_of(model)} has {len(model.free)} to fit. "
                "Give the others, or use 'mle' or 'cvm'."
            )
        observed = EmpiricalCopula(sample.x, sample.columns[1], sample.weights).tau()

        def excess(candidate: D) -> Floats:
            assert isinstance(candidate, Copula)
            return np.array([candidate.tau() - observed])

        fitted = least_squares(model, excess, model.starts(sample), domains=model.domains(sample))
        account = fitted.inference
        assert account is not None and isinstance(fitted, Copula)
        if model.free and abs(fitted.tau() - observed) > 1e-5:
            text = (
                f"The copula {name_of(model)} cannot reach the data's tau of {observed:.3f}. It comes only "
                f"to {fitted.tau():.3f}, so it misses their dependence. Choose another family."
            )
            account = account.warned(Notice(text, code="out-of-reach"))
        elif model.free and not account.at_bound:
            account = attrs.evolve(account, covariance=np.array([[_variance(fitted, sample)]]))
        return fitted.with_params({}, inference=account)


def _variance(copula: Copula, sample: Sample) -> float:
    """Hoeffding's variance of tau, carried over to the parameter (Genest and Favre 2007)."""
    (name,), (u, v) = copula.free, sample.columns
    item = copula.parameters()[name]
    step = 1e-5 * max(abs(item.value), 1e-2)
    step = step if item.domain.contains(item.value + step) else -step
    slope = (copula.with_params({name: item.value + step}).tau() - copula.tau()) / step
    spread = 4 * sample.std(2 * copula.cdf(u, v) - u - v)
    return (spread / slope) ** 2 / sample.size if slope else np.nan
