"""Which reader knows a file."""

import importlib
import re
from typing import Any

import attrs

from seaway.interfaces.reader import Reader
from seaway.interfaces.source import Source
from seaway.registry.catalogue import catalogue
from seaway.registry.specs import build
from seaway.values.errors import SeawayError, quoted
from seaway.values.table import Table

_PAGE = re.compile(r"\s*<(!doctype|html|head|body|\?xml|!--|title|h1|script|meta|div|error|table)", re.I)
_JSON = re.compile(r'\s*(\[\s*)*\{\s*"')
_AS_CSV, _UNPACK = "save its table as CSV", "unpack it first"
_UNREAD = {
    rb"(.{0,80}\n)?GRIB..[\0-\xff][\1\2]|GRIB\0": "GRIB; download it as NetCDF",
    rb"(.{0,80}\n)?BUFR...[\2-\4]": f"BUFR; {_AS_CSV}",
    rb"%PDF": f"PDF; {_AS_CSV}",
    rb"PAR1": "Parquet; load it with pandas, and pass the DataFrame to `seaway.read`",
    rb"ARROW1": "Arrow or Feather; load it with pandas, and pass the DataFrame to `seaway.read`",
    rb"\x93NUMPY": "a NumPy array; load it, and pass the array to `seaway.read`",
    rb"\x80[\2-\5][\x95c}\]]": f"a Python pickle; {_AS_CSV}",
    rb"MATLAB \d": f"Matlab's .mat; {_AS_CSV}",
    rb"SQLite format": f"an SQLite database; {_AS_CSV}",
    rb"TDSm": f"LabVIEW's TDMS; {_AS_CSV}",
    rb"RD[XA][23]\n|X\n\0\0\0": f"R's data file; {_AS_CSV}",
    rb"\x0e\x03\x13\x01": "HDF4; convert it to NetCDF",
    rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*": "an image",
    rb"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    rb"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"packed by Zstandard; {_UNPACK}",
    rb"\x1f\x9d": f"packed by Unix compress; {_UNPACK}",
    rb".{257}ustar": f"a tar archive; {_UNPACK}",
}


def reader_of(source: Source) -> tuple[str, Reader]:
    """The reader that knows a file, and its name."""
    if not source.start.strip() or (source.head and not source.head.strip()):
        raise SeawayError("line 1: the file is empty. If it is a download, fetch it again.")
    if source.options.reader is not None:
        return source.options.reader, build(Reader, source.options.reader, "reader")
    newest_first = list(reversed(catalogue().classes(Reader).items()))
    for fallback in (False, True):
        if fallback:
            _refuse_known_formats(source)
        for name, cls in newest_first:
            if cls.fallback == fallback and cls().recognises(source):
                return name, cls()
    raise SeawayError("no installed reader knows this binary format. See `seaway plugins reader`.")


def _refuse_known_formats(source: Source) -> None:
    """What no reader has claimed and is no plain table, but can be named."""
    kind = next((kind for mark, kind in _UNREAD.items() if re.match(mark, source.start, re.S)), None)
    page = _PAGE.match(source.head)
    if page and len(re.findall(r"<(?:td|cell)\b[^<>]*>(?:<data[^<>]*>)?\s*\d", source.head, re.I)) > 5:
        kind = f"a table in HTML or XML; open it in a spreadsheet program, and {_AS_CSV}"
    elif _JSON.match(source.head):
        kind = "JSON; load it with pandas, and pass the DataFrame to `seaway.read`"
    elif source.head.startswith("version https://git-lfs"):
        kind = "a pointer of Git LFS; fetch the data with `git lfs pull`"
    if kind is not None:
        raise SeawayError(f"seaway does not read this format. It is {kind}.")
    if page:
        title = re.search(r"<title>([^<]{1,200})<", source.head, re.I)
        named = f" ({quoted(title[1].strip())})" if title else ""
        line = page[0].count("\n") + 1
        raise SeawayError(
            f"line {line}: this is an HTML or XML page{named}, not a table. If a download failed, fetch it "
            "again."
        )


def table_of(source: Source) -> Table:
    """Read a source in whichever format it has. This is for a reader that only unwraps another format.

    Args:
        source: the unwrapped content.

    Returns:
        The table that the reader of that format gives.
    """
    return reader_of(attrs.evolve(source, options=attrs.evolve(source.options, reader=None)))[1].read(source)


def require(module: str, extra: str) -> Any:
    """Import an optional dependency.

    Args:
        module: its name, as for `import`.
        extra: the extra of seaway that installs it.

    Returns:
        The module.

    Raises:
        SeawayError: if it is not installed. The message says how to install it.
    """
    try:
        return importlib.import_module(module)
    except ImportError:
        raise SeawayError(f'this format needs {module}. Run: pip install "seaway[{extra}]"') from None
