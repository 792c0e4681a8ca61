"""Fitting an S-N curve to tests at constant amplitude."""

import math
from collections.abc import Iterator, Mapping

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.curve import SNCurve
from seaway.values.arrays import Flags, Floats, as_column, as_number
from seaway.values.cycles import Measure
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

_FEW_FAILURES = 6
_FEWEST_CYCLES_OF_A_STOP = 1e6
_MOST_STEPS = 5000


@attrs.frozen(eq=False, kw_only=True)
class SNFit(Plotted):
    """An S-N curve with the tests that it came from. Get one from `fit_sn_curve`.

    Attributes:
        curve: the median curve, with its scatter.
        standard_errors: those of `log10_a`, and of `slope` unless it was given.
        stress, cycles: the stress of each test, and how many cycles it lasted.
        runouts: which tests were stopped unbroken.
        warnings: any reasons for doubt.
    """

    curve: SNCurve
    standard_errors: Mapping[str, float]
    stress: Floats = attrs.field(repr=False)
    cycles: Floats = attrs.field(repr=False)
    runouts: Flags = attrs.field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def residuals(self) -> Floats:
        """log10 of each test's cycles over the curve's."""
        return np.log10(self.cycles / self.curve.cycles_to_failure(self.stress))


def fit_sn_curve(
    stress: ArrayLike,
    cycles: ArrayLike,
    *,
    measure: Measure,
    slope: float | None = None,
    runouts: ArrayLike | None = None,
) -> SNFit:
    r"""Fit an S-N curve to tests at constant amplitude.

    The fit is by least squares of $\log N$ on $\log S$, or by maximum likelihood if there are run-outs.
    Either way, the variance is scaled by $n / (n - p)$, for $n$ failures and $p$ coefficients. Unmarked tests
    that end at one number of cycles draw the notice `run-outs`.

    Args:
        stress: that of each test, in any unit.
        cycles: how many each lasted.
        measure: whether the stress is a "range" or an "amplitude".
        slope: a slope to keep fixed.
        runouts: true for each test that was stopped unbroken.

    Returns:
        The median curve with its scatter and standard errors.

    Examples:
        >>> from seaway import fatigue
        >>> stress, cycles = [100, 100, 150, 150, 200, 200], [2.4e6, 1.7e6, 5.2e5, 7.1e5, 2.1e5, 3.0e5]
        >>> round(fatigue.fit_sn_curve(stress, cycles, measure="range").curve.slope, 1)
        3.0
    """
    stress, cycles, stopped = _checked(stress, cycles, runouts)
    x, y = np.log10(stress), np.log10(cycles)
    design = np.column_stack([np.ones(len(x)), -x])
    if slope is not None:
        design, y = design[:, :1], y + as_number(slope, "slope", above=0) * x
    failures, unknowns = int((~stopped).sum()), design.shape[1]
    if failures <= unknowns:
        raise SeawayError(f"a curve and its scatter need {unknowns + 1} failures or more, not {failures}.")
    if slope is None and np.ptp(x[~stopped]) < 1e-9:
        raise SeawayError("all failures are at one stress, which gives no slope. Give the `slope`.")
    coefficients, scatter, covariance = _regression(design, y, stopped)
    slope = float(coefficients[1]) if slope is None else slope
    if slope <= 0:
        raise SeawayError(f"life does not fall as the stress rises (slope {slope:.3g}). Check the tests.")
    unbiased = math.sqrt(failures / (failures - unknowns))
    errors = np.sqrt(np.diag(covariance)) * unbiased
    warnings = (*_unmarked_runouts(cycles, stopped), *_doubts(failures, slope))
    announce(warnings)
    return SNFit(
        curve=SNCurve(
            measure=measure, slope=slope, log10_a=coefficients[0], log10_scatter=scatter * unbiased
        ),
        standard_errors=dict(zip(("log10_a", "slope"), errors.tolist(), strict=False)),
        stress=stress,
        cycles=cycles,
        runouts=stopped,
        warnings=warnings,
    )


def _doubts(failures: int, slope: float) -> Iterator[Notice]:
    if failures < _FEW_FAILURES:
        text = f"The S-N curve rests on only {failures} failures, so its slope and scatter are unsure."
        yield Notice(text, "few-failures")
    if slope < 1:
        text = f"The slope of {slope:.3g} is below that of any usual material. Are stress and cycles swapped?"
        yield Notice(text, "low-slope")


def _unmarked_runouts(cycles: Floats, stopped: Flags) -> Iterator[Notice]:
    """Failures scatter, so tests that end together at the longest life, or at a round one, were stopped."""
    ends, counts = np.unique(cycles[~stopped], return_counts=True)
    for end, count in zip(ends, counts, strict=True):
        is_round = end >= _FEWEST_CYCLES_OF_A_STOP and float(f"{end:.0e}") == end
        if (count >= 2 and end == cycles.max()) or (count >= 3 and is_round):
            yield Notice(
                f"{count} tests end at exactly {end:,.0f} cycles, and were fitted as failures. If they were "
                "stopped unbroken, the curve is wrong. Mark them as run-outs (--runout-cycles).",
                code="run-outs",
                serious=True,
            )


def _checked(stress: ArrayLike, cycles: ArrayLike, runouts: ArrayLike | None) -> tuple[Floats, Floats, Flags]:
    stress, cycles = as_column(stress, "stress").copy(), as_column(cycles, "cycles").copy()
    flags = np.zeros(len(stress)) if runouts is None else as_column(runouts, "runouts")
    for name, column, good, wanted in (
        ("stress", stress, stress > 0, "above 0"),
        ("cycles", cycles, cycles > 0, "above 0"),
        ("runouts", flags, (flags == 0) | (flags == 1), "0 or 1"),
    ):
        if len(column) != len(stress):
            raise SeawayError(
                f"there are {len(column)} {name} for {len(stress)} stresses. Give one for each."
            )
        if not good.all():
            raise SeawayError(
                f"{name} must be {wanted}, but test {good.argmin() + 1} has {column[~good][0]:g}."
            )
    return stress, cycles, flags == 1


def _regression(design: Floats, y: Floats, stopped: Flags) -> tuple[Floats, float, Floats]:
    """Coefficients, scatter and the coefficients' covariance, by maximum likelihood.

    Run-outs are filled in by their expectation until nothing moves (Dempster, Laird and Rubin's EM).
    """
    from scipy.special import erfcx

    solver = np.linalg.pinv(design)
    coefficients = solver @ y
    scatter = math.sqrt(np.mean((y - design @ coefficients) ** 2))
    for _ in range(_MOST_STEPS):
        if scatter < 1e-9:
            return coefficients, scatter, solver @ solver.T * scatter**2
        z = (y - design @ coefficients) / scatter
        # The mean of each standardised residual, given what was seen, and one less its variance.
        expected = np.where(stopped, math.sqrt(2 / math.pi) / erfcx(z / math.sqrt(2)), z)
        known = np.where(stopped, expected * (expected - z), 1.0)
        step = solver @ expected
        factor = math.sqrt(np.mean((expected - design @ step) ** 2 + 1 - known))
        coefficients, scatter = coefficients + scatter * step, scatter * factor
        if max(np.abs(design @ step).max(), abs(factor - 1)) < 1e-10 + 1e-14 / scatter:
            mixed = design.T @ (known * z + expected)
            alone = np.sum(known * z**2 + 2 * expected * z) - (~stopped).sum()
            information = (design.T * known) @ design - np.outer(mixed, mixed) / alone
            return coefficients, scatter, np.linalg.inv(information) * scatter**2
    raise SeawayError("the fit does not converge: there are too few failures among the run-outs.")
