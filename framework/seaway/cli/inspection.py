"""`seaway inspect`."""

from collections.abc import Callable
from typing import Annotated, Any

import attrs
import typer

from seaway.analyses.defaults import defaults
from seaway.cli import terminal
from seaway.cli.flags import keyword
from seaway.cli.output import declare
from seaway.cli.progress import showing_progress
from seaway.cli.studies import file_arguments, given_tables, shared_flags
from seaway.cli.terminal import Json
from seaway.runtime.json_text import json_text
from seaway.study.inputs import describers
from seaway.study.results import notice_keys
from seaway.study.runner import context_of, inputs_of
from seaway.study.schema import FORMAT, load_study
from seaway.values.errors import quietly
from seaway.values.notices import merged

_SIGNAL = Annotated[bool, typer.Option("--signal", help="Read a signal, and not a record of sea states.")]


def inspect_command() -> Callable[..., None]:
    """The command, with the flags of every kind of data."""
    flags = [flag for flag in shared_flags("either") if flag.key != "holdout"]

    def command(signal: bool, as_json: bool, **values: Any) -> None:
        """Show what was read from files, what was dropped, and why."""
        study = load_study(given_tables(flags, values))
        study = attrs.evolve(
            study, analyses={name: study.analyses[name] for name in defaults(FORMAT)["always"]}
        )
        context = context_of(study, inputs_of(study))
        with showing_progress(), quietly():
            data = context.signal if signal else context.record
        (summary, blocks), notices = describers(data), merged(data.warnings)
        if as_json:
            print(json_text(summary(data) | notice_keys(notices)), end="")
        else:
            terminal.show(blocks(data))
            if not signal and context.holds_signal:
                terminal.show(["These look like samples of a signal. Add --signal to read them as one."])
        terminal.warn(notices)

    own = [keyword("signal", _SIGNAL, False), keyword("as_json", Json, False)]
    declare(command, [*file_arguments("either"), *own, *(flag.parameter() for flag in flags)])
    return command
