"""From a record to a model of its extremes: by storm peaks, or by block maxima."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from seaway.extremes.blocks import COVERAGE, block_hours, maxima_of
from seaway.extremes.model import Extremes
from seaway.extremes.series import Series, coverage_doubts, require_variation, series_of
from seaway.extremes.storms import DECLUSTERING, as_threshold, declustered, merging_doubts, peaks_of
from seaway.extremes.thresholds import FEWEST_PEAKS, PARETO, REGULAR_SHAPE, peak_count_advice, too_few_peaks
from seaway.inference.namespace import NUMPY
from seaway.interfaces.base import Spec, build, name_of
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.variables import HOURS_PER_YEAR, SEPARATION_HOURS, with_unit

THRESHOLD = "automatic"
MAXIMA = "gev"
FEWEST_MAXIMA = 5
_SMALL_SAMPLE = 25


def fit_peaks(
    record: RecordSource,
    variable: str | None = None,
    *,
    threshold: "float | Spec | None" = None,
    declustering: Spec = DECLUSTERING,
    separation_hours: float = SEPARATION_HOURS,
    distribution: "Spec | None" = None,
    estimator: "Spec | None" = None,
    observed_years: float | None = None,
) -> Extremes:
    """Fit a distribution to the excesses of storm peaks over a threshold.

    This is the classical fit. For design values prefer `fit_tail`, which allows for the uncertainty of the
    fit. The rate of storms counts the observed time, and not the gaps. If the threshold was chosen from the
    data and the default fit finds no optimum, the tail is taken as exponential, with a warning.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        threshold: a level in the unit of the variable, or the rule that chooses one; "automatic" by default.
        declustering: the rule that tells storms apart, such as "runs" or "window".
        separation_hours: with "runs", a longer pause between exceedances starts a new storm. Give 0 for
            values that are storm peaks already.
        distribution: of the excesses; the GPD by default. A `location` at which it starts is held at 0.
        estimator: how to fit it; maximum likelihood by default.
        observed_years: the time that the values cover. Plain values need it, and count as evenly spaced.

    Returns:
        The fitted model, which gives return levels. Its `warnings` tell of few or coarsely rounded peaks,
        missing seasons, and a tail that is too heavy, ends abruptly or misses the largest value.

    Raises:
        SeawayError: if there are fewer than 10 peaks, or the fit does not converge.

    Examples:
        >>> import numpy as np
        >>> from seaway import extremes
        >>> time = np.arange("2001", "2011", np.timedelta64(3, "h"), dtype="datetime64[h]")
        >>> sea = {"time": time, "hs": 2 * np.random.default_rng(0).weibull(2, len(time))}
        >>> model = extremes.fit_peaks(sea, threshold=5.0, estimator="pwm")
        >>> print(len(model.sample), model.level([1, 50]).round(1))
        56 [5.6 7.2]
    """
    series = series_of(record, variable, observed_years=observed_years)
    require_variation(series)
    family = _from_zero(build(Marginal, distribution or PARETO))
    warnings: list[str] = []
    storms = declustered(series, declustering, separation_hours)
    rule = as_threshold(THRESHOLD if threshold is None else threshold)
    threshold = rule.choose(storms)
    peaks = peaks_of(series, storms, threshold)
    if len(peaks) < FEWEST_PEAKS:
        raise too_few_peaks(storms, len(peaks), peak_count_advice(storms, threshold))
    excess = peaks[series.variable] - threshold
    all_default = rule.from_data and distribution is None and estimator is None
    if all_default and not family.fit_many([excess]).converged[0]:
        family = build(Marginal, PARETO | {"shape": 0.0})
        text = (
            "These peaks do not determine the shape of the tail, so it was taken as exponential. "
            "The levels and their intervals rest on that assumption."
        )
        warnings.append(Notice(text, code="assumed-shape"))
    if (series.values == threshold).sum() > 1 and len(np.unique(excess)) < len(excess) / 2:
        text = (
            f"The values are rounded, and the threshold of {threshold:g} is one of them. That makes every "
            "excess half a step too large, so put the threshold half way between two values."
        )
        warnings.append(Notice(text, code="rounded-values"))
    merging = merging_doubts(storms, threshold) if not rule.from_data else []
    warnings += merging
    advice = f"{'Raise' if merging else 'Lower'} the threshold, or use an exponential tail or `pwm`"
    fitted = _fitted(family, excess, estimator, advice)
    model = Extremes(
        variable=series.variable,
        sample=peaks,
        distribution=fitted,
        threshold=threshold,
        rate=len(peaks) / series.years,
        observed_years=series.years,
    )
    return _checked(model, series, warnings)


def fit_maxima(
    record: RecordSource,
    variable: str | None = None,
    *,
    block: str | float = "year",
    coverage: float = COVERAGE,
    start_month: int = 1,
    distribution: Spec = MAXIMA,
    estimator: "Spec | None" = None,
    observed_years: float | None = None,
) -> Extremes:
    """Fit a distribution to the maxima of years or other blocks of time.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        block: "year" or "month" of the UTC calendar, or a length counted from 1970-01-01, such as "2d", "12h"
            or a number of hours.
        coverage: the share of a block that must be observed. Other blocks are left out, with a warning.
        start_month: the month in which a year starts; 7 keeps a northern winter in one block.
        distribution: of the maxima; the GEV by default.
        estimator: how to fit it; maximum likelihood by default.
        observed_years: the time that the values cover. For a plain list of yearly maxima it is their number.

    Returns:
        The fitted model, which gives return levels.

    Raises:
        SeawayError: if there are fewer than 5 maxima, or the fit does not converge.
    """
    series = series_of(record, variable, observed_years=observed_years)
    require_variation(series)
    maxima, warnings = maxima_of(series, block, coverage, start_month)
    if len(maxima) < FEWEST_MAXIMA:
        raise SeawayError(
            f"too few maxima: there are {len(maxima)}, and a fit takes at least {FEWEST_MAXIMA}. "
            "Use peaks over a threshold."
        )
    rate = HOURS_PER_YEAR / block_hours(block)
    if rate > 1.5 and series.record.time is not None:
        text = "Blocks shorter than a year are taken as alike. If there are seasons, fit the seasonal model."
        warnings.append(Notice(text, code="short-blocks"))
    advice = "Use gumbel, the estimator `pwm`, or peaks over a threshold"
    model = Extremes(
        variable=series.variable,
        sample=maxima,
        distribution=_fitted(build(Marginal, distribution), maxima[series.variable], estimator, advice),
        threshold=None,
        rate=rate,
        observed_years=len(maxima) / rate,
    )
    return _checked(model, series, warnings)


def _from_zero(family: Marginal) -> Marginal:
    if "location" in family.free:
        with np.errstate(all="ignore"):
            start = family.with_params(dict.fromkeys(family.free, np.nan) | {"location": 0.0})._support(
                NUMPY
            )[0]
        if start == 0:
            given: dict[str, Any] = {
                name: None for name in family.free if name in attrs.fields_dict(type(family))
            }
            given["location"] = 0.0
            return attrs.evolve(family, **given)
    return family


def _fitted(family: Marginal, x: Floats, estimator: "Spec | None", advice: str) -> Marginal:
    if not family.free:
        raise SeawayError(f"every parameter of {name_of(family)} is given, so there is nothing to fit.")
    if x.min() == x.max():
        raise SeawayError(f"all {len(x)} extremes are equal: the values are capped, or too coarsely rounded.")
    with quietly():
        fitted = family.fit(x, estimator=estimator)
    assert fitted.inference is not None
    if not fitted.inference.converged:
        raise SeawayError(
            f"the fit of {name_of(family)} to {len(x)} extremes did not converge, so it gives no return "
            f"levels. {advice}."
        )
    return fitted


def tail_faults(fitted: Marginal) -> tuple[Flags, Flags]:
    """Whether the tail is too heavy for a variance, and whether it ends too abruptly for the usual theory."""
    # For a GEV or a GPD, the ratio of these distances from the end is 10 to the power of the shape.
    near, nearer = (fitted.support()[1] - fitted.isf(p) for p in (1e-2, 1e-3))
    return np.isinf(Marginal.variance(fitted)), nearer < 10**REGULAR_SHAPE * near


def _checked(model: Extremes, series: Series, warnings: list[str]) -> Extremes:
    """The model with every reason to doubt it."""
    account = model.distribution.inference
    assert account is not None
    found = (*warnings, *account.warnings, *coverage_doubts(series), *_doubts(model))
    announce(found)
    return attrs.evolve(model, warnings=found)


def _doubts(model: Extremes) -> Iterator[Notice]:
    values, threshold = model.sample[model.variable], model.threshold or 0.0
    if len(values) < _SMALL_SAMPLE:
        yield Notice(
            f"The fit rests on only {len(values)} extremes, so the intervals say more than the levels do.",
            code="few-extremes",
        )
    distinct = len(np.unique(values))
    if distinct < min(8, len(values) / 2):
        yield Notice(
            f"The extremes take only {distinct} different values, which is too coarse to show the tail well.",
            code="rounded-values",
        )
    heavy, abrupt = tail_faults(model.distribution)
    if heavy:
        yield Notice(
            "The fitted tail is so heavy that it has no variance, so long return levels may be far too high. "
            "Look for faulty values among the extremes.",
            code="heavy-tail",
        )
    unit = model.sample.unit(model.variable)
    if abrupt:
        end = with_unit(float(model.distribution.support()[1]) + threshold, unit, 4)
        yield Notice(
            f"The fitted tail ends abruptly at {end}. Unless something caps the values there, long return "
            "levels are too low, and their intervals are rough.",
            code="bounded-tail",
        )
    expected = float(model._occurrence.frequency(values.max() - threshold)) * model.observed_years
    if 0 < expected < 0.01:
        yield Notice(
            f"The fit gives the largest value, {with_unit(values.max(), unit, 4)}, a chance of only "
            f"{expected:.1g} in a record this long. Either that value is faulty, or the levels are too low.",
            code="outlier",
            serious=True,
        )
