"""From a column as it was written to measured numbers: text, and impossible values."""

from collections.abc import Mapping

import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.cells import advice_for, bare, decimal_mark, is_number, missing_words, number
from seaway.reading.ledger import Ledger
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.table import Table
from seaway.values.variables import LARGEST, MAIN, PERIODS, STANDARD, breaking_height, is_angle


def as_numbers(
    table: Table, heading: str, options: ReadOptions, ledger: Ledger, *, needed: bool
) -> Floats | None:
    """A column as floats, or None if it is text or dates and not `needed`."""
    cells = table.columns[heading]
    if cells.dtype.kind in "fiub":
        return cells.astype(np.float64, copy=False)
    kinds, firsts, which = np.unique(cells.astype("S64"), return_index=True, return_inverse=True)
    texts, marks = [cell.decode(errors="replace") for cell in kinds], missing_words(options)
    decimal = options.decimal or decimal_mark([text for text in texts[:200] if is_number(text)], ";")
    values = [np.nan if bare(text).lower() in marks else number(text, decimal) for text in texts]
    numbers, bad = np.array(values, dtype=float)[which], np.array([value is None for value in values])
    if not bad.any():
        return numbers
    if needed or np.isfinite(numbers).sum() > bad[which].sum():
        row = int(firsts[bad].min())
        raise SeawayError(
            f"{table.place(row)}: {quoted(heading)} holds {quoted(texts[which[row]].strip())}, not a number. "
            f"{advice_for(texts[which[row]])}"
        )
    ledger.drop(len(cells), "not numbers", heading)
    return None


def possible(values: Floats, name: str, table: Table, ledger: Ledger) -> Floats:
    """NaN for what the sea cannot do, with a warning."""
    if name in ("tp_sea", "tp_swell"):  # Models write 0 where that part of the sea is absent.
        ledger.drop(int((values == 0).sum()), "that part of the sea is absent", name)
        values = np.where(values == 0, np.nan, values)
    bad: Flags = np.isinf(values)
    if name in STANDARD and STANDARD[name].lower == 0:
        if is_angle(name) and runs_from_minus_180(values):
            ledger.notes.append(f"{name} ran from -180 to 180 degrees, and now runs from 0 to 360.")
            values = values % 360
        high = values > LARGEST.get(name, 360.0)
        if name in MAIN:
            _check_unit(values, high, name, table)
        bad |= high | ((values <= 0) if STANDARD[name].unit == "s" else (values < 0))
    if not bad.any():
        return values
    ledger.drop(int(bad.sum()), "physically impossible", name)
    row = int(bad.argmax())
    ledger.warn(
        "impossible-values",
        f"Left out {bad.sum():,} impossible values of {name}, such as {values[row]:g} in {table.place(row)}.",
    )
    return np.where(bad, np.nan, values)


def runs_from_minus_180(directions: Floats) -> bool:
    """Whether negative directions are a convention, and not a mark of missing values."""
    known = directions[~np.isnan(directions)]
    return len(np.unique(known[known < 0])) > 1 and bool(np.abs(known).max() <= 180)


def _check_unit(values: Floats, high: Flags, name: str, table: Table) -> None:
    known = int((~np.isnan(values)).sum())
    if high.sum() >= max(10, 0.2 * known):
        raise SeawayError(
            f"{table.place(int(high.argmax()))}: {name} is {values[high][0]:g} {STANDARD[name].unit}, "
            f"and {high.sum() / known:.0%} of its values are as impossible. Give its unit with "
            "`units` (--unit), its column with `columns`, or the mark of missing values with `missing`."
        )


def check_steepness(columns: Mapping[str, Floats], table: Table, ledger: Ledger) -> None:
    """Report sea states steeper than waves can be. They stay, as either of the two values may be right."""
    period = next((name for name in PERIODS if name in columns and not np.isnan(columns[name]).all()), None)
    if "hs" not in columns or period is None:
        return
    steep = (columns["hs"] > breaking_height(columns[period])) & (columns.get("weights", 1) > 0)
    if steep.any():
        row = int(steep.argmax())
        ledger.warn(
            "too-steep",
            f"{steep.sum():,} sea states are steeper than breaking waves, such as "
            f"hs {columns['hs'][row]:g} m with {period} {columns[period][row]:g} s in "
            f"{table.place(row)}. They were kept. Check the columns and their units.",
        )


def check_periods(columns: Mapping[str, Floats], ledger: Ledger) -> None:
    """A spectrum peaks at a longer period than tz. Where it mostly does not, a column is something else."""
    if "tp" not in columns or "tz" not in columns:
        return
    ratios = columns["tp"] / columns["tz"]
    ratios = ratios[np.isfinite(ratios)]
    if len(ratios) >= 5 and (ratios < 0.9).mean() > 0.5:
        ledger.warn(
            "period-order",
            f"tp is usually {np.median(ratios):.2g} times tz, but in a real sea it is the longer, so one of "
            "the two columns is not what its name says. Both were kept. Name the right ones in `columns`.",
            serious=True,
        )
