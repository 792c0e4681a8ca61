"""A plugin of the kind `joint`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

import seaway
from seaway.plugin import parameter
from seaway.testing import check


@attrs.frozen
class Steepness(seaway.JointModel):
    """Lognormal hs, and tz = ratio sqrt(hs) with lognormal scatter."""

    name = "lognormal-steepness"
    names = ("hs", "tz")
    median: float = parameter(above=0, unit="m")
    spread: float = parameter(above=0)
    ratio: float = parameter(above=0)
    scatter: float = parameter(above=0)

    def _fit(self, record):
        values = {}
        pairs = {("median", "spread"): record["hs"], ("ratio", "scatter"): record["tz"] / record["hs"] ** 0.5}
        for (centre, width), x in pairs.items():
            given = None if centre in self.free else self.params[centre]
            values[centre] = given or np.exp(np.average(np.log(x), weights=record.weights))
            values[width] = np.average(np.log(x / values[centre]) ** 2, weights=record.weights) ** 0.5
        return self.with_params({name: values[name] for name in self.free})

    def _from_normal(self, z):
        hs = self.median * np.exp(self.spread * z[:, 0])
        return np.column_stack([hs, self.ratio * hs**0.5 * np.exp(self.scatter * z[:, 1])])

    def _to_normal(self, x):
        hs, tz = x.T
        return np.log([hs / self.median, tz / hs**0.5 / self.ratio]).T / [self.spread, self.scatter]


check(Steepness(median=1.5, spread=0.5, ratio=5.0, scatter=0.15))
