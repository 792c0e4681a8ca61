"""Joint models in order of a score on data that their fits did not see."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Literal, Self

import attrs

from seaway.comparison.measures import Measure, Parts, attempted, joined, scored
from seaway.comparison.splits import Split, split
from seaway.inference.fields import option
from seaway.interfaces.base import build
from seaway.interfaces.joint import JointModel
from seaway.interfaces.score import Score
from seaway.registry.labels import by_label
from seaway.runtime.workers import spread
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record

TAIL, LIKELIHOOD = "tail", "log-likelihood"
"""The default score to rank by, and that for a record whose length in years is not known."""
SCORES = (LIKELIHOOD, "aic", "bic", "cvm", "wrmse", "d-squared", "cdf-rmse", TAIL, "tail-exceedances")
"""What is computed unless others are named. A plugin that is installed never joins by itself."""
MOST_SCORES, MOST_FOLDS = 50, 50
_AT_ONCE = 60
"""The most fits to folds that are held at a time, each with its copy of the record."""


@attrs.frozen(slots=False)  # A table of a study derives from it and from a plugin.
class Rules:
    """How models are ranked."""

    scores: tuple[Score, ...] | None = option(None, "What is computed; else nine built-in ones.")
    rank_by: Score | None = option(None, f"The score that gives the order; else `{TAIL}`.")
    folds: int = option(5, "Of the cross-validation, without held-out data.", at_least=2, at_most=MOST_FOLDS)
    confidence: float = option(0.95, "With which a model is called worse.", at_least=0.5, below=1)

    def __attrs_post_init__(self) -> None:
        if self.scores is not None and not 0 < len(self.scores) <= MOST_SCORES:
            raise SeawayError(f"`scores` must list 1 to {MOST_SCORES} scores. Or leave the key out.")

    def settled(self, record: Record) -> Self:
        """The same with the defaults for a scored record, and with `rank_by` first among the scores."""
        scores = self.scores or [build(Score, name) for name in SCORES]
        first = self.rank_by or build(Score, TAIL if record.observed_years else LIKELIHOOD)
        if self.rank_by is None:  # The default with other options is still the default.
            first = next((score for score in scores if type(score) is type(first)), first)
        return attrs.evolve(self, rank_by=first, scores=(first, *(s for s in scores if s != first)))


@attrs.frozen(eq=False)
class Entrant:
    """A model as it was asked for, which each fold fits afresh, and its fit to the whole record."""

    model: JointModel
    fitted: JointModel


@attrs.define(kw_only=True)
class Standing:
    """A model's place: an entry of `comparison` in the results, which docs/comparison.md explains."""

    model: str
    rank: int | None = None
    sample: int | None = None
    tied: bool | None = None
    behind: float | None = None
    noise: float | None = None
    scores: dict[str, float] = attrs.field(factory=dict)
    other_samples: dict[str, float] = attrs.field(factory=dict)
    fitted_scores: dict[str, float] = attrs.field(factory=dict)
    missing: dict[str, str] = attrs.field(factory=dict)
    concerns: list[str] = attrs.field(factory=list)
    reason: str | None = None


