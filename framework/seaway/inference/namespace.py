"""The array namespace `xp` that formulas are written against: NumPy evaluates them, JAX traces them."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any

from seaway.values.arrays import Array, as_floats


class Namespace:
    """`numpy` or `jax.numpy`, with the matching `scipy.special` as `special`. Imported on first use."""

    def __init__(self, arrays: str, special: str, *, traced: bool) -> None:
        self._arrays, self._special = arrays, special
        self.traced = traced

    def floats(self, values: object, what: str) -> Array:
        """Turn a user's numbers into an array of this namespace.

        Args:
            values: numbers of any shape.
            what: their name in the error, if they are refused.

        Returns:
            An array of floats.
        """
        if self.traced and holds_tracer(values):
            return self.asarray(values, dtype=float)
        return self.asarray(as_floats(values, what))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = (
            import_module(self._special) if name == "special" else getattr(import_module(self._arrays), name)
        )
        setattr(self, name, value)
        return value


NUMPY = Namespace("numpy", "scipy.special", traced=False)
JAX = Namespace("jax.numpy", "jax.scipy.special", traced=True)

_current: ContextVar[Namespace] = ContextVar("namespace", default=NUMPY)


def namespace() -> Namespace:
    """JAX's namespace while a model is being traced, and NumPy's at all other times."""
    return _current.get()


def holds_tracer(value: object) -> bool:
    """Whether JAX is tracing a value, or one inside a list, tuple or table. This never imports JAX."""
    return jax_is_imported() and _holds(value, sys.modules["jax"].core.Tracer)


def jax_is_imported() -> bool:
    """Until it is, nothing can be traced. A module that is still being imported has no `core` yet."""
    return hasattr(sys.modules.get("jax"), "core")


def _holds(value: object, tracer: type) -> bool:
    if isinstance(value, list | tuple | Mapping):
        items: Iterable[object] = value.values() if isinstance(value, Mapping) else value
        return any(type(item) is not float and _holds(item, tracer) for item in items)
    return isinstance(value, tracer)


@contextmanager
def tracing() -> Iterator[None]:
    """Make models hand JAX's namespace to their formulas, and skip the checks that need real values."""
    token = _current.set(JAX)
    try:
        yield
    finally:
        _current.reset(token)
