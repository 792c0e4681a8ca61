"""A rule for the mean stress of a cycle."""

import abc
from typing import ClassVar

import attrs

from seaway.interfaces.base import Plugin
from seaway.values.arrays import Floats


@attrs.frozen
class MeanStress(Plugin):
    """Turns a cycle into one that has a mean of zero and does the same damage."""

    kind: ClassVar[str] = "mean-stress"

    @abc.abstractmethod
    def at_zero_mean(self, amplitude: Floats, mean: Floats) -> Floats:
        """Find the amplitude that does the same damage at a mean of zero.

        Args:
            amplitude: of each cycle, in the unit of the S-N curve.
            mean: of each cycle, in the same unit and positive in tension. It broadcasts with the amplitude.

        Returns:
            The equivalent amplitudes.
        """
