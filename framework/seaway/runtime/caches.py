"""Folders of compiled code. JAX and Numba run what they find there, so it must be the user's own, and whole.

Each entry has a checksum beside it. One that does not match is removed, and so is compiled again.
"""

import contextlib
import functools
import os
import shutil
import stat
import time
import warnings
import zlib
from pathlib import Path

import attrs

MOST_BYTES = 64 * 2**20
"""Of one cache. Beyond it the oldest entries go, so that checking all of them stays quick."""
_CHECKSUM = ".crc"
_SECONDS_TO_SEAL = 10
"""For so long, an entry without a checksum may be one that another process has just compiled."""
_JAX_FOLDER = "JAX_COMPILATION_CACHE_DIR"


@attrs.define
class Cache:
    """A private folder whose entries have been checked. Get one from `cache`."""

    folder: Path
    _known: dict[Path, int] = attrs.field(factory=dict, init=False)
    """When each entry that is known to be whole was written."""

    def check(self) -> None:
        """Remove what is damaged, and the oldest of what is too much."""
        room = MOST_BYTES
        for path, status in sorted(self._entries().items(), key=lambda entry: -entry[1].st_mtime):
            room -= status.st_size
            seal = _seal_of(path)
            with contextlib.suppress(OSError):  # Another process may be doing the same.
                if not seal.exists() and 0 <= time.time() - status.st_mtime < _SECONDS_TO_SEAL:
                    continue
                if room >= 0 and seal.exists() and seal.read_bytes() == _checksum(path):
                    self._known[path] = status.st_mtime_ns
                else:
                    path.unlink()
                    seal.unlink(missing_ok=True)

    def seal(self) -> None:
        """Give the entries that were just written their checksums."""
        for path, status in self._entries().items():
            if self._known.get(path) != status.st_mtime_ns:
                with contextlib.suppress(OSError):
                    _seal_of(path).write_bytes(_checksum(path))
                    self._known[path] = status.st_mtime_ns

    def _entries(self) -> dict[Path, os.stat_result]:
        entries = {}
        for folder, _, names in os.walk(self.folder):
            for path in (Path(folder, name) for name in names if not name.endswith(_CHECKSUM)):
                with contextlib.suppress(OSError):
                    entries[path] = path.stat()
        return entries


@functools.cache
def cache(name: str) -> Cache | None:
    """The checked cache of a name, or None if the user has no folder to themselves."""
    folder = private_folder(name)
    if folder is None:
        return None
    found = Cache(folder)
    found.check()
    return found


def private_folder(name: str) -> Path | None:
    """A folder in the user's cache that nobody else can enter, or None if there can be none."""
    import platformdirs

    root = platformdirs.user_cache_path("seaway")
    try:
        root.parent.mkdir(parents=True, exist_ok=True)
        private = _made_private(root) and _made_private(root / name)
    except OSError:
        return None
    return root / name if private and os.access(root / name, os.W_OK) else None


def keep_jax_programs() -> None:
    """Turn on JAX's cache on disk, for this process and its workers, unless the user has named a folder."""
    folder = None if _JAX_FOLDER in os.environ else private_folder("jax")
    if folder is not None:
        os.environ[_JAX_FOLDER] = str(folder)
        os.environ.setdefault("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0")


def jax_cache() -> Cache | None:
    """The cache that `keep_jax_programs` turned on. Call it before JAX compiles anything."""
    import platformdirs

    ours = os.environ.get(_JAX_FOLDER) == str(platformdirs.user_cache_path("seaway") / "jax")
    if not ours:
        return None
    # Another process may be writing an entry just now, or the disk may be full. JAX then compiles as usual.
    warnings.filterwarnings("ignore", "Error (reading|writing) persistent compilation cache entry")
    return cache("jax")


def _made_private(folder: Path) -> bool:
    """False for a folder of someone else's. One that others could write to is emptied."""
    folder.mkdir(mode=0o700, exist_ok=True)
    if not hasattr(os, "geteuid"):  # On Windows, the user's profile is private already.
        return True
    status = folder.stat()
    if status.st_uid != os.geteuid() or folder.lstat().st_uid != os.geteuid():
        return False
    if stat.S_IMODE(status.st_mode) & 0o077:
        folder.chmod(0o700)
        for path in folder.iterdir() if status.st_mode & 0o022 else ():
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()
    return not folder.stat().st_mode & 0o077


def _seal_of(path: Path) -> Path:
    return path.with_name(path.name + _CHECKSUM)


def _checksum(path: Path) -> bytes:
    return b"%08x" % zlib.crc32(path.read_bytes())
