"""Printing. Users' text goes out as it is: never as markup, and never as control characters."""

import sys
from collections.abc import Iterable
from typing import Annotated

import typer

from seaway.report.blocks import Table, printable
from seaway.values.notices import Notice

Json = Annotated[bool, typer.Option("--json", help="Print the result alone, as JSON.")]


def show(blocks: Iterable[str | Table]) -> None:
    """Print paragraphs and tables on standard output."""
    for block in blocks:
        print(f"\n{block.text()}\n" if isinstance(block, Table) else printable(block))


def warn(messages: Iterable[str]) -> None:
    """Print warnings on standard error."""
    sys.stdout.flush()
    for message in messages:
        label = "Warning (serious)" if Notice.of(message).serious else "Warning"
        print(f"{label}: {printable(message)}", file=sys.stderr)
