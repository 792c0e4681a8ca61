"""Storm peaks in every direction, each with a predictive tail: the default model of contours."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

import seaway
from seaway import Record, SeawayError
from seaway.extremes import Tail, fit_tail
from seaway.plugin import PERIODS, Curve, Domain, Flags, Floats, Inference, Notice, Parameter, attach, option
from seaway.plugin.contours import HalfPlanes
from seaway.plugin.extremes import SEPARATION_HOURS, Projections, decluster, series_of
from seaway_plugins.contours.half_spaces import intersection
from seaway_plugins.joints.projected import Cloud, Projected, Projection, level_at, unfolded
from seaway_plugins.joints.projection_space import GROWTH

_ROUND = (5, 10, 20, 25, 30, 50, 100, 200, 250, 500, 1000, 2500, 5000, 10_000)
LADDER = np.union1d(2.0 ** (np.arange(-12, 61) / 3), _ROUND)
"""The return periods, in years, between which levels are interpolated."""
_STORMWARD = 0.5
"""The cosine of the widest angle from the highest storms at which a direction's peaks are such storms."""
_HIGHEST = 10
_LOST = "incomplete-storms"


@attrs.frozen(eq=False, kw_only=True)
class OwnTail:
    """One variable's tail, which is that of `extremes.fit_tail`.

    Attributes:
        levels: the design level, the central estimate and the two limits, each at every return period.
        peaks: above the threshold, falling.
    """

    levels: Floats
    peaks: Floats
    years: float
    threshold: float
    scale: float
    shape: float


@attrs.frozen(eq=False, kw_only=True)
class Levels(Projection):
    """The `levels` of each row at some return `periods`, and each variable's `own` tail.

    `highest` has the sea states at the highest peaks of each variable.
    """

    highest: Floats
    periods: Floats
    levels: Floats
    own: Mapping[str, OwnTail]

    def __attrs_post_init__(self) -> None:
        count, size = self.periods.size, self.centre.size
        arrays = [(self.periods, (count,)), (self.levels, (self.rows, count))]
        arrays.append((self.highest, (size, _HIGHEST, size)))
        for own in self.own.values():
            arrays += [(own.levels, (4, count)), (own.peaks, (own.peaks.size,))]
        self.require_whole(*arrays, sound=count > 0 and len(self.own) == size)


