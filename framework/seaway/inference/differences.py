"""Derivatives by differences, for formulas that JAX cannot trace or that are not worth compiling."""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from seaway.inference.domains import Domain
from seaway.values.arrays import Floats

BEND = 2e-7
"""The spacing of each parameter adapts until a mean loss bends by about this much, whatever its unit."""
_ADAPTATIONS = 12
_RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)


def central(function: Callable[[Floats], Floats], size: int) -> tuple[Floats, Floats, Floats]:
    """Value, gradient and Hessian in units of the spacing; the axes of the derivatives come last.

    `function` takes offsets of shape (trials, size), and gives its values along the first axis.
    """
    pairs, axes = list(combinations(range(size), 2)), np.eye(size)
    offsets = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    values = function(np.vstack([np.zeros(size), offsets, -offsets]))
    ahead, behind = np.split(values[1:] - values[0], 2)
    bends = ahead + behind
    hessian = np.moveaxis(bends[:size], 0, -1)[..., None] * axes
    for (i, j), bend in zip(pairs, bends[size:], strict=True):
        hessian[..., i, j] = hessian[..., j, i] = (bend - bends[i] - bends[j]) / 2
    return values[0], np.moveaxis((ahead - behind)[:size], 0, -1) / 2, hessian


def jacobian(function: Callable[[Floats], Floats], point: Floats, lower: Floats, upper: Floats) -> Floats:
    """The slopes of residuals at a point of a box, with a column for each coordinate, from one call.

    `function` takes rows of points to rows of residuals. The differences are of second order, since with
    those of first order rounding moves a flat optimum by 1e-6. Beside a wall they look away from it.
    """
    below, above = point - lower, upper - point
    steps = _RELATIVE_STEP * np.maximum(1.0, np.abs(point))
    walled = np.minimum(below, above) < steps
    inward = np.where(above >= below, 1, -1) * np.minimum(steps, np.maximum(below, above) / 2)
    near = point + np.diag(np.where(walled, inward, -steps))
    far = point + np.diag(np.where(walled, 2 * inward, steps))
    size, widths = len(point), np.diag(far) - np.where(walled, point, np.diag(near))
    rows = function(np.vstack([near, far, point] if walled.any() else [near, far]))
    changes = rows[size : 2 * size] - rows[:size]
    for index in np.flatnonzero(walled):
        changes[index] = -3.0 * rows[-1] + 4 * rows[index] - rows[size + index]
    return (changes / widths[:, None]).T


class Differenced:
    """The `Objective` of a loss that has only values. It keeps its spacing from one call to the next."""

    def __init__(self, loss: Callable[[Floats], float], domains: Sequence[Domain]) -> None:
        self._loss = loss
        self._low = np.array([domain.lower for domain in domains], dtype=float)
        self._high = np.array([domain.upper for domain in domains], dtype=float)
        self._spacing: Floats | None = None

    def __call__(self, values: Floats) -> tuple[float, Floats, Floats]:
        size = len(values)
        with np.errstate(all="ignore"):
            value = self._loss(values)
            found = self._derivatives(values, value) if np.isfinite(value) else None
        gradient, hessian = found or (np.full(size, np.nan), np.full((size, size), np.nan))
        return value, gradient, hessian

    def _derivatives(self, values: Floats, value: float) -> tuple[Floats, Floats] | None:
        widest = np.minimum(0.01 * np.maximum(np.abs(values), 1.0), (self._high - self._low) / 8)
        spacing = (
            3e-4 * np.where(values == 0, 1.0, np.abs(values)) if self._spacing is None else self._spacing
        )
        found = None
        for _ in range(_ADAPTATIONS):
            spacing = np.minimum(spacing, widest)
            # Beside an end of a domain, the differences are taken further in, and carried back.
            centre = np.clip(values, self._low + 1.5 * spacing, self._high - 1.5 * spacing)
            gradient, hessian = self._around(centre, spacing, values, value)
            bends = np.abs(np.diag(hessian))
            if not np.isfinite(hessian).all():
                lost = ~np.isfinite(bends)
                spacing = np.where(lost | ~lost.any(), 0.03 * spacing, spacing)
                widest = np.minimum(widest, spacing)
                continue
            hessian = hessian / np.outer(spacing, spacing)
            found = gradient / spacing + hessian @ (values - centre), hessian
            self._spacing = np.minimum(spacing * np.sqrt(BEND / bends).clip(1e-3, 1e3), widest)
            if (np.abs(np.log(self._spacing / spacing)) < 2.3).all():
                break
            spacing = self._spacing
        return found

    def _around(self, centre: Floats, spacing: Floats, values: Floats, value: float) -> tuple[Floats, Floats]:
        def losses(offsets: Floats) -> Floats:
            points = centre + offsets * spacing
            return np.array([value if (point == values).all() else self._loss(point) for point in points])

        return central(losses, len(centre))[1:]
