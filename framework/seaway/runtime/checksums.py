"""Checksums of files and data, and the versions of packages: what results were made from."""

import contextlib
import functools
import hashlib
import platform
import stat
from collections.abc import Iterable, Sequence
from importlib import metadata
from pathlib import Path

import numpy as np

from seaway.runtime.workers import spread
from seaway.values.record import Record
from seaway.values.signal import Signal

_PACKAGES = ("seaway", "numpy", "scipy", "jax")
_MOST_KNOWN = 100_000
_known: dict[object, str] = {}
"""Checksums by the state of their file, because every point of a grid names the same large one."""


def data_checksum(data: Record | Signal) -> str:
    """The SHA-256 of the names, values, times and weights that were read."""
    columns = data.columns if isinstance(data, Record) else data.channels
    digest = hashlib.sha256(repr([(name, len(values)) for name, values in columns.items()]).encode())
    for values in (*columns.values(), data.time, getattr(data, "weights", None)):
        digest.update(b"none" if values is None else np.ascontiguousarray(values).view(np.uint8).data)
    return digest.hexdigest()


def versions(providers: Iterable[str]) -> dict[str, str]:
    """Of Python, seaway, its numerical libraries and some providers of plugins."""
    found = {name: _version(name) for name in (*_PACKAGES, *sorted(providers))}
    return {name: version for name, version in found.items() if version} | {
        "python": platform.python_version()
    }


def file_checksum(path: Path) -> str | None:
    """The SHA-256 of a file; None for a pipe, or for one that is gone."""
    state = _state(path)
    checksum = _known.get(state)
    if state is not None and checksum is None:
        with contextlib.suppress(OSError), path.open("rb") as file:
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
        _remember(state, checksum)
    return checksum


def shared_checksums(paths: Sequence[Path]) -> list[str | None]:
    """Those of large files, taken by any workers. This process then knows them too."""
    states = [_state(path) for path in paths]
    checksums = spread(file_checksum, paths, label="Taking checksums")
    for state, checksum in zip(states, checksums, strict=True):
        _remember(state, checksum)
    return checksums


def _state(path: Path) -> object:
    """What changes whenever a file does; None if it is no plain file."""
    try:
        status = path.stat()
    except OSError:
        return None
    state = (path, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return state if stat.S_ISREG(status.st_mode) else None


def _remember(state: object, checksum: str | None) -> None:
    if len(_known) >= _MOST_KNOWN:
        _known.clear()
    if state is not None and checksum is not None:
        _known[state] = checksum


@functools.cache
def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:  # Classes that a script registered have no package.
        return None
