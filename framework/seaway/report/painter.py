"""Figures drawn on two cores: this process takes them from the first, and a copy of it from the last.

Nothing waits for the copy. What it has not delivered when its turn comes is drawn here, so a copy that fails
or hangs costs nothing, and errors are raised where they can be told.
"""

import contextlib
import json
import os
import signal
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import IO, NoReturn

from seaway.report.blocks import Figure
from seaway.report.drawing import svg
from seaway.runtime.progress import progress, unheard

_may_fork: ContextVar[bool] = ContextVar("may_fork", default=False)


def allow_forking() -> None:
    """For a program that owns its process. Only Linux forks safely."""
    if sys.platform == "linux":
        _may_fork.set(len(os.sched_getaffinity(0)) > 1)


@contextlib.contextmanager
def painter(figures: Sequence[Figure]) -> Iterator[Callable[[Figure], str]]:
    """Gives a function that does what `svg` does, and is quicker for these figures in their order."""
    places = {id(figure): place for place, figure in enumerate(figures)}
    with _from_the_last(figures) as delivered, progress("Drawing figures", len(figures)) as advance:

        def draw(figure: Figure) -> str:
            text = delivered(places.get(id(figure))) or svg(figure)
            advance(1)
            return text

        yield draw


@contextlib.contextmanager
def _from_the_last(figures: Sequence[Figure]) -> Iterator[Callable[[int | None], str | None]]:
    with contextlib.ExitStack() as stack:
        file = None
        if _may_fork.get() and len(figures) > 1:
            with contextlib.suppress(OSError):  # There is no room for a file or a process.
                file = stack.enter_context(tempfile.TemporaryFile())
                stack.callback(_stop, _forked(figures, file))
        yield _Deliveries(file).get


class _Deliveries:
    """What the copy has written to a file so far: a line for each figure."""

    def __init__(self, file: IO[bytes] | None) -> None:
        self._file, self._read = file, 0
        self._texts: dict[int | None, str] = {}

    def get(self, place: int | None) -> str | None:
        if self._file is not None:
            number = self._file.fileno()
            *lines, _ = os.pread(number, os.fstat(number).st_size - self._read, self._read).split(b"\n")
            self._read += sum(len(line) + 1 for line in lines)
            self._texts.update(map(json.loads, lines))
        return self._texts.get(place)


def _forked(figures: Sequence[Figure], file: IO[bytes]) -> int:
    import matplotlib.backends.backend_svg  # Once, for both.
    import matplotlib.style  # noqa: F401

    # Python and JAX warn that a copy may hang on a lock of another thread.
    with warnings.catch_warnings(action="ignore"):
        process = os.fork()
        if process == 0:
            _paint(figures, file)
    return process


def _paint(figures: Sequence[Figure], file: IO[bytes]) -> NoReturn:
    try:
        with unheard():
            for place in range(len(figures) - 1, 0, -1):
                with contextlib.suppress(Exception):
                    file.write(json.dumps([place, svg(figures[place])]).encode() + b"\n")
                    file.flush()
    finally:
        os._exit(0)


def _stop(process: int) -> None:
    with contextlib.suppress(ProcessLookupError, ChildProcessError):
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)
