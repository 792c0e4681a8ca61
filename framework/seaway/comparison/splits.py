"""How a record is divided to judge models: into folds that a fit does not see, and blocks that show noise."""

import attrs
import numpy as np

from seaway.comparison.blocks import FEWEST_STORMS, FEWEST_YEARS, storm_blocks, year_blocks
from seaway.values.arrays import Indices
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import in_years

STRETCHES = 10
"""Of consecutive rows, which stand for years in a record without times."""


@attrs.frozen(eq=False)
class Split:
    """The rows of a record in blocks that are about independent, and in folds.

    Attributes:
        blocks, folds: the number of each row's block and fold, from 0 up. All are 0 where there is one.
        block, fold: what they are made of, in words.
        warnings: why the noise between these blocks may mislead.
    """

    record: Record
    blocks: Indices
    folds: Indices
    block: str | None = None
    fold: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def fold_count(self) -> int:
        return int(self.folds.max()) + 1

    def rows_of(self, sample: Record) -> Indices:
        """Where the sea states that a score picked from the record lie in it."""
        if self.block is None:
            return np.zeros(len(sample), dtype=np.intp)
        if self.record.time is not None and sample.time is not None:
            return np.searchsorted(self.record.time, sample.time).clip(max=len(self.record) - 1)
        rows = self.complete(sample.variables)
        if len(rows) != len(sample):
            raise SeawayError("the model selects sea states, which have no times to tell their blocks by.")
        return rows

    def complete(self, names: tuple[str, ...]) -> Indices:
        """The rows that have all of some variables."""
        return np.flatnonzero(~np.any([np.isnan(self.record[name]) for name in names], axis=0))


def split(record: Record, folds: int = 1) -> Split:
    """Whole years where there are enough, and else spells of weather or, without times, stretches of rows."""
    record, whole = attrs.evolve(record, spectra=None), np.zeros(len(record), dtype=np.intp)
    if record.time is None:
        if record.weights is not None or len(record) < STRETCHES:
            return Split(record, whole, whole)
        stretches, word = np.arange(len(record)) * STRETCHES // len(record), "stretches of rows"
        warning = Notice(
            f"The record has no times, so {STRETCHES} stretches of consecutive rows stand for its years. If "
            "the rows are not in order of time, the ranking and its noise mislead.",
            code="no-times",
        )
        return Split(record, stretches, stretches % folds, word, word, (warning,))
    years, word = year_blocks(record), "whole years"
    by_year = _dealt(years.numbers, min(folds, round(years.effective)))
    if round(years.effective) >= FEWEST_YEARS:
        return Split(record, years.numbers, by_year, word, word)
    storms = storm_blocks(record)
    if storms.effective < FEWEST_STORMS:
        return Split(record, whole, whole)
    spells = "spells of weather"
    warning = Notice(
        f"The scored record holds only {in_years(record.observed_years or years.effective, 2)}, so the noise "
        "is that between spells of weather. It misses how years differ, and few storms decide the ranking.",
        code="few-years",
    )
    if by_year.any():
        return Split(record, storms.numbers, by_year, spells, word, (warning,))
    return Split(record, storms.numbers, storms.numbers % folds, spells, spells, (warning,))


def _dealt(blocks: Indices, folds: int) -> Indices:
    """Each row's fold. The largest blocks go first, each to the emptiest fold, so no stub is one alone."""
    sizes, filled = np.bincount(blocks), np.zeros(folds)
    fold_of = np.zeros(len(sizes), dtype=np.intp)
    for block in np.argsort(-sizes, kind="stable"):
        fold_of[block] = filled.argmin()
        filled[fold_of[block]] += sizes[block]
    return fold_of[blocks]
