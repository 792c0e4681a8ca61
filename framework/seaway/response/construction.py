"""A linear response from users' arguments."""

from collections.abc import Sequence
from typing import Literal

import attrs

from seaway.interfaces.base import Spec
from seaway.reading.responses import OperatorSource, motions_from, operator_options
from seaway.registry.specs import structure
from seaway.response.operators import LinearResponse
from seaway.response.settings import GivenHeadings, Linear, course_keys
from seaway.response.transfer import Operator
from seaway.values.errors import SeawayError
from seaway.values.operators import Motions, ResponseOperator


def linear(
    operator: OperatorSource | Operator | Motions,
    /,
    *,
    spectrum: Spec,
    period: Literal["tz", "tp", "te", "tm01"] | None = None,
    scale: float = 1.0,
    derivative: int = 0,
    mean: float = 0.0,
    beyond: Literal["constant", "zero"] = "constant",
    unit: str | None = None,
    motion: str | None = None,
    point: Sequence[float] | None = None,
    gravity: bool = False,
    spreading: "Spec | None" = None,
    heading: GivenHeadings | None = None,
    vessel_heading: GivenHeadings | str | None = None,
    speed: float = 0.0,
    sea: Literal["spectra", "wind-sea-and-swell", "total"] | None = None,
    first_column: Literal["s", "Hz", "rad/s"] | None = None,
    amplitude: str | int | None = None,
    **conventions: str | float | bool | None,
) -> LinearResponse:
    """The response of a linear structure or vessel to sea states.

    Amplitudes are joined by straight lines in frequency, and integrated from 0.02 to 60 rad/s. Their squares
    are joined by cubics between headings, every 2.5 degrees. Measured spectra are summed band by band, with
    the operator at each band's centre, or with its mean where that would miss a tenth of its peak.

    Args:
        operator: the amplitude for a wave of 1 m amplitude. It is a file, a table, what `read_response` or
            `read_motions` gives, or a function of frequencies in rad/s and, if it names one, of the `heading`
            in degrees.
        spectrum: the family of the waves' spectra, such as "jonswap", without `hs` and `tp`. It serves
            wherever a record has no measured spectra.
        period: which period of the total sea to use; else the first of `tz`, `tp`, `te` and `tm01` that the
            sea states have. For all but `tp`, the peak period is solved for. If no spectrum of the family has
            that period, that of a fully developed sea is taken, with a warning.
        scale: multiplies the operator, as from a moment to a stress.
        derivative: 1 for the velocity, and 2 for the acceleration.
        mean: a static part, added after scaling.
        beyond: whether a table keeps its end values outside its frequencies, or is zero there.
        unit: that of the response. If not given, it follows from the operator's, unless that is scaled.
        motion: which of several motions, such as "roll".
        point: where surge, sway or heave is wanted, in m forward, to port and up.
        gravity: add gravity along the tilted deck to the acceleration in surge or sway.
        spreading: that of the waves about their direction, such as "cos-n". They are long-crested without
            one.
        heading: that of the waves on the vessel in degrees, with 180 for head seas and 90 for waves from
            starboard. Give one, a list of equally likely ones, or a table of their probabilities.
        vessel_heading: instead, where the bow points, clockwise from north, in the same forms or as the name
            of a variable. Sea states without a `wave_direction` are then left out, with a notice.
        speed: forward, in m/s. The operator must be that of this speed, by the frequency of the waves.
        sea: which description of the sea to use; else the first of these that a record has. A sea state
            without a spectrum, or whose wind sea and swell miss its `hs` by over 15% plus 0.15 m, uses the
            total sea.
        first_column, amplitude, conventions: as in `read_motions`, for a file that does not tell.

    Returns:
        The response, for `short_term`, `long_term`, `long_term_fatigue` and `operability`.

    Examples:
        A response that follows the sea surface has a standard deviation of Hs / 4:

        >>> from seaway import response
        >>> heave = response.linear(lambda omega: 1.0, spectrum={"use": "jonswap", "cutoff": 6})
        >>> print(heave.short_term({"hs": 4, "tp": 10}).std.round(2))
        1.0
    """
    given: dict[str, object] = {"spectrum": spectrum, "period": period, "scale": scale, "mean": mean}
    given |= {"derivative": derivative, "beyond": beyond, "unit": unit, "motion": motion, "point": point}
    given |= {"gravity": gravity, "spreading": spreading, "speed": speed, "sea": sea}
    settings = structure(given | course_keys(heading, vessel_heading), Linear, "")
    options = operator_options({"first_column": first_column, "amplitude": amplitude, **conventions})
    if not callable(operator) and not isinstance(operator, ResponseOperator | Motions):
        return LinearResponse(motions_from(operator, options), settings)
    for key, value in attrs.asdict(options).items():
        if value is not None:
            raise SeawayError(
                f"`{key}` is for reading a table. A function takes rad/s, and an operator is read."
            )
    return LinearResponse(operator, settings)