@attrs.frozen(eq=False, kw_only=True)
class Ranking:
    """The standings from the best down, with how they came about. `scores` begin with that of the order."""

    standings: list[Standing]
    scores: Mapping[str, Score]
    on: Literal["holdout", "cross-validation", "fitted"]
    split: Split
    confidence: float

    @property
    def rank_by(self) -> str:
        return next(iter(self.scores))

    @property
    def samples(self) -> int:
        return max(item.sample or 0 for item in self.standings)

    def method(self) -> dict[str, Any]:
        """As `comparison_method` of the results holds it."""
        return {
            "rank_by": self.rank_by,
            "on": self.on,
            "folds": self.split.fold_count if self.on == "cross-validation" else None,
            "block": self.split.block,
            "blocks": self.split.block and int(self.split.blocks.max()) + 1,
            "confidence": self.confidence,
        }

    def warnings(self) -> Iterator[str]:
        """Reasons to doubt the ranking as a whole."""
        if self.on == "fitted" and not self.scores[self.rank_by].in_sample:
            yield Notice(
                "The record cannot be split into years or storms, so the models are ranked on the data that "
                "they were fitted to. That favours flexible ones. Give a longer time series, or a `holdout`.",
                code="ranked-in-sample",
            )
        yield from self.split.warnings
        if self.samples > 1:
            yield Notice(
                "The models were scored on different variables or sea states, so each `sample` is ranked by "
                f'itself. To rank all together, set rank_by = {{ use = "{TAIL}", variables = [...] }} with '
                "the variables that they share.",
                code="separate-rankings",
            )


def rank(
    entrants: Mapping[str, Entrant],
    failures: Mapping[str, str],
    record: Record,
    holdout: Record | None,
    rules: Rules,
    seed: int,
) -> Ranking:
    """Score fitted models by settled rules, and order them. Those that failed come last, with the reason."""
    scores = by_label(rules.scores or ())
    first = next(iter(scores))
    own = split(record, rules.folds if holdout is None else 1)
    held = None if holdout is None else split(holdout)
    on_fitted = scores[first].in_sample or (held is None and own.fold_count <= 1)
    tasks = [
        task
        for name, entrant in entrants.items()
        for task in _tasks(name, entrant, scores, own, held, on_fitted)
    ]
    found = _performed(tasks, seed)
    standings, measures, own_measures = [], {}, {}
    for name in entrants:
        fitted, others = found[name, False], found.get((name, True), {})
        measures[name], own_measures[name] = _measures(fitted | others), _measures(fitted)
        missing = {label: item for label, item in (fitted | others).items() if isinstance(item, str)}
        concerns = list(_concerns(_measures(others), rules.confidence))
        standings.append(Standing(model=name, missing=missing, concerns=concerns))
    standings = _ordered(standings, measures, first, rules.confidence)
    _fill_in_scores(standings, measures, own_measures)
    standings += [Standing(model=name, reason=reason) for name, reason in failures.items()]
    ranking = partial(Ranking, standings=standings, scores=scores, confidence=rules.confidence)
    if on_fitted:
        return ranking(on="fitted", split=own)
    if held is None:
        return ranking(on="cross-validation", split=own)
    return ranking(on="holdout", split=held)


@attrs.frozen(eq=False)
class _Task:
    name: str
    unseen: bool
    model: JointModel | str
    """A text says why a fold has no fit."""
    scores: Mapping[str, Score]
    split: Split
    fold: int | None
    noisy: str


def _tasks(
    name: str, entrant: Entrant, scores: Mapping[str, Score], own: Split, held: Split | None, on_fitted: bool
) -> Iterator[_Task]:
    """All scores on the fitted record; those that suit unseen data on the held-out one, or on each fold."""
    first = next(iter(scores))
    unseen = {label: score for label, score in scores.items() if not score.in_sample}
    yield _Task(name, False, entrant.fitted, scores, own, None, first if on_fitted else "")
    if held is not None:
        yield _Task(name, True, entrant.fitted, unseen, held, None, first)
    if unseen and own.fold_count > 1:
        for fold in range(own.fold_count):
            yield _Task(name, True, entrant.model, unseen, own, fold, first)


def _performed(tasks: Sequence[_Task], seed: int) -> dict[tuple[str, bool], dict[str, Measure | str]]:
    """The measures by a model's name and by whether the data were unseen, with the folds joined."""
    groups = (tasks[first : first + _AT_ONCE] for first in range(0, len(tasks), _AT_ONCE))
    results = [done for group in groups for done in _fitted_and_scored(group, seed)]
    parts: dict[tuple[str, bool], list[Parts]] = {}
    for task, done in zip(tasks, results, strict=True):
        parts.setdefault((task.name, task.unseen), []).append(done)
    scores = {label: score for task in tasks for label, score in task.scores.items()}
    return {
        key: {label: joined(scores[label], [part[label] for part in each]) for label in each[0]}
        for key, each in parts.items()
    }


