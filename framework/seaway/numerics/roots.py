"""Many roots of rising functions at once, each in a bounded number of steps."""

from collections.abc import Callable

import numpy as np

from seaway.values.arrays import Floats, Indices

_SIGN = np.int64(np.iinfo(np.int64).min)


def bisect(excess: Callable[[Floats], Floats], lower: Floats, upper: Floats) -> Floats:
    """The smallest x at which `excess(x)` reaches zero, between ends that may be infinite.

    Halving the ordered bit patterns of floats needs no guess and no scale, and ends after 64 steps.
    """
    low, high = _ordered(np.array(lower).view(np.int64)), _ordered(np.array(upper).view(np.int64))
    for _ in range(64):
        middle = (low >> 1) + (high >> 1) + (low & high & 1)
        x = _ordered(middle).view(np.float64)
        value = excess(x)
        # A formula overflows only far from its root, so NaN means too high if x is huge, else too low.
        reached = np.where(np.isnan(value), x > 1, value >= 0)
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return _ordered(high).view(np.float64)


def _ordered(bits: np.ndarray) -> np.ndarray:
    """Between the bits of floats and integers in the same order; its own inverse."""
    return np.where(bits < 0, _SIGN - np.minimum(bits, -1), bits)


def polish(
    excess_and_slope: Callable[[Floats, Indices], tuple[Floats, Floats]],
    start: Floats,
    lower: Floats,
    upper: Floats,
    tolerance: Floats | float,
) -> Floats:
    """Find many roots by Newton's method, halving the bracket wherever a step would leave it.

    Args:
        excess_and_slope: takes the points that are still moving and their indices, and gives the values and
            the slopes of a rising function there.
        start: a column of first guesses.
        lower, upper: the finite bracket of each root.
        tolerance: the step below which a point has come to rest.

    Returns:
        The roots, with NaN where the function is undefined.
    """
    x, low, high = start.copy(), lower.copy(), upper.copy()
    close = np.broadcast_to(tolerance, x.shape)
    moving, last = np.arange(len(x)), np.zeros(len(x))
    for iteration in range(100):
        if not len(moving):
            break
        here = x[moving]
        excess, slope = excess_and_slope(here, moving)
        low[moving] = a = np.where(excess < 0, here, low[moving])
        high[moving] = b = np.where(excess > 0, here, high[moving])
        with np.errstate(all="ignore"):
            newton = np.where(excess == 0, here, here - excess / slope)
        trusted = (newton >= a) & (newton <= b) & (np.isfinite(slope) | (excess == 0)) & (iteration < 30)
        x[moving] = there = np.where(np.isnan(excess), np.nan, np.where(trusted, newton, (a + b) / 2))
        step, enough = np.abs(there - here), close[moving]
        # Each of Newton's steps squares the error. Two in a row tell whether a third would be rounding alone.
        with np.errstate(all="ignore"):
            settled = trusted & (step < 1e3 * enough) & (step * (step / last) ** 2 < 1e-5 * enough)
        going = (step > enough) & ~settled
        moving, last = moving[going], (step * trusted)[going]
    return x
