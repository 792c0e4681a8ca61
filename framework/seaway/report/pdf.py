"""The report as a PDF. Typst gets the document as data, so that no text can be taken for its markup."""

import json
from collections.abc import Iterable, Sequence
from importlib import resources
from pathlib import Path
from typing import Any

import attrs

from seaway.report.document import Document, Heading, Item, Paragraph, SetTable

SMALLEST_TYPE = 8.0
"""Of a table, in points. A wider table gets a page that lies on its side, or goes on in parts."""
_UPRIGHT_POINTS, _LETTER, _PADDING = 493, 0.47, 0.7
_PROSE_LETTERS = 19
"""A longer text may wrap."""
_SIGNED = {"Project", "Author", "Revision"}


def pdf(document: Document) -> bytes:
    """The content of report.pdf."""
    import typst

    data = {
        "title": document.title,
        "facts": dict(document.facts),
        "signed": bool(_SIGNED & document.facts.keys()),
        "smallest": SMALLEST_TYPE,
        "lines": document.lines,
        "answer": [_plain(item) for item in document.answer],
        "figure": document.figure and _plain(document.figure),
        "doubts": [attrs.asdict(doubt) for doubt in document.doubts],
        "tally": document.tally,
        "runs": _runs(document.body),
    }
    fonts: Any = [str(_own_fonts())]
    return typst.compile(
        resources.files("seaway.report").joinpath("pdf.typ").read_bytes(),
        font_paths=fonts,
        sys_inputs={"document": json.dumps(data)},
    )


def letters_without_font(document: Document) -> str:
    """The letters of a report that no font of this machine has, and that the PDF so shows as boxes."""
    from matplotlib import font_manager

    texts = [document.title, *document.facts.values(), *document.lines]
    texts += [text for table in document.tables() for row in (table.headings, *table.cells) for text in row]
    letters = _lacking(sorted(filter(str.isalpha, set("".join(texts)))), [_own_fonts() / "DejaVuSans.ttf"])
    return "".join(letters and _lacking(letters, font_manager.findSystemFonts()))


def _lacking(letters: list[str], fonts: Iterable[str | Path]) -> list[str]:
    from matplotlib.ft2font import FT2Font

    for path in fonts:
        try:
            font = FT2Font(str(path))
        except (OSError, RuntimeError):  # Not every file among the fonts is one that can be read.
            continue
        letters = [letter for letter in letters if not font.get_char_index(ord(letter))]
        if not letters:
            break
    return letters


def _own_fonts() -> Path:
    """The folder of the figures' own font."""
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf")


def _runs(body: Sequence[Item]) -> list[dict[str, Any]]:
    """Stretches of upright and of lying pages. A heading goes with what follows it."""
    runs: list[dict[str, Any]] = [{"lying": False, "items": []}]
    waiting: list[Item] = []
    for item in body:
        waiting.append(item)
        if isinstance(item, Heading) or (isinstance(item, Paragraph) and len(waiting) > 1):
            continue
        lying = isinstance(item, SetTable) and _is_wide(item)
        if lying != runs[-1]["lying"]:
            runs.append({"lying": lying, "items": []})
        runs[-1]["items"] += map(_plain, waiting)
        waiting = []
    runs[-1]["items"] += map(_plain, waiting)
    return runs


def _is_wide(table: SetTable) -> bool:
    letters = (
        max(min(len(cell), _PROSE_LETTERS), *map(len, heading.split(" ")))
        for heading, cell in zip(table.headings, _longest(table), strict=True)
    )
    return SMALLEST_TYPE * sum(_LETTER * count + _PADDING for count in letters) > _UPRIGHT_POINTS


def _longest(table: SetTable) -> list[str]:
    """The longest line in the cells of each column."""
    columns = zip(table.headings, *table.cells, strict=True)
    return [max("\n".join(column[1:]).split("\n"), key=len) for column in columns]


def _plain(item: Item) -> dict[str, Any]:
    fields = attrs.asdict(item, recurse=False) | {"kind": item.kind}
    if isinstance(item, SetTable):
        del fields["source"]
        fields["longest"] = _longest(item)
    return fields
