"""The usual steps between a measured elevation and its statistics."""

from typing import Any

import numpy as np

from seaway.values.notices import Notice
from seaway.waves.cleaning import SLOW_SECONDS
from seaway.waves.record import Elevation


def prepared(
    raw: Elevation, *, outliers: str, detrend: str | float, reconstruct: float | None, seed: int
) -> tuple[Elevation, list[str]]:
    """The record without its spurious points and its trend and with its gaps filled, and what was done."""
    record = raw if outliers == "keep" else raw.cleaned()
    notices = list(record.warnings)
    if outliers == "strict":
        before, record = len(record.removed), record.without(record.outliers().flagged)
        text = (
            f"The strict rules left out {len(record.removed) - before:,} samples. They catch steep real "
            "waves too, so do not take extremes from this record."
        )
        notices.append(Notice(text, "outliers"))
    record = _detrended(record, detrend, notices)
    usual = 10.0 if outliers == "strict" else 0.0
    longest = usual if reconstruct is None else reconstruct
    if not longest:
        return record, notices
    filled = record.reconstructed(longest=longest, seed=seed)
    if len(filled.positions):
        text = f"{len(filled.positions):,} samples were filled with a simulated sea, not an observed one."
        notices.append(Notice(text, "filled-gaps"))
    return filled.record, notices


def _detrended(record: Elevation, detrend: Any, notices: list[str]) -> Elevation:
    if detrend != "auto":
        return record.detrended(detrend)
    record = record.detrended("linear")
    if record.duration <= 2 * SLOW_SECONDS or record.step >= 5:
        return record
    level = record.detrended(SLOW_SECONDS)
    share = 1 - np.nanvar(level.values) / np.nanvar(record.values)
    if not share > 0.05:
        return record
    text = (
        f"A tide or drift held {share:.0%} of the variance, and was removed by a moving mean over "
        f"{SLOW_SECONDS:g} s. Set `detrend` to choose otherwise."
    )
    notices.append(Notice(text, "tide-removed"))
    return level
