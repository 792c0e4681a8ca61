"""The paths of a study's inputs as a folder of results holds them: from that folder, where they can be."""

import fnmatch
import glob
import json
import os
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any


class StoredPath(str):
    """A path as results hold it, from their folder. It remembers the file, so a study of it runs anywhere."""

    absolute: str

    def __new__(cls, way: str, absolute: str) -> "StoredPath":
        path = super().__new__(cls, way)
        path.absolute = absolute
        return path

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.absolute)


def absolute_paths(study: Any) -> Any:
    """A study, with the paths that were taken from results as they are on this machine."""
    if isinstance(study, StoredPath):
        return study.absolute
    if type(study) is dict:
        return {key: absolute_paths(item) for key, item in study.items()}
    return [absolute_paths(item) for item in study] if type(study) is list else study


def input_paths(provenance: Mapping[str, Any]) -> list[str]:
    """The path of each input, and each glob by which the study names some of them."""
    paths = [item["path"] for item in provenance.get("inputs", []) if item["path"]]
    globs = (text for text in _texts(provenance.get("study")) if glob.has_magic(text) and _is_path(text))
    return [*paths, *(text for text in globs if fnmatch.filter(paths, text))]


def _is_path(text: str) -> bool:
    return os.path.isabs(text) or text.startswith(("./", "../"))


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(item)


def stored_paths(inputs: list[str], folder: Path) -> dict[str, StoredPath]:
    """For results that are opened in a folder: each relative path of their inputs, by its text."""
    ways = [path for path in inputs if not os.path.isabs(path)]
    return {way: StoredPath(way, os.path.normpath(folder.resolve() / way)) for way in ways}


def relative_paths(inputs: list[str], folder: Path) -> dict[str, str]:
    """The way from a folder to each input, by its absolute path."""
    start, found = folder.resolve(), dict[str, str]()
    for path in map(Path, inputs):
        real = path.parent.resolve() / path.name
        if real.drive == start.drive:
            way = Path(os.path.relpath(real, start)).as_posix()
            # With a dot in front, it is never taken for the name of one of the results' own files.
            found[str(path)] = StoredPath(way if way.startswith("../") else f"./{way}", str(path))
    return found


def moved_paths(inputs: list[str], old: Path, new: Path) -> dict[str, str]:
    """For results that are copied to a new folder: the way from there, by each relative path of the old."""
    places = {way: path.absolute for way, path in stored_paths(inputs, old).items()}
    found = relative_paths(list(places.values()), new)
    return {way: found.get(place, place) for way, place in places.items()}


def with_paths(value: Any, paths: Mapping[str, str]) -> Any:
    """Results, a study or the rows of a table, with some paths replaced.

    A text that is one of them becomes the new path. A sentence that mentions one keeps the file's name alone.
    """
    folders = folders_of(paths)

    def replaced(item: Any) -> Any:
        if isinstance(item, Mapping):
            return {key: replaced(inner) for key, inner in item.items()}
        if isinstance(item, list | tuple):
            return [replaced(inner) for inner in item]
        if not isinstance(item, str):
            return item
        return paths[item] if item in paths else without_folders(item, folders)

    return replaced(value)


def folders_of(paths: Collection[str]) -> dict[str, list[str]]:
    """The absolute ones of some paths, by their folder."""
    folders: dict[str, list[str]] = {}
    for path in filter(os.path.isabs, paths):
        folders.setdefault(os.path.dirname(path), []).append(path)
    return folders


def without_folders(text: str, folders: Mapping[str, list[str]]) -> str:
    """A text that calls each file of `folders_of` by its name alone."""
    for folder in folders if os.sep in text else ():
        for path in folders[folder] if folder in text else ():
            text = text.replace(path, os.path.basename(path))
    return text


def moved_study(text: bytes, paths: Mapping[str, str]) -> bytes:
    """A study file with some of its paths replaced, and all else as it was."""
    for old, new in paths.items():
        text = text.replace(_quoted(old), _quoted(new))
    return text


def _quoted(path: str) -> bytes:
    return json.dumps(path, ensure_ascii=False).encode()
