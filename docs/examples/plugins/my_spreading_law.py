"""A plugin of the kind `spreading-law`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

import seaway
from seaway.plugin import SpreadingLaw, option
from seaway.testing import check


@attrs.frozen
class Bell(SpreadingLaw):
    """Narrowest at the peak, and wider to both sides."""

    name = "bell"
    s: float = option(20.0, "The concentration at the peak.", above=0)

    def _concentration(self, ratio):
        return 1 + self.s * np.exp(-(np.log(ratio) ** 2) / 0.3)


check(Bell())
seaway.spreading("cos-2s", law=Bell(), s=30, peak_frequency=0.6).density(20, 0.9)
