"""What a worker does with neighbouring sites: skip the unchanged ones, and run and keep the rest."""

import hashlib
from pathlib import Path

import attrs

from seaway.interfaces.findings import Findings
from seaway.reading.grid_chunks import reading_together
from seaway.registry.catalogue import catalogue
from seaway.registry.describe import unstructure
from seaway.runtime.checksums import data_checksum, file_checksum, versions
from seaway.runtime.json_text import json_text, plain
from seaway.runtime.progress import Advance, unheard
from seaway.study.division import Division, Site
from seaway.study.inputs import Inputs
from seaway.study.joining import design_rows
from seaway.study.provenance import cited
from seaway.study.resolved import written_tables
from seaway.study.results import Publication, notices_of
from seaway.study.runner import inputs_of, perform
from seaway.study.schema import Study
from seaway.study.sites.stores import Entry, Files, Relay, Store
from seaway.study.sites.table import SiteTable
from seaway.values.errors import SeawayError, reason_of


@attrs.frozen(kw_only=True)
class Job:
    """What is the same for all sites.

    Attributes:
        checksum: of the study, as `study_checksum` gives it.
        source: of the files of a grid, where a point is taken as unchanged while they are.
        folder: that of the results, if each site gets its own within it.
        mark: a file of this run among the results. A worker that sees it can write for itself.
    """

    study: Study
    checksum: str
    report: bool = False
    source: str | None = None
    folder: Path | None = None
    store: Store | None = None
    mark: Path | None = None


@attrs.frozen
class Batch:
    """Sites that are read together, and what stands in for the store where a worker cannot reach it."""

    sites: Division
    relay: Relay | None = None


@attrs.frozen
class Done:
    """What came of a batch. `moved` counts the sites whose earlier results were moved aside."""

    table: SiteTable
    moved: int
    relay: Relay | None


@attrs.frozen
class _Outcome:
    """What came of a site. It has both an entry and an error if only some analyses failed."""

    status: str
    entry: Entry | None = None
    error: str | None = None
    files: Files = attrs.field(factory=dict)


def study_checksum(study: Study, report: bool) -> str:
    """Of all that decides a site's results, except its data."""
    assert study.data is not None
    options = unstructure(attrs.evolve(study.data, path=None, holdout=None))
    head = [study.format, study.title, study.seed, study.any_period, options, attrs.asdict(study.report)]
    files = [file_checksum(path) for path in attrs.evolve(study, data=None).files()]
    installed = versions({entry.provider for entry in catalogue().entries})
    text = json_text([head, written_tables(study), files, installed, report])
    return hashlib.sha256(text.encode()).hexdigest()


def run_batch(job: Job, advance: Advance | None, batch: Batch) -> Done | None:
    """Do some sites, and keep each at once. None, with nothing done, if the store is out of reach.

    No site stops another, but a store that cannot be written stops the run.
    """
    if batch.relay is None and job.mark is not None and not job.mark.exists():
        return None
    store, sites = batch.relay or job.store, list(batch.sites)
    table, moved = SiteTable(batch.sites), 0
    points = [site.location for site in sites if site.location and not site.files]
    with reading_together(points), unheard():
        for position, site in enumerate(sites):
            stored = store.stored(site) if store else None
            outcome = _outcome(job, site, stored)
            if store and outcome.entry and outcome.entry is not stored:
                moved += store.keep(site, outcome.entry, outcome.files)
            table.enter(position, outcome.status, outcome.entry, outcome.error)
            if advance:
                advance(1)
    return Done(table.packed(), moved, batch.relay)


def _outcome(job: Job, site: Site, stored: Entry | None) -> _Outcome:
    if stored and stored.fingerprint and job.source and stored.source == job.source:
        return _as_stored(stored)
    assert job.study.data is not None
    title = f"{job.study.title or 'Site'}: {site.name}"
    study = attrs.evolve(job.study, data=site.data(job.study.data), title=title)
    try:
        inputs = inputs_of(study)
        fingerprint = _fingerprint(job, site, inputs)
        if stored and stored.fingerprint == fingerprint:
            return _as_stored(attrs.evolve(stored, source=job.source) if job.source else stored)
        return _computed(job, site, study, inputs, fingerprint)
    except Exception as error:  # Whatever goes wrong at one site, the others go on.
        return _Outcome(_status([error]), error=reason_of(error))


def _as_stored(entry: Entry) -> _Outcome:
    return _Outcome("done" if entry.is_new else "unchanged", entry)


def _fingerprint(job: Job, site: Site, inputs: Inputs) -> str:
    if site.files:
        read = [(str(path), file_checksum(path)) for path in inputs.table.files()]
    else:  # A point's own values decide, so that a change elsewhere in the grid does not.
        records = (inputs.raw("data"), inputs.raw("holdout"))
        read = [("", data_checksum(record)) for record in records if record is not None]
    return hashlib.sha256(repr((job.checksum, site.location, read)).encode()).hexdigest()


def _computed(job: Job, site: Site, study: Study, inputs: Inputs, fingerprint: str) -> _Outcome:
    run = perform(study, inputs)
    errors = list(run.failures.values())
    status, error = _status(errors), reason_of(errors[0]) if errors else None
    own = {"name": site.name, "location": site.location, "fingerprint": None if errors else fingerprint}
    if job.folder is None:
        entry = Entry(
            design_values=plain(design_rows(run.findings)),
            notices=[notice.as_dict() for notice in notices_of(run)],
            plugins=[(entry.kind, entry.name) for entry in cited(run)],
            fingerprint=None if errors else fingerprint,
            source=job.source,
            is_new=True,
        )
        return _Outcome(status, entry, error)
    run = attrs.evolve(run, findings={**run.findings, "site": Findings(results=own)})
    publication = Publication(run, folder=job.folder / site.folder)
    files = publication.files(report=job.report)
    return _Outcome(status, Entry.of(publication.content, is_new=True), error, files)


def _status(errors: list[Exception]) -> str:
    if not all(isinstance(error, SeawayError) for error in errors):
        return "crashed"
    return "failed" if errors else "done"
