"""The reference, made from the docstrings and the registry.

These pages are kept in docs/. The site adds those of docs/tools/details.py, and `linked` leads to them.
"""

import json

import tomli_w
from docstrings import markdown
from notice_codes import GAP, advice, codes
from surface import PACKAGES, builtins, commands, python_items, study_tables, tables_in

MADE = "\n<!-- Made by python tests/promise/update.py; do not edit. -->"


def pages(*, linked=False):
    """The text of each by its file name."""
    link = (lambda text, target: f"[{text}]({target})") if linked else (lambda text, _: text)
    made = {"reference.md": _python(link), "catalogue.md": _plugins(), "options.md": _options(link)}
    made |= {"notices.md": _notices()}
    made |= {f"catalogue/{kind}.md": _kind(kind, entries) for kind, entries in kinds().items()}
    return {name: "\n\n".join(filter(None, parts)) + "\n" for name, parts in made.items()}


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
    return table(["Key", "Meaning"], [[_key(row), _meaning(row)] for row in keys])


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


def _meaning(row):
    return f"{row['meaning']} Values: {row['values']}.".strip() if row["values"] else row["meaning"]


def _notices():
    yield "# Notice codes"
    yield (
        "Every [notice](studies.md#notices) has one of these codes, or `general` if a plugin gave it none. "
        f"Codes stay, while wording may change. Each row has one example of the wording, with {GAP} for what "
        "is filled in from your data."
    )
    rows, todo = [], advice()
    for name, code in codes().items():
        serious = "yes" if code.serious == {True} else "at times" if code.serious - {False} else ""
        text = f"{code.example()} {todo.get(name, '')}".strip().replace("<", "&lt;")
        rows.append([f"`{name}`", serious, text])
    yield table(["Code", "Serious", "It reads, for example"], rows)
    yield MADE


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


def _plugins():
    yield "# Built-in plugins"
    yield (
        "Every method is a plugin, which a study or a function names by its kind and name. Each name below "
        f"leads to its description, its keys and its source.{MADE}"
    )
    for kind, entries in kinds().items():
        yield f"## `{kind}`"
        rows = [[f"[`{entry.name}`](catalogue/{kind}.md#{entry.name})", entry.summary] for entry in entries]
        yield table(["Name", "Summary"], rows)


def _kind(kind, entries):
    yield f"# Plugins of the kind `{kind}`{MADE}"
    for entry in entries:
        yield f"## {entry.name}"
        yield from _preset(entry) if entry.spec else _plugin(entry)
        yield f"Source: {entry.reference}."


def _preset(entry):
    yield f"{entry.summary}. It is a preset, and stands for this table:"
    yield f"```toml\n{tomli_w.dumps(entry.spec)}```"


def _plugin(entry):
    yield markdown(entry.load().__doc__ or f"{entry.summary}.")
    if entry.kind == "analysis" and entry.name in study_tables():
        yield f"Its keys are those of the table [`[{entry.name}]`](../options.md#{entry.name})."
        return
    for name, keys in tables_in(entry.load()).items():
        if name:
            yield f"The keys of `{name}`:"
        yield keys_table(keys)


def _options(link):
    yield "# Study keys and commands"
    yield f"Every key of a [study file](studies.md), with its default, and every command.{MADE}"
    analyses = {entry.name for entry in kinds()["analysis"]}
    for name, keys in study_tables().items():
        yield f"## `[{name}]`" if name else "## The top of the file"
        if name in analyses:
            yield f"See also [what this analysis does](catalogue/analysis.md#{name})."
        yield keys_table(keys)
    yield "## Commands"
    yield "`seaway COMMAND --help` gives the meaning of each option."
    rows = [
        [link(f"`{name}`", f"commands.md#seaway-{name}"), command.help.partition("\n")[0]]
        for name, command in commands().items()
    ]
    yield table(["Command", "Summary"], rows)
