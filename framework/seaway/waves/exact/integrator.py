"""Sums of Rice's integrals to a tolerance: points, time grids and outer rules are refined where they fail."""

import functools
import itertools
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeAlias

import attrs
import numpy as np

from seaway.runtime.progress import progress
from seaway.runtime.workers import numerical_libraries
from seaway.values.arrays import Array, Floats, as_count, as_number, generator
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.waves.exact.integral import RiceIntegral

REPLICATES = 16
_CHECKS = 4
"""The replicates that are also taken on the coarser grids."""
_STUDENT = 3.3
"""Standard errors that hold 99.5% of Student's distribution with 15 degrees of freedom."""
_FEWEST_POINTS, _MOST_POINTS = 16, 2**17
_DECAY = 1.25
"""The power of the number of points by which the variance is expected to fall."""
_MOST_ROUNDS, _MOST_TERMS, _FINEST_GRID = 8, 12_000, 5.0
_ROOM = 3e7
"""The loadings that may stay in memory between rounds."""
_MOST_WORK = 1e11
"""In the unit of `RiceIntegral.cost`. It counts operations, so where it stops does not depend on a clock."""

Arrange: TypeAlias = Callable[[Floats], Floats]
"""A linear map of estimates. The first axis stays that of the replicates."""


@attrs.frozen
class Fineness:
    """How many times finer than at first the `grid` of times is, and the outer `rule`."""

    grid: float = 1.0
    rule: float = 1.0


@attrs.define(eq=False)
class Term:
    """An integral with its weight in a sum, and its weight in a coarser rule for the same sum.

    Attributes:
        describe: gives the integral when it is needed, as all at once might not fit in memory.
        factors: multiply the two, so that many terms can share large arrays of weights.
        arrange: turns the integral's estimates into what is summed; without it they are a flat list.
        rough: where `arrange` interpolates, the same from every other case.
    """

    describe: Callable[[], RiceIntegral]
    weight: Array
    coarse: Array
    factors: tuple[float, float] = (1.0, 1.0)
    arrange: Arrange | None = None
    rough: Arrange | None = None
    costs: tuple[float, float] = attrs.field(init=False, default=(0.0, 0.0))
    """Of its setup and of one point, once it has been estimated."""
    _kept: RiceIntegral | None = attrs.field(init=False, default=None)

    def estimates(self, points: int, seed: list[int], room: float) -> tuple[Floats, Floats]:
        """The replicates, and what some gain on coarser grids. An integral within `room` is kept."""
        integral = self._kept or self.describe()
        self.costs, self._kept = (integral.setup, integral.cost), integral if integral.size < room else None
        values, gains = integral.estimates(REPLICATES, points, seed, checks=_CHECKS)
        if self.arrange is None:
            return values.reshape(REPLICATES, -1), gains.reshape(_CHECKS, -1)
        arranged, gains = self.arrange(values), self.arrange(gains)
        if self.rough is not None:
            gains += (self.rough(values[:_CHECKS]) - arranged[:_CHECKS]) / 2
        return arranged, gains

    @classmethod
    def alone(cls, describe: Callable[[], RiceIntegral], weight: Array) -> "Term":
        """A term that is no node of a rule."""
        return cls(describe, weight, weight)


Sum: TypeAlias = Callable[[Fineness], list[Term]]


@attrs.frozen(eq=False)
class Estimate:
    """Independent `replicates` of an array, and what it gains on a coarser `grid` and by a coarser `rule`."""

    replicates: Floats
    grid: Floats
    rule: Floats

    @property
    def value(self) -> Floats:
        """The mean of the replicates."""
        return self.replicates.mean(axis=0)

    @property
    def noise(self) -> Floats:
        """The bound on the random error."""
        return _STUDENT * _standard_error(self.replicates)

    @property
    def error(self) -> Floats:
        """With half of each gain, which is more than is left if the order of convergence is 2 or higher."""
        return self.noise + (np.abs(self.grid) + np.abs(self.rule)) / 2

    def map(self, function: Callable[[Floats], Floats]) -> "Estimate":
        """The estimate of a smooth function of the array, whose replicates come from the jackknife."""
        mean, count = self.value, len(self.replicates)
        value = function(mean)
        without = np.array([function(mean + (mean - one) / (count - 1)) for one in self.replicates])
        replicates = value + (count - 1) * (without.mean(axis=0) - without)
        return Estimate(replicates, function(mean + self.grid) - value, function(mean + self.rule) - value)


