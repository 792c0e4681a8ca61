"""The `[copulas]` table: families of copulas in several constructions, fitted to one pair and ranked."""

from collections.abc import Mapping
from functools import cache, partial
from typing import Any, ClassVar, Literal, Self

import attrs

from seaway.analyses.copulas.report import (
    RankedCopula,
    best_table,
    copula_blocks,
    measures_table,
    ranking_table,
)
from seaway.analyses.defaults import defaults
from seaway.analyses.models.fitted import asked_models, own_period
from seaway.analyses.models.steps import modelled_record, with_preparation
from seaway.inference.empirical import TAIL_LEVEL, EmpiricalCopula, empirical_copula
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context, Tables
from seaway.interfaces.base import name_of
from seaway.interfaces.copula import Copula
from seaway.interfaces.distribution import Estimator
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.joint import SAMPLING, JointModel, fit_to_sample, opened, with_likelihood
from seaway.interfaces.score import Score, Trial, judged
from seaway.numerics.repeats import remembering
from seaway.registry.labels import by_label
from seaway.registry.specs import build, join
from seaway.report.blocks import Section
from seaway.runtime.workers import spread
from seaway.values.errors import SeawayError, as_sentence, located
from seaway.values.nested import substituted
from seaway.values.notices import Notice, about
from seaway.values.record import Record

EACH = "each"
MOST_COPULAS = 300


@attrs.frozen
class Copulas(Analysis):
    """A ranking of copulas."""

    name: ClassVar[str] = "copulas"

    variables: tuple[str, str] | None = option(
        None, "The pair, u first; else that of `joint`, or hs and a period."
    )
    families: tuple[Copula, ...] | None = option(None, "Else eleven common ones.")
    constructions: Mapping[str, Any] = option({"plain": EACH}, "Copulas by name; 'each' stands for a family.")
    estimator: Estimator | None = option(None, "For the copulas that name none; else maximum likelihood.")
    rank_by: Literal["aic", "bic", "cvm"] = option("aic", "Cvm is the Cramer-von Mises distance.")
    level: float = option(TAIL_LEVEL, "The share of each tail.", at_least=1e-4, at_most=0.5)
    joint: Mapping[str, Any] | None = option(
        None, "A joint model in which 'each' stands for a ranked copula."
    )
    scores: tuple[Score, ...] = option((), "Of that joint model, with each of the copulas.")

    def brings(self, context: Context) -> Tables:
        """The best joint model of each construction becomes one of the study's."""
        return {} if self.joint is None else {"models": {}}

    def prepared(self, context: Context) -> Self:
        usual = defaults(context.format)["copula_families"]
        families = self.families or tuple(build(Copula, name) for name in usual)
        if not 0 < len(families) * len(self.constructions) <= MOST_COPULAS:
            raise SeawayError(f"families times constructions must make 1 to {MOST_COPULAS} copulas.")
        table = attrs.evolve(self, families=families)
        candidates = table._candidates()
        for copula in candidates.values():
            attrs.evolve(
                copula, estimator=copula.estimator or self.estimator
            )  # Refuses one that cannot fit it.
        names = self.variables or ("hs", own_period(context.record) or "tz")
        if self.joint is not None:
            names = self._joint_pair(context, next(iter(candidates.values())))
        elif self.scores:
            raise SeawayError("`scores` judge joint models. Give `joint`, with the marginals.")
        if names[0] == names[1]:
            raise SeawayError("`variables` must name two different ones.")
        modelled_record(context, names)
        return attrs.evolve(table, variables=names)

    def _joint_pair(self, context: Context, copula: Copula) -> tuple[str, str]:
        if not _has_each(self.joint):
            raise SeawayError(f"joint: write {EACH!r} in the place of its copula.")
        modelled = self._joint(copula).names
        if len(modelled) != 2 or self.variables not in (None, modelled):
            raise SeawayError(f"joint: it must model the pair of `variables`, not {', '.join(modelled)}.")
        for name in asked_models(context).keys() & {f"best {key}" for key in self.constructions}:
            raise SeawayError(f"the name {name!r} is kept for a model of this table. Rename yours.")
        return modelled[0], modelled[1]

    def _candidates(self) -> dict[tuple[str, str], Copula]:
        found = {}
        for construction, spec in self.constructions.items():
            families = (self.families or ()) if _has_each(spec) else (None,)
            for number, family in enumerate(families, 1):
                copula = build(Copula, substituted(spec, {EACH: family}), join("constructions", construction))
                label = name_of(family or copula)
                found[construction, f"{label} ({number})" if (construction, label) in found else label] = (
                    copula
                )
        return found

    def _joint(self, copula: Copula) -> JointModel:
        return build(JointModel, substituted(self.joint, {EACH: copula}), "joint")

    def run(self, context: Context) -> Findings:
        assert self.variables
        record = opened(modelled_record(context, self.variables))
        data = empirical_copula(*map(record.__getitem__, self.variables), weights=record.weights)
        candidates = self._asked(context)
        judge = _Judge(data, context.record, by_label(self.scores), self.level, context.seed)
        ranked, failures, notices = [], {}, list[Notice]()
        for candidate, outcome in zip(
            candidates, spread(judge.outcome, candidates, label="Fitting copulas", pure=True), strict=True
        ):
            name = f"{candidate.family}, {candidate.construction}"
            if isinstance(outcome, str):
                failures[name] = outcome
                notices.append(
                    Notice(f"The copula could not be fitted. {as_sentence(outcome)}", "fit-failed").about(
                        name
                    )
                )
            else:
                ranked.append(outcome[0])
                notices += about(name, outcome[1])
        if not ranked:
            raise SeawayError(next(iter(failures.values())))
        ranked.sort(key=lambda item: (not item.account.converged, item.criteria[self.rank_by]))
        best = {item.construction: item for item in reversed(ranked)}
        best = {name: best[name] for name in self.constructions if name in best}
        models, doubts = _best_models(best)
        measures = data.measures(level=self.level)
        tables = [ranking_table(ranked, self.rank_by), measures_table(ranked, measures)]
        blocks = partial(copula_blocks, tables, list(best.values()), data, self.variables, context.seed)
        return Findings(
            results={
                "variables": self.variables,
                "data": attrs.asdict(measures),
                "ranking": [{"rank": rank, **item.summary()} for rank, item in enumerate(ranked, 1)],
                "failed": failures,
            },
            notices=[*notices, *doubts],
            summary=[best_table(list(best.values()), self.variables)],
            sections=[Section("Copulas", blocks)],
            files=[File("copulas ranked", tables[0]), File("copulas dependence", tables[1])],
            methods=[*(item.copula for item in ranked), *self.scores],
            shared=models,
        )

    def _asked(self, context: Context) -> list["_Candidate"]:
        found = []
        for (construction, family), given in self._candidates().items():
            copula = attrs.evolve(given, estimator=given.estimator or self.estimator)
            model = None if self.joint is None else with_preparation(context, self._joint(copula))
            found.append(_Candidate(construction, family, copula, model))
        return found


