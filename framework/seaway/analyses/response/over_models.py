"""A response's return levels: in full over each model, and as estimates on the model's contours."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.contours.default import default_methods
from seaway.analyses.contours.drawn import NamedContour, draw, drawn_contours
from seaway.analyses.models.fitted import fitted_models, is_rival, the_model
from seaway.analyses.response import report, tables
from seaway.analyses.response.options import ResponseKeys
from seaway.analyses.response.tables import RECORD
from seaway.comparison.resampling import Resampling
from seaway.derived.design_conditions import round_values
from seaway.interfaces.analysis import Context
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.interfaces.joint import JointModel
from seaway.registry.labels import by_label
from seaway.report.blocks import Section, Table
from seaway.response import LinearResponse, LongTerm, on_contour, seen
from seaway.response.climate import obstacle
from seaway.response.levels import by_storms, levels_over
from seaway.response.passages import Passages
from seaway.response.seen import Observed
from seaway.values.errors import SeawayError, as_sentence
from seaway.values.notices import Notice, about, merged
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

_CONTOUR_METHOD = "Haselsteiner et al. (2021), Ocean Engineering, doi:10.1016/j.oceaneng.2021.109504"
_SAID_ONCE = ("sea-set-aside", "direction-set-aside")
"""What the record's own statistics, or the comparison with them, say for all models."""
_SHORTFALL = 1.1
"""The record's own level may be so many times a model's before that is serious."""


def level_findings(
    keys: ResponseKeys, context: Context, response: LinearResponse, record: Record, observed: Observed
) -> Findings:
    """A model has only the total sea. Where the record has more, its own levels stand beside the models'."""
    work = _Levels(keys, context, record, response, response.with_headings_of(record))
    models = fitted_models(context) if keys.return_periods else {}
    with context.progress("Integrating the response", len(models)) as advance:
        for name in models:
            work.add_model(name)
            advance(1)
    if keys.return_periods and not (work.full or work.estimates):
        raise SeawayError(
            " ".join(["no model gave a response.", *work.skipped.values(), *merged(work.notices)[:1]])
        )
    if keys.return_periods and not observed.is_plain:
        work.compare_with_record()
    results: dict[str, Any] = {
        "percentile": keys.percentile,
        "short_term_file": File(
            "response short term", partial(_short_terms, keys, work.response, observed.rows)
        ),
        "levels": [row for name, found in work.full.items() for row in _levels(name, found)],
        "contours": [_estimate(estimate) for estimate in work.estimates],
        "skipped_models": work.skipped,
    }
    if not keys.return_periods:
        return Findings(results=results)
    table, skipped = (
        tables.comparison_table(work.estimates, work.full, response.unit),
        list(work.skipped.values()),
    )
    blocks = partial(report.extreme_blocks, work.response, work.estimates, work.full, skipped[3:])
    return Findings(
        results=results,
        design_values=_design_values(work),
        notices=work.notices,
        summary=[
            *tables.interval_tables(work.full),
            report.shortened(table),
            *tables.assumptions(work.estimates, work.full),
            *skipped[:3],
        ],
        sections=[Section("Return levels", blocks)],
        files=[File("response", table)],
        methods=[work.methods(item.item.model)[item.item.method] for item in work.estimates],
        references={"response on a contour": _CONTOUR_METHOD},
    )


