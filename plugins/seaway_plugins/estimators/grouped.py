"""Maximum likelihood for values that stand for classes."""

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Floats, Sample, Start, least_squares
from seaway_plugins.estimators.matching import Matching


def unevenness(shares: Floats, counts: Floats) -> Floats:
    """For probabilities that add up to 1: residuals whose squares add up to the deviance of the counts."""
    ratio = shares * counts.sum() / counts
    return np.sign(ratio - 1) * np.sqrt(2 * counts * np.maximum(ratio - 1 - np.log(ratio), 0))


def shares_between(model: Marginal, edges: Floats) -> Floats:
    """The probability below, between and above rising values, exact in both tails."""
    below, above = np.append(0, model.cdf(edges)), np.append(1, model.sf(edges))
    return np.where(below < 0.5, np.diff(below, append=1), -np.diff(above, append=0))


@attrs.frozen
class Grouped(Matching):
    """Each value counts for the class that reaches half way to its neighbours. The outer two are open.

    Use it for scatter tables and coarse rounding. `mle` warns when the classes are wider than half a standard
    deviation.
    """

    def _values(self, model: Marginal, sample: Sample) -> Start:
        if len(sample.x) <= len(model.free):
            raise self._refusal(model, f"{len(sample.x)} classes cannot settle {len(model.free)} parameters")
        edges = (sample.x[1:] + sample.x[:-1]) / 2
        fitted = least_squares(
            model,
            lambda trial: unevenness(shares_between(trial, edges), sample.weights),
            model.starts(sample),
        )
        if fitted.inference is None or not fitted.inference.converged:
            raise self._refusal(model, "the likelihood of the classes has no peak")
        return fitted.params
