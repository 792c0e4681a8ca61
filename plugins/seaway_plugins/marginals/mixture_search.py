"""The EM algorithm for a mixture of normal distributions of ln x (Dempster, Laird and Rubin 1977)."""

from collections.abc import Mapping

import attrs
import numpy as np

from seaway.plugin import Floats, Sample, Start

STARTS = 8
MAX_ITERATIONS = 1500
MOST_ON_ONE_VALUE = 0.4
"""A component with more of its mass on one value is narrower than the rounding of the data."""
FEWEST_VALUES = 4
_CLASSES = 100
_NEGLIGIBLE = -300.0
"""The logarithm of a membership that counts for nothing. Numbers that underflow are far slower."""


@attrs.frozen(eq=False)
class Components:
    """Where EM ended. It has `collapsed` if a component describes a few values, not a population."""

    weight: Floats
    mu: Floats
    sigma: Floats
    log_likelihood: float
    collapsed: bool

    def start(self) -> Start:
        columns = {"weight": self.weight[:-1], "mu": self.mu, "sigma": self.sigma}
        return {f"{name}.{j}": float(v) for name, values in columns.items() for j, v in enumerate(values, 1)}


@attrs.frozen(eq=False)
class _Powers:
    """1, d and d^2 for the distance d of each value from a centre: both steps of EM are linear in them."""

    centre: float
    rows: Floats

    @classmethod
    def of(cls, y: Floats) -> "_Powers":
        centre = float(y.mean())
        return cls(centre, np.array([np.ones(len(y)), y - centre, (y - centre) ** 2]))


def narrowest(sample: Sample) -> float:
    """The floor of sigma: half the usual step between distinct logarithms, and 0.5% of their spread."""
    logs = np.log(sample.x)
    step = np.quantile(np.gradient(logs), 0.5, weights=sample.weights, method="inverted_cdf")
    return max(float(step) / 2, sample.std(logs) / 200)


def expectation_maximisation(
    sample: Sample, count: int, floor: float, given: Mapping[str, float]
) -> Components:
    """The most likely end of several starts, one that has not collapsed if there is any."""
    logs = np.log(sample.x)
    y, mass = _classes(logs, sample.weights / sample.size)
    held = np.array(
        [[given.get(f"{name}.{j + 1}", np.nan) for j in range(count)] for name in ("weight", "mu", "sigma")]
    )
    state = _holding(_starts(y, mass, count, max(sample.std(logs), floor)), held)
    with np.errstate(all="ignore"):
        state = _climbed(state, held if given else None, y, mass, floor, 1e-4 / max(sample.size, 100))
        ends = [_judged(state[..., start], sample, logs, floor, ordered=not given) for start in range(STARTS)]
    return min(ends, key=lambda end: (end.collapsed, -end.log_likelihood))


def _climbed(
    state: Floats, held: Floats | None, y: Floats, mass: Floats, floor: float, tolerance: float
) -> Floats:
    """The state once no start gains more than the tolerance in a step."""
    powers, last = _Powers.of(y), np.full(STARTS, -np.inf)
    weighed = (powers.rows * mass).T
    for _ in range(MAX_ITERATIONS):
        membership, density = _expectation(state, powers)
        share, first, second = (membership.reshape(-1, len(y)) @ weighed).T.reshape(state.shape)
        weight = np.maximum(share, 1e-12)
        mu = (first + powers.centre * share) / weight
        if held is not None:
            mu = np.where(np.isnan(held[1, :, None]), mu, held[1, :, None])
        offset = mu - powers.centre
        variance = (second - offset * (2 * first - offset * share)) / weight
        state = np.array([weight, mu, np.fmax(np.sqrt(variance), floor)])
        if held is not None:
            state = _holding(state, held)
        likelihood = density @ mass
        if (likelihood - last).max() < tolerance:
            break
        last = likelihood
    return state


def _classes(logs: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Narrow classes, by width in the tails and by count in the body, so that a step costs little."""
    if len(logs) <= 2 * _CLASSES:
        return logs, mass
    by_width = np.floor((logs - logs[0]) / np.ptp(logs) * (_CLASSES - 1e-6))
    group = np.unique(by_width + np.floor(np.cumsum(mass) * (_CLASSES - 1e-6)), return_inverse=True)[1]
    total = np.bincount(group, mass).astype(float)
    return np.bincount(group, mass * logs) / total, total


def _starts(y: Floats, mass: Floats, count: int, spread: float) -> Floats:
    """Weight, mu and sigma by component and start: even in rank, even in range, then at random."""
    random, even = np.random.default_rng(0), (np.arange(count) + 0.5) / count
    mu = np.interp(
        np.vstack([even, even, np.sort(random.random((STARTS - 2, count)))]), np.cumsum(mass) - mass / 2, y
    )
    mu[1] = y[0] + even * np.ptp(y)
    sigma = spread * np.vstack([np.full((2, count), 1 / count), random.uniform(0.2, 1, (STARTS - 2, count))])
    return np.array([np.full(mu.shape, 1 / count), mu, sigma]).swapaxes(1, 2)


def _holding(state: Floats, held: Floats) -> Floats:
    """The state with the given values put back, and the other weights sharing what those leave."""
    free = np.isnan(held)[..., None]
    state[0] *= (1 - np.nansum(held[0])) / (state[0] * free[0]).sum(axis=0)
    return np.where(free, state, held[..., None])


def _expectation(state: Floats, powers: _Powers) -> tuple[Floats, Floats]:
    """How much each value belongs to each component, and its log-density up to a constant."""
    weight, mu, sigma = state.reshape(3, -1)
    offset, bend = mu - powers.centre, -0.5 / sigma**2
    factors = np.array([np.log(weight / sigma) + bend * offset**2, -2 * bend * offset, bend])
    terms = (factors.T @ powers.rows).reshape(*state.shape[1:], -1)
    highest = terms.max(axis=0)
    terms -= highest
    np.exp(np.maximum(terms, _NEGLIGIBLE, out=terms), out=terms)
    total = terms.sum(axis=0)
    terms *= 1 / total
    return terms, highest + np.log(total)


def _judged(state: Floats, sample: Sample, logs: Floats, floor: float, *, ordered: bool) -> Components:
    weight, mu, sigma = state = state[:, np.argsort(state[1])] if ordered else state
    membership, density = _expectation(state, _Powers.of(logs))
    counts = membership * sample.weights
    total = counts.sum(axis=1)
    thin = (counts.max(axis=1) > MOST_ON_ONE_VALUE * total) | (sigma <= floor)
    collapsed = thin | (total < FEWEST_VALUES * min(1.0, sample.size / len(logs)))
    return Components(weight, mu, sigma, float(density @ sample.weights), bool(collapsed.any()))
