"""Joint models that know the return level of every direction, and need no distribution."""

import abc
from collections.abc import Callable, Mapping
from typing import Any

import attrs

from seaway.interfaces.base import name_of
from seaway.interfaces.contour_method import contour_target
from seaway.interfaces.joint import Curve, JointModel
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting
from seaway.values.record import Record

DIRECTIONAL = "directional"


@attrs.frozen(eq=False, kw_only=True)
class HalfPlanes(Lasting):
    """The return levels of one period: the sea states x below them have normals @ forward(x) <= levels.

    Attributes:
        normals: unit vectors, shape (directions, variables), in a space whose axes have like spreads.
        levels: the return level along each normal, shape (directions,).
        forward, back: from sea states to that space and back, on arrays of shape (states, variables).
        outside_probability: of a sea state beyond any of the planes; a model that can sample may omit it.
        storms_per_year: that pass any of the planes. None if the levels count independent sea states.
        central, intervals: as in a `Contour`, where the model knows them.
    """

    normals: Floats
    levels: Floats
    forward: Callable[[Floats], Floats]
    back: Callable[[Floats], Floats]
    outside_probability: float | None = None
    storms_per_year: float | None = None
    central: Mapping[str, float] = attrs.field(factory=dict)
    intervals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)


@attrs.frozen
class DirectionalModel(JointModel):
    """A joint model with the capability of directional return levels. An author writes `_half_planes`.

    A model that wraps another need not derive from this: it lists the capability, and has `half_planes`.
    """

    @property
    def capabilities(self) -> frozenset[str]:
        """Those of any joint model, and directional return levels."""
        return super().capabilities | {DIRECTIONAL}

    @abc.abstractmethod
    def _half_planes(self, return_period: float, state_hours: float) -> HalfPlanes:
        """For a return period in years: `normals` (directions, variables), `levels` (directions,)."""

    def half_planes(self, return_period: float, *, state_hours: float | None = None) -> HalfPlanes:
        """In many directions, the level that is passed once in a return period, in years, on average.

        Args:
            return_period: in years.
            state_hours: the duration of a sea state in hours, where no record told the model.

        Returns:
            The directions, their levels, and the coordinates that they refer to.
        """
        self.require_values()
        target = contour_target(return_period, self.state_hours if state_hours is None else state_hours)
        return self._half_planes(target.return_period, target.state_hours)

    def unsuited(self, record: Record) -> str | None:
        """Say why the model cannot be fitted to a record.

        Args:
            record: the sea states.

        Returns:
            The reason, as a clause. None if nothing is known against it.
        """
        return None

    def return_curves(self) -> list[Curve]:
        """Observed peaks at their return periods, with the fitted level as a function of that period."""
        return []

    def tail_columns(self) -> dict[str, Any]:
        """The fit in each direction, as the columns of a table."""
        return {}


def half_planes_of(model: JointModel, return_period: float, state_hours: float | None) -> HalfPlanes:
    """The directional return levels of any model that lists the capability.

    Args:
        model: a joint model with the capability "directional".
        return_period: in years.
        state_hours: the duration of a sea state in hours, or None for the model's own.

    Returns:
        The directions, their levels, and the coordinates that they refer to.
    """
    if DIRECTIONAL not in model.capabilities or not hasattr(model, "half_planes"):
        raise SeawayError(f"the model {name_of(model)!r} lacks the capability {DIRECTIONAL!r}.")
    return model.half_planes(return_period, state_hours=state_hours)
