"""Loads whose turning points are a Markov chain."""

import abc

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.chain import Chain, check_states, row_shares, stationary_law
from seaway.counting.turning_points import TurningPoints, turning_indices, turning_points
from seaway.fatigue.crossing_load import as_length
from seaway.fatigue.inversion import min_max_for
from seaway.fatigue.matrix import CycleMatrix, check_same_levels
from seaway.values.arrays import Floats, Indices, as_column, as_floats, as_number, generator
from seaway.values.cycles import GapRule
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.levels import as_levels, nearest_level
from seaway.values.notices import Notice
from seaway.values.signal import Signal


class ChainLoad(abc.ABC):
    """What follows from a chain of turning points."""

    __slots__ = ()

    @property
    @abc.abstractmethod
    def levels(self) -> Floats:
        """The values that the load takes."""

    @abc.abstractmethod
    def _chain(self) -> Chain: ...

    def rainflow_matrix(self) -> CycleMatrix:
        """The expected rainflow matrix, per cycle: it sums to 1."""
        return CycleMatrix(levels=self.levels, counts=self._chain().rainflow())

    def min_max_matrix(self) -> CycleMatrix:
        """The expected min-max matrix, per cycle: it sums to 1."""
        return CycleMatrix(levels=self.levels, counts=self._chain().min_max())

    def trough_crest_matrix(self, level: float) -> CycleMatrix:
        """The expected waves about a level, each as a trough with the next crest.

        Args:
            level: in the load's unit.

        Returns:
            Their matrix per cycle. It sums to the level's upcrossings for each maximum.
        """
        counts = self._chain().trough_crest(self.levels - as_number(level, "level"))
        return CycleMatrix(levels=self.levels, counts=counts)

    def simulate(self, n: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Simulate the load.

        Args:
            n: the number of turning points, up to 50 million.
            seed: a whole number or a NumPy generator, to make the result repeatable.

        Returns:
            The values of the turning points, starting with a minimum.
        """
        return self._simulate(n, seed)[0]

    def _simulate(self, n: int, seed: int | np.random.Generator | None) -> tuple[Floats, Indices]:
        chain = self._chain()
        level, regime = np.divmod(chain.simulate(as_length(n), generator(seed)), chain.regimes)
        return self.levels[level], regime


@attrs.frozen(eq=False)
class MarkovLoad(ChainLoad):
    """A load in which each turning point depends only on the one before.

    The matrices may have any total, and up to 512 levels. Their diagonals are not used, so "per cycle" means
    per cycle between different levels. A chain whose parts never reach each other is refused.

    Attributes:
        min_max: a `CycleMatrix` of the steps from each minimum to the next maximum.
        max_min: the same for falling steps, also with minima in rows. Without it, the load is reversible.

    Examples:
        >>> import numpy as np
        >>> from seaway import fatigue
        >>> load = fatigue.MarkovLoad.gaussian(np.linspace(-1, 1, 41), centre=(-0.2, 0.2), width=0.15)
        >>> curve = fatigue.SNCurve(measure="amplitude", slope=4, log10_a=0)
        >>> round(curve.damage(load.rainflow_matrix()), 5)
        0.00733
    """

    min_max: CycleMatrix
    max_min: CycleMatrix | None = attrs.field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        for matrix in (self.min_max, self.min_max if self.max_min is None else self.max_min):
            _steps_of(matrix)
            check_same_levels(self.min_max, matrix)
        up, down = self._transitions()
        for arriving, leaving, name in ((up, down, "max_min"), (down, up, "min_max")):
            stuck = arriving.any(axis=0) & ~leaving.any(axis=1)
            if stuck.any():
                raise SeawayError(
                    f"the load can turn at {self.levels[stuck][0]:g}, but `{name}` has no step from there. "
                    "Smooth the matrices, or use MarkovLoad.fit."
                )

    @classmethod
    def gaussian(
        cls, levels: ArrayLike, *, centre: tuple[float, float], width: float, elongation: float = 1.0
    ) -> "MarkovLoad":
        """A load whose steps form a Gaussian bell, as in WAFO's test matrix.

        Args:
            levels: rising, in the load's unit.
            centre: the most likely minimum and maximum.
            width: the standard deviation of each.
            elongation: stretches the bell along the cycles' mean.

        Returns:
            The reversible load.
        """
        grid, middle = as_levels(levels), as_column(centre, "centre")
        if middle.shape != (2,) or np.isnan(middle).any():
            raise SeawayError(f"centre must be a minimum and a maximum, not {quoted(centre)}.")
        width, stretch = as_number(width, "width", above=0), as_number(elongation, "elongation", above=0)
        a, b = grid[:, None] - middle[0], grid - middle[1]
        bell = np.exp(-(((a + b) / stretch) ** 2 + (a - b) ** 2) / (4 * width**2))
        return cls(CycleMatrix(levels=grid, counts=np.triu(bell, 1)))

    @classmethod
    def fit(
        cls,
        load: ArrayLike | Signal | TurningPoints,
        *,
        levels: int | ArrayLike = 64,
        reversible: bool = False,
        gaps: GapRule = "refuse",
    ) -> "MarkovLoad":
        """Fit the chain to the steps of a measured load.

        The load is taken as repeated, so that every level that it reaches has a step that leaves it.

        Args:
            load: its samples, or its turning points.
            levels: rising levels in the load's unit, or how many to spread evenly over the load.
            reversible: whether to pool the rising and the falling steps.
            gaps: what to do at NaN: "refuse" the load, "split" it into stretches, or "bridge" the gap.

        Returns:
            The fitted load.
        """
        points = turning_points(load, gaps=gaps)
        grid = as_levels(levels, points.values)
        check_states(len(grid))
        index, steps = nearest_level(points.values, grid), np.zeros((len(grid), len(grid)))
        for piece in points.pieces:
            ring = np.roll(index[piece], -index[piece].argmax())
            ring = np.append(ring, ring[0])
            ring = ring[turning_indices(ring.astype(float))]
            np.add.at(steps, (ring[:-1], ring[1:]), 1)
        rising, falling = (CycleMatrix(levels=grid, counts=np.triu(part, 1)) for part in (steps, steps.T))
        return cls((rising + falling) / 2) if reversible else cls(rising, max_min=falling)

    @classmethod
    def from_chain(cls, levels: ArrayLike, *, transitions: ArrayLike) -> "MarkovLoad":
        """The turning points of a load whose every sample is a step of a Markov chain.

        Args:
            levels: rising, in the load's unit.
            transitions: the chance, at each sample, of going from the row's level to the column's.

        Returns:
            The load. The total of its `min_max` is the number of cycles for each sample.
        """
        grid, chances = _plain_chain(levels, transitions)
        flows = stationary_law(chances)[:, None] * chances
        rising = _rises(chances, flows)
        falling = _rises(chances[::-1, ::-1], flows[::-1, ::-1])[::-1, ::-1].T
        return cls(CycleMatrix(levels=grid, counts=rising), max_min=CycleMatrix(levels=grid, counts=falling))

    @classmethod
    def from_rainflow(cls, rainflow: CycleMatrix) -> "MarkovLoad":
        """The reversible load that has a given expected rainflow matrix.

        Args:
            rainflow: the matrix.

        Returns:
            That load. If there is none, it is a near one with the same crossings, and a warning gives the
            share of the cycles that lie in other cells.
        """
        counts = _steps_of(rainflow)
        found, misplaced = min_max_for(counts / counts.sum())
        if misplaced:
            text = (
                "No Markov load was found with exactly this rainflow matrix. The nearest has "
                f"{100 * misplaced:.2g}% of the cycles in other cells, so compare the damage of the two."
            )
            announce([Notice(text, "inexact-load")])
        return cls(CycleMatrix(levels=rainflow.levels, counts=found * counts.sum()))

    @property
    def levels(self) -> Floats:
        """The values that the load takes."""
        return self.min_max.levels

    def _transitions(self) -> tuple[Floats, Floats]:
        rising, falling = (
            np.triu(matrix.counts, 1) for matrix in (self.min_max, self.max_min or self.min_max)
        )
        return row_shares(rising), row_shares(falling.T.copy())

    def _chain(self) -> Chain:
        up, down = self._transitions()
        return Chain(up, down, stationary_law(up @ down))


def simulate_chain(
    levels: ArrayLike, n: int, *, transitions: ArrayLike, seed: int | np.random.Generator | None = None
) -> Floats:
    """Simulate every sample of a stationary Markov chain, and not only its turning points.

    Args:
        levels: rising, in the load's unit.
        n: the number of samples, up to 50 million.
        transitions: the chance, at each sample, of going from the row's level to the column's.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The samples.
    """
    grid, chances = _plain_chain(levels, transitions)
    return grid[Chain(chances, chances, stationary_law(chances)).simulate(as_length(n), generator(seed))]


def _plain_chain(levels: ArrayLike, transitions: ArrayLike) -> tuple[Floats, Floats]:
    grid = as_levels(levels)
    check_states(len(grid))
    chances = as_transitions(transitions)
    check_chances(chances, len(grid))
    return grid, chances


def _rises(chances: Floats, flows: Floats) -> Floats:
    """The rate at which a chain falls to each level, rises without a fall to each other, and falls again."""
    from scipy.linalg import solve_triangular

    moves = row_shares(chances * (1 - np.eye(len(chances))))  # A plateau is one point.
    up = np.triu(moves)
    runs = solve_triangular(-up, up, unit_diagonal=True)
    return np.tril(flows, -1).sum(axis=0)[:, None] * runs * np.tril(moves).sum(axis=1)


def check_chances(chances: Floats, size: int) -> None:
    """Refuse what is no matrix of transition probabilities."""
    if chances.shape != (size, size) or not (chances >= 0).all() or abs(chances.sum(1) - 1).max() > 1e-6:
        raise SeawayError(f"transitions must be {size} by {size} chances, with rows that sum to 1.")


def as_transitions(transitions: ArrayLike) -> Floats:
    """A copy of users' transition probabilities."""
    return as_floats(transitions, "transitions").copy()


def _steps_of(matrix: object) -> Floats:
    if not isinstance(matrix, CycleMatrix):
        raise SeawayError(f"expected a CycleMatrix, with levels and counts, but got {quoted(matrix)}.")
    check_states(len(matrix.levels))
    counts = np.triu(matrix.counts, 1)
    if not counts.any():
        raise SeawayError("there are no cycles between different levels, so there is no Markov load.")
    return counts
