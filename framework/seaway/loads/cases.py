"""Load cases: which runs there are, and how often each occurs."""

import glob
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import attrs

from seaway.inference.fields import option
from seaway.reading.files import find_files, local_name
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.signal import Signal


@attrs.frozen
class Case:
    """A load case: one run, or with a glob several seeds of one condition.

    A case with a `probability` or `events` has that weight, which its seeds share. Any other case goes to the
    bin of its wind speed, and a speed on an edge goes to the bin above. The shares of the cases in one bin
    must add up to 1.
    """

    path: Any = option(doc="Give the file of a run, or a glob of seeds; from Python also a signal.")
    wind_speed: float | None = option(None, "In m/s; by default the `wind_channel`'s mean.", at_least=0)
    probability: float | None = option(None, "The share of the life in this case.", at_least=0, at_most=1)
    events: float | None = option(None, "How often the case occurs in the whole life.", at_least=0)
    name: str = option("", "For the results. In a wind bin, runs of one name and share are seeds.")
    share: float = option(1.0, "Its share of its wind bin, as for a yaw error.", above=0, at_most=1)
    start: float | None = option(None, "When the start-up of these runs is over, in s, if it differs.")
    end: float | None = option(None, "The time up to which these runs count, in s, if it differs.")

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.path, str | os.PathLike | Signal) or "\0" in str(self.path):
            raise SeawayError(f"`path` must be one file or a glob, not {quoted(self.path)}.")
        if self.probability is not None and self.events is not None:
            raise SeawayError("give a `probability` or a number of `events`, not both.")
        if self.share != 1 and not self.by_wind:
            raise SeawayError("`share` divides a wind bin. Leave it out beside a `probability` or `events`.")

    @property
    def by_wind(self) -> bool:
        """Whether the wind climate gives the weight."""
        return self.probability is None and self.events is None


def with_absolute_path(case: Case, base: Path) -> Case:
    """The case with its path, which may still be a glob, counted from a folder."""
    if isinstance(case.path, Signal):
        return case
    name = local_name(case.path, base)
    is_glob = glob.has_magic(name) and not os.path.exists(base / name)
    folder = glob.escape(str(base.absolute())) if is_glob else base.absolute()
    return attrs.evolve(case, path=os.path.join(folder, name))


def _sources(case: Case) -> list[str] | list[Signal]:
    """Its runs. A file that is named but absent is among them, and is then a run that cannot be read."""
    if isinstance(case.path, Signal):
        return [case.path]
    name = local_name(case.path)
    return [str(path) for path in find_files(name)] if glob.has_magic(name) else [name]


@attrs.frozen(eq=False)
class Run:
    """One simulation, with its case, the position of that case, and the number of its seeds."""

    source: str | Signal
    case: Case
    position: int
    seeds: int

    @property
    def name(self) -> str:
        """What messages call it."""
        return self.source if isinstance(self.source, str) else f"the signal of case {self.position + 1}"


def runs_of(cases: Iterable[Case]) -> list[Run]:
    """Every run of the cases, in their order."""
    runs = []
    for position, case in enumerate(cases):
        sources = _sources(case)
        runs += [Run(source, case, position, len(sources)) for source in sources]
    return runs


def overlaps(runs: Sequence[Run]) -> list[Notice]:
    """A wide glob may take the runs of another case too. A file that is only named twice was meant so."""
    uses: dict[tuple[str, float | None, float | None], list[Run]] = {}
    for run in runs:
        if isinstance(run.source, str):
            uses.setdefault((os.path.abspath(run.source), run.case.start, run.case.end), []).append(run)
    names = [same[0].name for same in uses.values() if len(same) > 1 and any(run.seeds > 1 for run in same)]
    text = (
        "The run belongs to more than one case, and counts as a seed of each. If a glob took it by mistake, "
        "it takes weight from the true seeds. Narrow that glob."
    )
    return [Notice(text, "repeated-run", True, names)] if names else []
