"""A record cut into parts that are about independent, and new records drawn from those parts."""

from functools import cached_property
from typing import Literal, Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.inference.parametric import attach
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR, leading

Kind: TypeAlias = Literal["year", "storm", "state"]

FEWEST_YEARS, FEWEST_STORMS = 5, 20
STORM_HOURS = (120.0, 360.0)
"""A storm block ends in the calmest sea state that lies from 5 to 15 days after its start."""
MOST_ROWS = 20_000_000
_SMALL_SHARE = 0.5
_YEAR = np.timedelta64(round(HOURS_PER_YEAR), "h")
_MONTH = np.timedelta64(round(HOURS_PER_YEAR * 5), "m")


@attrs.frozen(eq=False, kw_only=True)
class Blocks:
    """The rows of a record in blocks. A resample is a count for each block: how often it was drawn.

    Attributes:
        numbers: the block of each row, from 0 up and with none empty.
        seasons: the season of each block. Blocks are drawn within it, so a resample keeps the mix.
        times: of the rows, where years are all moved into one; None for single sea states.
        year: the step by which copies are moved in time.
        consecutive: whether a subset of years is one run of them, in which the first follows the last.
    """

    kind: Kind
    record: Record
    numbers: Indices
    seasons: Indices
    times: NDArray[np.datetime64] | None = None
    year: np.timedelta64 = _YEAR
    consecutive: bool = False

    def __len__(self) -> int:
        return len(self.seasons)

    @property
    def effective(self) -> float:
        """The number of equal blocks that hold as much evidence: fewer where gaps have thinned some."""
        if self._table:
            return self.record.states
        sizes = np.bincount(self.numbers, self.record.weights)
        return float(sizes.sum() ** 2 / (sizes**2).sum())

    @property
    def freedom(self) -> float:
        """The degrees of freedom of a variance between the blocks."""
        return self.effective - len(self._by_season)

    @cached_property
    def _years(self) -> float | None:
        return self.record.observed_years

    @property
    def _table(self) -> bool:
        return self.record.time is None and self.record.weights is not None

    def share(self, years: float | None) -> float:
        """A length in years as a multiple of the record's; None stands for the record's own."""
        if years is None:
            return 1.0
        if not self._years:
            raise SeawayError("a subset of years needs the duration of a sea state. Give state_hours.")
        share = years / self._years
        if share * len(self.record) > MOST_ROWS:
            raise SeawayError(f"{years:g} years are more than the limit of {MOST_ROWS:,} sea states.")
        if self.kind == "year" and years != round(years):
            raise SeawayError(f'{years:g} years cannot be made of whole years. Set block = "storm".')
        if self.consecutive and (self.kind != "year" or years >= len(self)):
            raise SeawayError(
                f'consecutive subsets need block = "year", and more years than their own {years:g}.'
            )
        return share

    def draw(self, rng: np.random.Generator, years: float | None = None) -> Indices:
        """A resample with replacement, about as long as the record or as some years."""
        if not self._table:
            return np.bincount(self._drawn(rng, years), minlength=len(self))
        assert self.record.weights is not None
        total = self.record.weights.sum()
        return rng.multinomial(max(round(self.share(years) * total), 1), self.record.weights / total)

    def _drawn(self, rng: np.random.Generator, years: float | None) -> Indices:
        """The number of each block that is drawn."""
        share = self.share(years)
        if self.consecutive and years is not None:
            return (rng.choice(len(self), p=self._fullness) + np.arange(round(years))) % len(self)
        if self.kind == "year" and years is not None:
            return rng.choice(len(self), round(years), p=self._fullness)
        return np.concatenate([rng.choice(own, max(round(share * len(own)), 1)) for own in self._by_season])

    def draw_weighted(self, rng: np.random.Generator, years: float | None = None) -> Record:
        """`weighted` of a `draw`. A small subset of single sea states takes no pass over the whole record."""
        if self.kind != "state" or self._table or self.share(years) > _SMALL_SHARE:
            return self.weighted(self.draw(rng, years))
        return self._with_weights(*np.unique(self._row_of_block[self._drawn(rng, years)], return_counts=True))

    @cached_property
    def _row_of_block(self) -> Indices:
        return np.argsort(self.numbers).astype(np.int32)

    @cached_property
    def _by_season(self) -> list[Indices]:
        return [np.flatnonzero(self.seasons == season) for season in np.unique(self.seasons)]

    @cached_property
    def _fullness(self) -> Floats:
        """A subset of years should seldom get the stub at the record's end in place of one."""
        sizes = np.bincount(self.numbers, self.record.weights)
        return sizes / sizes.sum()

    def sorted_by(self, name: str) -> Self:
        """The same blocks, for `weighted` alone, in a variable's order: then no refit has to sort it."""
        if self._table:
            return self
        order = np.argsort(self.record[name], kind="stable")
        return attrs.evolve(self, record=self.record.take(order), numbers=self.numbers[order], times=None)

    def weighted(self, counts: Indices) -> Record:
        """A resample without copies and without times: each row's weight says how often it was drawn."""
        rows = np.flatnonzero((counts > 0)[self.numbers])
        return self._with_weights(rows, counts[self.numbers[rows]])

    def _with_weights(self, rows: Indices, counts: Indices) -> Record:
        drawn = attach(self.record, time=None).take(rows.astype(np.intp, copy=False))
        own = 1.0 if self._table or drawn.weights is None else drawn.weights
        return attach(drawn, weights=own * counts)

    def copied(self, counts: Indices) -> Record:
        """A resample as a record that could have been observed.

        Times rise and keep their season, and a storm that was drawn twice happens twice, years apart.
        Single sea states have no times, as they make no storms.
        """
        if self._table:
            return self.weighted(counts)
        if self.times is None:
            return attrs.evolve(self.record, time=None).take(np.repeat(np.arange(len(counts)), counts))
        order = np.lexsort((self.times, self.numbers))
        members = np.split(order, np.cumsum(np.bincount(self.numbers))[:-1])
        drawn = np.concatenate([np.flatnonzero(counts > copy) for copy in range(counts.max())])
        if self.kind == "year":
            years = np.arange(len(drawn))
        else:
            span = (self.times[-1] - self.times[0]) // self.year + 2
            years = np.cumsum(np.diff(drawn, prepend=-1) <= 0) * span
        parts = [members[block] for block in drawn]
        rows, shifts = np.concatenate(parts), np.repeat(years, list(map(len, parts)))
        return attrs.evolve(self.record.take(rows), time=self.times[rows] + shifts * self.year)


