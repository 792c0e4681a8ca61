"""A plugin of the kind `extreme-method`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import option
from seaway.plugin.extremes import ExtremeMethod
from seaway.testing import check


@attrs.frozen
class RuleOfThumb(ExtremeMethod):
    """The level that is passed 0.1% of the time, and a share more for each tenfold of the return period."""

    name = "rule-of-thumb"
    share: float = option(0.2, above=0)

    def _levels(self, record, variable, return_periods):
        return np.nanquantile(record[variable], 0.999) * (1 + self.share * np.log10(return_periods))


check(RuleOfThumb())
