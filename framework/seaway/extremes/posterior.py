"""The posterior of a tail, on a grid.

An excess over the threshold is a GPD's, or with some share that of a second population. Each pair of an
ordinary GPD and a second population is one hypothesis, weighed by its prior and its likelihood.
"""

import functools
import math
from collections.abc import Callable, Sequence

import attrs
import numpy as np
from scipy import special

from seaway.extremes.peak_sample import PeakSample
from seaway.extremes.populations import Populations, populations, season_ratios
from seaway.extremes.priors import HIGHEST_SHAPE, LOWEST_SHAPE, Belief, TailPrior
from seaway.extremes.thresholds import PARETO
from seaway.inference.namespace import namespace
from seaway.interfaces.base import build
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError

LADDER = np.concatenate([np.arange(0, 10, 0.1), 10 * 1.03 ** np.arange(80), 110 * 1.4 ** np.arange(40)])
"""The excesses, in units of about the tail's scale, between which rates of exceedance are interpolated."""
_SCALE_REACH = 1.1
"""The grid's scales reach this far, in logarithms, to either side of the unit."""
_DOUBTED_SHAPE, _DOUBTED_SPREAD = -0.15, 0.25
_CONTINUITY_FREEDOM = 8
"""Of Student's t, whose tails let the peaks above the threshold overrule those below it."""
_BETWEEN_SITES = 0.1
"""The share by which the scale of a pooled site, relative to its index, may differ from the target's."""
_MULTIPLIED_OUT, _GROUPS_AT_ONCE = 3, 10


@attrs.frozen
class Resolution:
    """The numbers of the grid's shapes and scales, and of a second population's shares and of its scales."""

    shapes: int
    scales: int
    populations: int


FINE, COARSE = Resolution(45, 45, 7), Resolution(19, 19, 3)


@attrs.frozen(eq=False)
class Borrowed:
    """Another site's peaks, rescaled to the target. `weight` is the share of its evidence that is new."""

    sample: PeakSample
    weight: float


@attrs.frozen(eq=False)
class Grid:
    """Ordinary GPDs in units of about the tail's scale: every shape with every scale."""

    shapes: Floats
    scales: Floats

    @functools.cached_property
    def model(self) -> Marginal:
        """One a row."""
        shape, scale = np.meshgrid(self.shapes, self.scales, indexing="ij")
        return pareto(scale.reshape(-1, 1), shape.reshape(-1, 1))

    @functools.cached_property
    def columns(self) -> dict[str, Floats]:
        """The `shape` and the `scale` of each."""
        return {name: self.model.params[name].ravel() for name in ("shape", "scale")}

    @functools.cached_property
    def widths(self) -> Floats:
        """The stretch of shapes that each shape stands for."""
        return np.gradient(self.shapes) if len(self.shapes) > 1 else np.ones(1)

    @functools.cached_property
    def survival(self) -> Floats:
        """Of each on the ladder."""
        return self.model.sf(LADDER)


@attrs.frozen(eq=False, kw_only=True)
class Posterior:
    """The hypotheses. `likelihood` has a row for each GPD of the grid, and a column for each of `second`."""

    sample: PeakSample
    belief: Belief
    unit: float
    grid: Grid
    second: Populations
    likelihood: Floats

    @functools.cached_property
    def weights(self) -> Floats:
        """The probability of each hypothesis."""
        return self.weights_under(self.belief)

    def weights_under(self, belief: Belief) -> Floats:
        """The same for a belief that differs in its chances alone."""
        ordinary = _ordinary_prior(belief.prior, self.grid, self.sample, self.unit)
        weights = self.likelihood * ordinary.reshape(-1, 1) * self.second.prior(belief)
        return weights / weights.sum()

    @functools.cached_property
    def second_survival(self) -> Floats:
        """Of each second population on the ladder."""
        if self.second.absent:
            return np.zeros((1, len(LADDER)))
        return pareto(self.second.scale[:, None], self.second.shape[:, None]).sf(LADDER * self.unit)

    def predictive(self) -> Floats:
        """The probability that a further peak exceeds each step of the ladder."""
        share = self.second.share
        ordinary, second = self.weights @ (1 - share), self.weights.sum(axis=0) * share
        return ordinary @ self.grid.survival + second @ self.second_survival

    def drawn(self, places: Floats, weights: Floats) -> Floats:
        """The survival on the ladder under the hypotheses at some places, from 0 to 1, among the weights."""
        total = np.cumsum(weights)
        rows, columns = np.divmod(np.searchsorted(total, places * total[-1]), weights.shape[1])
        share = self.second.share[columns, None]
        survival = self.grid.survival[rows]
        survival *= 1 - share
        survival += (self.second.share[:, None] * self.second_survival)[columns]
        return survival

    def mean(self, name: str) -> float:
        """Of the ordinary storms' `shape`, or of their `scale`."""
        mean = float(self.weights.sum(axis=1) @ self.grid.columns[name])
        return mean * self.unit if name == "scale" else mean

    def deviation(self, name: str) -> float:
        """The standard deviation of the same."""
        values = self.grid.columns[name] * (self.unit if name == "scale" else 1)
        return math.sqrt(self.weights.sum(axis=1) @ (values - self.mean(name)) ** 2)


