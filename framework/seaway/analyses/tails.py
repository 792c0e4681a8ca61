"""One tail for each variable of a study: whatever analysis needs it takes it from `study_tail`."""

from typing import Any, Literal, Self

import attrs

from seaway.climate.levels import RETURN_PERIODS
from seaway.extremes.priors import PriorName, TailPrior
from seaway.extremes.returns import as_list, frequencies
from seaway.extremes.tail import Tail, fit_tail
from seaway.inference.fields import option
from seaway.interfaces.analysis import Context
from seaway.interfaces.declustering import Declustering
from seaway.interfaces.threshold import Threshold
from seaway.values.variables import SEPARATION_HOURS

Method = Literal["predictive", "peaks", "maxima"]
_KEYS = ("prior", "second_population", "pool", "censor", "threshold", "declustering", "separation_hours")
_OF_THE_SAME_STORMS = {"hs", "wind_speed"}
"""A second population that is declared for one of these holds for the other."""
SECOND_POPULATION = "Whether storms such as hurricanes occur, or their months; else the record decides."


@attrs.frozen(slots=False)
class TailKeys:
    """The keys of `[extremes]` that decide a tail."""

    variable: str | None = option(None, "hs, or the only variable, if not given.")
    method: Method | None = option(
        None, "Predictive, unless other keys or one value a year call for another."
    )
    prior: PriorName | TailPrior | None = option(None, "Of the predictive tail; else that of the variable.")
    second_population: tuple[int, ...] | bool | None = option(None, SECOND_POPULATION)
    pool: tuple[tuple[str, ...], ...] = option(
        (), "Other records to borrow the tail from: a file or glob each."
    )
    censor: bool = option(True, "Whether a predictive tail takes a peak at a gap as a lower bound.")
    threshold: float | Threshold | None = option(
        None, "For storm peaks: a level, or the rule that chooses one."
    )
    declustering: Declustering | None = option(None, "The rule that tells storms apart.")
    separation_hours: float = option(SEPARATION_HOURS, "More than this starts a new storm.", at_least=0)

    def given(self, *keys: str) -> dict[str, Any]:
        """Those of some keys that have a value."""
        values = {key: getattr(self, key) for key in keys}
        return {key: value for key, value in values.items() if value is not None and value != ()}

    def tail(self, context: Context) -> Tail:
        """The predictive tail that these keys ask for."""
        options = self.given(*_KEYS)
        options["pool"] = [context.read(files) for files in self.pool]
        return fit_tail(context.record, self.variable, **options)


@attrs.frozen(slots=False)
class Asked:
    """The keys of a table that gives return levels from the study's tails."""

    return_periods: tuple[float, ...] = option(RETURN_PERIODS, "Mean intervals, in years.", above=0)
    confidence: float | None = option(
        None, "Of the intervals; that of [extremes], or else 0.95.", above=0, below=1
    )

    def with_confidence(self, context: Context) -> Self:
        """With the study's confidence if it has none, so that one quantity has one interval."""
        frequencies(as_list(self.return_periods, "return_periods"), "mean-interval")
        usual = getattr(context.tables.get("extremes"), "confidence", 0.95)
        periods = tuple(sorted(set(self.return_periods)))
        return attrs.evolve(self, return_periods=periods, confidence=self.confidence or usual)


def study_tail(context: Context, variable: str) -> Tail:
    """A variable's tail: by the keys of `[extremes]` if that predicts this variable, else the default."""
    return changed_tail(context, variable) or fit_tail(context.record, variable)


def changed_tail(context: Context, variable: str) -> Tail | None:
    """The tail of a variable, if `[extremes]` makes it another than the default one."""
    table = context.tables.get("extremes")
    if not isinstance(table, TailKeys) or table.method != "predictive":
        return None
    if table.variable == variable:
        return table.tail(context) if table.given(*_KEYS) != TailKeys().given(*_KEYS) else None
    if table.second_population is not None and {table.variable, variable} == _OF_THE_SAME_STORMS:
        return fit_tail(context.record, variable, second_population=table.second_population)
    return None
