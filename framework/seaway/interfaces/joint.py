"""The joint distribution of several variables."""

import abc
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.inference.entrance import blaming, traceable
from seaway.inference.faults import mistake
from seaway.inference.fields import internal
from seaway.inference.namespace import NUMPY, holds_tracer, namespace
from seaway.inference.parametric import as_asked, attach
from seaway.inference.result import Inference
from seaway.inference.sample import exceeded
from seaway.interfaces.base import Plugin, name_of, overrides, resolver
from seaway.numerics.normal_space import ball, radius_beyond, sobol
from seaway.report.wording import worded
from seaway.values.arrays import Floats, as_count, as_probabilities, generator
from seaway.values.circular import TURN, opening, wrapped
from seaway.values.contour import as_points
from seaway.values.coverage import thin_seasons
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quietly, quoted, unknown
from seaway.values.inputs import RecordSource, States
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.selection import cut_notices

DENSITY, SAMPLING, ROSENBLATT = "density", "sampling", "rosenblatt"
FEWEST_STATES = 50
MOST_DRAWS = 50_000_000
"""The most sea states that are drawn for one result from a model that can only sample."""


@attrs.frozen(kw_only=True)
class Curve:
    """A fitted relation beside the points that it was fitted to, for the report to draw.

    Attributes:
        x_name, y_name: the labels of the axes.
        x, y: the points.
        function: gives the fitted y at any x.
    """

    x_name: str
    y_name: str
    x: Floats
    y: Floats
    function: Callable[[Floats], Floats]


