"""A ranking of models as tables, a figure, and the answer to "which model"."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from seaway.analyses.models.fitted import the_model
from seaway.comparison.ranking import Ranking, Standing
from seaway.report.blocks import Block, Figure, Table, printable
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas
from seaway.report.wording import heading
from seaway.values.variables import in_years

HEADLINE_ROWS, DRAWN_ROWS, NAMED = 5, 30, 3


def which_model(ranking: Ranking) -> str:
    """The leader, on what evidence, and whether its lead exceeds the noise."""
    best, *rest = ranking.standings
    if best.rank is None:
        return f"No model could be ranked by {ranking.rank_by}. The warnings say why."
    rivals, basis = (
        [item for item in rest if item.sample == 1],
        f"the {ranking.rank_by} score {_data(ranking)}",
    )
    if not rivals:
        return f"{heading(the_model(best.model))} has no rival that could be ranked with it by {basis}."
    text = f"{heading(the_model(best.model))} ranks first of {len(rivals) + 1} by {basis}."
    if any(item.tied is None for item in rivals):
        return f"{text} Whether its lead exceeds the sampling noise cannot be told from these data."
    tied = [item.model for item in rivals if item.tied]
    if tied:
        others = "" if len(tied) == len(rivals) else " Its lead over the rest exceeds the noise."
        return f"{text} Its lead over {listed(tied)} is within the sampling noise, so that is a tie.{others}"
    return f"{text} Its lead exceeds the sampling noise, with {100 * ranking.confidence:g}% confidence."


def listed(names: Sequence[str]) -> str:
    """A few names in running text."""
    shown = [*names[:NAMED], f"{len(names) - NAMED} more"] if names[NAMED + 1 :] else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def ranking_table(ranking: Ranking, more: dict[str, dict[str, Any]], *, most: int | None = None) -> Table:
    """The order, with `more` columns: for each heading, a value by model."""
    several, shown = ranking.samples > 1, ranking.standings[:most]
    rows = [
        [
            *([item.sample] if several else []),
            item.rank,
            item.model,
            item.scores.get(ranking.rank_by),
            *((item.behind, item.noise) if item.rank != 1 else (None, None)),
            _verdict(item, short=most is not None),
            *(column.get(item.model) for column in more.values()),
        ]
        for item in shown
    ]
    headings = [
        *(["sample"] if several else []),
        "rank",
        "model",
        ranking.rank_by,
        "behind",
        "noise",
        "verdict",
    ]
    left = len(ranking.standings) - len(shown)
    note = f"The Comparison section lists {left} more." if left else ""
    return Table("Ranking", [*headings, *more], rows, note=note, digits=3)


def scores_table(ranking: Ranking, *, fitted: bool = False) -> Table:
    """Every score of every model that has any."""
    items = [item for item in ranking.standings if item.fitted_scores or item.scores]
    values = [item.fitted_scores if fitted else item.scores for item in items]
    labels = [label for label in ranking.scores if any(label in own for own in values)]
    several = ranking.samples > 1
    rows = [
        [*([item.sample] if several else []), item.model, *map(own.get, labels)]
        for item, own in zip(items, values, strict=True)
    ]
    title = "Scores on the data that were fitted" if fitted else f"Scores {_data(ranking)}"
    return Table(
        title,
        [*(["sample"] if several else []), "model", *labels],
        rows,
        note=" ".join(_notes(ranking, labels, fitted)),
    )


def _notes(ranking: Ranking, labels: Sequence[str], fitted: bool) -> Iterator[str]:
    yield _directions(ranking, labels)
    in_sample = [label for label in labels if ranking.scores[label].in_sample]
    if in_sample and not fitted:
        yield f"Scores that charge for fitting ({listed(in_sample)}) are taken on the fitted data."
    if any(item.other_samples for item in ranking.standings):
        yield "A value is left out where a model describes other sea states than the rest."


def ranking_blocks(ranking: Ranking, table: Table) -> Iterator[Block]:
    """The section of the report."""
    yield table
    drawn = [item for item in ranking.standings if item.noise is not None and item.sample == 1]
    if drawn:
        method = ranking.method()
        yield (
            f"Behind is how much worse a model scores than the first. Noise is the largest such difference "
            f"that chance explains with {100 * ranking.confidence:g}% confidence, from the scatter between "
            f"{method['blocks']} {method['block']}. A tie says that these data cannot tell two models "
            "apart, not that their design values agree. The first is only the best of those listed. Unsafe "
            "marks a model whose return levels unseen storms passed too often."
        )
    if len(drawn) > 1:
        yield Figure(
            f"How far each model is behind the first in {ranking.rank_by}, with a bar as long as the noise. "
            "A bar that reaches 0 is a tie.",
            partial(_draw, drawn[:DRAWN_ROWS], ranking.rank_by),
            size=(8.0, 1.0 + 0.28 * len(drawn[:DRAWN_ROWS])),
        )
    yield scores_table(ranking)
    if ranking.on != "fitted":
        yield scores_table(ranking, fitted=True)
    missing = missing_scores(ranking)
    if missing:
        yield Table("Scores that could not be computed", ["models", "scores", "reason"], missing)


def missing_scores(ranking: Ranking) -> list[list[str]]:
    """For each reason: the models, the scores, and the reason."""
    found: dict[str, tuple[dict[str, None], dict[str, None]]] = {}
    for item in ranking.standings:
        for label, reason in item.missing.items():
            models, labels = found.setdefault(reason, ({}, {}))
            models[item.model] = labels[label] = None
    return [[listed([*models]), listed([*labels]), reason] for reason, (models, labels) in found.items()]


def _data(ranking: Ranking) -> str:
    if ranking.on == "cross-validation":
        return f"in {ranking.split.fold_count}-fold cross-validation over {ranking.split.fold}"
    years = ranking.split.record.observed_years
    length = f"{in_years(years, 2)} of " if years else ""
    return f"on {length}held-out data" if ranking.on == "holdout" else "on the fitted data"


def _verdict(item: Standing, *, short: bool) -> str:
    if item.rank is None:
        return "not ranked" if short else f"not ranked: {item.reason}"
    word = "first" if item.rank == 1 else {True: "tied", False: "worse", None: "noise unknown"}[item.tied]
    return f"{word}; unsafe" if item.concerns else word


def _directions(ranking: Ranking, labels: Sequence[str]) -> str:
    higher = [label for label in labels if ranking.scores[label].higher_is_better]
    losses = {label: ranking.scores[label].loss for label in labels}
    ratios = [label for label, loss in losses.items() if loss(1) < min(loss(0.5), loss(2))]
    others = [f"higher for {listed(higher)}"] if higher else []
    others += [f"nearer to 1 for {listed(ratios)}"] if ratios else []
    return "Lower is better" + (f", but {' and '.join(others)}." if others else ".")


def _draw(items: Sequence[Standing], label: str, canvas: Canvas) -> None:
    axes = canvas.subplots()
    for row, item in enumerate(items):
        colour = COLOURS[0] if item.tied else COLOURS[1]
        axes.errorbar(
            item.behind or 0.0, row, xerr=[[item.noise or 0.0], [0.0]], fmt="o", color=colour, capsize=3
        )
    axes.axvline(0, color=DATA_COLOUR, linewidth=1)
    axes.set_yticks(range(len(items)), [printable(item.model)[:60] for item in items])
    axes.set(xlabel=f"behind the first in {printable(label)}", ylim=(len(items) - 0.5, -0.5))
