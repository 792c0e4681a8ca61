"""Which variable a heading stands for."""

import functools
import re

from seaway.interfaces.source import ReadOptions
from seaway.reading.cells import bare
from seaway.reading.units import conversion
from seaway.reading.vocabulary import mentioned, named, plain_words
from seaway.values.errors import SeawayError, quoted, unknown
from seaway.values.table import Table
from seaway.values.variables import PERIODS, STANDARD
from seaway.values.wind import WindReference

_BRACKETS = re.compile(r"(.*?)\s*(?:\(([^()\[\]]*)\)|\[([^\[\]]*)\])\s*", re.S)
_QUALIFIER = re.compile(
    r"\b(h?max\w*|min|minimum|swell|sea(?! level)|windsea|wind waves?|std|sd|gusts?|flag|qc|error|h?1/10)\b"
)
_SUFFIX = re.compile(r"(.+?)(?: in |, ?| ?/ ?|[ _])(m[/_ ]s|km[/_]h|[^\s_,]+)")
_WIDE = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # East Asian keyboards type these forms.
_REPEAT = re.compile(r" #\d+$")


def unnamed(position: int) -> str:
    """The heading of a column that has none. Positions count from 0."""
    return f"column_{position + 1}"


def is_unnamed(heading: str) -> bool:
    """Whether a heading stands in for none."""
    return re.fullmatch(r"column_\d+", heading) is not None


def distinct(headings: list[str]) -> list[str]:
    """Headings that all differ: the second `hs` is `hs #2`."""
    found: dict[str, None] = {}
    for position, heading in enumerate(headings):
        name, count = heading or unnamed(position), 1
        while name in found:
            count += 1
            name = f"{heading or unnamed(position)} #{count}"
        found[name] = None
    return list(found)


@functools.lru_cache(maxsize=1024)
def label_and_unit(heading: str) -> tuple[str, str]:
    """The two parts of `Hs (ft)`, `Hs [ft]`, `hs_ft` and their like."""
    text = _REPEAT.sub("", heading).translate(_WIDE).strip()
    if len(text) >= 300:
        return text, ""
    bracketed = _BRACKETS.fullmatch(text)
    if bracketed and bracketed[1]:
        unit = (bracketed[2] or bracketed[3] or "").strip()
        return bracketed[1], WindReference.split(unit)[0] if unit.lower().startswith("m/s ") else unit
    suffixed = _SUFFIX.fullmatch(text)
    if suffixed:
        name, unit = named(plain_words(suffixed[1])), suffixed[2].replace("_", "/")
        si_unit = conversion(unit)
        if name in STANDARD and si_unit and si_unit[0] == STANDARD[name].unit:
            return suffixed[1], unit
    return text, ""


@functools.lru_cache(maxsize=4096)
def words_of(heading: str) -> str:
    """A heading without its unit, in small letters with single blanks."""
    return plain_words(label_and_unit(heading)[0])


def variable_of(heading: str) -> str | None:
    """The standard variable that a heading, or a CF standard name, usually stands for."""
    name = meaning_of(heading)
    return name if name in STANDARD else None


@functools.lru_cache(maxsize=1024)
def meaning_of(heading: str) -> str | None:
    """As `variable_of`, but also what a standard variable can be derived from, such as `wind_east`."""
    if len(heading) >= 300:
        return None
    label, last = label_and_unit(heading)
    shorter, aside = label_and_unit(label)
    if _QUALIFIER.search(last.lower()):  # As in `Hs (swell)`.
        label, aside = f"{label} {last}", last
    whole = named(plain_words(re.sub(r"[()]", " ", label)))
    name = whole if whole or _QUALIFIER.search(aside.lower()) else named(plain_words(shorter))
    symbol = named(plain_words(aside or last)) if name == "tm" else None
    return symbol if symbol in PERIODS else name  # As in `Mean period (Tm01)`.


def variables_in(text: str) -> list[str]:
    """Find the standard variables that a title mentions.

    Args:
        text: the title, such as "Hs against Tp".

    Returns:
        Their names, in the order of the title.
    """
    return mentioned(plain_words(re.sub(r"[\\/|(),;:\[\]]", " ", text[:2000])))


def chosen_headings(table: Table, options: ReadOptions) -> dict[str, str]:
    """The heading of each variable of the option `columns`, which may give its label or number."""
    chosen: dict[str, str] = {}
    for name, wanted in (options.columns or {}).items():
        heading = find_heading(table, wanted)
        if heading is not None:
            chosen[name] = heading
        elif name != "time" or table.time is None:
            raise unknown("column", wanted, list(table.columns))
    return chosen


def find_heading(table: Table, wanted: str | int) -> str | None:
    """The heading that a user means by a heading, a label or a number from 1, if the table has it."""
    headings = list(table.columns)
    text = str(wanted) if wanted in headings else bare(str(wanted))
    found = [text] if text in headings else [h for h in headings if words_of(h) == plain_words(text)]
    if not found and re.fullmatch(r"[0-9]{1,6}", text) and 1 <= int(text) <= len(headings):
        return headings[int(text) - 1]
    if len(found) > 1:
        raise SeawayError(
            f"{quoted(text)} could be {' or '.join(map(quoted, found[:5]))}. Give the whole heading."
        )
    return found[0] if found else None
