"""The method of moments, and of probability-weighted moments."""

import math

import attrs
import numpy as np
from scipy import special

from seaway import Marginal
from seaway.plugin import Floats, Sample, Start
from seaway_plugins.estimators.matching import Matching
from seaway_plugins.marginals.gev import GeneralisedExtremeValue
from seaway_plugins.marginals.gpd import GeneralisedPareto

_SCORES = np.linspace(-20, 20, 401)


@attrs.frozen
class Moments(Matching):
    """Matches the mean, the variance (divisor n - 1) and the skewness: one for each free parameter.

    It fits up to three free parameters. Its standard errors come from 200 resamples, when they are asked for.
    """

    def _values(self, model: Marginal, sample: Sample) -> Start:
        mean, spread, count = sample.mean(sample.x), math.sqrt(sample.variance()), len(model.free)

        def mismatch(candidate: Marginal) -> Floats:
            gaps = [(Marginal.mean(candidate) - mean) / spread]
            if count > 1:
                gaps.append(np.log(Marginal.variance(candidate) / spread**2))
            if count > 2:
                gaps.append(np.arcsinh(Marginal.skewness(candidate)) - np.arcsinh(sample.skewness()))
            return np.array(gaps)

        return self._solved(model, sample, mismatch)


@attrs.frozen
class ProbabilityWeightedMoments(Matching):
    """Matches the means of x, x F(x) and x F(x)^2, which is to match L-moments.

    GEV and GPD take the closed forms of Hosking, Wallis and Wood (1985) and Hosking and Wallis (1987).

    It fits up to three free parameters. Its standard errors come from 200 resamples, when they are asked for.
    """

    def _values(self, model: Marginal, sample: Sample) -> Start:
        if isinstance(model, GeneralisedPareto) and model.free == ("scale", "shape"):
            return _pareto(sample, sample.x - model.location)
        mean, spread = sample.mean(sample.x), sample.std(sample.x)
        orders = np.arange(len(model.free))[:, None]
        targets = _rank_weights(sample, orders) @ (sample.x - mean)
        if isinstance(model, GeneralisedExtremeValue) and len(orders) == 3:
            values = _extreme_value(mean, 2 * targets[1], 3 * targets[2])
            if abs(values["shape"]) <= 0.5:  # The range for which the closed form was made.
                return values
        mass = np.exp(-(_SCORES**2) / 2)
        weights = special.ndtr(_SCORES) ** orders * mass / mass.sum()
        return self._solved(
            model,
            sample,
            lambda candidate: (weights @ (candidate.from_normal(_SCORES) - mean) - targets) / spread,
        )


def _rank_weights(sample: Sample, orders: np.ndarray) -> Floats:
    """The weight of each value in the unbiased estimate of the mean of x F(x)^order."""
    edges = np.concatenate([[0], np.cumsum(sample.weights)])
    totals = special.comb(edges, orders + 1) if sample.counted else edges ** (orders + 1.0)
    return np.diff(totals) / totals[:, -1:] / (orders + 1)


def _pareto(sample: Sample, excess: Floats) -> Start:
    positions = sample.positions() + (0.15 / sample.size if sample.counted else 0)  # (i - 0.35) / n
    mean, weighted = sample.mean(excess), sample.mean(excess * (1 - positions))
    return {"scale": 2 * mean * weighted / (mean - 2 * weighted), "shape": 2 - mean / (mean - 2 * weighted)}


def _extreme_value(mean: float, second: float, third: float) -> Start:
    """From the mean, and how far the expected largest of two and of three values lie above it."""
    c = second / third - math.log(2) / math.log(3)
    shape = -7.8590 * c - 2.9554 * c**2
    scale = second / (special.gamma(1 - shape) * math.log(2) * special.exprel(shape * math.log(2)))
    offset = GeneralisedExtremeValue().with_params({"location": 0.0, "scale": scale, "shape": shape}).mean()
    return {"location": float(mean - offset), "scale": scale, "shape": shape}
