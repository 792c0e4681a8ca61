"""The standard variables, their units and physical ranges, and the constants of the conventions."""

import math
import re
from collections.abc import Mapping

import attrs
import numpy as np

from seaway.values.arrays import Floats

GRAVITY = 9.81
"""The acceleration of gravity, in m/s^2."""
HOURS_PER_YEAR = 365.25 * 24
SEPARATION_HOURS = 48.0
"""The usual pause between exceedances beyond which a new storm starts."""
BREAKING_STEEPNESS = 1 / 7


@attrs.frozen
class Quantity:
    """The unit of a variable, and the ends of its physical range. Get one from `quantity`.

    Attributes:
        unit: such as "m". It is empty for a variable that is not standard.
        lower, upper: the ends of the range, in that unit. They may be infinite.
    """

    unit: str
    lower: float = 0.0
    upper: float = math.inf


_DIRECTION = Quantity("deg", upper=360.0)
STANDARD = {
    "hs": Quantity("m"),
    "tz": Quantity("s"),
    "tp": Quantity("s"),
    "te": Quantity("s"),
    "wind_speed": Quantity("m/s"),
    "wave_direction": _DIRECTION,
    "wind_direction": _DIRECTION,
    "tm01": Quantity("s"),
    "tm": Quantity("s"),
    "hmax": Quantity("m"),
    "peak_direction": _DIRECTION,
    "hs_sea": Quantity("m"),
    "tp_sea": Quantity("s"),
    "direction_sea": _DIRECTION,
    "hs_swell": Quantity("m"),
    "tp_swell": Quantity("s"),
    "direction_swell": _DIRECTION,
    "current_speed": Quantity("m/s"),
    "current_direction": _DIRECTION,
    "water_level": Quantity("m", lower=-math.inf),
}
"""`tm` is a mean period whose source does not say which. Waves and wind come from their direction, and a
current goes to its own."""
MAIN = ("hs", "tz", "tp", "te", "wind_speed", "wave_direction", "wind_direction")
"""The standard variables that an analysis takes unless others are named."""
PERIODS = ("tz", "tp", "te", "tm01")
"""The wave periods of the total sea that fix a spectrum, in the order in which they are preferred."""
WAVES = tuple(name for name in STANDARD if not name.startswith(("wind_", "current_", "water_")))
"""The standard variables that describe the waves."""
LARGEST = {
    **dict.fromkeys(("hs", "hs_sea", "hs_swell"), 30.0),
    **dict.fromkeys((*PERIODS, "tm", "tp_sea", "tp_swell"), 60.0),
    "hmax": 50.0,
    "wind_speed": 90.0,
    "current_speed": 15.0,
}
"""Well above anything measured at sea, in SI units. Directions end at 360."""
_DEGREES = re.compile(r"(deg(r|rees?|s)?|°)[ _,]*(t|true|tn|n)?|d\.n", re.I)
_NOT_ROUND = re.compile(r"spr|sth|sigma|^lat|^lon|temp|sst|roll|pitch", re.I)


def is_angle(name: str, unit: str = "") -> bool:
    """Whether a variable goes round the compass, so that 359 lies next to 1.

    A variable that is not standard does if its `unit` is degrees, unless it is named like a spread.
    """
    if name in STANDARD:
        return STANDARD[name].unit == "deg"
    return _DEGREES.fullmatch(unit) is not None and _NOT_ROUND.search(name) is None


def quantity(name: str) -> Quantity:
    """The unit and range of a variable. One that is not standard has no unit and no limits.

    Args:
        name: the variable, such as "hs".

    Returns:
        Its `unit`, and its `lower` and `upper` ends.
    """
    return STANDARD.get(name) or Quantity("", lower=-math.inf)


def leading(columns: Mapping[str, Floats]) -> str | None:
    """The variable that marks the sea states of a record: the first standard one that has values.

    Args:
        columns: the values of each variable.

    Returns:
        Its name, or that of another variable if no standard one has values. None if no column has any.
    """
    names = (*(name for name in STANDARD if name in columns), *columns)
    return next((name for name in names if not np.isnan(columns[name]).all()), None)


def with_unit(value: float, unit: str, digits: int = 3) -> str:
    """A value as running text gives it, such as '7.1 m'."""
    return f"{value:.{digits}g} {unit}".rstrip()


def breaking_height(period: Floats) -> Floats:
    r"""The hs at which a sea state of some period is as steep as a single wave can be.

    Args:
        period: in s.

    Returns:
        The height in m at which $2 \pi H_s / (g T^2)$ is 1/7.
    """
    return BREAKING_STEEPNESS * GRAVITY * period**2 / (2 * np.pi)


def in_years(years: float, digits: int = 6) -> str:
    """A time as running text gives it: '1 year', '2.5 years', and '120 years' even to two digits."""
    text = f"{float(f'{years:.{digits}g}'):g}"
    return "1 year" if text == "1" else f"{text} years"
