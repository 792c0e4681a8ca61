"""A plugin of the kind `counter`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

import seaway
from seaway.testing import check


@attrs.frozen
class SimpleRange(seaway.CycleCounter):
    """Each step between turning points is half a cycle."""

    name = "half-steps"

    def _pair(self, peaks):
        first = np.arange(len(peaks) - 1)
        return first, first + 1, np.full(len(first), 0.5)


check(SimpleRange())
