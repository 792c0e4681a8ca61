"""A plugin of the kind `declustering`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import option
from seaway.plugin.extremes import Declustering
from seaway.testing import check


@attrs.frozen
class Calm(Declustering):
    """A storm lasts until the sea falls to a share of the threshold, or the record breaks off."""

    name = "calm"
    share: float = option(0.7, above=0, at_most=1)

    def _peaks(self, values, hours, threshold, separation_hours):
        ends = (values <= self.share * threshold) | (np.diff(hours, prepend=hours[0]) > separation_hours)
        high = np.flatnonzero(values > threshold)
        storms = np.split(high, np.flatnonzero(np.diff(np.cumsum(ends)[high])) + 1)
        return np.array([rows[values[rows].argmax()] for rows in storms if len(rows)], dtype=int)


check(Calm())
