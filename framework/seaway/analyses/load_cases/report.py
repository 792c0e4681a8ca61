"""A turbine's sea states in the report, in a terminal and in a notebook."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

import numpy as np

from seaway.analyses.frames import range_columns
from seaway.analyses.wind.report import law_text
from seaway.climate.profiles import Conversion
from seaway.climate.turbine_cases import ONE_HOUR_HS, LoadCases
from seaway.interfaces.wind_profile import WindProfile
from seaway.report.blocks import Block, Figure, Table, labelled
from seaway.report.drawing import COLOURS, Canvas, cloud, draw_rings
from seaway.values.record import Record
from seaway.values.wind import HOUR_SECONDS, WindReference


def units(found: LoadCases) -> dict[str, str]:
    """Of the columns of its tables."""
    known = {"hs": "m", "tp": "s", "height": "m", "period": "s", "return_period": "years"}
    known |= {
        "wind_speed_1h": WindReference(found.hub_height, HOUR_SECONDS).unit,
        "wind_speed": found.wind_unit,
    }
    return known | {"from": "m/s", "to": "m/s", "wind_direction": "deg", "misalignment": "deg"}


def tables(found: LoadCases) -> list[Table]:
    """The normal and severe sea states, and the extreme ones."""
    normal, severe, extreme = found.normal.loc[found.severe.index], found.severe, found.extreme
    wind = labelled("wind", found.wind_unit)
    columns = {wind: normal.index, "time (%)": 100 * normal["probability"]}
    columns |= {"normal hs (m)": normal["hs"], "normal tp (s)": normal["tp_p50"]}
    columns |= {"severe hs (m)": severe["hs"], "severe tp (s)": severe["tp_p50"]}
    title = f"Normal and {found.contour.return_period:g}-year severe sea states"
    rare = {
        "return period (years)": extreme.index,
        wind: extreme["wind_speed"],
        "3-hour hs (m)": extreme["hs"],
    }
    rare |= range_columns(extreme, "tp") | {"wave height (m)": extreme["height"]}
    return [
        Table.of_columns(title, _lists(columns), note="The periods are medians."),
        Table.of_columns("Extreme sea states", _lists(rare)),
    ]


def blocks(found: LoadCases, record: Record, everyday: WindProfile, extreme: WindProfile) -> Iterator[Block]:
    """The method, each kind of sea state in full, and the misalignment."""
    yield (
        f"Wind is in {found.wind_unit}, from the record's in {record.unit('wind_speed')}: by "
        f"{law_text(everyday)} in the bins, and by {law_text(extreme)} and a gust factor for extremes. The "
        "normal sea state has the mean hs of its bin. The severe one has the highest hs that the contour of "
        "wind and waves reaches in the bin, and at most the hs of that return period in any wind."
    )
    to_hub = Conversion.of_means(record, found.hub_height, everyday)
    yield Figure(
        "The sea states by wind at the hub. The contour takes the profile of everyday wind throughout.",
        partial(_draw_states, found, record, to_hub),
    )
    normal, severe = found.normal[found.normal["count"] > 0], found.severe
    columns = {
        "from (m/s)": normal["from"],
        "to (m/s)": normal["to"],
        "time (%)": 100 * normal["probability"],
    }
    columns |= {"hs (m)": normal["hs"]} | range_columns(normal, "tp")
    yield Table.of_columns("Normal sea states in every bin, with the range of periods", _lists(columns))
    columns = {"from (m/s)": severe["from"], "to (m/s)": severe["to"], "hs (m)": severe["hs"]}
    columns |= {"at the cap": severe["capped"]} | range_columns(severe, "tp")
    yield Table.of_columns("Severe sea states, with the range of periods", _lists(columns))
    yield _highest_waves(found)
    if found.misalignment is not None and found.alignment is not None:
        yield (
            f"The waves come from within 30 degrees of the wind for {found.alignment['within_30']:.1%} of "
            f"the time, and from beyond 90 degrees for {found.alignment['beyond_90']:.1%}. On average they "
            f"come from {found.alignment['mean']:+.1f} degrees clockwise of the wind."
        )
        yield _misalignment_table(found)


def _highest_waves(found: LoadCases) -> Table:
    extreme = found.extreme
    columns = {"return period (years)": extreme.index, "wave height (m)": extreme["height"]} | range_columns(
        extreme, "period"
    )
    columns |= {"hs for 1 h (m)": extreme["hs_1h"], "wind for 1 h (m/s)": extreme["wind_speed_1h"]}
    note = f"A simulation of one hour takes {ONE_HOUR_HS} times hs, in deep water, and the 1-hour wind."
    if found.three_hour_factor != 1:
        note += (
            f" The 3-hour hs is {found.three_hour_factor:.3f} times that of the record's shorter sea states."
        )
    return Table.of_columns(
        "Extreme sea states: the highest wave, and 1-hour simulations", _lists(columns), note=note
    )


def _misalignment_table(found: LoadCases) -> Table:
    assert found.misalignment is not None
    shares = found.misalignment["probability"].groupby(["wind_speed", "misalignment"]).sum()
    wide = 100 * shares.unstack()
    wide = wide.where(wide > 0)
    headings = [labelled("wind", found.wind_unit), *(f"{angle:.4g}" for angle in wide.columns)]
    rows = [[f"{speed:g}", *cells] for speed, cells in zip(wide.index, wide.to_numpy().tolist(), strict=True)]
    note = "The columns are the direction of the waves less that of the wind, in degrees."
    return Table("Share of the time by wind speed and misalignment (%)", headings, rows, note=note)


def _draw_states(found: LoadCases, record: Record, to_hub: Conversion, canvas: Canvas) -> None:
    axes, severe, extreme = canvas.subplots(), found.severe, found.extreme
    cloud(axes, to_hub(record["wind_speed"]), record["hs"])
    flat = found.contour.projection("wind_speed", "hs")
    rings = [np.column_stack([to_hub(piece[:, 0].clip(min=0)), piece[:, 1]]) for piece in flat.pieces]
    draw_rings(
        axes, rings, closed=flat.closed, color=COLOURS[5], label=f"{flat.return_period:g}-year contour"
    )
    edges = [*severe["from"], severe["to"].iloc[-1]]
    axes.stairs(severe["hs"], edges, baseline=None, color=COLOURS[1], linewidth=2, label="severe", zorder=3)
    axes.plot(found.normal.index, found.normal["hs"], "o-", color=COLOURS[0], markersize=4, label="normal")
    axes.plot(extreme["wind_speed"], extreme["hs"], "D", color="black", label="extreme")
    axes.set(xlabel=labelled("wind_speed", found.wind_unit), ylabel="hs (m)")
    axes.legend(loc="upper left")


def _lists(columns: Mapping[str, Iterable[object]]) -> dict[str, list[object]]:
    return {heading: list(cells) for heading, cells in columns.items()}
