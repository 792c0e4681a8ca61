"""What is missing from a record: storms, and seasons."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway.plugin import Floats, Indices, option
from seaway.plugin.checks import (
    HOURS_PER_YEAR,
    Check,
    Fault,
    Trace,
    leading,
    month_numbers,
    storm_gaps,
    thin_months,
    thin_seasons,
)
from seaway_plugins.checks.nature import has_memory
from seaway_plugins.checks.wording import listed, worst

STORM_VARIABLES = ("hs", "wind_speed")
HIGH_SHARES = (0.05, 0.01, 0.002)
"""High seas are tried as each of these shares of the time."""
EXCESS = 3.0
"""Sensors fail more in winter anyway, so gaps count only where they are this many times as frequent."""
STORM_HOURS = 48.0


@attrs.frozen
class StormGaps(Check):
    """A sensor that fails in storms misses their peaks, and every design value comes out too low.

    It finds gaps of six hours or more that begin in high seas or winds far too often for chance, and any such
    gap near the top of the three highest storms.
    """

    hours: float = option(6.0, "The shortest gap that counts.", above=0)
    chance: float = option(
        0.001, "So many gaps in high seas would arise this rarely by chance.", above=0, below=1
    )
    storms: int = option(3, "One gap is enough in any of this many highest storms.", at_least=0)

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        record = trace.record
        if trace.name not in (self.variables or STORM_VARIABLES) or record.time is None:
            return
        if trace.intervals.max() <= self.hours:
            return
        durations = record.select([trace.name]).hours
        if durations is None or durations.mean() > STORM_HOURS / 2 or not has_memory(trace):
            return
        before, missing = storm_gaps(trace.hours, trace.values, durations, -np.inf, self.hours)
        if not len(before):
            return
        high, text = self._too_many(trace, before, missing)
        if not len(high):
            high = before[np.isin(before, self._broken_peaks(trace, before))]
            text = f"{trace.name} breaks off near the top of one of its {self.storms} highest storms"
        if len(high):
            lengths, last = missing[np.searchsorted(before, high)], trace.values[high]
            named = [
                f"{lengths[gap]:,.0f} h missing after a reading of {trace.amount(last[gap])} at "
                f"{trace.when(high[gap])}"
                for gap in worst(last)
            ]
            text += (
                f": {listed(named, len(high))}. The true peaks may lie in the gaps, so design values may be "
                "too low. Fill those storms from a hindcast or a neighbour."
            )
            yield trace.fault("storm-gaps", high, text)

    def _too_many(self, trace: Trace, before: Indices, missing: Floats) -> tuple[Indices, str]:
        """The gaps in high seas, if they are too many for chance, among all gaps or among the long ones."""
        kinds, counts = trace.tally
        above = 1 - np.cumsum(counts) / len(trace.values)
        found, rarest = (before[:0], ""), self.chance
        for kind in np.searchsorted(-above, -np.array(HIGH_SHARES)):
            for gaps in (before, before[missing >= 3 * self.hours]):
                high = gaps[trace.values[gaps] > kinds[kind]]
                share = max(above[kind], 0)
                chance = _chance(len(high), len(gaps), EXCESS * share)
                if chance < rarest:
                    text = (
                        f"{len(high):,} of {len(gaps):,} gaps in {trace.name} begin above "
                        f"{trace.amount(kinds[kind])}, which it exceeds only {100 * share:.2g}% of the time"
                    )
                    found, rarest = (high, text), chance
        return found

    def _broken_peaks(self, trace: Trace, before: Indices) -> list[int]:
        """The last rows before gaps in the highest storms, where the storm had not begun to fall."""
        hours, left, found = trace.hours, trace.values.copy(), []
        for _ in range(min(self.storms, 1 + int((hours[-1] - hours[0]) / HOURS_PER_YEAR))):
            peak = left.argmax()
            near = before[np.abs(hours[before] - hours[peak]) <= STORM_HOURS]
            found += near[trace.values[near] >= 0.9 * trace.values[peak]].tolist()
            left[slice(*np.searchsorted(hours, hours[peak] + [-STORM_HOURS, STORM_HOURS]))] = -np.inf
        return found


def _chance(count: int, trials: int, probability: float) -> float:
    """The binomial probability of so many or more. Fewer than three make no pattern."""
    if count < max(3, 2 * trials * probability):
        return 1.0
    from scipy.special import bdtrc

    return float(bdtrc(count - 1, trials, probability))


@attrs.frozen
class ThinSeason(Check):
    """A record that lacks its winters describes its summers. Models and return levels use the same rule."""

    share: float = option(
        0.5, "A month is thin below this share of the average month's time.", above=0, below=1
    )

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        if not self.variables and trace.name != leading(trace.record.columns):
            return
        own = trace.record.select([trace.name])
        for notice in thin_seasons(own, self.share):
            assert own.time is not None
            within = np.isin(month_numbers(own.time) % 12, thin_months(own, self.share))
            yield trace.fault(notice.code, np.flatnonzero(within), str(notice))
