"""The cycles and the damage of a load that is known by its spectrum."""

from typing import Literal, Unpack, get_args

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.counting.discrete import discrete_chain
from seaway.fatigue.crossings import Crossings
from seaway.fatigue.life import FatigueLife
from seaway.fatigue.matrix import CycleMatrix
from seaway.fatigue.named_curve import CurveLike, sn_curve
from seaway.fatigue.simulated import RECORDS, counted_matrices
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.lasting import Lasting
from seaway.values.levels import as_levels, class_edges
from seaway.values.notices import Notice
from seaway.waves.exact.integrator import Estimate
from seaway.waves.exact.sea import SURFACES, Options, Sea, Source
from seaway.waves.exact.turning import FAR, MOST_LEVELS, in_classes

_REACH = 6.0
"""Gaussian standard deviations that the levels span, unless they are given."""
_SLOPES, _AGREEMENT = (3, 5), 0.05
"""The chain stands if at these slopes its damage is within this share of the counted, beyond chance."""
_MARGIN = 2.13
"""Standard errors of the counted damage: Student's 95% for the number of records."""

Rainflow = Literal["auto", "markov", "counted"]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SpectralCycles(Lasting):
    """The expected cycles per second of a stationary load. Get them from `spectral_cycles`.

    Multiply a matrix by a duration in seconds to count its cycles.

    Attributes:
        min_max: the matrix of steps from a minimum to the next maximum, which is exact.
        error: the numerical error of each of its cells.
        rainflow: the rainflow matrix.
        method: how that was found: from a "markov" chain with those steps, or "counted" in simulations.
        crossings: the upcrossings of each level per second, by Rice's formula.
        tolerance, reached: the largest error over the largest cell, as asked for and as it is.
        cutoff: the frequency at which the spectrum ends, in rad/s.
        warnings: any reasons for doubt.
    """

    min_max: CycleMatrix
    rainflow: CycleMatrix
    crossings: Crossings
    error: Floats
    tolerance: float
    reached: float
    cutoff: float
    method: Rainflow = "markov"
    warnings: tuple[str, ...] = ()
    _rainflows: Estimate
    _counted: Floats | None = None  # The first release simulated no records.

    @property
    def converged(self) -> bool:
        """Whether the tolerance was reached."""
        return self.reached <= self.tolerance

    def damage_rate(self, curve: CurveLike) -> float:
        """The expected rainflow damage.

        Args:
            curve: an `SNCurve`, the name of one, or a table of its keys.

        Returns:
            The damage per second.
        """
        return sn_curve(curve).damage(self.rainflow)

    def damage_error(self, curve: CurveLike) -> float:
        """The error of `damage_rate`: from the integration, the levels, and the distance to simulated counts.

        Args:
            curve: an `SNCurve`, the name of one, or a table of its keys.

        Returns:
            Its 95% limit, as damage per second.
        """
        levels, counts = self.rainflow.levels, self.rainflow.counts
        occurring = counts > 0
        if self._counted is not None:
            occurring |= self._counted.any(axis=0)
        per_cycle = sn_curve(curve).damages(CycleMatrix(levels=levels, counts=occurring))
        # Rounding spreads each end evenly over its class. Twice that spread again shows twice its effect.
        spread = np.eye(len(levels), k=1) / 12 + np.eye(len(levels), k=-1) / 12
        spread += np.diag(1 - spread.sum(axis=1))
        rounding = abs(np.sum((spread @ counts @ spread - counts) * per_cycle))
        error = 0.0
        if self._counted is not None:
            counted, margin = _counted_damage(self._counted, per_cycle)
            error = abs(float(np.sum(counts * per_cycle)) - counted) + margin
        if self.method == "markov":
            integration = self._rainflows.map(lambda matrix: np.asarray(np.sum(matrix * per_cycle))).error
            error = max(error, float(integration))
        return float(error + rounding)

    def damage_bound(self, curve: CurveLike) -> float:
        """The most damage that these crossings allow, which is the narrow-band approximation.

        Args:
            curve: an `SNCurve`, the name of one, or a table of its keys.

        Returns:
            The damage per second.
        """
        return sn_curve(curve).damage_bound(self.crossings)

    def life(self, curve: CurveLike) -> FatigueLife:
        """The fatigue life under this load.

        Args:
            curve: an `SNCurve`, the name of one, or a table of its keys.

        Returns:
            The distribution of the life, in seconds.
        """
        return sn_curve(curve).life(self.rainflow, duration=1.0)

    def __repr__(self) -> str:
        return f"<SpectralCycles: {self.min_max.total:.4g} per second on {len(self.min_max.levels)} levels>"


