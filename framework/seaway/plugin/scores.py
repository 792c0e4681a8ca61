"""What an author of scores may use."""

from seaway.inference.empirical import weight_below
from seaway.interfaces.score import Score, SummedScore, Trial
from seaway.numerics.repeats import remembered

__all__ = ["Score", "SummedScore", "Trial", "remembered", "weight_below"]
