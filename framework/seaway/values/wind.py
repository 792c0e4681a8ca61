"""The height and the averaging time that a wind speed refers to."""

import re
from typing import Self

import attrs

HOUR_SECONDS, TEN_MINUTES = 3600.0, 600.0
_SECONDS = {"h": HOUR_SECONDS, "min": 60.0, "s": 1.0}
_NUMBER = r"(\d+(?:\.\d+)?)"
_STATED = re.compile(rf"(.*?)(?: at {_NUMBER} m)?(?: over {_NUMBER} (h|min|s))?", re.S | re.I)


@attrs.frozen
class WindReference:
    """What a wind speed stands for. Either part is None where nobody has stated it.

    Attributes:
        height: above the sea, in m.
        seconds: the time that each speed is a mean over.
    """

    height: float | None = None
    seconds: float | None = None

    @classmethod
    def split(cls, unit: str) -> tuple[str, Self]:
        """The plain unit and the reference in a text such as 'm/s at 10 m over 1 h'.

        Args:
            unit: the text.

        Returns:
            The unit alone, such as "m/s", and the reference.
        """
        parts = _STATED.fullmatch(unit)
        assert parts is not None
        height, seconds = float(parts[2] or 0), float(parts[3] or 0) * _SECONDS[(parts[4] or "s").lower()]
        return parts[1], cls(height or None, seconds or None)

    @property
    def unit(self) -> str:
        """As in 'm/s at 10 m over 1 h', so that whatever shows the speed shows what it stands for."""
        height = "" if self.height is None else f" at {self.height:g} m"
        return f"m/s{height}" + ("" if self.seconds is None else f" over {duration_text(self.seconds)}")


def duration_text(seconds: float) -> str:
    """As in '1 h', '10 min' or '3 s'."""
    unit = next((unit for unit, length in _SECONDS.items() if seconds % length == 0), "s")
    return f"{seconds / _SECONDS[unit]:g} {unit}"
