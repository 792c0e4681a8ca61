"""A response over the record itself: its statistics by heading, and its levels per cycle."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from seaway.analyses.response import figures, tables
from seaway.analyses.response.options import ResponseKeys
from seaway.interfaces.analysis import Context
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.response import CycleLevels, LinearResponse, per_cycle, seen
from seaway.response.seen import Observed
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice, about
from seaway.values.operators import Motions
from seaway.values.record import Record

IN_THE_RECORD = "The response in the record"
_KEYS = {"mean": "mean", "rare": "passed 1% of the time", "highest": "highest"}
_SOURCE = {"levels per cycle": "IACS Recommendation No. 34, Standard wave data"}


def statistics_findings(keys: ResponseKeys, response: LinearResponse, observed: Observed) -> Findings:
    """The significant amplitude in the record, and the statistics of each of its sea states."""
    angles, name = seen.open_angles(response), "heading" if keys.vessel_heading is None else "vessel_heading"
    each = [
        {name: angle} | _amplitudes(observed.statistics.std[:, column], observed.weights[:, column])
        for column, angle in enumerate(angles)
    ]
    whole = _amplitudes(observed.statistics.std, observed.weights)
    rows: list[list[Any]] = [
        *([f"{row[name]:g}", *map(row.get, _KEYS)] for row in each),
        ["all", *whole.values()],
    ]
    title = labelled("Significant amplitude in the record", response.unit)
    note = "Twice the standard deviation of the response, in each sea state."
    table = Table(title, [f"{name.replace('_', ' ')} (deg)", *_KEYS.values()], rows, note=note, digits=3)
    brief = Table(title, list(_KEYS.values()), [list(whole.values())], digits=3)
    series = {} if angles else {"file": File("response series", partial(_series, observed, response.unit))}
    return Findings(
        results={"unit": response.unit, "sea": observed.sea, "record": {**whole, "headings": each, **series}},
        notices=observed.notices,
        summary=[] if keys.return_periods or keys.curve else [brief],
        sections=[Section(IN_THE_RECORD, [table if angles else brief])],
    )


def cycle_findings(keys: ResponseKeys, response: LinearResponse, record: Record) -> Findings:
    """The levels at probabilities per cycle, if any are asked for."""
    if not (keys.probabilities or keys.years):
        return Findings()
    found = per_cycle(response, record, probabilities=keys.probabilities or (), years=keys.years)
    blocks: list[Block] = [
        Figure(
            "The level that a cycle passes, by its probability.",
            lambda c: figures.draw_cycles(found, c.subplots()),
        )
    ]
    if len(found.shares.headings) > 1:
        caption = "The headings of the waves at which the highest of these levels is passed."
        blocks.append(figures.heading_shares(caption, {"": found.shares}))
    return Findings(
        results={"per_cycle": _cycle_results(found)},
        design_values=_cycle_values("response", found),
        notices=found.warnings,
        summary=[tables.cycles_table(found)],
        sections=[Section("Levels per cycle", blocks)],
        references=_SOURCE,
    )


def motions_findings(
    keys: ResponseKeys, responses: Mapping[str, LinearResponse], motions: Motions, context: Context
) -> Findings:
    """Each motion of a body over the record, side by side."""
    results: dict[str, Any] = {}
    found, rows, seas = Findings(), [], []
    with context.progress("Computing the motions", len(responses)) as advance:
        for name, response in responses.items():
            observed = seen.observed(response, context.record)
            results[name] = {"unit": response.unit, **_amplitudes(observed.statistics.std, observed.weights)}
            row, notices = [name, *results[name].values()], observed.notices
            if keys.probabilities or keys.years:
                levels = per_cycle(
                    response, context.record, probabilities=keys.probabilities or (), years=keys.years
                )
                results[name]["per_cycle"] = _cycle_results(levels)
                row, notices = (
                    [*row, *levels.levels.values(), *levels.once_in.values()],
                    (*notices, *levels.warnings),
                )
                found += Findings(design_values=_cycle_values(name, levels), references=_SOURCE)
            found += Findings(notices=about(name, notices))
            rows.append(row)
            seas.append(observed.sea)
            advance(1)
    cycles = [
        *(f"at {p:g} a cycle" for p in dict.fromkeys(keys.probabilities or ())),
        *(f"once in {t:g} years" for t in dict.fromkeys(keys.years)),
    ]
    note = (
        "The mean, the 1% and the highest are of the significant amplitude, which is twice the standard "
        "deviation. For return levels and fatigue, choose a `motion`."
    )
    table = Table("Motions in the record", ["motion", "unit", *_KEYS.values(), *cycles], rows, digits=3)
    return found + Findings(
        results={"sea": seas[0], "motions": results},
        notices=[_withheld(motions, name) for name in motions.names if name not in motions],
        summary=[table, note],
        files=[File("response motions", table)],
    )


def _withheld(motions: Motions, name: str) -> Notice:
    try:
        motions[name]
    except SeawayError as error:
        return Notice(f"This motion is left out, because {error}", "operator-unit", serious=True).about(name)
    raise AssertionError(name)


def _amplitudes(std: Floats, weights: Floats) -> dict[str, float]:
    values, shares = 2 * std.ravel(), weights.ravel()
    if not shares.any():
        return dict.fromkeys(_KEYS, np.nan)
    return {
        "mean": float(np.average(values, weights=shares)),
        "rare": float(np.quantile(values, 0.99, weights=shares, method="inverted_cdf")),
        "highest": float(values[shares > 0].max()),
    }


def _series(observed: Observed, unit: str) -> Table:
    rows, statistics = observed.rows, observed.statistics
    columns = {} if rows.time is None else {"time": np.datetime_as_string(rows.time).tolist()}
    columns |= {labelled(name, rows.unit(name)): rows[name].tolist() for name in rows.variables[:2]}
    columns |= {
        labelled("std", unit): statistics.std[:, 0].tolist(),
        "response period (s)": statistics.tz[:, 0].tolist(),
    }
    return Table.of_columns("The response in each sea state", columns)


def _cycle_results(found: CycleLevels) -> dict[str, Any]:
    return {
        "cycles_per_year": found.cycles_per_year,
        "levels": [{"probability": chance, "level": level} for chance, level in found.levels.items()],
        "once_in": [{"years": years, "level": level} for years, level in found.once_in.items()],
        "headings": tables.heading_rows(found.shares),
    }


def _cycle_values(name: str, found: CycleLevels) -> list[DesignValue]:
    methods = {f"at {chance:g} a cycle": level for chance, level in found.levels.items()}
    methods |= {f"one cycle in {years:g} years": level for years, level in found.once_in.items()}
    return [DesignValue(name, level, unit=found.unit, method=method) for method, level in methods.items()]
