"""Extreme loads over a climate: a tail for each condition, weighted by the time spent in it.

The chance that ten minutes exceed x is the sum of p (1 - F(x)^n) over the conditions, where F is the
distribution of a block maximum or a peak, and n their number in ten minutes (as in IEC 61400-1).
"""

import math
from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.assessment import SECONDS_PER_YEAR
from seaway.loads import acer_method
from seaway.loads.peaks import Extrapolation
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError, located, quietly
from seaway.values.notices import Notice

REFERENCE_SECONDS = 600.0
FEWEST_SEEDS = 3
"""With fewer, stretches of the runs are resampled in their place."""
_STRETCHES, _FEWEST_PEAKS, _MOST_WEIGHTS = 20, 6, 20_000_000
_UNEVEN_BLOCKS = 1.25
_POINTS = 200


@attrs.frozen(eq=False)
class Condition:
    """A wind bin or a case: its share of the time, and the peaks and the seconds of each of its seeds."""

    name: str
    probability: float
    peaks: Sequence[Floats]
    seconds: Floats


@attrs.frozen(eq=False)
class _Fit:
    """`chance` takes a level for each sample: the runs as they are, and then each resample."""

    chance: Callable[[Floats], Floats]
    parameters: Mapping[str, float]
    values: Floats
    units: int
    notices: Sequence[Notice] = ()


@attrs.frozen(eq=False, kw_only=True)
class ExtremeLoad:
    """The extrapolated largest loads, or the smallest. Loads are in the channel's unit.

    Attributes:
        return_periods: in years.
        levels: the load of each return period.
        lower, upper: its interval; NaN if there is none. It holds the scatter between seeds, but not the
            error of the method, which is often larger.
        confidence: that of the intervals.
        shares: each bin's or case's share of the exceedances of the longest return period.
        parameters: those of the fit in each bin or case; for minima, of the negated load.
        observed: loads from the runs, and the chance that ten minutes exceed each.
        fitted: the same for the fitted tails, out to the longest return period.
        warnings: any reasons for doubt.
    """

    return_periods: Floats
    levels: Floats
    lower: Floats
    upper: Floats
    confidence: float
    shares: Mapping[str, float]
    parameters: Mapping[str, Mapping[str, float]] = attrs.field(repr=False)
    observed: tuple[Floats, Floats] = attrs.field(repr=False)
    fitted: tuple[Floats, Floats] = attrs.field(repr=False)
    warnings: tuple[str, ...] = ()


def extrapolate(
    conditions: Sequence[Condition], options: Extrapolation, random: np.random.Generator, *, sign: int
) -> ExtremeLoad:
    """For options `with_defaults`. With a `sign` of -1, the peaks are those of the negated load."""
    fits, samples = _fits(conditions, options, random)
    weights = np.array([condition.probability for condition in conditions])

    def parts(levels: Floats) -> Floats:
        return np.array([weight * fit.chance(levels) for weight, fit in zip(weights, fits, strict=True)])

    values = np.concatenate([fit.values for fit in fits])
    periods = np.sort(options.return_periods)
    levels = _solved(lambda x: parts(x).sum(axis=0), chance_of(periods), values, samples)
    if np.isnan(levels[:, 0]).any():
        raise SeawayError(
            "the cases cover too little time for the shortest return period. Give a longer one."
        )
    governing = parts(levels[-1])[:, 0]
    shares = governing / governing.sum() if governing.any() else governing
    freedom = 1 / max(sum(share**2 / (fit.units - 1) for share, fit in zip(shares, fits, strict=True)), 1e-9)
    lower, upper = _limits(levels, float(np.median(values)), freedom, options.confidence)
    grid = np.linspace(np.median(values), max(levels[-1, 0], values.max()), _POINTS)
    observed = _observed(conditions, fits)
    notices = [
        notice.about(c.name) for c, fit in zip(conditions, fits, strict=True) for notice in fit.notices
    ]
    notices += _doubts(levels, values, periods, sum(condition.seconds.sum() for condition in conditions))
    return ExtremeLoad(
        return_periods=periods,
        levels=sign * levels[:, 0],
        lower=lower if sign > 0 else -upper,
        upper=upper if sign > 0 else -lower,
        confidence=options.confidence,
        shares={condition.name: float(share) for condition, share in zip(conditions, shares, strict=True)},
        parameters={condition.name: fit.parameters for condition, fit in zip(conditions, fits, strict=True)},
        observed=(sign * observed[0], observed[1]),
        fitted=(sign * grid, parts(grid[:, None]).sum(axis=0)[:, 0]),
        warnings=tuple(notices),
    )


