"""Specs to objects. Annotations say what each key may hold, and nothing in a spec is evaluated."""

import functools
import math
import os
import types
import typing
from collections.abc import Mapping
from typing import Any, Literal

import attrs
import numpy as np

from seaway.inference.fields import PARAMETER
from seaway.inference.namespace import holds_tracer
from seaway.interfaces.base import P, Plugin
from seaway.registry.catalogue import catalogue
from seaway.values.arrays import as_floats
from seaway.values.errors import SeawayError, located, quoted, unknown

MAX_DEPTH = 20
MAX_VALUES = 10_000
_WORDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def build(interface: type[P], spec: object, where: str = "") -> P:
    """The plugin that a name, or a table with `use`, stands for. `where` is its path, for messages."""
    check_size(spec, where)
    return structure(spec, interface, where)


def named(interface: type[Any], spec: object, options: Mapping[str, Any]) -> Any:
    """The plugin for a spec with more options beside it, as `seaway.marginal` and its like take them."""
    if options:
        table = spec.to_spec() if isinstance(spec, Plugin) else spec
        spec = {**(table if isinstance(table, Mapping) else {"use": table}), **options}
    return build(interface, spec)


def check_size(spec: object, where: str = "", *, limit: int = MAX_VALUES) -> None:
    """Refuse a spec that is nested or sized past the limits, before anything is built."""
    pending, seen = [(spec, 0)], 0
    with located(where):
        while pending:
            value, depth = pending.pop()
            if isinstance(value, Mapping | list | tuple):
                items = value.values() if isinstance(value, Mapping) else value
                seen += len(value)
                if depth >= MAX_DEPTH:
                    raise SeawayError(f"nested deeper than the limit of {MAX_DEPTH} levels. Flatten it.")
                if seen > limit:
                    raise SeawayError(f"holds more than the limit of {limit:,} values. Split it.")
                pending += [(item, depth + 1) for item in items if type(item) is not float]


def structure(value: Any, annotation: Any, where: str) -> Any:
    """A value of the annotated type. Nothing is coerced that could hide a mistake."""
    annotation = unaliased(annotation)
    origin, arguments = typing.get_origin(annotation) or annotation, typing.get_args(annotation)
    if annotation is Any:
        return value
    if origin in (types.UnionType, typing.Union):
        return structure(value, _meant(value, arguments), where)
    if origin is tuple:
        return _tuple(value, arguments, where)
    if origin in (dict, Mapping):
        return {
            key: structure(item, arguments[1], join(where, key)) for key, item in _table(value, where).items()
        }
    if attrs.has(origin):
        if isinstance(value, origin):
            return value
        return (
            _plugin(value, origin, where) if issubclass(origin, Plugin) else _instance(value, origin, where)
        )
    return _scalar(value, origin, arguments, where)


def join(where: str, key: str) -> str:
    """The path of a key."""
    name = key if key.isprintable() and len(key) <= 80 else quoted(key)
    return f"{where}.{name}" if where else name


def expand(kind: str, spec: object, where: str = "") -> tuple[type[Plugin], dict[str, Any]]:
    """The class that a spec names, and its options, with those of any preset beneath the spec's own."""
    if not isinstance(spec, str | Mapping):
        raise _wrong(where, f"the name of a {kind}, or a table with `use`", spec)
    options = {"use": spec} if isinstance(spec, str) else dict(_table(spec, where))
    with located(where):
        for _ in range(MAX_DEPTH):
            name = options.pop("use", None)
            if not isinstance(name, str):
                names = ", ".join(entry.name for entry in catalogue().of_kind(kind))
                raise SeawayError(f"the table needs `use`, with the name of a {kind}: one of {names}.")
            entry = catalogue().find(kind, name)
            if entry.spec is None:
                return entry.load(), options
            options = _merged(entry.spec, options)
        raise SeawayError(f"the preset {name!r} refers to itself.")


@functools.cache
def annotations(cls: Any) -> dict[str, Any]:
    """The type that users may give for each field of an attrs class."""
    hints, found = typing.get_type_hints(cls), {}
    for field in attrs.fields(cls):
        hint = hints.get(field.name, Any)
        if PARAMETER in field.metadata:
            several = any(typing.get_origin(item) is tuple for item in (hint, *typing.get_args(hint)))
            hint = tuple[float | None, ...] | None if several else float | None
        if field.init:
            found[field.alias] = unaliased(hint)
    return found


