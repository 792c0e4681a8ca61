"""Reasons to doubt a linear response, and what of a record it leaves unused."""

import numpy as np

from seaway.interfaces.base import name_of
from seaway.interfaces.joint import JointModel
from seaway.response import moments as sums
from seaway.response.base import States
from seaway.response.course import DIRECTION
from seaway.response.frequencies import HIGHEST
from seaway.response.moments import Moments
from seaway.response.seas import SYSTEMS
from seaway.response.settings import Linear
from seaway.response.transfer import Transfer
from seaway.values.arrays import Floats
from seaway.values.measured_spectra import MeasuredSpectra
from seaway.values.notices import Notice

DOUBT = 0.02
"""The share of a result that may rest on an assumption before that draws a warning."""
_UNMEASURED = 0.1
"""A larger share of the variance from above the measured bands draws a warning."""


def about_sums(transfer: Transfer, settings: Linear, shares: Floats, period: str) -> list[str]:
    """`shares` is a row of sums over the variance. The doubts about the operator itself follow."""
    low, high = transfer.trusted
    advice = f"outside {low:.3g} to {high:.3g} rad/s. Let the operator fall off, or cut the spectrum."
    if transfer.table and settings.beyond == "constant" and high < HIGHEST / 3:
        advice = (
            f"outside the operator's table ({low:.3g} to {high:.3g} rad/s), where it is held at its end "
            'values. Check the unit of its first column. Then extend the table, or set beyond = "zero".'
        )
    symbol = period.capitalize()
    unmatched = (
        f"In some sea states that matter, no {name_of(settings.spectrum)} spectrum has their {symbol}, so "
        f"Tp was taken as {sums.PEAK_PER_PERIOD.get(period)} {symbol}. Use another spectrum."
    )
    extreme = f"Sea states with {symbol} outside 0.5 to 100 s matter, and were moved to those ends."
    possible = {
        sums.OUTSIDE: Notice(f"Part of the response comes from frequencies {advice}", "beyond-operator"),
        sums.UNMATCHED: Notice(unmatched, "unmatched-period"),
        sums.EXTREME: Notice(extreme, "unmatched-period"),
    }
    doubts = [*(text for key, text in possible.items() if shares[key] > DOUBT), *transfer.doubts()]
    asked = settings.spreading is not None or settings.course() is not None
    if asked and not transfer.has_headings and transfer.own_headings is None:
        text = "The operator has no headings, so it was taken to be the same from all sides."
        doubts.append(Notice(text, "no-headings"))
    return doubts


def unused_directions(transfer: Transfer, settings: Linear, offered: States, used: States) -> list[str]:
    """A notice, if some sea states have a direction that does not decide their heading."""
    if settings.vessel_heading is not None or np.isnan(offered.get(DIRECTION, np.nan)).all():
        return []
    why = "the operator is not given by heading. The response is the same from all sides"
    if transfer.has_headings:
        why = (
            "the vessel is taken to keep its heading to the waves. For a fixed course, give `vessel_heading`"
        )
    subject = "The record's main wave direction was" if DIRECTION in used else "The record's directions were"
    return [Notice(f"{subject} set aside, because {why}.", "direction-set-aside")]


def unmeasured(
    moments: Moments, spectra: MeasuredSpectra, hs: Floats, period: Floats, name: str
) -> tuple[str, ...]:
    """A notice, if the operator answers to shorter waves than were measured."""
    usual = (hs > 0) & (period > 0)
    if not usual.any():
        return ()
    top = float(spectra.omega[-1])
    share = moments.share_above(float(np.median(hs[usual])), float(np.median(period[usual])), name, top)
    text = (
        f"The measured spectra end at {top / 2 / np.pi:.3g} Hz, and in a usual sea about {share:.0%} of the "
        'response\'s variance lies above that. Compare with sea = "total".'
    )
    return (Notice(text, "beyond-spectra", serious=True),) if share > _UNMEASURED else ()


def left_by_model(model: JointModel, *, spectra: bool, directions: bool) -> tuple[str, ...]:
    """What was read with a model's record that the model lacks. Spectra and directions count if asked for."""
    if model.record is None:
        return ()
    lacking, found = set(model.record.account.origins) - set(model.names), []
    advice = "To use them, give the record itself, as in long_term(response, record, storms=True)."
    has_spectra = model.record.spectra is not None
    has_systems = {name for names in SYSTEMS for name in names[:2]} <= lacking
    if spectra if has_spectra else has_systems:
        what = "spectra" if has_spectra else "wind sea and swell"
        found.append(
            Notice(f"The model lacks its record's {what}, so they were set aside. {advice}", "sea-set-aside")
        )
    if directions and DIRECTION in lacking:
        text = f"The model lacks its record's directions, so they were set aside. {advice}"
        found.append(Notice(text, "direction-set-aside"))
    return tuple(found)
