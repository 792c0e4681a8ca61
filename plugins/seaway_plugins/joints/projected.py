"""What the models share that project sea states on many directions, and extrapolate the storms of each."""

import abc
import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway import Record, SeawayError
from seaway.plugin import PERIODS, Flags, Floats, Indices, Inference, Notice, attach, option, quantity
from seaway.plugin.contours import DirectionalModel, HalfPlanes, sphere
from seaway.plugin.extremes import SEPARATION_HOURS, decluster
from seaway_plugins.joints.projection_space import LEAST_SHARE, Coordinates, Space
from seaway_plugins.thresholds.rules import Count

FEWEST_YEARS = 0.75
_MOST_PEAKS = 5_000_000
_HOURS_PER_YEAR = 8766
_CLEARANCE = 1e-12
"""A plane may lie right on the lowest of rounded values. This keeps them inside, whatever the last bit."""


@attrs.frozen(eq=False, kw_only=True)
class Projection:
    """What fitting finds of the directions. Its rows are those, then each variable upwards, then downwards.

    Attributes:
        years: the observed time.
        typical, storm_height, centre, factor: see `Space`.
        storms: how many peaks lie in each tail.
        storms_outside, states_outside: for each storm that passes one plane, the storms that pass any, and
            the share of a year's sea states that do.
    """

    years: float
    typical: Floats
    storm_height: float
    centre: Floats
    factor: Floats
    normals: Floats
    storms: int
    storms_outside: float
    states_outside: float

    @property
    def rows(self) -> int:
        """How many series were extrapolated."""
        return self.normals.size // max(self.centre.size, 1) + 2 * self.centre.size

    def require_whole(self, *expected: tuple[Floats, tuple[int, ...]], sound: bool = True) -> None:
        """Refuse a saved model whose arrays, these and the further ones, lack their shapes or values."""
        size = self.centre.size
        own = (
            (self.typical, (size,)),
            (self.factor, (size, size)),
            (self.normals, (self.rows - 2 * size, size)),
        )
        arrays = [(self.centre, (size,)), *own, *expected]
        whole = all(array.shape == shape and np.isfinite(array).all() for array, shape in arrays)
        if not (whole and sound and self.storms > 0 and self.years > 0 and self.storm_height >= 0):
            raise SeawayError("the fitted tails are damaged. Fit the model again.")


