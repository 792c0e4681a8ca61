"""From many refits to intervals of parameters and design values, and to bands round contours."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import attrs
import numpy as np

from seaway.comparison.blocks import Blocks
from seaway.comparison.rays import Rays
from seaway.comparison.refits import Trace, possible
from seaway.inference.domains import Coordinates, Domain
from seaway.inference.namespace import NUMPY
from seaway.inference.result import normal_reach
from seaway.values.arrays import Floats
from seaway.values.contour import Contour
from seaway.values.display import Plotted
from seaway.values.variables import quantity


@attrs.frozen
class Interval:
    """The value of the full fit, the confidence limits, and the median of the refits.

    Attributes:
        estimate: the value from the whole record, in its own unit.
        lower, upper: the confidence limits.
        median: that of the refits.
    """

    estimate: float
    lower: float
    median: float
    upper: float

    def __repr__(self) -> str:
        return f"{self.estimate:.4g} ({self.lower:.4g} to {self.upper:.4g})"


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Band(Plotted):
    """How far a contour could lie further in or out.

    Attributes:
        contour: that of the full fit.
        lower, median, upper: a point on each ray, shape (rays, variables). Confidence holds ray by ray.
        origin: where the rays start.
        highest: for each variable, the sea state at which it is largest, as in `Contour.highest`.
        curves: the pieces of the first 1,000 resampled contours of two variables, for an overlay.
        failed: the resamples that gave no such contour.
    """

    contour: Contour
    lower: Floats
    median: Floats
    upper: Floats
    origin: Floats
    highest: Mapping[str, Mapping[str, Interval]]
    curves: tuple[Floats, ...]
    failed: int

    def __repr__(self) -> str:
        largest = ", ".join(f"{name} to {state[name]}" for name, state in self.highest.items())
        return f"<Band of {self.contour.return_period:g} years: {largest}>"


@attrs.frozen
class Percentiles:
    """Percentile limits, whose distances from the median are multiplied by `widening`."""

    confidence: float
    widening: float = 1.0

    @classmethod
    def for_blocks(cls, blocks: Blocks, confidence: float) -> "Percentiles":
        """A bootstrap of n blocks takes their variance with divisor n, and as known. Both are made good."""
        student = NUMPY.special.stdtrit(blocks.freedom, (1 + confidence) / 2)
        return cls(
            confidence, math.sqrt(blocks.effective / blocks.freedom) * student / normal_reach(confidence)
        )

    def limits(self, draws: Floats) -> Floats:
        """Lower limit, median and upper limit of each column. The k-th of n draws stands at k / (n + 1)."""
        shares = (1 + self.confidence * np.array([-1, 0, 1])) / 2
        quantile = np.nanquantile if np.isnan(draws).any() else np.quantile
        found = quantile(draws, shares, axis=0, method="weibull")
        return found[1] + self.widening * (found - found[1])

    def interval(self, estimate: float, draws: Floats, domain: Domain) -> Interval:
        """The limits of one number. They are widened in logarithms where its domain excludes an end."""
        coordinates = Coordinates([domain])
        limits = coordinates.parameters(self.limits(coordinates.of(draws)))
        return Interval(float(estimate), *np.clip(limits, domain.lower, domain.upper).tolist())

    def band(self, contour: Contour, rays: Rays, traces: Sequence[Trace], failed: int) -> Band:
        """A ray that misses a ring has left it at once. One that often misses an open curve is dropped."""
        names, distances = contour.variables, np.array([trace.distances for trace in traces])
        if contour.closed:
            distances = np.nan_to_num(distances)
        kept = np.isfinite(distances).mean(axis=0) >= self.confidence
        limits = self.limits(np.where(kept, distances, 0.0)).clip(min=0)
        # An open curve's rays start after the gap that it leaves.
        order = np.roll(np.arange(len(kept)), -int(kept.argmin()))
        lower, median, upper = (possible(rays.points(row), names)[order[kept[order]]] for row in limits)
        tips = np.array([trace.highest for trace in traces])
        domains = [Domain(at_least=quantity(name).lower, at_most=quantity(name).upper) for name in names]
        return Band(
            contour=contour,
            lower=lower,
            median=median,
            upper=upper,
            origin=rays.origin,
            highest={
                name: {
                    other: self.interval(value, tips[:, i, j], domains[j])
                    for j, (other, value) in enumerate(contour.highest(name).items())
                }
                for i, name in enumerate(names)
            },
            curves=tuple(curve for trace in traces for curve in trace.curves),
            failed=failed,
        )


def tally(reasons: Iterable[str]) -> dict[str, int]:
    """How often each reason was given, most often first. Those that differ only in numbers count as one."""
    first: dict[str, str] = {}
    alike = (first.setdefault(re.sub(r"-?\d[\d.,e+-]*", "", reason), reason) for reason in reasons)
    return dict(Counter(alike).most_common())
