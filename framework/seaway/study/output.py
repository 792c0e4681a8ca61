"""The folder of a study's results: whose each file is, and what a new run may do with it."""

import hashlib
import itertools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from seaway.runtime.files import plain_name
from seaway.runtime.folders import check_closed, exchange, locked
from seaway.values.errors import SeawayError

RESULTS, REPORT = "results.json", "report.html"
PDF, WORKBOOK = "report.pdf", "results.xlsx"
EARLIER = "earlier"
"""The folder, within that of the results, to which other runs are moved."""
WORKSPACE = "resume"
"""The folder, within that of the results, where analyses keep what lets them resume."""


@attrs.frozen
class Folder:
    """A folder of results as it stands. Hold its lock from the survey to the writing.

    Attributes:
        results: those of the run that it holds; empty if it holds none.
        own: the files of that run which are there, but for those that the new study reads.
        read: those that the new study reads.
        taken: the names of all else, which seaway must leave alone.
    """

    path: Path
    results: Mapping[str, Any]
    own: frozenset[str]
    read: frozenset[str]
    taken: frozenset[str]

    @classmethod
    def surveyed(cls, path: Path, inputs: Iterable[Path]) -> "Folder":
        """`inputs` are the files that the new study reads."""
        present = set(os.listdir(path)) if path.is_dir() else set()
        results = results_in(path)
        listed = present & {RESULTS, *results["files"]} if results else set()
        identities = {_identity(file) for file in inputs}
        read = {name for name in listed if _identity(path / name) in identities}
        own = {name for name in listed - read if (path / name).is_file()}
        return cls(path, results, frozenset(own), frozenset(read), frozenset(present - own))

    def refuse_taken(self, names: Iterable[str]) -> None:
        """Refuse names that other files have, in any letter case."""
        taken = {name.lower(): name for name in self.taken}
        for name in names:
            if name.lower() in taken:
                whose = "is an input of the study" if name in self.read else "is no file of a run of seaway"
                raise SeawayError(
                    f"{self.path / taken[name.lower()]} {whose}, and would be overwritten. "
                    "Move it, or choose another folder."
                )

    def write(self, files: Mapping[str, bytes], *, replace: bool = False) -> Path | None:
        """Put a run in the place of the last, whole or not at all. Gives where the last is kept, if so."""
        self.refuse_taken(files)
        superseded = replace or _supersedes(json.loads(files[RESULTS]), self.results)
        archive = self._archive() if self.own and (self._edited() or not superseded) else None
        exchange(self.path, files, remove=self.own, also_keep=self.read, archive=archive)
        return archive

    def _edited(self) -> bool:
        """Whether the user has changed a file of the last run, and so made it their own."""
        sums = self.results.get("checksums", {})
        return any(name in sums and _checksum(self.path / name) != sums[name] for name in self.own)

    def _archive(self) -> Path:
        names = dict.fromkeys(row["analysis"] for row in self.results.get("design_values", ()))
        stem = plain_name(" ".join(list(names)[:3] or sorted(_tables(self.results))[:3])) or "run"
        check_folder(self.path / EARLIER)
        paths = (self.path / EARLIER / f"{stem}-{number}" for number in itertools.count(1))
        return next(path for path in paths if not os.path.lexists(path))


def check_folder(folder: Path, names: Sequence[str] = ()) -> None:
    """Refuse a folder that cannot be written, or in which other files have some names, before any work."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        reason = "cannot be written to" if nearest.is_dir() else "is not a folder"
        raise SeawayError(f"{nearest} {reason}, so results cannot go to {folder}. Choose another place.")
    if names and folder.is_dir():
        with locked(folder):
            found = Folder.surveyed(folder, ())
            found.refuse_taken(names)
            check_closed(folder / name for name in sorted(found.own))


def results_in(folder: Path) -> dict[str, Any]:
    """The content of a results.json that seaway wrote; empty if the folder has none."""
    try:
        results = json.loads((folder / RESULTS).read_bytes())
        ours = isinstance(results["provenance"], dict) and all(type(name) is str for name in results["files"])
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}
    return results if ours else {}


def _supersedes(new: Mapping[str, Any], old: Mapping[str, Any]) -> bool:
    """Whether a run answers all the questions of another, from the same files."""
    # Without checksums, as the first release wrote them, a file that a user has edited cannot be told.
    if "checksums" not in old or "failed_analyses" in new:
        return False
    return (
        _sources(old) == _sources(new)
        and _tables(old) <= _tables(new)
        and _quantities(old) <= _quantities(new)
    )


def _sources(results: Mapping[str, Any]) -> Any:
    """Files are told by their paths, and data in memory by their checksums."""
    origin = results["provenance"]
    study = origin.get("study") or {}
    place = study.get("data", {}).get("location"), study.get("sites", {}).get("area")
    return place, {item["path"] or item["sha256"] for item in origin.get("inputs", ())}


def _tables(results: Mapping[str, Any]) -> set[str]:
    study = results["provenance"].get("study") or {}
    return {key for key, value in study.items() if isinstance(value, dict) and key != "data"}


def _quantities(results: Mapping[str, Any]) -> set[tuple[str, str]]:
    rows = [*results.get("design_values", ()), *results.get("all_sites", {}).get("quantities", ())]
    return {(row["analysis"], row["quantity"]) for row in rows}


def _identity(path: Path) -> object:
    """The same for a file under whatever name."""
    try:
        status = path.stat()
    except OSError:
        return path
    return status.st_dev, status.st_ino


def _checksum(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None
