"""A sensor that repeats one value, or that has died."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway import Signal
from seaway.plugin import Flags, Floats, Indices, option
from seaway.plugin.checks import WAVES, Check, Fault, Trace
from seaway_plugins.checks.dead import dead_sensor, noise_for_waves
from seaway_plugins.checks.jumps import NEIGHBOUR_HOURS
from seaway_plugins.checks.nature import is_graded, period_name
from seaway_plugins.checks.wording import positions_in, spans

CODE = "stuck"
FEWEST_ROWS = 6
LONGEST_CALM_HOURS = 240.0
LONGEST_STORM_HOURS = 120.0
"""A record may rest on its lowest value in a calm, and on its highest while a storm is clipped."""
_PRIOR_ROWS = 30
_NEARBY = np.r_[-50:0, 1:51]
_MAGNITUDE_OF = {"wave_direction": "hs", "wind_direction": "wind_speed", "current_direction": "current_speed"}


@attrs.frozen
class Stuck(Check):
    """Coarse rounding repeats values too, so a run is judged by how readily the record repeats that value.

    - A run of 12 hours or more that is too long for chance is left out, but for its first value. A rest on
      the lowest value is a calm, and is doubted after ten days.
    - An Hs or a wind of next to nothing is a dead sensor if it begins or ends too suddenly for a calm, or
      lasts for days at a site without calms. It is left out, unless it recurs as ice does.
    - A day or more of next to no Hs, with mean periods longer than any of the site's real seas, is a buoy out
      of the water, and is left out.
    - In a signal, it looks for runs of 50 equal samples.
    """

    hours: float = option(12.0, "In a record, a run of equal values lasts at least this long.", above=0)
    samples: int = option(50, "In a signal, it has at least this many samples.", at_least=2)
    surprise: float = option(36.0, "Its chance in a sound record is below exp(-surprise).", above=0)

    def in_record(self, trace: Trace) -> Iterator[Fault]:
        dead = [*dead_sensor(trace, CODE), *noise_for_waves(trace, CODE)]
        yield from dead
        repeats = np.flatnonzero(trace.steps == 0)
        reach = FEWEST_ROWS - 2  # From the first repeat of the shortest run that counts to its last.
        if (repeats[reach:] - repeats[:-reach] == reach).any() and is_graded(trace):
            yield from _frozen(trace, self._overlong(trace, dead))

    def _overlong(self, trace: Trace, dead: list[Fault]) -> Indices:
        """The runs of a record that are too long for chance, and have no other cause."""
        starts, lengths = trace.runs
        long = np.flatnonzero(lengths >= FEWEST_ROWS)
        lasts = _duration(trace, starts[long], lengths[long])
        long = long[(lasts >= self.hours) & ~_at_rest(trace, starts[long], lasts)]
        for fault in dead:
            long = long[~np.isin(trace.rows[starts[long]], fault.rows)]
        if not len(long):
            return long
        surprise = _surprise(trace, long, 2 * FEWEST_ROWS) + _surprise_of_period(trace, long)
        return _unrivalled(trace, long[surprise > self.surprise])

    def in_signal(self, trace: Trace) -> Iterator[Fault]:
        if np.count_nonzero(trace.steps == 0) < self.samples - 1:
            return
        starts, lengths = trace.runs
        long = np.flatnonzero(lengths >= self.samples)
        if len(starts) > 1:
            surprising = _surprise(trace, long, self.samples) > self.surprise
            long = long[surprising & ~_on_a_shared_limit(trace, long) & is_graded(trace)]
        elif isinstance(trace.source, Signal) and len(trace.source.channels) > 1:
            return  # Simulations have many channels that never move.
        if len(long):
            where = spans(trace, starts[long], lengths[long], with_values=True)
            share = lengths[long].sum() / len(trace.values)
            text = (
                f"{trace.name} does not change: {where}. That is {share:.1%} "
                "of the signal. Screening kept it. If the sensor was stuck, cut that time out, since it "
                "lengthens a fatigue life."
            )
            yield trace.fault(CODE, positions_in(starts[long], lengths[long]), text)


def _surprise(trace: Trace, chosen: Indices, cap: int) -> Floats:
    """Minus the logarithm of the chance of some runs, from how the other runs of the same value end.

    Runs count up to `cap` rows only, so that a stuck sensor does not vouch for itself.
    """
    starts, lengths = trace.runs
    repeats, ends = np.minimum(lengths, cap) - 1, lengths < cap
    overall = (repeats.sum() + 0.5) / (repeats.sum() + ends.sum() + 1)
    values = trace.values[starts]
    kinds, kind = np.unique(values[chosen], return_inverse=True)
    if not len(kinds):
        return np.zeros(0)
    alike = np.flatnonzero(np.isin(values, kinds))
    which = np.searchsorted(kinds, values[alike])
    repeated = np.bincount(which, repeats[alike])[kind] - repeats[chosen]
    ended = np.bincount(which, ends[alike])[kind] - ends[chosen]
    chance = (repeated + _PRIOR_ROWS * overall) / (repeated + ended + _PRIOR_ROWS)
    # The rounding may be coarser in one part of a record, so the runs nearby count too.
    around = (chosen[:, None] + _NEARBY) % len(starts)
    near_repeats, near_ends = repeats[around].sum(axis=1), ends[around].sum(axis=1)
    nearby = near_repeats / (near_repeats + near_ends + 1) if len(starts) > len(_NEARBY) else 0.0
    return -np.log(np.maximum(np.maximum(chance, nearby), overall)) * (lengths[chosen] - 1)


def _unrivalled(trace: Trace, chosen: Indices) -> Indices:
    """Those of some runs that are three times as long as the tenth longest of the same value.

    Under very coarse rounding, runs last as long as the weather does, and the longest are no surprise.
    """
    starts, lengths = trace.runs
    values, rivals = trace.values[starts], np.zeros(len(chosen))
    for value in np.unique(values[chosen]):
        longest = np.sort(lengths[values == value])[::-1]
        rivals[values[chosen] == value] = longest[9] if len(longest) >= 10 else 0
    return chosen[lengths[chosen] >= 3 * rivals]


def _surprise_of_period(trace: Trace, chosen: Indices) -> Floats:
    """What is added where the period stands still together with hs."""
    name = period_name(trace, "tp") if trace.name == "hs" else None
    if name is None:
        return np.zeros(len(chosen))
    starts, lengths = (part[chosen] for part in trace.runs)
    period = trace.beside(name)
    chance = (np.count_nonzero(period[1:] == period[:-1]) + 1) / (np.count_nonzero(~np.isnan(period)) + 1)
    return -np.log(min(chance, 1)) * (lengths - 1) * _is_still(period, starts, lengths)


def _is_still(values: Floats, starts: Indices, lengths: Indices) -> Flags:
    """Whether another variable is constant too in each run."""
    same = values[positions_in(starts, lengths)] == np.repeat(values[starts], lengths)
    return np.logical_and.reduceat(same, np.cumsum(lengths) - lengths)


def _duration(trace: Trace, starts: Indices, lengths: Indices) -> Floats:
    """The hours that runs last, with the last row's own."""
    return (trace.hours[starts + lengths - 1] - trace.hours[starts]) * lengths / (lengths - 1)


