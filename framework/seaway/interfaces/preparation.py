"""A step that makes a record fit for a model."""

import abc
from collections.abc import Callable, Sequence
from typing import ClassVar, Literal, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.inference.parametric import as_asked
from seaway.interfaces.base import Plugin, name_of, overrides
from seaway.interfaces.joint import as_record
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError, located, quietly
from seaway.values.inputs import RecordSource
from seaway.values.record import Record


@attrs.frozen(eq=False, kw_only=True)
class Seasons:
    """How prepared values return to physical ones: offset + scale * prepared, in each season.

    Attributes:
        shares: of the sea states that fall in each season.
        offsets, scales: shape (seasons, variables). Scales are positive.
        of_time: the season of each time.
    """

    shares: Floats
    offsets: Floats
    scales: Floats
    of_time: Callable[[NDArray[np.datetime64]], Indices]

    def removed(self, record: Record) -> Record:
        """Take the season out of a record.

        Args:
            record: sea states with times, and with the variables in the order of the columns.

        Returns:
            The prepared record.
        """
        return self._mapped(record, -self.offsets / self.scales, 1 / self.scales)

    def restored(self, record: Record) -> Record:
        """Put the season back: the inverse of `removed`.

        Args:
            record: a prepared record with times.

        Returns:
            The record in physical units.
        """
        return self._mapped(record, self.offsets, self.scales)

    def _mapped(self, record: Record, offsets: Floats, scales: Floats) -> Record:
        if record.time is None:
            raise SeawayError("the season of a sea state follows from its time, and the record has no times.")
        season = self.of_time(record.time)
        columns = {
            name: offsets[season, column] + scales[season, column] * record[name]
            for column, name in enumerate(record.variables)
        }
        return attrs.evolve(record, columns=columns)


@attrs.frozen
class Preparation(Plugin):
    """A map from record to record. An author sets `effect` and writes `_apply`.

    A step whose effect is "selects" picks sea states, keeps their values, and sets `state_hours` to the time
    that each then stands for. One that "perturbs" moves values within their resolution. One that
    "transforms" changes them: it may `_learn` from a record, and its `seasons` say how they come back.
    What a step has to say goes into the `warnings` of the record that it returns.
    """

    kind: ClassVar[str] = "preparation"
    effect: ClassVar[Literal["selects", "perturbs", "transforms"]] = "transforms"

    @abc.abstractmethod
    def _apply(self, record: Record) -> Record:
        """The prepared record: the same variables, in the same rows or, for a step that selects, fewer."""

    def _learn(self, record: Record) -> Self:
        """The step with what it takes from a record, such as weekly means, before `_apply` is called."""
        return self

    @property
    def needs(self) -> tuple[str, ...]:
        """Variables that the step reads, whether or not they are modelled."""
        return ()

    def seasons(self, names: Sequence[str]) -> Seasons:
        """How the values of some variables are restored, for a step that transforms them.

        Args:
            names: the variables.

        Returns:
            The offset and scale of each in every season.
        """
        raise NotImplementedError

    def seeded(self, seed: int) -> Self:
        """The step with a study's seed, if it is random and has none of its own.

        Args:
            seed: that of the study.

        Returns:
            The step to use.
        """
        return self

    def fit(self, record: RecordSource) -> Self:
        """The step with what it learns from a record, so that it treats other records in the same way.

        Args:
            record: a record, or anything that `seaway.read` takes.

        Returns:
            The step, ready for `apply`.
        """
        return as_asked(self)._learn(as_record(record))

    def apply(self, record: RecordSource) -> Record:
        """Prepare a record.

        Args:
            record: a record, or anything that `seaway.read` takes.

        Returns:
            The prepared record. Its `warnings` hold what the step has to say.
        """
        return self._apply(as_record(record))


def check_steps(steps: Sequence[Preparation]) -> None:
    """Refuse steps after which a model could not give physical values."""
    changer = None
    for step in steps:
        if step.effect == "transforms" and not overrides(step, Preparation, "seasons"):
            raise SeawayError(
                f"the preparation {name_of(step)!r} changes values and does not say how to restore them, so "
                "samples and contours would not be in physical units. Leave it out."
            )
        if changer is not None and step.effect != "perturbs":
            advice = f"Put {name_of(step)!r} first." if step.effect == "selects" else "Keep one of them."
            raise SeawayError(
                f"{name_of(step)!r} follows {name_of(changer)!r}, which changes the values. They could then "
                f"not be restored, and samples and contours would not be in physical units. {advice}"
            )
        changer = step if step.effect == "transforms" else changer


def run_steps(
    steps: Sequence[Preparation], record: Record, names: Sequence[str]
) -> tuple[tuple[Preparation, ...], list[Record]]:
    """The fitted steps, and the complete rows of some variables before the first step and after each.

    Each of those records holds the warnings of the steps so far, and not those of reading.
    """
    wanted = dict.fromkeys([*names, *(name for step in steps for name in step.needs)])
    current = attrs.evolve(record.select(wanted), warnings=())
    fitted, stages = [], [current.select(names)]
    for step in steps:
        with located(name_of(step)), quietly():
            fitted.append(step.fit(current))
            current = fitted[-1].apply(current)
        stages.append(current.select(names))
    return tuple(fitted), stages