def spectral_cycles(
    spectrum: Source,
    *,
    levels: int | ArrayLike = 128,
    method: Rainflow = "auto",
    **options: "Unpack[Options]",
) -> SpectralCycles:
    """The expected min-max and rainflow matrices of a Gaussian or transformed Gaussian load.

    The min-max matrix is Lindgren and Broberg's (2004), and the rainflow matrix that of Frendahl and
    Rychlik's (1993) Markov chain. The chain forgets a slow swing under fast ripples, so its damage at slopes
    of 3 and 5 is checked against 16 simulated records. A difference of over 5% draws the notice
    `markov-chain`.

    Args:
        spectrum: that of the load. Its `hs` is four standard deviations, in the load's unit.
        levels: rising levels, or how many to spread over six standard deviations to each side; at most 256.
        method: "auto" uses the simulated counts if the chain fails. "markov" and "counted" insist on one. A
            study of format 1 keeps the chain.
        transform: makes the load non-Gaussian. Its `mean` is the mean load.
        tolerance: the largest error, as a share of the largest cell; 0.01 if not given.
        along, speed, heading, seed, workers: as in `seaway.waves.crest_period_density`.
        options: the keywords from `transform` on. There is no `level`, since cycles have none.

    Returns:
        The matrices per second, from which damage and life follow.
    """

    if options.get("level") is not None:
        raise SeawayError("cycles have no reference level. For a mean load, give the transform a `mean`.")
    if method not in get_args(Rainflow):
        raise unknown("method", method, get_args(Rainflow))
    sea = Sea(spectrum, options, SURFACES)
    grid, edges = _levels(sea, levels)
    bounds = np.concatenate([[-FAR], edges[1:-1], [FAR]])
    falls = in_classes(sea, (bounds, bounds), 1.0)
    value, account = sea.account(falls, {"maximum": grid, "minimum": grid})
    chain = CycleMatrix(levels=grid, counts=_rainflow(value.T))
    process = sea.process
    counted = counted_matrices(
        process.frequencies, process.shares, sea.transform.from_gaussian, grid, sea.random
    )
    method, notices = _chosen(method, chain, counted)
    announce(notices)
    low, high = sea.transform.from_gaussian(edges[[0, -1]].clip(-8, 8))
    fine = np.linspace(low, high, 4001)
    return SpectralCycles(
        min_max=CycleMatrix(levels=grid, counts=value.T),
        rainflow=chain if method == "markov" else CycleMatrix(levels=grid, counts=counted.mean(axis=0)),
        crossings=Crossings.from_curve(fine, process.rate_of_crossings(sea.transform.to_gaussian(fine))),
        error=np.triu(account["error"].T),
        method=method,
        warnings=(*account["warnings"], *notices),
        rainflows=falls.map(lambda counts: _rainflow(counts[0].T)),
        counted=counted,
        **{name: account[name] for name in ("tolerance", "reached", "cutoff")},
    )


def _levels(sea: Sea, levels: int | ArrayLike) -> tuple[Floats, Floats]:
    """The levels of the load, and the edges of their classes in the Gaussian process."""

    span = sea.transform.from_gaussian([-_REACH, _REACH])
    grid = as_levels(levels, span if np.isscalar(levels) else None)
    if len(grid) > MOST_LEVELS:
        raise SeawayError(
            f"a spectrum's matrices may have {MOST_LEVELS} levels, not {len(grid):,}. Use fewer."
        )
    edges = sea.transform.to_gaussian(class_edges(grid))
    reach = min(-edges[0], edges[-1])
    if reach < 3:
        raise SeawayError(
            f"the load reaches from {span[0]:.3g} to {span[1]:.3g}, but the levels only from {grid[0]:g} to "
            f"{grid[-1]:g}. Give wider levels."
        )
    if reach < 4.5:
        text = (
            f"The levels end {reach:.2g} standard deviations from the mean. Larger cycles are cut back "
            "to them, which lowers the damage."
        )
        sea.warnings.append(Notice(text, "coarse-levels"))
    step = np.diff(edges)[np.searchsorted(edges, 0) - 1]
    if step > 0.5:
        text = f"The levels are {step:.2g} standard deviations apart, which distorts the damage. Use more."
        sea.warnings.append(Notice(text, "coarse-levels"))
    return grid, edges


def _chosen(method: Rainflow, chain: CycleMatrix, counted: Floats) -> tuple[Rainflow, list[Notice]]:
    """The method that gives the rainflow matrix, and a notice if the chain fails."""
    if method == "counted":
        return method, []
    for slope in _SLOPES:
        per_cycle = (chain.ranges / chain.ranges.max()) ** slope
        damage, margin = _counted_damage(counted, per_cycle)
        excess = np.sum(chain.counts * per_cycle) - damage
        if damage and abs(excess) > _AGREEMENT * damage + margin:
            text = (
                f"At a slope of {slope}, a Markov chain of turning points gives {abs(excess) / damage:.0%} "
                f"{'more' if excess > 0 else 'less'} damage than is counted in simulations of this spectrum."
            )
            if method == "markov":
                return method, [Notice(text, code="markov-chain", serious=True)]
            return "counted", [Notice(f"{text} The counted cycles are used.", code="markov-chain")]
    return "markov", []


def _counted_damage(counted: Floats, per_cycle: Floats) -> tuple[float, float]:
    """The mean damage of the simulated records, and its margin."""
    damages = np.tensordot(counted, per_cycle)
    return float(damages.mean()), float(_MARGIN * damages.std(ddof=1) / RECORDS**0.5)


def _rainflow(min_max: Floats) -> Floats:
    """Every maximum closes one rainflow cycle. Those that rounding removes lie on the diagonal."""
    chain, total = discrete_chain(min_max)
    counts = total * chain.rainflow()
    return counts + np.diag(np.maximum(min_max.sum(axis=0) - counts.sum(axis=0), 0))
