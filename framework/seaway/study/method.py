"""The report's account of what was done, in enough detail for a checker to do it again."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from seaway.inference.fields import DOC
from seaway.registry.catalogue import catalogue
from seaway.report.blocks import Block, Section, Table
from seaway.study.provenance import cited
from seaway.study.runner import Run
from seaway.values.variables import GRAVITY, HOURS_PER_YEAR

MOST_INPUTS_SHOWN, LONGEST_VALUE = 50, 400
_WITHIN = "\N{HORIZONTAL ELLIPSIS} "
"""In front of a key of the table in the rows above."""
_OF_SEA_STATES = (
    "Sea states are in SI units, and times in UTC. Waves and wind are named by the direction that they come "
    "from, and a current by the one that it goes to, in degrees clockwise from north."
)
_ASSUMPTIONS = (
    "The data are taken to stand for the whole time that the design must last. No value allows for a change "
    "of climate or holds a safety factor, unless its section says so.",
    "An interval allows for the limited length of the data. It does not allow for errors of the instrument, "
    "the hindcast or the simulation.",
    f"A year has {HOURS_PER_YEAR / 24:g} days, and gravity is {GRAVITY:g} m/s².",
)


def method_blocks(run: Run, origin: Mapping[str, Any], study_file: str) -> Iterator[Block]:
    """`origin` is the provenance of the results, with the resolved study."""
    versions = ", ".join(f"{name} {version}" for name, version in origin["versions"].items())
    yield (
        "Each section above explains its own method. This one gives what they share, and every setting that "
        f"was used. To repeat the work, put the input files where {study_file} names them, and run "
        f"`seaway run {study_file}`. It was computed with {versions}, and the seed {origin['seed']}."
    )
    has_record = "data" in run.inputs.in_use or run.study.sites is not None
    yield Section("Assumptions", [*_ASSUMPTIONS, *([_OF_SEA_STATES] if has_record else [])])
    yield Section("Steps and settings", list(_steps(run, origin["study"] or {}, origin["inputs"])))
    yield Section("Sources", [*_references(run), *_inputs(origin["inputs"])])


def _steps(run: Run, study: Mapping[str, Any], inputs: list[dict[str, Any]]) -> Iterator[Table]:
    """A table for each step, in the order in which they ran."""
    names = {item["path"]: Path(item["path"]).name for item in inputs if item["path"]}
    plugins = {entry.name: entry.summary for entry in (*catalogue().of_kind("check"), *cited(run))}
    steps: dict[str, tuple[str, Any]] = {"data": ("Read the data", run.study.data)}
    for name, table in run.study.tables.items():
        steps[name] = (catalogue().find(table.kind, name).summary, table)
    for name, (what, table) in steps.items():
        fields = {field.alias: field for field in attrs.fields(type(table))} if table else {}
        idle = table.idle_keys() if hasattr(table, "idle_keys") else []
        rows: list[list[Any]] = []
        for key, value in study.get(name, {}).items():
            is_off = value is False and key in fields and fields[key].default is False
            if value not in (None, [], {}, "") and key not in idle and not is_off:
                rows += _rows(key, value, fields[key].metadata.get(DOC, "") if key in fields else "", plugins)
        if rows:
            rows = [[key, _short(_value(value, names)), meaning] for key, value, meaning in rows]
            headings = ["setting", "value", "meaning"]
            yield Table(f"{what.rstrip('.')}: [{name}]", headings, rows, verbatim=headings)


def _rows(key: str, value: Any, meaning: str, plugins: Mapping[str, str]) -> Iterator[list[Any]]:
    """A row for a setting. Each method in a list gets its own, and so does each table within a table."""
    if isinstance(value, list) and all(isinstance(item, Mapping) and "use" in item for item in value):
        for item in value:
            yield from _rows(key, item, meaning, plugins)
    elif isinstance(value, Mapping):
        inner = {name: item for name, item in value.items() if isinstance(item, Mapping) and len(item) > 1}
        own = {name: item for name, item in value.items() if name not in inner}
        if own or not key.startswith(_WITHIN):
            summary = plugins.get(own["use"], "") if isinstance(own.get("use"), str) else ""
            yield [key, own, f"{summary.rstrip('.')}." if summary else meaning]
        for name, item in inner.items():
            yield from _rows(
                f"{key} / {name}" if key.startswith(_WITHIN) else _WITHIN + name, item, "", plugins
            )
    else:
        yield [key, value, meaning]


def _value(value: Any, names: Mapping[str, str]) -> str:
    """A setting in few marks: a method by its name, and a file without its folder."""
    if isinstance(value, Mapping):
        kept = {key: item for key, item in value.items() if key != "use" and item not in ("", [], {})}
        options = "; ".join(f"{key} = {_value(item, names)}" for key, item in kept.items())
        return f"{value.get('use', '')} ({options})".removesuffix(" ()").strip()
    if isinstance(value, list):
        return ", ".join(_value(item, names) for item in value)
    if isinstance(value, float):
        return f"{value:.10g}"
    return names.get(value, value) if isinstance(value, str) else json.dumps(value)


def _short(text: str) -> str:
    return text if len(text) <= LONGEST_VALUE else f"{text[:LONGEST_VALUE]}... (the study file has all)"


def _references(run: Run) -> Iterator[Table]:
    references = [(f"`{entry.name}` ({entry.kind})", entry.reference) for entry in cited(run)]
    references += [pair for found in run.findings.values() for pair in found.references.items()]
    methods: dict[str, list[str]] = {}
    for method, reference in dict.fromkeys(references):
        methods.setdefault(reference, []).append(method)
    if methods:
        rows = [[", ".join(each), text] for text, each in methods.items()]
        yield Table("Methods", ["method", "reference"], rows)


def _inputs(inputs: list[dict[str, Any]]) -> Iterator[Table]:
    rows = [[Path(item["path"]).name if item["path"] else "in memory", item["sha256"]] for item in inputs]
    note = "results.json lists them all." if len(rows) > MOST_INPUTS_SHOWN else ""
    if rows:
        yield Table("Inputs", ["file", "SHA-256"], rows[:MOST_INPUTS_SHOWN], note=note, verbatim=["file"])
