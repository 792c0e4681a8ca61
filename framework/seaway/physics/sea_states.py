"""Sea states, as far as the laws of single waves depend on them."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.physics.dispersion import wave_number
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError
from seaway.values.variables import GRAVITY

_MEAN_OVER_CROSSING_PERIOD = 1.073
"""Tm01 / Tm02 of a JONSWAP spectrum with a peak enhancement of 3.3."""
_DEEP = 1e6
"""A depth, in m, that no wave feels."""


@attrs.frozen(init=False, eq=False)
class SeaStates:
    r"""One or many sea states, as a `HeightDistribution` takes them. Numbers and arrays may be mixed.

    Attributes:
        hs: the significant wave height $H_{m0}$, in m.
        tz: the mean zero-crossing period, in s, which counts the waves.
        tm01: the mean period $2 \pi m_0 / m_1$, in s. If not given, it is 1.073 `tz`, as in a JONSWAP sea.
        depth: below the still water level, in m. It must be given, and `math.inf` is deep water. It may
            differ between sea states, as with the tide.
    """

    hs: Floats
    tz: Floats
    tm01: Floats
    depth: Floats

    def __init__(
        self, *, hs: ArrayLike, tz: ArrayLike, depth: ArrayLike, tm01: ArrayLike | None = None
    ) -> None:
        if tm01 is None:
            tm01 = _MEAN_OVER_CROSSING_PERIOD * as_floats(tz, "tz")
        given = {"hs": hs, "tz": tz, "tm01": tm01, "depth": depth}
        columns = [_checked(name, values) for name, values in given.items()]
        try:
            columns = list(np.broadcast_arrays(*columns))
        except ValueError:
            raise SeawayError("hs, the periods and depth need one value each for every sea state.") from None
        self.__attrs_init__(*columns)

    @property
    def steepness(self) -> Floats:
        r"""The steepness $2 \pi H_s / (g T_{m01}^2)$."""
        return 2 * np.pi * self.hs / (GRAVITY * self.tm01**2)

    @property
    def wave_number(self) -> Floats:
        """The wave number of the period `tm01` at the depth, in rad/m."""
        depth = np.minimum(self.depth, _DEEP)
        # The product of wave number and depth depends on omega^2 times depth alone.
        return wave_number(2 * np.pi / self.tm01 * np.sqrt(depth), depth=1.0) / depth

    @property
    def ursell(self) -> Floats:
        """Ursell's number $H_s / (k^2 d^3)$, for that wave number $k$ and the depth $d$."""
        return self.hs / (self.wave_number**2 * self.depth**3)


def _checked(name: str, values: ArrayLike) -> Floats:
    array = as_floats(values, name)
    if name == "depth":
        sound, wanted = array > 0, "above 0, or math.inf for deep water"
    elif name == "hs":
        sound, wanted = np.isfinite(array) & (array >= 0), "a finite number, 0 or more"
    else:
        sound, wanted = np.isfinite(array) & (array > 0), "a finite number above 0"
    if not sound.all():
        raise SeawayError(f"{name} must be {wanted}, not {array[~sound].flat[0]:g}.")
    return array
