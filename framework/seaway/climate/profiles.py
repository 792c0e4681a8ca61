"""From the wind that a record holds to the wind at another height, or over another time."""

from typing import Self

import attrs
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.wind_profile import WindProfile
from seaway.registry.specs import named
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quietly
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.wind import HOUR_SECONDS, WindReference

NORMAL_PROFILE: Spec = {"use": "power", "exponent": 0.14}
EXTREME_PROFILE: Spec = {"use": "power", "exponent": 0.11}
UNSTATED_TIME = Notice(
    "The averaging time of the wind is not stated, so the speeds are taken as 1-hour means, as in most "
    "hindcasts. If they are shorter means, the converted extremes are too high. Give `wind_averaging` "
    "(--wind-averaging), in seconds.",
    code="wind-averaging",
)


def wind_profile(spec: Spec, /, **options: object) -> WindProfile:
    """Make a law of the wind speed by height.

    Args:
        spec: "power", "logarithmic", "froya" or the name of another `wind-profile` plugin, or a table such as
            `{"use": "power", "exponent": 0.11}`.
        **options: the options of that law.

    Returns:
        The profile. Its `convert` carries speeds to another height or averaging time.

    Examples:
        A 1-hour mean of 30 m/s at 10 m, as a 3-second gust at 150 m:

        >>> from seaway import climate
        >>> gust = climate.wind_profile("froya").convert(30, height=10, to_height=150, to_seconds=3)
        >>> print(f"{gust:.1f} m/s")
        49.9 m/s
    """
    return named(WindProfile, spec, options)


def wind_height(record: Record) -> float:
    """The height of a record's wind, which must have been stated."""
    record.select(["wind_speed"])
    if record.wind.height is None:
        raise SeawayError(
            "the height of the wind is not stated. Give `wind_height` (--wind-height) with the data, in m: "
            "10 for most hindcasts, and about 4 for a buoy."
        )
    return record.wind.height


@attrs.frozen(kw_only=True)
class Conversion:
    """A rising function of a record's wind speed. `assumed` holds what it had to assume."""

    profile: WindProfile
    height: float
    to_height: float
    seconds: float = HOUR_SECONDS
    to_seconds: float = HOUR_SECONDS
    assumed: tuple[Notice, ...] = ()

    @classmethod
    def of_means(cls, record: Record, height: float, profile: Spec) -> Self:
        """For everyday wind, whose mean is the same over any averaging time."""
        return cls(profile=build(WindProfile, profile), height=wind_height(record), to_height=height)

    @classmethod
    def of_extremes(cls, record: Record, height: float, seconds: float, profile: Spec) -> Self:
        """For the peaks of storms, which are the higher, the shorter the averaging time."""
        return attrs.evolve(
            cls.of_means(record, height, profile),
            seconds=record.wind.seconds or HOUR_SECONDS,
            to_seconds=seconds,
            assumed=() if record.wind.seconds else (UNSTATED_TIME,),
        )

    @property
    def unit(self) -> str:
        """Of converted extremes."""
        return WindReference(self.to_height, self.to_seconds).unit

    def __call__(self, speeds: ArrayLike) -> Floats:
        with quietly():
            return self.profile.convert(speeds, **self._ends())

    def reversed(self) -> Self:
        """From converted everyday speeds back to the record's."""
        return attrs.evolve(self, height=self.to_height, to_height=self.height)

    def notices(self, speeds: ArrayLike) -> tuple[Notice, ...]:
        """The reasons to doubt the conversion of these speeds."""
        return (*self.assumed, *self.profile.notices(speeds, **self._ends()))

    def _ends(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in ("height", "to_height", "seconds", "to_seconds")}
