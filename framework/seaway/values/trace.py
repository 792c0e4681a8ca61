"""One variable of a record, or one channel of a signal, as a check sees it."""

from collections.abc import Iterable
from functools import cached_property

import attrs
import numpy as np

from seaway.values.arrays import Floats, Indices
from seaway.values.faults import Fault
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.variables import STANDARD, with_unit
from seaway.values.wind import WindReference

_UNTIMED_HOURS = 6.0
"""The step that is assumed between rows without times: a long one, so that a steep rise passes."""
_OFFSETS = {"m": 0.5, "m/s": 3.0, "s": 0.01}
_SAMPLE = 8000
_PLACES = (np.arange(_SAMPLE) + np.arange(_SAMPLE) * (5**0.5 - 1) / 2 % 1) / _SAMPLE
"""Spread by the golden ratio, so that they keep step with no period in the data."""


@attrs.frozen(eq=False, kw_only=True)
class Trace:
    """The values of one variable or channel that are present, in order. A position is an index into them.

    What several checks need is worked out once, on first use.

    Attributes:
        source: the record or signal, without what earlier checks left out.
        name: that of the variable or channel.
    """

    source: Record | Signal
    name: str

    @cached_property
    def rows(self) -> Indices:
        """The row of the source that each value stands in."""
        return np.flatnonzero(~np.isnan(self.source[self.name]))

    @cached_property
    def values(self) -> Floats:
        """Those that are present."""
        column = np.asarray(self.source[self.name], dtype=float)
        missing = np.isnan(column)
        return column[~missing] if missing.any() else column

    @property
    def unit(self) -> str:
        """Empty where it is not known."""
        source = self.source
        if isinstance(source, Record):
            return WindReference.split(source.unit(self.name))[0]
        return source.units.get(self.name, "")

    @property
    def standard(self) -> bool:
        """Whether it is a standard variable of a record, whose physics is known."""
        return isinstance(self.source, Record) and self.name in STANDARD

    @property
    def is_angle(self) -> bool:
        """Whether it goes round the compass."""
        return isinstance(self.source, Record) and self.source.is_angle(self.name)

    @property
    def is_magnitude(self) -> bool:
        """Whether it is a standard height, period or speed, whose changes are told as ratios."""
        return self.standard and not self.is_angle and STANDARD[self.name].lower == 0

    @property
    def record(self) -> Record:
        """The source, for a check of records."""
        assert isinstance(self.source, Record)
        return self.source

    @cached_property
    def hours(self) -> Floats:
        """The time of each value of a record, since 1970 or else since its first row."""
        record = self.record
        if record.time is None:
            return self.rows.astype(np.float64) * (record.state_hours or _UNTIMED_HOURS)
        time = record.time if len(self.values) == len(record) else record.time[self.rows]
        return time.astype("datetime64[s]", copy=False).view(np.int64).astype(np.float64) / 3600

    @cached_property
    def intervals(self) -> Floats:
        """The hours from each value of a record to the next."""
        return np.diff(self.hours)

    @cached_property
    def levels(self) -> Floats:
        """The values on a scale where calms and storms vary alike: for a magnitude, ln(value + offset)."""
        if not self.is_magnitude:
            return self.values
        levels = np.maximum(self.values, 0)
        levels += _OFFSETS[STANDARD[self.name].unit]
        return np.log(levels, out=levels)

    @cached_property
    def steps(self) -> Floats:
        """The size of the change from each level to the next; for an angle, the shorter way round."""
        sizes = np.diff(self.levels)
        np.abs(sizes, out=sizes)
        return np.minimum(sizes, np.abs(360 - sizes)) if self.is_angle else sizes

    @cached_property
    def roughness(self) -> float:
        """The step that one change in a hundred exceeds, or would if faults did not add to them."""
        steps = sample(self.steps)
        if np.count_nonzero(steps) < _SAMPLE / 8:
            steps = sample(self.steps[self.steps > 0])
        if not steps.any():
            return 0.0
        steps = np.sort(steps[steps > 0])
        common, rare = (steps[int(share * (len(steps) - 1))] for share in (0.9, 0.99))
        return float(min(rare, 3 * common))

    @cached_property
    def runs(self) -> tuple[Indices, Indices]:
        """Where each run of equal values starts, and its length."""
        starts = np.flatnonzero(np.append(True, self.values[1:] != self.values[:-1]))
        return starts, np.diff(starts, append=len(self.values))

    @cached_property
    def tally(self) -> tuple[Floats, Indices]:
        """The distinct values, rising, and how often each occurs."""
        return np.unique(self.values, return_counts=True)

    def has(self, name: str) -> bool:
        """Whether the source is a record with some variable.

        Args:
            name: the variable.

        Returns:
            True if `beside` can give it.
        """
        return isinstance(self.source, Record) and name in self.source

    def beside(self, name: str) -> Floats:
        """Another variable in the same rows; NaN where it is missing.

        Args:
            name: the other variable.

        Returns:
            A value for each position.
        """
        column = self.source[name]
        return column if len(column) == len(self.values) else column[self.rows]

    def when(self, position: int) -> str:
        """The time of a value, or else its place, as a message gives it.

        Args:
            position: an index into `values`.

        Returns:
            A text such as "2005-03-01 12:00" or "row 12".
        """
        return place_of(self.source, int(self._rows_at(np.array(position))))

    def amount(self, value: float) -> str:
        """Write a value for a message.

        Args:
            value: in the unit of the variable.

        Returns:
            A text such as "7.125 m".
        """
        return with_unit(value, self.unit, 4)

    def fault(
        self, code: str, positions: Indices, text: str, *, certain: bool = False, also: Iterable[str] = ()
    ) -> Fault:
        """Report a fault.

        Args:
            code: its kind, such as "spike".
            positions: indices into `values`. Give none for a fault of the whole.
            text: what was found and where, in whole sentences.
            certain: whether the values are no sea states at all. Screening then leaves them out of a record.
            also: other variables that are as faulty in those rows.

        Returns:
            The fault, for a check to yield.
        """
        variables = tuple(dict.fromkeys([self.name, *also]))
        rows = self._rows_at(np.sort(np.asarray(positions, dtype=np.intp)))
        return Fault(code=code, variables=variables, rows=rows, text=text, certain=certain)

    def _rows_at(self, positions: Indices) -> Indices:
        return positions if len(self.values) == len(self.source) else self.rows[positions]


def sample(values: Floats) -> Floats:
    """Some thousands of values, evenly spread: enough for a quantile, at a cost that does not grow.

    Args:
        values: an array of any length.

    Returns:
        At most 8,000 of them.
    """
    if len(values) <= _SAMPLE:
        return values
    return values[(_PLACES * len(values)).astype(np.intp)]


def place_of(source: Record | Signal, row: int) -> str:
    """The time of a row, or else its number among the rows of data, counted from 1."""
    if source.time is None:
        return f"{'row' if isinstance(source, Record) else 'sample'} {row + 1:,}"
    if isinstance(source, Signal):
        return f"{round(float(source.time[row]), 4):.14g} s"
    return str(source.time[row].astype("datetime64[m]")).replace("T", " ")
