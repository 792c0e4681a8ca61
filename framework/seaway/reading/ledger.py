"""The account of a reading, while it is being kept."""

from collections import Counter

import attrs

from seaway.report.wording import heading
from seaway.values.account import Account, Dropped, Origin
from seaway.values.notices import Notice, merged
from seaway.values.table import Table


@attrs.define
class Ledger:
    """What reading has chosen, dropped and doubted so far.

    Attributes:
        source: the file at hand among several.
        components: the variables that are a part of the wind or the current, such as "wind_east".
        flag_columns: the variables that are quality flags.
        settled: the columns of `drop_where` and `keep_where` that some table had.
        positions: where each file lies that says so.
        vacant: for a variable, each file that has no value of it at the chosen place, and why.
    """

    source: str = ""
    formats: dict[str, str] = attrs.field(factory=dict)
    origins: dict[str, dict[Origin, None]] = attrs.field(factory=dict)
    units: dict[str, str] = attrs.field(factory=dict)
    aliases: dict[str, str] = attrs.field(factory=dict)
    components: dict[str, dict[str, None]] = attrs.field(factory=dict)
    flag_columns: set[str] = attrs.field(factory=set)
    settled: set[str] = attrs.field(factory=set)
    positions: dict[str, tuple[float, float]] = attrs.field(factory=dict)
    vacant: dict[str, dict[str, str]] = attrs.field(factory=dict)
    notes: list[str] = attrs.field(factory=list)
    _dropped: Counter[tuple[str, str]] = attrs.field(factory=Counter)
    _notices: list[Notice] = attrs.field(factory=list)

    def drop(self, count: int, reason: str, column: str = "") -> None:
        """Count values of a column, or whole rows, as left out."""
        if count:
            self._dropped[column, reason] += int(count)

    def warn(self, code: str, text: str, *, serious: bool = False) -> None:
        """Give a reason for doubt. It is serious if a design value may be wrong because of it."""
        self._notices.append(Notice(heading(text), code, serious).about(self.source))

    def adopt(self, table: Table) -> None:
        """Take over what a reader has to say."""
        self.notes += table.notes
        self._notices += [Notice.of(text).about(self.source) for text in table.warnings]
        for item in table.dropped:
            self.drop(item.count, item.reason, item.column)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each warning once, after the files that it is about."""
        return merged(self._notices)

    @property
    def account(self) -> Account:
        """The account as a record keeps it."""
        return Account(
            formats=self.formats,
            origins={name: tuple(origins) for name, origins in self.origins.items()},
            dropped=tuple(
                Dropped(count=n, column=column, reason=why) for (column, why), n in self._dropped.items()
            ),
            notes=tuple(dict.fromkeys(self.notes)),
            aliases=self.aliases,
        )
