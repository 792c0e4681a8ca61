"""Units as files spell them, and their factors to SI."""

import functools
import math
import re

_UNITS = (
    ("m", 1.0, r"m|met(er|re|ro)s?"),
    ("m", 0.01, r"cm|centimet(er|re)s?"),
    ("m", 0.1, r"dm"),
    ("m", 0.001, r"mm|millimet(er|re)s?"),
    ("m", 0.3048, r"ft|feet|foot"),
    ("m", 0.0254, r"in|inch(es)?"),
    ("m", 1852.0, r"nmi"),
    ("s", 1.0, r"s|secs?|seconds?|se[kg]|sekunden?|segundos?|secondes?|seconden"),
    ("m/s", 1.0, r"m(/|per)?s(ec)?(-1)?|mps|met(er|re)s?((/|per)s(ec(ond)?)?|s(ec(ond)?)?-1)"),
    ("m/s", 0.01, r"cm/s(ec)?|cms-1"),
    ("m/s", 1852 / 3600, r"kts?|kn|knots?"),
    ("m/s", 1 / 3.6, r"km/?hr?(-1)?|kph"),
    ("m/s", 0.44704, r"mph|mi/h"),
    ("m/s", 0.3048, r"ft/s(ec)?|fts-1|fps"),
    ("deg", 1.0, r"(deg(r|rees?|rés?|s)?|°|º|grad(os|en|er)?),?(t|true|t?n|north|from|comingfrom)?|dn"),
    ("deg", 180 / math.pi, r"rad(ians?)?"),
)
_PATTERNS = [(re.compile(pattern), unit, factor) for unit, factor, pattern in _UNITS]
_OTHERS = re.compile(
    r"-|1|%|[hkm]?pa|mb(ar)?|(deg|°)[cf]|k|hz|s-1|1/s|rad/s|[km]?n(-?m)?|[km]?w(/m)?|rpm|utc|gmt|yr|mo|dy|hr?|mn|min|hhmm|m/m"
    r"|y{2,4}.?mm.*|dd.mm.*|mm.dd.*|hh:mm.*|iso.?8601|degrees?(east|west)|\w+since.*"
)
# Code pages garble the degree sign, and a convention may stand in place of the unit.
_AN_ANGLE = re.compile(
    r"deg|grad|°|º|.?.?$|going|to\b|towards|coming|from|true|naut|.*convention|0 ?[=-]|n ?= ?0"
)


def conversion(unit: str) -> tuple[str, float] | None:
    """The SI unit of a length, time, speed or angle, and the factor to it; None for any other."""
    text = _squeezed(unit)
    if unit.strip() == "kN":
        return None
    return next(((si, factor) for pattern, si, factor in _PATTERNS if pattern.fullmatch(text)), None)


def factor_to(wanted: str, unit: str) -> float | None:
    """The factor from a unit to a wanted SI unit, or None if it is of another kind. No unit means SI."""
    found = conversion(unit) or conversion(unit.partition(",")[0])  # As in `m, spectral`.
    if found is not None:
        return found[1] if found[0] == wanted else None
    if wanted == "deg" and _AN_ANGLE.match(unit.lower()) and not is_unit(unit.replace("-", "?")):
        return 1.0
    return 1.0 if unit.strip() in ("", "unk", "unknown") else None


@functools.lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    """Tell a unit from a name or a value.

    Args:
        text: a cell, such as "m/s".

    Returns:
        Whether it reads as a unit.
    """
    return conversion(text) is not None or _OTHERS.fullmatch(_squeezed(text)) is not None


def _squeezed(unit: str) -> str:
    text = unit.lower().replace("⁻¹", "-1").replace("\u2212", "-").replace("â", "")
    return re.sub(r"^units? ?[=:]|[\s$^{}*.·_()\[\]\"]", "", text)
