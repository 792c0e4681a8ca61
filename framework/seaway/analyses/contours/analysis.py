"""The `[contours]` table: every model with every method that it supports."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.contours.command import COMMAND
from seaway.analyses.contours.conditions import conditions_table
from seaway.analyses.contours.default import default_methods, explain_default
from seaway.analyses.contours.drawn import CONTOUR_KEYS, NamedContour, draw
from seaway.analyses.contours.report import (
    contour_blocks,
    design_table,
    design_values_tables,
    overview_table,
    points_table,
)
from seaway.analyses.contours.storm_peaks import storm_blocks, tails_table
from seaway.analyses.contours.subsets import Split, entries_of, split_contours
from seaway.analyses.contours.surfaces import slices_table
from seaway.analyses.defaults import defaults
from seaway.analyses.divided import Divided
from seaway.analyses.models.fitted import asked_models, fits_of, fitted_models, is_rival, the_model
from seaway.covariates.contours import leading_of
from seaway.covariates.trend import trend_notices
from seaway.derived.design_conditions import Slices, design_conditions, given_values, height_of, slices_of
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.contour_method import ContourMethod, check_pair, contour_target
from seaway.interfaces.directional import DIRECTIONAL, DirectionalModel
from seaway.interfaces.findings import File, Findings
from seaway.interfaces.joint import JointModel, opened
from seaway.registry.labels import by_label
from seaway.report.blocks import Block, Section
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, located, unknown
from seaway.values.notices import Notice

MOST_CONTOURS, MOST_CONDITIONS, MOST_SLICES = 2000, 1000, 100
_METHOD = (
    "An environmental contour joins the sea states that are equally rare at one return period. A joint model "
    "is fitted to the record, and a contour method draws the line from it. Check the structure in sea states "
    "along the whole line, and not only at its top."
)


@attrs.frozen
class Contours(Divided, Analysis):
    """Draw environmental contours from a record of sea states.

    With no options: the default contour, which counts each storm once, and a conventional one beside it.

    Notes:
        In results.json, each of the `contours` names its `model`, `method`, `return_period`, `variables` and
        `file`, and has its `points`, `piece_lengths`, `design_conditions` and `warnings`. By variable, it has
        its `highest` and `lowest` points, and the `central` estimate and `intervals` of the highest value; a
        conventional model has intervals only with `[uncertainty]`. `outside` and `storms_outside` count what
        the record has beyond it, and `expected_outside` is the number of sea states that should be there.
    """

    name: ClassVar[str] = "contours"
    after: ClassVar = ("comparison",)
    command: ClassVar = COMMAND

    methods: tuple[ContourMethod, ...] | None = option(None, "The contour methods; else one for each model.")
    return_periods: tuple[float, ...] | None = option(None, "In years; 1, 20 and 50 if not given.", above=0)
    only: Mapping[str, tuple[str, ...]] | None = option(
        None, "For a model that is not to meet all `methods`: the names of its own."
    )
    design_at: Mapping[str, tuple[float, ...]] | None = option(
        None, "Periods or wind speeds at which the highest hs is tabled; round values if not given."
    )
    slices: Mapping[str, tuple[float, ...]] | None = option(
        None, "For more than two variables: where to cut, in all variables but two."
    )

    def __attrs_post_init__(self) -> None:
        for key in ("methods", "return_periods"):
            if getattr(self, key) == ():
                raise SeawayError(f"`{key}` is empty. List some, or leave the key out.")
        if sum(map(len, (self.design_at or {}).values())) > MOST_CONDITIONS:
            raise SeawayError(f"`design_at` has more than the limit of {MOST_CONDITIONS:,} values.")
        if not 0 < math.prod(map(len, (self.slices or {}).values())) <= MOST_SLICES:
            raise SeawayError(f"`slices` must make 1 to {MOST_SLICES} slices.")

    @property
    def requires(self) -> tuple[str, ...]:
        return ("models",)

    def prepared(self, context: Context) -> Self:
        asked = asked_models(context)
        models = list(asked.values())
        methods = self.methods or default_methods(models, context.format)
        periods = self.return_periods or map(float, defaults(context.format)["return_periods"])
        methods, periods = tuple(dict.fromkeys(methods)), tuple(dict.fromkeys(periods))
        if len(models) * len(methods) * len(periods) > MOST_CONTOURS:
            raise SeawayError(
                f"that makes more than the limit of {MOST_CONTOURS:,} contours. Split the study."
            )
        for method in methods:
            if all(method.obstacle(model) for model in models):
                check_pair(method, models[0])
        for period in periods:
            contour_target(period, context.record.state_hours)
        with located("only"):
            self._check_only(asked, by_label(methods))
        self._check_places(models)
        for model in models[:1]:
            self.divisions(context.record, leading_of(model.names))
        return attrs.evolve(self, methods=methods, return_periods=periods)

    def _check_only(self, models: Mapping[str, JointModel], methods: Mapping[str, ContourMethod]) -> None:
        for name, labels in (self.only or {}).items():
            if name not in models:
                raise unknown("model", name, models)
            if not labels:
                raise SeawayError(f"{name} has no method. List some, or remove the model.")
            for label in labels:
                if label not in methods:
                    raise unknown("listed method", label, methods)
                check_pair(methods[label], models[name])

    def _check_places(self, models: list[JointModel]) -> None:
        given = dict.fromkeys(n for model in models for n in model.names if n != height_of(model.names))
        for name in (self.design_at or {}).keys() - given.keys():
            with located("design_at"):
                raise unknown("given variable", name, given)
        fixed = set(self.slices or ())
        if fixed and not any(fixed <= set(m.names) and len(m.names) == len(fixed) + 2 for m in models):
            raise SeawayError(
                f"`slices` must fix all but two variables of a model, but it names "
                f"{', '.join(sorted(fixed))}, and the first model is of {', '.join(models[0].names)}."
            )

    def run(self, context: Context) -> Findings:
        models = fitted_models(context)
        contours, found = self._drawn(context)
        values = given_values([item.contour for item in contours], self.design_at)
        contours = [
            attrs.evolve(item, conditions=design_conditions(item.contour, values)) for item in contours
        ]
        slices = self._sliced(contours, models)
        tails = [
            File(f"tails {name}", partial(tails_table, model))
            for name, model in models.items()
            if isinstance(model, DirectionalModel) and model.tail_columns()
        ]
        splits, divided = self._divided(context, contours)
        rivals = [name for name in models if is_rival(context, name)]
        found += Findings(
            results=[_result(item) | entries_of(splits, item) for item in contours],
            design_values=[
                item.design_value(name, rival=item.model in rivals)
                for item in contours
                for name in item.contour.variables
            ]
            + [value for item in contours for value in item.companions(rival=item.model in rivals)],
            summary=[*design_values_tables(contours), overview_table(contours)],
            sections=[Section("Environmental contours", partial(_blocks, contours, models, slices, rivals))],
            files=[
                File("design conditions", partial(conditions_table, contours)),
                File("design sea states", partial(design_table, contours)),
                *tails,
            ],
            shared=tuple(contours),
        )
        for (model, method), cut in slices.items():
            first = next(item.contour for item in contours if (item.model, item.method) == (model, method))
            found += Findings(files=[File(f"slices {model[:40]} {method}", slices_table(cut, first))])
            if self.slices and not all(cut.cuts):
                beyond = Notice(
                    "Some of the `slices` lie beyond every contour, so they are empty.", "empty-slice"
                )
                found += Findings(notices=[beyond.about(f"{model}, {method}")])
        return found + explain_default(fits_of(context), contours) + divided

    def _divided(self, context: Context, contours: Sequence[NamedContour]) -> tuple[list[Split], Findings]:
        """The contours of sectors, months and seasons; and any clear trend."""
        variable = leading_of(contours[0].contour.variables)
        divisions = self.divisions(context.record, variable)
        methods = by_label(self.methods or ())
        splits, notices = split_contours(context, divisions, fitted_models(context), methods, contours)
        notices += trend_notices(context.record, variable) if context.format > 1 else []
        each = (split.findings(rival=is_rival(context, split.wholes[0].model)) for split in splits)
        return splits, sum(each, Findings(notices=notices))

    def _drawn(self, context: Context) -> tuple[list[NamedContour], Findings]:
        """Every model's contours by each of its methods, with their notices and their sources."""
        pairs = [
            (name, model, label, method)
            for name, model in fitted_models(context).items()
            for label, method in by_label(self.methods or ()).items()
            if label in (self.only or {}).get(name, [label])
            and not self._meant_for_others(context, model, method)
        ]
        contours, used = [], []
        notices: list[Notice] = []
        with context.progress("Drawing contours", len(pairs)) as advance:
            for name, model, label, method in pairs:
                for period in self.return_periods or ():
                    item, own = draw(name, model, label, method, period, context.seed)
                    notices += own
                    if item is not None:
                        contours.append(item)
                        used.append(method)
                advance(1)
        if not contours:
            raise SeawayError(notices[0] if notices else "no model that could be fitted suits the methods.")
        return contours, Findings(notices=notices, methods=used)

    def _sliced(
        self, contours: Sequence[NamedContour], models: Mapping[str, JointModel]
    ) -> dict[tuple[str, str], Slices]:
        """The slices of each model of more than two variables, by each method."""
        groups: dict[tuple[str, str], list[Contour]] = {}
        for item in contours:
            if len(item.contour.variables) > 2:
                groups.setdefault((item.model, item.method), []).append(item.contour)
        return {key: slices_of(group, self.slices, models[key[0]].record) for key, group in groups.items()}

    def _meant_for_others(self, context: Context, model: JointModel, method: ContourMethod) -> bool:
        """Whether a pair that cannot work is one that nobody asked for, and so needs no warning.

        Such are the pairs that default methods bring, and those across storm peaks and distributions.
        """
        if not method.obstacle(model) or all(other.obstacle(model) for other in self.methods or ()):
            return False
        chosen = default_methods(asked_models(context).values(), context.format)
        return self.methods == chosen or DIRECTIONAL in {method.needs, *model.capabilities}


