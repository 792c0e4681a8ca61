"""A threshold that follows covariates, and a generalised Pareto tail above it that follows them too."""

from collections.abc import Mapping, Sequence
from statistics import NormalDist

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
    thinned,
)
from seaway.covariates.varying import linked, smooth_marginal
from seaway.inference.result import Inference
from seaway.inference.sample import exceeded
from seaway.interfaces.base import build
from seaway.interfaces.basis import Basis
from seaway.interfaces.joint import as_record
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Floats, as_number
from seaway.values.errors import SeawayError, announce
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice

TAIL = {"use": "gpd", "location": 0.0}
QUANTILE = 0.7
FEWEST_EXCESSES = 10
_MOST_ROWS = 30_000
"""Of a longer record, so many rows give the form of the threshold; all give its height."""
_BODY = np.linspace(0, 1, 101)


@attrs.frozen(kw_only=True)
class TailForm:
    """What is asked of a tail. See `fit_excesses`."""

    threshold: float | tuple[Basis, ...]
    scale: tuple[Basis, ...]
    shape: tuple[Basis, ...]
    quantile: float
    relative: bool
    shape_spread: float | None
    autodiff: bool = True

    @property
    def covariates(self) -> tuple[str, ...]:
        """Of all its parts."""
        bases = self.threshold if isinstance(self.threshold, tuple) else ()
        return names_in([*bases, *self.scale, *self.shape])


@attrs.frozen(eq=False, kw_only=True)
class Local:
    """The distribution of all values, at rows of covariates or at draws and rows.

    Attributes:
        share: of the values that lie above the threshold.
        excess: the distribution of how far they do.
        body: quantiles of the values below, at equal steps: as multiples of the threshold if `relative`, and
            else as distances from it.
    """

    threshold: Floats
    share: float
    excess: Marginal
    body: Floats
    relative: bool

    def sf(self, x: Floats) -> Floats:
        """The probability of a value above x."""
        place = x / self.threshold if self.relative else x - self.threshold
        below = np.interp(place, self.body, 1 - _BODY * (1 - self.share))
        return np.where(x < self.threshold, below, self.share * self.excess.sf(x - self.threshold))


@attrs.frozen(eq=False, repr=False, kw_only=True)
class VaryingTail:
    """A threshold and the tail above it, as functions of covariates. Get one from `fit_excesses`.

    Attributes:
        covariates: their names.
        share: the share of the values that lie above the threshold.
        inference: the account of the fit to the excesses, given the threshold. Its AIC counts the effective
            number of parameters.
    """

    covariates: tuple[str, ...]
    share: float
    inference: Inference
    _form: TailForm
    _family: Marginal
    _threshold: Smooth | None
    _tail: Smooth
    _body: Floats
    _logarithmic: bool

    @property
    def params(self) -> dict[str, float]:
        """Constants and coefficients. Those of the scale, and of a positive threshold, are in logarithms."""
        return (self._threshold.params if self._threshold else {}) | self._tail.params

    @property
    def penalties(self) -> dict[str, float]:
        """The penalty on each effect's roughness, as given or chosen, by parameter and covariate."""
        return (self._threshold.penalties if self._threshold else {}) | self._tail.penalties

    def at(self, covariates: Mapping[str, ArrayLike]) -> dict[str, Floats]:
        """The tail at some values of the covariates.

        Args:
            covariates: the values of each covariate by its name, equally many or single.

        Returns:
            Arrays of the `threshold` and the `scale`, in the unit of the variable, and of the `shape`.
        """
        local = self._local(self._designs(given_covariates(covariates, self.covariates)))
        return {"threshold": local.threshold} | {key: local.excess.params[key] for key in ("scale", "shape")}

    def _designs(self, columns: Columns) -> list[Floats]:
        """Of the scale, the shape and any threshold."""
        predictors = (*self._tail.predictors, *(self._threshold.predictors if self._threshold else ()))
        return [predictor.design(columns) for predictor in predictors]

    def _local(self, designs: Sequence[Floats], draws: int = 0, seed: int = 0) -> Local:
        """At the rows of some designs: the estimate, or so many draws, which the seed alone decides."""
        rng = np.random.default_rng(seed)
        predicted = self._tail.from_designs(designs[:2], self._tail.draws(draws, rng) if draws else None)
        if self._threshold is None:
            threshold = np.full(predicted.shape[1:], self._form.threshold, dtype=float)
        else:
            coefficients = self._threshold.draws(draws, rng) if draws else None
            (threshold,) = self._threshold.from_designs(designs[2:], coefficients)
            threshold = np.exp(threshold) if self._logarithmic else threshold
        if self._form.relative and self._logarithmic:
            predicted[0] += np.log(threshold)
        return Local(
            threshold=threshold,
            share=self.share,
            excess=linked(self._family, predicted),
            body=self._body,
            relative=self._logarithmic,
        )

    def __repr__(self) -> str:
        return f"<VaryingTail by {', '.join(self.covariates) or 'nothing'}>"


