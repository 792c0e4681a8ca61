"""A test of a record or a signal for one kind of fault."""

from collections.abc import Iterable
from typing import ClassVar

import attrs

from seaway.inference.fields import option
from seaway.interfaces.base import Plugin
from seaway.values.faults import Fault
from seaway.values.trace import Trace


@attrs.frozen
class Check(Plugin):
    """Looks at one variable or channel at a time. An author writes `in_record`, `in_signal` or both.

    A check only reports. Screening leaves out the faults of a record that are `certain`, and the next check
    sees the record without them. A trace has at least three values.
    """

    kind: ClassVar[str] = "check"

    variables: tuple[str, ...] | None = option(None, "The variables or channels to look at; else all.")

    def in_record(self, trace: Trace) -> Iterable[Fault]:
        """Look for faults in one variable of a record of sea states.

        Args:
            trace: the values that are present, with their `hours` and the other variables `beside` them.

        Returns:
            The faults, each made by `trace.fault`. You may yield them.
        """
        return ()

    def in_signal(self, trace: Trace) -> Iterable[Fault]:
        """Look for faults in one channel of a load or of a surface elevation.

        Args:
            trace: the samples that are present.

        Returns:
            The faults, each made by `trace.fault`. You may yield them.
        """
        return ()
