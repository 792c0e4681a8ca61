"""The columns of one table as named variables in SI units."""

import re

import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.ledger import Ledger
from seaway.reading.marks import marks_in, stated_marks, without
from seaway.reading.measurements import as_numbers, check_steepness, possible
from seaway.reading.names import is_unnamed, label_and_unit, meaning_of
from seaway.reading.recognition import WEIGHTS, role_of, unit_of
from seaway.reading.units import conversion, factor_to, is_unit
from seaway.reading.vocabulary import plain_words
from seaway.values.account import Origin
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.table import Table
from seaway.values.variables import STANDARD, is_angle

_GOING_TO = re.compile(
    r"\bto dir|\b(going|travell?ing|propagating|heading|blowing|moving) (to|in)\b|toward|\bto$|propagation"
    r"|\bto which\b|oceanographic|\b(hacia|propagacion|vers|nach|naar|mot)\b"
)
_COMING_FROM = re.compile(
    r"\bfrom dir|coming from|\bfrom$|from which|proced|provenance|^from\b|meteorological conv"
)
_FROM_NORTH = re.compile(r"\b(from|to|towards?) (the )?(true |magnetic |geographic )?(north|east)\b")
_OTHER_AXES = re.compile(r"cartesian|(counter|anti) ?clockwise|\bccw\b")
_PER_SECOND = {"": 1.0, "hz": 1.0, "s-1": 1.0, "1/s": 1.0, "s^-1": 1.0, "rad/s": 2 * np.pi}


def variables_of(
    table: Table, headings: dict[str, str], options: ReadOptions, ledger: Ledger
) -> dict[str, Floats]:
    """Each column of numbers under the name of its variable; `weights` is among them if there are any."""
    written, factors = {}, {}
    for name, heading in headings.items():
        needed = name in STANDARD or name in (options.columns or {})
        values = as_numbers(table, heading, options, ledger, needed=needed)
        if values is None or (is_unnamed(name) and np.isnan(values).all()):
            continue
        unit = _unit(table, name, headings, options)
        ledger.origins.setdefault(name, {})[Origin(heading=heading, unit=unit)] = None
        written[name] = values
        if name != WEIGHTS:
            factors[name] = si_factor(name, heading, unit, ledger)
    if not factors:
        raise SeawayError("there is no column of numbers beside the time.")
    measured = {name: written[name] for name in factors}
    marked = marks_in(measured, factors, [*stated_marks(options), *table.missing], ledger)
    columns = dict(written)
    for name, factor in factors.items():
        values = without(marked[name], written[name], name, ledger)
        with np.errstate(over="ignore"):
            values = possible(values if factor == 1 else values * factor, name, table, ledger)
        columns[name] = _in_convention(values, name, headings[name], table, options, ledger)
    if WEIGHTS in columns:
        columns[WEIGHTS] = _checked_weights(columns[WEIGHTS], headings[WEIGHTS], table)
    _note_ingredients(columns, headings, table, ledger)
    check_steepness(columns, table, ledger)
    if all(map(is_unnamed, columns)):
        ledger.warn(
            "no-header",
            f"There is no header, so the variables are called {', '.join(list(columns)[:4])}. Say which "
            f"is which with `columns`, as in --column hs={next(iter(columns))}.",
        )
    return columns


def _unit(table: Table, name: str, headings: dict[str, str], options: ReadOptions) -> str:
    """As the user says, or else the table. The other heights have the unit of hs where they have none."""
    heading, stated = headings[name], options.units or {}
    keys = (name, heading, label_and_unit(heading)[0])
    unit = next((stated[key] for key in keys if key in stated), None) or unit_of(table, heading)
    if not unit and name in ("hmax", "hs_sea", "hs_swell") and "hs" in headings:
        return _unit(table, "hs", headings, options)
    return unit


