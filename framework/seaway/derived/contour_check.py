"""A contour held against its own data, and against physics."""

from collections.abc import Iterator

import attrs
import numpy as np

from seaway.report.wording import worded
from seaway.values.arrays import Flags
from seaway.values.contour import Contour
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import (
    HOURS_PER_YEAR,
    LARGEST,
    PERIODS,
    SEPARATION_HOURS,
    breaking_height,
    in_years,
    with_unit,
)

STORM_HOURS = 12
"""The longest mean stay outside a contour that still excuses finding few events there."""
PERIOD_MARGIN = 1.1
"""Swell and storms both bring long periods, and tangents that count each apart end a little short."""
STORMS_MARGIN = 2
"""The storms due outside are scaled from the 1-year levels, which is good to about this factor."""
SIGNIFICANCE = 0.01
EXTRAPOLATION = 10
"""A return period beyond this many record lengths draws a warning."""


def checked(contour: Contour, record: Record | None) -> Contour:
    """The contour with its counts of observations outside, and with every warning that applies."""
    steep = (*_too_large(contour), *_too_steep(contour))
    warnings: list[str] = []
    if record is None:
        return attrs.evolve(contour, warnings=(*contour.warnings, *steep))
    beyond = ~contour.contains(record)
    outside, events = count_states(record, beyond)
    expected = record.states * contour.outside_probability
    years, storms = record.states * contour.state_hours / HOURS_PER_YEAR / record.time_share, None
    if contour.storms_per_year is None:
        many, few = _too_many(events, expected), _too_few(outside, events, expected, contour.state_hours)
        due = f"{expected:.3g}"
    else:
        years = record.observed_years or years
        storms = contour.storms_per_year * years
        many, few = _too_many(events, storms * STORMS_MARGIN), _improbably_few(events, storms / STORMS_MARGIN)
        due = f"{storms:.3g} events"
    reasons = list(_exceeded_maxima(contour, record, years)) if contour.closed else []
    tally = f"{_states(record, outside, events)} outside it"
    tally += "" if storms is None and np.isnan(expected) else f", where {due} would be expected"
    if reasons or many:
        text = f"The data contradict this contour: {tally}."
        if reasons:
            text += f" Its {', and its '.join(reasons)}."
        warnings.append(Notice(f"{text} It is unsafe to design to.", code="contradicted", serious=True))
    elif few:
        text = f"The data suggest that this contour is too large: {tally}. It is likely conservative."
        warnings.append(Notice(text, code="large-contour"))
    if contour.return_period > EXTRAPOLATION * years:
        text = (
            f"A return period of {in_years(contour.return_period)} far exceeds the {in_years(years, 2)} "
            "observed. The contour rests on the model's tail, which these data cannot confirm."
        )
        warnings.append(Notice(text, code="short-record"))
    return attrs.evolve(
        contour,
        outside=outside,
        expected_outside=expected,
        storms_outside=None if record.time is None else int(events),
        expected_storms_outside=storms,
        warnings=(*warnings, *contour.warnings, *steep),
    )


def count_states(record: Record, rows: Flags) -> tuple[float, float]:
    """The sea states in some rows, and the separate events that they form."""
    states = int(rows.sum()) if record.weights is None else float(record.weights[rows].sum())
    if record.time is None or not states:
        return states, states
    gaps = np.diff(record.time[rows]) > np.timedelta64(round(SEPARATION_HOURS), "h")
    return states, 1 + int(gaps.sum())


def _too_many(events: float, expected_states: float) -> bool:
    """Events are about Poisson, with a mean of at most the expected states, however long storms last."""
    from scipy.special import gammainc

    return events > expected_states and bool(gammainc(events, expected_states) < SIGNIFICANCE)


def _too_few(states: float, events: float, expected: float, state_hours: float) -> bool:
    per_event = max(states / max(events, 1), STORM_HOURS / state_hours, 1)
    return _improbably_few(states / per_event, expected / per_event)


def _improbably_few(events: float, expected: float) -> bool:
    from scipy.special import gammaincc

    return bool(gammaincc(events + 1, expected) < SIGNIFICANCE)


def _exceeded_maxima(contour: Contour, record: Record, years: float) -> Iterator[str]:
    """Each variable that passes the contour's largest value more often than its return period allows."""
    for name in contour.variables:
        level, unit = contour[name].max(), record.unit(name)
        margin = PERIOD_MARGIN if contour.counts_storms and name in PERIODS else 1
        _, events = count_states(record, record[name] > margin * level)
        if _too_many(events, years / contour.return_period):
            digits = 2 if level < 9.95 and record[name].max() > 1.05 * level else 3
            yield (
                f"{contour.return_period:g}-year {worded(name)} is {with_unit(level, unit, digits)}, "
                f"while the record holds {with_unit(record[name].max(), unit, digits)}"
            )


def _states(record: Record, states: float, events: float) -> str:
    text = "1 sea state" if states == 1 else f"{states:,.0f} sea states"
    if record.time is not None and states > 1:
        text += " in one event" if events == 1 else f" in {events:,.0f} separate events"
    return text + (" lies" if states == 1 else " lie")


def _too_large(contour: Contour) -> Iterator[str]:
    for name in contour.variables:
        top = contour[name].max()
        if top > LARGEST.get(name, np.inf):
            text = (
                f"The contour's {worded(name)} reaches {with_unit(top, contour.units.get(name, ''))}, well "
                "above anything measured at sea. The model's tail is not credible that far out."
            )
            yield Notice(text, code="implausible-level", serious=True)


def _too_steep(contour: Contour) -> Iterator[str]:
    for name in (name for name in PERIODS if {"hs", name} <= set(contour.variables)):
        if (contour["hs"] > breaking_height(contour[name])).any():
            text = (
                f"Part of the contour is steeper than waves can stand: Hs is over 1/7 of the wave length at "
                f"{worded(name)}. Such sea states do not occur, so responses to them are too high."
            )
            yield Notice(text, code="steep-contour")
