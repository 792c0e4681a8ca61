"""A table that lists several methods where it takes one: run once for each, and set side by side."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import attrs

from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import Plugin
from seaway.interfaces.findings import File, Findings
from seaway.registry.describe import unstructure
from seaway.registry.labels import by_label
from seaway.report.blocks import Block, Section, Table
from seaway.study.joining import by_heading, checked, files_of
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about


def distinct_tables(tables: Sequence[Analysis]) -> tuple[Analysis, ...]:
    """Of tables that ask for the same, the first."""
    if len(tables) == 1:
        return tuple(tables)
    specs = [table.written() for table in tables]
    return tuple(tables[specs.index(spec)] for spec in _distinct(specs))


def as_one(values: Sequence[Any]) -> Any:
    """Written tables as one, with a list wherever their methods differ."""
    if len(values) > 1 and all(isinstance(value, Mapping) and "use" not in value for value in values):
        return {key: as_one([value[key] for value in values]) for key in values[0]}
    choices = _distinct(values)
    return choices if len(choices) > 1 else choices[0]


def run_each(tables: Sequence[Analysis], context: Context) -> Findings:
    """The first of the tables that succeeds gives the findings, and the others stand beside it."""
    if len(tables) == 1:
        return checked(tables[0].run(context))
    name, done, rest = tables[0].name, {}, Findings()
    rows: list[dict[str, Any]] = []
    for table, *words in zip(tables, *_choices(tables), strict=True):
        label = ", ".join(words)
        try:
            found = done[label] = checked(table.run(context))
        except SeawayError as error:
            rows.append({"label": label, "reason": str(error), "results": None, "files": []})
            lacking = Notice(f"This alternative has no result. {as_sentence(error)}", "no-result")
            rest += Findings(notices=[lacking.about(f"[{name}] {label}")])
            continue
        rows.append({"label": label, "reason": None, "results": found.results, "files": files_of(found)})
        rest += Findings(
            notices=about(label, found.notices), methods=found.methods, references=found.references
        )
    if not done:
        raise SeawayError(f"every alternative failed. The last, {label}: {rows[-1]['reason']}")
    first, *others = done
    return (
        Findings(summary=[f"The results of [{name}] are those of {first}; the report has the others."])
        + attrs.evolve(done[first], notices=())
        + rest
        + _side_by_side(name, done)
        + Findings(
            beside={"alternatives": {name: rows}},
            sections=[Section(f"[{name}] by {label}", partial(_blocks, done[label])) for label in others],
        )
    )


def _distinct(values: Sequence[Any]) -> list[Any]:
    return [value for index, value in enumerate(values) if value not in values[:index]]


def _choices(values: Sequence[Any]) -> Iterator[list[str]]:
    """For each method in which tables differ, its label in each of them."""
    if isinstance(values[0], Plugin) and not isinstance(values[0], Analysis):
        specs = [unstructure(value) for value in values]
        choices = _distinct(specs)
        if len(choices) > 1:
            labels = list(by_label(values[specs.index(spec)] for spec in choices))
            yield [labels[choices.index(spec)] for spec in specs]
    elif attrs.has(type(values[0])):
        for field in attrs.fields(type(values[0])):
            yield from _choices([getattr(value, field.name) for value in values])


def _side_by_side(name: str, done: Mapping[str, Findings]) -> Findings:
    """The design values in which the alternatives differ."""
    columns = [by_heading(map(attrs.asdict, found.design_values)) for found in done.values()]
    headings = dict.fromkeys(heading for column in columns for heading in column)
    rows = [[heading, *(column.get(heading) for column in columns)] for heading in headings]
    table = Table(f"Alternatives of [{name}]", ["value", *done], [r for r in rows if len(set(r[1:])) > 1])
    return (
        Findings(summary=[table], files=[File(f"alternatives {name}", table)]) if table.rows else Findings()
    )


def _blocks(found: Findings) -> list[Block]:
    return [*found.summary, *found.sections]
