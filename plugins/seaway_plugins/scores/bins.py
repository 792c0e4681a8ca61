"""Scores on the difference between observed and modelled shares of sea states in bins."""

from collections.abc import Mapping
from typing import ClassVar

import attrs
import numpy as np

from seaway import JointModel, SeawayError
from seaway.plugin import PERIODS, Array, Floats, Indices, option
from seaway.plugin.scores import Score, Trial

OTHER_BINS = 25
"""The bins across the observed range of a variable that has no width."""


@attrs.frozen
class _OnBins(Score):
    widths: Mapping[str, float] = option(
        {}, "The width of the bins of a variable, in its unit, counted from 0."
    )

    needs: ClassVar[str] = "sampling"
    usual: ClassVar[tuple[float, float]]
    """The source's widths for hs and for a period."""

    def __attrs_post_init__(self) -> None:
        for name, width in self.widths.items():
            if not width > 0:
                raise SeawayError(f"the width of {name} must be above 0, not {width:g}.")

    def obstacle(self, model: JointModel) -> str | None:
        for name in self.widths.keys() - model.names:
            return f"has a width for {name!r}, which the model lacks"
        return super().obstacle(model)

    def _differences(self, trial: Trial) -> tuple[dict[str, Floats], Floats]:
        """For each bin that holds anything: its centre, and the observed share less the model's."""
        given = {"hs": self.usual[0], **dict.fromkeys(PERIODS, self.usual[1]), **self.widths}
        centres, group = {}, np.zeros(1, dtype=np.intp)
        for name, modelled in trial.states.items():
            width = given.get(name) or float(np.ptp(trial.record[name])) / OTHER_BINS or 1.0
            # Bins are closed above. Recorded decimals often lie on an edge, where rounding must not decide.
            numbers = np.ceil(np.concatenate([trial.record[name], modelled]) / width - 1e-9)
            centres[name] = (numbers - 0.5) * width
            own = _numbered(numbers)
            group = _numbered(group * (own.max() + 1) + own)
        member = np.empty(group.max() + 1, dtype=np.intp)
        member[group] = np.arange(len(group))
        count = len(group) - len(trial.weights)
        shares = np.concatenate([trial.weights / trial.weights.sum(), np.full(count, -1 / count)])
        differences = np.asarray(np.bincount(group, shares), dtype=float)
        return {name: values[member] for name, values in centres.items()}, differences


def _numbered(whole: Array) -> Indices:
    """The place of each whole number among the distinct ones. A narrow range needs no sorting."""
    if not np.ptp(whole) < len(whole):
        return np.unique(whole, return_inverse=True)[1]
    offsets = (whole - whole.min()).astype(np.intp)
    return (np.cumsum(np.bincount(offsets) > 0) - 1)[offsets]


@attrs.frozen
class SquaredDistance(_OnBins):
    """$D^2$: the sum of the squared differences between observed and modelled shares of sea states in bins.

    The bins are 0.3 m by 0.6 s, unless `widths` says otherwise. Lower is better.

    Like `wrmse`, `cvm` and `cdf-rmse`, it takes the model as 65,536 seeded Sobol points. That is good to
    about 1% of a clear misfit, so take closer values as a tie.
    """

    usual: ClassVar[tuple[float, float]] = (0.3, 0.6)

    def _value(self, trial: Trial) -> float:
        return float((self._differences(trial)[1] ** 2).sum())


@attrs.frozen
class WeightedRmse(_OnBins):
    """The root of a weighted sum of squared differences between observed and modelled shares in bins.

    The bins are 0.1 m by 0.1 s, unless `widths` says otherwise. The weights make high sea states count most.
    Lower is better.
    """

    variable: str = option("hs", "The variable whose classes weigh the bins.")
    edges: tuple[float, ...] = option((2.0, 4.0, 6.0), "Between the classes, rising.")
    weights: tuple[float, ...] = option((0.0, 0.33, 0.67, 1.0), "Of each class, from the lowest.", at_least=0)

    usual: ClassVar[tuple[float, float]] = (0.1, 0.1)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if len(self.weights) != len(self.edges) + 1 or (np.diff(self.edges) <= 0).any():
            raise SeawayError("`edges` must rise, and `weights` must have one value more than they.")

    def obstacle(self, model: JointModel) -> str | None:
        if self.variable not in model.names:
            return f"weighs by {self.variable!r}, which the model lacks; give its `variable`"
        return super().obstacle(model)

    def _value(self, trial: Trial) -> float:
        centres, differences = self._differences(trial)
        weights = np.array(self.weights)[np.searchsorted(self.edges, centres[self.variable])]
        if not weights.any():
            raise SeawayError(
                f"every {self.variable} lies in a class of weight 0. Give `edges` that suit the site."
            )
        return float(np.sqrt(weights @ differences**2))
