"""An environmental contour."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Self, cast

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Array, Flags, Floats, as_floats
from seaway.values.circular import TURN, wrapped
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, unknown
from seaway.values.inputs import States
from seaway.values.polygons import highest_crossings, inside_rings
from seaway.values.record import Record
from seaway.values.surfaces import section, silhouette
from seaway.values.variables import is_angle

if TYPE_CHECKING:
    import pandas as pd


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Contour(Plotted):
    """The sea states of one return period, as the boundary of a region. Get one from a method's `compute`.

    `contour["hs"]` gives one variable at all points, in its unit. `plot` draws the contour.

    Attributes:
        variables: the names of the columns of `points`.
        pieces: for two variables, closed rings whose first point is not repeated, the largest first; for
            more, points spread over the surface.
        return_period: in years.
        state_hours: the duration of one sea state, in hours.
        probability: the exceedance probability of one sea state, which the method interprets.
        outside_probability: the model's probability that a sea state lies anywhere outside.
        units: the unit of each variable.
        outside, expected_outside: the observed and the expected number of sea states outside, in the record
            that the model was fitted to; None for a model without one.
        storms_outside: the number of separate events among those outside; None without times.
        storms_per_year, expected_storms_outside: the storms expected outside, in a year and in that record,
            if the return period counts storms; None if it counts sea states.
        central, intervals: the central estimate and the 95% interval of each variable's highest value, where
            the model gives them. The highest value itself is then a predictive design value.
        closed: False where the pieces are curves with two ends.
        warnings: reasons to doubt the contour, in plain words.
    """

    variables: tuple[str, ...]
    pieces: tuple[Floats, ...]
    return_period: float
    state_hours: float
    probability: float
    outside_probability: float
    units: Mapping[str, str] = attrs.field(factory=dict)
    outside: float | None = None
    expected_outside: float | None = None
    storms_outside: int | None = None
    storms_per_year: float | None = None
    expected_storms_outside: float | None = None
    central: Mapping[str, float] = attrs.field(factory=dict)
    intervals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    closed: bool = True
    warnings: tuple[str, ...] = ()
    _region: Callable[[Floats], Flags] | None = None

    @property
    def points(self) -> Floats:
        """The points of all pieces, shape (points, variables)."""
        if len(self.pieces) == 1:  # So that a piece that JAX is tracing passes too.
            return self.pieces[0].copy()
        return np.concatenate(self.pieces)

    @property
    def counts_storms(self) -> bool:
        """Whether the return period is that of storms, however long they last, and not of sea states."""
        return self.storms_per_year is not None

    def __getitem__(self, name: str) -> Floats:
        return self.points[:, self._column(name)]

    def highest(self, name: str) -> dict[str, float]:
        """The sea state on the contour at which a variable is largest.

        Args:
            name: the variable.

        Returns:
            The value of every variable there, by name. Of a flat top, it is the first point.
        """
        return self._state(_on_top(self[name]).argmax())

    def lowest(self, name: str) -> dict[str, float]:
        """The sea state on the contour at which a variable is smallest.

        Args:
            name: the variable.

        Returns:
            The value of every variable there, by name.
        """
        return self._state(_on_top(-self[name]).argmax())

    def _state(self, row: Array) -> dict[str, float]:
        point = self.points[row]
        values = point.tolist() if isinstance(point, np.ndarray) else point
        return dict(zip(self.variables, values, strict=True))

    def highest_at(self, name: str, given: str, values: ArrayLike) -> Floats:
        """The largest value of one variable on the contour, at given values of another.

        Any further variables are free. To fix them, take a `slice` first.

        Args:
            name: the variable whose largest value is wanted, such as "hs".
            given: the other variable, such as "tz".
            values: its values, in its unit.

        Returns:
            A value for each of these, with NaN where the contour does not reach.
        """
        flat, at = self.projection(given, name), as_floats(values, "the values")
        return highest_crossings(flat.pieces, at.ravel(), closed=flat.closed).reshape(at.shape)

    def projection(self, first: str, second: str) -> Self:
        """The outline of all sea states inside, seen in two of the variables.

        With more than two variables it joins points of the surface, and so lies slightly inside the true
        outline. That is within 2% of the radius for a normal model of three variables. With more, raise the
        method's `points`.

        Args:
            first, second: the two variables.

        Returns:
            A contour of those two. One that comes from more variables has no counts of sea states outside.
        """
        columns = [self._column(first), self._column(second)]
        if first == second:
            raise SeawayError(f"two different variables are needed, not {first} twice.")
        if len(self.variables) > 2:
            return self._derived(columns, silhouette(self.points, columns, self.contains))
        if columns == [0, 1]:
            return self
        return attrs.evolve(
            self,
            variables=(first, second),
            pieces=tuple(piece[:, ::-1] for piece in self.pieces),
            region=self._region and partial(_swapped, self._region),
        )

    def slice(self, at: Mapping[str, float]) -> Self:
        """Cut a contour of three or more variables, to get an outline in two.

        The cut is traced on a grid of 90 by 90, and misses smaller pieces.

        Args:
            at: the value of each variable but two, as in `{"wind_speed": 10}`.

        Returns:
            A contour of the two free variables, without counts of sea states outside.

        Raises:
            SeawayError: if the contour does not reach those values.
        """
        fixed = {self._column(name): as_floats(value, name) for name, value in at.items()}
        columns = [column for column in range(len(self.variables)) if column not in fixed]
        if len(columns) != 2 or not fixed or any(value.ndim for value in fixed.values()):
            raise SeawayError(
                f"a slice leaves two variables free and gives one number for each of the rest, but the "
                f"contour is of {', '.join(self.variables)}."
            )
        state = np.array([fixed.get(column, np.nan) for column in range(len(self.variables))])
        rings = section(self.points, columns, state, self.contains)
        if not rings:
            where = ", ".join(f"{name} = {float(value):g}" for name, value in at.items())
            raise SeawayError(f"the contour does not reach {where}.")
        return self._derived(columns, rings)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point. A column `piece` numbers the pieces where there are several."""
        import pandas as pd

        frame = pd.DataFrame(self.points, columns=list(self.variables))
        if len(self.pieces) > 1:
            frame["piece"] = [number for number, piece in enumerate(self.pieces, 1) for _ in piece]
        return frame

    def _derived(self, columns: list[int], rings: list[Floats]) -> Self:
        """A view in two variables. It keeps the return period, and none of the counts."""
        counts = ("outside", "expected_outside", "storms_outside", "expected_storms_outside", "region")
        return attrs.evolve(
            self,
            variables=tuple(self.variables[column] for column in columns),
            pieces=tuple(sorted(rings, key=len, reverse=True)),
            outside_probability=np.nan,
            central={},
            intervals={},
            **dict.fromkeys(counts),  # type: ignore[arg-type]
        )

    def _column(self, name: str) -> int:
        if name not in self.variables:
            raise unknown("variable", name, self.variables)
        return self.variables.index(name)

    def contains(self, states: States) -> Flags:
        """Say which sea states lie inside. For an open curve, those are all that do not lie beyond it.

        Args:
            states: a record, a DataFrame, a dict of arrays, or an array with a column for each variable.

        Returns:
            A flag for each sea state. It is false for one with a missing value.
        """
        points = as_points(states, self.variables)
        columns = np.array([self._on_its_turn(*pair) for pair in zip(self.variables, points.T, strict=True)])
        region = self._region or partial(inside_rings, self.pieces)
        known = np.isfinite(columns).all(axis=0)
        if known.all():
            return np.asarray(region(columns.T), dtype=bool)
        inside = np.zeros(len(points), dtype=bool)
        inside[known] = region(columns.T[known])
        return inside

    def _on_its_turn(self, name: str, values: Floats) -> Floats:
        """The angles of a contour that crosses north run on above 360."""
        if not is_angle(name, self.units.get(name, "")):
            return values
        return wrapped(values, (self[name].min() + self[name].max() - TURN) / 2)

    def __repr__(self) -> str:
        largest = ", ".join(f"{name} to {self[name].max():.4g}" for name in self.variables)
        return f"<Contour of {self.return_period:g} years: {largest}>"


def _on_top(values: Array) -> Array:
    """Which values are the largest. Along a flat edge, rounding must not choose among them."""
    return values >= values.max() - 1e-11 * (values.max() - values.min())


def _swapped(region: Callable[[Floats], Flags], points: Floats) -> Flags:
    return region(points[:, ::-1])


def as_points(states: States, names: tuple[str, ...]) -> Floats:
    """Sea states in any of their usual forms as an array of shape (states, variables)."""
    if isinstance(states, Record) or hasattr(states, "keys"):
        columns = cast("Mapping[str, ArrayLike]", states)
        for name in names:
            if name not in columns:
                raise SeawayError(f"the sea states have no variable {name!r}; {', '.join(names)} are needed.")
        return np.column_stack([as_floats(columns[name], name) for name in names])
    points = np.atleast_2d(as_floats(states, "the sea states"))
    if points.ndim != 2 or points.shape[1] != len(names):
        raise SeawayError(f"the sea states need a column for each of {', '.join(names)}, not {points.shape}.")
    return points
