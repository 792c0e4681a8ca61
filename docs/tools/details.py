"""The pages of the reference that only the site has: the whole docstrings of Python names, and all flags."""

import functools
import importlib
import inspect

import attrs
from docstrings import markdown
from pages import keys_table, table
from surface import PACKAGES, commands, python_items

from seaway.inference.fields import DOC
from seaway.registry.describe import keys_of


def details():
    """The text of each page by its path."""
    items = {package: list(python_items(package)) for package in PACKAGES}
    homes = _homes([pair for pairs in items.values() for pair in pairs])
    made = {f"reference/{package}.md": _package(package, pairs, homes) for package, pairs in items.items()}
    made["commands.md"] = _commands()
    return {name: "\n\n".join(pieces) + "\n" for name, pieces in made.items()}


def _homes(pairs):
    """Where each member is described: once, in the most basic public class that has it."""
    classes = sorted((pair for pair in pairs if pair[1]), key=lambda pair: -len(pair[0].value.__mro__))
    return {_identity(member): member.name for _, members in classes for member in members if member.doc}


def _identity(member):
    return member.name.rpartition(".")[2], member.doc


@functools.cache
def _public_classes():
    """The public name of each class, by the two ways in which an annotation may give it."""
    items = [item for package in PACKAGES for item, _ in python_items(package) if inspect.isclass(item.value)]
    return {
        key: item.name.removesuffix("()") for item in items for key in (str(item.value), item.value.__name__)
    }


def _directive(kind, item, body, *, fence):
    name = item.name.removesuffix("()").rpartition(".")[2]
    call = "" if item.arguments is None else f"({', '.join(item.arguments)})"
    if inspect.isroutine(item.value) and item.arguments is not None:
        result = _public_classes().get(str(inspect.signature(item.value).return_annotation))
        call += f" -> ~{result}" if result else ""
    return "\n".join([f"{'`' * fence}{{py:{kind}}} {name}{call}", "", *body, "`" * fence])


def _package(package, pairs, homes):
    yield f"# {package}"
    yield f"```{{py:module}} {package}\n```"
    yield markdown(inspect.getdoc(importlib.import_module(package)))
    for item, members in sorted(pairs, key=lambda pair: inspect.isclass(pair[0].value)):
        if inspect.isclass(item.value):
            yield _directive("class", item, ["\n\n".join(_class(item, members, homes))], fence=6)
        else:
            yield _directive(
                "data" if item.value is None else "function", item, [markdown(item.doc)], fence=6
            )


def _class(item, members, homes):
    yield markdown(item.doc)
    if attrs.has(item.value) and any(field.metadata.get(DOC) for field in attrs.fields(item.value)):
        yield keys_table(keys_of(item.value))
    described = [member for member in members if member.doc]
    shared = [homes[_identity(member)] for member in described if homes[_identity(member)] != member.name]
    if shared:
        yield "It also has " + ", ".join(f"{{py:obj}}`~{name}`" for name in shared) + "."
    for member in sorted(described, key=lambda member: "._" in member.name):
        if homes[_identity(member)] == member.name:
            kind = "property" if member.arguments is None else "method"
            yield _directive(kind, member, [markdown(member.doc)], fence=5)


def _commands():
    yield "# Commands"
    for name, command in commands().items():
        yield f"## seaway {name}"
        yield inspect.cleandoc(command.help).replace("\b\n", "")
        rows = [
            [", ".join(f"`{flag}`" for flag in _flags(item)), getattr(item, "help", None) or ""]
            for item in command.params
            if not getattr(item, "hidden", False)
        ]
        yield table(["Option", "Meaning"], rows)


def _flags(item):
    is_option = item.opts[0].startswith("-")
    return [*item.opts, *item.secondary_opts] if is_option else [item.metavar or item.name.upper()]
