"""A plugin of the kind `wind-profile`. Copy this file, and run it to check your class."""

import attrs

from seaway.plugin import option
from seaway.plugin.wind import WindProfile
from seaway.testing import check


@attrs.frozen
class Capped(WindProfile):
    """The power law, up to the top of a shallow boundary layer."""

    name = "capped"
    top: float = option(120.0, above=0)

    def _at(self, speed, height, to_height, seconds):
        return speed * (min(to_height, self.top) / min(height, self.top)) ** 0.14


check(Capped())
