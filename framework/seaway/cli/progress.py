"""What a command is doing, on standard error: as bars on a terminal, and as lines in a log."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import attrs

from seaway.report.blocks import printable
from seaway.runtime.progress import Advance, listening, progress

QUIET_SECONDS = 0.5
"""A log gets its first line after so long. With the start of the program, that is under a second."""
_LONGEST_SILENCE = 60.0


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the tasks of the block. The block is one itself, so that no stretch of it passes in silence."""
    with _bars() if sys.stderr.isatty() else _lines(), progress("Working"):
        yield


@contextmanager
def _bars() -> Iterator[None]:
    from rich import console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console.Console(stderr=True), transient=True) as bars:

        @contextmanager
        def bar(label: str, total: float | None) -> Iterator[Advance]:
            task = bars.add_task(printable(label), total=total)
            try:
                yield lambda amount: bars.advance(task, amount)
            finally:
                bars.remove_task(task)

        with listening(bar):
            yield


@attrs.define(eq=False)
class _Task:
    label: str
    total: float | None
    done: float = 0.0

    def advance(self, amount: float) -> None:
        self.done += amount

    def line(self) -> str:
        return f"{printable(self.label)}..." + (f" {self.done / self.total:.0%}" if self.total else "")


@contextmanager
def _lines() -> Iterator[None]:
    """Ever more seldom, a line for the widest task that counts its progress, or else for the latest."""
    tasks: list[_Task] = []
    finished = threading.Event()

    @contextmanager
    def listed(label: str, total: float | None) -> Iterator[Advance]:
        task = _Task(label, total)
        tasks.append(task)
        try:
            yield task.advance
        finally:
            tasks.remove(task)

    def report() -> None:
        wait, last = QUIET_SECONDS, ""
        while not finished.wait(wait):
            now = tasks.copy()
            shown = [task for task in now if (task.total or 0) > 1] or now[-1:]
            if shown and shown[0].line() != last:
                last = shown[0].line()
                sys.stderr.write(f"{last}\n")
            wait = min(2 * wait, _LONGEST_SILENCE)

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        with listening(listed):
            yield
    finally:
        finished.set()
        reporter.join()
