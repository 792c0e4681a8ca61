"""The part of the `[extremes]` table that shares the all-year storms among sectors, months and seasons."""

from collections.abc import Iterator, Mapping
from functools import partial

import attrs
import numpy as np

from seaway.analyses.extremes import subsets_report as report
from seaway.analyses.level_values import level_values
from seaway.covariates.curves import Whole
from seaway.covariates.design_rules import RULES
from seaway.covariates.divisions import Division
from seaway.covariates.subsets import Request, Subsets, peaks_of, subsets_of
from seaway.extremes.series import Series
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.report.blocks import Section
from seaway.runtime.progress import progress
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about
from seaway.values.variables import with_unit

_RULED_OUT = 0.005
"""The chance of a storm in the whole record, below which it contradicts its sector or month."""
_SOURCES = {
    "storm peaks by direction and season": "Chavez-Demoulin and Davison (2005), Generalized additive "
    "modelling of sample extremes, Applied Statistics 54",
    "design values by sector": "Forristall (2004), On the use of directional wave criteria, Journal of "
    "Waterway, Port, Coastal, and Ocean Engineering 130",
}


def subset_findings(
    series: Series, whole: Whole, divisions: Mapping[str, Division], request: Request, cap: float
) -> Findings:
    """The levels of each division. One that cannot be had costs the study none of its other results."""
    found = Findings()
    for key, division in divisions.items():
        subject = f"{key.capitalize()} of {series.variable}"
        try:
            with progress(f"Sharing the storms among {key}"):
                subsets = subsets_of(series, whole, division, request)
        except SeawayError as error:
            found += Findings(
                notices=[
                    Notice(f"No levels could be found. {as_sentence(error)}", "no-level", serious=True).about(
                        subject
                    )
                ]
            )
        else:
            found += _findings(key, subject, subsets, division, cap)
            found += Findings(notices=about(subject, _surprises(subsets, division, series.years)))
    return found


def _surprises(subsets: Subsets, division: Division, years: float) -> Iterator[Notice]:
    """A storm of the record that the levels of its own sector or month all but rule out."""
    places, peaks = peaks_of(subsets)
    classes = division.classes(places)
    for index in np.unique(classes):
        highest, label = peaks[classes == index].max(), division.labels[index]
        levels = subsets.levels[label]
        rare = years * subsets.rates([highest])[index, 0] < _RULED_OUT
        if rare and highest > np.fmax.reduce(levels.upper):
            yield Notice(
                f"A storm in {label} reached {with_unit(highest, subsets.unit)}, far above the levels of "
                f"that {division.noun}. They may be too low, so consider the all-year level there.",
                "subset-outlier",
            )


def _findings(key: str, subject: str, subsets: Subsets, division: Division, cap: float) -> Findings:
    periods = subsets.whole.return_period[np.isfinite(subsets.whole.level)]
    sets = [subsets.design(period, rule=rule, cap=cap) for period in periods.tolist() for rule in RULES]
    shown = report.SubsetReport(subsets, division, sets, cap)
    rows = subsets.rows()
    if key == "sectors":
        for row, passing in zip(rows, subsets.passing.tolist(), strict=True):
            row["levels"] = [each | {"passing": x} for each, x in zip(row["levels"], passing, strict=True)]
    account = {
        "covariate": division.covariate,
        "storms": subsets.model.storms,
        "penalties": subsets.model.penalties,
        "design": [attrs.asdict(each) for each in sets],
        "file": File(f"{key} levels {subsets.variable}", shown.intervals_table()),
        "design_file": File(f"{key} design values {subsets.variable}", shown.all_rules_table()),
    }
    return Findings(
        results={key: rows, f"by_{key}": account},
        design_values=_design_values(subsets),
        notices=about(subject, subsets.warnings),
        summary=[shown.levels_table(), shown.rules_table(), shown.advice()],
        sections=[
            Section(
                f"Extremes of {subsets.variable} by {division.noun}",
                partial(report.SubsetReport.blocks, shown),
            )
        ],
        references=_SOURCES,
    )


def _design_values(subsets: Subsets) -> list[DesignValue]:
    return [
        value
        for label, levels in subsets.levels.items()
        for value in level_values(levels, subsets.variable, subsets.unit, label, detail=True)
    ]
