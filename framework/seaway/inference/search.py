"""What every optimiser shares: the free parameters of a model, and the verdict on where a search ended."""

import functools
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Generic

import numpy as np

from seaway.inference.domains import Coordinates, Domain
from seaway.inference.parametric import M, flattened, unsized
from seaway.values.arrays import Array, Flags, Floats
from seaway.values.notices import Notice

Start = Mapping[str, Array]
"""Values of parameters by name, from which a search starts. That of a vector may be a tuple."""
AT_BOUND, UNCONVERGED = "at-bound", "not-converged"
"""The codes of a verdict's notices."""


def shaped(model: M, starts: Iterable[Start]) -> tuple[M, Iterable[Start]]:
    """The model with each vector that has no length yet as long as in the first start, and the starts."""
    vectors = unsized(model)
    if not vectors:
        return model, starts
    starts = list(starts)
    entries = [name.rpartition(".")[0] for start in starts[:1] for name in flattened(start)]
    blanks = {name: (None,) * entries.count(name) for name in vectors if name in entries}
    return model.with_params(blanks) if blanks else model, starts


def _bound_notice(name: str, value: float) -> Notice:
    """The warning that a parameter rests on an end of its domain."""
    text = f"The parameter {name} sits at its bound of {value:g}. The family may not suit these data."
    return Notice(text, code=AT_BOUND)


def unconverged_notice(failure: str) -> Notice:
    """The warning that a search found no optimum, with the reason."""
    text = (
        f"The fit did not converge: {failure}. Do not rely on it. Fix a parameter, or try another "
        "family or estimator."
    )
    return Notice(text, code=UNCONVERGED, serious=True)


@functools.lru_cache(maxsize=256)
def _coordinates(ends: tuple[tuple[float, ...], ...]) -> Coordinates:
    """Refits search the same space again and again."""
    return Coordinates([Domain(above=a, below=b, at_least=c, at_most=d) for a, b, c, d in ends])


class Search(Generic[M]):
    """The space of a model's free parameters, narrowed by `domains` where the data or a caller do so."""

    def __init__(
        self, model: M, domains: Mapping[str, Domain] | None = None, held: Collection[str] = ()
    ) -> None:
        self.model = model
        self._free = {
            name: item for name, item in model.parameters().items() if item.free and name not in held
        }
        self.names = tuple(self._free)
        narrowed = [
            item.domain & domains[name] if domains and name in domains else item.domain
            for name, item in self._free.items()
        ]
        self._domains = dict(zip(self.names, narrowed, strict=True))
        ends = ((one.above, one.below, one.at_least, one.at_most) for one in narrowed)
        self.coordinates = _coordinates(tuple(tuple(map(float, four)) for four in ends))

    def points(self, starts: Iterable[Start]) -> list[Floats]:
        """The starts as points of the box. A parameter that a start lacks takes a typical value."""
        rows = [
            [start.get(name, self._domains[name].typical()) for name in self.names]
            for start in map(flattened, starts)
        ]
        return [self.coordinates.of(np.array(row, dtype=float)) for row in rows if np.isfinite(row).all()]

    def previous(self) -> Floats | None:
        """The point of an earlier fit, if there was one and it is still allowed: a refit starts there."""
        fitted = self.model.inference is not None and self.model.inference.converged
        values = {name: item.value for name, item in self._free.items()}
        if fitted and all(v is not None and self._domains[name].contains(v) for name, v in values.items()):
            return self.coordinates.of(np.array(list(values.values()), dtype=float))
        return None

    def gaps(self, x: Floats) -> Floats:
        """1 for a parameter whose only limit is to lie above all of x, -1 if below all, and else 0."""
        above, below = Domain(above=x.max()), Domain(below=x.min())
        return np.array(
            [float(domain == above) - float(domain == below) for domain in self._domains.values()]
        )

    def values(self, point: Floats) -> dict[str, float]:
        """The free parameters at a point."""
        return dict(zip(self.names, self.coordinates.settled(point).tolist(), strict=True))

    def verdict(self, point: Floats, failure: str = "", drifting: Flags | None = None) -> dict[str, Any]:
        """The fields of an `Inference` that say whether a search found an optimum."""
        resting, escaped = self.coordinates.ends(point)
        if drifting is not None:
            escaped = escaped | drifting
        values = self.values(point) if (resting | escaped).any() else {}
        at_bound = tuple(name for name, flag in zip(self.names, resting, strict=True) if flag)
        routine = self.model.with_params(values)._ordinary_bounds() if at_bound else []
        warnings = [_bound_notice(name, values[name]) for name in at_bound if name not in routine]
        if escaped.any():
            failure = ", and ".join(
                f"{name} runs to an edge of its domain (it was stopped at {values[name]:.6g})"
                for name, flag in zip(self.names, escaped, strict=True)
                if flag
            )
        if failure:
            warnings.append(unconverged_notice(failure))
        return {
            "names": self.names,
            "converged": not failure,
            "at_bound": at_bound,
            "warnings": tuple(warnings),
        }
