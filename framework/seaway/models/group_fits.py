"""A marginal's estimates in each of many groups of rows, without the account of each fit."""

from collections.abc import Mapping, Sequence

import numpy as np

from seaway.inference.sample import Sample
from seaway.interfaces.base import overrides
from seaway.interfaces.distribution import Distribution
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError


def fit_groups(
    marginal: Marginal, x: Floats, weights: Floats, groups: Sequence[Indices | slice]
) -> list[Mapping[str, float] | SeawayError]:
    """Fit a marginal to many groups of rows, without the account of each fit.

    Args:
        marginal: the family.
        x: all values, as `marginal.admit` gives them.
        weights: how often each value occurred.
        groups: the rows of each group.

    Returns:
        For each group, its parameters by name, or the error that says why it has none.
    """
    samples = [Sample((x[rows],), weights[rows]) for rows in groups]
    direct = bool(samples) and _closed_in_any_order(marginal, min(samples, key=lambda one: len(one.x)))
    known, found = marginal.parameters(), list[Mapping[str, float] | SeawayError]()
    for sample in samples:
        with np.errstate(all="ignore"):
            values = marginal._mle(sample) if direct and _ordinary(sample, len(known)) else None
        if values is not None and all(known[name].domain.contains(values[name]) for name in values):
            found.append(values)
        else:
            found.append(_searched(marginal, sample))
    return found


def _closed_in_any_order(marginal: Marginal, sample: Sample) -> bool:
    """Whether `fit` would use a closed form that needs no sorting, which is most of the work."""
    if (
        (marginal.estimator is not None and not marginal.estimator.plain_likelihood)
        or not overrides(marginal, Distribution, "_mle")
        or overrides(marginal, Distribution, "maximum_likelihood")
        or overrides(marginal, Marginal, "fit")
        or not _ordinary(sample, 2)
    ):
        return False
    rising = Sample.of({"the data": sample.x}, sample.weights)
    order = np.roll(np.arange(len(rising.x))[::-1], len(rising.x) // 3)
    with np.errstate(all="ignore"):
        first, second = map(marginal._mle, (rising, Sample((rising.x[order],), rising.weights[order])))
    if first is None or second is None:
        return False
    return all(abs(first[name] - second[name]) <= 1e-10 * abs(first[name]) for name in first)


def _ordinary(sample: Sample, parameters: int) -> bool:
    """Anything else is left to `fit`, which has a rule or a message for it."""
    return len(set(sample.x[:20].tolist())) > parameters and sample.weights.min() > 0


def _searched(marginal: Marginal, sample: Sample) -> Mapping[str, float] | SeawayError:
    try:
        fitted = marginal.fit(sample.x, weights=sample.weights)
    except SeawayError as error:
        return error
    assert fitted.inference is not None
    return fitted.params if fitted.inference.converged else SeawayError("its fit did not converge.")
