"""From many short simulations to lifetime damage and extreme loads."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.loads.acer_method import Acer, acer
    from seaway.loads.cases import Case
    from seaway.loads.channels import Channel
    from seaway.loads.extrapolation import ExtremeLoad
    from seaway.loads.peaks import Extrapolation
    from seaway.loads.plan import lifetime
    from seaway.loads.results import ChannelLife, Lifetime, ObservedExtreme
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Acer",
    "Case",
    "Channel",
    "ChannelLife",
    "Extrapolation",
    "ExtremeLoad",
    "Lifetime",
    "ObservedExtreme",
    "acer",
    "lifetime",
]
