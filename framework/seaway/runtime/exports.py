"""Public modules import each of their names on its first use, so that a job loads only what it needs."""

import ast
import functools
import inspect
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def on_first_use(name: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a module that imports its names under `if TYPE_CHECKING:`.

    Those imports are the only list of where each name is, for type checkers and editors too. No name may be
    that of a submodule, which would take its place as soon as it is imported.
    """
    module = sys.modules[name]

    @functools.cache
    def homes() -> dict[str, str]:
        statements = (node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.If))
        imports = (node for block in statements for node in block.body if isinstance(node, ast.ImportFrom))
        return {alias.name: str(node.module) for node in imports for alias in node.names}

    def find(attribute: str) -> Any:
        if not attribute.startswith("_") and attribute.isidentifier():
            if attribute in homes():
                setattr(module, attribute, getattr(import_module(homes()[attribute]), attribute))
                return getattr(module, attribute)
            if hasattr(module, "__path__") and find_spec(f"{name}.{attribute}"):
                return import_module(f"{name}.{attribute}")
        raise AttributeError(f"module {name!r} has no attribute {attribute!r}")

    return find, lambda: sorted({*vars(module), *homes()})
