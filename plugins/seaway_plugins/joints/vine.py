"""Three to six marginals, joined by a vine of pair copulas (Aas et al. 2009)."""

import math
from collections.abc import Mapping
from typing import Literal, Self

import attrs
import numpy as np

from seaway import Copula, Record, SeawayError
from seaway.comparison import EmpiricalCopula
from seaway.plugin import Floats, Inference, Parameter, attach, build, located, namespace, option, ranks
from seaway_plugins.joints.joined import JoinedMarginals
from seaway_plugins.joints.pair_choice import best_pair
from seaway_plugins.joints.vine_structure import Conditionals, Edge, edge_of, possible_edges, spanning_tree
from seaway_plugins.logarithms import inside

FAMILIES = (
    *(
        "independence",
        "gaussian",
        "student-t",
        "frank",
        "clayton",
        "gumbel",
        "joe",
        "bb1",
        "bb6",
        "bb7",
        "bb8",
    ),
    {"use": "khoudraji", "first": "gumbel"},
)
_EDGE = 1e-10
"""A pair is fitted to values no nearer to 0 or 1, so that one outlier of the tree before cannot rule it."""


@attrs.frozen
class Vine(JoinedMarginals):
    """The density is the product of the marginals' and of a copula's for each pair, given other variables.

    A pair is written "a,b", or "a,b|c,d" given other variables. The first named is the copula's u, which
    matters for an asymmetric one.

    It is fitted to ranks, tree by tree. What is not given is chosen as by Dissmann et al. (2013). Each tree
    joins the pairs with the largest absolute Kendall's tau. Each pair gets the best family, in the rotations
    that have the sign of its dependence. Every candidate is first fitted to 800 rows, and only those that
    might still win are fitted to all.

    The families are `independence`, `gaussian`, `student-t`, `frank`, `clayton`, `gumbel`, `joe`, `bb1`,
    `bb6`, `bb7`, `bb8` and Khoudraji's Gumbel. A refit keeps what was chosen, and standard errors take the
    earlier trees as exact. The Rosenblatt transform takes the variables in the order of `marginals`, as far
    as the vine allows.
    """

    pairs: Mapping[str, Copula] = option(
        {}, 'The copula of some or all pairs, such as "hs,tz" or "wind_speed,tz|hs"; u is the first named.'
    )
    structure: tuple[str, ...] = option(
        (), "Further pairs that the vine must have, with families to be chosen."
    )
    families: tuple[Copula, ...] | None = option(
        None,
        "To choose from, each in its rotations; else the Gaussian, t, Archimedean and Tawn's asymmetric.",
    )
    criterion: Literal["aic", "bic"] = option("aic", "By which a family is chosen.")

    def __attrs_post_init__(self) -> None:
        if not 3 <= len(self.marginals) <= 6:
            raise SeawayError(
                f"a vine joins 3 to 6 variables, but `marginals` has {len(self.marginals)}. For two, use the "
                "model 'copula'; for more, 'nataf'."
            )
        if any(mark in name for name in self.names for mark in ",|"):
            raise SeawayError("the names of a vine's variables cannot hold ',' or '|'. Rename them.")
        if self.families is not None and not self.families:
            raise SeawayError("`families` is empty. Name some copulas, or leave the key out.")
        wanted = self._wanted()
        if len({edge.variables for edge in wanted}) < len(wanted):
            raise SeawayError("two of the pairs are of the same variables. A vine has each only once.")
        if len(wanted) >= self._count:
            tree: list[Edge] = []
            for _ in self.names[1:]:
                tree = spanning_tree(possible_edges(tree, self.names), wanted, self.names)

    @property
    def _count(self) -> int:
        return math.comb(len(self.marginals), 2)

    @property
    def _edges(self) -> dict[Edge, Copula]:
        return {edge_of(label, self.names): copula for label, copula in self.pairs.items()}

    def _wanted(self) -> list[Edge]:
        with located("pairs"):
            given = [edge_of(label, self.names) for label in self.pairs]
        with located("structure"):
            return given + [
                edge for edge in (edge_of(label, self.names) for label in self.structure) if edge not in given
            ]

    def parameters(self) -> dict[str, Parameter]:
        """Without those of the `families`, which are only candidates."""
        return {name: item for name, item in super().parameters().items() if not name.startswith("families.")}

    def require_values(self) -> None:
        super().require_values()
        if len(self.pairs) < self._count:
            raise SeawayError(
                f"the vine has {len(self.pairs)} of its {self._count} pair copulas. Call fit, or give all."
            )

    def _fit_dependence(self, record: Record, admitted: Floats) -> tuple[Self, str, Inference]:
        weights = np.ones(len(record)) if record.weights is None else record.weights
        known = Conditionals({}, {name: ranks(record[name], record.weights) for name in self.names})
        wanted, pairs = self._wanted(), {}

        def strength(edge: Edge) -> float:
            return abs(EmpiricalCopula(*known.arguments(edge), weights).tau())

        tree: list[Edge] = []
        for _ in self.names[1:]:
            edges = list(possible_edges(tree, self.names))
            if len(wanted) < self._count and len(edges) > 1:
                edges.sort(key=strength, reverse=True)
            tree = spanning_tree(edges, wanted, self.names)
            for edge in tree:
                label = edge.label(self.names)
                with located(f"pairs.{label}"):
                    pairs[label] = self._fit_pair(edge, known, weights)
                known.add(edge, pairs[label])
        parts = [(f"pairs.{label}", pair.inference) for label, pair in pairs.items() if pair.inference]
        account = Inference.of_parts(parts, estimator="mle", observations=record.states)
        return attach(self, pairs=pairs), "", account

    def _fit_pair(self, edge: Edge, known: Conditionals, weights: Floats) -> Copula:
        u, v = (np.clip(column, _EDGE, 1 - _EDGE) for column in known.arguments(edge))
        if edge in self._edges:
            return self._edges[edge].fit(u, v, weights=weights)
        families = self.families or [build(Copula, spec) for spec in FAMILIES]
        return best_pair(
            families, u, v, weights, 1.0 if self.criterion == "aic" else math.log(weights.sum()) / 2
        )

    def _conditionals(self, x: Floats) -> Conditionals:
        return Conditionals(self._edges, dict(zip(self.names, self._probabilities(x), strict=True)))

    def _log_dependence(self, x: Floats) -> Floats:
        known = self._conditionals(x)
        terms = [copula.logpdf(*known.arguments(edge)) for edge, copula in self._edges.items()]
        return namespace().stack(terms).sum(axis=0)

    def _to_normal(self, x: Floats) -> Floats:
        xp, known = namespace(), self._conditionals(x)
        (lead, _), *later = known.order(self.names)
        scores = {name: xp.special.ndtri(known.cdf(name, given)) for name, given in later}
        scores[lead] = self.marginals[lead].to_normal(x[:, self.names.index(lead)])
        return xp.column_stack([scores[name] for name in self.names])

    def _from_normal(self, z: Floats) -> Floats:
        xp, known = namespace(), Conditionals(self._edges, {})
        scores = dict(zip(self.names, z.T, strict=True))
        for name, given in known.order(self.names):
            uniform = known.invert(name, given, xp.special.ndtr(scores[name]))
            if given:
                scores[name] = xp.special.ndtri(inside(xp, uniform))
        return xp.column_stack([self.marginals[name].from_normal(scores[name]) for name in self.names])
