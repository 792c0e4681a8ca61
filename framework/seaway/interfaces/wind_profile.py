"""How the mean wind rises with height."""

import abc
from collections.abc import Iterable
from typing import ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Plugin
from seaway.physics.gusts import froya_hourly, froya_speed
from seaway.values.arrays import Floats, as_floats, as_number
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice
from seaway.values.wind import HOUR_SECONDS, duration_text

LOWEST, HIGHEST = 1.0, 1000.0
"""The heights, in m, that a wind may be given at."""
LONGEST_MEAN = 6 * HOUR_SECONDS
_SURFACE_LAYER = 300.0


@attrs.frozen
class WindProfile(Plugin):
    """A law of the wind speed by height. An author writes `_at`."""

    kind: ClassVar[str] = "wind-profile"

    @abc.abstractmethod
    def _at(self, speed: Floats, height: float, to_height: float, seconds: float) -> Floats:
        """The speeds at `to_height` from those at `height`, both in m. All are means over `seconds`."""

    def _doubts(self, speed: Floats, height: float, to_height: float) -> Iterable[str]:
        """A sentence for each way in which the wind lies outside the range of the law."""
        return ()

    def convert(
        self,
        speed: ArrayLike,
        *,
        height: float,
        to_height: float | None = None,
        seconds: float = HOUR_SECONDS,
        to_seconds: float | None = None,
    ) -> Floats:
        """Convert wind speeds to another height, and to another averaging time.

        The time is changed by the Froya model's gust factor, at the new height. That gives the largest short
        mean within the hour, so change it for extremes alone: it does not alter the everyday mean.

        Args:
            speed: in m/s.
            height, to_height: above the sea, from 1 to 1,000 m. Without `to_height`, the height stays.
            seconds, to_seconds: the averaging times, from 1 s to 6 h. Without `to_seconds`, the time stays.

        Returns:
            The speeds in m/s.
        """
        self.require_values()
        speeds = as_floats(speed, "speed")
        if ((speeds < 0) | np.isinf(speeds)).any():
            raise SeawayError("a wind speed must be a finite number, 0 or more.")
        start = as_number(height, "height", at_least=LOWEST, at_most=HIGHEST)
        end = start if to_height is None else to_height
        end = as_number(end, "to_height", at_least=LOWEST, at_most=HIGHEST)
        time = as_number(seconds, "seconds", at_least=1, at_most=LONGEST_MEAN)
        to_time = time if to_seconds is None else to_seconds
        to_time = as_number(to_time, "to_seconds", at_least=1, at_most=LONGEST_MEAN)
        announce(self.notices(speeds, height=start, to_height=end, seconds=time, to_seconds=to_time))
        if end != start:
            speeds = self._at(speeds, start, end, time)
        if to_time != time:
            speeds = froya_speed(froya_hourly(speeds, end, time), end, to_time)
        return speeds[()]

    def notices(
        self,
        speed: ArrayLike,
        *,
        height: float,
        to_height: float,
        seconds: float = HOUR_SECONDS,
        to_seconds: float | None = None,
    ) -> tuple[Notice, ...]:
        """Say where a conversion lies outside the range of its laws.

        Args:
            speed, height, to_height, seconds, to_seconds: as for `convert`.

        Returns:
            The notices, which `convert` also issues as warnings.
        """
        texts: list[str] = []
        speeds = as_floats(speed, "speed")
        if to_height != height and not np.isnan(speeds).all():
            texts += self._doubts(speeds[~np.isnan(speeds)], height, to_height)
        if to_height != height and max(height, to_height) > _SURFACE_LAYER:
            texts.append(
                f"A height of {max(height, to_height):g} m is far above the layer of air that laws of the "
                "wind's profile describe. Take the wind there from a model or a measurement."
            )
        longest = max(seconds, to_seconds or 0)
        if to_seconds not in (None, seconds) and longest > HOUR_SECONDS:
            texts.append(
                f"The gust factor is known for means of up to 1 h, and is extrapolated to "
                f"{duration_text(longest)}."
            )
        return tuple(Notice(text, code="outside-range") for text in texts)
