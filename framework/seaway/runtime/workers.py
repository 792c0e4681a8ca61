"""Independent pieces of work, done here one by one or spread over workers, with the same results."""

import functools
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

import attrs

from seaway.runtime.progress import progress
from seaway.runtime.second_core import from_the_last, one_core
from seaway.values.errors import SeawayError, quietly

T = TypeVar("T")
R = TypeVar("R")
Pool = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[tuple[int, Any]]]
"""Applies a function to items, and yields the index and the result of each as it is done."""

_WORTH_SECONDS = 0.3
_pool: ContextVar[Pool | None] = ContextVar("pool", default=None)
_width: ContextVar[Callable[[], int]] = ContextVar("width", default=lambda: 1)


@attrs.frozen
class Lost:
    """Stands for the result of an item that took down every worker that tried it."""

    reason: str


@contextmanager
def pooled(pool: Pool | None, width: Callable[[], int] = lambda: 1) -> Iterator[None]:
    """Send the work that is spread inside the block to a pool, which does `width()` pieces at a time."""
    tokens = _pool.set(pool), _width.set(width)
    try:
        yield
    finally:
        _pool.reset(tokens[0])
        _width.reset(tokens[1])


def worker_count() -> int:
    """How many pieces of spread work are done at a time by workers; 0 where this process does them."""
    return 0 if _pool.get() is None else _width.get()()


def completed(function: Callable[[T], R], items: Iterable[T]) -> Iterator[tuple[int, R | Lost]]:
    """The index and the result of each item, in any order. Items are taken only as they are needed.

    The function and the items must survive pickling, and carry their own seeds. A piece may be done twice.
    """
    task, pool = functools.partial(_alone, function), _pool.get()
    return enumerate(map(task, items)) if pool is None else pool(task, items)


def spread(function: Callable[[T], R], items: Sequence[T], *, label: str, pure: bool = False) -> list[R]:
    """The results of all items in their order, with progress shown under a label.

    A function is `pure` if it has no other effect than its result. A command that has no workers then uses
    a second core for it.
    """
    results: dict[int, R] = {}
    done = _on_two_cores(function, items) if pure and _pool.get() is None else completed(function, items)
    with progress(label, len(items)) as advance:
        for index, result in done:
            if isinstance(result, Lost):
                raise SeawayError(f"{label}: {result.reason}")
            results[index] = result
            advance(1)
    return [results[index] for index in range(len(items))]


def _on_two_cores(function: Callable[[T], R], items: Sequence[T]) -> Iterator[tuple[int, R]]:
    """The first item loads what all need, and its time tells whether the others are worth a second core."""
    task, start = functools.partial(_alone, function), time.perf_counter()
    yield from enumerate(map(task, items[:1]))
    others = items[1:]
    if (time.perf_counter() - start) * len(others) < _WORTH_SECONDS:
        yield from enumerate(map(task, others), 1)
        return
    with from_the_last(task, others) as result:
        yield from enumerate(map(result, range(len(others))), 1)


def _alone(function: Callable[[T], R], item: T) -> R:
    """One thread of linear algebra sums in one order, so no number depends on where a piece is done."""
    with pooled(None), one_core(), quietly(), numerical_libraries().limit(limits=1):
        return function(item)


@functools.cache
def numerical_libraries() -> Any:
    import scipy.linalg  # noqa: F401  It brings its own library, which must be loaded to be found.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