def blocks_of(record: Record, kind: Kind | None) -> tuple[Blocks, list[str]]:
    """The blocks that were asked for, or else the longest that a record allows, and what to beware of."""
    record = attrs.evolve(record, spectra=None)
    if kind == "state":
        return state_blocks(record), [
            "Single sea states were resampled as if they were independent. Those of a real record are not, "
            "so the bands are too narrow, often several times: they compare methods, and no more."
        ]
    if record.time is None:
        what = "a record without times" if record.weights is None else "a table of frequencies"
        raise SeawayError(
            f"years and storms cannot be told apart in {what}, so its sampling error is unknown. Use the "
            'time series, or set block = "state" if the sea states are independent, as storm peaks are.'
        )
    warnings: list[str] = []
    if kind != "storm":
        years = year_blocks(record)
        if round(years.effective) >= FEWEST_YEARS:
            return years, []
        text = (
            f"Resampling years takes {FEWEST_YEARS} of them, and the record has "
            f"{record.observed_years or years.effective:.2g}, so storms were resampled instead. The bands "
            "miss how years differ, and are likely too narrow."
        )
        warnings.append(Notice(text, code="few-years"))
    storms = storm_blocks(record)
    if storms.effective < FEWEST_STORMS:
        raise SeawayError(
            f"the record is too short to resample: it holds {storms.effective:.0f} spells of weather of 5 "
            f"to 15 days, and at least {FEWEST_STORMS} are needed. Use a longer record."
        )
    return storms, warnings


def year_blocks(record: Record) -> Blocks:
    """Years that begin in the calmest month, so that a storm season stays whole.

    The months before the first such beginning complete the last year. Less than half a year beyond the
    record's whole years is a block of its own.
    """
    times, values = _times(record), _roughness(record)
    january = times[0].astype("datetime64[Y]").astype(times.dtype)
    months = (times - january) // _MONTH % 12
    with np.errstate(invalid="ignore"):
        calmest = int(np.nanargmin(np.bincount(months, values) / np.bincount(months)))
    span = times[-1] - times[0]
    whole, year = max(round(span / _YEAR), 1), _YEAR
    if whole * _YEAR <= span < whole * _YEAR + _MONTH // 2:  # Leap days make no block: the years share them.
        year = (span // whole).astype(_YEAR.dtype) + 1
    passed = (times - (january + calmest * _MONTH)) // year
    years = np.where(times - times[0] < whole * year, passed % whole, whole)
    present, numbers = np.unique(years, return_inverse=True)
    seasons = np.zeros(len(present), dtype=np.intp)
    moved = times - passed * year
    return Blocks(kind="year", record=record, numbers=numbers, seasons=seasons, times=moved, year=year)


def storm_blocks(record: Record) -> Blocks:
    """Spells of weather from one calm to another, in four seasons."""
    times, values = _times(record), _roughness(record)
    hours, starts = (times - times[0]) / np.timedelta64(1, "h"), [0]
    while True:
        first, last = np.searchsorted(hours, hours[starts[-1]] + np.array(STORM_HOURS))
        if first == len(hours):
            break
        starts.append(int(first + values[first : max(last, first + 1)].argmin()))
    numbers = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(hours)))
    seasons = (times[starts].astype("datetime64[M]").astype(np.intp) + 1) % 12 // 3
    return Blocks(kind="storm", record=record, numbers=numbers, seasons=seasons, times=times)


def state_blocks(record: Record) -> Blocks:
    """Each sea state by itself."""
    if record.time is None and record.weights is not None and (record.weights % 1).any():
        raise SeawayError(
            "the table holds shares and not counts, so the number of its sea states is unknown, and with "
            "it the sampling error. Give counts."
        )
    rows = np.arange(len(record))
    return Blocks(kind="state", record=record, numbers=rows, seasons=np.zeros_like(rows))


def _times(record: Record) -> NDArray[np.datetime64]:
    """Copies are placed centuries ahead, where nanoseconds would overflow."""
    assert record.time is not None
    return record.time.astype("datetime64[ms]")


def _roughness(record: Record) -> Floats:
    """What tells a calm from a storm: the waves, or else the first variable."""
    values = record[leading(record.columns) or record.variables[0]]
    return np.nan_to_num(values, nan=float(np.nanmean(values)))
