"""Many sites in the report, and as the tables of CSV files."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from seaway.reading.sites import LAND
from seaway.report.blocks import Block, Figure, Table, labelled, printable
from seaway.report.drawing import DATA_COLOUR, Canvas
from seaway.study.sites.maps import MOST_NAMED, Chart
from seaway.study.sites.parquet import FIRST, LAST
from seaway.study.sites.table import LIMITS, Column, Row, SiteTable, cells_of
from seaway.values.arrays import Floats, Indices

MOST_SHOWN, MOST_CHOSEN, MOST_MAPS = 300, 30, 4
"""A report lists all of so many sites, and of more only a choice."""
MOST_IN_BRIEF = 12
Shown = dict[str, Column]
"""The columns of a report by their names there."""


def sites_table(table: SiteTable, rows: Sequence[Row]) -> Table:
    """Everything about every site."""
    values = [heading for heading, _, _ in table.value_columns()]
    cells = [[*map(row.get, FIRST), *map(row["values"].get, values), *map(row.get, LAST)] for row in rows]
    return Table("Sites", [*FIRST, *values, *LAST], cells)


def notices_table(table: SiteTable) -> Table:
    """Every notice of every site."""
    sites = table.sites
    places = list(zip(sites.names(), cells_of(sites.latitude), cells_of(sites.longitude), strict=True))
    rows = [row for batch in table.notices() for row in zip(*batch.values(), strict=True)]
    cells = [[*places[position], *rest] for position, *rest in sorted(rows, key=lambda row: row[0])]
    return Table("Notices of the sites", [*FIRST[:3], "code", "serious", "text"], cells)


def sites_overview(table: SiteTable) -> Table:
    """The main design value of each of a few sites, or else the range of each value over the sites."""
    shown, cells = _shown(table), []
    longest = _longest_first(shown)
    if longest and len(table) <= MOST_IN_BRIEF:
        return _side_by_side(table, longest[0], shown[longest[0]])
    for name in itertools.chain.from_iterable(_by_quantity(shown)):
        values = shown[name].own()
        highest = int(np.nanargmax(values))
        limits = cells_of(np.array([shown[name].of(end)[highest] for end in LIMITS]))
        cells.append([name, *np.nanquantile(values, [0, 0.5, 1]).tolist(), *limits, table.name(highest)])
    headings = ["value", "lowest", "median", "highest", "its lower limit", "its upper limit", "highest at"]
    columns = dict(zip(headings, zip(*cells, strict=True), strict=False))
    note = "Design each site to its own values, which the table of sites lists."
    return Table.of_columns("Over the sites", columns, note=note, verbatim=["highest at"])


def _limits_sentence(column: Column) -> str:
    confidence = column.confidence
    return f"The limits are those of {100 * confidence:g}% intervals. " if confidence else ""


def _side_by_side(table: SiteTable, name: str, column: Column) -> Table:
    codes = [
        ", ".join(code for code, found in sorted(table.codes.items()) if found.serious[position]) or None
        for position in range(len(table))
    ]
    columns = {"site": table.sites.names(), name: cells_of(column.own())}
    columns |= {labelled(f"{end} limit", column.kind["unit"]): cells_of(column.own(end)) for end in LIMITS}
    return Table.of_columns(
        "At each site",
        columns | {"serious notices": codes},
        note=f"{_limits_sentence(column)}The table of sites has their other values.",
        verbatim=["site", "serious notices"],
    )


def site_blocks(table: SiteTable, chart: Chart, files: str, *, folders: bool) -> Iterator[Block]:
    """Maps where coordinates are known, the sites side by side, their notices, and the state of each.

    `files` is a sentence on where all of it can be found.
    """
    shown = _shown(table)
    longest = _longest_first(shown)
    if np.isfinite(table.sites.latitude).any():
        yield from _maps(table, chart, {name: shown[name] for name in longest[:MOST_MAPS]})
    if shown and len(table) <= MOST_NAMED:
        draw = partial(_draw_ranking, table, shown[longest[0]], longest[0])
        caption = f"{longest[0]} at each site, with any interval."
        yield Figure(caption, draw, size=(7.0, 1.2 + 0.25 * len(table)))
    yield _methods_line(shown, folders=folders) + files
    if shown:
        yield _values_table(table, shown, longest[0])
    if table.codes:
        yield _codes_table(table)
    yield _states_table(table, folders)


def _methods_line(shown: Shown, *, folders: bool) -> str:
    """How the values were found, which a study of one site tells at length."""
    kinds = dict.fromkeys((column.kind["quantity"], column.kind["method"]) for column in shown.values())
    named = "; ".join(f"{quantity} ({method})" for quantity, method in kinds if method)
    full = "the study.toml in its folder" if folders else "the study with its `location` in place of [sites]"
    start = f"The values are: {named}. " if named else ""
    return f"{start}For a site's full report, with the method and its sources, run {full}. "


def _shown(table: SiteTable) -> Shown:
    """The numbers to design to; or all, in a study that has none. A method is named only if it must be."""
    numeric = {key: column for key, column in table.columns.items() if np.isfinite(column.own()).any()}
    main = sorted((column for column in numeric.values() if column.leads), key=lambda item: item.rival.any())
    if not main:
        return numeric
    names = []
    for column in main:
        period = "" if column.kind["return_period"] is None else f"{column.kind['return_period']:g}-year "
        names.append(period + labelled(column.kind["quantity"], column.kind["unit"]))
    shown: Shown = {}
    for name, column in zip(names, main, strict=True):
        full = f"{name}, {column.kind['method']}" if names.count(name) > 1 else name
        shown[column.kind["heading"] if full in shown else full] = column
    return shown


def _longest_first(shown: Shown) -> list[str]:
    """Each quantity and method once, at its longest return period."""
    return [names[0] for names in _by_quantity(shown)]


def _by_quantity(shown: Shown) -> list[list[str]]:
    """The names of each quantity and method, from the longest return period down."""
    groups: dict[tuple[str, str], list[str]] = {}
    for name, column in shown.items():
        groups.setdefault((column.kind["quantity"], column.kind["method"]), []).append(name)
    return [
        sorted(names, key=lambda name: -(shown[name].kind["return_period"] or 0)) for names in groups.values()
    ]


def _maps(table: SiteTable, chart: Chart, shown: Shown) -> Iterator[Figure]:
    land = " Land is beige." if chart.layout and (chart.layout.site == LAND).any() else ""

    def figure(caption: str, values: Floats, draw: Callable[..., None], *label: str) -> Figure:
        crosses = " A cross marks a site without it." if np.isnan(values).any() else ""
        return Figure(f"{caption}.{land}{crosses}", partial(draw, chart, values, *label), size=chart.size)

    for number, (name, column) in enumerate(shown.items()):
        yield figure(name, column.own(), _draw_map, name)
        width = column.own("upper") - column.own("lower")
        if number == 0 and chart.layout and np.isfinite(width).any():
            label = labelled("width of the interval", column.kind["unit"])
            yield figure(f"The width of the interval of the {name}", width, _draw_map, label)
    if chart.layout and (table.serious > 0).any():
        counts = np.where(table.serious < 0, np.nan, table.serious)
        yield figure("The number of serious notices", counts, _draw_counts)


def _draw_map(chart: Chart, values: Floats, label: str, canvas: Canvas) -> None:
    chart.draw(canvas.subplots(), values, label)


def _draw_counts(chart: Chart, counts: Floats, canvas: Canvas) -> None:
    from matplotlib import colormaps
    from matplotlib.ticker import MaxNLocator

    most = int(np.nanmax(counts))
    colours = colormaps["Purples"].resampled(most + 1)
    chart.draw(canvas.subplots(), counts, "serious notices", cmap=colours, vmin=-0.5, vmax=most + 0.5)
    canvas.axes[-1].yaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_ranking(table: SiteTable, column: Column, name: str, canvas: Canvas) -> None:
    values, lower, upper = (column.own(key) for key in ("value", *LIMITS))
    order, places = np.argsort(np.nan_to_num(values, nan=-np.inf)), np.arange(len(table))
    axes = canvas.subplots()
    axes.hlines(places, lower[order], upper[order], color=DATA_COLOUR)
    axes.plot(values[order], places, "o")
    axes.set_yticks(places, list(map(printable, table.sites.part(order).names())))
    axes.set(xlabel=printable(name), ylim=(-0.6, len(table) - 0.4))


def _chosen(ranks: Floats) -> Indices:
    """All of a few sites in their order, or else those that rank highest."""
    if len(ranks) <= MOST_SHOWN:
        return np.arange(len(ranks))
    return np.argsort(-np.nan_to_num(ranks, nan=-np.inf), kind="stable")[:MOST_CHOSEN]


def _values_table(table: SiteTable, shown: Shown, first: str) -> Table:
    chosen = _chosen(shown[first].own())
    columns = [table.sites.part(chosen).names(), *(cells_of(item.own()[chosen]) for item in shown.values())]
    note = f"The {len(chosen)} of {len(table):,} sites with the highest {first}."
    return Table(
        "Design values of each site",
        ["site", *shown],
        list(zip(*columns, strict=True)),
        note=note if len(chosen) < len(table) else "",
        verbatim=["site"],
    )


def _codes_table(table: SiteTable) -> Table:
    rows = [
        [name, int(code.present.sum()), int(code.serious.sum()), table.name(code.example[1]), code.example[2]]
        for name, code in sorted(table.codes.items())
    ]
    rows.sort(key=lambda row: (-row[2], -row[1]))  # type: ignore[operator]
    headings = ["code", "sites", "serious at", "first at", "its notice there"]
    return Table("Notices of the sites", headings, rows, verbatim=["code", "first at"])


def _states_table(table: SiteTable, folders: bool) -> Table:
    failed = np.zeros(len(table))
    failed[list(table.errors)] = np.inf
    rows = table.rows(_chosen(failed + table.serious), folders=folders)
    notes = ["Each folder holds a site's full results."] if folders else []
    if len(rows) < len(table):
        notes.insert(
            0, f"The {len(rows)} of {len(table):,} sites that failed or have the most serious notices."
        )
    return Table.of_columns(
        "The state of each site",
        {
            labelled(key, "deg" if key.endswith("itude") else ""): [row[key] for row in rows]
            for key in (*FIRST, *LAST)
        },
        note=" ".join(notes),
        digits=7,
        verbatim=["name", "folder"],
    )
