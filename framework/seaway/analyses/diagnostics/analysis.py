"""The `[diagnostics]` table: the storms and the memory of the data, and each model against them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.diagnostics.directions import direction_blocks, directions_of
from seaway.analyses.diagnostics.report import model_figures, record_figures
from seaway.analyses.models.fitted import asked_models, fitted_models, require_variables, the_model
from seaway.comparison.diagnostics import against_data, in_time
from seaway.extremes.series import is_direction
from seaway.extremes.windows import WINDOW_HOURS
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import Findings
from seaway.interfaces.joint import SAMPLING, JointModel
from seaway.report.blocks import Block, Section
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import MAIN

MOST_VARIABLES = 6


@attrs.frozen
class Diagnostics(Analysis):
    """Storm peaks, correlations in time, quantiles, conditional centiles and tail dependence."""

    name: ClassVar[str] = "diagnostics"
    after: ClassVar = ("models",)
    place: ClassVar = "appendix"

    variables: tuple[str, ...] | None = option(None, "For storms and correlations; else those of the models.")
    window_hours: float = option(WINDOW_HOURS, "A storm peak is the largest in a window this long.", above=0)
    longest_lag_hours: float = option(240.0, "Of the correlations.", above=0, at_most=20_000)
    centiles: tuple[float, ...] = option((1.0, 10.0, 50.0, 90.0, 99.0), "In percent.", above=0, below=100)

    def __attrs_post_init__(self) -> None:
        if not 0 < len(self.centiles) <= 20:
            raise SeawayError("`centiles` must list 1 to 20 values.")
        if self.variables is not None and not 0 < len(self.variables) <= MOST_VARIABLES:
            raise SeawayError(f"`variables` must list 1 to {MOST_VARIABLES} names.")

    def prepared(self, context: Context) -> Self:
        record = context.record
        require_variables(record, self.variables or (), "variables")
        modelled = [name for model in asked_models(context).values() for name in model.names]
        usual = modelled or [name for name in MAIN if name in record] or record.variables
        names = [name for name in dict.fromkeys(self.variables or usual) if not is_direction(record, name)]
        if not names:
            raise SeawayError("directions have no storms and no linear correlation. Name other `variables`.")
        if record.time is None and not modelled:
            raise SeawayError("the data have no times and the study no models, so there is nothing to show.")
        return attrs.evolve(self, variables=tuple(names[:MOST_VARIABLES]))

    def run(self, context: Context) -> Findings:
        records = {"provided": context.record} | (
            {} if context.holdout is None else {"holdout": context.holdout}
        )
        reasons, notices = {}, []
        found = in_time(
            records,
            self.variables or (),
            window_hours=self.window_hours,
            longest_lag_hours=self.longest_lag_hours,
        )
        found["directions"], found["models"] = directions_of(context.record), {}
        for name, model in fitted_models(context).items():
            if SAMPLING not in model.capabilities:
                reasons[name] = "it has no distribution to sample."
                continue
            try:
                found["models"][name] = against_data(
                    model, records, centiles=self.centiles, seed=context.seed
                )
            except SeawayError as error:
                reasons[name] = str(error)
                notices.append(
                    Notice(f"The model has no diagnostics. {as_sentence(error)}", "no-result").about(name)
                )
        blocks = partial(self._blocks, found, fitted_models(context), records, reasons)
        return Findings(results=found, notices=notices, sections=[Section("Diagnostics", blocks)])

    def _blocks(
        self,
        found: Mapping[str, Any],
        models: Mapping[str, JointModel],
        records: Mapping[str, Record],
        reasons: Mapping[str, str],
    ) -> Iterator[Block]:
        yield from record_figures(found, records, self.window_hours)
        yield from direction_blocks(found["directions"], records["provided"])
        for name, own in found["models"].items():
            record = models[name].record or records["provided"]
            yield Section(f"Diagnostics of {the_model(name)}", list(model_figures(own, record)))
        for name, reason in reasons.items():
            yield f"{name} is left out: {reason}"
