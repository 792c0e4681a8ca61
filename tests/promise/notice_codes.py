"""The codes of all built-in notices with their wording, read from the source."""

import ast
import functools
import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCES = (ROOT / "framework/seaway", ROOT / "plugins/seaway_plugins")
GAP = "…"
_ARGUMENTS = {
    "Notice": ("message", "code", "serious"),
    "warn": ("code", "message", "serious"),
    "fault": ("code", "positions", "message"),
}
"""The calls that make a notice, and the order of their arguments."""
_FEWEST_WORDS = 20


@dataclass
class Code:
    """`serious` holds True, False and, where the data decide, None."""

    serious: set = field(default_factory=set)
    texts: list = field(default_factory=list)

    def example(self):
        """The first sentences of the wording that leaves least open."""
        text = min(self.texts, key=lambda text: (text.count(GAP) + 1) / len(text.split()), default="")
        sentences = re.split(r"(?<=[a-z)…]\.) (?=[A-Z])", text)
        while len(" ".join(sentences[:-1]).split()) >= _FEWEST_WORDS:
            sentences.pop()
        return " ".join(sentences)


@functools.cache
def codes():
    """Each code, in the order of the alphabet."""
    texts = (path.read_text("utf-8") for folder in SOURCES for path in sorted(folder.rglob("*.py")))
    trees = [ast.parse(text) for text in texts if re.search(r"Notice\(|\.warn\(|\.fault\(", text)]
    shared = {name: value for tree in trees for name, value in _constants(tree).items()}
    found = {}
    for tree in trees:
        constants = shared | _constants(tree)
        for part in (item for node in tree.body for item in _parts(node)):
            for call in (node for node in ast.walk(part) if _maker(node) in _ARGUMENTS):
                _enter(found, call, constants | _assigned(part, call.lineno))
    return dict(sorted(found.items()))


def advice():
    """What a report says to do about a serious notice, by its code."""
    return tomllib.loads((ROOT / "framework/seaway/analyses/advice.toml").read_text("utf-8"))


def _parts(statement):
    return statement.body if isinstance(statement, ast.ClassDef) else [statement]


def _maker(node):
    """The last name of what is called, if this is a call."""
    called = node.func if isinstance(node, ast.Call) else None
    return getattr(called, "attr", None) or getattr(called, "id", None)


def _enter(found, call, names):
    maker = _maker(call)
    given = dict(zip(_ARGUMENTS[maker], call.args, strict=False))
    given |= {item.arg: item.value for item in call.keywords}
    serious = given.get("serious", ast.Constant(None if maker == "fault" else False))
    text = re.sub(rf"{GAP}(\s*{GAP})+", GAP, _wording(given.get("message"), names)).strip()
    for name in _choices(given.get("code"), names):
        if re.fullmatch(r"[a-z]+(-[a-z]+)*", name):
            code = found.setdefault(name, Code())
            code.serious.add(serious.value if isinstance(serious, ast.Constant) else None)
            code.texts += [text] if len(text.split()) > 2 else []


def _constants(tree):
    assignments = (node for node in tree.body if isinstance(node, ast.Assign))
    return {name: value for node in assignments for name, value in _pairs(node) if name.isupper()}


def _assigned(function, line):
    """What each name of a function was last given before a line."""
    assignments = [node for node in ast.walk(function) if isinstance(node, ast.Assign) and node.lineno < line]
    return dict(pair for node in sorted(assignments, key=lambda node: node.lineno) for pair in _pairs(node))


def _pairs(assignment):
    target, value = assignment.targets[0], assignment.value
    both = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
    pairs = zip(target.elts, value.elts, strict=False) if both else [(target, value)]
    return [(name.id, item) for name, item in pairs if isinstance(name, ast.Name)]


def _choices(node, names):
    """The texts that an expression can be."""
    if isinstance(node, ast.Name):
        return _choices(names.get(node.id), {key: item for key, item in names.items() if key != node.id})
    if isinstance(node, ast.IfExp):
        return _choices(node.body, names) + _choices(node.orelse, names)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _wording(node, names):
    """A text, with a gap for whatever is filled in when it is given."""
    if isinstance(node, ast.Name):
        return _wording(names.get(node.id), {key: item for key, item in names.items() if key != node.id})
    if isinstance(node, ast.FormattedValue):
        return _wording(node.value, names) if isinstance(node.value, ast.Name) else GAP
    if isinstance(node, ast.JoinedStr):
        return "".join(_wording(part, names) for part in node.values)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        return _wording(node.left, names) + _wording(node.right, names)
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "worded":
        return _wording(node.args[0], names)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else GAP
