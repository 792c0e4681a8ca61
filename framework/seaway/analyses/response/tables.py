"""A structure's response as tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from seaway.analyses.contours.drawn import NamedContour
from seaway.analyses.frames import LEVEL_WORDS
from seaway.analyses.models.fitted import the_model
from seaway.extremes.returns import WHY_HIGHER
from seaway.fatigue.named_curve import CurveLike
from seaway.report.blocks import Table, labelled
from seaway.response import ContourResponse, CycleLevels, LinearResponse, LongTerm, LongTermFatigue, seen
from seaway.response.climate import Shares
from seaway.response.damage import Method
from seaway.response.levels import Level
from seaway.response.passages import Passages
from seaway.values.arrays import Floats
from seaway.values.errors import quietly

RECORD = "the record"
"""What the results call the data, where they stand beside the models."""
ASSUMPTION = (
    "The full analysis of all sea states counts each that passes a level, also several in one storm, so its "
    "levels lie on the safe side of those that count storms."
)


@attrs.frozen(eq=False)
class Estimate:
    """The contour method on one contour, beside the full analysis of the same model, if there is one."""

    item: NamedContour
    found: ContourResponse
    full: Level | None
    passages: Passages

    @property
    def ratio(self) -> float | None:
        """Of the estimate to the full level."""
        return self.found.level / self.full.level if self.full and self.full.level > 0 else None

    @property
    def matching_percentile(self) -> float | None:
        """The percentile that would have given the full level."""
        return None if self.full is None else self.found.matching_percentile(self.full.level)


def assumptions(estimates: Sequence[Estimate], full: Mapping[str, LongTerm]) -> list[str]:
    """What a reader must know about dependent hours to compare the rows."""
    texts = [ASSUMPTION] if any(not found.counts_storms for found in full.values()) else []
    storms = [e for e in estimates if e.item.contour.counts_storms]
    if storms:
        texts.append(
            f"The contours of {the_model(storms[0].item.model)} count each storm once, so their percentile "
            "must also make up for the hours around a storm's peak."
        )
    return [" ".join(texts)] if texts else []


def counted(value: float | None) -> float | None:
    return None if value is None else round(value, 2)


def headings_of(units: Mapping[str, str], prefix: str = "") -> list[str]:
    return [prefix + labelled(name, unit) for name, unit in units.items()]


def comparison_table(estimates: Sequence[Estimate], full: Mapping[str, LongTerm], unit: str) -> Table:
    """A row for each contour, and for each full level that has none."""
    units = {name: e.found.units.get(name, "") for e in estimates for name in e.found.state}
    rows: list[list[Any]] = [
        [
            *(e.item.model, e.item.method, e.found.return_period, e.full and e.full.level, e.found.level),
            *(e.ratio, e.matching_percentile, *map(e.found.state.get, units)),
        ]
        for e in estimates
    ]
    rows += [
        [name, "", level.return_period, level.level, *[None] * (3 + len(units))]
        for name, found in full.items()
        for level in found
        if not any(e.full is level for e in estimates)
    ]
    levels = [labelled("full", unit), labelled("on contour", unit)]
    note = "The full level is over all storms or sea states."
    if estimates:
        first = estimates[0].found
        note += (
            f" That on a contour is percentile {first.percentile:g} of the largest response in "
            f"{first.state_hours:g} h, at the governing sea state. The matching percentile gives the full "
            "level."
        )
    headings = ["model", "contour", "years", *levels, "ratio", "matching percentile", *headings_of(units)]
    return Table("Long-term response", headings, rows, note=note)


def interval_tables(full: Mapping[str, LongTerm]) -> list[str | Table]:
    """The levels that have intervals, if any do, and how to read them."""
    sure = {name: found for name, found in full.items() if found.levels[0].lower is not None}
    if not sure:
        return []
    levels = [(name, level) for name, found in sure.items() for level in found]
    first = next(iter(sure.values()))
    columns: dict[str, list[Any]] = {"model": [name or None for name, _ in levels]}
    columns["return period (years)"] = [level.return_period for _, level in levels]
    for key, words in LEVEL_WORDS.items():
        columns[labelled(words, first.unit)] = [getattr(level, key) for _, level in levels]
    shares = " and ".join(dict.fromkeys(f"{100 * found.confidence:g}%" for found in sure.values()))
    note = f"Intervals are {shares}."
    if any(found.counts_storms for found in sure.values()):
        note = (
            "A level with a central estimate counts each storm once, and is the one to design to. "
            f"{WHY_HIGHER} {note}"
        )
    return [Table.of_columns("Return levels of the response", columns), note]


def levels_table(full: Mapping[str, LongTerm]) -> Table:
    """Each full level with its error, its sea states, and how it stands against the record."""
    units = {name: unit for found in full.values() for name, unit in found.units.items()}
    unit = next(iter(full.values())).unit
    rows = [
        [
            *(name, level.return_period, level.level, float(f"{level.error:.1g}")),
            *(
                *map(level.state.get, units),
                *map(counted, (level.expected_states, level.record_states, level.record_storms)),
            ),
        ]
        for name, found in full.items()
        for level in found
    ]
    headings = ["model", "years", labelled("level", unit), "integration error", *headings_of(units, "mean ")]
    return Table(
        "Full long-term analysis",
        [*headings, "expected", "in record", "in storms"],
        rows,
        note="The means are of the sea states that pass the level. In record: how many observed sea states "
        "would have passed it, on average; in storms: in how many separate events; expected: if the model is "
        "true. The error is that of the integration alone, not of the fit.",
    )


def fatigue_table(damages: Mapping[str, LongTermFatigue], *, brief: bool = False) -> Table:
    """The damage and the life over each model, and over the record."""
    first = next(iter(damages.values()))
    units = {name: item.units.get(name, "") for item in damages.values() for name in item.shares.variables}
    others = [] if brief else [method for method in first.by_method if method != first.method]
    rows = [
        [
            *(name, item.damage, item.life.predicted if item.damage else None),
            *(item.shares.peak.get(key) if item.damage else None for key in units),
            *([] if brief else [float(f"{item.error:.1g}"), *map(item.by_method.get, others)]),
        ]
        for name, item in damages.items()
    ]
    headings = ["over", "damage a year", "life (years)", *headings_of(units, "most at ")]
    more = [] if brief else ["integration error", *(f"damage by {method}" for method in others)]
    return Table(f"Long-term fatigue, by {first.method}", [*headings, *more], rows, digits=3)


def shares_table(shares: Shares, units: Mapping[str, str], what: str) -> Table:
    """The cells that hold any time."""
    ends = [f"{labelled(n, units.get(n, ''))} {end}" for n in shares.variables for end in ("from", "to")]
    rows = [
        [
            *(float(f"{e[i + k]:.12g}") for e, i in zip(shares.edges, cell, strict=True) for k in (0, 1)),
            *(shares.time[cell], shares.result[cell]),
        ]
        for cell in zip(*np.nonzero(shares.time), strict=True)
    ]
    return Table("Shares", [*ends, "share of time", f"share of {what}"], rows)


def heading_rows(shares: Shares) -> list[dict[str, float]]:
    """The share of a result that each heading of the waves has, as results hold it."""
    return [{"heading": heading, "share": share} for heading, share in shares.headings.items()]


def cycles_table(found: CycleLevels) -> Table:
    """Each level with its probability, and with the time in which one cycle passes it."""
    rows = [[f"{p:g}", f"{1 / p / found.cycles_per_year:.3g}", level] for p, level in found.levels.items()]
    rows += [[f"{1 / t / found.cycles_per_year:.3g}", f"{t:g}", level] for t, level in found.once_in.items()]
    note = (
        "Single amplitudes with the mean, over the sea states of the record. A year has "
        f"{found.cycles_per_year:,.0f} cycles."
    )
    headings = ["probability per cycle", "once in (years)", labelled("level", found.unit)]
    return Table("Levels per cycle", headings, rows, note=note)


def short_term_table(
    response: LinearResponse,
    states: Mapping[str, Floats],
    hours: float | None,
    percentile: float,
    fatigue: tuple[CurveLike, Method] | None = None,
    *,
    worst: bool = False,
) -> Table:
    """The statistics of some sea states: on each heading that the response may have, or on the `worst`."""
    with quietly():
        found = response.short_term(states)
    angles = seen.open_angles(response)
    columns = {
        labelled(name, "m" if name == "hs" else "s"): values[:, None] for name, values in states.items()
    }
    if angles:
        columns["worst heading (deg)" if worst else "heading (deg)"] = np.array([angles])
    statistics = {labelled("std", response.unit): found.std, "response tz (s)": found.tz}
    statistics["irregularity"] = np.asarray(found.alpha2)
    if hours:
        for title, at in (("most probable largest", None), (f"percentile {percentile:g}", percentile)):
            statistics[labelled(title, response.unit)] = found.largest(hours=hours, percentile=at)
    if fatigue:
        statistics["damage an hour"] = found.damage(fatigue[0], hours=1, method=fatigue[1])
    columns |= {title: values.reshape(len(found.std), -1) for title, values in statistics.items()}
    cells = np.stack(np.broadcast_arrays(*columns.values()), axis=-1)
    if worst:
        cells = cells[np.arange(len(cells)), found.std.reshape(len(cells), -1).argmax(axis=1)]
    title = "Short-term response" + (f" in {hours:g} h" if hours else "")
    return Table(title, list(columns), cells.reshape(-1, len(columns)).tolist(), digits=3)
