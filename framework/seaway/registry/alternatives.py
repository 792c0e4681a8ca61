"""Lists of alternatives in a spec, expanded to their combinations.

A list offers alternatives wherever the key takes a single value. A key that takes a list keeps it.
"""

import types
import typing
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import attrs
import numpy as np

from seaway.interfaces.base import Plugin, name_of
from seaway.interfaces.preparation import Preparation
from seaway.registry.specs import annotations, check_size, expand, join, unaliased
from seaway.values.errors import SeawayError, located

MOST_COMBINATIONS = 200
MOST_LISTS = 20
MOST_TABLES = 20
_LABEL_LENGTH = 60

Path: TypeAlias = tuple[str | int, ...]


def combinations(spec: Any, annotation: Any, where: str) -> list[tuple[list[str], Any]]:
    """Each spec without alternatives that a spec stands for, after the words for what it chose."""
    check_size(spec, where)
    found, pending = [], [(0, list[str](), spec)]
    with located(where):
        while pending:
            lists, words, own = pending.pop()
            first = next(_lists(own, annotation, ()), None)
            if first is None:
                found.append((words, own))
                continue
            path, choices = first
            if not choices:
                raise SeawayError(f"{_place(path)} lists no alternatives. Give some, or leave it out.")
            if lists == MOST_LISTS:
                raise SeawayError(f"there are more than the limit of {MOST_LISTS} lists of alternatives.")
            for choice in reversed(choices):
                word = [_word(path, choice)] if choices[1:] else []
                pending.append((lists + 1, words + word, _replaced(own, path, choice)))
            if len(found) + len(pending) > MOST_COMBINATIONS:
                raise SeawayError(
                    f"the alternatives make more than the limit of {MOST_COMBINATIONS} combinations. "
                    "List fewer, or settle one choice first."
                )
    return found


def named_combinations(specs: Mapping[str, Any], interface: type[Plugin], where: str) -> dict[str, Any]:
    """Specs by name, with each combination under a name such as `mixed (weibull2, gumbel)`."""
    found: dict[str, Any] = {}
    for name, spec in specs.items():
        for words, own in combinations(spec, interface, join(where, name)):
            label = f"{name} ({', '.join(words)})".lstrip() if words else name
            found[unique(label, found.keys() | (specs.keys() - {name}))] = own
            if len(found) > MOST_COMBINATIONS:
                raise SeawayError(
                    f"{where}: there are more than the limit of {MOST_COMBINATIONS}. Split the study."
                )
    return found


def with_methods_expanded(table: Any, cls: Any, where: str) -> Any:
    """A table in whose lists of methods each combination is a method. Steps form a sequence, and stay."""
    if not isinstance(table, Mapping):
        return table
    expanded = dict(table)
    for key, annotation in annotations(cls).items():
        for item in (typing.get_args(m)[0] for m in _members(annotation) if typing.get_origin(m) is tuple):
            if key in table and _is_plugin(item) and not issubclass(item, Preparation):
                listed = table[key] if isinstance(table[key], list | tuple) else [table[key]]
                if listed and any(next(_lists(spec, item, ()), None) for spec in listed):
                    expanded[key] = [spec for _, spec in combinations(listed, item, join(where, key))]
    return expanded


def table_combinations(table: Any, cls: Any, where: str) -> list[Any]:
    """A table once for each combination of the lists that stand where it takes a single method."""
    found = [table]
    for key, annotation in annotations(cls).items() if isinstance(table, Mapping) else ():
        member = next(filter(_is_class, _members(annotation)), None)
        if key not in table or member is None:
            continue
        if _is_plugin(member):
            choices = [spec for _, spec in combinations(table[key], annotation, join(where, key))]
            if choices[1:] and any(choice is None for choice in choices):
                raise SeawayError(f"{join(where, key)}: None is no alternative. Name the method.")
        else:
            choices = table_combinations(table[key], member, join(where, key))
        if len(found) * len(choices) > MOST_TABLES:
            raise SeawayError(
                f"{where}: the alternatives make more than the limit of {MOST_TABLES} runs of it. List fewer."
            )
        found = [{**own, key: choice} for own in found for choice in choices]
    return found


def unique(label: str, taken: typing.Container[str]) -> str:
    """A label, with a number if it is taken."""
    name, number = label, 1
    while name in taken:
        number = number + 1
        name = f"{label} {number}"
    return name


def label_of(spec: Any) -> str:
    """A few words for a spec: its name, and the values beside it that offer no alternatives."""
    if isinstance(spec, Plugin):
        return name_of(spec)
    if not isinstance(spec, Mapping):
        return str(spec)[:_LABEL_LENGTH]
    keys = sorted(spec, key=lambda key: key != "use")
    words = (_word((key,), spec[key]) for key in keys if not isinstance(spec[key], list | tuple))
    return " ".join(filter(None, words))[:_LABEL_LENGTH]


def _lists(value: Any, annotation: Any, path: Path) -> Iterator[tuple[Path, list[Any]]]:
    """The place and the choices of each list of alternatives. What is malformed is left to `structure`."""
    members = _members(annotation)
    if Any in members:
        return
    if isinstance(value, list | tuple):
        sequences = [m for m in members if (typing.get_origin(m) or m) in (tuple, list, np.ndarray)]
        if not sequences:
            yield path, list(value)
            return
        item = next(iter(typing.get_args(sequences[0])), None)
        if item and _is_class(item):
            for index, entry in enumerate(value):
                yield from _lists(entry, item, (*path, index))
    elif isinstance(value, Mapping):
        for member in members:
            yield from _lists_in_table(value, member, path)


def _lists_in_table(table: Mapping[str, Any], member: Any, path: Path) -> Iterator[tuple[Path, list[Any]]]:
    origin, arguments = typing.get_origin(member), typing.get_args(member)
    known: Mapping[str, Any] = {}
    if origin is tuple:  # One table stands for a list of one.
        yield from _lists(table, arguments[0], path)
    elif origin in (dict, Mapping):
        known = dict.fromkeys(table, arguments[1])
    elif _is_plugin(member):
        if isinstance(table.get("use"), list | tuple):
            yield (*path, "use"), list(table["use"])
        try:
            cls, table = expand(member.kind, table)
        except SeawayError:
            return
        known = annotations(cls)
    elif _is_class(member):
        known = annotations(member)
    for key, item in table.items():
        if key in known:
            yield from _lists(item, known[key], (*path, key))


def _members(annotation: Any) -> tuple[Any, ...]:
    union = typing.get_origin(annotation) in (types.UnionType, typing.Union)
    return tuple(map(unaliased, typing.get_args(annotation) if union else (annotation,)))


def _is_class(annotation: Any) -> bool:
    return isinstance(annotation, type) and attrs.has(annotation)


def _is_plugin(annotation: Any) -> bool:
    return _is_class(annotation) and issubclass(annotation, Plugin)


def _replaced(value: Any, path: Path, new: Any) -> Any:
    if not path:
        return new
    copy: Any = dict(value) if isinstance(value, Mapping) else list(value)
    copy[path[0]] = _replaced(value[path[0]], path[1:], new)
    return copy


def _word(path: Path, choice: Any) -> str:
    """A name speaks for itself, and a number needs its key."""
    return f"{path[-1]}={choice}" if path and isinstance(choice, int | float) else label_of(choice)


def _place(path: Path) -> str:
    return ".".join(map(str, path)) or "it"