@attrs.frozen(eq=False)
class _Candidate:
    construction: str
    family: str
    copula: Copula
    model: JointModel | None


@attrs.frozen(eq=False)
class _Judge:
    """All that a worker needs to fit and to score a candidate."""

    data: EmpiricalCopula
    record: Record
    scores: Mapping[str, Score]
    level: float
    seed: int

    def outcome(self, candidate: _Candidate) -> tuple[RankedCopula, list[Notice]] | str:
        """Its entry, with a notice for each score that it lacks; or why it cannot be fitted."""
        try:
            with remembering():  # As a rule the joint model has the same ranks, and so needs no second fit.
                return self._entry(candidate)
        except SeawayError as error:
            return str(error)

    def _entry(self, candidate: _Candidate) -> tuple[RankedCopula, list[Notice]]:
        fitted = candidate.copula.fit(self.data.u, self.data.v, weights=self.data.weights)
        model, scores, notices = None, {}, []
        if candidate.model is not None:
            with located("joint"):
                model = fit_to_sample(candidate.model, self.record)
                if any(score.needs != SAMPLING for score in self.scores.values()):
                    model = with_likelihood(model)
            trial = cache(partial(Trial, model, self.record, seed=self.seed))
            for label, score in self.scores.items():
                try:
                    scores[label] = judged(score, trial()).value
                except SeawayError as error:
                    notices.append(Notice(f"A score could not be computed. {as_sentence(error)}", "no-score"))
        entry = RankedCopula(
            construction=candidate.construction,
            family=candidate.family,
            copula=fitted,
            distance=self.data.distance(fitted.cdf),
            measures=fitted.measures(level=self.level),
            model=model,
            scores=scores,
        )
        return entry, notices


def _best_models(best: Mapping[str, RankedCopula]) -> tuple[dict[str, JointModel], list[Notice]]:
    """The joint models that go on to the study, and the doubts that no such model carries there."""
    models, notices = {}, list[Notice]()
    for construction, item in best.items():
        subject = f"{item.family}, {construction}"
        if item.model is None:
            notices += about(subject, item.account.warnings)
            continue
        try:
            models[f"best {construction}"] = with_likelihood(item.model)
        except SeawayError as error:
            text = f"Its joint model has no likelihood on the record, and is left out. {as_sentence(error)}"
            notices.append(Notice(text, "fit-failed", serious=True).about(subject))
    return models, notices


def _has_each(spec: object) -> bool:
    return substituted(spec, {EACH: None}) != substituted(spec, {})
