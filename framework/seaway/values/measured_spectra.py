"""The spectra that a buoy measured or a model computed, one for each row of a record."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.values.arrays import Flags, Floats
from seaway.values.lasting import Lasting


@attrs.frozen(eq=False, kw_only=True)
class MeasuredSpectra(Lasting):
    """One-sided spectra of the surface elevation, by band, and by direction where the source has that.

    Attributes:
        omega: the centre of each band in rad/s, rising.
        density: in m^2 s/rad, a row for each time. NaN marks a band that was not measured then: joined
            files may differ in their bands, and nothing is interpolated.
        harmonics: the means of exp(i a) and exp(2 i a) in each row and band, where a is the direction that
            the waves come from. This is all that a buoy knows of directions. NaN where they are unknown.
        directions, shares: a model's directions in degrees, and the share of each in each row and band.
    """

    omega: Floats
    density: Floats
    harmonics: NDArray[np.complex64] | None = None
    directions: Floats | None = None
    shares: NDArray[np.float32] | None = None

    @classmethod
    def by_direction(cls, omega: Floats, directions: Floats, density: Floats) -> Self:
        """Make the spectra from densities by direction, as a wave model gives them.

        Args:
            omega: the centre of each band in rad/s, rising.
            directions: evenly spaced, in degrees that the waves come from.
            density: in m² s/rad per degree, of shape (rows, bands, directions).

        Returns:
            The spectra.
        """
        order = np.argsort(directions % 360)
        steps = np.diff(directions[order] % 360, append=directions[order[0]] % 360 + 360)
        total = density.sum(axis=2, keepdims=True)
        shares = (density / np.where(total > 0, total, 1))[..., order].astype(np.float32)
        turns = np.exp(1j * np.radians(directions[order])[:, None] * [1, 2]).astype(np.complex64)
        return cls(
            omega=omega,
            density=total[..., 0] * np.median(steps),
            harmonics=shares @ turns,
            directions=directions[order] % 360,
            shares=shares,
        )

    def at(self, row: int) -> tuple[Floats, Floats]:
        """Take the spectrum of one row.

        Args:
            row: its number, from 0.

        Returns:
            The frequencies that were measured in rad/s, and their densities in m² s/rad.
        """
        measured = ~np.isnan(self.density[row])
        return self.omega[measured], self.density[row, measured]

    def moment(self, order: float) -> Floats:
        """A spectral moment of every row, summed over the bands.

        Args:
            order: the power of the frequency in rad/s.

        Returns:
            A moment for each row, with NaN for a row without a spectrum.
        """
        moments = np.full(len(self), np.nan)
        for rows, bands in layouts(self):
            omega = self.omega[bands]
            moments[rows] = self.density[np.ix_(rows, bands)] @ (omega**order * band_widths(omega))
        return moments

    def take(self, rows: NDArray[Any] | slice) -> Self:
        """Pick some rows.

        Args:
            rows: indices, a mask or a slice.

        Returns:
            The spectra of those rows.
        """
        return attrs.evolve(
            self,
            density=self.density[rows],
            harmonics=None if self.harmonics is None else self.harmonics[rows],
            shares=None if self.shares is None else self.shares[rows],
        )

    def __len__(self) -> int:
        return len(self.density)


def layouts(spectra: MeasuredSpectra) -> Iterator[tuple[Flags, Flags]]:
    """Each set of bands that was measured, after the rows that have it."""
    measured = ~np.isnan(spectra.density)
    packed = np.ascontiguousarray(np.packbits(measured, axis=1))
    _, firsts, kinds = np.unique(
        packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    for kind, bands in enumerate(measured[firsts]):
        if bands.sum() > 1:
            yield kinds == kind, bands


def variances_of(spectra: MeasuredSpectra) -> Floats:
    """Density times band width: 0 in a band that a row lacks, and NaN in a row without a spectrum."""
    variances = np.full(spectra.density.shape, np.nan)
    for rows, bands in layouts(spectra):
        widths = np.zeros(len(bands))
        widths[bands] = band_widths(spectra.omega[bands])
        variances[rows] = np.nan_to_num(spectra.density[rows]) * widths
    return variances


def band_widths(centres: Floats) -> Floats:
    """Bands that touch and are centred on their frequencies, as NDBC's are; else split half-way."""
    steps = np.diff(centres)
    even = np.flatnonzero(np.isclose(steps[1:], steps[:-1]))
    if len(even):
        start = even[0] + 1
        widths = np.full(len(centres), steps[start])
        for i in range(start + 1, len(centres)):
            widths[i] = 2 * steps[i - 1] - widths[i - 1]
        for i in range(start - 1, -1, -1):
            widths[i] = 2 * steps[i] - widths[i + 1]
        if widths.min() > 0 and np.allclose(widths[even + 1], steps[even]):
            return widths
    return np.gradient(centres)


def joined_spectra(parts: Sequence[MeasuredSpectra | None], lengths: Sequence[int]) -> MeasuredSpectra | None:
    """The spectra of several records, one after another. Where directions differ, the harmonics stay."""
    measured = [part for part in parts if part is not None]
    if not measured:
        return None
    omega, ends = np.unique(np.concatenate([part.omega for part in measured])), np.cumsum(lengths)

    def stacked(name: str) -> Any:
        found = None
        for part, end in zip(parts, ends, strict=True):
            values = getattr(part, name, None)
            if part is not None and values is not None:
                if found is None:
                    found = np.full((ends[-1], len(omega), *values.shape[2:]), np.nan, values.dtype)
                found[end - len(part) : end, np.searchsorted(omega, part.omega)] = values
        return found

    directions = measured[0].directions
    if directions is None or not all(np.array_equal(np.asarray(p.directions), directions) for p in measured):
        return MeasuredSpectra(omega=omega, density=stacked("density"), harmonics=stacked("harmonics"))
    fields = {name: stacked(name) for name in ("density", "harmonics", "shares")}
    return MeasuredSpectra(omega=omega, directions=directions, **fields)
