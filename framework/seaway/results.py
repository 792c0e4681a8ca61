"""The results of a study, as Python gets them: just computed, or opened again."""

import hashlib
import io
import os
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from seaway.analyses.contours.drawn import NamedContour, stored_contour
from seaway.interfaces.joint import JointModel
from seaway.registry.storage import check_format, load_model
from seaway.report import display
from seaway.report.blocks import labelled, printable
from seaway.report.drawing import cloud, plane
from seaway.runtime.folders import locked
from seaway.runtime.json_text import json_text
from seaway.study.launch import kept_line, publish, run_study
from seaway.study.output import PDF, REPORT, RESULTS, WORKBOOK, Folder, check_folder
from seaway.study.paths import input_paths, moved_paths, moved_study, stored_paths, with_paths
from seaway.study.results import Publication
from seaway.study.schema import FORMAT
from seaway.study.sites.parquet import frame_of, rows_of
from seaway.values.contour import Contour
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quoted, reason_of

if TYPE_CHECKING:
    import pandas as pd


class Results(Mapping[str, Any], Plotted):
    """The results of a study: a read-only mapping with the keys of `results.json`.

    `seaway.run` and `seaway.load` give one. Printed, it shows the summary and the warnings. `plot()` draws
    the map of the sites, the contours or the return levels.
    """

    _content: dict[str, Any]
    _named: Sequence[NamedContour]

    @property
    @abstractmethod
    def models(self) -> Mapping[str, JointModel]:
        """The fitted joint models, by name."""

    @property
    @abstractmethod
    def contours(self) -> tuple[Contour, ...]:
        """The contours, in the order of `results["contours"]`."""

    @abstractmethod
    def write(self, out: str | os.PathLike[str], *, report: bool = True) -> None:
        """Write `results.json`, the resolved study, the tables, the models and the report to a folder.

        Args:
            out: the folder, which is made if need be. The results of another study there move to `earlier/`.
            report: whether to write the report too, in each form that the study asks for.

        Raises:
            SeawayError: if the folder cannot be written to, or a file that is not seaway's would be replaced.
        """

    def to_frame(self) -> "pd.DataFrame":
        """A DataFrame of the design values: a row for each, with its unit, return period and interval."""
        import pandas as pd

        return pd.DataFrame(self.get("design_values", []))

    def tables(self) -> dict[str, "pd.DataFrame"]:
        """Every table of the folder of results as a DataFrame, by the name of its file without `.csv`."""
        unlisted = {Path(name).stem: frame_of(self._file(name)) for name in self._parquet_files().values()}
        return _frames(self._csv_files()) | unlisted

    def _csv_files(self) -> Mapping[str, bytes]:
        return {}

    def _file(self, name: str) -> bytes:
        raise KeyError(name)

    def _parquet_files(self) -> dict[str, str]:
        """Those of a grid with too many points for `results.json` and CSV."""
        files = {} if "sites" in self._content else self._content.get("all_sites", {}).get("files", {})
        return {key: name for key, name in files.items() if key.endswith("parquet")}

    @cached_property
    def _unlisted_sites(self) -> list[dict[str, Any]]:
        return rows_of(self._file(self._parquet_files()["parquet"]))

    def __getitem__(self, key: str) -> Any:
        if key == "sites" and self._parquet_files():
            return self._unlisted_sites
        return self._content[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def __len__(self) -> int:
        return len(self._content)

    def __repr__(self) -> str:
        return f"<Results: {', '.join(self)}>"


class NewResults(Results):
    """Those of a study that has just run, with the data still at hand."""

    def __init__(self, publication: Publication) -> None:
        self._publication, self._content = publication, publication.content
        self._shared = {name: found.shared for name, found in publication.run.findings.items()}
        self._named = self._shared.get("contours", ())

    @property
    def models(self) -> Mapping[str, JointModel]:
        return self._shared["models"].models if "models" in self._shared else {}

    @property
    def contours(self) -> tuple[Contour, ...]:
        return tuple(item.contour for item in self._named)

    def _csv_files(self) -> Mapping[str, bytes]:
        return self._publication.csv_files()

    def _file(self, name: str) -> bytes:
        return self._publication.file(name)

    def write(self, out: str | os.PathLike[str], *, report: bool = True) -> None:
        folder = Path(out).expanduser()
        check_folder(folder)
        self._publication, archive = publish(self._publication.run, folder, report=report)
        self._content = self._publication.content
        _announce_kept(archive)


class StoredResults(Results):
    """Those in a `results.json`. The files beside it are read only when they are needed."""

    def __init__(self, content: dict[str, Any], folder: Path) -> None:
        check_format(content.get("format"), FORMAT)
        self._content, self._folder = content, folder.absolute()
        try:
            self._named = tuple(
                stored_contour(item, content.get("notices", ())) for item in content["contours"]
            )
            self._model_files = {name: model["file"] for name, model in content["models"].items()}
            self._files = list(content.get("files", ()))
            if "provenance" in content:
                paths = stored_paths(input_paths(content["provenance"]), folder)
                self._content = content | {"provenance": with_paths(content["provenance"], paths)}
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise SeawayError(f"the results are damaged ({reason_of(error)}). Run the study again.") from None
        for name in (*self._model_files.values(), *self._files):
            if not isinstance(name, str) or Path(name).name != name or name in ("", ".."):
                raise SeawayError(f"the results are damaged: {quoted(name)} is no file of their folder.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_contours" in state:  # Pickled by the first release, which kept the contours without their names.
            state["_named"] = tuple(map(stored_contour, state["_content"]["contours"]))
            del state["_contours"]
        vars(self).update(state)

    @cached_property
    def models(self) -> Mapping[str, JointModel]:
        return {name: load_model(self._folder / file) for name, file in self._model_files.items()}

    @property
    def contours(self) -> tuple[Contour, ...]:
        return tuple(item.contour for item in self._named)

    def _csv_files(self) -> Mapping[str, bytes]:
        return self._read([name for name in self._files if name.endswith(".csv")], "read")

    def _file(self, name: str) -> bytes:
        if name not in self._files:
            raise SeawayError(f"the results are damaged: {quoted(name)} is no file of their folder.")
        return self._read([name], "read")[name]

    def _read(self, names: list[str], purpose: str) -> dict[str, bytes]:
        try:
            return {name: (self._folder / name).read_bytes() for name in names}
        except OSError as error:
            reason = "no such file" if isinstance(error, FileNotFoundError) else error.strerror
            raise SeawayError(
                f"{error.filename}: {reason}, so the results cannot be {purpose} whole."
            ) from None

    def write(self, out: str | os.PathLike[str], *, report: bool = True) -> None:
        folder = Path(out).expanduser()
        check_folder(folder)
        names = [name for name in self._files if report or name not in (REPORT, PDF, WORKBOOK)]
        files = self._read(names, "copied")
        moved = moved_paths(input_paths(self["provenance"]), self._folder, folder)
        content = with_paths(self._content, moved) | {"files": names}
        for name in (name for name in names if moved and name.endswith(".toml")):
            files[name] = moved_study(files[name], moved)
            content.get("checksums", {})[name] = hashlib.sha256(files[name]).hexdigest()
        files[RESULTS] = json_text(content).encode()
        with locked(folder):
            found = Folder.surveyed(folder, [self._folder / name for name in (*self._files, RESULTS)])
            _announce_kept(found.write(files))


def new_results(
    study: str | os.PathLike[str] | Mapping[str, Any], out: str | os.PathLike[str] | None, **options: Any
) -> NewResults:
    """Run a study, and issue its notices as Python warnings."""
    publication, archive = run_study(study, folder=None if out is None else Path(out).expanduser(), **options)
    announce(publication.notices)
    _announce_kept(archive)
    return NewResults(publication)


def _frames(files: Mapping[str, bytes]) -> dict[str, "pd.DataFrame"]:
    import pandas as pd

    options = {"keep_default_na": False, "na_values": [""]}
    return {
        name.removesuffix(".csv"): pd.read_csv(io.BytesIO(data), **options) for name, data in files.items()
    }


def _announce_kept(archive: Path | None) -> None:
    if archive is not None:
        announce([kept_line(archive)])


@display.summary.register
def _new_summary(results: NewResults) -> display.Summary:
    return [*results._publication.summary(), *display.warning_lines(results["warnings"])]


@display.summary.register
def _stored_summary(results: StoredResults) -> display.Summary:
    from seaway.analyses.contours.report import overview_table

    if results.get("title"):
        yield results["title"]
    yield f"Stored results, with the keys {', '.join(results)}."
    if results._named:
        yield overview_table(results._named)
    yield from display.warning_lines(results.get("warnings", ()))


@display.draw.register
def _draw(results: Results, axes: Any) -> None:
    """The map of many sites, or the contours over their data, or the return levels."""
    from seaway.study.sites.maps import draw_rows

    if draw_rows(axes, results.get("sites", ())):
        return
    if results._named:
        _draw_contours(results, axes)
    elif "levels" in results.get("extremes", ()):
        keys = ("return_period", "level", "lower", "upper")
        rows = [[row[key] for key in keys] for row in results["extremes"]["levels"]]
        periods, level, lower, upper = np.array(rows, dtype=float).T
        axes.plot(periods, level, "o-")
        axes.fill_between(periods, lower, upper, alpha=0.2)
        axes.set(xlabel="return period (years)", ylabel="return level", xscale="log")
    else:
        raise SeawayError("the results hold no contours, return levels or map. The report has their figures.")


def _draw_contours(results: Results, axes: Any) -> None:
    from seaway.analyses.contours.report import draw_contour

    first = results.contours[0]
    x, y = plane(first.variables)
    if isinstance(results, NewResults):
        cloud(axes, *results._publication.run.inputs.in_use["data"].select([x, y]).columns.values())
    shown = [item for item in results._named if {x, y} <= set(item.contour.variables)]
    for number, item in enumerate(shown):
        label = f"{item.contour.return_period:g}-year, {item.model}, {item.method}"
        draw_contour(axes, item.contour, x, y, label=printable(label), color=f"C{number}")
    axes.set(xlabel=labelled(x, first.units.get(x, "")), ylabel=labelled(y, first.units.get(y, "")))
    axes.legend(fontsize="small")
