"""What marginals and copulas share: they are fitted to a sample, by an estimator that users can swap."""

import abc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Self, TypeVar

import attrs
import numpy as np

from seaway.inference.censoring import censored_log_density
from seaway.inference.domains import Domain
from seaway.inference.faults import mistake
from seaway.inference.fields import DOC
from seaway.inference.likelihood import at_maximum, log_likelihood, maximise_likelihood
from seaway.inference.objective import LogDensity
from seaway.inference.parametric import attach, flattened, unsized
from seaway.inference.priors import Prior
from seaway.inference.result import Inference
from seaway.inference.sample import Sample
from seaway.inference.search import Start, shaped
from seaway.interfaces.base import Plugin, Spec, build, name_of, overrides, resolver
from seaway.numerics.repeats import remembered
from seaway.values.arrays import Array
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quietly, quoted
from seaway.values.notices import Notice

D = TypeVar("D", bound="Distribution")
DEFAULT_ESTIMATOR = "mle"


@attrs.frozen
class Estimator(Plugin):
    """A way to find a distribution's free parameters from a sample. An author writes `estimate`."""

    kind: ClassVar[str] = "estimator"
    fits: ClassVar[tuple[str, ...]] = ("marginal", "copula")
    """The kinds of plugin that it can fit."""
    takes_censored: ClassVar[bool] = False
    """Whether it heeds `sample.censored`. Other estimators are refused censored values."""
    plain_likelihood: ClassVar[bool] = False
    """Whether it gives just `model.maximum_likelihood`, for which many fits at once have quicker ways."""

    @abc.abstractmethod
    def estimate(self, model: D, sample: Sample) -> D:
        """Find the free parameters.

        seaway has checked the sample already. It also fills in the log-likelihood and the name of the
        estimator afterwards.

        Args:
            model: a marginal or a copula, whose `free` parameters are wanted.
            sample: the observations, with their weights.

        Returns:
            `model.with_params(values, inference=...)`, with a value for every free parameter.
        """


