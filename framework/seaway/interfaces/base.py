"""What all plugins share."""

import abc
import os
from collections.abc import Mapping
from typing import Any, ClassVar, Protocol, TypeAlias, TypeVar, get_origin

import attrs

from seaway.inference.parametric import Parametric
from seaway.values.record import Record

P = TypeVar("P", bound="Plugin")
Spec: TypeAlias = "str | Mapping[str, Any] | Plugin"
"""A plugin as users write it: its name, or a table with `use` and its options and parameters."""


class Resolver(Protocol):
    """What the interfaces need of the layers above them, which `import seaway` connects."""

    def build(self, interface: type[P], spec: object) -> P: ...
    def name_of(self, plugin: "Plugin") -> str: ...
    def spec_of(self, plugin: "Plugin") -> dict[str, Any]: ...
    def save(self, plugin: "Plugin", path: str | os.PathLike[str]) -> None: ...
    def read(self, source: Any) -> Record: ...
    def available(self, interface: type[P]) -> dict[str, type[P]]: ...


_resolvers: list[Resolver] = []


def connect(resolver: Resolver) -> None:
    """Called once, when seaway is imported."""
    _resolvers[:] = [resolver]


def resolver() -> Resolver:
    """The connected resolver."""
    return _resolvers[0]


def build(interface: type[Any], spec: object) -> Any:
    """The plugin of an interface that a name or a table stands for.

    Args:
        interface: the abstract class of the kind, such as `seaway.Marginal`.
        spec: a name, a dict with that name under `use`, or a plugin.

    Returns:
        The plugin.
    """
    return resolver().build(interface, spec)


def name_of(plugin: "Plugin") -> str:
    """The name under which a plugin's class is registered, or else the name of the class.

    Args:
        plugin: any plugin.

    Returns:
        The name, as messages should give it.
    """
    return resolver().name_of(plugin)


def lacks(cls: type) -> list[str]:
    """The abstract methods of a class, and the class attributes that it was to give a value."""
    declared = {
        name
        for base in cls.__mro__
        for name, annotation in vars(base).get("__annotations__", {}).items()
        if get_origin(annotation) is ClassVar and not hasattr(cls, name)
    }
    return sorted({*getattr(cls, "__abstractmethods__", ()), *declared})


@attrs.frozen
class Plugin(Parametric, abc.ABC):
    """A method that users can name. Subclasses are decorated with `attrs.frozen`."""

    kind: ClassVar[str]

    def to_spec(self) -> dict[str, Any]:
        """The table that builds this plugin again, with every option and every known parameter."""
        return resolver().spec_of(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the plugin and the account of its fit as JSON, for `seaway.load`.

        The record that a model was fitted to is not saved. The file names the package of any plugin that is
        not built in.

        Args:
            path: the file to write.
        """
        resolver().save(self, path)

    def _title(self) -> str:
        return f"the {self.kind} {name_of(self)!r}"


def overrides(plugin: Plugin, interface: type, method: str) -> bool:
    """Whether a plugin has a method of its own in place of its interface's."""
    return getattr(type(plugin), method) is not getattr(interface, method)
