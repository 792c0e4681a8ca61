"""What a ranked study says first: which model, which design values, how sure, and what to beware of."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar

import attrs

from seaway.analyses.comparison.report import (
    HEADLINE_ROWS,
    listed,
    ranking_blocks,
    ranking_table,
    scores_table,
    which_model,
)
from seaway.analyses.contours.drawn import NamedContour, drawn_contours, is_contradicted
from seaway.analyses.models.fitted import DEFAULT, best_model, fits_of, fitted_models, the_model
from seaway.analyses.uncertainty.report import Resampled, how_sure
from seaway.comparison.ranking import Ranking, Standing
from seaway.derived.design_conditions import height_of
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import File, Findings
from seaway.report.blocks import Section, labelled
from seaway.values.notices import Notice
from seaway.values.variables import in_years, with_unit

NOTABLE = 0.05
"""The share by which the design values of tied models must differ to be pointed out."""


@attrs.frozen
class Verdict(Analysis):
    """The ranking of `[comparison]`, set beside the contours and the limits that come after it."""

    name: ClassVar[str] = "verdict"
    after: ClassVar = ("contours", "uncertainty")
    place: ClassVar = "first"

    @property
    def requires(self) -> tuple[str, ...]:
        return ("models", "comparison")

    def run(self, context: Context) -> Findings:
        ranking: Ranking | None = context.findings["comparison"].shared
        if ranking is None:
            return Findings()
        resampled = context.findings["uncertainty"].shared if "uncertainty" in context.findings else ()
        tops = _tops(context)
        columns = _design_columns(tops, resampled)
        table = ranking_table(ranking, columns)
        found = Findings(
            sections=[Section("Comparison", partial(ranking_blocks, ranking, table))],
            files=[File("comparison", table)],
        )
        if len(ranking.standings) == 1:
            return found + Findings(summary=[scores_table(ranking)])
        lines = _answers(context, ranking, tops, resampled)
        return found + Findings(
            summary=[*lines, ranking_table(ranking, columns, most=HEADLINE_ROWS)],
            notices=list(_higher_tie(ranking, tops)),
        )


def _answers(
    context: Context, ranking: Ranking, tops: Mapping[str, NamedContour], resampled: Sequence[Resampled]
) -> Iterator[str]:
    best = best_model(context)
    own = _contours(context, best)
    yield which_model(ranking)
    if resampled:
        yield how_sure(resampled, best)
    elif own and not own[0].contour.intervals and "uncertainty" not in context.tables:
        yield "No confidence intervals were computed. Add an [uncertainty] table to get them."
    if best is not None:
        doubts = [*_own_doubts(context, ranking, own), *_ties(ranking, tops), *_reach(context, ranking, own)]
        if doubts:
            yield " ".join(doubts)


def _design_columns(
    tops: Mapping[str, NamedContour], resampled: Sequence[Resampled]
) -> dict[str, dict[str, Any]]:
    """Each model's largest height at the longest return period, with its method and any limits."""
    if not tops:
        return {}
    first = next(iter(tops.values())).contour
    name = height_of(first.variables)
    heading = labelled(f"{first.return_period:g}-year {name}", first.units.get(name, ""))
    columns: dict[str, dict[str, Any]] = {heading: {model: _largest(item) for model, item in tops.items()}}
    bands = {
        item: band for one in resampled for item, band in zip(one.contours, one.whole.bands, strict=True)
    }
    own = {model: bands.get(item) for model, item in tops.items()}
    limits = {model: band.highest[name][name] for model, band in own.items() if band}
    if limits:
        columns["lower"] = {model: interval.lower for model, interval in limits.items()}
        columns["upper"] = {model: interval.upper for model, interval in limits.items()}
    columns["contour"] = {
        model: f"{item.method}, contradicted" if is_contradicted(item.contour) else item.method
        for model, item in tops.items()
    }
    return columns


def _contours(context: Context, model: str | None) -> list[NamedContour]:
    """Those of a model by the first of its methods, from the shortest return period up."""
    own = [item for item in drawn_contours(context) if item.model == model]
    first = [item for item in own if item.method == own[0].method]
    return sorted(first, key=lambda item: item.contour.return_period)


