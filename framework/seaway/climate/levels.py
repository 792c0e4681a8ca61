"""Return levels as tables, and the tails that they come from."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from seaway.extremes.returns import Returns
from seaway.extremes.tail import Tail, fit_tail
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd

RETURN_PERIODS = (1.0, 10.0, 50.0, 100.0)
LEVEL_KEYS = ("level", "central", "lower", "upper")
_NAMING_THEIR_VARIABLE = ("second-population", "censored-peaks", "outlier", "implausible-level")


def tail_for(record: Record, variable: str, given: Tail | None) -> Tail:
    """The tail that a caller gave, or else the default one."""
    if given is None:
        return fit_tail(record, variable)
    if not isinstance(given, Tail) or given.variable != variable:
        raise SeawayError(
            f"the tail must be that of {variable}, from extremes.fit_tail, not {quoted(given)}."
        )
    peaks = given.sample.time
    if peaks is not None and record.time is not None and not np.isin(peaks, record.time).all():
        raise SeawayError(f"the tail of {variable} was fitted to another record.")
    return given


def tail_notices(variable: str, warnings: Iterable[str]) -> list[Notice]:
    """The warnings of one tail among several, each of which then says what variable it is about."""
    notices = map(Notice.of, warnings)
    return [each if each.code in _NAMING_THEIR_VARIABLE else each.about(variable) for each in notices]


def levels_frame(levels: Returns) -> "pd.DataFrame":
    """By the return period. It is an error if none of them has a level."""
    import pandas as pd

    if np.isnan(levels.level).all():
        raise SeawayError(levels.warnings[-1])
    return pd.DataFrame(levels.rows()).set_index("return_period")
