"""Evenly spread points in standard normal space, for integrals over rare events."""

import numpy as np

from seaway.values.arrays import Floats, generator


def radius_beyond(probability: float, dimensions: int) -> float:
    """The radius of the sphere in standard normal space that leaves a probability outside.

    Args:
        probability: that of lying outside.
        dimensions: the number of variables.

    Returns:
        The radius, in standard deviations.
    """
    from scipy.special import chdtri

    return float(np.sqrt(chdtri(dimensions, probability)))


def probability_beyond(radius: float, dimensions: int) -> float:
    """The probability outside a sphere in standard normal space.

    Args:
        radius: in standard deviations.
        dimensions: the number of variables.

    Returns:
        The probability.
    """
    from scipy.special import chdtrc

    return float(chdtrc(dimensions, radius**2))


def sphere(count: int, dimensions: int) -> Floats:
    """Unit vectors spread evenly: in order round the circle, or over a sphere together with its axes.

    Args:
        count: how many. A sphere has at least its axes in both senses.
        dimensions: the number of variables.

    Returns:
        An array with a vector in each row.
    """
    if dimensions == 2:
        angles = 2 * np.pi * np.arange(count) / count
        return np.column_stack([np.cos(angles), np.sin(angles)])
    axes = np.concatenate([np.eye(dimensions), -np.eye(dimensions)])
    return np.concatenate(
        [axes, _directions(max(count - len(axes), 0), dimensions, np.full(dimensions, 0.5))]
    )


def shell(count: int, dimensions: int, inner: float, outer: float, rng: np.random.Generator) -> Floats:
    """Standard normal points between two radii, each standing for the same probability.

    Args:
        count: how many.
        dimensions: the number of variables.
        inner, outer: the radii, in standard deviations.
        rng: shifts the evenly spread directions.

    Returns:
        An array of shape (count, dimensions).
    """
    from scipy.special import chdtri

    near, far = probability_beyond(inner, dimensions), probability_beyond(outer, dimensions)
    tail = far + (near - far) * (np.arange(count) + 0.5) / count
    radii = np.sqrt(-2 * np.log(tail) if dimensions == 2 else chdtri(dimensions, tail))
    return radii[:, None] * _directions(count, dimensions, rng.random(dimensions))


def ball(count: int, dimensions: int, radius: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Points as many at each radius, with the probability that each stands for."""
    radii = radius * (np.arange(count) + 0.5) / count
    weights = radii ** (dimensions - 1) * np.exp(-(radii**2) / 2)
    points = radii[:, None] * _directions(count, dimensions, rng.random(dimensions))
    return points, weights / weights.sum()


def _directions(count: int, dimensions: int, shift: Floats) -> Floats:
    """A shifted Kronecker sequence on the generalised golden ratio, mapped onto the sphere."""
    from scipy.special import ndtri

    size = dimensions - 1 if dimensions in (2, 3) else dimensions
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (size + 1))
    uniform = (shift[:size] + np.arange(1, count + 1)[:, None] / ratio ** np.arange(1, size + 1)) % 1
    if dimensions in (2, 3):
        angle = 2 * np.pi * uniform[:, 0]
        circle = np.column_stack([np.cos(angle), np.sin(angle)])
        if dimensions == 2:
            return circle
        height = 2 * uniform[:, 1:] - 1
        return np.hstack([circle * np.sqrt(1 - height**2), height])
    normal = ndtri(np.clip(uniform, 1e-12, 1 - 1e-12))
    return normal / np.linalg.norm(normal, axis=1, keepdims=True)


def sobol(power: int, dimensions: int, seed: int | np.random.Generator | None) -> Floats:
    """2^power scrambled Sobol points strictly inside the unit cube."""
    from scipy.stats import qmc

    return qmc.Sobol(dimensions, bits=30, rng=generator(seed)).random_base2(power) + 2.0**-31
