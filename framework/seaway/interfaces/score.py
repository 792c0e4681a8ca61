"""How well a joint model follows a record, as one number."""

import abc
import hashlib
import math
from functools import cached_property
from typing import Any, ClassVar

import attrs
import numpy as np

from seaway.derived.normalisation import wrong_total
from seaway.inference.entrance import blaming
from seaway.interfaces.base import Plugin, name_of
from seaway.interfaces.joint import DENSITY, ROSENBLATT, JointModel, as_record, opened
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quietly, quoted
from seaway.values.inputs import RecordSource
from seaway.values.record import Record

STATES_POWER = 16


class Trial:
    """A model beside a record. Scores of the same pair share one, and so its costly parts.

    Attributes:
        record: the sea states that the model describes: for a prepared model, those that its steps select.
        source: the record as it was given, before any such selection.
        own: whether the model was fitted to them.
        weights: how many sea states each row stands for.
        shared: for scores to keep costly results in, under keys of their own.
    """

    def __init__(self, model: JointModel, record: RecordSource | None = None, *, seed: int = 0) -> None:
        if not isinstance(model, JointModel):
            raise SeawayError(f"a score is computed for a joint model, not for {quoted(model)}.")
        model.require_values()
        with quietly():
            source = model.record if record is None else as_record(record)
            if source is None:
                raise SeawayError(
                    "the model holds no record, as it was loaded or never fitted. Give one to score on."
                )
            rows = source if source is model.record else model.observed(source)
        self.model, self.source, self.record, self.seed = model, source, rows, seed
        self.shared: dict[Any, Any] = {}
        self.weights = np.ones(len(rows)) if rows.weights is None else rows.weights
        self.fingerprint = fingerprint(rows)
        self.own = model.record is not None and self.fingerprint == fingerprint(model.record)

    @cached_property
    def states(self) -> dict[str, Floats]:
        """Sea states of equal probability that stand for the model, by variable."""
        states = self.model.even_states(STATES_POWER, seed=self.seed)
        return dict(zip(self.model.names, states.T, strict=True))

    @cached_property
    def _wrong_total(self) -> float | None:
        """The integral of the model's density, if that is not 1."""
        line = opened(self.record, self.model.openings or {})
        rows = np.column_stack([line[name] for name in self.model.names])[self.weights > 0]
        near = rows[:: 1 + len(rows) // 20_000]
        return wrong_total(self.model.on_a_line(), near, transforms=ROSENBLATT in self.model.capabilities)

    @cached_property
    def log_likelihood(self) -> float:
        """Of the record. Minus infinity if the model rules out one of its sea states."""
        if self.own and self.model.inference is not None:
            return self.model.inference.log_likelihood
        counted = self.weights > 0
        return float(self.weights[counted] @ self.model.logpdf(self.record)[counted])


@attrs.frozen(kw_only=True)
class ScoreValue:
    """A score, with what it was computed on.

    Attributes:
        score: the score, with its options.
        value: its value. `float(...)` gives it too.
        variables, states: the variables and the number of sea states that were scored.
        fingerprint: equal for two values only if they come from the same sea states and variables.
    """

    score: "Score"
    value: float
    variables: tuple[str, ...]
    states: float
    fingerprint: str

    def comparable(self, other: "ScoreValue") -> bool:
        """Whether both are the same score on the same data. Otherwise their order means nothing.

        Args:
            other: another value.

        Returns:
            True if they can be compared.
        """
        return self.score == other.score and self.fingerprint == other.fingerprint

    def better_than(self, other: "ScoreValue") -> bool:
        """Compare two values of one score.

        Args:
            other: the value of another model, on the same data.

        Returns:
            True if this value is the better one.

        Raises:
            SeawayError: if the two are not `comparable`.
        """
        if not self.comparable(other):
            first, second = (
                f"{name_of(item.score)} on {item.states:,.0f} sea states of {' and '.join(item.variables)}"
                for item in (self, other)
            )
            raise SeawayError(
                f"{first} cannot be compared with {second}: the scores, their options or the data differ. "
                "Score both models in the same way, on one record and after the same preparation."
            )
        return self.score.loss(self.value) < self.score.loss(other.value)

    def __float__(self) -> float:
        return self.value


@attrs.frozen
class Score(Plugin):
    """A measure of fit. An author sets `needs`, and `higher_is_better` if so, and writes `_value`."""

    kind: ClassVar[str] = "score"
    needs: ClassVar[str]
    """The capability that the model must have."""
    higher_is_better: ClassVar[bool] = False
    in_sample: ClassVar[bool] = False
    """Whether it charges for fitting itself, so that a comparison computes it on the fitted data."""

    @abc.abstractmethod
    def _value(self, trial: Trial) -> float:
        """Return the score of `trial.model` on `trial.record`, as one number.

        Heed `trial.weights`, of shape (rows,). `trial.states` holds equally likely sea states of the model.
        """

    def sample(self, trial: Trial) -> Record:
        """Say which sea states are scored. Only values from the same ones are compared.

        Args:
            trial: the model and the record.

        Returns:
            The sea states, by default `trial.record`.
        """
        return trial.record

    def loss(self, value: float) -> float:
        """Put values in order. Write this if the best value is neither the highest nor the lowest.

        Args:
            value: a value of the score.

        Returns:
            A number that is lower for a better model.
        """
        return -value if self.higher_is_better else value

    def concern(self, value: float, margin: float) -> str | None:
        """Say whether a value marks a model as unsafe.

        Args:
            value: the score on data that the fit had not seen.
            margin: its sampling noise.

        Returns:
            A warning in whole sentences, or None.
        """
        return None

    def obstacle(self, model: JointModel) -> str | None:
        """Say why the score cannot be computed for a model.

        Args:
            model: a joint model.

        Returns:
            The reason, as a clause that follows the score's name. None if it can.
        """
        if self.needs not in model.capabilities:
            return f"needs the capability {self.needs!r}, which {name_of(model)!r} lacks"
        return None

    def compute(self, model: JointModel, record: RecordSource | None = None, *, seed: int = 0) -> ScoreValue:
        """Score a model.

        Args:
            model: a fitted joint model.
            record: the sea states to score it on. Without them, it is scored on those that it was fitted to.
            seed: for the scores that sample the model.

        Returns:
            The value, with what it was computed on.

        Raises:
            SeawayError: if the score needs a density, and the model's does not integrate to 1 within 0.5% and
                the error of that integral.
        """
        return judged(self, Trial(model, record, seed=seed))


def check_score(score: Score, model: JointModel) -> None:
    """Refuse a model for which the score cannot be computed."""
    reason = score.obstacle(model)
    if reason:
        raise SeawayError(f"the score {name_of(score)!r} {reason}.")


def check_density(score: Score, trial: Trial) -> None:
    """Refuse to score by a density that is not normalised: twice the density would win any ranking."""
    if score.needs == DENSITY and trial._wrong_total is not None:
        raise SeawayError(
            f"the density of {name_of(trial.model)!r} integrates to {trial._wrong_total:.3g}, not to 1, "
            "so its likelihood means nothing. Its author must mend _logpdf."
        )


@blaming
def judged(score: Score, trial: Trial) -> ScoreValue:
    """As `Score.compute`, for a trial that several scores share."""
    check_score(score, trial.model)
    check_density(score, trial)
    with quietly():
        value, rows = float(score._value(trial)), score.sample(trial)
    if math.isnan(value):
        raise SeawayError(f"the score {name_of(score)!r} is undefined for this model on these sea states.")
    return ScoreValue(
        score=score,
        value=value,
        variables=rows.variables,
        states=rows.states,
        fingerprint=trial.fingerprint if rows is trial.record else fingerprint(rows),
    )


@attrs.frozen
class SummedScore(Score):
    """A score that follows from sums over sea states. An author writes `_terms`, and perhaps `_total`.

    The folds of a cross-validation then join exactly, and the sampling noise costs nothing to find.
    """

    @abc.abstractmethod
    def _terms(self, trial: Trial) -> Floats:
        """What each row of the `sample` adds to each sum, with its weight: shape (rows, sums)."""

    def _total(self, sums: Floats) -> float:
        """The score, one number, from the sums of `_terms` over the rows, of shape (sums,)."""
        return float(sums[0])

    def _value(self, trial: Trial) -> float:
        return self._total(self._terms(trial).sum(axis=0))


def fingerprint(record: Record) -> str:
    """Equal for two records only if they hold the same sea states of the same variables."""
    digest = hashlib.sha256(repr(sorted(record.variables)).encode())
    for column in (*map(record.__getitem__, sorted(record.variables)), record.weights):
        digest.update(b"" if column is None else np.ascontiguousarray(column, dtype=float).tobytes())
    return digest.hexdigest()[:16]
