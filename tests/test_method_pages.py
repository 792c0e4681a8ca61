"""The pages that map methods and other tools to seaway name only what exists."""

import fnmatch
import functools
import inspect
import re
from pathlib import Path

import pytest

import seaway
from seaway.registry.catalogue import catalogue
from seaway.study.division import Sites
from seaway.study.schema import table_class, table_names

DOCS = Path(__file__).parents[1] / "docs"
BUILT_IN = {(entry.kind, entry.name): entry for entry in catalogue().entries if entry.provider == "seaway"}


def cells(page):
    """The column "In seaway" of every table."""
    for table in re.findall(r"(?:^\|.*\n)+", (DOCS / page).read_text(encoding="utf-8"), re.M):
        headings, _, *rows = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
        if "In seaway" in headings:
            yield from (row[headings.index("In seaway")] for row in rows)


def public(path):
    owner = seaway
    for name in path:
        listed = getattr(owner, "__all__", None) if inspect.ismodule(owner) else dir(owner)
        if name not in listed and not inspect.ismodule(getattr(owner, name, None)):
            raise LookupError(".".join(path))
        owner = getattr(owner, name)
    return owner


def _table(name):
    return Sites if name == "sites" else table_class(name)


def look_up(cell):
    """Any name in a cell that seaway lacks is a LookupError."""
    kind, path, last = None, [], None
    for word, name in re.findall(r"([\w-]+ )?`([^`]+)`", cell):
        kind = word.strip() or kind
        if name.endswith("="):
            if name[:-1] not in inspect.signature(last()).parameters:
                raise LookupError(name)
        elif table := re.fullmatch(r"\[(\w+)\]", name):
            if table[1] not in (*table_names(), "sites"):
                raise LookupError(name)
            kind, last = None, functools.partial(_table, table[1])
        elif kind is None or "." in name or "_" in name:
            path = [*path[:-1], name[1:]] if name.startswith(".") else name.split(".")
            kind, last = None, functools.partial(public, path)
            last()
        elif keys := [key for key in BUILT_IN if key[0] == kind and fnmatch.fnmatchcase(key[1], name)]:
            last = BUILT_IN[keys[0]].load
        else:
            raise LookupError(f"{kind} {name}")


@pytest.mark.parametrize("page", ["methods.md", "migrating.md"])
def test_every_name_exists(page):
    found = list(cells(page))
    assert len(found) > 50
    for cell in found:
        assert "`" in cell
        look_up(cell)


@pytest.mark.parametrize(
    "cell",
    [
        "marginal `iform`",
        "`waves.simulate`, `.gone`",
        "`waves.simulate`, `gone=`",
        "`[gone]`",
        "`waves.Floats`",
    ],
)
def test_a_wrong_name_is_found(cell):
    with pytest.raises(LookupError):
        look_up(cell)


def test_every_built_in_method_cites_its_source():
    uncited = [key for key, entry in BUILT_IN.items() if not entry.reference]
    assert uncited == [], "give each a `reference` in registry.toml"
