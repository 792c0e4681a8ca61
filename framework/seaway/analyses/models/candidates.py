"""The models that a study names, or gets by default."""

import functools
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from seaway.analyses.defaults import defaults
from seaway.analyses.models.fitted import DEFAULT
from seaway.interfaces.findings import Findings
from seaway.interfaces.joint import JointModel
from seaway.registry.alternatives import named_combinations
from seaway.registry.catalogue import catalogue
from seaway.registry.describe import unstructure
from seaway.registry.entries import Entry
from seaway.registry.specs import build, join
from seaway.values.errors import SeawayError
from seaway.values.notices import Notice
from seaway.values.record import Record

EVERY_STATE = "takes every sea state as an independent event, so it counts a long storm many times"


@attrs.frozen(eq=False)
class Candidate:
    """A model as a study asks for it, with the entry that it was named by: a preset's, if it is one."""

    model: JointModel
    entry: Entry | None

    def written(self) -> dict[str, Any]:
        """A preset keeps its name, and so its reference, unless that would bring back a dropped key."""
        spec = unstructure(self.model)
        named = spec | {"use": self.entry.name} if self.entry else spec
        try:
            return named if unstructure(build(JointModel, named)) == spec else spec
        except SeawayError:
            return spec


def candidates(specs: Mapping[str, Any]) -> dict[str, Candidate]:
    """The models of a `[models]` table, with one for each combination of alternatives."""
    if all(isinstance(spec, Candidate) for spec in specs.values()):
        return dict(specs)
    found = {}
    for name, spec in named_combinations(specs, JointModel, "models").items():
        model = build(JointModel, spec, join("models", name))
        use = spec.get("use") if isinstance(spec, Mapping) else spec
        entry = catalogue().find(model.kind, use) if isinstance(use, str) else catalogue().entry_of(model)
        found[name] = Candidate(model, entry)
    return found


def default_candidates(record: Record, format: int) -> dict[str, Candidate]:
    """The first default set of models whose variables a record has, unless they are mostly missing."""
    wanted, rows = [], []
    for found in map(dict, _default_sets(format)):
        names = dict.fromkeys(name for candidate in found.values() for name in candidate.model.names)
        if all(name in record for name in names):
            rows.append((np.isfinite([record[name] for name in names]).all(axis=0).sum(), found))
        wanted.append(" and ".join(names))
    if rows:
        return next(found for count, found in rows if 2 * count >= max(count for count, _ in rows))
    raise SeawayError(
        f"the default models need {', or '.join(wanted)}, but the record has {', '.join(record.variables)}. "
        "Say which column is which (`columns`, or --column hs=HEADING), or name a model of these variables."
    )


def is_default_set(models: Mapping[str, Candidate], format: int) -> bool:
    """Told by value, so that a resolved study runs as its source did."""
    return any(
        own.keys() == models.keys() and all(own[name].model == models[name].model for name in own)
        for own in _default_sets(format)
    )


@functools.cache
def _default_sets(format: int) -> tuple[Mapping[str, Candidate], ...]:
    """Built once, since every point of a grid asks for them."""
    return tuple(map(candidates, defaults(format)["models"]))


def fall_back(model: str, reason: str) -> Findings:
    """Says that another model stands in for the default, and why."""
    note = (
        f"The default contour of storm peaks cannot be drawn: {reason}. seaway falls back on {model}, "
        f"which {EVERY_STATE}."
    )
    return Findings(
        beside={DEFAULT: {"model": model, "fallback": True, "note": note}}, notices=[Notice(note, "fallback")]
    )
