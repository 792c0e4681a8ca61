"""How results and models show themselves. The report's layer does the work, and is connected on import."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from seaway.values.lasting import Lasting

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_displays: list[Callable[[], Any]] = []


def connect_display(load: Callable[[], Any]) -> None:
    """`load` gives the module with `as_text`, `as_html` and `plot`."""
    _displays[:] = [load]


class Shown(Lasting):
    """A value with a readable summary: `print` it in a terminal, or end a notebook's cell with it."""

    __slots__ = ()

    def __str__(self) -> str:
        return _displays[0]().as_text(self)

    def _repr_html_(self) -> str:
        return _displays[0]().as_html(self)


class Plotted(Shown):
    """A value that can also draw itself."""

    __slots__ = ()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw it with Matplotlib.

        Args:
            ax: the axes to draw on. Without them, pyplot's current axes are used.

        Returns:
            The axes.
        """
        return _displays[0]().plot(self, ax)
