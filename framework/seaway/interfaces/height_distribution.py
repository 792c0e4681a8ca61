"""The law of the single waves in a sea state."""

import abc
import math
from collections.abc import Iterable
from typing import ClassVar, Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import Plugin, name_of
from seaway.numerics.roots import bisect
from seaway.physics.breaking import BREAKING_INDEX, steepest_height
from seaway.physics.sea_states import SeaStates
from seaway.values.arrays import Floats, as_floats, as_probabilities, as_share
from seaway.values.errors import SeawayError, announce, quoted
from seaway.values.notices import Notice

Measure = Literal["height", "crest"]


@attrs.frozen
class HeightDistribution(Plugin):
    """The law of a wave's height, or of its crest above still water. An author writes `_log_exceedance`.

    Waves are taken as independent, and a sea state has one for each `tz`.
    """

    kind: ClassVar[str] = "height-distribution"
    measures: ClassVar[tuple[Measure, ...]] = ("height",)
    """What the law describes."""

    @abc.abstractmethod
    def _log_exceedance(self, x: Floats, sea: SeaStates, of: Measure) -> Floats:
        """Return the logarithm of the probability that one wave exceeds `x`, which is above 0 and in m.

        `sea` has `hs`, `tz`, `tm01`, `depth`, `steepness`, `wave_number` and `ursell`, as arrays that
        broadcast with `x`. `of` is one of the law's `measures`.
        """

    def _doubts(self, sea: SeaStates, of: Measure) -> Iterable[str]:
        """A sentence for each way in which the sea states lie outside the range of the law."""
        return ()

    def exceedance(self, x: ArrayLike, sea: SeaStates, *, of: Measure = "height") -> Floats:
        """The probability that one wave exceeds a level.

        Args:
            x: levels in m, which broadcast with the sea states.
            sea: the sea states.
            of: "height" from trough to crest, or "crest" above still water.

        Returns:
            The probability for each level and sea state.
        """
        self._check(sea, of)
        return np.exp(self._logarithm(_suited(x, "x", sea), sea, of))

    def level(self, probability: ArrayLike, sea: SeaStates, *, of: Measure = "height") -> Floats:
        """The level that one wave exceeds with a probability: the inverse of `exceedance`.

        Args:
            probability: strictly between 0 and 1. It broadcasts with the sea states.
            sea: the sea states.
            of: "height" or "crest".

        Returns:
            The levels in m.
        """
        self._check(sea, of)
        return self._level(as_probabilities(_suited(probability, "probability", sea), "probability"), sea, of)

    def largest(
        self, sea: SeaStates, *, hours: ArrayLike, percentile: float | None = None, of: Measure = "height"
    ) -> Floats:
        """The largest wave of each sea state.

        Args:
            sea: the sea states.
            hours: how long each lasts.
            percentile: of the largest wave, such as 90. Without it you get the most probable largest, which
                is the level that one of the waves is expected to exceed.
            of: "height" or "crest".

        Returns:
            The height or crest in m, for each sea state.
        """
        announce(self.notices(sea, hours=hours, of=of))
        waves = _waves(sea, hours)
        if percentile is None:
            return self._level(1 / waves, sea, of)
        return self._level(-np.expm1(math.log(as_share(percentile)) / waves), sea, of)

    def largest_in_storm(
        self, sea: SeaStates, *, hours: ArrayLike, percentile: float | None = None, of: Measure = "height"
    ) -> Floats:
        """The largest wave of a whole storm.

        Args:
            sea: the storm's sea states, along the last axis.
            hours: how long each lasts.
            percentile: of the largest wave, such as 90. Without it you get the most probable largest, which
                is the level that the storm stays under with the probability $1 / e$.
            of: "height" or "crest".

        Returns:
            The height or crest in m, for each storm.
        """
        announce(self.notices(sea, hours=hours, of=of))
        waves = np.atleast_1d(_waves(sea, hours))
        wanted = -1.0 if percentile is None else math.log(as_share(percentile))

        def excess(x: Floats) -> Floats:
            with np.errstate(divide="ignore", over="ignore"):
                below = np.log1p(-np.exp(self._logarithm(x[..., None], sea, of)))
                return (waves * below).sum(axis=-1) - wanted

        return bisect(excess, np.zeros(waves.shape[:-1]), np.full(waves.shape[:-1], np.inf))[()]

    def notices(self, sea: SeaStates, *, hours: ArrayLike, of: Measure = "height") -> tuple[Notice, ...]:
        """Where the law is out of its range, or the most probable largest wave of so many hours breaks.

        Args:
            sea: the sea states.
            hours: how long each lasts.
            of: "height" or "crest".

        Returns:
            The notices, which `largest` also issues as warnings.
        """
        self._check(sea, of)
        found = [Notice(text, code="outside-range", serious=True) for text in self._doubts(sea, of)]
        measure: Measure = "height" if "height" in self.measures else "crest"
        largest = self._level(1 / _waves(sea, hours), sea, measure)
        limit = np.minimum(BREAKING_INDEX * sea.depth, steepest_height(sea.wave_number, sea.depth))
        if (largest > limit).any():
            worst = np.unravel_index(np.argmax(largest / limit), largest.shape)
            text = (
                f"By {name_of(self)} the largest {measure} reaches {largest[worst]:.3g} m, where waves break "
                f"at a height of about {np.broadcast_to(limit, largest.shape)[worst]:.3g} m. It is probably "
                "too high, and the loads of breaking waves need a look of their own."
            )
            found.append(Notice(text, code="breaking-waves", serious=True))
        return tuple(found)

    def _check(self, sea: SeaStates, of: Measure) -> None:
        self.require_values()
        if not isinstance(sea, SeaStates):
            raise SeawayError(f"give the sea as waves.SeaStates(hs=, tz=, depth=), not {quoted(sea)}.")
        if of not in self.measures:
            described = " and the ".join(self.measures)
            raise SeawayError(f"{name_of(self)} describes the {described} of a wave, not {quoted(of)}.")

    def _logarithm(self, x: Floats, sea: SeaStates, of: Measure) -> Floats:
        """`_log_exceedance` for any x, and for calm seas."""
        with np.errstate(all="ignore"):
            found = self._log_exceedance(np.maximum(x, np.finfo(float).tiny), sea, of)
        return np.where(x <= 0, 0.0, np.where(sea.hs == 0, -np.inf, found))

    def _level(self, probability: Floats, sea: SeaStates, of: Measure) -> Floats:
        wanted, shape = np.log(probability), np.broadcast_shapes(np.shape(probability), sea.hs.shape)
        level = bisect(
            lambda x: wanted - self._logarithm(x, sea, of), np.zeros(shape), np.full(shape, np.inf)
        )
        return np.where(sea.hs == 0, 0.0, level)[()]


def _suited(values: ArrayLike, what: str, sea: SeaStates) -> Floats:
    array = as_floats(values, what)
    try:
        np.broadcast_shapes(array.shape, sea.hs.shape)
    except ValueError:
        raise SeawayError(
            f"{what} of shape {array.shape} does not suit sea states of shape {sea.hs.shape}."
        ) from None
    return array


def _waves(sea: SeaStates, hours: ArrayLike) -> Floats:
    waves = 3600 * _suited(hours, "hours", sea) / sea.tz
    if not (np.isfinite(waves) & (waves > 1)).all():
        raise SeawayError("hours must be finite, and long enough for more than one wave in each sea state.")
    return waves
