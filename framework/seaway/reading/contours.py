"""Contours that were drawn elsewhere, from tables of their points."""

import math
from collections.abc import Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.contour_method import contour_target
from seaway.interfaces.source import ReadOptions
from seaway.numerics.normal_space import probability_beyond, radius_beyond
from seaway.reading.files import within
from seaway.reading.ledger import Ledger
from seaway.reading.measurements import as_numbers
from seaway.reading.names import chosen_headings, is_unnamed, label_and_unit, variable_of
from seaway.reading.recognition import unit_of
from seaway.reading.sources import checked_options, one_table
from seaway.reading.variables import si_factor
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.inputs import Columns, FileName
from seaway.values.notices import Notice
from seaway.values.polygons import edge_lengths
from seaway.values.table import Table
from seaway.values.variables import LARGEST, quantity

Exceedance = Literal["marginal", "total"]
PIECE = "piece"
MOST_POINTS = 100_000
_WIDE_GAP = 0.25
"""Between the ends of a ring, as a share of its extent."""


def read_contour(
    source: FileName | Columns | ArrayLike,
    /,
    *,
    return_period: float,
    state_hours: float | None = None,
    exceedance: Exceedance | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
) -> Contour:
    """A contour of two variables from a table of its points, in their order round it.

    A column `piece` numbers the rings of a contour that has several.

    Args:
        source: a file, a DataFrame, a dict of arrays or an array.
        return_period: in years.
        state_hours: the duration of a sea state, which its probabilities need.
        exceedance: where its probability lies: beyond each tangent ("marginal", as for IFORM and direct
            sampling) or anywhere outside ("total"). It gives the `outside_probability`.
        columns: the heading or number of a variable's column, where the header does not tell.
        units: the unit that a variable has in the source, where the header does not tell.

    Returns:
        The contour, in SI units. If its points look wrong, it has a warning with the code `contour-file`.
    """
    if exceedance not in (None, "marginal", "total"):
        raise SeawayError(f'exceedance must be "marginal" or "total", not {quoted(exceedance)}.')
    target = contour_target(return_period, 1.0 if state_hours is None else state_hours)
    probability = math.nan if state_hours is None else target.probability
    options = checked_options(columns=columns, units=units)
    item = one_table(source, options, "a contour")
    with within(item.name):
        ledger = Ledger()
        headings = _headings(item.table, options)
        points = np.column_stack([_column(item.table, *pair, options, ledger) for pair in headings.items()])
        pieces = _rings(item.table, points, options)
    outside = {"total": probability, "marginal": probability_beyond(radius_beyond(2 * probability, 1), 2)}
    contour = Contour(
        variables=tuple(headings),
        pieces=tuple(sorted(pieces, key=len, reverse=True)),
        return_period=target.return_period,
        state_hours=state_hours or math.nan,
        probability=probability,
        outside_probability=outside.get(exceedance or "", math.nan),
        units={name: ledger.units.get(name, quantity(name).unit) for name in headings},
        warnings=tuple(Notice(text, "contour-file") for text in _doubts(pieces, list(headings))),
    )
    announce(contour.warnings)
    return contour


def _headings(table: Table, options: ReadOptions) -> dict[str, str]:
    """The heading of each of the two variables, in the order of the table."""
    chosen = {heading: name for name, heading in chosen_headings(table, options).items()}
    present = [heading for heading in table.columns if heading != PIECE]
    named = [heading for heading in present if heading in chosen or variable_of(heading)]
    kept = next((found for found in (list(chosen), named, present) if len(found) == 2), [])
    names = {chosen.get(h) or variable_of(h) or label_and_unit(h)[0]: h for h in present if h in kept}
    if len(names) != 2 or any(map(is_unnamed, names)):
        listed = ", ".join(map(quoted, present[:6]))
        raise SeawayError(
            f"a contour needs the columns of two variables, and these are {listed}. "
            "Say which they are with `columns`, as in { hs = 1, tz = 2 }."
        )
    for name in (options.units or {}).keys() - names.keys():
        raise SeawayError(f"units: {unknown('variable', name, names)}")
    return names


def _column(table: Table, name: str, heading: str, options: ReadOptions, ledger: Ledger) -> Floats:
    unit = (options.units or {}).get(name) or unit_of(table, heading)
    values = _numbers(table, heading, options) * si_factor(name, heading, unit, ledger)
    bad = np.abs(values) > 3 * LARGEST.get(name, np.inf)
    if bad.any():
        raise SeawayError(
            f"{table.place(int(bad.argmax()))}: {name} cannot be {values[bad][0]:g}. "
            "Remove the point, or give its unit with `units`."
        )
    return values


def _numbers(table: Table, heading: str, options: ReadOptions) -> Floats:
    values = np.asarray(as_numbers(table, heading, options, Ledger(), needed=True))
    bad = ~np.isfinite(values)
    if bad.any():
        raise SeawayError(
            f"{table.place(int(bad.argmax()))}: {quoted(heading)} is missing, which leaves a hole in the "
            "contour. Mend or remove the point."
        )
    return values


def _rings(table: Table, points: Floats, options: ReadOptions) -> list[Floats]:
    if len(points) > MOST_POINTS:
        raise SeawayError(f"a contour of more than {MOST_POINTS:,} points is past the limit. Thin it out.")
    numbers = _numbers(table, PIECE, options) if PIECE in table.columns else np.zeros(len(points))
    rings = []
    for ring in np.split(points, np.flatnonzero(np.diff(numbers)) + 1):
        if len(ring) < 3 or np.linalg.matrix_rank(ring - ring[0]) < 2:
            raise SeawayError("a ring of a contour needs three points that are not on one line.")
        # A convex ring is at most 4 long in these units; points in another order zigzag across it.
        lengths = edge_lengths(ring)
        if lengths.sum() > 10 or (lengths.sum() > 4 and np.mean(lengths > 0.3) > 0.25):
            raise SeawayError(
                "the points do not follow one another round a contour. Put them in that order, and number "
                f"separate rings in a column `{PIECE}`."
            )
        rings.append(ring[:-1] if (ring[0] == ring[-1]).all() else ring)
    return rings


def _doubts(rings: list[Floats], names: list[str]) -> list[str]:
    found = []
    for lengths in map(edge_lengths, rings):
        if lengths.max() > max(_WIDE_GAP, 5 * np.partition(lengths, -2)[-2]) and len(lengths) > 20:
            found.append("The points leave a wide gap, which was closed by a straight line.")
    for name, values in zip(names, np.concatenate(rings).T, strict=True):
        if values.min() < quantity(name).lower:
            found.append(
                f"The contour reaches an impossible {worded(name)} of {values.min():.3g}. It was kept."
            )
    return list(dict.fromkeys(found))
