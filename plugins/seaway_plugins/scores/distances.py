"""Distances between a model's distribution function and the data's."""

from typing import ClassVar

import attrs
import numpy as np

from seaway import JointModel
from seaway.comparison import empirical_copula
from seaway.plugin import Floats, option
from seaway.plugin.copulas import GRID
from seaway.plugin.scores import Score, Trial, remembered, weight_below


@attrs.frozen
class CramerVonMises(Score):
    """The sum over a grid of the squared difference between the model's copula and the data's.

    It judges the dependence alone: the marginals drop out.
    """

    grid: int = option(GRID, "The points along each axis.", at_least=5, at_most=1000)

    needs: ClassVar[str] = "sampling"

    def obstacle(self, model: JointModel) -> str | None:
        other = f"takes 2 variables, and the model has {len(model.names)}"
        return super().obstacle(model) or (None if len(model.names) == 2 else other)

    def _value(self, trial: Trial) -> float:
        x, y = trial.model.names
        observed = empirical_copula(trial.record[x], trial.record[y], weights=trial.weights)
        modelled = empirical_copula(trial.states[x], trial.states[y])
        return observed.distance(lambda u, v: modelled.on_grid(self.grid), grid=self.grid)


@attrs.frozen
class CdfRmse(Score):
    """The root mean square, over the sea states, of the empirical CDF less the model's."""

    variable: str | None = option(
        None, "The variable whose marginal CDF is scored; else the joint CDF of two."
    )

    needs: ClassVar[str] = "sampling"

    def obstacle(self, model: JointModel) -> str | None:
        if self.variable is None and len(model.names) > 2:
            return "needs a `variable` for a model of more than two"
        if self.variable not in (None, *model.names):
            return f"is asked for {self.variable!r}, which the model lacks"
        return super().obstacle(model)

    def _value(self, trial: Trial) -> float:
        names = trial.model.names if self.variable is None else (self.variable,)
        at, states = [trial.record[name] for name in names], [trial.states[name] for name in names]
        error = _own_cdf(at, trial.weights) - _cdf(states, np.ones(len(states[0])), at)
        return float(np.sqrt(np.average(error**2, weights=trial.weights)))


@remembered
def _own_cdf(columns: list[Floats], weights: Floats) -> Floats:
    return _cdf(columns, weights, columns)


def _cdf(columns: list[Floats], weights: Floats, at: list[Floats]) -> Floats:
    """One variable is a pair whose second member is constant."""
    y, at_y = (pair[1] if pair[1:] else np.zeros(len(pair[0])) for pair in (columns, at))
    return weight_below(columns[0], y, weights, at[0], at_y) / weights.sum()
