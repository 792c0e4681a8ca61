"""A file format."""

import abc
from collections.abc import Mapping
from typing import ClassVar

import attrs

from seaway.interfaces.base import Plugin
from seaway.interfaces.source import Source
from seaway.values.table import Table


@attrs.frozen
class Reader(Plugin):
    """A format that is recognised by content. It yields raw columns; the framework makes the record.

    Readers are asked from the last installed to the first, and those marked `fallback` after all others.
    """

    kind: ClassVar[str] = "reader"
    fallback: ClassVar[bool] = False
    plain_grid: ClassVar[bool] = False
    """Whether `read` is just `grid_table` of `open_grid`, so that many points may be read at once."""

    @abc.abstractmethod
    def recognises(self, source: Source) -> bool:
        """Judge a file by its start. This is asked of every file, so it must be quick and never raise.

        Args:
            source: the file. Look only at `source.start` or `source.head`.

        Returns:
            Whether the file has this format.
        """

    @abc.abstractmethod
    def read(self, source: Source) -> Table:
        """Read the file.

        Args:
            source: the file, with the user's options.

        Returns:
            Its columns, under the headings that it gives them.

        Raises:
            SeawayError: if the file is damaged. seaway puts the file's name in front. Start the text with
                "line 12: " if you know the line.
        """

    def parts(self, source: Source) -> list[Source]:
        """Cut a file into those that were appended to each other in it, where each must be read by itself.

        Args:
            source: the file.

        Returns:
            The parts, or the file alone.
        """
        return [source]

    def combined(self, tables: Mapping[str, Table]) -> Mapping[str, Table]:
        """Join files that hold different columns of the same rows.

        Args:
            tables: those that this reader gave for one record, by the name of the file.

        Returns:
            The tables to make the record from, by name.
        """
        return tables

    def sample(self) -> bytes | None:
        """A small file in this format, for the conformance kit."""
        return None
