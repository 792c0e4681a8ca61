"""Frozen values with named parameters, which may hold one another to any depth."""

import copy
import functools
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, Self, TypeVar, get_args, get_origin

import attrs
import numpy as np

from seaway.inference.domains import Domain
from seaway.inference.fields import DOMAIN, INLINE, PARAMETER, UNIT, internal
from seaway.inference.namespace import holds_tracer
from seaway.inference.result import Inference
from seaway.values.arrays import Array
from seaway.values.errors import SeawayError, unknown
from seaway.values.lasting import Lasting

T = TypeVar("T")
M = TypeVar("M", bound="Parametric")
_set = object.__setattr__
_PLAIN = (type(None), str, int, float)
"""What holds no parts. To ask this is several times quicker than to ask for a `Mapping`."""


@attrs.frozen
class Parameter:
    """One parameter of a model.

    Attributes:
        value: None if it is neither given nor fitted.
        domain: the values that it may take.
        unit: its unit, in which `{x}` stands for that of the data.
        free: whether `fit` would estimate it, that is, whether it was not given.
    """

    value: Array
    domain: Domain
    unit: str
    free: bool


@attrs.frozen
class Parametric(Lasting):
    """A frozen attrs class whose fields include `parameter()`s, or other values that have some."""

    inference: Inference | None = internal()
    _estimated: frozenset[str] = internal(frozenset())

    def parameters(self) -> dict[str, Parameter]:
        """Every parameter, those of parts included, by dotted name."""
        found = {}
        for key, domain, unit in _declared(type(self)):
            for name, value in _entries(key, getattr(self, key)):
                free = value is None or name in self._estimated or key in self._estimated
                found[name] = Parameter(value, domain, unit, free)
        for prefix, part in parts(self):
            found |= {prefix + name: item for name, item in part.parameters().items()}
        return found

    @property
    def params(self) -> dict[str, Any]:
        """The value of every parameter; None for one that is neither given nor fitted."""
        return {name: item.value for name, item in self.parameters().items()}

    @property
    def free(self) -> tuple[str, ...]:
        """The parameters that `fit` estimates: those that were not given."""
        return tuple(name for name, item in self.parameters().items() if item.free)

    def with_params(self, values: Mapping[str, Array], *, inference: Inference | None = None) -> Self:
        """A copy with other values, which may be arrays or JAX's. They are not held against their domains.

        What was given stays given, and what was free stays free, so that `fit` estimates it again. A vector
        is set by its entries, `name.1` and on, or whole by its name.

        Args:
            values: the new values, by the names in `params`.
            inference: the account of the fit that gave them.

        Returns:
            The copy.
        """
        if _are_own_numbers(self, values):
            return _with_own_numbers(self, values, inference)
        known = self.parameters()
        for name in values.keys() - known.keys():
            if f"{name}.1" not in known or not _is_sequence(values[name]):
                raise unknown("parameter", name, known)
        return _replaced(self, values, inference)

    def require_values(self) -> None:
        """Refuse a model that still lacks a parameter."""
        if all(value is not None for value in leaves(self)):
            return
        missing = [name for name, value in self.params.items() if value is None]
        if missing:
            raise SeawayError(
                f"the model has no value for {', '.join(missing)}. Call fit first, or give them."
            )

    def _title(self) -> str:
        """How an error names it."""
        return f"the class {type(self).__name__}"

    def _ordinary_bounds(self) -> list[str]:
        """The parameters that may rest on an end of their domain without a warning."""
        return [prefix + name for prefix, part in parts(self) for name in part._ordinary_bounds()]

    def _worth_compiling(self) -> bool:
        """False for a model that differences fit sooner than JAX does."""
        return all(part._worth_compiling() for _, part in parts(self))


def leaves(model: Parametric) -> list[Array]:
    """The values of all parameters, far sooner than `params` gives them."""
    found: list[Array] = []
    for key, _, _ in _declared(type(model)):
        value = getattr(model, key)
        found += value if isinstance(value, tuple) else (value,)
    for _, part in parts(model):
        found += leaves(part)
    return found


