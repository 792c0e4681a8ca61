"""The findings of several analyses as one set of results."""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.base import Plugin
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.registry.alternatives import unique
from seaway.registry.catalogue import catalogue
from seaway.registry.describe import entries_in
from seaway.registry.entries import Entry
from seaway.report.blocks import Section, Table
from seaway.runtime.files import plain_name
from seaway.runtime.json_text import SCALARS, plain
from seaway.values.nested import joined
from seaway.values.notices import Notice, merged


def checked(found: object) -> Findings:
    """What `run` returned, with plain copies of its results. Faults show here, where the author is known."""
    if not isinstance(found, Findings):
        raise TypeError(f"run must return Findings, not {type(found).__name__}")
    kinds: dict[str, Any] = {"design_values": DesignValue, "sections": Section, "files": File}
    for key, kind in (kinds | {"summary": str | Table}).items():
        for item in getattr(found, key):
            if not isinstance(item, kind):
                raise TypeError(f"the {key} of Findings cannot hold a {type(item).__name__}")
    for method in found.methods:
        entries_of_method(method)
    results, beside, _ = with_files([found.results, found.beside, _values(found)], lambda file: file)
    return attrs.evolve(found, results=results, beside=beside)


def entries_of_method(method: Plugin | tuple[str, str]) -> list[Entry]:
    """Those of a plugin and its parts, or that of a preset."""
    return [catalogue().find(*method)] if isinstance(method, tuple) else list(entries_in(method))


def keyed(name: str, found: Findings, replace: Callable[[File], object]) -> dict[str, Any]:
    """What an analysis adds to results.json."""
    return placed(name, *with_files([found.results, found.beside], replace))


def placed(name: str, results: Any, beside: Any) -> dict[str, Any]:
    """The results of an analysis under its name, with what stands beside them."""
    return beside if results == {} else joined({name: results}, beside)


def with_files(value: object, replace: Callable[[File], object]) -> Any:
    """Results as JSON holds them, with something in the place of each file."""
    if type(value) in SCALARS:
        return plain(value)
    if isinstance(value, Mapping):
        return {str(key): with_files(item, replace) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [with_files(item, replace) for item in value]
    if isinstance(value, File):
        return replace(value)
    if value is None or isinstance(value, str | int | float):
        return plain(value)
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biufU":
        return plain(value)
    raise TypeError(f"results hold numbers, texts, lists and tables, not a {type(value).__name__}")


def files_of(found: Findings) -> list[File]:
    """All its files, each once."""
    mentioned: list[File] = []
    with_files([found.results, found.beside], mentioned.append)
    return list(dict.fromkeys([*mentioned, *found.files]))


def file_names(files: Iterable[File], taken: Iterable[str]) -> dict[File, str]:
    """A name for each file: letters and digits from its title, never a path, and never one that is taken."""
    names: dict[File, str] = {}
    used = {name.lower() for name in taken}
    for file in dict.fromkeys(files):
        stem = plain_name(file.title) or "file"
        if re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem):  # Devices on Windows, whatever the suffix.
            stem += "-file"
        suffix = "".join(f".{part}" for part in map(plain_name, file.suffix.split(".")) if part)
        numbered = (f"{stem}-{number}{suffix}" for number in itertools.count(2))
        names[file] = next(name for name in itertools.chain([stem + suffix], numbered) if name not in used)
        used.add(names[file])
    return names


def design_rows(findings: Mapping[str, Findings]) -> list[dict[str, Any]]:
    """Every design value with its analysis. A later one of the same heading only fills in what was open."""
    rows: dict[str, dict[str, Any]] = {}
    for name, found in findings.items():
        for row in _values(found):
            known = rows.get(row["heading"])
            if known is None:
                rows[row["heading"]] = {"analysis": name, **row}
            elif known["value"] == row["value"]:
                known |= {key: value for key, value in row.items() if known[key] is None}
            else:
                heading = unique(f"{row['heading']}, [{name}]", rows)
                rows[heading] = {"analysis": name, **row, "heading": heading}
    return list(rows.values())


def by_heading(rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Design values and their limits as the columns of a table."""
    columns = {}
    for row in rows:
        columns[row["heading"]] = row["value"]
        if row["confidence"] is not None or row["lower"] is not None or row["upper"] is not None:
            columns |= {f"{row['heading']}, {end}": row[end] for end in ("lower", "upper")}
    return columns


def ordered_notices(parts: Iterable[Findings]) -> list[Notice]:
    """Each notice once. The serious ones come first, but those that are only about rivals last.

    Of the serious ones, those on values without a return period, such as waiting times, follow the others.
    """
    parts = list(parts)
    timed = [any(value.return_period for value in found.design_values) for found in parts]
    aside = (
        found
        for found, has in zip(parts, timed, strict=True)
        if found.design_values and any(timed) and not has
    )
    later = {notice.code for found in aside for notice in found.notices}
    notices = merged(notice for found in parts for notice in found.notices)
    return sorted(
        notices, key=lambda n: (is_of_rivals(n, parts), not n.serious, n.serious and n.code in later)
    )


def is_of_rivals(notice: Notice, parts: Iterable[Findings]) -> bool:
    """Whether all its subjects are methods that are shown only for comparison."""
    rivals = tuple(f"{name}{mark}" for found in parts for name in found.rivals for mark in ",:")
    return bool(notice.subjects) and all(f"{subject},".startswith(rivals) for subject in notice.subjects)


def _values(found: Findings) -> list[dict[str, Any]]:
    return [attrs.asdict(value) for value in found.design_values]
