"""A plugin of the kind `damage`. Copy this file, and run it to check your class."""

import attrs

from seaway.plugin.fatigue import DamageMethod
from seaway.testing import check


@attrs.frozen
class Ranges(DamageMethod):
    """Half way between the narrow band and the count of simple ranges."""

    name = "half-way"

    def _rate(self, load, damage):
        ranges = damage.rayleigh(load.alpha2 * load.std) / load.alpha2
        return load.rate * (damage.rayleigh(load.std) + ranges) / 2


check(Ranges())
