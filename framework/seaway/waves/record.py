"""A record of the surface elevation."""

from typing import Any, Literal, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Spec, build
from seaway.interfaces.transform import Transform
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.numerics.runs import runs
from seaway.reading.signals import read_signal
from seaway.values.arrays import Floats, Indices, as_column, as_count, as_number, generator
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.inputs import SignalSource
from seaway.values.notices import Notice
from seaway.values.variables import GRAVITY
from seaway.waves import cleaning, estimation, individual, sampling
from seaway.waves.channels import channel_in_metres
from seaway.waves.covariance import Covariance, covariance_of
from seaway.waves.gap_filling import gaps_up_to, reconstruct

FEWEST_WAVES, FEWEST_SAMPLES = 10, 64


def _as_values(values: ArrayLike) -> Floats:
    return as_column(values, "the record")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Elevation(Plotted):
    """Evenly spaced samples of the sea surface. Get one from `elevation` or `simulate`.

    No method changes a record: each step of cleaning returns a new one.

    Attributes:
        values: the elevation in m. NaN marks a gap.
        step: the time between samples, in s.
        start: the time of the first sample, in s.
        derivatives: those of a simulated record by time, from the first up.
        removed: the positions of the samples that cleaning left out.
        warnings: what was done to the record.
    """

    values: Floats = attrs.field(converter=_as_values)
    step: float
    start: float = 0.0
    derivatives: tuple[Floats, ...] = ()
    removed: Indices = attrs.field(factory=lambda: np.empty(0, dtype=np.intp))
    warnings: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        as_number(self.step, "step", above=0)

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return self.start + self.step * np.arange(len(self))

    @property
    def duration(self) -> float:
        """The seconds that were observed, without the gaps."""
        return self.step * int(np.count_nonzero(~np.isnan(self.values)))

    def without(self, positions: ArrayLike) -> Self:
        """Leave some samples out.

        Args:
            positions: their indices, or a mask that is true for them.

        Returns:
            The record with gaps there.
        """
        if not np.size(positions):
            return self
        values = self.values.copy()
        try:
            values[np.asarray(positions)] = np.nan
        except IndexError:
            raise SeawayError(
                f"positions must be whole numbers below {len(self)}, not {quoted(positions)}."
            ) from None
        removed = np.flatnonzero(np.isnan(values) & ~np.isnan(self.values))
        return attrs.evolve(self, values=values, removed=np.union1d(self.removed, removed))

    def detrended(self, trend: Literal["linear", "mean"] | float = "linear") -> Self:
        """Subtract the mean, a drift or a tide.

        Args:
            trend: "linear", "mean", or the length in s of a moving mean. 300 s suits a tide.

        Returns:
            The record about zero.
        """
        x, warnings = self._centred(), []
        if trend != "mean":
            if isinstance(trend, str) and trend != "linear":
                raise unknown("trend", trend, ("linear", "mean"))
            x -= cleaning.straight_trend(x)
        if not isinstance(trend, str):
            x -= cleaning.moving_mean(x, as_number(trend, "trend", above=2 * self.step) / self.step)
            if trend < 4 * self.step * sampling.samples_per_wave(x):
                text = f"A moving mean over {trend:g} s removes part of the waves. Make it longer."
                warnings.append(Notice(text, "short-trend"))
        announce(warnings)
        return attrs.evolve(self, values=x, derivatives=(), warnings=(*self.warnings, *warnings))

    def bridged(self) -> Self:
        """The record with a spline across gaps of one sample, or of up to a sixth of a mean period."""
        period = sampling.samples_per_wave(self._centred())
        return attrs.evolve(self, values=sampling.bridged(self.values, max(period / 6, 1)))

    def outliers(
        self, *, speed: float = 5.0, acceleration: float = GRAVITY / 2, resolution: float = 0.0
    ) -> cleaning.Outliers:
        """Find the samples that move faster than waves do, by the rules of the WAFO tutorial.

        These rules are strict, and flag the steepest real waves too. `cleaned` spares those.

        Args:
            speed: the fastest rise or fall that is allowed, in m/s.
            acceleration: the largest that is allowed, in m/s².
            resolution: neighbours that differ by no more than this, in m, count as repeats.

        Returns:
            The positions that break each rule. Pass its `flagged` to `without`.
        """
        jump = as_number(speed, "speed", above=0) * self.step
        bend = as_number(acceleration, "acceleration", above=0) * self.step**2
        return cleaning.outliers_of(self.values, jump, bend, as_number(resolution, "resolution"))

    def cleaned(self) -> Self:
        """Leave out spikes, and the stretches of a stuck sensor, with a warning of each.

        A spike jumps by over 4 standard deviations of the sea, and by many times the usual step between
        samples. Height alone makes none. A stretch that lies over 5 standard deviations out between two such
        jumps goes too, but a smaller shift of the level stays. A sensor is stuck if it gives one value for 10
        s and 20 samples.

        Returns:
            The record with gaps in those places.
        """
        self._centred()
        stuck = cleaning.stuck(self.values, self.step)
        record, warnings = self.without(np.flatnonzero(stuck)), []
        if stuck.any():
            text = (
                f"{stuck.sum():,} samples were left out because the value did not change for 10 s or more, "
                f"first at {self.start + self.step * stuck.argmax():.10g} s."
            )
            warnings.append(Notice(text, "stuck"))
        record._centred()
        flags = cleaning.spikes(record.values, self.step)
        spikes = np.flatnonzero(flags)
        if len(spikes):
            worst = spikes[np.abs(self.values[spikes] - np.nanmedian(record.values)).argmax()]
            text = (
                f"Spikes, too abrupt for waves, were left out in {len(spikes):,} of the samples. The largest "
                f"is {self.values[worst]:.4g} m at {self.start + self.step * worst:.10g} s."
            )
            warnings.append(Notice(text, "spike"))
            starts, stops = runs(flags)
            seconds = (stops - starts) * self.step
            if seconds.max() > 30:
                text = (
                    f"The level jumps at {self.start + self.step * starts[seconds.argmax()]:.10g} s, and the "
                    f"next {seconds.max():,.0f} s were left out. If the gauge was moved, split the record "
                    "there."
                )
                warnings.append(Notice(text, "level-shift"))
        announce(warnings)
        return attrs.evolve(record.without(spikes), warnings=(*self.warnings, *warnings))

    def reconstructed(
        self,
        *,
        longest: float | None = None,
        transform: Spec = "crossings",
        iterations: int = 5,
        seed: int | np.random.Generator | None = None,
    ) -> "Reconstruction":
        """Fill gaps with a simulated sea that fits the samples around them.

        All gaps are drawn together from a transformed Gaussian sea (Brodtkorb, Myrhaug and Rue 2001), whose
        covariance is that of an autoregression of up to 200 terms. At most 200,000 samples can be filled.

        Args:
            longest: the longest gap to fill, in s; all gaps if not given.
            transform: the model of the non-Gaussian sea, which is fitted to the record.
            iterations: how often the model is fitted and the gaps are drawn again.
            seed: a whole number or a NumPy generator, to make the result repeatable.

        Returns:
            The filled record, with a 95% band for each filled sample.
        """
        self._for_estimates()
        samples = len(self) if longest is None else as_number(longest, "longest", above=0) / self.step
        rounds = as_count(iterations, "iterations", at_least=1)
        wanted = gaps_up_to(self.values, samples)
        filling = reconstruct(self.values, wanted, build(Transform, transform), rounds, generator(seed))
        return Reconstruction(
            record=attrs.evolve(self, values=filling.values),
            positions=np.flatnonzero(wanted),
            median=filling.median,
            lower=filling.lower,
            upper=filling.upper,
            transform=filling.transform,
        )

    def covariance(self, *, max_lag: float | None = None) -> Covariance:
        """Estimate the covariance function.

        Args:
            max_lag: where to stop, in s. If not given, it is chosen as in `spectrum`.

        Returns:
            The covariance in m², at lags of whole time steps.
        """
        x = self._for_estimates()
        if max_lag is None:
            return covariance_of(x, self.step, estimation.automatic_lags(x, self.step))
        most = round(self.duration / self.step)
        return covariance_of(x, self.step, estimation.sample_count(max_lag, self.step, most, "max_lag"))

    def spectrum(
        self,
        *,
        method: Literal["lag-window", "welch"] = "lag-window",
        max_lag: float | None = None,
        window: str | None = None,
        segment: float | None = None,
    ) -> MeasuredSpectrum:
        """Estimate the spectrum. That needs at least 64 samples and 10 waves.

        Args:
            method: "lag-window" transforms the tapered covariance. "welch" averages the periodograms of Hann
                segments that overlap by half and avoid gaps.
            max_lag: the length of the lag window, in s. If not given, it is 4/3 of the last lag at which the
                covariance passes two standard errors, and at least 12 mean periods.
            window: "parzen" (the default), "hann", "bartlett" or "rectangular". The last, with the whole
                record as `max_lag`, gives the raw periodogram.
            segment: the length of Welch's segments in s; about 25 mean periods if not given.

        Returns:
            The spectrum up to the Nyquist frequency, with its degrees of freedom.
        """
        if method == "welch" and max_lag is None and window is None:
            return estimation.welch(self._for_estimates(), self.step, segment)
        if method == "lag-window" and segment is None:
            return self.covariance(max_lag=max_lag).spectrum(window=window or "parzen")
        if method in ("lag-window", "welch"):
            raise SeawayError("max_lag and window belong to the method 'lag-window', and segment to 'welch'.")
        raise unknown("method", method, ("lag-window", "welch"))

    def crossings(self, *, level: float | None = None, refine: int = 1) -> tuple[Floats, Floats]:
        """Find where the record crosses a level. To touch the level is not to cross it.

        Args:
            level: in m; the mean if not given.
            refine: how many points to interpolate for each sample, by a cubic spline.

        Returns:
            The times of the upcrossings and those of the downcrossings, in s.
        """
        times, values, _ = self._outline(level, refine)
        before, crossed = individual.crossings_of(times, values)
        return crossed[values[before + 1] > 0], crossed[values[before + 1] < 0]

    def waves(
        self,
        definition: str = "downcrossing",
        *,
        level: float | None = None,
        refine: int = 1,
        threshold: float = 0.0,
    ) -> individual.Waves:
        """Find the complete waves. None spans a gap, so call `bridged` first to close the short ones.

        Args:
            definition: what a wave runs between. "downcrossing" and "upcrossing" use crossings of the level,
                "trough-to-trough" and "crest-to-crest" the extremes between crossings, and
                "minimum-to-minimum" and "maximum-to-maximum" all local extremes. The height is from the
                wave's first extreme to the next opposite one.
            level: in m; the mean if not given.
            refine: how many points to interpolate for each sample, by a cubic spline.
            threshold: for waves between local extremes, the height in m that a rainflow filter removes.

        Returns:
            The height, period and shape of each wave.
        """
        times, values, level = self._outline(level, refine)
        return individual.waves_of(times, values, definition, level, threshold)

    def _outline(self, level: float | None, refine: int) -> tuple[Floats, Floats, float]:
        refine = as_count(refine, "refine", at_least=1, at_most=64)
        if level is None:
            level = float(sampling.observed(self.values).mean()) if self.duration else 0.0
        positions, values = individual.outline(self.values - as_number(level, "level"), refine)
        return self.start + self.step * positions, values, level

    def _centred(self) -> Floats:
        present = sampling.observed(self.values)
        if len(present) < 2 or not np.ptp(present):
            raise SeawayError("the record has no waves: it is empty or constant.")
        return self.values - present.mean()

    def _for_estimates(self) -> Floats:
        """The record about its mean. Gaps far shorter than a wave are bridged, or they would add noise."""
        x, samples = self._centred(), self.duration / self.step
        period = sampling.samples_per_wave(x)
        if samples < max(FEWEST_SAMPLES, (FEWEST_WAVES - 0.5) * period):
            raise SeawayError(
                f"the record is too short: it has {samples:.0f} samples and about {samples / period:.0f} "
                f"waves, and an estimate needs {FEWEST_SAMPLES} and {FEWEST_WAVES}. "
                "If it drifts, detrend it first."
            )
        return x if self.duration == len(self) * self.step else self.bridged()._centred()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        return f"<Elevation: {len(self):,} samples, {self.step:.4g} s apart>"


