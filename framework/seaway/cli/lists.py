"""Lists on the command line as people type them: `--return-period 1 20 50` and `--return-period 1,20,50`.

The parser gives a flag one word, and takes any other word for a file. So the words are rewritten before it
sees them. A word that names a file is never taken for a value: what once ran keeps its meaning.
"""

import itertools
import os
import re
from collections.abc import Iterator, Mapping, Sequence

from seaway.cli.flags import Flag
from seaway.values.errors import SeawayError, quoted

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_TIME = r"\d{4}[-\d:TZ]*"
_FIGURE = rf"(?:{_NUMBER}|(?:{_TIME})?/{_TIME}|{_TIME}/?)"
_NAME = r"[^\W\d][\w-]*"
_FORMS = {
    "figures": re.compile(rf",|,?{_FIGURE}(?:, ?{_FIGURE})*,?"),
    "names": re.compile(rf",?{_NAME}(?:, ?{_NAME})*,?"),
    "pairs": re.compile(r"[\w.-]+=[^*?]*"),
}
_WHOLE = ("channels", "scatter")
"""Keys whose values may hold commas themselves. Their lists take blanks."""


def spelled_out(words: Sequence[str], flags: Mapping[str, Flag | None]) -> tuple[list[str], list[str]]:
    """The words of a command with one value after each flag, and doubts about how they were meant.

    `flags` has the name of each option that takes a value, and its flag if it stands for a key of a table.
    """
    waiting, spelled, doubts = list(words), list[str](), list[str]()
    has_files = False
    while waiting:
        word = waiting.pop(0)
        if word == "--":
            return [*spelled, word, *waiting], doubts
        name, mark, value = word.partition("=")
        name = name.replace("_", "-")
        if name not in flags or not (mark or waiting):
            spelled.append(word)
            has_files |= not word.startswith("-")
            continue
        values, flag = [value if mark else waiting.pop(0)], flags[name]
        while waiting and _continues(flag, values[0], waiting[0]):
            values.append(waiting.pop(0))
        if flag:
            doubts += _stray_file(flag, name, values[-1], waiting, has_files) + _comma_doubts(flag, values)
            values = list(_separate(flag, values))
        for value in values:
            spelled += [name, value]
    return spelled, doubts


def _form_of(word: str) -> str | None:
    return next((form for form, pattern in _FORMS.items() if pattern.fullmatch(word)), None)


def _is_file(word: str) -> bool:
    return os.path.exists(word) and not os.path.isdir(word)


def _continues(flag: Flag | None, first: str, word: str) -> bool:
    """Whether a word is a further value of a flag: no file, and of the form of its first value."""
    form = _form_of(word)
    if form is None or _is_file(word) or _is_file(first):
        return False
    if flag is None:  # Of these, only --set takes pairs.
        return form == "pairs" and _form_of(first) == "pairs"
    if flag.form == "pairs":
        return form == "pairs" or (flag.joins and form == _form_of(first.partition("=")[2]))
    if flag.form == "list":
        return word == "," or form == _form_of(first) or (flag.key in _WHOLE and form == "names")
    return flag.joins and form == _form_of(first)


def _separate(flag: Flag, values: list[str]) -> Iterator[str]:
    """The value of each use of the flag."""
    if flag.form == "pairs":
        for pair in _pairs(values):
            is_nested = any(mark in pair for mark in "{[(")
            yield from [pair] if is_nested else re.split(r", ?(?=[\w-]+=)", pair)
    elif flag.form == "one" or flag.joins:
        yield _joined(values)
    else:
        for value in (value.strip(",") for value in values) if len(values) > 1 else values:
            if _form_of(value) in ("figures", "names") and not _stays_whole(flag, value):
                yield from value.replace(",", " ").split()
            elif not _is_file(value) and all(map(_is_file, value.split(","))):
                yield from value.split(",")
            elif value or len(values) == 1:
                yield value


def _pairs(values: list[str]) -> list[str]:
    """A bare value belongs to the pair before it, as in `Flag=3 4`."""
    groups: list[list[str]] = []
    for value in values:
        if groups and "=" not in value:
            groups[-1].append(value)
        else:
            groups.append([value])
    return [_joined(group).rstrip(",") if len(values) > 1 else group[0] for group in groups]


def _joined(values: list[str]) -> str:
    return values[0] if len(values) == 1 else ",".join(filter(None, (value.strip(",") for value in values)))


def _stays_whole(flag: Flag, value: str) -> bool:
    return flag.key in _WHOLE or _is_file(value) or _may_be_one_mark(flag, value)


def _may_be_one_mark(flag: Flag, value: str) -> bool:
    """A file may write its mark of missing values as -99,9 or as -9,999.0."""
    return flag.key == "missing" and re.fullmatch(r"[-+]?\d+,\d+(\.\d+)?", value) is not None


def _comma_doubts(flag: Flag, values: list[str]) -> list[str]:
    return [
        f"--missing {value} was read as one number. For two marks, write --missing {value.replace(',', ' ')}."
        for value in values
        if _may_be_one_mark(flag, value)
    ]


def _stray_file(flag: Flag, name: str, value: str, rest: list[str], has_files: bool) -> list[str]:
    """A shell turns `--measured buoy/*.txt` into many words, of which all but one would join the record."""
    following = list(itertools.takewhile(_is_file, rest))
    alike = [_place(file) == _place(value) for file in following]
    if not (_is_file(value) and alike and alike[0] and (has_files or not all(alike))):
        return []
    advice = f'Give {name} several files as one pattern in quotation marks, such as "buoy/*.txt".'
    if flag.form == "list":
        raise SeawayError(
            f"{quoted(following[0])} may belong to {name} or to the record. Name the record's files first, "
            f"and repeat {name} before each of its own. {advice}"
        )
    return [f"{quoted(following[0])} was read as a part of the record, and not of {name}. {advice}"]


def _place(file: str) -> tuple[str, str]:
    return os.path.dirname(file), os.path.splitext(file)[1]