def fit_excesses(
    record: RecordSource,
    variable: str,
    *,
    threshold: "float | Bases" = (),
    scale: Bases = (),
    shape: Bases = (),
    quantile: float = QUANTILE,
    relative: bool = False,
    shape_spread: float | None = None,
) -> VaryingTail:
    """Fit a generalised Pareto tail with covariates to the rows of a record, without finding storms.

    Bases are given as in `fit_varying`. A parameter without any is the same in every row.

    Args:
        record: a record, or anything that `seaway.read` takes.
        variable: the one to fit.
        threshold: a fixed level in the unit of the variable, or the bases of a regression of the `quantile`.
            That regression is in logarithms if all values are positive.
        scale, shape: the bases of the tail's parameters.
        quantile: the share of the values below the threshold, unless that is fixed.
        relative: whether the scale is fitted as a multiple of the threshold. It takes effect if the threshold
            is not fixed and all values are positive.
        shape_spread: the standard deviation of a normal prior about 0 on the shape; no prior by default.

    Returns:
        The threshold and the tail as functions of the covariates.
    """
    record, form = as_record(record), tail_form(threshold, scale, shape, quantile, relative, shape_spread)
    columns = covariates_of(record, form.covariates)
    weights = np.ones(len(record)) if record.weights is None else record.weights
    used = complete({**columns, variable: record[variable]}, len(record)) & (weights > 0)
    if not used.all():
        text = f"The fit leaves out {(~used).sum():,} of {len(used):,} rows, which lack a value or a weight."
        announce([Notice(text, code="missing-covariate")])
    periods = periods_of(record, form.covariates)
    return tail_of(form, record[variable][used], taken(columns, used), periods, weights[used])


def tail_form(
    threshold: "float | Bases",
    scale: Bases,
    shape: Bases,
    quantile: float,
    relative: bool,
    shape_spread: float | None,
) -> TailForm:
    """A user's request, checked."""
    fixed = isinstance(threshold, int | float | np.number)
    return TailForm(
        threshold=as_number(threshold, "threshold") if fixed else bases_of(threshold),  # type: ignore[arg-type]
        scale=bases_of(scale),
        shape=bases_of(shape),
        quantile=as_number(quantile, "quantile", above=0, below=1),
        relative=relative,
        shape_spread=None if shape_spread is None else as_number(shape_spread, "shape_spread", above=0),
    )


