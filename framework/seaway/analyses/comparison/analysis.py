"""The `[comparison]` table: the models in order of their scores on data that their fits did not see."""

from typing import ClassVar, Self

import attrs

from seaway.analyses.comparison.report import scores_table
from seaway.analyses.models.fitted import asked_models, fits_of
from seaway.analyses.models.steps import with_preparation
from seaway.comparison.ranking import Entrant, Rules, rank
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context, Tables
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.interfaces.score import check_score
from seaway.values.errors import as_sentence, located
from seaway.values.notices import Notice, about


@attrs.frozen
class Comparison(Rules, Analysis):
    """A ranking of the joint models."""

    name: ClassVar[str] = "comparison"

    enabled: bool = option(True, "False leaves several models unranked, which saves their refits.")
    takes_alternatives: ClassVar[bool] = False  # A study has one best model.

    @property
    def requires(self) -> tuple[str, ...]:
        return ("models",)

    def brings(self, context: Context) -> Tables:
        return {"verdict": {}} if self.enabled else {}

    def prepared(self, context: Context) -> Self:
        if not self.enabled:
            return self
        models = list(asked_models(context).values())
        if self.rank_by and all(self.rank_by.obstacle(model) for model in models):
            with located("rank_by"):
                check_score(self.rank_by, models[0])
        return self.settled(context.holdout or context.record)

    def run(self, context: Context) -> Findings:
        if not self.enabled:
            return Findings()
        fits = fits_of(context)
        asked = {name: with_preparation(context, model) for name, model in asked_models(context).items()}
        entrants = {name: Entrant(asked.get(name, fitted), fitted) for name, fitted in fits.models.items()}
        ranking = rank(entrants, fits.failures, context.record, context.holdout, self, context.seed)
        notices = list(about("Ranking", ranking.warnings()))
        for item in ranking.standings:
            notices += [
                Notice(text, "levels-passed", item.rank == 1).about(item.model) for text in item.concerns
            ]
            if item.reason and item.model in fits.models:
                notices.append(
                    Notice(f"This model is not ranked. {as_sentence(item.reason)}", "not-ranked").about(
                        item.model
                    )
                )
        best, *others = ranking.standings
        rivals = [item.model for item in others] if best.rank else []
        return Findings(
            results=[attrs.asdict(item) for item in ranking.standings],
            beside={"comparison_method": ranking.method()},
            design_values=[DesignValue("best model", best.model)] if rivals else [],
            notices=notices,
            files=[
                File("comparison scores", scores_table(ranking)),
                File("comparison scores fitted", scores_table(ranking, fitted=True)),
            ],
            methods=ranking.scores.values(),
            rivals=[name for name in rivals if name in fits.models],
            shared=ranking,
        )
