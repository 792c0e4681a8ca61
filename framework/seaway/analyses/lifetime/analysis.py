"""The `[lifetime]` table."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.lifetime import extreme_loads, report
from seaway.analyses.lifetime.command import COMMAND
from seaway.fatigue.named_curve import curve_doubts
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.base import Plugin
from seaway.interfaces.check import Check
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.interfaces.marginal import Marginal
from seaway.loads.plan import Plan, WindRecord
from seaway.loads.results import ChannelLife, Lifetime
from seaway.registry.describe import unstructure
from seaway.report.blocks import Section
from seaway.screening.step import chosen_checks

_SOURCE = "IEC 61400-1, design load case 1.2; Hayman (2012), MLife Theory Manual, NREL"


@attrs.frozen
class LifetimeLoads(Plan, Analysis):
    """Weight many simulations by the wind climate: lifetime damage, equivalent loads and extreme loads.

    Notes:
        A `table` of cases has the keys of a case as its headings, and its paths count from its own folder.
        Each row has its own probability or events, so write seeds that share one as a glob. Only channels
        that jump, dwell on a limit or stand still are screened, unless `screen_all` is set. The runs'
        summaries are kept in the folder `resume` of the results. The workers of a cluster must see the runs
        under the same paths.

        | Key of `lifetime` in results.json | Holds |
        |---|---|
        | `years`, `probability`, `availability`, `runs`, `skipped` | The life, and what stands for it |
        | `groups` | The `name`, `probability` or `events`, and `runs` of each bin or case |
        | `runs_file` | Each run's weight, equivalent loads and damages |
        | `extremes_file` | The largest and smallest loads in the runs, with the other channels then |
        | `channels` | An entry for each load |

        | Key of a channel | Holds |
        |---|---|
        | `equivalent_range`, `equivalent_range_1e7` | The equivalent load at 1 Hz, and at 1e7 cycles |
        | `damage`, `unfactored_damage`, `life_years` | With and without the design factor; the life |
        | `shares`, `angle`, `angles` | The shares of the bins; the worst angle, and all of them |
        | `largest`, `smallest` | The extremes in the runs |
        | `maxima`, `minima` | The extrapolated `levels`, with the bins' `shares` and `parameters` |
        | `histogram_file`, `unit`, `slope`, `curve` | The cycles of the life, and what was assumed |
    """

    name: ClassVar[str] = "lifetime"
    reads: ClassVar = None
    command: ClassVar = COMMAND

    def files(self) -> list[Path]:
        runs = [run.source for run in self.runs() if isinstance(run.source, str)]
        wind = self.wind.path if isinstance(self.wind, WindRecord) else None
        others = [self.table, *(wind if isinstance(wind, list) else ())]
        return [Path(name) for name in (*runs, *others) if name]

    def prepared(self, context: Context) -> Self:
        task = self.task()
        return attrs.evolve(self, counter=task.counter, extremes=task.extrapolation or False)

    def run(self, context: Context) -> Findings:
        life = self.assess(checks=_checks(context), store=context.workspace, seed=context.seed)
        overview = report.overview_table(life)
        found = Findings(
            results={
                "years": self.years,
                "probability": life.probability,
                "availability": self.availability,
                "runs": len(life.runs),
                "skipped": list(life.skipped),
                "groups": list(life.groups),
                "channels": {name: _results(name, channel) for name, channel in life.channels.items()},
                "file": File("lifetime", overview),
                "runs_file": File("lifetime runs", partial(report.runs_table, life)),
                "extremes_file": File("lifetime extremes", partial(report.instants_table, life)),
            },
            design_values=_design_values(life),
            notices=[*life.warnings, *curve_doubts(*(channel.curve for channel in self.channels.values()))],
            summary=[
                report.cover_line(life, self.availability, self.wind),
                overview,
                *report.explanations(life, self.channels),
            ],
            sections=[Section("Lifetime fatigue", partial(report.lifetime_blocks, life))],
            methods=self._methods(),
            references={"weighting of load cases": _SOURCE},
            shared=life,
        )
        options = self.task().extrapolation
        if options is None:
            return found
        by_channel = {name: extreme_loads.results_of(channel) for name, channel in life.channels.items()}
        return found + Findings(results={"channels": by_channel}) + extreme_loads.findings_of(life, options)

    def _methods(self) -> Iterator[Plugin]:
        curves = [channel.curve for channel in self.channels.values()]
        wind = self.wind if isinstance(self.wind, Marginal) else None
        return (method for method in (self.counter, wind, *curves) if isinstance(method, Plugin))


def _checks(context: Context) -> list[Check]:
    """Those of the study's screening. Its own filter cannot travel to the workers that read the runs."""
    table = context.tables.get("screening")
    return chosen_checks(getattr(table, "checks", ()), getattr(table, "skip", ()))


def _results(name: str, channel: ChannelLife) -> dict[str, Any]:
    curve, damage = channel.curve, channel.damage
    by_angle = zip(channel.angles, channel.angle_ranges, channel.angle_damages, strict=True)
    return {
        "unit": channel.unit,
        "slope": channel.slope,
        "equivalent_range": channel.equivalent_range,
        "equivalent_range_1e7": channel.range_at(report.USUAL_CYCLES),
        "damage": damage,
        "unfactored_damage": damage / (curve.design_factor or 1) if curve and damage is not None else None,
        "life_years": channel.life,
        "curve": curve and unstructure(curve),
        "shares": dict(channel.shares),
        "angle": channel.angle,
        "angles": [{"angle": a, "equivalent_range": r, "damage": d} for a, r, d in by_angle],
        "largest": attrs.asdict(channel.largest),
        "smallest": attrs.asdict(channel.smallest),
        "histogram_file": File(f"lifetime histogram {name[:40]}", partial(report.histogram_table, channel)),
    }


def _design_values(life: Lifetime) -> Iterator[DesignValue]:
    for name, channel in life.channels.items():
        how = f"at 1 Hz and a slope of {channel.slope:g}"
        yield DesignValue(
            f"equivalent range of {name}", channel.equivalent_range, unit=channel.unit, method=how
        )
        if channel.damage is not None:
            yield DesignValue(f"damage of {name} in {life.years:g} years", channel.damage)
