"""Which marginal do the data support?"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, get_args

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.observed import Empirical, empirical
from seaway.inference.namespace import NUMPY
from seaway.interfaces.base import Spec, build
from seaway.interfaces.marginal import Marginal
from seaway.registry.labels import by_label
from seaway.runtime.progress import progress
from seaway.values.errors import SeawayError, announce, quietly, unknown
from seaway.values.notices import Notice, about
from seaway.values.record import Record

Criterion = Literal["aic", "bic", "ks", "wasserstein", "rmse"]
CRITERIA: tuple[str, ...] = get_args(Criterion)
_MOST_FOR_SHAPIRO = 5000
CANDIDATES = (
    *("normal", "lognormal", "exponential", "rayleigh", "gamma", "gumbel", "gev"),
    *("weibull2", "weibull3", "exponentiated-weibull"),
)
_PWM_SHAPE_VARIANCE = 0.5633
"""n times the variance of the GEV's `pwm` shape for Gumbel data (Hosking, Wallis and Wood 1985)."""


@attrs.frozen(eq=False, kw_only=True)
class Ranked:
    """One marginal in a ranking. Get them from `rank_marginals`.

    Attributes:
        name: the label of the marginal.
        model: the fitted marginal, or None if it could not be fitted.
        rank: 1 for the best; None for a fit that failed or did not converge.
        scores: its `aic` and `bic`, and the distances of `Empirical.distances`. Lower is better.
        warnings: the doubts about the fit, or the reason why it failed.
    """

    name: str
    model: Marginal | None = None
    rank: int | None = None
    scores: Mapping[str, float] = attrs.field(factory=dict)
    warnings: tuple[str, ...] = ()


@attrs.frozen
class GumbelTest:
    """A test of Gumbel's distribution against the GEV. Get one from `gumbel_test`.

    Attributes:
        shape: that of the fitted GEV, which is 0 for Gumbel's distribution.
        statistic: twice the gain in log-likelihood, or for "pwm" the shape over its standard error.
        p_value: a small one speaks against Gumbel's distribution.
    """

    shape: float
    statistic: float
    p_value: float


def rank_marginals(
    x: ArrayLike,
    *,
    candidates: Sequence[Spec] = CANDIDATES,
    weights: ArrayLike | None = None,
    rank_by: Criterion = "aic",
) -> list[Ranked]:
    """Fit several marginals to the same values, and list them from the best.

    Args:
        x: the values.
        candidates: the marginals, each a name, a table or a plugin.
        weights: how many times each value counts.
        rank_by: "aic", "bic", "ks", "wasserstein" or "rmse".

    Returns:
        Each marginal with its scores. One that failed comes last, with its reason.
    """
    if rank_by not in CRITERIA:
        raise unknown("criterion", rank_by, CRITERIA)
    specs = candidates if isinstance(candidates, list | tuple) else [candidates]
    models = [build(Marginal, spec) for spec in specs]
    if not models:
        raise SeawayError("there is no marginal to rank. List some.")
    sample, rows = empirical(x, weights=weights), []
    with quietly(), progress("Fitting marginals", len(models)) as advance:
        for name, model in by_label(models).items():
            rows.append(_scored(name, model, sample))
            advance(1)
    if not any(row.model for row in rows):
        raise SeawayError(rows[0].warnings[0])
    announce(text for row in rows for text in about(row.name, row.warnings))
    sound = [row for row in rows if row.model and row.model.inference and row.model.inference.converged]
    sound.sort(key=lambda row: math.inf if math.isnan(row.scores[rank_by]) else row.scores[rank_by])
    ranked = [attrs.evolve(row, rank=rank) for rank, row in enumerate(sound, 1)]
    return ranked + [row for row in rows if row not in sound]


def _scored(name: str, model: Marginal, sample: Empirical) -> Ranked:
    try:
        fitted = model.fit(sample.values, weights=sample.counts)
    except SeawayError as error:
        return Ranked(name=name, warnings=(Notice(str(error), code="fit-failed"),))
    account = fitted.inference
    assert account is not None
    scores = {"aic": account.aic, "bic": account.bic}
    return Ranked(
        name=name, model=fitted, scores=scores | sample.distances(fitted), warnings=account.warnings
    )


def gumbel_test(
    x: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    method: Literal["likelihood-ratio", "pwm"] = "likelihood-ratio",
) -> GumbelTest:
    """Test whether maxima follow Gumbel's distribution, which is a GEV with the shape 0.

    Args:
        x: independent maxima.
        weights: how many times each value counts.
        method: "likelihood-ratio", or "pwm" for the test by probability-weighted moments.

    Returns:
        The fitted shape, the statistic and its p-value.
    """
    if method not in ("likelihood-ratio", "pwm"):
        raise unknown("method", method, ("likelihood-ratio", "pwm"))
    with quietly():
        gev = build(Marginal, "gev").fit(x, weights=weights, estimator="pwm" if method == "pwm" else None)
        shape = gev.params["shape"]
        if method == "pwm":
            statistic = score = shape * math.sqrt(gev.inference.observations / _PWM_SHAPE_VARIANCE)
        elif gev.inference.converged:
            gumbel = build(Marginal, "gumbel").fit(x, weights=weights)
            statistic = max(0.0, 2 * (gev.inference.log_likelihood - gumbel.inference.log_likelihood))
            score = math.sqrt(statistic)
        else:
            raise SeawayError("the likelihood of the GEV has no peak for these data. Use method='pwm'.")
    return GumbelTest(shape, statistic, float(2 * NUMPY.special.ndtr(-abs(score))))


def normality(record: Record, name: str) -> dict[str, float]:
    """The p-values of Shapiro and Wilk's test of x and ln x, on evenly spaced rows of a long record."""
    from scipy import stats

    x = record[name][:: math.ceil(len(record) / _MOST_FOR_SHAPIRO)]
    if record.weights is not None or len(x) < 3 or x.min() == x.max():
        return {}
    forms = {"normal": x} | ({"lognormal": np.log(x)} if x.min() > 0 else {})
    return {form: float(stats.shapiro(values).pvalue) for form, values in forms.items()}
