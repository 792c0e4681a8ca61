"""The examples in docstrings run, and every public name says what it takes and what it returns.

`pytest tests/test_docstrings.py -k seaway.waves` takes those of one package.
"""

import doctest
import importlib
import inspect
from pathlib import Path

import attrs
import pytest
from docstrings import listed, parts
from surface import PACKAGES, Item, python_items

from seaway.inference.fields import DOC
from seaway.registry.catalogue import catalogue

ROOT = Path(__file__).parents[1]
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT / top).with_suffix("").parts).removesuffix(".__init__")
    for top in ("framework", "plugins")
    for path in sorted((ROOT / top).glob("seaway*/**/*.py"))
    if b">>> " in path.read_bytes()
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_of_a_module_print_what_they_show(name, tmp_path, monkeypatch):
    """An example sees no name of its module, so that a reader can paste it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(catalogue(), "entries", catalogue().entries)  # Undoes what an example registers.
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.testmod(importlib.import_module(name), globs={}, optionflags=flags, verbose=False)
    assert tried > 0
    assert failed == 0


def gaps(item, members):
    """What the docstring of a function or a class leaves out."""
    if not item.doc:
        return ["a docstring"]
    names = [argument.partition("=")[0].strip("*/") for argument in item.arguments or ()]
    docs, told = [item.doc], {member.name.rpartition(".")[2] for member in members if member.doc}
    if inspect.isclass(item.value) and attrs.has(item.value):
        fields = [field for field in attrs.fields(item.value) if field.init]
        names += [field.name for field in fields if not field.name.startswith("_")]
        docs = [base.__doc__ for base in item.value.__mro__]
        told |= {field.alias for field in fields if field.metadata.get(DOC)}
    told |= {name for doc in docs for title in ("Args", "Attributes") for name in listed(doc, title)}
    missing = [name for name in dict.fromkeys(names) if name and name not in told]
    if item.arguments and inspect.isroutine(item.value):
        returns = inspect.signature(item.value).return_annotation not in (None, "None")
        if returns and not {"Returns", "Yields"} & dict(parts(item.doc)).keys():
            missing.append("Returns")
    return missing


def is_described(item):
    """The methods that authors of plugins write have their contracts in prose, and fields are in a list."""
    is_code = callable(item.value) or isinstance(item.value, property)
    return is_code and not item.name.rpartition(".")[2].startswith("_")


def test_a_gap_is_found():
    def scaled(x, factor=2) -> float:
        """Scale a length.

        Args:
            x: in m.
        """

    assert gaps(Item("scaled", ["x", "factor=2"], scaled.__doc__, scaled), []) == ["factor", "Returns"]


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_says_what_it_takes_and_returns(package):
    pairs = list(python_items(package))
    pairs += [(member, []) for _, members in pairs for member in members]
    lacking = {item.name: gaps(item, members) for item, members in pairs if is_described(item)}
    found = [f"{name} lacks {', '.join(missing)}" for name, missing in lacking.items() if missing]
    assert not found, "\n".join(found)
