"""From the tally of all runs to the life of each channel."""

import zlib
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from seaway.fatigue.assessment import SECONDS_PER_YEAR
from seaway.loads.extrapolation import FEWEST_SEEDS, Condition, ExtremeLoad, extrapolate, known_bias
from seaway.loads.peaks import Extrapolation
from seaway.loads.results import ChannelLife, ObservedExtreme, power_mean
from seaway.loads.summary import SIDES, Task
from seaway.loads.tally import Tally
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about

_SIDE_NAMES = ("maxima", "minima")
_SHORTEST_LIFE = 0.01


class Assessor:
    """Weights the runs of a finished tally. `notices` grows with the doubts about each channel."""

    def __init__(self, task: Task, tally: Tally, *, years: float, availability: float, seed: int) -> None:
        self._task, self._tally, self._years, self._seed = task, tally, years, seed
        self._occurrences = tally.occurrences()
        self._time_shares = self._occurrences * [s.seconds for s in tally.seeds] / (years * SECONDS_PER_YEAR)
        self._ranges = np.array([seed.equivalent_ranges for seed in tally.seeds])
        self._damages = np.array([seed.damages for seed in tally.seeds])
        self._histograms = tally.histograms()
        self._timed = {g: seeds for g, seeds in tally.groups.items() if g.probability and availability}
        self._availability = availability
        self.notices: list[Notice] = list(self._few_seeds())

    def life_of(self, name: str, unit: str) -> ChannelLife:
        """Of a channel, with its extremes."""
        rows = [row for row, load in enumerate(self._task.loads) if load.name == name]
        first = self._task.loads[rows[0]]
        ranges = np.array([power_mean(self._ranges[:, r], self._time_shares, first.slope)[0] for r in rows])
        damages = self._occurrences @ self._damages[:, rows]
        # Opposite angles have equal ranges but for rounding, which must not decide between them.
        severity = damages if first.curve and damages.any() else ranges
        worst = int(np.argmax(severity >= severity.max() * (1 - 1e-9)))
        row, swept = rows[worst], first.angle is not None
        life = ChannelLife(
            unit=unit,
            slope=first.slope,
            curve=first.curve,
            years=self._years,
            equivalent_range=float(ranges[worst]),
            damage=float(damages[worst]) if first.curve else None,
            angle=self._task.loads[row].angle,
            shares=self._shares(row),
            histogram=self._histograms.row(row),
            run_ranges=self._ranges[:, row],
            run_damages=self._damages[:, row],
            angles=np.array([self._task.loads[r].angle for r in rows] if swept else []),
            angle_ranges=ranges if swept else np.empty(0),
            angle_damages=damages if swept else np.empty(0),
            largest=self._observed(rows, 0),
            smallest=self._observed(rows, 1),
        )
        self.notices += about(name, _doubts(life))
        options = self._task.extrapolation
        return life if options is None else self._with_extremes(life, rows, options)

    def _shares(self, row: int) -> dict[str, float]:
        load = self._task.loads[row]
        if load.curve:
            parts = power_mean(self._damages[:, row], self._occurrences, 1)[1]
        else:
            parts = power_mean(self._ranges[:, row], self._time_shares, load.slope)[1]
        shares = dict.fromkeys((group.name for group in self._tally.ordered_groups()), 0.0)
        for seed, part in zip(self._tally.seeds, parts.tolist(), strict=True):
            shares[seed.group.name] += part
        return shares

    def _observed(self, rows: Sequence[int], side: int) -> ObservedExtreme:
        row = max(rows, key=lambda row: SIDES[side] * self._tally.extremes[row, side, 0])
        value, time, *others = self._tally.extremes[row, side].tolist()
        return ObservedExtreme(
            value=value,
            run=self._tally.seeds[self._tally.extreme_runs[row, side]].name,
            time=time,
            angle=self._task.loads[row].angle,
            others=dict(zip(self._task.columns, others, strict=True)),
        )

    def _with_extremes(self, life: ChannelLife, rows: Sequence[int], options: Extrapolation) -> ChannelLife:
        """A side that cannot be extrapolated costs only itself, and not the damage of every channel."""
        name, found = self._task.loads[rows[0]].name, {}
        angles: list[float | None] = []
        for side, key in enumerate(_SIDE_NAMES):
            try:
                row = self._governing(rows, side, options)
                found[key] = self._extrapolated(row, side, options)
            except SeawayError as error:
                text = f"The {key} are not extrapolated. {as_sentence(error)}"
                self.notices.append(Notice(text, "no-extrapolation", True, [name]))
                angles.append(None)
                continue
            angles.append(self._task.loads[row].angle)
            self.notices += [*about(f"{name}, {key}", found[key].warnings), known_bias(options)]
        return attrs.evolve(
            life,
            maxima=found.get("maxima"),
            minima=found.get("minima"),
            extreme_angles=(angles[0], angles[1]),
        )

    def _governing(self, rows: Sequence[int], side: int, options: Extrapolation) -> int:
        """Of the angles of a sweep, the one with the severest load at the longest return period."""
        if len(rows) == 1:
            return rows[0]
        quick = attrs.evolve(options, resamples=0)
        return max(rows, key=lambda row: SIDES[side] * self._extrapolated(row, side, quick).levels[-1])

    def _extrapolated(self, row: int, side: int, options: Extrapolation) -> ExtremeLoad:
        conditions = [
            Condition(
                group.name,
                (group.probability or 0.0) * self._availability,
                [seed.peaks[2 * row + side] for seed in self._timed[group]],
                np.array([seed.seconds for seed in self._timed[group]]),
            )
            for group in self._tally.ordered_groups()
            if group in self._timed
        ]
        if not conditions:
            raise SeawayError("no case has a wind speed or a probability, and events are not extrapolated.")
        # By name, so that the interval of a channel does not depend on which others there are.
        key = zlib.crc32(self._task.loads[row].name.encode(errors="replace"))
        return extrapolate(conditions, options, np.random.default_rng([self._seed, key]), sign=SIDES[side])

    def _few_seeds(self) -> Iterator[Notice]:
        few = [group.name for group, seeds in self._timed.items() if len(seeds) < FEWEST_SEEDS]
        if few and self._task.extrapolation:
            text = (
                f"With fewer than {FEWEST_SEEDS} seeds, the extreme loads are not design values. Their "
                "intervals come from stretches of the runs, and miss what differs between seeds."
            )
            yield Notice(text, "few-seeds", True, few)
        elif few:
            text = (
                f"With fewer than {FEWEST_SEEDS} seeds, the damage depends much on which were drawn. "
                "No interval is given for that scatter."
            )
            yield Notice(text, "few-seeds", False, few)


def _doubts(life: ChannelLife) -> Iterator[Notice]:
    if life.equivalent_range == 0:
        yield Notice("There are no cycles, so there is no damage.", code="no-cycles")
    elif life.damage == 0:
        yield Notice("No cycle does any damage. Is the `scale` right?", code="no-damage")
    elif life.life is not None and life.life < _SHORTEST_LIFE:
        yield Notice("The life is a few days or less. Is the `scale` right?", code="short-life", serious=True)
    elif life.damage is not None and life.damage > 1:
        text = f"The damage is {life.damage:.3g}, which is above 1: the detail does not last the design life."
        yield Notice(text, code="damage-above-one", serious=True)
