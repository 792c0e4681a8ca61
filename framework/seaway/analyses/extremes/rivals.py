"""The levels of other methods, beside those of `[extremes]`."""

from collections.abc import Mapping

from seaway.extremes.returns import Returns, frequencies
from seaway.interfaces.extreme_method import ExtremeMethod
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.report.blocks import Section, Table, labelled
from seaway.values.errors import as_sentence, reason_of
from seaway.values.notices import Notice
from seaway.values.record import Record


def rival_findings(
    methods: Mapping[str, ExtremeMethod], record: Record, variable: str, own: Returns
) -> Findings:
    """A method that fails is named, and stops nothing."""
    periods, unit = own.return_period.tolist(), record.unit(variable)
    levels, notices = {}, []
    for label, method in methods.items():
        try:
            levels[label] = method.levels(
                record, variable, 1 / frequencies(own.return_period, own.definition)
            )
        except Exception as error:  # A fault in a rival must not cost the design values.
            notices.append(
                Notice(
                    f"This rival method gave no levels. {as_sentence(reason_of(error))}", "method-failed"
                ).about(label)
            )
    table = Table(
        f"{labelled(variable, unit)} by rival methods, for comparison only",
        ["method", *(f"{period:g}-year" for period in periods)],
        [["this study", *own.level.tolist()], *([label, *row.tolist()] for label, row in levels.items())],
        note="`seaway backtest` tells how such methods fare in years that they never saw.",
    )
    return Findings(
        results={"rivals": {label: row.tolist() for label, row in levels.items()}},
        design_values=[
            DesignValue(variable, level, unit=unit, return_period=period, method=label, rival=True)
            for label, row in levels.items()
            for period, level in zip(periods, row.tolist(), strict=True)
        ],
        notices=notices,
        summary=[table],
        sections=[Section("Rival methods", [table])],
        files=[File(f"extremes rivals {variable}", table)],
        methods=methods.values(),
    )