@attrs.frozen
class JointModel(Plugin, Plotted):
    """The long-term distribution of sea states. Get one from `seaway.joint`.

    Sea states are in the units of the record, which are m, s, m/s and degrees for the standard variables.
    Arrays have a row for each sea state, and a column for each of `names`.

    To write a model, give it `names` and `_fit`. The other methods that you write are its `capabilities`:

    - `_logpdf` gives "density".
    - `_from_normal` with `_to_normal` gives "rosenblatt", and "sampling" too.
    - `_sample` gives "sampling".

    Attributes:
        record: the rows that it was fitted to. They are not saved with it.
        state_hours: the duration of those sea states, in hours.
        units: the unit of each variable.
        time_share: the share of all time that the model describes. It is below 1 for one sector or season.
        openings: for each angle, where the circle was cut. The author's methods see the turn from there on.
    """

    kind: ClassVar[str] = "joint"

    record: Record | None = internal()
    state_hours: float | None = internal()
    units: Mapping[str, str] | None = internal()
    time_share: float = internal(1.0)
    openings: Mapping[str, float] | None = internal()

    @property
    @abc.abstractmethod
    def names(self) -> tuple[str, ...]:
        """The variables, in the order of the columns."""

    @abc.abstractmethod
    def _fit(self, record: Record) -> Self:
        """Return the fitted model, as `self.with_params(values)` for the parameters that are `free`.

        The record holds just `names`, with nothing missing. Heed its `weights`, which are None where all rows
        count alike. Resampling calls this on a fitted model, so always estimate the free parameters anew.
        """

    def _logpdf(self, x: Floats) -> Floats:
        """The log-density, shape (states,), at x of shape (states, variables); -inf where there is none."""
        raise NotImplementedError

    def _from_normal(self, z: Floats) -> Floats:
        """The sea states for independent standard normal z. Both have the shape (states, variables)."""
        raise NotImplementedError

    def _to_normal(self, x: Floats) -> Floats:
        """The inverse of `_from_normal`. Both x and the result have the shape (states, variables)."""
        raise NotImplementedError

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        """Independent draws of shape (n, variables), with no other randomness than that of `rng`."""
        return self._from_normal(rng.standard_normal((n, len(self.names))))

    def curves(self, record: Record) -> list[Curve]:
        """Fitted relations that the report should show against a record.

        Args:
            record: the sea states to take the points from.

        Returns:
            A curve for each relation, such as a dependence function. Most models have none.
        """
        return []

    def parameter_units(self) -> dict[str, str]:
        """The unit of each parameter. `{x}` is that of the variable whose name starts the parameter's."""
        units = {}
        for name, item in self.parameters().items():
            owner = max((v for v in self.names if name.startswith(f"{v}.")), key=len, default="")
            unit = (self.units or {}).get(owner) or f"[{owner}]"
            units[name] = item.unit.replace("{x}", unit) if owner or "{x}" not in item.unit else ""
        return units

    @property
    def capabilities(self) -> frozenset[str]:
        """What the model can do, which decides the contour methods that work with it."""
        found = {DENSITY} if overrides(self, JointModel, "_logpdf") else set()
        if overrides(self, JointModel, "_from_normal") and overrides(self, JointModel, "_to_normal"):
            found |= {ROSENBLATT, SAMPLING}
        if overrides(self, JointModel, "_sample"):
            found.add(SAMPLING)
        return frozenset(found)

    def observed(self, record: RecordSource) -> Record:
        """The sea states of a record that the model describes, and so may be fitted to or held against.

        Args:
            record: a record, or anything that `seaway.read` takes.

        Returns:
            The rows that have all the model's variables, after any steps that select from them.
        """
        return as_record(record).select(self.names)

    @blaming
    def fit(self, record: RecordSource) -> Self:
        """Estimate the parameters that were not given.

        Args:
            record: a record, or anything that `seaway.read` takes, such as a path or a DataFrame. Rows that
                lack one of the model's variables are left out.

        Returns:
            A new model. Its `inference` says how the fit went, and its `record` holds the rows that were
            used.

        Raises:
            SeawayError: if fewer than 50 sea states are left, or the model cannot be fitted to them.
        """
        return self._accounted(record, likelihood=True)

    def _accounted(self, record: RecordSource, *, likelihood: bool) -> Self:
        rows = self.observed(record)
        if max(len(rows), rows.states) < FEWEST_STATES:
            raise SeawayError(
                f"too few data: {rows.states:g} sea states have {' and '.join(self.names)}, and a joint "
                f"model needs at least {FEWEST_STATES}. Use a longer record."
            )
        # Parameters that were all given are meant for the angles as they are.
        openings = {} if self.params and not self.free else _openings(rows)
        with quietly():
            fitted = attach(as_asked(self), openings=None)._fit(opened(rows, openings))
        if not isinstance(fitted, JointModel):
            raise mistake(self, "_fit", f"must return the fitted model, not {quoted(fitted)}")
        lacking = [name for name, value in fitted.params.items() if value is None]
        if lacking:
            raise mistake(self, "_fit", f"left {', '.join(lacking)} without a value")
        fitted = attach(fitted, openings=openings or None)
        inference = fitted.inference or Inference(estimator=name_of(self), names=fitted.free, observations=0)
        value = _log_likelihood(fitted, inference, rows) if likelihood else inference.log_likelihood
        cut = cut_notices(record) if isinstance(record, Record) else cut_notices(rows)
        # A model that wraps another has the warning already.
        doubts = tuple(
            dict.fromkeys([*inference.warnings, *thin_seasons(rows), *cut, *_angle_notices(openings)])
        )
        announce(doubts)
        return attach(
            fitted,
            inference=attrs.evolve(
                inference, observations=rows.states, log_likelihood=value, warnings=doubts
            ),
            record=rows,
            state_hours=rows.state_hours,
            time_share=rows.time_share,
            units={name: rows.unit(name) for name in self.names},
        )

    @traceable
    def logpdf(self, states: States) -> Floats:
        """The logarithm of the density.

        Args:
            states: a record, a DataFrame, a dict of arrays, or an array with a column for each variable.

        Returns:
            A value for each sea state. It is minus infinity for one that the model rules out.
        """
        x = self._inward(states)
        return self._returned("_logpdf", self._able(DENSITY)._logpdf(x), x.shape[:1])

    @traceable
    def pdf(self, states: States) -> Floats:
        """The probability density.

        Args:
            states: sea states, as for `logpdf`.

        Returns:
            A value for each sea state, per unit of each variable.
        """
        return namespace().exp(self.logpdf(states))

    @traceable
    def from_normal(self, z: ArrayLike) -> Floats:
        """Map independent standard normal values to sea states: the inverse Rosenblatt transform.

        Args:
            z: an array with a column for each variable.

        Returns:
            The sea states, in the same shape.
        """
        scores = self._points(z)
        states = self._able(ROSENBLATT)._from_normal(scores)
        return self._outward(self._returned("_from_normal", states, scores.shape))

    @traceable
    def to_normal(self, states: States) -> Floats:
        """Map sea states to normal space: the Rosenblatt transform.

        Args:
            states: sea states, as for `logpdf`.

        Returns:
            An array of shape (states, variables), which is independent and standard normal if the model is
            true.
        """
        x = self._inward(states)
        return self._returned("_to_normal", self._able(ROSENBLATT)._to_normal(x), x.shape)

    @blaming
    def sample(self, n: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """Draw independent sea states.

        Args:
            n: how many.
            seed: a whole number or a generator, to make the draws repeatable.

        Returns:
            An array of shape (n, variables).
        """
        count = as_count(n, "n")
        draws = self._able(SAMPLING)._sample(count, generator(seed))
        return self._outward(self._returned("_sample", draws, (count, len(self.names))))

    def simulate(self, record: Record, *, seed: int | np.random.Generator | None = None) -> Record:
        """Draw a record like an observed one. The draws are independent, so it has no storms.

        Args:
            record: the record whose times and length are kept, as `observed` gives it.
            seed: a whole number or a generator, to make the draws repeatable.

        Returns:
            A record of the model's variables.
        """
        draws = self.sample(len(record), seed=seed)
        columns = dict(zip(self.names, draws.T, strict=True))
        return Record(
            columns=columns,
            time=record.time,
            state_hours=record.state_hours,
            wind=record.wind,
            units=record.units,
        )

    def even_states(self, power: int, *, seed: int | np.random.Generator | None = 0) -> Floats:
        """Sea states of equal probability, to integrate over the body of the distribution.

        With a Rosenblatt transform they are a Sobol sequence, whose error is far below that of plain draws.

        Args:
            power: there are 2 to this power of them.
            seed: a whole number or a generator.

        Returns:
            An array of shape (states, variables).
        """
        if ROSENBLATT not in self.capabilities:
            return self.sample(2**power, seed=seed)
        return self.from_normal(NUMPY.special.ndtri(sobol(power, len(self.names), seed)))

    def weighted_states(
        self, probability: float, *, seed: int | np.random.Generator | None = 0
    ) -> tuple[Floats, Floats]:
        """Sea states with weights, to integrate over rare events.

        With a Rosenblatt transform, as many lie far out as near the centre. Without one, they are plain
        draws.

        Args:
            probability: that of the rarest event that is to be resolved.
            seed: a whole number or a generator.

        Returns:
            The sea states, of shape (states, variables), and the probability that each stands for.
        """
        if ROSENBLATT in self.capabilities:
            dimensions = len(self.names)
            radius = radius_beyond(1e-3 * probability, dimensions)
            z, weights = ball(2**16 if dimensions == 2 else 2**18, dimensions, radius, generator(seed))
            return self.from_normal(z), weights
        count = int(np.clip(100 / probability, 2**16, MOST_DRAWS // 10))
        if count * probability < 5:
            raise SeawayError(
                f"a probability of {probability:.2g} is too rare to find among {count:,} draws, and "
                f"{name_of(self)} has no Rosenblatt transform to sample its tail with."
            )
        return self.sample(count, seed=seed), np.full(count, 1 / count)

    @blaming
    def marginal_isf(self, name: str, p: ArrayLike, *, seed: int | np.random.Generator | None = 0) -> Floats:
        """The values that one variable exceeds with given probabilities, whatever the others are.

        Args:
            name: the variable.
            p: probabilities for one sea state, strictly between 0 and 1.
            seed: for a model that has to find the values by sampling.

        Returns:
            The values in the variable's unit, shaped as `p`.
        """
        if name not in self.names:
            raise unknown("variable", name, self.names)
        p = as_probabilities(p, "p")
        if not p.size:
            raise SeawayError("p is empty. Give some probabilities.")
        if name in (self.openings or {}):
            raise SeawayError(f"{name} is an angle, which has no highest values.")
        return self._marginal_isf(name, p, generator(seed))

    def _marginal_isf(self, name: str, p: Floats, rng: np.random.Generator) -> Floats:
        """The values that the variable `name` exceeds with the probabilities p, shaped as p."""
        states, weights = self.weighted_states(float(np.minimum(p, 1 - p).min()), seed=rng)
        return exceeded(states[:, self.names.index(name)], weights, p)

    def on_a_line(self) -> Self:
        """The model with each angle as a plain number, which runs on above 360 where it crosses north."""
        return attach(self, openings=None) if self.openings else self

    def _inward(self, states: Any) -> Floats:
        return self._turned(self._points(states), self.openings or {})

    def _outward(self, points: Floats) -> Floats:
        return self._turned(points, dict.fromkeys(self.openings or (), 0.0))

    def _turned(self, points: Floats, starts: Mapping[str, float]) -> Floats:
        if not starts:
            return points
        pairs = zip(self.names, points.T, strict=True)
        return namespace().column_stack(
            [wrapped(x, starts[name]) if name in starts else x for name, x in pairs]
        )

    def _points(self, states: Any) -> Floats:
        """As `as_points`, but of any namespace."""
        xp = namespace()
        if not (xp.traced and holds_tracer(states)):
            return xp.asarray(as_points(states, self.names))
        if isinstance(states, Mapping):
            columns = [xp.floats(states[name], name) for name in self.names if name in states]
            states = xp.stack(xp.broadcast_arrays(*columns), axis=-1)
        points = xp.atleast_2d(xp.floats(states, "the sea states"))
        as_points(np.empty(points.shape), self.names)  # Refuses a wrong shape.
        return points

    def _returned(self, method: str, result: Floats, shape: tuple[int, ...]) -> Floats:
        if result is None or np.shape(result) != shape:
            given = "None" if result is None else f"the shape {np.shape(result)}"
            raise mistake(self, method, f"must return an array of shape {shape}, not {given}")
        return result

    def _able(self, capability: str) -> Self:
        if capability not in self.capabilities:
            raise SeawayError(f"the model {name_of(self)!r} lacks the capability {capability!r}.")
        self.require_values()
        return self


@blaming
def fit_to_sample(model: JointModel, record: Record) -> JointModel:
    """As `fit`, but without working out a log-likelihood, which may take longer than the fit itself."""
    if overrides(model, JointModel, "fit"):
        return model.fit(record)
    return model._accounted(record, likelihood=False)


def with_likelihood(model: JointModel) -> JointModel:
    """What `fit` gives, from what `fit_to_sample` gave."""
    if model.inference is None or model.record is None:
        return model
    value = _log_likelihood(model, model.inference, model.record)
    return attach(model, inference=attrs.evolve(model.inference, log_likelihood=value))


def _log_likelihood(model: JointModel, account: Inference, rows: Record) -> float:
    if not np.isnan(account.log_likelihood) or DENSITY not in model.capabilities:
        return account.log_likelihood
    return float(np.average(model.logpdf(rows), weights=rows.weights) * rows.states)


def opened(record: Record, openings: Mapping[str, float] | None = None) -> Record:
    """A record without missing values, with its angles laid on a line from where they are fewest."""
    starts = _openings(record) if openings is None else openings
    turned = {name: wrapped(record[name], start) for name, start in starts.items()}
    return attrs.evolve(record, columns={**record.columns, **turned}) if turned else record


def _openings(record: Record) -> dict[str, float]:
    return {name: opening(record[name], record.weights) for name in record.variables if record.is_angle(name)}


def _angle_notices(openings: Mapping[str, float]) -> list[Notice]:
    texts = (
        f"The {worded(name)} is an angle, which a joint model lays on a line. The circle was cut at "
        f"{start % TURN:.0f} degrees, where the record has fewest values. Give it the marginal "
        "von-mises-mixture, or ask for `sectors` if you want design values."
        for name, start in openings.items()
    )
    return [Notice(text, code="angle") for text in texts]


def as_record(source: RecordSource) -> Record:
    """A record, from one or from anything else that `seaway.read` takes."""
    return source if isinstance(source, Record) else resolver().read(source)
