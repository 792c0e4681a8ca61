"""Thresholds by the fit of the tail, by value, by quantile and by the number of storms."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import option
from seaway.plugin.extremes import Declustered, Threshold, automatic_threshold

STORMS_PER_ROOT_YEAR = 20.0
"""A longer record gives more peaks and a higher threshold, so that both scatter and bias fall."""
FEWEST_STORMS = 10


@attrs.frozen
class Automatic(Threshold):
    """Where the GPD lies nearest to its peaks, among thresholds with about 3 to 10 storms a year.

    A short record gets about 20 to 60 storms. Up to eight candidates are compared by the expected quantile
    discrepancy of Murphy, Tawn and Varty (2025). They lie half way between observed values, so rounding does
    not bias the excesses.
    """

    def _choose(self, storms: Declustered) -> float:
        return automatic_threshold(storms)


@attrs.frozen
class Fixed(Threshold):
    """A level that the user gives. A bare number stands for this."""

    value: float = option(doc="In the unit of the variable.")

    from_data: ClassVar[bool] = False

    def _choose(self, storms: Declustered) -> float:
        return self.value


@attrs.frozen
class Quantile(Threshold):
    """The level below which a share of all the values lie.

    If rounded values share that level, the threshold moves half way to the next value.
    """

    probability: float = option(0.99, "The share of the values at or below it.", above=0, below=1)

    def _choose(self, storms: Declustered) -> float:
        return storms.off_ties(float(np.quantile(storms.values, self.probability)))


@attrs.frozen
class Count(Threshold):
    """The next peak below a number of storms. Where peaks are equal, a few more storms may exceed it.

    If rounded values share that level, the threshold moves half way to the next value.
    """

    storms: int | None = option(None, "In the whole record.", at_least=FEWEST_STORMS)
    per_year: float | None = option(None, "Or so many in each observed year.", above=0, at_most=1000)
    per_root_year: float = option(
        STORMS_PER_ROOT_YEAR, "Or else so many times the root of the observed years.", above=0, at_most=1000
    )

    def __attrs_post_init__(self) -> None:
        if self.storms is not None and self.per_year is not None:
            raise SeawayError("give `storms` or `per_year`, not both.")

    def number(self, years: float) -> int:
        """How many storms are wanted of a record of so many observed years."""
        if self.storms is not None:
            return self.storms
        wanted = self.per_root_year * math.sqrt(years) if self.per_year is None else self.per_year * years
        return max(round(wanted), FEWEST_STORMS)

    def _choose(self, storms: Declustered) -> float:
        wanted = self.number(storms.years)
        level = storms.next_peak(wanted)
        if level is None:
            raise SeawayError(
                f"no threshold leaves {wanted:,} separate storms of {storms.variable} in {storms.years:.3g} "
                "observed years. Ask for fewer, or lower `separation_hours`."
            )
        return storms.off_ties(level)
