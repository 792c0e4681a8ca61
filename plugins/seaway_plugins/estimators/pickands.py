"""Pickands' estimator of the generalised Pareto distribution."""

import math

import attrs
import numpy as np
from scipy import special

from seaway import Marginal
from seaway.plugin import Sample, Start
from seaway_plugins.estimators.matching import Matching
from seaway_plugins.marginals.gpd import GeneralisedPareto

MOST_TRIALS = 500


@attrs.frozen
class Pickands(Matching):
    """From the M-th, 2M-th and 4M-th largest values, with the M whose fit lies nearest to the sample.

    It fits only `gpd`, with a given location.
    """

    def _values(self, model: Marginal, sample: Sample) -> Start:
        if not isinstance(model, GeneralisedPareto) or model.free != ("scale", "shape"):
            raise self._refusal(model, "it finds the scale and the shape of a gpd whose location is given")
        if not sample.counted:
            raise self._refusal(model, "it takes ranks, so weights must be whole numbers")
        n = sample.size
        trials = np.unique(np.linspace(1, n // 4, int(min(n // 4, MOST_TRIALS))).round())
        first, second, fourth = (sample.ordered(n - multiple * trials) for multiple in (1, 2, 4))
        apart = (first > second) & (second > fourth)
        if not apart.any():
            raise self._refusal(model, "the data have too few distinct values")
        shape = np.log2((first - second)[apart] / (second - fourth)[apart])
        scale = (second - fourth)[apart] / (math.log(2) * special.exprel(shape * math.log(2)))
        fitted = model.with_params({"scale": scale[:, None], "shape": shape[:, None]}).cdf(sample.x)
        distance = np.abs(fitted - sample.positions()) + (sample.weights - 1) / (2 * n)
        best = distance.max(axis=1).argmin()
        return {"scale": scale[best], "shape": shape[best]}
