"""The options of a table as flags, and the text of flags as the values of a table."""

import inspect
import re
import tomllib
import types
import typing
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, Literal

import attrs
import typer

from seaway.interfaces.base import Plugin
from seaway.registry.catalogue import catalogue
from seaway.registry.describe import keys_of
from seaway.registry.specs import annotations
from seaway.values.errors import SeawayError, quoted

Form = Literal["switch", "one", "list", "pairs"]
_OPPOSITES = {"day-first": "month-first"}
_METAVARS = {"location": "LAT,LON", "columns": "NAME=HEADING", "units": "NAME=UNIT"}
_EXAMPLES = {"columns": "hs=WVHT", "units": "hs=ft", "location": "60.5,-3"}


@attrs.frozen(kw_only=True)
class Flag:
    """One key of a table on the command line.

    Attributes:
        names: as they are typed, without the dashes. A repeatable flag has its singular first.
        keeps_text: whether a number stays text where the key takes both, as a heading does.
    """

    table: str
    key: str
    annotation: Any
    help: str
    names: tuple[str, ...]
    required: bool = False
    keeps_text: bool = False

    @property
    def identifier(self) -> str:
        """Its name among the parameters of a command."""
        return f"{self.table}_{self.key}".replace("-", "_")

    @property
    def form(self) -> Form:
        """Whether it takes no value, one, a list, or names with values."""
        return _form(self.annotation)

    @property
    def joins(self) -> bool:
        """Whether one of its values has parts, as a location has, so that further words add to that value."""
        kind = self.annotation
        if self.form in ("list", "pairs"):
            kind = typing.get_args(_members(kind)[0])[0 if self.form == "list" else 1]
        return any(typing.get_origin(member) is tuple for member in _members(kind))

    def choices(self) -> list[str]:
        """The values that a shell may offer."""
        found: list[str] = []
        for member in _leaves(self.annotation):
            if typing.get_origin(member) is Literal:
                found += map(str, typing.get_args(member))
        for kind in re.findall(r"`seaway plugins ([\w-]+)`", self.help):
            found += [entry.name for entry in catalogue().of_kind(kind)]
        return found

    def parameter(self) -> inspect.Parameter:
        """What Typer makes the flag from."""
        form = self.form
        if form == "switch":
            name = self.names[0]
            declared = typer.Option(f"--{name}/--{_OPPOSITES.get(name, f'no-{name}')}", help=self.help)
            return keyword(self.identifier, Annotated[bool | None, declared], None)
        text = self.help if form == "one" else f"{self.help} Takes several."
        metavar = _METAVARS.get(self.key) or ("NAME=VALUE" if form == "pairs" else _metavar(self.annotation))
        declared = typer.Option(
            *(f"--{name}" for name in self.names), help=text, metavar=metavar, autocompletion=self.choices
        )
        kind: Any = str | None if form == "one" else list[str] | None
        return keyword(self.identifier, Annotated[kind, declared, self], None)

    def argument(self) -> inspect.Parameter:
        """The same as a positional argument. A list takes all the words that are left."""
        several = self.form == "list"
        declared = typer.Argument(metavar=f"{self.key.upper()}{'...' if several else ''}", help=self.help)
        if several and not self.required:
            return keyword(self.key, Annotated[list[str] | None, declared], None)
        kind: Any = list[str] if several else str
        return keyword(self.key, Annotated[kind, declared])

    def value(self, given: Any) -> Any:
        """What a study file would hold. The table itself says what is wrong with a value."""
        form = self.form
        if form == "switch":
            return given
        if form == "one":
            return self._parsed(given, self.annotation)
        kinds = typing.get_args(_members(self.annotation)[0])
        if form == "list":
            return [value for text in given or () for value in self._items(text, kinds[0])]
        if len(given) == 1 and given[0].startswith("{"):
            return self._parsed(given[0], self.annotation)
        return {name: self._parsed(text, kinds[1]) for name, text in self._pairs(given).items()}

    def _items(self, text: str, kind: Any) -> list[Any]:
        """One use of a repeatable flag may give a list in TOML, or several numbers with commas between."""
        if kind in (int, float) and re.fullmatch(r"[^[]*,.*", text):
            return self._several(text, (kind, ...))
        value = self._parsed(text, kind)
        return value if isinstance(value, list) and typing.get_origin(kind) is not tuple else [value]

    def _pairs(self, items: list[str]) -> dict[str, str]:
        pairs: dict[str, str] = {}
        takes_none = _form(typing.get_args(_members(self.annotation)[0])[1]) == "list"
        for item in items:
            name, mark, text = (part.strip() for part in item.partition("="))
            if not name or not mark or not (text or takes_none) or name in pairs:
                example = _EXAMPLES.get(self.key, "NAME=VALUE")
                raise SeawayError(
                    f"--{self.names[0]} takes each name once, as in {example}, not {quoted(item)}."
                )
            pairs[name] = text
        return pairs

    def _parsed(self, text: str, annotation: Any) -> Any:
        members = _members(annotation)
        if members == (Any,) and self.keeps_text:
            return text
        if str in members and set(members) <= {str, int, float}:
            return text if self.keeps_text or members == (str,) else _number(text)
        if text.startswith(("{", "[")):
            return toml_value(text, f"--{self.names[0]}")
        lists = [typing.get_args(member) for member in members if typing.get_origin(member) is tuple]
        if lists and (len(lists) == len(members) or "," in text):
            return self._several(text, lists[0])
        if text in ("true", "false") and {bool, Any} & set(members):
            return text == "true"
        return _number(text) if any(map(_takes_numbers, members)) else text

    def _several(self, text: str, kinds: tuple[Any, ...]) -> list[Any]:
        parts = text.replace(",", " ").split() if kinds[0] in (int, float) else text.split(",")
        values = [self._parsed(part.strip(), kinds[0]) for part in parts if part]
        wrong = kinds[0] is float and any(isinstance(value, str) for value in values)
        if kinds[-1] is not ... and (wrong or len(values) != len(kinds)):
            example = f", as in {_EXAMPLES[self.key]}" if self.key in _EXAMPLES else ""
            raise SeawayError(
                f"--{self.names[0]} takes {len(kinds)} values and commas{example}, not {quoted(text)}."
            )
        return values