def known_bias(options: Extrapolation) -> Notice:
    """What the trials of tests/benchmarks/accuracy_loads.py found of a method, which no interval shows."""
    if options.method == "acer":
        found = "ACER's 50-year loads scattered by 10 to 25%, and ran up to 10% low. Compare another method."
    else:
        found = (
            "the usual fits to maxima and peaks put the 50-year load 11 to 56% too high, and their intervals "
            "often missed it. Compare with ACER."
        )
    text = f"The extreme loads depend on the method. In trials with a known answer, {found}"
    return Notice(text, "extrapolation-bias")


def chance_of(return_periods: ArrayLike) -> Floats:
    """Of an exceedance in ten minutes: 3.8e-7 for 50 years."""
    return -np.expm1(-REFERENCE_SECONDS / (as_floats(return_periods, "return_periods") * SECONDS_PER_YEAR))


def _fits(
    conditions: Sequence[Condition], options: Extrapolation, random: np.random.Generator
) -> tuple[list[_Fit], int]:
    """The tail of each condition, and the number of samples. Very many peaks get fewer resamples."""
    most = max(sum(map(len, condition.peaks)) for condition in conditions)
    samples = 1 + min(options.resamples, max(_MOST_WEIGHTS // max(most, 1), 30))
    fitting = _by_acer if options.method == "acer" else _by_distribution
    fits = []
    for condition in conditions:
        with located(condition.name), quietly():
            fits.append(fitting(condition, options, samples, random))
    return fits, samples


def _by_distribution(
    condition: Condition, options: Extrapolation, samples: int, random: np.random.Generator
) -> _Fit:
    assert options.distribution is not None
    peaks, floor, parameters = condition.peaks, 0.0, {}
    if options.method == "peaks":
        thresholds, peaks = np.array([run[0] for run in peaks]), [run[1:] for run in peaks]
        floor = parameters["threshold"] = float(thresholds.max())
        if all(np.array_equal(run, [floor]) for run in peaks):
            return _constant(floor, samples)
        # Below the highest threshold some runs kept no peaks, and that gap would pass for a light tail.
        peaks = [run[run > floor] for run in peaks]
    values = np.concatenate(peaks)
    _check_peaks(condition, options, len(values))
    if np.ptp(values) == 0:
        return _constant(values[0], samples)
    parts, seconds = _units(peaks, condition.seconds)
    taken, sizes = _resampled(len(parts), samples, random), np.array([len(part) for part in parts])
    fits = options.distribution.fit_many(values - floor, weights=np.repeat(taken, sizes, axis=1))
    if not fits.converged[0]:
        raise SeawayError(
            f"the distribution has no best fit to the {len(values)} values. Choose another `distribution`, "
            "or give more seeds."
        )
    in_reference = np.where(fits.converged, REFERENCE_SECONDS * (taken @ sizes) / (taken @ seconds), np.nan)

    def chance(levels: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return -np.expm1(in_reference * np.log1p(-fits.model.sf(levels - floor)))

    parameters |= {name: float(np.ravel(value)[0]) for name, value in fits.model.params.items()}
    return _Fit(chance, parameters, values, len(parts))


def _by_acer(condition: Condition, options: Extrapolation, samples: int, random: np.random.Generator) -> _Fit:
    rows = [peaks.reshape(-1, 2) for peaks in condition.peaks]
    floors, thresholds = np.array([run[0] for run in rows]).T
    spans, seconds = _units([run[1:] for run in rows], condition.seconds)
    if np.array_equal(floors, thresholds):
        return _constant(floors.max(), samples)
    marker = max(floors.max(), thresholds.mean())
    levels = acer_method.tail_levels(spans, marker)
    taken = _resampled(len(spans), samples, random)
    # Stretches hold equal numbers of peaks, not equal times, so their scatter gives no band.
    scatters = len(rows) >= FEWEST_SEEDS
    tail = acer_method.fit_tail(
        levels, acer_method.counts_at(spans, levels), seconds, taken, scatters=scatters
    )
    parameters = {"marker": marker, "q": math.exp(tail.log_q[0])}
    parameters |= {name: float(getattr(tail, name)[0]) for name in "abc"}
    values = np.concatenate([run[:, 1] for run in spans])
    return _Fit(
        lambda x: -np.expm1(-REFERENCE_SECONDS * tail.rate(x)),
        parameters,
        values[values > marker],
        len(spans),
        acer_method.doubts_of(tail),
    )


def _constant(value: float, samples: int) -> _Fit:
    """A load that always reaches one value, as that of a parked rotor may, has no tail and no scatter."""
    return _Fit(lambda levels: (levels < value) + np.zeros(samples), {}, np.array([value]), _STRETCHES)


def _check_peaks(condition: Condition, options: Extrapolation, count: int) -> None:
    if count < _FEWEST_PEAKS:
        remedy = "a shorter `block`" if options.block else "a lower `threshold`, or use the method maxima"
        raise SeawayError(
            f"there are only {count} {options.method}, and a fit needs {_FEWEST_PEAKS}. Give more seeds, or "
            f"{remedy}."
        )
    if options.block:
        blocks = condition.seconds / [len(peaks) for peaks in condition.peaks]
        if blocks.max() > _UNEVEN_BLOCKS * blocks.min():
            raise SeawayError(
                f"the runs give blocks of {blocks.min():.4g} to {blocks.max():.4g} s, whose maxima cannot be "
                "pooled. Give a shorter `block`."
            )


def _units(peaks: Sequence[Floats], seconds: Floats) -> tuple[Sequence[Floats], Floats]:
    """What is resampled, and the seconds of each: the seeds, or else stretches of the runs."""
    if len(peaks) >= FEWEST_SEEDS:
        return peaks, seconds
    whole = np.concatenate(peaks)
    parts = np.array_split(whole, max(min(_STRETCHES, len(whole)), 1))
    return parts, np.array([len(part) for part in parts]) / max(len(whole), 1) * seconds.sum()


def _resampled(units: int, samples: int, random: np.random.Generator) -> Floats:
    """How often each sample takes each unit. Drawing one fewer than there are makes the variance unbiased."""
    drawn = random.multinomial(units - 1, np.full(units, 1 / units), samples - 1)
    return np.vstack([np.ones(units), drawn])


def _solved(chance: Callable[[Floats], Floats], targets: Floats, values: Floats, samples: int) -> Floats:
    """By bisection, a level for each target and sample; NaN where there is none."""
    reach = np.ptp(values) or abs(values[0]) or 1.0
    goals, ones = targets[:, None], np.ones((len(targets), samples))
    # The steps widen away from the data, so that one search spans any tail and still resolves the near ones.
    low, high = -3 * ones, 25 * ones

    def level(step: Floats) -> Floats:
        return values.max() + reach * np.sinh(step)

    solvable = (chance(level(low)) > goals) & (chance(level(high)) <= goals)
    for _ in range(42):
        middle = (low + high) / 2
        exceeded = chance(level(middle)) > goals
        low, high = np.where(exceeded, middle, low), np.where(exceeded, high, middle)
    return np.where(solvable, level(high), np.nan)


def _limits(levels: Floats, usual: float, freedom: float, confidence: float) -> tuple[Floats, Floats]:
    """Student's limits for the logarithm of the height above the usual peak, which allow for few seeds."""
    from scipy.special import stdtrit

    lower, upper = np.full((2, len(levels)), np.nan)
    for row, (level, *resampled) in enumerate(levels):
        others = np.array(resampled)[np.isfinite(resampled)]
        if len(others) < max(len(resampled) / 2, 2):
            continue
        quantile = stdtrit(freedom, (1 + confidence) / 2)
        if min(level, others.min()) > usual:
            factor = math.exp(min(quantile * np.log(others - usual).std(), 50))
            lower[row], upper[row] = usual + (level - usual) / factor, usual + (level - usual) * factor
        else:
            lower[row], upper[row] = level - quantile * others.std(), level + quantile * others.std()
    return lower, upper


def _observed(conditions: Sequence[Condition], fits: Sequence[_Fit]) -> tuple[Floats, Floats]:
    """The upper half of the peaks, thinned, and the chance that ten minutes pass each."""
    values = np.concatenate([fit.values for fit in fits])
    ranks = np.unique(np.geomspace(1, max(len(values) // 2, 1), _POINTS).astype(int))
    levels, chances = np.sort(values)[-ranks], np.zeros(len(ranks))
    for condition, fit in zip(conditions, fits, strict=True):
        ordered = np.sort(fit.values)
        middle = sum(np.searchsorted(ordered, levels, side) for side in ("left", "right")) / 2
        rate = (len(ordered) - middle) / condition.seconds.sum()
        chances -= condition.probability * np.expm1(-REFERENCE_SECONDS * rate)
    return levels, chances


def _doubts(levels: Floats, values: Floats, periods: Floats, seconds: float) -> list[Notice]:
    notices, longest = [], levels[-1, 0]
    if longest < values.max() and periods[-1] * SECONDS_PER_YEAR > 100 * seconds:
        text = (
            "The longest return period gives a milder load than the runs hold. The tail does not fit, and "
            "the extreme loads are too mild."
        )
        notices.append(Notice(text, code="poor-fit", serious=True))
    if np.isnan(levels[-1, 1:]).sum() > 0.1 * (levels.shape[1] - 1):
        text = "More than a tenth of the resamples have no fit, so the intervals are too narrow or absent."
        notices.append(Notice(text, code="failed-resamples"))
    return notices
