"""Figures to SVG, in one style and without touching matplotlib's global state."""

import io
import re
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from seaway.report import blocks
from seaway.report.finishing import finish
from seaway.report.palette import COLOURS as COLOURS
from seaway.report.palette import DATA_COLOUR as DATA_COLOUR
from seaway.report.palette import STYLE
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure

    Canvas: TypeAlias = Figure
else:  # Annotations can name them without the half second that matplotlib takes to import.
    Axes = Canvas = Any

_QUICK: dict[str, Any] = {"figure.dpi": 72, "savefig.format": "svg", "axes.titley": 1.0}
"""Text is measured once, as the SVG has it, and no room is sought for titles."""
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def svg(figure: blocks.Figure) -> str:
    """The drawing. Its labels stay text: none is parsed as mathematics, and the browser sets them."""
    from matplotlib import style
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure

    with style.context(["default", STYLE, _QUICK]), warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing|constrained_layout not applied|Matplotlib currently"
        )
        canvas = Figure(figsize=figure.size, layout="constrained")
        FigureCanvasSVG(canvas)
        figure.draw(canvas)
        finish(canvas)
        layout = canvas.get_layout_engine()
        if layout is not None:  # Left to `savefig`, it would draw everything twice.
            layout.execute(canvas)
            canvas.set_layout_engine(None)
        text = io.StringIO()
        canvas.savefig(text, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return _NOT_XML.sub("?", text.getvalue())


def panels(canvas: Canvas, count: int, *, across: int = 2, shared: bool = False) -> list[Axes]:
    """Axes in rows."""
    across = min(across, count)
    grid = canvas.subplots(-(-count // across), across, squeeze=False).ravel()
    for spare in grid[count:]:
        spare.remove()
    for axes in grid[1:count] if shared else ():
        axes.sharex(grid[0])
        axes.sharey(grid[0])
    return list(grid[:count])


def panels_size(count: int, *, across: int = 2, height: float = 3.6) -> tuple[float, float]:
    """The size of a figure that holds `panels`."""
    return (9.0, height * -(-count // across)) if count > 1 else (6.5, 1.25 * height)


def cloud(axes: Axes, x: Floats, y: Floats, *, colour: str = DATA_COLOUR, label: str = "observed") -> None:
    """Any number of points as an image. Points that would hide each other are drawn once."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if len(x) > 5000:
        cells = [np.round((v - v.min()) / (np.ptp(v) or 1) * 500).astype(np.int64) for v in (x, y)]
        rows = np.unique(cells[0] * 501 + cells[1], return_index=True)[1]
        x, y = x[rows], y[rows]
    size = 1.5 if len(x) > 2000 else 3
    axes.plot(x, y, "o", markersize=size, markeredgewidth=0, color=colour, rasterized=True, label=label)


def draw_rings(axes: Axes, pieces: Iterable[Floats], *, closed: bool = True, **style: Any) -> None:
    """Rings, or curves with two ends, as one line."""
    gap = np.full((1, 2), np.nan)
    line = np.vstack([part for piece in pieces for part in (piece, piece[: int(closed)], gap)])
    axes.plot(*line.T, linewidth=1.5, **style)


def plane(names: tuple[str, ...]) -> tuple[str, str]:
    """The two variables to draw, across and up: hs goes up."""
    if len(names) < 2:
        raise SeawayError(f"there is only the variable {names[0]}, and the plot needs two.")
    up = "hs" if "hs" in names else names[0]
    return next(name for name in names if name != up), up


def spread_ranks(count: int, most: int = 400) -> Indices:
    """Ranks from 1 to `count` that are worth drawing: all of the first, and ever fewer of the rest."""
    return np.unique(np.geomspace(1, count, most).round().astype(np.intp))


def tail_rows(count: int) -> Indices:
    """Rows of sorted values to draw: all in both tails, and enough of the body for a line."""
    ranks = spread_ranks(count)
    return np.union1d(ranks - 1, count - ranks)


def calendar_years(time: np.ndarray) -> Floats:
    """Times as an axis shows them: years with a fraction."""
    return 1970 + (time - np.datetime64("1970-01-01")) / np.timedelta64(1, "D") / 365.2425
