"""What the exact distributions return."""

import abc

import attrs
import numpy as np

from seaway.values.arrays import Floats
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, unknown
from seaway.values.levels import class_edges


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Exact(Plotted, abc.ABC):
    """Values on a grid, with the account of their accuracy.

    Attributes:
        axes: the points of each dimension, by name and in order.
        error: a bound on the numerical error of each value, which holds in about 99 cases of 100.
        tolerance, reached: the largest error over the largest value, as asked for and as it is.
        level: from which crests and troughs are measured.
        cutoff: the frequency in rad/s at which the spectrum ends.
    """

    axes: dict[str, Floats]
    error: Floats
    tolerance: float
    reached: float
    level: float
    cutoff: float
    warnings: tuple[str, ...] = ()

    @property
    def converged(self) -> bool:
        """Whether the tolerance was reached."""
        return self.reached <= self.tolerance

    @property
    @abc.abstractmethod
    def _values(self) -> Floats: ...

    def __repr__(self) -> str:
        axes = ", ".join(f"{name} ({points.size})" for name, points in self.axes.items())
        return f"<{type(self).__name__} of {axes}: error {self.reached:.2g} of the largest value>"


@attrs.frozen(eq=False, repr=False, kw_only=True)
class ExactExceedance(Exact):
    """Probabilities of exceedance on a grid, with the account of their accuracy.

    Attributes:
        exceedance: the probability that a wave exceeds the heights of the axes.
        axes: the heights of each dimension in m, by name and in order.
        error: a bound on the numerical error of each value, which holds in about 99 cases of 100.
        tolerance, reached: the largest error over the largest value, as asked for and as it is.
        level: the level that crests and troughs are measured from, in m.
        cutoff: the frequency at which the spectrum ends, in rad/s.
        warnings: any reasons for doubt.
    """

    exceedance: Floats

    @property
    def _values(self) -> Floats:
        return self.exceedance


@attrs.frozen(eq=False, repr=False, kw_only=True)
class ExactDensity(Exact):
    """A density on a grid, with the account of its accuracy.

    Attributes:
        density: per unit of each axis.
        axes: the points of each dimension, by name and in order, in m, s or m/s.
        averaged: the axes on which a value is the mean over its point's class.
        error: a bound on the numerical error of each value, which holds in about 99 cases of 100. It adds the
            scatter of the quasi-random points to half of what changes on a grid of twice the step.
        tolerance, reached: the largest error over the largest value, as asked for and as it is.
        level: the level that crests and troughs are measured from, in m.
        cutoff: the frequency at which the spectrum ends, in rad/s.
        warnings: any reasons for doubt.
    """

    density: Floats
    averaged: tuple[str, ...] = ()

    @property
    def _values(self) -> Floats:
        return self.density

    @property
    def mass(self) -> float:
        """The integral over the axes, which must span and resolve the density. A lone point is not summed."""
        return float(self._masses().sum())

    def mean(self, of: str | None = None) -> float:
        """The mean of one axis, among the waves that the axes span.

        Args:
            of: the name of the axis; the first if not given.

        Returns:
            The mean, in the unit of that axis.
        """
        name = next(iter(self.axes)) if of is None else of
        if name not in self.axes:
            raise unknown("axis", name, self.axes)
        masses = np.moveaxis(self._masses(), list(self.axes).index(name), -1)
        if not masses.any():
            raise SeawayError("the density is zero on these axes, so it has no mean. Widen them.")
        return float((masses @ self.axes[name].ravel()).sum() / masses.sum())

    def _masses(self) -> Floats:
        widths = np.ones(())
        for name, points in self.axes.items():
            widths = np.multiply.outer(widths, cell_sizes(points, whole=name in self.averaged))
        return self.density.reshape(widths.shape) * widths


def cell_sizes(points: Floats, *, whole: bool = False) -> Floats:
    """The weights of the trapezoid rule, or the widths of `whole` classes. A lone point has the weight 1."""
    sizes, order = np.ones(points.size), points.ravel().argsort()
    if points.size > 1:
        edges = class_edges(points[order])
        sizes[order] = np.diff(edges if whole else np.clip(edges, points.min(), points.max()))
    return sizes


def values_of(result: Exact) -> Floats:
    """The density or the exceedance, whichever it holds."""
    return result._values
