"""How a measured spectrum is split into wind sea and swells."""

import abc
from typing import ClassVar

import attrs
import numpy as np

from seaway.interfaces.base import Plugin
from seaway.physics.dispersion import wave_number
from seaway.values.arrays import Flags, Floats, Indices


@attrs.frozen(eq=False, kw_only=True)
class Cells:
    """Spectra cut up by band and direction, with the wind over them.

    Attributes:
        omega, directions: in rad/s, and in degrees that the waves come from, rising. A method that does not
            need directions gets one that is NaN.
        variance: in m^2, by row, band and direction.
        wind_speed, wind_direction: at 10 m, for each row; NaN unless the method needs the wind.
        depth: in metres, or None for deep water.
    """

    omega: Floats
    directions: Floats
    variance: Floats
    wind_speed: Floats
    wind_direction: Floats
    depth: float | None = None

    def driven(self, age: float) -> Flags:
        """The cells whose waves are slower than `age` times the wind's speed along their way.

        Args:
            age: the limit of the wave age, such as 1.7.

        Returns:
            A flag for each cell, shaped as `variance`.
        """
        celerity = self.omega / wave_number(self.omega, depth=self.depth)
        along = self.wind_speed[:, None] * np.cos(np.radians(self.directions - self.wind_direction[:, None]))
        return age * along[:, None, :] > celerity[:, None]


@attrs.frozen
class Partition(Plugin):
    """A rule that gives each cell of a spectrum to one wave system. An author writes `systems`."""

    kind: ClassVar[str] = "partition"
    needs_directions: ClassVar[bool] = True
    needs_wind: ClassVar[bool] = True

    @abc.abstractmethod
    def systems(self, cells: Cells) -> Indices:
        """Give each cell of the spectra to a wave system.

        Args:
            cells: the variance by row, band and direction, with the wind.

        Returns:
            Whole numbers shaped as the variance: 0 for the wind sea, and another number above 0 for each
            swell.
        """
