"""The tail at many thresholds, and the choice of one."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.returns import as_list
from seaway.extremes.series import series_of
from seaway.extremes.storms import DECLUSTERING, declustered, merges_storms
from seaway.interfaces.base import Spec, build
from seaway.interfaces.declustering import Declustered
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Flags, Floats
from seaway.values.errors import SeawayError
from seaway.values.inputs import RecordSource
from seaway.values.variables import HOURS_PER_YEAR, SEPARATION_HOURS

PARETO = {"use": "gpd", "location": 0.0}
FEWEST_PEAKS = 10
PEAKS_PER_YEAR = (3, 10)
"""The thresholds between which the automatic one is sought."""
REGULAR_SHAPE = -0.5
"""Below it, maximum likelihood lacks its usual properties (Smith 1985)."""
_CANDIDATES, _RESAMPLES = 8, 100
_PROBABILITIES = np.arange(1, 101) / 101


@attrs.frozen(eq=False, kw_only=True)
class ThresholdScan:
    """The storm peaks and their GPD at many thresholds. Get one from `threshold_scan`.

    Where the GPD holds, the mean excess is linear in the threshold, and the shape and the modified scale are
    constant. A fit that finds no optimum gives NaN.

    Attributes:
        thresholds: in the unit of the variable.
        peaks: the number of storms above each.
        mean_excess, mean_excess_error: the mean height of the peaks above it, and its standard error.
        shape, shape_error: the GPD's shape, and its asymptotic standard error.
        modified_scale, modified_scale_error: the scale minus the shape times the threshold, likewise.
    """

    thresholds: Floats
    peaks: Floats
    mean_excess: Floats
    mean_excess_error: Floats
    shape: Floats
    shape_error: Floats
    modified_scale: Floats
    modified_scale_error: Floats


def threshold_scan(
    record: RecordSource,
    variable: str | None = None,
    *,
    thresholds: ArrayLike | None = None,
    declustering: Spec = DECLUSTERING,
    separation_hours: float = SEPARATION_HOURS,
    observed_years: float | None = None,
) -> ThresholdScan:
    """Compute the numbers of the mean-excess and threshold-stability plots.

    Args:
        record: a record, anything that `seaway.read` takes, or plain values.
        variable: the one to analyse; by default `hs`, or the only one.
        thresholds: in the unit of the variable. By default they reach from ten peaks down to where storms
            start to merge.
        declustering: the rule that tells storms apart, such as "runs" or "window".
        separation_hours: with "runs", a longer pause between exceedances starts a new storm. With "window", a
            peak is the highest value within this time on either side.
        observed_years: the time that the values cover, where the record does not tell.

    Returns:
        The mean excess and the fitted GPD at each threshold.
    """
    series = series_of(record, variable, observed_years=observed_years)
    storms = declustered(series, declustering, separation_hours)
    levels = _ladder(storms) if thresholds is None else as_list(thresholds, "thresholds")
    return _scan(levels, _excesses(storms, levels))


def automatic_threshold(storms: Declustered) -> float:
    """Choose the threshold whose GPD lies nearest to its peaks.

    Nearness is the expected quantile discrepancy of Murphy, Tawn and Varty (2025). Its bootstrap has a seed
    of its own, so the choice depends on the data alone.

    Args:
        storms: the series, with the rule that tells its storms apart.

    Returns:
        The threshold, in the unit of the series.
    """
    levels = _ladder(storms)
    excesses = _excesses(storms, levels)
    scan, (fewest, most) = _scan(levels, excesses), _wanted(storms.years)
    # How far each count lies outside the wanted range: 1 within it.
    miss = np.maximum(np.maximum(fewest / scan.peaks, scan.peaks / most), 1)
    regular, fitted = scan.shape > REGULAR_SHAPE, np.isfinite(scan.shape)
    usable: Flags = regular if regular.any() else fitted
    if not usable.any():
        return float(levels[miss.argmin()])
    rows = np.flatnonzero(usable & (miss <= miss[usable].min()))
    rows = rows[np.unique(np.linspace(0, len(rows) - 1, _CANDIDATES).round().astype(np.intp))]
    ranks = np.random.default_rng(0).random((_RESAMPLES, int(scan.peaks[rows].max())))
    return float(levels[min(rows, key=lambda row: _discrepancy(excesses[row], ranks))])


def peak_count_advice(storms: Declustered, threshold: float) -> str:
    """Which way a threshold must go to have more peaks."""
    if merges_storms(storms, threshold):
        return "The threshold lies so low that storms merge. Raise it."
    return "Lower the threshold."


def too_few_peaks(storms: Declustered, count: int, advice: str) -> SeawayError:
    """The error for a sample that is too small."""
    return SeawayError(
        f"too few peaks: {storms.variable} has {count} in {storms.years:.3g} observed years, and a tail "
        f"takes at least {FEWEST_PEAKS}. {advice}"
    )


def _wanted(years: float) -> tuple[float, float]:
    most = float(np.clip(PEAKS_PER_YEAR[1] * years, 60, 2000))
    return most * PEAKS_PER_YEAR[0] / PEAKS_PER_YEAR[1] + 2, most


def _ladder(storms: Declustered) -> Floats:
    """Rising thresholds, each half way between two observed values so that rounding does not bias excesses.

    They reach down to where storms start to merge, and in a continuous record no lower than the median.
    """
    ordered = np.sort(storms.values)
    distinct = ordered[np.diff(ordered, prepend=-np.inf) > 0]
    if len(distinct) < 2:
        raise SeawayError(f"{storms.variable} is constant ({distinct[0]:g}), so it has no extremes.")
    between = np.append(1.5 * distinct[0] - distinct[1] / 2, (distinct[:-1] + distinct[1:]) / 2)
    state_hours = storms.years * HOURS_PER_YEAR / len(ordered)
    all_apart = state_hours > storms.separation_hours * (1 + 1e-9)
    deepest = len(ordered) if all_apart else max(len(ordered) // 2, 1)
    ranks = np.geomspace(min(FEWEST_PEAKS, deepest), deepest, 120).round().astype(np.intp)
    levels, best = [], 0
    for level in between[np.unique(np.searchsorted(distinct, ordered[-ranks]))][::-1]:
        count = len(storms.rows(level))
        if count > best and count >= FEWEST_PEAKS:
            levels.append(level)
        best = max(best, count)
        if count > 2.5 * _wanted(storms.years)[1] or count < 0.8 * best - 3:
            break
    if not levels:
        raise too_few_peaks(storms, best, "Give a longer record.")
    return np.array(levels[::-1])


def _excesses(storms: Declustered, levels: Floats) -> list[Floats]:
    return [storms.values[storms.rows(level)] - level for level in levels]


def _scan(levels: Floats, excesses: list[Floats]) -> ThresholdScan:
    fits = build(Marginal, PARETO).fit_many(excesses)
    scale, shape = (np.where(fits.converged, fits.model.params[name], np.nan) for name in ("scale", "shape"))
    counts = np.array([len(excess) for excess in excesses], dtype=float)
    share = np.where(shape > REGULAR_SHAPE, (1 + shape) / counts.clip(1), np.nan)
    return ThresholdScan(
        thresholds=levels,
        peaks=counts,
        mean_excess=np.array([x.mean() if len(x) else np.nan for x in excesses]),
        mean_excess_error=np.array(
            [x.std() / np.sqrt(len(x) - 1) if len(x) > 1 else np.nan for x in excesses]
        ),
        shape=shape,
        shape_error=np.sqrt(share * (1 + shape)),
        modified_scale=scale - shape * levels,
        modified_scale_error=np.sqrt(share * (2 * scale**2 + 2 * scale * levels + levels**2 * (1 + shape))),
    )


def _discrepancy(excess: Floats, ranks: Floats) -> float:
    """The mean gap between the quantiles of resamples and of their fits. All thresholds share their draws."""
    resamples = np.sort(excess)[(ranks[:, : len(excess)] * len(excess)).astype(np.intp)]
    fitted = build(Marginal, PARETO).fit_many(resamples).model.ppf(_PROBABILITIES[:, None])
    gaps = np.abs(fitted - np.quantile(resamples, _PROBABILITIES, axis=1))
    return float(np.nanmean(gaps)) if np.isfinite(gaps).any() else np.inf
