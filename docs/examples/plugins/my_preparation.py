"""A plugin of the kind `preparation`. Copy this file, and run it to check your class."""

import attrs

from seaway.plugin import option
from seaway.plugin.preparations import Preparation
from seaway.testing import check


@attrs.frozen
class Thin(Preparation):
    """Every nth sea state."""

    name = "every-nth"
    effect = "selects"
    every: int = option(8, at_least=1)

    def _apply(self, record):
        kept = record.take(slice(None, None, self.every))
        return attrs.evolve(kept, state_hours=record.state_hours * self.every)


check(Thin())
