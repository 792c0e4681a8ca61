"""Values in a terminal, in a notebook and on a user's axes. `seaway.display` registers each kind of value."""

import html
from collections.abc import Iterable
from functools import singledispatch

from seaway.report.blocks import Table, printable
from seaway.report.drawing import Axes
from seaway.report.finishing import word_labels
from seaway.values.errors import SeawayError

Summary = Iterable[str | Table]


@singledispatch
def summary(value: object) -> Summary:
    """A few paragraphs and small tables."""
    return [repr(value)]


@singledispatch
def draw(value: object, axes: Axes) -> Axes | None:
    """The one figure that says most about a value. A polar one returns the axes that replace these."""
    raise SeawayError(f"a {type(value).__name__} has nothing to plot.")


def as_text(value: object) -> str:
    """The summary for a terminal."""
    return "\n".join(part.text() if isinstance(part, Table) else printable(part) for part in summary(value))


def as_html(value: object) -> str:
    """The summary for a notebook. MathJax leaves the class `tex2jax_ignore` alone."""

    def tagged(tag: str, texts: Iterable[str]) -> str:
        return "".join(f"<{tag}>{html.escape(printable(text))}</{tag}>" for text in texts)

    def table(part: Table) -> str:
        rows = [tagged("th", part.headings), *(tagged("td", row) for row in part.shown())]
        return f"<table>{tagged('caption', [part.title])}{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"

    parts = (table(part) if isinstance(part, Table) else tagged("p", [part]) for part in summary(value))
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def plot(value: object, axes: Axes | None) -> Axes:
    """Draw a value. Its labels stay text whatever the user's settings are."""
    from matplotlib import pyplot, rc_context

    axes = pyplot.gca() if axes is None else axes
    with rc_context({"text.parse_math": False}):
        drawn = draw(value, axes)
    if drawn is not None and hasattr(drawn, "xaxis"):
        axes = drawn
    word_labels(axes)
    for label in (axes.xaxis.label, axes.yaxis.label):
        label.set_parse_math(False)
    return axes


def warning_lines(warnings: Iterable[str]) -> list[str]:
    """Warnings as a summary ends with them."""
    return [f"Warning: {text}" for text in warnings]
