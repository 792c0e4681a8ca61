"""Average conditional exceedance rates: Naess and Gaidai (2009), Structural Safety 31, 325-334."""

from collections.abc import Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.turning_points import turning_points
from seaway.values.arrays import Floats, as_column, as_count, as_number
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

MARKER = 1.4
"""Standard deviations above the mean at which the tail begins, unless it is given."""
MOST_ORDER = 100
_LEVELS = 60
_FEWEST_LEVELS, _FEWEST_EXCEEDANCES = 6, 15
_RUNS_FOR_SCATTER = 10
_EXPONENTS = np.geomspace(0.5, 5, 231)
_SHIFTS = np.geomspace(0.02, 4, 32)
"""The grid of the fit: c, and how far b lies below the marker, in spans of the fitted levels."""


@attrs.frozen(eq=False)
class Tail:
    """The rate q exp(-a (x - b)^c). Each parameter has a value for each of several samples."""

    log_q: Floats
    a: Floats
    b: Floats
    c: Floats

    def rate(self, level: Floats) -> Floats:
        """At a level for each sample."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_q - self.a * np.maximum(level - self.b, 0) ** self.c)


@attrs.frozen(eq=False, kw_only=True)
class Acer:
    r"""Average conditional exceedance rates, with their fitted tail. Get them from `acer`.

    A rate is the share of the local maxima that exceed a level when the `order` - 1 before them did not.

    Attributes:
        order: the order of the rates.
        levels: in the load's unit.
        counts, rates: the number of such maxima at each level, and their share.
        lower, upper: the 95% band of the rates. It is from the scatter between runs if there are ten or more,
            and otherwise Poisson's.
        peaks: the number of local maxima in all runs.
        marker: the level above which the tail was fitted.
        q, a, b, c: the constants of the tail $q \exp(-a (x - b)^c)$.
        warnings: any reasons for doubt.
    """

    order: int
    levels: Floats = attrs.field(repr=False)
    counts: Floats = attrs.field(repr=False)
    rates: Floats = attrs.field(repr=False)
    lower: Floats = attrs.field(repr=False)
    upper: Floats = attrs.field(repr=False)
    peaks: int
    marker: float
    q: float
    a: float
    b: float
    c: float
    warnings: tuple[str, ...] = ()

    def level(self, peaks: float) -> float:
        """The level that is exceeded once, on average, in some number of local maxima.

        Args:
            peaks: that number. For 100 times the runs' length, give 100 times the attribute `peaks`.

        Returns:
            The level, in the load's unit.
        """
        rarity = np.log(self.q * as_number(peaks, "peaks", above=0))
        if rarity <= self.a * (self.marker - self.b) ** self.c:
            raise SeawayError(f"the level of {peaks:g} peaks lies below the tail. Read it from the `rates`.")
        return float(self.b + (rarity / self.a) ** (1 / self.c))


def acer(
    runs: ArrayLike | Sequence[ArrayLike],
    /,
    *,
    order: int = 2,
    marker: float | None = None,
    levels: ArrayLike | None = None,
) -> Acer:
    """Extrapolate the maxima of a load by ACER (Naess and Gaidai 2009).

    The tail is fitted by least squares on the logarithm of the rates, with its exponent $c$ from 0.5 to 5.
    Each level is weighted by the inverse square width of its band. The fit needs 15 maxima above the marker.

    Args:
        runs: the samples of one load, or a list of its runs. For minima, give the negated load.
        order: from 1 to 100. Raise it until the rates no longer change.
        marker: the level at which the tail begins; 1.4 standard deviations above the mean if not given.
        levels: where to give the rates; those of the fit if not given.

    Returns:
        The rates and their tail.
    """
    several = isinstance(runs, list | tuple) and len(runs) > 0 and np.ndim(runs[0]) > 0
    loads = [as_column(run, "a run") for run in (runs if several else [runs])]  # type: ignore[union-attr]
    order = as_count(order, "order", at_least=1, at_most=MOST_ORDER)
    maxima = [local_maxima(load) for load in loads]
    if min(map(len, maxima)) < order:
        raise SeawayError(f"a run has fewer local maxima than the order of {order}.")
    spans = [exceeded_spans(peaks, order) for peaks in maxima]
    trials = np.array([len(peaks) - order + 1.0 for peaks in maxima])
    whole = np.concatenate(loads)
    marker = float(whole.mean() + MARKER * whole.std()) if marker is None else as_number(marker, "marker")
    fitted = tail_levels(spans, marker)
    tail = fit_tail(fitted, counts_at(spans, fitted), trials, np.ones((1, len(loads))))
    shown = fitted if levels is None else as_column(np.atleast_1d(levels), "levels")
    counts = counts_at(spans, shown)
    rates = counts.sum(axis=0) / trials.sum()
    margins = rates * np.nan_to_num(_margins(counts, trials))
    warnings = tuple(doubts_of(tail))
    announce(warnings)
    return Acer(
        order=order,
        levels=shown,
        counts=counts.sum(axis=0),
        rates=rates,
        lower=np.maximum(rates - margins, 0),
        upper=rates + margins,
        peaks=sum(map(len, maxima)),
        marker=marker,
        q=float(np.exp(tail.log_q[0])),
        **{name: float(getattr(tail, name)[0]) for name in "abc"},
        warnings=warnings,
    )


def conditional_rates(load: Floats, order: int, levels: Floats) -> Floats:
    """The rates of one run, without a tail."""
    peaks = local_maxima(load)
    return counts_at([exceeded_spans(peaks, order)], levels)[0] / max(len(peaks) - order + 1, 1)


def local_maxima(load: Floats) -> Floats:
    """Those between the first and the last sample."""
    points = turning_points(load)
    return points.values[1:-1][points.is_maximum[1:-1]]


def exceeded_spans(peaks: Floats, order: int) -> Floats:
    """A row for each peak that tops the `order` - 1 before it: their highest, and the peak itself.

    The peak counts at just the levels between the two.
    """
    if len(peaks) < order:
        return np.empty((0, 2))
    windows = np.lib.stride_tricks.sliding_window_view(peaks, order)
    spans = np.column_stack([windows[:, :-1].max(axis=1, initial=-np.inf), windows[:, -1]])
    return spans[spans[:, 0] < spans[:, 1]]


def counts_at(spans: Sequence[Floats], levels: Floats) -> Floats:
    """The conditional exceedances, with a row for each run and a column for each level."""

    def above(values: Floats) -> Floats:
        return len(values) - np.searchsorted(np.sort(values), levels, side="right").astype(float)

    return np.array([above(run[:, 1]) - above(run[:, 0]) for run in spans])


def tail_levels(spans: Sequence[Floats], marker: float) -> Floats:
    """From the marker up to where only four peaks are left, which is where a Poisson band reaches 0."""
    peaks = np.sort(np.concatenate([run[:, 1] for run in spans]))
    peaks = peaks[peaks > marker]
    if len(peaks) < _FEWEST_EXCEEDANCES:
        raise SeawayError(
            f"only {len(peaks)} peaks pass the marker of {marker:.4g}, and ACER needs {_FEWEST_EXCEEDANCES}. "
            "Give more or longer runs, or begin the tail lower."
        )
    return np.linspace(marker, peaks[-4], _LEVELS, endpoint=False)


def fit_tail(
    levels: Floats, counts: Floats, exposures: Floats, weights: Floats, *, scatters: bool = True
) -> Tail:
    """The tail of counts over exposures, for each row of `weights`, which say how often each run is taken.

    The logarithm is fitted by least squares, weighted by the inverse square width of its band. For given b
    and c that is a straight line, so those two are searched on a grid, which has no local minima to fear.
    Without `scatters`, the band is never taken from the differences between the rows of `counts`.
    """
    margins = _margins(counts if scatters else counts.sum(axis=0, keepdims=True), exposures)
    usable = (margins > 0) & (margins < 1)
    if usable.sum() < _FEWEST_LEVELS:
        raise SeawayError("the rates are too uncertain for a tail. Give more runs, or begin the tail lower.")
    levels, margins = levels[usable], margins[usable]
    rates = weights @ counts[:, usable] / (weights @ exposures)[:, None]
    y = np.log(np.where(rates > 0, rates, 1))
    shares = (rates > 0) / np.log((1 + margins) / (1 - margins)) ** 2
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    span = levels[-1] - levels[0]
    heights = (levels - levels[0]) / span
    shifts, exponents = (grid.ravel() for grid in np.meshgrid(_SHIFTS, _EXPONENTS))
    best = _lines(heights, y, shares, shifts, exponents)[2].argmax(axis=1)
    shift, exponent = shifts[best], exponents[best]
    shift[0], exponent[0] = _polished(heights, y[:1], shares[:1], shift[0], exponent[0])
    intercept, slope, _ = (np.diagonal(part) for part in _lines(heights, y, shares, shift, exponent))
    if slope[0] >= 0:
        raise SeawayError("the rates do not fall as the level rises. Begin the tail higher.")
    a = np.where(slope < 0, -slope / span**exponent, np.nan)
    return Tail(log_q=intercept, a=a, b=levels[0] - span * shift, c=exponent)


def _lines(
    heights: Floats, y: Floats, shares: Floats, shifts: Floats, exponents: Floats
) -> tuple[Floats, Floats, Floats]:
    """Of y on (height + shift)^exponent: intercept, slope and the variance that a falling line explains.

    Each has a row for each sample, and a column for each pair of shift and exponent.
    """
    x = (heights[:, None] + shifts) ** exponents
    mean_x, mean_y = shares @ x, (shares * y).sum(axis=1, keepdims=True)
    covariance = (shares * (y - mean_y)) @ x
    slopes = covariance / np.maximum(shares @ x**2 - mean_x**2, 1e-12)
    return mean_y - slopes * mean_x, slopes, np.minimum(slopes, 0) * covariance


def _polished(heights: Floats, y: Floats, shares: Floats, shift: float, exponent: float) -> Floats:
    """The best shift and exponent of one sample, between the points of the grid."""
    from scipy.optimize import minimize

    found = minimize(
        lambda point: -_lines(heights, y, shares, point[:1], point[1:])[2].item(),
        [shift, exponent],
        method="Nelder-Mead",
        bounds=[_SHIFTS[[0, -1]], _EXPONENTS[[0, -1]]],
    )
    return found.x


def doubts_of(tail: Tail) -> list[Notice]:
    """Of the tail of the first sample."""
    if tail.c[0] >= 1:
        return []
    text = "ACER's tail is heavier than an exponential, so it extrapolates steeply. Try a higher marker."
    return [Notice(text, code="heavy-tail")]


def _margins(counts: Floats, exposures: Floats) -> Floats:
    """Half the 95% band at each level, as a share of the rate; NaN where nothing was counted."""
    total = counts.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        if len(counts) < _RUNS_FOR_SCATTER:
            return 1.96 * np.sqrt(total) / total
        scatter = (counts / exposures[:, None]).std(axis=0, ddof=1) / np.sqrt(len(counts))
        return 1.96 * scatter / (total / exposures.sum())
