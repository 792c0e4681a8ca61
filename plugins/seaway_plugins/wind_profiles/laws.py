"""The power, logarithmic and Froya laws."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Floats, option
from seaway.plugin.wind import WindProfile, froya_hourly, froya_speed

_STRONG = 10.0
"""The least wind, in m/s, of the measurements behind the Froya law."""


@attrs.frozen
class Power(WindProfile):
    r"""The speed goes as a power of the height.

    The speed at the height $z$ is $U(z_r)\,(z / z_r)^\alpha$, where $z_r$ is the height at which it is known
    and $\alpha$ is the `exponent`.
    """

    exponent: float = option(
        0.14, "At sea, 0.14 for normal wind and 0.11 for extreme wind.", at_least=0, at_most=0.6
    )

    def _at(self, speed: Floats, height: float, to_height: float, seconds: float) -> Floats:
        return speed * (to_height / height) ** self.exponent


@attrs.frozen
class Logarithmic(WindProfile):
    r"""The speed goes as the logarithm of the height over a roughness length, as in neutral air.

    The speed at the height $z$ is $U(z_r) \ln(z / z_0) / \ln(z_r / z_0)$, where $z_r$ is the height at which
    it is known and $z_0$ is the `roughness`.
    """

    roughness: float = option(0.0002, "In m; 0.0002 is the open sea.", above=0, at_most=0.1)

    def _at(self, speed: Floats, height: float, to_height: float, seconds: float) -> Floats:
        return speed * math.log(to_height / self.roughness) / math.log(height / self.roughness)


@attrs.frozen
class Froya(WindProfile):
    r"""A logarithmic law for strong wind, over a sea that grows rougher as the wind rises.

    The 1-hour mean at the height $z$ in m is $U_0\,[1 + 0.0573 \sqrt{1 + 0.15\,U_0}\,\ln(z / 10)]$, where
    $U_0$ is that at 10 m in m/s.
    """

    def _at(self, speed: Floats, height: float, to_height: float, seconds: float) -> Floats:
        return froya_speed(froya_hourly(speed, height, seconds), to_height, seconds)

    def _doubts(self, speed: Floats, height: float, to_height: float) -> Iterator[str]:
        if np.median(speed) < _STRONG:
            yield (
                f"The Froya law is for strong wind, and most of these speeds are below {_STRONG:g} m/s. The "
                "power law is the usual one for everyday wind."
            )
