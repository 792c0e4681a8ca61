"""The sampling uncertainty of a joint model and its contours, by a block bootstrap."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np

from seaway.comparison.bands import Band, Interval, Percentiles, tally
from seaway.comparison.blocks import Blocks, Kind, blocks_of
from seaway.comparison.rays import Rays
from seaway.comparison.refits import WITHOUT_TIMES, Refit, Refitter, Request, Trace, refitted
from seaway.inference.fields import option
from seaway.inference.parametric import attach
from seaway.interfaces.base import Spec, name_of
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.joint import JointModel, as_record
from seaway.registry import specs
from seaway.values.arrays import as_count, as_number
from seaway.values.contour import Contour, as_points
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record

MOST_RESAMPLES = 20_000
LEAST_SUCCESS = 0.5
"""Where a smaller share of the refits succeeds, those that do say too little about the others."""


@attrs.frozen(slots=False)  # A table of a study derives from it and from a plugin.
class Resampling:
    """How to resample."""

    resamples: int = option(200, "The number of refits.", at_least=10, at_most=MOST_RESAMPLES)
    block: Kind | None = option(None, "What is drawn whole; else years, or storms in a short record.")
    confidence: float = option(0.95, "Of bands and intervals.", at_least=0.5, below=1)
    consecutive: bool = option(False, "Whether each subset is one run of years.")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Uncertainty(Plotted):
    """What a bootstrap found.

    Attributes:
        model: the full fit.
        bands: one for each contour, by method and then by return period; None where most refits gave none.
        parameters: an interval for each that was estimated.
        draws: their values in each resample; NaN where it failed.
        resamples, confidence: as they were asked for.
        block, blocks: what was drawn, and how many of them the record holds.
        years: the length of a resample, or None for that of the record.
        widening: the factor on the percentiles' distance from the median, which allows for few blocks.
        failed, reasons: the number of refits that failed, and how often for each reason.
        warnings: reasons to doubt the limits, in plain words.
    """

    model: JointModel
    bands: tuple[Band | None, ...]
    parameters: Mapping[str, Interval]
    draws: Mapping[str, Any]
    resamples: int
    confidence: float
    block: Kind
    blocks: int
    years: float | None
    widening: float
    failed: int
    reasons: Mapping[str, int]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Uncertainty from {self.resamples:,} resamples by {self.block}, {self.failed:,} failed>"


def bootstrap(
    model: "Spec | JointModel",
    record: RecordSource,
    /,
    *,
    methods: "Sequence[Spec | ContourMethod]" = (),
    return_periods: Sequence[float] = (),
    resamples: int = 200,
    block: Kind | None = None,
    years: float | None = None,
    consecutive: bool = False,
    confidence: float = 0.95,
    seed: int = 0,
) -> Uncertainty:
    """Find confidence limits of a model's parameters and bands of its contours, by refitting it to resamples.

    A resample is a record with rising times in their true seasons, in which a storm that was drawn twice
    happens twice. Any preparation is repeated on it. Each resample has its own seed, so the numbers do not
    depend on the number of workers, and models of the same variables get the same resamples. Blocks that gaps
    have thinned count for less than one.

    Rays leave the mean of the data at every degree, once each variable is scaled by its range, and one more
    passes through each variable's largest value. A contour counts by its last crossing of each ray, so
    hollows and separate pieces are bridged. Three or more variables get 600 rays.

    Args:
        model: the name or the table of a joint model, or the model itself.
        record: a record, or anything that `seaway.read` takes.
        methods: the contour methods. Without any, only the parameters get limits.
        return_periods: of the contours, in years.
        resamples: the number of refits, from 10 to 20,000.
        block: what is drawn whole: "year", "storm" or "state". By default it is years, or storms in a record
            under five years. A record without times needs "state", and a scatter table must then hold counts.
            A model that needs times gets years or storms even so, with a warning.
        years: the length of each resample, if not that of the record. The limits then only show how far the
            results of such records scatter.
        consecutive: with `years`, whether each resample is one run of years, in which the record's first year
            follows its last. Runs longer than a fifth of the record scatter too little, and draw a warning.
        confidence: of the limits and bands.
        seed: of the resampling.

    Returns:
        The bands, the limits of the parameters, and an account of the refits.

    Raises:
        SeawayError: if the full fit does not converge, or more than half of the refits fail.
    """
    given = {"resamples": resamples, "confidence": confidence, "consecutive": consecutive}
    settings = specs.structure(given | ({} if block is None else {"block": block}), Resampling, "")
    if consecutive and years is None:
        raise SeawayError("`consecutive` goes with subsets. Give their `years`.")
    chosen = specs.structure(methods, tuple[ContourMethod, ...], "methods")
    periods = specs.structure(return_periods, tuple[float, ...], "return_periods")
    if bool(chosen) != bool(periods):
        raise SeawayError("a band needs both `methods` and `return_periods`. Give both, or neither.")
    years = None if years is None else as_number(years, "years", above=0)
    seed = as_count(seed, "seed")
    source = as_record(record)
    with quietly():
        fitted = specs.build(JointModel, model).fit(source)
        contours = [(m, m.compute(fitted, return_period=t, seed=seed)) for m in chosen for t in periods]
        found = Bootstrap.of(fitted, source, contours, settings, seed).run(years)
    assert fitted.inference is not None
    doubts = [text for _, contour in contours for text in contour.warnings]
    announce(dict.fromkeys([*fitted.inference.warnings, *doubts, *found.warnings]))
    return found


def model_blocks(model: JointModel, record: Record, kind: Kind | None) -> tuple[Blocks, list[str]]:
    """The blocks of the rows that have all of a model's variables, before it prepares or selects any."""
    complete = np.flatnonzero(np.isfinite(as_points(record, model.names)).all(axis=1))
    return blocks_of(record.take(complete), kind)


