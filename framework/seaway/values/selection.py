"""Records that hold only a selection of their time, such as the sea states of one sector."""

import numpy as np

from seaway.values.circular import TURN, opening, wrapped
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

_SHORTEST_GAP_HOURS, _LONGEST_GAP_HOURS = 12.0, 60 * 24.0
"""The weather comes and goes within these. Shorter gaps are lost readings, and longer ones are outages."""
_FEWEST_GAPS, _GAPS_A_YEAR = 8, 5.0
_LONGEST_STATE_HOURS = 6.0


def cut_notices(record: Record) -> list[Notice]:
    """A warning if a record looks cut to one sector, and nothing says how many years it was cut from.

    The signs are many gaps of the length of a spell of weather, which together take most of the time; or
    fewer of them beside directions that fill one arc up to its edges.
    """
    step = record.spacing_hours or record.state_hours
    if record.time is None or step is None or record.time_share < 1 or step > _LONGEST_STATE_HOURS:
        return []
    gaps = np.diff(record.time) / np.timedelta64(1, "h") - step
    spells = gaps[(gaps >= _SHORTEST_GAP_HOURS) & (gaps <= _LONGEST_GAP_HOURS)]
    observed = record.states * step
    if len(spells) < max(_FEWEST_GAPS, _GAPS_A_YEAR * (observed + spells.sum()) / HOURS_PER_YEAR):
        return []
    arc = _arc(record)
    if arc is None and spells.sum() < 0.7 * observed:
        return []
    span = (gaps.sum() + step * len(record)) / HOURS_PER_YEAR
    text = (
        f"The record looks cut to {arc or 'one sector or condition'}, as its sea states cover "
        f"{observed / HOURS_PER_YEAR:.3g} of the {span:.3g} years that they span, in {len(spells) + 1:,} "
        "spells. Return periods then count only the time spent in it, so its levels come out too high. Give "
        "the whole record and ask for `sectors`, or give `observed_years`, the time that it was cut from."
    )
    return [Notice(text, code="cut-record", serious=True)]


def _arc(record: Record) -> str | None:
    """The directions, if they end as abruptly as a cut leaves them."""
    for name in filter(record.is_angle, record.variables):
        angles = record[name][~np.isnan(record[name])]
        if 2 * len(angles) < len(record):
            continue
        angles = wrapped(angles, opening(angles))
        low, high = angles.min(), angles.max()
        edge = (high - low) / 20
        at_edges = np.mean((angles <= low + edge) | (angles >= high - edge))
        if high - low <= TURN / 2 and at_edges >= 0.02:
            return f"a {name.replace('_', ' ')} from {low % TURN:.0f} to {high % TURN:.0f} degrees"
    return None