@attrs.define
class _Levels:
    """What the models give, gathered one model at a time.

    `own` is the response over the record, and `response` the same for a model, which has no directions.
    """

    keys: ResponseKeys
    context: Context
    record: Record
    own: LinearResponse
    response: LinearResponse
    full: dict[str, LongTerm] = attrs.field(factory=dict)
    estimates: list[tables.Estimate] = attrs.field(factory=list)
    skipped: dict[str, str] = attrs.field(factory=dict)
    notices: list[Notice] = attrs.field(factory=list)

    def add_model(self, name: str) -> None:
        model = fitted_models(self.context)[name]
        refusal, reason = seen.refusal(self.response, model.names), obstacle(model)
        if refusal:
            self.skipped[name] = f"The model `{name}` gives no response: {refusal}"
            return
        if by_storms(model) and self.context.format > 1:
            self._add_full(name, self.own, self.record, self._second_population(model))
        elif reason:
            self.skipped[name] = f"The model `{name}` has no full long-term analysis: that {reason}."
        else:
            self._add_full(name, self.response, model, None)
        self.estimates += self._estimates(name)

    def compare_with_record(self) -> None:
        """Hold the levels that rest on the total sea against one that has all that the record has."""
        name = next((name for name, found in self.full.items() if found.counts_storms), RECORD)
        if name == RECORD:
            self._add_full(RECORD, self.own, self.record, None, storms=False)
        if name not in self.full:
            return
        shortest = min(self.full[name], key=lambda level: level.return_period)
        levels = [level for key, found in self.full.items() if key != name for level in found]
        others = [(level.return_period, level.level) for level in levels]
        others += [(item.found.return_period, item.found.level) for item in self.estimates]
        highest = max((level for period, level in others if period == shortest.return_period), default=np.inf)
        text = (
            "A contour or a model of all sea states has only the total sea, so for its levels the record's "
            "spectra, or its wind sea and swell, were set aside."
        )
        is_short = shortest.level > _SHORTFALL * highest
        if is_short:
            text += (
                f" With them, the {shortest.return_period:g}-year level is {shortest.level:.4g}, so those "
                "levels are too low."
            )
        self.notices.append(Notice(text, "sea-set-aside", serious=is_short and name == RECORD))

    def methods(self, name: str) -> dict[str, ContourMethod]:
        listed = getattr(self.context.tables.get("contours"), "methods", None)
        return by_label(listed or default_methods([fitted_models(self.context)[name]], self.context.format))

    def _second_population(self, model: JointModel) -> Any:
        declared = getattr(self.context.tables.get("extremes"), "second_population", None)
        return getattr(model, "second_population", None) if declared is None else declared

    def _add_full(
        self,
        name: str,
        response: LinearResponse,
        sea: JointModel | Record,
        second_population: Any,
        *,
        storms: bool = True,
    ) -> None:
        """A return period that is too long for a model, or too short for storms, costs no other one."""
        periods, is_model = list(self.keys.return_periods or ()), isinstance(sea, JointModel)
        table = self.context.tables.get("uncertainty")
        resampling = table if isinstance(table, Resampling) and is_model and self.context.format > 1 else None
        while periods:
            try:
                self.full[name] = levels_over(
                    response,
                    sea,
                    periods,
                    None,
                    storms and not is_model,
                    second_population,
                    resampling,
                    self.context.seed,
                )
            except SeawayError as error:
                lost = max(periods) if is_model else min(periods)
                periods.remove(lost)
                notice = Notice(
                    f"The full analysis gave no level. {as_sentence(error)}", "no-result", serious=True
                )
                self.notices.append(notice.about(f"{name}, {lost:g}-year"))
            else:
                doubts = about(f"{name}, response", self.full[name].warnings)
                self.notices += [notice for notice in doubts if notice.code not in _SAID_ONCE]
                return

    def _estimates(self, name: str) -> Iterator[tables.Estimate]:
        # The sea states of a model of block maxima last as long as the record's, not as a block.
        rows = self.context.record.select(fitted_models(self.context)[name].names)
        hours = rows.state_hours
        if hours is None:
            return
        largest = seen.largest_in(self.response, rows.columns, hours)
        levels = {level.return_period: level for level in self.full.get(name, ())}
        for item in self._contours(name):
            found = on_contour(
                self.response, item.contour, percentile=self.keys.percentile, state_hours=hours
            )
            period = found.return_period
            passages = Passages.of(rows, largest, found.level, rows.states * hours / HOURS_PER_YEAR / period)
            self.notices += about(f"{name}, response", found.warnings)
            self.notices += about(
                f"{name}, {item.method}", passages.doubts(f"estimate on the {period:g}-year contour")
            )
            yield tables.Estimate(item, found, levels.get(period), passages)

    def _contours(self, name: str) -> Iterator[NamedContour]:
        """The study's own contours, and any that it lacks."""
        context, model = self.context, fitted_models(self.context)[name]
        drawn = {(i.method, i.contour.return_period): i for i in drawn_contours(context) if i.model == name}
        for label, method in self.methods(name).items():
            left_out = "contours" in context.findings and label not in {key[0] for key in drawn}
            if left_out or method.obstacle(model):
                continue
            for period in self.keys.return_periods or ():
                item = drawn.get((label, period))
                if item is None:
                    item, doubts = draw(name, model, label, method, period, context.seed)
                    self.notices += doubts
                if item is not None:
                    yield item


def _short_terms(keys: ResponseKeys, response: LinearResponse, rows: Record) -> Table:
    """On round sea states over and beyond those of the record."""
    names = rows.variables[:2]
    axes = [round_values(0.8 * rows[name].min(), 1.5 * rows[name].max(), 25) for name in names]
    states = dict(zip(names, (values.ravel() for values in np.meshgrid(*axes, indexing="ij")), strict=True))
    fatigue = None if keys.curve is None else (keys.curve, keys.damage)
    return tables.short_term_table(response, states, rows.state_hours, keys.percentile, fatigue)


def _design_values(work: _Levels) -> Iterator[DesignValue]:
    """Where the response is counted by storms, the estimates on that model's contours are only rivals."""
    unit = work.response.unit
    for name, found in work.full.items():
        for level in found:
            value = DesignValue(
                "response",
                level.level,
                unit=unit,
                return_period=level.return_period,
                central=level.central,
                lower=level.lower,
                upper=level.upper,
                confidence=None if level.lower is None else found.confidence,
                method=f"{name}, full",
                rival=is_rival(work.context, name),
            )
            over = "storms" if found.counts_storms else "sea states"
            yield attrs.evolve(
                value, method=f"over all {over} of {name if name == RECORD else the_model(name)}"
            )
    for estimate in work.estimates:
        name = estimate.item.model
        value = DesignValue(
            "response",
            estimate.found.level,
            unit=unit,
            return_period=estimate.found.return_period,
            method=f"{name}, {estimate.item.method}",
            rival=is_rival(work.context, name) or (name in work.full and work.full[name].counts_storms),
        )
        yield attrs.evolve(value, method=f"on {estimate.item.words}")


def _levels(name: str, found: LongTerm) -> Iterator[dict[str, Any]]:
    for level in found:
        table = tables.shares_table(level.shares, found.units, "exceedances")
        keys = attrs.asdict(level, recurse=False, filter=lambda field, _: field.name != "shares")
        yield {
            "model": name,
            **keys,
            "state_hours": found.state_hours,
            "counts_storms": found.counts_storms,
            "headings": tables.heading_rows(level.shares),
            "file": File(f"response map {name[:40]} {level.return_period:g}y", table),
        }


def _estimate(estimate: tables.Estimate) -> dict[str, Any]:
    return {
        "model": estimate.item.model,
        "method": estimate.item.method,
        **{key: getattr(estimate.found, key) for key in ("return_period", "level", "state", "state_hours")},
        "record_states": estimate.passages.states,
        "record_storms": estimate.passages.storms,
        "ratio": estimate.ratio,
        "matching_percentile": estimate.matching_percentile,
    }
