"""The distribution of fatigue life."""

import math

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.numerics.quadrature import normal_rule
from seaway.values.arrays import Floats, as_floats, as_number, as_probabilities

_NODES, _WEIGHTS = normal_rule(10, 801)


@attrs.frozen(kw_only=True)
class FatigueLife:
    r"""The distribution of a fatigue life. Get one from `SNCurve.life`.

    The life is the time until a normal damage sum reaches a lognormal strength (WAFO tutorial, equation 4.9).
    The uncertainty of a fitted curve's coefficients is not in it.

    Attributes:
        damage_rate: the mean damage per unit of time. Lives are in that unit.
        log10_scatter: the standard deviation of $\log_{10}$ of the cycles to failure.
        damage_variance: the variance of the damage per unit of time, which comes from the load.
    """

    damage_rate: float
    log10_scatter: float = 0.0
    damage_variance: float = 0.0

    def __attrs_post_init__(self) -> None:
        for name, value in attrs.asdict(self).items():
            as_number(value, name, at_least=0)

    @property
    def predicted(self) -> float:
        """Palmgren and Miner's life, 1 / damage_rate: the median, if the load adds no variance."""
        return 1 / self.damage_rate if self.damage_rate else math.inf

    def cdf(self, time: ArrayLike) -> Floats:
        """The probability of failure within a time.

        Args:
            time: one or more, in the unit of the life.

        Returns:
            The probability for each.
        """
        return np.vectorize(self._failed, otypes=[float])(as_floats(time, "the time"))[()]

    def ppf(self, probability: ArrayLike) -> Floats:
        """The time within which failure has a given probability.

        Args:
            probability: one or more, between 0 and 1.

        Returns:
            The time for each, in the unit of the life.
        """
        chances = as_probabilities(probability, "a probability of failure")
        return np.vectorize(self._time, otypes=[float])(chances)[()]

    def _failed(self, time: float) -> float:
        from scipy.special import ndtr

        if math.isnan(time):
            return math.nan
        if time <= 0 or not self.damage_rate:
            return 0.0
        mean, scatter = self.damage_rate * time, self.log10_scatter * math.log(10)
        if math.isinf(mean) or not (scatter or self.damage_variance):
            return float(mean >= 1)
        spread = math.sqrt(self.damage_variance) * math.sqrt(time)
        # Summing over the narrower of the two distributions keeps the integrand smooth.
        if spread <= scatter * mean:
            damage = np.maximum(mean + spread * _NODES, 1e-300)
            return min(float(_WEIGHTS @ ndtr(np.log(damage) / scatter)), 1.0)
        return min(float(_WEIGHTS @ ndtr((mean - np.exp(scatter * _NODES)) / spread)), 1.0)

    def _time(self, chance: float) -> float:
        from scipy import optimize, special

        if not self.damage_rate or not self.damage_variance:
            return self.predicted * 10 ** (self.log10_scatter * special.ndtri(chance))

        def excess(logarithm: float) -> float:
            return self._failed(self.predicted * math.exp(logarithm)) - chance

        return self.predicted * math.exp(optimize.brentq(excess, -200, 200, xtol=1e-13, maxiter=500))
