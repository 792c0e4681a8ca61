"""What the attributes of a dataset say about the quality of its values, after the CF conventions."""

import re
from typing import Any

import numpy as np

from seaway.reading.grid_axes import attribute
from seaway.reading.places import AXES
from seaway.reading.vocabulary import plain_words
from seaway.values.arrays import Flags, Floats
from seaway.values.table import Flag

_FLAG_WORDS = re.compile(r"\b(qc|qf|quality|control|flags?|status|qartod|primary|agg(regate)?|data)\b")
_FAULT = (
    r"bad|fail\w*|questionable|suspect|suspicious|doubtful|dubious|erroneous|errors?|invalid|rejected|spikes?"
    r"|poor|unreliable|out of range|outliers?|unusable|wrong|stuck|flat line"
)
_BAD = re.compile(rf"(?<!\bno )(?<!\bnot )\b({_FAULT})\b|\bnot (good|valid|usable|ok|passed)\b|do not use")
_MISSING = re.compile(r"\b(missing|no data|absent)\b")
_GOOD = re.compile(
    r"\b(good|pass\w*|ok|valid|accept\w*|correct\w*|best|excellent|unknown|unchecked|changed|nominal"
    rf"|interpolated|below detection|no (qc|quality)|not (evaluated|checked|used|tested)"
    rf"|(no|not) ({_FAULT}))\b"
)


def is_ancillary(dataset: Any, name: str) -> bool:
    """Whether another variable lists this one among its `ancillary_variables`."""
    return any(_lists(item, name) for item in dataset.variables.values())


def subjects_of(dataset: Any, name: str) -> list[str]:
    """The variables that list another as ancillary, or else the one after which it is named."""
    variables = {str(key): item for key, item in dataset.variables.items() if key != name}
    listing = [key for key, item in variables.items() if _lists(item, name)]
    return listing or [key for key in variables if plain_words(key) == _stem(name)]


def judges_rows(dataset: Any, name: str, clock: str | None) -> bool:
    """Whether a flag is that of the time or the position, or is named after nothing in particular."""
    whole = {"time", "position", str(clock).lower(), *AXES["latitude"], *AXES["longitude"]}
    subjects = subjects_of(dataset, name)
    return bool(whole & {*map(str.lower, subjects), _stem(name)}) or not (subjects or _stem(name))


def flag_of(variable: Any, heading: str, cells: Floats, covers: tuple[str, ...] | None) -> Flag | None:
    """What `flag_meanings` makes of the values of a flag. A meaning that is not plain settles nothing."""
    meanings = [plain_words(word) for word in re.split(r"[\s,]+", _text(variable, "flag_meanings").strip())]
    values, masks = _numbers(variable, "flag_values"), _numbers(variable, "flag_masks")
    if not any(meanings) or {len(values), len(masks)} - {0} != {len(meanings)}:
        return None
    good, bad = [], []
    for cell in np.unique(cells[np.isfinite(cells)]):
        if masks:
            bits = [int(cell) & int(mask) for mask in masks]
            holds = [bit == value for bit, value in zip(bits, values, strict=True)] if values else bits
        else:
            holds = [cell == value for value in values]
        verdicts = {_verdict(meaning, covers) for meaning, on in zip(meanings, holds, strict=True) if on}
        if "bad" in verdicts:
            bad.append(float(cell))
        elif verdicts == {"good"} or (masks and cell == 0 and not verdicts):
            good.append(float(cell))
    return Flag(column=heading, good=tuple(good), bad=tuple(bad), covers=covers)


def outside_valid_range(variable: Any, cells: Floats) -> Flags:
    """Where values lie beyond `valid_range`, `valid_min` or `valid_max`.

    Whole bounds of a packed variable are packed too, as CF asks; many files give real ones unpacked.
    """
    both = _numbers(variable, "valid_range")
    lower = both[:1] or _numbers(variable, "valid_min") or [-np.inf]
    upper = both[1:] or _numbers(variable, "valid_max") or [np.inf]
    bounds = np.array([lower[0], upper[0]])
    if np.isinf(bounds).all():
        return np.zeros(len(cells), bool)
    scale, offset = variable.encoding.get("scale_factor", 1.0), variable.encoding.get("add_offset", 0.0)
    stated = [attribute(variable, name) for name in ("valid_range", "valid_min", "valid_max")]
    whole = any(np.asarray(bound).dtype.kind in "iu" for bound in stated)
    stored = np.dtype(variable.encoding.get("dtype", float))
    if whole or stored.kind == "f":
        bounds = bounds * float(scale) + float(offset)
    slack = 1e-6 * np.abs(cells) + (abs(float(scale)) / 2 if stored.kind != "f" and scale != 1 else 0)
    with np.errstate(invalid="ignore"):
        return (cells + slack < bounds.min()) | (cells - slack > bounds.max())


def _lists(variable: Any, name: str) -> bool:
    return name.lower() in re.split(r"[\s,]+", str(attribute(variable, "ancillary_variables")).lower())


def _verdict(meaning: str, covers: tuple[str, ...] | None) -> str:
    if _BAD.search(meaning):
        return "bad"
    if _MISSING.search(meaning):  # A missing position spoils no wave height.
        return "good" if covers is None else "bad"
    return "good" if _GOOD.search(meaning) else "unknown"


def _stem(name: str) -> str:
    return " ".join(_FLAG_WORDS.sub(" ", plain_words(name)).split())


def _text(variable: Any, name: str) -> str:
    value = attribute(variable, name)
    return value if isinstance(value, str) else " ".join(map(str, np.ravel(value)))


def _numbers(variable: Any, name: str) -> list[float]:
    """An attribute as numbers, also where it was written as text."""
    return [float(found) for found in re.findall(r"-?\d+\.?\d*(?:e[+-]?\d+)?", _text(variable, name))]
