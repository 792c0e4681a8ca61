"""The `[fatigue]` table: every channel of a signal with every counter."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway.analyses.fatigue import report
from seaway.analyses.fatigue.command import COMMAND, COUNTER
from seaway.analyses.fatigue.density import HOUR, DensityFatigue
from seaway.analyses.fatigue.sn_tests import SNTests
from seaway.analyses.fatigue.spectral import SpectralFatigue
from seaway.analyses.scalars import scalar_values
from seaway.counting.turning_points import TurningPoints, turning_points
from seaway.fatigue.assessment import Assessment, observed_seconds
from seaway.fatigue.curve import SNCurve, curve_line
from seaway.fatigue.damage_method import DamageMethod
from seaway.fatigue.dominance import decisive_cycle
from seaway.fatigue.named_curve import NamedCurve, curve_doubts, sn_curve
from seaway.fatigue.sn_fit import SNFit
from seaway.fatigue.units import check_unit
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import build, name_of
from seaway.interfaces.counter import CycleCounter
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.reading.densities import Densities, densities_in, is_density, looks_like_density
from seaway.registry.describe import unstructure
from seaway.registry.labels import by_label
from seaway.report.blocks import Section
from seaway.report.wording import in_words
from seaway.runtime.progress import progress
from seaway.values.cycles import Cycles, GapRule
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.notices import Notice, about
from seaway.values.signal import Signal

SLOPES = (3.0, 4.0, 5.0, 10.0)
UNTIMED_CYCLES = 1e7
MOST_LISTED_CYCLES = 500_000
FEW_CYCLES = 100
_FOR_SIGNALS = ("counters", "threshold", "spectral")
_FOR_DENSITIES = ("damage", "hertz")
_MINER = "Palmgren and Miner's rule, as in WAFO group (2000), WAFO tutorial, version 2.0.01, chapter 4"


@attrs.frozen
class Fatigue(Analysis):
    """Count the cycles of a load: equivalent loads, and with an S-N curve damage and life.

    Notes:
        A jump in evenly spaced times counts as a gap. Equivalent loads take the curve's slopes, or else 3, 4,
        5 and 10, and 1e7 cycles if there is no duration. In a file of `tests` without headings, the first
        column is the stress. With `spectral`, equivalent loads over 15% from the counted ones draw a warning.

        In results.json, `fatigue.counts` has an entry for each channel and counter. `fatigue` itself repeats
        that of the first counter on the most damaged channel, and adds `gap_rule`, `curve` and
        `curve_standard_errors`.

        | Key of an entry | Holds |
        |---|---|
        | `channel`, `counter`, `unit`, `duration` | What was counted, and for how many seconds |
        | `cycles`, `largest_range`, `turning_points`, `irregularity`, `gaps` | The count |
        | `equivalent_ranges`, `equivalent_cycles` | Each load's `slope` and `range`; their cycles |
        | `damage`, `damage_bound` | Those of the duration; null without a curve |
        | `life_years`, `life_hours`, `life_quantiles` | Null without a curve, a duration or any damage |
        | `matrix_file`, `cycles_file` | CSV files. Up to 500,000 cycles are listed |

        For a spectral density there is an entry for each channel and `method`, with `damage`, `life_years`,
        `equivalent_ranges`, `std`, `upcrossing_rate` and `irregularity`. `fatigue.spectral` has an entry for
        each channel, with the keys above that apply, and `damage_error`, `cutoff`, `reached`, `converged`,
        `min_max_file` and `rainflow_file`.
    """

    name: ClassVar[str] = "fatigue"
    reads: ClassVar = "signal"
    command: ClassVar = COMMAND

    channels: tuple[str, ...] | None = option(None, "The channels to count; all if not given.")
    counters: tuple[CycleCounter, ...] | None = option(None, "The first gives the main results.")
    curve: NamedCurve | SNCurve | None = option(None, "The S-N curve, by name or in the scaled load's unit.")
    tests: SNTests | None = option(None, "Fatigue tests to fit the curve to.")
    scale: float = option(1.0, "The stress for one unit of the signal.")
    offset: float = option(0.0, "A static stress, added after scaling.")
    threshold: float = option(0.0, "Cycles with a scaled range up to this are filtered out.", at_least=0)
    gaps: GapRule = option("split", "What is done at missing samples.")
    duration: float | None = option(None, "The seconds that the signal stands for.", above=0)
    slopes: tuple[float, ...] | None = option(None, "For equivalent loads.", above=0, at_most=100)
    equivalent_cycles: float | None = option(None, "One for each second if not given.", above=0)
    levels: int = option(64, "Of the matrices; no other result depends on it.", at_least=2, at_most=512)
    spectral: bool | SpectralFatigue = option(False, "Also find the cycles that the spectrum implies.")
    density: bool | None = option(None, "Whether the file is a spectral density; else its headings tell.")
    hertz: bool | None = option(None, "Whether a density is in Hz or in rad/s, where headings do not tell.")
    damage: tuple[DamageMethod, ...] | None = option(None, "For a density; the first gives the main results.")

    def __attrs_post_init__(self) -> None:
        for key in ("channels", "counters", "slopes", "damage"):
            if getattr(self, key) == ():
                raise SeawayError(f"`{key}` is empty. List some, or leave the key out.")
        if self.curve and self.tests:
            raise SeawayError("give an S-N `curve` or `tests` to fit one to, not both.")
        if self.scale == 0:
            raise SeawayError("a `scale` of 0 leaves no load. Give the stress for one unit of the signal.")

    def found(self, base: Path) -> Self:
        with located("tests"):
            return attrs.evolve(self, tests=self.tests and self.tests.found(base))

    def files(self) -> list[Path]:
        return [Path(self.tests.path)] if self.tests else []

    def prepared(self, context: Context) -> Self:
        with located("tests"):
            curve = self._curve()[0]
        signal, densities = context.signal, self._densities(context.signal)
        if densities is not None:
            signal = Signal(channels=densities.channels, units=densities.units)
        channels = self._channels(signal)
        if curve is not None:
            for name in channels:
                with located(f"channel {quoted(name)}"):
                    check_unit(signal.units.get(name, ""), self.scale, curve)
        slopes = self.slopes or (filter(None, (curve.slope, curve.second_slope)) if curve else SLOPES)
        prepared = attrs.evolve(self, channels=channels, slopes=tuple(dict.fromkeys(slopes)))
        if densities is not None:
            return prepared
        counters = self.counters or [build(CycleCounter, COUNTER)]
        return attrs.evolve(
            prepared,
            spectral=SpectralFatigue() if self.spectral is True else self.spectral,
            counters=tuple(c for i, c in enumerate(counters) if c not in counters[:i]),
        )

    def run(self, context: Context) -> Findings:
        curve, fit = self._curve()
        densities = self._densities(context.signal)
        found = Findings(
            notices=[*about("S-N tests", fit.warnings if fit else ()), *curve_doubts(self.curve)],
            methods=[self.curve] if isinstance(self.curve, NamedCurve) else [],
        )
        if densities is None:
            return self._counted(context, curve, fit) + found
        duration = self.duration or HOUR
        work = DensityFatigue(
            densities=densities,
            hertz=bool(densities.hertz if self.hertz is None else self.hertz),
            methods=self.damage,
            curve=curve,
            scale=self.scale,
            offset=self.offset,
            slopes=self.slopes or (),
            duration=duration,
            equivalent_cycles=self.equivalent_cycles or duration,
        )
        return work.findings(self.channels or ()) + found

    def _curve(self) -> tuple[SNCurve | None, SNFit | None]:
        if self.tests:
            fit = self.tests.fit()
            return fit.curve, fit
        return (None if self.curve is None else sn_curve(self.curve)), None

    def _channels(self, signal: Signal) -> tuple[str, ...]:
        present = _present(signal)
        for name in self.channels or (() if present else signal.channels):
            if len(signal[name]) and name not in present:
                raise SeawayError(f"every sample of the channel {quoted(name)} is missing. Choose another.")
        return tuple(dict.fromkeys(self.channels or present or signal.channels))

    def _densities(self, signal: Signal) -> Densities | None:
        """None for a load over time. The keys that are for the other kind of file are refused."""
        spectra = is_density(signal) if self.density is None else self.density
        for key in _FOR_SIGNALS if spectra else _FOR_DENSITIES:
            if getattr(self, key) != attrs.fields_dict(Fatigue)[key].default:
                kind = "a spectral density" if spectra else "a load over time"
                raise SeawayError(f"the file is read as {kind}, which has no use for `{key}`. See `density`.")
        if not spectra:
            return None
        densities = densities_in(signal)
        if densities.hertz is None and self.hertz is None:
            raise SeawayError(
                "the file is a spectral density, but does not tell its unit of frequency. Say --hertz, or "
                "for rad/s --no-hertz."
            )
        if densities.hertz is not None and self.hertz not in (None, densities.hertz):
            raise SeawayError("`hertz` contradicts the headings of the spectral density. Leave it out.")
        return densities

    def _counted(self, context: Context, curve: SNCurve | None, fit: SNFit | None) -> Findings:
        assert self.counters
        time = context.signal.time
        with np.errstate(over="ignore"):
            loads = {name: context.signal[name] * self.scale + self.offset for name in self.channels or ()}
        points, counts = {}, {}
        with progress("Counting cycles", len(loads) + len(self.counters)) as advance:
            for name, load in loads.items():
                with located(f"channel {quoted(name)}"):
                    points[name] = turning_points(load, threshold=self.threshold, gaps=self.gaps)
                advance(1)
            for label, counter in by_label(self.counters).items():
                counts[label] = counter.count_channels(points)
                advance(1)
        channels = []
        for name, load in loads.items():
            duration = self.duration or (None if time is None else observed_seconds(time, load) or None)
            with located(f"channel {quoted(name)}"):
                items = [
                    self._assess(context, name, key, counts[key][name], curve, duration) for key in counts
                ]
            channels.append(report.Channel(name, time, load, points[name], items))
        found = Findings(notices=self._doubts(context.signal, channels, curve))
        found += self._findings(channels, curve, fit)
        if isinstance(self.spectral, SpectralFatigue):
            with located("spectral"):
                found += self.spectral.run(channels, curve, self.threshold, context)
        return found

    def _assess(
        self,
        context: Context,
        name: str,
        label: str,
        cycles: Cycles,
        curve: SNCurve | None,
        duration: float | None,
    ) -> Assessment:
        return Assessment.of(
            cycles,
            curve=curve,
            duration=duration,
            slopes=self.slopes or (),
            equivalent_cycles=self.equivalent_cycles or duration or UNTIMED_CYCLES,
            channel=name,
            counter=label,
            unit=context.signal.units.get(name, "") if abs(self.scale) == 1 else "",
        )

    def _doubts(
        self, signal: Signal, channels: Sequence[report.Channel], curve: SNCurve | None
    ) -> Iterator[Notice]:
        if list(self.channels or ()) == _present(signal):
            empty = Notice("Every sample is missing, so the channel is not counted.", "empty-channel")
            yield from (empty.about(name) for name in signal.channels if name not in _present(signal))
        if self.density is None and looks_like_density(signal):
            text = (
                "The values look like a spectral density, but were counted as a load over time. "
                "Say which they are, with --density or --no-density."
            )
            yield Notice(text, "looks-like-spectrum", serious=True)
        units = dict.fromkeys(filter(None, (signal.units.get(channel.name) for channel in channels)))
        if curve and len(units) > 1:
            text = (
                f"One S-N curve is used for channels in {in_words(units)}, so some damages mean nothing. "
                "Choose the `channels` that it is for."
            )
            yield Notice(text, "mixed-units", serious=True)
        for channel in channels:
            yield from about(
                channel.name, [*channel.points.warnings, *_count_doubts(channel.counts[0], curve)]
            )

    def _findings(self, channels: list[report.Channel], curve: SNCurve | None, fit: SNFit | None) -> Findings:
        items = [item for channel in channels for item in channel.counts]
        listed = sum(item.cycles.counts.size for item in items) <= MOST_LISTED_CYCLES
        rows = {item: self._result(item, c.points, listed) for c in channels for item in c.counts}
        channels = sorted(channels, key=lambda channel: -(channel.counts[0].damage or 0))
        results = rows[channels[0].counts[0]] | {
            "gap_rule": self.gaps,
            "curve": curve and unstructure(curve),
            "curve_standard_errors": fit and fit.standard_errors,
            "counts": list(rows.values()),
        }
        overview = report.overview_table(items)
        lines = [
            self._settings(has_gaps=any(channel.points.gaps for channel in channels)),
            report.equivalent_line(items),
            *([curve_line(curve)] if curve else []),
        ]
        return Findings(
            results=results,
            design_values=_design_values(channels[0].counts[0], results),
            summary=[overview, *lines],
            sections=[Section("Fatigue", partial(report.fatigue_blocks, channels, curve, fit, self.levels))],
            files=[File("fatigue", overview)],
            methods=self.counters or (),
            references={"damage": _MINER} if curve else {},
        )

    def _settings(self, *, has_gaps: bool) -> str:
        """The choices behind the counts."""
        counters = [
            name_of(counter)
            + "".join(f" ({key} = {value})" for key, value in counter.to_spec().items() if key != "use")
            for counter in self.counters or ()
        ]
        sentences = {
            f"Cycles are counted by {in_words(counters)}.": True,
            f"The signal is multiplied by {self.scale:g}.": self.scale != 1,
            f"A static stress of {self.offset:g} is added.": self.offset,
            f"Cycles with a range of up to {self.threshold:g} are filtered out.": self.threshold,
            f"The rule at missing samples is `{self.gaps}`.": has_gaps,
        }
        return " ".join(sentence for sentence, applies in sentences.items() if applies)

    def _result(self, item: Assessment, points: TurningPoints, listed: bool) -> dict[str, Any]:
        title = f"{item.channel[:40]} {item.counter}"
        return item.summary() | {
            "turning_points": len(points),
            "irregularity": points.irregularity(),
            "gaps": points.gaps,
            "cycles_file": File(f"fatigue cycles {title}", partial(report.cycles_csv, item))
            if listed
            else None,
            "matrix_file": File(f"fatigue matrix {title}", partial(report.matrix_csv, item, self.levels)),
        }


def _design_values(item: Assessment, results: dict[str, Any]) -> Iterator[DesignValue]:
    """Those of the channel that the results lead with."""
    for value in scalar_values("fatigue", results, {"damage": "", "largest_range": item.unit}):
        yield attrs.evolve(value, method=f"channel {item.channel}")
    cycles = report.cycles_text(item.equivalent_cycles)
    for slope, size in item.equivalent_ranges.items():
        yield DesignValue(
            "damage-equivalent range",
            size,
            unit=item.unit,
            method=f"channel {item.channel}, slope {slope:g}, over {cycles} cycles",
            heading=f"fatigue: equivalent range, slope {slope:g}",
        )


def _present(signal: Signal) -> list[str]:
    return [name for name, values in signal.channels.items() if not np.isnan(values).all()]


def _count_doubts(item: Assessment, curve: SNCurve | None) -> Iterator[Notice]:
    if item.cycles.total == 0:
        yield Notice("There are no cycles, so there is no damage.", "no-cycles")
        return
    if item.life is not None and item.cycles.total < FEW_CYCLES:
        yield Notice(
            f"There are fewer than {FEW_CYCLES} cycles, so the life rests on a short record.", "few-cycles"
        )
    yield from decisive_cycle(item.cycles, curve, item.equivalent_ranges)
    if curve is not None and item.duration is None:
        yield Notice(
            "The signal has no times, so there is no life. Give its `rate` or its `duration`.", "no-times"
        )
    if (item.damage or 0) > 1:
        text = "The damage exceeds 1 within the record. Check that the load and the curve are in one unit."
        yield Notice(text, "damage-above-one", serious=True)