def si_factor(name: str, heading: str, unit: str, ledger: Ledger) -> float:
    """The factor to SI. Other variables keep any unit that is not a length or a speed."""
    if name not in STANDARD:
        return _own_factor(name, unit, ledger)
    wanted = STANDARD[name].unit
    if wanted == "s" and str(meaning_of(heading)).startswith("1/"):
        raise SeawayError(
            f"{quoted(heading)} is a frequency, not {name}. Leave it out of `columns`: it is turned into a "
            "period without that."
        )
    factor = factor_to(wanted, unit)
    if factor is None:
        cause = "is no unit of" if is_unit(unit) else "is not a unit that seaway knows for"
        raise SeawayError(
            f"{quoted(unit)} of {quoted(heading)} {cause} {name}. Name the right column with `columns`, or "
            "give the unit that its numbers really have with `units` (--unit)."
        )
    return factor


def _own_factor(name: str, unit: str, ledger: Ledger) -> float:
    found = conversion(unit)
    own_unit, factor = found if found and found[0] in ("m", "m/s") and unit != "ms" else (unit, 1.0)
    if own_unit and ledger.units.setdefault(name, own_unit) != own_unit:
        raise SeawayError(
            f"{name} is in {unit} here, but in {ledger.units[name]} in an earlier file. If these are the "
            "same, give one with `units` (--unit)."
        )
    return factor


def _checked_weights(weights: Floats, heading: str, table: Table) -> Floats:
    bad = (weights < 0) | np.isinf(weights)
    if bad.any():
        raise SeawayError(f"{table.place(int(bad.argmax()))}: {quoted(heading)} must be 0 or more.")
    return np.nan_to_num(weights)


def _in_convention(
    values: Floats, name: str, heading: str, table: Table, options: ReadOptions, ledger: Ledger
) -> Floats:
    """Waves and wind come from their direction, and a current goes to its own."""
    named_by_user = bool({name, heading, label_and_unit(heading)[0]} & set(options.going_to or ()))
    if not is_angle(name) and not named_by_user:
        return values
    if name in STANDARD and not is_angle(name):
        raise SeawayError(f"`going_to` names {name}, which is no direction.")
    texts = _said_of(table, heading)
    if any(map(_OTHER_AXES.search, texts)):
        ledger.warn(
            "direction-convention",
            f"{quoted(heading)} may be counted anticlockwise from the east. It was taken as a compass "
            "direction, so sectors would then be wrong. Check that, and convert the column if need be.",
            serious=True,
        )
    way = "to" if named_by_user else _stated_way(texts)
    if way is None or (way == "to") == (name == "current_direction"):
        return values
    stated = "going to" if way == "to" else "coming from"
    ledger.notes.append(f"{quoted(heading)} is the direction {stated}, and was turned by 180 degrees.")
    return (values + 180) % 360


def _said_of(table: Table, heading: str) -> list[str]:
    """The plain words of all that describes a column, the most binding first."""
    texts = [table.meanings.get(heading, ""), unit_of(table, heading), *re.split(r"[()\[\]]", heading)]
    texts += table.descriptions.get(heading, "").split("\n")
    return [_FROM_NORTH.sub("", plain_words(re.sub(r"[(),;\[\]]", " ", text))).strip() for text in texts]


def _stated_way(texts: list[str]) -> str | None:
    for text in texts:
        if _COMING_FROM.search(text):
            return "from"
        if _GOING_TO.search(text):
            return "to"
    return None


def _note_ingredients(
    columns: dict[str, Floats], headings: dict[str, str], table: Table, ledger: Ledger
) -> None:
    """Turn frequencies into periods. Components wait until all files are joined, as they may be in two."""
    for name in [name for name in columns if name not in (*STANDARD, WEIGHTS)]:
        heading = headings[name]
        role = role_of(table, heading) or ""
        unit = unit_of(table, heading)
        if role.endswith(("_east", "_north")) and factor_to("m/s", unit) is not None:
            ledger.components.setdefault(role, {})[name] = None
        period = role.removeprefix("1/")
        if role.startswith("1/") and period not in columns and unit.lower() in _PER_SECOND:
            with np.errstate(all="ignore"):
                periods = _PER_SECOND[unit.lower()] / np.where(columns[name] > 0, columns[name], np.nan)
            if (periods > 0.5).any() and np.nanmedian(periods) < 60:
                columns[period] = possible(periods, period, table, ledger)
                ledger.origins.setdefault(period, {})[Origin(heading=f"1 / {heading}", unit=unit)] = None
