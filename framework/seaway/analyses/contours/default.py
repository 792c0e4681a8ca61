"""The default contour in a study: where it applies, and what is said about it."""

from collections.abc import Iterable, Sequence

from seaway.analyses.contours.drawn import NamedContour
from seaway.analyses.defaults import defaults
from seaway.analyses.models.candidates import fall_back
from seaway.analyses.models.fitted import DEFAULT, Fitted
from seaway.interfaces.base import build
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.findings import Findings
from seaway.interfaces.joint import JointModel


def default_methods(models: Iterable[JointModel], format: int) -> tuple[ContourMethod, ...]:
    """For each model, the first of the default methods that works with it."""
    listed = [build(ContourMethod, spec) for spec in defaults(format)["methods"]]
    firsts = [next((method for method in listed if not method.obstacle(model)), None) for model in models]
    return tuple(method for method in listed if method in firsts) or (listed[0],)


def explain_default(fits: Fitted, contours: Sequence[NamedContour]) -> Findings:
    """Which contours are the default's, and why they differ from the others."""
    own = [item for item in contours if item.model == DEFAULT]
    others = [item for item in contours if item.model != DEFAULT]
    if fits.fallback:
        found = Findings()
    elif not fits.is_default:
        return Findings()
    elif own:
        note = _difference(others)
        found = Findings(
            beside={DEFAULT: {"model": DEFAULT, "fallback": False, "note": note}}, summary=[note]
        )
    else:
        found = fall_back(others[0].model, fits.failures.get(DEFAULT, "see the warnings").rstrip("."))
    return found + Findings(beside={DEFAULT: {"method": (own or others)[0].method}})


def _difference(others: Sequence[NamedContour]) -> str:
    text = "Design to the contours of the default model, which counts each storm once."
    if others:
        text += (
            f" The conventional model {others[0].model} counts every sea state, and is shown for comparison."
        )
    return text