def _at_rest(trace: Trace, starts: Indices, hours: Floats) -> Flags:
    """Runs that have another cause: a calm, a clipped storm, or the direction of nothing."""
    values = trace.values[starts]
    if trace.is_angle:
        magnitude = _MAGNITUDE_OF.get(trace.name, "")
        return trace.beside(magnitude)[starts] == 0 if trace.has(magnitude) else np.zeros(len(starts), bool)
    calm = (values == trace.values.min()) & (hours < LONGEST_CALM_HOURS)
    clipped = (values == trace.values.max()) & (hours < LONGEST_STORM_HOURS)
    return (calm | clipped) & _is_gradual(trace, starts)


def _is_gradual(trace: Trace, starts: Indices) -> Flags:
    """Whether the record came to each run as the sea would, or after a gap."""
    before = np.maximum(starts - 1, 0)
    return (trace.steps[before] <= 2 * trace.roughness) | (trace.intervals[before] > NEIGHBOUR_HOURS)


def _on_a_shared_limit(trace: Trace, chosen: Indices) -> Flags:
    """Runs on the highest or lowest value, where the signal rests again and again. That is clipping."""
    values = trace.values[trace.runs[0]]
    limits = [end for end in (values.min(), values.max()) if np.count_nonzero(values == end) >= 3]
    return np.isin(values[chosen], limits)


def _frozen(trace: Trace, runs: Indices) -> Iterator[Fault]:
    """The faults of some runs in a record. The first value of each stays, as it was probably measured."""
    starts, lengths = (part[runs] for part in trace.runs)
    calm = (trace.values[starts] == trace.values.min()) & _is_gradual(trace, starts) & (not trace.is_angle)
    certain = ~calm & trace.standard
    for chosen, sure in ((certain, True), (~certain, False)):
        if not chosen.any():
            continue
        first, length = starts[chosen], lengths[chosen]
        others = [name for name in WAVES if trace.name == "hs" and trace.has(name)]
        also = [name for name in others if _is_still(trace.beside(name), first, length).all()]
        text = f"{trace.name} does not change: {spans(trace, first, length, with_values=True)}."
        if not sure:
            text += " The values were kept, as they may be real. If not, leave that time out (--exclude)."
        yield trace.fault(CODE, positions_in(first + 1, length - 1), text, certain=sure, also=also)
