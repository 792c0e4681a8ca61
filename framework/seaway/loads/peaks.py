"""How extreme loads are extrapolated, and what that needs of each run."""

from typing import Literal

import attrs
import numpy as np

from seaway.inference.fields import option
from seaway.interfaces.base import build
from seaway.interfaces.marginal import Marginal
from seaway.loads.acer_method import MARKER, MOST_ORDER, exceeded_spans, local_maxima
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.variables import HOURS_PER_YEAR

_BLOCK_SECONDS, _ORDER = 60.0, 2
_DISTRIBUTIONS = {"maxima": "gumbel", "peaks": "weibull2"}
_KEYS = {
    "maxima": ("block", "distribution"),
    "peaks": ("threshold", "distribution"),
    "acer": ("threshold", "order"),
}


@attrs.frozen
class Extrapolation:
    """How the largest and smallest loads of a return period are found from short runs.

    A distribution needs six values in each wind bin, and ACER fifteen. `peaks` fits the excess over the
    highest threshold among the seeds. Minima are the maxima of the negated load.

    The intervals come from resampling the seeds of each bin. They are Student's, on the logarithm of the
    height above the usual peak, so few seeds widen them. With fewer than three seeds, stretches of the runs
    are resampled instead.
    """

    method: Literal["maxima", "peaks", "acer"] = option(
        "maxima", "The maxima of blocks, one peak between upcrossings of a threshold, or ACER."
    )
    return_periods: tuple[float, ...] = option(
        (1.0, 50.0), "The return periods, in years.", at_least=1 / HOURS_PER_YEAR
    )
    block: float | None = option(None, "For maxima, the length of a block in s; 60 if not given.", above=0)
    threshold: float | None = option(
        None,
        "For peaks and ACER, where the tail begins, in standard deviations above the mean; 1.4 if not given.",
        at_least=0,
        at_most=5,
    )
    distribution: Marginal | None = option(
        None, "What is fitted; by default gumbel to maxima, and weibull2 to the excess of peaks."
    )
    order: int | None = option(None, "The order of ACER; 2 if not given.", at_least=1, at_most=MOST_ORDER)
    resamples: int = option(
        200, "How often the seeds are resampled for the intervals; 0 gives none.", at_least=0, at_most=5000
    )
    confidence: float = option(0.95, "The confidence of the intervals.", at_least=0.5, below=1)

    def __attrs_post_init__(self) -> None:
        if not self.return_periods:
            raise SeawayError("`return_periods` is empty. List some, or leave the key out.")
        for key in ("block", "threshold", "distribution", "order"):
            if getattr(self, key) is not None and key not in _KEYS[self.method]:
                raise SeawayError(f"the method {self.method!r} does not use `{key}`.")
        if 0 < self.resamples < 20:
            raise SeawayError("an interval needs 20 `resamples` or more.")


def with_defaults(options: Extrapolation) -> Extrapolation:
    """The same with every key that its method uses."""
    defaults = {"block": _BLOCK_SECONDS, "threshold": MARKER, "order": _ORDER}
    missing = [key for key in _KEYS[options.method] if getattr(options, key) is None]
    filled = {key: defaults.get(key) or build(Marginal, _DISTRIBUTIONS[options.method]) for key in missing}
    return attrs.evolve(options, **filled)  # type: ignore[arg-type]


def peaks_of(load: Floats, seconds: float, options: Extrapolation) -> Floats:
    """What is kept of the high values of a run, for options `with_defaults`.

    Peaks follow their threshold. For ACER it is the spans, flattened, down to one standard deviation below
    the threshold; the first span is that floor and the threshold.
    """
    if options.block is not None:
        blocks = int(np.clip(seconds / options.block + 0.01, 1, len(load)))
        return np.maximum.reduceat(load, np.arange(blocks) * len(load) // blocks)
    assert options.threshold is not None
    spread = load.std() if np.ptp(load) else 0.0  # Rounding leaves a constant load a trace of one.
    level = load.mean() + options.threshold * spread
    if options.order is not None:
        spans = exceeded_spans(local_maxima(load), options.order)
        return np.append([level - spread, level], spans[spans[:, 1] > level - spread])
    if not spread:
        return load[[0, 0]]
    above = load > level
    upcrossings = np.flatnonzero(above[1:] & ~above[:-1]) + 1
    # The load may begin above the level, and an excursion that the ends cut may hold the largest value.
    starts = np.append(0, upcrossings) if above[0] else upcrossings
    return np.append(level, np.maximum.reduceat(load, starts) if len(starts) else [])
