"""The conditional extremes model of Heffernan and Tawn (2004), round a kernel estimate of the body."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np
from scipy import optimize
from scipy.special import log_ndtr, ndtri

from seaway import JointModel, Marginal, Record, SeawayError, kernel_density
from seaway.plugin import Array, Floats, Inference, Notice, attach, located, option, parameter, ranks
from seaway.plugin.joints import linear_bins
from seaway_plugins.joints.conditional_tail import ConditionalTail
from seaway_plugins.joints.kernels import States, columns, smoothed
from seaway_plugins.joints.tabulated import Tabulated

FEWEST_EXCEEDANCES = 10
_BOUNDS = ((-1.0, 1.0), (-1.0, 0.9))
_AXIS = np.linspace(-8.5, 8.5, 567)
_STEP = _AXIS[1] - _AXIS[0]


@attrs.frozen
class ConditionalExtremes(JointModel):
    """On Laplace margins, given that y is above a threshold and the larger, the other is alpha y + y^beta Z.

    Z follows a kernel estimate of the residuals. Where neither is extreme, a kernel estimate of the normal
    scores holds. The whole serves as a copula, so the variables have exactly their `marginals`.

    With a `conditional_tail`, only the first variable is conditioned on. Below its threshold, that tail
    replaces the top of the kernel estimate of the second.

    The parameters maximise a Gaussian working likelihood, and have no standard errors. The ranks of the data
    are saved with the model.
    """

    alpha: tuple[Array, ...] = parameter("The slope, given each variable in turn.", at_least=-1, at_most=1)
    beta: tuple[Array, ...] = parameter("The exponent of the spread, likewise.", below=1)
    marginals: Mapping[str, Marginal] = option(doc="The distribution of each of two variables.", inline=True)
    quantile: float | None = option(
        None, "The threshold; else that of the 100 largest, kept from 0.6 to 0.98.", above=0.5, below=1
    )
    largest_shape: float | None = option(None, "A marginal's fitted `shape` is held at this if it is above.")
    conditional_tail: ConditionalTail | None = option(None, "Of the second variable; {} asks for one.")
    scores: States | None = option(None, "The normal scores of the data's ranks, which `fit` sets.")

    def __attrs_post_init__(self) -> None:
        count = 1 if self.conditional_tail else 2
        object.__setattr__(self, "alpha", self.alpha or (None,) * count)
        object.__setattr__(self, "beta", self.beta or (None,) * count)
        if len(self.marginals) != 2 or not len(self.alpha) == len(self.beta) == count:
            raise SeawayError(
                f"the model joins two variables: give two `marginals`, and {count} of any parameter."
            )

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.marginals)

    def require_values(self) -> None:
        super().require_values()
        if self.scores is None or (self.conditional_tail and not self.conditional_tail.knots):
            raise SeawayError("the model has no data for its body and its residuals. Call fit first.")

    def _fit(self, record: Record) -> Self:
        scores = ndtri(np.column_stack([ranks(x, record.weights) for x in columns(record, self.names).T]))
        marginals = {}
        for name, marginal in self.marginals.items():
            with located(name):
                marginals[name] = self._marginal(marginal, record[name], record.weights)
        fitted = attach(self, marginals=marginals, scores=States.of(scores, record.weights))
        values: dict[str, float] = {}
        if self.conditional_tail:
            states = States.of(columns(record, self.names), record.weights)
            largest = 0.5 if self.largest_shape is None else self.largest_shape
            tail = self.conditional_tail.fit(states.values[:, 0], states.values[:, 1], states.counts, largest)
            fitted = attach(fitted, conditional_tail=tail)
        for given in range(len(self.alpha)):
            values |= fitted._regression(given)
        own = Inference(estimator="", names=tuple(values), observations=record.states)
        parts = [("", own), *((name, part.inference) for name, part in marginals.items() if part.inference)]
        inference = Inference.of_parts(parts, estimator="marginals, then tails", observations=record.states)
        return attach(fitted.with_params(values), marginals=marginals, inference=inference)

    def _marginal(self, marginal: Marginal, x: Floats, weights: Floats | None) -> Marginal:
        fitted = marginal.fit(x, weights=weights)
        if self.largest_shape is None or "shape" not in fitted.free:
            return fitted
        shape = fitted.params["shape"]
        if shape <= self.largest_shape:
            return fitted
        given: dict[str, Any] = dict.fromkeys(marginal.free) | {"shape": self.largest_shape}
        held = attrs.evolve(marginal, **given).fit(x, weights=weights)
        assert held.inference is not None
        text = (
            f"The tail's shape was held at {self.largest_shape:g}, where the data give {shape:.2g}. Rare "
            "values are lower for it. Raise `largest_shape` to see what the heavier tail implies."
        )
        account = held.inference.warned(Notice(text, code="held-shape"))
        # Through the free family, so that a refit estimates the shape again.
        options = {f.name: getattr(held, f.name) for f in attrs.fields(type(held)) if f.init and f.eq}
        return attach(fitted, **options, inference=account)

    @property
    def _threshold(self) -> float:
        """As a normal score."""
        assert self.scores is not None
        return float(ndtri(self.quantile or np.clip(1 - 100 / self.scores.counts.sum(), 0.6, 0.98)))

    def _extremes(self, given: int) -> tuple[Floats, Floats, Floats]:
        """On Laplace margins: a variable where it is extreme, the other one there, and their weights."""
        assert self.scores is not None
        rows = self.scores.values[:, given] > self._threshold
        y = _laplace(self.scores.values[rows])
        return y[:, given], y[:, 1 - given], self.scores.counts[rows]

    def _regression(self, given: int) -> dict[str, float]:
        """The free parameters at the maximum of a Gaussian working likelihood."""
        y, other, weights = self._extremes(given)
        if weights.sum() < FEWEST_EXCEEDANCES or len(np.unique(y)) < 3:
            raise SeawayError(
                f"too few data: {weights.sum():g} values of {self.names[given]} lie above the threshold, and "
                f"the tail needs {FEWEST_EXCEEDANCES}, three of them distinct. Lower `quantile`."
            )

        def loss(point: Floats) -> float:
            spread = np.cov((other - point[0] * y) / y ** point[1], aweights=weights, bias=True)
            return float(np.log(spread + 1e-12) / 2 + point[1] * np.average(np.log(y), weights=weights))

        keys = (f"alpha.{given + 1}", f"beta.{given + 1}")
        if not set(keys) & set(self.free):
            return {}
        bounds = [
            bound if key in self.free else (self.params[key],) * 2
            for key, bound in zip(keys, _BOUNDS, strict=True)
        ]
        grid = np.stack(np.meshgrid(*(np.linspace(a, b, 9) for a, b in bounds)), axis=-1).reshape(-1, 2)
        best = optimize.minimize(loss, min(grid, key=loss), bounds=bounds, method="L-BFGS-B").x
        return {key: float(value) for key, value in zip(keys, best, strict=True) if key in self.free}

    @cached_property
    def _table(self) -> Tabulated:
        """The density of the normal scores."""
        assert self.scores is not None
        points, weights, axes = self.scores.values, self.scores.counts, (_AXIS, _AXIS)
        widths = np.maximum(kernel_density(*points.T, weights=weights).bandwidths, 2 * _STEP)
        density = smoothed(linear_bins(points, weights / weights.sum(), axes), axes, widths)
        if self.conditional_tail:
            density = self._with_tail(density, self.conditional_tail)
        extreme, levels = self._threshold < _AXIS, _laplace(_AXIS)
        normal = np.exp(-(_AXIS**2) / 2) / np.sqrt(2 * np.pi)
        y, stretch = levels[extreme, None], 2 * normal * np.exp(np.abs(levels))
        for given, (alpha, beta) in enumerate(zip(self.alpha, self.beta, strict=True)):
            large, other, counts = self._extremes(given)
            residuals = (other - alpha * large) / large**beta
            width = kernel_density(residuals, weights=counts).bandwidths[0] if np.ptp(residuals) else 0.0
            kernels = kernel_density(residuals, weights=counts, bandwidth=max(width, 0.15))
            tail = normal[extreme, None] * kernels.pdf((levels - alpha * y) / y**beta) / y**beta * stretch
            view = density.T if given else density
            view[extreme] = tail if self.conditional_tail else np.where(levels <= y, tail, view[extreme])
        return Tabulated.of(axes, density)

    def _with_tail(self, density: Floats, tail: ConditionalTail) -> Floats:
        """Each row keeps its mass, and shares it between the kernels below the threshold and the tail."""
        first, second = self.marginals.values()
        edges = second.from_normal(np.append(_AXIS, _AXIS[-1] + _STEP) - _STEP / 2)
        beyond = tail.sf(first.from_normal(_AXIS)[:, None], edges)
        body = density * (beyond[:, 1:] >= 1)
        body /= np.maximum(body.sum(axis=1, keepdims=True), 1e-300)
        shares = tail.quantile * body + (1 - tail.quantile) * np.maximum(-np.diff(beyond), 0)
        return density.sum(axis=1, keepdims=True) * shares

    def _on_grid(self, x: Floats) -> Floats:
        pairs = zip(self._table.margins, self.marginals.values(), x.T, strict=True)
        return np.column_stack(
            [own.from_normal(marginal.to_normal(values)) for own, marginal, values in pairs]
        )

    def _logpdf(self, x: Floats) -> Floats:
        t = np.clip(self._on_grid(x), _AXIS[0], _AXIS[-1])
        parts = zip(self._table.margins, self.marginals.values(), t.T, x.T, strict=True)
        margins = sum(marginal.logpdf(values) - own.logpdf(at) for own, marginal, at, values in parts)
        return self._table.logpdf(t) + margins

    def _to_normal(self, x: Floats) -> Floats:
        return self._table.to_normal(self._on_grid(x))

    def _from_normal(self, z: Floats) -> Floats:
        pairs = zip(self._table.margins, self.marginals.values(), self._table.from_normal(z).T, strict=True)
        return np.column_stack([marginal.from_normal(own.to_normal(t)) for own, marginal, t in pairs])


def _laplace(scores: Floats) -> Floats:
    return -np.sign(scores) * (np.log(2) + log_ndtr(-np.abs(scores)))