@attrs.frozen
class PredictivePeaks(Projected):
    r"""Sea states projected on many directions, with the predictive level of the storm peaks in each.

    Each variable's highest value on a contour is its design level from `extremes.fit_tail`. The parameters
    summarise those tails; they are results of `fit`, and cannot be given.

    One set of rules holds for all sites, and held-out data never enter a fit.

    - The coordinates are Hs, $H_s \ln T$ for a period $T$, and the square of the wind speed, which are then
      whitened. The cloud is then about convex, and periods stay positive.
    - Above the 99.9% quantile of Hs, the period is divided by $H_s^{0.3}$. Higher storms have longer periods,
      which tangents from lower storms would otherwise cut off.
    - There are 120 directions for two variables, 700 for three and 2,000 for four. Each variable is also
      taken upwards and downwards.
    - A peak is the highest value within 48 h. Equal peaks are spread over their cell, because rounded heights
      and banded periods would give a false upper end.
    - The threshold leaves $20 \sqrt{Y}$ peaks from $Y$ observed years, so that both scatter and bias fall as
      the record grows.
    - Directions within 60 degrees of the highest storms have the prior of design values. The others have a
      shape of 0.06 ± 0.1 and no second population, since steep seas and long swell have other tails than
      storms.
    - The contour is the intersection of the half-planes, so it has no loops, and longer return periods
      enclose shorter ones.
    - The planes move out until each variable reaches its own design value. A period does so at the Hs that
      the record's longest periods had.

    Return periods start at about 0.06 years in a record of ten years, and at 0.2 in one of a hundred. The
    number of storms expected outside is scaled from the record's own 1-year levels, so it tests only longer
    periods. The check against the data allows it a factor of 2, and the largest period 10%.
    """

    second_population: bool | tuple[int, ...] | None = option(
        None, "Whether storms such as hurricanes occur, or their months; else the record decides."
    )
    censor: bool = option(True, "Whether a peak at which the record breaks off is a lower bound.")
    fitted: Levels | None = option(None, "What `fit` found, as a saved model holds it.")

    _directions: ClassVar[Mapping[int, int]] = {2: 120, 3: 700, 4: 2000}

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.coordinates == "benchmark":
            raise SeawayError("the benchmark's coordinates are for `projected-peaks`. Use physical or plain.")
        if self.fitted is not None and tuple(self.fitted.own) != self.variables:
            raise SeawayError("the fitted tails are those of other variables. Fit the model again.")

    @property
    def _projection(self) -> Projection | None:
        return self.fitted

    @property
    def _found(self) -> Levels:
        self.require_values()
        assert self.fitted is not None
        return self.fitted

    def parameters(self) -> dict[str, Parameter]:
        found, fitted = {}, self.fitted
        for name in self.names:
            for key, unit in (("threshold", "{x}"), ("scale", "{x}"), ("shape", "")):
                value = None if fitted is None else getattr(fitted.own[name], key)
                found[f"{name}.{key}"] = Parameter(value, Domain(), unit, True)
        rate = None if fitted is None else fitted.storms / fitted.years
        return found | {"rate": Parameter(rate, Domain(above=0), "1/year", True)}

    def fit(self, record: Any) -> Self:
        """A variable's own tail takes all its values, also those of rows that lack the other variables."""
        whole = record if isinstance(record, Record) else seaway.read(record)
        fitted = super().fit(whole)
        complete = fitted.record
        assert complete is not None
        for name in self.names:
            if np.isfinite(whole[name]).sum() > len(complete):
                tail = self._tail(unfolded(whole), name)
                fitted = fitted.with_tail(tail)._noting(_lost_storms(complete, tail))
        return fitted

    def _notices(self) -> list[Notice]:
        return [] if self.inference is None else [Notice.of(text) for text in self.inference.warnings]

    def _noting(self, notices: list[Notice]) -> Self:
        account = self.inference
        if account is None or not notices:
            return self
        return attach(self, inference=attrs.evolve(account, warnings=(*account.warnings, *notices)))

    def with_tail(self, tail: Tail) -> Self:
        """The same, but reaching the levels of another tail of one variable, such as a pooled one."""
        found, name = self._found, tail.variable
        if name not in self.names:
            return self
        declares = name not in PERIODS and tail.declared is not None and self.second_population is None
        if declares and self.record is not None:
            lost = [text for text in self._notices() if text.code == _LOST]
            declared = attrs.evolve(self, second_population=tail.declared, fitted=None)
            return declared.fit(self.record)._noting(lost).with_tail(tail)
        own = _own_tail(tail, found.periods)
        account = self.inference
        if account is not None:
            kept = (notice for notice in self._notices() if notice.subjects[:1] != (name,))
            account = attrs.evolve(account, warnings=(*kept, *_doubts(tail)))
        return attach(self, fitted=attrs.evolve(found, own={**found.own, name: own}), inference=account)

    def _tail(self, record: Record, name: str) -> Tail:
        return fit_tail(
            record,
            name,
            second_population=None if name in PERIODS else self.second_population,
            censor=self.censor,
            threshold=None
            if self.storms_per_year is None
            else {"use": "count", "per_year": self.storms_per_year},
            separation_hours=self.separation_hours,
        )

    def _fit(self, record: Record) -> Self:
        cloud, whole = self._cloud(record), unfolded(record)
        tails = [self._tail(whole, name) for name in self.names]
        levels, outside = self._extrapolated(cloud)
        known = np.isfinite(levels).all(axis=0)
        own = {tail.variable: _own_tail(tail, LADDER[known]) for tail in tails}
        found = Levels(
            **cloud.account(outside),
            highest=np.array([_highest(cloud, tail) for tail in tails]),
            periods=LADDER[known],
            levels=levels[:, known],
            own=own,
        )
        account = Inference(
            estimator=f"predictive tails of {cloud.storms} storm peaks in each of {len(levels)} directions",
            names=self.free,
            observations=record.states,
            warnings=(*cloud.warnings, *(notice for tail in tails for notice in _doubts(tail))),
        )
        return attach(attrs.evolve(self, fitted=found), inference=account)

    def _extrapolated(self, cloud: Cloud) -> tuple[Floats, Flags]:
        """Each row's levels on the ladder, and the sea states beyond any that `passed` storms passed."""
        series = series_of(cloud.record, self.names[0])
        each = Projections(
            series=series, storms=cloud.storms, separation_hours=self.separation_hours, censor=self.censor
        )
        rows, outside = [], np.zeros(len(cloud.states), dtype=bool)
        for row, prior in enumerate(_priors(cloud)):
            values = cloud.projection(row)
            second = None if prior == "projections" else self.second_population
            levels, peaks = each.levels(values, LADDER, prior=prior, second_population=second)
            outside |= values > peaks[min(cloud.passed, len(peaks) - 1)]
            rows.append(levels)
        return np.array(rows), outside

    def _ladder(self) -> tuple[Floats, Floats]:
        found, size = self._found, len(self.names)
        levels = found.levels.copy()
        levels[-2 * size : -size] = [own.levels[0] for own in found.own.values()]
        return found.periods, levels

    def _half_planes(self, return_period: float, state_hours: float) -> HalfPlanes:
        """The planes, moved out where they would cut the contour off below a variable's own level."""
        found, size = self._found, len(self.names)
        levels = self._levels(return_period, state_hours)
        planes, tops = self._planes(levels, return_period), levels[-2 * size : -size]
        corners = planes.back(
            intersection(planes.normals, planes.levels, np.zeros(size), np.ones(size)).pieces[0]
        )
        needed = planes.levels
        for column, name in enumerate(self.names):
            # Long periods come with swell or with storms, and only the record tells which.
            starts = found.highest[column] if name in PERIODS else corners[[corners[:, column].argmax()]]
            heights = planes.forward(self._raised(starts, column, tops)) @ planes.normals.T
            needed = np.maximum(needed, heights[(heights - planes.levels).max(axis=1).argmin()])
        estimates = {
            name: tuple(float(level_at(found.periods, row, return_period)) for row in own.levels[1:])
            for name, own in found.own.items()
        }
        return attrs.evolve(
            planes,
            levels=needed,
            central={name: row[0] for name, row in estimates.items()},
            intervals={name: (row[1], row[2]) for name, row in estimates.items()},
        )

    def _raised(self, states: Floats, column: int, tops: Floats) -> Floats:
        """Sea states with one variable at its top. Periods grow with hs, and nothing passes its own top."""
        states = states.copy()
        if self.names[column] == "hs":
            states[:, [name in PERIODS for name in self.names]] *= (
                tops[column] / states[:, [column]]
            ) ** GROWTH
        states[:, column] = tops[column]
        return np.minimum(states, tops)

    def return_curves(self) -> list[Curve]:
        found = self._found
        return [
            Curve(
                x_name="return period",
                y_name=name,
                x=own.years * (1 + 1 / len(own.peaks)) / np.arange(1, len(own.peaks) + 1),
                y=own.peaks,
                function=partial(level_at, found.periods, own.levels[0]),
            )
            for name, own in found.own.items()
        ]

    def tail_columns(self) -> dict[str, Any]:
        found = self._found
        shown = np.flatnonzero(np.isin(found.periods, (1, 10, 50, 100)))
        return {f"normal {axis}": column for axis, column in enumerate(found.normals.T, 1)} | {
            f"{found.periods[i]:g}-year level": found.levels[: len(found.normals), i] for i in shown
        }


