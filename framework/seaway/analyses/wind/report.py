"""The wind by height in the report, in a terminal and in a notebook."""

from collections.abc import Iterator

from seaway.analyses.frames import level_columns
from seaway.climate.levels import LEVEL_KEYS
from seaway.climate.wind_by_height import WindLevels
from seaway.interfaces.base import name_of
from seaway.interfaces.wind_profile import WindProfile
from seaway.report.blocks import Block, Table
from seaway.report.stacked import Cell, stacked
from seaway.values.wind import duration_text

UNITS = {"height": "m", "return_period": "years"} | dict.fromkeys(LEVEL_KEYS, "m/s")
_TITLE = "Extreme wind speed (m/s)"


def tables(found: WindLevels) -> list[Table]:
    """The design values, the means, and any measured shear."""
    wide = found.levels["level"].unstack("return_period", sort=False)
    headings = ["height (m)", "mean over", *(f"{years:g}-year" for years in wide.columns)]
    rows = [[f"{height:g}", duration_text(seconds), *row] for (height, seconds), row in wide.iterrows()]
    note = f"From the record's wind in {found.source}."
    shown = [
        Table(_TITLE, headings, rows, note=note),
        Table("Mean wind", ["height (m)", "mean (m/s)"], found.means.reset_index().to_numpy().tolist()),
    ]
    if len(found.shear):
        headings = ["up to (m)", "of the means", "5% of the rows", "median", "95%"]
        rows = found.shear.reset_index().to_numpy().tolist()
        shown.append(Table("Measured exponent of the power law", headings, rows, digits=3))
    return shown


def blocks(found: WindLevels, everyday: WindProfile, extreme: WindProfile) -> Iterator[Block]:
    """The laws, and every level with its interval."""
    yield (
        f"The record's wind is in {found.source}. Its mean is carried to other heights by "
        f"{law_text(everyday)}, and its extremes by {law_text(extreme)}. Extremes over other times follow "
        "from the gust factor of the Frøya model. The intervals allow for the uncertainty of the tail, but "
        "not for that of these laws."
    )
    flat = found.levels.reset_index()
    columns = {"height (m)": flat["height"].tolist(), "mean over": list(map(duration_text, flat["seconds"]))}
    columns["return period (years)"] = flat["return_period"].tolist()
    keys = ["height", "seconds", "return_period", "level", "lower", "upper"]
    cells = (
        Cell(f"at {height:g} m over {duration_text(seconds)}", "", "m/s", *numbers)
        for height, seconds, *numbers in flat[keys].to_numpy().tolist()
    )
    note = "Under each design value stands its interval."
    full = Table.of_columns(_TITLE, columns | level_columns(flat, "m/s"))
    yield stacked(_TITLE, "mean wind", cells, flat=full, note=note)


def law_text(profile: WindProfile) -> str:
    """As in 'the power law (exponent 0.14)'."""
    options = ", ".join(f"{key} {value}" for key, value in profile.to_spec().items() if key != "use")
    return f"the {name_of(profile)} law" + (f" ({options})" if options else "")