def flattened(values: Mapping[str, Array]) -> dict[str, Array]:
    """Values of parameters, with each vector given by its entries."""
    return {
        name: item
        for key, value in values.items()
        for name, item in _entries(key, tuple(value) if _is_sequence(value) else value)
    }


def unsized(model: Parametric) -> list[str]:
    """The vectors that have no length yet, because nothing was given for them."""
    own = [key for key in _vectors(type(model)) if getattr(model, key) is None]
    return own + [prefix + name for prefix, part in parts(model) for name in unsized(part)]


def as_asked(model: M) -> M:
    """A fitted model without the vectors that were estimated whole, so that a refit finds them in `free`.

    Args:
        model: any value with `parameter()`s.

    Returns:
        The model to refit.
    """
    whole = [key for key in model._estimated if isinstance(getattr(model, key, None), tuple)]
    return attach(model, **dict.fromkeys(whole)) if whole else model


def attach(value: T, **fields: object) -> T:
    """A copy of a frozen value with some fields replaced, unchecked, and with its internal fields kept.

    Args:
        value: an instance of a frozen attrs class.
        fields: the new values by name.

    Returns:
        The copy.
    """
    slots = _slots(type(value))
    if slots is None:
        changed = copy.copy(value)
    else:  # Refits make copies by the million, and the general route takes five times as long.
        changed = object.__new__(type(value))
        for name in slots:
            if name not in fields:
                _set(changed, name, getattr(value, name))
    for name, item in fields.items():
        _set(changed, name, item)
    return changed


def parts(model: Parametric) -> Iterator[tuple[str, Parametric]]:
    """The parametric values directly inside a model, each with the prefix of its parameters' names."""
    for field in _options(type(model)):
        value = getattr(model, field.name)
        if isinstance(value, Parametric):
            yield _prefix(field), value
        elif not isinstance(value, _PLAIN):
            yield from _parts_in(value, _prefix(field))


def structure(value: object) -> Hashable:
    """All that a compiled formula depends on: classes and options, but not the values of parameters."""
    if attrs.has(type(value)):
        return type(value), *(
            tuple(name for name, _ in _entries(field.name, getattr(value, field.name)))
            if PARAMETER in field.metadata
            else structure(getattr(value, field.name))
            for field in _fields(type(value))
            if field.eq
        )
    if isinstance(value, Mapping):
        return tuple((key, structure(item)) for key, item in value.items())
    if isinstance(value, tuple | list):
        return tuple(map(structure, value))
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value


_fields: Callable[[Any], tuple["attrs.Attribute[Any]", ...]] = functools.cache(
    lambda cls: tuple(field for field in attrs.fields(cls) if field.init)
)
_options: Callable[[Any], tuple["attrs.Attribute[Any]", ...]] = functools.cache(
    lambda cls: tuple(field for field in _fields(cls) if PARAMETER not in field.metadata)
)
_declared: Callable[[Any], tuple[tuple[str, Domain, str], ...]] = functools.cache(
    lambda cls: tuple(
        (field.name, field.metadata[DOMAIN], field.metadata[UNIT])
        for field in _fields(cls)
        if PARAMETER in field.metadata
    )
)
_vectors: Callable[[Any], tuple[str, ...]] = functools.cache(
    lambda cls: tuple(
        field.name for field in _fields(cls) if PARAMETER in field.metadata and _names_tuple(field.type)
    )
)
_numbers: Callable[[Any], frozenset[str]] = functools.cache(
    lambda cls: frozenset(
        ()
        if _vectors(cls) or any(field.metadata.get(INLINE) for field in _options(cls))
        else (key for key, _, _ in _declared(cls))
    )
)
_slots: Callable[[Any], tuple[str, ...] | None] = functools.cache(
    lambda cls: (
        tuple(field.name for field in attrs.fields(cls))
        if attrs.has(cls) and not cls.__dictoffset__
        else None
    )
)


def _names_tuple(annotation: object) -> bool:
    if isinstance(annotation, str):  # Its module postpones annotations.
        return "tuple[" in annotation
    return any(get_origin(item) is tuple for item in (annotation, *get_args(annotation)))


