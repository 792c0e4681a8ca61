"""A file as a reader gets it, and the options that settle what its content leaves open."""

import codecs
import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import attrs

from seaway.inference.fields import option
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting

MAX_BYTES = 500_000_000
MAX_LINE = 200_000
HEAD_BYTES = 2 * MAX_LINE


@attrs.frozen(eq=False)
class ReadOptions(Lasting):
    """How to read data, where they do not tell."""

    columns: Mapping[str, str | int] | None = option(
        None, "The heading or number of the column of a variable, or of `time` or `weights`."
    )
    units: Mapping[str, str] | None = option(None, "The unit that a variable has in the source.")
    missing: tuple[float | str, ...] | None = option(
        None, "Further numbers or words that mark a missing value."
    )
    decimal: Literal[".", ","] | None = option(None, "The decimal mark.")
    day_first: bool | None = option(None, "Whether 01/02/2003 is in February.")
    time_zone: str | None = option(None, "The zone of times that state none, as Europe/Oslo or +01:00.")
    sheet: str | int | None = option(None, "The name or number of the sheet of a workbook.")
    location: tuple[float, float] | None = option(None, "The latitude and longitude of a point of a grid.")
    reader: str | None = option(None, "The name of the reader, instead of recognising the format.")
    state_hours: float | None = option(None, "The duration of a sea state.", above=0)
    observed_years: float | None = option(None, "The time that the sea states cover.", above=0)
    rate: float | None = option(None, "The sampling rate in Hz of a signal without times.", above=0)
    station: str | int | None = option(None, "The name or number of one of the stations that a file holds.")
    during: tuple[str | int, ...] | None = option(
        None, "The only times to take, as 2005, 2005-03 or 2005-03-01/2009-12-31, in UTC."
    )
    exclude: tuple[str | int, ...] | None = option(None, "Times to leave out, in the same form.")
    drop_where: Mapping[str, tuple[float | str, ...]] | None = option(
        None, "Leave out the rows in which a column has one of these values, such as bad flags."
    )
    keep_where: Mapping[str, tuple[float | str, ...]] | None = option(
        None, "Take only the rows in which a column has one of these values."
    )
    going_to: tuple[str, ...] | None = option(
        None, "The directions that the source gives as going to, which are then turned."
    )
    wind_height: float | None = option(
        None, "The height above the sea of the wind speed, in m.", at_least=1, at_most=1000
    )
    wind_averaging: float | None = option(
        None, "The time that each wind speed is a mean over, in s.", at_least=1, at_most=21600
    )
    channels: tuple[str, ...] | None = option(None, "The channels of a signal to read; all if not given.")


@attrs.frozen(eq=False, kw_only=True)
class Source:
    """A file, unpacked if it was compressed. Nothing past its start is read until it is asked for.

    Attributes:
        name: what messages call it.
        stored: its path, or its bytes where it came out of an archive.
        options: what the user has said about how to read it.
    """

    name: str
    stored: Path | bytes
    options: ReadOptions = attrs.field(factory=ReadOptions)

    @functools.cached_property
    def start(self) -> bytes:
        """The first bytes."""
        return self._bytes(HEAD_BYTES)

    @functools.cached_property
    def head(self) -> str:
        """The first whole lines as text; empty for a binary file."""
        opening = _decoded(self.start[:1000], whole=False)
        if opening.count("\0", 0, 200) > 1 or opening.startswith("\0"):
            return ""
        text = _decoded(self.start, whole=len(self.start) < HEAD_BYTES)
        return text if len(self.start) < HEAD_BYTES else text[: text.rfind("\n") + 1] or text

    def content(self) -> bytes:
        """All the bytes."""
        check_bytes(self.stored.stat().st_size if isinstance(self.stored, Path) else len(self.stored))
        return self._bytes(-1)

    def text(self) -> str:
        """All the text, whatever its encoding, with every line end as a line feed."""
        return _decoded(self.content(), whole=True)

    def _bytes(self, count: int) -> bytes:
        if isinstance(self.stored, bytes):
            return self.stored if count < 0 else self.stored[:count]
        with self.stored.open("rb") as file:
            return file.read(count)


def check_bytes(size: int) -> None:
    """Refuse content past the limit.

    Args:
        size: the number of bytes, once unpacked.

    Raises:
        SeawayError: above 500 MB.
    """
    if size > MAX_BYTES:
        raise SeawayError(f"holds more than the limit of {MAX_BYTES // 10**6} MB, once unpacked. Split it.")


def _decoded(content: bytes, *, whole: bool) -> str:
    start = content[:400]
    odd = start[1::2].count(0) - start[::2].count(0)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = content.decode("utf-32", "replace")
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    elif abs(odd) > len(start) / 3:
        text = content.decode("utf-16-le" if odd > 0 else "utf-16-be", "replace")
    else:
        try:
            text = codecs.utf_8_decode(content, "strict", whole)[0]
        except UnicodeDecodeError:  # Code pages agree on digits, so only a heading can come out wrong.
            text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\xa0", " ").removesuffix("\x1a")
