"""The design values and notices of many sites, as arrays. Workers fill small tables, which join into one."""

import json
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.report.design import leading
from seaway.study.division import Division
from seaway.study.sites.stores import Entry
from seaway.values.arrays import Flags, Floats, Indices

STATUSES = ("done", "unchanged", "failed", "crashed")
NUMBERS = ("value", "central", "lower", "upper")
LIMITS = ("lower", "upper")
OF_THE_STUDY = ("old-format", "broken-plugin")
"""The codes of what is told once, and must not hide the sites that have doubts of their own."""
NOTICE_KEYS = ("position", "code", "serious", "text")
Row = dict[str, Any]


@attrs.define(eq=False)
class Column:
    """One design value at every site.

    Attributes:
        kind: the value as the first site that has it gives it.
        first: that site, and the place of the value among its own.
        present, rival: where a site has it, and where only for comparison.
        leads: whether some site is to be designed to it.
        numbers: by each key of NUMBERS that some site has.
        texts: by site, a value that is a choice.
    """

    kind: Mapping[str, Any]
    first: tuple[int, int]
    present: Flags
    rival: Flags
    leads: bool = False
    confidence: float | None = None
    numbers: dict[str, Floats] = attrs.field(factory=dict)
    texts: dict[int, str] = attrs.field(factory=dict)

    @property
    def has_limits(self) -> bool:
        """Whether some site gives an interval."""
        return self.confidence is not None or not self.numbers.keys().isdisjoint(LIMITS)

    def of(self, key: str) -> Floats:
        """One of its NUMBERS at every site, with NaN where there is none."""
        return self.numbers[key] if key in self.numbers else np.full(len(self.present), np.nan)

    def own(self, key: str = "value") -> Floats:
        """The same, but not where a value that leads elsewhere is only a rival's."""
        return np.where(self.rival & self.leads, np.nan, self.of(key))

    def put(self, key: str, where: int | Indices, values: Any) -> None:
        """Set one of its NUMBERS at some sites."""
        self.numbers[key] = self.of(key)
        self.numbers[key][where] = values


@attrs.define(eq=False)
class Code:
    """The notices of one code: which sites have one, which a serious one, and the first of the gravest."""

    present: Flags
    serious: Flags
    example: tuple[bool, int, str]
    """Whether it is not serious, its site and its text, so that the least is the one to show."""


