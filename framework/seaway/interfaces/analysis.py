"""An analysis: a table of a study, a command, and a part of the report."""

import abc
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, ClassVar, Literal, Self, TypeVar

import attrs

from seaway.interfaces.base import Plugin, build
from seaway.interfaces.findings import Findings
from seaway.runtime.progress import progress
from seaway.values.nested import substituted
from seaway.values.record import Record
from seaway.values.signal import Signal

D = TypeVar("D", Record, Signal)
Tables = Mapping[str, Mapping[str, Any]]
"""Tables of a study by their names, as a file holds them."""
ALL = "*"
"""In `after`: every analysis that does not itself come after this one, or after all."""


@attrs.frozen(kw_only=True)
class Command:
    """How the command of an analysis differs from a flag for each of its options.

    Attributes:
        arguments: the options that are given by position, before the files of data.
        flags: an attrs class of further `option()`s, which replace those of the same name.
        tables: makes the study's tables from the flags that were given. Without it, they are the table.
        everywhere: for a table that every study has, the options that are flags of every command.
    """

    arguments: tuple[str, ...] = ()
    flags: type | None = None
    tables: Callable[[dict[str, Any]], Tables] | None = None
    everywhere: tuple[str, ...] = ()


class Context(abc.ABC):
    """All that an analysis may read. It can change none of it."""

    @property
    @abc.abstractmethod
    def format(self) -> int:
        """The format of the study, which decides its defaults."""

    @property
    @abc.abstractmethod
    def seed(self) -> int:
        """The source of all randomness."""

    @property
    @abc.abstractmethod
    def record(self) -> Record:
        """The sea states, read on first use."""

    @property
    @abc.abstractmethod
    def holdout(self) -> Record | None:
        """The sea states that are kept for scoring."""

    @property
    @abc.abstractmethod
    def signal(self) -> Signal:
        """The data as a signal, read on first use."""

    @property
    @abc.abstractmethod
    def holds_signal(self) -> bool:
        """For an analysis that reads either: whether the data are samples in time, and not sea states."""

    @property
    @abc.abstractmethod
    def as_read(self) -> Mapping[str, Record | Signal]:
        """Those of "data", "holdout" and "signal" that were read so far, before any table filtered them."""

    @property
    @abc.abstractmethod
    def tables(self) -> Mapping[str, "Analysis"]:
        """The study's analyses by name. Those that come earlier are prepared."""

    @property
    @abc.abstractmethod
    def findings(self) -> Mapping[str, Findings]:
        """Those of the analyses in `after` and `requires` that the study has, and that succeeded."""

    @property
    @abc.abstractmethod
    def workspace(self) -> Path | None:
        """A folder, not yet made, for what lets a later run resume. None if nothing is to be written."""

    @abc.abstractmethod
    def read(self, source: str | Iterable[str]) -> Record:
        """The sea states of other files, read and filtered as the study's own are.

        Args:
            source: the path of one file, or of several to join.

        Returns:
            The record.
        """

    @abc.abstractmethod
    def filtered(self, data: D) -> D:
        """Data that an analysis has read by itself, filtered as the study's own are.

        Args:
            data: a record or a signal.

        Returns:
            The same kind of data, after screening and any other filter of the study.
        """

    @abc.abstractmethod
    def rerun(self, data: Record | Signal, *, names: Iterable[str] | None = None) -> Mapping[str, Findings]:
        """What the analyses in `findings`, or some of them, find in other data, which only they filter.

        Args:
            data: a record or a signal, in place of the study's own.
            names: the analyses to run again, if not all.

        Returns:
            The findings by the name of the analysis.
        """

    def progress(
        self, label: str, total: float | None = None
    ) -> AbstractContextManager[Callable[[float], None]]:
        """Show a progress bar, as in `with context.progress("Fitting", 10) as advance`.

        Args:
            label: what the bar is called.
            total: the whole amount of work, if it is known.

        Returns:
            A context manager. It yields a function to call with each amount that is done.
        """
        return progress(label, total)


@attrs.frozen
class Analysis(Plugin):
    """One table of a study. Its `option()`s are the keys of the table and the flags of its command.

    An author sets `name` and writes `run`. An `after` that names no installed analysis, a circle of them, and
    a name that another command has are each refused with one error. Where a default changes, keep the old one
    for studies of an older `context.format`.

    Attributes:
        name: of the table, and of its key in the results.
        reads: what it takes from `[data]`: "record", "signal" or "either". With None, a study of it needs no
            such table.
        after: the analyses whose findings it reads if the study has them; "*" stands for all.
        place: where it stands in the report: "first", "main" or "appendix".
        deliverable: whether a study of it writes the PDF, the workbook and the figures unless told not to.
        command: None for a table that has no command.
        takes_alternatives: whether a list in the place of one of its methods runs it once for each.
        takes_any_key: whether users name the keys. The whole table then goes to the option `name`.
    """

    kind: ClassVar[str] = "analysis"
    name: ClassVar[str]
    reads: ClassVar[Literal["record", "signal", "either"] | None] = "record"
    after: ClassVar[tuple[str, ...]] = ()
    place: ClassVar[Literal["first", "main", "appendix"]] = "main"
    deliverable: ClassVar[bool] = False
    command: ClassVar[Command | None] = Command()
    takes_alternatives: ClassVar[bool] = True
    takes_any_key: ClassVar[bool] = False

    @property
    def requires(self) -> tuple[str, ...]:
        """The analyses that it comes after and cannot do without. A study that lacks them gets them."""
        return ()

    def brings(self, context: Context) -> Tables:
        """Further tables for a study that lacks them. A preset of several analyses lists them here.

        Args:
            context: the study.

        Returns:
            The keys of each table, by its name.
        """
        return {}

    def found(self, base: Path) -> Self:
        """Make the paths in the table absolute. Write this, and `files`, if an option names a file.

        Args:
            base: the folder of the study file.

        Returns:
            A copy of the analysis with absolute paths.
        """
        return self

    def files(self) -> list[Path]:
        """The files that the table names, once found. They are checksummed, and never overwritten."""
        return []

    def filtered(self, data: D, context: Context) -> D:
        """Change the data for every analysis of the study, as each record or signal is read.

        Args:
            data: a record or a signal.
            context: the study.

        Returns:
            The data as the analyses are to see them.
        """
        return data

    def prepared(self, context: Context) -> Self:
        """Refuse what cannot work, and fill in defaults that depend on the data. Nothing has run yet.

        Args:
            context: the study.

        Returns:
            The analysis as it is to run. The resolved study holds this one.

        Raises:
            SeawayError: to refuse the whole study.
        """
        return self

    @abc.abstractmethod
    def run(self, context: Context) -> Findings:
        """Do the analysis.

        Any error that it raises becomes a serious notice, and the other analyses are still written.

        Args:
            context: the data, the seed and the findings of earlier analyses.

        Returns:
            What it found, for the results and the report.
        """

    def brief(self) -> Self:
        """The same without the work that gives only `detail`s, for `Context.rerun`."""
        return self

    def written(self) -> dict[str, Any]:
        """The table as a study file holds it, with every default."""
        return {key: value for key, value in self.to_spec().items() if key != "use"}

    def renamed(self, variables: Mapping[str, str]) -> Self:
        """Apply the same analysis to other variables.

        Args:
            variables: the new name for each old one.

        Returns:
            A copy with the new names, or itself if it names none of them.
        """
        table = self.written()
        changed = substituted(table, variables)
        return self if changed == table else build(Analysis, {"use": self.name, **changed})