def posterior(
    sample: PeakSample, belief: Belief, resolution: Resolution = FINE, pool: Sequence[Borrowed] = ()
) -> Posterior:
    """The posterior of a tail. Its grid moves until it has the probable scales near its middle."""
    unit = sample.scale
    if not unit > 0:
        raise SeawayError("most of the peaks are equal: the values are capped, or too coarsely rounded.")
    grid = _grid(belief.prior.shape, belief.prior.spread, belief.prior.doubt > 0, resolution)
    second = populations(belief, sample.rate, sample.body_scale, resolution.populations)
    for _ in range(8):
        log_likelihood = functools.partial(
            _log_likelihood, belief=belief, unit=unit, grid=grid, second=second
        )
        total = log_likelihood(sample) + sum(_borrowed(other, log_likelihood, grid) for other in pool)
        if not np.isfinite(total.max()):
            unit *= math.exp(_SCALE_REACH)  # Every hypothesis ends below the highest peak.
            continue
        found = Posterior(
            sample=sample,
            belief=belief,
            unit=unit,
            grid=grid,
            second=second,
            likelihood=np.exp(total - total.max()),
        )
        if abs(math.log(found.mean("scale") / unit)) < _SCALE_REACH / 2:
            return found
        unit = found.mean("scale")
    raise SeawayError(
        "no tail that the prior allows comes near these peaks. Look for faulty values among them."
    )


def pareto(scale: Floats | float, shape: Floats | float) -> Marginal:
    """The GPD of excesses, whose parameters may be arrays."""
    return _pareto().with_params({"scale": scale, "shape": shape})


@functools.cache
def _pareto() -> Marginal:
    return build(Marginal, PARETO)


@functools.lru_cache(maxsize=8)
def _grid(shape: float, spread: float, doubted: bool, resolution: Resolution) -> Grid:
    """The shapes lie closest where the prior is highest, and no closer than a long record can tell apart."""
    scales = np.exp(np.linspace(-_SCALE_REACH, _SCALE_REACH, resolution.scales))
    if spread == 0 and not doubted:
        return Grid(np.array([shape]), scales)
    width = min(max(spread, 0.01), 0.2) * 1.5
    low, high = np.arcsinh((np.array([LOWEST_SHAPE, HIGHEST_SHAPE]) - shape) / width)
    step = (high - low) / (resolution.shapes - 1)
    return Grid(shape + width * np.sinh(step * np.arange(math.ceil(low / step), high / step)), scales)


def _ordinary_prior(prior: TailPrior, grid: Grid, sample: PeakSample, unit: float) -> Floats:
    """By shape and scale. It is flat in the logarithm of the scale, unless the lower peaks tell more."""
    shapes, widths = grid.shapes, grid.widths
    likely = widths * _normal(shapes, prior.shape, max(prior.spread, 1e-9))
    doubted = widths * _normal(shapes, _DOUBTED_SHAPE, _DOUBTED_SPREAD)
    by_shape = (1 - prior.doubt) * likely / likely.sum() + prior.doubt * doubted / doubted.sum()
    by_scale = np.ones((len(shapes), len(grid.scales)))
    lower = sample.lower_scale
    if prior.continuity is not None and lower is not None:
        # A GPD's scale changes with the rate to the power of minus the shape.
        growth = shapes[:, None] * math.log1p(len(sample.lower) / len(sample.excess)) / 2
        spread = max(prior.continuity, 1.5 / math.sqrt(len(sample.lower)))
        distance = (np.log(grid.scales * unit / lower) - growth) / spread
        by_scale = (1 + distance**2 / _CONTINUITY_FREEDOM) ** (-(_CONTINUITY_FREEDOM + 1) / 2)
    return by_shape[:, None] * by_scale


