"""Running the checks on a record or a signal."""

import functools
from collections.abc import Container, Iterable, Sequence
from typing import Generic, TypeVar

import attrs
import numpy as np

from seaway.interfaces.base import Spec, name_of
from seaway.interfaces.check import Check
from seaway.reading.densities import is_density, looks_like_density
from seaway.registry.specs import build
from seaway.report.wording import heading
from seaway.values.account import Dropped
from seaway.values.coverage import THIN_SEASON
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.faults import Fault
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.trace import Trace
from seaway.values.variables import STANDARD

DEFAULT_CHECKS = ("missing-mark", "stuck", "spike", "clipped", "level-shift", "storm-gaps", "thin-season")
"""In the order in which they run: what is plainest goes first, so that it does not mislead the others."""
ALL = "all"
_FEWEST_VALUES = 3
_YEAR = np.timedelta64(365, "D")

D = TypeVar("D", Record, Signal)


@attrs.frozen(eq=False, kw_only=True)
class Screened(Generic[D]):
    """What `seaway.screen` gives.

    Attributes:
        data: the record with NaN for what was left out, or the signal. Its `warnings` name each fault.
        original: as it was given. The rows of the two correspond.
        faults: all that the checks found.
    """

    data: D
    original: D
    faults: tuple[Fault, ...]

    def __repr__(self) -> str:
        found = [f"{fault.code} in {fault.variables[0]}" for fault in self.faults]
        return f"<Screened {self.data!r}: {', '.join(dict.fromkeys(found)) or 'no faults'}>"


def screen(
    data: D, /, *, checks: Iterable[Spec] = (), skip: Iterable[str] = (), keep: Iterable[str] = ()
) -> Screened[D]:
    """Find the faults in a record or a signal, and leave out of a record what is certainly no sea state.

    Each fault is also issued as a `SeawayWarning`. Nothing is ever left out of a signal.

    Args:
        data: a record or a signal.
        checks: further checks, by name or table. One with the name of a default check takes its place.
        skip: the names of checks that are not to run, or "all" for all the default ones.
        keep: the codes of faults that are reported but not left out, or "all".

    Returns:
        The screened `data`, the `original` and the `faults`.

    Examples:
        >>> import numpy as np, seaway, warnings
        >>> hs = 2 + np.sin(np.arange(500) / 9)
        >>> hs[200] = 19.0
        >>> with warnings.catch_warnings(action="ignore"):
        ...     screened = seaway.screen(seaway.read({"hs": hs}, state_hours=1))
        >>> [(fault.code, fault.rows.tolist(), fault.left_out) for fault in screened.faults]
        [('spike', [200], True)]
    """
    if not isinstance(data, Record | Signal):
        raise SeawayError(
            f"screening takes a record or a signal, not {quoted(data)}. Get one from seaway.read or "
            "seaway.read_signal."
        )
    given = [checks] if isinstance(checks, str | dict | Check) else checks
    chosen = chosen_checks([build(Check, spec, "checks") for spec in given], _names(skip))
    require_variables(chosen, data)
    screened = with_warnings(run_checks(data, chosen, _names(keep)))
    announce(screened.data.warnings[len(data.warnings) :])
    return screened


def with_warnings(screened: Screened[D]) -> Screened[D]:
    """The same with a notice for each fault, while it is not known what the data are for."""
    data: D = screened.data
    notices: list[Notice] = [notice_of(fault, serious=_may_matter(fault, data)) for fault in screened.faults]
    if isinstance(data, Record) and data.time is not None and len(data) and np.ptp(data.time) < _YEAR:
        # That a few months are no year needs saying only once a model or an analysis takes them for one.
        notices = [notice for notice in notices if notice.code != THIN_SEASON]
    return attrs.evolve(screened, data=attrs.evolve(data, warnings=(*data.warnings, *notices)))


def notice_of(fault: Fault, effect: str = "", *, serious: bool) -> Notice:
    """That of a fault, with symbols or words for the standard variables. Other names stay as they are."""
    notice = fault.notice(effect, serious=serious)
    text = heading(notice) if fault.variables[0] in STANDARD else notice
    return Notice(text, notice.code, notice.serious)


def _may_matter(fault: Fault, data: Record | Signal) -> bool:
    """Beside standard variables, a column that seaway does not know is seldom used."""
    return (
        isinstance(data, Signal)
        or fault.variables[0] in STANDARD
        or STANDARD.keys().isdisjoint(data.variables)
    )


