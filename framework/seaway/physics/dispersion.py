"""The dispersion relation of linear waves, omega^2 = g k tanh(k depth). A depth of None is deep water."""

import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.variables import GRAVITY


def wave_number(omega: ArrayLike, *, depth: float | None = None) -> Floats:
    r"""The wave number of a linear wave, from $\omega^2 = g k \tanh(k d)$.

    Args:
        omega: frequencies in rad/s.
        depth: the water depth in m; deep water if not given.

    Returns:
        The wave numbers $k$, in rad/m.

    Examples:
        >>> from seaway import waves
        >>> print(waves.wave_number(0.6, depth=20).round(4))
        0.0488
    """
    deep = as_floats(omega, "omega") ** 2 / GRAVITY
    depth = _finite(depth)
    if depth is None:
        return deep
    target = np.clip(deep * depth, 1e-300, 50)
    x = target / np.sqrt(np.tanh(target))  # Eckart's approximation, within 5%.
    for _ in range(4):
        tanh = np.tanh(x)
        x = x - (x * tanh - target) / (tanh + x * (1 - tanh**2))
    return deep / np.tanh(x)


def angular_frequency(k: ArrayLike, *, depth: float | None = None) -> Floats:
    r"""The frequency of a linear wave, from $\omega^2 = g k \tanh(k d)$.

    Args:
        k: wave numbers in rad/m.
        depth: the water depth in m; deep water if not given.

    Returns:
        The frequencies, in rad/s.
    """
    number, depth = np.abs(as_floats(k, "k")), _finite(depth)
    return np.sqrt(GRAVITY * number * (1 if depth is None else np.tanh(number * depth)))


def group_velocity(k: ArrayLike, *, depth: float | None = None) -> Floats:
    """The speed at which the energy of a linear wave travels.

    Args:
        k: wave numbers in rad/m.
        depth: the water depth in m; deep water if not given.

    Returns:
        The speeds, in m/s.
    """
    number, depth = np.maximum(np.abs(as_floats(k, "k")), 1e-100), _finite(depth)
    twice = 100.0 if depth is None else np.minimum(2 * number * depth, 100)
    return angular_frequency(number, depth=depth) / number * (1 + twice / np.sinh(twice)) / 2


def _finite(depth: float | None) -> float | None:
    if depth is not None and not depth > 0:
        raise SeawayError(f"depth must be above 0, or None for deep water, not {quoted(depth)}.")
    return None if depth == np.inf else depth
