"""What some rows do to the design values, found by running the study's analyses on other data."""

import math
from collections.abc import Collection, Iterator, Mapping

import attrs
import numpy as np

from seaway.interfaces.analysis import Context
from seaway.interfaces.findings import DesignValue, Findings
from seaway.screening.step import Screened, without
from seaway.screening.storms import Storm, outstanding_storm
from seaway.values.errors import quietly
from seaway.values.faults import Fault
from seaway.values.record import Record
from seaway.values.trace import Trace
from seaway.values.variables import WAVES, with_unit

NEGLIGIBLE = 0.001
ONE_STORM = "one-storm"
Key = tuple[str, str]
"""The analysis that gives a design value, and its heading."""


@attrs.frozen
class Change:
    """A design value of the study, and what it would be with other data."""

    own: DesignValue
    value: float
    other: float

    @property
    def share(self) -> float:
        """The change as a share of the study's value."""
        return self.other / self.value - 1

    def __str__(self) -> str:
        name = self.own.heading
        if self.own.return_period is not None:
            name = f"the {self.own.return_period:g}-year {self.own.quantity}"
        if abs(self.share) < NEGLIGIBLE:
            return f"no design value would change by {NEGLIGIBLE:.1%}"
        digits = 3 if abs(self.share) >= 0.01 else 4
        other, value = (with_unit(number, self.own.unit, digits) for number in (self.other, self.value))
        return f"{name} would be {other} instead of {value} ({self.share:+.{digits - 3}%})"


class Effects:
    """Reruns of the analyses that give a study's design values.

    Attributes:
        values: the numbers to design to, by analysis and heading. Those of rival methods do not count.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._kept: dict[tuple[str, str], Change | None] = {}
        self.values = _design_values(context.findings)

    def of_keeping(self, screened: Screened[Record], fault: Fault) -> Change | None:
        """The largest change that a fault and its like would make. None where that cannot be told."""
        kind = _kind(fault)
        if kind not in self._kept:
            others = [other for other in screened.faults if other.left_out and _kind(other) != kind]
            changes = self._changes(without(screened.original, others), self.values)
            self._kept[kind] = max(changes, key=lambda change: abs(change.share), default=None)
        return self._kept[kind]

    def sentence(self, change: Change | None, screened: Screened[Record], fault: Fault) -> str:
        """What `of_keeping` found, in words."""
        if not self.values:
            return ""
        start = "With what was left out,"
        if sum(other.left_out and _kind(other) == _kind(fault) for other in screened.faults) > 1:
            start = f"With all {_kind(fault)[1]} values that were left out as {fault.code},"
        if change is None:
            return f"{start} the analyses give no design values."
        return f"{start} {change}."

    def decisive_storms(self, record: Record, share: float) -> Iterator[tuple[Fault, Change]]:
        """The highest storm in each variable, if a design value would be lower by a share without it."""
        for name, keys in self._storm_values(record).items():
            trace = Trace(source=record, name=name)
            storm = outstanding_storm(trace)
            if storm is None:
                continue
            cut = trace.fault(ONE_STORM, storm.positions, "", also=record.variables)
            changes = self._changes(without(record, [cut]), keys)
            change = min(changes, key=lambda change: change.share, default=None)
            if change is not None and change.share <= -share:
                yield _decisive(trace, storm, change), change

    def _storm_values(self, record: Record) -> dict[str, list[Key]]:
        """The return values that the storms of each variable bear on. Those of a load come from the waves."""
        groups: dict[str, list[Key]] = {}
        for key, value in self.values.items():
            name = value.quantity if value.quantity in record else "hs"
            has_storms = name in record and record.unit(name) != "s" and not record.is_angle(name)
            if has_storms and value.return_period is not None:
                groups.setdefault(name, []).append(key)
        return groups

    def _changes(self, record: Record, keys: Collection[Key]) -> list[Change]:
        """Of some design values, if other data give them too. Rankings and intervals are not made again."""
        names = {name for name, _ in keys}
        waiting = list(names)
        while waiting:
            required = set(self._context.tables[waiting.pop()].requires) - names
            names |= required
            waiting += required
        if not names:
            return []
        with quietly(), np.errstate(all="ignore"):
            others = _numbers(self._context.rerun(record, names=names))
        own = _numbers(self._context.findings)
        return [Change(self.values[key], own[key], others[key]) for key in keys if key in others]


def _kind(fault: Fault) -> tuple[str, str]:
    """The code and the sensor. A fault of the wind must not be blamed for what one of the waves does."""
    name = fault.variables[0]
    return fault.code, "wave" if name in WAVES else name.partition("_")[0]


def _decisive(trace: Trace, storm: Storm, change: Change) -> Fault:
    text = (
        f"One storm decides a result: {trace.name} reached {trace.amount(trace.values[storm.peak])} at "
        f"{trace.when(storm.peak)}, and no other storm passed {trace.amount(storm.runner_up)}. Without it, "
        f"{change}. It was kept. Make sure that it is real, and compare with a longer record."
    )
    return trace.fault(ONE_STORM, storm.positions[trace.values[storm.positions] > storm.runner_up], text)


def _numbers(findings: Mapping[str, Findings]) -> dict[Key, float]:
    return {
        (name, item.heading): float(item.value)
        for name, found in findings.items()
        for item in found.design_values
        if isinstance(item.value, int | float) and math.isfinite(item.value)
    }


def _design_values(findings: Mapping[str, Findings]) -> dict[Key, DesignValue]:
    """Each from the first analysis that gives it, since a later one only adds its interval."""
    numbers = _numbers(findings)
    first: dict[str, tuple[str, DesignValue]] = {}
    for name, found in findings.items():
        for item in found.design_values:
            if numbers.get((name, item.heading)) and not (item.rival or item.detail):
                first.setdefault(item.heading, (name, item))
    return {(name, item.heading): item for name, item in first.values()}
