"""A plugin of the kind `estimator`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin import Estimator, least_squares
from seaway.testing import check


@attrs.frozen
class Deciles(Estimator):
    """Matches the nine deciles."""

    name = "deciles"
    fits = ("marginal",)

    def estimate(self, model, sample):
        p = np.arange(1, 10) / 10
        return least_squares(model, lambda trial: trial.ppf(p) - sample.quantile(p), model.starts(sample))


check(Deciles())
