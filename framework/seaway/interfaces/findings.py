"""What an analysis hands back."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs

from seaway.interfaces.base import Plugin
from seaway.report.blocks import Section, Table, labelled
from seaway.values.nested import joined
from seaway.values.notices import Notice


@attrs.frozen
class DesignValue:
    """One number that a design may rest on. Sites and alternatives are set side by side by these.

    Attributes:
        quantity: what it is a value of, such as "hs".
        value: the one to design to; a text for a choice, such as the best model.
        unit: that of the value, such as "m".
        return_period: in years.
        central: the best estimate, where the value to design to is another.
        lower, upper, confidence: its interval.
        method: what gave it, in a few words.
        rival: whether that method is shown only for comparison.
        detail: whether it is one of many, such as a sector's, and so not for a first page.
        heading: its column in a table of sites. It tells the value from every other of the study.
    """

    quantity: str
    value: float | str | None
    unit: str = attrs.field(default="", kw_only=True)
    return_period: float | None = attrs.field(default=None, kw_only=True)
    central: float | None = attrs.field(default=None, kw_only=True)
    lower: float | None = attrs.field(default=None, kw_only=True)
    upper: float | None = attrs.field(default=None, kw_only=True)
    confidence: float | None = attrs.field(default=None, kw_only=True)
    method: str = attrs.field(default="", kw_only=True)
    rival: bool = attrs.field(default=False, kw_only=True)
    detail: bool = attrs.field(default=False, kw_only=True)
    heading: str = attrs.field(kw_only=True)

    @heading.default
    def _usual_heading(self) -> str:
        period = "" if self.return_period is None else f"{self.return_period:g}-year "
        return period + labelled(self.quantity, self.unit) + (f", {self.method}" if self.method else "")


@attrs.frozen(eq=False)
class File:
    """A file for the folder of results. Wherever it stands in `results`, its name takes its place.

    Attributes:
        title: what its name is made from. Start it with a word of the analysis, not with users' text.
        content: a table, or a function that gives a table, text or bytes when the file is written.
        suffix: the end of its name.
    """

    title: str
    content: Table | Callable[[], Table | str | bytes]
    suffix: str = attrs.field(default=".csv", kw_only=True)

    def made(self) -> bytes:
        """The content as it is stored."""
        content = self.content if isinstance(self.content, Table) else self.content()
        stored = content.csv() if isinstance(content, Table) else content
        return stored if isinstance(stored, bytes) else stored.encode(errors="replace")


def _listed(items: Iterable[Any]) -> tuple[Any, ...]:
    return (items,) if isinstance(items, str) else tuple(items)


def _notices(texts: Iterable[str]) -> tuple[Notice, ...]:
    return tuple(map(Notice.of, _listed(texts)))


@attrs.frozen(eq=False, kw_only=True)
class Findings:
    """All that an analysis has found. `+` joins those of its parts.

    Attributes:
        results: numbers, texts, arrays, lists and dicts, which results.json holds under the name of the
            table.
        beside: further keys of results.json. They are joined with other analyses', and replace nothing.
        design_values: the numbers that a design rests on. The first page shows those that are neither `rival`
            nor `detail`.
        notices: reasons for doubt. A plain text is a general notice that is not serious.
        summary: paragraphs and small tables, for the terminal and the report's first screen.
        sections: its parts of the report.
        files: those that `results` does not mention.
        methods: the plugins that were used, or the kind and name of a preset. They are cited.
        references: further sources, by what each is the source of.
        rivals: the subjects whose notices matter least, and so come last.
        shared: anything that later analyses may want. It is never written.
    """

    results: Any = attrs.field(factory=dict)
    beside: Mapping[str, Any] = attrs.field(factory=dict)
    design_values: tuple[DesignValue, ...] = attrs.field(default=(), converter=_listed)
    notices: tuple[Notice, ...] = attrs.field(default=(), converter=_notices)
    summary: tuple[str | Table, ...] = attrs.field(default=(), converter=_listed)
    sections: tuple[Section, ...] = attrs.field(default=(), converter=_listed)
    files: tuple[File, ...] = attrs.field(default=(), converter=_listed)
    methods: tuple[Plugin | tuple[str, str], ...] = attrs.field(default=(), converter=_listed)
    references: Mapping[str, str] = attrs.field(factory=dict)
    rivals: tuple[str, ...] = attrs.field(default=(), converter=_listed)
    shared: Any = None

    def __add__(self, other: "Findings") -> "Findings":
        lists = ("design_values", "notices", "summary", "sections", "files", "methods", "rivals")
        both = self.results and other.results
        return Findings(
            results=joined(self.results, other.results) if both else self.results or other.results,
            beside=joined(self.beside, other.beside),
            references={**self.references, **other.references},
            shared=other.shared if self.shared is None else self.shared,
            **{key: getattr(self, key) + getattr(other, key) for key in lists},
        )
