"""A set of functions of a covariate, whose weighted sum is that covariate's effect on a parameter."""

import abc
from typing import ClassVar, Literal

import attrs

from seaway.inference.fields import option
from seaway.interfaces.base import Plugin
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError

Penalty = float | Literal["auto", "infinite"]
PENALTY = (
    "The weight of roughness against the log-likelihood; auto cross-validates, infinite drops the effect."
)


@attrs.frozen
class Basis(Plugin):
    """How a parameter may change with a covariate. An author writes `columns` and `roughness`.

    Both see the covariate as a position: from 0 to 1 over the range of the data, or once round for an angle
    and for the season. The framework adds the constant, so columns either add up to 1 or hold no constant.
    """

    kind: ClassVar[str] = "basis"
    takes: ClassVar[tuple[str, ...]] = ("circle", "line")
    """The covariates that it suits."""
    fixed_origin: ClassVar[bool] = True
    """False if position 0 may lie anywhere on a circle. It then follows the data, wherever north is."""

    of: tuple[str, ...] = option(
        doc="A variable, `season` or `year`; or two of them, for their joint effect."
    )
    penalty: Penalty = option("auto", PENALTY, at_least=0)

    def __attrs_post_init__(self) -> None:
        if len(self.of) not in (1, 2) or len(set(self.of)) < len(self.of):
            raise SeawayError(f"`of` takes one covariate, or two different ones, not {list(self.of)}.")

    @abc.abstractmethod
    def columns(self, position: Floats, circular: bool) -> Floats:
        """Evaluate the functions of the basis.

        Args:
            position: the covariate from 0 to 1, of shape (positions,). On a line it may also lie beyond those
                ends.
            circular: whether position 1 is position 0 again.

        Returns:
            An array of shape (positions, functions).
        """

    @abc.abstractmethod
    def roughness(self, circular: bool) -> Floats:
        """The penalty on the coefficients.

        Args:
            circular: whether position 1 is position 0 again.

        Returns:
            The square matrix $R$ for which $b^T R b$ is the roughness of the effect with the coefficients
            $b$.
        """
