"""A transformation between a sea and a standard Gaussian process."""

import abc
import math
from functools import cached_property
from typing import ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.fields import parameter
from seaway.inference.parametric import as_asked
from seaway.inference.sample import moments_of
from seaway.interfaces.base import Plugin, name_of
from seaway.interfaces.spectrum import Spectrum
from seaway.numerics.roots import bisect
from seaway.values.arrays import Floats, as_column, as_floats
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

FEWEST_SAMPLES = 100


@attrs.frozen
class Transform(Plugin, Plotted):
    """A rising function g that makes a sea standard Gaussian. An author writes `_to_gaussian`.

    Formulas work on z = (x - mean) / std. Parameters named `skewness` and `kurtosis` are filled in from a
    record or a spectrum. Where a formula stops rising, its tangent takes over, with a warning.
    """

    mean: float = parameter("The mean level; 0 if neither given nor fitted.", unit="{x}")
    std: float = parameter("The standard deviation; 1 if neither given nor fitted.", above=0, unit="{x}")

    kind: ClassVar[str] = "transform"

    @abc.abstractmethod
    def _to_gaussian(self, z: Floats) -> Floats:
        """The Gaussian level of each standardised level z, of any shape; the result is shaped as z."""

    def _from_gaussian(self, u: Floats) -> Floats:
        """The inverse of `_to_gaussian`, shaped as u."""
        low, high = np.clip(self._rising[0], -1e6, 1e6)
        return bisect(lambda z: self._to_gaussian(z) - u, np.full(u.shape, low), np.full(u.shape, high))

    def _slope(self, z: Floats) -> Floats:
        """The derivative of `_to_gaussian`, shaped as z."""
        return (self._to_gaussian(z + 1e-5) - self._to_gaussian(z - 1e-5)) / 2e-5

    def _fit(self, z: Floats) -> Self:
        """The transform with whatever else z, of shape (samples,) with NaN for gaps, settles."""
        return self

    def _doubts(self) -> list[str]:
        """Warnings about the parameters, such as that they lie outside the range of the model."""
        return []

    def require_values(self) -> None:
        missing = [
            name for name, value in self.params.items() if value is None and name not in ("mean", "std")
        ]
        if missing:
            raise SeawayError(
                f"the transform {name_of(self)!r} has no {' and no '.join(missing)}. "
                "Give it, or call fit or for_spectrum first."
            )

    def fit(self, record: ArrayLike) -> Self:
        """Estimate the transform from a measured elevation. Parameters that were given stay.

        Args:
            record: 100 or more samples, in which NaN marks a gap.

        Returns:
            A new transform, in the unit of the samples.
        """
        x = as_column(record, "the record")
        present = x[~np.isnan(x)]
        if len(present) < FEWEST_SAMPLES or not np.ptp(present):
            raise SeawayError(f"a transform needs a record of {FEWEST_SAMPLES} or more samples that vary.")
        fitted = as_asked(self)._filled(mean=present.mean(), **moments_of(present))
        return fitted._fit(fitted._standard(x))

    def for_spectrum(self, spectrum: Spectrum) -> Self:
        """The transform with what it lacks taken from the second-order waves of a spectrum, about level 0.

        Args:
            spectrum: that of the sea, with its depth.

        Returns:
            A new transform, for elevations in m.
        """
        lacking = {name for name, value in self.params.items() if value is None}
        moments = attrs.asdict(spectrum.nonlinearity()) if lacking & {"skewness", "kurtosis"} else {}
        moments |= {"mean": 0.0, "std": math.sqrt(spectrum.moment(0))}
        return self._filled(**{name: value for name, value in moments.items() if name in lacking})

    def _filled(self, **moments: float) -> Self:
        known = self.parameters()
        values = {name: float(value) for name, value in moments.items() if name in self.free}
        for name, value in values.items():
            if not known[name].domain.contains(value):
                raise SeawayError(
                    f"the transform {name_of(self)!r} needs a {name} {known[name].domain}, not {value:.3g}. "
                    "Remove spikes from the record, or use another transform."
                )
        return self.with_params(values)

    def _standard(self, x: ArrayLike) -> Floats:
        return (as_floats(x, "the levels") - (self.mean or 0.0)) / (self.std or 1.0)

    @cached_property
    def _rising(self) -> tuple[Floats, Floats, Floats]:
        """z at both ends of the range in which the formula rises, with its values and slopes there."""
        self.require_values()
        announce(self._doubts())
        z = np.linspace(-30, 30, 2401)
        with np.errstate(all="ignore"):
            values, slopes = self._to_gaussian(z), self._slope(z)
            sound = np.isfinite(values) & np.isfinite(slopes) & (slopes > 0.01)
            sound &= np.append(np.diff(values) > 0, True) | (z > 0)
            sound &= np.append(True, np.diff(values) > 0) | (z < 0)
        if not sound[1199:1202].all():
            raise SeawayError(
                f"the transform {name_of(self)!r} is not monotone at the mean. Check its values."
            )
        below, above = np.flatnonzero(~sound & (z < 0)), np.flatnonzero(~sound & (z > 0))
        ends = [below.max(initial=-1) + 1, above.min(initial=len(z)) - 1]
        return z[ends], values[ends], slopes[ends]

    def _breaks(self, points: Floats, ends: Floats) -> list[str]:
        return [
            Notice(
                f"The transform {name_of(self)!r} is not monotone beyond {level:+.2f} standard deviations, "
                "and is continued there as a straight line. Do not trust those levels.",
                code="outside-range",
            )
            for level, beyond in zip(self._rising[0], (points < ends[0], points > ends[1]), strict=True)
            if abs(level) < 30 and (beyond & np.isfinite(points)).any()
        ]

    def _held(self, points: Floats, ends: Floats) -> Floats:
        """Points clipped to the ends of the rising range, in z or in u."""
        announce(self._breaks(points, ends))
        return np.clip(points, *ends)

    def doubts(self, x: ArrayLike) -> list[str]:
        """The reasons not to trust the transform at some levels, which using it also warns of.

        Args:
            x: levels of the sea.

        Returns:
            The warnings, if there are any.
        """
        return [*self._doubts(), *self._breaks(self._standard(x), self._rising[0])]

    def to_gaussian(self, x: ArrayLike) -> Floats:
        """Map levels of the sea to a standard Gaussian variable.

        Args:
            x: levels, in the unit of `mean` and `std`.

        Returns:
            $g(x)$.
        """
        z, (ends, _, slopes) = self._standard(x), self._rising
        held = self._held(z, ends)
        return self._to_gaussian(held) + (z - held) * np.where(z > held, slopes[1], slopes[0])

    def from_gaussian(self, u: ArrayLike) -> Floats:
        """Map standard Gaussian values to levels of the sea: the inverse of `to_gaussian`.

        Args:
            u: standard Gaussian values.

        Returns:
            The levels, in the unit of `mean` and `std`.
        """
        values, (_, ends, slopes) = as_floats(u, "the Gaussian values"), self._rising
        held = self._held(values, ends)
        with np.errstate(all="ignore"):
            z = self._from_gaussian(held.ravel()).reshape(held.shape)
        z = z + (values - held) / np.where(values > held, slopes[1], slopes[0])
        return (self.mean or 0.0) + (self.std or 1.0) * z

    def derivative(self, x: ArrayLike) -> Floats:
        """The slope of the transform.

        Args:
            x: levels, in the unit of `mean` and `std`.

        Returns:
            $g'(x)$, per unit of the level.
        """
        return self._slope(self._held(self._standard(x), self._rising[0])) / (self.std or 1.0)

    def departure(self) -> float:
        """How far the sea is from Gaussian: the root of the integral of (g - z)^2 over z from -5 to 5."""
        z = np.linspace(-5, 5, 513)
        return math.sqrt(
            np.trapezoid((self.to_gaussian((self.mean or 0.0) + (self.std or 1.0) * z) - z) ** 2, z)
        )
