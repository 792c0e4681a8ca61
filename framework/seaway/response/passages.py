"""A level of response held against the sea states of a record."""

from typing import Self

import attrs
import numpy as np

from seaway.derived.contour_check import EXTRAPOLATION, SIGNIFICANCE
from seaway.response.short_term import Maximum
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import SEPARATION_HOURS, in_years


@attrs.frozen
class Passages:
    """How often the response would have passed a level in the sea states of a record, on average.

    Attributes:
        states, storms: in how many sea states, and in how many separate events; None without times.
        expected: how often the level's return period allows.
    """

    states: float
    storms: float | None
    expected: float

    @classmethod
    def of(cls, record: Record, observed: Maximum, level: float, expected: float) -> Self:
        """`observed` is the largest response in each row of the record."""
        chances = np.nan_to_num(observed.sf(level))
        states = float(chances.sum() if record.weights is None else chances @ record.weights)
        if record.time is None:
            return cls(states, None, expected)
        spared = np.log1p(-np.minimum(chances, 1 - 1e-12)) * (1 if record.weights is None else record.weights)
        # A storm starts where the level is passed, and was not in the hours before.
        calm = np.concatenate([[0], np.cumsum(spared)])
        first = np.searchsorted(record.time, record.time - np.timedelta64(round(SEPARATION_HOURS), "h"))
        return cls(states, float(-np.expm1(spared) @ np.exp(calm[:-1] - calm[first])), expected)

    def doubts(self, what: str) -> list[str]:
        """A warning, if a Poisson count of storms would seldom be this high."""
        from scipy.special import gammainc

        events = self.states if self.storms is None else self.storms
        if events <= self.expected or gammainc(events, self.expected) >= SIGNIFICANCE:
            return []
        text = (
            f"The data contradict this response. The record would have passed the {what} in {events:.3g} "
            f"{'sea states' if self.storms is None else 'storms'}, where {self.expected:.2g} are expected."
        )
        return [Notice(text, code="contradicted", serious=True)]


def length_doubts(return_period: float, years: float, *, modelled: bool) -> list[str]:
    """A warning, if a record is too short for a return period: with a model fitted to it, or by itself."""
    if modelled and return_period > EXTRAPOLATION * years:
        text = (
            f"A return period of {in_years(return_period)} far exceeds the {in_years(years, 2)} observed. "
            "The response rests on the model's tail, which these data cannot confirm."
        )
    elif not modelled and return_period > years / 3:
        text = (
            f"The record holds no worse seas than those of its {in_years(years, 2)}, so its "
            f"{return_period:g}-year response tends to be too low. Use a joint model."
        )
    else:
        return []
    return [Notice(text, code="short-record")]
