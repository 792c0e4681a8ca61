"""What every exact distribution starts from: the sea as a Gaussian process, and the user's options."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.spectrum import Spectrum, integrals_of
from seaway.interfaces.transform import Transform
from seaway.numerics.quadrature import nodes_of
from seaway.runtime.progress import progress
from seaway.values.arrays import Floats, as_floats, as_number, generator
from seaway.values.errors import SeawayError, announce, quietly, unknown
from seaway.values.notices import Notice
from seaway.waves.directional import DirectionalSpectrum
from seaway.waves.exact import events
from seaway.waves.exact.integral import RiceIntegral
from seaway.waves.exact.integrator import (
    Arrange,
    Estimate,
    Fineness,
    Sum,
    Term,
    as_tolerance,
    as_workers,
    integrate,
    shortfall,
)
from seaway.waves.exact.process import Expansion, Process
from seaway.waves.exact.results import ExactDensity, ExactExceedance
from seaway.waves.exact.rules import Span

Source: TypeAlias = "Spec | DirectionalSpectrum"
CURVES, SURFACES = 0.002, 0.01
"""The default tolerances, for one axis and for more."""
MOST_POINTS, MOST_VALUES = 2000, 300_000
_HIGHEST_LEVEL = 6.0
_ALWAYS = -1e3
"""A Gaussian height that every peak exceeds."""


class Options(TypedDict, total=False):
    """The keywords that all exact distributions take.

    Attributes:
        transform: makes the sea non-Gaussian. The spectrum gives it any moments that it lacks.
        level: the reference level; by default the most crossed one.
        along: the heading of a line, in degrees. Periods then become lengths along it.
        speed, heading: of a ship, in m/s and degrees. Periods are then those that it meets.
        tolerance: the largest error allowed, as a share of the largest value.
        seed: the same one gives the same numbers, with any number of `workers`, by default all cores.
    """

    transform: "Spec | None"
    level: float | None
    along: float | None
    speed: float | None
    heading: float | None
    tolerance: float | None
    seed: int | np.random.Generator | None
    workers: int | None


class Sea:
    """A transformed Gaussian sea. Turned `upside_down`, its crests are the troughs."""

    def __init__(
        self, source: Source, options: Options, tolerance: float, *, upside_down: bool = False
    ) -> None:
        for name in options.keys() - Options.__annotations__.keys():
            raise unknown("option", name, Options.__annotations__)
        asked, level, workers = options.get("tolerance"), options.get("level"), options.get("workers")
        self.tolerance, self.workers = (
            tolerance if asked is None else as_tolerance(asked),
            as_workers(workers),
        )
        self.random, self.sign = generator(options.get("seed", 0)), -1 if upside_down else 1
        directional = source if isinstance(source, DirectionalSpectrum) else DirectionalSpectrum(source)
        with quietly():
            spectrum = directional.spectrum.cut()
        self.cutoff, self.warnings = spectrum.limit, []
        if math.isinf(directional.spectrum.limit):
            text = f"The spectrum was cut at {self.cutoff:.3g} rad/s. Give it a cutoff to choose another."
            self.warnings.append(Notice(text, "cut-spectrum"))
        self.transform: Transform = build(Transform, options.get("transform") or "linear").for_spectrum(
            spectrum
        )
        self.spatial = options.get("along") is not None
        self.process = _process_of(
            _as_seen(
                DirectionalSpectrum(spectrum, directional.spreading, direction=directional.direction), options
            )
        )
        self.level = float(self.transform.from_gaussian(0.0)) if level is None else as_number(level, "level")
        self.base = float(self.gaussian(0.0))
        if abs(self.base) > _HIGHEST_LEVEL:
            raise SeawayError(
                f"the level {self.level:g} lies {abs(self.base):.3g} standard deviations out, and the "
                f"limit is {_HIGHEST_LEVEL:g}. Is it in the unit of the spectrum?"
            )
        self.crossings = float(self.process.rate_of_crossings(self.base))
        self.lacking = 0.0

    def gaussian(self, heights: ArrayLike) -> Floats:
        """The value of the Gaussian process at heights above the level."""
        return self.sign * self.transform.to_gaussian(self.level + self.sign * np.asarray(heights))

    def slope(self, heights: Floats) -> Floats:
        """The derivative of `gaussian`."""
        return self.transform.derivative(self.level + self.sign * heights)

    def thresholds(self, heights: ArrayLike, *, troughs: bool = False) -> Floats:
        """What the Gaussian process, negated for troughs, must exceed. All waves exceed a height of 0."""
        sizes, side = np.ravel(heights), -1 if troughs else 1
        return np.where(sizes > 0, side * self.gaussian(side * np.maximum(sizes, 0)), _ALWAYS)

    def path(self, span: float, fineness: Fineness) -> Expansion:
        """The process over a span of time."""
        if span > self.process.longest:
            raise SeawayError(
                f"waves of {span:.4g} {'m' if self.spatial else 's'} span too many of the shortest ones: "
                f"the limit is {self.process.longest:.4g}. Lower the cutoff, or ask for shorter waves or a "
                "level nearer the mean."
            )
        return self.process.over(span, fineness.grid)

    def resolves(self, span: float) -> bool:
        """Whether a span is long enough to tell from 0, where every density vanishes."""
        return span * self.process.highest > 1e-4

    def crest_periods(self, *, troughs: bool = False, negligible: float | None = None) -> Span:
        """The periods that crests have, or troughs."""
        base = -self.base if troughs else self.base
        mean = math.erfc(base / math.sqrt(2)) / 2 / self.crossings
        span = self._span(
            lambda path, period: events.crest(path, base, period), mean, self.crossings, negligible
        )
        if negligible is None and abs(base) > 0.25:
            self._check_mass(span, base)
        return span

    def fall_periods(self, *, negligible: float | None = None) -> Span:
        """The times from a maximum to the next minimum."""
        return self._span(
            events.fall, 0.5 / self.process.rate_of_maxima, self.process.rate_of_maxima, negligible
        )

    def _span(
        self,
        event: Callable[[Expansion, float], RiceIntegral],
        mean: float,
        rate: float,
        negligible: float | None,
    ) -> Span:
        """Up to where period times density has become negligible, and stayed so for half as long again."""

        def density(period: float) -> float:
            return event(self.path(period, Fineness()), period).estimates(1, 2048, [0])[0].sum() / rate

        end = period = 1.5 * mean
        with progress("Finding the longest waves"):
            while period < 1.5 * end:
                if period * density(period) > (negligible or self.tolerance / 500):
                    end = 1.1 * period
                period *= 1.1
        centre, spread = min(mean, math.pi / self.process.moments[1]), self.process.bandwidth
        # The periods of high crests spread several times less than those of all.
        return Span(1.1 * end, centre, centre * min(spread * (0.6 + 4 * spread), 2 * spread, 1.0))

    def _check_mass(self, periods: Span, base: float) -> None:
        """Note any waves that a span lacks. Away from the mean, a narrow sea has spikes of long ones."""

        def terms(fineness: Fineness) -> list[Term]:
            return [
                Term(functools.partial(events.crest, self.path(period, fineness), base, period), fine, coarse)
                for period, fine, coarse in periods.rule(48 * fineness.rule)
            ]

        found = integrate(
            [terms], (), tolerance=0.03, seed=0, workers=self.workers, label="Checking the mass"
        )
        self.lacking += max(abs(found.value[0] - self.crossings) - found.error[0], 0) / self.crossings

    def integrate(
        self, what: str, sums: Sequence[Sum], shape: tuple[int, ...] = (), finish: Arrange | None = None
    ) -> Estimate:
        """Sums of integrals to the user's tolerance. `what` names them in the progress bar."""
        size = len(sums) * math.prod(shape)
        if size > MOST_VALUES:
            raise SeawayError(
                f"that grid has {size:,} points, and the limit is {MOST_VALUES:,}. Use a coarser one."
            )
        return integrate(
            sums,
            shape,
            tolerance=self.tolerance,
            seed=self.random,
            workers=self.workers,
            finish=finish,
            label=what,
        )

    def density(self, estimate: Estimate, *, averaged: tuple[str, ...] = (), **axes: Floats) -> ExactDensity:
        """The result for an estimated density."""
        value, account = self.account(estimate, axes)
        return ExactDensity(density=value, averaged=averaged, **account)

    def exceedance(self, estimate: Estimate, **axes: Floats) -> ExactExceedance:
        """The result for estimated probabilities."""
        value, account = self.account(estimate, axes)
        return ExactExceedance(exceedance=np.minimum(value, 1), **account)

    def account(self, estimate: Estimate, axes: dict[str, Floats]) -> tuple[Floats, dict[str, Any]]:
        """The values and the fields of `Exact`, whose warnings are announced."""
        value, error = np.maximum(estimate.value, 0), estimate.error
        largest = value.max()
        # A value that rests on a few points may be far off, and one of a sum lacks the waves past its end.
        error = error + self.tolerance / 25 * np.where(error >= value / 2, largest, value)
        error += largest * self.lacking / max(1 - self.lacking, 0.01)
        reached = float(error.max() / largest) if largest else 0.0
        warnings = [*self.warnings, *shortfall(self.tolerance, error.max(), largest)]
        announce(warnings)
        names = {"period": "length", "position": "distance", "velocity": "slope"} if self.spatial else {}
        shape = sum((points.shape for points in axes.values()), ())
        return value.reshape(shape), {
            "axes": {names.get(name, name): points for name, points in axes.items()},
            "error": error.reshape(shape),
            "tolerance": self.tolerance,
            "reached": reached,
            "level": self.level,
            "cutoff": self.cutoff,
            "warnings": tuple(warnings),
        }


