"""What is known of a tail before the record is seen."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Self, TypeAlias

import attrs
import numpy as np

from seaway.extremes.months import as_month
from seaway.inference.fields import option
from seaway.registry.specs import structure
from seaway.values.errors import SeawayError, quoted, unknown
from seaway.values.variables import PERIODS

LOWEST_SHAPE, HIGHEST_SHAPE = -0.9, 0.8
CAUTION = 12.0
"""For an interval, the odds that a site is unlike those that taught the prior are raised so many times."""


@attrs.frozen
class TailPrior:
    """What is assumed of the tail of storm peaks before the record is seen.

    The defaults are the prior "vague", which assumes only that the GPD shape is moderate. The named priors
    "waves", "wind", "periods" and "responses" all have `trusted_storms=3`, and only "waves" has a
    `continuity`, of 0.15. The manual's page on design values gives their other values.
    """

    shape: float = option(0.0, "The mean of the GPD shape, which is normal.", at_least=-0.8, at_most=0.7)
    spread: float = option(0.15, "Its standard deviation; 0 fixes the shape.", at_least=0, at_most=10)
    doubt: float = option(
        0.0,
        "The chance that the shape is far from that, as where depth limits the waves.",
        at_least=0,
        below=1,
    )
    continuity: float | None = option(
        None,
        "By what share the scale may differ from that just below the threshold; free if not given.",
        at_least=0.05,
    )
    tropical: float = option(
        0.0, "The chance of a second population of storms in late summer.", at_least=0, at_most=1
    )
    other: float = option(0.0, "The chance of a second population in any season.", at_least=0, at_most=1)
    severity: float = option(
        4.0, "The usual scale of tropical storms over that of ordinary ones.", at_least=1.5, at_most=20
    )
    trusted_storms: float | None = option(
        None, "Where so many storms are due, the observed ones weigh as much as the model.", at_least=1
    )

    def __attrs_post_init__(self) -> None:
        if self.tropical + self.other > 1 + 1e-12:
            raise SeawayError("the chances `tropical` and `other` add up to more than 1.")


PriorName: TypeAlias = Literal["waves", "wind", "periods", "responses", "projections", "vague"]
_BASE = TailPrior(spread=0.05, doubt=0.04, trusted_storms=3)
PRIORS: dict[str, TailPrior] = {
    "waves": attrs.evolve(_BASE, shape=-0.06, continuity=0.15, tropical=0.1, other=0.07),
    "wind": attrs.evolve(_BASE, shape=0.0, tropical=0.3, other=0.03, severity=1.6),
    "periods": attrs.evolve(_BASE, shape=0.03),
    "projections": attrs.evolve(_BASE, shape=0.06, spread=0.1),
    "responses": attrs.evolve(_BASE, shape=0.0, spread=0.07, tropical=0.1, other=0.07),
    "vague": TailPrior(),
}
"""docs/design-values.md says how each was learnt."""
_LEARNT = {"hs": "waves", "wind_speed": "wind", **dict.fromkeys(PERIODS, "periods")}
_DECLARED = PRIORS["waves"]


def prior_name(variable: str) -> str:
    """The prior that a variable gets: the one that was learnt on its like, or else the vague one."""
    return _LEARNT.get(variable, "vague")


def as_prior(prior: "str | Mapping[str, Any] | TailPrior") -> TailPrior:
    """The prior that a user's name or table stands for."""
    if not isinstance(prior, str):
        return structure(prior, TailPrior, "prior")
    if prior not in PRIORS:
        raise unknown("prior", prior, PRIORS)
    return PRIORS[prior]


@attrs.frozen
class Belief:
    """A prior, with what a user has declared of a second population: whether it exists, or its months."""

    prior: TailPrior
    declared: bool | tuple[int, ...] | None = None

    @property
    def months(self) -> tuple[int, ...]:
        """In which the tropical storms come; empty for late summer, as the record's seasons show it."""
        return self.declared if isinstance(self.declared, tuple) else ()

    @classmethod
    def of(cls, prior: TailPrior, second_population: "bool | Sequence[int] | None") -> Self:
        """None leaves it to the record, True and False decide it, and months give its season too."""
        if second_population is None:
            return cls(prior)
        if isinstance(second_population, bool | np.bool_):
            decided = _certain(prior) if second_population else attrs.evolve(prior, tropical=0.0, other=0.0)
            return cls(decided, bool(second_population))
        if not isinstance(second_population, list | tuple | range | np.ndarray) or not len(second_population):
            raise SeawayError(
                "second_population is true, false, or the months of its storms, such as [8, 9, 10]; not "
                f"{quoted(second_population)}."
            )
        months = {as_month(month, "a month of second_population") for month in second_population}
        return cls(attrs.evolve(prior, tropical=1.0, other=0.0), tuple(sorted(months)))

    def cautious(self) -> Self:
        """The belief of someone who doubts that this site is like the others. What is certain stays so."""
        prior = self.prior
        total = 1 + (CAUTION - 1) * prior.other
        doubting = attrs.evolve(
            prior,
            doubt=CAUTION * prior.doubt / (1 + (CAUTION - 1) * prior.doubt),
            tropical=prior.tropical / total,
            other=CAUTION * prior.other / total,
        )
        return attrs.evolve(self, prior=doubting)


def _certain(prior: TailPrior) -> TailPrior:
    chances = prior if prior.tropical + prior.other > 0 else _DECLARED
    tropical = chances.tropical / (chances.tropical + chances.other)
    return attrs.evolve(prior, tropical=tropical, other=1 - tropical)
