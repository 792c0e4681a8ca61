"""Where each site's results are kept as soon as they are there, so that no run repeats finished work."""

import base64
import hashlib
import json
import secrets
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol

import attrs

from seaway.runtime.folders import locked, unwritable
from seaway.study.data import Data
from seaway.study.division import Site
from seaway.study.output import RESULTS, Folder, results_in

Files = Mapping[str, bytes]
_LOGS = 1024
"""So many files share the entries of a journal, which keeps each short among a million."""


@attrs.frozen(kw_only=True)
class Entry:
    """What a study over many sites needs of one.

    Attributes:
        design_values, notices: as results.json holds them.
        plugins: the kind and the name of each method that was used.
        fingerprint: of the study and the site's data. None if an analysis failed, so that it is tried again.
        source: of the whole files of a grid. While it holds, a point need not be read to be judged.
        is_new: whether this very run computed it, perhaps on a worker that has since died.
    """

    design_values: Sequence[Mapping[str, Any]]
    notices: Sequence[Mapping[str, Any]]
    plugins: Sequence[Sequence[str]]
    fingerprint: str | None
    source: str | None = None
    is_new: bool = False

    @classmethod
    def of(cls, results: Mapping[str, Any], *, is_new: bool) -> "Entry":
        """From the full results of a site."""
        return cls(
            design_values=results.get("design_values", ()),
            notices=results.get("notices", ()),
            plugins=[(item["kind"], item["name"]) for item in results["provenance"].get("plugins", ())],
            fingerprint=results["site"].get("fingerprint"),
            is_new=is_new,
        )


class Store(Protocol):
    """Any number of processes may use one at a time, also for the same site."""

    def stored(self, site: Site) -> Entry | None:
        """What an earlier run left of a site, if it is whole."""

    def keep(self, site: Site, entry: Entry, files: Files) -> bool:
        """Write a site whole or not at all. Gives whether other results were moved aside for it."""


@attrs.frozen
class SiteFolders:
    """A folder of full results for each site. `started` is the file system's time of this run's start."""

    folder: Path
    data: Data
    replace: bool
    started: int | None

    def stored(self, site: Site) -> Entry | None:
        folder = self.folder / site.folder
        results = results_in(folder)
        if "site" not in results or not all((folder / name).is_file() for name in results["files"]):
            return None
        is_new = self.started is not None and (folder / RESULTS).stat().st_mtime_ns > self.started
        return Entry.of(results, is_new=is_new)

    def keep(self, site: Site, entry: Entry, files: Files) -> bool:
        with locked(self.folder / site.folder):
            found = Folder.surveyed(self.folder / site.folder, site.data(self.data).files())
            return found.write(files, replace=self.replace) is not None


@attrs.frozen
class Journal:
    """A line for each site, in files that only grow. The last line of a site counts.

    A line is its key and its packed entry. One that a full disk or a kill has cut fails to unpack, and the
    line end in front of the next keeps it from spoiling that one. `run` tells this run from others.
    """

    folder: Path
    run: str = attrs.field(factory=lambda: secrets.token_hex(8))

    def stored(self, site: Site) -> Entry | None:
        path, key = self._place(site)
        try:
            lines = path.read_bytes()
            start = lines.rindex(key) + len(key)
            end = lines.find(b"\n", start)
            packed = base64.b64decode(lines[start : end if end > 0 else None])
            run, keys = json.loads(zlib.decompress(packed))
            return Entry(**keys | {"is_new": keys["is_new"] and run == self.run})
        except (OSError, ValueError, TypeError, KeyError, zlib.error):
            return None

    def keep(self, site: Site, entry: Entry, files: Files) -> bool:
        path, key = self._place(site)
        packed = zlib.compress(json.dumps([self.run, attrs.asdict(entry, recurse=False)]).encode())
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with path.open("ab") as file:
                file.write(key + base64.b64encode(packed))
        except OSError as error:
            raise unwritable(path, error) from None
        return False

    def _place(self, site: Site) -> tuple[Path, bytes]:
        """It depends on the site alone, so it stays when the area, the files or the workers change."""
        key = hashlib.sha256(ascii((site.name, site.location)).encode()).hexdigest()[:32]
        return self.folder / f"{int(key, 16) % _LOGS:04}.log", f"\n{key} ".encode()


@attrs.define
class Relay:
    """For a worker that cannot see the folder of results: the calling process reads and writes for it."""

    known: Mapping[Site, Entry | None]
    unwritten: list[tuple[Site, Entry, Files]] = attrs.field(factory=list)

    def stored(self, site: Site) -> Entry | None:
        return self.known[site]

    def keep(self, site: Site, entry: Entry, files: Files) -> bool:
        self.unwritten.append((site, entry, files))
        return False
