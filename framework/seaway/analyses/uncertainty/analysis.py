"""The `[uncertainty]` table: bands round every contour, and limits of every model's parameters."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import attrs

from seaway.analyses.contours.drawn import drawn_contours
from seaway.analyses.models.fitted import DEFAULT, best_model, fits_of, fitted_models
from seaway.analyses.uncertainty.report import (
    Resampled,
    band_table,
    how_sure,
    limits_overview,
    limits_table,
    parameter_limits,
    subset_table,
    uncertainty_blocks,
)
from seaway.comparison.bands import Band
from seaway.comparison.blocks import blocks_of
from seaway.comparison.resampling import Bootstrap, Resampling, Uncertainty
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis, Context
from seaway.interfaces.findings import DesignValue, File, Findings
from seaway.registry.labels import by_label
from seaway.report.blocks import Section
from seaway.values.errors import SeawayError, as_sentence, located
from seaway.values.notices import Notice, about

MOST_SUBSETS = 6
MOST_TRACES = 200_000
SERIOUS_FAILURES = 0.05
REFERENCE = "Haselsteiner et al. (2021), Ocean Engineering, doi:10.1016/j.oceaneng.2021.109504, exercise 2"


@attrs.frozen
class UncertaintyTable(Resampling, Analysis):
    """Sampling uncertainty, from refits to resamples of the record."""

    name: ClassVar[str] = "uncertainty"
    after: ClassVar = ("comparison", "contours")

    subsets: tuple[float, ...] = option((), "Further lengths of resample, in years.", above=0)

    def __attrs_post_init__(self) -> None:
        if len(self.subsets) > MOST_SUBSETS:
            raise SeawayError(f"`subsets` has more than the limit of {MOST_SUBSETS} lengths.")
        if self.consecutive and not self.subsets:
            raise SeawayError("`consecutive` goes with `subsets`. Give their lengths in years.")

    @property
    def requires(self) -> tuple[str, ...]:
        return ("models",)

    def prepared(self, context: Context) -> Self:
        blocks = attrs.evolve(blocks_of(context.record, self.block)[0], consecutive=self.consecutive)
        with located("subsets"):
            for years in self.subsets:
                blocks.share(years)
        return attrs.evolve(self, subsets=tuple(sorted(set(self.subsets))))

    def run(self, context: Context) -> Findings:
        contours = drawn_contours(context)
        if len(contours) * self.resamples * (1 + len(self.subsets)) > MOST_TRACES:
            raise SeawayError(
                f"that makes more than the limit of {MOST_TRACES:,} resampled contours. Lower `resamples`."
            )
        found, failures = [], {}
        notices: list[Notice] = []
        for name in fitted_models(context):
            try:
                found.append(self._resampled(context, name, notices))
            except SeawayError as error:
                failures[name] = str(error)
                notices.append(
                    Notice(
                        f"No confidence intervals could be computed. {as_sentence(error)}",
                        "no-interval",
                        True,
                    ).about(name)
                )
        bands = {named: _bands(item, index) for item in found for index, named in enumerate(item.contours)}
        return Findings(
            results={
                "resamples": self.resamples,
                "confidence": self.confidence,
                "models": {item.name: _record(item) for item in found},
                "failed_models": failures,
            },
            beside={"contours": [bands.get(named, {"band": None}) for named in contours]} if contours else {},
            design_values=[value for item in found for value in self._design_values(item)],
            notices=notices,
            shared=tuple(found),
        ) + (self._shown(context, found) if found else Findings())

    def _shown(self, context: Context, found: Sequence[Resampled]) -> Findings:
        fits, files = fits_of(context), []
        if any(item.bands() for item in found):
            files.append(File("uncertainty of design sea states", limits_table(found)))
            if self.subsets:
                files.append(File("uncertainty by length of record", subset_table(found)))
        design = best_model(context) or (DEFAULT if fits.is_default else None)
        # The verdict on several models says how sure its own values are.
        ranked = "verdict" in context.tables and len(fits.models) + len(fits.failures) > 1
        return Findings(
            summary=[*([] if ranked else [how_sure(found, design)]), *limits_overview(found, design)],
            sections=[Section("Uncertainty", partial(uncertainty_blocks, found))],
            files=files,
            references={"bands along rays": REFERENCE},
        )

    def _design_values(self, item: Resampled) -> Iterator[DesignValue]:
        """Those of the contours again, now with their limits. A predictive contour keeps its own."""
        for named, band in zip(item.contours, item.whole.bands, strict=True):
            for name, state in band.highest.items() if band and not named.contour.intervals else ():
                limits = state[name]
                yield named.design_value(
                    name, lower=limits.lower, upper=limits.upper, confidence=self.confidence
                )

    def _resampled(self, context: Context, name: str, notices: list[Notice]) -> Resampled:
        methods = by_label(getattr(context.tables.get("contours"), "methods", ()))
        own = [item for item in drawn_contours(context) if item.model == name and item.method in methods]
        contours = [(methods[item.method], item.contour) for item in own]
        bootstrap = Bootstrap.of(fitted_models(context)[name], context.record, contours, self, context.seed)
        whole, subsets = bootstrap.run(label=f"Resampling {name}"), []
        lost = max(
            whole.failed, 0, *(self.resamples if band is None else band.failed for band in whole.bands)
        )
        serious = lost > SERIOUS_FAILURES * self.resamples
        notices += [notice.as_serious() if serious else notice for notice in about(name, whole.warnings)]
        for years in self.subsets:
            subject = f"{name}, {years:g}-year subsets"
            try:
                subsets.append(bootstrap.run(years, label=f"Resampling {subject}"))
            except SeawayError as error:
                notices.append(
                    Notice(f"This gave no result. {as_sentence(error)}", "no-result").about(subject)
                )
            else:
                notices += about(
                    subject, (text for text in subsets[-1].warnings if text not in whole.warnings)
                )
        return Resampled(name, own, whole, subsets)


def _bands(item: Resampled, index: int) -> dict[str, Any]:
    """What the results hold beside one contour."""
    named = item.contours[index]
    title = f"band {item.name[:40]} {named.method} {named.contour.return_period:g}y"
    subsets = [
        {"years": run.years, "band": _band(f"{title} from {run.years:g}y", run.bands[index])}
        for run in item.subsets
    ]
    band = item.whole.bands[index]
    found: dict[str, Any] = {"band": _band(title, band)}
    if band is not None and not named.contour.intervals:
        found["intervals"] = {name: [own[name].lower, own[name].upper] for name, own in band.highest.items()}
    return found | ({"subsets": subsets} if subsets else {})


def _record(item: Resampled) -> dict[str, Any]:
    """The account of a model's resampling."""
    return _account(item.whole) | {
        "file": File(f"uncertainty of parameters {item.name}", parameter_limits(item.whole)),
        "subsets": [{"years": run.years, **_account(run)} for run in item.subsets],
    }


def _account(found: Uncertainty) -> dict[str, Any]:
    keys = ("block", "blocks", "widening", "failed", "reasons")
    limits = {name: attrs.asdict(interval) for name, interval in found.parameters.items()}
    return {key: getattr(found, key) for key in keys} | {"parameters": limits}


def _band(title: str, band: Band | None) -> dict[str, Any] | None:
    if band is None:
        return None
    return {
        **{key: getattr(band, key) for key in ("lower", "median", "upper", "origin", "failed")},
        "highest": {
            name: {other: attrs.asdict(interval) for other, interval in state.items()}
            for name, state in band.highest.items()
        },
        "file": File(title, band_table(band)),
    }
