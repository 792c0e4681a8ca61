"""The `[preparation]` table: the steps between a study's record and its models, and what they achieve."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

import attrs

from seaway.analyses.marginals.report import statistics_table
from seaway.analyses.models.fitted import asked_models, fitted_models, own_period
from seaway.analyses.models.steps import steps_of
from seaway.analyses.preparation.report import memory_figure, stage_figures, stages_table
from seaway.comparison.diagnostics import stage_summary
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import name_of
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.joint import SAMPLING
from seaway.interfaces.preparation import Preparation, check_steps, run_steps
from seaway.report.blocks import Block, Section, readable
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about
from seaway.values.record import Record

MOST_STEPS = 20


@attrs.frozen
class Preparing(Analysis):
    """The preparation of the record for joint models, copulas and marginals."""

    name: ClassVar[str] = "preparation"
    after: ClassVar = ("models",)
    place: ClassVar = "appendix"

    steps: tuple[Preparation, ...] = option((), "In order. Without any, the record is only described.")
    variables: tuple[str, ...] | None = option(
        None, "Those to describe; else the models', or hs and a period."
    )
    alternatives: Mapping[str, Preparation] = option(
        {}, "Steps by name, each tried alone on the record as read, to compare the memory that they leave."
    )

    def __attrs_post_init__(self) -> None:
        if max(len(self.steps), len(self.alternatives)) > MOST_STEPS:
            raise SeawayError(f"there are more than the limit of {MOST_STEPS} steps.")
        check_steps(self.steps)

    def prepared(self, context: Context) -> Self:
        modelled = next((model.names for model in asked_models(context).values()), ())
        usual = tuple(
            name for name in ("hs", own_period(context.record)) if name is not None and name in context.record
        )
        names = self.variables or modelled or usual or context.record.variables
        steps = steps_of(context)
        run_steps(steps, context.record, names)
        return attrs.evolve(self, steps=steps, variables=tuple(dict.fromkeys(names)))

    @property
    def _effects(self) -> list[str]:
        """Of each stage, from the record as read."""
        return ["selects", *(step.effect for step in self.steps)]

    def _tried(self, context: Context, names: Sequence[str]) -> tuple[dict[str, Record], list[Notice]]:
        """The record after each alternative. One that does not suit it is only shown, so it stops nothing."""
        tried, notices = {}, []
        for label, step in self.alternatives.items():
            try:
                tried[label] = run_steps([step.seeded(context.seed)], context.record, names)[1][-1]
            except SeawayError as error:
                notices.append(
                    Notice(f"The alternative {label!r} is left out. {as_sentence(error)}", "no-result")
                )
        return tried, notices

    def run(self, context: Context) -> Findings:
        assert self.variables
        records = run_steps(self.steps, context.record, self.variables)[1]
        labels = ["as read", *(f"{i}. {name_of(step)}" for i, step in enumerate(self.steps, 1))]
        stages = dict(zip(labels, records, strict=True))
        summaries = [{"stage": label, **stage_summary(record)} for label, record in stages.items()]
        changed = [row for row, effect in zip(summaries, self._effects, strict=True) if effect != "perturbs"]
        statistics = {
            f"{name}, {row['stage']}": row["statistics"][name] for name in self.variables for row in changed
        }
        tables = [stages_table(summaries), statistics_table(statistics)]
        tried, notices = self._tried(context, self.variables)
        others = [{"stage": label, **stage_summary(record)} for label, record in tried.items()]
        if others:
            tables.append(stages_table(others, title="Alternatives, each from the record as read"))

        def blocks() -> list[Block]:
            return [*tables, *self._figures(context, stages), *memory_figure(tried, "after each alternative")]

        titles = ("preparation stages", "preparation statistics", "preparation alternatives")
        return Findings(
            results=summaries,
            beside={"preparation_alternatives": others} if others else {},
            notices=about("Preparation", [*records[-1].warnings, *notices]),
            summary=self._lines(records[-1]),
            sections=[Section("Preparation", blocks)],
            files=map(File, titles, tables),
            methods=self.steps,
        )

    def _lines(self, prepared: Record) -> Iterator[str]:
        if self.steps:
            duration = f" of {prepared.state_hours:g} h" if prepared.state_hours else ""
            yield (
                f"After preparation by {', '.join(map(name_of, self.steps))}, the models describe "
                f"{readable(prepared.states)} sea states{duration}."
            )
        if "transforms" in self._effects:
            yield (
                "Marginals, copulas and parameters are those of the values without their season. Scores, "
                "samples and contours have it restored, and are in physical units."
            )

    def _figures(self, context: Context, stages: dict[str, Record]) -> Iterator[Block]:
        """Tie-breaking changes nothing that can be seen, and a restored season can only be simulated."""
        effects = self._effects
        shown = {
            label: stages[label]
            for label, effect in zip(stages, effects, strict=True)
            if effect != "perturbs"
        }
        simulated = {}
        for name, model in fitted_models(context).items() if "transforms" in effects else ():
            if model.record is not None and SAMPLING in model.capabilities and model.names == self.variables:
                simulated = {f"simulated from {name}": model.simulate(model.record, seed=context.seed)}
        changed = [label for label, effect in zip(stages, effects, strict=True) if effect == "transforms"]
        return stage_figures(shown, simulated, unitless=changed)
