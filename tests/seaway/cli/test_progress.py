"""Long work says what it is doing, also into a log."""

import queue
from types import SimpleNamespace

import pytest

from seaway.cli import progress as shown
from seaway.runtime.progress import progress


@pytest.fixture
def log(monkeypatch):
    """The lines of a standard error that is no terminal."""
    lines = queue.Queue()
    monkeypatch.setattr(shown, "QUIET_SECONDS", 0.001)
    monkeypatch.setattr(shown, "sys", SimpleNamespace(stderr=SimpleNamespace(write=lines.put, isatty=bool)))
    return lambda: iter(lambda: lines.get(timeout=30), None)


def test_work_that_names_no_task_is_still_shown(log):
    with shown.showing_progress():
        assert next(log()) == "Working...\n"


def test_a_log_follows_the_widest_task_that_counts(log):
    with shown.showing_progress(), progress("Sites \x1b[2J", 8) as advance, progress("Fitting", 3):
        advance(2)
        assert "Sites \\x1b[2J... 25%\n" in log()
