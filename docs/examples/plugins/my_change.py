"""A plugin of the kind `change`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin.joints import Change
from seaway.testing import check


@attrs.frozen
class Frequency(Change):
    """tz becomes the mean frequency."""

    name = "frequency"
    variables, names = ("tz",), ("fz",)

    def _forward(self, x):
        return 1 / x

    def _back(self, y):
        return 1 / y

    def _log_jacobian(self, x):
        return -2 * np.log(x[:, 0])


check(Frequency())
