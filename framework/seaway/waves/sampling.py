"""Even sampling, and the stretches between gaps."""

import numpy as np

from seaway.numerics.runs import runs, within
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice

MOST_SAMPLES = 100_000_000


def observed(x: Floats) -> Floats:
    """The samples that are not missing; without a copy if that is all."""
    missing = np.isnan(x)
    return x[~missing] if missing.any() else x


def samples_per_wave(x: Floats) -> float:
    """The mean number of samples between upcrossings of zero."""
    above = observed(x) > 0
    return len(above) / max(int(np.count_nonzero(above[1:] & ~above[:-1])), 1)


def bridged(x: Floats, longest: float) -> Floats:
    """The record with a cubic spline across its inner gaps of up to so many samples."""
    from scipy.interpolate import CubicSpline

    missing = np.isnan(x)
    starts, stops = runs(missing)
    short = (stops - starts <= longest) & (starts > 0) & (stops < len(x))
    if not short.any():
        return x
    near = np.unique(
        np.clip(np.concatenate([starts[short], stops[short]])[:, None] + np.arange(-6, 6), 0, len(x) - 1)
    )
    near, holes, filled = (
        near[~missing[near]],
        np.flatnonzero(within(starts[short], stops[short], len(x))),
        x.copy(),
    )
    filled[holes] = CubicSpline(near, x[near])(holes)
    return filled


def on_even_grid(time: Floats, values: Floats) -> tuple[Floats, float, list[str]]:
    """The values with NaN for rows that are absent, their time step, and warnings."""
    steps = _steps(time)
    if np.ptp(steps) * len(steps) < 1e-3 * steps[0]:  # The usual case, which needs no more passes.
        return values, float(steps.mean()), []
    step = float(np.median(steps))
    for _ in range(2):  # Times that are rounded in the file give the step only on average.
        counts = np.maximum(np.round(steps / step), 1)
        close = counts <= 10
        step = float(steps[close].sum() / counts[close].sum())
    errors = np.where(close, steps / step - counts, 0)
    worst = int(np.abs(errors).argmax())
    if abs(errors[worst]) > 0.2 or np.ptp(np.cumsum(errors)) > 1:
        raise SeawayError(
            f"the sampling is uneven: the step after {time[worst]:.10g} s is {steps[worst]:.4g} s, and the "
            f"usual one {step:.4g} s. Give `resample`, a time step in seconds, to interpolate the record."
        )
    warnings: list[str] = []
    if abs(errors[worst]) > 0.02:
        text = f"The time steps differ by up to {abs(errors[worst]):.0%}. They are all taken as {step:.5g} s."
        warnings.append(Notice(text, "irregular-times"))
    if counts.max() == 1:
        return values, step, warnings
    even = np.full(_bearable(counts.sum() + 1), np.nan)
    even[np.append(0, np.cumsum(counts)).astype(np.intp)] = values
    text = f"The times skip {len(even) - len(values):,} samples, which count as gaps."
    return even, step, [*warnings, Notice(text, "signal-gaps")]


def resampled(time: Floats, values: Floats, step: float) -> Floats:
    """A cubic spline through uneven samples. It spans no pause of more than three usual steps."""
    from scipy.interpolate import CubicSpline

    usual, present = float(np.median(_steps(time))), ~np.isnan(values)
    if step > 2 * usual or present.sum() < 4:
        raise SeawayError(
            f"resample needs four samples, and a step of at most {2 * usual:.3g} s, or it would alias."
        )
    grid = time[0] + step * np.arange(_bearable((time[-1] - time[0]) / step + 1 + 1e-9))
    known = time[present]
    after = np.clip(np.searchsorted(known, grid), 1, len(known) - 1)
    even = CubicSpline(known, values[present], extrapolate=False)(grid)
    return np.where(np.diff(known)[after - 1] > 3 * usual, np.nan, even)


def _steps(time: Floats) -> Floats:
    steps = np.diff(time)
    if not np.all(steps > 0):
        raise SeawayError(
            f"the times must rise, but do not after {time[(steps > 0).argmin()]:g} s. Sort them."
        )
    return steps


def _bearable(count: float) -> int:
    if count > MOST_SAMPLES:
        raise SeawayError(
            f"with its gaps the record would pass the limit of {MOST_SAMPLES:,} samples. Split it."
        )
    return int(count)
