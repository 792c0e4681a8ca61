"""One variable as a linear or power function of another."""

import math
from types import MappingProxyType
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.namespace import NUMPY
from seaway.inference.result import normal_reach
from seaway.values.arrays import Floats, as_column, as_floats
from seaway.values.errors import SeawayError, announce, unknown
from seaway.values.notices import Notice

Form = Literal["linear", "power"]
FORMS: tuple[Form, ...] = ("power", "linear")
FEWEST_PAIRS = 4


def _known_form(_: object, field: object, form: str) -> None:
    if form not in FORMS:
        raise unknown("form", form, FORMS)


@attrs.frozen(eq=False, kw_only=True)
class Relation:
    r"""One variable as a function of another: $y = b + \alpha x$, or $y = b\,x^\alpha$.

    `WIND_GUIDELINES` holds five such relations by name, for the wind speed in m/s from Hs in m:
    Pierson-Moskowitz, ITTC, West Shetland, NATO STANAG 4194 and IMO 2013 Interim Guidelines.

    Attributes:
        form: "linear" or "power".
        b, alpha: the coefficients.
        sigma: the standard deviation of $y$ about the line, or for the power form that of $\ln y$.

    Examples:
        >>> from seaway import extremes
        >>> extremes.WIND_GUIDELINES["ITTC"].predict([4.0, 8.0]).round(1)
        array([12.4, 20.3])
    """

    form: Form = attrs.field(validator=_known_form)
    b: float
    alpha: float
    sigma: float = math.nan

    def predict(self, x: ArrayLike) -> Floats:
        """The value that goes with each $x$.

        Args:
            x: values of the explaining variable.

        Returns:
            The predictions. For the power form they are medians, since that line is fitted to logarithms.
        """
        x = as_floats(x, "x")
        with np.errstate(all="ignore"):
            return self.b + self.alpha * x if self.form == "linear" else self.b * x**self.alpha

    def simplified_interval(self, x: ArrayLike, *, delta: float = 2.0) -> tuple[Floats, Floats]:
        """A band of constant width about the prediction, in logarithms for the power form.

        Args:
            x: values of the explaining variable.
            delta: the half width in units of `sigma`. 2 holds about 95% of future values.

        Returns:
            The lower and the upper ends.
        """
        return self._around(x, delta * self.sigma)

    def relative_error(self, x: ArrayLike, benchmark: ArrayLike) -> Floats:
        """How far the prediction lies from a benchmark.

        Args:
            x: values of the explaining variable.
            benchmark: the value to compare with at each.

        Returns:
            The absolute errors, in percent of the benchmark.
        """
        return 100 * np.abs(self.predict(x) / as_floats(benchmark, "benchmark") - 1)

    def _around(self, x: ArrayLike, margin: Any) -> tuple[Floats, Floats]:
        y = self.predict(x)
        return (
            (y - margin, y + margin) if self.form == "linear" else (y * np.exp(-margin), y * np.exp(margin))
        )


@attrs.frozen(eq=False, kw_only=True)
class Regression(Relation):
    """A `Relation` that was fitted by least squares. Get one from `regress`.

    Attributes:
        x, y: the pairs that it was fitted to.
    """

    x: Floats = attrs.field(repr=False)
    y: Floats = attrs.field(repr=False)

    @property
    def fitted(self) -> Floats:
        """The line at `x`; its logarithm for the power form."""
        return _straightened(self.predict(self.x), self.form)

    @property
    def residuals(self) -> Floats:
        """Each `y` minus its prediction, or for the power form the same in logarithms."""
        return _straightened(self.y, self.form) - self.fitted

    def interval(
        self, x: ArrayLike, *, of: Literal["future", "mean"] = "future", confidence: float = 0.95
    ) -> tuple[Floats, Floats]:
        """The exact interval of a future value, or of the line itself.

        Args:
            x: values of the explaining variable.
            of: "future" for a new observation, or "mean" for the line.
            confidence: between 0 and 1.

        Returns:
            The lower and the upper ends, in the unit of `y`.
        """
        if of not in ("future", "mean"):
            raise unknown("interval", of, ("future", "mean"))
        known, special = _straightened(self.x, self.form), NUMPY.special
        leverage = (
            1 + (_straightened(as_floats(x, "x"), self.form) - known.mean()) ** 2 / known.var()
        ) / len(known)
        reach = special.stdtrit(len(known) - 2, special.ndtr(normal_reach(confidence)))
        return self._around(x, reach * self.sigma * np.sqrt(leverage + (of == "future")))

    def diagnostics(self) -> dict[str, float]:
        """Of the residuals: their mean, and the p-values of being normal and of having a constant spread.

        The tests are Shapiro and Wilk's, and Koenker's form of Breusch and Pagan's.
        """
        from scipy import stats

        residuals, normal, constant = self.residuals, math.nan, math.nan
        if np.ptp(residuals**2) > 0:
            link = np.corrcoef(residuals**2, _straightened(self.x, self.form))[0, 1]
            normal = float(stats.shapiro(residuals[:: -(-len(residuals) // 5000)] / self.sigma).pvalue)
            constant = float(stats.chi2.sf(len(residuals) * link**2, 1))
        return {"mean_residual": float(residuals.mean()), "p_normal": normal, "p_constant_spread": constant}


def regress(x: ArrayLike, y: ArrayLike, *, form: Form = "linear") -> Regression:
    r"""Fit a straight line or a power law by least squares.

    Pairs that are incomplete, or for the power form not positive, are left out with a warning.

    Args:
        x, y: the explaining and the explained values, at least four pairs.
        form: "linear" for $b + \alpha x$, or "power" for $b\,x^\alpha$.

    Returns:
        The fitted relation.
    """
    first, second = as_column(x, "x"), as_column(y, "y")
    if len(first) != len(second):
        raise SeawayError(f"x and y must be equally long, but have {len(first)} and {len(second)} values.")
    u, v = _straightened(first, form), _straightened(second, form)
    kept = np.isfinite(u) & np.isfinite(v)
    u, v = u[kept], v[kept]
    if len(u) < FEWEST_PAIRS or u.min() == u.max():
        raise SeawayError(
            f"too few data: a {form} regression takes {FEWEST_PAIRS} usable pairs that differ in x."
        )
    if not kept.all():
        text = f"Left out {(~kept).sum():,} of {len(kept):,} pairs that a {form} regression cannot use."
        announce([Notice(text, code="unused-pairs")])
    slope = float((u - u.mean()) @ v / (len(u) * u.var()))
    intercept = float(v.mean() - slope * u.mean())
    sigma = math.sqrt(((v - intercept - slope * u) ** 2).sum() / (len(u) - 2))
    b = math.exp(intercept) if form == "power" else intercept
    return Regression(form=form, b=b, alpha=slope, sigma=sigma, x=first[kept], y=second[kept])


def _straightened(values: Floats, form: str) -> Floats:
    with np.errstate(all="ignore"):
        return np.log(values) if form == "power" else values


WIND_GUIDELINES = MappingProxyType(
    {
        "Pierson-Moskowitz": Relation(form="power", b=6.376, alpha=0.5),
        "ITTC": Relation(form="power", b=4.636, alpha=0.709),
        "West Shetland": Relation(form="power", b=5.31, alpha=0.603),
        "NATO STANAG 4194": Relation(form="linear", b=0.0, alpha=3.2),
        "IMO 2013 Interim Guidelines": Relation(form="linear", b=6.9, alpha=2.2),
    }
)
"""Wind speed in m/s from hs in m, as Applied Sciences 10, 4794 (2020) quotes them."""
