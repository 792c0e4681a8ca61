"""Whether a fatigue result rests on a single cycle."""

from collections.abc import Iterable

import numpy as np

from seaway.fatigue.curve import SNCurve
from seaway.values.arrays import Floats
from seaway.values.cycles import CycleCount
from seaway.values.notices import Notice

DECISIVE_SHARE = 0.5
FEWEST_CYCLES = 20
"""Among fewer, the largest is expected to matter most."""


def decisive_cycle(cycles: CycleCount, curve: SNCurve | None, slopes: Iterable[float] = ()) -> list[Notice]:
    """A notice if one cycle does over half of the damage: on a curve, or else at the steepest slope."""
    steepest = max(slopes, default=0.0)
    if cycles.total < FEWEST_CYCLES or (curve is None and not steepest):
        return []
    counts, ranges = cycles.counts.ravel(), cycles.ranges.ravel()
    largest = ranges[counts > 0].max()
    if curve is not None:
        damages, where = curve.damages(cycles).ravel(), ""
    else:
        damages = counts * (np.where(counts > 0, ranges, 0) / (largest or 1)) ** steepest
        where = f" at a slope of {steepest:g}"
    share = _share_of_worst(damages, counts)
    if share <= DECISIVE_SHARE:
        return []
    text = (
        f"One cycle decides the result. It does {share:.0%} of the damage{where}, and the largest range is "
        f"{largest:.4g}. Make sure that it is real, and that the record is long enough to tell how often "
        "such a cycle comes."
    )
    return [Notice(text, "one-cycle", serious=True)]


def _share_of_worst(damages: Floats, counts: Floats) -> float:
    """That of the most damaging whole cycle, which a count may hold as two halves."""
    if not damages.any():
        return 0.0
    each = np.divide(damages, counts, out=np.zeros(len(counts)), where=counts > 0)
    worst = np.argpartition(each, -min(4, len(each)))[-4:]
    worst = worst[np.argsort(-each[worst])]
    taken = np.diff(np.minimum(np.cumsum(counts[worst]), 1), prepend=0)
    return float(each[worst] @ taken / damages.sum())
