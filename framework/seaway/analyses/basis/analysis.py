"""The `[basis]` table: a whole metocean design basis, as a preset of other tables."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import attrs
import numpy as np

from seaway.analyses.basis.parts import Part, parts_of
from seaway.analyses.tails import SECOND_POPULATION
from seaway.climate.classes import SECTORS
from seaway.climate.misalignment import against_the_wind
from seaway.covariates.divisions import MOST_SECTORS
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Command, Context, Tables
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.wind_profile import HIGHEST, LOWEST
from seaway.report.blocks import Section, Table
from seaway.report.wording import heading, in_words
from seaway.values.errors import SeawayError, located, unknown
from seaway.values.notices import Notice
from seaway.values.record import Record

_OF_THE_SITE = ("depth", "hub_height", "natural_period")
"""The keys that have one true value, so that no table may differ in them."""
_ASKED = ("return_periods", "sectors")
_MOST_NAMED = 3


@attrs.frozen
class _Flags:
    measured: tuple[str, ...] = option((), "Files of measurements, to calibrate the data against.")


def _tables(given: dict[str, Any]) -> Tables:
    """A calibration changes the record, so it must be in the study before the basis looks at that."""
    measured = given.pop("measured", None)
    return {"basis": given} | ({"calibration": {"measured": measured}} if measured else {})


@attrs.frozen
class DesignBasis(Analysis):
    """Make a whole metocean design basis: all that the record allows, and a list of what it does not.

    The study is written to study.toml, to edit and to run again.
    """

    name: ClassVar[str] = "basis"
    place: ClassVar = "first"
    command: ClassVar = Command(flags=_Flags, tables=_tables)
    deliverable: ClassVar[bool] = True

    depth: float | None = option(None, "Of the water, in m. Single waves need it.", above=0)
    hub_height: float | None = option(
        None, "Above the sea, in m. Load cases and lumping need it.", at_least=LOWEST, at_most=HIGHEST
    )
    natural_period: float | None = option(
        None, "Of the structure, in s, to lump the fatigue sea states for its resonance.", above=0
    )
    return_periods: tuple[float, ...] = option((1.0, 10.0, 50.0, 100.0), "In years.", above=0)
    sectors: int = option(SECTORS, "The first is centred on north.", at_least=2, at_most=MOST_SECTORS)
    second_population: tuple[int, ...] | bool | None = option(None, SECOND_POPULATION)
    without: tuple[str, ...] = option((), "Tables to leave out, such as windows.")

    def __attrs_post_init__(self) -> None:
        if not self.return_periods:
            raise SeawayError("`return_periods` is empty. List some, or leave the key out.")

    def brings(self, context: Context) -> Tables:
        tables: dict[str, dict[str, Any]] = {}
        for part in self._parts(context):
            if not part.wants:
                tables[part.table] = {**tables.get(part.table, {}), **part.keys}
        return tables

    def prepared(self, context: Context) -> "DesignBasis":
        for name, key, ours, theirs in self._differences(context, _OF_THE_SITE):
            raise SeawayError(
                f"`{key}` is {ours:g} here, but {theirs:g} in [{name}]. Make them equal, or delete that "
                "table, which is then made anew."
            )
        theirs = getattr(context.tables.get("extremes"), "second_population", self.second_population)
        if self.second_population not in (None, theirs):
            raise SeawayError(
                "`second_population` is given here, but [extremes] lacks it or has another. Give it there, "
                "or delete that table, which is then made anew."
            )
        return self

    def run(self, context: Context) -> Findings:
        planned = [part for part in self._parts(context) if part.title]
        leading = {part.table: part for part in reversed(planned)}
        parts = [_as_run(part, context, leads=part is leading[part.table]) for part in planned]
        done, left = [part for part in parts if not part.wants], [part for part in parts if part.wants]
        contents = _contents(parts)
        notices = [
            Notice(
                f"The table [{name}] has its own `{key}`, so the one in [basis] does not apply to it. "
                "Change it there, or delete that table, which is then made anew.",
                "own-keys",
            )
            for name, key, _, _ in self._differences(context, _ASKED)
        ]
        return Findings(
            results={
                **{key: getattr(self, key) for key in _OF_THE_SITE},
                "included": [{"part": part.title, "table": part.table} for part in done],
                "left_out": [{"part": p.title, "table": p.table, "wants": list(p.wants)} for p in left],
                "file": File("basis contents", contents),
            },
            notices=[*notices, *(() if "load_cases" in context.tables else against_the_wind(context.record))],
            summary=[self._site() + _highest(context.record), _lacks(left)],
            sections=[Section("What this design basis holds", [_shown(contents)])],
        )

    def _site(self) -> str:
        """What was said of the site and the structure."""
        forms = (
            "the water is {:g} m deep",
            "the hub is {:g} m above the sea",
            "the natural period is {:g} s",
        )
        values = (getattr(self, key) for key in _OF_THE_SITE)
        facts = [form.format(value) for form, value in zip(forms, values, strict=True) if value is not None]
        return f"{heading(in_words(facts))}." if facts else "The depth of the water was not given."

    def _parts(self, context: Context) -> list[Part]:
        if "hs" not in context.record and "wind_speed" not in context.record:
            raise SeawayError(
                "a design basis needs hs or wind_speed, but the record has "
                f"{', '.join(context.record.variables)}. "
                "Say which column is which (`columns`, or --column hs=HEADING)."
            )
        parts = parts_of(context.record, self, context.format)
        known = {part.table for part in parts if part.title}
        for name in set(self.without) - known:
            with located("without"):
                raise unknown("table", name, known)
        unwanted = {*self.without, *(["models"] if "contours" in self.without else [])}
        return [
            attrs.evolve(p, wants=["a request: it is in `without`"]) if p.table in unwanted else p
            for p in parts
        ]

    def _differences(self, context: Context, keys: Sequence[str]) -> Iterator[tuple[str, str, Any, Any]]:
        """The table, the key and both values, wherever a table of the study differs from this one."""
        for name, brought in self.brings(context).items():
            for key in (key for key in keys if key in brought and name in context.tables):
                ours, theirs = getattr(self, key), getattr(context.tables[name], key)
                if theirs is not None and theirs not in (ours, (ours,)):
                    yield name, key, ours, theirs


def _as_run(part: Part, context: Context, *, leads: bool) -> Part:
    """A table that the user wrote has the last word. The part that `leads` a table is there if that is."""
    table = context.tables.get(part.table)
    if table is None:
        return part
    unset = [key for key in part.keys if key in ("sectors", "months") and not getattr(table, key)]
    if unset:
        return attrs.evolve(part, wants=part.wants or [f"`{key}` in [{part.table}]" for key in unset])
    return attrs.evolve(part, wants=[]) if leads else part


def _wanted(part: Part) -> str:
    return ", ".join(dict.fromkeys(part.wants))


def _lacks(parts: Sequence[Part]) -> str:
    if not parts:
        return "The record allows every part of a design basis."
    wants = in_words(dict.fromkeys(want for part in parts for want in part.wants))
    if len(parts) > _MOST_NAMED:
        return f"This design basis lacks {len(parts)} parts, for want of {wants}."
    titles = in_words([part.title[0].lower() + part.title[1:] for part in parts])
    return f"This design basis leaves out {titles}, for want of {wants}."


def _highest(record: Record) -> str:
    """For a reader to hold the design values against."""
    if "hs" not in record or record.time is None or np.isnan(record["hs"]).all():
        return ""
    row = int(np.nanargmax(record["hs"]))
    day = record.time[row].astype("datetime64[D]")
    return f" The highest hs in the record is {record['hs'][row]:.2f} m, on {day}."


def _contents(parts: Sequence[Part]) -> Table:
    rows = [
        [
            part.title,
            f"[{part.table}]",
            f"left out, for want of {_wanted(part)}" if part.wants else "included",
        ]
        for part in parts
    ]
    note = "study.toml has each table with all its keys, to edit and to run again."
    return Table("The parts of the design basis", ["part", "table", "state"], rows, note=note)


def _shown(contents: Table) -> Table:
    """For readers, who need not know which table of the study gives a part."""
    return Table(contents.title, ["part", "state"], [[part, state] for part, _, state in contents.rows])
