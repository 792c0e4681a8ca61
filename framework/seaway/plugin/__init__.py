"""What an author of plugins may use, beside what users may."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.derived.marginal_batches import Fits
    from seaway.inference.domains import Domain
    from seaway.inference.fields import option, parameter
    from seaway.inference.implicit import traced_root
    from seaway.inference.least_squares import least_squares
    from seaway.inference.likelihood import maximise_likelihood
    from seaway.inference.namespace import Namespace, namespace
    from seaway.inference.parametric import Parameter, Parametric, as_asked, attach
    from seaway.inference.result import Inference
    from seaway.inference.sample import Sample, ranks
    from seaway.inference.search import Start
    from seaway.interfaces.base import Plugin, build, name_of
    from seaway.interfaces.dependence import Dependence
    from seaway.interfaces.distribution import Distribution, Estimator
    from seaway.interfaces.joint import Curve
    from seaway.interfaces.marginal import Paper
    from seaway.interfaces.partition import Cells, Partition
    from seaway.interfaces.spreading_law import SpreadingLaw
    from seaway.models.group_fits import fit_groups
    from seaway.numerics.loops import kernel
    from seaway.registry.catalogue import register
    from seaway.registry.hooks import hookimpl
    from seaway.runtime.progress import progress
    from seaway.values.arrays import Array, Flags, Floats, Indices
    from seaway.values.errors import announce, located, quietly, unknown
    from seaway.values.notices import Notice
    from seaway.values.variables import GRAVITY, PERIODS, Quantity, quantity
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "GRAVITY",
    "PERIODS",
    "Array",
    "Cells",
    "Curve",
    "Dependence",
    "Distribution",
    "Domain",
    "Estimator",
    "Fits",
    "Flags",
    "Floats",
    "Indices",
    "Inference",
    "Namespace",
    "Notice",
    "Paper",
    "Parameter",
    "Parametric",
    "Partition",
    "Plugin",
    "Quantity",
    "Sample",
    "SpreadingLaw",
    "Start",
    "announce",
    "as_asked",
    "attach",
    "build",
    "fit_groups",
    "hookimpl",
    "kernel",
    "least_squares",
    "located",
    "maximise_likelihood",
    "name_of",
    "namespace",
    "option",
    "parameter",
    "progress",
    "quantity",
    "quietly",
    "ranks",
    "register",
    "traced_root",
    "unknown",
]
