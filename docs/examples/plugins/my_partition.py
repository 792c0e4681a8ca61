"""A plugin of the kind `partition`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import Partition
from seaway.testing import check


@attrs.frozen
class FullyDeveloped(Partition):
    """Swell is all below 0.8 times the peak of the sea that the wind could raise at most."""

    name = "fully-developed"
    needs_directions = False

    def systems(self, cells):
        peak = 0.82 * 9.81 / np.maximum(cells.wind_speed, 0.1)
        return (cells.omega < 0.8 * peak[:, None])[:, :, None].astype(int)


check(FullyDeveloped())
