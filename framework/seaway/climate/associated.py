"""The wave periods that go with a wave height."""

import math
from typing import TYPE_CHECKING, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from seaway.interfaces.joint import as_record
from seaway.physics.periods import over_peak_period
from seaway.report.wording import worded
from seaway.values.arrays import Floats, as_column
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import PERIODS

if TYPE_CHECKING:
    import pandas as pd

SHARES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
"""The percentiles that give a range, by the ending of their columns."""
_BINS, _FEWEST_ROWS, _FEWEST_BINS = 20, 20, 4
_POWERS = np.linspace(0.1, 1.0, 19)
"""Of hs in the mean. Above 1 the period would run away beyond the record."""
_DECAYS = np.linspace(0.0, 8.0, 33)
"""Of the variance, over the range of hs."""
_REWEIGHTINGS = 3
_CHECKED_STORMS, _TOO_MANY_OUTSIDE = 30, 6
"""So many of them lie beyond one end of a true range with a chance of 0.3%."""
_LEAST_VARIANCE = {"tp": 0.005, "tz": 0.002, "te": 0.002, "tm01": 0.002}
"""Of ln period: the highest sea states come from few storms, and so vary too little. For tp it is Haver's."""


@attrs.frozen
class PeriodLaw:
    """ln period given hs is normal, with the mean a1 + a2 hs^a3 and the variance b1 + b2 exp(-b3 hs).

    Above `highest`, the hs of the last class that it was fitted to, the sea may grow steeper but not milder.
    """

    mean: tuple[float, float, float]
    variance: tuple[float, float, float]
    highest: float
    warnings: tuple[Notice, ...] = ()

    @classmethod
    def of(cls, record: Record, period: str) -> Self:
        """Fitted to a record; by way of another period if it has too little of this one."""
        source = best_period(record, (period, "tp", "te", "tm01", "tz"))
        heights, means, variances, weights = _moments(record.select(["hs", source]), source)
        a1, a2, a3 = _fit_mean(heights, means, weights)
        variance = _fit_variance(heights, variances, weights, _LEAST_VARIANCE[source])
        if source == period:
            return cls((a1, a2, a3), variance, heights.max())
        factor = float(over_peak_period(period) / over_peak_period(source))
        text = worded(
            f"{period} is missing from all or most of the record, so it is taken as {factor:.3g} {source}, "
            "as in a JONSWAP sea."
        )
        return cls(
            (a1 + math.log(factor), a2, a3), variance, heights.max(), (Notice(text, code="derived-period"),)
        )

    def range(self, hs: Floats) -> dict[str, Floats]:
        """The periods at each hs, for each of `SHARES`."""
        (a1, a2, a3), (b1, b2, b3) = self.mean, self.variance
        mean, deviation = a1 + a2 * hs**a3, np.sqrt(b1 + b2 * np.exp(-b3 * hs))
        as_steep = a1 + a2 * self.highest**a3 + np.log(np.maximum(hs / self.highest, 1)) / 2
        mean = np.where(hs > self.highest, np.minimum(mean, as_steep), mean)
        return {key: np.exp(mean + special.ndtri(share) * deviation) for key, share in SHARES.items()}

    def doubts(self, peaks: Record, period: str) -> list[Notice]:
        """Where the highest storm peaks lie outside the range, as when storms are steeper than swell."""
        if period not in peaks:
            return []
        known = np.flatnonzero(~np.isnan(peaks[period]))
        rows = known[np.argsort(peaks["hs"][known])[-_CHECKED_STORMS:]]
        observed, fitted = peaks[period][rows], self.range(peaks["hs"][rows])
        sides = {"shorter": observed < fitted["p05"], "longer": observed > fitted["p95"]}
        return [
            Notice(
                f"At their peaks, {outside.sum()} of the {len(rows)} highest storms had a {side} "
                f"{worded(period)} than the 5 to 95% range that is given. Those {len(rows)} ranged from "
                f"{observed.min():.1f} to {observed.max():.1f} s, so check the design for {side} periods "
                "too.",
                code="period-range",
            )
            for side, outside in sides.items()
            if outside.sum() >= _TOO_MANY_OUTSIDE
        ]


