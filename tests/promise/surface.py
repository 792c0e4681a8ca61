"""Everything that programs may rely on: public names, plugins, study keys and command options.

Each is described as a call, so that one rule says whether a later version still serves the same programs.
"""

import enum
import functools
import importlib
import inspect
import json
import re
import sys
import typing
from dataclasses import dataclass
from pathlib import Path

import attrs
import typer
from docstrings import in_source

from seaway.cli.app import application
from seaway.interfaces.base import Plugin
from seaway.registry.catalogue import catalogue
from seaway.registry.describe import keys_of, options_of
from seaway.registry.specs import annotations
from seaway.study.schema import FORMAT, Head, table_class, table_names

ROOT = Path(__file__).parents[2]
PACKAGES = [
    "seaway",
    "seaway.extremes",
    "seaway.waves",
    "seaway.fatigue",
    "seaway.loads",
    "seaway.comparison",
]
PACKAGES += ["seaway.response", "seaway.climate", "seaway.covariates", "seaway.testing", "seaway.plugin"]
PACKAGES += [
    f"seaway.plugin.{file.stem}" for file in sorted((ROOT / "framework/seaway/plugin").glob("[a-z]*.py"))
]

# The classes that programs may call. The others are for subclassing, or are results that only seaway makes.
CONSTRUCTED = {
    *("Case", "Channel", "Extrapolation"),
    *("Record", "Signal", "ResponseOperator", "ShortTerm", "Criterion", "Relation"),
    *("Approximations", "SeaStates", "Covariance", "DirectionalSpectrum", "MeasuredSpectrum"),
    *("Crossings", "CycleMatrix", "FatigueLife", "MarkovLoad", "SNCurve", "SwitchingLoad"),
    *("Curve", "Domain", "Fits", "Inference", "Paper", "Parameter", "Sample", "Seasons", "EmpiricalCopula"),
    *(
        "TailPrior",
        "Projections",
        "Declustered",
        "HalfPlanes",
        "Outline",
        "Target",
        "Dropped",
        "Layout",
        "MeasuredSpectra",
        "Table",
    ),
    *("Notice", "Command", "DesignValue", "Figure", "File", "Findings", "Section"),
}


@dataclass(frozen=True)
class Item:
    """`arguments` are as in a signature, or None for what is not called."""

    name: str
    arguments: list[str] | None
    doc: str = ""
    value: object = None

    @property
    def summary(self):
        """The first paragraph of the docstring, on one line."""
        return " ".join(self.doc.partition("\n\n")[0].split())


def python_items(package):
    """The names of a package, each with its members."""
    module = importlib.import_module(package)
    for name in module.__all__:
        value, full = getattr(module, name), f"{package}.{name}"
        ours = str(getattr(value, "__module__", "")).startswith("seaway")
        if ours and inspect.isclass(value):
            call = (f"{full}()", _signature(value)) if name in CONSTRUCTED else (full, None)
            yield Item(*call, inspect.getdoc(value) or "", value), list(_members(value, full))
        elif ours:
            yield _routine(full, value), []
        else:
            yield Item(full, None, _constant_doc(name, value)), []


def tables_in(cls, name=""):
    """The keys of a class and of each table within it, by their dotted names."""
    found = {name: keys_of(cls)}
    for key, annotation in annotations(cls).items():
        for inner in _classes_in(annotation):
            found |= tables_in(inner, f"{name}.{key}".lstrip("."))
    return found


@functools.cache
def study_tables():
    """The keys of each table of a study, by its dotted name; the top level has none."""
    found = tables_in(Head)
    for name in table_names():
        if table_class(name).takes_any_key:
            found[""] += keys_of(table_class(name))
        else:
            found |= tables_in(table_class(name), name)
    return found


def commands():
    """The commands by name."""
    return typer.main.get_command(application()).commands


def builtins():
    """The entries of seaway's own plugins."""
    return [entry for entry in catalogue().entries if entry.provider == "seaway"]


def surface():
    """The arguments of everything, by name."""
    items = [
        item for package in PACKAGES for top, members in python_items(package) for item in (top, *members)
    ]
    found = {item.name.removesuffix("()"): None for item in items}
    found |= {item.name: item.arguments for item in items}
    found |= {f"{entry.kind} {entry.name}": _keywords(options_of(entry)) for entry in builtins()}
    found |= {f"study [{name}]": _keywords(keys) for name, keys in study_tables().items()}
    for name, command in commands().items():
        flags = [
            flag for item in command.params for flag in item.opts + item.secondary_opts if flag[0] == "-"
        ]
        places = [item.name + "=" * (not item.required) for item in command.params if item.opts[0][0] != "-"]
        found[f"command {name}"] = [*places, "*", *(f"{flag}=" for flag in flags)]
    return found


def pinned():
    """The surface as it was last pinned."""
    return json.loads((ROOT / "tests/promise/surface.json").read_text(encoding="utf-8"))


