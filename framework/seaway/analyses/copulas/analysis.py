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
from seaway.interfaces.joint import JointModel, opened
from seaway.interfaces.score import Score, Trial, judged
from seaway.registry.labels import by_label
from seaway.registry.specs import build, join
from seaway.report.blocks import Section
from seaway.runtime.progress import progress
from seaway.values.errors import SeawayError, located
from seaway.values.nested import substituted
from seaway.values.notices import Notice, about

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
        ranked, failures, candidates = [], {}, self._candidates()
        notices: list[Notice] = []
        with progress("Fitting copulas", len(candidates)) as advance:
            for (construction, family), copula in candidates.items():
                try:
                    ranked.append(self._entry(context, construction, family, copula, data, notices))
                except SeawayError as error:
                    failures[f"{family}, {construction}"] = str(error)
                    failed = Notice(f"The copula could not be fitted: {error}", "fit-failed")
                    notices.append(failed.about(f"{family}, {construction}"))
                advance(1)
        if not ranked:
            raise SeawayError(next(iter(failures.values())))
        ranked.sort(key=lambda item: (not item.account.converged, item.criteria[self.rank_by]))
        best = {item.construction: item for item in reversed(ranked)}
        best = {name: best[name] for name in self.constructions if name in best}
        for name, item in best.items():
            if item.model is None:
                notices += about(f"{item.family}, {name}", item.account.warnings)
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
            notices=notices,
            summary=[best_table(list(best.values()), self.variables)],
            sections=[Section("Copulas", blocks)],
            files=[File("copulas ranked", tables[0]), File("copulas dependence", tables[1])],
            methods=[*(item.copula for item in ranked), *self.scores],
            shared={f"best {name}": item.model for name, item in best.items() if item.model is not None},
        )

    def _entry(
        self,
        context: Context,
        construction: str,
        family: str,
        copula: Copula,
        data: EmpiricalCopula,
        notices: list[Notice],
    ) -> RankedCopula:
        asked = attrs.evolve(copula, estimator=copula.estimator or self.estimator)
        fitted = asked.fit(data.u, data.v, weights=data.weights)
        model, scores = None, {}
        if self.joint is not None:
            with located("joint"):  # As a rule it has the same ranks, and the study remembers their fit.
                model = with_preparation(context, self._joint(asked)).fit(context.record)
            trial = cache(partial(Trial, model, context.record, seed=context.seed))
            for label, score in by_label(self.scores).items():
                try:
                    scores[label] = judged(score, trial()).value
                except SeawayError as error:
                    notices.append(
                        Notice(f"No score: {error}", "no-score").about(f"{family}, {construction}")
                    )
        return RankedCopula(
            construction=construction,
            family=family,
            copula=fitted,
            distance=data.distance(fitted.cdf),
            measures=fitted.measures(level=self.level),
            model=model,
            scores=scores,
        )


def _has_each(spec: object) -> bool:
    return substituted(spec, {EACH: None}) != substituted(spec, {})
