"""The pages of the reference that only the site has: whole docstrings, keys, sources and flags."""

import importlib
import inspect
import re

import attrs
import tomli_w
from docstrings import LISTS, entries, parts
from pages import keys_table, kinds, table
from surface import PACKAGES, commands, python_items

from seaway.inference.fields import DOC
from seaway.registry.describe import keys_of, options_of

_TITLES = {"Args": "Arguments"}


def details():
    """The text of each page by its path."""
    items = {package: list(python_items(package)) for package in PACKAGES}
    homes = _homes([pair for pairs in items.values() for pair in pairs])
    made = {f"reference/{package}.md": _package(package, pairs, homes) for package, pairs in items.items()}
    made |= {f"catalogue/{kind}.md": _kind(kind, found) for kind, found in kinds().items()}
    made["commands.md"] = _commands()
    return {name: "\n\n".join(pieces) + "\n" for name, pieces in made.items()}


def markdown(docstring):
    """A docstring with its sections as lists, and its examples as code."""
    pieces = []
    for title, text in parts(docstring):
        if title:
            pieces.append(f"```{{rubric}} {_TITLES.get(title, title)}\n```")
        if title in LISTS:
            pieces.append("\n".join(f"- `{names}`: {meaning}" for names, meaning in entries(text).items()))
        else:
            pieces.append(re.sub(r"^>>> .*(\n.+)*", "```pycon\n\\g<0>\n```", text, flags=re.M))
    return "\n\n".join(pieces)


def _homes(pairs):
    """Where each member is described: once, in the most basic public class that has it."""
    classes = sorted((pair for pair in pairs if pair[1]), key=lambda pair: -len(pair[0].value.__mro__))
    return {_identity(member): member.name for _, members in classes for member in members if member.doc}


def _identity(member):
    return id(getattr(member.value, "__func__", member.value))


def _directive(kind, item, body, *, fence):
    name = item.name.removesuffix("()").rpartition(".")[2]
    call = "" if item.arguments is None else f"({', '.join(item.arguments)})"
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


def _kind(kind, found):
    yield f"# Plugins of the kind {kind}"
    for entry in found:
        yield f"## {entry.name}"
        if entry.spec:
            yield f"{entry.summary}. It is a preset, and stands for this table:"
            yield f"```toml\n{tomli_w.dumps(entry.spec)}```"
        else:
            yield markdown(entry.load().__doc__ or f"{entry.summary}.")
            yield keys_table(options_of(entry))
        if entry.reference:
            yield f"Source: {entry.reference}."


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