@attrs.define(eq=False)
class _Part:
    """One sum on its way to the tolerance."""

    terms_at: Sum
    fineness: Fineness
    terms: list[Term] = attrs.field(init=False)
    points: Floats = attrs.field(init=False)
    variances: Floats = attrs.field(init=False)
    costs: Floats = attrs.field(init=False)
    """Of each term's setup and of one of its points: as they were, or as they are expected to be."""
    estimate: Estimate = attrs.field(init=False)
    proven: tuple[float, float] = (0.0, 0.0)
    """The errors of the grid and of the rule, less what chance can explain."""

    def __attrs_post_init__(self) -> None:
        self.terms = self.terms_at(self.fineness)
        self.points = np.full(
            len(self.terms), _FEWEST_POINTS * (1 if len(self.terms) > 8 else 4), dtype=float
        )

    def collect(
        self, results: Iterator[tuple[Floats, Floats]], shape: tuple[int, ...], finish: Arrange | None
    ) -> None:
        """Sum the estimates of the terms."""
        sums: Any = 0.0
        self.variances = np.zeros(len(self.terms))
        for index, (term, (values, gains)) in enumerate(zip(self.terms, results, strict=True)):
            weight = term.weight * term.factors[0]
            weighted = weight * values
            sums += np.concatenate(
                [weighted, term.coarse * term.factors[1] * values - weighted, weight * gains]
            )
            self.variances[index] = weighted.var(axis=0).max(initial=0)
        self.costs = np.reshape([term.costs for term in self.terms], (-1, 2)).T
        if not self.terms:
            sums = np.zeros((2 * REPLICATES + _CHECKS, *shape))
        elif finish is not None:
            sums = finish(sums)
        total, rule, grid = np.split(sums.reshape(-1, *shape), [REPLICATES, 2 * REPLICATES])
        self.estimate = Estimate(total, grid.mean(axis=0), rule.mean(axis=0))
        left = [
            (np.abs(gain.mean(axis=0)) - 3 * _standard_error(gain)).max(initial=0) / 2
            for gain in (grid, rule)
        ]
        self.proven = left[0], left[1]

    def refine(self, target: float) -> bool:
        """Plan the next round. False if nothing more can be done."""
        grid, rule = self.fineness.grid, self.fineness.rule
        finer = Fineness(
            grid * (1.5 if self.proven[0] > target / 4 and grid < _FINEST_GRID else 1),
            rule * (1.5 if self.proven[1] > target / 3 and 2 * len(self.terms) < _MOST_TERMS else 1),
        )
        if finer.rule > rule:
            self.fineness = finer
            self.__attrs_post_init__()
            self.costs = np.outer(self.costs.mean(axis=1), np.ones(len(self.terms)))
            return True
        changed, before = finer != self.fineness, self.points
        if changed:
            self.fineness, self.terms = finer, self.terms_at(finer)
            self.costs *= 1.5
        # The cheapest numbers of points whose variances add up to what is allowed.
        excess = max((self.estimate.error.max() / (0.8 * target)) ** 2, 1.0)
        costs = self.costs[1]
        scales = self.variances * before**_DECAY
        shares = (scales / costs) ** (1 / (1 + _DECAY))
        if shares.any():
            allowed = self.variances.sum() / excess
            wanted = shares * (shares @ costs / allowed) ** (1 / _DECAY)
            wanted = np.clip(wanted, before, np.minimum(32 * before, _MOST_POINTS))
            self.points = 2 ** np.ceil(np.log2(wanted) - 0.2)
        return changed or bool((self.points > before).any())

    @property
    def work(self) -> float:
        return float(self.costs[0].sum() + REPLICATES * self.points @ self.costs[1])


