"""Random loads with a given crossing spectrum and irregularity.

A Gaussian AR(2) sequence has the irregularity, which no increasing transformation changes; the
transformation then gives it the crossings (WAFO tutorial, section 4.3.5).
"""

import numpy as np

from seaway.counting.turning_points import turning_points
from seaway.values.arrays import Floats, as_count, as_number, generator
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

MOST_POINTS = 50_000_000
LEAST_IRREGULARITY = 0.01
_NARROW = 0.9995
"""Above this the AR(2) sequence hardly forgets its amplitude, so amplitudes are drawn independently."""
_SECOND_MODE = 0.1
"""Of the highest count: a larger departure from one mode is more than the noise of a measured spectrum."""


def as_length(n: object, what: str = "the number of turning points") -> int:
    """The length of a simulation."""
    length = as_count(n, what)
    if length > MOST_POINTS:
        raise SeawayError(f"{what} is over the limit of {MOST_POINTS:,}. Simulate in parts.")
    return length


def load_with_crossings(
    levels: Floats, counts: Floats, n: int, irregularity: float, seed: int | np.random.Generator | None
) -> Floats:
    """The turning points, for the levels and counts of a `Crossings`."""
    n, random = as_length(n), generator(seed)
    irregularity = as_number(irregularity, "irregularity", at_least=LEAST_IRREGULARITY, at_most=1)
    if not counts.any():
        raise SeawayError("no level is crossed, so there is no load to simulate.")
    scores, knots = _transformation(levels, counts)
    if irregularity > _NARROW:
        depths = np.repeat(random.random(n // 2 + 1), 2)[:n] * np.where(np.arange(n) % 2, 1, -1)
    else:
        depths = _gaussian_depths(n, irregularity, random)
    return np.interp(depths, scores, knots)


def _transformation(levels: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Levels against their depth: the share of the peak's crossings that they lack, negative below it."""
    from scipy.optimize import isotonic_regression

    crossed = np.flatnonzero(counts)
    levels, shares = levels[crossed[0] - 1 : crossed[-1] + 1], counts[crossed[0] : crossed[-1] + 1]
    shares, widths = shares / shares.max(), np.diff(levels)
    peak = int(shares.argmax())
    rising = isotonic_regression(shares[: peak + 1], weights=widths[: peak + 1]).x
    falling = isotonic_regression(shares[peak:], weights=widths[peak:], increasing=False).x
    departure = np.abs(np.concatenate([rising, falling[1:]]) - shares).max()
    if departure > _SECOND_MODE:
        text = (
            "The crossing spectrum has several modes. The load follows the nearest spectrum with one, "
            f"which is off by up to {departure:.0%} of the peak. Simulate a rainflow matrix instead."
        )
        announce([Notice(text, "inexact-load")])
    scores = np.concatenate([[-1.0], rising - 1, 1 - falling[1:], [1.0]])
    return scores, np.concatenate([levels[:1], levels[:-1] + widths / 2, levels[-1:]])


def _gaussian_depths(n: int, irregularity: float, random: np.random.Generator) -> Floats:
    """The depths of the turning points of a sequence whose successive steps are uncorrelated.

    Every fourth sample is then a maximum. With neighbours correlated by cos(angle), level u is upcrossed at
    the rate 2 T(u, tan(angle / 2)), T being Owen's function; at the mean that is angle / (2 pi).
    """
    from scipy import signal, special

    angle = irregularity * np.pi / 2
    correlation, second = np.cos(angle), -(np.tan(angle / 2) ** 2)
    recursion = [1.0, -correlation * (1 - second), -second]
    noise = np.sin(angle) * np.sqrt(1 - second**2)
    before, innovation = random.standard_normal(2)
    state = signal.lfiltic([noise], recursion, [correlation * before + np.sin(angle) * innovation, before])
    sequence = peaks = np.empty(0)
    while len(peaks) < n:
        more, state = signal.lfilter(
            [noise], recursion, random.standard_normal(int(2.1 * (n - len(peaks))) + 100), zi=state
        )
        sequence = np.concatenate([sequence, more])
        peaks = turning_points(sequence).values[1:-1]
    shares = special.owens_t(peaks[:n], np.tan(angle / 2)) * 4 * np.pi / angle
    return np.sign(peaks[:n]) * (1 - shares)
