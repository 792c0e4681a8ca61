"""The binary output of OpenFAST and FAST, in its formats 1 to 4."""

import functools
import re
import struct
from typing import NamedTuple

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import Floats
from seaway.plugin.reading import Reader, Source, Table

_WITH_TIMES, _UNPACKED, _OWN_NAME_LENGTH = 1, 3, 4
_MOST_CHANNELS, _LONGEST_NAME, _LONGEST_DESCRIPTION = 200_000, 256, 100_000


class _Header(NamedTuple):
    """`scales` and `description` are where those parts begin."""

    form: int
    name_length: int
    channels: int
    steps: int
    timing: tuple[float, float]
    scales: int
    description: int


@attrs.frozen
class OpenFastBinary(Reader):
    """Little-endian: a header, the names and units, then the rows as scaled 16-bit integers or as floats.

    Formats 1 to 4 are read, and only the `channels` that are asked for are unpacked. A file whose size is not
    that of its header is refused. Format 1 has been tried only on files that the tests write.
    """

    def recognises(self, source: Source) -> bool:
        """Wherever the file is cut off after its first few bytes, so that it is then called cut off."""
        header = _header(source.start)
        if header is None:
            return False
        length = source.start[header.description : header.description + 4]
        return len(length) < 4 or 0 <= int.from_bytes(length, "little", signed=True) < _LONGEST_DESCRIPTION

    def read(self, source: Source) -> Table:
        content = source.content()
        header = _header(content)
        if header is None:
            raise SeawayError("it does not begin as a binary file of OpenFAST does.")
        described = int.from_bytes(content[header.description : header.description + 4], "little")
        first_name = header.description + 4 + described
        first_time = first_name + 2 * (header.channels + 1) * header.name_length
        first_row = first_time + (4 * header.steps if header.form == _WITH_TIMES else 0)
        kind = np.dtype("<f8" if header.form == _UNPACKED else "<i2")
        _check_size(len(content), first_row + header.steps * header.channels * kind.itemsize)

        names, units = _labels(content[first_name:first_time], header.name_length)
        chosen = _chosen(names[1:], source)
        rows = np.frombuffer(content, kind, header.steps * header.channels, first_row)
        values = rows.reshape(header.steps, header.channels).take(chosen, axis=1).T.astype(float, order="C")
        if header.form != _UNPACKED:
            packing = np.frombuffer(content, "<f4", 2 * header.channels, header.scales).reshape(2, -1)
            scales, offsets = packing[:, chosen, None].astype(float)
            with np.errstate(all="ignore"):
                values -= offsets
                values /= scales
        columns = {names[0]: _times(header, content, first_time)}
        columns |= {names[1 + index]: row for index, row in zip(chosen, values, strict=True)}
        return Table(columns=columns, units={n: u for n, u in zip(names, units, strict=True) if n in columns})

    def sample(self) -> bytes:
        head = struct.pack("<hiiddffi", 2, 1, 3, 0.0, 0.05, 10.0, -100.0, 7) + b"Turbine"
        labels = b"".join(text.ljust(10) for text in (b"Time", b"TwrBsMyt", b"(s)", b"(kN-m)"))
        return head + labels + struct.pack("<3h", 100, 300, 200)


def _header(start: bytes) -> _Header | None:
    """None if these bytes cannot be the start of such a file."""
    form = int.from_bytes(start[:2], "little")
    name_length, place = (int.from_bytes(start[2:4], "little"), 4) if form == _OWN_NAME_LENGTH else (10, 2)
    if not 1 <= form <= 4 or len(start) < place + 24:
        return None
    channels, steps, *timing = struct.unpack_from("<iidd", start, place)
    if not (0 < channels <= _MOST_CHANNELS and steps >= 0 and 0 < name_length <= _LONGEST_NAME):
        return None
    scales = place + 24
    description = scales + (0 if form == _UNPACKED else 8 * channels)
    return _Header(form, name_length, channels, steps, (timing[0], timing[1]), scales, description)


def _check_size(size: int, expected: int) -> None:
    if size < expected:
        raise SeawayError(
            f"the file is cut off: it has {size:,} bytes, but its header calls for {expected:,}. "
            "Copy it again, or repeat the simulation."
        )
    if size > expected:
        raise SeawayError(
            f"the file is damaged: it has {size:,} bytes, but its header calls for only {expected:,}. "
            "Copy it again, in binary mode."
        )


@functools.lru_cache(maxsize=4)
def _labels(block: bytes, length: int) -> tuple[list[str], list[str]]:
    """The names, made distinct, and the units. The runs of a study have the same."""
    text = block.decode("latin-1")
    labels = [text[first : first + length].strip(" \0") for first in range(0, len(text), length)]
    names: dict[str, None] = {}
    for position, name in enumerate(labels[: len(labels) // 2]):
        names[f"{name} #{position + 1}" if name in names or not name else name] = None
    return list(names), [re.sub(r"^\(|\)$", "", unit) for unit in labels[len(labels) // 2 :]]


def _chosen(names: list[str], source: Source) -> list[int]:
    """The channels that were asked for. If one is not there, all, so that the error can list them."""
    asked = set(source.options.channels or ())
    if not asked or not asked.issubset(names) or source.options.columns:
        return list(range(len(names)))
    return [index for index, name in enumerate(names) if name in asked]


def _times(header: _Header, content: bytes, first_time: int) -> Floats:
    if header.form == _WITH_TIMES:
        scale, offset = header.timing
        with np.errstate(all="ignore"):
            return (np.frombuffer(content, "<i4", header.steps, first_time) - offset) / scale
    first, step = header.timing
    with np.errstate(all="ignore"):
        return first + step * np.arange(header.steps)
