"""What is said of a predictive tail."""

import calendar
from collections.abc import Iterator

from seaway.extremes.priors import PRIORS, Belief, prior_name
from seaway.extremes.tail import Tail
from seaway.report.blocks import Table, labelled
from seaway.values.variables import in_years, with_unit

_PRIORS = {
    "waves": "the prior that was learnt on long records of wave height",
    "wind": "the prior that was learnt on long records of wind speed",
    "periods": "the prior that was learnt on long records of wave periods",
    "vague": "a vague prior, since none was learnt for this variable",
}


def prior_words(tail: Tail) -> str:
    """Which prior a tail rests on."""
    for name, words in _PRIORS.items():
        if tail.prior == Belief.of(PRIORS[name], tail.declared).prior:
            return "a vague prior" if name == "vague" and name != prior_name(tail.variable) else words
    return "the prior that was given"


def tail_line(tail: Tail) -> str:
    """The sample and the prior in one sentence."""
    threshold = with_unit(tail.threshold, tail.sample.unit(tail.variable), 3)
    pooled = f", pooled with {', '.join(item.name for item in tail.pool)}" if tail.pool else ""
    declared = "" if tail.declared is None else f" {_declaration(tail.declared)}"
    return (
        f"The tail rests on {len(tail.sample):,} storm peaks of {tail.variable} over {threshold} in "
        f"{in_years(tail.observed_years, 3)}{pooled}, and on {prior_words(tail)}.{declared}"
    )


def _declaration(declared: bool | tuple[int, ...]) -> str:
    if isinstance(declared, tuple):
        months = ", ".join(calendar.month_name[month] for month in declared)
        return f"A second population of storms was declared for {months}."
    return f"A second population of storms was {'declared' if declared else 'ruled out'}."


def method_text(tail: Tail) -> str:
    """How the levels follow from the peaks."""
    second = (
        " or, for some share of the storms, from a heavier one" if tail.second_population["chance"] else ""
    )
    return (
        f"{tail_line(tail)} Such storms come {tail.rate:.3g} times a year. Their excesses over the threshold "
        f"are taken to come from a generalised Pareto distribution{second}. Many such tails fit the record, "
        "and each is weighted by its prior and its likelihood. The design value is the level that their "
        "weighted mean passes once in the return period. The central estimate is the median of their levels."
    )


def tail_tables(tail: Tail) -> Iterator[Table]:
    """The posterior, and the records that were pooled."""
    unit, prior, second = tail.sample.unit(tail.variable), tail.prior, tail.second_population
    params, errors = tail.distribution.params, tail.standard_errors
    rows = [
        [labelled("Scale of the ordinary storms", unit), None, None, params["scale"], errors["scale"]],
        ["Shape of the ordinary storms", prior.shape, prior.spread, params["shape"], errors["shape"]],
    ]
    if second["chance"]:
        rows.append(
            ["Chance of a second population", prior.tropical + prior.other, None, second["chance"], None]
        )
    if second["chance"] > 0.1:
        rows.append(["Its storms a year, if it exists", None, None, second["rate"], None])
        rows.append([labelled("Their scale", unit), None, None, second["scale"], None])
    yield Table(
        "The tail before and after the record is seen",
        ["quantity", "prior mean", "prior deviation", "posterior mean", "posterior deviation"],
        rows,
        note="A negative shape means that the tail has an end.",
        digits=3,
    )
    if tail.pool:
        yield Table(
            "Pooled records",
            ["record", "observed years", "storm peaks", "weight"],
            [[item.name, item.observed_years, item.peaks, item.weight] for item in tail.pool],
            note="The weight is the share of a record's storms that no earlier record has.",
            digits=3,
        )
