"""A plugin of the kind `dependence`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import Dependence, parameter
from seaway.testing import check


@attrs.frozen
class Root(Dependence):
    """a + b sqrt(x)."""

    name = "root"
    keeps_positive = ("a", "b")
    a: float = parameter()
    b: float = parameter()

    def _value(self, xp, x, others):
        return self.a + self.b * xp.sqrt(x)

    def _guess(self, x, y, others):
        return [{"a": y.min(), "b": np.ptp(y) / np.sqrt(x.max())}]


check(Root(a=1.0, b=0.3))
