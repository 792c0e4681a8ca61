"""The ways in to preparations and to scores."""

from collections.abc import Sequence
from typing import Any

from seaway.interfaces.base import Spec
from seaway.interfaces.joint import as_record
from seaway.interfaces.preparation import Preparation, run_steps
from seaway.interfaces.score import Score
from seaway.registry import specs
from seaway.values.errors import announce
from seaway.values.inputs import RecordSource
from seaway.values.record import Record


def prepare(
    record: RecordSource, steps: "Sequence[Spec]", /, *, variables: Sequence[str] | None = None
) -> Record:
    """Apply steps of preparation to a record.

    Args:
        record: a record, or anything that `seaway.read` takes.
        steps: names or tables in order, such as `["block-maxima", "break-ties"]`.
        variables: those to keep, if not all.

    Returns:
        The prepared record, of the rows that have all these variables.
    """
    source = as_record(record)
    names = specs.structure(variables or source.variables, tuple[str, ...], "variables")
    prepared = run_steps(specs.structure(steps, tuple[Preparation, ...], "steps"), source, names)[1][-1]
    announce(prepared.warnings)
    return prepared


def score(spec: Spec, /, **options: Any) -> Score:
    """Make a score of how well a joint model follows a record.

    Args:
        spec: a name such as "tail", or a dict with that name under `use`. `seaway plugins score` lists the
            names.
        options: the options of the score.

    Returns:
        The score. Its `compute(model, record)` gives a `ScoreValue`.
    """
    return specs.named(Score, spec, options)
