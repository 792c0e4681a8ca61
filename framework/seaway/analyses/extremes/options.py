"""The keys of the `[extremes]` table, and which method each belongs to."""

from pathlib import Path
from typing import Any, Literal, Self

import attrs

from seaway.analyses.divided import Divided
from seaway.analyses.tails import Method, TailKeys
from seaway.covariates.design_rules import CAP
from seaway.extremes.backtesting import labelled_methods
from seaway.extremes.blocks import COVERAGE, block_hours
from seaway.extremes.harmonics import Selection
from seaway.extremes.intervals import FEWEST_RESAMPLES, MOST_RESAMPLES, RESAMPLES, Interval
from seaway.extremes.priors import Belief, TailPrior
from seaway.extremes.returns import Definition, as_list, frequencies
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis
from seaway.interfaces.distribution import Estimator
from seaway.interfaces.marginal import Marginal
from seaway.reading.files import find_files
from seaway.values.errors import SeawayError, located

METHODS_OF: dict[str, tuple[Method, ...]] = {
    **dict.fromkeys(("prior", "second_population", "pool"), ("predictive",)),
    **dict.fromkeys(("threshold", "declustering"), ("predictive", "peaks")),
    **dict.fromkeys(("distribution", "estimator", "interval"), ("peaks", "maxima")),
    "block": ("maxima",),
}
"""The methods that can use each key. To give one of these keys is to choose among them."""


@attrs.frozen
class Options(Divided, TailKeys, Analysis):
    """The keys of `[extremes]`."""

    return_periods: tuple[float, ...] | None = option(
        None, "In years; 1, 10, 20, 50 and 100 if not given.", above=0
    )
    levels: tuple[float, ...] = option((), "Levels whose return periods are wanted.")
    definition: Definition = option("mean-interval", "What a return period means.")
    confidence: float = option(0.95, "Of the intervals.", above=0, below=1)
    block: str | float | None = option(None, "For maxima: year, month, or a length such as '2d' or '60s'.")
    coverage: float = option(COVERAGE, "The share of a block that must be observed.", at_least=0, at_most=1)
    start_month: int = option(1, "The month in which a yearly block starts.", at_least=1, at_most=12)
    distribution: Marginal | None = option(None, "To fit; gpd for peaks and gev for maxima, if not given.")
    estimator: Estimator | None = option(None, "To fit it by; maximum likelihood if not given.")
    interval: Interval | None = option(None, "Of a fit: profile for maximum likelihood, and else bootstrap.")
    resamples: int = option(RESAMPLES, "Of the bootstrap.", at_least=FEWEST_RESAMPLES, at_most=MOST_RESAMPLES)
    rivals: tuple[Any, ...] = option(
        (), "Methods to show for comparison; see `seaway plugins extreme-method`."
    )
    cap: float = option(CAP, "The ceiling of the capped design rule, over the all-year level.", above=1)
    seasonal: bool = option(False, "Also fit a rival: the seasonal GEV of monthly maxima. See `months`.")
    selection: Selection = option("stepwise", "How its harmonics are chosen.")
    criterion: Literal["aic", "bic"] = option("aic", "What they are chosen by.")
    companion: str | None = option(None, "A variable to regress on the monthly maxima; implies `seasonal`.")
    acer: int | None = option(None, "For a signal: take the levels from ACER of this order.", at_least=1)

    def __attrs_post_init__(self) -> None:
        if self.return_periods is not None:
            frequencies(as_list(self.return_periods, "return_periods"), self.definition)
        if self.block is not None:
            block_hours(self.block)
        Belief.of(TailPrior(), self.second_population)
        self.possible_methods()
        if self.rivals:
            with located("rivals"):
                labelled_methods(self.rivals)

    def possible_methods(self) -> tuple[Method, ...]:
        """Those that can use every key that is given."""
        possible: tuple[Method, ...] = (self.method,) if self.method else ("predictive", "peaks", "maxima")
        reason = f"the method is {self.method}"
        for key in self.given(*METHODS_OF):
            left = tuple(method for method in possible if method in METHODS_OF[key])
            if not left:
                own = " or ".join(METHODS_OF[key])
                raise SeawayError(f"`{key}` is for the method {own}, but {reason}. Choose one method.")
            if left != possible:
                reason = f"`{key}` is for {' or '.join(METHODS_OF[key])}"
            possible = left
        return possible

    def idle_keys(self) -> list[str]:
        """The keys that change nothing in this run, which its report so leaves out."""
        used = {
            "censor": self.method in (None, "predictive"),
            "coverage": self.method == "maxima" or self.seasonal,
            "start_month": self.method == "maxima",
            "resamples": self.method != "predictive",
            "cap": bool(self.sectors or self.months or self.seasons),
            "selection": self.seasonal,
            "criterion": self.seasonal,
        }
        return [key for key, is_used in used.items() if not is_used]

    def found(self, base: Path) -> Self:
        with located("pool"):
            pool = [
                tuple(str(path.absolute()) for path in find_files(list(entry), base)) for entry in self.pool
            ]
        return attrs.evolve(self, pool=tuple(pool))

    def files(self) -> list[Path]:
        return [Path(name) for entry in self.pool for name in entry]
