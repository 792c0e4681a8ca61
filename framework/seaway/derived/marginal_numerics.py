"""Quantiles, far tails and moments of a marginal whose author gave no closed forms."""

from typing import Any

import numpy as np

from seaway.inference.implicit import traced_root
from seaway.inference.namespace import JAX, NUMPY, namespace
from seaway.inference.parametric import M, leaves
from seaway.numerics.quadrature import normal_rule
from seaway.numerics.repeats import remembered
from seaway.numerics.roots import bisect, polish
from seaway.values.arrays import Array, Floats, Indices

FAR_TAIL = 1e-8
"""Below this, 1 - cdf has lost half its digits, and the density is integrated instead."""
TABLE_FROM = 2000
"""From this many quantiles, a table of a few gives Newton's method its brackets and starts."""
_KNOTS = 768


def broadcast(model: M, *arrays: Floats) -> tuple[M, list[Floats]]:
    """A model whose array-valued parameters have the same shape as the arrays."""
    varying = _varying(model)
    if not varying:
        return model, list(arrays)
    shaped = np.broadcast_arrays(*arrays, *varying.values())
    return model.with_params(dict(zip(varying, shaped[len(arrays) :], strict=True))), list(
        shaped[: len(arrays)]
    )


def take(model: M, rows: Any) -> M:
    """The model for some rows of its array-valued parameters."""
    varying = {name: value[rows] for name, value in _varying(model).items()}
    return model.with_params(varying) if varying else model


def _varying(model: M) -> dict[str, Floats]:
    if all(isinstance(value, float) for value in leaves(model)):
        return {}
    return {name: value for name, value in model.params.items() if np.ndim(value)}


def moments(model: Any) -> tuple[Floats, Floats, Floats]:
    """Mean, variance and skewness, by the trapezoid rule over the normal score, out to 1e-138."""
    depth = max((np.ndim(value) for value in model.params.values()), default=0)
    z, mass = (array.reshape(-1, *[1] * depth) for array in normal_rule(25, 1001))

    def expected(values: Floats, power: int) -> Floats:
        terms = (values * mass ** (1 / power)) ** power
        size = np.abs(np.where(np.isfinite(terms), terms, 0)).sum(axis=0)
        # Terms that have not died away at an end belong to an integral that diverges.
        ends = terms[[0, -1]]
        return terms.sum(axis=0) + np.where(np.abs(ends) > 1e-6 * size, ends * np.inf, 0).sum(axis=0)

    with np.errstate(all="ignore"):
        x = model.from_normal(z)
        mean = expected(x, 1)
        variance = np.where(np.isfinite(mean), expected(x - mean, 2), np.inf)
        return mean, variance, np.asarray(expected((x - mean) / np.sqrt(variance), 3))


def mend_far_tail(model: Any, x: Floats, complement: Floats) -> Floats:
    """Replace the smallest values of 1 - cdf by the integral of the density beyond x."""
    model, (x, complement) = broadcast(model, *np.broadcast_arrays(x, complement))
    far = (complement < FAR_TAIL) & (x < model.support()[1])
    if not far.any():
        return complement
    model, start = take(model, far), x[far]
    height, room = model.logpdf(start), model.support()[1] - start
    step = np.minimum(1e-7 * np.abs(start), 1e-3 * room)
    decay = np.abs(step / (model.logpdf(start + step) - height))
    length = np.fmin(decay, np.minimum(room, 1e3 * np.abs(start)))
    # Double-exponential nodes on (0, inf), squeezed where the support ends.
    nodes = np.linspace(-3.5, 3.5, 113)[:, None]
    reach = length * np.exp(np.pi / 2 * np.sinh(nodes))
    squeeze = 1 / (1 + reach / room)
    weights = reach * squeeze**2 * np.pi / 2 * np.cosh(nodes) / 16
    terms = np.nan_to_num(weights * model.pdf(start + reach * squeeze), nan=0.0, posinf=0.0)
    mended = np.array(complement, dtype=float)
    mended[far] = terms.sum(axis=0)
    return mended


def quantile(model: Any, p: Array, *, upper: bool) -> Array:
    """The inverse of `sf` if `upper`, else of `cdf`, each solved in whichever tail is the nearer."""
    if namespace().traced:
        return _traced_quantile(model, p, upper)
    model, (p,) = broadcast(model, p)
    values = np.full(p.shape, np.nan)
    for rows, tail, side in (((p > 0) & (p <= 0.5), p, upper), ((p > 0.5) & (p < 1), 1 - p, not upper)):
        if rows.any():
            values[rows] = _solve(take(model, rows), tail[rows], side)
    return values


def _solve(model: Any, p: Floats, upper: bool) -> Floats:
    return (_bisected if len(p) < TABLE_FROM or _varying(model) else _from_table)(model, p, upper)


def _excess(model: Any, x: Floats, p: Floats, upper: bool) -> Floats:
    return p - model.sf(x) if upper else model.cdf(x) - p


def _bisected(model: Any, p: Floats, upper: bool) -> Floats:
    low, high = (np.broadcast_to(end, p.shape).astype(float) for end in model.support())
    return bisect(lambda x: _excess(model, x, p, upper), low, high)


@remembered  # Models that share a marginal are scored on the same normal scores.
def _from_table(model: Any, p: Floats, upper: bool) -> Floats:
    sign = -1 if upper else 1
    scores = sign * NUMPY.special.ndtri(p)
    knots = np.linspace(scores.min() - 0.01, scores.max() + 0.01, _KNOTS)
    table = _bisected(model, NUMPY.special.ndtr(sign * knots), upper)
    if not np.isfinite(table).all():
        return _bisected(model, p, upper)
    spacing = knots[1] - knots[0]
    places = (scores - knots[0]) / spacing
    cell = places.astype(np.intp)
    low, high = table[cell], table[cell + 1]
    with np.errstate(all="ignore"):
        slopes = spacing * np.exp(-(knots**2) / 2) / np.sqrt(2 * np.pi) / model.pdf(table)
        start = _hermite(places - cell, low, high, slopes[cell], slopes[cell + 1])

    def with_slope(x: Floats, rows: Indices) -> tuple[Floats, Floats]:
        return _excess(model, x, p[rows], upper), model.pdf(x)

    close = np.maximum(1e-7 * (high - low), 1e-15 * np.abs(high))
    return polish(with_slope, np.fmin(np.fmax(start, low), high), low, high, close)


def _hermite(share: Floats, low: Floats, high: Floats, low_slope: Floats, high_slope: Floats) -> Floats:
    """The cubic with given values and slopes at 0 and 1. It is so near that one of Newton's steps will do."""
    rise = high - low
    bend = (1 - share) * (low_slope - rise) - share * (high_slope - rise)
    return low + share * (rise + (1 - share) * bend)


def _traced_quantile(model: Any, p: Array, upper: bool) -> Array:
    from_above, tail = (p <= 0.5) == upper, JAX.where(p <= 0.5, p, 1 - p)

    def excess(x: Array) -> Array:
        return JAX.where(from_above, tail - model.sf(x), model.cdf(x) - tail)

    return traced_root(excess, *model.support())