def _is_sequence(value: object) -> bool:
    return isinstance(value, tuple | list) or getattr(value, "ndim", 0) > 0


def _plain(value: Array) -> Array:
    """An array of JAX's that is not being traced is evaluated by NumPy, like any other."""
    if hasattr(value, "block_until_ready") and not holds_tracer(value):
        return np.asarray(value, dtype=float)[()]
    return value


def _prefix(field: "attrs.Attribute[Any]") -> str:
    return "" if field.metadata.get(INLINE) else f"{field.name}."


def _entries(name: str, value: object) -> list[tuple[str, Any]]:
    if isinstance(value, tuple):
        return [(f"{name}.{number}", item) for number, item in enumerate(value, 1)]
    return [(name, value)]


def _parts_in(value: object, prefix: str) -> Iterator[tuple[str, Parametric]]:
    if isinstance(value, Parametric):
        yield prefix, value
    elif isinstance(value, Mapping | tuple):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value, 1):
            if type(item) is not float:  # A table of numbers may be long.
                yield from _parts_in(item, f"{prefix}{key}.")


def map_parts(
    model: Parametric, change: Callable[[str, Parametric], Parametric], *, qualified: bool = False
) -> dict[str, Any]:
    """The fields of a model that hold parts, after `change(prefix, part)` has replaced each part.

    A `qualified` prefix names inline fields too, so that no two parts share one.
    """

    def walk(value: object, prefix: str) -> object:
        if isinstance(value, Parametric):
            return change(prefix, value)
        if isinstance(value, Mapping):
            return {key: walk(item, f"{prefix}{key}.") for key, item in value.items()}
        if isinstance(value, tuple):
            return tuple(walk(item, f"{prefix}{number}.") for number, item in enumerate(value, 1))
        return value

    held = ((field, getattr(model, field.name)) for field in _options(type(model)))
    return {
        field.name: walk(value, f"{field.name}." if qualified else _prefix(field))
        for field, value in held
        if isinstance(value, Parametric) or (not isinstance(value, _PLAIN) and any(_parts_in(value, "")))
    }


def _are_own_numbers(model: Parametric, values: Mapping[str, Array]) -> bool:
    """Whether values leave a model's parts alone, and it has no vector: the case that searches repeat."""
    own = _numbers(type(model))
    return values.keys() <= own and bool(own) and tuple not in [type(getattr(model, key)) for key in own]


def _with_own_numbers(model: M, values: Mapping[str, Array], inference: Inference | None) -> M:
    estimated = model._estimated.union([key for key in _numbers(type(model)) if getattr(model, key) is None])
    changes = {name: _plain(value) for name, value in values.items()}
    return attach(model, **changes, inference=inference, _estimated=estimated)


def _replaced(model: M, values: Mapping[str, Array], inference: Inference | None = None) -> M:
    if _are_own_numbers(model, values):
        return _with_own_numbers(model, values, inference)

    def replace_part(prefix: str, part: Parametric) -> Parametric:
        own = {name[len(prefix) :]: value for name, value in values.items() if name.startswith(prefix)}
        return _replaced(part, own) if own else part

    changes, estimated = map_parts(model, replace_part), set(model._estimated)
    for key, _, _ in _declared(type(model)):
        old = getattr(model, key)
        estimated.update(name for name, value in _entries(key, old) if value is None)
        new = _plain(values[key]) if key in values else old
        vector = isinstance(old, tuple) or (old is None and key in _vectors(type(model)))
        if vector and _is_sequence(new):
            if isinstance(old, tuple) and len(new) != len(old):
                raise SeawayError(f"{key} has {len(old)} entries, but {len(new)} were given.")
            new = tuple(_plain(values.get(name, value)) for name, value in _entries(key, tuple(new)))
        changes[key] = new
    return attach(model, **changes, inference=inference, _estimated=frozenset(estimated))


def estimated_names(model: Parametric) -> frozenset[str]:
    """The names of a model's own parameters that have a value from a fit, and are still free."""
    return model._estimated
