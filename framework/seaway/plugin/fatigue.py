"""What an author of cycle counters, S-N curves, mean-stress rules or methods of damage may use."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.counting.cycle_stream import Closed, Pairs
    from seaway.counting.level_sets import crossing_counts, nested_cycles
    from seaway.counting.turning_points import turning_indices
    from seaway.fatigue.cycle_damage import CycleDamage
    from seaway.fatigue.damage_method import DamageMethod
    from seaway.fatigue.named_curve import NamedCurve
    from seaway.interfaces.mean_stress import MeanStress
    from seaway.numerics.loops import scanning_kernel
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Closed",
    "CycleDamage",
    "DamageMethod",
    "MeanStress",
    "NamedCurve",
    "Pairs",
    "crossing_counts",
    "nested_cycles",
    "scanning_kernel",
    "turning_indices",
]
