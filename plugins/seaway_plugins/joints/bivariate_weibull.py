"""The two-dimensional Weibull distribution."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp
from scipy.stats import ncx2

from seaway import Marginal, Record, SeawayError
from seaway.plugin import Floats, Inference, Notice, attach, option, parameter
from seaway_plugins.joints.joined import JoinedMarginals
from seaway_plugins.marginals.weibull import Weibull2

_STRONGEST = 0.999
_REACH = 30.0
"""The largest normal score; a value on the edge of a support counts as that far out."""


@attrs.frozen
class BivariateWeibull(JoinedMarginals):
    """Two variables that depend on each other as the envelopes of two Gaussian processes do.

    Their hazards -ln(1 - F) are exponential, and given one, the other is a noncentral chi-square. Other
    marginals than Weibull's keep that dependence.

    The `correlation` is fitted after the marginals. It has no standard error, and cannot be negative.
    """

    marginals: Mapping[str, Marginal] = option(
        {"hs": Weibull2(), "tz": Weibull2()}, "The distribution of each variable.", inline=True
    )
    correlation: float = parameter(
        "Kimura's kappa; the hazards correlate by its square.", at_least=0, at_most=_STRONGEST
    )

    def __attrs_post_init__(self) -> None:
        if len(self.marginals) != 2:
            raise SeawayError(f"this model joins two variables, but `marginals` has {len(self.marginals)}.")

    def _fit_dependence(self, record: Record, admitted: Floats) -> tuple[Self, str, Inference]:
        if "correlation" not in self.free:
            return self, "", Inference(estimator="mle", names=(), observations=record.states)
        first, second = self._hazards(admitted)
        square = minimize_scalar(
            lambda square: -np.average(_log_copula(first, second, square), weights=record.weights),
            bounds=(0, _STRONGEST**2),
            method="bounded",
            options={"xatol": 1e-9},
        ).x
        if square > _STRONGEST**2 - 1e-6:
            raise SeawayError(
                f"{' and '.join(self.names)} are all but perfectly dependent. Model one, and compute the "
                "other from it."
            )
        account = Inference(estimator="mle", names=("correlation",), observations=record.states)
        if square < 1e-6:
            square = 0.0
            text = (
                "The correlation sits at its bound of 0, because this model has no negative dependence. "
                "Use a copula instead."
            )
            account = attrs.evolve(account, at_bound=("correlation",)).warned(Notice(text, code="at-bound"))
        fitted = self.with_params({"correlation": float(np.sqrt(square))})
        return attach(fitted, marginals=self.marginals), "", account

    def _hazards(self, x: Floats) -> list[Floats]:
        return [_hazard(own.to_normal(x[:, i])) for i, own in enumerate(self.marginals.values())]

    def _log_dependence(self, x: Floats) -> Floats:
        first, second = self._hazards(x)
        return _log_copula(first, second, self.correlation**2)

    def _to_normal(self, x: Floats) -> Floats:
        first, second = self._hazards(x)
        law = _given(first, self.correlation**2)
        below = ncx2.cdf(second, *law)
        score = np.where(below < 0.5, ndtri(below), -ndtri(ncx2.sf(second, *law)))
        return np.column_stack([self.marginals[self.names[0]].to_normal(x[:, 0]), score])

    def _from_normal(self, z: Floats) -> Floats:
        first, second = self.marginals.values()
        hazard = np.empty(len(z))
        for rows, quantile in ((z[:, 1] < 0, ncx2.ppf), (~(z[:, 1] < 0), ncx2.isf)):
            law = _given(_hazard(z[rows, 0]), self.correlation**2)
            hazard[rows] = quantile(ndtr(-np.abs(z[rows, 1])), *law)
        return np.column_stack([first.from_normal(z[:, 0]), second.from_normal(-ndtri_exp(-hazard))])


def _hazard(score: Floats) -> Floats:
    return -log_ndtr(-np.clip(score, -_REACH, _REACH))


def _given(hazard: Floats, square: float) -> tuple[int, Floats, float, float]:
    """The freedom, noncentrality, location and scale of the other hazard."""
    return 2, 2 * square * hazard / (1 - square), 0.0, (1 - square) / 2


def _log_copula(first: Floats, second: Floats, square: float) -> Floats:
    return ncx2.logpdf(second, *_given(first, square)) + second