def flags_of(table: str, cls: Any, *, keeps_text: bool = False) -> dict[str, Flag]:
    """A flag for each option of an attrs class, by its key."""
    kinds = annotations(cls)
    plain = {key.replace("_", "-") for key in kinds}
    flags = {}
    for row in keys_of(cls):
        key, name = row["name"], row["name"].replace("_", "-")
        singular = name[:-3] + "y" if name.endswith("ies") else name.removesuffix("s")
        repeatable = _form(kinds[key]) in ("list", "pairs") and singular not in plain
        flags[key] = Flag(
            table=table,
            key=key,
            annotation=kinds[key],
            help=" ".join(_sentences(row, kinds[key])),
            names=(singular, name) if repeatable else (name,),
            required=row["required"],
            keeps_text=keeps_text,
        )
    return flags


def without_clashes(flags: Collection[Flag], reserved: Collection[str]) -> Iterator[Flag]:
    """Flags in order of precedence. One whose names are all taken gets its table's in front."""
    taken = set(reserved)
    for flag in flags:
        names = tuple(name for name in flag.names if name not in taken) or (f"{flag.table}-{flag.names[0]}",)
        taken.update(names)
        yield attrs.evolve(flag, names=names)


def keyword(name: str, annotation: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    """One parameter of a command."""
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)


def toml_value(text: str, flag: str) -> Any:
    """A value as a study file would write it."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        raise SeawayError(
            f'{flag}: {quoted(text)} is no value in TOML. Write a table as {{ use = "name", key = 1 }}.'
        ) from None


def _members(annotation: Any) -> tuple[Any, ...]:
    """Of a union, without None."""
    is_union = typing.get_origin(annotation) in (types.UnionType, typing.Union)
    members = typing.get_args(annotation) if is_union else (annotation,)
    return tuple(member for member in members if member is not types.NoneType)


def _form(annotation: Any) -> Form:
    members = _members(annotation)
    first = members[0]
    if first is bool and not any(member in (int, float, str) for member in members):
        return "switch"
    if len(members) == 1 and typing.get_origin(first) is tuple and typing.get_args(first)[-1] is ...:
        return "list"
    return "pairs" if len(members) == 1 and typing.get_origin(first) in (dict, Mapping) else "one"


def _takes_numbers(member: Any) -> bool:
    return member in (int, float, Any) or any(type(choice) is int for choice in typing.get_args(member))


def _number(text: str) -> int | float | str:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def _leaves(annotation: Any) -> list[Any]:
    """The kinds of a single value, be it alone or in a list."""
    members = _members(annotation)
    return list(_members(typing.get_args(members[0])[0]) if _form(annotation) == "list" else members)


def _metavar(annotation: Any) -> str:
    words = {int: "N", float: "NUMBER", str: "TEXT"}
    leaves = _leaves(annotation)
    if len(leaves) > 1:
        return "VALUE"
    return words.get(
        leaves[0], "NAME" if _kind_of(leaves[0]) or typing.get_origin(leaves[0]) is Literal else "VALUE"
    )


def _kind_of(member: Any) -> str | None:
    return member.kind if isinstance(member, type) and issubclass(member, Plugin) else None


def _sentences(row: Mapping[str, Any], annotation: Any) -> Iterator[str]:
    yield row["meaning"]
    for member in _leaves(annotation):
        if typing.get_origin(member) is Literal:
            yield f"Choose from: {', '.join(map(repr, typing.get_args(member)))}."
        elif _kind_of(member):
            yield f"See `seaway plugins {member.kind}`."
    if row["required"]:
        yield "[required]"
    elif type(row["default"]) in (int, float, str) and row["default"] != "":
        yield f"[default: {row['default']}]"
