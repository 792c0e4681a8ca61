"""Bases of a few functions that span the covariate's whole range. They have no penalty unless given one."""

from typing import ClassVar

import attrs
import numpy as np

from seaway.plugin import Floats, option
from seaway.plugin.covariates import PENALTY, Basis, Penalty


@attrs.frozen
class Harmonics(Basis):
    r"""The functions $\cos na$ and $\sin na$ for $n$ from 1 to `order`, where the angle $a$ goes once round.

    It takes directions and `season`. A penalty acts on the curvature.
    """

    order: int = option(1, "The highest harmonic.", at_least=1, at_most=12)
    penalty: Penalty = option(0.0, PENALTY, at_least=0)

    takes: ClassVar[tuple[str, ...]] = ("circle",)

    def columns(self, position: Floats, circular: bool) -> Floats:
        angles = 2 * np.pi * position[:, None] * np.arange(1, self.order + 1)
        return np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(len(position), 2 * self.order)

    def roughness(self, circular: bool) -> Floats:
        return np.diag(np.arange(1.0, self.order + 1).repeat(2) ** 4)


@attrs.frozen
class Linear(Basis):
    """A straight line. Its coefficient is the change from the lowest covariate of the data to the highest.

    It takes any covariate but directions and `season`. A penalty acts on the slope.
    """

    penalty: Penalty = option(0.0, PENALTY, at_least=0)

    takes: ClassVar[tuple[str, ...]] = ("line",)

    def columns(self, position: Floats, circular: bool) -> Floats:
        return position[:, None] - 0.5

    def roughness(self, circular: bool) -> Floats:
        return np.eye(1)
