"""Costly results that a study would work out several times, because its models and folds share parts."""

import copy
import functools
import hashlib
import pickle
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_KEPT = 64
"""The results of each function that are kept; that which was used longest ago goes first."""
_Results = OrderedDict[bytes, Any]
_memory: ContextVar[dict[object, _Results] | None] = ContextVar("memory", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """Inside the block, a `remembered` function is not run again for the same arguments."""
    outer = _memory.get()
    token = _memory.set({} if outer is None else outer)
    try:
        yield
    finally:
        _memory.reset(token)


def remembered(function: Callable[P, R]) -> Callable[P, R]:
    """A decorator for a costly function that a study may call with the same arguments for many models.

    While a study runs, the function's latest results are kept and given again. Arguments are the same if
    their pickles are, so no difference between them is overlooked. Outside a study nothing is kept.

    Args:
        function: its result must follow from its arguments alone, and it must have no other effect. Callers
            get shallow copies of a result, and must not change what lies inside it.

    Returns:
        A function that gives the same results.
    """

    @functools.wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> R:
        memory = _memory.get()
        key = None if memory is None else _digest((arguments, keywords))
        if memory is None or key is None:
            return function(*arguments, **keywords)
        results = memory.setdefault(function, OrderedDict())
        found: R = results.pop(key) if key in results else function(*arguments, **keywords)
        results[key] = found
        if len(results) > _KEPT:
            results.popitem(last=False)
        return copy.copy(found)

    return call


def _digest(value: object) -> bytes | None:
    try:
        return hashlib.sha256(pickle.dumps(value, protocol=5)).digest()
    except Exception:  # A plugin may hold anything, such as a lambda or an open file.
        return None
