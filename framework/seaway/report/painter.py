"""Figures drawn on two cores."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from seaway.report.blocks import Figure
from seaway.report.drawing import svg
from seaway.runtime.progress import progress
from seaway.runtime.second_core import from_the_last


@contextlib.contextmanager
def painter(figures: Sequence[Figure]) -> Iterator[Callable[[Figure], str]]:
    """Gives a function that does what `svg` does, and is quicker for these figures in their order."""
    places = {id(figure): place for place, figure in enumerate(figures)}
    if figures:  # They are imported once, for both cores.
        import matplotlib.backends.backend_svg
        import matplotlib.style  # noqa: F401

    with from_the_last(svg, figures) as drawn, progress("Drawing figures", len(figures)) as advance:

        def draw(figure: Figure) -> str:
            text = drawn(places[id(figure)]) if id(figure) in places else svg(figure)
            advance(1)
            return text

        yield draw
