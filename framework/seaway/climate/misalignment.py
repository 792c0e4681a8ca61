"""The angle between the waves and the wind."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from seaway.climate.associated import best_period, has_period, time_weights
from seaway.climate.wind_bins import WindBins
from seaway.covariates.divisions import sectors_of
from seaway.physics.periods import over_peak_period
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.circular import circular_mean, wrapped
from seaway.values.notices import Notice
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd

SECTORS = 12
_STRONGEST = 0.9
_AGAINST = {"direction_sea": 90.0, "wave_direction": 135.0}
"""The median angle to strong wind that no sea has. The total sea may be swell from anywhere."""


def misalignment(record: Record, waves: str = "wave_direction") -> Floats:
    """How far clockwise from the wind's direction the waves come, from -180 to 180 degrees, in each row."""
    return wrapped(record[waves] - record["wind_direction"], -180.0)


def has_all(record: Record, *names: str) -> bool:
    """Whether any row has all these variables."""
    return all(name in record for name in names) and bool(np.isfinite(sum(record[n] for n in names)).any())


def misalignment_summary(record: Record) -> dict[str, float]:
    """The shares of the time within 30 and beyond 90 degrees, and the circular mean."""
    rows = record.select(["wave_direction", "wind_direction"])
    angles, weights = misalignment(rows), time_weights(rows)
    return {
        "within_30": float(np.average(np.abs(angles) <= 30, weights=weights)),
        "beyond_90": float(np.average(np.abs(angles) > 90, weights=weights)),
        "mean": float(wrapped(circular_mean(angles, weights=weights), -180.0)),
    }


def directional_states(record: Record, bins: WindBins, sectors: int, *, misaligned: bool) -> "pd.DataFrame":
    """By bin and sector of the wind, and by class of misalignment: the probability, mean hs and mean tp."""
    import pandas as pd

    columns = {"wind_speed": np.append(bins.centres, np.nan)[bins.index]}
    columns["wind_direction"] = _centres(record["wind_direction"], sectors)
    if misaligned:
        columns["misalignment"] = wrapped(_centres(misalignment(record), sectors), -180.0)
    weights, tp = joint_weights(record), peak_periods(record)
    sums = {
        "probability": weights,
        "hs": weights * record["hs"],
        "tp": weights * tp,
        "timed": weights * (tp > 0),
    }
    frame = pd.DataFrame(columns | sums).dropna(subset=[*columns, "hs"]).groupby(list(columns)).sum()
    return pd.DataFrame(
        {
            "probability": frame["probability"] / frame["probability"].sum(),
            "hs": frame["hs"] / frame["probability"],
            "tp": frame["tp"] / frame["timed"],
        }
    ).loc[frame["probability"] > 0]


def joint_weights(record: Record) -> Floats:
    """What each row with both hs and wind counts for; 0 in the others."""
    weights, both = np.zeros(len(record)), np.isfinite(record["hs"] + record["wind_speed"])
    weights[both] = time_weights(record.select(["hs", "wind_speed"]))
    return weights


def peak_periods(record: Record) -> Floats:
    """tp in each row, or what another period makes of it; NaN without any."""
    if not has_period(record):
        return np.full(len(record), np.nan)
    period = best_period(record, ("tp", "te", "tm01", "tz"))
    return record[period] / over_peak_period(period)


def against_the_wind(record: Record) -> Iterator[Notice]:
    """A sea that runs against strong wind shows that one of the directions is given as going to."""
    for name, most in _AGAINST.items():
        if not has_all(record, name, "wind_direction", "wind_speed"):
            continue
        rows = record.select([name, "wind_direction", "wind_speed"])
        strong = rows["wind_speed"] >= np.quantile(rows["wind_speed"], _STRONGEST)
        angle = float(np.median(np.abs(misalignment(rows, name)[strong])))
        if angle > most:
            yield Notice(
                f"In strong wind, the {worded(name)} is typically {angle:.0f} degrees from the wind "
                "direction, as if the sea ran against the wind. One of the two is probably recorded as "
                "going to, which would turn its sectors and the misalignment by 180 degrees. Name it in "
                "`going_to` (--going-to).",
                code="against-wind",
                serious=True,
            )


def _centres(degrees: Floats, sectors: int) -> Floats:
    division = sectors_of(sectors, "wind_direction")
    return np.array([*(key["centre"] for key in division.keys), np.nan])[division.classes(degrees)]
