"""Removal of the season, week by week."""

import math
from collections.abc import Mapping, Sequence
from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway import Record, SeawayError
from seaway.plugin import Floats, Indices, Notice, Sample, option
from seaway.plugin.preparations import Preparation, Seasons

WEEKS = 52
FEWEST, ENOUGH = 3, 10
"""The sea states in a week of the year without which it is refused, and below which it draws a warning."""


def week_of(time: NDArray[np.datetime64]) -> Indices:
    """From 0, in sevens of days from New Year. The last week takes the one or two days that remain."""
    days = time.astype("datetime64[D]") - time.astype("datetime64[Y]").astype("datetime64[D]")
    return np.minimum(days.astype(np.intp) // 7, WEEKS - 1)


@attrs.frozen
class Weekly:
    """What was learned of one variable."""

    means: tuple[float, ...] = option(doc="Of each week.")
    deviations: tuple[float, ...] = option(doc="The standard deviation of each week.", above=0)
    shift: float = option(doc="What is added after standardising.")


@attrs.frozen
class RemoveSeason(Preparation):
    """(x - the week's mean) / the week's standard deviation + M + w S (Fazeres-Ferradosa et al. 2018, eq. 1).

    M and S are the mean and the standard deviation of all weeks, and w is the least whole number that makes
    every value positive.

    It needs times over the whole year, and warns of less than three years. A model's densities, samples and
    contours then belong to the mixture of the 52 weeks. That mixture can reach below zero, where it is cut
    with a warning. If a copula has a sharp ridge, single weeks show as waves in a contour.
    """

    variables: tuple[str, ...] | None = option(None, "Those to treat; else all but directions.")
    weeks: Mapping[str, Weekly] | None = option(None, "The statistics of each variable; fitting sets them.")
    shares: tuple[float, ...] | None = option(
        None, "Of the sea states in each week; fitting sets them.", above=0
    )

    def __attrs_post_init__(self) -> None:
        lists = [item for own in (self.weeks or {}).values() for item in (own.means, own.deviations)]
        if self.weeks is not None and {len(item or ()) for item in (*lists, self.shares)} != {WEEKS}:
            raise SeawayError(f"`weeks` and `shares` must hold {WEEKS} values each. Leave them out, and fit.")

    @property
    def needs(self) -> tuple[str, ...]:
        return self.variables or ()

    def _learn(self, record: Record) -> Self:
        if record.time is None:
            raise SeawayError("the week of a sea state follows from its time, and the record has no times.")
        week, weights = (
            week_of(record.time),
            np.ones(len(record)) if record.weights is None else record.weights,
        )
        names = self.variables or [name for name in record.variables if not record.is_angle(name)]
        for name in filter(record.is_angle, names):
            raise SeawayError(f"{name} is an angle, which has no weekly mean and spread to take out.")
        weeks = {name: _weekly(name, record[name], week, weights) for name in names}
        shares = np.bincount(week, weights, WEEKS) / weights.sum()
        return attrs.evolve(self, weeks=weeks, shares=tuple(shares.tolist()))

    def seasons(self, names: Sequence[str]) -> Seasons:
        if self.weeks is None or self.shares is None:
            raise SeawayError("the season has not been learned from a record. Call fit first.")
        offsets, scales = np.zeros((WEEKS, len(names))), np.ones((WEEKS, len(names)))
        for column, name in enumerate(names):
            own = self.weeks.get(name)
            if own:
                scales[:, column] = own.deviations
                offsets[:, column] = np.array(own.means) - own.shift * scales[:, column]
        shares = np.array(self.shares)
        return Seasons(shares=shares / shares.sum(), offsets=offsets, scales=scales, of_time=week_of)

    def _apply(self, record: Record) -> Record:
        prepared = self.seasons(record.variables).removed(record)
        assert record.time is not None
        years = (record.time[-1] - record.time[0]) / np.timedelta64(365, "D")
        fewest = np.bincount(week_of(record.time), minlength=WEEKS).min()
        if fewest >= ENOUGH and years > 2.9:
            return prepared
        thin = Notice(
            f"The season rests on {years:.1f} years, and on as few as {fewest} sea states in a week of the "
            "year. Single storms may then be mistaken for the season. Use a longer record.",
            code="short-record",
        )
        return attrs.evolve(prepared, warnings=(*record.warnings, thin))


def _weekly(name: str, values: Floats, week: Indices, weights: Floats) -> Weekly:
    present = ~np.isnan(values) & (weights > 0)
    values, week, weights = values[present], week[present], weights[present]
    moments = []
    for number in range(WEEKS):
        rows = week == number
        if rows.sum() < FEWEST or np.ptp(values[rows]) == 0:
            raise SeawayError(
                f"week {number + 1} of the year has {rows.sum()} values of {name}, and its season "
                f"needs {FEWEST} that vary. Use a record that covers the whole year, or leave this step out."
            )
        moments.append(_moments(values[rows], weights[rows]))
    means, deviations = np.array(moments).T
    mean, deviation = _moments(values, weights)
    lowest = ((values - means[week]) / deviations[week]).min() + mean
    steps = max(math.floor(-lowest / deviation) + 1, 0)
    return Weekly(
        means=tuple(means.tolist()), deviations=tuple(deviations.tolist()), shift=mean + steps * deviation
    )


def _moments(values: Floats, weights: Floats) -> tuple[float, float]:
    """The mean, and the standard deviation with divisor n - 1."""
    sample = Sample((values,), weights)
    return sample.mean(values), sample.std(values) * math.sqrt(len(values) / (len(values) - 1))
