"""Statistics of the sea: joint models, environmental contours, return levels, waves and fatigue."""

from typing import TYPE_CHECKING

from seaway._api import contour, copula, counter, joint, load, marginal, run, spectrum, spreading, transform
from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.inference.kernel_density import KernelDensity, kernel_density
    from seaway.interfaces.contour_method import ContourMethod
    from seaway.interfaces.copula import Copula
    from seaway.interfaces.counter import CycleCounter
    from seaway.interfaces.joint import JointModel
    from seaway.interfaces.marginal import Marginal
    from seaway.interfaces.spectrum import Spectrum
    from seaway.interfaces.spreading import Spreading
    from seaway.interfaces.transform import Transform
    from seaway.reading.contours import read_contour
    from seaway.reading.grids import sea_points
    from seaway.reading.responses import read_motions, read_response
    from seaway.reading.signals import read_signal
    from seaway.reading.sources import read
    from seaway.results import Results
    from seaway.screening.step import Screened, screen
    from seaway.values.contour import Contour
    from seaway.values.cycles import Cycles
    from seaway.values.errors import SeawayError, SeawayWarning
    from seaway.values.operators import Motions, ResponseOperator
    from seaway.values.record import Record
    from seaway.values.signal import Signal
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Contour",
    "ContourMethod",
    "Copula",
    "CycleCounter",
    "Cycles",
    "JointModel",
    "KernelDensity",
    "Marginal",
    "Motions",
    "Record",
    "ResponseOperator",
    "Results",
    "Screened",
    "SeawayError",
    "SeawayWarning",
    "Signal",
    "Spectrum",
    "Spreading",
    "Transform",
    "contour",
    "copula",
    "counter",
    "joint",
    "kernel_density",
    "load",
    "marginal",
    "read",
    "read_contour",
    "read_motions",
    "read_response",
    "read_signal",
    "run",
    "screen",
    "sea_points",
    "spectrum",
    "spreading",
    "transform",
]
