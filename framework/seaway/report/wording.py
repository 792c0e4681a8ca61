"""The names of variables as engineers write them. Files and results.json keep the names that code uses."""

import re
from collections.abc import Iterable

_NAMES = {
    "hs": ("significant wave height", "Hs"),
    "tz": ("zero-crossing period", "Tz"),
    "tp": ("peak period", "Tp"),
    "te": ("energy period", "Te"),
    "tm01": ("mean period", "Tm01"),
    "tm02": ("zero-crossing period", "Tm02"),
    "tm": ("mean period", "Tm"),
    "hm0": ("significant wave height", "Hm0"),
    "hmax": ("largest wave height", "Hmax"),
    "hs_sea": ("wind-sea Hs", ""),
    "tp_sea": ("wind-sea Tp", ""),
    "direction_sea": ("wind-sea direction", ""),
    "hs_swell": ("swell Hs", ""),
    "tp_swell": ("swell Tp", ""),
    "direction_swell": ("swell direction", ""),
    "wind_speed": ("wind speed", ""),
    "wave_direction": ("wave direction", ""),
    "wind_direction": ("wind direction", ""),
    "peak_direction": ("peak direction", ""),
    "current_speed": ("current speed", ""),
    "current_direction": ("current direction", ""),
    "water_level": ("water level", ""),
    "max_height": ("highest wave", ""),
    "max_crest": ("highest crest", ""),
    "largest_range": ("largest range", ""),
}
"""The words for each name, and its symbol if it has one."""
# What is quoted, or is part of a key, a flag or a file's name, is for typing, and must stay as it is.
_NAME = re.compile(rf"""`[^`]*`|(?<![\w./\\'"=\[-])({"|".join(_NAMES)})(?![\w'"=/\\-]|\.\w| =)""")
_FIRST_WORD = re.compile(r"(?:[a-z]{3,}(?:-[a-z]+)*|a|at|by|in|of|to|p\d+)(?![\w./=-])")


def worded(text: str) -> str:
    """Running text with symbols or words for the standard variables: 'Hs by wave direction'."""

    def written(match: re.Match[str]) -> str:
        words, symbol = _NAMES.get(match[1], (match[0], ""))
        return symbol or words

    return _NAME.sub(written, text)


def heading(text: str) -> str:
    """A title or the head of a column, which starts with a capital unless it starts with a symbol."""
    text = worded(text)
    return text[0].upper() + text[1:] if _FIRST_WORD.match(text) else text


def label(text: str) -> str:
    """A variable by itself in full, 'Significant wave height Hs (m)'; any other text as a heading."""
    name, bracket, unit = text.partition(" (")
    if name not in _NAMES:
        return heading(text)
    full = " ".join(_NAMES[name]).rstrip()
    return full[0].upper() + full[1:] + bracket + unit


def in_words(items: Iterable[str]) -> str:
    """A list in a sentence: 'a, b and c'."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
