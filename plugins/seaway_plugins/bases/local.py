"""Bases whose functions each cover a part of the covariate's range."""

from typing import ClassVar, Literal

import attrs
import numpy as np

from seaway.plugin import Floats, option
from seaway.plugin.covariates import Basis


@attrs.frozen
class Bins(Basis):
    """One value in each of some equal bins, drawn towards their mean as in covXtreme."""

    count: int = option(12, "The number of bins.", at_least=2, at_most=72)
    centred: bool = option(True, "On a circle: whether the first bin is centred on north, or starts there.")

    def columns(self, position: Floats, circular: bool) -> Floats:
        shift = 0.5 if circular and self.centred else 0.0
        index = np.floor(position * self.count + shift + 1e-9).astype(np.intp)
        return np.eye(self.count)[index % self.count if circular else index.clip(0, self.count - 1)]

    def roughness(self, circular: bool) -> Floats:
        return np.eye(self.count) - 1 / self.count


@attrs.frozen
class Spline(Basis):
    """Cubic B-splines on equal steps with a penalty on their differences, periodic on a circle.

    On a circle, the knots start at the data's mean direction, so turning the compass only turns the answer.
    """

    knots: int = option(12, "The number of steps.", at_least=4, at_most=72)
    differences: Literal[1, 2] = option(
        2, "What is penalised: 2 for bends; 1 for slopes, which allows steps."
    )

    fixed_origin: ClassVar[bool] = False

    def columns(self, position: Floats, circular: bool) -> Floats:
        """Beyond the ends of a line, the effect stays as it is there."""
        place = position % 1 * self.knots if circular else position.clip(0, 1) * self.knots
        distance = np.abs(place[:, None] - np.arange(self._size(circular)) + 1)
        if circular:
            distance = np.minimum(distance, np.abs(self.knots - distance))
        return ((2 - distance).clip(min=0) ** 3 - 4 * (1 - distance).clip(min=0) ** 3) / 6

    def roughness(self, circular: bool) -> Floats:
        """On a line, bends come with a little of the slopes, so that a heavy penalty leaves a constant."""
        identity = np.eye(self._size(circular))
        rows = np.vstack([identity, identity[:2]]) if circular else identity
        slopes, bends = (np.diff(rows, order, axis=0)[: len(identity)] for order in (1, 2))
        if self.differences == 1:
            return slopes.T @ slopes
        return bends.T @ bends + (0 if circular else slopes.T @ slopes / self.knots**2)

    def _size(self, circular: bool) -> int:
        return self.knots if circular else self.knots + 3
