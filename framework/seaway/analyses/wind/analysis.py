"""The `[wind]` table: the wind by height and averaging time."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, Self

import attrs

from seaway.analyses.frames import frame_values, rows_of, stored_table
from seaway.analyses.hub import study_profile
from seaway.analyses.models.fitted import require_variables
from seaway.analyses.tails import Asked, study_tail
from seaway.analyses.wind import report
from seaway.climate.profiles import wind_height
from seaway.climate.wind_by_height import AVERAGING, wind_levels
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.wind_profile import HIGHEST, LONGEST_MEAN, LOWEST, WindProfile
from seaway.report.blocks import Section
from seaway.values.notices import about
from seaway.values.wind import TEN_MINUTES, WindReference


@attrs.frozen
class Wind(Asked, Analysis):
    """Give the mean and the extreme wind at several heights, and over several averaging times."""

    name: ClassVar[str] = "wind"

    heights: tuple[float, ...] = option(
        (), "Beside that of the record, in m above the sea.", at_least=LOWEST, at_most=HIGHEST
    )
    seconds: tuple[float, ...] = option(
        AVERAGING, "The times that the extremes are means over.", at_least=1, at_most=LONGEST_MEAN
    )
    profile: WindProfile | None = option(
        None, "Of everyday wind: that of another table, or else the power law with 0.14."
    )
    extreme_profile: WindProfile | None = option(
        None, "Of storms: that of another table, or else the power law with 0.11."
    )
    measured: Mapping[str, float] = option(
        {}, "Further variables that are wind speeds, each with its height, to find the shear from."
    )

    def prepared(self, context: Context) -> Self:
        wind_height(context.record)
        require_variables(context.record, self.measured, "measured")
        return attrs.evolve(
            self.with_confidence(context),
            profile=self.profile or study_profile(context, "profile"),
            extreme_profile=self.extreme_profile or study_profile(context, "extreme_profile"),
        )

    def run(self, context: Context) -> Findings:
        assert self.profile and self.extreme_profile and self.confidence
        found = wind_levels(
            context.record,
            heights=self.heights,
            seconds=self.seconds,
            return_periods=self.return_periods,
            profile=self.profile,
            extreme_profile=self.extreme_profile,
            measured=self.measured,
            tail=study_tail(context, "wind_speed"),
            confidence=self.confidence,
        )
        main = TEN_MINUTES if TEN_MINUTES in self.seconds else self.seconds[0]
        values = []
        for (height, seconds), frame in found.levels.groupby(level=["height", "seconds"], sort=False):
            unit, levels = WindReference(height, seconds).unit, frame.droplevel(["height", "seconds"])
            own = frame_values(levels, "wind_speed", unit, "", self.confidence, detail=seconds != main)
            values += [attrs.evolve(value, method="converted from the wind of the record") for value in own]
        return Findings(
            results={"source": attrs.asdict(context.record.wind), "confidence": self.confidence}
            | {key: rows_of(getattr(found, key)) for key in ("levels", "means", "shear")},
            design_values=values,
            notices=about("Wind", found.warnings),
            summary=report.tables(found),
            sections=[Section("Wind", partial(report.blocks, found, self.profile, self.extreme_profile))],
            files=[File("wind levels", stored_table("Wind", found.levels, report.UNITS))],
            methods=[self.profile, self.extreme_profile],
        )
