"""The `[waves]` table: the spectrum and the wave statistics of an elevation record."""

import math
from functools import partial
from typing import Any, ClassVar, Literal

import attrs
import numpy as np

from seaway.analyses.scalars import scalar_values
from seaway.analyses.waves import tables as wave_tables
from seaway.analyses.waves.exact import ExactWaves
from seaway.analyses.waves.report import wave_blocks
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Command, Context, Tables
from seaway.interfaces.base import build, name_of
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.transform import Transform
from seaway.registry.storage import model_text
from seaway.report.blocks import Section
from seaway.values.errors import SeawayError, as_sentence, located, unknown
from seaway.values.notices import Notice
from seaway.waves import Elevation, elevation, gaussianity_test
from seaway.waves.gaussianity import GaussianityTest
from seaway.waves.individual import DEFINITIONS
from seaway.waves.preparing import prepared
from seaway.waves.sampling import samples_per_wave
from seaway.waves.summary import Summary

LONGEST_TESTED = 200_000
_TUTORIAL = "WAFO group (2000), WAFO tutorial, version 2.0.01, Lund University, chapters 2 and 3"


@attrs.frozen
class _Flags:
    exact: tuple[str, ...] = option((), "An exact distribution, such as max-min; all or none.")


def _tables(given: dict[str, Any]) -> Tables:
    if "exact" in given:
        given["exact"] = False if given["exact"] == ["none"] else {"distributions": given["exact"]}
    return {"waves": given}


@attrs.frozen
class WaveAnalysis(Analysis):
    """Estimate the spectrum and the wave statistics of an elevation record.

    Notes:
        With `detrend = "auto"`, a straight line is subtracted, and also a moving mean over 300 s if a tide
        holds over 5% of the variance. `exact.distributions` takes `crest-period`, `crest-height`,
        `trough-height` and `period-height`, which are the usual ones, and `trough-period`, `wave-period`,
        `max-min-period`, `crest-trough-exceedance`, `crest-trough`, `position-height`, `velocity-height`,
        `max-min` and `separated-max-min`. Without a `cutoff`, their spectrum ends at 60 / Tm02 at most. For
        lengths, or for what a ship meets, no observed waves are drawn.

        | Key of `waves` in results.json | Holds |
        |---|---|
        | `hm0`, `tm02`, `tp` and others | The spectrum's `Characteristics`, with `deviations` and `cutoff` |
        | `count`, `h_one_third`, `max_height`, `max_crest` | The number of waves, and their heights in m |
        | `skewness`, `kurtosis`, `gaussianity` | How far the sea is from Gaussian |
        | `upcrossing_rate`, `counted_irregularity` | The upcrossings per second, and for each maximum |
        | `missing`, `removed` | The samples that were absent, and those that were left out |
        | `files` | The spectrum and waves as CSV; the spectrum and transform for `seaway.load` |
        | `exact` | The `level`, the `cutoff` and the `distributions` |
        | `exact.distributions` | Each `file`, `reached` and `converged`; a density's `mass` and `means` |
    """

    name: ClassVar[str] = "waves"
    reads: ClassVar = "signal"
    command: ClassVar = Command(flags=_Flags, tables=_tables)

    channel: str | None = option(None, "The elevation, where there are several channels.")
    resample: float | None = option(None, "A time step in seconds for an unevenly sampled record.", above=0)
    outliers: Literal["spikes", "strict", "keep"] = option(
        "spikes", "Leave out gross spikes; also all that rises or bends too fast or repeats; or nothing."
    )
    reconstruct: float | None = option(
        None,
        "Fill gaps of up to so many seconds by simulation: 10 with strict outliers, else none.",
        at_least=0,
    )
    detrend: Literal["auto", "linear", "mean"] | float = option(
        "auto", "What to subtract. A number is the seconds of a moving mean, which auto uses against a tide."
    )
    method: Literal["lag-window", "welch"] = option("lag-window", "How the spectrum is estimated.")
    max_lag: float | None = option(None, "Of the lag window, in seconds; automatic if not given.", above=0)
    window: Literal["parzen", "hann", "bartlett"] | None = option(
        None, "The lag window; parzen if not given."
    )
    segment: float | None = option(None, "Of Welch's method, in seconds; automatic if not given.", above=0)
    cutoff: float | None = option(None, "Of the spectrum, in rad/s; else the Nyquist frequency.", above=0)
    depth: float | None = option(None, "The water depth in metres; deep if not given.", above=0)
    definition: str = option("downcrossing", "What counts as a wave.")
    refine: int | None = option(
        None, "Spline points for each sample; if not given, enough for 16 to a wave.", at_least=1, at_most=64
    )
    threshold: float = option(0.0, "The rainflow filter of waves between minima or maxima.", at_least=0)
    transform: Transform | None = option(None, "The model of a non-Gaussian sea; crossings if not given.")
    simulations: int | None = option(
        None, "For the test of a Gaussian sea: 99, or 0 above 200,000 samples.", at_least=0, at_most=100_000
    )
    exact: bool | ExactWaves = option(True, "Exact distributions: the usual ones, none, or a table of keys.")

    def __attrs_post_init__(self) -> None:
        if self.definition not in DEFINITIONS:
            raise unknown("definition", self.definition, DEFINITIONS)

    def run(self, context: Context) -> Findings:
        raw = elevation(context.signal, channel=self.channel, resample=self.resample)
        record, notices = prepared(
            raw, outliers=self.outliers, detrend=self.detrend, reconstruct=self.reconstruct, seed=context.seed
        )
        spectrum = record.spectrum(
            method=self.method, max_lag=self.max_lag, window=self.window, segment=self.segment
        )
        if (spectrum.densities == 0).mean() > 0.05 and self.method == "lag-window":
            text = "The estimate of the spectrum was negative in places, and is set to zero there."
            notices.append(Notice(text, "negative-spectrum"))
        spectrum = attrs.evolve(spectrum, cutoff=self.cutoff, depth=self.depth)
        refine = self.refine or math.ceil(16 / samples_per_wave(record.values))
        # Unbridged, a spike on the flank of the highest wave would take that wave with it.
        waves = record.bridged().waves(self.definition, refine=refine, threshold=self.threshold)
        if len(waves) < 3:
            raise SeawayError("the record has fewer than three complete waves. Reconstruct its gaps.")
        transform, test = self._non_gaussian(record, context.seed, notices)
        summary = Summary(
            raw=raw,
            record=record,
            spectrum=spectrum,
            characteristics=spectrum.characteristics(),
            waves=waves,
            transform=transform,
            test=test,
        )
        results = _result(summary) | {"refine": refine}
        leading = {"hm0": "m", "tm02": "s", "max_height": "m", "max_crest": "m"}
        return Findings(
            results=results,
            design_values=scalar_values(self.name, results, leading),
            notices=[*notices, *summary.doubts()],
            summary=[wave_tables.overview_table(summary), wave_tables.shape_line(summary)],
            sections=[Section("Spectrum and waves", partial(wave_blocks, summary))],
            methods=[transform] if transform else [],
            references={"spectrum and individual waves": _TUTORIAL},
        ) + self._exact(summary, refine, context.seed)

    def _exact(self, summary: Summary, refine: int, seed: int) -> Findings:
        """What was not asked for by name must not cost a record its other results."""
        if isinstance(self.exact, ExactWaves):
            with located("exact"):
                return self.exact.run(summary, refine, seed)
        if not self.exact:
            return Findings(results={"exact": None})
        try:
            return ExactWaves().run(summary, refine, seed)
        except SeawayError as error:
            return Findings(
                results={"exact": None},
                notices=[
                    Notice(
                        f"The exact distributions could not be computed. {as_sentence(error)}", "no-result"
                    )
                ],
            )

    def _non_gaussian(
        self, record: Elevation, seed: int, notices: list[str]
    ) -> tuple[Transform | None, GaussianityTest | None]:
        """The record's transform and its test. A record that has neither still has its waves."""
        usual = 99 if len(record) <= LONGEST_TESTED else 0
        simulations = usual if self.simulations is None else self.simulations
        transform = test = None
        try:
            fitted = (self.transform or build(Transform, "crossings")).fit(record)
            notices += fitted.doubts([np.nanmin(record.values), np.nanmax(record.values)])
            transform = fitted
            if simulations:
                test = gaussianity_test(record, simulations=simulations, seed=seed)
        except SeawayError as error:
            what = "transform" if transform is None else "test of a Gaussian sea"
            notices.append(Notice(f"The {what} could not be made. {as_sentence(error)}", "no-result"))
        return transform, test


