"""Quality flags: those that the user names, those whose meaning is known, and those that stay unused."""

import re
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.cells import MISSING, bare, folded, number
from seaway.reading.ledger import Ledger
from seaway.reading.names import find_heading, is_unnamed, words_of
from seaway.values.arrays import Flags, Indices
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.table import Flag, Table
from seaway.values.variables import STANDARD

_A_FLAG = re.compile(
    r"flag|qartod|\b(qc\w*|\w*qc|qa|qf|qual|quality|status|valid|validity|qualite|qualitat|calidad|kvalitet)\b"
    r"|kwaliteit|^q$"
)
_MOST_KINDS = 32


def named_like_a_flag(heading: str) -> bool:
    """Whether a heading speaks of flags, quality or status."""
    words = words_of(heading)
    return _A_FLAG.search(words) is not None and not re.match("valid (time|date)", words)


def wanted_rows(table: Table, options: ReadOptions, ledger: Ledger) -> Table:
    """The table without the rows that `drop_where` and `keep_where` reject."""
    unwanted = np.zeros(len(table), bool)
    for heading, rows in _by_user(table, options, ledger):
        ledger.drop(int((rows & ~unwanted).sum()), f"rejected for its {heading}")
        unwanted |= rows
    return table.take(~unwanted) if unwanted.any() else table


def flagged(table: Table, headings: dict[str, str], options: ReadOptions, ledger: Ledger) -> Table:
    """The table without what its flags reject. The user's word on a column replaces the provider's."""
    named = [*(options.drop_where or {}), *(options.keep_where or {})]
    settled = {find_heading(table, wanted) for wanted in named}
    names = {heading: name for name, heading in headings.items()}
    flags: dict[str, list[Flag]] = {}
    for flag in table.flags:
        flags.setdefault(flag.column, []).append(flag)
    for heading in table.columns:
        if names.get(heading) not in STANDARD and (heading in flags or _is_flag(table, heading)):
            ledger.flag_columns.add(names.get(heading, heading))
            if heading not in settled:
                _report_unused(table, heading, flags.get(heading, []), ledger)
    for column, own in flags.items():
        if column in settled:
            _report_overruled(table, own, ledger)
        else:
            table = _applied(table, own, names, ledger)
    return table


def report_signal_flags(table: Table, ledger: Ledger) -> None:
    """A logger may mark a few samples by a letter in a last column without a name. No sample is dropped."""
    for heading, cells in table.columns.items():
        lettered = is_unnamed(heading) and cells.dtype.kind == "S" and cells.dtype.itemsize <= 3
        if lettered or re.search(r"flag|\bqc\b|quality", words_of(heading)):
            labels, which = labels_of(table, heading)
            if 1 < len(labels) <= _MOST_KINDS:
                ledger.warn(
                    "unused-flag",
                    f"{quoted(heading)} looks like a quality flag, but all samples were kept: "
                    f"{_listed(_counts(labels, which))}. Write NaN for those that the logger marks as bad.",
                    serious=True,
                )


def labels_of(table: Table, heading: str) -> tuple[list[str], Indices]:
    """The different values of a column as text, the empty one for missing, and which each row has."""
    cells = table.columns[heading]
    if cells.dtype.kind == "f":
        kinds, which = np.unique(cells, return_inverse=True)
        texts = [f"{kind:.15g}" for kind in kinds]
    else:
        kinds, which = np.unique(cells.astype("S"), return_inverse=True)
        texts = [bare(kind.decode(errors="replace")) for kind in kinds]
    spellings: dict[str, str] = {}
    for text in texts:  # One name in two letter cases, or two forms of Unicode, is one.
        spellings.setdefault(folded(text), "" if text.lower() in MISSING else text)
    labels, merged = np.unique([spellings[folded(text)] for text in texts], return_inverse=True)
    return labels.tolist(), merged[which]


def _is_flag(table: Table, heading: str) -> bool:
    long_name = table.descriptions.get(heading, "").partition("\n")[0]
    described = f"{table.meanings.get(heading, '')} {long_name}".lower()
    return named_like_a_flag(heading) or "flag" in described


def _rows_with(table: Table, heading: str, values: Sequence[float | str]) -> Flags:
    """The rows in which a column has one of some values. Words match in any letter case."""
    words = [folded(bare(str(value))) for value in values]
    numbers = [found for found in map(number, words) if found is not None]
    cells = table.columns[heading]
    if cells.dtype.kind == "f":
        return np.isin(cells, numbers) | (np.isnan(cells) & np.isnan(numbers).any())
    labels, which = labels_of(table, heading)
    return np.array([folded(label) in words or number(label) in numbers for label in labels], bool)[which]


