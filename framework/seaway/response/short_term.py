"""A response within single sea states."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.damage_method import DamageMethod
from seaway.fatigue.gaussian import GaussianLoad
from seaway.fatigue.named_curve import CurveLike
from seaway.interfaces.base import build
from seaway.numerics.roots import bisect
from seaway.response.damage import DEFAULT_METHOD, Method
from seaway.values.arrays import Floats, as_floats, as_number, as_share
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting


@attrs.frozen(eq=False)
class Maximum:
    """The distribution of the largest response in each of some sea states.

    Attributes:
        sf, isf: from one level to a probability for each sea state, and from one probability to levels.
        random: False where the sea state alone fixes the response.
    """

    sf: Callable[[float], Floats]
    isf: Callable[[float], Floats]
    random: bool = True


def _numbers(values: ArrayLike) -> Floats:
    return as_floats(values, "the statistics of a response")


def _optional(values: ArrayLike | None) -> Floats | None:
    return None if values is None else _numbers(values)


@attrs.frozen(eq=False, kw_only=True)
class ShortTerm(Lasting):
    r"""A Gaussian response in each of some sea states. Its spectrum has the moments $m_n$.

    Attributes:
        std: the standard deviation $\sqrt{m_0}$, in the response's unit. The significant amplitude is twice
            this.
        tz: the mean time between upcrossings of the mean, $2 \pi \sqrt{m_0 / m_2}$, in s.
        mean: the static part, in the response's unit.
        alpha1, alpha2: the bandwidth $m_1 / \sqrt{m_0 m_2}$ and the irregularity $m_2 / \sqrt{m_0 m_4}$.
            Without them, damage can only be found by "narrow-band".
        sea: in words, what was used of the sea states, such as their measured spectra.

    Examples:
        >>> from seaway import response
        >>> print(response.ShortTerm(std=1.0, tz=10.8).largest(hours=3).round(2))
        3.72
    """

    std: Floats = attrs.field(converter=_numbers)
    tz: Floats = attrs.field(converter=_numbers)
    mean: Floats = attrs.field(default=0.0, converter=_numbers)
    alpha1: Floats | None = attrs.field(default=None, converter=_optional)
    alpha2: Floats | None = attrs.field(default=None, converter=_optional)
    sea: str = ""

    def __attrs_post_init__(self) -> None:
        given = {key: value for key, value in attrs.asdict(self).items() if isinstance(value, np.ndarray)}
        try:
            given = dict(zip(given, np.broadcast_arrays(*given.values()), strict=True))
        except ValueError:
            raise SeawayError("the statistics of a response need one value for each sea state.") from None
        for key, values in given.items():
            object.__setattr__(self, key, values)
        if (self.alpha1 is None) != (self.alpha2 is None):
            raise SeawayError("give both alpha1 and alpha2, or neither.")
        if (self.std < 0).any() or (self.tz <= 0).any():
            raise SeawayError("a response's std must be 0 or more, and its tz above 0.")
        if any(((given[key] <= 0) | (given[key] > 1)).any() for key in given if key.startswith("alpha")):
            raise SeawayError("alpha1 and alpha2 must be above 0 and at most 1.")

    def exceedance(self, level: float, *, hours: float) -> Floats:
        """The probability that the response rises above a level within some time.

        Upcrossings come at Rice's rate and are taken as independent, which overstates it for a narrow band.

        Args:
            level: in the response's unit.
            hours: the time.

        Returns:
            The probability in each sea state.
        """
        return self._passing(as_number(level, "level"), hours)

    def largest(self, *, hours: float, percentile: float | None = None) -> Floats:
        """The largest response within some time, on the upper side and with the mean.

        Args:
            hours: the time.
            percentile: from 0 to 100; the most probable largest value if not given.

        Returns:
            Its value in each sea state, in the response's unit.
        """
        return self._level(-np.expm1(-1) if percentile is None else 1 - as_share(percentile), hours)

    def damage(self, curve: CurveLike, *, hours: float, method: Method = DEFAULT_METHOD) -> Floats:
        """The expected fatigue damage within some time. The response must be in the curve's unit.

        Args:
            curve: an `SNCurve`, the name of one, or a table of its keys.
            hours: the time.
            method: a `damage` plugin that needs only the moments of the spectrum.

        Returns:
            The damage in each sea state.
        """
        return damage_rate(self, curve, method) * 3600 * as_number(hours, "hours", above=0)

    def _passing(self, level: float | Floats, hours: float) -> Floats:
        excess = level - self.mean
        with np.errstate(all="ignore"):
            crossings = self._cycles(hours) * np.exp(-((excess / self.std) ** 2) / 2)
        return np.where(excess < 0, 1.0, np.where(self.std == 0, 0.0, -np.expm1(-crossings)))

    def _cycles(self, hours: float) -> Floats:
        return 3600 * as_number(hours, "hours", above=0) / self.tz

    def _level(self, probability: float, hours: float) -> Floats:
        rarity = np.log(self._cycles(hours) / -np.log1p(-probability))
        return self.mean + self.std * np.sqrt(2 * np.maximum(rarity, 0))

    def _maximum(self, hours: float) -> Maximum:
        return Maximum(lambda level: self.exceedance(level, hours=hours), lambda p: self._level(p, hours))


def mixed(each: ShortTerm, chances: Floats, hours: float) -> Maximum:
    """The largest response where the heading is left to chance. Headings lie along the last axis."""

    def sf(level: float | Floats) -> Floats:
        return (chances * each._passing(np.asarray(level)[..., None], hours)).sum(axis=-1)

    def isf(probability: float) -> Floats:
        levels = each._level(probability, hours)
        return bisect(lambda level: probability - sf(level), levels.min(axis=-1), levels.max(axis=-1))

    return Maximum(sf, isf)


def damage_rate(load: ShortTerm, curve: CurveLike, method: Method) -> Floats:
    """The expected damage per second in each sea state."""
    bandwidths = None if load.alpha1 is None or load.alpha2 is None else (load.alpha1, load.alpha2)
    gaussian = GaussianLoad(std=load.std, rate=1 / load.tz, mean=load.mean, bandwidths=bandwidths)
    return build(DamageMethod, method).rate(gaussian, curve)
