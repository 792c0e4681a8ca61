"""The pages of the manual that are made from the code and the registry."""

import json

from surface import PACKAGES, builtins, commands, python_items, study_tables

from seaway.registry.describe import options_of

MADE = "\nThis page is made by `python tests/promise/update.py`."


def pages():
    """The text of each by its file name."""
    made = {"reference.md": _python(), "catalogue.md": _plugins(), "options.md": _options()}
    return {name: "\n\n".join(parts) + "\n" for name, parts in made.items()}


def _table(headings, rows):
    lines = [
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in [headings, *rows]
    ]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def _call(item, name):
    return f"`{name}`" if item.arguments is None else f"`{name}({', '.join(item.arguments)})`"


def _python():
    yield "# Public names"
    yield (
        "These names keep working in every later version; whatever else can be imported may change. "
        "A class that is shown without arguments is for subclassing, or is a result that only seaway makes. "
        f"`help(NAME)` says more, and the members that start with `_` are for [authors](plugins.md).{MADE}"
    )
    for package in PACKAGES:
        rows = []
        for item, members in python_items(package):
            names = [f"`{member.name.rpartition('.')[2]}`" for member in members if " " not in member.name]
            has = f" Members: {', '.join(names)}." if names else ""
            rows.append([_call(item, item.name.rpartition(".")[2].removesuffix("()")), item.summary + has])
        yield f"## `{package}`"
        yield _table(["Name", "Is"], rows)


def _key(row):
    default = "" if row["default"] is None else f" = {json.dumps(row['default'])}"
    return f"`{row['name']}{default}`" + " (required)" * row["required"]


def _plugins():
    yield "# Built-in plugins"
    yield (
        "Parameters that are not given are fitted. `seaway plugins KIND NAME` gives the meaning and range of "
        f"each key, and the literature reference.{MADE}"
    )
    for kind in dict.fromkeys(entry.kind for entry in builtins()):
        rows = []
        for entry in (entry for entry in builtins() if entry.kind == kind):
            keys = options_of(entry)
            cells = [
                ", ".join(_key(row) for row in keys if row["role"] == role)
                for role in ("parameter", "option")
            ]
            preset = entry.spec and ["", f"A preset of `{entry.spec['use']}`"]
            rows.append([f"`{entry.name}`", entry.summary, *(preset or cells)])
        yield f"## `{kind}`"
        yield _table(["Name", "Is", "Parameters", "Options"], rows)


def _options():
    yield "# Study keys and command options"
    yield f"Every key of a [study file](studies.md), with its default.{MADE}"
    for name, keys in study_tables().items():
        yield f"## `[{name}]`" if name else "## The top of the file"
        yield _table(["Key", "Values", "Means"], [[_key(row), row["values"], row["meaning"]] for row in keys])
    yield "## Commands"
    yield "`seaway COMMAND --help` gives the meaning of each option."
    rows = []
    for name, command in commands().items():
        flags = [f"`{flag}`" for item in command.params for flag in item.opts if flag[0] == "-"]
        rows.append([f"`{name}`", command.help.partition("\n")[0], ", ".join(flags)])
    yield _table(["Command", "Does", "Options"], rows)
