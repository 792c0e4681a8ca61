"""All that a study finds in one wave record."""

import math
from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np

from seaway.inference.sample import moments_of
from seaway.interfaces.transform import Transform
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.numerics.runs import runs
from seaway.physics.characteristics import Characteristics
from seaway.values.errors import counted
from seaway.values.notices import Notice
from seaway.waves.gaussianity import GaussianityTest
from seaway.waves.individual import Waves
from seaway.waves.record import Elevation
from seaway.waves.sampling import observed, samples_per_wave


@attrs.frozen(eq=False, kw_only=True)
class Summary:
    """A record as it was read (`raw`) and as it was analysed, and what was estimated from it."""

    raw: Elevation
    record: Elevation
    spectrum: MeasuredSpectrum
    characteristics: Characteristics
    waves: Waves
    transform: Transform | None
    test: GaussianityTest | None

    @cached_property
    def moments(self) -> dict[str, float]:
        """The standard deviation, skewness and kurtosis of the samples."""
        return moments_of(observed(self.record.values))

    @cached_property
    def _counts(self) -> tuple[int, int, float]:
        """The upcrossings of the mean, the local maxima, and the seconds that hold them."""
        record = self.record.bridged()
        rises = np.sign(np.diff(record.values))
        rises = rises[rises != 0]
        return len(record.crossings()[0]), int(np.count_nonzero(rises[:-1] > rises[1:])), record.duration

    @property
    def upcrossing_rate(self) -> float:
        """Of the mean level, per second."""
        return max(self._counts[0], 1) / self._counts[2]

    @property
    def counted_irregularity(self) -> float:
        """The upcrossings of the mean for each local maximum."""
        return self._counts[0] / max(self._counts[1], 1)

    def doubts(self) -> list[str]:
        """What a reader of the numbers must know."""
        period = samples_per_wave(self.record.values)
        return [
            *self.record.warnings,
            *self._gaps(),
            *self._resolution(period),
            *self._extremes(),
            *self._periods(period),
            *self._unsteady(),
        ]

    def _gaps(self) -> Iterator[Notice]:
        """Notices of what the record lacks."""
        record, waves = self.record, self.waves
        starts, stops = runs(np.isnan(self.raw.values))
        if len(starts):
            longest = (stops - starts).argmax()
            text = (
                f"The record has {counted(len(starts), 'gap')} of {(stops - starts).sum():,} "
                f"missing samples, and the longest lasts {(stops - starts)[longest] * record.step:,.4g} s "
                f"from {record.start + record.step * starts[longest]:.10g} s. A spline bridges gaps of up to "
                "a sixth of a wave. Longer open ones are left out, with the waves that they cut."
            )
            yield Notice(text, "signal-gaps")
        covered = waves.period.sum() / record.duration
        if len(waves) < 100:
            text = f"The record is short, with {len(waves)} waves, so every estimate is rough."
            yield Notice(text, "few-waves")
        elif covered < 0.9:
            text = (
                f"Complete waves cover only {covered:.0%} of the observed time, which favours short ones. "
                "Use `reconstruct` to fill the short gaps."
            )
            yield Notice(text, "signal-gaps")

    def _resolution(self, samples_per_wave: float) -> Iterator[Notice]:
        """Notices of what the sampling or the cut-off hides."""
        if samples_per_wave < 5:
            text = (
                f"There are only {samples_per_wave:.1f} samples to a wave, too few for its height and period."
            )
            yield Notice(text, "coarse-sampling")
        lost = 1 - self.spectrum.moment(0) / attrs.evolve(self.spectrum, cutoff=None).moment(0)
        if lost > 0.05:
            text = f"The cutoff drops {lost:.0%} of the variance from the spectrum, but not from the waves."
            yield Notice(text, "cut-spectrum")

    def _extremes(self) -> Iterator[Notice]:
        """Notices of waves that stand out, and of a highest sample that belongs to no wave."""
        record, waves, found = self.record, self.waves, self.characteristics
        hm0 = 4 * self.moments["std"]
        freaks = np.flatnonzero((waves.height > 2 * hm0) | (waves.crest > 1.25 * hm0))
        if len(freaks):
            worst = freaks[waves.crest[freaks].argmax()]
            text = (
                f"The results include {counted(len(freaks), 'freak wave')}, with a height above 2 Hm0 or a "
                f"crest above 1.25 Hm0. The highest such crest is {waves.crest[worst]:.3g} m at "
                f"{waves.crest_time[worst]:.1f} s. Look at it before you rely on it."
            )
            yield Notice(text, "freak-wave")
        top = int(np.nanargmax(record.values))
        level = record.values[top] - waves.level
        if level > 1.02 * waves.crest.max():
            text = (
                f"The highest sample, {level:.3g} m at {record.start + record.step * top:.10g} s, is in a "
                "wave that a gap or an end cuts. It lies above the highest crest that is listed."
            )
            yield Notice(text, "cut-wave")
        if waves.period.max() > 5 * max(found.tp, found.te):
            longest = waves.period.argmax()
            text = (
                f"The wave at {waves.start[longest]:.1f} s lasts {waves.period[longest]:.3g} s, so the level "
                "probably shifted there. Look at it, or give `detrend` a moving mean."
            )
            yield Notice(text, "level-shift")

    def _periods(self, samples_per_wave: float) -> Iterator[Notice]:
        """Notices of periods that no sea has."""
        found, counted = self.characteristics, 1 / self.upcrossing_rate
        # Rice's formula makes the two equal. Coarse sampling and few waves part them by chance.
        if samples_per_wave >= 5 and found.tm02 < counted * (0.85 - 1 / math.sqrt(len(self.waves))):
            text = (
                f"Tm02 is {found.tm02:.3g} s, but upcrossings are {counted:.3g} s apart. Dropouts or jumps "
                'of the sensor probably inflate high frequencies. Try outliers = "strict", or a `cutoff`.'
            )
            yield Notice(text, "dropouts")
        steepness = found.steepness * (found.tm02 / max(counted, found.tm02)) ** 2
        if steepness > 0.1:
            text = f"A steepness of {steepness:.2g} is beyond breaking. Check the units and the rate."
            yield Notice(text, "too-steep")

    def _unsteady(self) -> Iterator[Notice]:
        """A notice if parts of the record differ more than those of one sea state would."""
        x, found = observed(self.record.values), self.characteristics
        count = min(len(self.waves) // 100, 10)
        if count < 2:
            return
        heights = np.array([4 * part.std() for part in np.array_split(x, count)])
        scatter = heights.mean() * found.deviations["hm0"] / found.hm0 * math.sqrt(count)
        if np.ptp(heights) < max(6 * scatter, 0.1 * heights.mean()):
            return
        text = (
            f"Hm0 ranges from {heights.min():.3g} to {heights.max():.3g} m along the record, so it is not "
            "one sea state, and theory will fit its waves badly. Split it."
        )
        yield Notice(text, "unsteady-sea")