def unaliased(annotation: Any) -> Any:
    """What an alias made by Python's `type` statement stands for. From NumPy 2.5 on, `NDArray` is one."""
    while hasattr(annotation, "__value__"):
        annotation = annotation.__value__
    return annotation


def _merged(preset: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key, unless the change names another plugin."""
    merged = dict(preset)
    for key, new in changes.items():
        old = merged.get(key)
        old = {"use": old} if isinstance(old, str) else old
        same = (
            isinstance(old, Mapping)
            and isinstance(new, Mapping)
            and new.get("use", old.get("use")) == old.get("use")
        )
        merged[key] = _merged(old, new) if same else new  # type: ignore[arg-type]
    return merged


def _plugin(spec: object, interface: type[Plugin], where: str) -> Any:
    cls, options = expand(interface.kind, spec, where)
    return _instance(options, cls, where)


def _instance(value: object, cls: Any, where: str) -> Any:
    table, known = _table(value, where), annotations(cls)
    for key in table:
        if key not in known:
            with located(join(where, key)):
                raise unknown("key", key, known)
    fields = {key: structure(item, known[key], join(where, key)) for key, item in table.items()}
    with located(where):
        for field in attrs.fields(cls):
            if field.init and field.default is attrs.NOTHING and field.alias not in fields:
                raise SeawayError(
                    f"the key {field.alias!r} is missing. {field.metadata.get('doc', '')}".rstrip()
                )
        return cls(**fields)


def _tuple(value: Any, arguments: tuple[Any, ...], where: str) -> tuple[Any, ...]:
    items = list(value) if _is_list(value) else [value]
    kinds = arguments if arguments[-1] is not ... else arguments[:1] * len(items)
    if len(kinds) != len(items):
        raise _wrong(where, f"a list of {len(kinds)} values", value)
    return tuple(
        structure(item, kind, f"{where}[{i}]")
        for i, (item, kind) in enumerate(zip(items, kinds, strict=True))
    )


def _choice(value: Any, choices: tuple[Any, ...], where: str) -> Any:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        with located(where):
            raise unknown("choice", value, map(str, choices))
    return value


def _scalar(value: Any, origin: Any, arguments: tuple[Any, ...], where: str) -> Any:
    if origin is np.ndarray:
        with located(where):
            return as_floats(value, "it")
    if origin is float and holds_tracer(value):
        return value
    value = value.item() if getattr(value, "ndim", None) == 0 else value
    if origin is Literal:
        return _choice(value, arguments, where)
    if origin in (int, float) and type(value) in (int, float):
        if abs(value) < 1e308 and (origin is float or value == math.floor(value)):
            return origin(value)
    elif isinstance(value, origin) and not (origin is int and isinstance(value, bool)):
        return value
    elif origin is str and isinstance(value, os.PathLike):
        return os.fspath(value)
    raise _wrong(where, _WORDS.get(origin, f"a {origin.__name__}"), value)


def _meant(value: object, members: tuple[Any, ...]) -> Any:
    """Which member of a union a value is meant as. A table without `use` is a plugin only at need."""
    possible = [member for member in members if _could_be(value, member)]
    if isinstance(value, Mapping) and "use" not in value:
        possible.sort(key=lambda member: attrs.has(member) and issubclass(member, Plugin))
    return possible[0] if possible else members[0]


def _could_be(value: object, annotation: Any) -> bool:
    """Whether a value has the form of a type."""
    annotation = unaliased(annotation)
    origin = typing.get_origin(annotation) or annotation
    if annotation is Any or origin is Literal:
        return annotation is Any or (isinstance(value, str | int) and value in typing.get_args(annotation))
    if origin in (tuple, np.ndarray):
        return _is_list(value)
    if origin in (int, float):
        return isinstance(value, int | float | np.number) or getattr(value, "ndim", None) == 0
    if attrs.has(origin) and not isinstance(value, origin):
        return isinstance(value, Mapping) or (isinstance(value, str) and issubclass(origin, Plugin))
    return isinstance(value, Mapping if origin is dict else origin)


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _table(value: Any, where: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise _wrong(where, "a table of named values", value)
    return value


def _wrong(where: str, wanted: str, value: object) -> SeawayError:
    return SeawayError(f"{where + ': ' if where else ''}expected {wanted}, but got {quoted(value)}.")