def _tops(context: Context) -> dict[str, NamedContour]:
    """Each model's contour that is like the leader's longest."""
    drawn = [_contours(context, model) for model in (best_model(context), *fitted_models(context))]
    tops = [own[-1] for own in drawn if own]
    kinds = [(item.contour.return_period, height_of(item.contour.variables)) for item in tops]
    return {item.model: item for item, kind in zip(tops, kinds, strict=True) if kind == kinds[0]}


def _largest(item: NamedContour) -> float:
    name = height_of(item.contour.variables)
    return item.contour.highest(name)[name]


def _own_doubts(context: Context, ranking: Ranking, own: Sequence[NamedContour]) -> Iterator[str]:
    best = ranking.standings[0]
    account = fitted_models(context)[best.model].inference
    if account and not account.converged:
        yield "Its fit did not converge."
    elif account and account.warnings:
        yield f"Its fit left {'warnings' if len(account.warnings) > 1 else 'a warning'}."
    yield from best.concerns
    years = [f"{item.contour.return_period:g}-year" for item in own if is_contradicted(item.contour)]
    if years:
        noun = "contours" if len(years) > 1 else "contour"
        yield f"The data contradict its {listed(years)} {noun}, as the warnings explain."


def _ties(ranking: Ranking, tops: Mapping[str, NamedContour]) -> Iterator[str]:
    best, *others = ranking.standings
    unsafe = [item.model for item in others if _is_close(item) and item.concerns]
    if unsafe:
        yield f"Tie or not, avoid {listed(unsafe)}, whose levels unseen storms passed too often."
    if best.model not in tops:
        return
    tied = _tied(ranking, tops)
    low, high = min(tied, key=_largest), max(tied, key=_largest)
    if _largest(high) > (1 + NOTABLE) * _largest(low):
        name = height_of(low.contour.variables)
        ends = [
            f"{with_unit(_largest(end), end.contour.units.get(name, ''))} ({end.model})"
            for end in (low, high)
        ]
        yield (
            f"Models that these data cannot tell apart give a {low.contour.return_period:g}-year {name} from "
            f"{ends[0]} to {ends[1]}."
        )


def _is_close(item: Standing) -> bool:
    return item.sample == 1 and item.tied is not False


def _tied(ranking: Ranking, tops: Mapping[str, NamedContour]) -> list[NamedContour]:
    """The longest contour of the leader, and of each sound model that the data cannot tell from it."""
    best, *others = ranking.standings
    sound = [item for item in others if _is_close(item) and not item.concerns]
    return [tops[item.model] for item in (best, *sound) if item.model in tops]


def _higher_tie(ranking: Ranking, tops: Mapping[str, NamedContour]) -> Iterator[Notice]:
    """The leader's values head the report, but a lead within the noise is no reason to design lower."""
    best = ranking.standings[0]
    if not best.rank or best.model not in tops:
        return
    own, high = tops[best.model], max(_tied(ranking, tops), key=_largest)
    if _largest(high) > (1 + NOTABLE) * _largest(own):
        name = height_of(own.contour.variables)
        ours, theirs = (with_unit(_largest(item), own.contour.units.get(name, "")) for item in (own, high))
        yield Notice(
            f"The {own.contour.return_period:g}-year {name} of the first model is {ours}, but "
            f"{the_model(high.model)} is tied with it and gives {theirs}. The data do not justify the lower "
            "value. Design to the higher one, unless you have other evidence.",
            code="tied-models",
            serious=True,
        )


def _reach(context: Context, ranking: Ranking, own: Sequence[NamedContour]) -> Iterator[str]:
    """What the ranking does not cover."""
    scored, fits = ranking.split.record.observed_years, fits_of(context)
    if own and scored and own[-1].contour.return_period > scored:
        longest = own[-1].contour.return_period
        yield f"Scores from {in_years(scored, 2)} cannot confirm a {longest:g}-year value."
    if fits.is_default and _contours(context, DEFAULT) and ranking.standings[0].model != DEFAULT:
        yield "The advice below to design to the default model takes no account of this ranking."
    left = [item.model for item in ranking.standings if item.rank is None]
    if left:
        yield f"The ranking leaves out {listed(left)}."
