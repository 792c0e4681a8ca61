"""A way to draw an environmental contour from a joint model."""

import abc
import math
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

import attrs
import numpy as np

from seaway.derived.contour_check import checked
from seaway.inference.entrance import traceable
from seaway.inference.namespace import holds_tracer, namespace
from seaway.interfaces.base import Plugin, name_of, resolver
from seaway.interfaces.joint import JointModel
from seaway.report.wording import worded
from seaway.values.arrays import Flags, Floats, as_number, generator
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, announce, located, quietly, quoted
from seaway.values.lasting import Lasting
from seaway.values.notices import Notice
from seaway.values.variables import HOURS_PER_YEAR, Quantity, quantity, with_unit

LARGEST_PROBABILITY, SMALLEST_PROBABILITY = 0.25, 1e-11


@attrs.frozen(kw_only=True)
class Target(Lasting):
    """What a contour is asked for.

    Attributes:
        return_period: in years.
        state_hours: the duration of one sea state, in hours.
        rng: the only source of randomness that a method may use.
        time_share: the share of all time that the model describes.
    """

    return_period: float
    state_hours: float
    rng: np.random.Generator
    time_share: float = 1.0

    @property
    def probability(self) -> float:
        """The exceedance probability of one sea state, among those of a model that holds for `time_share`."""
        return self.state_hours / (self.return_period * HOURS_PER_YEAR * self.time_share)


@attrs.frozen(eq=False)
class Outline(Lasting):
    """What a contour method constructs. seaway makes the `Contour` from it.

    Attributes:
        pieces: for two variables, rings that do not repeat their first point; for more, surface points.
        outside_probability: of a sea state anywhere outside. It is found by integration if not given.
        region: whether points lie inside. Needed for more than two variables, and for open curves.
        warnings: reasons to doubt the outline, each a `Notice` or a plain text.
        closed: False for curves with two ends.
        storms_per_year: expected outside, if the return period counts storms and not sea states.
        central, intervals: as in a `Contour`.
    """

    pieces: Sequence[Floats]
    outside_probability: float | None = attrs.field(default=None, kw_only=True)
    region: Callable[[Floats], Flags] | None = attrs.field(default=None, kw_only=True)
    warnings: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    closed: bool = attrs.field(default=True, kw_only=True)
    storms_per_year: float | None = attrs.field(default=None, kw_only=True)
    central: Mapping[str, float] = attrs.field(factory=dict, kw_only=True)
    intervals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, kw_only=True)


@attrs.frozen
class ContourMethod(Plugin):
    """A way to draw environmental contours. Get one from `seaway.contour`.

    To write a method, set `needs` to the capability that a model must have, and write `_construct`. Set
    `most_variables` if it takes more than two.
    """

    kind: ClassVar[str] = "contour"
    needs: ClassVar[str]
    """The capability that the model must have."""
    most_variables: ClassVar[int] = 2

    @abc.abstractmethod
    def _construct(self, model: JointModel, target: Target) -> Outline:
        """Return the outline for `target.probability`.

        Each piece has the shape (points, variables), with the columns of `model.names`. A ring does not
        repeat its first point. seaway then cuts the outline at physical limits, finds the probability outside
        it unless you gave that, and holds it against the record.
        """

    @classmethod
    def obstacle(cls, model: JointModel) -> str | None:
        """Say why the method cannot work with a model.

        Args:
            model: a joint model, fitted or not.

        Returns:
            The reason, as a clause that follows the method's name. None if it can.
        """
        if cls.needs not in model.capabilities:
            return f"needs the capability {cls.needs!r}, which {name_of(model)!r} lacks"
        if not 2 <= len(model.names) <= cls.most_variables:
            span = "2" if cls.most_variables == 2 else f"2 to {cls.most_variables}"
            return f"takes {span} variables, and the model has {len(model.names)}"
        return None

    @traceable
    def compute(
        self,
        model: JointModel,
        *,
        return_period: float,
        state_hours: float | None = None,
        seed: int | np.random.Generator | None = 0,
    ) -> Contour:
        """Draw the contour of a return period, and check it against the data that the model was fitted to.

        Its warnings are also issued as `SeawayWarning`. While JAX traces the model's parameters, the contour
        has its points but none of the checks.

        Args:
            model: a joint model with all its values.
            return_period: in years.
            state_hours: the duration of a sea state in hours. Give it where no record told the model.
            seed: a whole number or a generator, for the methods that sample.

        Returns:
            The contour, with its counts of sea states outside and its warnings.

        Raises:
            SeawayError: if the method does not suit the model, or the model does not hold that far out.
        """
        check_pair(self, model)
        model.require_values()
        target = contour_target(
            return_period, model.state_hours if state_hours is None else state_hours, seed, model.time_share
        )
        with quietly(), located("the fit did not converge" if _unconverged(model) else ""):
            outline = self._construct(model.on_a_line(), target)
        xp = namespace()
        pieces = [xp.asarray(piece, dtype=float) for piece in outline.pieces]
        if not xp.traced and not (pieces and all(np.isfinite(piece).all() for piece in pieces)):
            raise SeawayError(
                f"the model gives no finite {target.return_period:g}-year contour with {name_of(self)}. "
                "Its tail is undefined that far out: try a shorter return period or another model."
            )
        pieces, clipped = _physical(pieces, model.names, model.openings or {})
        contour = Contour(
            variables=model.names,
            pieces=tuple(sorted(pieces, key=len, reverse=True)),
            return_period=target.return_period,
            state_hours=target.state_hours,
            probability=target.probability,
            outside_probability=math.nan,
            units=model.units or {name: quantity(name).unit for name in model.names},
            warnings=(*_unconverged(model), *outline.warnings, *clipped),
            closed=outline.closed,
            storms_per_year=outline.storms_per_year,
            central=outline.central,
            intervals=outline.intervals,
            region=outline.region if len(model.names) > 2 or not outline.closed else None,
        )
        if xp.traced:
            return contour
        outside = outline.outside_probability
        if outside is None:
            states, weights = model.weighted_states(target.probability, seed=target.rng)
            outside = float(weights[~contour.contains(states)].sum())
        contour = checked(attrs.evolve(contour, outside_probability=outside), model.record)
        announce(contour.warnings)
        return contour


