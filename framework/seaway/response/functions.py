"""A response that a user's function gives."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import attrs
import numpy as np

from seaway.response.base import Response, SeaStates, States
from seaway.response.short_term import Maximum, ShortTerm
from seaway.values.arrays import Floats, as_floats, as_number
from seaway.values.errors import SeawayError, quoted, unknown


def from_function(function: Callable[..., Any], /, *, hours: float | None = None, unit: str = "") -> Response:
    """A response that is given by your own function of the sea state.

    Args:
        function: its arguments are named as variables, such as `hs` and `tz`, and get arrays of sea states.
            It returns the largest response in each, as numbers or as a SciPy distribution. For a Gaussian
            response it may return a `ShortTerm` instead, and only that gives fatigue.
        hours: the time whose largest response a distribution describes, if that is not one sea state.
        unit: that of the response.

    Returns:
        The response, for `long_term` and `on_contour`.
    """
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise SeawayError(f"expected a function of sea states, but got {quoted(function)}.") from None
    named = [item for item in parameters if item.kind in (item.POSITIONAL_OR_KEYWORD, item.KEYWORD_ONLY)]
    if not named:
        raise SeawayError("the function must name its variables as arguments, as in `lambda hs, tz: ...`.")
    return FunctionResponse(
        function,
        {item.name: item.default is item.empty for item in named},
        None if hours is None else as_number(hours, "hours", above=0),
        unit,
    )


@attrs.frozen(eq=False)
class FunctionResponse(Response):
    """`arguments` tells of each argument whether the function needs it."""

    function: Callable[..., Any]
    arguments: dict[str, bool]
    hours: float | None
    unit: str

    def _variables(self, available: Iterable[str]) -> tuple[str, ...]:
        known = list(available)
        names = tuple(name for name, needed in self.arguments.items() if needed or name in known)
        for name in names or self.arguments:
            if name not in known:
                raise SeawayError(f"the function takes an {unknown('variable', name, known)}")
        return names

    def short_term(self, states: SeaStates) -> ShortTerm:
        return self._short_term(self._columns(states), exact=True)

    def _short_term(self, states: States, *, exact: bool) -> ShortTerm:
        found = self._call(states)
        if not isinstance(found, ShortTerm):
            raise SeawayError(
                "the function gives only the largest response. For short-term statistics and fatigue, let it "
                "return a ShortTerm."
            )
        return found

    def _maximum(self, states: States, hours: float, *, exact: bool) -> Maximum:
        found = self._call(states)
        if isinstance(found, ShortTerm):
            return found._maximum(hours)
        methods = [names for names in (("sf", "isf"), ("ccdf", "iccdf")) if hasattr(found, names[1])]
        if not methods:
            values = _each(found, states)
            return Maximum(lambda level: (values > level).astype(float), lambda _: values, random=False)
        own_sf, own_isf = (getattr(found, name) for name in methods[0])
        repeats = hours / (self.hours or hours)

        def sf(level: float) -> Floats:
            with np.errstate(divide="ignore", over="ignore"):
                return _each(-np.expm1(repeats * np.log1p(-own_sf(level))), states)

        return Maximum(sf, lambda p: _each(own_isf(-np.expm1(np.log1p(-p) / repeats)), states))

    def _call(self, states: States) -> Any:
        found = self.function(**{name: states[name].copy() for name in self._variables(states)})
        if isinstance(found, ShortTerm):
            return attrs.evolve(found, std=_each(found.std, states))
        return found


def _each(values: Any, states: States) -> Floats:
    numbers, shape = as_floats(values, "what the function returns"), next(iter(states.values())).shape
    if numbers.shape not in (shape, ()):
        raise SeawayError(
            f"the function must give one value for each sea state, shape {shape}, not {numbers.shape}."
        )
    return np.broadcast_to(numbers, shape)
