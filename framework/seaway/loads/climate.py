"""The wind climate in bins, and the groups of seeds that share the life."""

from collections.abc import Hashable, Sequence
from typing import TypeAlias

import attrs
import numpy as np

from seaway.interfaces.marginal import Marginal
from seaway.loads.cases import Run
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record

Wind: TypeAlias = Marginal | Record
_ROUNDING = 0.005
"""By which probabilities that were typed in may add up to more than 1, or shares to less."""


@attrs.frozen(eq=False)
class Bins:
    """Classes of wind speed. Each holds its lower edge, and the last its upper edge too."""

    edges: Floats
    probabilities: Floats

    @classmethod
    def of(cls, wind: Wind, edges: Sequence[float]) -> "Bins":
        """The probabilities are not rescaled: the rest is the time below and above the bins."""
        speeds = np.array(edges, dtype=float)
        if isinstance(wind, Marginal):
            return cls(speeds, np.diff(wind.cdf(speeds)))
        record = wind.select(["wind_speed"])
        known = ~np.isnan(record["wind_speed"])
        weights = np.ones(len(known)) if record.weights is None else record.weights
        counts = np.histogram(record["wind_speed"][known], speeds, weights=weights[known])[0]
        return cls(speeds, counts / weights[known].sum())

    def index(self, speed: float) -> int:
        """The bin of a wind speed."""
        if not self.edges[0] <= speed <= self.edges[-1]:
            raise SeawayError(
                f"its wind speed of {speed:.4g} m/s lies outside the `bins`, which span {self.edges[0]:g} to "
                f"{self.edges[-1]:g} m/s. Widen them, or leave the run out."
            )
        return int(np.searchsorted(self.edges[1:-1], speed, side="right"))

    def name(self, index: int) -> str:
        """What results call a bin."""
        return f"{self.edges[index]:g} to {self.edges[index + 1]:g} m/s"


@attrs.frozen
class Group:
    """Seeds of one condition: a `probability` of the time, or a number of `events`, which they share evenly.

    Attributes:
        bin, share: the position of its wind bin, if the climate weights it, and its part of that bin.
    """

    key: Hashable
    name: str = attrs.field(eq=False)
    probability: float | None = attrs.field(default=None, eq=False)
    events: float | None = attrs.field(default=None, eq=False)
    bin: int | None = attrs.field(default=None, eq=False)
    share: float = attrs.field(default=1.0, eq=False)

    def occurrences(self, run_seconds: float, operating_seconds: float) -> float:
        """How often a run occurs in the life, if it is the only seed."""
        if self.probability is None:
            return self.events or 0.0
        return self.probability * operating_seconds / run_seconds


def group_of(run: Run, wind_speed: float | None, bins: Bins | None) -> Group:
    """The group that a run is a seed of."""
    case = run.case
    if not case.by_wind:
        name = f"case {run.position + 1}" + (f" ({case.name})" if case.name else "")
        return Group(run.position, name, probability=case.probability, events=case.events)
    assert bins is not None and wind_speed is not None
    index = bins.index(wind_speed)
    parts = [bins.name(index), case.name, "" if case.share == 1 else f"share {case.share:g}"]
    probability = float(bins.probabilities[index]) * case.share
    key = (index, case.name, case.share)
    return Group(key, ", ".join(filter(None, parts)), probability=probability, bin=index, share=case.share)


def covered(groups: Sequence[Group]) -> float:
    """The share of the time that some groups stand for."""
    return sum(group.probability or 0.0 for group in groups)


def check_cover(groups: Sequence[Group], bins: Bins | None, *, allow_empty: bool) -> list[Notice]:
    """Refuse time that counts twice, and unless it is allowed, time in the bins that no run stands for."""
    notices = [] if bins is None else _check_bins(groups, bins, allow_empty)
    if covered(groups) > 1 + _ROUNDING:
        raise SeawayError(
            f"the probabilities of the cases add up to {covered(groups):.4g}, which is more than the whole "
            "life. Seeds that are listed one by one each take their own part of it."
        )
    return notices


def _check_bins(groups: Sequence[Group], bins: Bins, allow_empty: bool) -> list[Notice]:
    filled = np.zeros(len(bins.probabilities))
    for group in groups:
        if group.bin is not None:
            filled[group.bin] += group.share
    if filled.max() > 1 + _ROUNDING:
        names = "; ".join(group.name for group in groups if group.bin == filled.argmax())
        raise SeawayError(
            f"the cases in one wind bin take {filled.max():g} times its time ({names}). Give them one `name` "
            "if they are seeds, or else each its `share`."
        )
    short = np.flatnonzero((filled < 1 - _ROUNDING) & (bins.probabilities > 0)).tolist()
    if not short:
        return []
    places = [bins.name(i) + (f" (for {1 - filled[i]:.0%} of it)" if filled[i] else "") for i in short]
    text = (
        f"no run stands for the wind of {', '.join(places)}. The runs cover a probability of "
        f"{bins.probabilities @ filled:.4f}, of the {bins.probabilities.sum():.4f} in the bins."
    )
    if not allow_empty:
        raise SeawayError(
            f"{text} A sum without them is unsafe. Add runs or change the `bins`, or set `allow_empty_bins`."
        )
    return [Notice(f"Damage and loads are too low, because {text}", code="empty-bins", serious=True)]
