"""The expected fatigue damage of a Gaussian load, from its spectrum."""

import abc
from typing import ClassVar

import attrs
import numpy as np

from seaway.fatigue.cycle_damage import CycleDamage
from seaway.fatigue.gaussian import GaussianLoad
from seaway.fatigue.named_curve import CurveLike, sn_curve
from seaway.interfaces.base import Plugin, Spec, build, name_of
from seaway.values.arrays import Floats, as_number
from seaway.values.errors import SeawayError, located, quoted

DEFAULT_METHOD = "dirlik"


@attrs.frozen
class DamageMethod(Plugin):
    """An approximation of the rainflow damage of a Gaussian load. An author writes `_rate`."""

    kind: ClassVar[str] = "damage"

    @abc.abstractmethod
    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        """The damage per second: cycles per second, times the mean `damage` of a cycle under some law."""

    def rate(self, load: GaussianLoad, curve: CurveLike) -> Floats:
        """The expected rate of damage.

        Args:
            load: one Gaussian stress or an array of them, in the curve's unit.
            curve: an `SNCurve`, the name of one, or a table of its keys.

        Returns:
            The damage per second of each.
        """
        damage = CycleDamage(sn_curve(curve), load)
        with located(f"the method {name_of(self)!r}"):
            return np.asarray(self._rate(load, damage))[()]


def spectral_damage(
    load: GaussianLoad, curve: CurveLike, *, hours: float, method: Spec = DEFAULT_METHOD
) -> Floats:
    """The expected fatigue damage of a Gaussian stress, from its spectrum.

    Args:
        load: from `GaussianLoad.from_density`, in the curve's unit.
        curve: an `SNCurve`, the name of one, or a table of its keys.
        hours: how long the stress acts.
        method: a `damage` plugin by name or table, such as "dirlik" or "narrow-band".

    Returns:
        The damage in that time. The limit is 1.

    Examples:
        >>> from seaway import fatigue
        >>> load = fatigue.GaussianLoad.from_density([0.1, 0.2], [4000, 4000], hertz=True)
        >>> curve = {"measure": "range", "slope": 3, "log10_a": 12}
        >>> print(fatigue.spectral_damage(load, curve, hours=1000, method="narrow-band").round(2))
        0.13
    """
    if not isinstance(load, GaussianLoad):
        raise SeawayError(f"expected a GaussianLoad, but got {quoted(load)}. Use GaussianLoad.from_density.")
    return build(DamageMethod, method).rate(load, curve) * 3600 * as_number(hours, "hours", above=0)
