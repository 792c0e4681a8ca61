"""The data as a marginal can be fitted to them: values on the end of its support, strays, and bounds."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import attrs
import numpy as np

from seaway.inference.censoring import stand_ins
from seaway.inference.namespace import NUMPY
from seaway.inference.sample import Sample
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice

FEWEST_FOR_STRAYS = 500
"""In a smaller sample, a wide gap below the other values is no surprise."""
MOST_STRAYS = 0.01
"""The share of a sample beyond which low values are a population of their own."""
_NEIGHBOURS, _GAP = 10, 3.0
"""A gap sets values apart if it is so many times the mean step between so many values above it."""
_trying_strays: ContextVar[bool] = ContextVar("trying_strays", default=True)


def admitted(model: Any, x: Floats, weights: Floats, label: str) -> tuple[Floats, tuple[str, ...]]:
    """See `Marginal.admit`."""
    if len(x) and x.min() == 0:
        sample = Sample.of({"the data": x}, weights)
        if _has_stray_zeros(model, sample):
            return np.where(x == 0, sample.x[1], x), (_zeros_notice(sample, label),)
    lower, upper = _fixed_support(model)
    beyond = (x < lower) | (x > upper)
    if beyond.any():
        raise SeawayError(
            f"{label} takes values from {lower:g} to {upper:g}, but {weights[beyond].sum():g} of the data "
            f"lie outside, such as {x[beyond][0]:g}. Remove them, or choose another family."
        )
    edge = x == lower
    if not edge.any() or edge.all():
        return x, ()
    typical = {name: item.domain.typical() for name, item in model.parameters().items() if item.free}
    # Where the formula is undefined on the end, the value just inside it is finite, however extreme.
    if abs(model.with_params(typical).logpdf(lower)) < 100:
        return x, ()
    moved = (lower + x[~edge].min()) / 2
    text = (
        f"{weights[edge].sum():g} of {weights.sum():g} values equal {lower:g}, where "
        f"{label} has no density. They were taken as {moved:g}, half way to the next value."
    )
    return np.where(edge, moved, x), (Notice(text, code="calms-moved"),)


def exact_sample(model: Any, sample: Sample, label: str) -> Sample:
    """What an estimator gets of exact values."""
    if _has_stray_zeros(model, sample):
        sample = Sample((sample.x[1:],), sample.weights[1:], (*sample.warnings, _zeros_notice(sample, label)))
    values, warnings = model.admit(sample.x, sample.weights)
    return attrs.evolve(sample, columns=(values,), warnings=(*sample.warnings, *warnings))


def bounded_sample(model: Any, rows: Sample) -> Sample:
    """What an estimator gets of observations with a lower and an upper end."""
    lower, upper = rows.columns
    if np.isinf(upper).all() or np.isinf(lower).all():
        raise SeawayError(
            "every value is only a bound from the same side, so the likelihood has no peak. Some must be "
            "exact, or bounded from the other side."
        )
    # A bound beyond a fixed end of the support says no more than that end does.
    (start, end), exact = _fixed_support(model), lower == upper
    inner = (
        np.where(lower < end, np.maximum(lower, start), lower),
        np.where(upper > start, np.minimum(upper, end), upper),
    )
    middles = np.where(exact, lower, stand_ins(*inner))
    values, warnings = model.admit(middles, rows.weights)
    ends = np.where(exact, values, lower), np.where(exact, values, upper)
    guide = Sample.of({"the data": values}, rows.weights)
    return attrs.evolve(guide, warnings=(*rows.warnings, *warnings), censored=Sample(ends, rows.weights))


@contextmanager
def without_trying_strays() -> Iterator[None]:
    """For fits whose warnings nobody reads: `doubts_of_strays` takes a second fit, and changes no value."""
    token = _trying_strays.set(False)
    try:
        yield
    finally:
        _trying_strays.reset(token)


def doubts_of_strays(fitted: Any, sample: Sample, refit: Callable[[Sample], Any], label: str) -> list[Notice]:
    """The warning that a few low values, which may be faults, move the upper tail of a fit."""
    if not _trying_strays.get() or sample.size < FEWEST_FOR_STRAYS or not fitted.inference.converged:
        return []
    count = _lowest_strays(sample)
    if not count or not _starts_at_lowest(fitted):
        return []
    without = refit(Sample((sample.x[count:],), sample.weights[count:]))
    change = (fitted.isf(1e-5) - without.isf(1e-5)) / (without.isf(1e-5) - sample.x[count])
    if not without.inference.converged or abs(change) <= 0.03:
        return []
    text = (
        f"The lowest {sample.weights[:count].sum():g} of the values, up to {sample.x[count - 1]:g}, lie "
        f"apart from the others and decide where {label} starts. They move its far tail by {change:+.0%}. "
        "If they are faults, remove them. Otherwise use another estimator, such as 'moments'."
    )
    return [Notice(text, code="stray-values", serious=True)]


def _support_before_fit(model: Any) -> tuple[float, float]:
    """NaN for an end that a free parameter moves."""
    with np.errstate(all="ignore"):
        lower, upper = model.with_params(dict.fromkeys(model.free, np.nan))._support(NUMPY)
    return float(lower), float(upper)


def _fixed_support(model: Any) -> tuple[float, float]:
    lower, upper = _support_before_fit(model)
    return float(np.fmax(lower, -np.inf)), float(np.fmin(upper, np.inf))


def _starts_at_lowest(model: Any) -> bool:
    """Whether the likelihood must start the support just below the lowest value, however odd that is."""
    by_likelihood = model.estimator is None or model.estimator.plain_likelihood
    return by_likelihood and bool(np.isnan(_support_before_fit(model)[0]))


def _lowest_strays(sample: Sample) -> int:
    """How many distinct values lie below the highest gap that sets a few apart."""
    few = np.searchsorted(np.cumsum(sample.weights), max(1.0, MOST_STRAYS * sample.size), side="right")
    rows = np.arange(1, 1 + min(int(few), _NEIGHBOURS, len(sample.x) - _NEIGHBOURS - 1))
    return int(rows[_is_gap(sample.x, rows)].max(initial=0))


def _is_gap(x: Floats, row: Any) -> Any:
    return x[row] - x[row - 1] > _GAP * (x[row + _NEIGHBOURS] - x[row]) / _NEIGHBOURS


def _has_stray_zeros(model: Any, sample: Sample) -> bool:
    """Zeros apart from the rest are calms, or marks that nothing was measured."""
    if len(sample.x) <= _NEIGHBOURS + 1 or sample.x[0] != 0:
        return False
    few = sample.weights[0] <= max(1.0, MOST_STRAYS * sample.size)
    return bool(few and _is_gap(sample.x, 1) and _starts_at_lowest(model))


def _zeros_notice(sample: Sample, label: str) -> Notice:
    text = (
        f"{sample.weights[0]:g} of {sample.size:g} values equal 0, far below the next ({sample.x[1]:g}). "
        f"They would alone decide where {label} starts, and so bend its tail, and were set aside."
    )
    return Notice(text, code="stray-zeros")