def _normal(x: Floats, mean: float, spread: float) -> Floats:
    return np.exp(-(((x - mean) / spread) ** 2) / 2)


def _log_likelihood(
    sample: PeakSample, *, belief: Belief, unit: float, grid: Grid, second: Populations
) -> Floats:
    """Of each hypothesis, but for a constant."""
    excess = sample.excess / unit
    logarithms = _log_terms(grid.model, excess, sample)
    if second.absent:
        return logarithms.sum(axis=1, keepdims=True)
    ordinary = np.exp(logarithms)
    rare = np.exp(_log_terms(pareto(second.scale[:, None] / unit, second.shape[:, None]), excess, sample))
    rare *= season_ratios(sample, belief)[second.kind] * (second.share / (1 - second.share))[:, None]
    # Terms near 1 keep the products within range, so that few logarithms are needed.
    size = ordinary.max(axis=0) + rare.max(axis=0) + 1e-300
    return _log_product_of_sums(ordinary / size, rare / size) + len(excess) * np.log1p(-second.share)


def _log_product_of_sums(first: Floats, second: Floats) -> Floats:
    """The logarithm of the product over k of first[i, k] + second[j, k], for each i and j.

    A few factors, multiplied out, are a sum of products of something by i and something by j: a product of
    matrices, which is several times as quick. No term is negative, so nothing cancels.
    """
    spare = -first.shape[1] % _MULTIPLIED_OUT
    by_i = _subset_products(np.vstack([first.T, np.ones((spare, len(first)))]))
    by_j = _subset_products(np.vstack([second.T, np.zeros((spare, len(second)))]))
    total = np.zeros((len(second), len(first)))
    for start in range(0, len(by_i), _GROUPS_AT_ONCE):
        product = np.ones_like(total)
        for group in range(start, min(start + _GROUPS_AT_ONCE, len(by_i))):
            # Each subset of the one meets its complement in the other.
            product *= by_j[group, ::-1].T.copy() @ by_i[group]
        with np.errstate(divide="ignore"):
            total += np.log(product)
    return total.T


def _subset_products(factors: Floats) -> Floats:
    """For each group of rows, the product of each subset of them, in binary order."""
    groups = factors.reshape(-1, _MULTIPLIED_OUT, factors.shape[1])
    products = np.empty((len(groups), 2**_MULTIPLIED_OUT, factors.shape[1]))
    products[:, 0] = 1
    for row in range(_MULTIPLIED_OUT):
        known = 2**row
        np.multiply(products[:, :known], groups[:, row, None], out=products[:, known : 2 * known])
    return products


def _log_terms(model: Marginal, excess: Floats, sample: PeakSample) -> Floats:
    """The logarithm of the density at each peak, or for a lower bound of the probability of more."""
    # No excess is negative, and the formulas hold beyond the upper end, so the support needs no check.
    xp = namespace()
    with np.errstate(all="ignore"):
        terms = model._logpdf(xp, excess)
        if sample.censored.any():
            terms[:, sample.censored] = np.log(model._sf(xp, excess[sample.censored]))
    return terms


def _borrowed(other: Borrowed, log_likelihood: Callable[[PeakSample], Floats], grid: Grid) -> Floats:
    """What another site's peaks say of the target's hypotheses, given that its scale may differ a little."""
    own = other.weight * log_likelihood(other.sample).clip(min=-1e300)
    own = own.reshape(len(grid.shapes), len(grid.scales), -1)
    kernel = special.softmax(
        -((np.log(grid.scales[:, None] / grid.scales) / _BETWEEN_SITES) ** 2) / 2, axis=1
    )
    return np.log(kernel @ np.exp(own - own.max()) + 1e-300).reshape(-1, own.shape[2])
