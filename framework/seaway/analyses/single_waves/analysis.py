"""The `[single_waves]` table: the highest wave and crest, with their periods."""

from functools import partial
from typing import ClassVar, Self

import attrs

from seaway.analyses.frames import frame_values, rows_of, stored_table
from seaway.analyses.single_waves import report
from seaway.analyses.tails import Asked, study_tail
from seaway.climate.associated import best_period
from seaway.climate.largest_waves import LAW, SingleWaves, checked_laws, single_waves
from seaway.climate.levels import levels_frame
from seaway.climate.storm_shapes import hours_of
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import name_of
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.height_distribution import HeightDistribution
from seaway.report.blocks import Section
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about
from seaway.values.variables import PERIODS

_REFERENCES = {
    "storm convolution": "Tromans and Vanderschuren (1995), Response based design conditions in the North "
    "Sea: application of a new method, OTC 7683"
}


@attrs.frozen
class HighestWaves(Asked, Analysis):
    """Find the highest single wave and crest of each return period, with their periods."""

    name: ClassVar[str] = "single_waves"

    depth: float = option(doc="In m; below the datum of the water level, if the record has one.", above=0)
    heights: HeightDistribution | None = option(None, "The law of wave heights; forristall if not given.")
    crests: HeightDistribution | None = option(None, "The law of crests; forristall if not given.")

    def prepared(self, context: Context) -> Self:
        hours_of(context.record.select(["hs"]))
        best_period(context.record, PERIODS)
        laws = checked_laws(self.heights or LAW, self.crests or LAW)
        return attrs.evolve(self.with_confidence(context), heights=laws["height"], crests=laws["crest"])

    def run(self, context: Context) -> Findings:
        assert self.heights and self.crests and self.confidence
        with context.progress("Finding the highest waves"):
            found = single_waves(
                context.record,
                depth=self.depth,
                return_periods=self.return_periods,
                heights=self.heights,
                crests=self.crests,
                tail=study_tail(context, "hs"),
                confidence=self.confidence,
            )
        frames = report.frames_of(found)
        methods = {key: name_of(self.heights if key == "height" else self.crests) for key in frames}
        table, periods = report.levels_table(found), report.periods_table(found)
        results = {key: rows_of(frame) for key, frame in frames.items()}
        return Findings(
            results={"depth": self.depth, "storms": found.storms, "confidence": self.confidence, **results}
            | {"hs": rows_of(found.hs), "periods": rows_of(found.periods)},
            design_values=[
                attrs.evolve(value, method=f"of the highest single wave, by {methods[key]}")
                for key, frame in frames.items()
                for value in frame_values(frame, report.WORDS[key], "m", methods[key], self.confidence)
            ],
            notices=about("Single waves", found.warnings),
            summary=[table, periods],
            sections=[Section("Single waves", partial(report.blocks, found, methods, self.confidence))],
            files=[
                File("single waves", table),
                File("single waves periods", stored_table("Periods", found.periods, report.UNITS)),
            ],
            methods=[self.heights, self.crests],
            references=_REFERENCES,
            shared=found,
        ) + self._measured(context, found)

    def _measured(self, context: Context, found: SingleWaves) -> Findings:
        """What the record's own hmax gives, as a check."""
        if "hmax" not in context.record:
            return Findings()
        assert self.confidence
        try:
            levels = study_tail(context, "hmax").return_levels(
                self.return_periods, confidence=self.confidence
            )
            measured = levels_frame(levels)
        except SeawayError as error:
            return Findings(
                notices=[Notice(f"The measured hmax gives no check. {as_sentence(error)}", code="no-level")]
            )
        return Findings(
            results={"measured_height": rows_of(measured)},
            design_values=frame_values(
                measured, "wave height", "m", "measured hmax", self.confidence, rival=True
            ),
            summary=[report.measured_table(found, measured)],
        )