def _priors(cloud: Cloud) -> list[str]:
    """For each row: that of the storms which it points to, or else that of other projections."""
    names = cloud.space.names
    priors = np.full(cloud.rows, "projections")
    nearest = np.full(len(cloud.normals), _STORMWARD)
    for name, prior in (("wind_speed", "wind"), ("hs", "waves")):
        if name in names:
            values = cloud.states[:, names.index(name)]
            storms = cloud.space.forward(cloud.states[values >= np.quantile(values, 0.999)]).mean(axis=0)
            cosines = cloud.normals @ storms / np.linalg.norm(storms)
            priors[: len(cosines)][cosines > nearest] = prior
            nearest = np.maximum(nearest, cosines)
    return priors.tolist()


def _highest(cloud: Cloud, tail: Tail) -> Floats:
    states = np.column_stack([tail.sample[name] for name in cloud.space.names])
    return np.maximum(states[np.argsort(tail.sample[tail.variable])[-_HIGHEST:]], cloud.states.min(axis=0))


def _own_tail(tail: Tail, periods: Floats) -> OwnTail:
    found = tail.return_levels(periods)
    levels = np.array([found.level, found.central, found.lower, found.upper])
    # The tail may not reach down to the shortest periods of the directions; those keep its lowest level.
    levels = np.where(np.isnan(levels), np.nanmin(levels, axis=1, keepdims=True), levels)
    return OwnTail(
        levels=levels,
        peaks=np.sort(tail.sample[tail.variable])[::-1],
        years=tail.observed_years,
        threshold=tail.threshold,
        scale=tail.distribution.params["scale"],
        shape=tail.distribution.params["shape"],
    )


def _lost_storms(complete: Record, tail: Tail) -> list[Notice]:
    """A warning if the rows that have every variable hold far fewer of a tail's storms than their share."""
    series = series_of(unfolded(complete), tail.variable)
    found = len(decluster(series.values, series.hours, tail.threshold, SEPARATION_HOURS))
    due = tail.rate * series.years
    if found > min(0.6 * due, due - 3 * due**0.5):
        return []
    text = (
        f"The other variables are missing mostly when {tail.variable} is high. The complete rows have "
        f"{found} storms over {tail.threshold:.3g} where {due:.0f} are due, so the contour is too small on "
        "either side of its highest point. Fill the gaps from a hindcast before you design to those parts."
    )
    return [Notice(text, code=_LOST, serious=True)]


def _doubts(tail: Tail) -> list[Notice]:
    """Those of one variable's tail. The model has those of the whole record already."""
    notices = map(Notice.of, tail.warnings)
    return [
        notice.about(tail.variable)
        for notice in notices
        if notice.code not in ("thin-season", "cut-record", "sparse-record")
    ]
