"""The `[response]` table: a structure's or a vessel's long-term response, fatigue and operability."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.defaults import defaults
from seaway.analyses.models.fitted import asked_models
from seaway.analyses.response import over_record
from seaway.analyses.response.damages import fatigue_findings
from seaway.analyses.response.figures import operator_figure
from seaway.analyses.response.operability import operability_findings
from seaway.analyses.response.options import ResponseKeys
from seaway.analyses.response.over_models import level_findings
from seaway.interfaces.analysis import Analysis, Command, Context, Tables
from seaway.interfaces.base import name_of
from seaway.interfaces.contour_method import contour_target
from seaway.interfaces.findings import Findings
from seaway.reading.files import find_files
from seaway.report.blocks import Block, Section
from seaway.response import LinearResponse, seen
from seaway.response.operability import usual_course
from seaway.values.errors import SeawayError, located
from seaway.values.notices import Notice
from seaway.values.operators import Motions
from seaway.values.record import Record
from seaway.values.variables import PERIODS

_SHORTEST_YEARS = 0.9
"""No model is fitted to a shorter record, unless return periods are asked for."""


@attrs.frozen
class ResponseTable(ResponseKeys, Analysis):
    """Long-term response, fatigue and operability from a response operator.

    Notes:
        A criterion that names a motion, or is named after one, has only its own `point`, `derivative`,
        `gravity`, `scale`, `mean` and `unit`. Any other limits the table's response. Without a heading,
        twelve are taken, on the compass if the record has directions. Full analyses get intervals from
        `[uncertainty]`. In a study of format 1, responses use the total sea, and the default model has only
        the estimates on its contours.

        In results.json, `response` has these keys:

        - `levels`: for each, `model`, `return_period`, `level`, `central`, `lower`, `upper`, `counts_storms`,
          `error`, the shares of the `headings`, the mean `state` that exceeds it, `expected_states`,
          `record_states`, `record_storms`, and the `file` of its map.
        - `contours`: for each, `model`, `method`, `return_period`, `level`, the governing `state`, its
          `ratio` to the full level, `matching_percentile`, `record_states` and `record_storms`.
        - `fatigue`: for each, what it is summed `over`, `damage`, `life`, `error`, `method`, `by_method`, the
          most damaging `state`, and the `file` of its map.
        - `record`: the significant amplitude's `mean`, its `rare` value, exceeded 1% of the time, and its
          `highest`. It has the same by heading, and with one heading a `file` of every sea state. `motions`
          has these for each motion, if none was chosen.
        - `per_cycle`: `levels` by `probability`, `once_in` by `years`, `cycles_per_year`, and the shares of
          the `headings`.
        - `operability`: the overall `share`, `limiting_hs`, and for each of the `headings` its `share`,
          `criteria` and `months`.
        - `sea`, `heading`, `operator`: in words, what was used of the record, how the vessel lies, and how
          its file was read.
        - `skipped_models`: by name, why a model has no full analysis.
        - `unit`, `percentile`, `curve`, and `short_term_file`, a table of statistics on a grid of sea states.
    """

    name: ClassVar[str] = "response"
    after: ClassVar = ("models", "comparison", "contours", "extremes")
    command: ClassVar = Command(arguments=("operator",))

    @property
    def requires(self) -> tuple[str, ...]:
        """All but return levels can do with the record."""
        return ("models",) if self.return_periods else ()

    def brings(self, context: Context) -> Tables:
        return {"models": {}} if self.return_periods is None and self._suits_models(context) else {}

    def found(self, base: Path) -> Self:
        if isinstance(self.operator, str):
            return attrs.evolve(self, operator=_one_file(self.operator, base))
        return attrs.evolve(
            self, operator={name: _one_file(path, base) for name, path in self.operator.items()}
        )

    def files(self) -> list[Path]:
        return self.paths()

    def prepared(self, context: Context) -> Self:
        motions = self.motions()
        own = self._with_defaults(context, motions)
        own.limits(motions)
        for response in own._responses(motions).values():
            rows = seen.rows_for(response, _record(context, response))
            for period in own.return_periods or ():
                contour_target(period, rows.state_hours)
            loose = response.with_headings_of(context.record)
            refusals = [seen.refusal(loose, model.names) for model in asked_models(context).values()]
            if own.return_periods and all(refusals):
                raise SeawayError(f"no model suits it: {refusals[0]}")
        return own

    def run(self, context: Context) -> Findings:
        motions = self.motions()
        responses = self._responses(motions)
        if self._is_overview(motions):
            found = over_record.motions_findings(self, responses, motions, context)
        else:
            found = self._one_response(context, next(iter(responses.values())))
        if self.criteria:
            found += operability_findings(self.limits(motions), context.record)
        first = next(iter(responses.values()))
        setting = self._setting(first, found.results["sea"])
        opening = Findings(
            results={"operator": list(_notes(motions)), "heading": seen.course_words(first)},
            notices=self._long_crested(first, context.record),
            summary=[setting],
            methods=[self.spectrum, *([self.spreading] if self.spreading else [])],
        )
        blocks = partial(_blocks, responses, motions, context.record, found.sections)
        return opening + attrs.evolve(found, sections=[Section("Response", blocks)])

    def _one_response(self, context: Context, response: LinearResponse) -> Findings:
        record = _record(context, response)
        observed = seen.observed(response, record)
        found = over_record.statistics_findings(self, response, observed)
        found += level_findings(self, context, response, record, observed)
        found += over_record.cycle_findings(self, response, record)
        return found + fatigue_findings(self, context, response, record)

    def _is_overview(self, motions: Motions) -> bool:
        """With several motions and none chosen, each is shown over the record."""
        changed = self.point or self.curve or self.return_periods or self.scale != 1 or self.mean or self.unit
        return len(motions.names) > 1 and self.motion is None and not changed

    def _responses(self, motions: Motions) -> dict[str, LinearResponse]:
        if not self._is_overview(motions):
            return {self.motion or "response": self.response(motions)}
        moving = [name for name, operator in motions.items() if operator.amplitude.any()]
        return {name: self.response(motions, motion=name) for name in moving or motions.names}

    def _suits_models(self, context: Context) -> bool:
        if context.format == 1:
            return True
        record = context.record
        long_enough = record.state_hours is not None and (record.observed_years or 0) >= _SHORTEST_YEARS
        return (long_enough or "models" in context.tables) and not self._is_overview(self.motions())

    def _with_defaults(self, context: Context, motions: Motions) -> Self:
        """The first release used only the total sea, and had neither headings nor levels per cycle."""
        changes: dict[str, Any] = {"sea": self.sea or defaults(context.format)["response_sea"] or None}
        periods = self.return_periods
        if periods is None:
            usual = getattr(context.tables.get("contours"), "return_periods", None)
            periods = (
                (usual or defaults(context.format)["return_periods"]) if self._suits_models(context) else ()
            )
        changes["return_periods"] = tuple(dict.fromkeys(map(float, periods)))
        responses = list(self._responses(motions).values())
        is_vessel = any(map(seen.has_headings, responses))
        if is_vessel and self.heading is None and self.vessel_heading is None:
            changes |= usual_course(responses, context.record)
        if self.probabilities is None:
            nothing_else = not (periods or self.curve or self.criteria or self.years)
            changes["probabilities"] = (
                _usual_probabilities(context.record)
                if nothing_else or (is_vessel and not self.criteria)
                else ()
            )
        return attrs.evolve(self, **changes)

    def _setting(self, response: LinearResponse, sea: str) -> str:
        """All that the numbers rest on, in a sentence or two."""
        changes = {
            "derivative": self.derivative,
            "scale": self.scale != 1,
            "mean": self.mean,
            "speed": self.speed,
        }
        settings = [f"{key} = {getattr(self, key):g}" for key, is_set in changes.items() if is_set]
        if self.point:
            settings.insert(0, f"at the point {', '.join(f'{value:g}' for value in self.point)} m")
        files = ", ".join(path.name for path in self.paths())
        what = f"The {self.motion or 'response'} is linear and Gaussian, by the operator in {files}"
        what += f" ({', '.join(settings)})" if settings else ""
        crests = f"spread by {name_of(self.spreading)}" if self.spreading else "long-crested"
        course = seen.course_words(response)
        directions = (
            f" Where the record does not tell, waves are {crests}. The headings are {course}."
            if course
            else ""
        )
        return f"{what}. The sea is described by {sea}.{directions}"

    def _long_crested(self, response: LinearResponse, record: Record) -> list[Notice]:
        spectra = record.spectra if self.sea in (None, "spectra") else None
        if self.spreading or not seen.has_headings(response) or (spectra and spectra.harmonics is not None):
            return []
        text = (
            "The seas are long-crested, so a motion that one heading does not excite, such as roll in head "
            'seas, comes out far too low there. Set spreading = "cos-n".'
        )
        return [Notice(text, "long-crested")]


def _usual_probabilities(record: Record) -> tuple[float, ...]:
    """Those of ship rules. The rarer is of some 20 years, and needs a scatter table or a long record."""
    is_table = record.time is None and record.weights is not None
    return (1e-2, 1e-8) if is_table or (record.observed_years or 0) >= 10 else (1e-2,)


def _one_file(name: str, base: Path) -> str:
    with located("operator"):
        files = find_files(name, base)
        if len(files) != 1:
            raise SeawayError(f"a response operator is one file, but {len(files)} match. Name one.")
    return str(files[0].absolute())


def _record(context: Context, response: LinearResponse) -> Record:
    """The record, with only the period of the first model that suits, so that the two compare."""
    record, free = context.record, response.turned()
    names = next((m.names for m in asked_models(context).values() if not seen.refusal(free, m.names)), None)
    if names is None:
        return record
    period = seen.period_of(free, names)
    columns = {
        name: values for name, values in record.columns.items() if name == period or name not in PERIODS
    }
    return attrs.evolve(record, columns=columns)


def _notes(motions: Motions) -> Iterator[str]:
    yield from dict.fromkeys(note for operator in motions.values() for note in operator.notes)


def _blocks(
    responses: dict[str, LinearResponse], motions: Motions, record: Record, sections: tuple[Section, ...]
) -> Iterator[Block]:
    yield from sorted(sections, key=lambda section: section.title == over_record.IN_THE_RECORD)
    yield Section("The response operator", [*_notes(motions), operator_figure(responses, record)])
