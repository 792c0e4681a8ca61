"""What the text of one cell stands for."""

import math
import re
import unicodedata
from collections.abc import Iterable

from seaway.interfaces.source import ReadOptions
from seaway.values.errors import SeawayError, quoted

TEXT_BYTES = 64
_WORDS = "nan -nan +nan na n/a n.a. <na> nat mm null none missing nd n.d. #n/a #na #nv #value! #div/0! #num!"
MISSING = frozenset(
    ["", *_WORDS.split(), "?", ".", "-", "--", "---", "\u2013", "\u2014", *("/" * n for n in range(1, 8))]
)
_PLAIN = re.compile(r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf|infinity)", re.A)
_FORTRAN = re.compile(r"(?<=[\d.])d(?=[+-]?\d+$)|(?<=\d{3})(?=[+-]\d{3}$)")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:[, '\u202f]\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. '\u202f]\d{3})+(?:,\d*)?"),
}


def bare(cell: str) -> str:
    """A cell without the blanks, quotes and guards that spreadsheets put around it."""
    return cell.strip().removeprefix("=").strip("\"'\u200b").strip()


def folded(text: str) -> str:
    """Text in a form that does not depend on its letter case, or on how its accents are encoded."""
    return unicodedata.normalize("NFKC", text).casefold()


def advice_for(cell: str) -> str:
    """What to do about a cell that should be a number. To leave out a real value would bias the result."""
    if re.match(r"\s*[<>]", cell):
        return "It is a bound: write the number that is to stand for it."
    if re.fullmatch(r"\s*-?[\d.,]+ ?[^\W\d_][\w/]*\s*", cell):
        return "Write the number alone, and its unit in the heading."
    return "If that marks a missing value, add it to `missing` (--missing)."


def number(cell: str, decimal: str | None = None) -> float | None:
    """Read one cell as a number.

    Args:
        cell: its text.
        decimal: "." or ",". Only if this is given may digits be grouped in thousands, as in 1,234.5.

    Returns:
        The value; NaN for a mark of a missing one, such as "NA"; and None for anything that is no number.
    """
    text = bare(cell).lower()
    if not text.isascii():
        signs = text.translate({0x2212: "-", 0xFF0D: "-", 0xFF0E: "."})
        text = "".join(str(unicodedata.decimal(c, c)) for c in signs)
    if text in MISSING or not text.strip("*"):  # Fortran fills a field that overflows with asterisks.
        return math.nan
    if len(text) > 400:
        return None
    if decimal and _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d{decimal}+-]", "", text)
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) and not ("." in text or "d" in text):
        return None
    text = _FORTRAN.sub("e", text)
    return float(text) if _PLAIN.fullmatch(text) else None


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return any(number(cell, decimal) is not None for decimal in ".,")


def missing_words(options: ReadOptions) -> set[str]:
    """The user's own marks of a missing value."""
    return {mark.lower() for mark in options.missing or () if isinstance(mark, str)}


def decimal_mark(cells: Iterable[str], separator: str | None) -> str | None:
    """The decimal mark of some numbers, or None where they show none."""
    texts = [bare(cell) for cell in cells]
    marked = {mark: [text for text in texts if mark in text] for mark in ".,"}
    for mark, other in (".,", ",."):
        if any(text.count(other) > 1 for text in marked[other]):
            return mark
    certain = [
        mark
        for mark, other in (".,", ",.")
        if any(
            not _GROUPED[other].fullmatch(cell) or cell.rfind(mark) > cell.rfind(other) >= 0
            for cell in marked[mark]
        )
    ]
    if len(certain) == 2:
        return None
    if certain or not marked[","]:
        return certain[0] if certain else "." if marked["."] else None
    if separator == ";" and not marked["."]:  # Semicolons separate where the comma is taken.
        return ","
    raise SeawayError(
        f"{quoted(marked[','][0])} may have a decimal comma or a thousands separator. "
        'Set `decimal` (--decimal) to "," or ".".'
    )
