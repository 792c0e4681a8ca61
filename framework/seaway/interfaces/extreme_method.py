"""A whole recipe from a record to return levels, as a back-test ranks them."""

import abc
from collections.abc import Sequence
from typing import ClassVar

import attrs
import numpy as np

from seaway.interfaces.base import Plugin, name_of
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quietly
from seaway.values.record import Record


@attrs.frozen
class ExtremeMethod(Plugin):
    """A way to estimate the levels that storms pass once in a return period. An author writes `_levels`."""

    kind: ClassVar[str] = "extreme-method"

    @abc.abstractmethod
    def _levels(self, record: Record, variable: str, return_periods: Floats) -> Floats:
        """The level of `variable` for each return period in years, from this record alone."""

    def _pooled_levels(
        self, record: Record, variable: str, return_periods: Floats, neighbours: Sequence[Record]
    ) -> Floats:
        """The same, for a method that borrows from the records of other sites."""
        return self._levels(record, variable, return_periods)

    def levels(
        self, record: Record, variable: str, return_periods: Floats, *, neighbours: Sequence[Record] = ()
    ) -> Floats:
        """Estimate return levels from a record.

        Args:
            record: the sea states.
            variable: the name of one of its variables.
            return_periods: in years.
            neighbours: the records of other sites, for a method that borrows from them.

        Returns:
            A finite level for each return period, in the variable's unit.
        """
        periods = np.asarray(return_periods, dtype=float)
        with quietly():
            levels = np.asarray(self._pooled_levels(record, variable, periods, neighbours), dtype=float)
        if levels.shape != periods.shape or not np.isfinite(levels).all():
            raise SeawayError(f"the method {name_of(self)!r} gave no finite level for some return period.")
        return levels