def _result(summary: Summary) -> dict[str, Any]:
    waves, spectrum, transform, test = summary.waves, summary.spectrum, summary.transform, summary.test
    files = {
        "spectrum": File("waves spectrum", partial(wave_tables.spectrum_table, spectrum)),
        "waves": File("waves individual", partial(wave_tables.waves_table, waves)),
        "spectrum_model": File("waves spectrum", partial(model_text, spectrum), suffix=".json"),
    }
    if transform is not None:
        files["transform"] = File("waves transform", partial(model_text, transform), suffix=".json")
    return {
        "count": len(waves),
        **attrs.asdict(summary.characteristics),
        **summary.moments,
        "definition": waves.definition,
        "h_one_third": waves.mean_of_highest(),
        "h_one_tenth": waves.mean_of_highest(0.1),
        "max_height": waves.height.max(),
        "max_crest": waves.crest.max(),
        "max_trough": waves.trough.max(),
        "mean_period": waves.period.mean(),
        "upcrossing_rate": summary.upcrossing_rate,
        "counted_irregularity": summary.counted_irregularity,
        "step": summary.record.step,
        "missing": int(np.isnan(summary.raw.values).sum()),
        "removed": len(summary.record.removed),
        "max_lag": spectrum.max_lag,
        "degrees_of_freedom": spectrum.degrees_of_freedom,
        "transform": transform and {"use": name_of(transform), "params": transform.params},
        "gaussianity": test and {"departure": test.departure, "p_value": test.p_value},
        "files": files,
    }
