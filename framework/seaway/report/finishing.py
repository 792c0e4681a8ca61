"""What every figure gets once it is drawn: engineers' words, plain ticks, and series that differ in grey."""

from collections.abc import Iterator
from typing import Any

from seaway.report.palette import COLOURS, DASHES, MARKERS
from seaway.report.wording import heading, label

_LETTERS_AN_INCH = 14
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def finish(canvas: Any) -> None:
    """Change a matplotlib figure in place."""
    for axes in canvas.axes:
        _plain_logarithms(axes)
        word_labels(axes)
        axes.title.set_text(heading(axes.title.get_text()))
    for shared in canvas.texts:
        shared.set_text(label(shared.get_text()))
    for legend in _legends(canvas):
        _word_legend(legend)
    _tell_apart(canvas)


def _legends(canvas: Any) -> list[Any]:
    return [*canvas.legends, *filter(None, (axes.get_legend() for axes in canvas.axes))]


def word_labels(axes: Any) -> None:
    """Give variables their full names where an axis is long enough, and else their symbols."""
    width, height = axes.get_position().size * axes.figure.get_size_inches()
    for text, inches in ((axes.xaxis.label, width), (axes.yaxis.label, height)):
        full = label(text.get_text())
        text.set_text(full if len(full) <= _LETTERS_AN_INCH * inches else heading(text.get_text()))


def _word_legend(legend: Any) -> None:
    """Its marks get a size at which they can be seen, too."""
    for text in (legend.get_title(), *legend.get_texts()):
        text.set_text(heading(text.get_text()))
    for handle in legend.legend_handles:
        if hasattr(handle, "set_markersize"):
            handle.set_markersize(min(max(handle.get_markersize(), 3.5), 6))


def _plain_logarithms(axes: Any) -> None:
    """Matplotlib labels logarithmic axes in the mathematics that is turned off here."""
    from matplotlib import ticker

    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
            low, high = sorted(axis.get_view_interval())
            if axis.get_scale() == "log" and high < 50 * low:
                axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high > 4 * low else "all"))
            plain = low > 1e-4 and high < 1e5
            axis.set_major_formatter("{x:g}" if plain else ticker.FuncFormatter(_power_of_ten))
            axis.set_minor_locator(ticker.NullLocator())


def _power_of_ten(value: float, _: Any) -> str:
    """With raised digits, which need no mathematics."""
    if not value:
        return "0"
    factor, _, power = f"{value:.1e}".partition("e")
    front = "" if float(factor) == 1 else f"{float(factor):g}\N{MULTIPLICATION SIGN}"
    return f"{front}10{str(int(power)).translate(_RAISED)}"


def _tell_apart(canvas: Any) -> None:
    """Solid lines get the dashes of their colour, and round marks its marker, if colour alone parts them."""
    series = list(_series(canvas))
    solid = [(artist, rank) for artist, rank in series if _is_solid(artist)]
    if len({rank for _, rank in solid}) > 1:
        for artist, rank in solid:
            artist.set_linestyle([DASHES[rank]] if hasattr(artist, "levels") else DASHES[rank])
    for artist, rank in series:
        if hasattr(artist, "get_marker") and artist.get_marker() in ("o", ".") and MARKERS[rank] != "o":
            scale = 0.5 if artist.get_marker() == "." else 0.9
            artist.set(marker=MARKERS[rank], markersize=scale * artist.get_markersize())


def _series(canvas: Any) -> Iterator[tuple[Any, int]]:
    """The lines, steps and contours that have a colour of the palette, each with its place in that."""
    from matplotlib.colors import to_hex
    from matplotlib.lines import Line2D
    from matplotlib.patches import StepPatch

    drawn = (artist for axes in canvas.axes for artist in (*axes.lines, *axes.patches, *axes.collections))
    for artist in (*drawn, *(handle for legend in _legends(canvas) for handle in legend.legend_handles)):
        if isinstance(artist, Line2D):
            colour = to_hex(artist.get_color())
        elif isinstance(artist, StepPatch) and not artist.get_fill():
            colour = to_hex(artist.get_edgecolor())
        elif hasattr(artist, "levels") and isinstance(artist.colors, str):
            colour = to_hex(artist.colors)
        else:
            continue
        if colour in COLOURS:
            yield artist, COLOURS.index(colour)


def _is_solid(artist: Any) -> bool:
    style = artist.get_linestyle()
    return style in ("-", "solid") if isinstance(style, str) else style[0][1] is None
