"""Running a study from the command line, and where its results go."""

import inspect
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from seaway.cli import terminal
from seaway.cli.progress import showing_progress
from seaway.cli.terminal import Json
from seaway.report.blocks import printable
from seaway.runtime.json_text import json_text
from seaway.values.notices import Notice

_Fact = Annotated[str | None, typer.Option(metavar="TEXT", help="For the report's title block.")]


def _form(meaning: str) -> Any:
    return typer.Option(help=f"{meaning} A design basis does by default.", show_default=False)


def declare(command: Callable[..., object], parameters: list[inspect.Parameter]) -> None:
    """Give a function that takes any keywords the signature that Typer is to see."""
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {item.name: item.annotation for item in parameters}


def running(build: Callable[..., Path | Mapping[str, Any]]) -> Callable[..., None]:
    """A command that runs the study which a function makes from its flags. It gets those of `_run` too."""
    own = list(inspect.signature(build).parameters.values())
    _, *shared = inspect.signature(_run).parameters.values()

    def command(**values: Any) -> None:
        _run(build(**{item.name: values.pop(item.name) for item in own}), **values)

    declare(command, [item.replace(kind=item.KEYWORD_ONLY) for item in own + shared])
    command.__doc__ = build.__doc__
    return command


def _run(
    study: Path | Mapping[str, Any],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path(
        "seaway-out"
    ),
    report: Annotated[bool, typer.Option(help="Write report.html.")] = True,
    pdf: Annotated[bool | None, _form("Also write report.pdf.")] = None,
    workbook: Annotated[bool | None, _form("Also write results.xlsx.")] = None,
    figures: Annotated[bool | None, _form("Also write each figure as SVG.")] = None,
    title: _Fact = None,
    project: _Fact = None,
    author: _Fact = None,
    revision: _Fact = None,
    as_json: Json = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Do not keep the results of another study in that folder.")
    ] = False,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Spread sites and resamples over this many processes.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Spread them over an existing Dask cluster.")
    ] = None,
) -> None:
    """Run a study, write its results, and print them or their summary."""
    from seaway.report.wording import entry
    from seaway.study.joining import is_of_rivals
    from seaway.study.launch import kept_line, run_study
    from seaway.study.output import PDF, REPORT, WORKBOOK

    forms = {"pdf": pdf, "workbook": workbook, "figures": figures}
    given = forms | {"project": project, "author": author, "revision": revision}
    with showing_progress():
        publication, archive = run_study(
            study,
            folder=out.expanduser(),
            title=title,
            reporting={key: value for key, value in given.items() if value is not None},
            report=report,
            replace=replace,
            workers=workers,
            scheduler=scheduler,
        )
    # What stays on the screen is the answer, and under it the warnings that bear on it.
    pressing: dict[bool, list[Notice]] = {False: [], True: []}
    for notice in publication.notices:
        bears = notice.serious and not is_of_rivals(notice, publication.run.findings.values())
        pressing[bears].append(Notice(entry(notice), notice.code, notice.serious))
    terminal.warn(pressing[False])
    if as_json:
        print(json_text(publication.content), end="")
    else:
        terminal.show(publication.summary())
    terminal.warn(pressing[True])
    if archive is not None:
        print(printable(kept_line(archive)), file=sys.stderr if as_json else sys.stdout)
    if not as_json:
        further = [name for name in (PDF, WORKBOOK) if name in publication.content["files"]]
        beside = f", with {' and '.join(further)} beside it" if further else ""
        terminal.show([f"Report: {out / REPORT}{beside}" if report else f"Results: {out}"])
    raise typer.Exit(publication.status())


@running
def run_command(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file, in TOML.")],
) -> Path:
    """Run a study file."""
    return study


@running
def demo_command() -> Mapping[str, Any]:
    """Make the design basis of a synthetic record."""
    from seaway.study.demo import demo_study

    return demo_study()
