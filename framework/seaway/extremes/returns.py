"""Return periods and levels, and the two definitions that link them."""

from typing import TYPE_CHECKING, Any, Literal

import attrs
import numpy as np

from seaway.derived.contour_check import EXTRAPOLATION
from seaway.values.arrays import Floats, as_floats
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, quoted, unknown
from seaway.values.notices import Notice
from seaway.values.variables import in_years

if TYPE_CHECKING:
    import pandas as pd

Definition = Literal["mean-interval", "annual-probability"]
DEFINITIONS = {
    "mean-interval": "A return period is the mean time between exceedances.",
    "annual-probability": "A return period is one over the probability of an exceedance within a year.",
}
WHY_HIGHER = (
    "The design value lies above the central estimate because the tail is uncertain, and a tail that is "
    "heavier than estimated adds more exceedances than a lighter one saves."
)
MOST_VALUES = 200


@attrs.frozen(eq=False, kw_only=True)
class Returns(Plotted):
    """Return periods with their levels and intervals, as arrays of one length.

    Attributes:
        return_period: in years.
        level: in the unit of the variable. This is the value to design to.
        lower, upper: the interval of whichever of those two `bounded` names.
        central: its best estimate. A predictive level mostly lies above this, because it allows for the
            uncertainty of the tail. For a classical fit the two are equal.
        interval: how the interval was found: "posterior", "profile", "delta" or "bootstrap".
        confidence: of the interval, between 0 and 1.
        definition: of a return period, "mean-interval" or "annual-probability".
        bounded: "level" if levels were asked for, and "return_period" if return periods were.
        warnings: the reasons to doubt these values.
    """

    return_period: Floats
    level: Floats
    lower: Floats
    upper: Floats
    interval: str
    confidence: float
    definition: str
    bounded: Literal["level", "return_period"] = "level"
    warnings: tuple[str, ...] = ()
    central: Floats = attrs.Factory(lambda self: getattr(self, self.bounded), takes_self=True)

    def to_frame(self) -> "pd.DataFrame":
        """The `rows` as a DataFrame."""
        import pandas as pd

        return pd.DataFrame(self.rows())

    def rows(self) -> list[dict[str, float]]:
        """One dict for each return period, of `return_period`, `level`, `central`, `lower` and `upper`."""
        keys = ("return_period", "level", "central", "lower", "upper")
        columns = (getattr(self, key).tolist() for key in keys)
        return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]


def as_list(values: Any, what: str) -> Floats:
    """A user's one or more finite numbers."""
    numbers = as_floats(values, what).ravel()
    if not 0 < len(numbers) <= MOST_VALUES or not np.isfinite(numbers).all():
        raise SeawayError(f"{what} must be 1 to {MOST_VALUES} finite numbers, not {quoted(values)}.")
    return numbers


def frequencies(periods: Floats, definition: str) -> Floats:
    """The mean number of exceedances a year."""
    annual = is_annual(definition)
    if annual and (periods <= 1).any():
        raise SeawayError(
            "by annual probability a return period must be above 1 year. Use the definition 'mean-interval'."
        )
    if not ((periods > 0) & (periods <= 1e12)).all():
        raise SeawayError(
            f"return periods must be above 0 and at most 1e12 years, not {quoted(periods.tolist())}."
        )
    return -np.log1p(-1 / periods) if annual else 1 / periods


def periods_of(frequency: Floats, definition: str) -> Floats:
    """The inverse of `frequencies`; infinite for a level that is never exceeded."""
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / np.abs(np.expm1(-frequency) if is_annual(definition) else frequency)


def extrapolation(periods: Floats, years: float) -> list[str]:
    """The warning for return periods far beyond the record."""
    far = periods[np.isfinite(periods) & (periods > EXTRAPOLATION * years)]
    if not len(far):
        return []
    text = (
        f"A return period of {in_years(far.min(), 4)}{' or more' if len(far) > 1 else ''} far exceeds the "
        f"{in_years(years, 3)} observed. Its level rests on the form of the model, and the interval does not "
        "allow for that form being wrong."
    )
    return [Notice(text, code="short-record")]


def unreached(periods: Floats, levels: Floats) -> list[str]:
    """The warning for levels beyond the end of a fitted distribution."""
    if not np.isinf(periods).any():
        return []
    text = (
        f"The fitted distribution ends below {levels[np.isinf(periods)].min():g}, so it gives that level no "
        "finite return period. That end is only an estimate, which the sea may well exceed."
    )
    return [Notice(text, code="bounded-tail")]


def is_annual(definition: str) -> bool:
    """Whether a return period is one over an annual probability."""
    if definition not in DEFINITIONS:
        raise unknown("definition", definition, DEFINITIONS)
    return definition == "annual-probability"
