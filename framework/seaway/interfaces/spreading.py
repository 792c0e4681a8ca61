"""How the energy of waves spreads over directions."""

import abc
import math
from functools import cached_property
from typing import ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.fields import option
from seaway.interfaces.base import Plugin, build, name_of
from seaway.interfaces.spreading_law import SpreadingLaw
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError

_HANDED_TO_THE_LAW = ("s", "s_above", "exponents")


@attrs.frozen
class Spreading(Plugin):
    """How the energy of waves spreads round their main direction. Get one from `seaway.spreading`.

    Families are comparable through their first circular moment, $r = s / (s + 1)$. To write one, write
    `_density`.
    """

    s: float | None = option(
        None, "The concentration, as in cos^2s, at the peak; 15, or the law's own.", above=0, at_most=1000
    )
    law: str | SpreadingLaw = option(
        "constant", "How the concentration depends on the frequency: a spreading-law, such as 'mitsuyasu'."
    )
    s_above: float | None = option(None, "s just above the peak, if it differs.", above=0, at_most=1000)
    exponents: tuple[float, float] | None = option(
        None, "Of the frequency in s, below and above the peak, in place of the law's."
    )
    peak_frequency: float | None = option(
        None, "In rad/s; that of the spectrum if not given. WAFO takes 0.52 for every spectrum.", above=0
    )

    kind: ClassVar[str] = "spreading"

    @abc.abstractmethod
    def _density(self, angle: Floats, r: Floats) -> Floats:
        """The density per radian at angles in [-pi, pi], for first moments in (0, 1) that broadcast."""

    def __attrs_post_init__(self) -> None:
        if not self.varies and self.peak_frequency is not None:
            raise _no_effect("peak_frequency", self._law)

    @cached_property
    def _law(self) -> SpreadingLaw:
        law = build(SpreadingLaw, self.law)
        given = {name: getattr(self, name) for name in _HANDED_TO_THE_LAW if getattr(self, name) is not None}
        for name in given:
            if name not in attrs.fields_dict(type(law)):
                raise _no_effect(name, law)
        return attrs.evolve(law, **given)

    @property
    def varies(self) -> bool:
        """Whether it depends on the frequency."""
        return self._law.varies

    def at_concentration(self, s: float) -> Self:
        r"""The same family, with this s at every frequency.

        Args:
            s: the concentration, as in $\cos^{2s}$.

        Returns:
            The spreading.
        """
        return attrs.evolve(self, law="constant", s=s, s_above=None, exponents=None, peak_frequency=None)

    def first_moment(self, omega: ArrayLike | None = None) -> Floats:
        """The mean cosine $r$ of the angle from the main direction.

        Args:
            omega: frequencies in rad/s. They are needed only if the spreading `varies`.

        Returns:
            $r$, from 0 for waves from all sides to 1 for long crests.
        """
        if not self.varies:
            return np.asarray(self._law.first_moment(1.0))
        if omega is None or self.peak_frequency is None:
            raise SeawayError(
                "this spreading depends on the frequency. Give omega and its peak_frequency, "
                "or use it in a seaway.waves.DirectionalSpectrum."
            )
        return self._law.first_moment(as_floats(omega, "omega") / self.peak_frequency)

    def density(self, angle: ArrayLike, omega: ArrayLike | None = None, *, radians: bool = False) -> Floats:
        """The share of the energy for each unit of angle.

        Args:
            angle: from the main direction, in degrees.
            omega: frequencies in rad/s, which broadcast with the angles. They are needed only if the
                spreading `varies`.
            radians: whether the angles are in radians instead.

        Returns:
            The density per degree, or with `radians` per radian.
        """
        unit = 1.0 if radians else math.pi / 180
        theta = (as_floats(angle, "the angles") * unit + math.pi) % (2 * math.pi) - math.pi
        shape = np.broadcast_shapes(theta.shape, np.shape(omega) if omega is not None else ())
        return np.broadcast_to(self._density(theta, self.first_moment(omega)), shape) * unit


def _no_effect(name: str, law: SpreadingLaw) -> SeawayError:
    return SeawayError(f"{name} has no effect with law = {name_of(law)!r}. Drop it, or change the law.")