def _by_user(table: Table, options: ReadOptions, ledger: Ledger) -> Iterator[tuple[str, Flags]]:
    """Each column that the user names and this table has, and the rows that it rejects."""
    for key, rules in (("drop_where", options.drop_where), ("keep_where", options.keep_where)):
        for wanted, values in (rules or {}).items():
            with located(key):
                heading = find_heading(table, wanted)
            if heading is None:
                continue
            ledger.settled.add(wanted)
            if table.columns[heading].dtype.kind == "f":
                _check_numbers(key, heading, values)
            rows = _rows_with(table, heading, values)
            absent = [v for v in values if isinstance(v, str) and not _rows_with(table, heading, [v]).any()]
            if absent and number(absent[0]) is None:
                ledger.warn(
                    "unmatched-value",
                    f"No row has {quoted(absent[0])} of `{key}` in {quoted(heading)}, so that value "
                    "changes nothing. Check its spelling.",
                )
            yield heading, rows if key == "drop_where" else ~rows


def _check_numbers(key: str, heading: str, values: Sequence[float | str]) -> None:
    for value in values:
        if number(str(value)) is None:
            raise SeawayError(f"`{key}` gives {quoted(value)} for {quoted(heading)}, which holds numbers.")


def _applied(table: Table, flags: list[Flag], names: dict[str, str], ledger: Ledger) -> Table:
    """The table without what the flags of one column reject."""
    column = flags[0].column
    reason = f"{column} is questionable, bad or missing"
    columns, unwanted = dict(table.columns), np.zeros(len(table), bool)
    lost: dict[str, int] = {}
    for flag in flags:
        bad = _rows_with(table, column, flag.bad)
        if flag.covers is None:
            unwanted |= bad
        for heading in flag.covers or ():
            cells = columns[heading]
            if cells.dtype.kind == "f" and (bad & ~np.isnan(cells)).any():
                name = names.get(heading, heading)
                lost[name] = lost.get(name, 0) + int((bad & ~np.isnan(cells)).sum())
                columns[heading] = np.where(bad, np.nan, cells)
    for name, count in lost.items():
        ledger.drop(count, reason, name)
    ledger.drop(int(unwanted.sum()), reason)
    told = [name for name in lost if name in STANDARD] or list(lost)
    parts = [f"{lost[name]:,} values of {name}" for name in told[:4]]
    if unwanted.any():
        parts.insert(0, f"{unwanted.sum():,} rows")
    if parts:
        ledger.warn(
            "flagged",
            f"Left out {', '.join(parts)} that {column} marks as questionable, bad or missing. To judge for "
            f"yourself, list the flags to leave out in `drop_where` (--drop-where).",
        )
    table = attrs.evolve(table, columns=columns)
    return table.take(~unwanted) if unwanted.any() else table


def _report_overruled(table: Table, flags: list[Flag], ledger: Ledger) -> None:
    """A user who names one flag may not know that this switches off the others."""
    column = flags[0].column
    kept = _rows_with(table, column, [value for flag in flags for value in flag.bad])
    if kept.any():
        ledger.warn(
            "unused-flag",
            f"Rows that {column} marks as questionable or bad were kept, as `drop_where` or `keep_where` "
            f"replaces the provider's rule: {_listed(_counts(*labels_of(table.take(kept), column)))}.",
            serious=True,
        )


def _report_unused(table: Table, heading: str, flags: list[Flag], ledger: Ledger) -> None:
    labels, which = labels_of(table, heading)
    counts = _counts(labels, which)
    if not flags and len(counts) > _MOST_KINDS and "flag" not in heading.lower():
        return
    known = {value for flag in flags for value in (*flag.good, *flag.bad)}
    unused = {value: count for value, count in counts.items() if number(value) not in known}
    if not unused:
        return
    ledger.warn(
        "unused-flag",
        f"{quoted(heading)} looks like a quality flag, but seaway does not know what these values mean, so "
        f"their rows were kept: {_listed(unused)}. Look them up with the provider, and name the bad ones "
        "in `drop_where` (--drop-where) or the good ones in `keep_where` (--keep-where).",
        serious=len(labels) > 1,
    )


def _counts(labels: list[str], which: Indices) -> dict[str, int]:
    """The rows of each value, the most frequent first."""
    tally = np.bincount(which, minlength=len(labels))
    return {labels[i]: int(tally[i]) for i in np.argsort(-tally, kind="stable") if labels[i]}


def _listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{value[:20]} in {count:,} rows" for value, count in list(counts.items())[:6])
