"""What follows from a copula's formulas by root finding, quadrature and extrapolation."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

from seaway.inference.namespace import NUMPY, Namespace
from seaway.numerics.quadrature import normal_rule
from seaway.numerics.roots import polish
from seaway.values.arrays import Array, Floats, Indices

Cdf = Callable[[Floats, Floats], Floats]

SMALLEST = 1e-300
"""The smallest argument that a copula's formulas see, so that they need no case for the edges."""
LARGEST = 1 - 2.0**-53
"""The largest argument that a copula's formulas see."""
_ROUNDING = 2.0**-52
_CHUNK = 16_384
"""Rows that are solved together: their temporaries stay in the processor's cache."""
_REACH, _KNOTS = 3.2, 49
_TABLE = 2 * np.sinh(np.linspace(-_REACH, _REACH, _KNOTS))
"""Logits, close together in the middle and reaching to probabilities of 1e-11."""


def invert(
    h_and_logpdf: Callable[[Floats, Floats], tuple[Floats, Floats]], given: Floats, p: Floats
) -> Floats:
    """Solve h(given, x) = p between logits, where h is nearly a straight line in both tails."""
    expit, logit = NUMPY.special.expit, NUMPY.special.logit

    def solve(given: Floats, p: Floats, start: Floats) -> Floats:
        target = logit(p)

        def excess(t: Floats, rows: Indices) -> tuple[Floats, Floats]:
            x = np.minimum(expit(t), LARGEST)
            h, logpdf = h_and_logpdf(given[rows], x)
            # A formula overflows only next to an edge, where h is 0 or 1.
            h, density = np.clip(np.where(np.isnan(h), t > 0, h), 0, 1), np.exp(logpdf)
            exact = np.abs(h - p[rows]) <= _ROUNDING * (2 * p[rows] + x * np.minimum(density, 1e15))
            return np.where(exact, 0.0, logit(h) - target[rows]), density * x * (1 - x) / (h * (1 - h))

        low, high = np.full(len(p), -690.0), np.full(len(p), 37.0)
        return polish(excess, np.clip(start, low, high), low, high, 1e-9)

    shape, given, p = p.shape, given.ravel(), p.ravel()
    start = logit(p)
    if len(p) > _CHUNK:  # A coarse table of solutions then saves more steps than it takes.
        from scipy.ndimage import map_coordinates

        rows, columns = (axis.ravel() for axis in np.meshgrid(_TABLE, _TABLE, indexing="ij"))
        table = solve(expit(rows), expit(columns), columns).reshape(len(_TABLE), -1)
        places = [_place_in_table(np.nan_to_num(logit(x))) for x in (given, p)]
        start = map_coordinates(table, places, order=1, mode="nearest")
    chunks = (slice(first, first + _CHUNK) for first in range(0, len(p) + 1, _CHUNK))
    return expit(np.concatenate([solve(given[some], p[some], start[some]) for some in chunks])).reshape(shape)


def _place_in_table(logits: Floats) -> Floats:
    return (np.arcsinh(logits / 2).clip(-_REACH, _REACH) / _REACH + 1) * (_KNOTS - 1) / 2


def inner_edges(xp: Namespace) -> tuple[float, float]:
    """`SMALLEST` and `LARGEST`, or what is nearest to them where JAX computes in 32 bits."""
    precision = xp.finfo(xp.asarray(0.0).dtype)
    return max(SMALLEST, float(precision.tiny)), 1 - float(precision.epsneg)


def slope(function: Callable[[Floats], Floats], x: Floats) -> Floats:
    """The derivative on (0, 1), by differences of fourth order whose steps shrink towards the ends."""
    step = np.maximum(0.01 * np.minimum(x, 1 - x), np.where(x > 0.5, 2.0**-44, 0.0))
    x = np.minimum(x, 1 - 3 * step)
    near, far = (function(x + count * step) - function(x - count * step) for count in (1, 2))
    return (8 * near - far) / (12 * step)


def integrated(xp: Namespace, h1: Cdf, u: Array, v: Array, parameters: Sequence[Array]) -> Array:
    """C(u, v), as the integral of h1(t, v) up to t = u.

    Strong dependence makes h1 a step at t = v or at 1 - v. The panels end there, and the nodes of the
    tanh-sinh rule crowd towards their ends.
    """
    depth = len(np.broadcast_shapes(*(np.shape(item) for item in (u, v, *parameters))))
    steps = np.linspace(-3.1, 3.1, 63).reshape(-1, *[1] * depth)
    shares = NUMPY.special.expit(np.pi * np.sinh(steps))
    weights = np.cosh(steps) / np.cosh(np.pi / 2 * np.sinh(steps)) ** 2
    creases = xp.where(v < 0.5, v, 1 - v), xp.where(v < 0.5, 1 - v, v)
    edges = [0.0, *(xp.where(crease < u, crease, u) for crease in creases), u]
    total, (low, high) = 0.0, inner_edges(xp)
    for start, end in itertools.pairwise(edges):
        t, given = xp.broadcast_arrays(xp.clip(start + (end - start) * shares, low, high), v)
        total = total + (end - start) * (weights / weights.sum() * h1(t, given)).sum(axis=0)
    return total


def survival(cdf: Cdf) -> Cdf:
    """The copula of 1 - U and 1 - V, whose lower corner is this one's upper."""
    return lambda u, v: u + v - 1 + cdf(1 - u, 1 - v)


def uniform_rule(nodes: int) -> tuple[Floats, Floats]:
    """Points of (0, 1) whose normal scores are evenly spaced, and the weights that integrate over them."""
    z, weights = normal_rule(5.6 * (1 - 1 / nodes), nodes)
    return NUMPY.special.ndtr(z), weights


def corner_integral(cdf: Cdf, side: float) -> float:
    """The integral over [0, side]^2, in two triangles, because strong dependence creases the diagonal."""
    nodes, weights = np.polynomial.legendre.leggauss(96)
    far = side * (nodes[:, None] + 1) / 2
    near = far * (nodes + 1) / 2
    return float(side / 4 * weights @ (far * (cdf(far, near) + cdf(near, far))) @ weights)


def tail_limit(cdf: Cdf) -> float:
    """The limit of C(t, t) / t, by Aitken's extrapolation, which is exact where a power of t remains."""
    t = 2.0 ** -np.array([14.0, 20.0, 26.0])
    ratios = cdf(t, t) / t
    first, second = np.diff(ratios)
    rest = second**2 / (first - second) if 1e-7 < abs(second) < abs(first) else 0.0
    return float(np.clip(ratios[-1] + rest, 0, 1))
