"""Numbers that mark a missing value, such as -999. One counts only where it cannot be a measurement."""

from collections.abc import Iterable, Mapping

import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.cells import number
from seaway.reading.ledger import Ledger
from seaway.reading.places import AXES
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.variables import LARGEST, STANDARD, is_angle

_NINES = (9, 9.9, 9.99, 99, 99.9, 99.99, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 999999)
_FILL = 1e19
_USUAL = np.array([*_NINES, 32767, 32768, 65535, _FILL], np.float32)  # As NetCDF files store them.


def marks_in(
    columns: Mapping[str, Floats], factors: Mapping[str, float], stated: Iterable[float], ledger: Ledger
) -> dict[str, Flags]:
    """Where each column of a table is marked as missing.

    In a standard variable a mark lies outside the physical range, so a direction of 99 stays. In any other it
    is further from all the other values than these are from each other. A mark that one column has proved
    is then looked for in the rest.

    Args:
        factors: what turns each column into SI units.
        stated: the marks that the user or the file gives.
    """
    marks = list(stated)
    marked = {name: np.isin(values, marks) for name, values in columns.items()}
    proved: dict[float, Flags] = {}
    bounded = [name for name in columns if name in STANDARD and STANDARD[name].lower == 0]
    for name in bounded:
        rows = _out_of_range(columns[name], name, factors[name])
        marked[name][rows] = True
        for mark in np.unique(columns[name][rows]):
            proved[mark] = proved.get(mark, False) | (columns[name] == mark)
    for name, values in columns.items():
        for mark, elsewhere in proved.items():
            marked[name] |= _also_here(values, mark, elsewhere, marked[name], bounded=name in bounded)
        if name not in bounded:
            marked[name][_far_out(np.where(marked[name], np.nan, values), name, 98.9, ledger)] = True
    return marked


def marks_in_signal(values: Floats, name: str, options: ReadOptions, ledger: Ledger) -> Flags:
    """Where a channel is marked as missing. A lone peak is no rarity here, so a mark has three digits."""
    marked = np.isin(values, stated_marks(options))
    marked[_far_out(np.where(marked, np.nan, values), name, 998.9, ledger)] = True
    return marked


def stated_marks(options: ReadOptions) -> list[float]:
    """The numbers among the user's marks."""
    numbers = (number(str(mark)) for mark in options.missing or ())
    return [mark for mark in numbers if mark is not None]


def without(marked: Flags, values: Floats, name: str, ledger: Ledger) -> Floats:
    """NaN for the marked values."""
    ledger.drop(int(marked.sum()), "marked as missing", name)
    return np.where(marked, np.nan, values) if marked.any() else values


def _suspects(values: Floats, below: float, above: float) -> Indices:
    """The rows that hold one of the usual marks, outside two bounds."""
    rows = np.flatnonzero((values <= below) | (values >= above))
    return rows[np.isin(np.minimum(np.abs(values[rows]), _FILL).astype(np.float32), _USUAL)]


def _out_of_range(values: Floats, name: str, factor: float) -> Indices:
    rows = _suspects(values, -9, 98.9)
    if not len(rows):
        return rows
    others = np.delete(values, rows) * factor
    signed = is_angle(name) and not (others > 180).any() and len(np.unique(others[others < 0])) > 1
    found = values[rows] * factor
    return rows[(found < (-180 if signed else 0)) | (found > LARGEST.get(name, 360.0))]


def _also_here(values: Floats, mark: float, elsewhere: Flags, marked: Flags, *, bounded: bool) -> Flags:
    """A proved mark counts where it keeps the same rows company, or lies beyond an unknown variable."""
    here = (values == mark) & ~marked
    if not here.any():
        return here
    others = values[~here & ~marked & np.isfinite(values)]
    beyond = not len(others) or not others.min() <= mark <= others.max()
    if beyond and not bounded and (mark < 0 or (here & elsewhere).any()):
        return here
    together = here & elsewhere
    return together & (2 * together.sum() > max(here.sum(), elsewhere.sum()))


def _far_out(values: Floats, name: str, smallest: float, ledger: Ledger) -> Indices:
    rows = _suspects(values, -smallest, smallest)
    if not len(rows):
        return rows
    others = np.delete(values, rows)
    others = others[np.isfinite(others)]
    if not len(others):
        return rows
    low, high = others.min(), others.max()
    reach = max(high - low, 0.5 * abs(high), 0.5 * abs(low))
    rows = rows[(values[rows] < low - reach) | (values[rows] > high + reach)]
    if len(rows) and name.lower() not in (*AXES["latitude"], *AXES["longitude"]):
        ledger.warn(
            "guessed-mark",
            f"Took {len(rows):,} values of {name}, such as {values[rows[0]]:g}, as missing. "
            "They are usual marks of a missing value, and lie far from all the others.",
        )
    return rows