def as_axis(values: ArrayLike, what: str, most: int = MOST_POINTS) -> Floats:
    """A copy of a user's number, or list of numbers."""
    axis = as_floats(values, what).copy()
    if axis.ndim > 1 or not 1 <= axis.size <= most:
        raise SeawayError(f"{what} must be one number or a list of 1 to {most:,}, not of shape {axis.shape}.")
    finite = np.isfinite(axis).ravel()
    if not finite.all():
        raise SeawayError(
            f"{what} must be finite, but position {finite.argmin()} has {axis.ravel()[~finite][0]}."
        )
    return axis


def _as_seen(sea: DirectionalSpectrum, options: Options) -> Spectrum:
    along, speed, heading = options.get("along"), options.get("speed"), options.get("heading")
    if along is not None:
        if speed is not None or heading is not None:
            raise SeawayError(
                "lengths along a line do not depend on a ship. Leave out its speed and heading."
            )
        return sea.along(along)
    if (speed is None) != (heading is None):
        raise SeawayError("a ship needs both a speed and a heading. For lengths along a line, give `along`.")
    return sea.spectrum if speed is None or heading is None else sea.encountered(speed=speed, heading=heading)


def _process_of(spectrum: Spectrum) -> Process:
    edges = integrals_of(spectrum).edges
    top = edges[min(np.flatnonzero(spectrum.variances(edges))[-1] + 1, len(edges) - 1)]
    edges = np.union1d(edges[edges < top], np.linspace(0, top, 2001))
    frequencies, weights = (array.ravel() for array in nodes_of(edges, 4))
    return Process(frequencies, weights * spectrum.density(frequencies))
