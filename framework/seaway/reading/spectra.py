"""The variables that a record gets from its spectra."""

import attrs
import numpy as np

from seaway.interfaces.base import build
from seaway.interfaces.partition import Partition
from seaway.models.wave_systems import PARTS, WIND, depth_of, parameters_of, sea_and_swell
from seaway.physics.directions import has_directions
from seaway.reading.ledger import Ledger
from seaway.reading.recognition import role_of
from seaway.values.account import Origin
from seaway.values.measured_spectra import MeasuredSpectra
from seaway.values.record import Record
from seaway.values.table import Table

_WITH_WIND, _WITHOUT = "wave-age", "frequency"
_WORDS = {_WITH_WIND: "by wave age", _WITHOUT: "at 0.1 Hz, for want of the wind"}


def with_spectra(table: Table, spectra: MeasuredSpectra) -> Table:
    """Add spectra to a table.

    Args:
        table: the other columns, if there are any.
        spectra: one for each row.

    Returns:
        The table with the spectra, and with those of their sea-state parameters that it lacked.
    """
    roles = (table.names.get(heading) or role_of(table, heading) or "" for heading in table.columns)
    own = {role.removeprefix("1/") for role in roles}  # A frequency gives its period.
    added = {name: values for name, values in parameters_of(spectra).items() if name not in own}
    headings = {name: f"{name} of the spectrum" for name in added}
    return attrs.evolve(
        table,
        columns={**table.columns, **{headings[name]: values for name, values in added.items()}},
        names={**table.names, **{heading: name for name, heading in headings.items()}},
        units={**table.units, **({headings["spread"]: "deg"} if "spread" in added else {})},
        spectra=spectra,
    )


def with_sea_and_swell(record: Record, ledger: Ledger) -> Record:
    """Directional spectra are split, unless the source has a wind sea or a swell of its own."""
    if record.spectra is None or record.columns.keys() & set(PARTS):
        return record
    directed = has_directions(record.spectra)
    if not directed.any():
        return record
    windy = all(name in record and (~np.isnan(record[name][directed])).mean() > 0.9 for name in WIND)
    name = _WITH_WIND if windy else _WITHOUT
    parts = sea_and_swell(record.spectra, record.columns, build(Partition, name), depth_of(record.columns))
    for key, values in parts.items():
        values[np.isnan(record.columns.get("hs", values))] = np.nan
        ledger.origins[key] = {Origin(heading=f"{key} of the spectrum"): None}
    ledger.notes.append(f"The spectra were split into wind sea and swell {_WORDS[name]}.")
    return attrs.evolve(record, columns={**record.columns, **parts})
