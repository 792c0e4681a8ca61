"""An operator at any frequency, on a grid of headings, as a vessel under way meets the waves."""

import inspect
import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.physics.dispersion import wave_number
from seaway.response.course import neighbours
from seaway.response.frequencies import HIGHEST, LOWEST
from seaway.response.settings import Linear
from seaway.values.arrays import Flags, Floats, as_floats
from seaway.values.errors import SeawayError, quoted
from seaway.values.notices import Notice
from seaway.values.operators import Motions, ResponseOperator
from seaway.values.variables import GRAVITY

Operator: TypeAlias = ResponseOperator | Callable[..., ArrayLike]
WIDEST_GAP, COARSE_GAP = 90.0, 45.0
"""In degrees between two headings of a table. Nothing is interpolated across more than the first."""
_GRID = np.arange(0, 360, 2.5)


class Transfer:
    """The gain of a response. Without headings, its grid has one node, which stands for all."""

    def __init__(self, operator: Operator | Motions, settings: Linear) -> None:
        self.operator, self._settings = _chosen(operator, settings), settings
        self.table = self.operator if isinstance(self.operator, ResponseOperator) else None
        self._derivative = 0 if settings.gravity else settings.derivative
        self.own_headings = None if self.table is None else self.table.headings
        self._takes_heading = self.table is None and _takes_heading(self.operator)
        listed = 0 if self.own_headings is None else len(self.own_headings)
        self.has_headings = self._takes_heading or listed > 1
        self.headings = np.zeros(1) if self.own_headings is None else self.own_headings
        if self.has_headings or settings.speed or (listed and settings.spreading):
            self.headings = np.union1d(_GRID, self.headings)
        self.unit = _unit(self.table.unit if self.table else "", settings)

    @property
    def is_directional(self) -> bool:
        """Whether the response depends on the heading."""
        return len(self.headings) > 1

    def gains(self, omega: Floats) -> Floats:
        """The amplitude for waves of 1 m amplitude, by frequency and heading."""
        gains = self._called(omega) if self.table is None else self._looked_up(self.table, omega)
        return self._settings.scale * gains * self.encountered(omega) ** self._derivative

    def encountered(self, omega: Floats) -> Floats:
        """The frequency at which the vessel meets the waves, by their own frequency and their heading."""
        return np.broadcast_to(
            _encountered(omega, self.headings, self._settings), (len(omega), len(self.headings))
        )

    @cached_property
    def known(self) -> Flags:
        """The headings of the grid that the table has, or has on both sides and near enough."""
        if self.own_headings is None:
            return np.ones(len(self.headings), bool)
        lower, _, fractions = neighbours(self.own_headings, self.headings)
        return (fractions == 0) | (self._gaps[lower] <= WIDEST_GAP)

    @cached_property
    def trusted(self) -> tuple[float, float]:
        """The frequencies between which the gain is known, and the integrals have room to converge."""
        if self.table is None or self._settings.beyond == "zero":
            return LOWEST, HIGHEST / 3
        return self.table.omega[0], min(self.table.omega[-1], HIGHEST / 3)

    def doubts(self) -> list[str]:
        """Reasons to doubt the table, whatever the sea."""
        if self.table is None:
            return []
        omega, doubts = self.table.omega, list(self.table.warnings)
        columns = self.table.amplitude.reshape(len(omega), -1)
        amplitude = columns[:, columns.max(axis=0).argmax()]
        top = int(amplitude.argmax())
        if 0 < top < len(omega) - 1 and amplitude[[top - 1, top + 1]].max() < amplitude[top] / 2:
            text = (
                f"The operator's peak at {omega[top]:.3g} rad/s rests on one row, so its height and width "
                "are unsure. Tabulate it more finely."
            )
            doubts.append(Notice(text, code="coarse-operator"))
        if omega[0] > 1.5 or omega[-1] < 0.6:
            text = (
                f"The operator covers periods of {2 * np.pi / omega[-1]:.3g} to "
                f"{2 * np.pi / max(omega[0], LOWEST):.3g} s, and misses most ocean waves. Check whether "
                "its first column is in Hz, rad/s or s."
            )
            doubts.append(Notice(text, code="operator-unit", serious=True))
        widest = self._gaps[self._gaps <= WIDEST_GAP].max(initial=0)
        if widest > COARSE_GAP:
            text = (
                f"The operator's headings lie up to {widest:g} deg apart, so those between them are unsure."
            )
            doubts.append(Notice(text, code="coarse-operator"))
        return doubts

    @cached_property
    def _gaps(self) -> Floats:
        own = np.zeros(1) if self.own_headings is None else self.own_headings
        return np.diff(own, append=own[0] + 360)

    @cached_property
    def _amplitudes(self) -> Floats:
        """The table on the grid. Its squares are joined by cubics, which neither overshoot nor cut a lobe."""
        from scipy.interpolate import PchipInterpolator

        assert self.table is not None
        own = self.table.amplitude.reshape(len(self.table.omega), -1)
        if self.own_headings is None or own.shape[1] == 1:
            return own
        three_turns = (self.own_headings + 360 * np.arange(-1, 2)[:, None]).ravel()
        with np.errstate(over="ignore"):
            squares = PchipInterpolator(three_turns, np.tile(own**2, 3), axis=1)(self.headings)
        return np.sqrt(np.maximum(squares, 0))

    def _looked_up(self, table: ResponseOperator, omega: Floats) -> Floats:
        outside = 0.0 if self._settings.beyond == "zero" else None
        return np.array(
            [np.interp(omega, table.omega, own, outside, outside) for own in self._amplitudes.T]
        ).T

    def _called(self, omega: Floats) -> Floats:
        assert callable(self.operator)
        if self._takes_heading:
            at, heading = np.broadcast_arrays(omega[:, None], self.headings)
            values = self.operator(at, heading=heading)
        else:
            at, values = omega, self.operator(omega)
        gains = np.abs(values if np.iscomplexobj(values) else as_floats(values, "the operator's values"))
        if gains.shape not in (at.shape, ()) or not np.isfinite(gains).all():
            raise SeawayError("the operator must give one finite value for each frequency in an array.")
        return np.broadcast_to(gains, at.shape).reshape(len(omega), -1)


