"""Functions whose values and derivatives stay accurate where the plain formula overflows or cancels.

Each branch of a `where` gets an argument at which it is harmless: a NaN there would spoil the derivative.
Higher powers are written as squares, since `pow` is many times slower for a negative number.
"""

import math

import numpy as np

from seaway.plugin import Array, Namespace
from seaway.plugin.copulas import LARGEST, SMALLEST


def inside(xp: Namespace, u: Array) -> Array:
    """A computed probability, as a copula's formulas may receive it."""
    return xp.clip(u, SMALLEST, LARGEST)


def ordered(xp: Namespace, a: Array, b: Array) -> tuple[Array, Array]:
    """The smaller and the larger. In JAX, `minimum` and `maximum` would lose second derivatives at a tie."""
    if not xp.traced:
        return xp.minimum(a, b), xp.maximum(a, b)
    return xp.where(a > b, b, a), xp.where(a > b, a, b)


def log_sum(xp: Namespace, a: Array, b: Array) -> Array:
    """ln(e^a + e^b), with derivatives that cost less than those of `logaddexp`."""
    low, high = ordered(xp, a, b)
    return high + xp.log1p(xp.exp(low - high))


def log_expm1_ratio(xp: Namespace, z: Array) -> Array:
    """ln((e^z - 1) / z), which is 0 at 0."""
    small = xp.abs(z) < 1e-2
    size = xp.where(small, 1.0, xp.abs(z))
    far = xp.where(z > 0, z, 0.0) + xp.log(-xp.expm1(-size) / size)
    return xp.where(small, z / 2 + z**2 / 24 - (z**2) ** 2 / 2880, far)


def log1p_ratio(xp: Namespace, z: Array) -> Array:
    """ln(1 + z) / z, which is 1 at 0."""
    small = xp.abs(z) < 1e-3
    far = xp.where(small, 1.0, z)
    return xp.where(small, 1 - z / 2 + z**2 / 3 - z * z**2 / 4 + (z**2) ** 2 / 5, xp.log1p(far) / far)


def log1mexp(xp: Namespace, a: Array) -> Array:
    """ln(1 - exp(-a)), accurate for small and for large a."""
    small = a < math.log(2)
    if not xp.traced and np.ndim(a):  # Each branch is worked out only where it is needed.
        values = np.log(-np.expm1(-a))
        if not small.all():
            values[~small] = np.log1p(-np.exp(-a[~small]))
        return values
    return xp.where(small, xp.log(-xp.expm1(-a)), xp.log1p(-xp.exp(-xp.where(small, 1.0, a))))