@attrs.frozen(eq=False, kw_only=True)
class Reconstruction:
    """A record whose gaps hold one random sea. Get one from `Elevation.reconstructed`.

    Attributes:
        record: the filled record.
        positions: the indices of the samples that were filled.
        median: the median of each of them in m, given the samples around it.
        lower, upper: the 95% band of each, in m.
        transform: the model of the non-Gaussian sea that was fitted along the way.
    """

    record: Elevation
    positions: Indices
    median: Floats
    lower: Floats
    upper: Floats
    transform: Transform


def elevation(
    source: SignalSource,
    /,
    *,
    rate: float | None = None,
    channel: str | None = None,
    resample: float | None = None,
) -> Elevation:
    """Read a record of the surface elevation.

    Centimetres, millimetres and feet are converted where the header names them. Times that skip samples
    become gaps, and other uneven sampling is refused unless you `resample`.

    Args:
        source: a file, a signal or an array: anything that `seaway.read_signal` takes.
        rate: the sampling rate in Hz, if the source has no times. For a profile in space, give the samples
            per metre, and read periods as lengths; steepness then has no meaning.
        channel: its name. If not given, it is the only channel, or the only one named like an elevation.
        resample: a time step in s, to which the record is interpolated.

    Returns:
        The record in metres, not yet cleaned.

    Examples:
        >>> import numpy as np
        >>> from seaway import waves
        >>> time = np.arange(0, 100, 0.25)
        >>> found = waves.elevation(1.5 * np.cos(2 * np.pi * time / 10), rate=4).waves()
        >>> print(len(found), found.height.max().round(2), found.period.mean().round(2))
        9 3.0 10.0
    """
    signal = read_signal(source, rate=rate)
    values, warnings = channel_in_metres(signal, channel)
    if signal.time is None:
        raise SeawayError("the record has no times. Give its sampling `rate` (--rate) in Hz.")
    if len(values) < 2:
        raise SeawayError("the record is too short: it has fewer than two samples.")
    if resample is None:
        values, step, more = sampling.on_even_grid(signal.time, values)
    else:
        step = as_number(resample, "resample", above=0)
        values = sampling.resampled(signal.time, values, step)
        more = [Notice(f"The record was interpolated to steps of {step:g} s.", "resampled")]
    warnings = [*warnings, *more]
    announce(warnings)
    return Elevation(values=values, step=step, start=float(signal.time[0]), warnings=tuple(warnings))
