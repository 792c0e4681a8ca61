"""What the long-term analyses ask of a response."""

import abc
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np

from seaway.interfaces.joint import JointModel
from seaway.response.course import Course
from seaway.response.short_term import Maximum, ShortTerm
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.inputs import States as GivenStates
from seaway.values.record import Record

SeaStates: TypeAlias = Record | GivenStates
"""Sea states as users give them."""
States: TypeAlias = Mapping[str, Floats]
"""Sea states: a column of equal length for each variable."""


class Response(abc.ABC):
    """A structure's response to sea states. Get one from `linear` or `from_function`.

    Attributes:
        unit: that of the response, or an empty text if it is unknown.
    """

    unit: str
    _course: Course | None = None
    _sea: str = ""
    _notices: tuple[str, ...] = ()
    """In a response that `_over` gave: what it uses of the record, and what it sets aside."""

    def _over(self, record: Record) -> tuple[Self, Record]:
        """The response to the seas of a record, and the rows and columns that it reads."""
        return self, record.select(self._variables(record.variables))

    def _left_by(self, model: JointModel, *, spectra: bool) -> tuple[str, ...]:
        """Notices of what the response could use, and a model lacks of its record."""
        return ()

    def _over_model(self, model: JointModel) -> Self:
        """The same for the seas of a model."""
        return self

    @abc.abstractmethod
    def _variables(self, available: Iterable[str]) -> tuple[str, ...]:
        """Which of some variables it depends on. It refuses if any that it needs is not among them."""

    @abc.abstractmethod
    def _short_term(self, states: States, *, exact: bool) -> ShortTerm:
        """Unless `exact`, it may be interpolated."""

    def _maximum(self, states: States, hours: float, *, exact: bool) -> Maximum:
        return self._short_term(states, exact=exact)._maximum(hours)

    def _doubts(self, states: States, shares: Floats) -> list[str]:
        """Reasons to doubt a result of which these sea states have these shares."""
        return []

    @abc.abstractmethod
    def short_term(self, states: SeaStates) -> ShortTerm:
        """The response within each of some sea states.

        Args:
            states: a record, a DataFrame, or a dict of numbers or arrays, such as `{"hs": 7, "tz": 9}`.

        Returns:
            The standard deviation and the period of the response in each.
        """

    def _columns(self, states: SeaStates) -> dict[str, Floats]:
        return columns_of(states, self._variables(names_in(states)))


def names_in(states: Any) -> list[str]:
    """The variables of users' sea states."""
    if isinstance(states, Record):
        return list(states.variables)
    if not hasattr(states, "keys"):
        raise SeawayError(f"sea states are a record, a DataFrame or a dict, not {quoted(states)}.")
    return list(states.keys())


def columns_of(states: Any, names: Sequence[str]) -> dict[str, Floats]:
    """Some variables of users' sea states, in one shape."""
    try:
        columns = np.broadcast_arrays(*(as_floats(states[name], name) for name in names))
    except ValueError:
        raise SeawayError(f"{' and '.join(names)} need one value each for every sea state.") from None
    return dict(zip(names, columns, strict=True))


def as_response(response: object) -> Response:
    """Refuse what is no response."""
    if not isinstance(response, Response):
        raise SeawayError(f"expected a response from `linear` or `from_function`, not {quoted(response)}.")
    return response


def rows_of(states: States, rows: Any) -> dict[str, Floats]:
    """Some of the sea states."""
    return {name: column[rows] for name, column in states.items()}
