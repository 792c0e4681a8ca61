"""The `[windows]` table: workability, weather windows and waiting time."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from seaway.analyses.models.fitted import require_variables
from seaway.analyses.windows import report
from seaway.climate import Windows, weather_windows
from seaway.climate.windows import LONGEST_BRIDGE, LONGEST_JOB
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.report.blocks import Section
from seaway.response import Criterion
from seaway.response.settings import Linear
from seaway.values.errors import SeawayError, unknown


@attrs.frozen
class WeatherWindows(Analysis):
    """How often the weather allows a job, and how long one waits for it."""

    name: ClassVar[str] = "windows"
    after: ClassVar = ("response",)

    limits: Mapping[str, float | tuple[float, float]] = option(
        {}, "By variable, what it must stay below, as in hs = 1.5; or a pair that it must stay between."
    )
    hours: tuple[float, ...] = option(
        (12.0, 24.0, 48.0), "The lengths of the job.", above=0, at_most=LONGEST_JOB
    )
    criteria: tuple[str, ...] = option((), "Those of the criteria of [response] that must hold too, by name.")
    heading: float | None = option(None, "For the criteria: of the waves on the vessel; 180 is head seas.")
    vessel_heading: float | str | None = option(
        None, "Or where the bow points: degrees, or a variable's name."
    )
    alpha: float = option(
        1.0, "Multiplies the limits of heights, wind speed and responses.", above=0, at_most=1
    )
    bridge_hours: float = option(
        0.0, "A gap up to this long counts as good between good steps.", at_least=0, at_most=LONGEST_BRIDGE
    )

    def __attrs_post_init__(self) -> None:
        if not self.limits and not self.criteria:
            raise SeawayError("give the job its `limits`, as in limits = { hs = 1.5 } or --limit hs=1.5.")
        if self._course and not self.criteria:
            raise SeawayError("a heading is for `criteria` on responses. List them, or drop it.")

    @property
    def _course(self) -> dict[str, Any]:
        given = {"heading": self.heading, "vessel_heading": self.vessel_heading}
        return {key: value for key, value in given.items() if value is not None}

    def prepared(self, context: Context) -> Self:
        require_variables(context.record, self.limits, "limits")
        table = context.tables.get("response")
        known = getattr(table, "criteria", {})
        for name in self.criteria:
            if name not in known:
                raise SeawayError(
                    f"criteria: {unknown('criterion', name, known)} They are defined in [response]."
                )
        course = table.course() if self.criteria and isinstance(table, Linear) else None
        if course is not None and len(course.angles) > 1 and not self._course:
            raise SeawayError(
                "[response] has several headings. Give the job one: `heading` or `vessel_heading`."
            )
        return self

    def run(self, context: Context) -> Findings:
        found = weather_windows(
            context.record,
            hours=self.hours,
            limits=self.limits,
            criteria=self._criteria(context),
            alpha=self.alpha,
            bridge_hours=self.bridge_hours,
        )
        results = [_row(found, hours) for hours in found.overall.index]
        workable = DesignValue("workability", 100 * results[0]["workability"], unit="%")
        values = [attrs.evolve(workable, method=found.limits)]
        values += [
            DesignValue("mean wait", row["mean_wait_hours"], unit="h", method=f"{row['hours']:g} h job")
            for row in results
        ]
        return Findings(
            results=results,
            design_values=values,
            notices=found.warnings,
            summary=report.overview(found),
            sections=[Section("Weather windows", partial(report.blocks, found))],
            files=[
                File(f"windows{title}", report.stored_table(frame))
                for title, frame in (
                    ("", found.overall),
                    (" by month", found.by_month),
                    (" by year", found.by_year),
                )
            ],
        )

    def _criteria(self, context: Context) -> dict[str, Criterion]:
        if not self.criteria:
            return {}
        if "response" not in context.findings:
            raise SeawayError("its `criteria` need [response], which failed.")
        chosen = {name: context.findings["response"].shared[name] for name in self.criteria}
        if self._course:
            return {
                name: attrs.evolve(c, response=c.response.turned(**self._course))
                for name, c in chosen.items()
            }
        return chosen


def _row(found: Windows, hours: float) -> dict[str, Any]:
    def numbers(row: Any) -> dict[str, float | None]:
        return {key: float(value) if np.isfinite(value) else None for key, value in row.items()}

    months = [{"month": month, **numbers(row)} for month, row in found.by_month.loc[hours].iterrows()]
    return {"hours": hours, **numbers(found.overall.loc[hours]), "months": months}
