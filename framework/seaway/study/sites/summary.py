"""A study over many sites, and the results that set them side by side."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.findings import File, Findings
from seaway.registry.catalogue import catalogue
from seaway.report.blocks import Section
from seaway.runtime.checksums import shared_checksums, versions
from seaway.runtime.folders import unwritable
from seaway.runtime.workers import worker_count
from seaway.study.division import Division
from seaway.study.inputs import Inputs
from seaway.study.output import EARLIER, WORKSPACE
from seaway.study.runner import Run
from seaway.study.schema import Study
from seaway.study.sites.batch import Job, study_checksum
from seaway.study.sites.dealing import deal
from seaway.study.sites.layout import Layout, layout_of
from seaway.study.sites.maps import Chart
from seaway.study.sites.netcdf import grid_file
from seaway.study.sites.parquet import notices_file, sites_file
from seaway.study.sites.report import notices_table, site_blocks, sites_overview, sites_table
from seaway.study.sites.stores import Journal, SiteFolders
from seaway.study.sites.table import SiteTable
from seaway.values.errors import SeawayError, as_sentence, counted, located
from seaway.values.notices import Notice

MOST_FAILURES_TOLD = 20
MOST_LISTED = 10_000
"""More points than this stand in the Parquet and NetCDF files alone, unless each has a folder."""
_NO_PARQUET = 'Run `pip install "seaway[netcdf]"`.'


def run_sites(study: Study, folder: Path | None, *, report: bool, replace: bool) -> Run:
    """Each site is kept as soon as it is done, by the worker that did it. Only its numbers come back."""
    inputs, asked = Inputs(study.data), study.sites
    assert asked is not None
    with located("sites"):
        sites = asked.of(inputs.table)
    folders = asked.has_folders(sites, study.format)
    if sites.grid is not None and not folders and folder is not None and not _has_parquet():
        raise SeawayError(f"sites: the table of a grid needs pyarrow. {_NO_PARQUET}")
    report = report and folders and asked.has_reports(sites)
    single = attrs.evolve(study, sites=None)
    with _marked(folder) as mark:
        job = Job(study=single, checksum=study_checksum(single, report), report=report, mark=mark)
        if folder is not None:
            job = _with_store(job, sites, folder.absolute(), folders=folders, replace=replace)
        table, moved = deal(job, sites)
    if table.counts() == {"failed": len(table)} and (table.warnings < 0).all():
        raise SeawayError(f"sites: no site could be done. The first, {table.name(0)}: {table.errors[0]}")
    listed = folders or sites.grid is None or len(sites) <= MOST_LISTED or not _has_parquet()
    found = _findings(study, table, folders=job.folder is not None, listed=listed)
    lines = list(
        _lines(table, inputs.table.path, moved, without_folders=not folders and asked.folders is None)
    )
    return Run(study=study, inputs=inputs, findings={"sites": found}, lines=lines)


def _has_parquet() -> bool:
    return find_spec("pyarrow") is not None


def _with_store(job: Job, sites: Division, folder: Path, *, folders: bool, replace: bool) -> Job:
    assert job.study.data is not None
    data = job.study.data
    if folders:
        started = job.mark.stat().st_mtime_ns if job.mark else None
        return attrs.evolve(job, folder=folder, store=SiteFolders(folder, data, replace, started))
    job = attrs.evolve(job, store=Journal(folder / WORKSPACE / "sites" / job.checksum[:16]))
    if sites.grid is None:
        return job
    checksums = shared_checksums(data.files())
    source = hashlib.sha256(ascii((data.path, data.holdout, checksums)).encode()).hexdigest()
    return attrs.evolve(job, source=None if None in checksums else source)


@contextmanager
def _marked(folder: Path | None) -> Iterator[Path | None]:
    """A file by which a worker knows that it sees this very folder, and not one of its own machine."""
    if folder is None or not worker_count():
        yield None
        return
    mark = folder.absolute() / f".seaway-running-{secrets.token_hex(8)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        mark.touch()
    except OSError as error:
        raise unwritable(folder, error) from None
    try:
        yield mark
    finally:
        with suppress(OSError):
            mark.unlink()


def _lines(table: SiteTable, files: list[str], moved: int, *, without_folders: bool) -> Iterator[str]:
    done, same = (table.counts().get(status, 0) for status in ("done", "unchanged"))
    source = Path(files[0]).name + (f" and {counted(len(files) - 1, 'more file')}" if files[1:] else "")
    yield (
        f"{counted(len(table), 'site')} from {'the grid in ' if table.sites.grid else ''}{source}: "
        f"{done:,} computed, {same:,} unchanged, {len(table) - done - same:,} failed."
    )
    if moved:
        yield f"The earlier results of {moved:,} are kept in the folder `{EARLIER}` of each."
    if without_folders:
        yield "The points have no folders of their own. To get them, set folders = true under [sites]."


def _findings(study: Study, table: SiteTable, *, folders: bool, listed: bool) -> Findings:
    grid = table.sites.grid
    layout = layout_of(grid) if grid else None
    rows = table.rows(np.arange(len(table)), folders=folders) if listed else {}
    files = _grid_files(study, table, layout, folders) if layout else {}
    if isinstance(rows, list):
        files["csv"] = File("sites", partial(sites_table, table, rows))
        files["notices_csv"] = File("site notices", partial(notices_table, table))
    suffix = "csv" if listed else "parquet"
    where = f"The file sites.{suffix} has every value of every site, and site-notices.{suffix} every notice."
    where += " The file sites.nc has the values on the grid." if layout else ""
    notices = list(_notices(table, suffix, folders=folders))
    if layout and "parquet" not in files:
        notices.append(
            Notice(f"The Parquet files need pyarrow, and were not made. {_NO_PARQUET}", "no-parquet")
        )
    blocks = partial(site_blocks, table, Chart(table.sites, layout), where, folders=folders)
    return Findings(
        results=rows,
        beside={"all_sites": _in_all(table, layout) | {"files": files}},
        notices=notices,
        summary=[sites_overview(table)],
        sections=[Section("Sites", blocks)],
        methods=sorted(table.plugins & {(entry.kind, entry.name) for entry in catalogue().entries}),
    )


def _in_all(table: SiteTable, layout: Layout | None) -> dict[str, Any]:
    """What results.json says of the sites together, however many they are."""
    kinds = dict.fromkeys((item.kind["analysis"], item.kind["quantity"]) for item in table.columns.values())
    return {
        "count": len(table),
        "statuses": table.counts(),
        "grid": layout and layout.kind,
        "quantities": [{"analysis": analysis, "quantity": quantity} for analysis, quantity in kinds],
        "notices": {
            name: {"sites": int(code.present.sum()), "serious": int(code.serious.sum())}
            for name, code in sorted(table.codes.items())
        },
    }


def _grid_files(study: Study, table: SiteTable, layout: Layout, folders: bool) -> dict[str, File]:
    netcdf = partial(grid_file, table, layout, title=study.title, version=versions(()).get("seaway", ""))
    files = {"netcdf": File("sites", netcdf, suffix=".nc")}
    if _has_parquet():
        files["parquet"] = File("sites", partial(sites_file, table, folders=folders), suffix=".parquet")
        files["notices_parquet"] = File("site notices", partial(notices_file, table), suffix=".parquet")
    return files


def _notices(table: SiteTable, suffix: str, *, folders: bool) -> Iterator[Notice]:
    for position in sorted(table.errors)[:MOST_FAILURES_TOLD]:
        text = f"The site failed. {as_sentence(table.errors[position])}"
        yield Notice(text, "site-failed", serious=True).about(table.name(position))
    if len(table.errors) > MOST_FAILURES_TOLD:
        text = (
            f"{len(table.errors):,} sites failed in all. The file sites.{suffix} gives the reason for each."
        )
        yield Notice(text, "site-failed", serious=True)
    doubtful, serious = int((table.warnings > 0).sum()), int((table.serious > 0).sum())
    if doubtful:
        text = f"There are notices at {doubtful:,} of {counted(len(table), 'site')}"
        text += f", and serious ones at {serious:,}" if serious else ""
        yield Notice(
            f"{text}. The file site-notices.{suffix} lists them.", "site-notices", serious=bool(serious)
        )
    if not folders:
        yield from _serious_codes(table)


def _serious_codes(table: SiteTable) -> Iterator[Notice]:
    """No site has results of its own to read, so each kind of serious notice is told here, once."""
    counts = {name: int(code.serious.sum()) for name, code in sorted(table.codes.items())}
    for name in sorted(filter(counts.get, counts), key=lambda name: -counts[name]):
        _, position, text = table.codes[name].example
        which = f"{counts[name]:,} sites have this kind of notice. " if counts[name] > 1 else ""
        yield Notice(f"{which}At {table.name(position)}: {text}", name, serious=True)
