"""Observations that are known only to lie between two values."""

from typing import Protocol

import numpy as np

from seaway.inference.namespace import namespace
from seaway.inference.sample import Sample, missing_notices
from seaway.values.arrays import Array, Flags, Floats, as_floats, as_weights
from seaway.values.errors import SeawayError, quoted


class OfOneVariable(Protocol):
    """What a likelihood asks of a marginal."""

    def logpdf(self, x: Array) -> Floats: ...
    def cdf(self, x: Array) -> Floats: ...
    def sf(self, x: Array) -> Floats: ...


def upper_ends(x: Array, censored: object, upper: Array) -> Array:
    """The upper end of each observation: x itself if it is exact, and infinity if it is a lower bound."""
    xp = namespace()
    if censored is not None and upper is not None:
        raise SeawayError("give `censored` or `upper`, not both. In `upper`, infinity marks a lower bound.")
    if censored is None:
        ends = x if upper is None else xp.floats(upper, "upper")
    else:
        ends = xp.asarray(censored) if xp.traced else _flags(censored)
    if ends.shape != x.shape:
        name = "upper" if censored is None else "censored"
        raise SeawayError(f"`{name}` needs an entry for each of the {x.size} values, but has {ends.size}.")
    if censored is not None:
        return xp.where(ends, np.inf, x)
    if not xp.traced and (x > ends).any():
        row = np.argmax(x > ends)
        raise SeawayError(f"`upper` is {ends.flat[row]:g} at position {row}, below x of {x.flat[row]:g}.")
    return ends


def censored_sample(x: object, censored: object, upper: object, weights: object) -> Sample:
    """Users' observations as a sample of two columns, their lower and upper ends, which may be infinite."""
    low = as_floats(x, "the data")
    if low.ndim != 1:
        raise SeawayError(f"the data must be one column of numbers, but have shape {low.shape}.")
    high = upper_ends(low, censored, upper)
    counts = np.ones(len(low)) if weights is None else as_weights(weights, len(low))
    endless = np.isinf(low) & (low == high)
    if endless.any():
        raise SeawayError(
            f"the data have an infinite value at position {endless.argmax()}. Remove or mend it."
        )
    half = ~np.isnan(low) & np.isnan(high)
    if half.any():
        raise SeawayError(
            f"`upper` is missing at position {half.argmax()}. Repeat an exact value there, or give infinity."
        )
    missing = np.isnan(low) | (np.isinf(low) & np.isinf(high))
    warnings = missing_notices(missing)
    keep = ~missing & (counts > 0)
    ends, row = np.unique(np.column_stack([low, high])[keep], axis=0, return_inverse=True)
    totals = np.bincount(row.ravel(), counts[keep], len(ends)).astype(float)
    return Sample((ends[:, 0].copy(), ends[:, 1].copy()), totals, warnings)


def stand_ins(lower: Floats, upper: Floats) -> Floats:
    """A value for each observation, from which to guess: the middle, or the one finite end."""
    return (np.where(np.isinf(lower), upper, lower) + np.where(np.isinf(upper), lower, upper)) / 2


def censored_log_density(model: OfOneVariable, lower: Array, upper: Array) -> Array:
    """The `LogDensity` of a marginal: ln f where the two ends agree, and else ln(F(upper) - F(lower)).

    It broadcasts over parameters that have a value for each row.

    Args:
        model: a marginal.
        lower, upper: the ends of the interval in which each observation lies. One of them may be infinite.

    Returns:
        What each observation adds to the log-likelihood.
    """
    xp = namespace()
    exact = lower == upper
    no_lower, no_upper = xp.isinf(lower), xp.isinf(upper)
    # No formula is asked at infinity, where its derivative would be undefined.
    low, high = xp.where(no_lower, upper, lower), xp.where(no_upper, lower, upper)
    below = xp.where(no_lower, 0.0, model.cdf(low))
    from_below = model.cdf(high) - below
    from_above = model.sf(low) - xp.where(no_upper, 0.0, model.sf(high))
    mass = xp.where(no_upper | (below > 0.5), from_above, from_below)
    with np.errstate(divide="ignore", invalid="ignore"):
        return xp.where(exact, model.logpdf(low), xp.log(xp.where(exact, 1.0, mass)))


def _flags(censored: object) -> Flags:
    values = as_floats(censored, "censored")
    if not np.isin(values, (0, 1)).all():
        raise SeawayError(f"`censored` must be true or false for each value, not {quoted(censored)}.")
    return values == 1