def _encountered(omega: Floats, headings: Floats, settings: Linear) -> Floats:
    if not settings.speed:
        return omega[:, None]
    closing = settings.speed * np.cos(np.radians(headings))
    return np.abs(omega[:, None] - wave_number(omega, depth=settings.spectrum.depth)[:, None] * closing)


def _takes_heading(function: object) -> bool:
    try:
        heading = inspect.signature(function).parameters.get("heading")  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    return heading is not None and heading.default is heading.empty


def _chosen(source: Operator | Motions, settings: Linear) -> Operator:
    """The operator of the motion and the point that the settings name."""
    if not isinstance(source, Motions):
        if settings.motion is not None or settings.point is not None:
            raise SeawayError(
                "`motion` and `point` are for a file with several motions, or for `read_motions`."
            )
        return source
    if settings.point is None and not settings.gravity:
        return source.choose(settings.motion)
    motion = (settings.motion or "").lower()
    moved = source.at(settings.point or (0, 0, 0), motion)
    if not settings.gravity:
        return moved
    if settings.speed and moved.headings is None:
        raise SeawayError("`gravity` with a `speed` needs an operator with headings.")
    met = _encountered(moved.omega, np.zeros(1) if moved.headings is None else moved.headings, settings)
    tilt, sign = ("roll", 1) if motion == "sway" else ("pitch", -1)
    both = Motions({motion: moved, tilt: source[tilt]})
    squares = met**2 if moved.amplitude.ndim == 2 else met[:, 0] ** 2
    return attrs.evolve(both.combined({motion: -squares, tilt: sign * GRAVITY}, unit="m/m"), phase=None)


def _unit(own: str, settings: Linear) -> str:
    """The response's unit from the operator's, which is per metre of wave amplitude."""
    if settings.unit is not None:
        return settings.unit
    if re.search(r"/\s*(deg\w*|rad\w*|°|ft|feet|foot|[cm]m)\s*$", own, re.IGNORECASE):
        raise SeawayError(
            f"the operator is in {quoted(own)}, but must be per metre of wave amplitude. Convert it; or, if "
            "`scale` does that, give the response's `unit`."
        )
    top = re.sub(r"\s*/\s*[mM]$", "", own).strip("()")
    if not top.strip("-1") or settings.scale != 1:
        return ""
    return top + ("", "/s", "/s^2")[settings.derivative]
