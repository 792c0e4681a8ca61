"""A lifetime from load cases: what users say, and the steps from there to the result."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import attrs
import numpy as np

from seaway.fatigue.assessment import SECONDS_PER_YEAR
from seaway.inference.fields import option
from seaway.interfaces.base import Spec, build
from seaway.interfaces.check import Check
from seaway.interfaces.counter import CycleCounter
from seaway.interfaces.marginal import Marginal
from seaway.interfaces.source import ReadOptions
from seaway.loads.assessment import Assessor
from seaway.loads.case_table import cases_in
from seaway.loads.cases import Case, Run, overlaps, runs_of, with_absolute_path
from seaway.loads.channels import Channel, loads_of, unit_of
from seaway.loads.climate import Bins, Group, check_cover, covered, group_of
from seaway.loads.counting import summaries
from seaway.loads.peaks import Extrapolation, with_defaults
from seaway.loads.results import Lifetime
from seaway.loads.store import opened
from seaway.loads.summary import Summary, Task
from seaway.loads.tally import Tally
from seaway.reading.files import find_files, local_name, within
from seaway.reading.sources import record_of
from seaway.reading.units import conversion
from seaway.registry.specs import structure
from seaway.runtime.progress import progress
from seaway.screening.step import chosen_checks
from seaway.values.coverage import thin_seasons
from seaway.values.errors import SeawayError, announce, located, quietly
from seaway.values.inputs import FileName
from seaway.values.notices import Notice, about, merged
from seaway.values.record import Record

COUNTER = "rainflow"
_MOST_NAMED = 3
"""Bad runs after which reading stops, unless they may be skipped."""
_LOWEST_HUB = 20.0
"""In m. A record from below it is that of a buoy or a hindcast's surface wind."""


@attrs.frozen(eq=False)
class WindRecord(ReadOptions):
    """A record whose `wind_speed`, at the height of the runs' wind, is the climate."""

    path: Any = option(doc="Give a marginal with `use`, or the `path` of a record of wind speeds.")


