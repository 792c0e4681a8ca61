"""The time that the rows of a record stand for: from their times, their weights, or the user."""

from typing import Any

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions
from seaway.reading.ledger import Ledger
from seaway.reading.timing import HOUR, Rhythm, rhythm
from seaway.values.arrays import Flags, Floats
from seaway.values.coverage import contradicted_years
from seaway.values.errors import SeawayError
from seaway.values.record import Record, Sampling, samplings_of
from seaway.values.variables import HOURS_PER_YEAR, leading

NOMINAL_STATES = 100_000
_WHOLE = 0.95
"""Times that cover this share of `observed_years` are all of it, which was only rounded."""


def overridden(record: Record, options: ReadOptions) -> Record:
    """The record with the user's `state_hours` and `observed_years`. Neither changes what the times cover."""
    if options.state_hours is None and options.observed_years is None:
        return record
    hours = options.state_hours or record.state_hours
    known = record.spacing_hours or (record.state_hours if record.time is not None else None)
    spacing = known or hours
    if options.observed_years is not None:
        spacing = options.observed_years * HOURS_PER_YEAR / (record.states or 1)
    sampling = {
        name: attrs.evolve(
            own,
            state_hours=options.state_hours or own.state_hours,
            spacing_hours=own.spacing_hours * (spacing / known if spacing and known else 1),
        )
        for name, own in samplings_of(record).items()
    }
    share = known / spacing if known and spacing and record.time is not None else 1.0
    return attrs.evolve(
        record,
        state_hours=hours,
        spacing_hours=None if spacing == hours else spacing,
        time_share=share if share < _WHOLE else 1.0,
        sampling=sampling,
        warnings=(*record.warnings, *contradicted_years(record, options.observed_years)),
    )


def seconds_of(record: Record) -> Any:
    """The time of each row, in whole seconds since 1970."""
    return np.asarray(record.time).astype(np.int64)


def timing_of(record: Record, ledger: Ledger) -> dict[str, Any]:
    """The duration of the sea states of the leading variable, and of each that differs from it."""
    seconds, lead = seconds_of(record), leading(record.columns)
    found: dict[bytes, Sampling | None] = {}
    each = {}
    for name in sorted(record.columns, key=lambda name: name != lead):
        present = ~np.isnan(record[name])
        key = np.packbits(present).tobytes()
        if key not in found:
            beat = rhythm(seconds[present])
            found[key] = _sampling(beat, present) if beat else None
            if beat and name == lead:
                _report(beat, name, seconds[present], ledger)
        each[name] = found[key]
    shared = each.pop(str(lead))
    if shared is None:
        return {}
    relative = {name: _beside(own, shared) for name, own in each.items() if own and own is not shared}
    sampling = {name: own for name, own in relative.items() if own is not None}
    return {
        "state_hours": shared.state_hours,
        "spacing_hours": None if shared.spacing_hours == shared.state_hours else shared.spacing_hours,
        "weights": shared.factors if record.weights is None else record.weights,
        "sampling": sampling,
    }


def _beside(own: Sampling, shared: Sampling) -> Sampling | None:
    """The sampling of a variable as a record keeps it beside that of its waves, or None if it is the same."""
    factors = own.factors
    if shared.factors is not None:
        factors = (1.0 if factors is None else factors) / shared.factors
    same_steps = (own.state_hours, own.spacing_hours) == (shared.state_hours, shared.spacing_hours)
    return None if factors is None and same_steps else attrs.evolve(own, factors=factors)


def _sampling(beat: Rhythm, present: Flags) -> Sampling:
    factors, states = None, float(present.sum())
    if beat.intervals is not None:
        factors = (beat.intervals / beat.interval)[np.maximum(np.cumsum(present) - 1, 0)]
        states = float(beat.intervals.sum() / beat.interval)
    hours, spacing = beat.interval / HOUR, beat.observed / states / HOUR
    return Sampling(
        state_hours=hours, spacing_hours=hours if np.isclose(spacing, hours) else spacing, factors=factors
    )


def _report(beat: Rhythm, name: str, seconds: Any, ledger: Ledger) -> None:
    hours = f"{beat.interval / HOUR:.3g} h"
    if not beat.regular:
        ledger.warn(
            "irregular-times",
            f"The times of {name} are irregular, so a sea state was set to {hours}. "
            "Contours refer to that duration, which `state_hours` (--state-hours) changes.",
        )
    elif beat.intervals is not None:
        listed = " and ".join(f"{length / HOUR:.3g} h" for length in np.unique(beat.intervals))
        change = np.datetime64(int(seconds[(beat.intervals != beat.intervals[0]).argmax()]), "s")
        ledger.warn(
            "interval-changes",
            f"The sampling interval of {name} changes between {listed}, first at {change}. Each row is "
            f"weighted by the time that it covers, in sea states of {hours}.",
        )


def weighted(record: Record, weights: Floats, options: ReadOptions, ledger: Ledger) -> Record:
    """A scatter table without its empty classes. Shares become numbers of sea states."""
    total = float(weights.sum())
    if not 0 < total < np.inf:
        raise SeawayError("the weights must add up to more than 0.")
    if (weights % 1).any() and any(abs(total / whole - 1) < 0.02 for whole in (1, 100, 1000)):
        if options.observed_years and options.state_hours:
            states = options.observed_years * HOURS_PER_YEAR / options.state_hours
        else:
            states = NOMINAL_STATES
            ledger.warn(
                "shares",
                f"The weights add up to {total:.4g}, so they are shares, and were scaled to {states:,} "
                "sea states. Give `observed_years` and `state_hours` for intervals that mean something.",
            )
        record = attrs.evolve(record, weights=weights * (states / total))
    ledger.drop(int((weights == 0).sum()), "a class without sea states")
    return record.take(weights > 0)
