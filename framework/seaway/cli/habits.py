"""What users of a command line expect of any program: lists, `help`, and completion by the Tab key."""

import inspect
import os
import re
import typing
from collections.abc import Collection, Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from seaway.values.errors import SeawayError, quoted, unknown

SHELLS = ("bash", "zsh", "fish", "powershell")
_REQUEST = "_SEAWAY_COMPLETE"
_PASTED_FLAG = re.compile(r"[\u2013\u2014\u2212]-?[a-z][\w=-]*")
_POWERSHELL = """\
Register-ArgumentCompleter -Native -CommandName seaway -ScriptBlock {
    param($word, $line)
    $asked = @{
        _SEAWAY_COMPLETE = "complete_powershell"
        _TYPER_COMPLETE_ARGS = "$line"
        _TYPER_COMPLETE_WORD_TO_COMPLETE = $word
    }
    try {
        $asked.Keys | ForEach-Object { Set-Item "Env:$_" $asked[$_] }
        seaway | Where-Object { $_ } | ForEach-Object { ($_ -split ":::")[0] }
    } finally {
        $asked.Keys | ForEach-Object { Remove-Item "Env:$_" -ErrorAction Ignore }
    }
}"""
"""Typer's script fails where there is nothing to offer, and then leaves every later command completing."""


class ListCommand(TyperCommand):
    """A command whose lists may be typed with blanks or commas."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        from seaway.cli import terminal
        from seaway.cli.flags import Flag
        from seaway.cli.lists import spelled_out

        if ctx.resilient_parsing or self.callback is None:  # A line that is being completed is not yet whole.
            return super().parse_args(ctx, args)
        extras = {
            name: typing.get_args(item.annotation)
            for name, item in inspect.signature(self.callback).parameters.items()
        }
        flags = {
            name: next((extra for extra in extras[str(option.name)] if isinstance(extra, Flag)), None)
            for option in self.params
            for name in option.opts
            if name.startswith("--") and not getattr(option, "is_flag", False)
        }
        args, doubts = spelled_out(args, flags)
        terminal.warn(doubts)
        return super().parse_args(ctx, args)


def plain_option(name: str) -> str:
    """The key of a study serves as its flag: `--return_periods` is `--return-periods`."""
    return name.replace("_", "-")


def usual_words(words: Sequence[str], commands: Collection[str]) -> list[str]:
    """The words as the parser takes them. Slips that it would only puzzle over get an error of their own."""
    for word in words:
        if _PASTED_FLAG.fullmatch(word) and not os.path.exists(word):
            raise SeawayError(
                f"{quoted(word)} starts with a typographic dash, as copied text often does. Type hyphens."
            )
    words = ["--help" if word == "/?" else word for word in words]
    first = words[0] if words else "-"
    if first in commands or first.startswith("-"):
        return words
    if first == "help":
        return [*usual_words(words[1:2], commands), "--help"]
    if os.path.isfile(first):
        command = "run" if first.lower().endswith(".toml") else "inspect"
        raise SeawayError(
            f"name a command before the file, as in `seaway {command} {first}`. `seaway --help` lists them."
        )
    raise unknown("command", first, commands)


def command_in(words: Sequence[str]) -> str:
    """The name of the command that is run, or whose line a shell asks to complete."""
    if os.environ.get(_REQUEST):
        from typer.completion import completion_init  # type: ignore[attr-defined]

        completion_init()
        words = (os.environ.get("_TYPER_COMPLETE_ARGS") or os.environ.get("COMP_WORDS", "")).split()[1:]
    return next((word for word in words if not word.startswith("-")), "")


def _print_completion(shell: str | None) -> None:
    """Typer's own installer is not offered, as it would lift PowerShell's execution policy."""
    if shell is None:
        return
    if shell not in SHELLS:
        raise unknown("shell", shell, SHELLS)
    from typer.completion import get_completion_script  # type: ignore[attr-defined]

    if shell == "powershell":
        print(_POWERSHELL)
    else:
        print(get_completion_script(prog_name="seaway", complete_var=_REQUEST, shell=shell))
    raise typer.Exit


Completion = Annotated[
    str | None,
    typer.Option(
        "--completion",
        metavar="SHELL",
        callback=_print_completion,
        is_eager=True,
        autocompletion=lambda: SHELLS,
        help="Print the script that lets Tab complete commands, in bash, zsh, fish or powershell.",
    ),
]
