"""Load cycles and fatigue: turning points, crossings, cycle matrices, Markov loads, damage and life."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.counting.cycle_stream import CycleStream
    from seaway.counting.turning_points import TurningPoints, turning_points
    from seaway.fatigue.crossings import Crossings, level_crossings
    from seaway.fatigue.curve import SNCurve
    from seaway.fatigue.damage_method import spectral_damage
    from seaway.fatigue.gaussian import GaussianLoad
    from seaway.fatigue.life import FatigueLife
    from seaway.fatigue.markov import MarkovLoad, simulate_chain
    from seaway.fatigue.matrix import CycleMatrix, cycle_matrix
    from seaway.fatigue.named_curve import sn_curve
    from seaway.fatigue.sn_fit import SNFit, fit_sn_curve
    from seaway.fatigue.spectral import SpectralCycles, spectral_cycles
    from seaway.fatigue.switching import SwitchingLoad
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Crossings",
    "CycleMatrix",
    "CycleStream",
    "FatigueLife",
    "GaussianLoad",
    "MarkovLoad",
    "SNCurve",
    "SNFit",
    "SpectralCycles",
    "SwitchingLoad",
    "TurningPoints",
    "cycle_matrix",
    "fit_sn_curve",
    "level_crossings",
    "simulate_chain",
    "sn_curve",
    "spectral_cycles",
    "spectral_damage",
    "turning_points",
]
