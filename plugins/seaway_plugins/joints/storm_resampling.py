"""Storm resampling (Mackay and Jonathan 2020): simulated peaks give their size to measured storms."""

import itertools
from functools import cached_property
from typing import Self

import attrs
import numpy as np
from scipy import spatial

from seaway import JointModel, Record, SeawayError
from seaway.plugin import Floats, Indices, Notice, as_asked, attach, build, located, option
from seaway.plugin.extremes import WINDOW_HOURS, series_of, window_peaks
from seaway.plugin.joints import Change, linear_bins
from seaway_plugins.joints.kernels import REACH, States, columns, smoothed
from seaway_plugins.joints.tabulated import Tabulated

FEWEST_STORMS = 50
PEAK_MARGINAL = "kernel-gpd"
_RAREST_PEAK = 1e-8
_MOST_STATES, _CHUNK, _NODES = 6_000_000, 1_000_000, 700
_BANDWIDTH = 0.015
"""Of the kernels on the logarithms of simulated sea states."""


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Storms(States):
    """A record cut into storms. `starts` are their first rows."""

    starts: tuple[int, ...]

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.starts[:1] != (0,) or not np.all(self.lengths > 0) or not np.all(self.values > 0):
            raise SeawayError("`starts` must be rising rows from 0, and the values must be above 0.")

    @property
    def lengths(self) -> Indices:
        return np.diff(self.starts, append=len(self.values))


