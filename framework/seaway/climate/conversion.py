"""A record with longer sea states, or with its wind at another height."""

from collections.abc import Callable

import attrs
import numpy as np

from seaway.climate.profiles import NORMAL_PROFILE, Conversion
from seaway.climate.storm_shapes import hours_of
from seaway.interfaces.base import Spec
from seaway.interfaces.joint import as_record
from seaway.values.arrays import Floats, as_number
from seaway.values.circular import wrapped
from seaway.values.errors import SeawayError, announce, counted
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record, samplings_of
from seaway.values.variables import WAVES

LONGEST_STATE = 24.0
_COVERED = 0.6
"""The share of a longer sea state that must have been observed: two hours of three."""
_HEIGHT_OF = {
    "tp_sea": "hs_sea",
    "direction_sea": "hs_sea",
    "tp_swell": "hs_swell",
    "direction_swell": "hs_swell",
}
_ORDER = {"tz": -2.0, "tm01": -1.0, "tm": -1.0}
"""The power of a period that times hs^2 gives a spectral moment; 1 for the others."""

Mean = Callable[[Floats], Floats]


def wind_at(sea: RecordSource, height: float, /, *, profile: Spec = NORMAL_PROFILE) -> Record:
    """Carry a record's wind to another height. The averaging time stays the same.

    Args:
        sea: a record that was read with its `wind_height`.
        height: the new height above the sea, in m.
        profile: the wind profile, as a name or a table. It applies to all speeds, storms included.

    Returns:
        A copy of the record, with `wind_speed` in m/s at that height.
    """
    record = as_record(sea)
    conversion = Conversion.of_means(record, height, profile)
    speeds, notices = conversion(record["wind_speed"]), conversion.notices(record["wind_speed"])
    announce(notices)
    return attrs.evolve(
        record,
        columns={**record.columns, "wind_speed": speeds},
        wind=attrs.evolve(record.wind, height=float(height)),
        warnings=(*record.warnings, *notices),
    )


def longer_sea_states(sea: RecordSource, hours: float = 3.0, /) -> Record:
    """Turn a record into one of longer sea states, by a running mean of its wave spectra.

    Hs becomes the root of the mean of its square. Mean periods follow from the averaged spectral moments, and
    Tp and directions are weighted by the square of Hs. The rows keep their times, so no peak falls between
    two of them. Wind, current and water level are not averaged.

    A sea state of which under 60% was observed becomes a gap, and measured spectra and `hmax` are left out.
    The notice `conversion` says so.

    Args:
        sea: a record, or anything that `seaway.read` takes, with times and `hs`.
        hours: the duration of the new sea states, from that of the old ones up to 24.

    Returns:
        A copy of the record, with the averaged waves at the same times.
    """
    record, hours = as_record(sea), as_number(hours, "hours", above=0, at_most=LONGEST_STATE)
    waves = record.select(["hs"])
    if record.time is None or waves.state_hours is None:
        raise SeawayError("longer sea states need the time of each, and the record has none.")
    if np.isclose(waves.state_hours, hours):
        return record
    if waves.state_hours > hours:
        raise SeawayError(
            f"the record's sea states last {waves.state_hours:.3g} h, and cannot be made into shorter ones "
            f"of {hours:g} h."
        )
    mean = _running_mean(record, hours)
    columns = {name: _averaged(record, name, mean) for name in WAVES if name in record and name != "hmax"}
    if np.isnan(columns["hs"]).all():
        raise SeawayError(f"no {hours:g} hours of the record were observed well enough for a sea state.")
    kept = {name: values for name, values in record.columns.items() if name != "hmax"}
    spacing = record.spacing_hours or record.state_hours
    longer = attrs.evolve(
        record,
        columns=kept | columns,
        state_hours=hours,
        spacing_hours=spacing,
        spectra=None,
        sampling={
            name: attrs.evolve(own, state_hours=max(own.state_hours, hours)) if name in WAVES else own
            for name, own in samplings_of(record).items()
        },
    )
    return _with_losses(record, longer)


def _running_mean(record: Record, hours: float) -> Mean:
    """Each row holds for its own duration about its time, and counts as far as that lies in the window."""
    waves = ~np.isnan(record["hs"])
    assert record.hours is not None
    times = hours_of(record)[waves]
    halfway = np.concatenate([[-np.inf], (times[1:] + times[:-1]) / 2, [np.inf]])
    half = record.hours[waves] / 2
    starts, ends = np.maximum(times - half, halfway[:-1]), np.minimum(times + half, halfway[1:])
    edges = np.column_stack([starts, ends]).ravel()

    def integral(values: Floats) -> Floats:
        total = np.repeat(np.append(0, np.cumsum(values * (ends - starts))), 2)[1:-1]
        return np.interp(times + hours / 2, edges, total) - np.interp(times - hours / 2, edges, total)

    def mean(values: Floats) -> Floats:
        known, found = ~np.isnan(values[waves]), np.full(len(values), np.nan)
        observed = integral(known.astype(float))
        enough = known & (observed >= _COVERED * hours)
        found[waves] = integral(np.nan_to_num(values[waves])) / np.where(enough, observed, np.nan)
        return found

    return mean


def _averaged(record: Record, name: str, mean: Mean) -> Floats:
    values = record[name]
    if record.unit(name) == "m":
        return np.sqrt(mean(values**2).clip(min=0))
    height = _HEIGHT_OF.get(name, "hs")
    # A flat calm still has a period and a direction, if only to be averaged with other calms.
    energy = np.maximum(record[height if height in record else "hs"] ** 2, 1e-4)
    energy[np.isnan(values)] = np.nan
    if record.is_angle(name):
        angle = np.radians(values)
        return wrapped(np.degrees(np.arctan2(mean(energy * np.sin(angle)), mean(energy * np.cos(angle)))))
    order = _ORDER.get(name, 1.0)
    return (mean(energy * values**order) / mean(energy)) ** (1 / order)


def _with_losses(record: Record, longer: Record) -> Record:
    """With a notice of what could not be carried over."""
    before, after = record["hs"], longer["hs"]
    lost, texts = ~np.isnan(before) & np.isnan(after), []
    if lost.any():
        texts.append(
            f"The conversion left out {counted(int(lost.sum()), 'sea state')} with too few neighbours for a "
            f"mean over {longer.state_hours:g} h. The highest had an Hs of {before[lost].max():.2f} m."
        )
    if "hmax" in record or record.spectra is not None:
        texts.append("Measured spectra and Hmax belong to the shorter sea states, and were left out.")
    notices = [Notice(text, code="conversion") for text in texts]
    announce(notices)
    return attrs.evolve(longer, warnings=(*longer.warnings, *notices))
