"""Storm peaks in every direction, each with a fitted generalised Pareto tail."""

import math
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, Literal, Self

import attrs
import numpy as np

from seaway import Record
from seaway.plugin import PERIODS, Curve, Domain, Floats, Inference, Notice, Parameter, attach, build, option
from seaway.plugin.contours import HalfPlanes
from seaway.plugin.extremes import Declustering
from seaway_plugins.joints.projected import Projected, Projection, level_at
from seaway_plugins.joints.projected_storms import storm_peaks
from seaway_plugins.joints.projected_tails import ladder_levels, most_likely, regularised

HEAVY_SHAPE = 0.15
FULL_SPREAD_YEARS = 10
"""In a shorter record, a tail that looks heavy is mostly one chance storm, so the prior yields less."""


@attrs.frozen(eq=False, kw_only=True)
class Tails(Projection):
    """The falling `peaks` of each row, of which the one after `storms` is the threshold, and their GPD."""

    peaks: Floats
    scale: Floats
    shape: Floats

    def __attrs_post_init__(self) -> None:
        count = self.peaks.shape[-1] if self.peaks.ndim else 0
        arrays = (self.peaks, (self.rows, count)), (self.scale, (self.rows,)), (self.shape, (self.rows,))
        self.require_whole(*arrays, sound=self.storms < count)


@attrs.frozen
class ProjectedPeaks(Projected):
    r"""Sea states projected on many directions, declustered, and extrapolated in each by a fitted GPD.

    A storm counts once, however long it lasts. The parameters summarise the upper tail of each variable;
    they are results of `fit`, and cannot be given.

    It is the default of format 1, and the same construction as `predictive-peaks` with 180, 1,200 or 3,000
    directions. The shape is averaged by its profile likelihood times a prior about 0. Under ten years, the
    prior's spread above 0 shrinks with the cube root of the years. Short return periods are read mostly from
    the observed storms: where $n$ peaks are due beyond a level, they weigh $n^2 / (n^2 + 4)$ against the
    fitted tail. No level lies below their 90% lower confidence bound. A shape above 0.15, as cyclones give,
    draws a warning.

    Contribution 5 of the contour benchmark is a preset of it. Where the paper is silent, seaway chooses as
    follows.

    - Each threshold leaves 4.2 storms in an observed year, or 1.6 for wind and waves. Exceedances less than
      48 h apart are one storm, and the tail is fitted by maximum likelihood.
    - There are 180 even directions, where table A.6 has 33 uneven ones. More planes can only cut more off,
      most of all at long periods.
    - For wind and waves, the coordinates are the wind speed $U$ and $H_s / (10 + 20 \sin^2(U \pi / 60))$.
    """

    declustering: str | Declustering = option("window", "The rule that tells storms apart.")
    tail: Literal["regularised", "mle"] = option(
        "regularised", "A prior on the shape, and observed peaks where they are many; or the plain GPD."
    )
    shape_spread: tuple[float, float] = option(
        (0.2, 0.3),
        "The prior's standard deviation below and above a shape of 0, from 10 years on.",
        at_least=0.01,
    )
    fitted: Tails | None = option(None, "What `fit` found, as a saved model holds it.")

    def __attrs_post_init__(self) -> None:
        build(Declustering, self.declustering)
        super().__attrs_post_init__()

    @property
    def _projection(self) -> Projection | None:
        return self.fitted

    def parameters(self) -> dict[str, Parameter]:
        found, tails = {}, self.fitted
        for row, name in enumerate(self.names, -2 * len(self.names)):
            values = tails and (tails.peaks[row, tails.storms], tails.scale[row], tails.shape[row])
            for i, (key, unit) in enumerate((("threshold", "{x}"), ("scale", "{x}"), ("shape", ""))):
                found[f"{name}.{key}"] = Parameter(values and float(values[i]), Domain(), unit, True)
        rate = tails and tails.storms / tails.years
        return found | {"rate": Parameter(rate, Domain(above=0), "1/year", True)}

    def _fit(self, record: Record) -> Self:
        cloud = self._cloud(record)
        years, storms = cloud.years, cloud.storms
        count = 1 + (max(storms, math.ceil(3 * years)) if self.tail == "regularised" else storms)
        rule = build(Declustering, self.declustering)
        peaks, outside = storm_peaks(cloud, rule, self.separation_hours, count)
        scale, shape = self._tails(peaks[:, :storms] - peaks[:, [storms]], years)
        tails = Tails(**cloud.account(outside), peaks=peaks, scale=scale, shape=shape)
        account = Inference(
            estimator=f"{self.tail} GPD of {storms} storm peaks in each of {len(peaks)} directions",
            names=self.free,
            observations=record.states,
            warnings=(*cloud.warnings, *self._doubts(tails)),
        )
        return attach(attrs.evolve(self, fitted=tails), inference=account)

    def _tails(self, excess: Floats, years: float) -> tuple[Floats, Floats]:
        scale, shape = np.zeros((2, len(excess)))
        varies = excess[:, 0] > 0
        if varies.any():
            below, above = self.shape_spread
            spread = below, above * min(years / FULL_SPREAD_YEARS, 1) ** (1 / 3)
            fit = most_likely if self.tail == "mle" else partial(regularised, spread=spread)
            scale[varies], shape[varies] = fit(excess[varies])
        lost = np.isnan(scale)  # Ties at the threshold can leave the likelihood without a peak.
        return np.where(lost, excess.mean(axis=1), scale).clip(min=1e-100), np.where(lost, 0.0, shape)

    def _doubts(self, tails: Tails) -> Iterator[str]:
        for row, name in enumerate(self.names, -2 * len(self.names)):
            if name not in PERIODS and tails.shape[row] > HEAVY_SHAPE:
                text = (
                    f"A few storms far exceed the others in {name} (GPD shape {tails.shape[row]:.2f}), as "
                    "tropical cyclones do. Long return periods rest on those few, and more often come out "
                    "too low than too high. Check them against a longer hindcast."
                )
                yield Notice(text, code="heavy-tail")

    @property
    def _found(self) -> Tails:
        self.require_values()
        assert self.fitted is not None
        return self.fitted

    def _ladder(self) -> tuple[Floats, Floats]:
        return _ladder_of(self._found, self.tail != "mle")

    def _half_planes(self, return_period: float, state_hours: float) -> HalfPlanes:
        return self._planes(self._levels(return_period, state_hours), return_period)

    def return_curves(self) -> list[Curve]:
        tails = self._found
        rows = slice(-2 * len(self.names), -len(self.names))
        periods, ladder = self._ladder()
        observed = tails.years / (np.arange(tails.peaks.shape[1]) + 0.5)
        return [
            Curve(
                x_name="return period",
                y_name=name,
                x=observed,
                y=peaks,
                function=partial(level_at, periods, own),
            )
            for name, peaks, own in zip(self.names, tails.peaks[rows], ladder[rows], strict=True)
        ]

    def tail_columns(self) -> dict[str, Any]:
        tails = self._found
        count = len(tails.normals)
        return {f"normal {axis}": column for axis, column in enumerate(tails.normals.T, 1)} | {
            "threshold": tails.peaks[:count, tails.storms],
            "scale": tails.scale[:count],
            "shape": tails.shape[:count],
            "storms per year": np.full(count, tails.storms / tails.years),
        }


@lru_cache(maxsize=1)
def _ladder_of(tails: Tails, blend: bool) -> tuple[Floats, Floats]:
    """Kept, since a model's contours of all return periods read the same."""
    return ladder_levels(tails.peaks, tails.years, tails.storms, tails.scale, tails.shape, blend=blend)
