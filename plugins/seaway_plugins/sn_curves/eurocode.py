"""EN 1993-1-9, for direct stress ranges in MPa."""

import attrs

from seaway.fatigue import SNCurve
from seaway.plugin import option
from seaway.plugin.fatigue import NamedCurve
from seaway_plugins.sn_curves.checking import UNCHECKED

_CATEGORY_CYCLES, _KNEE_CYCLES, _CUT_OFF_CYCLES = 2e6, 5e6, 1e8


@attrs.frozen
class Eurocode(NamedCurve):
    """A slope of 3 up to 5e6 cycles, then of 5 up to 1e8, and no damage below.

    A `thickness` is corrected from 25 mm with the exponent 0.2. The standard does that only for some details,
    so give it only for those.
    """

    category: float = option(doc="Give the detail category: the range in MPa at 2e6 cycles.", above=0)
    gamma_mf: float = option(1.0, "The partial factor, which divides the strength.", at_least=1)

    def _doubts(self) -> list[str]:
        return [UNCHECKED]

    def _curve(self) -> SNCurve:
        strength = self.category / self.gamma_mf
        knee = strength * (_CATEGORY_CYCLES / _KNEE_CYCLES) ** (1 / 3)
        factor = "" if self.gamma_mf == 1 else f" with gamma_Mf = {self.gamma_mf:g}"
        return SNCurve(
            measure="range",
            slope=3,
            point=(strength, _CATEGORY_CYCLES),
            second_slope=5,
            knee_cycles=_KNEE_CYCLES,
            endurance_limit=knee * (_KNEE_CYCLES / _CUT_OFF_CYCLES) ** (1 / 5),
            reference_thickness=25,
            thickness_exponent=0.2,
            unit="MPa",
            source=f"of category {self.category:g} of EN 1993-1-9:2005{factor}",
        )
