"""A record's measured spectra, split into wind sea and swells."""

from typing import TYPE_CHECKING

import attrs
import numpy as np

from seaway.interfaces.base import Spec, build
from seaway.interfaces.partition import Partition
from seaway.models.wave_systems import depth_of, sea_and_swell, splits
from seaway.values.errors import SeawayError
from seaway.values.measured_spectra import MeasuredSpectra
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd


def split_sea(record: Record, method: Spec, /, *, depth: float | None = None) -> Record:
    """Split a record's measured spectra into wind sea and swell.

    Args:
        record: a record with spectra. All rules but "frequency" also need their directions, `wind_speed` at
            10 m and `wind_direction`.
        method: "frequency", "wave-age" or "watershed", or a table with `use`.
        depth: the water depth in m. If not given, it is the record's own, or else the water is deep.

    Returns:
        The record with `hs_sea` (m), `tp_sea` (s) and `direction_sea` (degrees), and the same with `_swell`
        for all swells together.
    """
    spectra, own_depth = _spectra(record), depth_of(record.columns)
    parts = sea_and_swell(
        spectra, record.columns, build(Partition, method), own_depth if depth is None else depth
    )
    return attrs.evolve(record, columns={**record.columns, **parts})


def wave_systems(record: Record, method: Spec, /, *, depth: float | None = None) -> "pd.DataFrame":
    """List the wind sea and each separate swell in a record's measured spectra.

    Args:
        record, method, depth: as in `split_sea`.

    Returns:
        A DataFrame with a line for each system: its `hs` (m), `tp` (s) and `direction` (degrees), and the
        `row` and `time` of the record. `system` is 0 for the wind sea, and counts the swells from the highest
        down.
    """
    import pandas as pd

    spectra, own_depth = _spectra(record), depth_of(record.columns)
    frames = []
    for rows, split in splits(
        spectra, record.columns, build(Partition, method), own_depth if depth is None else depth
    ):
        for label in np.unique(split.labels):
            hs, tp, direction = split.parameters(split.labels == label)
            columns = {"row": rows, "system": min(label, 1), "hs": hs, "tp": tp, "direction": direction}
            frames.append(pd.DataFrame(columns)[hs > 0])
    found = pd.concat(frames).sort_values(["row", "system", "hs"], ascending=[True, True, False])
    found = found.reset_index(drop=True)
    found["system"] = found.groupby("row")["system"].cumsum()
    if record.time is not None:
        found.insert(1, "time", record.time[found["row"]])
    return found


def _spectra(record: Record) -> MeasuredSpectra:
    if not isinstance(record, Record) or record.spectra is None:
        raise SeawayError("a split needs a record with spectra. Read one from a file of spectra.")
    return record.spectra
