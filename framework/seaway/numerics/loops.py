"""Sequential loops compiled by Numba."""

import functools
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import numpy as np

from seaway.runtime.caches import Cache, cache

P = ParamSpec("P")
R = TypeVar("R")

SHORT = 50_000
"""Python takes less time for so many values than Numba takes to start."""
_new_steps: list[Callable[..., object]] = []
_registering = threading.Lock()


def kernel_step(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels call, and that makes no arrays.

    Keep it in their file, or their copies on disk miss its changes.
    """
    _new_steps.append(function)
    return function


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a loop over NumPy arrays on its first call, keep it on disk, and run it without the GIL.

    Args:
        function: one that Numba can compile.

    Returns:
        A function with the same arguments.
    """
    compiled = functools.cache(lambda: _compiled(function))
    sealed = 0

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal sealed
        dispatcher, store = compiled()
        result = dispatcher(*args, **kwargs)
        if store is not None and len(dispatcher.overloads) > sealed:
            sealed = len(dispatcher.overloads)
            store.seal()
        return result

    return call


def scanning_kernel(function: Callable[P, R]) -> Callable[P, R]:
    """A `kernel` that Python runs itself, until it has had `SHORT` values as its first argument in all.

    A short signal is then counted before Numba would have started.

    Args:
        function: one that only compares, adds and multiplies, which give the same bits compiled or not.

    Returns:
        A function with the same arguments and result.
    """
    compiled, seen = kernel(function), 0

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal seen
        seen += np.size(args[0])  # type: ignore[arg-type]
        if seen > SHORT:
            return compiled(*args, **kwargs)
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return call


def _compiled(function: Callable[..., object]) -> tuple[Any, Cache | None]:
    import numba.extending

    with _registering:
        while _new_steps:  # Counting references to their arrays would double a kernel's time.
            numba.extending.register_jitable(forceinline=True, _nrt=False)(_new_steps.pop())
        named = numba.config.CACHE_DIR
        store = None if named else cache("numba")
        if not named and store is None:
            return numba.njit(nogil=True)(function), None
        # Numba reads the folder only here, so other code keeps its own.
        numba.config.CACHE_DIR = named if store is None else str(store.folder)
        try:
            return numba.njit(cache=True, nogil=True)(function), store
        except RuntimeError:  # The function is in no file, or the user's folder cannot be written.
            return numba.njit(nogil=True)(function), None
        finally:
            numba.config.CACHE_DIR = named
