"""A pickle names the module of each class, so modules that a release had stay importable after a move."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

MOVED = {
    "seaway.interfaces.characteristics": "seaway.physics.characteristics",
    "seaway.interfaces.cycle_stream": "seaway.counting.cycle_stream",
    "seaway.interfaces.marginal_batches": "seaway.derived.marginal_batches",
    "seaway.interfaces.measured_spectrum": "seaway.models.measured_spectrum",
    "seaway.interfaces.prepared": "seaway.models.prepared",
    "seaway.interfaces.season_mixture": "seaway.models.season_mixture",
    "seaway.interfaces.second_order": "seaway.physics.second_order",
    "seaway.interfaces.spectral_integrals": "seaway.physics.spectral_integrals",
    "seaway.study.stored": "seaway.results",
    "seaway.waves.reconstruction": "seaway.waves.record",
}
_APART = {"_unknown_region": "seaway.analyses.contours.drawn"}
"""Names that went to another module than the rest of theirs."""


def keep_old_modules() -> None:
    """Let each old name stand for the module that now holds its classes."""
    for old, new in MOVED.items():
        sys.modules[old] = stand_in = ModuleType(old)
        vars(stand_in)["__getattr__"] = partial(_found_in, new)


def _found_in(module: str, name: str) -> Any:
    if name.startswith("__"):  # Tools that look through all modules must not import anything.
        raise AttributeError(name)
    return getattr(import_module(_APART.get(name, module)), name)
