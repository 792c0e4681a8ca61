"""Statistics of angles in degrees, for which 359 lies next to 1 (Mardia and Jupp 2000)."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, as_column, as_weights
from seaway.values.errors import SeawayError

TURN = 360.0
_STRAYS = 0.01
"""So small a share of angles beyond north does a fit on a line no harm."""
_GAP_CONCENTRATION = 30.0
"""Of the kernel that finds the emptiest direction; it is about 10 degrees wide."""


class Angles(np.ndarray):
    """The values of a record's angle: a plain array, by which a method can tell that they go round.

    Rows that are picked from it are angles still. Nothing that is computed from it is.
    """

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = array.view(np.ndarray)
        return plain[()] if return_scalar else plain


def crosses_north(values: object) -> bool:
    """Whether values are a record's angles, and lie so that a line from 0 to 360 would tear them apart."""
    if not isinstance(values, Angles) or (values > TURN).any():
        return False
    known = values[~np.isnan(values)]
    return bool(len(known) and _STRAYS < np.mean(unwrapped(known) != known) < 1 - _STRAYS)


def wrapped(degrees: ArrayLike, start: float = 0.0) -> Floats:
    """The same angles, from `start` up to one turn more. Those that lie there are not touched.

    Args:
        degrees: angles.
        start: where the turn begins, in degrees.

    Returns:
        The angles in degrees.
    """
    degrees = np.asarray(degrees, dtype=float)
    with np.errstate(invalid="ignore"):
        moved = degrees - TURN * np.floor((degrees - start) / TURN)
    return np.where(moved >= start + TURN, start, moved)


def resultant(degrees: Floats, weights: Floats | None = None) -> complex:
    """The mean of the unit vectors. Its length is 1 if all angles are equal, and 0 if they cancel."""
    return complex(np.average(np.exp(1j * np.radians(degrees)), weights=weights))


def circular_mean(degrees: ArrayLike, *, weights: ArrayLike | None = None) -> float:
    """The mean direction of some angles, for which 359 lies next to 1.

    Args:
        degrees: the angles. Missing ones are left out.
        weights: how often each occurred.

    Returns:
        The mean from 0 to 360 degrees, or NaN where the angles cancel.
    """
    values = as_column(degrees, "the angles")
    counts = np.ones(len(values)) if weights is None else as_weights(weights, len(values))
    known = ~np.isnan(values) & (counts > 0)
    mean = resultant(values[known], counts[known]) if known.any() else 0j
    return float(wrapped(np.angle(mean, deg=True))) if abs(mean) > 1e-9 else math.nan


def circular_correlation(degrees: ArrayLike, values: ArrayLike, *, weights: ArrayLike | None = None) -> float:
    """How closely values follow an angle, from 0 to 1, wherever north is.

    It is Mardia's (1976) multiple correlation of the values with the cosine and the sine of the angle.

    Args:
        degrees: the angles.
        values: one for each angle. Pairs with a missing value are left out.
        weights: how often each pair occurred.

    Returns:
        The correlation.
    """
    angles, y = np.radians(as_column(degrees, "the angles")), as_column(values, "the values")
    if len(angles) != len(y):
        raise SeawayError(f"the angles and the values must be equally many, not {len(angles)} and {len(y)}.")
    counts = np.ones(len(y)) if weights is None else as_weights(weights, len(y))
    known = ~np.isnan(angles + y) & (counts > 0)
    angles, y, counts = angles[known], y[known], counts[known]
    if len(y) < 4 or y.min() == y.max():
        raise SeawayError("too few data: a correlation with an angle takes 4 pairs whose values differ.")
    design = np.column_stack([np.ones(len(y)), np.cos(angles), np.sin(angles)]) * np.sqrt(counts)[:, None]
    centred = (y - np.average(y, weights=counts)) * np.sqrt(counts)
    return float(np.linalg.norm(design @ np.linalg.lstsq(design, centred)[0]) / np.linalg.norm(centred))


def circular_density(degrees: Floats, weights: Floats, concentration: float, cells: int) -> Floats:
    """Estimate the density of some angles with a von Mises kernel.

    Args:
        degrees: the angles, with none missing.
        weights: how often each occurred.
        concentration: of the kernel. The higher, the narrower it is.
        cells: the number of equal steps round the circle.

    Returns:
        The density per degree at each step, from 0 on.
    """
    place = wrapped(degrees) / TURN * cells
    below, part = np.floor(place).astype(np.intp), place % 1
    mass = np.bincount(below % cells, weights * (1 - part), cells)
    mass += np.bincount((below + 1) % cells, weights * part, cells)
    kernel = np.exp(concentration * (np.cos(2 * np.pi * np.arange(cells) / cells) - 1))
    density = kernel[(np.arange(cells)[:, None] - np.arange(cells)) % cells] @ mass
    return density / density.sum() * cells / TURN


def opening(degrees: Floats, weights: Floats | None = None) -> float:
    """Where to cut the circle to lay it on a line: at the emptiest direction, which turns with the data.

    With `wrapped(degrees, opening)` no angle is negative, and data that keep clear of north stay as they are.

    Args:
        degrees: the angles, with none missing.
        weights: how often each occurred.

    Returns:
        The direction in degrees, which may be negative.
    """
    weights = np.ones(len(degrees)) if weights is None else weights
    mean = float(np.angle(resultant(degrees, weights), deg=True))
    density = circular_density(degrees - mean, weights, _GAP_CONCENTRATION, int(TURN))
    start = float(wrapped(mean + density.argmin(), -TURN))
    start += 0.0 if wrapped(degrees, start).min() >= 0 else TURN
    return 0.0 if np.array_equal(wrapped(degrees, start), wrapped(degrees)) else start


def unwrapped(degrees: ArrayLike) -> Floats:
    """Angles on a line, for a method that knows no circle: those past north run on above 360.

    The circle is cut where it is emptiest, so ranks of the result do not depend on where north is.

    Args:
        degrees: the angles. Missing ones stay missing.

    Returns:
        The angles in degrees, in the same order.
    """
    values = as_column(degrees, "the angles")
    known = values[~np.isnan(values)]
    return wrapped(values, opening(known)) if len(known) else values
