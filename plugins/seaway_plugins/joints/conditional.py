"""One variable of a hierarchical model: a marginal whose parameters may depend on another variable."""

from collections.abc import Mapping
from typing import Literal, Self

import attrs
import numpy as np

from seaway import Marginal, SeawayError
from seaway.plugin import (
    Array,
    Curve,
    Dependence,
    Domain,
    Floats,
    Inference,
    Notice,
    Parameter,
    Parametric,
    Sample,
    attach,
    fit_groups,
    located,
    maximise_likelihood,
    name_of,
    namespace,
    option,
    unknown,
)
from seaway_plugins.dependence.curves import Constant
from seaway_plugins.joints.bins import AUTOMATIC_BINS, Bins, Groups


@attrs.frozen
class Variable(Parametric):
    """A marginal, alone or `given` another variable. Free parameters without a function are constant."""

    marginal: Marginal = option(doc="The family of the variable's distribution.", inline=True)
    given: str | None = option(None, "The variable that it is conditioned on.")
    depends: Mapping[str, Dependence] = option({}, "A function for each parameter that varies.", inline=True)
    bins: Bins | None = option(None, "The classes of the given variable.")
    residuals: Literal["absolute", "relative"] = option(
        "absolute", "Whether a function's distance from each bin's estimate is divided by that estimate."
    )

    def __attrs_post_init__(self) -> None:
        if bool(self.depends) != (self.given is not None) or (self.bins and not self.depends):
            raise SeawayError(
                "`given` names a variable, and `depends` says how parameters follow it. Give both."
            )
        known = self.marginal.parameters()
        with located("depends"):
            for name, function in self.depends.items():
                if name not in known:
                    raise unknown(f"parameter of {name_of(self.marginal)}", name, known)
                if not known[name].free:
                    raise SeawayError(f"{name} is both given a value and a function. Remove one of them.")
                for needed in function.needs:
                    if needed not in known or (needed in self.depends and self.depends[needed].needs):
                        raise SeawayError(
                            f"{name_of(function)} for {name} needs another parameter {needed!r}, which "
                            f"{name_of(self.marginal)} must have. Choose another function."
                        )

    def parameters(self) -> dict[str, Parameter]:
        return {name: item for name, item in super().parameters().items() if name not in self.depends}

    def at(self, given: Array) -> Marginal:
        """The distribution at each value of the given variable. A parameter outside its domain is refused."""
        if not self.depends:
            return self.marginal
        xp, values, known = namespace(), self._values(given), self.marginal.parameters()
        for name, value in values.items():
            if xp.traced:
                values[name] = xp.where(known[name].domain.contains(value), value, np.nan)
            else:
                self._require_inside(name, known[name].domain, value, given)
        return self.marginal.with_params(values)

    def _holds_at(self, given: float) -> bool:
        known, values = self.marginal.parameters(), self._values(np.array([given]))
        return all(known[name].domain.contains(value).all() for name, value in values.items())

    def _require_inside(self, name: str, domain: Domain, values: Floats, given: Floats) -> None:
        bad = ~domain.contains(values) & np.isfinite(given)
        if not bad.any():
            return
        usual = np.median(given if bad.all() else given[~bad])
        first = np.abs(np.where(bad, given - usual, np.inf)).argmin()
        raise SeawayError(
            f"{name} must be {domain}, but its function {name_of(self.depends[name])} gives "
            f"{values[first]:.3g} at {self.given} = {given[first]:.4g}. The model does not "
            "hold there: choose a function that stays in the domain."
        )

    def _values(self, given: Array) -> dict[str, Array]:
        values: dict[str, Array] = {}
        for name in self._order():
            values[name] = self.depends[name](given, self.marginal.params | values)
        return values

    def _order(self) -> list[str]:
        return sorted(self.depends, key=lambda name: bool(self.depends[name].needs))

    def fit(self, x: Floats, given: Floats | None, weights: Floats | None, *, by_likelihood: bool) -> Self:
        """Fit by bins; then, if asked, go on from there to the maximum of the likelihood."""
        if given is None:
            marginal = self.marginal.fit(x, weights=weights, estimator="mle" if by_likelihood else None)
            return attach(self, marginal=marginal, inference=marginal.inference)
        weights = np.ones(len(x)) if weights is None else weights
        x, warnings = self.marginal.admit(x, weights)
        fitted, free = self, self.free
        if free:
            ready, bins, changes = self._with_enough_bins(given, weights, strict=not by_likelihood)
            if self.inference is None:
                ready = attach(ready, marginal=self.marginal.shaped(Sample.of({"x": x}, weights)))
            fitted, warnings = (
                ready._by_bins(x, weights, bins, strict=not by_likelihood),
                (*warnings, *changes),
            )
        if by_likelihood or not free:
            sample = Sample.of({"x": x, "given": given}, weights)
            fitted = maximise_likelihood(
                fitted, _log_density, sample, [fitted.params], domains=self._domains()
            )
        assert fitted.inference is not None
        notices = (*warnings, *fitted.inference.warnings)
        return attach(fitted, inference=attrs.evolve(fitted.inference, warnings=notices))

    def log_likelihood(self, x: Floats, given: Floats, weights: Floats) -> float:
        """Of the values as they were fitted. A function such as b x^c is not asked at a rounded calm."""
        if self.depends and (given == 0).any() and (given > 0).any() and not self._holds_at(0.0):
            given = np.where(given == 0, given[given > 0].min() / 2, given)
        return float((weights * self.at(given).logpdf(self.marginal.admit(x, weights)[0]))[weights > 0].sum())

    def curves(self, name: str, x: Floats, given: Floats, weights: Floats | None) -> list[Curve]:
        """Each dependence function beside the estimates in the bins."""
        assert self.given is not None
        weights = np.ones(len(x)) if weights is None else weights
        bins = (self.bins or Bins()).split(given, weights)
        centres, _, estimates, _ = self._estimates(self.marginal.admit(x, weights)[0], weights, bins)
        return [
            Curve(
                x_name=self.given,
                y_name=f"{key} of {name}",
                x=centres,
                y=estimates[key],
                function=lambda at, key=key: self._values(at)[key],  # type: ignore[misc]
            )
            for key in self.depends
        ]

    def _domains(self) -> dict[str, Domain]:
        targets = self.marginal.parameters()
        return {
            f"{name}.{coefficient}": domain
            for name, function in self.depends.items()
            for coefficient, domain in function.domains(targets[name].domain).items()
        }

    def _estimates(
        self, x: Floats, weights: Floats, bins: Groups
    ) -> tuple[Floats, Floats, dict[str, Floats], list[str]]:
        """The marginal fitted in each bin: the bins' values and counts, the estimates, and what failed."""
        centres, counts, fits = [], [], []
        failures: list[str] = []
        found = fit_groups(self.marginal, x, weights, [rows for _, rows in bins])
        for (centre, rows), fit in zip(bins, found, strict=True):
            if isinstance(fit, SeawayError):
                text = f"The bin at {self.given} = {centre:.3g} was left out: {fit}"
                failures.append(Notice(text, code="bin-left-out"))
                continue
            centres.append(centre)
            counts.append(weights[rows].sum())
            fits.append(fit)
        estimates = {name: np.array([fit[name] for fit in fits]) for name in self.marginal.free}
        return np.array(centres), np.array(counts), estimates, failures

    def _weights_of(self, estimates: Floats) -> Floats | None:
        if self.residuals == "absolute":
            return None
        if not (estimates > 0).all():
            raise SeawayError(
                f"relative residuals need estimates above 0, but a bin has {estimates.min():.3g}. "
                "Use residuals = 'absolute'."
            )
        return (estimates.mean() / estimates) ** 2

    def _bins_needed(self, *, strict: bool) -> int:
        return max(2, *(len(function.free) for function in self.depends.values())) if strict else 2

    def _with_enough_bins(
        self, given: Floats, weights: Floats, *, strict: bool
    ) -> tuple[Self, Groups, list[str]]:
        """A width that suits the open sea puts all of a sheltered site into one or two bins."""
        needed, bins = self._bins_needed(strict=strict), (self.bins or Bins()).split(given, weights)
        if len(bins) >= needed or self.bins is None or self.bins.width is None:
            return self, bins, []
        narrower = attrs.evolve(self.bins, width=None)
        more = narrower.split(given, weights)
        if len(more) <= needed or np.ptp(given) > AUTOMATIC_BINS * self.bins.width:
            return self, bins, []
        text = (
            f"Bins of {self.bins.width:g} are too wide for {self.given} from {given.min():.3g} to "
            f"{given.max():.3g}, so {AUTOMATIC_BINS} bins span the data in their place."
        )
        return attach(self, bins=narrower), more, [Notice(text, code="bins-narrowed")]

    def _by_bins(self, x: Floats, weights: Floats, bins: Groups, *, strict: bool) -> Self:
        centres, counts, estimates, failures = self._estimates(x, weights, bins)
        needed = self._bins_needed(strict=strict)
        if len(centres) < needed:
            raise SeawayError(
                f"too few data: only {len(centres)} bins of {self.given} hold "
                f"{(self.bins or Bins()).fewest(weights):g} sea states or more, and the dependence "
                f"functions need {needed}. Use a longer record, or set `bins` (width, min_count)."
                + "".join(f" {failure}" for failure in failures[:1])
            )
        targets = self.marginal.parameters()
        constants = {
            name: Constant().fit(centres, estimates[name], weights=counts)
            for name in self.marginal.free
            if name not in self.depends
        }
        marginal = self.marginal.with_params({name: constant.a for name, constant in constants.items()})
        functions, others = dict(self.depends), marginal.params
        for name in self._order():
            with located(f"depends.{name}"):
                functions[name] = functions[name].fit(
                    centres,
                    estimates[name],
                    weights=self._weights_of(estimates[name]),
                    target=targets[name].domain,
                    others=others,
                )
            others[name] = functions[name](centres, others)
        parts = [
            ("", attrs.evolve(fit.inference, names=(name,)))
            for name, fit in constants.items()
            if fit.inference
        ]
        parts += [(name, function.inference) for name, function in functions.items() if function.inference]
        inference = Inference.of_parts(parts, estimator="bins", observations=weights.sum()).warned(*failures)
        if len(centres) == needed and strict:
            text = (
                f"Only {needed} bins of {self.given} hold enough sea states, "
                "so nothing tests the dependence functions."
            )
            inference = inference.warned(Notice(text, code="few-bins"))
        return attach(self, marginal=marginal, depends=functions, inference=inference)


def _log_density(variable: Variable, x: Array, given: Array) -> Array:
    return variable.at(given).logpdf(x)