class SiteTable:
    """Sites side by side. A site is known by its position in `sites`.

    Attributes:
        status: the index of each in STATUSES.
        warnings, serious: the numbers of its notices; -1 for a site without results.
        errors: why a site failed.
        plugins: the kind and the name of each method that some site used.
    """

    def __init__(self, sites: Division) -> None:
        self.sites = sites
        self.status: NDArray[np.int8] = np.zeros(len(sites), np.int8)
        self.warnings, self.serious = (np.full(len(sites), -1, np.int32) for _ in range(2))
        self.errors: dict[int, str] = {}
        self.plugins: set[tuple[str, str]] = set()
        self.codes: dict[str, Code] = {}
        self._columns: dict[str, Column] = {}
        self._notices: list[tuple[int, str, bool, str]] = []
        self._packed = b""
        self._parts: dict[int, tuple[Indices, bytes]] = {}

    def __len__(self) -> int:
        return len(self.status)

    @property
    def columns(self) -> dict[str, Column]:
        """By heading, in an order that does not depend on which site was done first."""
        return dict(sorted(self._columns.items(), key=lambda item: item[1].first))

    def counts(self) -> dict[str, int]:
        """The number of sites of each status that some site has."""
        counts = np.bincount(self.status, minlength=len(STATUSES)).tolist()
        return {status: count for status, count in zip(STATUSES, counts, strict=True) if count}

    def name(self, position: int) -> str:
        """That of one site."""
        return self.sites.part(np.array([position])).names()[0]

    def enter(self, position: int, status: str, entry: Entry | None, error: str | None) -> None:
        """Put in what came of one site."""
        self.status[position] = STATUSES.index(status)
        if error is not None:
            self.errors[position] = error
        if entry is None:
            return
        self.plugins.update((kind, name) for kind, name in entry.plugins)
        leads = {row["heading"] for row in leading(entry.design_values)}
        for place, row in enumerate(entry.design_values):
            self._enter_value(position, place, row, leads=row["heading"] in leads)
        notices = [notice for notice in entry.notices if notice["code"] not in OF_THE_STUDY]
        self.warnings[position], self.serious[position] = len(notices), sum(n["serious"] for n in notices)
        for notice in notices:
            code = self._code(notice["code"], (not notice["serious"], position, notice["text"]))
            code.present[position] = True
            code.serious[position] |= notice["serious"]
            self._notices.append((position, notice["code"], notice["serious"], notice["text"]))

    def packed(self) -> "SiteTable":
        """Itself, ready to be absorbed. The texts of notices would take more memory than all the numbers."""
        self._packed = zlib.compress(json.dumps(list(zip(*self._notices, strict=True))).encode())
        self._notices = []
        return self

    def absorb(self, part: "SiteTable", positions: Indices, rank: int) -> None:
        """Take over a packed table of some of the sites, whose notices come at `rank` among the others'."""
        self.status[positions] = part.status
        self.warnings[positions], self.serious[positions] = part.warnings, part.serious
        self.errors |= {int(positions[own]): error for own, error in part.errors.items()}
        self.plugins |= part.plugins
        self._parts[rank] = positions, part._packed
        for theirs in part._columns.values():
            column = self._column(theirs.kind, (int(positions[theirs.first[0]]), theirs.first[1]))
            column.present[positions], column.rival[positions] = theirs.present, theirs.rival
            column.leads |= theirs.leads
            column.confidence = column.confidence or theirs.confidence
            column.texts |= {int(positions[own]): text for own, text in theirs.texts.items()}
            for key, values in theirs.numbers.items():
                column.put(key, positions, values)
        for name, found in part.codes.items():
            mild, own, text = found.example
            code = self._code(name, (mild, int(positions[own]), text))
            code.present[positions], code.serious[positions] = found.present, found.serious

    def notices(self) -> Iterator[dict[str, Any]]:
        """Every absorbed notice, a batch at a time, as columns under NOTICE_KEYS."""
        for _, (positions, packed) in sorted(self._parts.items()):
            columns = json.loads(zlib.decompress(packed))
            if columns:
                yield dict(zip(NOTICE_KEYS, [positions[columns[0]], *columns[1:]], strict=True))

    def value_columns(self) -> Iterator[tuple[str, Column, str]]:
        """The heading of each value and limit, with its column and its key among the NUMBERS."""
        for heading, column in self.columns.items():
            yield heading, column, "value"
            for end in LIMITS if column.has_limits else ():
                yield f"{heading}, {end}", column, end

    def rows(self, positions: Indices, *, folders: bool) -> list[Row]:
        """Some sites as results.json holds them."""
        values: list[dict[str, Any]] = [{} for _ in positions]
        for heading, column, key in self.value_columns():
            cells = cells_of(column.of(key)[positions])
            if key == "value" and column.texts:
                cells = list(map(column.texts.get, positions.tolist(), cells))
            for row in np.flatnonzero(column.present[positions]).tolist():
                values[row][heading] = cells[row]
        rows = []
        for position, site, own in zip(positions.tolist(), self.sites.part(positions), values, strict=True):
            latitude, longitude = site.location or (None, None)
            has_results = self.warnings[position] >= 0
            rows.append(
                {
                    "name": site.name,
                    "latitude": latitude,
                    "longitude": longitude,
                    "status": STATUSES[self.status[position]],
                    "error": self.errors.get(position),
                    "folder": site.folder if folders and has_results else None,
                    "warnings": int(self.warnings[position]) if has_results else None,
                    "serious": int(self.serious[position]) if has_results else None,
                    "values": own,
                }
            )
        return rows

    def _enter_value(self, position: int, place: int, row: Mapping[str, Any], *, leads: bool) -> None:
        column = self._column(row, (position, place))
        column.present[position], column.rival[position] = True, row["rival"]
        column.leads |= leads
        column.confidence = column.confidence or row["confidence"]
        for key in NUMBERS:
            if isinstance(row[key], int | float):
                column.put(key, position, row[key])
        if not isinstance(row["value"], int | float | None):
            column.texts[position] = str(row["value"])

    def _column(self, kind: Mapping[str, Any], first: tuple[int, int]) -> Column:
        column = self._columns.get(kind["heading"])
        if column is None:
            column = self._columns[kind["heading"]] = Column(kind, first, self._flags(), self._flags())
        elif first < column.first:
            column.kind, column.first = kind, first
        return column

    def _code(self, name: str, example: tuple[bool, int, str]) -> Code:
        if name not in self.codes:
            self.codes[name] = Code(self._flags(), self._flags(), example)
        elif example[:2] < self.codes[name].example[:2]:
            self.codes[name].example = example
        return self.codes[name]

    def _flags(self) -> Flags:
        return np.zeros(len(self), bool)


def cells_of(numbers: Floats) -> list[Any]:
    """Numbers as a list, with None for NaN."""
    cells = numbers.astype(object)
    cells[np.isnan(numbers)] = None
    return cells.tolist()
