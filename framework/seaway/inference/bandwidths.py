"""Automatic bandwidths of density estimates (Wand and Jones 1995, Kernel Smoothing, chapter 3)."""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from seaway.inference.smoothing_kernels import KERNELS, SmoothingKernel
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, unknown

_BINS = 2048
_GAUSSIAN = KERNELS["gaussian"]


def linear_bins(points: Floats, weights: Floats, axes: Sequence[Floats]) -> Floats:
    """The weight at each node of an even grid, where a point is shared among the nodes around it.

    Args:
        points: an array of shape (points, variables).
        weights: one for each point.
        axes: the evenly spaced nodes of each variable, which span the points.

    Returns:
        An array with an axis for each variable.
    """
    shape = tuple(map(len, axes))
    places = [
        (column - axis[0]) / (axis[-1] - axis[0]) * (len(axis) - 1)
        for column, axis in zip(points.T, axes, strict=True)
    ]
    cells = [np.clip(place.astype(np.intp), 0, size - 2) for place, size in zip(places, shape, strict=True)]
    counts = np.zeros(math.prod(shape))
    for corner in itertools.product((0, 1), repeat=len(axes)):
        nodes = tuple(cell + side for cell, side in zip(cells, corner, strict=True))
        shares = math.prod(1 - np.abs(place - node) for place, node in zip(places, nodes, strict=True))
        counts += np.bincount(np.ravel_multi_index(nodes, shape), weights * shares, len(counts))
    return counts.reshape(shape)


def automatic_bandwidths(points: Floats, weights: Floats, rule: str, kernel: SmoothingKernel) -> Floats:
    """A bandwidth for each column. Among several, that of the column is widened as for normal data."""
    if rule not in _RULES:
        raise unknown("bandwidth rule", rule, _RULES)
    count, dimensions = weights.sum(), points.shape[1]
    if count < 2 or not np.ptp(points, axis=0).all():
        raise SeawayError(
            "an automatic bandwidth needs two or more different values, and weights that are counts. "
            "Give the bandwidth as a number."
        )
    exponent = 1 / (dimensions + 4)
    widening = _normal_factor(count, dimensions) / _normal_factor(count, 1)
    equivalent = ((kernel.roughness / _GAUSSIAN.roughness) ** dimensions / kernel.variance**2) ** exponent
    return np.array([_RULES[rule](column, weights) for column in points.T]) * widening * equivalent


def _normal_factor(count: float, dimensions: int) -> float:
    return (4 / ((dimensions + 2) * count)) ** (1 / (dimensions + 4))


def _deviation(x: Floats, weights: Floats) -> float:
    return math.sqrt(weights @ (x - np.average(x, weights=weights)) ** 2 / (weights.sum() - 1))


def _scale(x: Floats, weights: Floats) -> float:
    """The standard deviation, or what the quartiles make of it if that is less."""
    low, high = np.quantile(x, [0.25, 0.75], weights=weights, method="inverted_cdf")
    return min(_deviation(x, weights), (high - low) / 1.349 or math.inf)


def _normal(x: Floats, weights: Floats) -> float:
    return _scale(x, weights) * _normal_factor(weights.sum(), 1)


def _oversmoothed(x: Floats, weights: Floats) -> float:
    return _deviation(x, weights) * (243 * _GAUSSIAN.roughness / (35 * weights.sum())) ** 0.2


def _pairs(x: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Distances in units of the scale, and the share of all pairs of points that lie so far apart."""
    z = (x - np.quantile(x, 0.5, weights=weights, method="inverted_cdf")) / _scale(x, weights)
    near = np.abs(z) < 20  # Outliers have no close neighbours, and would only coarsen the bins.
    axis = np.linspace(z[near].min() - 0.1, z[near].max() + 0.1, _BINS)
    shares = linear_bins(z[near, None], weights[near], [axis]) / weights.sum()
    return (axis[1] - axis[0]) * np.arange(1 - _BINS, _BINS), np.correlate(shares, shares, "full")


def _plug_in(x: Floats, weights: Floats) -> float:
    """Sheather and Jones's direct rule, in two stages."""
    count, (distances, shares) = weights.sum(), _pairs(x, weights)
    functional = 105 / (32 * math.sqrt(math.pi))
    for order in (6, 4):
        hermite = np.polynomial.HermiteE.basis(order)
        pilot = (-2 * hermite(0) / math.sqrt(2 * math.pi) / (functional * count)) ** (1 / (order + 3))
        u = distances / pilot
        functional = shares @ (hermite(u) * _GAUSSIAN.pdf(u)) / pilot ** (order + 1)
    return _scale(x, weights) * (_GAUSSIAN.roughness / (functional * count)) ** 0.2


def _cross_validation(x: Floats, weights: Floats) -> float:
    """The widest local minimum of the least-squares score, because ties draw the global one to zero."""
    count, (distances, shares) = weights.sum(), _pairs(x, weights)
    widths = _oversmoothed(x, weights) / _scale(x, weights) * np.geomspace(1, 0.05, 150)
    u = distances / widths[:, None]
    others = (count * _GAUSSIAN.pdf(u) @ shares - _GAUSSIAN.pdf(np.zeros(1))) / (count - 1)
    scores = (_GAUSSIAN.pdf(u / math.sqrt(2)) @ shares / math.sqrt(2) - 2 * others) / widths
    rising = np.diff(scores) > 0
    if not rising.any():
        raise SeawayError("cross-validation finds no bandwidth, as happens with many ties. Use 'plug-in'.")
    return _scale(x, weights) * widths[rising.argmax()]


_RULES: dict[str, Callable[[Floats, Floats], float]] = {
    "normal": _normal,
    "oversmoothed": _oversmoothed,
    "plug-in": _plug_in,
    "cross-validation": _cross_validation,
}
