"""Choosing, checking and fitting a study's joint models."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.defaults import defaults
from seaway.analyses.models.candidates import (
    EVERY_STATE,
    Candidate,
    candidates,
    default_candidates,
    fall_back,
    is_default_set,
)
from seaway.analyses.models.fitted import DEFAULT, Fitted, model_title
from seaway.analyses.models.report import model_blocks, parameter_table
from seaway.analyses.models.steps import steps_of, with_preparation
from seaway.analyses.tails import changed_tail
from seaway.inference.fields import DOC, internal
from seaway.inference.parametric import attach
from seaway.interfaces.analysis import Analysis, Context, Tables
from seaway.interfaces.base import name_of
from seaway.interfaces.directional import DirectionalModel
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.joint import JointModel
from seaway.registry.describe import unstructure
from seaway.registry.entries import Entry
from seaway.registry.specs import build, join
from seaway.registry.storage import model_text
from seaway.report.blocks import Block, Section
from seaway.runtime.workers import spread
from seaway.values.errors import SeawayError, as_sentence, located, reason_of, unknown
from seaway.values.nested import substituted
from seaway.values.notices import Notice, about
from seaway.values.record import Record


@attrs.frozen
class Models(Analysis):
    """The joint models, each fitted to the record.

    Notes:
        In results.json, `models` has each by its name, with its `params`, their `units` and
        `standard_errors`, the `inference` and the `file` that holds it. `failed_models` gives the reason for
        each that has no fit.
    """

    name: ClassVar[str] = "models"
    after: ClassVar = ("copulas",)
    place: ClassVar = "appendix"
    takes_any_key: ClassVar = True

    models: Mapping[str, Any] = attrs.field(
        factory=dict, converter=candidates, kw_only=True, metadata={DOC: "Joint models by name."}
    )
    _settled: Findings | None = internal()
    """Why the default was left out, if it was."""

    def written(self) -> dict[str, Any]:
        return {name: candidate.written() for name, candidate in self.models.items()}

    def renamed(self, variables: Mapping[str, str]) -> Self:
        models = dict(self.models)
        for name, candidate in self.models.items():
            if variables.keys() & candidate.model.names:
                spec = substituted(unstructure(candidate.model), variables)
                models[name] = Candidate(build(JointModel, spec, join("models", name)), candidate.entry)
        return attrs.evolve(self, models=models)

    def brings(self, context: Context) -> Tables:
        """Several models that users name are ranked, though they ask for no table."""
        ranked = len(self.models) > 1 and not is_default_set(self.models, context.format)
        return {"comparison": defaults(context.format)["comparison"]} if ranked else {}

    def prepared(self, context: Context) -> Self:
        record, _ = context.record, context.holdout  # Both are read, so that either is refused before a fit.
        needed = any(
            self.name in (*table.requires, *table.brings(context)) for table in context.tables.values()
        )
        models = self.models or (default_candidates(record, context.format) if needed else {})
        for name, candidate in models.items():
            with located(join("models", name)):
                _check_variables(candidate.model, record)
        table = attrs.evolve(self, models=models)
        draws_contours = context.tables.keys() & {"contours", "response"}
        return table._suited(context) if draws_contours and is_default_set(models, context.format) else table

    def _suited(self, context: Context) -> Self:
        """Of the default models, those that suit the record and the contour methods."""
        methods = getattr(context.tables.get("contours"), "methods", None) or ()
        usable = {
            name: item
            for name, item in self.models.items()
            if not all(m.obstacle(item.model) for m in methods)
        }
        models, settled = usable or dict(self.models), None
        if DEFAULT not in models:
            names = " or ".join(dict.fromkeys(map(name_of, methods)))
            text = (
                f"The default model of storm peaks does not work with {names}, so these contours come from "
                f"{next(iter(models))}, which {EVERY_STATE}."
            )
            settled = Findings(summary=[text])
        elif len(models) > 1:
            reason = _unsuited(context, models[DEFAULT].model)
            if reason:
                del models[DEFAULT]
                settled = fall_back(next(iter(models)), reason)
        return attach(attrs.evolve(self, models=models), _settled=settled)

    def run(self, context: Context) -> Findings:
        """A model that fails is listed with its reason and stops nothing, unless all fail."""
        fits = self._fits(context)
        failures = {name: reason_of(fit) for name, fit in fits.items() if isinstance(fit, Exception)}
        models = {name: fit for name, fit in fits.items() if not isinstance(fit, Exception)}
        if failures and not models:
            raise _as_one_error(fits, failures)
        models = {name: _with_study_tails(context, model) for name, model in models.items()}
        if "copulas" in context.findings:
            models |= context.findings["copulas"].shared
        entries = {name: candidate.entry for name, candidate in self.models.items()}
        found = self._settled or Findings()
        fallback = found.beside.get(DEFAULT, {}).get("model")
        for name, reason in failures.items():
            failed = Notice(
                f"The model could not be fitted. {as_sentence(reason)}", "fit-failed", serious=True
            )
            found += Findings(notices=[failed.about(name)])
        for name, model in models.items():
            found += _findings(name, model, entries.get(name))
        is_default = is_default_set(self.models, context.format)
        has_lead = is_default and DEFAULT in models and "comparison" not in context.tables
        rivals = [name for name in models if has_lead and name != DEFAULT and name in self.models]
        return found + Findings(
            beside={"failed_models": failures},
            sections=[Section("Fitted models", partial(_blocks, models, entries, rivals))] if models else [],
            rivals=rivals,
            shared=Fitted(models=models, failures=failures, is_default=is_default, fallback=fallback),
        )

    def _fits(self, context: Context) -> dict[str, JointModel | Exception]:
        models = {name: with_preparation(context, item.model) for name, item in self.models.items()}
        fit = partial(_fit, context.record)
        if "comparison" in context.tables and len(models) > 1:  # Its refits start the workers anyway.
            return dict(zip(models, spread(fit, [*models.values()], label="Fitting the models"), strict=True))
        fits = {}
        for name, model in models.items():
            with context.progress(f"Fitting {name}"):
                fits[name] = fit(model)
        return fits


def _check_variables(model: JointModel, record: Record) -> None:
    for variable in model.names:
        if variable not in record:
            error = unknown("variable", variable, record.variables)
            raise SeawayError(f"{error} If a column holds it, say which with `columns` or --column.")


def _unsuited(context: Context, model: JointModel) -> str | None:
    if steps_of(context):
        return "it finds the storms itself, and this study prepares its record"
    return model.unsuited(model.observed(context.record)) if isinstance(model, DirectionalModel) else None


def _with_study_tails(context: Context, model: JointModel) -> JointModel:
    """A model that takes tails takes those of `[extremes]`, so that a study has one value for each."""
    if not hasattr(model, "with_tail"):
        return model
    for name in model.names:
        with located("extremes"):
            tail = changed_tail(context, name)
        model = model if tail is None else model.with_tail(tail)
    return model


def _fit(record: Record, model: JointModel) -> JointModel | Exception:
    try:
        return model.fit(record)
    except Exception as error:  # A fault in one plugin must not cost the other models.
        return error


def _as_one_error(fits: Mapping[str, object], failures: Mapping[str, str]) -> Exception:
    """The first fault of a program, or else every model's reason."""
    for fit in fits.values():
        if isinstance(fit, Exception) and not isinstance(fit, SeawayError):
            return fit
    return SeawayError(" ".join(f"{join('models', name)}: {reason}" for name, reason in failures.items()))


