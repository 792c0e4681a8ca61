"""Ranked copulas as tables and figures."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from seaway.inference.empirical import DependenceMeasures, EmpiricalCopula
from seaway.inference.result import Inference
from seaway.interfaces.copula import Copula
from seaway.interfaces.joint import JointModel
from seaway.report.blocks import Block, Figure, Table
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, cloud, panels, panels_size
from seaway.values.notices import Notice

MOST_DRAWN = 4000
"""More points would fill the square, and hide where they are dense."""


@attrs.frozen(eq=False, kw_only=True)
class RankedCopula:
    """A fitted copula of a study, with the joint model that was built on it and that model's scores."""

    construction: str
    family: str
    copula: Copula
    distance: float
    measures: DependenceMeasures
    model: JointModel | None
    scores: Mapping[str, float]

    @property
    def account(self) -> Inference:
        assert self.copula.inference is not None
        return self.copula.inference

    @property
    def criteria(self) -> dict[str, float]:
        """What copulas are ranked by; lower is better."""
        return {"cvm": self.distance, "aic": self.account.aic, "bic": self.account.bic}

    @property
    def remark(self) -> str:
        if not self.account.converged:
            return "NOT converged"
        if self.account.at_bound:
            return f"at a bound: {', '.join(self.account.at_bound)}"
        codes = {Notice.of(text).code for text in self.account.warnings}
        return "cannot reach the data's tau" if "out-of-reach" in codes else ""

    def summary(self) -> dict[str, Any]:
        """What results hold of it."""
        return {
            "construction": self.construction,
            "family": self.family,
            "params": self.copula.params,
            **self.criteria,
            "inference": self.account.summary(),
            "measures": attrs.asdict(self.measures),
            "scores": self.scores,
            "spec": self.copula.to_spec(),
        }


def _parameters(item: RankedCopula) -> str:
    return ", ".join(f"{name} {value:.4g}" for name, value in item.copula.params.items())


def ranking_table(ranked: Sequence[RankedCopula], by: str) -> Table:
    """Every copula, the best first."""
    scores = list(dict.fromkeys(label for item in ranked for label in item.scores))
    rows = [
        [
            *(rank, item.family, item.construction, _parameters(item)),
            *(*item.criteria.values(), *map(item.scores.get, scores), item.remark),
        ]
        for rank, item in enumerate(ranked, 1)
    ]
    return Table(
        f"Copulas, ranked by {by}",
        ["rank", "family", "construction", "parameters", "cvm", "aic", "bic", *scores, "remark"],
        rows,
        note="Cvm is the Cramér-von Mises distance to the empirical copula, on 100 by 100 points. "
        "AIC and BIC are those of the ranks alone. Where a parameter other than alpha or beta is at a bound, "
        "the family cannot reach the data's dependence. With alpha or beta at 1, a second copula has no "
        "effect and its parameter means nothing; at 0, the same holds for the first.",
    )


def best_table(best: Sequence[RankedCopula], names: Sequence[str]) -> Table:
    """The best copula of each construction."""
    return Table(
        f"The best copulas of {' and '.join(names)}",
        ["construction", "family", "cvm", "aic", "parameters"],
        [
            [item.construction, item.family, item.distance, item.account.aic, _parameters(item)]
            for item in best
        ],
    )


def measures_table(ranked: Sequence[RankedCopula], observed: DependenceMeasures) -> Table:
    """The dependence of the data, and of each copula."""
    named = [
        ("the data", "", observed),
        *((item.family, item.construction, item.measures) for item in ranked),
    ]
    corners = ["lower Schmid-Schmidt", "upper Schmid-Schmidt"]
    return Table(
        "Dependence",
        ["family", "construction", "Kendall's tau", "Spearman's rho", "lower tail", "upper tail", *corners],
        [[*names, *(round(value, 4) + 0.0 for value in attrs.astuple(own)[:-1])] for *names, own in named],
        note=f"The tails of a copula are the classical limits; those of the data are estimates at a level of "
        f"{observed.level:g}. The Schmid-Schmidt coefficients are taken at that level for both, "
        "so compare those.",
        digits=3,
    )


def copula_blocks(
    tables: Sequence[Table],
    best: Sequence[RankedCopula],
    data: EmpiricalCopula,
    names: Sequence[str],
    seed: int,
) -> Iterator[Block]:
    """The ranks of the data beside draws from the best copulas, and the tables."""
    rows = slice(None, None, 1 + len(data.u) // MOST_DRAWN)
    shown = {"the data": (data.u[rows], data.v[rows])}
    for item in best[:8]:
        u, v = item.copula.sample(len(data.u[rows]), seed=seed).T
        shown[f"{item.family}, {item.construction}"] = u, v

    def draw(canvas: Canvas) -> None:
        for axes, (title, pairs) in zip(panels(canvas, len(shown), across=3), shown.items(), strict=True):
            cloud(axes, *pairs, colour=DATA_COLOUR if title == "the data" else COLOURS[0])
            axes.set(title=title, xlabel=f"rank of {names[0]}", ylabel=f"rank of {names[1]}", aspect="equal")

    yield Figure(
        "The ranks of the data, and as many draws from the best copula of each construction.",
        draw,
        size=panels_size(len(shown), across=3, height=3.1),
    )
    yield from tables
