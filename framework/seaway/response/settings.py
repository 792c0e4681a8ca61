"""How an operator and the sea states make a response."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias

import attrs

from seaway.inference.fields import option
from seaway.interfaces.spectrum import Spectrum
from seaway.interfaces.spreading import Spreading
from seaway.response.course import Course, course_of
from seaway.values.errors import SeawayError
from seaway.values.lasting import Lasting

Headings: TypeAlias = float | tuple[float, ...] | Mapping[str, float]
"""One heading, several that are equally likely, or the probability of each."""
GivenHeadings: TypeAlias = float | Sequence[float] | Mapping[float, float]
"""The same as a call may give them."""


@attrs.frozen(slots=False)
class Linear(Lasting):
    """The options of `linear`, which are also keys of a study."""

    spectrum: Spectrum = option(doc="Name the wave spectrum of the sea states, such as 'jonswap'.")
    period: Literal["tz", "tp", "te", "tm01"] | None = option(None, "Which period to use, among several.")
    scale: float = option(1.0, "Multiplies the operator, as from a moment to a stress.", above=0)
    derivative: int = option(0, "1 for the velocity, 2 for the acceleration.", at_least=0, at_most=2)
    mean: float = option(0.0, "A static part, added after scaling.")
    beyond: Literal["constant", "zero"] = option("constant", "The operator outside its table.")
    unit: str | None = option(None, "Of the response; from the operator if it is not scaled.")
    motion: str | None = option(None, "Which motion, where the operator has several, such as 'roll'.")
    point: tuple[float, float, float] | None = option(
        None, "Where surge, sway or heave is wanted: metres forward, to port and up from the motions' origin."
    )
    gravity: bool = option(False, "Add gravity along the tilted deck to the acceleration in surge or sway.")
    spreading: Spreading | None = option(None, "Of the waves, such as 'cos-n'; long-crested if not given.")
    heading: Headings | None = option(
        None,
        "Of the waves on the vessel, with 180 for head seas: one, a list of equally likely ones, or the "
        "probability of each.",
    )
    vessel_heading: Headings | str | None = option(
        None, "Where the bow points, clockwise from north: in the forms of `heading`, or a variable's name."
    )
    speed: float = option(
        0.0, "Forward, in m/s. The operator must be that of this speed.", at_least=0, at_most=50
    )
    sea: Literal["spectra", "wind-sea-and-swell", "total"] | None = option(
        None, "What of a record to use; the first of these that it has, if not given."
    )

    def __attrs_post_init__(self) -> None:
        if self.spectrum.hs is not None or self.spectrum.tp is not None:
            raise SeawayError(
                "each sea state gives the spectrum its hs and tp. Leave them out of `spectrum`."
            )
        if self.gravity and (self.derivative != 2 or (self.motion or "").lower() not in ("surge", "sway")):
            raise SeawayError("`gravity` is for the acceleration (derivative = 2) in surge or sway.")
        self.course()

    def course(self) -> Course | None:
        """How the vessel lies to the waves, if that is given."""
        return course_of(self.heading, self.vessel_heading)


def course_keys(heading: object, vessel_heading: object) -> dict[str, object]:
    """As a study has them, whose tables have text as their keys."""
    given = {"heading": heading, "vessel_heading": vessel_heading}
    return {
        key: {str(angle): chance for angle, chance in value.items()} if hasattr(value, "items") else value
        for key, value in given.items()
    }
