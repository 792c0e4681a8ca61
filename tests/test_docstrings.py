"""The examples in docstrings run, and every public name says what it takes and what it returns.

`pytest tests/test_docstrings.py -k seaway.waves` takes those of one package.
"""

import doctest
import importlib
import inspect
import os
from pathlib import Path

import attrs
import pytest
from docstrings import listed, parts
from surface import PACKAGES, python_items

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


def gaps(item):
    """What the docstring of a function or a class leaves out."""
    if not item.doc:
        return ["a docstring"]
    told = {*listed(item.doc, "Args"), *listed(item.doc, "Attributes")}
    if attrs.has(item.value):
        told |= {field.alias for field in attrs.fields(item.value) if field.metadata.get(DOC)}
    names = [argument.partition("=")[0].strip("*/") for argument in item.arguments or ()]
    missing = [name for name in names if name and name not in told]
    if item.arguments and inspect.isroutine(item.value):
        returns = inspect.signature(item.value).return_annotation not in (None, "None")
        if returns and not {"Returns", "Yields"} & dict(parts(item.doc)).keys():
            missing.append("Returns")
    return missing


def is_described(item):
    """Methods that authors of plugins write have their contract in prose, and fields have no docstring."""
    return callable(item.value) and not item.name.rpartition(".")[2].startswith("_")


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_says_what_it_takes_and_returns(package):
    items = [item for top, members in python_items(package) for item in (top, *members) if is_described(item)]
    found = [f"{item.name} lacks {', '.join(gaps(item))}" for item in items if gaps(item)]
    assert not found, "\n".join(found)


test_every_public_name_says_what_it_takes_and_returns.__test__ = "SEAWAY_GAPS" in os.environ
