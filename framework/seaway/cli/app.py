"""The `seaway` program: finding its commands, and turning errors into exit statuses."""

import atexit
import gc
import io
import logging
import sys
from collections.abc import Sequence
from importlib import metadata
from typing import Annotated

import numpy as np
import typer

from seaway.cli.habits import Completion, ListCommand, command_in, plain_option, usual_words
from seaway.cli.output import demo_command, run_command
from seaway.cli.plugins import plugins_command
from seaway.registry.commands import OWN_COMMANDS, analysis_commands, command_clash
from seaway.report.blocks import printable
from seaway.runtime.caches import keep_jax_programs
from seaway.runtime.second_core import allow_forking
from seaway.values.errors import SeawayError

BAD_INPUT = 2
_INSPECT = "Show what was read from files, what was dropped, and why."


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. The exit status is 0 when it is done, 2 for bad input and 1 for anything else."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    keep_jax_programs()
    if arguments is None:
        _spare_the_collector()
        _keep_freed_memory()
        allow_forking()
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # It tells of its caches, as in a read-only home.
    try:
        given = sys.argv[1:] if arguments is None else arguments
        words = usual_words(given, {*OWN_COMMANDS, *analysis_commands()})
        # Left to take them itself, Typer would expand even quoted globs on Windows, and so split a flag's.
        application(only=command_in(words))(args=words, prog_name="seaway")
    except SeawayError as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(BAD_INPUT)


def application(only: str | None = None) -> typer.Typer:
    """The program with all its commands. With `only`, the others are merely listed, and so import nothing."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "token_normalize_func": plain_option},
    )
    app.callback()(_program)
    clash = command_clash(only)
    if clash:
        raise SeawayError(clash)
    own = {"demo": demo_command, "run": run_command, "plugins": plugins_command}
    entries = analysis_commands()
    for name in sorted({*OWN_COMMANDS, *entries}):
        if name in own:
            app.command(name)(own[name])
        elif only in (None, name):
            from seaway.cli import inspection, studies

            made = (
                inspection.inspect_command() if name == "inspect" else studies.command_of(entries[name].name)
            )
            app.command(name, cls=ListCommand)(made)
        else:
            summary = _INSPECT if name == "inspect" else entries[name].summary.rstrip(".") + "."
            app.command(name, short_help=summary)(lambda: None)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"seaway {metadata.version('seaway')}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    completion: Completion = None,
) -> None:
    """Statistics of the sea. Start with `seaway demo`."""


def _spare_the_collector() -> None:
    """Modules are never garbage, and searching them at the exit alone takes a tenth of a short command."""
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def _keep_freed_memory() -> None:
    """glibc hands back at once each array that is larger than any freed before, and must fetch it again.

    That takes a tenth of a fit. One large block, never touched, moves the limit.
    """
    np.empty(30 * 2**20, dtype=np.uint8)
