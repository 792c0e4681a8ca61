"""Scores of a model's return levels against the storm peaks of a record, in many directions."""

import math
from typing import ClassVar

import attrs
import numpy as np

from seaway import JointModel, Record, SeawayError
from seaway.plugin import Floats, option, quantity
from seaway.plugin.extremes import SEPARATION_HOURS
from seaway.plugin.scores import SummedScore, Trial
from seaway_plugins.scores.storm_levels import (
    Axes,
    Peaks,
    contour_levels,
    durations,
    quantile_levels,
    storm_peaks,
    weights_of,
)

MOST_PERIODS = 20


@attrs.frozen(eq=False)
class _Levels:
    """A model's levels, shape (directions, periods), and the storms that are due beyond each."""

    levels: Floats
    due: Floats
    peaks: list[Peaks]
    shares: Floats
    """Of the record's time, for each of its rows."""


@attrs.frozen
class _OnStorms(SummedScore):
    return_periods: tuple[float, ...] = option(
        (1.0, 2.0, 5.0, 10.0), "In years. Those longer than the scored record are left out.", above=0
    )
    variables: tuple[str, ...] | None = option(
        None, "Else all of the model but angles. Models of different variables compare on those they share."
    )
    angles: int | None = option(
        None, "Directions all round; 36 for two variables and 150 for more.", at_least=4, at_most=1000
    )
    separation_hours: float = option(SEPARATION_HOURS, "Peaks further apart are separate storms.", at_least=0)
    durations: bool = option(
        True, "Whether a distribution of sea states is allowed for how long storms last."
    )

    needs: ClassVar[str] = "sampling"

    def __attrs_post_init__(self) -> None:
        if not 0 < len(self.return_periods) <= MOST_PERIODS:
            raise SeawayError(f"`return_periods` must list 1 to {MOST_PERIODS}.")
        if self.variables is not None and not 0 < len(set(self.variables)) == len(self.variables):
            raise SeawayError("`variables` must list different names, or be left out.")

    def obstacle(self, model: JointModel) -> str | None:
        for name in self.variables or ():
            if name not in model.names:
                return f"is asked for {name!r}, which the model lacks"
        if not self._names(model):
            return "needs a variable that is no angle"
        return None if "directional" in model.capabilities else super().obstacle(model)

    def _names(self, model: JointModel) -> list[str]:
        """In one order for all models, so that all meet the same directions."""
        names = self.variables or [name for name in model.names if math.isinf(quantity(name).upper)]
        return sorted(names, key=lambda name: (name != "hs", name))

    def sample(self, trial: Trial) -> Record:
        """Every storm counts, also for a model of block maxima."""
        return trial.source.select(self._names(trial.model))

    def _levels(self, trial: Trial) -> _Levels:
        key = (_OnStorms, attrs.astuple(self, recurse=False))
        if key not in trial.shared:
            trial.shared[key] = self._found(trial)
        return trial.shared[key]

    def _found(self, trial: Trial) -> _Levels:
        model, record, described = trial.model, self.sample(trial), trial.record
        years = record.observed_years
        if not years or not described.observed_years or not record.state_hours:
            raise SeawayError("return levels need the duration of a sea state. Give state_hours.")
        periods = np.unique(self.return_periods)
        periods = periods[periods <= max(years, periods[0])]
        axes = Axes.of(record, self.angles or (36 if len(record.variables) == 2 else 150))
        peaks = storm_peaks(record, axes, self.separation_hours)
        if "directional" in model.capabilities:
            if record.time is None:
                raise SeawayError("the model counts storms, which a record without times does not show.")
            levels = contour_levels(model, axes, periods, model.state_hours or record.state_hours)
        else:
            states = np.ones((len(peaks), len(periods)))
            if self.durations and record.time is not None:
                states = durations(described, axes, peaks, periods, years)
            shares = states / periods * described.observed_years / described.states
            levels = quantile_levels(model, axes, shares.clip(max=0.99), trial.seed)
        return _Levels(levels, years / periods, peaks, weights_of(record) / record.states)


@attrs.frozen
class TailScore(_OnStorms):
    r"""The mean quantile score of the model's return levels, less that of the record's own levels.

    A level $L$ that $k$ storms should pass scores $L + \sum_i \max(x_i - L, 0) / k$, over the storm peaks
    $x_i$. On average that is least at the true level, and it rises faster below it than above. The unit is
    the standard deviation of the data, and 0 is best.

    The record is sheared to be round, and projected on 36 directions. The 19 that do not lead to a lower Hs
    are kept. A return period longer than the record is left out, unless it is the shortest.

    A model of storm peaks gives the reach of its own contour. A distribution gives the level that its sea
    states pass, allowing for how many of them one storm keeps above it. That number is measured on the ten
    highest storms or more. Without the allowance, a tail that is too light would beat the true one.
    """

    def _terms(self, trial: Trial) -> Floats:
        found = self._levels(trial)
        terms, surplus = np.zeros(len(found.shares)), 0.0
        for levels, peaks in zip(found.levels, found.peaks, strict=True):
            best, values = peaks.passed_by(found.due), peaks.values[:, None]
            surplus += (levels - best).sum()
            excess = (values - levels).clip(min=0) - (values - best).clip(min=0)
            terms[peaks.rows] += peaks.counts * (excess / found.due).sum(axis=1)
        return (terms + surplus * found.shares)[:, None] / found.levels.size


@attrs.frozen
class TailExceedances(_OnStorms):
    """The storms beyond the return levels, for each that is due. 1 is right, and more is unsafe.

    Both counts are summed over the directions and return periods of `tail`.
    """

    def _terms(self, trial: Trial) -> Floats:
        found = self._levels(trial)
        terms = np.zeros(len(found.shares))
        for levels, peaks in zip(found.levels, found.peaks, strict=True):
            terms[peaks.rows] += peaks.counts * (peaks.values[:, None] > levels).sum(axis=1)
        return terms[:, None] / (len(found.peaks) * found.due.sum())

    def loss(self, value: float) -> float:
        """Roots of counts scatter alike, whatever their size."""
        return abs(math.sqrt(max(value, 0.0)) - 1)

    def concern(self, value: float, margin: float) -> str | None:
        if not value - margin > 1:
            return None
        return (
            f"Storms that the fit had not seen passed its return levels {value:.1f} times as often as it "
            "says. Its design values are likely too low."
        )
