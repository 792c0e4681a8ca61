"""Three kinds of confidence interval, for return levels and for how often levels are exceeded."""

from typing import Literal, get_args

import attrs
import numpy as np

from seaway.extremes.occurrence import Occurrence, Storms, frequency_at, level_at
from seaway.inference.delta import delta_errors, derivatives
from seaway.inference.profile import profile_bounds
from seaway.inference.result import Inference, normal_reach
from seaway.inference.sample import Sample
from seaway.interfaces.distribution import by_maximum_likelihood
from seaway.runtime.progress import progress
from seaway.values.arrays import Floats, as_count, generator
from seaway.values.errors import SeawayError, unknown
from seaway.values.notices import Notice

Interval = Literal["profile", "delta", "bootstrap"]
RESAMPLES, FEWEST_RESAMPLES, MOST_RESAMPLES = 1000, 40, 100_000
_LONGEST_PERIOD = 1e9
_VALUES_AT_ONCE = 500_000


@attrs.define(eq=False, kw_only=True)
class Intervals:
    """The intervals of one kind for a fitted model. What they find doubtful is added to `warnings`."""

    model: Occurrence
    sample: Sample
    years: float
    kind: str
    confidence: float
    resamples: int
    seed: int | np.random.Generator | None
    warnings: list[str] = attrs.field(factory=list)

    def __attrs_post_init__(self) -> None:
        if self.kind not in get_args(Interval):
            raise unknown("interval", self.kind, get_args(Interval))
        if self.kind == "profile" and not by_maximum_likelihood(self._account):
            raise SeawayError(
                f"a profile interval needs maximum likelihood, not {self._account.estimator!r}. Use "
                "'bootstrap'."
            )
        as_count(self.resamples, "resamples", at_least=FEWEST_RESAMPLES, at_most=MOST_RESAMPLES)
        normal_reach(self.confidence)

    def of_levels(self, frequency: Floats) -> tuple[Floats, Floats]:
        """The ends for the levels that are exceeded so often."""
        if self.kind == "bootstrap":
            return self._percentiles(self._refitted().level(frequency[:, None]))
        levels, slopes = derivatives(level_at, self.model, frequency)
        errors, reach = delta_errors(slopes, self._covariance()), normal_reach(self.confidence)
        if self.kind == "delta":
            return levels - reach * errors, levels + reach * errors
        lower, upper, settled = profile_bounds(
            self.model,
            self._log_likelihood,
            lambda candidate, rows: candidate.level(frequency[rows, None])[..., 0],
            np.where(errors > 0, errors, self.sample.std(self.sample.x)),
            reach,
            self.model.distribution.domains(self.sample),
        )
        if not settled.all():
            text = "The profile likelihood has no clear end, so an interval may be wider than given."
            self.warnings.append(Notice(text, code="rough-interval"))
        return lower, upper

    def of_frequencies(self, levels: Floats) -> tuple[Floats, Floats]:
        """The ends for how often levels are exceeded."""
        if self.kind == "bootstrap":
            return self._percentiles(self._refitted().frequency(levels[:, None]))
        if self.kind == "delta":
            frequency, slopes = derivatives(frequency_at, self.model, levels)
            with np.errstate(all="ignore"):  # On the logarithm, which keeps both ends positive.
                factor = np.exp(
                    normal_reach(self.confidence) * delta_errors(slopes, self._covariance()) / frequency
                )
                return frequency / factor, frequency * factor
        # A frequency is within the interval of a level just if the level is within the interval at it.
        from scipy.interpolate import PchipInterpolator

        steps = np.linspace(0, 1, 48) ** 1.6
        top = np.log(4 * self.model.events_per_year)
        logs = top - steps * (top + np.log(_LONGEST_PERIOD))
        said, ends = len(self.warnings), []
        for bound in self.of_levels(np.exp(logs)):
            rising = np.diff(np.maximum.accumulate(bound), prepend=-np.inf) > 0
            found = np.exp(PchipInterpolator(bound[rising], logs[rising], extrapolate=False)(levels))
            ends.append(np.where(levels > bound.max(), 0.0, np.where(levels < bound[0], np.inf, found)))
        if self.model.level(np.exp(logs[len(logs) // 2])) > levels.max():
            # Searches fail at the far end of the grid, which these levels do not use.
            del self.warnings[said:]
        return ends[0], ends[1]

    @property
    def _account(self) -> Inference:
        assert self.model.distribution.inference is not None
        return self.model.distribution.inference

    def _covariance(self) -> Floats:
        """A free rate comes first among the parameters, and is independent of the others."""
        if not isinstance(self.model, Storms):
            return self._account.covariance
        covariance = np.pad(self._account.covariance, (1, 0))
        covariance[0, 0] = self.model.events_per_year / self.years
        return covariance

    def _log_likelihood(self, model: Occurrence) -> Floats:
        total = model.distribution.logpdf(self.sample.x) @ self.sample.weights
        if not isinstance(model, Storms):
            return total
        rate = model.events_per_year[..., 0]
        return total + self.sample.size * np.log(rate) - rate * self.years

    def _refitted(self) -> Occurrence:
        """The model for each resample. Storms are drawn in a Poisson number, so their rate varies too."""
        random, sample, storms = generator(self.seed), self.sample, isinstance(self.model, Storms)
        sizes = np.full(int(self.resamples), round(sample.size))
        sizes = random.poisson(sizes) if storms else sizes
        fits = []
        with progress("Resampling", len(sizes)) as advance:
            for part in np.array_split(
                sizes, min(len(sizes), 1 + len(sizes) * len(sample.x) // _VALUES_AT_ONCE)
            ):
                counts = random.multinomial(part, sample.weights / sample.size)
                fits.append(self.model.distribution.fit_many(sample.x, weights=counts))
                advance(len(part))
        failed = 1 - np.concatenate([fit.converged for fit in fits]).mean()
        if failed > (1 - self.confidence):
            text = f"The fit found no optimum in {failed:.0%} of the resamples, so the interval is rough."
            self.warnings.append(Notice(text, code="failed-resamples"))
        free = self.model.distribution.free
        values = {name: np.concatenate([fit.model.params[name] for fit in fits]) for name in free}
        return self.model.with_params(
            values | ({"events_per_year": sizes.clip(1) / self.years} if storms else {})
        )

    def _percentiles(self, values: Floats) -> tuple[Floats, Floats]:
        tail = (1 - self.confidence) / 2
        if np.isnan(values).all(axis=1).any():
            raise SeawayError("no resample could be fitted. Use another interval or estimator.")
        lower, upper = np.nanquantile(values, [tail, 1 - tail], axis=1, method="inverted_cdf")
        return lower, upper