def check_pair(method: ContourMethod, model: JointModel) -> None:
    """Refuse a model that the method cannot work with, and name the methods that can."""
    if not isinstance(model, JointModel):
        raise SeawayError(f"a contour is computed from a joint model, not from {quoted(model)}.")
    reason = method.obstacle(model)
    if reason:
        able = [
            name for name, other in resolver().available(ContourMethod).items() if not other.obstacle(model)
        ]
        advice = (
            f"Methods that work with it: {', '.join(able)}." if able else "No installed method works with it."
        )
        raise SeawayError(f"the contour method {name_of(method)!r} {reason}. {advice}")


def contour_target(
    return_period: float,
    state_hours: float | None,
    seed: int | np.random.Generator | None = 0,
    time_share: float = 1.0,
) -> Target:
    """A checked request for a contour."""
    if state_hours is None:
        raise SeawayError(
            "the duration of a sea state is not known, as the data have no times. Give state_hours "
            "(--state-hours)."
        )
    if holds_tracer([return_period, state_hours]):
        return Target(
            return_period=return_period, state_hours=state_hours, rng=generator(seed), time_share=time_share
        )
    return_period = as_number(return_period, "return_period", above=0)
    state_hours = as_number(state_hours, "state_hours", above=0)
    target = Target(
        return_period=return_period, state_hours=state_hours, rng=generator(seed), time_share=time_share
    )
    if not SMALLEST_PROBABILITY <= target.probability <= LARGEST_PROBABILITY:
        years = state_hours / HOURS_PER_YEAR / time_share
        raise SeawayError(
            f"with sea states of {state_hours:g} h, the return period must lie from "
            f"{years / LARGEST_PROBABILITY:.2g} to {years / SMALLEST_PROBABILITY:.2g} years, "
            f"not {return_period:g}."
        )
    return target


def _unconverged(model: JointModel) -> tuple[str, ...]:
    if model.inference is None or model.inference.converged:
        return ()
    text = "The contour comes from a fit that did not converge, so it may be wrong."
    return (Notice(text, code="not-converged", serious=True),)


def _physical(
    pieces: list[Floats], names: tuple[str, ...], openings: Mapping[str, float]
) -> tuple[list[Floats], list[str]]:
    """The pieces cut at the limits of standard variables, and a warning for each limit that was passed."""
    warnings: list[str] = []
    limits = [Quantity("deg", lower=-math.inf) if name in openings else quantity(name) for name in names]
    lower, upper = np.array([(limit.lower, limit.upper) for limit in limits]).T
    if namespace().traced:
        return [piece.clip(lower, upper) for piece in pieces], []
    for name, limit, values in zip(names, limits, np.concatenate(pieces).T, strict=True):
        cut = np.clip(values, limit.lower, limit.upper)
        worst = np.abs(values - cut).argmax()
        if abs(values[worst] - cut[worst]) > 1e-9 * np.ptp(values):
            text = (
                f"The model reaches an impossible {worded(name)} of {with_unit(values[worst], limit.unit)}, "
                f"so the contour was cut at {with_unit(cut[worst], limit.unit)}. Prefer a marginal that "
                "stays in the physical range."
            )
            warnings.append(Notice(text, code="beyond-range"))
    return [np.clip(piece, lower, upper) for piece in pieces], warnings
