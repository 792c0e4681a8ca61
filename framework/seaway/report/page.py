"""The report as one HTML file that needs nothing else."""

import base64
import functools
from typing import Any

from seaway.report.document import Document

FOLDED_ROWS = 18
"""A longer table is folded away on screen."""


def page(document: Document) -> bytes:
    """The content of report.html."""
    text = _environment().get_template("page.html").render(document=document, folded_rows=FOLDED_ROWS)
    return text.encode(errors="replace")


@functools.cache
def _environment() -> Any:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("seaway.report", "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["image"] = _image
    environment.filters["prose"] = _prose
    return environment


def _image(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def _prose(text: str) -> Any:
    """Text, escaped, with what stands between backticks set as code."""
    from markupsafe import Markup

    parts = text.split("`")
    if len(parts) % 2 == 0:
        return text
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(part) if place % 2 else part for place, part in enumerate(parts))
