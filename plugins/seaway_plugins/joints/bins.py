"""Classes of the variable that another is conditioned on."""

import itertools
from typing import Literal

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import Floats, Indices, option

AUTOMATIC_BINS = 20
MOST_BINS = 1000
Groups = list[tuple[float, Indices | slice]]


@attrs.frozen
class Bins:
    """Equally wide classes, each closed below. Those with too few sea states are not used."""

    width: float | None = option(
        None, "From zero, in the variable's unit; else 20 bins span the data.", above=0
    )
    min_count: float | None = option(
        None, "The fewest sea states in a bin; else 50, or fewer in a short record.", above=0
    )
    at: Literal["mean", "centre"] = option("mean", "The value that stands for a bin.")

    def split(self, values: Floats, weights: Floats) -> Groups:
        """The value that stands for each bin, and its rows."""
        span = float(np.ptp(values)) or 1.0
        width, origin = (
            (self.width, 0.0) if self.width else (span / AUTOMATIC_BINS * (1 + 1e-6), values.min())
        )
        if span / width > MOST_BINS:
            raise SeawayError(
                f"a width of {width:g} gives more than the limit of {MOST_BINS} bins. Widen them."
            )
        # Recorded decimals often lie exactly on an edge, where rounding must not decide.
        numbers = (values - origin) / width + 1e-9
        np.floor(numbers, out=numbers)
        order = None
        if (numbers[1:] < numbers[:-1]).any():
            order = np.argsort((numbers - numbers.min()).astype(np.int16), kind="stable")
            numbers = numbers[order]
        edges = [0, *(np.flatnonzero(numbers[1:] != numbers[:-1]) + 1).tolist(), len(numbers)]
        fewest, groups = self.fewest(weights), Groups()
        for first, last in itertools.pairwise(edges):
            rows = slice(first, last) if order is None else order[first:last]
            count = weights[rows].sum()
            if count < fewest:
                continue
            if self.at == "mean":
                groups.append((float((values[rows] * weights[rows]).sum() / count), rows))
            else:
                groups.append((origin + (numbers[first] + 0.5) * width, rows))
        return groups

    def fewest(self, weights: Floats) -> float:
        """The fewest sea states that a bin must hold."""
        return self.min_count or float(np.clip(weights.sum() // 50, 5, 50))
