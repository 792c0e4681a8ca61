"""A way to tell the storms of a series apart."""

import abc
from functools import cached_property
from typing import ClassVar

import attrs
import numpy as np

from seaway.interfaces.base import Plugin
from seaway.values.arrays import Floats, Indices


@attrs.frozen
class Declustering(Plugin):
    """A rule that keeps one peak of each storm. An author writes `_peaks`."""

    kind: ClassVar[str] = "declustering"
    needs_threshold: ClassVar[bool] = True
    """False if a threshold only hides the lower peaks, and never joins or splits storms."""
    reads_troughs: ClassVar[bool] = True
    """False if the rows at or below the threshold may be left out, which saves time."""

    @abc.abstractmethod
    def _peaks(self, values: Floats, hours: Floats, threshold: float, separation_hours: float) -> Indices:
        """The rising rows of the peaks above a threshold. `hours` is the rising time of each row."""

    def _summits(self, values: Floats, hours: Floats, separation_hours: float) -> Indices:
        """The rows that may be a peak at some threshold. The fewer, the quicker is `next_peak`."""
        padded = np.pad(values, 1, constant_values=-np.inf)
        return np.flatnonzero((values > padded[:-2]) & (values >= padded[2:]))


@attrs.frozen(eq=False, kw_only=True)
class Declustered:
    """A series without missing values, and the rule that tells its storms apart. Nothing is checked.

    Attributes:
        values: the series.
        hours: the rising time of each value, in hours.
        years: the observed time, without the gaps.
        rule: the declustering that tells the storms apart.
        separation_hours: the pause, in hours, beyond which a new storm starts.
        variable: what messages call the values.
    """

    values: Floats
    hours: Floats
    years: float
    rule: Declustering
    separation_hours: float
    variable: str = "the series"

    def rows(self, threshold: float) -> Indices:
        """Find the storms above a threshold.

        Args:
            threshold: in the unit of the values.

        Returns:
            The row of each storm's peak, in the order of time.
        """
        if self.rule.needs_threshold:
            return self.rule._peaks(self.values, self.hours, threshold, self.separation_hours)
        return self._summits[self.values[self._summits] > threshold]

    def next_peak(self, count: int) -> float | None:
        """Find the threshold that leaves a number of storms.

        Args:
            count: the number of storms.

        Returns:
            The highest peak that so many storms exceed, or None if no threshold leaves so many.
        """
        most = 0
        for level in np.sort(self.values[self._summits])[::-1][count:]:
            storms = len(self.rows(level))
            if storms >= count:
                return float(level)
            most = max(most, storms)
            if storms < most / 2 - 3:  # From here on, storms only merge.
                break
        return None

    def off_ties(self, level: float) -> float:
        """A threshold that the same values exceed as this level, and that rounding does not bias.

        A level that several values share moves half way to the next value: there the rounded values begin.

        Args:
            level: in the unit of the values.

        Returns:
            The threshold.
        """
        above = self.values[self.values > level]
        if (self.values == level).sum() < 2 or not len(above):
            return level
        return float(level + above.min()) / 2

    @cached_property
    def _summits(self) -> Indices:
        if self.rule.needs_threshold:
            return self.rule._summits(self.values, self.hours, self.separation_hours)
        return self.rule._peaks(self.values, self.hours, -np.inf, self.separation_hours)
