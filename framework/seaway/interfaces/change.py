"""A change of variables."""

import abc
from typing import ClassVar, Self

import attrs
import numpy as np

from seaway.interfaces.base import Plugin
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.record import Record


@attrs.frozen
class Change(Plugin):
    """A smooth one-to-one map from some variables to as many new ones, in which a model is then built.

    An author writes `variables`, `names`, `_forward`, `_back` and `_log_jacobian`, on arrays with a column
    for each variable. NaN marks a sea state that the map does not reach.
    """

    kind: ClassVar[str] = "change"

    def __attrs_post_init__(self) -> None:
        if not self.variables or len(set(self.variables)) < len(self.variables):
            raise SeawayError(f"a change needs distinct variables, not {list(self.variables)}.")

    @property
    @abc.abstractmethod
    def variables(self) -> tuple[str, ...]:
        """The variables of the record."""

    @property
    @abc.abstractmethod
    def names(self) -> tuple[str, ...]:
        """The new variable that takes the place of each. One that stays as it is keeps its name."""

    @abc.abstractmethod
    def _forward(self, x: Floats) -> Floats:
        """From columns of `variables` to columns of `names`. Both have the shape (states, variables)."""

    @abc.abstractmethod
    def _back(self, y: Floats) -> Floats:
        """The inverse of `_forward`. Both y and the result have the shape (states, variables)."""

    @abc.abstractmethod
    def _log_jacobian(self, x: Floats) -> Floats:
        """ln |det dy/dx| of `_forward`, shape (states,), at x of shape (states, variables)."""

    def fit(self, record: Record) -> Self:
        """The change with its free parameters taken from a record. Most have none.

        Args:
            record: sea states with the `variables`, and nothing missing.

        Returns:
            The change with all its values.
        """
        return self

    def forward(self, x: Floats) -> Floats:
        """Map sea states to the new variables.

        Args:
            x: an array with a column for each of `variables`.

        Returns:
            An array with a column for each of `names`. NaN marks a sea state that the map does not reach.
        """
        self.require_values()
        with np.errstate(all="ignore"):
            return self._forward(x)

    def back(self, y: Floats) -> Floats:
        """Map the new variables to sea states: the inverse of `forward`.

        Args:
            y: an array with a column for each of `names`.

        Returns:
            An array with a column for each of `variables`.
        """
        self.require_values()
        with np.errstate(all="ignore"):
            return self._back(y)

    def log_jacobian(self, x: Floats) -> Floats:
        """The logarithm of the factor by which `forward` stretches volume at each sea state.

        Args:
            x: an array with a column for each of `variables`.

        Returns:
            A value for each row.
        """
        self.require_values()
        with np.errstate(all="ignore"):
            return self._log_jacobian(x)

    def changed(self, record: Record) -> Record:
        """Apply the change to a record.

        Args:
            record: sea states with nothing missing.

        Returns:
            The record with the new variables in place of the old.

        Raises:
            SeawayError: if the new variables are undefined for some sea state.
        """
        x = np.column_stack([record[name] for name in self.variables])
        y = self.forward(x)
        undefined = ~np.isfinite(y).all(axis=1)
        if undefined.any():
            state = ", ".join(f"{n} = {v:g}" for n, v in zip(self.variables, x[undefined][0], strict=True))
            raise SeawayError(
                f"{' and '.join(self.names)} are undefined for {undefined.sum():,} of the sea states, "
                f"such as {state}. Remove them, or choose another change of variables."
            )
        kept = {name: values for name, values in record.columns.items() if name not in self.variables}
        return attrs.evolve(record, columns=kept | dict(zip(self.names, y.T, strict=True)))
