"""A plugin of the kind `contour`. Copy this file, and run it to check your class."""

import attrs
import numpy as np
from scipy.special import ndtri

import seaway
from seaway.plugin import option
from seaway.plugin.contours import Outline, sphere
from seaway.testing import check


@attrs.frozen
class Inflated(seaway.ContourMethod):
    """IFORM with a wider circle, for the response's own variability."""

    name = "inflated"
    needs = "rosenblatt"
    omitted: float = option(0.1, "The share of the variance that is left out.", at_least=0, below=1)

    def _construct(self, model, target):
        radius = -ndtri(target.probability) / np.sqrt(1 - self.omitted)
        return Outline([model.from_normal(radius * sphere(360, 2))])


check(Inflated())
