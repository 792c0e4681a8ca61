"""A study that has run, as results.json, the files beside it and the report."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import attrs

from seaway.analyses.defaults import defaults
from seaway.interfaces.findings import File, Findings
from seaway.registry.catalogue import catalogue
from seaway.report.blocks import Section, Table
from seaway.report.design import leading
from seaway.report.document import Document
from seaway.report.page import page
from seaway.report.pdf import letters_without_font, pdf
from seaway.report.workbook import workbook
from seaway.runtime.json_text import json_text, plain
from seaway.runtime.progress import progress
from seaway.study.composing import Composer
from seaway.study.first_page import FirstPage
from seaway.study.joining import design_rows, file_names, files_of, keyed, ordered_notices, with_files
from seaway.study.method import method_blocks
from seaway.study.output import PDF, REPORT, RESULTS, WORKBOOK
from seaway.study.paths import folders_of, input_paths, relative_paths, with_paths, without_folders
from seaway.study.provenance import provenance
from seaway.study.resolved import data_copies, resolved_study
from seaway.study.runner import Run, failure_notice
from seaway.study.schema import FORMAT
from seaway.values.errors import SeawayError, as_sentence, quietly, reason_of
from seaway.values.nested import joined
from seaway.values.notices import Notice

_PLACES = ("first", "main", "appendix")


class Publication:
    """The findings of a run, joined, for a folder in which some names of files are `taken`.

    Attributes:
        content: that of results.json.
        notices: all of them, in their order.
    """

    def __init__(self, run: Run, taken: Collection[str] = (), folder: Path | None = None) -> None:
        self._taken = {*taken, RESULTS, REPORT, PDF, WORKBOOK}
        self.run, self._errors = run, list(run.failures.values())
        self._parts = _shown(run) | {"data": run.inputs.findings()}
        self._owners = {file: name for name, found in self._parts.items() for file in files_of(found)}
        self._copies, self._data = data_copies(run)
        self._study = File("study resolved" if "study.toml" in taken else "study", self._toml, suffix=".toml")
        files = [self._study, *self._copies, *self._owners]
        self._names = file_names(files, self._taken)
        self.notices = notices_of(run)
        content = self._content()
        inputs = input_paths(content["provenance"])
        self._paths = relative_paths(inputs, folder) if folder and run.study.format > 1 else {}
        self.content: dict[str, Any] = with_paths(content, self._paths)
        folders = folders_of(self._paths)
        self.notices = [_without_folders(notice, folders) for notice in self.notices]

    def summary(self) -> list[str | Table]:
        """What the terminal shows."""
        title = [self.run.study.title] if self.run.study.title else []
        front = FirstPage(self.run, self._parts, leading(self.content["design_values"]))
        return [*title, *self.run.lines, *front.screen()]

    def document(self) -> Document:
        """The report, with its figures drawn."""
        blocks = partial(method_blocks, self.run, self.content["provenance"], self._names[self._study])
        return Composer(
            run=self.run,
            parts=self._parts,
            content=self.content,
            method=Section("Method", blocks),
            notices=lambda: self.notices,
            failed=self._failed,
        ).document()

    def csv_files(self) -> dict[str, bytes]:
        """The content of each table's file, by its name."""
        return {self._names[file]: self._made(file) for file in self._owners if file.suffix == ".csv"}

    def file(self, name: str) -> bytes:
        """The content of one of the analyses' files."""
        return next(file for file in self._owners if self._names[file] == name).made()

    def status(self) -> int:
        """For a program to exit with: 0 if all was done, 2 if bad input stopped a part, and 1 for a fault."""
        sites = self.content.get("all_sites", {}).get("statuses", {})
        if "crashed" in sites or not all(isinstance(error, SeawayError) for error in self._errors):
            return 1
        return 2 if "failed" in sites or self._errors else 0

    def files(self, *, report: bool) -> dict[str, bytes]:
        """Each file's content by its name, with results.json last. A figure that fails loses no number."""
        files = {self._names[file]: file.made() for file in (*self._copies, self._study)}
        for file, owner in self._owners.items():
            try:
                files[self._names[file]] = self._made(file)
            except Exception as error:  # It is a plugin's code.
                self._failed(owner, self._names[file], error)
        if report:
            with progress("Writing the report"), quietly():
                files |= self._report()
        self.content["files"] = list(files)
        self.content["checksums"] = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        return files | {RESULTS: json_text(self.content).encode()}

    def _made(self, file: File) -> bytes:
        """A file's content. A table that lists inputs has their paths as results.json does."""
        content = file.content if isinstance(file.content, Table) else file.content()
        if isinstance(content, Table) and any(
            isinstance(cell, str) and cell in self._paths for row in content.rows[:1] for cell in row
        ):
            content = attrs.evolve(content, rows=with_paths(content.rows, self._paths))
        return attrs.evolve(file, content=lambda: content).made()

    def _content(self) -> dict[str, Any]:
        study = self.run.study
        try:
            resolved = self._resolved()
        except SeawayError:  # It holds an object of a class that has no name.
            resolved = None
        origin = plain(provenance(self.run) | {"study": resolved})
        head = {
            "format": study.format,
            "versions": origin["versions"],
            "title": study.title,
            "seed": study.seed,
        }
        content = head | notice_keys(self.notices) | {"design_values": plain(design_rows(self.run.findings))}
        for name, found in {"data": self._parts["data"], **self.run.findings}.items():
            content = joined(content, keyed(name, found, self._names.get))
        if self.run.failures:
            content["failed_analyses"] = {name: reason_of(error) for name, error in self.run.failures.items()}
        lacking = {
            key: empty.copy() for key, empty in defaults(study.format)["empty"].items() if key not in content
        }
        return content | lacking | {"provenance": origin}

    def _resolved(self) -> dict[str, Any]:
        return resolved_study(self.run.study, with_files(self._data, self._names.get))

    def _toml(self) -> str:
        import tomli_w

        return tomli_w.dumps(with_paths(self._resolved(), self._paths))

    def _failed(self, owner: str, what: str, error: Exception) -> None:
        self._add(failure_notice(owner, f"could not make {what}", error), error)

    def _add(self, notice: Notice, error: Exception) -> None:
        self._errors.append(error)
        self.notices.insert(0, notice)
        self.content.update(notice_keys(self.notices))

    def _report(self) -> dict[str, bytes]:
        """The page, and each further form that the study asks for. One that fails costs no other."""
        study, forms = self.run.study, {}
        document = self.document()
        for name, key, render in ((PDF, "pdf", pdf), (WORKBOOK, "workbook", workbook)):
            try:
                if study.writes(key):
                    forms[name] = render(document)
            except Exception as error:  # Typst and XlsxWriter raise errors of their own kinds.
                text = f"The file {name} could not be made. {as_sentence(reason_of(error))}"
                self._add(Notice(text, "format-failed"), error)
        if PDF in forms and (letters := letters_without_font(document)):
            text = (
                f"This machine has no font for letters such as {letters[:5]}, so {PDF} shows them as boxes. "
                "Install a font of that script and run the study again."
            )
            self.notices.append(Notice(text, "missing-font"))
            self.content.update(notice_keys(self.notices))
        if study.writes("figures"):
            forms |= self._figure_files(document)
        return {REPORT: page(document)} | forms

    def _figure_files(self, document: Document) -> dict[str, bytes]:
        files = [
            File(
                f"figure {figure.number:02} {' '.join(figure.caption.split()[:5])}",
                partial(str, figure.svg),
                suffix=".svg",
            )
            for figure in document.figures()
        ]
        names = file_names(files, {*self._taken, *self._names.values()})
        return {names[file]: file.made() for file in files}


