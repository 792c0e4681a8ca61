"""Loads that switch between several Markov regimes."""

from collections.abc import Iterable

import attrs
import numpy as np

from seaway.counting.chain import Chain, check_states, row_shares, stationary_law
from seaway.fatigue.markov import ChainLoad, MarkovLoad, as_transitions, check_chances
from seaway.fatigue.matrix import check_same_levels
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.notices import Notice


def _as_regimes(regimes: Iterable[MarkovLoad]) -> tuple[MarkovLoad, ...]:
    loads = tuple(regimes) if isinstance(regimes, Iterable) else ()
    if not loads or not all(isinstance(load, MarkovLoad) for load in loads):
        raise SeawayError(f"regimes must be a list of Markov loads, not {quoted(regimes)}.")
    return loads


@attrs.frozen(eq=False)
class SwitchingLoad(ChainLoad):
    """A load that switches between several Markov loads, by a Markov chain of its own.

    If a regime begins at a level from which its matrix has no step, it steps as from the nearest level that
    has one, and a warning says so.

    Attributes:
        regimes: the Markov loads, on the same levels. They may have 512 levels together.
        transitions: the chance, at each turning point, of going from the row's regime to the column's.
    """

    regimes: tuple[MarkovLoad, ...] = attrs.field(converter=_as_regimes)
    transitions: Floats = attrs.field(converter=as_transitions, kw_only=True)

    def __attrs_post_init__(self) -> None:
        size, chances = len(self.regimes), self.transitions
        for regime in self.regimes:
            check_same_levels(self.regimes[0].min_max, regime.min_max)
        check_states(size * len(self.levels))
        check_chances(chances, size)
        if self._steps()[2]:
            text = (
                "A regime can begin at a level from which its matrix has no step. It then steps as from "
                "the nearest level that has one, or else by one level."
            )
            announce([Notice(text, "inexact-load")])

    @property
    def levels(self) -> Floats:
        """The values that the load takes."""
        return self.regimes[0].levels

    def simulate_with_regimes(
        self, n: int, *, seed: int | np.random.Generator | None = None
    ) -> tuple[Floats, Indices]:
        """Simulate the load, and tell which regime it is in.

        Args:
            n: the number of turning points, up to 50 million.
            seed: a whole number or a NumPy generator, to make the result repeatable.

        Returns:
            The values of the turning points, and the index of the regime that makes the step from each.
        """
        return self._simulate(n, seed)

    def _steps(self) -> tuple[Floats, Floats, bool]:
        """Up and down by regime, and whether a step had to be lent to a level that the load can reach."""
        ups, downs = (np.array(part) for part in zip(*(r._transitions() for r in self.regimes), strict=True))
        lent = any(
            (self.transitions.T @ arriving.any(axis=1) * ~leaving.any(axis=2)).any()
            for arriving, leaving in ((ups, downs), (downs, ups))
        )
        ups = np.array([_completed(up) for up in ups])
        return ups, np.array([_completed(down[::-1, ::-1])[::-1, ::-1] for down in downs]), lent

    def _chain(self) -> Chain:
        states, chances = len(self.regimes) * len(self.levels), row_shares(self.transitions)
        up, down = (
            np.einsum("zij,zy->izjy", s, chances).reshape(states, -1).copy() for s in self._steps()[:2]
        )
        return Chain(up, down, stationary_law(up @ down), len(self.regimes))


def _completed(up: Floats) -> Floats:
    """Rising steps in which each empty row follows the nearest other, or else goes one level up."""
    used = np.flatnonzero(up.any(axis=1))
    nearest = used[np.abs(np.arange(len(up))[:, None] - used).argmin(axis=1)]
    filled = np.triu(up[nearest], 1)
    return row_shares(filled + np.eye(len(up), k=1) * ~filled.any(axis=1, keepdims=True))
