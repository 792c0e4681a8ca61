"""Response operators, in seaway's one convention.

The axes are right-handed: x points forward, y to port and z up. A heading is the direction in which the
waves travel, anticlockwise from the bow: 0 is following seas, 90 waves from starboard, and 180 head seas.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError, quoted, unknown
from seaway.values.lasting import Lasting

TRANSLATIONS, ROTATIONS = ("surge", "sway", "heave"), ("roll", "pitch", "yaw")
RIGID = (*TRANSLATIONS, *ROTATIONS)
"""The six motions of a rigid body, in the order in which solvers number them."""
_TO_SI = {"m/m": 1.0, "rad/m": 1.0, "deg/m": np.pi / 180}


@attrs.frozen(eq=False, kw_only=True)
class ResponseOperator(Lasting):
    """The response to a regular wave of unit amplitude.

    Attributes:
        omega: the frequencies of the waves in rad/s, rising.
        amplitude: in `unit`. Where there are several headings, it has a column for each.
        phase: in radians, or None where the source has none or does not tell their unit. It is a lead, unless
            the source does not tell its sign either. No result depends on that sign.
        unit: of the response for each metre of wave amplitude, such as "m/m" or "deg/m".
        headings: in degrees, rising from 0 to below 360. 180 is head seas, and 90 is waves from starboard.
        notes, warnings: how the source's conventions were read, and what had to be assumed.
    """

    omega: Floats
    amplitude: Floats
    phase: Floats | None = None
    unit: str = ""
    headings: Floats | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@attrs.frozen(eq=False, repr=False)
class Motions(Mapping[str, ResponseOperator]):
    """The operators of one body by name, such as "heave". Get them from `seaway.read_motions`."""

    _operators: Mapping[str, ResponseOperator]
    _withheld: Mapping[str, str] = attrs.field(factory=dict)
    """Why a motion of the source cannot be used."""

    def __getitem__(self, name: str) -> ResponseOperator:
        if name in self._withheld:
            raise SeawayError(self._withheld[name])
        if name not in self._operators:
            raise unknown("motion", name, self.names)
        return self._operators[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._operators)

    def __len__(self) -> int:
        return len(self._operators)

    def __contains__(self, name: object) -> bool:
        return name in self._operators

    def __repr__(self) -> str:
        return f"<Motions: {', '.join(self.names)}>"

    @property
    def names(self) -> tuple[str, ...]:
        """All the motions of the source, also those whose unit must be given before they can be used."""
        return (*self._operators, *self._withheld)

    def choose(self, motion: str | None = None) -> ResponseOperator:
        """Take the operator of one motion.

        Args:
            motion: its name, in any letter case. It may be left out if there is only one.

        Returns:
            The operator.
        """
        if motion is None and len(self.names) > 1:
            raise SeawayError(f"there are several motions. Set `motion` to one of {', '.join(self.names)}.")
        wanted = self.names[0] if motion is None else motion
        return self[next((name for name in self.names if name.lower() == wanted.lower()), wanted)]

    def at(self, point: Sequence[float], motion: str) -> ResponseOperator:
        """The motion of a point on the body, with the part that its rotations add.

        Args:
            point: in metres forward, to port and up from the origin of the motions.
            motion: "surge", "sway" or "heave".

        Returns:
            The operator, in m/m.
        """
        place = as_floats(point, "point")
        if place.shape != (3,) or not np.isfinite(place).all():
            raise SeawayError(f"a point is three numbers, x, y and z in metres, not {quoted(point)}.")
        x, y, z = place
        arms = {
            "surge": {"pitch": z, "yaw": -y},
            "sway": {"yaw": x, "roll": -z},
            "heave": {"roll": y, "pitch": -x},
        }
        if motion not in arms:
            raise SeawayError("a point has surge, sway and heave. Set `motion` to one of them.")
        factors = {motion: 1.0} | {name: arm for name, arm in arms[motion].items() if arm}
        return self.combined(factors, unit="m/m")

    def combined(self, factors: Mapping[str, float | Floats], *, unit: str) -> ResponseOperator:
        """Add up motions, with their phases.

        Args:
            factors: a real factor for each motion by name. The motions are taken in metres and radians.
            unit: that of the sum, such as "m/m".

        Returns:
            The operator of the sum.
        """
        parts = {name: self[name] for name in factors}
        first = next(iter(parts.values()))
        for name, part in parts.items():
            same_headings = np.array_equal(np.asarray(part.headings), np.asarray(first.headings))
            if not same_headings or not np.array_equal(part.omega, first.omega):
                raise SeawayError(f"{name} has other frequencies or headings than {next(iter(parts))}.")
        total = np.sum([factors[name] * _complex(name, part) for name, part in parts.items()], axis=0)
        return attrs.evolve(
            first,
            amplitude=np.abs(total),
            phase=np.angle(total),
            unit=unit,
            notes=tuple(dict.fromkeys(text for part in parts.values() for text in part.notes)),
            warnings=tuple(dict.fromkeys(text for part in parts.values() for text in part.warnings)),
        )


def _complex(name: str, operator: ResponseOperator) -> NDArray[Any]:
    if operator.phase is None:
        raise SeawayError(
            f"motions are added with their phases, but those of {name} are missing or have no unit. Give "
            'them, and set `phase_unit` to "deg" or "rad".'
        )
    if operator.unit not in (("deg/m", "rad/m") if name in ROTATIONS else ("m/m", "")):
        advice = 'Set `rotation_unit` to "deg/m" or "rad/m".' if name in ROTATIONS else "Give it in m/m."
        raise SeawayError(f"{name} in {quoted(operator.unit)} cannot be added to other motions. {advice}")
    return _TO_SI.get(operator.unit, 1.0) * operator.amplitude * np.exp(1j * operator.phase)
