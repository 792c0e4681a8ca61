"""A way to choose where the tail of the storm peaks begins."""

import abc
from typing import ClassVar

import attrs

from seaway.interfaces.base import Plugin, name_of
from seaway.interfaces.declustering import Declustered
from seaway.values.arrays import as_number


@attrs.frozen
class Threshold(Plugin):
    """A rule that gives the level above which storms make up the tail. An author writes `_choose`."""

    kind: ClassVar[str] = "threshold"
    from_data: ClassVar[bool] = True
    """False if the level is the user's own, whatever the series holds."""

    @abc.abstractmethod
    def _choose(self, storms: Declustered) -> float:
        """Return the level above which storms form the tail, in the unit of the values.

        `storms` has the `values`, their `hours` and the observed `years`. `storms.rows(level)` gives the
        peaks above a level, and `storms.next_peak(count)` the level that so many storms exceed.
        """

    def choose(self, storms: Declustered) -> float:
        """Choose the threshold of a series.

        Args:
            storms: the series, with the rule that tells its storms apart.

        Returns:
            The level, in the unit of the values.
        """
        return as_number(self._choose(storms), f"the level of the threshold {name_of(self)!r}")
