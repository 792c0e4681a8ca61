"""How the spreading of waves depends on their frequency."""

import abc
from typing import ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Plugin
from seaway.values.arrays import Floats, as_floats


@attrs.frozen
class SpreadingLaw(Plugin):
    """The concentration s, as in cos^2s, by the frequency over the peak's. An author writes `_concentration`.

    A spreading hands its own `s`, `s_above` and `exponents` to a law that has options of those names.
    """

    kind: ClassVar[str] = "spreading-law"
    varies: ClassVar[bool] = True
    """False for a law that gives every frequency the same concentration."""

    @abc.abstractmethod
    def _concentration(self, ratio: Floats) -> Floats:
        """s, 0 or more, at ratios from 1e-6 to 1e6, shaped as `ratio`."""

    def first_moment(self, ratio: ArrayLike) -> Floats:
        """The mean cosine of the angle from the main direction.

        Args:
            ratio: frequencies divided by that of the peak.

        Returns:
            $r = s / (s + 1)$, with $s$ kept below 1,000.
        """
        s = np.asarray(self._concentration(np.clip(as_floats(ratio, "the ratios"), 1e-6, 1e6)))
        return np.clip(s / (s + 1), 1e-9, 1000 / 1001)
