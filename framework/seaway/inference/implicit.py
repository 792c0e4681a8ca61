"""Roots inside JAX, whose derivatives of every order follow from the equation that they solve."""

from collections.abc import Callable

import numpy as np

from seaway.values.arrays import Array


def traced_root(
    excess: Callable[[Array], Array], lower: Array, upper: Array, *, middle: float = 1.0
) -> Array:
    """Find roots inside JAX. Their derivatives of every order follow from the equation that they solve.

    It halves the ordered bit patterns of floats, and so ends at full precision.

    Args:
        excess: a rising function that works element by element.
        lower, upper: the ends of the search, which may be infinite.
        middle: where the function overflows, it counts as too high above this value, and as too low below it.

    Returns:
        Where the function reaches zero, shaped as its result.
    """
    import jax
    import jax.numpy as jnp

    shape = jax.eval_shape(excess, jnp.asarray(middle, dtype=float)).shape
    lower, upper = (
        jax.lax.stop_gradient(jnp.broadcast_to(jnp.asarray(end, dtype=float), shape))
        for end in (lower, upper)
    )
    integers = np.iinfo(np.int64 if lower.dtype == np.float64 else np.int32)

    def ordered(bits: Array) -> Array:
        return jnp.where(bits < 0, integers.min - jnp.minimum(bits, -1), bits)

    def as_float(rank: Array) -> Array:
        return jax.lax.bitcast_convert_type(ordered(rank), lower.dtype)

    def solve(function: Callable[[Array], Array], _: Array) -> Array:
        def halve(_: Array, ends: tuple[Array, Array]) -> tuple[Array, Array]:
            low, high = ends
            between = (low >> 1) + (high >> 1) + (low & high & 1)
            value = function(as_float(between))
            reached = jnp.where(jnp.isnan(value), as_float(between) > middle, value >= 0)
            return jnp.where(reached, low, between), jnp.where(reached, between, high)

        ends = tuple(ordered(jax.lax.bitcast_convert_type(end, integers.dtype)) for end in (lower, upper))
        root = as_float(jax.lax.fori_loop(0, integers.bits, halve, ends)[1])
        return jnp.where(jnp.isnan(function(root)), np.nan, root)

    return jax.lax.custom_root(excess, lower, solve, lambda linear, y: y / linear(jnp.ones_like(y)))
