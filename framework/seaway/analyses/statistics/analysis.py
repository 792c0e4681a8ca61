"""The `[statistics]` table: the everyday sea by month and sector, in scatter tables and in roses."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway import climate
from seaway.analyses.models.fitted import require_variables
from seaway.analyses.statistics import report
from seaway.analyses.statistics.report import Described, Scattered
from seaway.climate.classes import SECTORS, By, Sectors, classes_of, own_direction
from seaway.climate.tables import ALL, PERCENTILES
from seaway.covariates.divisions import sectors_of
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import DesignValue, Findings
from seaway.report.blocks import Section
from seaway.values.arrays import as_share
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import PERIODS

MOST_TABLES = 30
_USUAL = ("hs", *PERIODS, "wind_speed", "current_speed", "water_level")
_FEW_DIRECTIONS = 0.9
"""Sectors that hold less than this share of a variable's sea states draw a notice."""


@attrs.frozen
class Statistics(Analysis):
    """Table the everyday sea: statistics by month and sector, scatter, exceedance and roses."""

    name: ClassVar[str] = "statistics"

    variables: tuple[str, ...] | None = option(
        None, "Those to table; else hs, the periods, wind, current and water level."
    )
    scatter: tuple[str, ...] | None = option(
        None, "Pairs for scatter tables, such as 'hs,tp'; else hs with each period and with the wind."
    )
    widths: Mapping[str, float] = option({}, "Of the classes, by variable; else round ones.")
    percentiles: tuple[float, ...] = option(PERCENTILES, "Of the statistics.")
    sectors: tuple[float, ...] = option(
        (SECTORS,), "A number of sectors, the first centred on north; or their edges in degrees."
    )

    def __attrs_post_init__(self) -> None:
        sectors_of(self._sectors, "")
        for percentile in self.percentiles:
            as_share(percentile)
        if max(len(self.variables or ()), len(self.scatter or ()), len(self.percentiles)) > MOST_TABLES:
            raise SeawayError(f"list at most {MOST_TABLES} variables, pairs and percentiles.")
        for pair in self._pairs:
            if len(pair) != 2 or pair[0] == pair[1]:
                raise SeawayError(f"`scatter` takes two variables, as in 'hs,tp', not {','.join(pair)!r}.")

    @property
    def _sectors(self) -> Sectors:
        one: Any = self.sectors[0] if len(self.sectors) == 1 else self.sectors
        return one

    @property
    def _pairs(self) -> list[tuple[str, ...]]:
        return [tuple(name.strip() for name in pair.split(",")) for pair in self.scatter or ()]

    def prepared(self, context: Context) -> Self:
        record = context.record
        present = [name for name in record.variables if _together(record, name)]
        usual = [name for name in _USUAL if name in present] or present[:MOST_TABLES]
        pairs = [f"hs,{name}" for name in (*PERIODS, "wind_speed") if _together(record, "hs", name)]
        table = attrs.evolve(
            self,
            variables=tuple(dict.fromkeys(usual if self.variables is None else self.variables)),
            scatter=tuple(dict.fromkeys(pairs if self.scatter is None else self.scatter)),
        )
        paired = [name for pair in table._pairs for name in pair]
        for key, names in {"variables": table.variables, "scatter": paired, "widths": self.widths}.items():
            require_variables(record, names or (), key)
        if not table.variables and not paired:
            raise SeawayError("there is nothing to table. List `variables`, or pairs in `scatter`.")
        for name in dict.fromkeys([*(table.variables or ()), *paired]):
            classes_of(record, name, self.widths.get(name))
        return table

    def run(self, context: Context) -> Findings:
        record = context.record
        described = [self._described(record, name) for name in self.variables or ()]
        scattered = [self._scattered(record, *pair) for pair in self._pairs]
        return Findings(
            results={
                "variables": {each.name: each.results() for each in described},
                "scatter": [each.results() for each in scattered],
            },
            design_values=[
                DesignValue(f"mean {each.name}", each.overall["mean"], unit=each.unit, detail=True)
                for each in described
            ],
            notices=list(_doubts(record, described)),
            summary=[report.overall_table(described)] if described else [],
            sections=[Section("The everyday sea", partial(report.blocks, record, described, scattered))],
        )

    def _described(self, record: Record, name: str) -> Described:
        options: dict[str, Any] = {"sectors": self._sectors}
        ways, width = _ways(record, name), self.widths.get(name)
        statistics = {
            by: climate.statistics(record, name, by=by, percentiles=self.percentiles, **options)
            for by in ways
        }
        if record.is_angle(name):
            return Described(name, record.unit(name), statistics, {}, None)
        exceedance = {
            by: climate.exceedance_table(record, name, by=by, width=width, **options) for by in ways
        }
        rose = climate.rose(record, name, width=width, **options) if "sector" in ways else None
        return Described(name, record.unit(name), statistics, exceedance, rose)

    def _scattered(self, record: Record, down: str, across: str) -> Scattered:
        tables = {
            by: climate.scatter_table(record, down, across, widths=self.widths, by=by, sectors=self._sectors)
            for by in dict.fromkeys([None, *_ways(record, down)])
        }
        return Scattered({name: record.unit(name) for name in (down, across)}, tables)


def _together(record: Record, *names: str) -> bool:
    """Whether some row of a record has all of these variables."""
    known = all(name in record for name in names)
    return known and bool(np.isfinite([record[name] for name in names]).all(axis=0).any())


def _ways(record: Record, name: str) -> list[By | None]:
    """What the record allows a variable to be tabled by."""
    ways: list[By | None] = [] if record.time is None else ["month"]
    if not record.is_angle(name) and name != "water_level" and _together(record, name, own_direction(name)):
        ways.append("sector")
    return ways or [None]


def _doubts(record: Record, described: list[Described]) -> Iterator[Notice]:
    for each in described:
        if each.name == "wind_speed" and record.wind.height is None:
            yield Notice(
                "The height of the wind is not stated, so its tables are of no known height. Give "
                "`wind_height` (--wind-height), in m.",
                "wind-height",
            )
        if each.rose is None or each.name in PERIODS:
            continue
        counts = each.statistics["sector"]["count"]
        share = counts.drop(ALL).sum() / counts[ALL]
        if share < _FEW_DIRECTIONS:
            yield Notice(
                f"Only {100 * share:.3g}% of the sea states with {each.name} have a direction. The tables "
                "by sector describe those alone, except for their total.",
                "few-directions",
            )
