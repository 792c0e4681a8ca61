"""The reference, made from the docstrings and the registry.

Three pages give a line for each name, and are kept in docs/. On the site, each leads to its details.
"""

import json

from surface import PACKAGES, builtins, commands, python_items, study_tables

from seaway.registry.describe import options_of

MADE = "\n<!-- Made by python tests/promise/update.py; do not edit. -->"


def pages(*, linked=False):
    """The text of each by its file name."""
    link = (lambda text, target: f"[{text}]({target})") if linked else (lambda text, _: text)
    made = {"reference.md": _python(link), "catalogue.md": _plugins(link), "options.md": _options(link)}
    return {name: "\n\n".join(parts) + "\n" for name, parts in made.items()}


def table(headings, rows):
    """In Markdown, without the columns that are empty."""
    columns = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    lines = [
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |"
        for row in zip(*columns, strict=True)
    ]
    return "\n".join([lines[0], "|---" * len(columns) + "|", *lines[1:]]) if lines else ""


def keys_table(keys):
    """The keys of a plugin or of a study's table, with their defaults and meanings."""
    return table(["Key", "Values", "Meaning"], [[_key(row), row["values"], row["meaning"]] for row in keys])


def kinds():
    """The built-in plugins of each kind."""
    found = {}
    for entry in builtins():
        found.setdefault(entry.kind, []).append(entry)
    return found


def _key(row):
    default = "" if row["default"] is None else f" = {json.dumps(row['default'])}"
    fitted = row["role"] == "parameter" and not default
    return f"`{row['name']}{default}`" + " (required)" * row["required"] + " (fitted)" * fitted


def _python(link):
    yield "# Python names"
    yield (
        "These names keep working in every later version; whatever else can be imported may change. "
        "`help(NAME)` gives the arguments of each with their units, and what it returns. "
        f"The [manual's site](contributing.md#the-manual) shows the same.{MADE}"
    )
    for package in PACKAGES:
        rows = []
        for item, _ in python_items(package):
            name = item.name.removesuffix("()")
            rows.append([link(f"`{name.rpartition('.')[2]}`", f"#{name}"), item.summary])
        yield f"## `{package}`"
        yield table(["Name", "Summary"], rows)


def _plugins(link):
    yield "# Built-in plugins"
    yield (
        "Every method is a plugin, which a study or a function names by its kind and name. "
        f"`seaway plugins KIND NAME` describes one, with the meaning and range of each key.{MADE}"
    )
    for kind, entries in kinds().items():
        rows = [
            [
                link(f"`{entry.name}`", f"catalogue/{kind}.md#{entry.name}"),
                entry.summary,
                f"A preset of `{entry.spec['use']}`"
                if entry.spec
                else ", ".join(f"`{row['name']}`" for row in options_of(entry)),
                entry.reference,
            ]
            for entry in entries
        ]
        yield f"## `{kind}`"
        yield table(["Name", "Summary", "Keys", "Source"], rows)


def _options(link):
    yield "# Study keys and commands"
    yield f"Every key of a [study file](studies.md), with its default, and every command.{MADE}"
    analyses = {entry.name for entry in kinds()["analysis"]}
    for name, keys in study_tables().items():
        yield f"## `[{name}]`" if name else "## The top of the file"
        if name in analyses:
            yield f"The keys of the analysis {link(f'`{name}`', f'catalogue/analysis.md#{name}')}."
        yield keys_table(keys)
    yield "## Commands"
    yield "`seaway COMMAND --help` gives the meaning of each option."
    rows = [
        [link(f"`{name}`", f"commands.md#seaway-{name}"), command.help.partition("\n")[0]]
        for name, command in commands().items()
    ]
    yield table(["Command", "Summary"], rows)
