"""Work on two cores: this process takes items from the first, and a copy of it takes them from the last.

Nothing waits for the copy. What it has not delivered when its turn comes is done here, so a copy that fails
or hangs costs nothing, and errors are raised where they can be told. The work must have no other effect than
its result, since the copy is stopped wherever it is.
"""

import contextlib
import os
import pickle
import signal
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import IO, Any, NoReturn, TypeVar

from seaway.runtime.progress import unheard

T = TypeVar("T")
R = TypeVar("R")

_LENGTH_BYTES = 8
_may_fork: ContextVar[bool] = ContextVar("may_fork", default=False)
_is_copy: ContextVar[bool] = ContextVar("is_copy", default=False)


def allow_forking() -> None:
    """For a program that owns its process. Only Linux forks safely."""
    if sys.platform == "linux":
        _may_fork.set(len(os.sched_getaffinity(0)) > 1)


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """Make no copy of the process inside the block."""
    token = _may_fork.set(False)
    try:
        yield
    finally:
        _may_fork.reset(token)


def give_up_if_copy() -> None:
    """Leave the work to the first process. A copy lacks JAX's threads, and would wait for them."""
    if _is_copy.get():
        os._exit(0)


@contextlib.contextmanager
def from_the_last(function: Callable[[T], R], items: Sequence[T]) -> Iterator[Callable[[int], R]]:
    """Gives a function from the place of an item to its result. Ask for the places in order."""
    with contextlib.ExitStack() as stack:
        file = None
        if _may_fork.get() and len(items) > 1:
            with contextlib.suppress(OSError):  # There is no room for a file or a process.
                file = stack.enter_context(tempfile.TemporaryFile())
                stack.callback(_stop, _forked(function, items, file))
        deliveries = _Deliveries(file)

        def result(place: int) -> R:
            delivered: dict[int, R] = deliveries.so_far()
            return delivered.pop(place) if place in delivered else function(items[place])

        yield result


class _Deliveries:
    """What the copy has written to a file: for each result, the length of a pickle and then that pickle."""

    def __init__(self, file: IO[bytes] | None) -> None:
        self._file, self._read = file, 0
        self._results: dict[int, Any] = {}

    def so_far(self) -> dict[int, Any]:
        while self._file is not None:
            number, start = self._file.fileno(), self._read + _LENGTH_BYTES
            size = os.fstat(number).st_size
            length = int.from_bytes(os.pread(number, _LENGTH_BYTES, self._read))
            if size < start + length:
                break
            with contextlib.suppress(Exception):  # A plugin's object may not come back from its pickle.
                place, result = pickle.loads(os.pread(number, length, start))
                self._results[place] = result
            self._read = start + length
        return self._results


def _forked(function: Callable[[T], R], items: Sequence[T], file: IO[bytes]) -> int:
    # Python and JAX warn that a copy may hang on a lock of another thread.
    with warnings.catch_warnings(action="ignore"):
        process = os.fork()
        if process == 0:
            _work(function, items, file)
    return process


def _work(function: Callable[[T], R], items: Sequence[T], file: IO[bytes]) -> NoReturn:
    try:
        _is_copy.set(True)
        with unheard(), one_core():
            for place in range(len(items) - 1, 0, -1):
                with contextlib.suppress(Exception):
                    delivery = pickle.dumps((place, function(items[place])))
                    _write(file, len(delivery).to_bytes(_LENGTH_BYTES) + delivery)
    finally:
        os._exit(0)


def _write(file: IO[bytes], content: bytes) -> None:
    try:
        file.write(content)
        file.flush()
    except OSError:  # After part of a delivery, no later one could be found.
        os._exit(0)


def _stop(process: int) -> None:
    with contextlib.suppress(ProcessLookupError, ChildProcessError):
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)
