"""The fatigue damage of a response, over the record and over each model."""

from functools import partial
from typing import Any

from seaway.analyses.models.fitted import fitted_models
from seaway.analyses.response import report, tables
from seaway.analyses.response.options import ResponseKeys
from seaway.analyses.response.tables import RECORD
from seaway.fatigue.curve import curve_line
from seaway.fatigue.named_curve import NamedCurve, curve_doubts, sn_curve
from seaway.interfaces.analysis import Context
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.registry.describe import unstructure
from seaway.report.blocks import Section
from seaway.response import LinearResponse, LongTermFatigue, long_term_fatigue, seen
from seaway.response.climate import obstacle
from seaway.response.damage import reference
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about
from seaway.values.record import Record


def fatigue_findings(
    keys: ResponseKeys, context: Context, response: LinearResponse, record: Record
) -> Findings:
    """The record's damage is the one to design to."""
    if keys.curve is None:
        return Findings(results={"fatigue": [], "curve": None})
    curve = sn_curve(keys.curve)
    damages = {RECORD: long_term_fatigue(response, record, curve=curve, method=keys.damage)}
    notices = list(about("Fatigue over the record", damages[RECORD].warnings))
    loose = response.with_headings_of(record)
    for name, model in fitted_models(context).items():
        if seen.refusal(loose, model.names) or obstacle(model):
            continue
        try:
            found = long_term_fatigue(loose, model, curve=curve, method=keys.damage, seed=context.seed)
        except SeawayError as error:
            notices.append(
                Notice(
                    f"The fatigue damage could not be computed. {as_sentence(error)}",
                    "no-result",
                    serious=True,
                ).about(name)
            )
            continue
        damages[f"{name} (model)" if name == RECORD else name] = found
        notices += about(f"{name}, fatigue", found.warnings)
    return Findings(
        results={
            "fatigue": [_row(name, found) for name, found in damages.items()],
            "curve": unstructure(curve),
        },
        design_values=[
            DesignValue("damage a year", found.damage, method=name, rival=name != RECORD)
            for name, found in damages.items()
        ],
        notices=[*notices, *curve_doubts(keys.curve)],
        summary=[report.shortened(tables.fatigue_table(damages, brief=True))],
        sections=[Section("Fatigue", partial(report.fatigue_blocks, damages, curve_line(curve)))],
        files=[File("response fatigue", tables.fatigue_table(damages))],
        methods=[keys.curve] if isinstance(keys.curve, NamedCurve) else [],
        references={f"damage by {key}": reference(key) for key in damages[RECORD].by_method},
    )


def _row(name: str, found: LongTermFatigue) -> dict[str, Any]:
    table = tables.shares_table(found.shares, found.units, "damage")
    return {
        "over": name,
        **{key: getattr(found, key) for key in ("damage", "error", "method", "by_method")},
        "life": found.life.predicted if found.damage else None,
        "state": found.shares.peak if found.damage else None,
        "headings": tables.heading_rows(found.shares),
        "file": File(f"response damage map {name[:40]}", table),
    }
