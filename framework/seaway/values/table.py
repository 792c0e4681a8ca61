"""Columns as a source gives them, before they are recognised."""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.values.account import Dropped
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting
from seaway.values.measured_spectra import MeasuredSpectra


def _arrays(columns: Mapping[str, Any]) -> Mapping[str, NDArray[Any]]:
    found = {heading: np.asarray(cells) for heading, cells in columns.items()}
    for heading, cells in found.items():
        if cells.dtype.kind in "biu":
            found[heading] = cells.astype(float)
        elif cells.dtype.kind in "OU":
            found[heading] = np.array([b"" if c is None else str(c).encode() for c in cells], "S")
    return found


@attrs.frozen(kw_only=True)
class Flag:
    """What a column of quality flags means. A value that is neither good nor bad draws a notice.

    Attributes:
        column: its heading.
        good, bad: the flags whose values are kept, and those whose values are left out.
        covers: the headings of the values that it judges, or None for whole rows.
    """

    column: str
    good: tuple[float, ...]
    bad: tuple[float, ...]
    covers: tuple[str, ...] | None = None


@attrs.frozen(eq=False, kw_only=True)
class Table(Lasting):
    """What a reader yields. The framework finds times, names, units and missing values that it leaves.

    Attributes:
        columns: equally long arrays or lists by heading. They become floats, datetime64 or UTF-8 bytes.
        time: the UTC time of each row, where the reader has it.
        units: by heading, where the heading itself does not tell.
        names: the name of a heading's variable, where the format fixes it.
        meanings: the CF standard name of a heading.
        descriptions: what the source says of a heading in words: its long name, then remarks, a line each.
        flags: the quality flags whose meaning the format tells.
        missing: the numbers that the source says mark a missing value.
        station: the place that the reader chose, where the source has several.
        vacant: why a column has no value at that place. It is an error unless another file has some.
        spectra: the measured spectrum of each row.
        lines: the line of the file that each row stands on, for messages.
        dropped, notes, warnings: what the reader left out, chose, and has reason to doubt.
    """

    columns: Mapping[str, NDArray[Any]] = attrs.field(converter=_arrays)
    time: NDArray[np.datetime64] | None = None
    units: Mapping[str, str] = attrs.field(factory=dict)
    names: Mapping[str, str] = attrs.field(factory=dict)
    meanings: Mapping[str, str] = attrs.field(factory=dict)
    descriptions: Mapping[str, str] = attrs.field(factory=dict)
    flags: tuple[Flag, ...] = ()
    missing: tuple[float, ...] = ()
    station: str = ""
    vacant: Mapping[str, str] = attrs.field(factory=dict)
    spectra: MeasuredSpectra | None = None
    lines: NDArray[np.integer] | None = None
    dropped: tuple[Dropped, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        parts = (*self.columns.values(), self.time, self.spectra, self.lines)
        lengths = {len(part) for part in parts if part is not None}
        if len(lengths) > 1:
            raise SeawayError(
                f"the columns must be equally long, but have {min(lengths)} to {max(lengths)} rows."
            )

    def place(self, row: int) -> str:
        """Where a row stands, as a message names it.

        Args:
            row: its number, from 0.

        Returns:
            A text such as "line 12" or "row 3".
        """
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def take(self, rows: NDArray[Any]) -> Self:
        """Pick some rows.

        Args:
            rows: indices or a mask.

        Returns:
            The table of those rows.
        """
        return attrs.evolve(
            self,
            columns={heading: cells[rows] for heading, cells in self.columns.items()},
            time=None if self.time is None else self.time[rows],
            spectra=None if self.spectra is None else self.spectra.take(rows),
            lines=None if self.lines is None else self.lines[rows],
        )

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))