@attrs.frozen(eq=False)
class Cloud:
    """The sea states that can be projected, in the order of time, and the directions to project them on."""

    record: Record
    states: Floats
    space: Space
    normals: Floats
    years: float
    storms: int
    warnings: tuple[str, ...]

    @cached_property
    def hours(self) -> Floats:
        """Of each sea state, from the first."""
        assert self.record.time is not None
        return (self.record.time - self.record.time[0]) / np.timedelta64(1, "h")

    @property
    def passed(self) -> int:
        """What lies beyond the levels that so many storms passed tells what to expect outside any contour."""
        return min(max(round(self.years), 5), self.storms // 2)

    @property
    def rows(self) -> int:
        """How many projections there are."""
        return len(self.normals) + 2 * len(self.space.names)

    @cached_property
    def points(self) -> Floats:
        """The sea states in `space`, with a row for each coordinate."""
        return np.ascontiguousarray(self.space.forward(self.states).T)

    def projection(self, row: int) -> Floats:
        """Along a normal, then a variable, then its opposite: in logarithms if it must stay above 0."""
        if row < len(self.normals):
            return self.normals[row] @ self.points
        downwards, column = divmod(row - len(self.normals), len(self.space.names))
        if not downwards:
            return self.states[:, column]
        values, typical = self.space.lowered(self.states, column), self.space.typical[column]
        return -np.log(np.maximum(values / typical, LEAST_SHARE)) if self.space.positive(column) else -values

    def account(self, outside: Flags) -> dict[str, Any]:
        """The fields of a `Projection`, given the sea states beyond the level that `passed` storms passed."""
        events = len(decluster(outside.astype(float), self.hours, 0.5, SEPARATION_HOURS))
        return {
            **{key: getattr(self.space, key) for key in ("typical", "storm_height", "centre", "factor")},
            "years": self.years,
            "normals": self.normals,
            "storms": self.storms,
            "storms_outside": events / self.passed,
            "states_outside": float(np.average(outside, weights=self.record.weights))
            * self.years
            / self.passed,
        }


@attrs.frozen
class Projected(DirectionalModel):
    """A storm counts once, however long it lasts. The parameters only summarise the fit."""

    variables: tuple[str, ...] = option(("hs", "tz"), "Two to four names.")
    coordinates: Coordinates = option(
        "physical", "About hs ln T for a period T, and wind speed squared; as in the benchmark; or unchanged."
    )
    angles: int | None = option(
        None, "Directions; by default more for more variables.", at_least=16, at_most=10_000
    )
    separation_hours: float = option(SEPARATION_HOURS, "Peaks further apart are separate storms.", at_least=0)
    storms_per_year: float | None = option(
        None, "The peaks in each tail; else 20 times the root of the years, in all.", above=0, at_most=1000
    )

    _directions: ClassVar[Mapping[int, int]] = {2: 180, 3: 1200, 4: 3000}
    """For each number of variables."""

    def __attrs_post_init__(self) -> None:
        if len(self.variables) not in self._directions or len(set(self.variables)) < len(self.variables):
            raise SeawayError(f"variables must be 2 to 4 different names, not {list(self.variables)}.")
        for name in self.variables:
            if math.isfinite(quantity(name).upper):
                raise SeawayError(f"{name} is an angle, which has no highest value. Ask for `sectors`.")
        if self._projection is not None and len(self._projection.centre) != len(self.variables):
            raise SeawayError("the fitted tails are those of other variables. Fit the model again.")

    @property
    @abc.abstractmethod
    def _projection(self) -> Projection | None:
        """The option `fitted`."""

    @abc.abstractmethod
    def _ladder(self) -> tuple[Floats, Floats]:
        """Rising return periods, and each row's levels at them."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables

    def with_params(self, values: Mapping[str, Any], *, inference: Inference | None = None) -> Self:
        if any(value is not None for value in values.values()):
            raise SeawayError("the parameters of projected peaks only summarise its fit, and cannot be set.")
        return attach(self, fitted=None if values else self._projection, inference=inference)

    def require_values(self) -> None:
        if self._projection is None:
            raise SeawayError("the model has no storm peaks yet. Call fit first.")

    def unsuited(self, record: Record) -> str | None:
        if record.time is None:
            what = "a table of frequencies" if record.weights is not None else "a record without times"
            return f"storms cannot be told apart in {what}"
        years = record.observed_years or 0.0
        if years < FEWEST_YEARS:
            return f"{years:.2g} observed years hold too few storms (at least {FEWEST_YEARS:g} are needed)"
        if len(record) < 4 * self._storms(years):
            return f"{len(record):,} sea states are too few to pick {self._storms(years)} storms from"
        return None

    def _storms(self, years: float) -> int:
        return Count(per_year=self.storms_per_year).number(years)

    def _cloud(self, record: Record) -> Cloud:
        reason = self.unsuited(record)
        if reason:
            raise SeawayError(f"{reason}. Use a model of the distribution of all sea states instead.")
        assert record.observed_years is not None
        years, size = record.observed_years, len(self.names)
        usable, warnings = _usable(unfolded(record), self.names)
        states = np.array([usable[name] for name in self.names]).T  # Sums along a column are then quick.
        space = Space.around(states, self.names, self.coordinates)
        if space is None:
            raise SeawayError(f"one of {', '.join(self.names)} is constant, or follows from the others.")
        normals, storms = sphere(self.angles or self._directions[size], size), self._storms(years)
        if max(storms, 3 * years) * len(normals) > _MOST_PEAKS:
            raise SeawayError(f"that makes over {_MOST_PEAKS:,} peaks. Lower `angles` or `storms_per_year`.")
        return Cloud(usable, states, space, normals, years, storms, warnings)

    @property
    def _space(self) -> Space:
        found = self._projection
        assert found is not None
        return Space(
            self.names, self.coordinates, found.typical, found.storm_height, found.centre, found.factor
        )

    def _levels(self, return_period: float, state_hours: float) -> Floats:
        """Of each row."""
        if self.state_hours is not None and not math.isclose(state_hours, self.state_hours):
            raise SeawayError(
                f"the storm peaks are those of {self.state_hours:g}-hour sea states, and say nothing of "
                f"{state_hours:g}-hour ones. Leave out state_hours."
            )
        periods, ladder = self._ladder()
        if not periods[0] <= return_period <= periods[-1]:
            raise SeawayError(
                f"these storm peaks give return periods from {periods[0] * 1.05:.2g} to a million years, not "
                f"{return_period:g}. For a shorter one, raise `storms_per_year`."
            )
        # Interpolation is linear in the levels, so the place on the ladder serves all rows.
        place = float(level_at(periods, np.arange(len(periods), dtype=float), return_period))
        below, above = ladder[:, math.floor(place)], ladder[:, math.ceil(place)]
        return below + place % 1 * (above - below)

    def _planes(self, levels: Floats, return_period: float) -> HalfPlanes:
        """Those of the directions, and after them those that keep each variable within its limits."""
        found, space, size = self._projection, self._space, len(self.names)
        assert found is not None
        lower = [
            np.exp(-level) * space.typical[column] if space.positive(column) else -level
            for column, level in enumerate(levels[-size:])
        ]
        normals, limits = space.limits(levels[-2 * size : -size], np.array(lower))
        return HalfPlanes(
            normals=np.vstack([found.normals, normals]),
            levels=np.concatenate([levels[: -2 * size] + _CLEARANCE, limits]),
            forward=space.forward,
            back=space.back,
            outside_probability=min(found.states_outside / return_period, 1.0),
            storms_per_year=found.storms_outside / return_period,
        )


def level_at(periods: Floats, levels: Floats, return_period: Any) -> Any:
    """A level between those of a ladder of return periods."""
    return np.interp(np.log(return_period), np.log(periods), levels, left=np.nan)


def running_hours(time: np.ndarray) -> tuple[Indices | slice, Floats]:
    """An order of the rows, and their rising time in it, in hours from the first.

    A resample holds some times more than once. Each further copy is placed whole years after the end of the
    one before, so that its storms count again and keep their season.
    """
    hours = (time - time.min()) / np.timedelta64(1, "h")
    if (np.diff(hours) > 0).all():
        return slice(None), hours
    order = np.argsort(hours, kind="stable")
    copy = np.arange(len(hours)) - np.searchsorted(hours[order], hours[order])
    placed = hours[order] + copy * (hours.max() // _HOURS_PER_YEAR + 2) * _HOURS_PER_YEAR
    rising = np.argsort(placed)
    return order[rising], placed[rising]


def unfolded(record: Record) -> Record:
    """The record at its `running_hours`."""
    assert record.time is not None
    order, hours = running_hours(record.time)
    if isinstance(order, slice):
        return record
    seconds = np.round(hours * 3600).astype("timedelta64[s]")
    return attrs.evolve(record.take(order), time=record.time.min().astype("datetime64[s]") + seconds)


def _usable(record: Record, names: tuple[str, ...]) -> tuple[Record, tuple[str, ...]]:
    possible = np.ones(len(record), dtype=bool)
    for name in names:
        possible &= record[name] > 0 if name in PERIODS else record[name] >= quantity(name).lower
    if possible.mean() < 0.5:
        raise SeawayError("most sea states have a negative value or a period of 0. Check the columns.")
    left = Notice(
        f"Sea states with a negative value or a period of 0 were left out, {(~possible).sum():,} in all.",
        code="impossible-values",
    )
    used = possible if record.weights is None else possible & (record.weights > 0)
    return record if used.all() else record.take(used), () if possible.all() else (left,)
