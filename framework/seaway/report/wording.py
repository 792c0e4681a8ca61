"""Variables and methods as engineers write them. Files and results.json keep the names that code uses."""

import functools
import re
import tomllib
from collections.abc import Iterable
from importlib import resources

from seaway.values.variables import HOURS_PER_YEAR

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
_TYPED = r"`[^`]*`|--[a-z-]+ [\w-]+"
_ALONE = r"""(?<![\w./\\'"=\[-])(?<!= )({})(?![\w'"=/\\-]|\.\w| =)"""
_DEFAULT = re.compile(r"(^|; | of | over )default(?=[:,]|$)")
_MEASURED = re.compile(r"\((m/s) ((?:at|over) [^()]*)\)")
_LARGE = re.compile(r"(?<![\w.])\d\.\d+e\+0[3-8](?!\w)")
_CLASS = re.compile(r"\[(-?[\d.]+), (-?[\d.]+)\)")
_FIRST_WORD = re.compile(r"(?:[a-z]{3,}(?:-[a-z]+)*|a|an|as|at|by|in|no|of|on|to|up|p\d+)(?![\w./=-])")
_WEEK_HOURS = 168


def worded(text: str) -> str:
    """Running text with symbols or words for the standard variables and methods: 'Hs by wave direction'."""
    pattern, words, alone = _vocabulary()
    if text in alone:
        return alone[text]
    if edges := _CLASS.fullmatch(text):
        return (" to " if "-" in text else "\N{EN DASH}").join(edges.groups())
    text = _LARGE.sub(lambda match: f"{float(match[0]):,.0f}", text)
    text = _DEFAULT.sub(lambda match: f"{match[1]}{'the ' * (len(match[1]) > 2)}default model", text)
    return _MEASURED.sub(r"\2 (\1)", pattern.sub(lambda match: words.get(match[1], match[0]), text))


def entry(text: str) -> str:
    """A cell or a notice. It gets a capital only if it starts with one of seaway's names, not a user's."""
    first = _vocabulary()[0].match(text)
    return heading(text) if (first and first[1]) or _DEFAULT.match(text) else worded(text)


def heading(text: str) -> str:
    """A title or the head of a column, which starts with a capital unless it starts with a symbol."""
    text = worded(text)
    return text[0].upper() + text[1:] if _FIRST_WORD.match(text) else text


def label(text: str) -> str:
    """A variable by itself in full, 'Significant wave height Hs (m)'; any other text as a heading."""
    name, bracket, unit = text.partition(" (")
    if name not in _NAMES:
        return heading(text)
    return heading(" ".join(_NAMES[name]).rstrip() + bracket + unit)


def period_words(years: float) -> str:
    """A return period, in hours if it is a week or less: '3 hours', '50 years'."""
    hours = years * HOURS_PER_YEAR
    number, unit = (f"{hours:.4g}", "hour") if hours <= _WEEK_HOURS else (f"{years:g}", "year")
    return f"{number} {unit}" if number == "1" else f"{number} {unit}s"


def period_name(years: float) -> str:
    """The same in front of a noun: '3-hour', '50-year'."""
    return period_words(years).replace(" ", "-").removesuffix("s")


def in_words(items: Iterable[str]) -> str:
    """A list in a sentence: 'a, b and c'."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


@functools.cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
    """What finds a name, the words for each, and the words for those that must stand alone."""
    methods = tomllib.loads(resources.files(__package__).joinpath("names.toml").read_text(encoding="utf-8"))
    words = {name: symbol or full for name, (full, symbol) in _NAMES.items()} | methods["anywhere"]
    return re.compile(f"{_TYPED}|{_ALONE.format('|'.join(words))}"), words, methods["alone"]
