"""A parameter as a function of a variable."""

import abc
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

import attrs
import numpy as np

from seaway.inference.domains import Domain
from seaway.inference.entrance import blaming, traceable
from seaway.inference.least_squares import least_squares
from seaway.inference.namespace import NUMPY, Namespace, namespace
from seaway.inference.search import Start
from seaway.interfaces.base import Plugin
from seaway.values.arrays import Array, Floats, as_floats

Others = Mapping[str, Array]


@attrs.frozen
class Dependence(Plugin):
    """How a parameter of a conditional distribution changes with the variable that it is conditioned on.

    An author declares the coefficients as `parameter()`s and writes `_value` and `_guess`.
    """

    kind: ClassVar[str] = "dependence"
    needs: ClassVar[tuple[str, ...]] = ()
    """Other parameters of the same distribution, which the formula finds in `others`."""
    keeps_positive: ClassVar[tuple[str, ...]] = ()
    """Coefficients that are held at 0 or more when the parameter must be positive."""

    @abc.abstractmethod
    def _value(self, xp: Namespace, x: Array, others: Others) -> Array:
        """The parameter at x of any shape. `others` has those that it `needs`: numbers, or shaped as x."""

    @abc.abstractmethod
    def _guess(self, x: Floats, y: Floats, others: Others) -> Sequence[Start]:
        """A list of starts by name, from x and y of shape (points,) that the function should pass near.

        The start of a vector is a tuple, which sets its length.
        """

    def _ordinary_bounds(self) -> list[str]:
        """An offset of zero is how these functions usually keep a parameter positive: no cause for alarm."""
        return ["a"]

    @traceable
    def __call__(self, x: Array, others: Others | None = None) -> Array:
        """The parameter at each x."""
        xp = namespace()
        self.require_values()
        with np.errstate(all="ignore"):
            return self._value(xp, xp.floats(x, "x"), others or {})

    def domains(self, target: Domain) -> dict[str, Domain]:
        """The limits on the coefficients that follow from the domain of the parameter.

        Args:
            target: the values that the parameter may take.

        Returns:
            A domain by name, for each coefficient that is limited.
        """
        return dict.fromkeys(self.keeps_positive if target.lower >= 0 else (), Domain(at_least=0))

    @blaming
    def fit(
        self,
        x: Floats,
        y: Floats,
        *,
        weights: Floats | None = None,
        target: Domain | None = None,
        others: Others | None = None,
    ) -> Self:
        """Fit the function to points by least squares.

        Args:
            x: values of the given variable.
            y: estimates of the parameter there.
            weights: of each squared distance.
            target: the values that the parameter may take.
            others: the values at `x` of the other parameters that the function `needs`.

        Returns:
            A new function with all its coefficients.
        """
        x = as_floats(x, "x")
        root = 1.0 if weights is None else np.sqrt(weights)

        def starts() -> Iterator[Start]:  # A refit seldom needs them.
            with np.errstate(all="ignore"):
                guesses = self._guess(x, y, others or {})
            yield from guesses

        def residuals(function: Dependence) -> Floats:
            return root * (function._value(NUMPY, x, others or {}) - y)

        domains = self.domains(target or Domain())
        return least_squares(self, residuals, starts(), domains=domains, broadcasts=True, limits=True)
