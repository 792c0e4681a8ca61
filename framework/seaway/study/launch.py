"""From a study to its written results: the one path that the commands and `seaway.run` share."""

import os
from collections.abc import Mapping
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import attrs

from seaway.registry.catalogue import register, registered
from seaway.runtime.cluster import workers_of
from seaway.runtime.folders import locked
from seaway.study.output import PDF, REPORT, RESULTS, WORKBOOK, WORKSPACE, Folder, check_folder
from seaway.study.results import Publication
from seaway.study.runner import Run, inputs_of, perform
from seaway.study.schema import Study, load_study
from seaway.values.errors import SeawayError, quietly


def run_study(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    folder: Path | None = None,
    title: str | None = None,
    reporting: Mapping[str, Any] | None = None,
    report: bool = True,
    replace: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> tuple[Publication, Path | None]:
    """Check a study, run it, and write its results to any folder. Also gives where earlier ones went.

    `title` and the keys in `reporting` replace the study's own title and those of its `[report]`.
    """
    study = load_study(source)
    study = attrs.evolve(
        study, title=title or study.title, report=attrs.evolve(study.report, **reporting or {})
    )
    if folder is not None:
        check_folder(folder, [RESULTS, *_forms(study)] if report else [RESULTS])
    with quietly(), workers_of(workers, scheduler, partial(register, *registered())):
        if study.sites is None:
            run = perform(study, inputs_of(study), folder / WORKSPACE if folder else None)
        else:
            from seaway.study.sites.summary import run_sites

            run = run_sites(study, folder, report=report, replace=replace)
    if folder is None:
        return Publication(run), None
    return publish(run, folder, report=report, replace=replace)


def _forms(study: Study) -> list[str]:
    """The files of the report. A library that one of them lacks is named now, before the work."""
    names = [REPORT]
    for name, key, library in ((PDF, "pdf", "typst"), (WORKBOOK, "workbook", "xlsxwriter")):
        if study.writes(key):
            if find_spec(library) is None:
                raise SeawayError(f"{name} needs a package: run `pip install {library}`, or pass --no-{key}.")
            names.append(name)
    return names


def publish(
    run: Run, folder: Path, *, report: bool, replace: bool = False
) -> tuple[Publication, Path | None]:
    """Write a run to a folder, and give where the run that was there is kept, if it is."""
    inputs = run.study.files() + ([run.study.file] if run.study.file else [])
    with quietly(), locked(folder):
        found = Folder.surveyed(folder, inputs)
        publication = Publication(run, found.taken, folder)
        return publication, found.write(publication.files(report=report), replace=replace)


def kept_line(archive: Path) -> str:
    """Tells users where their earlier results are."""
    return f"The earlier results in this folder are kept in {archive}"
