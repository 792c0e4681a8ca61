"""The everyday sea in tables: statistics, scatter, exceedance and roses.

Each sea state counts with the time that it stands for, and a gap counts for nothing.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

import attrs
import numpy as np

from seaway.climate.classes import MOST_CLASSES, SECTORS, By, Sectors, classes_of, divided
from seaway.interfaces.joint import as_record
from seaway.values.arrays import Flags, Floats, Indices, as_column, as_share
from seaway.values.circular import resultant, wrapped
from seaway.values.errors import SeawayError
from seaway.values.inputs import RecordSource
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd

ALL = "all"
PERCENTILES = (5.0, 50.0, 90.0, 95.0, 99.0)


@attrs.frozen(eq=False)
class Grouped:
    """The rows that hold some variables, with the sea states that each stands for.

    Attributes:
        labels: of the months or sectors; none for a table of the whole record.
        members: the place of each row's label, or -1 for a row without a direction. None without labels.
        complete: which rows of the record these are.
    """

    rows: Record
    labels: tuple[str, ...]
    members: Indices | None
    complete: Flags

    @classmethod
    def of(
        cls,
        record: Record,
        names: Sequence[str],
        by: By | None = None,
        sectors: Sectors = SECTORS,
        direction: str | None = None,
    ) -> Self:
        """The sectors are those of the first variable."""
        rows, complete = record.select(names), np.ones(len(record), dtype=bool)
        if len(rows) < len(record):
            complete = ~np.any([np.isnan(record[name]) for name in names], axis=0)
        if by is None:
            return cls(rows, (), None, complete)
        labels, members = divided(record, names[0], by, sectors, direction)
        return cls(rows, labels, members if len(rows) == len(record) else members[complete], complete)

    @cached_property
    def counts(self) -> Floats:
        """The sea states that each row stands for."""
        return np.ones(len(self.rows)) if self.rows.weights is None else self.rows.weights

    @cached_property
    def groups(self) -> Mapping[str, Flags]:
        """The rows of each month or sector, and last `all`, which also holds those without a direction."""
        counted = self.counts > 0
        own = {label: (self.members == index) & counted for index, label in enumerate(self.labels)}
        return own | {ALL: counted}

    def tally(self, classes: Indices, count: int) -> Floats:
        """The sea states in each of so many classes, with a row for each label and a last for `all`."""
        weights = self.rows.weights
        if self.members is None:
            return np.bincount(classes, weights, count).astype(float)[None]
        cells = (self.members + 1) * count + classes
        sums = np.bincount(cells, weights, (len(self.labels) + 1) * count).astype(float).reshape(-1, count)
        return np.vstack([sums[1:], sums.sum(axis=0)])


def statistics(
    sea: RecordSource,
    /,
    variable: str = "hs",
    *,
    by: By | None = None,
    sectors: Sectors = SECTORS,
    direction: str | None = None,
    percentiles: Sequence[float] = PERCENTILES,
) -> "pd.DataFrame":
    """The usual statistics of a variable, for the whole record and for each month or sector.

    A percentile is the least value that so much of the time does not pass. An angle has no percentiles. It
    gets its circular mean, and as its `steadiness` the length of the mean unit vector.

    Args:
        sea: a record, or anything else that `seaway.read` takes.
        variable: the name of one of its variables.
        by: "month" or "sector". Without it, the table has only the row `all`.
        sectors: their number, with the first centred on north, or their edges in degrees.
        direction: the angle that the sectors are of. Without it, wind and current take their own direction,
            and so do wind sea and swell. Other variables take that of the waves.
        percentiles: each between 1 and 100.

    Returns:
        A row for each month or sector, and one for `all`. The columns are the `count` of sea states, their
        `share` of the time from 0 to 1, and in the variable's unit `mean`, `std` (with divisor n), `min`,
        the percentiles (such as `p50`) and `max`.

    Examples:
        >>> import seaway
        >>> sea = seaway.read({"hs": [1.0, 2.0, 3.0, 6.0]}, state_hours=3)
        >>> print(seaway.climate.statistics(sea).loc["all", ["mean", "p50", "max"]].tolist())
        [3.0, 2.0, 6.0]
    """
    import pandas as pd

    shares = {f"p{percentile:g}": as_share(percentile) for percentile in percentiles}
    found = Grouped.of(as_record(sea), [variable], by, sectors, direction)
    values, is_angle = found.rows[variable], found.rows.is_angle(variable)
    weights, rows = found.rows.weights, []
    for chosen in found.groups.values():
        own, counts = values[chosen], None if weights is None else weights[chosen]
        rows.append({"count": len(own) if counts is None else counts.sum()})
        if len(own):
            rows[-1] |= _of_angles(own, counts) if is_angle else _of_sizes(own, counts, shares)
    columns = ["count", "share", *list(rows[-1])[1:]]
    table = np.array([[row.get(column, np.nan) for column in columns] for row in rows], dtype=float)
    table[:, 1] = np.append(table[:-1, 0] / (table[:-1, 0].sum() or np.nan), 1.0)
    return pd.DataFrame(table, pd.Index(list(found.groups), name=by), columns)


def _of_sizes(values: Floats, counts: Floats | None, shares: Mapping[str, float]) -> dict[str, float]:
    targets = np.array(list(shares.values())) - 1e-12
    if counts is None:  # Values alone are sorted several times as fast as with their order.
        rising, ranks = np.sort(values), np.ceil(targets * len(values)).astype(np.intp) - 1
        mean, deviation = values.mean(), values.std()
    else:
        order = np.argsort(values)
        rising, ranks = values[order], np.searchsorted(np.cumsum(counts[order]) / counts.sum(), targets)
        mean = np.average(values, weights=counts)
        deviation = np.sqrt(np.average((values - mean) ** 2, weights=counts))
    percentiles = dict(zip(shares, rising[ranks], strict=True))
    return {"mean": mean, "std": deviation, "min": rising[0], **percentiles, "max": rising[-1]}


def _of_angles(degrees: Floats, counts: Floats | None) -> dict[str, float]:
    mean = resultant(degrees, counts)
    direction = float(wrapped(np.angle(mean, deg=True))) if abs(mean) > 1e-9 else np.nan
    return {"mean": direction, "steadiness": abs(mean)}


def scatter_table(
    sea: RecordSource,
    /,
    down: str,
    across: str,
    *,
    widths: Mapping[str, float] | None = None,
    by: By | None = None,
    sectors: Sectors = SECTORS,
    direction: str | None = None,
) -> "pd.DataFrame":
    """The number of sea states in each pair of classes of two variables.

    A class holds its lower edge and not its upper one. The edges are multiples of the width.

    Args:
        sea: a record, or anything else that `seaway.read` takes.
        down, across: the variables of the rows and of the columns.
        widths: of the classes, by variable and in its unit. Others get a round width that gives at most 30
            classes, or 30 degrees for an angle.
        by: "month" or "sector", for a table of each.
        sectors, direction: as in `statistics`, for the variable `down`.

    Returns:
        The counts, with totals in the row and the column `all`. With `by`, the index has the month or the
        sector in front, so that `table.loc["January"]` is one scatter table.

    Examples:
        >>> import seaway
        >>> sea = seaway.read({"hs": [0.5, 1.0, 1.5], "tp": [6.0, 7.0, 9.0]}, state_hours=3)
        >>> print(seaway.climate.scatter_table(sea, "hs", "tp", widths={"hs": 1, "tp": 2}))
        tp      [6, 8)  [8, 10)  all
        hs
        [0, 1)     1.0      0.0  1.0
        [1, 2)     1.0      1.0  2.0
        all        2.0      1.0  3.0
    """
    import pandas as pd

    if down == across:
        raise SeawayError(f"a scatter table needs two variables, but both are {down}.")
    record = as_record(sea)
    found = Grouped.of(record, [down, across], by, sectors, direction)
    first, second = (classes_of(record, name, (widths or {}).get(name)) for name in (down, across))
    cells = first.index(found.rows[down])
    cells *= second.count
    cells += second.index(found.rows[across])
    counts = found.tally(cells, first.count * second.count).reshape(-1, first.count, second.count)
    index, columns = pd.Index([*first.labels, ALL], name=down), pd.Index([*second.labels, ALL], name=across)
    if by is not None:
        levels = [pd.Index([*found.labels, ALL]), index]
        codes = np.indices([len(level) for level in levels]).reshape(2, -1)
        index = pd.MultiIndex(levels, list(codes), names=[by, down], verify_integrity=False)
    return pd.DataFrame(_with_totals(counts).reshape(len(index), -1), index, columns, copy=False)


def _with_totals(counts: Floats) -> Floats:
    """Tables on the last two axes, each with a last column and a last row of sums."""
    wider = np.concatenate([counts, counts.sum(axis=-1, keepdims=True)], axis=-1)
    return np.concatenate([wider, wider.sum(axis=-2, keepdims=True)], axis=-2)


def exceedance_table(
    sea: RecordSource,
    /,
    variable: str = "hs",
    *,
    levels: Sequence[float] | None = None,
    width: float | None = None,
    by: By | None = None,
    sectors: Sectors = SECTORS,
    direction: str | None = None,
) -> "pd.DataFrame":
    """The share of the time that a variable is at or above each of some levels.

    Args:
        sea: a record, or anything else that `seaway.read` takes.
        variable: the name of one of its variables, which is no angle.
        levels: in the variable's unit. Without them, the levels are the lower edges of its classes.
        width: of those classes, in the variable's unit. Without it, a round width is chosen.
        by: "month" or "sector", for a column of each.
        sectors, direction: as in `statistics`.

    Returns:
        Shares from 0 to 1, with a row for each level, and a column for each month or sector and for `all`.
        The column of one that has no sea states is NaN.
    """
    import pandas as pd

    record = as_record(sea)
    found = Grouped.of(record, [variable], by, sectors, direction)
    if record.is_angle(variable):
        raise SeawayError(f"{variable} is an angle, so no value of it exceeds another. Table it in a rose.")
    edges = classes_of(record, variable, width).edges[:-1] if levels is None else as_column(levels, "levels")
    if not 0 < len(edges) <= MOST_CLASSES or np.isnan(edges).any():
        raise SeawayError(f"give 1 to {MOST_CLASSES} levels, none of them missing.")
    edges = np.unique(edges)
    passed = np.searchsorted(edges - 1e-7 * np.abs(edges), found.rows[variable], side="right")
    reached = np.cumsum(found.tally(passed, len(edges) + 1).T[::-1], axis=0)[::-1]
    shares = reached[1:] / np.where(reached[0] > 0, reached[0], np.nan)
    return pd.DataFrame(shares, pd.Index(edges, name=variable), pd.Index([*found.labels, ALL], name=by))


def rose(
    sea: RecordSource,
    /,
    variable: str = "hs",
    *,
    width: float | None = None,
    sectors: Sectors = SECTORS,
    direction: str | None = None,
) -> "pd.DataFrame":
    """The share of the time in each class of a variable and each sector of its direction.

    Only sea states that have a direction count.

    Args:
        sea: a record, or anything else that `seaway.read` takes.
        variable: the name of one of its variables.
        width: of the classes, in the variable's unit. Without it, a round width is chosen.
        sectors, direction: as in `statistics`.

    Returns:
        Shares from 0 to 1, with a row for each class and a column for each sector. Totals are under `all`.
    """
    import pandas as pd

    record = as_record(sea)
    found = Grouped.of(record, [variable], "sector", sectors, direction)
    classes = classes_of(record, variable, width)
    counts = found.tally(classes.index(found.rows[variable]), classes.count)[:-1].T
    if not counts.any():
        raise SeawayError(f"no sea state has both {variable} and a direction.")
    return pd.DataFrame(
        _with_totals(counts / counts.sum()),
        index=pd.Index([*classes.labels, ALL], name=variable),
        columns=pd.Index([*found.labels, ALL], name="sector"),
    )
