"""What of a record describes its seas best: its spectra, its wind sea and swell, or its total sea."""

from collections.abc import Mapping

import attrs
import numpy as np

from seaway.interfaces.base import name_of
from seaway.physics.directions import compass, has_directions
from seaway.response.course import DIRECTION
from seaway.response.settings import Linear
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError
from seaway.values.measured_spectra import MeasuredSpectra, variances_of
from seaway.values.notices import Notice
from seaway.values.variables import PERIODS

ROW = "_row"
"""The column that gives each sea state the row of its measured spectrum, or NaN."""
SYSTEMS = (("hs_sea", "tp_sea", "direction_sea"), ("hs_swell", "tp_swell", "direction_swell"))
_WORDS = {"spectra": "measured spectra", "wind-sea-and-swell": "wind sea and swell"}
_NO_WAVES = 0.3
"""In metres. A lower system may lack its period."""


@attrs.frozen(eq=False, kw_only=True)
class Sea:
    """The columns that a response reads beside hs and a period, their name in words, and what is unused."""

    columns: dict[str, Floats]
    words: str
    notices: tuple[str, ...]


def completed(columns: Mapping[str, Floats], spectra: MeasuredSpectra | None) -> dict[str, Floats]:
    """With the total sea's height, period and direction, where only its parts have them."""
    found = dict(columns)
    if DIRECTION not in found and spectra is not None and spectra.harmonics is not None:
        found[DIRECTION] = compass(np.nansum(variances_of(spectra) * spectra.harmonics[..., 0], axis=1))
    if not _has_systems(found):
        return found
    sea, swell = (np.nan_to_num(found[names[0]]) for names in SYSTEMS)
    found.setdefault("hs", np.hypot(found["hs_sea"], found["hs_swell"]))
    if not found.keys() & set(PERIODS):
        found["tp"] = np.where(sea > swell, found["tp_sea"], found["tp_swell"])
    if DIRECTION not in found and all(names[2] in found for names in SYSTEMS):
        found[DIRECTION] = np.where(sea > swell, found["direction_sea"], found["direction_swell"])
    return found


def sea_of(
    columns: Mapping[str, Floats],
    spectra: MeasuredSpectra | None,
    period: str,
    settings: Linear,
    *,
    turns: bool,
) -> Sea:
    """`turns` tells whether the operator has all headings, so that each wave can come from its own side."""
    offered = {"spectra": spectra is not None, "wind-sea-and-swell": _has_systems(columns), "total": True}
    kind = _chosen_kind(offered, settings)
    total = total_words(period, settings)
    if kind == "spectra":
        assert spectra is not None
        usable, used, words = _by_spectra(spectra, turns)
    elif kind == "wind-sea-and-swell":
        usable, used, words = _by_systems(columns, settings, turns)
    else:
        usable, used, words = np.ones(columns["hs"].shape, bool), {}, total
    if turns and used and DIRECTION in columns:
        used[DIRECTION] = columns[DIRECTION]
    passed_over = [key for key in list(offered)[: list(offered).index(kind)] if offered[key]]
    notices = [_set_aside(key, words) for key in passed_over[:1]]
    notices += _fallback(usable, ~np.isnan(columns["hs"] + columns[period]), kind, total)
    if kind == "wind-sea-and-swell":
        notices += _shortfall(columns, usable)
    return Sea(columns=used, words=words, notices=tuple(notices))


def total_words(period: str, settings: Linear) -> str:
    """What stands for a sea that has only its height and a period."""
    return f"hs and {period} of the total sea, as {name_of(settings.spectrum)} spectra"


def whole_systems(columns: Mapping[str, Floats]) -> Flags:
    """The sea states whose wind sea and swell are known, and add up to about the total."""
    whole = np.ones(columns["hs"].shape, bool)
    for height, period, _ in SYSTEMS:
        whole &= (columns[period] > 0) | ~(columns[height] >= _NO_WAVES)
    known = ~(np.isnan(columns["hs_sea"]) & np.isnan(columns["hs_swell"]))
    return whole & known & (np.abs(_summed(columns) - columns["hs"]) <= 0.15 + 0.15 * columns["hs"])


def _summed(columns: Mapping[str, Floats]) -> Floats:
    return np.hypot(*(np.nan_to_num(columns[names[0]]) for names in SYSTEMS))


def _has_systems(columns: Mapping[str, Floats]) -> bool:
    return all(name in columns for names in SYSTEMS for name in names[:2])


def _chosen_kind(offered: Mapping[str, bool], settings: Linear) -> str:
    """The one that was asked for, or else the first that the record offers."""
    best = "total" if settings.period else next(key for key, has in offered.items() if has)
    kind: str = settings.sea or best
    if not offered[kind]:
        needed = "spectra" if kind == "spectra" else "hs_sea, tp_sea, hs_swell and tp_swell"
        raise SeawayError(f'sea = "{kind}" needs a record with {needed}, and this one lacks that.')
    return kind


def _by_spectra(spectra: MeasuredSpectra, turns: bool) -> tuple[Flags, dict[str, Floats], str]:
    """The rows that have a spectrum, the columns that are used, and the words for them."""
    usable = np.isfinite(spectra.moment(0))
    used = {ROW: np.where(usable, np.arange(len(usable)), np.nan)}
    directed = turns and bool(has_directions(spectra).any())
    return usable, used, f"the record's measured {'directional ' if directed else ''}spectra"


def _by_systems(
    columns: Mapping[str, Floats], settings: Linear, turns: bool
) -> tuple[Flags, dict[str, Floats], str]:
    """The same for wind sea and swell."""
    used = {
        name: columns[name] for names in SYSTEMS for name in names[: 3 if turns else 2] if name in columns
    }
    directed = DIRECTION in columns and any(names[2] in used for names in SYSTEMS)
    words = f"wind sea and swell, as {name_of(settings.spectrum)} spectra"
    return whole_systems(columns), used, f"{words}, each from its own direction" if directed else words


def _set_aside(kind: str, words: str) -> Notice:
    return Notice(
        f"The record's {_WORDS[kind]} were set aside for {words}. A resonance in swell can then be far too "
        f'low. Set sea = "{kind}" to use them.',
        code="sea-set-aside",
    )


def _fallback(usable: Flags, present: Flags, kind: str, total: str) -> list[Notice]:
    lacking = int((present & ~usable).sum())
    if lacking <= 0.001 * present.sum():
        return []
    how = (
        "lack measured spectra" if kind == "spectra" else "lack a wind sea and swell that add up to their Hs"
    )
    return [
        Notice(f"{lacking:,} of {present.sum():,} sea states {how}. They use {total}.", code="sea-fallback")
    ]


def _shortfall(columns: Mapping[str, Floats], usable: Flags) -> list[Notice]:
    parts, whole = (float((values[usable] ** 2).sum()) for values in (_summed(columns), columns["hs"]))
    if parts >= 0.9 * whole:
        return []
    text = (
        f"Wind sea and swell hold only {parts / whole:.0%} of the total sea's energy, so the response is too "
        'low. The record may have further swells, so set sea = "total".'
    )
    return [Notice(text, code="sea-shortfall", serious=True)]