def _blocks(
    contours: Sequence[NamedContour],
    models: Mapping[str, JointModel],
    slices: Mapping[tuple[str, str], Slices],
    rivals: Sequence[str],
) -> Iterator[Block]:
    records = {
        name: model.record and opened(model.record, model.openings or {}) for name, model in models.items()
    }
    yield _METHOD
    yield from contour_blocks(contours, records, slices, rivals)
    checks: list[Block] = [overview_table(contours)]
    for name, model in models.items():
        own = [item.contour for item in contours if item.model == name]
        if own and isinstance(model, DirectionalModel):
            checks += storm_blocks(model, own, the_model(name))
    yield Section("Checks against the data", checks)


def _result(item: NamedContour) -> dict[str, Any]:
    contour = item.contour
    title = f"contour {item.model[:40]} {item.method} {contour.return_period:g}y"
    return {
        "model": item.model,
        "method": item.method,
        **{key: getattr(contour, key) for key in CONTOUR_KEYS},
        "highest": {name: contour.highest(name) for name in contour.variables},
        "lowest": {name: contour.lowest(name) for name in contour.variables},
        "central": contour.central,
        "intervals": {name: list(ends) for name, ends in contour.intervals.items()},
        "design_conditions": item.conditions,
        "file": File(title, partial(points_table, contour)),
        "piece_lengths": [len(piece) for piece in contour.pieces],
        "points": contour.points,
    }
