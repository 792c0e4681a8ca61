"""A wave spectrum."""

import abc
import math
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.fields import option, parameter
from seaway.inference.parametric import attach
from seaway.interfaces.base import Plugin, name_of
from seaway.numerics.quadrature import nodes_of
from seaway.physics.characteristics import Characteristics, characteristics_of, from_moments
from seaway.physics.second_order import Nonlinearity, nonlinearity_of
from seaway.physics.spectral_integrals import Integrals, panels_around
from seaway.values.arrays import Array, Floats, as_count, as_floats, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.notices import Notice


@attrs.frozen
class Spectrum(Plugin, Plotted):
    """A one-sided wave spectrum, over frequencies in rad/s. Get one from `seaway.spectrum`.

    To write a family, write `_density`, which must broadcast over `hs` and `tp`. Add `_landmarks` if it has
    further peaks or kinks.
    """

    hs: Array = parameter("The significant wave height, before any cut-off.", above=0, unit="m")
    tp: Array = parameter("The peak period.", above=0, unit="s")
    cutoff: float | None = option(None, "In rad/s. The density is zero above, and not rescaled.", above=0)
    depth: float | None = option(
        None, "The water depth in metres, for wave lengths and skewness; deep if not given.", above=0
    )

    kind: ClassVar[str] = "spectrum"
    optional: ClassVar[tuple[str, ...]] = ()
    """The parameters that the formula can do without."""

    @abc.abstractmethod
    def _density(self, omega: Floats) -> Floats:
        """The density in m^2 s/rad at positive frequencies in rad/s, shaped as `omega`."""

    def _landmarks(self) -> Sequence[float]:
        """The frequencies of the peaks and of any kinks, which integrals must resolve."""
        return [2 * math.pi / self.tp]

    def _panels(self) -> tuple[Floats, bool]:
        """The edges of pieces on which the density is smooth, and whether it ends at the last."""
        return panels_around(np.array(self._landmarks(), dtype=float)), False

    def _sampling(self) -> tuple[float, float, float]:
        """The duration, the resolution in rad/s and the degrees of freedom of the record behind it."""
        return 1200.0, 2 * math.pi * 0.01, math.inf

    def require_values(self) -> None:
        missing = [name for name, value in self.params.items() if value is None and name not in self.optional]
        if missing:
            raise SeawayError(f"the spectrum {name_of(self)!r} has no {' and no '.join(missing)}. Give it.")

    def density(self, omega: ArrayLike, *, hertz: bool = False) -> Floats:
        """The spectral density.

        Args:
            omega: frequencies in rad/s.
            hertz: whether the frequencies are in Hz instead.

        Returns:
            The density in m² s/rad, or with `hertz` in m²/Hz.
        """
        self.require_values()
        unit = 2 * math.pi if hertz else 1.0
        frequencies = as_floats(omega, "the frequencies") * unit
        inside = (frequencies >= 0) & (frequencies <= (self.cutoff or np.finfo(float).max))
        with np.errstate(all="ignore"):
            density = self._density(np.where(inside, np.maximum(frequencies, 1e-12), 1.0))
        density = np.where(inside, density, 0.0)
        if not np.all(density >= 0):
            where = np.broadcast_to(frequencies, density.shape)[~(density >= 0)][0]
            raise SeawayError(f"the spectrum {name_of(self)!r} is negative or undefined at {where:g} rad/s.")
        return np.where(np.isnan(frequencies), np.nan, density * unit)

    @cached_property
    def _integrals(self) -> Integrals:
        self.require_values()
        if np.ndim(self.hs) or np.ndim(self.tp):
            raise SeawayError("a spectrum of several sea states gives only its density. Take one at a time.")
        edges, bounded = self._panels()
        if self.cutoff is not None and self.cutoff < edges[-1]:
            edges, bounded = np.append(edges[edges < self.cutoff], self.cutoff), True
        integrals = Integrals(self.density, edges, bounded)
        if not 0 < integrals.moment(0) < math.inf:
            raise SeawayError(
                f"the spectrum has no finite variance below {edges[-1]:g} rad/s. Check its cutoff."
            )
        return integrals

    @property
    def limit(self) -> float:
        """The frequency in rad/s where the spectrum ends: its cut-off, the end of its table, or infinity."""
        return float(self._integrals.edges[-1]) if self._integrals.bounded else math.inf

    def cut(self, cutoff: float | None = None) -> Self:
        """End the spectrum at a frequency. The density is zero above it, and is not rescaled.

        Args:
            cutoff: in rad/s. Without it, a spectrum that has no end is cut at $33 / T_p$ with a warning, or
                higher where that would lose more than 0.5% of the variance.

        Returns:
            The cut spectrum.
        """
        if cutoff is None:
            if self._integrals.bounded:
                return self
            omega, weights, density = self._integrals.lines
            place = int(np.searchsorted(np.cumsum(weights * density), 0.995 * self.moment(0)))
            cutoff = float(f"{max(33 / self.peak_period, omega[min(place, len(omega) - 1)]):.6g}")
            text = f"The spectrum was cut at {cutoff:.3g} rad/s. Give it a cutoff to choose another."
            announce([Notice(text, code="cut-spectrum")])
        return attach(self, cutoff=min(as_number(cutoff, "cutoff", above=0), self.cutoff or math.inf))

    def moment(self, order: float) -> float:
        r"""A spectral moment, $m_n = \int \omega^n S(\omega)\, d\omega$.

        Args:
            order: the exponent $n$.

        Returns:
            The moment, in m² times rad/s to that power.

        Raises:
            SeawayError: if it diverges. Give the spectrum a cutoff.
        """
        value = self._integrals.moment(as_number(order, "order"))
        if not math.isfinite(value):
            raise SeawayError(
                f"moment {order:g} of the spectrum {name_of(self)!r} diverges. Give it a cutoff in rad/s."
            )
        return value

    def variances(self, bands: ArrayLike) -> Floats:
        """The variance in bands of frequency.

        Args:
            bands: the rising edges of the bands, in rad/s.

        Returns:
            The variance in m² between each edge and the next.
        """
        edges = as_floats(bands, "the bands")
        if edges.ndim != 1 or len(edges) < 2 or not (np.all(np.diff(edges) > 0) and np.isfinite(edges).all()):
            raise SeawayError("the bands must be two or more finite frequencies that rise.")
        return self._integrals.between(edges)

    def covariance(self, lags: ArrayLike, *, derivative: int = 0) -> Floats:
        """The autocovariance of the elevation.

        Args:
            lags: in s.
            derivative: how often to differentiate it with respect to the lag.

        Returns:
            The covariance in m², divided by s for each derivative.
        """
        order, times = as_count(derivative, "derivative"), as_floats(lags, "the lags")
        if not np.isfinite(times).all():
            raise SeawayError("the lags must be finite.")
        self.moment(order)
        return (1j**order * self._integrals.fourier(times.ravel(), order)).real.reshape(times.shape)

    @property
    def hm0(self) -> float:
        """The significant wave height that the density holds, 4 sqrt(m0)."""
        return from_moments("hm0", {0: self.moment(0)})

    @property
    def tm02(self) -> float:
        """The mean period between upcrossings, 2 pi sqrt(m0 / m2)."""
        return from_moments("tm02", {order: self.moment(order) for order in (0, 2)})

    @property
    def peak_period(self) -> float:
        """The period at which the density is highest."""
        return 2 * math.pi / self._integrals.peak

    def characteristics(self, *, duration: float | None = None) -> Characteristics:
        """The heights, periods and bandwidths of the sea.

        Args:
            duration: in s, of the record that the standard deviations refer to. Without it, that of the
                record behind an estimated spectrum, or else 1,200 s.

        Returns:
            The values, with their standard deviations.
        """
        own, resolution, freedom = self._sampling()
        with quietly():
            cut = self.cut()
        seconds = own if duration is None else as_number(duration, "duration", above=0)
        return characteristics_of(self._integrals, cut._integrals, seconds, resolution, freedom)

    def nonlinearity(self) -> Nonlinearity:
        """The skewness and the kurtosis of second-order waves with this spectrum, at its depth."""
        with quietly():
            return nonlinearity_of(self.cut()._integrals, self.depth)

    def for_sea_states(
        self,
        hs: ArrayLike,
        *,
        tp: ArrayLike | None = None,
        tz: ArrayLike | None = None,
        te: ArrayLike | None = None,
        tm01: ArrayLike | None = None,
    ) -> Self:
        """The same family of spectrum for other sea states. Give the height and exactly one period.

        Args:
            hs: the significant wave height in m.
            tp, tz, te, tm01: the peak, zero-upcrossing, energy or mean period, in s.

        Returns:
            The spectrum. For arrays, its `hs` and `tp` are arrays, and `density` broadcasts over them.
        """
        offered = {"tp": tp, "tz": tz, "te": te, "tm01": tm01}
        given = {name: value for name, value in offered.items() if value is not None}
        if len(given) != 1:
            raise SeawayError("give one period of the sea states: tp, tz, te or tm01.")
        ((name, period),) = given.items()
        heights, periods = np.broadcast_arrays(as_floats(hs, "hs"), as_floats(period, name))
        if not np.all((heights > 0) & (periods > 0) & np.isfinite(heights + periods)):
            raise SeawayError(f"hs and {name} must be above 0 in every sea state.")
        if name != "tp":
            blocks = np.array_split(
                np.stack([heights.ravel(), periods.ravel()]), 1 + heights.size // 1000, axis=1
            )
            found = [self.peak_periods(block[0], block[1], name=name) for block in blocks]
            peaks = np.concatenate(found).reshape(heights.shape)
            failed = np.isnan(peaks)
            if failed.any():
                raise SeawayError(
                    f"no peak period gives the spectrum {name_of(self)!r} {name} = {periods[failed][0]:g} s "
                    f"at hs = {heights[failed][0]:g} m. Raise its cutoff, or use another spectrum."
                )
            periods = peaks
        return self.with_params(
            {"hs": heights, "tp": periods} if heights.ndim else {"hs": float(heights), "tp": float(periods)}
        )

    def peak_periods(self, hs: Floats, periods: Floats, *, name: str) -> Floats:
        """Convert another period of many sea states to the peak period.

        Args:
            hs: a column of significant wave heights in m.
            periods: a column of their periods in s.
            name: which period that is: "tz", "te" or "tm01".

        Returns:
            The peak periods in s, with NaN where none gives that period.
        """
        from scipy.optimize.elementwise import find_root

        typical = attach(self.with_params({"hs": 4.0, "tp": 10.0}), cutoff=None)
        edges, bounded = typical._panels()
        x, weights = (array.ravel() * 10 for array in nodes_of(edges, 3))
        key, orders = {"tz": ("tm02", (0, 2)), "te": ("te", (-1, 0)), "tm01": ("tm01", (0, 1))}[name]
        if not (bounded or self.cutoff):
            typical.moment(orders[1])

        def excess(log_tp: Floats, heights: Floats, wanted: Floats) -> Floats:
            tp = np.exp(log_tp)[:, None]
            omega, spectra = x / tp, attach(self.with_params({"hs": heights[:, None], "tp": tp}), cutoff=None)
            widths = weights / tp
            kept = np.clip(((self.cutoff or math.inf) - omega) / widths + 0.5, 0, 1)
            variances = spectra.density(omega) * widths * kept
            moments = {n: (variances * omega**n * (n >= 0 or x > 0.2 * math.pi)).sum(axis=1) for n in orders}
            if name != "te" and not (bounded or self.cutoff):
                ends = edges[-1] * 10 / tp * [1 / 1.01, 1]
                before, here = np.maximum(spectra.density(ends), [2e-300, 1e-300]).T
                power, decay = orders[1] + 1, np.log(before / here) / math.log(1.01)
                moments[orders[1]] += here * ends[:, 1] ** power / np.maximum(decay - power, 0.01)
            with np.errstate(all="ignore"):
                return np.log(from_moments(key, moments) / wanted)

        bracket = np.log(0.7 * periods), np.log((3 if name == "te" else 6) * periods)
        result = find_root(excess, bracket, args=(hs, periods), tolerances={"xatol": 1e-6, "fatol": 1e-6})
        return np.where(result.success, np.exp(result.x), np.nan)


def integrals_of(spectrum: Spectrum) -> Integrals:
    """The panels that follow a spectrum's peaks, for the framework's own integrals over it."""
    return spectrum._integrals