@attrs.frozen(eq=False)
class Bootstrap:
    """A fitted model with its contours, ready to be resampled at any length."""

    model: JointModel
    contours: Sequence[Contour]
    settings: Resampling
    refitter: Refitter
    warnings: Sequence[str]

    @classmethod
    def of(
        cls,
        model: JointModel,
        record: Record,
        contours: Sequence[tuple[ContourMethod, Contour]],
        settings: Resampling,
        seed: int,
    ) -> Self:
        """Choose the blocks and the rays, and find out what form of resample the model needs."""
        assert model.inference is not None and model.record is not None
        if not model.inference.converged:
            raise SeawayError("the fit did not converge, so its refits would mean nothing. Mend it first.")
        blocks, warnings = model_blocks(model, record, settings.block)
        if blocks.kind == "state" and record.time is not None and _needs_times(model, blocks):
            blocks, warnings = model_blocks(model, record, None)
            text = (
                f"The model needs the order of time, which single sea states lose, so {blocks.kind}s were "
                "resampled instead."
            )
            warnings.append(Notice(text, code="block-changed"))
        blocks = attrs.evolve(blocks, consecutive=settings.consecutive)
        requests = [
            Request(method, contour.return_period, Rays.through(contour, model.record))
            for method, contour in contours
        ]
        refitter = Refitter(model=attach(model, record=None), blocks=blocks, requests=requests, seed=seed)
        return cls(model, [contour for _, contour in contours], settings, refitter.tried(), warnings)

    def run(self, years: float | None = None, *, label: str = "Resampling") -> Uncertainty:
        """Refit, and sum up. Subsets of some years keep their plain percentiles, as in the benchmark."""
        blocks, confidence = self.refitter.blocks, self.settings.confidence
        blocks.share(years)
        refits = attrs.evolve(self.refitter, years=years).run(self.settings.resamples, label)
        failures = [refit.params for refit in refits if isinstance(refit.params, str)]
        if len(failures) > (1 - LEAST_SUCCESS) * len(refits):
            raise SeawayError(_failed(failures, len(refits), "refits"))
        percentiles = Percentiles(confidence) if years else Percentiles.for_blocks(blocks, confidence)
        free = {name: item for name, item in self.model.parameters().items() if item.free}
        draws = {name: np.array([_value(refit, name) for refit in refits]) for name in free}
        bands, warnings = [], [*self.warnings, *self._doubts(failures, years)]
        for index in range(len(self.contours)):
            band, doubts = self._band(index, refits, percentiles, len(failures))
            bands.append(band)
            warnings += doubts
        self._require_change(refits)
        return Uncertainty(
            model=self.model,
            bands=tuple(bands),
            parameters={
                name: percentiles.interval(item.value, draws[name], item.domain)
                for name, item in free.items()
                if np.isfinite(draws[name]).mean() >= LEAST_SUCCESS
            },
            draws=draws,
            resamples=len(refits),
            confidence=confidence,
            block=blocks.kind,
            blocks=round(blocks.effective) if blocks.kind == "state" else len(blocks),
            years=years,
            widening=float(percentiles.widening),
            failed=len(failures),
            reasons=tally(failures),
            warnings=tuple(warnings),
        )

    def _band(
        self, index: int, refits: Sequence[Refit], percentiles: Percentiles, failed_fits: int
    ) -> tuple[Band | None, list[str]]:
        """That of one contour, and a warning if it was lost in refits that had succeeded."""
        contour, request = self.contours[index], self.refitter.requests[index]
        outcomes = [refit.traces[index] for refit in refits]
        traces = [outcome for outcome in outcomes if isinstance(outcome, Trace)]
        lost = [outcome for outcome in outcomes if isinstance(outcome, str)]
        enough = len(traces) >= LEAST_SUCCESS * len(refits)
        band = percentiles.band(contour, request.rays, traces, len(lost)) if enough else None
        if len(lost) <= failed_fits:
            return band, []
        what = f"{contour.return_period:g}-year contours by {name_of(request.method)}"
        text = f"{_failed(lost, len(refits), what)} {_LEFT_OUT if enough else _NO_BAND}"
        return band, [Notice(text, code="failed-resamples")]

    def _doubts(self, failures: Sequence[str], years: float | None) -> Iterator[str]:
        resamples, confidence = self.settings.resamples, self.settings.confidence
        if failures:
            yield Notice(f"{_failed(failures, resamples, 'refits')} {_LEFT_OUT}", code="failed-resamples")
        needed = math.ceil(round(2 / (1 - confidence) - 1, 6))
        if resamples < needed:
            yield Notice(
                f"{resamples} resamples cannot reach {100 * confidence:g}% limits, which take at least "
                f"{needed:,}. The bands are too narrow.",
                code="few-resamples",
            )
        if self.settings.consecutive and self.refitter.blocks.share(years) > 0.2 and years is not None:
            yield Notice(
                "The record holds few separate runs of this length. They share their storms, so they scatter "
                "less than separate records would.",
                code="overlapping-subsets",
            )
        if self.refitter.blocks.share(years) > 1.1:
            yield Notice(
                "Subsets that are longer than the record repeat its storms. They show how the scatter "
                "falls with length, and not the uncertainty of this record's contours.",
                code="long-subsets",
            )

    def _require_change(self, refits: Sequence[Refit]) -> None:
        """A model that keeps what it once estimated would get a band of no width, and seem certain."""
        outcomes = {
            (*refit.params.values(), *(t.highest.tobytes() for t in refit.traces if isinstance(t, Trace)))
            for refit in refits
            if not isinstance(refit.params, str)
        }
        if len(outcomes) == 1:
            raise SeawayError(
                "every refit gave the same result, so the model estimates nothing from the record. Leave "
                "some parameters free; a plugin's `_fit` must estimate anew when it is called again."
            )


_LEFT_OUT = "The limits come from the others, and may be too narrow."
_NO_BAND = "There is no band."


def _failed(reasons: Sequence[str], total: int, what: str) -> str:
    return f"{len(reasons):,} of {total:,} {what} failed, most often because: {next(iter(tally(reasons)))}"


def _value(refit: Refit, name: str) -> float:
    """A model may choose another form for a resample, and lack the parameter there."""
    return math.nan if isinstance(refit.params, str) else refit.params.get(name, math.nan)


def _needs_times(model: JointModel, blocks: Blocks) -> bool:
    """Whether a model that was fitted to a record cannot be fitted to the same rows without their times."""
    try:
        with quietly():
            refitted(model, attrs.evolve(blocks.record, time=None))
    except WITHOUT_TIMES:
        return True
    return False