def broken_promises(current):
    """Each way in which a surface fails a program that was written for the pinned one."""
    return [
        f"{name}: {reason}"
        for name, old in pinned().items()
        for reason in (
            breaks(_still_promised(name, old), current[name]) if name in current else ["it is gone"]
        )
    ]


def _still_promised(name, arguments):
    """A study that states no format gets the newest. Every study that a release wrote states its own."""
    if name != "study []":
        return arguments
    return [f"format={FORMAT}" if _name(item) == "format" else item for item in arguments]


def breaks(old, new):
    """Why a call that suited the old arguments may fail or change under the new; empty if none can."""
    if old is None or new is None:
        return [] if old == new else ["it is no longer used in the same way"]
    (old_places, old_keys), (new_places, new_keys) = _split(old), _split(new)
    known = {_name(item) for item in old}
    reasons = [
        f"{item} is gone or changed" for item in old_keys if not any(_serves(item, n) for n in new_keys)
    ]
    if len(new_places) < len(old_places) or not all(map(_serves, old_places, new_places)):
        reasons.append("its positional arguments changed")
    added = [item for item in new if _name(item) not in known and item[0] not in "*/"]
    return reasons + [f"{item} is new and required" for item in added if "=" not in item]


def _name(argument):
    return argument.partition("=")[0]


def _serves(old, new):
    return old == new or old == _name(new)


def _split(arguments):
    cut = next((index for index, item in enumerate(arguments) if item[0] == "*"), len(arguments))
    return arguments[:cut], [item for item in arguments[cut:] if item != "*"]


def _keywords(rows):
    return ["*", *(row["name"] + ("" if row["required"] else f"={_default(row['default'])}") for row in rows)]


def _default(value):
    plain = value is None or isinstance(value, bool | int | float | str | tuple | list | dict)
    return repr(value) if plain and not isinstance(value, enum.Enum) else "..."


def _signature(function):
    arguments, last = [], None
    for item in inspect.signature(function).parameters.values():
        if item.name in ("self", "cls"):
            continue
        if last is item.POSITIONAL_ONLY and item.kind is not last:
            arguments.append("/")
        if item.kind is item.KEYWORD_ONLY and last not in (item.kind, item.VAR_POSITIONAL):
            arguments.append("*")
        if item.kind is item.VAR_KEYWORD and (keys := _typed_keywords(item.annotation)):
            return arguments + ["*"] * (last is not item.KEYWORD_ONLY) + [f"{key}=..." for key in keys]
        stars = {item.VAR_POSITIONAL: "*", item.VAR_KEYWORD: "**"}.get(item.kind, "")
        arguments.append(
            stars + item.name + ("" if item.default is item.empty else f"={_default(item.default)}")
        )
        last = item.kind
    return arguments + ["/"] * (last is inspect.Parameter.POSITIONAL_ONLY)


def _typed_keywords(annotation):
    """The keys of `**options: Unpack[Keys]`."""
    if typing.get_origin(annotation) is not typing.Unpack:
        return []
    return list(typing.get_args(annotation)[0].__annotations__)


def _routine(name, value):
    return Item(name, _signature(value), inspect.getdoc(value) or "", value)


def _constant_doc(name, value):
    """A constant does not know the module that defines it."""
    ours = [key for key in sys.modules if key.startswith("seaway.")]
    holders = [key for key in ours if vars(sys.modules[key]).get(name) is value]
    return next((in_source(key)[name] for key in holders if name in in_source(key)), "")


def _members(cls, prefix):
    """Those without an underscore, and those that the manual tells authors to write."""
    hooks = _hooks() if issubclass(cls, Plugin) else ()
    fields = attrs.fields_dict(cls) if attrs.has(cls) else {}
    owners = {name: base for base in cls.__mro__[::-1] for name in vars(base)}
    for name, owner in sorted(owners.items()):
        if not owner.__module__.startswith("seaway") or (name[0] == "_" and name not in hooks):
            continue
        value = None if name in fields else getattr(cls, name)
        if inspect.isroutine(value) and not hasattr(value, "attrname"):
            yield _routine(f"{prefix}.{name}", value)
        else:
            written = in_source(owner.__module__).get(f"{owner.__name__}.{name}", "")
            kept = inspect.getdoc(value) if isinstance(value, property) else None
            yield Item(f"{prefix}.{name}", None, kept or written, vars(owner)[name])
    if inspect.isabstract(cls):
        yield Item(f"{prefix} needs", ["*", *sorted(cls.__abstractmethods__)])


@functools.cache
def _hooks():
    pages = (page for page in (ROOT / "docs").glob("*.md") if page.stem != "reference")
    return {name for page in pages for name in re.findall(r"`(_[a-z]\w*)`", page.read_text("utf-8"))}


def _classes_in(annotation):
    if inspect.isclass(annotation) and attrs.has(annotation):
        return [] if issubclass(annotation, Plugin) else [annotation]
    return [cls for inner in getattr(annotation, "__args__", ()) for cls in _classes_in(inner)]
