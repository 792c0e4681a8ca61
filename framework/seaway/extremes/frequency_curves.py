"""How often each level is exceeded, by a posterior: on average, in the middle, and at the limits."""

import functools

import attrs
import numpy as np
from scipy import special

from seaway.extremes.convolution import Convolution
from seaway.extremes.peak_sample import observed_levels
from seaway.extremes.posterior import LADDER, Posterior
from seaway.values.arrays import Floats

DRAWS = 2000
_GOLDEN = (5**0.5 - 1) / 2
_LEAST = 1e-300


@attrs.frozen(eq=False)
class Curve:
    """Rising levels, and the falling mean number of storms a year that exceed them."""

    levels: Floats
    frequencies: Floats

    def frequency(self, levels: Floats) -> Floats:
        """NaN below the lowest peak that is known."""
        logarithms = np.log(self.frequencies.clip(min=_LEAST))
        found = np.exp(np.interp(levels, self.levels, logarithms, left=np.nan))
        return np.where(found < 1e-100, 0.0, found)

    def level(self, frequencies: Floats) -> Floats:
        """The inverse of `frequency`."""
        rarity = -np.log(self.frequencies.clip(min=_LEAST))
        return np.interp(-np.log(frequencies), rarity, self.levels, left=np.nan)


@attrs.frozen(eq=False)
class Curves:
    """The curves of a posterior. Below the threshold they follow the observed peaks.

    Attributes:
        dispersion: how many times more the number of storms varies than Poisson's law says.
        convolution: if given, the curves are those of the largest value within a storm, not of its peak.
    """

    posterior: Posterior
    dispersion: float = 1.0
    convolution: Convolution | None = None

    @property
    def levels(self) -> Floats:
        """Those at which the curves are known."""
        return self.peak_levels if self.convolution is None else self.convolution.levels

    @functools.cached_property
    def peak_levels(self) -> Floats:
        """Those of the storm peaks. Where many storms were seen, they lean on those storms."""
        posterior, sample = self.posterior, self.posterior.sample
        excess, trusted = LADDER * posterior.unit, posterior.belief.prior.trusted_storms
        if trusted is not None:
            counts = len(sample.excess) * self._survival
            many = (counts > trusted / 10) & (excess > 0)
            completed = np.sort(sample.excess + sample.censored * posterior.mean("scale"))[::-1]
            observed = observed_levels(np.append(completed, sample.lower), counts[many]).clip(min=0)
            excess[many] += (observed - excess[many]) / (1 + (trusted / counts[many]) ** 3)
            # Storms that stand far apart must not make a level fall as it grows rarer.
            excess = np.sort(excess) + 1e-9 * posterior.unit * np.arange(len(excess))
        return sample.threshold + np.append(sample.lower[self._lower], excess)

    @functools.cached_property
    def predictive(self) -> Curve:
        """The expected frequency, over all that is uncertain."""
        return Curve(self.levels, self.posterior.sample.rate * self._extended(self._survival[None])[0])

    @functools.cached_property
    def central(self) -> Curve:
        """The median."""
        return Curve(self.levels, _quantiles(self._learnt, [0.5])[0])

    def limits(self, confidence: float) -> tuple[Curve, Curve]:
        """The lower and the upper one: the wider of the posterior's own, and of a more cautious prior's."""
        ends = [(1 - confidence) / 2, (1 + confidence) / 2]
        own, cautious = _quantiles(self._learnt, ends), _quantiles(self._cautious, ends)
        return Curve(self.levels, np.minimum(own, cautious)[0]), Curve(
            self.levels, np.maximum(own, cautious)[1]
        )

    def draws(self, count: int, *, cautious: bool = False) -> Floats:
        """Equally likely frequencies at `levels`, a curve a row. They are spread evenly, not at random."""
        posterior, number = self.posterior, np.arange(count) + 0.5
        weights = posterior.weights_under(posterior.belief.cautious()) if cautious else posterior.weights
        rates = posterior.sample.rate * _relative_rates(len(posterior.sample.excess) / self.dispersion, count)
        frequencies = self._extended(posterior.drawn(number / count, weights))
        frequencies *= rates[:, None]
        return frequencies

    @property
    def _count(self) -> int:
        """A convolution smooths each curve, and costs much for each."""
        return DRAWS if self.convolution is None else DRAWS // 4

    @functools.cached_property
    def _survival(self) -> Floats:
        return self.posterior.predictive()

    @functools.cached_property
    def _learnt(self) -> Floats:
        """The draws at each level, in a rising row."""
        return _by_level(self.draws(self._count))

    @functools.cached_property
    def _cautious(self) -> Floats:
        belief = self.posterior.belief
        if belief.cautious() == belief:
            return self._learnt
        return _by_level(self.draws(self._count, cautious=True))

    @functools.cached_property
    def _lower(self) -> np.ndarray:
        """The places of some of the peaks below the threshold, from the lowest up."""
        lower = self.posterior.sample.lower
        places = _some_places(len(lower))
        return places[lower[places] < 0]

    def _extended(self, survival: Floats) -> Floats:
        observed = 1 + self._lower / len(self.posterior.sample.excess)
        peaks = np.empty((len(survival), len(observed) + survival.shape[1]))
        peaks[:, : len(observed)], peaks[:, len(observed) :] = observed, survival
        return peaks if self.convolution is None else self.convolution.applied(peaks)


@functools.lru_cache(maxsize=4)
def _relative_rates(storms: float, count: int) -> Floats:
    """Equally likely rates of storms over the observed one, once so many independent storms were seen."""
    return special.gammaincinv(storms, (np.arange(count) + 0.5) * _GOLDEN % 1) / storms


@functools.cache
def _some_places(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, min(count, 13)).round().astype(np.intp))[:0:-1]


def _by_level(draws: Floats) -> Floats:
    rows = draws.T.copy()
    rows.sort()
    return rows


def _quantiles(rising: Floats, shares: list[float]) -> Floats:
    """As `np.quantile` along rows that are sorted already, which saves most of its time."""
    below, part = np.divmod(np.array(shares) * (rising.shape[1] - 1), 1)
    first = below.astype(np.intp)
    low, high = rising[:, first], rising[:, np.minimum(first + 1, rising.shape[1] - 1)]
    return (low + part * (high - low)).T