def _fitted_and_scored(tasks: Sequence[_Task], seed: int) -> list[Parts]:
    """The fits come first and apart, since a second core can take the scores even where fits need JAX."""
    folds = [task for task in tasks if task.fold is not None]
    refits = dict(zip(folds, spread(_refitted, folds, label="Fitting the folds", pure=True), strict=True))
    ready = [attrs.evolve(task, model=refits.get(task, task.model)) for task in tasks]
    return spread(partial(_scored, seed), ready, label="Scoring", pure=True)


def _refitted(task: _Task) -> JointModel | str:
    model, rows = task.model, task.split.record.take(task.split.folds != task.fold)
    assert not isinstance(model, str)
    return attempted(lambda: model.fit(rows))


def _scored(seed: int, task: _Task) -> Parts:
    if isinstance(task.model, str):
        return dict.fromkeys(task.scores, f"with one fold left out, it could not be fitted: {task.model}")
    return scored(task.model, task.scores, task.split, task.fold, task.noisy, seed)


def _measures(found: Mapping[str, Measure | str]) -> dict[str, Measure]:
    return {label: item for label, item in found.items() if isinstance(item, Measure)}


def _concerns(measures: Mapping[str, Measure], confidence: float) -> Iterator[str]:
    for item in measures.values():
        text = item.score.concern(item.value, item.margin((1 - confidence) / 2))
        if text:
            yield text


def _ordered(
    standings: list[Standing], measures: Mapping[str, Mapping[str, Measure]], first: str, confidence: float
) -> list[Standing]:
    """Each sample by itself, the one with most models first, and then the models that lack the score."""
    samples: dict[str, list[Standing]] = {}
    for item in standings:
        measure = measures[item.model].get(first)
        if measure is None:
            item.reason = f"{first}: {item.missing[first]}"
        else:
            samples.setdefault(measure.sample, []).append(item)
    groups = sorted(samples.values(), key=len, reverse=True)
    for number, group in enumerate(groups, 1):
        score = measures[group[0].model][first].score
        group.sort(key=lambda item: score.loss(measures[item.model][first].value))
        # The leader is the luckiest of several, so each comparison with it gets a share of the chance.
        chance = (1 - confidence) / max(len(group) - 1, 2)
        for place, item in enumerate(group, 1):
            behind, noise = measures[item.model][first].behind(measures[group[0].model][first], chance)
            item.rank, item.sample, item.behind = place, number, behind
            if not math.isnan(noise):
                item.noise, item.tied = noise, behind <= noise
    return [item for group in groups for item in group] + [item for item in standings if item.rank is None]


def _fill_in_scores(
    standings: Sequence[Standing],
    measures: Mapping[str, Mapping[str, Measure]],
    on_fitted_data: Mapping[str, Mapping[str, Measure]],
) -> None:
    for item in standings:
        group = [other.model for other in standings if (other.sample or 1) == (item.sample or 1)]
        item.scores, item.other_samples = _comparable(item.model, group, measures)
        item.fitted_scores = _comparable(item.model, group, on_fitted_data)[0]


def _comparable(
    name: str, group: Sequence[str], measures: Mapping[str, Mapping[str, Measure]]
) -> tuple[dict[str, float], dict[str, float]]:
    """A model's values from the sea states that most of its group were scored on, and its other values."""
    shared: dict[str, float] = {}
    others: dict[str, float] = {}
    for label, measure in measures[name].items():
        samples = Counter(measures[rival][label].sample for rival in group if label in measures[rival])
        (shared if measure.sample == samples.most_common(1)[0][0] else others)[label] = measure.value
    return shared, others
