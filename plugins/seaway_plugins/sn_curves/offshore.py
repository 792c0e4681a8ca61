"""DNV-RP-C203 and API RP 2A, for ranges in MPa."""

from typing import Literal, NamedTuple

import attrs

from seaway import SeawayError
from seaway.fatigue import SNCurve
from seaway.plugin import Notice, announce, option
from seaway.plugin.fatigue import NamedCurve
from seaway_plugins.sn_curves.checking import UNCHECKED

Detail = Literal["B1", "B2", "C", "C1", "C2", "D", "E", "F", "F1", "F3", "G", "W1", "W2", "W3", "T"]
_SECOND_SLOPE = 5.0
_PLACES = {
    "air": "in air",
    "cathodic": "in seawater with cathodic protection",
    "free-corrosion": "in seawater for free corrosion",
}


class _Row(NamedTuple):
    """The first slope, its log10 a in air and with protection, the thickness exponent, and the two knees.

    The exponent is None where two independent sources do not confirm it.
    """

    slope: float
    air: float
    cathodic: float
    exponent: float | None
    knee_in_air: float = 1e7
    cathodic_knee: float = 1e6


_TUBULAR = _Row(3, 12.48, 12.18, None, cathodic_knee=1.8e6)
_OF_2016 = {
    "B1": _Row(4, 15.117, 14.917, 0.00),
    "B2": _Row(4, 14.885, 14.685, 0.00),
    "C": _Row(3, 12.592, 12.192, 0.05),
    "C1": _Row(3, 12.449, 12.049, 0.10),
    "C2": _Row(3, 12.301, 11.901, 0.15),
    "D": _Row(3, 12.164, 11.764, 0.20),
    "E": _Row(3, 12.010, 11.610, 0.20),
    "F": _Row(3, 11.855, 11.455, 0.25),
    "F1": _Row(3, 11.699, 11.299, 0.25),
    "F3": _Row(3, 11.546, 11.146, 0.25),
    "G": _Row(3, 11.398, 10.998, 0.25),
    "W1": _Row(3, 11.261, 10.861, 0.25),
    "W2": _Row(3, 11.107, 10.707, 0.25),
    "W3": _Row(3, 10.970, 10.570, 0.25),
    "T": _TUBULAR,
}
_OF_2024 = {detail: row._replace(exponent=None) for detail, row in _OF_2016.items() if detail != "T"} | {
    "B1": _Row(4, 15.117, 14.977, None, knee_in_air=5e6),
    "B2": _Row(4, 14.885, 14.745, None, knee_in_air=5e6),
    "C": _Row(3.5, 13.640, 13.431, None, knee_in_air=5e6),
    "C1": _Row(3.5, 13.473, 13.264, None, knee_in_air=5e6),
    "C2": _Row(3.5, 13.301, 13.091, None, knee_in_air=5e6),
}
_FREE_CORROSION = {
    "B1": (12.436, 0.00),
    "B2": (12.262, 0.00),
    "C": (12.115, 0.15),
    "C1": (11.972, 0.15),
    "C2": (11.824, 0.15),
    "D": (11.687, 0.20),
    "E": (11.533, 0.20),
    "F": (11.378, 0.25),
    "F1": (11.222, 0.25),
    "F3": (11.068, 0.25),
    "G": (10.921, 0.25),
    "W1": (10.784, 0.25),
    "W2": (10.630, 0.25),
    "W3": (10.493, 0.25),
}
"""log10 a at a slope of 3 in both editions, and the thickness exponent of 2016."""


@attrs.frozen
class Dnv(NamedCurve):
    """The curves of DNV-RP-C203. The editions differ in B1 to C2.

    The reference thickness is 25 mm, and 16 mm for T. For the edition of 2024, the 25 mm were not checked.
    The thickness exponents of 2016 are:

    | Class | B1, B2 | C | C1 | C2 | D, E | F to W3 |
    |---|---|---|---|---|---|---|
    | In air, or with cathodic protection | 0 | 0.05 | 0.10 | 0.15 | 0.20 | 0.25 |
    | In free corrosion | 0 | 0.15 | 0.15 | 0.15 | 0.20 | 0.25 |

    T and the edition of 2024 come without an exponent, which no second source confirmed. T is shipped only as
    of 2016, and not for free corrosion. The second line starts at the knee, whereas the standard prints its
    intercept rounded. That makes up to 0.5% of the cycles there, and 0.8% for T in air.
    """

    detail: Detail = option(doc="Give the class of the detail, such as 'D'.")
    environment: Literal["air", "cathodic", "free-corrosion"] = option(
        doc="Give 'air', or for seawater 'cathodic' or 'free-corrosion'."
    )
    edition: Literal[2016, 2024] = option(2016, "The year of the edition.")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        announce(self._unchecked_thickness())

    def _doubts(self) -> list[str]:
        return [UNCHECKED, *self._unchecked_thickness()]

    def _unchecked_thickness(self) -> list[str]:
        if self.edition == 2016 or self.thickness is None or self.reference_thickness is not None:
            return []
        text = (
            "The reference thickness of 25 mm is that of DNV's edition of 2016, and was not checked for "
            "that of 2024. Give `reference_thickness` from your copy of the standard."
        )
        return [Notice(text, "unchecked-curve")]

    def _curve(self) -> SNCurve:
        rows = _OF_2016 if self.edition == 2016 else _OF_2024
        if self.detail not in rows or (self.environment == "free-corrosion" and self.detail == "T"):
            raise SeawayError(
                "the curve T is shipped only in air and with cathodic protection, as of 2016. "
                "Give any other by its constants."
            )
        row, reference = rows[self.detail], 16.0 if self.detail == "T" else 25.0
        source = f"{self.detail} {_PLACES[self.environment]} of DNV-RP-C203 ({self.edition})"
        if self.environment != "free-corrosion":
            return _two_lines(row, reference, source, in_air=self.environment == "air")
        log10_a, exponent = _FREE_CORROSION[self.detail]
        return SNCurve(
            measure="range",
            slope=3,
            log10_a=log10_a,
            reference_thickness=reference,
            thickness_exponent=exponent if self.edition == 2016 else None,
            unit="MPa",
            source=source,
        )


@attrs.frozen
class ApiWeldedJoint(NamedCurve):
    """The curve WJ of API RP 2A-WSD, for tubular joints as welded, in air.

    It comes without a rule for thickness. The curve for cast joints was found in only one source, and is not
    shipped.
    """

    def _doubts(self) -> list[str]:
        return [UNCHECKED]

    def _curve(self) -> SNCurve:
        return _two_lines(_TUBULAR, None, "WJ in air of API RP 2A-WSD (21st edition, 2007)", in_air=True)


def _two_lines(row: _Row, reference: float | None, source: str, *, in_air: bool) -> SNCurve:
    """The second line starts from the knee. The standards print its log10 a rounded."""
    return SNCurve(
        measure="range",
        slope=row.slope,
        log10_a=row.air if in_air else row.cathodic,
        second_slope=_SECOND_SLOPE,
        knee_cycles=row.knee_in_air if in_air else row.cathodic_knee,
        reference_thickness=reference,
        thickness_exponent=row.exponent,
        unit="MPa",
        source=source,
    )
