"""Any fitted joint model, fitted again to many resamples, with the contours of each.

A model needs to do nothing for this. Its `_fit` is called on the fitted model, so every search that it leaves
to the framework starts from the full fit, and it gets weights in place of copies if that changes no result.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import Self

import attrs
import numpy as np

from seaway.comparison.blocks import Blocks
from seaway.comparison.rays import Rays
from seaway.derived.admission import without_trying_strays
from seaway.inference.parametric import as_asked, attach
from seaway.interfaces.base import overrides
from seaway.interfaces.contour_method import ContourMethod, contour_target
from seaway.interfaces.joint import FEWEST_STATES, JointModel, opened
from seaway.runtime.workers import spread
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError, quietly
from seaway.values.record import Record
from seaway.values.variables import quantity

BATCH = 10
MOST_CURVES = 1000
"""The resamples whose contours are kept whole, for an overlay."""
_FAILURES = (SeawayError, ArithmeticError, np.linalg.LinAlgError)
"""What an unlucky resample can cause. Any other error is a fault in the code, and is not counted away."""
WITHOUT_TIMES = (*_FAILURES, TypeError, AttributeError, ValueError, IndexError, AssertionError)
"""How a model fails that takes a record's times for granted, and finds None."""


@attrs.frozen(eq=False)
class Request:
    """A contour that each refit is to give."""

    method: ContourMethod
    return_period: float
    rays: Rays


@attrs.frozen(eq=False)
class Trace:
    """What is kept of one contour. Row i of `highest` is the sea state at which variable i is largest."""

    distances: Floats
    highest: Floats
    curves: tuple[Floats, ...]


@attrs.frozen(eq=False)
class Refit:
    """The outcome of one resample. A text stands for what failed, and says why."""

    params: dict[str, float] | str
    traces: Sequence[Trace | str]
    measured: Floats | None = None


@attrs.frozen(eq=False, kw_only=True)
class Refitter:
    """All that a worker needs. Each resample has its own seed, whichever batch and worker it falls to."""

    model: JointModel
    blocks: Blocks
    requests: Sequence[Request]
    seed: int
    years: float | None = None
    weighted: bool = False
    measure: Callable[[JointModel], Floats] | None = None
    """Further numbers to take of each refit, such as the levels of a response."""

    def run(self, resamples: int, label: str) -> list[Refit]:
        """Every refit, in order."""
        batches = [range(first, min(first + BATCH, resamples)) for first in range(0, resamples, BATCH)]
        return [refit for batch in spread(self._batch, batches, label=label, pure=True) for refit in batch]

    def tried(self) -> Self:
        """The refitter that uses weights, if they gave what copies give in a trial.

        They do not for a model that looks at times, nor for one that overlooks weights.
        """
        with quietly(), contextlib.suppress(*WITHOUT_TIMES):  # Copies keep their times, and always work.
            counts = self.blocks.draw(np.random.default_rng(0))
            counts[counts.argmax()] += 1  # At least one block must be repeated.
            ordered = self.blocks.sorted_by(self.model.names[0])
            weights = self._refit(ordered.weighted(counts), keep=False)
            if not isinstance(weights.params, str):
                first, second = (
                    _numbers(weights),
                    _numbers(self._refit(self.blocks.copied(counts), keep=False)),
                )
                if len(first) and np.allclose(first, second, rtol=1e-4, atol=1e-8):
                    return attrs.evolve(self, blocks=ordered, weighted=True)
        return self

    def counts(self, number: int) -> Indices:
        """The resample of a number. Models of the same rows get the same ones."""
        return self.blocks.draw(self._generator(number), self.years)

    def _generator(self, number: int) -> np.random.Generator:
        key = round(1000 * (self.years or 0)), number
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))

    def _resample(self, number: int) -> Record:
        if self.weighted:
            return self.blocks.draw_weighted(self._generator(number), self.years)
        return self.blocks.copied(self.counts(number))

    def _batch(self, numbers: range) -> list[Refit]:
        return [self._refit(self._resample(number), keep=number < MOST_CURVES) for number in numbers]

    def _refit(self, record: Record, *, keep: bool) -> Refit:
        try:
            with without_trying_strays():
                model = refitted(self.model, record)
        except _FAILURES as error:
            reason = _reason(error)
            return Refit(reason, [reason] * len(self.requests))
        traces: list[Trace | str] = []
        for request in self.requests:
            try:
                traces.append(self._trace(model, request, keep=keep))
            except _FAILURES as error:
                traces.append(_reason(error))
        measured = None
        if self.measure is not None:
            with contextlib.suppress(*_FAILURES):
                measured = self.measure(model)
        return Refit(model.params, traces, measured)

    def _trace(self, model: JointModel, request: Request, *, keep: bool) -> Trace:
        """All contours share the seed of the first, so that a method's own noise does not widen the band."""
        target = contour_target(request.return_period, model.state_hours, self.seed, model.time_share)
        outline = request.method._construct(model, target)
        pieces = [np.asarray(piece, dtype=float) for piece in outline.pieces]
        if not pieces or not all(np.isfinite(piece).all() for piece in pieces):
            raise SeawayError("the contour is not finite.")
        pieces = [possible(piece, model.names) for piece in pieces]
        points, plane = np.concatenate(pieces), len(model.names) == 2
        if plane:
            distances = request.rays.to_curves(pieces, closed=outline.closed)
        else:
            assert outline.region is not None
            distances = request.rays.to_surface(points, outline.region)
        return Trace(distances, points[points.argmax(axis=0)], tuple(pieces) if keep and plane else ())


def refitted(model: JointModel, record: Record) -> JointModel:
    """What `fit` gives, without the log-likelihood that it adds. A fit that did not converge is refused."""
    rows = model.observed(record)
    if overrides(model, JointModel, "fit") or (len(rows) < FEWEST_STATES and rows.states < FEWEST_STATES):
        fitted = model.fit(record)
    else:
        # Angles are cut open where the full fit cut them, so that all refits have comparable parameters.
        fitted = attach(
            as_asked(model.on_a_line())._fit(opened(rows, model.openings or {})),
            record=rows,
            state_hours=rows.state_hours,
            units=model.units,
            openings=model.openings,
        )
    if fitted.inference is not None and not fitted.inference.converged:
        raise SeawayError("the fit did not converge.")
    return fitted


def possible(states: Floats, names: Sequence[str]) -> Floats:
    """Sea states cut at the limits of standard variables."""
    limits = [quantity(name) for name in names]
    return np.clip(states, [limit.lower for limit in limits], [limit.upper for limit in limits])


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, SeawayError) else f"{type(error).__name__}: {error}"


def _numbers(refit: Refit) -> Floats:
    assert not isinstance(refit.params, str)
    tips = [trace.highest.ravel() for trace in refit.traces if not isinstance(trace, str)]
    return np.concatenate([np.array(list(refit.params.values()), dtype=float), *tips])