@attrs.frozen(slots=False)
class Plan:
    """The load cases of a life, and the channels to assess."""

    years: float = option(doc="Give the design life in years.", above=0)
    channels: Mapping[str, Channel] = option(doc="Give the loads to assess, each with its slope or curve.")
    cases: tuple[str | Case, ...] = option((), "The runs: files, globs, or tables with their weights.")
    table: str | None = option(None, "A file with a further case in each row.")
    wind: Marginal | WindRecord | None = option(None, "The wind climate: a marginal, or a record's `path`.")
    bins: tuple[float, ...] | None = option(
        None, "The edges of the wind bins in m/s, as 3,10,25.", at_least=0
    )
    wind_channel: str | None = option(None, "The channel whose mean is a run's wind speed, in m/s.")
    start: float | None = option(None, "The time in the runs at which the start-up is over, in s.")
    end: float | None = option(None, "The time up to which runs count, in s. A shorter run is refused.")
    availability: float = option(1.0, "Multiplies the time of all cases but events.", above=0, at_most=1)
    counter: CycleCounter | None = option(None, "Rainflow, with the residue as half cycles, if not given.")
    extremes: bool | Extrapolation = option(False, "Also extrapolate the largest and smallest loads.")
    reading: ReadOptions | None = option(None, "How to read the runs, with the keys of [data].")
    screen_all: bool = option(False, "Screen every channel of every run, and not only the suspect ones.")
    skip_bad_runs: bool = option(False, "Go on without the runs that are unreadable or cut off.")
    allow_empty_bins: bool = option(False, "Go on although a wind bin has no runs.")

    def __attrs_post_init__(self) -> None:
        if not self.channels:
            raise SeawayError("`channels` is empty. Name the loads to assess.")
        if not self.cases and self.table is None:
            raise SeawayError("there are no runs. Give `cases`, or a `table` of them.")
        if self.bins is not None and (len(self.bins) < 2 or np.any(np.diff(self.bins) <= 0)):
            raise SeawayError("`bins` must be two or more edges that rise, as in [3, 10, 15, 25].")
        if isinstance(self.wind, Marginal):
            with located("wind"):
                self.wind.require_values()

    def found(self, base: Path) -> Self:
        """The same with absolute paths."""
        cases = [Case(path=case) if isinstance(case, str) else case for case in self.cases]
        changes: dict[str, Any] = {"cases": tuple(with_absolute_path(case, base) for case in cases)}
        if self.table is not None:
            changes["table"] = str((base / local_name(self.table, base)).absolute())
        if isinstance(self.wind, WindRecord) and isinstance(self.wind.path, str | os.PathLike | list | tuple):
            paths = [str(path.absolute()) for path in find_files(self.wind.path, base)]
            changes["wind"] = attrs.evolve(self.wind, path=paths)
        return attrs.evolve(self, **changes)

    def runs(self) -> list[Run]:
        """Those of the cases, and then those of the table."""
        cases = [Case(path=case) if isinstance(case, str) else case for case in self.cases]
        return runs_of([*cases, *(cases_in(self.table) if self.table else ())])

    def task(self, checks: Sequence[Check] = ()) -> Task:
        """What is done with each run."""
        extremes = Extrapolation() if self.extremes is True else self.extremes
        return Task(
            loads=tuple(loads_of(self.channels)),
            counter=self.counter or build(CycleCounter, COUNTER),
            reading=self.reading or ReadOptions(),
            wind_channel=self.wind_channel,
            start=self.start,
            end=self.end,
            extrapolation=with_defaults(extremes) if extremes else None,
            checks=tuple(checks),
            screen_all=self.screen_all,
        )

    def assess(self, *, checks: Sequence[Check], store: Path | None, seed: int) -> Lifetime:
        """Read, count and weight every run. Summaries that the folder `store` has kept are used again."""
        runs, task = self.runs(), self.task(checks)
        bins, notices = self._climate(runs)
        self._check_ahead(runs, bins)
        tally = Tally(self.years * SECONDS_PER_YEAR * self.availability)
        skipped, resumed = self._count(runs, task, bins, tally, store)
        notices += check_cover(list(tally.groups), bins, allow_empty=self.allow_empty_bins)
        assessor = Assessor(task, tally, years=self.years, availability=self.availability, seed=seed)
        units = self._units(tally.units)
        with progress("Assessing channels", len(units)) as advance:
            channels = {}
            for name, unit in units.items():
                channels[name] = assessor.life_of(name, unit)
                advance(1)
        notices += [*_skipped(skipped), *overlaps(runs), *tally.short_runs()]
        notices += [*tally.notices, *assessor.notices]
        return Lifetime(
            years=self.years,
            channels=channels,
            probability=covered(list(tally.groups)),
            groups=[
                {
                    "name": g.name,
                    "probability": g.probability,
                    "events": g.events,
                    "runs": len(tally.groups[g]),
                }
                for g in tally.ordered_groups()
            ],
            runs=[
                {"path": s.name, "group": s.group.name, "wind_speed": s.wind_speed, "seconds": s.seconds}
                | {"occurrences": times}
                for s, times in zip(tally.seeds, tally.occurrences().tolist(), strict=True)
            ],
            units=tally.units,
            skipped=tuple(skipped),
            resumed=resumed,
            warnings=merged(notices),
        )

    def _climate(self, runs: Sequence[Run]) -> tuple[Bins | None, list[Notice]]:
        """The bins, if any case needs them, and the doubts about a record of the wind."""
        by_wind = [run for run in runs if run.case.by_wind]
        if not by_wind:
            unused = "Every case has a probability or events, so `wind` and `bins` are not used."
            return None, [Notice(unused, code="unused-wind")] if self.wind or self.bins else []
        for run in by_wind:
            if run.case.wind_speed is None and self.wind_channel is None:
                raise SeawayError(
                    f"{run.name} has no weight. Give its case a `wind_speed`, a `probability` or `events`, "
                    "or name the `wind_channel` whose mean is its wind speed."
                )
        if self.wind is None or self.bins is None:
            raise SeawayError(
                'cases by wind speed need the climate, as in `wind = { use = "weibull2", scale = 11.3, '
                "shape = 2 }`, and the edges of the `bins`."
            )
        with located("wind"):
            if isinstance(self.wind, Marginal):
                return Bins.of(self.wind, self.bins), []
            record = record_of(self.wind.path, self.wind)
            return Bins.of(record, self.bins), list(about("wind", _doubts_of_record(record)))

    def _check_ahead(self, runs: Sequence[Run], bins: Bins | None) -> None:
        """Where no wind speed has to be read, the weights are refused before any file is."""
        if all(run.case.wind_speed is not None or not run.case.by_wind for run in runs):
            groups: dict[Group, None] = {}
            for run in runs:
                with within(run.name):
                    groups[group_of(run, run.case.wind_speed, bins)] = None
            check_cover(list(groups), bins, allow_empty=self.allow_empty_bins)

    def _count(
        self, runs: Sequence[Run], task: Task, bins: Bins | None, tally: Tally, folder: Path | None
    ) -> tuple[list[str], int]:
        """Fill the tally. Returns why runs were skipped, and how many were found in the store."""
        faults, resumed = [], 0
        with opened(folder, task) as store, progress("Counting runs", len(runs)) as advance:
            for run, (summary, was_stored) in zip(runs, summaries(runs, task, store), strict=False):
                advance(1)
                if isinstance(summary, Summary):
                    if not tally.seeds:
                        self._units(summary.units)
                    with within(run.name):
                        group = group_of(run, summary.wind_speed, bins)
                    tally.add(run, group, summary)
                    resumed += was_stored
                else:
                    faults.append(summary)
                if len(faults) == _MOST_NAMED and not self.skip_bad_runs:
                    break
        if faults and not tally.seeds:
            raise SeawayError(faults[0])
        if faults and not self.skip_bad_runs:
            raise SeawayError(
                f"{' '.join(faults)} A sum without a run may be unsafe, so none was made. To go on without "
                "it, set `skip_bad_runs`."
            )
        return faults, resumed

    def _units(self, of_files: Mapping[str, str]) -> dict[str, str]:
        """Of each load. Those that do not suit are refused."""
        wind_unit = of_files.get(self.wind_channel or "")
        if wind_unit and conversion(wind_unit) != ("m/s", 1.0):
            raise SeawayError(f"the wind channel {self.wind_channel} is in {wind_unit}, not in m/s.")
        return {name: unit_of(name, channel, of_files) for name, channel in self.channels.items()}


