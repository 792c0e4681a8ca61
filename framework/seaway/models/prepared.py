"""A joint model of a prepared record, seen in physical units."""

from functools import cached_property
from typing import Self

import attrs
import numpy as np

from seaway.inference.fields import option
from seaway.inference.namespace import NUMPY
from seaway.inference.parametric import attach
from seaway.interfaces.joint import ROSENBLATT, SAMPLING, Curve, JointModel, as_record
from seaway.interfaces.preparation import Preparation, check_steps, run_steps
from seaway.models.season_mixture import SeasonMixture
from seaway.numerics.normal_space import sobol
from seaway.report.wording import worded
from seaway.values.arrays import Floats, generator
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import quantity


@attrs.frozen
class Prepared(JointModel):
    """A model that is fitted after steps of preparation, and describes the sea states that they select.

    Its `record`, `state_hours`, density, samples and contours are those of the selected sea states, such as
    two-day maxima, with any season restored. Its parameters are those of the prepared values.

    Steps that could not be undone, such as maxima after the season was removed, are refused.
    """

    model: JointModel = option(doc="The model of the prepared record.", inline=True)
    steps: tuple[Preparation, ...] = option(doc="The preparations, in order.")

    def __attrs_post_init__(self) -> None:
        check_steps(self.steps)

    @property
    def names(self) -> tuple[str, ...]:
        return self.model.names

    @property
    def capabilities(self) -> frozenset[str]:
        """Those of the model. With a season, the Rosenblatt transform is known for two variables only."""
        lost = {ROSENBLATT} if self._changer is not None and len(self.names) != 2 else set()
        return self.model.capabilities - lost

    @property
    def _changer(self) -> Preparation | None:
        return next((step for step in self.steps if step.effect == "transforms"), None)

    @property
    def _selecting(self) -> int:
        """How many steps lead to the physical sea states that the model describes."""
        return max((i for i, step in enumerate(self.steps, 1) if step.effect == "selects"), default=0)

    @cached_property
    def _mixture(self) -> SeasonMixture | None:
        return None if self._changer is None else SeasonMixture(self.model, self._changer.seasons(self.names))

    def observed(self, record: RecordSource) -> Record:
        return self.model.observed(
            run_steps(self.steps[: self._selecting], as_record(record), self.names)[1][-1]
        )

    def _fit(self, record: Record) -> Self:
        later, stages = run_steps(self.steps[self._selecting :], record, self.names)
        model = self.model.fit(stages[-1])
        fitted = attach(self, model=model, steps=(*self.steps[: self._selecting], *later))
        assert model.inference is not None
        account = model.inference.warned(*record.warnings, *stages[-1].warnings, *fitted._impossible())
        if self._changer is not None:  # `fit` works it out anew, for the physical values.
            account = attrs.evolve(account, log_likelihood=np.nan)
        return attach(fitted, inference=account)

    def _impossible(self) -> list[str]:
        if self._mixture is None or SAMPLING not in self.capabilities:
            return []
        states = self._even_states(13, 0)
        shares = (states != self._possible(states)).mean(axis=0)
        return [
            Notice(
                f"With the season restored, {100 * share:.2g}% of the model lies beyond the range of "
                f"{worded(name)}. Samples and contours are cut at the end of that range.",
                code="beyond-range",
            )
            for name, share in zip(self.names, shares, strict=True)
            if share
        ]

    def _possible(self, states: Floats) -> Floats:
        limits = [quantity(name) for name in self.names]
        return np.clip(states, [limit.lower for limit in limits], [limit.upper for limit in limits])

    def _logpdf(self, x: Floats) -> Floats:
        return (self._mixture or self.model).logpdf(x)

    def _from_normal(self, z: Floats) -> Floats:
        return (self._mixture or self.model).from_normal(z)

    def _to_normal(self, x: Floats) -> Floats:
        return (self._mixture or self.model).to_normal(x)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        states = self.model.sample(n, seed=rng)
        return (
            states if self._mixture is None else self._possible(self._mixture.restored(states, rng.random(n)))
        )

    def simulate(self, record: Record, *, seed: int | np.random.Generator | None = None) -> Record:
        """Each draw gets the season of its time."""
        drawn = self.model.simulate(record, seed=seed)
        if self._mixture is None:
            return drawn
        states = self._possible(np.column_stack(list(self._mixture.seasons.restored(drawn).columns.values())))
        return attrs.evolve(drawn, columns=dict(zip(self.names, states.T, strict=True)))

    def even_states(self, power: int, *, seed: int | np.random.Generator | None = 0) -> Floats:
        if self._mixture is None:
            return self.model.even_states(power, seed=seed)
        return self._possible(self._even_states(power, seed))

    def _even_states(self, power: int, seed: int | np.random.Generator | None) -> Floats:
        assert self._mixture is not None
        uniform = sobol(power, len(self.names) + 1, seed)
        if ROSENBLATT in self.model.capabilities:
            states = self.model.from_normal(NUMPY.special.ndtri(uniform[:, :-1]))
        else:
            states = self.model.sample(len(uniform), seed=seed)
        return self._mixture.restored(states, uniform[:, -1])

    def weighted_states(
        self, probability: float, *, seed: int | np.random.Generator | None = 0
    ) -> tuple[Floats, Floats]:
        rng = generator(seed)
        states, weights = self.model.weighted_states(probability, seed=rng)
        if self._mixture is None:
            return states, weights
        # Few seasons hold the storms, so each state is placed in several, spread evenly over the year.
        copies = 8 if len(states) < 1_000_000 else 1
        uniform = (rng.random(len(states)) + np.arange(copies)[:, None]).ravel() / copies
        restored = self._mixture.restored(np.tile(states, (copies, 1)), uniform)
        return restored, np.tile(weights, copies) / copies

    def _marginal_isf(self, name: str, p: Floats, rng: np.random.Generator) -> Floats:
        if self._mixture is None:
            return self.model.marginal_isf(name, p, seed=rng)
        if ROSENBLATT in self.capabilities and name == self.names[self._mixture.lead]:
            return self._mixture.leading_at(-NUMPY.special.ndtri(p.ravel())).reshape(p.shape)
        return super()._marginal_isf(name, p, rng)

    def curves(self, record: Record) -> list[Curve]:
        if self._mixture is None:
            return self.model.curves(record)
        curves = self.model.curves(self._mixture.seasons.removed(record.select(self.names)))
        return [attrs.evolve(curve, x_name=f"prepared {curve.x_name}") for curve in curves]

    def parameter_units(self) -> dict[str, str]:
        """Values without their season have no unit, and nor have their parameters."""
        return dict.fromkeys(self.params, "") | (
            self.model.parameter_units() if self._changer is None else {}
        )


def selects(model: JointModel) -> bool:
    """Whether a model is one of block maxima or the like, whose `state_hours` are those of a block."""
    return isinstance(model, Prepared) and model._selecting > 0
