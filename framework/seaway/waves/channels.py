"""Which channel of a signal is the elevation."""

import re

from seaway.reading.units import conversion
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.signal import Signal

_NAMES = re.compile(r"elev|surface|(?<![a-z])eta(?![a-z])", re.IGNORECASE)


def channel_in_metres(signal: Signal, channel: str | None) -> tuple[Floats, list[str]]:
    """The named channel, the only one, or the only one named like an elevation; and warnings."""
    warnings: list[str] = []
    if channel is None:
        names = list(signal.channels)
        likely = names if len(names) == 1 else list(filter(_NAMES.search, names))
        if len(likely) != 1:
            listed = ", ".join(map(quoted, (likely or names)[:12]))
            raise SeawayError(
                f"there are {len(names)} channels. Name the elevation as `channel` (--channel): {listed}."
            )
        channel = likely[0]
        if len(names) > 1:
            text = f"Of {len(names)} channels, {quoted(channel)} is taken as the elevation."
            warnings.append(Notice(text, "ambiguous-column"))
    values, unit = signal[channel], signal.units.get(channel, "").strip()
    si, factor = conversion(unit) or (unit, 1.0)
    if si == "m" and factor != 1:
        text = f"The elevation was converted from {unit} to metres."
        return values * factor, [*warnings, Notice(text, "conversion")]
    if si not in ("", "-", "m"):
        text = f"The channel is in {quoted(unit)}, but results are labelled as if it were in metres."
        warnings.append(Notice(text, "mixed-units"))
    return values, warnings
