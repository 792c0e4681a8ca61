"""What the tables of some providers mean but do not say. Each is known by its headings, in any format."""

import re
from collections.abc import Callable

import attrs
import numpy as np

from seaway.reading.names import variable_of, words_of
from seaway.report.wording import worded
from seaway.values.notices import Notice
from seaway.values.table import Flag, Table
from seaway.values.variables import WAVES

_COPERNICUS_CODE = re.compile(
    r"v(hm0|avh|hza|zmx|emh|tpk|tza|tm02|tm10|gta|mdr|ped)|wspd|wdir|gspd|hcsp|hcdt|ewct|nsct|slev|time|position"
)
_COPERNICUS_GOOD, _COPERNICUS_BAD = (0, 1, 2, 5, 6, 7, 8), (3, 4, 9)
_MEDS_MARK = 10_000


def with_conventions(table: Table) -> Table:
    """The table with the flags and the columns that its provider documents."""
    conventions: tuple[Callable[[Table], Table], ...] = (_coastal, _meds, _cdip, _copernicus)
    for convention in conventions:
        table = convention(table)
    return table


def _numeric(table: Table) -> dict[str, str]:
    """The headings of the columns of numbers, by their plain words."""
    return {words_of(heading): heading for heading, cells in table.columns.items() if cells.dtype.kind == "f"}


def _with_flags(table: Table, *flags: Flag) -> Table:
    """What a file itself says of a flag goes before what its provider usually means."""
    explained = {flag.column for flag in table.flags}
    return attrs.evolve(table, flags=(*table.flags, *(f for f in flags if f.column not in explained)))


def _coastal(table: Table) -> Table:
    """The regional coastal monitoring programmes of England. A failed parameter takes its derivatives along.

    1: hs or tz failed. 2 and 5: tp did. 3: the direction. 4: the spread. 8: the temperature. 9: no data.
    Rows with 6 (processed again) and 7 (off its location) are sound.
    """
    headings = _numeric(table)
    their_names = {"hs (hm0)", "tz (tm)"} <= headings.keys() or {"dirp", "spread"} <= headings.keys()
    if "flag" not in headings or not their_names:
        return table
    spread = tuple(heading for words, heading in headings.items() if words == "spread")
    direction = (*(heading for words, heading in headings.items() if words == "dirp"), *spread)
    peak = (*(heading for heading in headings.values() if variable_of(heading) == "tp"), *direction)
    waves = (*(heading for heading in headings.values() if variable_of(heading) in WAVES), *spread)
    temperature = tuple(heading for words, heading in headings.items() if words == "sst")
    failures = {(1, 9): waves, (2, 5): peak, (3,): direction, (4,): spread, (8,): temperature}
    column = headings["flag"]
    flags = [Flag(column=column, good=(0, 6, 7), bad=bad, covers=of) for bad, of in failures.items()]
    return _with_flags(table, *flags)


def _meds(table: Table) -> Table:
    """Canada's Marine Environmental Data Section. Its flag judges the waves alone.

    Until April 2020 it computed VCAR and VTPK from the spectra. Since then there are only the buoy's own.
    """
    headings = _numeric(table)
    if "q flag" not in headings or not {"vcar", "vwh$"} & headings.keys():
        return table
    columns, names, warnings = dict(table.columns), dict(table.names), list(table.warnings)
    for name, computed, reported in (("hs", "vcar", "vwh$"), ("tp", "vtpk", "vtp$")):
        if reported not in headings:
            continue
        if computed not in headings:
            names[headings[reported]] = name
            continue
        own, buoy = columns[headings[computed]], columns[headings[reported]]
        filled = ~(own < _MEDS_MARK) & (buoy < _MEDS_MARK)
        columns[headings[computed]] = np.where(filled, buoy, own)
        if filled.any():
            text = (
                f"In {filled.sum():,} rows {headings[computed]} is missing, so {worded(name)} is the buoy's "
                f"own {headings[reported]}."
            )
            warnings.append(Notice(text, "joined-columns"))
    waves = tuple(heading for words, heading in headings.items() if words.startswith("v"))
    flag = Flag(column=headings["q flag"], good=(0, 1, 5, 6, 7, 9), bad=(3, 4), covers=waves)
    table = attrs.evolve(
        table, columns=columns, names=names, warnings=tuple(warnings), missing=(*table.missing, _MEDS_MARK)
    )
    return _with_flags(table, flag)


def _cdip(table: Table) -> Table:
    """The Coastal Data Information Program. Its secondary flag only gives the reason for the primary one."""
    headings = _numeric(table)
    if "waveflagprimary" not in headings:
        return table
    primary, secondary = headings["waveflagprimary"], headings.get("waveflagsecondary")
    covers = tuple(heading for heading in headings.values() if heading not in (primary, secondary))
    flags = [Flag(column=primary, good=(1, 2), bad=(3, 4, 9), covers=covers)]
    if secondary is not None:
        flags.append(Flag(column=secondary, good=tuple(np.unique(table.columns[secondary])), bad=()))
    others = tuple(flag for flag in table.flags if flag.column not in (primary, secondary))
    return attrs.evolve(table, flags=(*others, *flags))


def _copernicus(table: Table) -> Table:
    """Copernicus Marine and OceanSITES follow each variable by its flag, as VHM0 by VHM0_QC.

    Under other names than theirs, the scale must show itself: mostly 1, with some 3, 4 or 9.
    """
    headings, flags = _numeric(table), []
    theirs = any(_COPERNICUS_CODE.fullmatch(words) and f"{words} qc" in headings for words in headings)
    for words, heading in headings.items():
        subject = words.removesuffix(" qc")
        whole_rows = subject in ("time", "position")
        if subject == words or not (whole_rows or subject in headings):
            continue
        cells = table.columns[heading]
        covers = None if whole_rows else (headings[subject],)
        if _COPERNICUS_CODE.fullmatch(subject) or (theirs and heading.isupper()):
            bad = (3, 4) if whole_rows else _COPERNICUS_BAD
            flags.append(Flag(column=heading, good=(*_COPERNICUS_GOOD, 9), bad=bad, covers=covers))
        elif (cells == 1).mean() >= 0.5 and np.isin(cells, _COPERNICUS_BAD).any():
            flags.append(Flag(column=heading, good=(1,), bad=_COPERNICUS_BAD, covers=covers))
    return _with_flags(table, *flags)
