"""Long work says how far it is. Nothing is shown unless a front end listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[float], None]
Listener = Callable[[str, float | None], AbstractContextManager[Advance]]


def _nobody(label: str, total: float | None) -> AbstractContextManager[Advance]:
    return nullcontext(lambda amount: None)


_listener: ContextVar[Listener] = ContextVar("listener", default=_nobody)


def progress(label: str, total: float | None = None) -> AbstractContextManager[Advance]:
    """Show a progress bar on the terminal, as in `with progress("Fitting", 10) as advance`.

    Args:
        label: what the bar is called.
        total: the whole amount of work, if it is known.

    Returns:
        A context manager. It yields a function to call with each amount that is done.
    """
    return _listener.get()(label, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Hand every task that starts inside the block to a listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def unheard() -> AbstractContextManager[None]:
    """Show nothing of the tasks inside the block, which are too many and too short to be worth it."""
    return listening(_nobody)
