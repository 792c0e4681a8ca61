"""The long-term distribution of a response's single cycles, on which ship rules base their loads."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from seaway.interfaces.joint import JointModel
from seaway.registry.specs import structure
from seaway.response.base import Response, States
from seaway.response.climate import Climate, Shares, as_sea, climate_of, defined, shares_of
from seaway.response.passages import length_doubts
from seaway.response.short_term import ShortTerm
from seaway.values.arrays import Floats, as_number, as_probabilities
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce
from seaway.values.inputs import RecordSource
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

MOST_LEVELS, RAREST = 50, 1e-14
_USUAL_CYCLES = 4e6
"""In a year, for choosing how far into a model's tail to reach."""
_CURVE_POINTS = 25


@attrs.frozen(eq=False, kw_only=True)
class CycleLevels(Plotted):
    """The levels that single cycles of a response exceed. Index it by a probability for its level.

    Attributes:
        levels: by the probability that a cycle exceeds it, in the response's unit.
        once_in: by a number of years, the level that one cycle in that time exceeds, on average.
        cycles_per_year: the upcrossings of the mean in a year.
        curve: rows of a probability per cycle and its level.
        shares: the sea states and headings in which the highest of the levels is exceeded.
        unit, units: those of the response, and of the sea states.
        sea: in words, what was used of the sea states.
        warnings: any reasons for doubt.
    """

    levels: Mapping[float, float]
    once_in: Mapping[float, float]
    cycles_per_year: float
    curve: Floats = attrs.field(repr=False)
    shares: Shares = attrs.field(repr=False)
    unit: str
    units: Mapping[str, str] = attrs.field(repr=False)
    sea: str
    warnings: tuple[str, ...]

    def __getitem__(self, probability: float) -> float:
        if probability not in self.levels:
            raise SeawayError(f"no level was computed at {probability!r}. List it in `probabilities`.")
        return self.levels[probability]


def per_cycle(
    response: Response,
    sea: JointModel | RecordSource,
    /,
    *,
    probabilities: float | Sequence[float] = (1e-2, 1e-8),
    years: float | Sequence[float] = (),
    seed: int | np.random.Generator | None = 0,
) -> CycleLevels:
    """The levels that a single cycle of a response exceeds with given probabilities, as ship rules ask.

    Amplitudes follow Rayleigh's law in each sea state and heading, and these are weighted by their numbers of
    cycles. Rules usually take `pierson-moskowitz` spectra, the spreading `cos-n` and even headings.

    Args:
        response: a Gaussian response.
        sea: a scatter table, a record or a joint model.
        probabilities: one or more, per cycle. 1e-8 is about once in 20 years.
        years: also give the level that one cycle exceeds in each of these times.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The levels, in the response's unit.
    """
    response, source = as_sea(sea, response)
    chances = structure(probabilities, tuple[float, ...], "probabilities")
    times = [as_number(time, "years", above=0) for time in structure(years, tuple[float, ...], "years")]
    if not 0 < len(chances) + len(times) <= MOST_LEVELS:
        raise SeawayError(f"give 1 to {MOST_LEVELS} probabilities and years.")
    rarest = min([*as_probabilities(chances, "probabilities"), *(1 / _USUAL_CYCLES / time for time in times)])
    if rarest < RAREST:
        raise SeawayError(f"a probability per cycle of {rarest:.2g} is below the limit of {RAREST:g}.")

    def size(states: States) -> Floats:
        return response._short_term(states, exact=False).std

    # A sea state has some hundreds of cycles, so those that matter are that much less rare than the cycle.
    climate = climate_of(source, response, min(300 * rarest, 1e-4), size, seed)
    cycles = _Cycles.of(climate, response._short_term(climate.states, exact=False))
    levels = {chance: cycles.level(chance) for chance in chances}
    once_in = {time: cycles.level(1 / (time * cycles.per_year)) for time in times}
    highest = max([*levels.values(), *once_in.values()])
    terms = cycles.above(highest)
    shares = terms / terms.sum()
    warnings = climate.doubts(response, shares) + _length_doubts(source, 1 / (terms.sum() * cycles.per_year))
    along = np.linspace(cycles.level(0.5), highest, _CURVE_POINTS)
    found = CycleLevels(
        levels=levels,
        once_in=once_in,
        cycles_per_year=cycles.per_year,
        curve=np.array([(cycles.above(level).sum(), level) for level in along]),
        shares=shares_of(climate, response, shares),
        unit=response.unit,
        units=climate.units,
        sea=response._sea,
        warnings=tuple(dict.fromkeys(warnings)),
    )
    announce(found.warnings)
    return found


@attrs.frozen(eq=False)
class _Cycles:
    """The sea states that move the response. `shares` of all cycles fall in each."""

    std: Floats
    mean: Floats
    shares: Floats
    per_year: float

    @classmethod
    def of(cls, climate: Climate, load: ShortTerm) -> "_Cycles":
        std = defined(load.std, climate.states)
        rates = np.where(std > 0, climate.weights / load.tz, 0)
        if not rates.any():
            raise SeawayError("no sea state moves the response, so it has no cycles.")
        per_year = float(rates.sum()) * 3600 * HOURS_PER_YEAR
        return cls(np.where(std > 0, std, 1), load.mean, rates / rates.sum(), per_year)

    def above(self, level: float) -> Floats:
        with np.errstate(over="ignore"):
            return self.shares * np.exp(-((np.maximum(level - self.mean, 0) / self.std) ** 2) / 2)

    def level(self, probability: float) -> float:
        from scipy.optimize import brentq

        if probability >= 1:
            raise SeawayError(f"a year has only {self.per_year:.3g} cycles. Give a longer time in `years`.")
        moving = self.shares > 0
        low = float(self.mean[moving].min())
        high = float((self.mean + 1.001 * self.std * np.sqrt(-2 * np.log(probability)))[moving].max())

        def excess(level: float) -> float:
            return float(np.log(max(self.above(level).sum() / probability, 1e-6)))

        return float(brentq(excess, low, high, xtol=1e-12 * (high - low), rtol=1e-9, maxiter=300))


def _length_doubts(source: JointModel | Record, return_period: float) -> list[str]:
    """A scatter table does not tell how long it was observed."""
    record = source if isinstance(source, Record) else source.record
    if record is None or record.time is None or record.observed_years is None:
        return []
    return length_doubts(float(f"{return_period:.1g}"), record.observed_years, modelled=record is not source)
