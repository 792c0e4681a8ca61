"""A plugin of the kind `mean-stress`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import option
from seaway.plugin.fatigue import MeanStress
from seaway.testing import check


@attrs.frozen
class Sensitivity(MeanStress):
    """A straight line in Haigh's diagram."""

    name = "sensitivity"
    slope: float = option(0.2, at_least=0)

    def at_zero_mean(self, amplitude, mean):
        return np.where(amplitude > 0, amplitude + self.slope * np.maximum(mean, 0), 0.0)


check(Sensitivity())
