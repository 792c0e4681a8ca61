"""Holding models against data: the dependence in a record, its preparation, scores, ranks, uncertainty."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.comparison.bands import Band, Interval
    from seaway.comparison.frames import compare
    from seaway.comparison.functions import prepare, score
    from seaway.comparison.resampling import Uncertainty, bootstrap
    from seaway.inference.empirical import DependenceMeasures, EmpiricalCopula, empirical_copula
    from seaway.interfaces.score import ScoreValue
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Band",
    "DependenceMeasures",
    "EmpiricalCopula",
    "Interval",
    "ScoreValue",
    "Uncertainty",
    "bootstrap",
    "compare",
    "empirical_copula",
    "prepare",
    "score",
]
