"""The Froya model of strong wind over the sea: its rise with height, and its gusts.

Andersen and Lovseth (2006), Marine Structures 19. All follows from the 1-hour mean at 10 m.
"""

import numpy as np

from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.wind import HOUR_SECONDS

_NEWTON_STEPS, _STEP = 8, 1e-6


def froya_speed(hourly: Floats, height: float, seconds: float) -> Floats:
    """The wind at any height and over any averaging time, by the Froya profile and gust factor.

    Args:
        hourly: the 1-hour mean at 10 m, in m/s.
        height: above the sea, in m.
        seconds: the averaging time, for which the law holds up to 3600.

    Returns:
        The largest mean over that time within the hour, in m/s.
    """
    shear = 0.0573 * np.sqrt(1 + 0.15 * hourly)
    turbulence = 0.06 * (1 + 0.043 * hourly) * (height / 10) ** -0.22
    gust = 1 - 0.41 * turbulence * np.log(seconds / HOUR_SECONDS)
    return hourly * (1 + shear * np.log(height / 10)) * gust


def froya_hourly(speed: Floats, height: float, seconds: float) -> Floats:
    """The inverse of `froya_speed`.

    Args:
        speed: in m/s.
        height: at which it holds, in m above the sea.
        seconds: its averaging time.

    Returns:
        The 1-hour mean at 10 m, in m/s.

    Raises:
        SeawayError: if the law reaches no such speed at that height.
    """
    hourly = speed
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            reached = froya_speed(hourly, height, seconds)
            slope = (froya_speed(hourly + _STEP, height, seconds) - reached) / _STEP
            hourly = hourly - (reached - speed) / slope
    # Close to the sea, the law has a highest speed.
    if not (np.isclose(reached, speed, rtol=1e-6, equal_nan=True) & ~(slope < 0)).all():
        raise SeawayError(
            f"the Froya law knows no wind of {np.nanmax(speed):.3g} m/s at {height:g} m. Check the height."
        )
    return hourly
