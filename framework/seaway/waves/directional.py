"""A sea with directions, and its spectra along a line and as a moving ship meets it."""

import math
from collections.abc import Callable
from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.spectrum import Spectrum
from seaway.interfaces.spreading import Spreading
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.numerics.quadrature import nodes_of
from seaway.numerics.roots import bisect
from seaway.physics.dispersion import angular_frequency, group_velocity, wave_number
from seaway.values.arrays import Floats, as_count, as_floats, as_number
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError

SECTORS = np.linspace(-180, 180, 721)
"""The edges, in degrees from the main direction, of the sectors over which directions are summed."""


def _spectrum(spec: Spec) -> Spectrum:
    return build(Spectrum, spec)


def _spreading(spec: "Spec | None") -> Spreading | None:
    return None if spec is None else build(Spreading, spec)


def _direction(value: float) -> float:
    return as_number(value, "direction") % 360


@attrs.frozen
class DirectionalSpectrum(Plotted):
    """A sea with directions: a spectrum that is spread about a main direction.

    Directions and headings are in degrees clockwise from north. A heading is where a line or a ship points,
    so it equals the direction in head seas. The depth is the spectrum's.

    Attributes:
        spectrum: the spectrum over all directions.
        spreading: a spreading, by name or table. The sea is long-crested without one.
        direction: where the waves come from.

    Examples:
        >>> import seaway
        >>> spectrum = seaway.spectrum("jonswap", hs=4, tp=9, cutoff=3)
        >>> sea = seaway.waves.DirectionalSpectrum(spectrum, "cos-2s", direction=270)
        >>> sea.rotated(100).direction
        10.0
    """

    spectrum: Spectrum = attrs.field(converter=_spectrum)
    spreading: Spreading | None = attrs.field(default=None, converter=_spreading)
    direction: float = attrs.field(default=0.0, kw_only=True, converter=_direction)

    def rotated(self, angle: float) -> Self:
        """The same sea from another direction.

        Args:
            angle: how far to turn it clockwise, in degrees.

        Returns:
            The turned sea.
        """
        return attrs.evolve(self, direction=self.direction + as_number(angle, "angle"))

    def density(self, omega: ArrayLike, direction: ArrayLike) -> Floats:
        """The spectral density by frequency and direction. A long-crested sea has none.

        Args:
            omega: frequencies in rad/s.
            direction: where the waves come from, in degrees.

        Returns:
            The variance in m², per rad/s and per degree.
        """
        angle = as_floats(direction, "the directions") - self.direction
        return self.spectrum.density(omega) * self._spread().density(angle, omega)

    def wave_number_density(self, east: ArrayLike, north: ArrayLike) -> Floats:
        """The spectral density by wave-number vector, which points where the waves travel.

        Args:
            east, north: the components of the vector, in rad/m.

        Returns:
            The variance in m², per (rad/m)².
        """
        kx, ky = as_floats(east, "east"), as_floats(north, "north")
        k, depth = np.maximum(np.hypot(kx, ky), 1e-30), self.spectrum.depth
        density = self.density(angular_frequency(k, depth=depth), np.degrees(np.arctan2(-kx, -ky)))
        return np.degrees(density) * group_velocity(k, depth=depth) / k

    def encountered_density(
        self, omega: ArrayLike, direction: ArrayLike, *, speed: float, heading: float
    ) -> Floats:
        """The exact spectral density that a ship meets, by frequency of encounter and direction.

        In following seas, up to three wave frequencies are met at the same one, and the density has a pole.

        Args:
            omega: frequencies of encounter, in rad/s.
            direction: where the waves come from, in degrees.
            speed: of the ship, in m/s.
            heading: where the ship points, in degrees.

        Returns:
            The variance in m², per rad/s and per degree.
        """
        met, angle = np.broadcast_arrays(as_floats(omega, "omega"), as_floats(direction, "the directions"))
        shape, met, angle, depth = met.shape, met.ravel(), angle.ravel(), self.spectrum.depth
        closing = as_number(speed, "speed", at_least=0) * np.cos(
            np.radians(angle - as_number(heading, "heading"))
        )
        least, most = np.zeros(met.shape), np.full(met.shape, 1e6)

        def shifted(k: Floats) -> Floats:
            return angular_frequency(k, depth=depth) + k * closing

        # The shifted frequency rises with k until the ship keeps pace with the groups, and then falls.
        turn = bisect(lambda k: -closing - group_velocity(k, depth=depth), least, most)
        reached = (met > 0) & (met < shifted(turn))
        branches = [
            (bisect(lambda k: shifted(k) - met, least, turn), reached),
            (bisect(lambda k: met - shifted(k), turn, most), reached & (shifted(most) < met)),
            (bisect(lambda k: -met - shifted(k), turn, most), (met > 0) & (shifted(most) < -met)),
        ]
        total = np.zeros(met.shape)
        for k, real in branches:
            stretch = np.abs(1 + closing[real] / group_velocity(k[real], depth=depth))
            total[real] += self.density(angular_frequency(k[real], depth=depth), angle[real]) / stretch
        return total.reshape(shape)

    def encountered(self, *, speed: float, heading: float) -> MeasuredSpectrum:
        """The spectrum that a ship meets, summed over all directions.

        It keeps the variance exactly, at any depth and in following seas too. With a spreading, its density
        ripples by about 1%.

        Args:
            speed: of the ship, in m/s.
            heading: where the ship points, in degrees.

        Returns:
            A tabulated spectrum, by the frequency of encounter in rad/s.
        """
        speed = as_number(speed, "speed", at_least=0)
        return self._mapped(heading, lambda omega, along: omega + speed * along)

    def along(self, heading: float) -> MeasuredSpectrum:
        """The spectrum of the sea's profile along a line. With a spreading, it ripples by about 1%.

        Args:
            heading: where the line points, in degrees.

        Returns:
            A tabulated spectrum with the same variance, in which rad/m and metres replace rad/s and seconds.
        """
        if (
            self.spreading is None
            and abs(math.cos(math.radians(self.direction - as_number(heading, "heading")))) < 1e-6
        ):
            raise SeawayError(
                "along the crests of a long-crested sea there are no waves. Give it a spreading."
            )
        return self._mapped(heading, lambda omega, along: along)

    def covariance(
        self,
        lag: ArrayLike = 0.0,
        *,
        east: ArrayLike = 0.0,
        north: ArrayLike = 0.0,
        derivatives: tuple[int, int, int] = (0, 0, 0),
    ) -> Floats:
        """The covariance of the elevation with that at another time and place.

        Args:
            lag: how much later, in s.
            east, north: how far away, in m.
            derivatives: how often to differentiate by the lag, by `east` and by `north`.

        Returns:
            The covariance in m², or its derivative, for each lag and distance.
        """
        shifts = np.broadcast_arrays(
            as_floats(lag, "lag"), as_floats(east, "east"), as_floats(north, "north")
        )
        spectrum, orders = self.spectrum.cut(), [as_count(order, "a derivative") for order in derivatives]
        if len(orders) != 3:
            raise SeawayError("derivatives must be three orders: by lag, east and north.")
        farthest = np.hypot(shifts[1], shifts[2]).max(initial=0) * wave_number(
            spectrum.limit, depth=spectrum.depth
        )
        phase = 2 * farthest + np.abs(shifts[0]).max(initial=0) * spectrum.limit
        if not phase < 5000:
            raise SeawayError("that lag or distance spans too many of the shortest waves. Lower the cutoff.")
        bands = self._split(np.linspace(0, spectrum.limit, 1001 + int(2 * phase)))
        omega, weights = (array.ravel() for array in nodes_of(bands, 2))
        variances = weights * spectrum.density(omega)
        angles, shares = self._sectors(omega)
        variances = variances[:, None] * shares * spectrum.moment(0) / variances.sum()
        rates = [-omega[:, None], *self._wave_vectors(omega[:, None], angles)]
        terms = variances * math.prod(rate**order for rate, order in zip(rates, orders, strict=True))
        values = [
            (terms * np.cos(rates[0] * t + rates[1] * x + rates[2] * y + sum(orders) * np.pi / 2)).sum()
            for t, x, y in zip(*(shift.ravel() for shift in shifts), strict=True)
        ]
        return np.reshape(values, shifts[0].shape)

    def _spread(self) -> Spreading:
        if self.spreading is None:
            raise SeawayError("a long-crested sea has no density over directions. Give it a spreading.")
        if not self.spreading.varies or self.spreading.peak_frequency:
            return self.spreading
        return attrs.evolve(self.spreading, peak_frequency=2 * math.pi / self.spectrum.peak_period)

    def _split(self, bands: Floats) -> Floats:
        """The bands with an edge at the peak, where a spreading may jump."""
        peak = self.spreading and self._spread().peak_frequency
        return np.union1d(bands, peak) if peak and peak < bands[-1] else bands

    def _sectors(self, omega: Floats) -> tuple[Floats, Floats]:
        """Angles from the main direction, and the share of each at each frequency."""
        if self.spreading is None:
            return np.zeros(1), np.ones((len(omega), 1))
        angles = (SECTORS[1:] + SECTORS[:-1]) / 2
        density = self._spread().density(angles, omega[:, None])
        return angles, density / density.sum(axis=1, keepdims=True)

    def _wave_vectors(self, omega: Floats, angles: Floats) -> tuple[Floats, Floats]:
        k, coming = wave_number(omega, depth=self.spectrum.depth), np.radians(self.direction + angles)
        return -k * np.sin(coming), -k * np.cos(coming)

    def _mapped(self, heading: float, change: Callable[[Floats, Floats], Floats]) -> MeasuredSpectrum:
        """The spectrum of |change(frequency, wave number against the heading)|.

        Each small cell of frequency and direction spreads its variance evenly over its image. So the
        variance is kept exactly, also where the density has a pole.
        """
        spectrum, long_crested = self.spectrum.cut(), self.spreading is None
        bands = self._split(spectrum.limit * np.linspace(0, 1, 40_001 if long_crested else 2001) ** 1.5)
        _, shares = self._sectors((bands[1:] + bands[:-1]) / 2)
        relative = (np.zeros(2) if long_crested else SECTORS) + self.direction - as_number(heading, "heading")
        along = wave_number(bands, depth=spectrum.depth)[:, None] * np.cos(np.radians(relative))
        corners = change(bands[:, None], along)
        sides, ends = (corners[:, 1:] + corners[:, :-1]) / 2, (corners[1:] + corners[:-1]) / 2
        centres = (sides[1:] + sides[:-1]) / 2
        widths = np.hypot(np.diff(sides, axis=0), np.diff(ends, axis=1))
        variances = spectrum.variances(bands)[:, None] * shares
        top = np.abs(corners).max()
        grid = top * np.linspace(0, 1, 8001 if long_crested else 1501) ** 2
        edges = np.concatenate([[0], (grid[1:] + grid[:-1]) / 2, [1.01 * top]])
        both = np.concatenate([-edges[:0:-1], edges])
        binned = _spread_out(
            both, centres.ravel(), np.maximum(widths.ravel(), 1e-12 * top), variances.ravel()
        )
        edges[-1] = top
        densities = (binned[len(grid) :] + binned[len(grid) - 1 :: -1]) / np.diff(edges)
        return MeasuredSpectrum(
            frequencies=grid, densities=densities * spectrum.moment(0) / np.trapezoid(densities, grid)
        )


def _spread_out(edges: Floats, centres: Floats, widths: Floats, variances: Floats) -> Floats:
    """The variance in each bin, of cells that spread theirs evenly over a width about a centre."""
    total, heights = np.zeros(len(edges) - 1), variances / widths
    low, high = (np.clip(centres + side * widths / 2, edges[0], edges[-1]) for side in (-1, 1))
    bins = np.minimum(np.searchsorted(edges, low, side="right"), len(total)) - 1
    while len(bins):
        reached = np.minimum(high, edges[bins + 1])
        total += np.bincount(bins, heights * (reached - low), len(total))
        more = reached < high
        bins, low, high, heights = bins[more] + 1, reached[more], high[more], heights[more]
    return total
