"""Storm peaks whose rate, threshold and tail depend on covariates (Chavez-Demoulin and Davison 2005)."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.covariates.curves import DRAWS, Curves, Group, own_curves
from seaway.covariates.excesses import QUANTILE, TailForm, VaryingTail, tail_form, tail_of
from seaway.covariates.penalised import Smooth, fit_smooth
from seaway.covariates.storm_sample import StormSample, storm_rows, storm_sample
from seaway.covariates.terms import (
    SEASON,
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
from seaway.extremes.returns import Definition, Returns, as_list, extrapolation, frequencies
from seaway.extremes.series import Series, require_variation, series_of
from seaway.inference.result import Inference, as_confidence
from seaway.interfaces.basis import Basis
from seaway.values.arrays import Flags, Floats, Indices, as_floats, as_number
from seaway.values.coverage import thin_seasons
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.variables import SEPARATION_HOURS

_TIME_POINTS = 6000
"""About so many rows stand for the observed time in the regression of the rate."""
_SPAN_POINTS = 8
_CELLS = 200


@attrs.frozen(eq=False, repr=False, kw_only=True)
class VaryingStorms(Shown):
    """Storm peaks that depend on covariates. Get them from `fit_storms`.

    Attributes:
        variable: the one that was fitted.
        covariates: their names.
        tail: the threshold of the peaks, and their distribution above it.
        storms: the number of peaks that it was fitted to.
        observed_years: the length of the record, without its gaps.
        warnings: the reasons to doubt the fit.
    """

    variable: str
    covariates: tuple[str, ...]
    tail: VaryingTail
    storms: int
    observed_years: float
    warnings: tuple[str, ...]
    _rate: Smooth | None
    _points: Columns
    _masses: Floats
    _periods: Mapping[str, float]
    _lowest: float

    @property
    def params(self) -> dict[str, float]:
        """Constants and coefficients. Those of the rate are of its logarithm, in storms a year."""
        return (self._rate.params if self._rate else {}) | self.tail.params

    @property
    def penalties(self) -> dict[str, float]:
        """The penalty on each effect's roughness, as given or chosen, by parameter and covariate."""
        return (self._rate.penalties if self._rate else {}) | self.tail.penalties

    @property
    def inference(self) -> Inference:
        """The account of the fit to the excesses. Its AIC compares models with the same threshold."""
        return self.tail.inference

    def at(self, covariates: Mapping[str, ArrayLike]) -> dict[str, Floats]:
        """The model's parameters at some values of the covariates.

        Args:
            covariates: the values of each covariate by its name, equally many or single.

        Returns:
            Arrays of the `threshold`, `scale` and `shape`. If the `rate` has bases, it is there too: the
            number of storms above the threshold in a year that is spent wholly at those covariates.
        """
        columns = given_covariates(covariates, self.covariates)
        found = self.tail.at(columns)
        if self._rate:
            found["rate"] = np.exp(self._rate.at(columns)[0]) * self.tail.share
        return dict(zip(found, np.broadcast_arrays(*found.values()), strict=True))

    def return_levels(
        self,
        return_periods: ArrayLike,
        *,
        within: Mapping[str, tuple[float, float]] | None = None,
        given: Mapping[str, float | tuple[float, float]] | None = None,
        confidence: float = 0.95,
        definition: Definition = "mean-interval",
        seed: int = 0,
    ) -> Returns:
        """The return levels of all storms, or of those within ranges of the covariates.

        `level` is predictive, and `central` is that of the best fit. The level and its interval come from 400
        draws of the coefficients, at penalties that are drawn by how well they cross-validated. These levels
        are the model's own. For levels that agree with an all-year tail, use `by_sector` or `by_season`.

        Args:
            return_periods: in years.
            within: by covariate, the range in which storms count. On a circle it runs clockwise.
            given: by covariate, a value to set for all storms, or a span to spread them over evenly, such as
                `{"year": (2030, 2055)}`.
            confidence: of the intervals, between 0 and 1.
            definition: of a return period, "mean-interval" or "annual-probability".
            seed: of the draws.

        Returns:
            The levels with their intervals, in the unit of the variable.
        """
        periods = as_list(return_periods, "return periods")
        rates = frequencies(periods, definition)
        chosen = self._within(within or {})
        if not chosen.any():
            raise SeawayError("no storm lies within those ranges, so they have no level.")
        group = self._group(chosen, _CELLS, np.random.default_rng(seed), given)
        found = self._curves([group], rates, seed).levels(rates, as_confidence(confidence))
        warnings = extrapolation(periods, self.observed_years)
        if np.isnan(found["level"]).any():
            text = "Storms in that range are too rare to give a level for the shortest return periods."
            warnings.append(Notice(text, code="no-level"))
        announce(warnings)
        return returns_of(found, 0, periods, confidence, definition, warnings)

    def _within(self, ranges: Mapping[str, tuple[float, float]]) -> Flags:
        chosen = self._masses > 0
        for name, ends in ranges.items():
            values, (low, high) = self._column(name), _span(ends, name)
            period = self._periods.get(name)
            if period is None:
                chosen &= (values >= low) & (values < high)
            elif high - low < period:
                chosen &= (values - low) % period < (high - low) % period
        return chosen

    def _column(self, name: str) -> Floats:
        if name not in self._points:
            raise unknown("covariate of the model", name, self._points)
        return self._points[name]

    def _group(
        self,
        chosen: Flags,
        cells: int,
        rng: np.random.Generator,
        given: Mapping[str, float | tuple[float, float]] | None = None,
    ) -> Group:
        """Some of the points, gathered into cells by how high their storms reach."""
        columns, masses = taken(self._points, chosen), self._masses[chosen]
        storms = masses.sum() ** 2 / (masses**2).sum() if len(masses) else 0.0
        for name, value in (given or {}).items():
            self._column(name)
            low, high = _span(value if np.ndim(value) else (value, value), name)
            steps = low + (high - low) * (np.arange(_SPAN_POINTS) + 0.5) / _SPAN_POINTS
            columns = {key: np.tile(column, _SPAN_POINTS) for key, column in columns.items()}
            columns[name] = steps.repeat(len(masses))
            masses = np.tile(masses, _SPAN_POINTS) / _SPAN_POINTS
        designs = [np.broadcast_to(x, (len(masses), x.shape[1])) for x in self.tail._designs(columns)]
        if self._rate:
            designs.append(self._rate.predictors[0].design(columns))
            masses = masses * np.exp(designs[-1] @ self._rate.best.coefficients)
        local = self.tail._local(designs[:-1] if self._rate else designs)
        order = np.argsort(local.threshold + local.excess.isf(0.01), kind="stable")
        starts = np.unique(np.arange(cells) * len(order) // cells)[: len(order)]
        rates = np.add.reduceat(masses[order], starts)
        designs = [np.add.reduceat((x * masses[:, None])[order], starts) / rates[:, None] for x in designs]
        if self._rate:
            # Every group meets the same draws of the rate's coefficients.
            drawn = self._rate.draws(DRAWS, np.random.default_rng(0)) - self._rate.best.coefficients
            factors = np.exp(drawn @ designs.pop().T)
        else:
            counts = storms * rates / masses.sum() if len(masses) else rates
            factors = rng.gamma(counts, 1 / counts, (DRAWS, len(rates)))
        return Group(designs=designs, rates=np.vstack([rates, rates * factors]))

    def _curves(self, groups: Sequence[Group], rates: Floats, seed: int) -> Curves:
        return own_curves(self.tail, groups, self._lowest, float(rates.min()), seed)

    def __repr__(self) -> str:
        return f"<VaryingStorms: {self.storms:,} peaks of {self.variable} by {', '.join(self.covariates)}>"


def fit_storms(
    record: RecordSource,
    variable: str | None = None,
    *,
    rate: Bases = (),
    threshold: "float | Bases" = (),
    scale: Bases = (),
    shape: Bases = (),
    quantile: float = QUANTILE,
    relative: bool = False,
    shape_spread: float | None = None,
    separation_hours: float = SEPARATION_HOURS,
    observed_years: float | None = None,
) -> VaryingStorms:
    """Find the storms of a record, and fit how they depend on the covariates at their peaks.

    Bases are given as in `fit_varying`, and at least one is needed. A peak without a covariate takes the
    nearest value within 6 hours. Storms that still lack one count in the rates, and are spread like the
    others of their size, with the notice `missing-covariate`. At least 40 must then have it.

    Args:
        record: a record, or anything that `seaway.read` takes.
        variable: the one to fit; by default `hs`, or the only one.
        rate: the bases of a Poisson regression on the observed time. Without any, storms come as they were
            counted.
        threshold: a fixed level in the unit of the variable, or the bases of a regression of the `quantile`.
        scale, shape: the bases of the generalised Pareto tail's parameters.
        quantile: the share of the peaks below the threshold, unless that is fixed.
        relative: whether the scale is fitted as a multiple of the threshold, as in `fit_excesses`.
        shape_spread: the standard deviation of a normal prior about 0 on the shape; no prior by default.
        separation_hours: a peak is the highest value within this time on either side.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        The fitted model, which gives return levels for any range of the covariates.
    """
    form = tail_form(threshold, scale, shape, quantile, relative, shape_spread)
    series = series_of(record, variable, observed_years=observed_years)
    require_variation(series)
    rows = storm_rows(series, as_number(separation_hours, "separation_hours", at_least=0))
    if isinstance(form.threshold, float):
        rows = rows[series.values[rows] > form.threshold]
    rate_bases = bases_of(rate)
    names = tuple(dict.fromkeys([*names_in(rate_bases), *form.covariates]))
    if series.variable in names:
        raise SeawayError(f"{series.variable} cannot be a covariate of itself.")
    if not names:
        raise SeawayError(
            "nothing depends on a covariate. Give a basis for the rate, threshold, scale or shape."
        )
    # A regression of the rate has the observed time itself, so thin months need no weights.
    sample = storm_sample(series, names, rows, by_month=SEASON in names and not rate_bases)
    model = storms_of(sample, form, rate_bases)
    model = attrs.evolve(model, warnings=(*model.warnings, *thin_seasons(series.record)))
    announce(model.warnings)
    return model


def storms_of(sample: StormSample, form: TailForm, rate: Sequence[Basis] = ()) -> VaryingStorms:
    """See `fit_storms`."""
    series, peaks = sample.series, sample.values
    if not len(peaks):
        raise SeawayError(f"no storm of {series.variable} passes the threshold. Lower it.")
    periods = periods_of(series.record, sample.columns)
    weights = sample.rates * sample.rates.sum() / (sample.rates**2).sum()
    tail = tail_of(form, peaks, sample.columns, periods, weights)
    smooth, points, masses = None, sample.columns, sample.rates
    if rate:
        smooth, points, masses = _rate_regression(sample, rate, periods)
    return VaryingStorms(
        variable=series.variable,
        covariates=tuple(sample.columns),
        tail=tail,
        storms=len(peaks),
        observed_years=series.years,
        warnings=sample.warnings,
        rate=smooth,
        points=points,
        masses=masses,
        periods=periods,
        lowest=form.threshold if isinstance(form.threshold, float) else float(peaks.min()),
    )


def returns_of(
    found: Mapping[str, Floats],
    group: int,
    periods: Floats,
    confidence: float,
    definition: str,
    warnings: Sequence[str] = (),
) -> Returns:
    """One group's part of `Curves.levels`."""
    return Returns(
        return_period=periods,
        **{key: values[group] for key, values in found.items()},
        interval="posterior",
        confidence=confidence,
        definition=definition,
        warnings=tuple(warnings),
    )


def _span(ends: object, name: str) -> tuple[float, float]:
    values = as_floats(ends, name)
    if values.shape != (2,) or not np.isfinite(values).all():
        raise SeawayError(f"a range of {name} is two finite numbers.")
    return float(values[0]), float(values[1])


def _rate_regression(
    sample: StormSample, bases: Sequence[Basis], periods: Mapping[str, float]
) -> tuple[Smooth, Columns, Floats]:
    """Poisson's likelihood by Berman and Turner's (1992) device, with its points and their shares of time."""
    series = sample.series
    columns = covariates_of(series.record, sample.columns)
    for name, column in columns.items():
        columns[name] = column.copy()
        columns[name][sample.rows] = sample.columns[name]
    rows, shares = _time_points(series, complete(columns, len(series.values)), sample.rows)
    points, exposure = taken(columns, rows), sample.rates.sum() / (sample.rates**2).sum()
    counts = np.zeros(len(rows))
    counts[np.searchsorted(rows, sample.rows)] = sample.rates * exposure

    def loss(predicted: Floats) -> tuple[Floats, Floats, Floats]:
        expected = shares * exposure * np.exp(predicted[:, 0])
        return expected - counts * predicted[:, 0], (expected - counts)[:, None], expected[:, None, None]

    predictor = Predictor.of("rate", bases, points, periods)
    smooth = fit_smooth(loss, [predictor], points, np.ones(len(rows)), [float(np.log(sample.rates.sum()))])
    return smooth, points, shares


def _time_points(series: Series, known: Flags, storms: Indices) -> tuple[Indices, Floats]:
    """The storms' rows and an even sample of the others, with the share of the time that each stands for."""
    others = np.setdiff1d(np.flatnonzero(known), storms)
    picked = others[thinned(len(others), _TIME_POINTS)]
    hours = np.zeros(len(known))
    hours[storms] = series.durations[storms]
    if len(picked):
        hours[picked] = (
            series.durations[picked] * series.durations[others].sum() / series.durations[picked].sum()
        )
    rows = np.union1d(storms, picked)
    return rows, hours[rows] / hours.sum()
