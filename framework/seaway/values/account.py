"""The account of a reading: what each column was taken to be, and what was left out."""

from collections.abc import Mapping

import attrs

from seaway.values.lasting import Lasting


@attrs.frozen(kw_only=True)
class Origin:
    """The heading and the unit that a variable had in its source.

    Attributes:
        heading: that of its column.
        unit: the one that it was converted from, or an empty text.
    """

    heading: str
    unit: str = ""


@attrs.frozen(kw_only=True)
class Dropped:
    """A number of values of one column that were left out, or of whole rows where `column` is empty.

    Attributes:
        count: how many.
        reason: why, in a few words.
        column: the variable that they belong to.
    """

    count: int
    reason: str
    column: str = ""


@attrs.frozen(kw_only=True)
class Account(Lasting):
    """How a record or a signal came from its sources.

    Attributes:
        formats: the name of the reader of each file.
        origins: where each variable came from; several where joined files differ.
        dropped: what was left out, and why.
        notes: choices that give no reason for doubt, such as the time zone.
        aliases: the variable that a column became, by the name that the column has in the source.
    """

    formats: Mapping[str, str] = attrs.field(factory=dict)
    origins: Mapping[str, tuple[Origin, ...]] = attrs.field(factory=dict)
    dropped: tuple[Dropped, ...] = ()
    notes: tuple[str, ...] = ()
    aliases: Mapping[str, str] = attrs.field(factory=dict)
