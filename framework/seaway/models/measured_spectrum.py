"""A spectrum that is given as a table: measured, estimated, or derived from another."""

import math
from functools import cached_property
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.fields import DOC, option
from seaway.inference.result import as_confidence
from seaway.interfaces.spectrum import Spectrum
from seaway.values.arrays import Array, Floats, as_column
from seaway.values.errors import SeawayError


def _column(doc: str) -> Any:
    def owned(values: object) -> Floats:
        return as_column(values, "each of frequencies and densities").copy()

    return attrs.field(kw_only=True, converter=owned, eq=np.ndarray.tobytes, repr=False, metadata={DOC: doc})


@attrs.frozen
class MeasuredSpectrum(Spectrum):
    """Straight lines between tabulated densities, and zero outside. `hs` and `tp` rescale it, if given."""

    frequencies: Floats = _column("Rising, in rad/s.")
    densities: Floats = _column("One-sided, in m^2 s/rad.")
    hertz: bool = option(False, "The table is in Hz and m^2/Hz instead.")
    duration: float | None = option(None, "Of the record behind the estimate, in seconds.", above=0)
    degrees_of_freedom: float | None = option(None, "Of each estimated density.", above=0)
    max_lag: float | None = option(None, "Of the lag window that gave the estimate, in seconds.", above=0)

    optional: ClassVar[tuple[str, ...]] = ("hs", "tp")

    def __attrs_post_init__(self) -> None:
        frequencies, densities = self.frequencies, self.densities
        if len(frequencies) != len(densities) or len(densities) < 2:
            raise SeawayError(
                f"there are {len(frequencies)} frequencies and {len(densities)} densities. "
                "Give two or more, and as many of each."
            )
        if not (frequencies[0] >= 0 and np.all(np.diff(frequencies) > 0)):
            raise SeawayError("the frequencies must rise, from 0 or above. Sort them, and drop repeats.")
        bad = ~(densities >= 0)
        if bad.any():
            raise SeawayError(
                f"the spectrum is negative or missing ({densities[bad][0]:g}) at the frequency "
                f"{frequencies[bad][0]:g}. Mend or drop that value."
            )
        if not densities.any():
            raise SeawayError("the spectrum is zero everywhere, so it has no waves.")

    @cached_property
    def _own(self) -> Spectrum:
        return attrs.evolve(self, hs=None, tp=None, cutoff=None)

    def _stretch(self) -> Array:
        """What turns a frequency in rad/s into one of the table."""
        return (1.0 if self.tp is None else self.tp / self._own.peak_period) / (
            2 * math.pi if self.hertz else 1
        )

    def _density(self, omega: Floats) -> Floats:
        stretch, scale = self._stretch(), 1.0 if self.hs is None else (self.hs / self._own.hm0) ** 2
        at, (low, high) = omega * stretch, self.frequencies[[0, -1]]
        inside = (at >= low * (1 - 1e-12)) & (at <= high * (1 + 1e-12))
        return scale * stretch * inside * np.interp(at, self.frequencies, self.densities)

    def _panels(self) -> tuple[Floats, bool]:
        return np.union1d(0.0, self.frequencies / self._stretch()), True

    def _sampling(self) -> tuple[float, float, float]:
        duration, resolution, freedom = super()._sampling()
        if self.duration and self.degrees_of_freedom:
            resolution = math.pi * self.degrees_of_freedom / self.duration
        return self.duration or duration, resolution, self.degrees_of_freedom or freedom

    def confidence_limits(
        self, omega: ArrayLike, *, confidence: float = 0.95, hertz: bool = False
    ) -> tuple[Floats, Floats]:
        """The limits of the true density at each frequency, by the chi-squared law of an estimate.

        Args:
            omega: frequencies in rad/s.
            confidence: a share, such as 0.95.
            hertz: whether the frequencies are in Hz instead.

        Returns:
            The lower and the upper limits in m² s/rad, or with `hertz` in m²/Hz.
        """
        from scipy.special import chdtri

        freedom = self.degrees_of_freedom
        if freedom is None:
            raise SeawayError("confidence limits need the spectrum's degrees_of_freedom. Give them.")
        level = as_confidence(confidence)
        scaled = self.density(omega, hertz=hertz) * freedom
        return scaled / chdtri(freedom, (1 - level) / 2), scaled / chdtri(freedom, (1 + level) / 2)
