"""A plugin of the kind `basis`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin.covariates import Basis
from seaway.testing import check


@attrs.frozen
class Parabola(Basis):
    """A slope and a bend, of which only the bend is penalised."""

    name = "parabola"
    takes = ("line",)

    def columns(self, position, circular):
        return np.column_stack([position - 0.5, (position - 0.5) ** 2])

    def roughness(self, circular):
        return np.diag([0.0, 1.0])


check(Parabola(of=("year",)))
