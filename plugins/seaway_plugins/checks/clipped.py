"""Values that pile up at the limit of a sensor's range."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Floats, Indices, option
from seaway.plugin.checks import Check, Fault, Trace
from seaway_plugins.checks.nature import is_graded
from seaway_plugins.checks.wording import spans

CODE = "clipped"
FEWEST_ROWS = 5
NEAREST, NEAR = 3, 12
"""The distinct values that a limit is compared with. The wider set spans a change of rounding or of bands."""
_MOST_CANDIDATES = 5


@attrs.frozen
class Clipped(Check):
    """The extremes of a sound record are its rarest values. A limit is more frequent than those beside it.

    It finds a highest value that is three times as frequent as those below it, in the whole record or in a
    part. A signal is checked at both ends, so a controller's limit, such as a rated torque, is reported too.
    """

    pile: float = option(3.0, "A limit occurs this many times as often as any value next to it.", above=1)

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        if trace.is_angle or not is_graded(trace):
            return
        effect = "so design values may be too low. Use another source for the storms"
        if self._piles_up(trace, 1, NEAR if trace.unit == "s" else NEAREST):
            yield _fault(trace, trace.values.max(), "rises above", effect)
        elif trace.is_magnitude and trace.unit != "s":  # The top band of a buoy's periods is a ceiling too.
            for limit in self._earlier_limits(trace):
                yield _fault(trace, limit, "rises above", effect)

    def in_signal(self, trace: Trace) -> Iterator[Fault]:
        effect = "so ranges, crests and damage may be too small, and a fatigue life too long"
        for sign, limit, passes in (
            (1, trace.values.max(), "rises above"),
            (-1, trace.values.min(), "falls below"),
        ):
            often = np.count_nonzero(trace.values == limit) >= FEWEST_ROWS
            if often and is_graded(trace) and self._piles_up(trace, sign, NEAREST):
                yield _fault(trace, limit, passes, effect)

    def _piles_up(self, trace: Trace, sign: int, compared: int) -> bool:
        """Whether the highest value does, or with a `sign` of -1 the lowest."""
        kinds, counts = (part[::sign] for part in trace.tally)
        if len(kinds) <= NEAREST or counts[-1] < FEWEST_ROWS:
            return False
        beside = counts[-1 - compared : -1].max()
        visits = np.count_nonzero(np.diff(np.flatnonzero(trace.values == kinds[-1])) > 2) + 1
        if visits >= 3:
            return bool(counts[-1] >= self.pile * beside + 2)
        # The rounded top of one smooth peak holds up to 2.4 times the rows of the next value.
        return bool(trace.standard and counts[-1] >= 2 * self.pile * beside)

    def _earlier_limits(self, trace: Trace) -> Iterator[float]:
        """High values at which storms stop in a part of the record, as under an earlier sensor."""
        kinds, counts = trace.tally
        beside = np.maximum(np.append(counts[1:], np.inf), np.append(np.inf, counts[:-1]))
        high = np.cumsum(counts) > 0.9 * len(trace.values)
        likely = np.flatnonzero(high & (counts >= self.pile * beside + 2 * FEWEST_ROWS))
        for kind in likely[np.argsort(-counts[likely] / beside[likely])[:_MOST_CANDIDATES]]:
            near = np.append(counts[max(kind - NEAREST, 0) : kind], counts[kind + 1 : kind + NEAR + 1])
            if counts[kind] >= self.pile * near.max() and _is_a_ceiling(trace, kinds[kind]):
                yield float(kinds[kind])


def _is_a_ceiling(trace: Trace, limit: float) -> bool:
    """Whether the record rests on a value several times, and nearly always turns back from it."""
    starts, lengths = _visits(trace, limit)
    sides: Floats = trace.values.take([starts - 1, starts + lengths], mode="clip")
    return len(starts) >= 5 and lengths.mean() >= 1.5 and (sides.max(axis=0) <= limit).mean() >= 0.8


def _visits(trace: Trace, limit: float) -> tuple[Indices, Indices]:
    starts, lengths = trace.runs
    own = trace.values[starts] == limit
    return starts[own], lengths[own]


def _fault(trace: Trace, limit: float, passes: str, effect: str) -> Fault:
    positions = np.flatnonzero(trace.values == limit)
    text = (
        f"{trace.name} stops at exactly {trace.amount(limit)} in {len(positions):,} rows, as if it were "
        f"clipped: {spans(trace, *_visits(trace, limit))}. The values were kept. Unless that is a real "
        f"limit, the truth {passes} it, {effect}."
    )
    return trace.fault(CODE, positions, text)
