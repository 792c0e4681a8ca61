"""The error and the warning that users see, and the means to word them."""

import difflib
import inspect
import re
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class SeawayError(Exception):
    """Bad input, or a model that cannot do what was asked. The message says where, and what to do."""


class SeawayWarning(UserWarning):
    """A result was computed, but there is a reason to doubt it."""


_quiet: ContextVar[bool] = ContextVar("quiet", default=False)


@contextmanager
def quietly() -> Iterator[None]:
    """Hold back `announce`, for a caller that passes on the warnings of its parts in its own result."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def announce(messages: Iterable[str]) -> None:
    """Issue the warnings that a result carries as Python warnings, so that a script cannot miss them.

    Args:
        messages: the warnings, each a `Notice` or a plain text.
    """
    if not _quiet.get():
        for message in messages:
            warnings.warn(message, SeawayWarning, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """The `stacklevel` of the user's line, however many of the framework's functions lie between."""
    for depth, (frame, _) in enumerate(traceback.walk_stack(inspect.currentframe())):
        if frame.f_globals.get("__name__", "").partition(".")[0] != "seaway":
            return depth
    return 1


@contextmanager
def located(where: str) -> Iterator[None]:
    """Put a place (a file, a key, a variable) in front of any SeawayError raised inside.

    Args:
        where: the place. An empty one adds nothing.

    Yields:
        Nothing. Use it in a `with` statement.
    """
    try:
        yield
    except SeawayError as error:
        if not where:
            raise
        raise SeawayError(f"{where}: {error}") from error.__cause__


def reason_of(error: Exception) -> str:
    """Why a part of the work failed, in words."""
    return str(error) if isinstance(error, SeawayError) else f"an unexpected {type(error).__name__}: {error}"


def counted(number: int, noun: str) -> str:
    """A number of things as running text gives it: '1 gap', '1,200 gaps'."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def as_sentence(reason: object) -> str:
    """An error's text as a sentence of its own. A name of a file or a variable keeps its small letter."""
    text = str(reason)
    if re.match(r"(a|an|no|it|in|[a-z]{3,}(?:'s)?) ", text):
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?")) else f"{text}."


def quoted(value: object, limit: int = 80) -> str:
    """A user's value as a message shows it: quoted, escaped and of bounded length."""
    text = re.sub(r"\n\s*", " ", repr(value))
    return text if len(text) <= limit else text[: limit - 3] + "..."


def unknown(what: str, name: object, known: Iterable[str]) -> SeawayError:
    """The error for a name that is not among `known`, with the nearest matches.

    Args:
        what: the kind of thing, such as "variable".
        name: what the user wrote.
        known: the names that exist.

    Returns:
        The error, for you to raise.
    """
    choices = sorted(known)
    lowered = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(str(name)[:200].lower(), lowered, n=3)
    message = f"unknown {what} {quoted(name)}."
    if isinstance(name, str) and "," in name and {part.strip() for part in name.split(",")} <= set(choices):
        return SeawayError(f"{message} Give each name by itself, and not joined by commas.")
    if nearest:
        message += f" Did you mean {' or '.join(quoted(lowered[match]) for match in nearest)}?"
    if not choices:
        return SeawayError(f"{message} There is none to choose from here.")
    more = ", ..." if len(choices) > 40 else "."
    return SeawayError(f"{message} Choose from: {', '.join(choices[:40])}{more}")
