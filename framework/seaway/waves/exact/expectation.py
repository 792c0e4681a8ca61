"""Rice's integral for any Gaussian vector, with which users describe distributions of their own."""

import itertools
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from seaway.values.arrays import Floats, as_count, as_floats, as_number
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.notices import Notice
from seaway.waves.exact.integral import RiceIntegral
from seaway.waves.exact.integrator import Term, as_tolerance, as_workers, integrate, shortfall

MOST_VARIABLES = 500


class Expectation(NamedTuple):
    """The result of `gaussian_expectation`.

    Attributes:
        value: the integral.
        error: a bound on its numerical error, which holds in about 99 cases of 100.
        converged: whether that is within the tolerance.
    """

    value: float
    error: float
    converged: bool


def gaussian_expectation(
    covariance: ArrayLike,
    *,
    mean: ArrayLike = 0.0,
    jacobian: Sequence[int] = (),
    lower: ArrayLike = -np.inf,
    upper: ArrayLike = np.inf,
    given: Mapping[int, float] | None = None,
    tolerance: float = 0.002,
    seed: int | np.random.Generator | None = 0,
    workers: int | None = None,
) -> Expectation:
    r"""Rice's integral for a Gaussian vector of your own, as WAFO's `rind` computes it.

    The integral is $p(c) E[|J| I \mid c]$. Here $c$ are the given values and $p$ their joint density, $J$ is
    the product of the Jacobian's variables, and $I$ is 1 where all variables lie within their bounds.

    The direction that matters most is integrated in closed form, and the others on 16 random shifts of a
    Sobol' net. The error is 3.3 standard errors of those 16.

    Args:
        covariance: a matrix of up to 500 variables, which may be singular. The other arguments name variables
            by their position in it.
        mean: one number, or one for each variable.
        jacobian: up to three positions.
        lower, upper: the bounds: one number, or one for each variable.
        given: the value of each variable that is fixed, by its position.
        tolerance: the largest error, as a share of the value.
        seed: a whole number or a NumPy generator, to make the result repeatable.
        workers: the number of threads; all cores if not given.

    Returns:
        The value, with its error.

    Examples:
        The upcrossings of zero by a process whose value and slope have unit variance are $1 / 2 \pi$:

        >>> import numpy as np
        >>> from seaway import waves
        >>> found = waves.gaussian_expectation(np.eye(2), given={0: 0.0}, jacobian=[1], lower=[-np.inf, 0])
        >>> round(found.value, 3)
        0.159
    """
    rows = _loadings(as_floats(covariance, "the covariance"))
    size, asked = len(rows), as_tolerance(tolerance)
    centre, low, high = (_each(*pair, size) for pair in ((mean, "mean"), (lower, "lower"), (upper, "upper")))
    if not (np.isfinite(centre).all() and (low < high).all()):
        raise SeawayError("each mean must be finite, and each lower bound below its upper one.")
    if not isinstance(given, Mapping | None) or not np.iterable(jacobian) or len(jacobian) > 3:
        raise SeawayError("`given` maps positions to values, and `jacobian` lists up to three positions.")
    factors = [_position(each, size) for each in jacobian]
    fixed, values = _conditions(given or {}, rows)
    terms = _terms(rows, centre, (low, high), factors, fixed, values - centre[fixed])
    estimate = integrate([lambda _: terms], (), tolerance=asked, seed=seed, workers=as_workers(workers))
    value, error = float(estimate.value[0]), float(estimate.error[0])
    doubts = shortfall(asked, error, value)
    if not value:
        text = "No point fell within the bounds. The event is impossible, or too rare to be found."
        doubts = [Notice(text, "integration-error")]
    announce(doubts)
    return Expectation(value, error, not doubts)


def _conditions(given: Mapping[int, float], rows: Floats) -> tuple[list[int], Floats]:
    """The positions and the values of the given variables."""
    fixed = [_position(each, len(rows)) for each in given]
    values = np.array([as_number(value, "a given value") for value in given.values()])
    units = rows[fixed] / np.maximum(np.linalg.norm(rows[fixed], axis=1, keepdims=True), 1e-300)
    if fixed and np.linalg.svd(units, compute_uv=False).min() < 1e-6:
        raise SeawayError("the given variables determine each other, so they have no density. Give fewer.")
    return fixed, values


def _terms(
    rows: Floats,
    centre: Floats,
    bounds: tuple[Floats, Floats],
    factors: list[int],
    fixed: list[int],
    values: Floats,
) -> list[Term]:
    """One of Rice's integrals for each choice of signs that the bounds allow the Jacobian's factors."""
    low, high = bounds
    # The last normal variable is given as 1, and so carries the means and the bounds.
    one = np.eye(rows.shape[1])[-1]
    variables = rows + np.outer(centre, one)
    barriers = [variables[i] - low[i] * one for i in np.flatnonzero(low > -np.inf)]
    barriers += [high[i] * one - variables[i] for i in np.flatnonzero(high < np.inf)]
    sides = [[sign for sign, possible in ((1, high[i] > 0), (-1, low[i] < 0)) if possible] for i in factors]
    return [
        Term.alone(
            partial(
                RiceIntegral,
                conditions=np.vstack([rows[fixed], one]),
                values=np.append(values, 1.0)[None],
                jacobian=variables[factors] * np.reshape(signs, (-1, 1)),
                barriers=tuple(row[None] for row in barriers or [one]),
            ),
            np.sqrt(2 * np.pi * np.e),
        )
        for signs in itertools.product(*sides)
    ]


def _loadings(covariance: Floats) -> Floats:
    """A square root of the covariance, with an even number of columns of which the last is empty."""
    size = len(covariance) if covariance.ndim else 0
    if (
        covariance.shape != (size, size)
        or not 1 <= size <= MOST_VARIABLES
        or not np.isfinite(covariance).all()
    ):
        raise SeawayError(
            f"the covariance must be a square of finite numbers, with 1 to {MOST_VARIABLES} rows."
        )
    deviations = np.sqrt(np.abs(covariance.diagonal()))
    scaled = covariance / np.outer(*[np.where(deviations > 0, deviations, 1)] * 2)
    variances, axes = np.linalg.eigh(scaled)
    if np.abs(scaled - scaled.T).max() > 1e-8 or variances[0] < -1e-8 * variances[-1]:
        raise SeawayError("that is no covariance: it must be symmetric, and give no sum a negative variance.")
    kept = variances > 1e-14 * variances[-1]
    rows = deviations[:, None] * axes[:, kept] * np.sqrt(variances[kept])
    return np.pad(rows, ((0, 0), (0, size + 2 - size % 2 - rows.shape[1])))


def _each(values: ArrayLike, name: str, size: int) -> Floats:
    array = as_floats(values, name)
    if array.shape not in ((), (size,)):
        raise SeawayError(f"{name} must be one number, or one for each of the {size} variables.")
    return np.broadcast_to(array, size)


def _position(position: int, size: int) -> int:
    if as_count(position, "a position") >= size:
        raise SeawayError(
            f"the positions run from 0 to {size - 1}, so there is no variable {quoted(position)}."
        )
    return int(position)
