"""Docstrings in Google's style, taken apart for the reference and for the tests of it."""

import ast
import functools
import inspect
import itertools
import re
import sys
import textwrap

LISTS = ("Args", "Attributes", "Raises", "Warns")
_TITLES = {"Args": "Arguments"}
_SECTION = re.compile(
    rf"^({'|'.join(LISTS)}|Returns|Yields|Examples?|Notes?|References):\n((?:(?: +.*)?\n)+)", re.M
)


@functools.cache
def in_source(module):
    """The docstrings of a module that Python does not keep, by their dotted names within it.

    They are those under a constant or a field, and those of the cached properties of a class with slots.
    """
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    classes = [(f"{node.name}.", node) for node in tree.body if isinstance(node, ast.ClassDef)]
    found = {}
    for prefix, scope in [("", tree), *classes]:
        for node, after in itertools.pairwise([*scope.body, None]):
            if isinstance(node, ast.FunctionDef):
                found[prefix + node.name] = ast.get_docstring(node) or ""
            elif isinstance(node, ast.Assign | ast.AnnAssign) and _is_text(after):
                name = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
                found[prefix + name] = inspect.cleandoc(after.value.value)
    return found


def _is_text(node):
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)


def parts(docstring):
    """Each section as its title and its text. The prose between sections has an empty title."""
    pieces = _SECTION.split(inspect.cleandoc(docstring or "") + "\n")
    titled = [("", pieces[0])]
    for title, body, prose in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        titled += [(title, textwrap.dedent(body)), ("", prose)]
    return [(title, text.strip()) for title, text in titled if text.strip()]


def entries(text):
    """The meaning of each name of a section such as Args. An entry may have several names, with commas."""
    found = (entry.partition(":") for entry in re.split(r"\n(?=\S)", text))
    return {names: " ".join(meaning.split()) for names, _, meaning in found}


def listed(docstring, title):
    """The meaning of each single name that a docstring lists under a title."""
    return {
        name.strip(" *`"): meaning
        for found, text in parts(docstring)
        if found == title
        for names, meaning in entries(text).items()
        for name in names.split(",")
    }


def markdown(docstring):
    """A docstring with its sections as lists, and its examples as code."""
    pieces = []
    for title, text in parts(docstring):
        if title:
            pieces.append(f"**{_TITLES.get(title, title)}**")
        if title in LISTS:
            pieces.append("\n".join(f"- `{names}`: {meaning}" for names, meaning in entries(text).items()))
        else:
            pieces.append(re.sub(r"^>>> .*(\n.+)*", "```pycon\n\\g<0>\n```", text, flags=re.M))
    return "\n\n".join(pieces)