def notices_of(run: Run) -> list[Notice]:
    """All the notices of a run, in their order."""
    own, data = Findings(notices=_study_notices(run)), Findings(notices=run.inputs.notices())
    return ordered_notices([own, *_shown(run).values(), data])


def _shown(run: Run) -> dict[str, Findings]:
    """The findings in the order in which they are shown."""
    places = {name: _PLACES.index(table.place) for name, table in run.study.tables.items()}
    return {name: run.findings[name] for name in sorted(run.findings, key=lambda name: places.get(name, 0))}


def _study_notices(run: Run) -> list[Notice]:
    notices = [*(Notice(text, "broken-plugin") for text in catalogue().problems), *run.notices]
    if run.study.format < FORMAT:
        text = (
            f"This study has format {run.study.format}, so it keeps the defaults and the numbers of an "
            f"earlier release. Better defaults exist: write `format = {FORMAT}` to get them."
        )
        notices.append(Notice(text, "old-format"))
    return notices


def _without_folders(notice: Notice, folders: Mapping[str, list[str]]) -> Notice:
    message, *subjects = (without_folders(text, folders) for text in (notice.message, *notice.subjects))
    return Notice(message, notice.code, notice.serious, subjects)


def notice_keys(notices: Sequence[Notice]) -> dict[str, Any]:
    """Notices as results hold them: as texts, and with their codes."""
    return {
        "warnings": [str(notice) for notice in notices],
        "notices": [notice.as_dict() for notice in notices],
    }


def __getattr__(name: str) -> Any:
    """A pickle of a run of the first release asks for this name first. It holds that release's engine."""
    if name == "NewResults":
        raise SeawayError(
            "this pickle holds a whole run of the first release of seaway. Open it with that release and "
            "call `write` on it. Every later release opens the written folder with `seaway.load`."
        )
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
