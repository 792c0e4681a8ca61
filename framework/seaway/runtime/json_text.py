"""Values as strict JSON."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

SCALARS = frozenset({float, int, bool, str, type(None)})


def plain(value: Any) -> Any:
    """Nested values as strict JSON holds them: lists for arrays, and None for NaN and infinities."""
    if isinstance(value, float):  # First, since results are mostly floats.
        return float(value) if math.isfinite(value) else None
    if type(value) in SCALARS:
        return value
    if isinstance(value, (list, tuple)):
        if set(map(type, value)) == {float} and math.isfinite(sum(value)):  # A long row of a table, at once.
            return list(value)
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        finite = value.dtype.kind == "f" and value.dtype.itemsize <= 8 and np.isfinite(value).all()
        return value.tolist() if finite else plain(value.tolist())
    return {str(key): plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value


def json_text(value: Any) -> str:
    """Strict JSON, indented, with each list of plain values on one line."""
    return _indented(plain(value), "\n") + "\n"


def _indented(value: Any, newline: str) -> str:
    inner = newline + " "
    if isinstance(value, dict) and len(value) > 4 and SCALARS.issuperset(map(type, value.values())):
        return "{" + inner + json.dumps(value, separators=(f",{inner}", ": "))[1:-1] + newline + "}"
    if isinstance(value, dict) and value:
        items = (f"{json.dumps(key)}: {_indented(item, inner)}" for key, item in value.items())
        return "{" + inner + f",{inner}".join(items) + newline + "}"
    if isinstance(value, list) and not {dict, list}.isdisjoint(map(type, value)):
        return "[" + inner + f",{inner}".join(_indented(item, inner) for item in value) + newline + "]"
    return json.dumps(value)