def integrate(
    sums: Sequence[Sum],
    shape: tuple[int, ...],
    *,
    tolerance: float,
    seed: int | np.random.Generator | None,
    workers: int | None = None,
    finish: Arrange | None = None,
    label: str = "Integrating",
) -> Estimate:
    """The sums along a first axis, each of a `shape`, which `finish` may give it.

    Their errors aim at `tolerance` times the largest value. Each integral draws from a stream of its own,
    so the numbers do not depend on the `workers`.
    """
    start = Fineness(rule=2 / 3 if tolerance >= 0.1 else 1)
    entropy, parts = int(generator(seed).integers(2**63)), [_Part(terms_at, start) for terms_at in sums]
    unsettled, work, threads = dict(enumerate(parts)), 0.0, workers or _cores()
    # Threads of linear algebra would fight ours, and sum in another order.
    pool, limits = ThreadPoolExecutor(threads), numerical_libraries().limit(limits=1)
    try:
        for turn in range(_MOST_ROUNDS):
            room = _ROOM / (1 + sum(len(part.terms) for part in parts))
            jobs = _jobs(unsettled, [entropy, turn], room)
            with progress(f"{label}, round {turn + 1}", len(jobs)) as advance:
                results = _in_order(map(pool.submit, jobs), 16 * threads, advance)
                for part in unsettled.values():
                    part.collect(itertools.islice(results, len(part.terms)), shape, finish)
            work += sum(part.work for part in unsettled.values())
            if turn + 1 == _MOST_ROUNDS:
                break
            unsettled = _refined(parts, tolerance)
            if not unsettled or not _fit_in(list(unsettled.values()), _MOST_WORK - work, work):
                break
    finally:
        pool.shutdown(cancel_futures=True)
        limits.restore_original_limits()
    estimates = [part.estimate for part in parts]
    return Estimate(
        np.stack([one.replicates for one in estimates], axis=1),
        np.stack([one.grid for one in estimates]),
        np.stack([one.rule for one in estimates]),
    )


def as_tolerance(value: float) -> float:
    """A user's tolerance."""
    tolerance = as_number(value, "tolerance", above=0)
    if tolerance >= 1:
        raise SeawayError(f"tolerance is a share of the largest value, below 1, not {tolerance:g}.")
    return tolerance


def as_workers(value: int | None) -> int | None:
    """A user's number of threads."""
    if value is not None and not 1 <= as_count(value, "workers") <= 1024:
        raise SeawayError("workers must be from 1 to 1,024. Leave it out for all cores.")
    return None if value is None else int(value)


def shortfall(tolerance: float, error: float, largest: float) -> list[str]:
    """The warning, if an error exceeds the tolerance."""
    if not error > tolerance * largest > 0:
        return []
    text = (
        f"The tolerance of {tolerance:g} was not reached. The error is up to {error:.2g}, or "
        f"{error / largest:.2g} of the largest value."
    )
    return [Notice(text, "integration-error")]


def _jobs(parts: dict[int, _Part], seed: list[int], room: float) -> list[Callable[[], tuple[Floats, Floats]]]:
    """One for each term, with a seed that follows from its place alone."""
    return [
        functools.partial(term.estimates, int(points), [*seed, place, index], room)
        for place, part in parts.items()
        for index, (term, points) in enumerate(zip(part.terms, part.points, strict=True))
    ]


def _refined(parts: list[_Part], tolerance: float) -> dict[int, _Part]:
    """Plan more work for the parts whose error is too large, and give those by their place."""
    target = 0.95 * tolerance * max(np.abs(part.estimate.value).max(initial=0) for part in parts)
    return {
        place: part
        for place, part in enumerate(parts)
        if part.estimate.error.max(initial=0) > target > 0 and part.refine(target)
    }


def _fit_in(parts: list[_Part], left: float, spent: float) -> bool:
    """Cut the planned round to the work that is left. False if it would then gain nothing."""
    planned = sum(part.work for part in parts)
    if planned <= left:
        return True
    if left < spent:
        return False
    for part in parts:
        part.points = np.maximum(part.points / 2 ** np.ceil(np.log2(planned / left)), _FEWEST_POINTS)
    return True


def _in_order(
    futures: Iterator[Future[tuple[Floats, Floats]]], ahead: int, advance: Callable[[float], None]
) -> Iterator[tuple[Floats, Floats]]:
    """The results, of which only some wait in memory."""
    waiting = deque(itertools.islice(futures, ahead))
    while waiting:
        result = waiting.popleft().result()
        waiting.extend(itertools.islice(futures, 1))
        advance(1)
        yield result


def _standard_error(replicates: Floats) -> Floats:
    return replicates.std(axis=0, ddof=1) / np.sqrt(len(replicates))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