def associated_periods(sea: RecordSource, hs: ArrayLike, /, *, period: str = "tp") -> "pd.DataFrame":
    """The range of a wave period in sea states of a given Hs.

    The logarithm of the period is normal, with mean $a_1 + a_2 H_s^{a_3}$ and variance $b_1 + b_2 e^{-b_3
    H_s}$, fitted to classes of Hs above its median. $b_1$ is at least 0.005 for Tp and 0.002 for other
    periods. Above the highest class, the median period grows at most as the root of Hs. A period that the
    record mostly lacks is derived from another, as in a JONSWAP sea, with the notice `derived-period`.

    Args:
        sea: a record, or anything that `seaway.read` takes, with `hs` and a wave period.
        hs: the significant wave heights, in m.
        period: "tp", "tz", "te" or "tm01".

    Returns:
        A row for each Hs, with the period's 5, 50 and 95% values in s, in columns such as `tp_p05`.

    Examples:
        >>> import numpy as np
        >>> from seaway import climate
        >>> time = np.arange("2001", "2006", np.timedelta64(3, "h"), dtype="datetime64[h]")
        >>> hs = 2 * np.random.default_rng(0).weibull(2, len(time))
        >>> climate.associated_periods({"time": time, "hs": hs, "tp": 5 * hs**0.4}, [6.0]).round(1)
             tp_p05  tp_p50  tp_p95
        hs
        6.0     9.2    10.3    11.6
    """
    import pandas as pd

    if period not in PERIODS:
        raise unknown("period", period, PERIODS)
    heights = as_column(np.atleast_1d(hs), "hs")
    if not (np.isfinite(heights) & (heights > 0)).all():
        raise SeawayError("hs must be finite numbers above 0.")
    law = PeriodLaw.of(as_record(sea), period)
    announce(law.warnings)
    return pd.DataFrame(named_range(period, law.range(heights)), index=pd.Index(heights, name="hs"))


def named_range(name: str, values: dict[str, Floats]) -> dict[str, Floats]:
    """As columns, such as tp_p05."""
    return {f"{name}_{key}": column for key, column in values.items()}


def has_period(record: Record) -> bool:
    """Whether any sea state has a period."""
    return any(name in record and np.isfinite(record[name] + record["hs"]).any() for name in PERIODS)


def best_period(record: Record, preferred: tuple[str, ...]) -> str:
    """The first of some periods that is known at least half as often as any other."""
    if not has_period(record):
        raise SeawayError(f"this needs a wave period, and the record has none of {', '.join(PERIODS)}.")
    counts = {name: np.isfinite(record[name] + record["hs"]).sum() for name in preferred if name in record}
    return next(name for name, count in counts.items() if 2 * count >= max(counts.values()))


def time_weights(record: Record) -> Floats:
    """What each row counts for, in any unit."""
    return np.ones(len(record)) if record.weights is None else record.weights


def _moments(rows: Record, period: str) -> Floats:
    """Of classes of hs from the median up: mean hs, mean and variance of ln period, and a weight.

    Calm seas are left out: their periods are those of swell, and tell nothing of storms.
    """
    hs, weights = rows["hs"], time_weights(rows)
    median = np.quantile(hs, 0.5, weights=weights, method="inverted_cdf")
    width, top, found = (hs.max() - median) / _BINS, np.inf, []
    for bottom in median + width * np.arange(_BINS)[::-1]:
        inside = (hs >= bottom) & (hs < top) & (weights > 0)
        if weights[inside].sum() < _FEWEST_ROWS:
            continue
        own, logarithms, top = weights[inside], np.log(rows[period][inside]), bottom
        mean = np.average(logarithms, weights=own)
        variance = np.average((logarithms - mean) ** 2, weights=own) / (1 - 1 / own.sum())
        # Classes count nearly alike, so that the many mild seas do not decide the periods of storms.
        found.append((np.average(hs[inside], weights=own), mean, variance, min(own.sum(), 100.0) ** 0.5))
    if len(found) < _FEWEST_BINS:
        raise SeawayError(f"too few data: {len(rows):,} sea states do not show how {period} grows with hs.")
    return np.array(found).T


def _fit_mean(heights: Floats, means: Floats, weights: Floats) -> tuple[float, float, float]:
    fits = []
    for power in _POWERS:
        design = np.column_stack([np.ones(len(heights)), heights**power]) * weights[:, None]
        first, second = np.linalg.lstsq(design, means * weights)[0]
        fits.append((np.linalg.norm(design @ [first, second] - means * weights), first, second, power))
    _, first, second, power = min(fits)
    return float(first), float(second), float(power)


def _fit_variance(
    heights: Floats, variances: Floats, weights: Floats, least: float
) -> tuple[float, float, float]:
    """By errors relative to the last fit. Relative to the data, classes that happen to be low would rule."""
    fitted = np.full(len(heights), max(variances.mean(), least))
    for _ in range(_REWEIGHTINGS):
        fits, own = [], weights / fitted
        for decay in _DECAYS / heights.max():
            design = np.column_stack([own, own * np.exp(-decay * heights)])
            (floor, falling), misfit = optimize.nnls(design, (variances - least) * own)
            fits.append((misfit, least + floor, falling, decay))
        _, floor, falling, decay = min(fits)
        fitted = floor + falling * np.exp(-decay * heights)
    return float(floor), float(falling), float(decay)
