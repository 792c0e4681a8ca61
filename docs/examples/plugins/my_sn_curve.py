"""A plugin of the kind `sn-curve`. Copy this file, and run it to check your class."""

import attrs

from seaway.fatigue import SNCurve
from seaway.plugin.fatigue import NamedCurve
from seaway.testing import check


@attrs.frozen
class OurBolts(NamedCurve):
    """A maker's design curve for its bolts."""

    name = "our-bolts"

    def _curve(self):
        return SNCurve(measure="range", slope=3, point=(50, 2e6), unit="MPa", source="of our bolt tests")


check(OurBolts(scf=1.1))
