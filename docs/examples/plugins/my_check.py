"""A plugin of the kind `check`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import option
from seaway.plugin.checks import Check
from seaway.testing import check


@attrs.frozen
class DepthLimit(Check):
    """Heights that the water is too shallow for."""

    name = "depth-limit"
    depth: float = option(30.0, "In m.", above=0)

    def in_record(self, trace):
        high = np.flatnonzero(trace.values > 0.8 * self.depth)
        if trace.name == "hs" and len(high):
            text = f"hs is too high for {self.depth:g} m of water, first at {trace.when(high[0])}."
            yield trace.fault("too-high", high, text, certain=True)


check(DepthLimit())