def chosen_checks(given: Sequence[Check], skip: Sequence[str]) -> list[Check]:
    """The default checks, with those that were given in their places or after them."""
    groups: dict[str, list[Check]] = {} if ALL in skip else {name: [] for name in DEFAULT_CHECKS}
    for check in given:
        groups.setdefault(name_of(check), []).append(check)
    for name in skip:
        if name not in (*groups, *DEFAULT_CHECKS, ALL):
            raise unknown("check to skip", name, {*groups, *DEFAULT_CHECKS, ALL})
    kept = {name: group for name, group in groups.items() if name not in skip}
    return [check for name, group in kept.items() for check in group or [_default(name)]]


@functools.cache
def _default(name: str) -> Check:
    return build(Check, name)


def require_variables(checks: Iterable[Check], data: Record | Signal) -> None:
    """Refuse a check that is set to look at something that the data lack, since it would find nothing."""
    known = data.channels if isinstance(data, Signal) else data.variables
    for check in checks:
        for name in check.variables or ():
            if name not in known:
                raise unknown(f"variable for the check {name_of(check)}", name, known)


def run_checks(
    data: D, checks: Sequence[Check], keep: Sequence[str], names: Container[str] | None = None
) -> Screened[D]:
    """As `screen`, without warnings, and for some `names` of variables or channels if they are given."""
    _require_known(keep, checks)
    original = data
    faults: list[Fault] = []
    for name in [name for name in _checkable(data) if names is None or name in names]:
        trace = Trace(source=data, name=name)
        for check in checks:
            found = _faults(check, trace)
            if isinstance(data, Record) and any(fault.certain for fault in found):
                found = [_decided(fault, keep) for fault in found]
                data = without(data, [fault for fault in found if fault.left_out])
                trace = Trace(source=data, name=name)
            faults += found
    return Screened(data=data, original=original, faults=tuple(faults))


def without(record: Record, faults: Iterable[Fault]) -> Record:
    """The record with NaN for the values of some faults, which then count as no observed time."""
    for fault in faults:
        columns, dropped, spectra = dict(record.columns), list(record.account.dropped), record.spectra
        for name in fault.variables:
            count = int(np.count_nonzero(~np.isnan(record[name][fault.rows])))
            if count:
                dropped.append(Dropped(count=count, reason=f"screening: {fault.code}", column=name))
            columns[name] = np.array(record[name], dtype=float)
            columns[name][fault.rows] = np.nan
        if spectra is not None and "hs" in fault.variables:
            spectra = attrs.evolve(spectra, density=spectra.density.copy())
            spectra.density[fault.rows] = np.nan
        account = attrs.evolve(record.account, dropped=tuple(dropped))
        record = attrs.evolve(record, columns=columns, spectra=spectra, account=account)
    return record


def _checkable(data: Record | Signal) -> Iterable[str]:
    """The variables or channels. A scatter table or a spectrum has no order in time, and nothing to check."""
    if isinstance(data, Signal):
        return () if is_density(data) or looks_like_density(data) else data.channels
    if data.time is None and data.weights is not None:
        return ()
    # A fault in hs or in the wind speed takes the other values of its sensor with it, so they go first.
    return sorted(data.variables, key=lambda name: name not in ("hs", "wind_speed"))


def _faults(check: Check, trace: Trace) -> list[Fault]:
    if len(trace.values) < _FEWEST_VALUES or trace.name not in (check.variables or [trace.name]):
        return []
    return list(check.in_record(trace) if isinstance(trace.source, Record) else check.in_signal(trace))


def _decided(fault: Fault, keep: Sequence[str]) -> Fault:
    if not fault.certain:
        return fault
    if ALL in keep or fault.code in keep:
        return attrs.evolve(fault, text=f"{fault.text} The values were kept, as asked.")
    return attrs.evolve(fault, left_out=True)


def _require_known(codes: Sequence[str], checks: Sequence[Check]) -> None:
    """The default checks give their names as codes. What codes other checks give cannot be known."""
    known = {*DEFAULT_CHECKS, ALL}
    for code in codes:
        if code not in known and known.issuperset(map(name_of, checks)):
            raise unknown("fault to keep", code, known)


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)
