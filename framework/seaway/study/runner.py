"""The engine: complete a study, order its analyses, prepare them all, and run each."""

import functools
import traceback
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import attrs

from seaway.analyses.defaults import defaults
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import Findings
from seaway.numerics.repeats import remembering
from seaway.registry.specs import annotations
from seaway.report.wording import worded
from seaway.runtime.progress import progress
from seaway.study.alternatives import run_each
from seaway.study.context import StudyContext
from seaway.study.inputs import Inputs
from seaway.study.joining import placed
from seaway.study.order import check_names, earlier, ordered
from seaway.study.schema import RESULT_KEYS, Head, Study, analyses_of, provider_of, table_class
from seaway.values.errors import SeawayError, located, reason_of
from seaway.values.nested import joined, read_only
from seaway.values.notices import Notice
from seaway.values.variables import PERIODS


@attrs.frozen(eq=False, kw_only=True)
class Run:
    """A study that has run.

    Attributes:
        study: with every table that ran, prepared and in order.
        findings: by the name of each table that succeeded.
        failures: what each of the others raised.
        notices: the engine's own.
        lines: a sentence on each set of data.
    """

    study: Study
    inputs: Inputs
    findings: Mapping[str, Findings]
    failures: Mapping[str, Exception] = attrs.field(factory=dict)
    notices: Sequence[Notice] = ()
    lines: Sequence[str] = ()


def inputs_of(study: Study) -> Inputs:
    """The data of a study, not yet read."""
    return Inputs(study.data, refuse_overlap=defaults(study.format)["refuse_overlap"])


def context_of(study: Study, inputs: Inputs) -> Context:
    """What an analysis may read before any has run."""
    return StudyContext(study, inputs, _rerun)


def perform(study: Study, inputs: Inputs, workspace: Path | None = None) -> Run:
    """Do the work of a checked study. Whatever can be refused is refused before the first analysis runs."""
    failures: dict[str, Exception] = {}
    study, notices = _with_own_period(study, inputs)
    study = _completed(study, inputs, failures)
    study = _prepared(study, inputs, failures)
    with remembering():
        findings = _findings(study, inputs, study.analyses, failures, workspace)
    _refuse_if_nothing_stands(study, findings, failures)
    notices += [failure_notice(name, "failed", error) for name, error in failures.items()]
    return Run(
        study=study,
        inputs=inputs,
        findings=findings,
        failures=failures,
        notices=notices,
        lines=inputs.lines(),
    )


def failure_notice(name: str, what: str, error: Exception) -> Notice:
    """Says that an analysis did not do its part, whose it is, and where a fault of the program arose."""
    reason = reason_of(error).removeprefix(f"{name}: ")
    if not isinstance(error, SeawayError) and error.__traceback__:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        reason += f" ({Path(frame.filename).name}, line {frame.lineno})."
    text = f"The analysis [{name}] from {provider_of(name)} {what}: {reason.removesuffix('.')}."
    return Notice(text, "analysis-failed", serious=True)


def _with_own_period(study: Study, inputs: Inputs) -> tuple[Study, list[Notice]]:
    """With `any_period`, each wave period that the record lacks is replaced by the first that it has."""
    present = [name for name in PERIODS if name in inputs.raw("data")] if study.any_period else []
    if not present:
        return study, []
    changes = {name: present[0] for name in PERIODS if name not in present}
    renamed = {
        name: tuple(table.renamed(changes) for table in tables) for name, tables in study.analyses.items()
    }
    if renamed == study.analyses:
        return study, []
    text = f"The record lacks the wave period that the study names, so {worded(present[0])} stands in for it."
    return attrs.evolve(study, analyses=renamed), [Notice(text, "other-period")]


def _completed(study: Study, inputs: Inputs, failures: dict[str, Exception]) -> Study:
    """The study with all that its analyses require or bring, in order."""
    waiting = list(study.analyses)
    while waiting:
        table = study.tables[waiting.pop(0)]
        check_names(table)
        wanted: dict[str, object] = {name: {} for name in table.requires}
        try:
            with _located(table.name):
                wanted |= table.brings(context_of(study, inputs))
        except SeawayError:
            raise
        except Exception as error:  # A fault in one plugin must not cost the others.
            failures[table.name] = error
        added = {name: analyses_of(name, wanted[name]) for name in wanted if name not in study.analyses}
        study = study.with_analyses(added)
        waiting += added
    return attrs.evolve(study, analyses={name: study.analyses[name] for name in ordered(study.tables)})


def _prepared(study: Study, inputs: Inputs, failures: dict[str, Exception]) -> Study:
    for name in [name for name in study.analyses if name not in failures]:
        context = context_of(study, inputs)
        try:
            with _located(name):
                prepared = tuple(table.prepared(context) for table in study.analyses[name])
            if not all(isinstance(table, Analysis) for table in prepared):
                raise TypeError("`prepared` must return the analysis")
            study = attrs.evolve(study, analyses={**study.analyses, name: prepared})
        except SeawayError:
            raise
        except Exception as error:  # It is a plugin's code.
            failures[name] = error
    return study


def _findings(
    study: Study, inputs: Inputs, names: Iterable[str], failures: dict[str, Exception], workspace: Path | None
) -> dict[str, Findings]:
    """Run some analyses in their order, and add those that raise to the failures."""
    found: dict[str, Findings] = {}
    sealed = functools.cache(lambda name: _sealed(found[name]))
    content = dict.fromkeys([*annotations(Head), *RESULT_KEYS])
    for name in [name for name in names if name not in failures]:
        lacking = [other for other in study.tables[name].requires if other in failures]
        if lacking:
            failures[name] = SeawayError(f"it needs [{lacking[0]}], which failed.")
            continue
        visible = {other: sealed(other) for other in earlier(name, study.tables) if other in found}
        context = StudyContext(study, inputs, _rerun, visible, workspace / name if workspace else None)
        try:
            with _located(name), progress(f"Running [{name}]"):
                own = run_each(study.analyses[name], context)
                # This raises if it would replace what another gave.
                content = joined(content, placed(name, own.results, own.beside))
            found[name] = own
        except Exception as error:  # It is a plugin's code, and must not cost the others.
            failures[name] = error
    return found


def _sealed(found: Findings) -> Findings:
    return attrs.evolve(found, results=read_only(found.results), beside=read_only(found.beside))


def _rerun(study: Study, inputs: Inputs, names: Iterable[str]) -> dict[str, Findings]:
    briefs = {name: tuple(table.brief() for table in tables) for name, tables in study.analyses.items()}
    return _findings(attrs.evolve(study, analyses=briefs), inputs, ordered(study.tables, names), {}, None)


def _refuse_if_nothing_stands(
    study: Study, findings: Mapping[str, Findings], failures: Mapping[str, Exception]
) -> None:
    """Bad input is one error, not a notice in a report that holds nothing that was asked for."""
    if not failures or not all(isinstance(error, SeawayError) for error in failures.values()):
        return
    supporting = {other for name in failures for other in study.tables[name].requires}
    supporting.update(defaults(study.format)["always"])
    if not any(found.results for name, found in findings.items() if name not in supporting):
        raise next(iter(failures.values()))


def _located(name: str) -> AbstractContextManager[None]:
    """A table whose keys users name puts the whole path of a key into its messages by itself."""
    return located("" if table_class(name).takes_any_key else name)