def lifetime(
    cases: FileName | Sequence[FileName | Case | Mapping[str, Any]] = (),
    /,
    *,
    channels: Mapping[str, Channel | Mapping[str, Any]],
    years: float,
    wind: "Spec | Record | None" = None,
    store: FileName | None = None,
    seed: int = 0,
    **options: Any,
) -> Lifetime:
    """The damage, equivalent loads and extreme loads of a life, from the runs of its load cases.

    Args:
        cases: files, globs, or cases with their wind speeds or weights, as `Case` or as tables.
        channels: the loads by name, as `Channel` or as tables with `slope`, `scale` and `curve`.
        years: the design life, in years of 365.25 days.
        wind: the climate at the height of the runs' wind, in m/s, as a marginal or a record. A Rayleigh
            climate with the mean $V$ is `weibull2` with the shape 2 and the scale $1.1284 V$.
        store: a folder in which each run's summary is kept, so that only new or changed files are read again.
            Other channels, curves or time windows count all runs again.
        seed: for the intervals of extreme loads.
        options: the other keys of `[lifetime]`, such as `bins`, `wind_channel`, `start` and `extremes`.

    Returns:
        The results of each channel, and the weight of each run.

    Raises:
        SeawayError: if a run is unreadable or a wind bin is empty, since the sum would be too low.

    Examples:
        A load that swings by 20 once a second, for the whole life:

        >>> import numpy as np
        >>> import seaway
        >>> run = seaway.Signal(channels={"M": 10 * (-1.0) ** np.arange(121)}, time=np.arange(121) / 2)
        >>> case = {"path": run, "probability": 1}
        >>> life = seaway.loads.lifetime([case], channels={"M": {"slope": 4}}, years=20)
        >>> round(life.channels["M"].equivalent_range, 1)
        20.0
    """
    listed = cases if isinstance(cases, list | tuple) else [cases]
    keys = {
        "cases": [_plain(case) for case in listed],
        "channels": {
            name: _plain(item) for name, item in structure(channels, Mapping[str, Any], "channels").items()
        },
        "years": years,
        "wind": WindRecord(path=wind) if isinstance(wind, Record) else wind,
        **{key: _plain(value) for key, value in options.items()},
    }
    plan = structure(keys, Plan, "")
    with quietly():
        found = plan.assess(
            checks=chosen_checks((), ()), store=None if store is None else Path(store).expanduser(), seed=seed
        )
    announce(found.warnings)
    return found


def _plain(value: object) -> object:
    """An object that users made as a table, so that its keys are checked and its names looked up."""
    if isinstance(value, Case | Channel | Extrapolation):
        return attrs.asdict(value, recurse=False)
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _skipped(faults: Sequence[str]) -> Iterator[Notice]:
    if faults:
        more = f" And {len(faults) - _MOST_NAMED:,} more." if len(faults) > _MOST_NAMED else ""
        text = (
            "Runs were left out, and any other seeds stand for them. If a run failed through its loads, the "
            f"results are unsafe. {' '.join(faults[:_MOST_NAMED])}{more}"
        )
        yield Notice(text, code="skipped-runs", serious=True)


def _doubts_of_record(record: Record) -> list[str]:
    doubts = [*record.warnings, *thin_seasons(record.select(["wind_speed"]))]
    height = record.wind.height
    if height is not None and height < _LOWEST_HUB:
        text = (
            f"The record has the wind at {height:g} m, and is taken as it is. If the runs' wind is that at "
            "a higher hub, the strong winds get too little weight. Bring the record to that height first."
        )
        doubts.append(Notice(text, code="low-wind-record", serious=True))
    return doubts
