"""Changing many files of a folder at once: all of them, or none."""

import contextlib
import errno
import json
import os
import secrets
import shutil
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from importlib import import_module
from pathlib import Path

from seaway.values.errors import SeawayError

_STAGE = ".seaway-writing-"
_PLAN = "plan.json"
_WINDOWS = sys.platform == "win32"
_LONGEST_PATH = 259
_PAUSES = (0.05, 0.2, 0.75)
"""In seconds. On Windows, virus scanners and file synchronisers hold each new file for a moment."""


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make a folder, and have it alone for the block. What a killed writer left is put right first.

    The system drops the lock of a process that dies, so none is ever stale.
    """
    with contextlib.ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if _lock(folder, stack):  # Without a lock, a stage may belong to a writer that is alive.
                for stage in folder.glob(f"{_STAGE}*"):
                    _conclude(stage)
        except OSError as error:
            raise unwritable(folder, error) from None
        yield


def check_closed(files: Iterable[Path]) -> None:
    """Refuse files that cannot be replaced because a program such as Excel has them open, on Windows."""
    for path in files if _WINDOWS else ():
        try:
            path.open("r+b").close()
        except OSError as error:
            raise unwritable(path, error) from None


def exchange(
    folder: Path,
    files: Mapping[str, bytes],
    *,
    remove: Collection[str],
    also_keep: Collection[str] = (),
    archive: Path | None = None,
) -> None:
    """Write files into a locked folder in the place of others, which go to `archive` if it is given.

    All is first written to a stage within the folder, with a link to each old file. The last of the files
    is moved in last: until then any failure, or the next writer after a kill, undoes the whole change.
    The archive gets copies of `also_keep`, which stay where they are.
    """
    stage, path = None, folder
    try:
        # Not by `tempfile`: on Windows, files keep the rights of its folders, which shut colleagues out.
        (stage := folder / f"{_STAGE}{secrets.token_hex(4)}").mkdir()
        (stage / "new").mkdir()
        (stage / "old").mkdir()
        for name, content in files.items():
            path = folder / name
            _write(stage / "new" / name, content)
        for name in remove:
            path = folder / name
            _duplicate(path, stage / "old" / name)
        for name in also_keep if archive else ():
            shutil.copy2(folder / name, stage / "old" / name)
        plan = {"new": list(files), "archive": archive and os.path.relpath(archive, folder)}
        _write(stage / _PLAN, json.dumps(plan).encode())
        for name in set(remove) - files.keys():
            path = folder / name
            path.unlink()
        for name in files:
            path = folder / name
            _replace(stage / "new" / name, path)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        if stage is not None:
            with contextlib.suppress(
                OSError
            ):  # The stage then stays, with the old files, for the next writer.
                _conclude(stage)


def _conclude(stage: Path) -> None:
    """Finish a change whose last file is in place, and undo any other."""
    try:
        plan = json.loads((stage / _PLAN).read_bytes())
    except (FileNotFoundError, ValueError):  # Nothing has been changed yet.
        plan = None
    if plan and (stage / "new" / plan["new"][-1]).exists():
        _undo(stage, plan["new"])
    elif plan and plan["archive"] and (stage / "old").exists():
        (stage.parent / plan["archive"]).parent.mkdir(exist_ok=True)
        _replace(stage / "old", stage.parent / plan["archive"])
    (stage / _PLAN).unlink(missing_ok=True)
    shutil.rmtree(stage)


def _undo(stage: Path, new: list[str]) -> None:
    """The stage keeps its old files, so that an undoing that is cut short can be repeated."""
    folder, old = stage.parent, set(os.listdir(stage / "old"))
    moved = {name for name in new if not (stage / "new" / name).exists()}
    for name in moved - old:
        (folder / name).unlink(missing_ok=True)
    for name in old:
        if name in moved or not (folder / name).exists():
            (stage / "restoring").unlink(missing_ok=True)
            _duplicate(stage / "old" / name, stage / "restoring")
            _replace(stage / "restoring", folder / name)


def _replace(source: Path, target: Path) -> None:
    for pause in _PAUSES if _WINDOWS else ():
        with contextlib.suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    return os.replace(source, target)


def _write(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _duplicate(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # Not every file system has links.
        shutil.copy2(source, target)


def _lock(folder: Path, stack: contextlib.ExitStack) -> bool:
    """Wait for the folder. False where its file system has no locks."""
    try:
        if _WINDOWS:
            descriptor = os.open(folder / ".seaway.lock", os.O_CREAT | os.O_RDWR)
            stack.callback(os.close, descriptor)
            _wait_on_windows(descriptor)
        else:
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:
        return False
    return True


def _wait_on_windows(descriptor: int) -> None:
    """Each call gives up after ten seconds, which another run may well take to write its report."""
    msvcrt = import_module("msvcrt")
    while True:
        try:
            return msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
        except OSError as error:
            if error.errno != errno.EDEADLK:
                raise


def unwritable(path: Path, error: OSError) -> SeawayError:
    """The error for a file of results that the system would not write."""
    advice = "Choose"
    if isinstance(error, PermissionError):
        advice = "Close it if another program has it open, or choose"
    elif error.errno == errno.ENOSPC:
        advice = "Make room and run the same command again, or choose"
    elif _WINDOWS and len(os.path.abspath(error.filename or path)) > _LONGEST_PATH - 12:  # As for a folder.
        advice = f"Windows limits a path to {_LONGEST_PATH} characters, unless long ones are enabled. Choose"
    return SeawayError(
        f"{path}: cannot be written ({error.strerror or error}). Earlier results stay as they were. "
        f"{advice} another place."
    )
