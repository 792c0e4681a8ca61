"""The mean damage of a cycle whose amplitude is random.

It is summed over narrow classes of the amplitude, so any S-N curve will do.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.curve import SNCurve, has_rule
from seaway.fatigue.gaussian import GaussianLoad
from seaway.values.arrays import Floats
from seaway.values.cycles import per_range
from seaway.values.errors import SeawayError

_STEP = 0.004
"""The width of the classes, in the logarithm of the amplitude."""
_SCALES, _BELOW, _ABOVE = 6000, 2500, 1400
"""Classes that the scales span below the largest load, and that a law spans to each side of its scale."""
_HEADROOM = 200
"""Classes of scale above the largest load, for methods that add up bands."""
_RATIOS = np.exp(_STEP * (np.arange(-_BELOW, _ABOVE) + 0.5))
_SHAPES_PER_UNIT = 100


class CycleDamage:
    """The mean damage of one cycle whose amplitude is random. A `DamageMethod` is given one.

    It serves amplitudes with scales of up to twice the load's standard deviation.

    Attributes:
        curve: the S-N curve.
    """

    def __init__(self, curve: SNCurve, load: GaussianLoad) -> None:
        means = np.unique(load.mean[~np.isnan(load.mean)]) if has_rule(curve) else np.zeros(0)
        if len(means) > 1:
            raise SeawayError("a curve with `mean_stress` needs a mean that is the same in all sea states.")
        per_amplitude = 2 * per_range(curve.measure)
        top = math.log(np.nanmax(load.std, initial=0) or 1.0)
        # The endurance limit, where the damage jumps, falls between two classes.
        limit = curve.endurance_limit / curve.stress_factor / per_amplitude
        anchor = math.log(limit) if limit else top
        steps = math.ceil((top - anchor) / _STEP) + np.arange(-_SCALES, _HEADROOM + 1)
        self.curve, self._scales = curve, anchor + _STEP * steps
        centres = self._scales[0] + _STEP * (np.arange(-_BELOW, _SCALES + _HEADROOM + _ABOVE) + 0.5)
        with np.errstate(divide="ignore"):
            self._per_cycle = 1 / curve.cycles_to_failure(np.exp(centres) * per_amplitude, mean=means.sum())
        if not self._per_cycle.max() < 1e300:
            raise SeawayError(
                "the damage is too large to compute. Are the response and the curve in one unit?"
            )
        self._weibull_tables: dict[int, Floats] = {}

    def rayleigh(self, std: ArrayLike) -> Floats:
        """The mean damage of a cycle with a Rayleigh amplitude.

        Args:
            std: the standard deviation of the narrow band, in the curve's unit.

        Returns:
            The damage of one cycle, for each standard deviation.
        """
        return self.weibull(math.sqrt(2) * np.asarray(std), 2.0)

    def weibull(self, scale: ArrayLike, shape: ArrayLike) -> Floats:
        """The mean damage of a cycle with a Weibull amplitude.

        Args:
            scale: of the amplitude, in the curve's unit.
            shape: 1 is the exponential distribution.

        Returns:
            The damage of one cycle, for each scale and shape.
        """
        scales, place = np.broadcast_arrays(scale, np.round(np.multiply(shape, _SHAPES_PER_UNIT), 9))
        logarithm = np.where(np.isnan(place), np.nan, 0.0)
        # Each shape needs a table, so the logarithm is interpolated between the shapes of a grid.
        for node in np.union1d(np.floor(place), np.ceil(place)):
            if math.isfinite(node):
                weight = np.maximum(1 - np.abs(place - node), 0)
                logarithm += weight * self._looked_up(self._weibull_table(int(node)), scales)
        return _exponential(logarithm)

    def under(self, density: Callable[[Floats], Floats], scale: ArrayLike) -> Floats:
        """The mean damage of a cycle whose amplitude has any distribution.

        Args:
            density: a function that gives the density of the amplitude divided by its scale.
            scale: in the curve's unit.

        Returns:
            The damage of one cycle, for each scale.
        """
        return _exponential(self._looked_up(self._table(density(_RATIOS)), scale))

    def slope(self, std: ArrayLike) -> Floats:
        """The one slope that a bent curve acts as, for a narrow band.

        Args:
            std: the standard deviation of the band, in the curve's unit.

        Returns:
            The derivative of the logarithm of the damage by that of `std`.
        """
        low, high = self.rayleigh(np.asarray(std) / 1.01), self.rayleigh(np.asarray(std) * 1.01)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(low > 0, np.log(high / low) / (2 * math.log(1.01)), self.curve.slope)

    def _weibull_table(self, node: int) -> Floats:
        if node not in self._weibull_tables:
            shape = node / _SHAPES_PER_UNIT
            density = shape * _RATIOS ** (shape - 1) * np.exp(-(_RATIOS**shape))
            self._weibull_tables[node] = self._table(density)
        return self._weibull_tables[node]

    def _table(self, density: Floats) -> Floats:
        return np.log(np.maximum(np.correlate(self._per_cycle, density * _RATIOS * _STEP), 1e-300))

    def _looked_up(self, table: Floats, scale: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return np.interp(np.log(scale), self._scales, table, left=-700.0, right=np.nan)


def _exponential(logarithm: Floats) -> Floats:
    found = np.exp(logarithm)
    return np.where(found < 1e-290, 0.0, found)
