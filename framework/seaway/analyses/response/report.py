"""A structure's response in the report, in a terminal and in a notebook."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import attrs
import numpy as np

from seaway.analyses.response.figures import draw_damages, draw_governing, draw_levels, heading_shares
from seaway.analyses.response.tables import (
    ASSUMPTION,
    Estimate,
    assumptions,
    comparison_table,
    counted,
    cycles_table,
    fatigue_table,
    headings_of,
    interval_tables,
    levels_table,
    short_term_table,
)
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import panels_size
from seaway.response import ContourResponse, CycleLevels, LinearResponse, LongTerm, LongTermFatigue, seen

MOST_DRAWN, SHOWN_ROWS = 6, 12


def extreme_blocks(
    response: LinearResponse,
    estimates: Sequence[Estimate],
    full: Mapping[str, LongTerm],
    skipped: Sequence[str],
) -> Iterator[Block]:
    """The full analysis and the contour method."""
    yield from skipped
    names = list(dict.fromkeys([*full, *(e.item.model for e in estimates)]))[:MOST_DRAWN]
    table = comparison_table(estimates, full, response.unit)
    yield Figure(
        "Return levels of the response. Lines are from the full analysis, with bars for intervals, and marks "
        "are from the contour method."
        + (" Models other than that of the design values are for comparison." if len(names) > 1 else ""),
        partial(draw_levels, names, estimates, full, response.unit),
        size=(8.0, 4.0),
    )
    yield table
    yield from assumptions(estimates, full)
    if full:
        yield levels_table(full)
    yield Figure(
        "The contours of the longest return period with their governing sea states. Grey lines give the "
        "percentile of the largest response, and shading the sea states that pass the full level.",
        partial(draw_governing, response, names, estimates, full),
        size=panels_size(len(names)),
    )
    for period in dict.fromkeys(seen.period_of(response, e.found.state) for e in estimates):
        own = [e for e in estimates if seen.period_of(response, e.found.state) == period]
        states = {name: np.array([e.found.state[name] for e in own]) for name in ("hs", period)}
        table = short_term_table(
            response, states, own[0].found.state_hours, own[0].found.percentile, worst=True
        )
        rows = [
            [
                e.item.model,
                e.item.method,
                e.found.return_period,
                *row,
                counted(e.passages.expected),
                counted(e.passages.storms),
            ]
            for e, row in zip(own, table.rows, strict=True)
        ]
        yield Table(
            f"{table.title}, at the governing sea states",
            ["model", "contour", "years", *table.headings, "expected", "in storms"],
            rows,
            note="In storms: in how many of the record's storms the response would have passed the estimate, "
            "on average. Expected: as many as the return period allows.",
        )


def fatigue_blocks(damages: Mapping[str, LongTermFatigue], curve: str) -> Iterator[Block]:
    """The damages, and their maps."""
    drawn = dict([item for item in damages.items() if item[1].damage][:MOST_DRAWN])
    yield fatigue_table(damages)
    yield curve
    if drawn:
        caption = "Which sea states do the damage. The lines hold 50%, 90% and 99% of the time."
        yield Figure(caption, partial(draw_damages, drawn), size=panels_size(len(drawn)))
    turning = {
        name: found.shares for name, found in list(drawn.items())[:2] if len(found.shares.headings) > 1
    }
    if turning:
        yield heading_shares("Which headings of the waves do the damage.", turning)


def shortened(table: Table) -> Table:
    """For the first screen."""
    if len(table.rows) <= SHOWN_ROWS:
        return table
    note = f"{table.note} The first {SHOWN_ROWS} of {len(table.rows)} rows; the section Response has all."
    return attrs.evolve(table, rows=table.rows[:SHOWN_ROWS], note=note.strip())


def cycles_summary(found: CycleLevels) -> list[str | Table]:
    """For a terminal or a notebook."""
    return [cycles_table(found), f"The sea: {found.sea}.", *(f"Warning: {text}" for text in found.warnings)]


def long_term_summary(found: LongTerm) -> list[str | Table]:
    """For a terminal or a notebook."""
    table = levels_table({"": found})
    table = attrs.evolve(table, headings=table.headings[1:], rows=[row[1:] for row in table.rows])
    notes: list[str | Table] = [*interval_tables({"": found}), *([] if found.counts_storms else [ASSUMPTION])]
    return [table, *notes, *(f"Warning: {text}" for text in found.warnings)]


def contour_summary(found: ContourResponse) -> list[str | Table]:
    """For a terminal or a notebook."""
    units = {name: found.units.get(name, "") for name in found.state}
    table = Table(
        f"Response on the {found.return_period:g}-year contour, in {found.state_hours:g} h",
        [labelled(f"percentile {found.percentile:g}", found.unit), *headings_of(units)],
        [[found.level, *found.state.values()]],
    )
    return [table, *(f"Warning: {text}" for text in found.warnings)]


def fatigue_summary(found: LongTermFatigue) -> list[str | Table]:
    """For a terminal or a notebook."""
    table = fatigue_table({"": found})
    table = attrs.evolve(table, headings=table.headings[1:], rows=[row[1:] for row in table.rows])
    return [table, *(f"Warning: {text}" for text in found.warnings)]
