"""The `[marginals]` table: which distribution does each variable follow?"""

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway.analyses.marginals.report import angle_blocks, ranking_blocks, ranking_table, statistics_table
from seaway.analyses.models.steps import modelled_record
from seaway.extremes.choice import CANDIDATES, Criterion, Ranked, normality, rank_marginals
from seaway.extremes.observed import empirical
from seaway.extremes.series import is_direction
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import build
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.joint import opened
from seaway.interfaces.marginal import Marginal
from seaway.registry.storage import model_text
from seaway.report.blocks import Block, Section, Table, labelled
from seaway.values.circular import circular_mean
from seaway.values.errors import SeawayError, located
from seaway.values.notices import Notice, about
from seaway.values.record import Record
from seaway.values.variables import MAIN

MOST_FITS = 500
CIRCULAR = ("von-mises", "von-mises-mixture")
_ON_A_LINE = (
    "The candidates cannot go round a circle, so they were fitted to the angle on a line, cut where the "
    "record is emptiest, and the von Mises families were added."
)


@attrs.frozen
class Marginals(Analysis):
    """A ranking of marginal distributions for each variable."""

    name: ClassVar[str] = "marginals"

    variables: tuple[str, ...] | None = option(
        None, "If not given, the standard ones, or else all; no directions."
    )
    candidates: tuple[Marginal, ...] | None = option(
        None, "The marginals; else ten common ones, or von Mises for directions."
    )
    rank_by: Criterion = option("aic", "The score that orders them.")

    def prepared(self, context: Context) -> Self:
        variables = _usual_variables(context.record) if self.variables is None else self.variables
        candidates = self.candidates
        if candidates is None:
            only_angles = variables and all(is_direction(context.record, name) for name in variables)
            candidates = tuple(build(Marginal, name) for name in (CIRCULAR if only_angles else CANDIDATES))
        if not variables or not candidates:
            raise SeawayError(f"`{'candidates' if variables else 'variables'}` is empty. List some.")
        if len(variables) * len(candidates) > MOST_FITS:
            raise SeawayError(f"that makes more than the limit of {MOST_FITS} fits. Split the study.")
        for name in variables:
            modelled_record(context, [name])
        return attrs.evolve(self, variables=tuple(dict.fromkeys(variables)), candidates=candidates)

    def run(self, context: Context) -> Findings:
        found, statistics = Findings(), {}
        for name in self.variables or ():
            with located(name):
                found += self._ranked(modelled_record(context, [name]), name, context.record.unit(name))
            statistics[labelled(name, context.record.unit(name))] = found.results[name]["statistics"]
        table = statistics_table(statistics)
        overview = Section("Descriptive statistics", [table])
        return Findings(sections=[overview], files=[File("descriptive statistics", table)]) + found

    def _ranked(self, record: Record, name: str, unit: str) -> Findings:
        assert self.candidates
        candidates, notices, statistics = self.candidates, [], {}
        if record.is_angle(name):
            statistics = {"mean": circular_mean(record[name], weights=record.weights)}
            record = opened(record)
            if not any(candidate.circular for candidate in candidates):
                candidates = (*candidates, *(build(Marginal, family) for family in CIRCULAR))
                notices.append(Notice(_ON_A_LINE, "angle").about(name))
        ranking = rank_marginals(
            record[name], candidates=candidates, weights=record.weights, rank_by=self.rank_by
        )
        table, tests = ranking_table(name, unit, ranking, self.rank_by), normality(record, name)
        result = {
            "statistics": empirical(record[name], weights=record.weights).describe() | statistics,
            "shapiro_wilk": tests,
            "rank_by": self.rank_by,
            "ranking": [_result(name, row) for row in ranking],
            "file": File(f"marginals {name}", table),
        }
        return Findings(
            results={name: result},
            notices=[
                *notices,
                *(text for row in ranking for text in about(f"{name}, {row.name}", row.warnings)),
            ],
            summary=[attrs.evolve(table, rows=table.rows[:5], note="")],
            sections=[Section(f"Marginals of {name}", partial(_blocks, record, name, ranking, table, tests))],
            methods=[row.model for row in ranking if row.model is not None],
        )


def _usual_variables(record: Record) -> tuple[str, ...]:
    present = [name for name in record.variables if not np.isnan(record[name]).all()]
    linear = tuple(name for name in present if not is_direction(record, name))
    return tuple(name for name in linear if name in MAIN) or linear


def _result(variable: str, row: Ranked) -> dict[str, Any]:
    result = {"marginal": row.name, "rank": row.rank, "scores": row.scores, "warnings": row.warnings}
    if row.model is None or row.model.inference is None:
        return result
    return result | {
        "params": row.model.params,
        "standard_errors": row.model.inference.standard_errors,
        "inference": row.model.inference.summary(),
        "file": File(f"marginal {variable[:40]} {row.name}", partial(model_text, row.model), suffix=".json"),
    }


def _blocks(
    record: Record, name: str, ranking: list[Ranked], table: Table, tests: dict[str, float]
) -> Iterator[Block]:
    yield table
    if tests:
        values = "; ".join(f"p = {p:.2g} for {form}" for form, p in tests.items())
        yield f"Shapiro-Wilk test: {values}."
    sample = empirical(record[name], weights=record.weights)
    if record.is_angle(name):
        yield from angle_blocks(name, sample, ranking)
    else:
        yield from ranking_blocks(name, record.unit(name), sample, ranking)
