"""The least Cramer-von Mises distance to the empirical copula."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar, TypeVar

import attrs
import numpy as np

from seaway.comparison import EmpiricalCopula
from seaway.plugin import (
    Distribution,
    Domain,
    Estimator,
    Floats,
    Sample,
    Start,
    least_squares,
    namespace,
    option,
)
from seaway.plugin.copulas import GRID

D = TypeVar("D", bound=Distribution)
COARSE = 25
"""Several starts are first followed on a grid of about this many points a side."""


@attrs.frozen
class CramerVonMises(Estimator):
    """The least sum of squares between a copula and the data's, at i / grid for i from 1 to grid.

    The differences at neighbouring points are far from independent, so it gives no standard errors.
    """

    grid: int = option(GRID, "The points along each axis.", at_least=5, at_most=1000)

    fits: ClassVar[tuple[str, ...]] = ("copula",)

    def estimate(self, model: D, sample: Sample) -> D:
        # The last row and column are the margins, which no parameter moves.
        observed = EmpiricalCopula(sample.x, sample.columns[1], sample.weights).on_grid(self.grid)[:-1, :-1]
        ticks, domains = np.arange(1, self.grid) / self.grid, model.domains(sample)

        def nearest(copula: D, starts: Iterable[Start], every: int) -> D:
            some = slice(every // 2, None, every)
            shares = observed[some, some].ravel()

            def residuals(candidate: D) -> Floats:
                return on_grid(candidate, ticks[some]) - shares

            together = on_grid is _along_axes and every > 1  # The fine grid is enough work for one call.
            return least_squares(copula, residuals, starts, domains=domains, broadcasts=together)

        def guesses() -> Iterator[Start]:  # A refit seldom needs them.
            yield from model.starts(sample)

        on_grid = _along_axes if _broadcasts(model, domains) else _at_each_point
        starts: Iterable[Start] = guesses()
        if not (model.inference and model.inference.converged):
            starts = list(starts)
            if len(starts) > 1:
                rough = nearest(model, starts, math.ceil(self.grid / COARSE))
                starts = [{name: rough.params[name] for name in model.free}]
        fitted = nearest(model, starts, 1)
        assert fitted.inference is not None
        return fitted.with_params({}, inference=attrs.evolve(fitted.inference, covariance=None))


def _at_each_point(copula: Any, ticks: Floats) -> Floats:
    """The CDF on a square grid, row after row, from arguments of one shape as every copula may expect."""
    return copula._cdf(namespace(), *np.meshgrid(ticks, ticks, indexing="ij")).ravel()


def _along_axes(copula: Any, ticks: Floats) -> Floats:
    """The same from a column and a row, so that what depends on one argument is worked out once a tick.

    Parameters that are columns give a row of the result for each of their values.
    """
    sets = {name: value[..., None] for name, value in copula.params.items() if np.ndim(value)}
    values = (copula.with_params(sets) if sets else copula)._cdf(namespace(), ticks[:, None], ticks[None])
    return values.reshape(*values.shape[:-2], -1)


def _broadcasts(copula: Distribution, domains: Mapping[str, Domain]) -> bool:
    """Whether `_along_axes` gives what `_at_each_point` does, for one set of parameters and for two."""
    ticks, columns = np.array([0.1, 0.5, 0.8]), {}
    for name, item in copula.parameters().items():
        if item.free:
            typical = (item.domain & domains.get(name, Domain())).typical()
            columns[name] = np.array([[typical], [0.9 * typical]])
    each = [copula.with_params({name: float(x[row, 0]) for name, x in columns.items()}) for row in (0, 1)]
    try:
        with np.errstate(all="ignore"):
            expected = np.array([_at_each_point(one, ticks) for one in (*each, each[0])])
            found = np.vstack([_along_axes(one, ticks) for one in (copula.with_params(columns), each[0])])
    except Exception:  # A formula need not take such arguments, and may fail on them in any way.
        return False
    return found.shape == expected.shape and np.allclose(found, expected, rtol=1e-12, atol=0)
