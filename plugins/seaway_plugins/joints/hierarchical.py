"""Global hierarchical models: a product of conditional distributions."""

import functools
import graphlib
from collections.abc import Callable, Mapping
from typing import Literal, Self

import attrs
import numpy as np

from seaway import JointModel, Marginal, Record, SeawayError
from seaway.plugin import Curve, Floats, Inference, attach, located, namespace, option, unknown
from seaway_plugins.joints.conditional import Variable


@attrs.frozen
class Hierarchical(JointModel):
    r"""A product of conditional distributions, $f(x_1) f(x_2 \mid x_1) \dots$, of any number of variables.

    Each variable has a `marginal`. It is independent, or `given` one other variable, with a function for each
    parameter that `depends` on it. Its other free parameters are constant. A table of further `variables`
    beside a preset extends that preset.

    `bins = { width, min_count, at }` sets the classes of the given variable. Without it, 20 bins span the
    data, and each stands at its mean. Those bins also stand in, with a warning, where a `width` leaves too
    few, as at a sheltered site. With `residuals = "relative"`, each distance from a bin's estimate is divided
    by that estimate, as the authors of `omae2020-wind-hs` do.

    For a parameter that must be positive, `a` and `b` of every function but `linear`, `quadratic` and
    `cubic` are held at 0 or more. A curve that has come to rest counts as converged even if its coefficients
    still drift, as those of `logistic4` do on points without an upper plateau.
    """

    variables: Mapping[str, Variable] = option(
        doc="A table for each: `marginal`, and `given`, `depends` and `bins` if it is conditional.",
        inline=True,
    )
    fitting: Literal["bins", "likelihood"] = option(
        "bins", "Least squares through estimates in bins, or the maximum of the joint likelihood."
    )

    def __attrs_post_init__(self) -> None:
        if not self.variables:
            raise SeawayError("`variables` is empty. Give a table for each variable.")
        for name, variable in self.variables.items():
            if variable.given is not None and variable.given not in self.variables:
                with located(f"variables.{name}.given"):
                    raise unknown("variable", variable.given, set(self.variables) - {name})
        try:
            self._order()
        except graphlib.CycleError as error:
            raise SeawayError(
                f"{' given '.join(error.args[1])} is a circle. Leave one variable without `given`."
            ) from None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.variables)

    def _order(self) -> list[str]:
        graph = {
            name: [] if variable.given is None else [variable.given]
            for name, variable in self.variables.items()
        }
        return list(graphlib.TopologicalSorter(graph).static_order())

    def _fit(self, record: Record) -> Self:
        """No two factors share a parameter, so the joint likelihood peaks where each factor does."""
        weights = np.ones(len(record)) if record.weights is None else record.weights
        by_likelihood, fitted = self.fitting == "likelihood", {}

        @functools.cache
        def admitted(name: str) -> tuple[Floats, tuple[str, ...]]:
            """A calm that a variable's own fit moved off zero is also moved for those that it is given to."""
            with located(name):
                return self.variables[name].marginal.admit(record[name], weights)

        for name, variable in self.variables.items():
            given = None if variable.given is None else record[variable.given]
            if variable.given is not None and by_likelihood:
                given = admitted(variable.given)[0]
            with located(name):
                fitted[name] = variable.fit(record[name], given, record.weights, by_likelihood=by_likelihood)
        parts = [(name, variable.inference) for name, variable in fitted.items() if variable.inference]
        inference = Inference.of_parts(parts, estimator=self.fitting, observations=record.states)
        # `fit` adds the likelihood, which refits do without. It cannot where calms were moved off a bound.
        calms = any(not record[variable.given].all() for variable in fitted.values() if variable.given)
        if calms or (inference.warnings and any(admitted(name)[1] for name in fitted)):
            total = sum(
                variable.log_likelihood(record[name], admitted(variable.given or name)[0], weights)
                for name, variable in fitted.items()
            )
            inference = attrs.evolve(inference, log_likelihood=total)
        return attach(self, variables=fitted, inference=inference)

    def _each(
        self, method: Callable[[Marginal, Floats], Floats], values: Floats, states: Floats | None
    ) -> Floats:
        """Apply a method of each conditional distribution; `states` is None where it makes them itself.

        Where a given variable is impossible, so is the sea state, and the conditional is not asked.
        """
        if namespace().traced:
            return self._each_traced(method, values, states)
        result = np.full(values.shape, np.nan, order="F")
        for name in self._order():
            variable, column = self.variables[name], self.names.index(name)
            if variable.given is None:
                result[:, column] = method(variable.marginal, values[:, column])
                continue
            parent = self.names.index(variable.given)
            possible = np.isfinite(result[:, parent])
            rows = slice(None) if possible.all() else possible
            with located(name):
                conditional = variable.at((result if states is None else states)[rows, parent])
            result[rows, column] = method(conditional, values[rows, column])
        return result

    def _each_traced(
        self, method: Callable[[Marginal, Floats], Floats], values: Floats, states: Floats | None
    ) -> Floats:
        """JAX can neither pick rows by their values nor fill an array in place."""
        found: dict[str, Floats] = {}
        known = found if states is None else dict(zip(self.names, states.T, strict=True))
        for name in self._order():
            variable = self.variables[name]
            conditional = variable.at(known.get(variable.given or ""))
            found[name] = method(conditional, values[:, self.names.index(name)])
        return namespace().column_stack([found[name] for name in self.names])

    def _logpdf(self, x: Floats) -> Floats:
        xp, terms = namespace(), self._each(Marginal.logpdf, x, x)
        with np.errstate(invalid="ignore"):
            return xp.where(xp.isinf(terms).any(axis=1), -np.inf, terms.sum(axis=1))

    def _to_normal(self, x: Floats) -> Floats:
        return self._each(Marginal.to_normal, x, x)

    def _from_normal(self, z: Floats) -> Floats:
        return self._each(Marginal.from_normal, z, None)

    def curves(self, record: Record) -> list[Curve]:
        return [
            curve
            for name, variable in self.variables.items()
            if variable.given is not None
            for curve in variable.curves(name, record[name], record[variable.given], record.weights)
        ]

    def parameter_units(self) -> dict[str, str]:
        """In a dependence function, `{x}` is the given variable's unit and `{y}` the parameter's."""
        units = super().parameter_units()
        for name, variable in self.variables.items():
            own, given = ((self.units or {}).get(key) or f"[{key}]" for key in (name, variable.given or ""))
            for target, function in variable.depends.items():
                y = variable.marginal.parameters()[target].unit.replace("{x}", own) or "1"
                for coefficient, item in function.parameters().items():
                    unit = item.unit.replace("({x})", given if given.isalpha() else f"({given})")
                    unit = unit.replace("{x}", given).replace("{y}", y)
                    units[f"{name}.{target}.{coefficient}"] = "" if unit == "1" else unit
        return units
