"""Kernel density estimates in any number of dimensions."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.bandwidths import automatic_bandwidths, linear_bins
from seaway.inference.smoothing_kernels import KERNELS
from seaway.values.arrays import (
    Floats,
    as_column,
    as_count,
    as_floats,
    as_probabilities,
    as_weights,
    generator,
)
from seaway.values.errors import SeawayError, quoted, unknown

_NODES_PER_DEVIATION = {1: 100, 2: 12}
_MOST_NODES = {1: 2**17, 2: 1024}
_BLOCK = 2**20


@attrs.frozen(eq=False, repr=False, kw_only=True)
class KernelDensity:
    """A smooth density of one or more variables. Get one from `kernel_density`.

    Attributes:
        kernel: its name; the kernel of several variables is a product.
        bandwidths: of each variable, after its transformation.
        powers: the transformation of each variable: None, 0 for the logarithm, or an exponent.
    """

    kernel: str
    bandwidths: Floats
    powers: tuple[float | None, ...]
    _centres: Floats
    _shares: Floats
    _mirrored: tuple[bool, ...]

    def pdf(self, *coordinates: ArrayLike, exact: bool = False) -> Floats:
        """The probability density.

        Args:
            coordinates: one array for each variable. They broadcast.
            exact: whether to sum every kernel, which is slower but holds in the tails. Otherwise the density
                is interpolated from binned data, within about 0.1% of its peak, and is 0 far from them. With
                three or more variables it is always exact.

        Returns:
            The density, per unit of each variable.
        """
        from scipy.interpolate import interpn

        points, shape = self._points(coordinates)
        y, slopes = _transformed(points, self.powers)
        inside = np.isfinite(y).all(axis=1) & np.isfinite(slopes)
        density = np.where(np.isnan(points).any(axis=1), np.nan, 0.0)
        if exact or self._binned is None:
            density[inside] = self._summed(y[inside], self._kernel_at) * slopes[inside]
        else:
            found = interpn(*self._binned, y[inside], bounds_error=False, fill_value=0.0)
            density[inside] = found * slopes[inside]
        return density.reshape(shape)

    def cdf(self, *coordinates: ArrayLike) -> Floats:
        """The distribution function.

        Args:
            coordinates: one array for each variable. They broadcast.

        Returns:
            The probability that no variable exceeds its coordinate.
        """
        points, shape = self._points(coordinates)
        positive = [power is not None for power in self.powers]
        y, _ = _transformed(np.where(positive, np.maximum(points, 0), points), self.powers)
        return self._summed(y, self._kernel_below).reshape(shape)

    def sample(self, n: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Draw independent values.

        Args:
            n: how many.
            seed: a whole number or a generator, to make the draws repeatable.

        Returns:
            An array of shape (n,) for one variable, and otherwise with a column for each.
        """
        random = generator(seed)
        y = self._centres[random.choice(len(self._shares), as_count(n, "n"), p=self._shares)]
        y = y + self.bandwidths * KERNELS[self.kernel].draw(random, y.shape)
        columns = [
            column if power is None else np.exp(column) if power == 0 else np.abs(column) ** (1 / power)
            for column, power in zip(y.T, self.powers, strict=True)
        ]
        return columns[0] if len(columns) == 1 else np.column_stack(columns)

    def levels(self, shares: ArrayLike) -> Floats:
        """Find the heights at which to draw lines of equal density.

        Args:
            shares: of the probability that the lines are to enclose, which they do to about 0.5%.

        Returns:
            A density for each share.
        """
        wanted = as_probabilities(shares, "shares")
        draws = self.sample(50_000, seed=0).reshape(50_000, -1)
        return np.quantile(self.pdf(*draws.T), 1 - wanted)

    def _points(self, coordinates: Sequence[ArrayLike]) -> tuple[Floats, tuple[int, ...]]:
        if len(coordinates) != len(self.powers):
            raise SeawayError(f"give {len(self.powers)} arrays, one for each variable of the estimate.")
        arrays = np.broadcast_arrays(*(as_floats(item, "a coordinate") for item in coordinates))
        return np.column_stack([array.ravel() for array in arrays]), arrays[0].shape

    def _kernel_at(self, y: Floats, axis: int) -> Floats:
        pdf, centres, width = KERNELS[self.kernel].pdf, self._centres[:, axis], self.bandwidths[axis]
        return (
            pdf((y - centres) / width) + (pdf((y + centres) / width) if self._mirrored[axis] else 0)
        ) / width

    def _kernel_below(self, y: Floats, axis: int) -> Floats:
        cdf, centres, width = KERNELS[self.kernel].cdf, self._centres[:, axis], self.bandwidths[axis]
        if not self.powers[axis]:
            return cdf((y - centres) / width)
        return cdf((y - centres) / width) - cdf(((-y if self._mirrored[axis] else 0) - centres) / width)

    def _summed(self, y: Floats, factor: Callable[[Floats, int], Floats]) -> Floats:
        blocks = np.array_split(y, 1 + min(len(y), len(y) * len(self._shares) // _BLOCK))
        terms = (math.prod(factor(block[:, [axis]], axis) for axis in range(y.shape[1])) for block in blocks)
        return np.concatenate([term @ self._shares for term in terms])

    @cached_property
    def _binned(self) -> tuple[list[Floats], Floats] | None:
        """The axes of a grid and the density on it; None if no grid of bearable size resolves the kernel."""
        from scipy.ndimage import convolve1d

        kernel, dimensions = KERNELS[self.kernel], len(self.powers)
        if dimensions not in _MOST_NODES:
            return None
        axes = []
        for column, width, mirrored in zip(self._centres.T, self.bandwidths, self._mirrored, strict=True):
            margin, deviation = 1.1 * kernel.reach * width, width * math.sqrt(kernel.variance)
            low, high = max(column.min() - margin, 0 if mirrored else -math.inf), column.max() + margin
            if (high - low) / deviation > _MOST_NODES[dimensions] / 5:
                return None
            nodes = min((high - low) / deviation * _NODES_PER_DEVIATION[dimensions], _MOST_NODES[dimensions])
            axes.append(np.linspace(low, high, int(nodes)))
        density = linear_bins(self._centres, self._shares, axes)
        for number, (axis, width) in enumerate(zip(axes, self.bandwidths, strict=True)):
            step = (axis[-1] - axis[0]) / (len(axis) - 1)
            reach = math.ceil(kernel.reach * width / step)
            taps = np.diff(kernel.cdf((np.arange(-reach, reach + 2) - 0.5) * step / width)) / step
            if self._mirrored[number] and axis[0] == 0:
                density.swapaxes(0, number)[0] *= 2  # The node at zero is its own mirror image.
            density = convolve1d(density, taps, axis=number, mode="mirror")
        return axes, density

    def __repr__(self) -> str:
        return f"<KernelDensity: {self.kernel}, bandwidths {self.bandwidths}>"


def kernel_density(
    *columns: ArrayLike,
    weights: ArrayLike | None = None,
    kernel: str = "gaussian",
    bandwidth: str | float | Sequence[float] = "plug-in",
    power: float | Sequence[float | None] | None = None,
    reflect: bool = True,
) -> KernelDensity:
    """Estimate a smooth density from data, without a family of distributions.

    Args:
        columns: one array for each variable, with nothing missing.
        weights: how many observations each row stands for.
        kernel: gaussian, epanechnikov, biweight, triweight, triangular, rectangular, laplace or logistic.
        bandwidth: normal, oversmoothed, plug-in or cross-validation; or one number, or one for each column.
        power: for positive data, smooth x^power, or ln(x) for 0; one for all columns, or one for each.
        reflect: fold back what a power's kernels put below zero, so that the density integrates to one.

    Returns:
        The estimate.

    Examples:
        >>> import seaway
        >>> density = seaway.kernel_density([1.0, 2.0, 3.0], bandwidth=0.5)
        >>> print(f"{density.cdf(2.0):.2f}")
        0.50
    """
    data = [as_column(column, "the data") for column in columns]
    if len({len(column) for column in data}) != 1:
        raise SeawayError("a density estimate takes one column of data, or several of the same length.")
    if kernel not in KERNELS:
        raise unknown("kernel", kernel, KERNELS)
    points = np.column_stack(data)
    if np.isnan(points).any():
        raise SeawayError(f"the data lack a value in row {np.isnan(points).any(axis=1).argmax()}. Drop it.")
    counts = np.ones(len(points)) if weights is None else as_weights(weights, len(points))
    points, counts = points[counts > 0], counts[counts > 0]
    if not len(points):
        raise SeawayError("there are no data to estimate a density from.")
    powers = tuple(None if np.isnan(item) else float(item) for item in _each(power, len(data), "power"))
    if any(item is not None and not 0 <= item < math.inf for item in powers):
        raise SeawayError(f"power must be 0 or more, not {quoted(power)}.")
    centres, _ = _transformed(points, powers)
    if not np.isfinite(centres).all():
        raise SeawayError("a power needs data of 0 or more, and the logarithm (power 0) positive data.")
    if isinstance(bandwidth, str):
        widths = automatic_bandwidths(centres, counts, bandwidth, KERNELS[kernel])
    else:
        widths = _each(bandwidth, len(data), "bandwidth")
        if not np.all((widths > 0) & np.isfinite(widths)):
            raise SeawayError(f"bandwidth must be above 0, not {quoted(bandwidth)}.")
    return KernelDensity(
        kernel=kernel,
        bandwidths=widths,
        powers=powers,
        centres=centres,
        shares=counts / counts.sum(),
        mirrored=tuple(reflect and bool(item) for item in powers),
    )


def _each(value: object, count: int, what: str) -> Floats:
    numbers = as_floats(value, what).ravel()
    if len(numbers) not in (1, count):
        raise SeawayError(f"give one {what}, or one for each column, not {quoted(value)}.")
    return np.resize(numbers, count)


def _transformed(points: Floats, powers: Sequence[float | None]) -> tuple[Floats, Floats]:
    """The points in the space where they are smoothed, NaN if they have no place there, and the Jacobian."""
    y, slopes = points.copy(), np.ones(len(points))
    with np.errstate(all="ignore"):
        for axis, power in enumerate(powers):
            if power is not None:
                x = np.where(points[:, axis] < 0, np.nan, points[:, axis])
                y[:, axis] = x**power if power else np.log(x)
                slopes *= (power or 1) * x ** (power - 1)
    return y, slopes
