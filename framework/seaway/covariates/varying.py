"""A marginal distribution whose parameters follow covariates."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.covariates.penalised import Smooth, fit_smooth
from seaway.covariates.terms import (
    Bases,
    Columns,
    Predictor,
    bases_of,
    complete,
    covariates_of,
    given_covariates,
    names_in,
    periods_of,
    taken,
)
from seaway.inference.delta import derivatives
from seaway.inference.domains import Coordinates, Domain
from seaway.inference.result import Inference
from seaway.inference.sample import Sample
from seaway.interfaces.base import Spec, build, name_of
from seaway.interfaces.basis import Basis
from seaway.interfaces.distribution import log_density
from seaway.interfaces.joint import as_record
from seaway.interfaces.marginal import Marginal
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, quietly, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Varying(Shown):
    """A distribution whose parameters depend on covariates. Get one from `fit_varying`.

    Each free parameter is a constant plus the effects of its bases. For a parameter with one limit, such as a
    scale, that sum is the logarithm of its distance from the limit. Between two limits it is the logit.

    Attributes:
        family: the distribution without covariates.
        covariates: their names.
        inference: the account of the fit. Its AIC and BIC count the effective number of parameters.
    """

    family: Marginal
    covariates: tuple[str, ...]
    inference: Inference
    _smooth: Smooth

    @property
    def params(self) -> dict[str, float]:
        """The constants, such as "scale", and the coefficients, such as "scale.wave_direction.1"."""
        return self._smooth.params

    @property
    def penalties(self) -> dict[str, float]:
        """The penalty on each effect's roughness, as given or chosen, by parameter and covariate."""
        return self._smooth.penalties

    @property
    def effective_parameters(self) -> float:
        """How many parameters the fit is worth, which a penalty makes fewer than its coefficients.

        It is the trace of $(H + P)^{-1} H$, where $H$ is the information and $P$ the Hessian of the penalty.
        """
        return self._smooth.best.effective_parameters

    def at(self, covariates: Mapping[str, ArrayLike]) -> Marginal:
        """The distribution at some values of the covariates.

        Args:
            covariates: the values of each covariate by its name, equally many or single.

        Returns:
            A marginal whose parameters are arrays, with an entry for each of those values.
        """
        return linked(self.family, self._smooth.at(given_covariates(covariates, self.covariates)))

    def __repr__(self) -> str:
        return f"<Varying {name_of(self.family)} by {', '.join(self.covariates) or 'nothing'}>"


def fit_varying(record: RecordSource, variable: str, marginal: Spec, depends: Mapping[str, Bases]) -> Varying:
    """Fit any marginal whose parameters follow covariates, by penalised likelihood.

    A basis is a table such as `{"use": "spline", "of": "season"}`. Its covariate is a variable of the record,
    `year` (the time in years) or `season` (0 on 1 January, and a twelfth more each month). With a list of two
    covariates in `of`, it gives their joint effect.

    A basis with `penalty="auto"` gets its penalty by 10-fold cross-validation. The rows are cut into 50 runs
    that go to the folds in turn, so neighbours in time stay together. `penalty="infinite"` removes the
    effect.

    The likelihood takes the rows as independent. For consecutive sea states, the standard errors are
    therefore too small, and the AIC favours too many effects.

    Args:
        record: a record, or anything that `seaway.read` takes.
        variable: the one to fit.
        marginal: its family, as a name, a table or a plugin.
        depends: for each parameter that is to vary, a basis or a list of bases whose effects add up.

    Returns:
        The fitted distribution as a function of the covariates.
    """
    record, family = as_record(record), build(Marginal, marginal)
    bases = {name: bases_of(specs) for name, specs in depends.items()}
    names = names_in(basis for each in bases.values() for basis in each)
    columns, x = covariates_of(record, names), record[variable]
    weights = np.ones(len(x)) if record.weights is None else record.weights
    present = ~np.isnan(x) & (weights > 0)
    used = present & complete(columns, len(x))
    if not used.any():
        raise SeawayError(f"no row of the record has all of {', '.join([variable, *names])}.")
    x, warnings = family.admit(x[used], weights[used])
    lost = int((present & ~used).sum())
    if lost:
        lacking = worded(" or ".join(names))
        text = f"The fit leaves out {lost:,} of {present.sum():,} values, which have no {lacking}."
        warnings += (Notice(text, code="missing-covariate"),)
    plain, smooth = smooth_marginal(
        family, x, bases, taken(columns, used), periods_of(record, names), weights[used]
    )
    announce(warnings)
    inference = smooth.inference("penalised likelihood", float(weights[used].sum()), warnings)
    return Varying(family=plain, covariates=names, inference=inference, smooth=smooth)


def smooth_marginal(
    family: Marginal,
    x: Floats,
    bases: Mapping[str, Sequence[Basis]],
    columns: Columns,
    periods: Mapping[str, float],
    weights: Floats,
    *,
    start: Mapping[str, float] | None = None,
    spreads: Mapping[str, float] | None = None,
    autodiff: bool = True,
) -> tuple[Marginal, Smooth]:
    """The family at the `start`, by default its plain fit, and the predictors of its free parameters."""
    if not family.free:
        raise SeawayError("every parameter of the distribution is given, so there is nothing to fit.")
    for name in bases.keys() - set(family.free):
        raise unknown("free parameter", name, family.free)
    with quietly():
        plain = family.with_params(start) if start else family.fit(x, weights=weights)
    predictors = [Predictor.of(name, bases.get(name, ()), columns, periods) for name in plain.free]
    links = _links(plain)
    # What the data allow, such as a shape above -1, binds the parameters that are the same in every row.
    narrowed = plain.domains(Sample.of({"x": x}))
    limits = [Domain() if each.terms else narrowed.get(each.name, Domain()) for each in predictors]

    def loss(predicted: Floats) -> tuple[Floats, Floats, Floats]:
        values, rise, curve = (np.broadcast_to(part, predicted.shape) for part in links.values(predicted))
        model = plain.with_params(dict(zip(plain.free, values.T, strict=True)))
        value, slope, bend = derivatives(log_density, model, x, second=True, autodiff=autodiff)
        allowed = np.all([limit.contains(row) for limit, row in zip(limits, values.T, strict=True)], axis=0)
        bend = bend * rise[:, :, None] * rise[:, None] + (slope * curve)[:, :, None] * np.eye(len(limits))
        return np.where(allowed, -value, np.inf), -slope * rise, -bend

    constants = links.of(np.array([plain.params[name] for name in plain.free], dtype=float))
    return plain, fit_smooth(loss, predictors, columns, weights, constants.tolist(), spreads=spreads)


def linked(family: Marginal, predicted: Floats) -> Marginal:
    """The distribution for the predictors of its free parameters, which run along the first axis."""
    values = _links(family).values(np.moveaxis(predicted, 0, -1))[0]
    return family.with_params(dict(zip(family.free, np.moveaxis(values, -1, 0), strict=True)))


def _links(family: Marginal) -> Coordinates:
    domains = [family.parameters()[name].domain for name in family.free]
    return Coordinates([Domain(above=domain.lower, below=domain.upper) for domain in domains])
