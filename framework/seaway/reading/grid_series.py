"""The variables of a dataset at one point, as the columns of a table."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.reading.calendars import times_of
from seaway.reading.cf_flags import flag_of, is_ancillary, judges_rows, outside_valid_range, subjects_of
from seaway.reading.flags import named_like_a_flag
from seaway.reading.grid_axes import attribute, names_stations
from seaway.values.account import Dropped
from seaway.values.arrays import Floats, Indices
from seaway.values.table import Flag, Table

_LEVELS = ("depth", "deph", "height", "altitude", "z", "level", "expver")


@attrs.frozen
class Point:
    """A dataset, the index of one of its points, the dimension of time and the variable that has it."""

    dataset: Any
    index: dict[str, int]
    axis: str
    clock: str | None

    def table(self) -> Table:
        """Each variable that has one value for each time, or one for each of a few depths or heights."""
        names = [str(name) for name in self.dataset.data_vars if name != self.clock and self._along(name)]
        series = {name: self._series(name) for name in names}
        origin = {heading: name for name in names for heading in series[name]}
        columns = {heading: cells for name in names for heading, cells in series[name].items()}
        flags = [flag for name in names for flag in self._flags(name, series)]
        for heading, outside in self._outside_valid_ranges(origin, columns).items():
            columns[f"{heading}_valid_range"] = outside
            flags.append(Flag(column=f"{heading}_valid_range", good=(0,), bad=(1,), covers=(heading,)))
        units = self._attributes(origin, "units")
        units |= {
            heading: "s" for heading, name in origin.items() if self.dataset.variables[name].dtype.kind == "m"
        }
        warnings: tuple[str, ...] = ()
        if self.clock:
            times, warnings = times_of(self.dataset.variables[self.clock])
            columns = {self.clock: times} | columns
            units |= self._attributes({self.clock: self.clock}, "units")
        rows, reason = self.dataset.sizes[self.axis], "not one value for each time"
        return Table(
            columns=columns,
            units=units,
            meanings=self._attributes(origin, "standard_name"),
            descriptions=self._attributes(
                origin, "long_name", "direction_convention", "convention", "comment"
            ),
            flags=tuple(flags),
            dropped=tuple(
                Dropped(count=rows, column=name, reason=reason) for name in names if not series[name]
            ),
            warnings=warnings,
        )

    def _attributes(self, origin: dict[str, str], *keys: str) -> dict[str, str]:
        """By heading, a line for each key."""
        found = {
            heading: "\n".join(str(attribute(self.dataset.variables[name], key)) for key in keys).rstrip()
            for heading, name in origin.items()
        }
        return {heading: text for heading, text in found.items() if text}

    def _is_flag(self, name: str) -> bool:
        """Ancillary variables are also errors and counts, but those are not stored in single bytes."""
        variable = self.dataset.variables[name]
        if named_like_a_flag(name) or len(attribute(variable, "flag_meanings")) > 0:
            return True
        return np.dtype(variable.encoding.get("dtype", variable.dtype)).itemsize == 1 and is_ancillary(
            self.dataset, name
        )

    def _along(self, name: str) -> bool:
        """Copernicus gives the flag of the position a dimension of its own, as long as that of time."""
        variable = self.dataset.variables[name]
        if variable.dtype.kind not in "fium":
            return variable.dims == (self.axis,) and (
                names_stations(name, variable) or named_like_a_flag(name)
            )
        as_long = variable.shape == (self.dataset.sizes[self.axis],)
        return self.axis in variable.dims or (as_long and name.lower() == "position_qc")

    def _at_point(self, name: str) -> Any:
        variable = self.dataset.variables[name].isel(self.index, missing_dims="ignore")
        if variable.ndim == 1:
            return variable
        single = [axis for axis in variable.dims if axis != self.axis and variable.sizes[axis] == 1]
        return variable.squeeze(single).transpose(self.axis, ...)

    def _series(self, name: str) -> dict[str, NDArray[Any]]:
        variable = self._at_point(name)
        if variable.dtype.kind not in "fium":
            texts = np.char.strip(variable.values.astype("S" if variable.dtype.kind == "S" else "U"))
            in_digits = self._is_flag(name) and np.char.isdigit(texts).all()
            return {name: texts.astype(float) if in_digits else texts}
        if variable.ndim == 1:
            return {name: _floats(variable)}
        if variable.ndim > 2 or str(variable.dims[1]).lower() not in _LEVELS:
            return {}
        subjects = map(self._at_point, subjects_of(self.dataset, name) if self._is_flag(name) else ())
        guide = next((subject for subject in subjects if subject.dims == variable.dims), variable)
        levels = _levels(guide, self.dataset.variables.get(guide.dims[1]))
        if attribute(guide, "standard_name") == "depth" and len(levels) > 1:  # The levels themselves.
            return {}
        values, rows = _floats(variable), np.arange(len(variable))
        return {f"{name}{suffix}": values[rows, level] for suffix, level in levels.items()}

    def _outside_valid_ranges(self, origin: dict[str, str], columns: dict[str, Any]) -> dict[str, Any]:
        """For each column that leaves the range which its variable declares: 1 where it does, and else 0."""
        found = {}
        for heading, name in origin.items():
            if columns[heading].dtype.kind == "f" and not self._is_flag(name):
                outside = outside_valid_range(self.dataset.variables[name], columns[heading])
                if np.any(outside):
                    found[heading] = np.asarray(outside, float)
        return found

    def _flags(self, name: str, series: dict[str, dict[str, NDArray[Any]]]) -> list[Flag]:
        if not self._is_flag(name):
            return []
        found = []
        for heading, cells in series[name].items():
            suffix = heading.removeprefix(name)
            covers = tuple(
                judged
                for subject in subjects_of(self.dataset, name)
                for judged in series.get(subject, ())
                if judged.endswith(suffix)
            )
            whole_rows = judges_rows(self.dataset, name, self.clock)
            flag = None
            if cells.dtype.kind == "f" and (covers or whole_rows):
                flag = flag_of(self.dataset.variables[name], heading, cells, None if whole_rows else covers)
            if flag is None and not named_like_a_flag(name):  # Nothing else would tell that it is one.
                flag = Flag(column=heading, good=(), bad=())
            found.append(flag)
        return [flag for flag in found if flag is not None]


def _floats(variable: Any) -> Floats:
    values = variable.values
    return values / np.timedelta64(1, "s") if values.dtype.kind == "m" else values.astype(float)


def _levels(variable: Any, coordinate: Any) -> dict[str, Indices]:
    """For each series of a variable, the end of its heading and its level at each time.

    A buoy has each sensor at one depth at a time, and ERA5's final and preliminary data take turns. Levels
    that differ at one time are series of their own.
    """
    values, axis = _floats(variable), variable.dims[1]
    present = np.isfinite(values)
    differ = np.fmax.reduce(values, axis=1, initial=-np.inf) > np.fmin.reduce(values, axis=1, initial=np.inf)
    if axis == "expver" or (axis != "height" and not differ.any()):
        return {"": present.argmax(axis=1)}
    suffixes = [f"_{i + 1}" for i in range(values.shape[1])]
    if coordinate is not None and coordinate.dims == (axis,) and coordinate.dtype.kind in "fiu":
        suffixes = [f"_{level:g}m" for level in coordinate.values]
    return {suffixes[i]: np.full(len(values), i) for i in np.flatnonzero(present.any(axis=0))}
