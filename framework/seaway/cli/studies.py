"""A command for an analysis, made from its options: it builds a study and runs it."""

import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer

from seaway.analyses.defaults import defaults
from seaway.cli.flags import Flag, flags_of, keyword, toml_value, without_clashes
from seaway.cli.output import declare, running
from seaway.interfaces.analysis import Command
from seaway.study.data import Data
from seaway.study.schema import FORMAT, table_class
from seaway.values.errors import SeawayError, quoted

_RESERVED = (
    *("seed", "set", "out", "report", "json", "replace", "workers", "scheduler", "help", "signal"),
    *("pdf", "workbook", "figures", "title", "project", "author", "revision"),
)
_NOT_FOR = {
    "record": ("rate", "channels"),
    "signal": ("time_zone", "location", "state_hours", "observed_years", "holdout", "channels"),
    "either": (),
}
"""The keys of `[data]` that mean nothing for a kind of data."""
_FILES = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Files or globs, joined into one record.")
]
_FILE = Annotated[str, typer.Argument(metavar="FILE", help="A signal: values, time and values, or channels.")]
_SEED = Annotated[int, typer.Option(help="The source of all randomness.")]
_SET = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="TABLE.KEY=VALUE", help="Any other key of a study file. Takes several."),
]


def command_of(name: str) -> Callable[..., None]:
    """The command of a table."""
    cls = table_class(name)
    shape = cls.command or Command()
    own = flags_of(name, cls) | (flags_of(name, shape.flags) if shape.flags else {})
    arguments = [own.pop(key) for key in shape.arguments]
    others = [flag for flag in shared_flags(cls.reads) if flag.table != name]
    # The flags of the data are the same in every command, so it is the table's that give way.
    flags = list(without_clashes([*others, *own.values()], _RESERVED))

    def command(seed: int, changes: list[str] | None, **values: Any) -> dict[str, Any]:
        tables = given_tables(flags, values)
        given = {flag.key: flag.value(values[flag.key]) for flag in arguments} | tables.pop(name, {})
        tables |= shape.tables(given) if shape.tables else {name: given}
        study = {"format": FORMAT, "seed": seed, **tables}
        for change in changes or ():
            study = _changed(study, change)
        return study

    places = [flag.argument() for flag in arguments]
    options = [flag.parameter() for flag in sorted(flags, key=lambda flag: flag.table != name)]
    last = [keyword("seed", _SEED, 0), keyword("changes", _SET, None)]
    declare(command, [*places, *file_arguments(cls.reads), *options, *last])
    # The section Notes, with the keys of the results, is for the manual.
    command.__doc__ = (inspect.getdoc(cls) or "").partition("\n\nNotes:\n")[0]
    return running(command)


def shared_flags(reads: str | None) -> list[Flag]:
    """Those of `[data]`, and those that the tables of every study lend to every command."""
    flags = []
    if reads is not None:
        data = flags_of("data", Data, keeps_text=True)
        flags += [flag for key, flag in data.items() if key not in ("path", *_NOT_FOR[reads])]
    for name in defaults(FORMAT)["always"]:
        cls = table_class(name)
        shape = cls.command or Command()
        flags += [flags_of(name, cls)[key] for key in shape.everywhere]
    return flags


def file_arguments(reads: str | None) -> list[inspect.Parameter]:
    """The positional argument that names the data."""
    if reads is None:
        return []
    return [keyword("file", _FILE) if reads == "signal" else keyword("files", _FILES)]


def given_tables(flags: list[Flag], values: Mapping[str, Any]) -> dict[str, Any]:
    """The tables of a study, with the files and the flags that were given."""
    path = values.get("files", values.get("file"))
    tables: dict[str, Any] = {} if path is None else {"data": {"path": path}}
    for flag in flags:
        if values[flag.identifier] not in (None, []):
            tables.setdefault(flag.table, {})[flag.key] = flag.value(values[flag.identifier])
    return tables


def _changed(study: dict[str, Any], change: str) -> dict[str, Any]:
    path, mark, text = (part.strip() for part in change.partition("="))
    if not path or not mark:
        raise SeawayError(f"--set takes a key and its value, as in data.decimal=',', not {quoted(change)}.")
    try:
        value = toml_value(text, "--set")
    except SeawayError:
        if text.startswith(("{", "[")):
            raise
        value = text  # A name needs no quotation marks.
    return _with_key(study, path.split("."), value)


def _with_key(table: object, keys: list[str], value: object) -> dict[str, Any]:
    """A plugin that was given by its name becomes a table."""
    table = {"use": table} if isinstance(table, str) else table
    changed = dict(table) if isinstance(table, Mapping) else {}
    first, *rest = keys
    changed[first] = _with_key(changed.get(first), rest, value) if rest else value
    return changed
