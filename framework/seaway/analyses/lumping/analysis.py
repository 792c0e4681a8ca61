"""The `[lumping]` table: one fatigue sea state for each bin of wind."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import attrs

from seaway.analyses.frames import rows_of
from seaway.analyses.hub import HubKeys, study_profile
from seaway.climate.lumping import Lumping, lump, lumped_period
from seaway.climate.structures import GAMMA, SLOPE, STATIC, STEEPEST_SLOPE, Structure
from seaway.covariates.divisions import MOST_SECTORS
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import File, Findings
from seaway.reading.files import find_files
from seaway.report.blocks import Section, Table, labelled
from seaway.report.wording import in_words
from seaway.response import LinearResponse, linear
from seaway.values.errors import SeawayError, located
from seaway.values.notices import about

_REFERENCES = {
    "lumped sea states": "Seidel (2014), Stahlbau 83, 535; Passon (2015), DTU Wind Energy PhD-0044"
}


@attrs.frozen
class OperatorKeys:
    """A response operator whose damage the lumped sea states are to keep."""

    path: str = option(doc="Give the file of the operator.")
    motion: str | None = option(None, "Which motion or load, where the file has several.")
    heading: float | None = option(None, "Of the waves, where the file has several.")
    first_column: Literal["s", "Hz", "rad/s"] | None = option(None, "For a table that does not tell.")
    amplitude: str | int | None = option(None, "The heading or number of its column, among several.")


@attrs.frozen
class LumpedStates(HubKeys, Analysis):
    """Lump the sea states of each bin of wind into one that does the same fatigue damage."""

    name: ClassVar[str] = "lumping"

    slope: float = option(SLOPE, "Of the S-N curve.", at_least=1, at_most=STEEPEST_SLOPE)
    natural_period: float | None = option(None, "In s: keep the damage of a resonance there.", above=0)
    operators: Mapping[str, str | OperatorKeys] = option(
        {}, "By name, one or two files of response operators: keep their damage instead."
    )
    sectors: int | None = option(
        None, "Also divide each bin by the direction of the waves.", at_least=2, at_most=MOST_SECTORS
    )
    period: Literal["tz", "tp", "te", "tm01"] | None = option(None, "Which period to lump, among several.")
    gamma: float = option(GAMMA, "Of the JONSWAP spectrum of the sea states.", at_least=1, at_most=20)

    @property
    def _operators(self) -> dict[str, OperatorKeys]:
        return {
            name: OperatorKeys(path=keys) if isinstance(keys, str) else keys
            for name, keys in self.operators.items()
        }

    def found(self, base: Path) -> Self:
        operators = {}
        for name, keys in self._operators.items():
            with located(f"operators.{name}"):
                first, *others = find_files(keys.path, base)
                if others:
                    raise SeawayError("that names several files, and an operator is one.")
            operators[name] = attrs.evolve(keys, path=str(first.absolute()))
        return attrs.evolve(self, operators=operators)

    def files(self) -> list[Path]:
        return [Path(keys.path) for keys in self._operators.values()]

    def prepared(self, context: Context) -> Self:
        period: Any = lumped_period(context.record, self.period)
        context.record.select(["hs", period, "wind_speed", *(["wave_direction"] if self.sectors else [])])
        self.bins(context)
        self._structure()
        return attrs.evolve(self, period=period, profile=self.profile or study_profile(context, "profile"))

    def run(self, context: Context) -> Findings:
        bins = self.bins(context)
        found = lump(context.record, bins, self._structure(), sectors=self.sectors, period=self.period)
        table, line = self._table(found, bins.unit), self._line(found)
        ratios = found.ratios.to_dict("records")
        return Findings(
            results={
                "kept": list(found.kept),
                "damage_ratios": found.overall,
                "wind_unit": bins.unit,
                "states": [
                    row | {"damage_ratios": own}
                    for row, own in zip(rows_of(found.states), ratios, strict=True)
                ],
                "file": File("lumped sea states", table),
            },
            notices=about("Lumping", found.warnings),
            summary=[line],
            sections=[Section("Lumped fatigue sea states", [line, table])],
            references=_REFERENCES,
            methods=[self.profile] if self.profile else [],
        )

    def _structure(self) -> Structure:
        responses: dict[str, LinearResponse] = {}
        for name, keys in self._operators.items():
            options = attrs.asdict(keys)
            with located(f"operators.{name}"):
                spectrum = {"use": "jonswap", "gamma": self.gamma}
                responses[name] = linear(options.pop("path"), spectrum=spectrum, **options)
        return Structure(
            slope=self.slope, natural_period=self.natural_period, responses=responses, gamma=self.gamma
        )

    def _line(self, found: Lumping) -> str:
        ratios = in_words(f"{ratio:.2f} ({name})" for name, ratio in found.overall.items())
        text = (
            f"{len(found.states)} lumped sea states keep the damage ({in_words(found.kept)}) for an S-N "
            f"slope of {self.slope:g}. The ratio of the lumped to the full damage is {ratios}."
        )
        advice = " For a structure that resonates, give `natural_period` or `operators`."
        return text + advice if found.kept == (STATIC,) else text

    def _table(self, found: Lumping, wind_unit: str) -> Table:
        flat = found.states.reset_index()
        units = {"wind_speed": wind_unit, "hs": "m", "tp": "s", found.period: "s"}
        columns = {labelled(name, units.get(name, "")): flat[name].tolist() for name in flat}
        columns |= {f"lumped / full, {name}": ratios.tolist() for name, ratios in found.ratios.items()}
        note = "The bins below cut-in and above cut-out are those of an idling turbine."
        if found.period != "tp":
            note += f" tp follows from {found.period} by a JONSWAP spectrum with gamma = {self.gamma:g}."
        return Table.of_columns("Lumped fatigue sea states", columns, note=note, digits=3)
