"""The contours of a study, for the analyses that come after, and as results hold them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from seaway.analyses.models.fitted import DEFAULT
from seaway.interfaces.analysis import Context
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.findings import DesignValue
from seaway.interfaces.joint import JointModel
from seaway.report.blocks import labelled
from seaway.values.arrays import Flags, Floats
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import GENERAL, Notice, about
from seaway.values.variables import PERIODS

CONTOUR_KEYS = (
    *("return_period", "variables", "units", "state_hours", "probability", "outside_probability", "closed"),
    *(
        "warnings",
        "outside",
        "expected_outside",
        "storms_outside",
        "storms_per_year",
        "expected_storms_outside",
    ),
)
"""The attributes of a contour that results hold beside its points."""


@attrs.frozen(eq=False)
class NamedContour:
    """A contour of a study, with the names of its model and method, and its design conditions."""

    model: str
    method: str
    contour: Contour
    conditions: Sequence[dict[str, float]] = ()

    @property
    def words(self) -> str:
        """It in a sentence. The default model goes without saying."""
        return f"the {self.method} contour" + ("" if self.model == DEFAULT else f" of {self.model}")

    def design_value(self, variable: str, **more: Any) -> DesignValue:
        """Its largest value of a variable."""
        lower, upper = self.contour.intervals.get(variable, (None, None))
        more = {"lower": lower, "upper": upper, "confidence": None if lower is None else 0.95} | more
        period, unit = self.contour.return_period, self.contour.units.get(variable, "")
        # The longest period belongs to a low sea. The one to design to goes with the largest hs.
        more.setdefault("detail", variable in PERIODS and "hs" in self.contour.variables)
        return DesignValue(
            f"largest {variable}" if variable in PERIODS else variable,
            self.contour.highest(variable)[variable],
            unit=unit,
            return_period=period,
            method=f"largest on {self.words}",
            central=self.contour.central.get(variable),
            heading=f"{period:g}-year {labelled(variable, unit)}, {self.model}, {self.method}",
            **more,
        )

    def companions(self, *, rival: bool) -> list[DesignValue]:
        """The periods that go with its largest hs."""
        contour, source = self.contour, f"{self.model}, {self.method}"
        periods = [name for name in contour.variables if name in PERIODS and "hs" in contour.variables]
        values = []
        for name in periods:
            quantity, unit, years = (
                f"{name} at the largest hs",
                contour.units.get(name, ""),
                contour.return_period,
            )
            heading = f"{years:g}-year {labelled(quantity, unit)}, on the contour ({source})"
            keys: dict[str, Any] = {"unit": unit, "return_period": years, "rival": rival, "heading": heading}
            values.append(
                DesignValue(quantity, contour.highest("hs")[name], method=f"on {self.words}", **keys)
            )
        return values


def drawn_contours(context: Context) -> Sequence[NamedContour]:
    """For an analysis that comes after `[contours]`; none if the study lacks that table."""
    return context.findings["contours"].shared if "contours" in context.findings else ()


def draw(
    name: str, model: JointModel, label: str, method: ContourMethod, period: float, seed: int
) -> tuple[NamedContour | None, Iterable[Notice]]:
    """One contour and its notices; or None, and why."""
    subject = f"{name}, {label}" + ("" if method.obstacle(model) else f", {period:g}-year")
    try:
        contour = method.compute(model, return_period=period, seed=seed)
    except SeawayError as error:
        return None, [
            Notice(f"No contour could be drawn. {as_sentence(error)}", "no-contour", serious=True).about(
                subject
            )
        ]
    return NamedContour(name, label, contour), about(subject, contour.warnings)


def is_contradicted(contour: Contour) -> bool:
    """Whether the data pass it far more often than it states."""
    return any(Notice.of(text).code == "contradicted" for text in contour.warnings)


def stored_contour(item: Mapping[str, Any], notices: Sequence[Mapping[str, Any]] = ()) -> NamedContour:
    """The contour in one entry of the results. Its warnings get their codes back from their `notices`."""
    fields: dict[str, Any] = {
        key: tuple(item[key]) if isinstance(item[key], list) else item[key] for key in CONTOUR_KEYS
    }
    fields["warnings"] = tuple(_with_code(text, notices) for text in fields["warnings"])
    points = np.array(item["points"], dtype=float).reshape(sum(item["piece_lengths"]), len(item["variables"]))
    if fields["outside_probability"] is None:
        fields["outside_probability"] = np.nan
    contour = Contour(
        **fields,
        central=item.get("central", {}),
        intervals={name: tuple(ends) for name, ends in item.get("intervals", {}).items()},
        pieces=tuple(np.split(points, np.cumsum(item["piece_lengths"])[:-1])),
        region=None if item["closed"] and points.shape[1] == 2 else _unknown_region,
    )
    return NamedContour(item["model"], item["method"], contour)


def _with_code(text: str, notices: Sequence[Mapping[str, Any]]) -> str:
    for notice in notices:
        if notice["code"] != GENERAL and notice["text"].endswith(text):
            return Notice(text, notice["code"], notice["serious"])
    return text


def _unknown_region(states: Floats) -> Flags:
    raise SeawayError(
        "results keep only the points of an open curve, or of a contour of more than two variables, and so "
        "not what lies inside. Compute the contour again from the model in `.models`."
    )
