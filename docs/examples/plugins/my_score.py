"""A plugin of the kind `score`. Copy this file, and run it to check your class."""

import attrs
import numpy as np

from seaway.plugin.scores import Score
from seaway.testing import check


@attrs.frozen
class MeanError(Score):
    """The relative errors of the variables' means, added up."""

    name = "mean-error"
    needs = "sampling"

    def _value(self, trial):
        observed = {name: np.average(trial.record[name], weights=trial.weights) for name in trial.model.names}
        return sum(abs(trial.states[name].mean() / mean - 1) for name, mean in observed.items())


check(MeanError())
