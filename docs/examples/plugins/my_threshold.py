"""A plugin of the kind `threshold`. Copy this file, and run it to check your class."""

import attrs

from seaway.plugin import option
from seaway.plugin.extremes import Threshold
from seaway.testing import check


@attrs.frozen
class AboveTheMean(Threshold):
    """Some standard deviations above the mean."""

    name = "above-the-mean"
    deviations: float = option(3.0, above=0)

    def _choose(self, storms):
        return storms.values.mean() + self.deviations * storms.values.std()


check(AboveTheMean())
