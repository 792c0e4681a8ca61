"""The `[screening]` table: the data of every analysis pass through it, and it reports after them all."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.screening import report
from seaway.analyses.screening.effects import Effects
from seaway.analyses.screening.report import Finding
from seaway.inference.fields import option
from seaway.inference.parametric import attach
from seaway.interfaces.analysis import ALL, Analysis, Command, Context, D
from seaway.interfaces.base import name_of
from seaway.interfaces.check import Check
from seaway.interfaces.findings import File, Findings
from seaway.report.blocks import Section
from seaway.screening.step import (
    DEFAULT_CHECKS,
    Screened,
    chosen_checks,
    notice_of,
    require_variables,
    run_checks,
    with_warnings,
)
from seaway.values.notices import about
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.variables import PERIODS, STANDARD

SERIOUS_CHANGE = 0.02
"""Values that were left out are a serious matter if they would change a design value by this share."""
_TITLES = {"data": "", "signal": "", "holdout": "Held-out data"}


@attrs.frozen
class Screening(Analysis):
    """Find faults in the data, and leave out what is certainly no sea state.

    Its results are the `checks` that ran and the `faults`. A fault has its `code`, its `variables`, the
    number of `rows`, the `first` and the `last` of them, and whether it was `left_out`. Its `effect` has the
    `heading` and the `value` of a design value, and the `other` value that it would have with the fault.
    """

    name: ClassVar[str] = "screening"
    reads: ClassVar = "either"
    after: ClassVar = (ALL,)
    command: ClassVar = Command(everywhere=("keep", "skip"))
    takes_alternatives: ClassVar = False

    checks: tuple[Check, ...] = option((), "Further checks, and default ones with other options.")
    skip: tuple[str, ...] = option((), "Default checks to leave out, or all. Those in `checks` still run.")
    keep: tuple[str, ...] = option((), "Codes of faults that screening is to name but not leave out, or all.")
    effects: bool = option(
        True, "Repeat the analyses to tell what the faults, and the highest storm, change."
    )
    decisive: float = option(
        0.1,
        "One storm decides a design value that falls by this share without it.",
        above=0,
        below=1,
    )
    _last: dict[str, Screened[Any]] = attrs.field(factory=dict, init=False, repr=False, eq=False)
    """By its key among the study's data, the record that was last screened, which `run` needs again."""

    def prepared(self, context: Context) -> Self:
        """With every check spelled out, so that the study runs the same ones under any later defaults."""
        for key in context.as_read.keys() - {"holdout"}:
            require_variables(self.checks, context.as_read[key])
        table = attrs.evolve(self, checks=tuple(chosen_checks(self.checks, self.skip)), skip=("all",))
        return attach(table, _last=self._last)

    def filtered(self, data: D, context: Context) -> D:
        # `run` speaks for the study's own data, once it is known what their faults change.
        keys = [key for key, own in context.as_read.items() if data is own]
        deferred = len(context.tables) > 1 and bool(keys)
        if deferred and isinstance(data, Signal):
            return data
        screened = self._screened(data)
        self._last.update(dict.fromkeys(keys, screened))
        return screened.data if deferred else with_warnings(screened).data

    def run(self, context: Context) -> Findings:
        effects, found, results, sections, rows = Effects(context), Findings(), [], [], []
        for key, data in context.as_read.items():
            used = _used(data, context, effects)
            names, screened = _looked_at(data, used), self._last.pop(key, None)
            if screened is None or screened.original is not data or not names >= _names_in(data):
                screened = self._screened(data, names)
            measured = effects if self.effects and key == "data" else None
            findings = list(self._findings(screened, used, measured))
            found += Findings(notices=about(_TITLES[key], [finding.notice for finding in findings]))
            results += [{"data": key, **finding.summary(data)} for finding in findings]
            rows.append((key, data, findings))
            title = "Screening" if key != "holdout" else "Screening of the held-out data"
            sections.append(Section(title, partial(report.blocks, data, findings, self._names())))
        listing = File("screening rows", partial(report.rows_table, rows)) if results else None
        return found + Findings(
            results={"checks": self._names(), "faults": results, "file": listing} if rows else {},
            summary=[report.line(findings) for key, _, findings in rows if key != "holdout"],
            sections=sections,
            methods=[check for check in self.checks if name_of(check) not in DEFAULT_CHECKS],
        )

    def _names(self) -> list[str]:
        return list(dict.fromkeys(map(name_of, chosen_checks(self.checks, self.skip))))

    def _screened(self, data: Any, names: set[str] | None = None) -> Screened[Any]:
        return run_checks(data, chosen_checks(self.checks, self.skip), self.keep, names)

    def _findings(
        self, screened: Screened[Any], used: set[str], effects: Effects | None
    ) -> Iterator[Finding]:
        """Each fault with its weight for this study, and then a storm that decides a design value."""
        for fault in screened.faults:
            matters = not used.isdisjoint(fault.variables)
            if not (effects and matters and fault.left_out):
                yield Finding(fault, notice_of(fault, serious=matters))
                continue
            change = effects.of_keeping(screened, fault)
            serious = change is None or abs(change.share) >= SERIOUS_CHANGE
            effect = effects.sentence(change, screened, fault)
            yield Finding(fault, notice_of(fault, effect, serious=serious), change)
        if effects:
            for fault, change in effects.decisive_storms(screened.data, self.decisive):
                yield Finding(fault, notice_of(fault, serious=-change.share >= 2 * self.decisive), change)


def _used(data: Record | Signal, context: Context, effects: Effects) -> set[str]:
    """The variables or channels that the study's tables or design values name; all if they name none."""
    names = _names_in(data)
    tables = [table.written() for name, table in context.tables.items() if name != Screening.name]
    quantities = {value.quantity for value in effects.values.values()}
    named = names & {*_texts(tables), *quantities}
    if named and isinstance(data, Record) and not (quantities and quantities <= names):
        # A load or a share of time comes from the waves without naming them.
        named |= names & {"hs", *PERIODS}
    return named or names


def _names_in(data: Record | Signal) -> set[str]:
    return set(data.channels if isinstance(data, Signal) else data.variables)


def _looked_at(data: Record | Signal, used: set[str]) -> set[str]:
    """A standard variable may be used without being named, so its faults are always told."""
    return used | set(STANDARD) if isinstance(data, Record) else used


def _texts(spec: object) -> Iterator[str]:
    """Every key and every text in a table."""
    if isinstance(spec, str):
        yield spec
    elif isinstance(spec, Mapping):
        yield from _texts([*spec, *spec.values()])
    elif isinstance(spec, list | tuple):
        for item in spec:
            yield from _texts(item)