@attrs.frozen
class StormResampling(JointModel):
    """The distribution of all sea states, from a model of storm peaks, which are nearly independent.

    The record is cut at the lowest value between neighbouring peaks. The largest value of each variable in
    a storm, simultaneous or not, is its peak. Each simulated pair of peaks rescales one of the measured
    storms nearest to it, and the resulting sea states are smoothed on a grid of their logarithms.

    It needs 50 storms and no negative values. Single storms leave bumps, which more `neighbours` even out.
    The storms are saved with the model.

    This is contribution 6 of the contour benchmark. Where the paper is silent, seaway chooses as follows.

    - A peak is the highest Hs in a moving window of five days. The record is also cut at a gap.
    - The peaks have `kernel-gpd` marginals, whose shape is held at `largest_shape` with a warning. Left free,
      the shape is 0.41 on the benchmark's dataset C, and the 20-year Hs is 48 m.
    - The peaks are joined by `conditional-extremes`, so they have exactly their marginals.
    - For wind and waves, below the threshold of the wind, Hs has a generalised Pareto tail above its
      conditional 70% quantile. Its threshold and scale are piecewise linear between 2 to 4 knots.
    - A simulated peak rescales one of the 20 storms whose peaks are nearest in their logarithms.
    - 65,536 storms are simulated with a fixed seed, weighted so that rare ones abound, and smoothed with
      kernels of 1.5%.
    """

    variables: tuple[str, str] = option(("hs", "tz"), "The two variables. Storms are of hs, else the first.")
    change: Change | None = option(None, "To the variables whose peaks are modelled and rescaled.")
    peaks: JointModel | None = option(
        None, "Their model; else conditional-extremes with kernel bodies and GPD tails."
    )
    largest_shape: float = option(0.0, "The limit on the GPD shapes of that default model.")
    window_hours: float = option(
        WINDOW_HOURS, "A storm's peak is the largest in a window this long.", above=0
    )
    neighbours: int = option(
        20, "How many measured storms a simulated one is drawn from.", at_least=1, at_most=200
    )
    storms: Storms | None = option(None, "The measured storms, which `fit` sets.")

    def __attrs_post_init__(self) -> None:
        if len(set(self.variables)) != 2 or (self.change and self.change.variables != self.variables):
            raise SeawayError("give two different `variables`; with a `change`, its two in its order.")
        if self.peaks and self.peaks.names != self._peak_names:
            raise SeawayError(f"`peaks` must be a model of {' and '.join(self._peak_names)}, in that order.")
        if self.peaks and "rosenblatt" not in self.peaks.capabilities:
            raise SeawayError("`peaks` needs the capability 'rosenblatt', to simulate rare storms with.")

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables

    @property
    def _peak_names(self) -> tuple[str, ...]:
        return self.change.names if self.change else self.variables

    def require_values(self) -> None:
        if self.storms is None or self.peaks is None:
            raise SeawayError("the model has no storms to resample. Call fit first.")
        super().require_values()

    def _fit(self, record: Record) -> Self:
        series = series_of(record, "hs" if "hs" in self.names else self.names[0])
        tops = window_peaks(series.values, series.hours, self.window_hours)
        if len(tops) < FEWEST_STORMS:
            raise SeawayError(
                f"too few data: the record has {len(tops)} storms, and resampling needs {FEWEST_STORMS}. "
                "Use a longer record, or a shorter `window_hours`."
            )
        values, warnings = self._positive(columns(record, self.names))
        starts = (
            0,
            *(
                _cut(series.values, series.hours, a, b, self.window_hours)
                for a, b in itertools.pairwise(tops)
            ),
        )
        weights = None if record.weights is None else np.maximum(record.weights, 1e-12)
        storms = Storms(values=values, weights=weights, starts=starts)
        fitted = attach(self, storms=storms, change=self.change and as_asked(self.change).fit(record))
        measured = np.maximum.reduceat(fitted._changed(), starts)
        marginals = dict.fromkeys(self._peak_names, PEAK_MARGINAL)
        spec = {"use": "conditional-extremes", "marginals": marginals, "largest_shape": self.largest_shape}
        with located("peaks"):
            peaks = (self.peaks or build(JointModel, spec)).fit(
                Record(
                    columns=dict(zip(self._peak_names, measured.T, strict=True)),
                    state_hours=float(series.durations.sum()) / len(starts),
                )
            )
        assert peaks.inference is not None
        account = peaks.inference.of_parts([("peaks", peaks.inference)], estimator="storms", observations=0)
        return attach(fitted, peaks=peaks, inference=account.warned(*warnings))

    def _positive(self, values: Floats) -> tuple[Floats, list[str]]:
        warnings: list[str] = []
        for name, column in zip(self.names, values.T, strict=True):
            if column.min() < 0:
                raise SeawayError(
                    f"storms are rescaled by a factor, so {name} must not be negative, but it reaches "
                    f"{column.min():g}. Shift it, or choose another model."
                )
            calm = column == 0
            if calm.any():
                column[calm] = moved = column[~calm].min() / 2
                text = (
                    f"A storm cannot be rescaled from zero, so {calm.sum():,} zeros of {name} were taken as "
                    f"{moved:g}, which is half the next value."
                )
                warnings.append(Notice(text, code="calms-moved"))
        return values, warnings

    def _changed(self) -> Floats:
        assert self.storms is not None
        values = self.change.forward(self.storms.values) if self.change else self.storms.values
        if not np.all(values > 0):
            raise SeawayError(
                "storms are rescaled by a factor, so the `change` must give positive variables."
            )
        return values

    def _simulated(self) -> list[tuple[Floats, Floats]]:
        """The logarithms of simulated sea states with their weights, in chunks. The seed is fixed."""
        assert self.storms is not None and self.peaks is not None
        storms, values, rng = self.storms, self._changed(), np.random.default_rng(0)
        measured, starts = np.maximum.reduceat(values, storms.starts), np.array(storms.starts)
        peaks, weights = self.peaks.weighted_states(_RAREST_PEAK, seed=rng)
        possible = (peaks > 0).all(axis=1)
        if weights[~possible].sum() > 0.01:
            raise SeawayError("the model of `peaks` often gives negative ones. Choose positive marginals.")
        peaks, weights, spread = peaks[possible], weights[possible], np.log(measured).std(axis=0)
        count = min(self.neighbours, len(measured))
        nearest = spatial.KDTree(np.log(measured) / spread).query(
            np.log(peaks) / spread, [*range(1, count + 1)]
        )[1]
        chosen = nearest[np.arange(len(peaks)), rng.integers(count, size=len(peaks))]
        # Of long storms only every so many rows are taken, from a random first one.
        stride = -(-int(storms.lengths[chosen].sum()) // _MOST_STATES)
        first = rng.integers(stride, size=len(peaks))
        taken = (storms.lengths[chosen] - first + stride - 1) // stride
        chunks, counts = [], storms.counts
        for part in np.array_split(np.arange(len(peaks)), taken.sum() // _CHUNK + 1):
            sizes, storm = taken[part], chosen[part]
            origins = starts[storm] + first[part] - stride * (np.cumsum(sizes) - sizes)
            rows = np.repeat(origins, sizes) + stride * np.arange(sizes.sum())
            states = values[rows] * np.repeat(peaks[part] / measured[storm], sizes, axis=0)
            states = self.change.back(states) if self.change else states
            if not np.all(states > 0):
                raise SeawayError(
                    "rescaled storms leave the range of the variables. Choose another `change`."
                )
            chunks.append((np.log(states), counts[rows] * np.repeat(weights[part], sizes)))
        return chunks

    @cached_property
    def _table(self) -> Tabulated:
        chunks = self._simulated()
        ends = [
            (min(x[:, i].min() for x, _ in chunks), max(x[:, i].max() for x, _ in chunks)) for i in (0, 1)
        ]
        widths = [max(_BANDWIDTH, (high - low) / _NODES) for low, high in ends]
        axes = [
            np.linspace(low - REACH * width, high + REACH * width, _NODES)
            for (low, high), width in zip(ends, widths, strict=True)
        ]
        mass = np.sum([linear_bins(points, weights, axes) for points, weights in chunks], axis=0)
        return Tabulated.of(axes, smoothed(mass, axes, widths))

    def _logpdf(self, x: Floats) -> Floats:
        logarithms = _logarithms(x)
        return self._table.logpdf(logarithms) - logarithms.sum(axis=1)

    def _to_normal(self, x: Floats) -> Floats:
        return self._table.to_normal(_logarithms(x))

    def _from_normal(self, z: Floats) -> Floats:
        return np.exp(self._table.from_normal(z))

    def parameter_units(self) -> dict[str, str]:
        own = self.peaks.parameter_units() if self.peaks else {}
        return super().parameter_units() | {f"peaks.{name}": unit for name, unit in own.items()}


def _logarithms(x: Floats) -> Floats:
    return np.log(np.maximum(x, 1e-300))


def _cut(values: Floats, hours: Floats, peak: int, following: int, window_hours: float) -> int:
    """The first row of the following peak's storm: after a long gap, or else at the lowest value."""
    steps = np.diff(hours[peak : following + 1])
    if steps.max() > window_hours / 2:
        return int(peak + 1 + steps.argmax())
    return int(peak + 1 + values[peak + 1 : following + 1].argmin())
