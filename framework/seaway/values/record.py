"""A record of sea states."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.values.account import Account
from seaway.values.arrays import Floats
from seaway.values.circular import Angles
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, unknown
from seaway.values.measured_spectra import MeasuredSpectra
from seaway.values.variables import HOURS_PER_YEAR, is_angle, leading, quantity
from seaway.values.wind import WindReference

if TYPE_CHECKING:
    import pandas as pd


@attrs.frozen(eq=False, kw_only=True)
class Sampling:
    """How a variable is sampled that does not share the intervals of its record.

    Attributes:
        state_hours, spacing_hours: as in a record of this variable alone.
        factors: what the record's weights are multiplied by for this variable, or None for 1.
    """

    state_hours: float
    spacing_hours: float
    factors: Floats | None = None

    def take(self, rows: NDArray[Any] | slice) -> Self:
        """The same for some of the rows."""
        return self if self.factors is None else attrs.evolve(self, factors=self.factors[rows])


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Record(Plotted):
    """Sea states, one a row, in SI units and in order of time. Get one from `seaway.read`.

    Where variables differ in their sampling, `state_hours`, `weights`, `states` and `observed_years` are
    those of the waves; `select` gives those of any other variables.

    `record["hs"]` gives the values of one variable, and `len(record)` the number of rows.

    Attributes:
        columns: the values of each variable; NaN marks a missing one.
        time: the UTC time of each row, or None where the source has none.
        weights: how many sea states each row stands for, or None for one each. Scatter tables have them, and
            so have records whose sampling interval changes.
        state_hours: the duration of one sea state in hours, or None where it is not known.
        spacing_hours: the observed time that one sea state stands for, where that is not `state_hours`.
        time_share: below 1 if the rows were cut from the observed time, as those of one sector are.
        spectra: the measured spectrum of each row, where the source has them.
        wind: the `height` in m and the averaging time in `seconds` of the wind speed; None if not stated.
        units: the units of variables whose names are not standard.
        sources: the files that were read.
        warnings: what reading changed or left out.
        account: what each column was taken to be, and what was dropped.
        sampling: seaway's own account of the variables that are sampled at other intervals than the waves.
            Leave it out.

    Examples:
        >>> import seaway
        >>> record = seaway.read({"hs": [1.2, 2.5, 3.1], "tz": [5.0, 6.2, 7.0]}, state_hours=3)
        >>> record.variables, record.unit("hs"), len(record.take(record["hs"] > 2))
        (('hs', 'tz'), 'm', 2)
    """

    columns: Mapping[str, Floats]
    time: NDArray[np.datetime64] | None = None
    weights: Floats | None = None
    state_hours: float | None = None
    spacing_hours: float | None = None
    time_share: float = 1.0
    spectra: MeasuredSpectra | None = None
    wind: WindReference = attrs.field(factory=WindReference)
    units: Mapping[str, str] = attrs.field(factory=dict)
    sources: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    account: Account = attrs.field(factory=Account)
    _sampling: Mapping[str, Sampling] = attrs.field(factory=dict)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the columns."""
        return tuple(self.columns)

    @property
    def states(self) -> float:
        """The number of sea states: the rows that hold one, or the sum of their weights."""
        name = leading(self.columns)
        if self.weights is None and name is not None:
            return float(len(self) - np.count_nonzero(np.isnan(self.columns[name])))
        return float(self._counts().sum())

    @property
    def hours(self) -> Floats | None:
        """The observed time that each row stands for; 0 in a row without a sea state."""
        spacing = self.spacing_hours or self.state_hours
        return None if spacing is None else self._counts() * spacing

    @property
    def observed_years(self) -> float | None:
        """The time that the sea states cover, without the gaps, in years of 365.25 days."""
        spacing = self.spacing_hours or self.state_hours
        return None if spacing is None else self.states * spacing / HOURS_PER_YEAR

    def unit(self, name: str) -> str:
        """The unit of a variable.

        Args:
            name: the variable.

        Returns:
            The unit, or an empty text where it is not known. That of the wind speed holds its stated height
            and averaging time, as in "m/s at 10 m over 1 h".
        """
        if self._own_name(name) == "wind_speed" and self.wind != WindReference():
            return self.wind.unit
        return self.units.get(name) or quantity(self._own_name(name)).unit

    def is_angle(self, name: str) -> bool:
        """Whether a variable is a direction in degrees, so that 359 lies next to 1.

        Args:
            name: the variable.

        Returns:
            True for a direction.
        """
        return is_angle(self._own_name(name), self.unit(name))

    def select(self, names: Iterable[str]) -> Self:
        """The named variables, in the rows where all of them are present.

        The duration of a sea state becomes that of the variable that is sampled least often.

        Args:
            names: the variables to keep.

        Returns:
            A record with no missing value.

        Raises:
            SeawayError: if no row has all of them.
        """
        columns = {name: self[name] for name in names}
        complete = ~np.any([np.isnan(column) for column in columns.values()], axis=0)
        if not complete.any():
            for name in (name for name, column in columns.items() if len(self) and np.isnan(column).all()):
                raise SeawayError(f"every value of {name} is missing or impossible. See `seaway inspect`.")
            raise SeawayError(f"no row of the record has all of {', '.join(columns)}.")
        units = {**self.units, **{name: self.unit(name) for name in columns.keys() - self.columns.keys()}}
        timing = self._timing([self._own_name(name) for name in columns])
        chosen = attrs.evolve(self, columns=columns, units=units, sampling={}, **timing)
        return chosen if complete.all() else chosen.take(complete)

    def take(self, rows: NDArray[Any] | slice) -> Self:
        """Pick some rows.

        The new record's `observed_years` are those of the picked rows alone, so its return periods count only
        that time. For design values by direction or month, give the whole record and ask for `sectors` or
        `months`.

        Args:
            rows: indices, a mask or a slice.

        Returns:
            The record of those rows.
        """
        return attrs.evolve(
            self,
            columns={name: column[rows] for name, column in self.columns.items()},
            time=None if self.time is None else self.time[rows],
            weights=None if self.weights is None else self.weights[rows],
            spectra=None if self.spectra is None else self.spectra.take(rows),
            sampling={name: own.take(rows) for name, own in self._sampling.items()},
        )

    def to_frame(self) -> "pd.DataFrame":
        """A column for each variable, with the times as the index, and a column `weight` if rows differ."""
        import pandas as pd

        index = None if self.time is None else pd.DatetimeIndex(self.time, name="time", tz="UTC")
        weights = {} if self.weights is None else {"weight": self.weights}
        return pd.DataFrame(weights | dict(self.columns), index=index)

    def _own_name(self, name: str) -> str:
        """A variable also answers to the name of its column in the source, such as Hmax."""
        return name if name in self.columns else self.account.aliases.get(name, name)

    def _counts(self) -> Floats:
        name = leading(self.columns)
        present = np.ones(len(self)) if name is None else 1.0 - np.isnan(self.columns[name])
        return present if self.weights is None else present * self.weights

    def _timing(self, names: Iterable[str]) -> dict[str, Any]:
        """The attributes that change in a record of some variables alone."""
        if self.state_hours is None or not self._sampling.keys() & set(names):
            return {}
        shared = Sampling(state_hours=self.state_hours, spacing_hours=self.spacing_hours or self.state_hours)
        each = [self._sampling.get(name, shared) for name in names]
        slowest = max(each, key=lambda own: own.spacing_hours)
        weights = self.weights
        if any(own.factors is not None for own in each):
            spans = [
                own.spacing_hours * (np.ones(len(self)) if own.factors is None else own.factors)
                for own in each
            ]
            weights = np.max(spans, axis=0) / slowest.spacing_hours * (1.0 if weights is None else weights)
            weights = None if np.allclose(weights, 1, rtol=1e-12, atol=0) else weights
        spacing = None if slowest.spacing_hours == slowest.state_hours else slowest.spacing_hours
        return {"state_hours": slowest.state_hours, "spacing_hours": spacing, "weights": weights}

    def __getitem__(self, name: str) -> Floats:
        if not isinstance(name, str):
            raise SeawayError('name a variable of the record, as in record["hs"]. `take` picks its rows.')
        if name not in self:
            raise unknown("variable", name, self.columns)
        column = self.columns[self._own_name(name)]
        return np.asarray(column).view(Angles) if self.is_angle(name) else column

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._own_name(name) in self.columns

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __repr__(self) -> str:
        years = "" if self.observed_years is None else f", {self.observed_years:.3g} observed years"
        return f"<Record of {', '.join(self.columns)}: {len(self):,} rows{years}>"


def samplings_of(record: Record) -> Mapping[str, Sampling]:
    """How those variables of a record are sampled that do not share its intervals."""
    return record._sampling
