"""Regression on probability paper."""

from typing import Literal

import attrs
import numpy as np

from seaway import Marginal
from seaway.plugin import Sample, Start, option
from seaway_plugins.estimators.matching import Matching

_MOST_POINTS = 5_000_000


@attrs.frozen
class PaperRegression(Matching):
    """The least-squares line of the reduced variate on x, or on ln x, as it is drawn on a family's paper.

    The normal, lognormal, exponential, Rayleigh, Gumbel, logistic and Weibull distributions have a paper.
    """

    positions: Literal["mean", "midpoint"] = option(
        "mean", "The probability of the i-th of n values: i / (n + 1), or (i - 1/2) / n."
    )

    def _values(self, model: Marginal, sample: Sample) -> Start:
        paper = model.paper
        if paper is None:
            raise self._refusal(model, "the family has no probability paper")
        line = paper.parameters(0.0, 1.0)
        if set(model.free) != set(line):
            raise self._refusal(model, f"its line gives {' and '.join(line)}, so just those must be free")
        if sample.counted and sample.size <= _MOST_POINTS:
            sample = Sample((sample.x.repeat(sample.weights.astype(np.intp)),), np.ones(round(sample.size)))
        p = sample.positions()
        if self.positions == "mean" and sample.counted:
            p = (p * sample.size + 0.5) / (sample.size + 1)
        axis = np.log if paper.logarithmic else np.asarray
        x, reduced = axis(sample.x), axis(model.with_params(line).ppf(p))
        centre = sample.mean(x) if paper.intercept else 0.0
        slope = sample.mean((x - centre) ** 2) / sample.mean((x - centre) * reduced)
        return paper.parameters(centre - slope * sample.mean(reduced), slope)
