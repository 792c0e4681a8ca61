"""The parts of a design basis: what each needs of a record, and the table that it becomes."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import attrs
import numpy as np

from seaway.analyses.defaults import defaults
from seaway.analyses.models.candidates import default_candidates
from seaway.analyses.models.fitted import DEFAULT
from seaway.covariates.divisions import DIRECTIONS
from seaway.values.errors import SeawayError
from seaway.values.record import Record
from seaway.values.variables import PERIODS, in_years

LEAST_YEARS = 2.0
"""The observed time that a variable needs for the tail of its storms, or for their sectors."""


class Site(Protocol):
    """What the user has said of the site, and asks of the basis."""

    @property
    def depth(self) -> float | None: ...
    @property
    def hub_height(self) -> float | None: ...
    @property
    def natural_period(self) -> float | None: ...
    @property
    def return_periods(self) -> tuple[float, ...]: ...
    @property
    def sectors(self) -> int: ...
    @property
    def second_population(self) -> tuple[int, ...] | bool | None: ...


@attrs.frozen
class Part:
    """One part of a design basis.

    Attributes:
        title: empty for a table that only serves another.
        table: the table of the study that gives it.
        wants: what it lacks, in words. With any, it is left out.
        keys: what it puts into that table.
    """

    title: str
    table: str
    wants: Sequence[str]
    keys: Mapping[str, Any] = attrs.field(factory=dict)


@attrs.frozen
class Needs:
    """Each method gives what a record lacks for some purpose: nothing, or a few words for each lack."""

    record: Record

    def variables(self, *names: str) -> list[str]:
        """Some variables, in the same rows."""
        lacking = [name for name in names if name not in self.record or np.isnan(self.record[name]).all()]
        if lacking or np.isfinite([self.record[name] for name in names]).all(axis=0).any():
            return lacking
        return [f"{' and '.join(names)} at the same times"]

    def period(self) -> list[str]:
        """Any wave period."""
        return ["a wave period"] if all(self.variables(name) for name in PERIODS) else []

    def times(self) -> list[str]:
        """A time for each row."""
        return ["times"] if self.record.time is None else []

    def storms(self, *names: str) -> list[str]:
        """Enough years of some variables to fit their storms."""
        lacking = self.variables(*names) + self.times()
        if lacking:
            return lacking
        years = self.record.select(names).observed_years or 0.0
        text = f"{in_years(LEAST_YEARS)} of {' with '.join(names)} (there are {years:.2g})"
        return [] if years >= 0.99 * LEAST_YEARS else [text]

    def wind_height(self) -> list[str]:
        """The height of the wind, if there is wind."""
        unstated = not self.variables("wind_speed") and self.record.wind.height is None
        return ["the wind's height (--wind-height)"] if unstated else []


def parts_of(record: Record, site: Site, format: int) -> list[Part]:
    """All parts, whether or not the record allows them. Several may share a table."""
    needs, usual = Needs(record), defaults(format)["basis"]
    periods, sectors = {"return_periods": site.return_periods}, {"sectors": site.sectors}
    storms, directional = needs.storms("hs"), needs.storms("hs", "wave_direction")
    model = _default_model(record, format)
    paired = needs.storms(*model["variables"]) if model else needs.storms("hs") + needs.period()
    # Without times there are no storms, but the conventional model does with a scatter table.
    tabled = bool(model) and record.time is None and (record.observed_years or 0) >= LEAST_YEARS
    cyclones = {} if site.second_population is None else {"second_population": site.second_population}
    hub = {"hub_height": site.hub_height}
    resonance = {} if site.natural_period is None else {"natural_period": site.natural_period}
    no_hub = ["the hub's height (--hub-height)"] if site.hub_height is None else []
    turbine = needs.variables("hs", "wind_speed") + needs.wind_height() + no_hub
    single = storms + needs.period() + (["the depth (--depth)"] if site.depth is None else [])
    others = (*PERIODS, "wind_speed", "current_speed", "water_level")
    alone = all(needs.variables(name) for name in others)
    company = storms + (["a wave period, wind, current or water level"] if alone else [])
    wind = needs.storms("wind_speed") + needs.wind_height()
    heights = [] if site.hub_height is None else [site.hub_height]
    cases = needs.storms("hs", "wind_speed") + turbine
    return [
        Part("Statistics, scatter and exceedance tables", "statistics", [], sectors),
        Part("Statistics by month", "statistics", needs.times()),
        Part("Waves by sector, and their rose", "statistics", needs.variables("hs", "wave_direction")),
        Part("Wind by sector, and its rose", "statistics", needs.variables("wind_speed", "wind_direction")),
        Part("Extreme hs", "extremes", storms, periods | cyclones),
        Part("Extreme hs by month", "extremes", storms, {"months": True}),
        Part("Extreme hs by sector", "extremes", directional, sectors),
        Part("", "models", paired, {DEFAULT: model}),
        Part("Environmental contours", "contours", [] if tabled else paired, periods),
        Part("Highest wave and crest", "single_waves", single, periods | {"depth": site.depth}),
        Part("Periods and conditions with the extreme waves", "extreme_conditions", company, periods),
        Part("Extreme current", "extreme_conditions", storms + needs.variables("current_speed")),
        Part("Extreme water level", "extreme_conditions", storms + needs.variables("water_level")),
        Part("Mean and extreme wind", "wind", wind, periods | {"heights": heights}),
        Part("Normal, severe and extreme sea states", "load_cases", cases, hub | sectors),
        Part("Misalignment of wind and waves", "load_cases", cases + needs.variables(*DIRECTIONS)),
        Part("Lumped fatigue sea states", "lumping", turbine + needs.period(), hub | resonance),
        Part("Weather windows", "windows", needs.variables("hs") + needs.times(), usual["windows"]),
    ]


def _default_model(record: Record, format: int) -> dict[str, Any]:
    """That of `seaway contour`, without the conventional model that stands beside it there."""
    try:
        return default_candidates(record, format)[DEFAULT].written()
    except SeawayError:  # The record has no pair of variables for it.
        return {}