@attrs.frozen
class Distribution(Plugin, Plotted):
    """A marginal or a copula."""

    estimator: Estimator | None = attrs.field(
        default=None,
        kw_only=True,
        eq=False,
        metadata={DOC: "How to fit it; by maximum likelihood if not given."},
    )

    def __attrs_post_init__(self) -> None:
        self._check_estimator(self.estimator)

    def _guess(self, sample: Sample) -> Start | Sequence[Start]:
        """Starting values by name: one dict, or a list of them where there may be several optima.

        Each is a number, or a tuple for a vector, whose length it sets.
        """
        return {}

    def _narrow(self, sample: Sample) -> Mapping[str, Domain]:
        """A `Domain` by name for each parameter that the data limit, such as a location below them all."""
        return {}

    def _mle(self, sample: Sample) -> Start | None:
        """The maximum-likelihood values of the `free` parameters by name, or None without a closed form."""
        return None

    def _smoothing_parameters(self) -> float:
        """How many parameters a fitted part that has none by name, such as a kernel estimate, is worth."""
        return 0.0

    def starts(self, sample: Sample) -> list[Start]:
        """For estimators: the family's own guesses of its parameters.

        Args:
            sample: the observations.

        Returns:
            One or more dicts of starting values by name.
        """
        with np.errstate(all="ignore"):
            guess = self._guess(sample)
        if not isinstance(guess, Iterable):
            raise mistake(
                self, "_guess", f"must return a dict of values, or a list of them, not {quoted(guess)}"
            )
        return [flattened(one) for one in ([guess] if isinstance(guess, Mapping) else guess)]

    def domains(self, sample: Sample) -> Mapping[str, Domain]:
        """For estimators: the limits that the data put on parameters.

        Args:
            sample: the observations.

        Returns:
            A domain by name, for each parameter that the data limit.
        """
        return self._narrow(sample)

    def maximum_likelihood(self, sample: Sample) -> Self:
        """For estimators: fit by maximum likelihood, in closed form where the family has one.

        Args:
            sample: the observations.

        Returns:
            The fitted model, with the account of its fit.
        """
        values = self._mle(sample)
        if values is not None:
            return at_maximum(self, log_density, sample, values)

        def starts() -> Iterator[Start]:  # A refit seldom needs them.
            yield from self.starts(sample)

        return maximise_likelihood(self, log_density, sample, starts(), domains=self.domains(sample))

    def most_probable(self, sample: Sample, priors: Mapping[str, Prior] | None = None) -> Self:
        """For estimators: the peak of the likelihood, times any priors, with any censored values heeded.

        Args:
            sample: the observations.
            priors: a marginal by name, for some of the parameters.

        Returns:
            The fitted model, with the account of its fit.
        """
        if sample.censored is None and not priors:
            return self.maximum_likelihood(sample)
        model, held = self._searchable(sample)
        starts = model.starts(sample) if model is self else [model.params]
        density, rows = _likelihood_of(sample)
        domains = model.domains(sample) if sample.censored is None else model._limits(sample.censored)
        return maximise_likelihood(model, density, rows, starts, domains=domains, priors=priors, held=held)

    def _searchable(self, sample: Sample) -> tuple[Self, tuple[str, ...]]:
        """The model from which a general search starts, and the free parameters that it must leave alone.

        Where a family's own fit chooses its form, as a mixture's does, that fit is the start.
        """
        return self.maximum_likelihood(sample) if unsized(self) else self, ()

    def _limits(self, censored: Sample) -> Mapping[str, Domain]:
        """Those of the exact values. The likelihood itself keeps the others in the support."""
        lower, upper = censored.columns
        rows = lower == upper if (lower == upper).any() else np.isfinite(upper)
        return self.domains(Sample.of({"the data": upper[rows]}, censored.weights[rows]))

    def shaped(self, sample: Sample) -> Self:
        """For estimators: give a length to each parameter that is a vector and has none yet.

        Args:
            sample: the observations.

        Returns:
            The model, with each such vector as long as its guess.
        """
        if not unsized(self) or overrides(self, Distribution, "maximum_likelihood"):
            return self
        return shaped(self, self.starts(sample))[0]

    def _require_shape(self, result: Array, shape: tuple[int, ...], formula: Callable[..., Array]) -> None:
        """Refuse the result of a formula that forgot its `return`, or that mixed its rows."""
        found = np.shape(result)
        suits = len(found) >= len(shape) and all(
            n in (1, m) for n, m in zip(shape[::-1], found[::-1], strict=False)
        )
        if result is None or (found and not suits):
            given = "None" if result is None else f"the shape {found}"
            raise mistake(
                self, getattr(formula, "__name__", ""), f"returned {given} for values of shape {shape}"
            )

    def _check_estimator(self, estimator: Estimator | None) -> None:
        if estimator is not None and self.kind not in estimator.fits:
            raise SeawayError(
                f"the estimator {name_of(estimator)!r} cannot fit the {self.kind} {name_of(self)!r}. "
                f"Use {DEFAULT_ESTIMATOR!r}."
            )

    def _require_enough(self, sample: Sample) -> None:
        needed = len(self.free) + 1 if self.free else 1
        if max(sample.size, len(sample.x)) < needed:
            raise SeawayError(
                f"too few data: {name_of(self)} has {len(self.free)} parameters to fit, which takes at least "
                f"{needed} values, and there are {sample.size:g}."
            )
        for column in sample.columns if self.free else ():
            if column.min() == column.max():
                raise SeawayError(f"the data are constant ({column[0]:g}), so no distribution can be fitted.")
        if len(sample.x) < len(self.free):
            raise SeawayError(
                f"too few data: {len(sample.x)} distinct values for {len(self.free)} parameters."
            )

    def _fitted(self, sample: Sample, spec: "Spec | None") -> Self:
        """Run an estimator on a checked sample, and complete its account."""
        chosen = self.estimator if spec is None else build(Estimator, spec)
        self._check_estimator(chosen)
        estimator = chosen or build(Estimator, DEFAULT_ESTIMATOR)
        if sample.censored is not None and not estimator.takes_censored:
            raise SeawayError(
                f"the estimator {name_of(estimator)!r} takes no censored values. Use {DEFAULT_ESTIMATOR!r}."
            )
        estimate = _first_estimate if self.inference is None else _estimate
        fitted = estimate(estimator, self, sample)
        if getattr(fitted, "inference", None) is None or None in fitted.params.values():
            raise mistake(estimator, "estimate", "must return the model with every value and an Inference")
        assert fitted.inference is not None
        for name, item in fitted.parameters().items():
            if not item.domain.contains(item.value):
                raise SeawayError(
                    f"{name_of(estimator)} gives {name} = {item.value:g}, but it must be {item.domain}. "
                    "Try another estimator or family."
                )
        density, rows = _likelihood_of(sample)
        value = fitted.inference.log_likelihood
        if np.isnan(value):
            value = log_likelihood(fitted, density, rows)
        warnings = [*sample.warnings, *fitted.inference.warnings]
        if value == -np.inf:
            excluded = rows.weights[density(fitted, *rows.columns) == -np.inf].sum()
            text = (
                f"The fitted distribution rules out {excluded:,.0f} of the observed values, so it ends too "
                "soon. Try another estimator or family."
            )
            warnings.append(Notice(text, code="poor-fit"))
        inference = attrs.evolve(
            fitted.inference,
            estimator=name_of(estimator),
            observations=sample.size,
            log_likelihood=value,
            smoothing_parameters=fitted._smoothing_parameters(),
            warnings=tuple(warnings),
        )
        announce(inference.warnings)
        return attach(fitted, estimator=chosen, inference=inference)


def _estimate(estimator: Estimator, model: D, sample: Sample) -> D:
    with quietly():
        return estimator.estimate(model, sample)


_first_estimate = remembered(_estimate)
"""Joint models often share a marginal. Refits never repeat, so they are not worth remembering."""


def _likelihood_of(sample: Sample) -> tuple[LogDensity, Sample]:
    return (log_density, sample) if sample.censored is None else (censored_log_density, sample.censored)


def log_density(model: Any, *columns: Array) -> Array:
    """The `LogDensity` of any model that has a `logpdf`."""
    return model.logpdf(*columns)


def by_maximum_likelihood(account: Inference) -> bool:
    """Whether the estimator that an account names is plain maximum likelihood."""
    estimator = resolver().available(Estimator).get(account.estimator)
    return estimator is not None and estimator.plain_likelihood
