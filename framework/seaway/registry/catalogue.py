"""Every installed plugin, found through pluggy."""

import functools
from collections.abc import Iterable
from importlib import metadata

import pluggy

from seaway.interfaces.base import P, Plugin
from seaway.registry import hooks
from seaway.registry.entries import Entry, entries_of
from seaway.values.errors import SeawayError, unknown

PROGRAM = "this program"
"""The provider of classes that were passed to `register`."""


class Catalogue:
    """Entries by kind and name, and the `problems` of packages that could not offer theirs."""

    def __init__(self, entry_points: Iterable[metadata.EntryPoint]) -> None:
        self.entries: list[Entry] = []
        self.problems: list[str] = []
        for point in entry_points:
            provider = point.dist.name if point.dist else point.name
            # A manager for each package, so that one that fails takes no other's entries with it.
            manager = pluggy.PluginManager(hooks.GROUP)
            manager.add_hookspecs(hooks)
            try:
                manager.register(point.load())
                manager.check_pending()
                offers = manager.hook.seaway_plugins()
                if not offers:
                    raise SeawayError("its module has no function seaway_plugins marked with @hookimpl")
                self.entries += [
                    entry for items in offers for item in items for entry in entries_of(item, provider)
                ]
            except Exception as error:
                self.problems.append(
                    f"The plugins of {provider} could not be loaded ({type(error).__name__}: {error})."
                )

    def kinds(self) -> list[str]:
        """The kinds that have an entry."""
        return sorted({entry.kind for entry in self.entries})

    def of_kind(self, kind: str) -> list[Entry]:
        """The entries of one kind."""
        return [entry for entry in self.entries if entry.kind == kind]

    def find(self, kind: str, name: str) -> Entry:
        """The one entry with a name."""
        found = [entry for entry in self.of_kind(kind) if entry.name == name]
        if not found:
            error = unknown(kind, name, {entry.name for entry in self.of_kind(kind)})
            raise SeawayError(" ".join([str(error), *self.problems]))
        if len(found) > 1:
            providers = " and ".join(entry.provider for entry in found)
            raise SeawayError(f"the {kind} {name!r} is claimed by both {providers}. Uninstall or rename one.")
        return found[0]

    def clashes(self) -> list[str]:
        """A message for each name that is claimed twice."""
        messages = []
        for kind, name in dict.fromkeys((entry.kind, entry.name) for entry in self.entries):
            try:
                self.find(kind, name)
            except SeawayError as error:
                messages.append(str(error))
        return messages

    def broken(self) -> list[str]:
        """A message for each third party's plugin that cannot be used. This imports them."""
        messages = []
        for entry in self.entries:
            try:
                if entry.provider != hooks.GROUP and entry.spec is None:
                    entry.load()
            except SeawayError as error:
                messages.append(str(error))
        return messages

    def entry_of(self, plugin: Plugin) -> Entry | None:
        """The entry of a plugin's class, if it is registered."""
        return next((entry for entry in self.of_kind(plugin.kind) if entry.stands_for(type(plugin))), None)

    def classes(self, interface: type[P]) -> dict[str, type[P]]:
        """The classes of a kind that can be imported, by name."""
        found = {}
        for entry in self.of_kind(interface.kind):
            try:
                cls = entry.load() if entry.spec is None else None
            except SeawayError:
                continue
            if cls is not None and issubclass(cls, interface):
                found[entry.name] = cls
        return found


@functools.cache
def catalogue() -> Catalogue:
    """The catalogue of this process, made on first use, with the built-ins first."""
    points = metadata.entry_points(group=hooks.GROUP)
    return Catalogue(
        sorted(points, key=lambda point: (getattr(point.dist, "name", "") != hooks.GROUP, point.name))
    )


def registered() -> list[type[Plugin]]:
    """The classes that `register` made known."""
    return [entry.load() for entry in catalogue().entries if entry.provider == PROGRAM]


def register(*classes: type[Plugin]) -> None:
    """Make classes known by their `name` in this process, as a script or notebook needs.

    Registering a name again replaces the earlier registration, but never an installed plugin.

    Args:
        classes: plugin classes, each with a `name`.
    """
    for cls in classes:
        (entry,) = entries_of(cls, PROGRAM)
        entry.load()
        same = (entry.kind, entry.name, PROGRAM)
        kept = [old for old in catalogue().entries if (old.kind, old.name, old.provider) != same]
        catalogue().entries = [*kept, entry]
