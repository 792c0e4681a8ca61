"""The directions that a buoy's motion reveals."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, as_column, as_number
from seaway.values.errors import SeawayError
from seaway.waves.estimation import segment_length, segment_starts, transforms


@attrs.frozen(eq=False, kw_only=True)
class SpreadingEstimate:
    """The directions of a sea, frequency by frequency. Get one from `estimate_spreading`.

    Attributes:
        omega: the frequencies, in rad/s.
        density: the spectrum of the elevation, in m² s/rad.
        direction: where the waves come from on average, in degrees clockwise from north.
        first_moment: the length $r$ of the mean unit vector of the directions. It is 1 in a long-crested sea.
    """

    omega: Floats
    density: Floats
    direction: Floats
    first_moment: Floats

    @property
    def s(self) -> Floats:
        """The concentration r / (1 - r), as spreadings take it."""
        return self.first_moment / np.maximum(1 - self.first_moment, 1e-15)


def estimate_spreading(
    elevation: ArrayLike,
    east_slope: ArrayLike,
    north_slope: ArrayLike,
    *,
    step: float,
    segment: float | None = None,
) -> SpreadingEstimate:
    """Estimate wave directions from a buoy's heave, pitch and roll.

    The method is that of Longuet-Higgins, Cartwright and Smith (1963), with Welch's cross-spectra.

    Args:
        elevation: the samples of the surface, in m; 64 or more.
        east_slope, north_slope: its slopes towards the east and the north at the same times, in m/m.
        step: the time between samples, in s.
        segment: the length of Welch's segments in s; about 25 mean periods if not given.

    Returns:
        The spectrum, the mean direction and the spread at each frequency.
    """
    channels = [as_column(np.squeeze(item), "each record") for item in (elevation, east_slope, north_slope)]
    if len({len(channel) for channel in channels}) > 1 or len(channels[0]) < 64:
        raise SeawayError("the elevation and its two slopes must have one length, of 64 samples or more.")
    length = segment_length(channels[0] - np.nanmean(channels[0]), as_number(step, "step", above=0), segment)
    starts, _ = segment_starts(np.isnan(np.sum(channels, axis=0)), length, step)
    sums = np.zeros((5, length // 2 + 1))
    for batch in transforms(channels, starts, length, length):
        sums += np.concatenate([np.abs(batch) ** 2, (batch[0].conj() * batch[1:]).imag]).sum(axis=1)
    heave, pitch, roll, eastward, northward = sums[:, 1:]
    with np.errstate(invalid="ignore"):
        moment = np.hypot(eastward, northward) / np.sqrt(heave * (pitch + roll))
    return SpreadingEstimate(
        omega=2 * np.pi * np.fft.rfftfreq(length, step)[1:],
        density=heave * step / (np.pi * len(starts)),
        direction=np.degrees(np.arctan2(eastward, northward)) % 360,
        first_moment=moment,
    )
