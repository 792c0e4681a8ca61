"""How the checks say where a fault lies."""

import numpy as np

from seaway.plugin import Floats, Indices
from seaway.plugin.checks import Trace

_MOST_NAMED = 3


def positions_in(starts: Indices, lengths: Indices) -> Indices:
    """Every position in some runs."""
    before = np.cumsum(lengths) - lengths
    return np.repeat(starts - before, lengths) + np.arange(lengths.sum())


def worst(sizes: Floats | Indices) -> Indices:
    """The few largest of some faults, which a message names."""
    return np.argsort(-sizes, kind="stable")[:_MOST_NAMED]


def listed(named: list[str], count: int) -> str:
    """The places that are named, and how many more there are."""
    *first, last = [*named, f"{count - len(named):,} more"] if count > len(named) else named
    return f"{', '.join(first)} and {last}" if first else last


def spans(trace: Trace, starts: Indices, lengths: Indices, *, with_values: bool = False) -> str:
    """The longest of some runs, each from its first time to its last."""
    named = []
    for start, length in zip(starts[worst(lengths)], lengths[worst(lengths)], strict=True):
        span = trace.when(start)
        if length > 1:
            span = f"{length:,} values from {span} to {trace.when(start + length - 1)}"
        named.append(f"{trace.amount(trace.values[start])} for {span}" if with_values else span)
    return listed(named, len(starts))