def _findings(name: str, fitted: JointModel, entry: Entry | None) -> Findings:
    account = fitted.inference
    assert account is not None
    notices = about(name, account.warnings)
    result = {
        "use": entry and entry.name,
        "variables": fitted.names,
        "state_hours": fitted.state_hours,
        "params": fitted.params,
        "units": fitted.parameter_units(),
        "standard_errors": account.standard_errors,
        "inference": account.summary() | {"aic": account.aic, "bic": account.bic},
        "file": File(f"model {name}", partial(model_text, fitted), suffix=".json"),
    }
    return Findings(
        results={name: result},
        notices=notices if account.converged else [notice.as_serious() for notice in notices],
        files=[File(f"parameters {name}", partial(parameter_table, fitted))],
        methods=[(entry.kind, entry.name), fitted] if entry else [fitted],
    )


def _blocks(
    models: Mapping[str, JointModel], entries: Mapping[str, Entry | None], rivals: Sequence[str]
) -> Iterator[Block]:
    """A model that is there only for comparison gets no diagnostic figures."""
    for name, model in models.items():
        entry = entries.get(name)
        blocks: list[Block] = [f"{entry.summary}. Its name in seaway is `{entry.name}`."] if entry else []
        blocks += model_blocks(model, figures=name not in rivals)
        if name in rivals:
            blocks.append("A study that names this model by itself gets its diagnostic figures.")
        yield Section(model_title(name, rival=name in rivals), blocks)
