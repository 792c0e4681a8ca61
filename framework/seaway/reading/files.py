"""Finding files, and naming them in what goes wrong."""

import glob
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from seaway.values.errors import SeawayError, quoted

_ESCAPES = str.maketrans({"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r", "\x1b": r"\e"})
"""What TOML makes of a backslash between double quotes, as in "data\\north.csv"."""


def local_name(path: str | os.PathLike[str], base: Path = Path()) -> str:
    """A path or a glob as this system needs it. One written for Windows is taken so where it finds files."""
    name = os.path.expanduser(path)
    restored = name.translate(_ESCAPES)
    if "\\" not in restored or _matches(name, base):
        return name
    meant = os.path.expanduser(restored.replace("\\", os.sep))
    return meant if _matches(meant, base) else name


def find_files(source: Any, base: Path = Path()) -> list[Path]:
    """The files that paths and globs name. A name that exists is never taken as a pattern."""
    found = []
    for item in source if isinstance(source, list | tuple) else [source]:
        if not isinstance(item, str | os.PathLike) or "\0" in str(item):
            raise SeawayError(f"expected a path, a DataFrame or a dict of arrays, but got {quoted(item)}.")
        name = local_name(item, base)
        matches = _matches(name, base)
        if not matches:
            raise SeawayError(f"{base / name}: no such file. {_advice(name)}")
        found += [base / match for match in matches]
    if not found:
        raise SeawayError("the list of files is empty.")
    return list(dict.fromkeys(found))


def _matches(name: str, base: Path) -> list[str]:
    return [name] if os.path.exists(base / name) else sorted(glob.glob(name, root_dir=base, recursive=True))


def _advice(name: str) -> str:
    if os.sep == "/" and re.match(r"[A-Za-z]:[\\/]|\\\\", name):
        return "That is a path of Windows. Give it from the folder of the study, and it serves everywhere."
    if name != name.translate(_ESCAPES):
        return "Check the path. In a study, write one with backslashes in 'single quotes'."
    return "Check the path."


@contextmanager
def within(name: str) -> Iterator[None]:
    """Put the name of a file in front of what goes wrong while it is read."""
    try:
        yield
    except SeawayError as error:
        if not name:
            raise
        raise SeawayError(f"{name}{',' if str(error).startswith('line ') else ':'} {error}") from None
    except OSError as error:
        advice = " Close it if another program has it open." if isinstance(error, PermissionError) else ""
        raise SeawayError(f"{name}: cannot be read ({error.strerror or error}).{advice}") from None
