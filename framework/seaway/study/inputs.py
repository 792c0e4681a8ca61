"""The data of a study, read when they are first needed."""

import contextlib
import itertools
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.analysis import D
from seaway.interfaces.findings import Findings
from seaway.reading.densities import is_density
from seaway.reading.names import is_unnamed
from seaway.reading.overlap import overlap
from seaway.report.blocks import Section
from seaway.report.records import record_blocks, record_line, signal_blocks, signal_line
from seaway.runtime.progress import progress
from seaway.study.data import Data
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice, about
from seaway.values.record import Record
from seaway.values.signal import Signal
from seaway.values.summaries import record_summary, signal_summary

NO_DATA = "the key 'data' is missing. Give a [data] table with the `path` of the record."
_TITLES = {"data": "Data", "holdout": "Held-out data", "signal": "Data"}


class Inputs:
    """The record ("data"), the held-out record ("holdout") and the signal ("signal") of one study.

    Attributes:
        as_read, in_use: those that were needed so far, before and after the study's filters.
    """

    def __init__(self, table: Data | None, *, refuse_overlap: bool = True) -> None:
        self._table, self._refuse_overlap = table, refuse_overlap
        self._notices: list[Notice] = []
        self.as_read: dict[str, Any] = {}
        self.in_use: dict[str, Any] = {}

    @property
    def table(self) -> Data:
        """The `[data]` table."""
        if self._table is None:
            raise SeawayError(NO_DATA)
        return self._table

    def raw(self, key: str) -> Any:
        """One set of data as it was read; None for a held-out record that the study lacks."""
        if key == "holdout" and self.table.holdout is None:
            return None
        if key not in self.as_read:
            with progress("Reading"):
                self.as_read[key] = _frozen(self._read(key))
        return self.as_read[key]

    @cached_property
    def holds_signal(self) -> bool:
        """Whether the data are samples at most a minute apart, which make no record that spans a week."""
        table = self.table
        if table.rate or table.channels or isinstance(table.path, Signal):
            return True
        with contextlib.suppress(SeawayError):
            record = self.raw("data")
            if record.observed_years and (record.time is None or record.observed_years > 7 / 365):
                return False
        try:
            signal = table.signal()
        except SeawayError:  # The error to give is that of the record.
            return False
        if not _is_sampled(signal):
            return False
        self.as_read = {"signal": signal}
        return True

    def get(self, key: str, filtered: Callable[[Any], Any]) -> Any:
        """One set of data as the analyses see it."""
        if key not in self.in_use and self.raw(key) is not None:
            self.in_use[key] = _frozen(filtered(self.raw(key)))
        return self.in_use.get(key)

    def replaced(self, data: Record | Signal) -> "Inputs":
        """The same with another record or signal."""
        other, key = Inputs(self._table), "signal" if isinstance(data, Signal) else "data"
        other.as_read, other.in_use = self.as_read | {key: data}, self.in_use | {key: data}
        return other

    def publish(self, other: Record) -> None:
        """Pass on what reading and screening have to say of a further record, under its first file's name."""
        self._notices += about(Path(other.sources[0]).name if other.sources else "", other.warnings)

    def lines(self) -> list[str]:
        """A sentence on the record, and on the signal."""
        describe: dict[str, Any] = {"data": record_line, "signal": signal_line}
        return [describe[key](data) for key, data in self.in_use.items() if key in describe]

    def notices(self) -> list[Notice]:
        """What reading has to say of all that was read."""
        own = (about(_TITLES[key], data.warnings) for key, data in self.in_use.items())
        return [*self._notices, *itertools.chain.from_iterable(own)]

    def findings(self) -> Findings:
        """What was read, for the results and the report."""
        found = Findings(notices=self.notices())
        for key, data in self.in_use.items():
            summary, blocks = describers(data)
            found += Findings(
                beside={key: summary(data)},
                sections=[Section(_TITLES[key], partial(blocks, data))],
            )
        return found

    def _read(self, key: str) -> Any:
        if key == "signal":
            return self.table.signal()
        if key == "data":
            return self.table.record(self.table.path)
        holdout = self.table.record(self.table.holdout)
        shared = overlap(self.raw("data"), holdout)
        if shared:
            text = (
                f"The held-out record overlaps the fitted one: {shared}. Scores on it would flatter a "
                "fit. Hold out other years."
            )
            if self._refuse_overlap:
                raise SeawayError(f"data.holdout: {text}")
            self._notices.append(Notice(text, "holdout-overlap", serious=True))
        return holdout


def describers(data: Record | Signal) -> tuple[Callable[[Any], Any], Callable[[Any], Any]]:
    """The functions that give a record or a signal as results, and as blocks."""
    return (signal_summary, signal_blocks) if isinstance(data, Signal) else (record_summary, record_blocks)


def _frozen(data: D) -> D:
    """The same with views that cannot be written to, since all analyses share them."""

    def view(values: Any) -> Any:
        return None if values is None else np.broadcast_to(values, values.shape)

    if isinstance(data, Signal):
        channels = {name: view(values) for name, values in data.channels.items()}
        return attrs.evolve(data, channels=channels, time=view(data.time))
    columns = {name: view(values) for name, values in data.columns.items()}
    return attrs.evolve(data, columns=columns, time=view(data.time), weights=view(data.weights))


def _is_sampled(signal: Signal) -> bool:
    """Without headings, a first column that rises in whole steps may as well hold years."""
    if is_density(signal):
        return True
    if signal.time is None or len(signal) < 2:
        return False
    step = np.median(np.diff(signal.time))
    named = not all(is_unnamed(origin.heading) for own in signal.account.origins.values() for origin in own)
    return bool(step < 1 or (named and step <= 60))