def tail_of(
    form: TailForm, x: Floats, columns: Columns, periods: Mapping[str, float], weights: Floats
) -> VaryingTail:
    """See `fit_excesses`. Nothing is missing."""
    smooth, logarithmic = None, False
    if isinstance(form.threshold, tuple):
        _require_excesses(int(len(x) * (1 - form.quantile)), len(x))
        logarithmic = bool(x.min() > 0)
        predictor = Predictor.of("threshold", form.threshold, columns, periods)
        smooth = _quantile_regression(
            np.log(x) if logarithmic else x, form.quantile, predictor, columns, weights
        )
        level = np.broadcast_to(smooth.at(columns)[0], x.shape)
        level = np.exp(level) if logarithmic else level
    else:
        level = np.full(len(x), form.threshold)
    above = x > level
    _require_excesses(int(above.sum()), len(x))
    unit = level[above] if form.relative and logarithmic else np.ones(above.sum())
    excess = (x - level)[above] / unit
    family, tail = smooth_marginal(
        build(Marginal, TAIL),
        excess,
        {"scale": form.scale, "shape": form.shape},
        taken(columns, above),
        periods,
        weights[above],
        start={"scale": float(np.average(excess, weights=weights[above])), "shape": 0.0},
        spreads={"shape": form.shape_spread or np.inf},
        autodiff=form.autodiff,
    )
    places = (x / level if logarithmic else x - level)[~above]
    body = exceeded(places, weights[~above], 1 - _BODY) if len(places) else np.zeros(len(_BODY))
    account = tail.inference("penalised likelihood", float(weights[above].sum()))
    return VaryingTail(
        covariates=form.covariates,
        share=float(np.average(above, weights=weights)),
        inference=attrs.evolve(
            account, log_likelihood=account.log_likelihood - float(weights[above] @ np.log(unit))
        ),
        form=form,
        family=family,
        threshold=smooth,
        tail=tail,
        body=np.append(body[:-1], 1.0 if logarithmic else 0.0),
        logarithmic=logarithmic,
    )


def _require_excesses(count: int, values: int) -> None:
    if count < FEWEST_EXCESSES:
        raise SeawayError(
            f"too few data: {count} of {values:,} values lie above the threshold, and a tail takes at least "
            f"{FEWEST_EXCESSES}. Use a longer record, or a lower threshold."
        )


def _quantile_regression(
    y: Floats, quantile: float, predictor: Predictor, columns: Columns, weights: Floats
) -> Smooth:
    """By the check loss with its corner rounded, and scaled to act as a log-likelihood (Fasiolo et al. 2021).

    The rounding shifts the quantile a little, so the constant is then set to leave the right share above.
    """
    if y.min() == y.max():
        raise SeawayError("the values are constant, so they have no tail.")
    design = np.broadcast_to(predictor.design(columns), (len(y), predictor.size))
    gram = design.T @ design
    mean = design @ np.linalg.solve(gram + 1e-3 * np.eye(len(gram)), design.T @ (y - y.mean()))
    spread = max(float((y - mean).std()), float(y.std()) / 10)
    rows = thinned(len(y), _MOST_ROWS)
    width, normal = 0.5 * spread * len(rows) ** -0.2, NormalDist()
    sharpness = normal.pdf(normal.inv_cdf(quantile)) / spread / (quantile * (1 - quantile))

    def loss(predicted: Floats) -> tuple[Floats, Floats, Floats]:
        residual = y[rows] - predicted[:, 0]
        below = (1 - np.tanh(residual / width / 2)) / 2
        value = quantile * residual + width * np.logaddexp(0, -residual / width)
        bend = (below * (1 - below) + 1e-4) / width
        return sharpness * value, sharpness * (below - quantile)[:, None], sharpness * bend[:, None, None]

    share = np.array(1 - quantile)
    smooth = fit_smooth(
        loss, [predictor], taken(columns, rows), weights[rows], [float(exceeded(y, weights, share))]
    )

    def centred(coefficients: Floats) -> Floats:
        shift = exceeded(y - design @ coefficients, weights, share)
        return coefficients + shift * np.eye(len(coefficients))[0]

    tried = [attrs.evolve(each, coefficients=centred(each.coefficients)) for each in smooth.tried]
    return Smooth(smooth.predictors, tried[smooth.tried.index(smooth.best)], tuple(tried))
