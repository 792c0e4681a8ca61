"""A kernel density estimate as a joint model."""

from functools import cached_property
from typing import Self

import attrs
import numpy as np

from seaway import JointModel, Record, SeawayError, kernel_density
from seaway.plugin import Array, Floats, Inference, Notice, attach, option, parameter
from seaway.plugin.joints import linear_bins
from seaway_plugins.joints.kernels import REACH, States, columns, smoothed
from seaway_plugins.joints.tabulated import Tabulated

_NODES_PER_BANDWIDTH, _MOST_NODES = 4, 900
_RUNG = 1.15
"""The ratio between neighbouring widths of adaptive kernels."""


@attrs.frozen
class KernelDensityModel(JointModel):
    """A Gaussian kernel on each sea state, wider where they are sparse (Abramson's square-root law).

    A variable that is never negative in the record is reflected at zero. The model knows nothing of the
    tail beyond a few kernel widths past the data.

    Within the data it is too wide, most of all near zero. The change of variables `logarithm` cures that. The
    sea states are saved with the model.
    """

    bandwidth: tuple[Array, ...] = parameter("Of each variable; by the plug-in rule.", above=0)
    variables: tuple[str, str] = option(("hs", "tz"), "The two variables.")
    widening: float = option(
        2.0, "The most that a kernel is widened; 1 gives fixed kernels.", at_least=1, at_most=50
    )
    states: States | None = option(None, "The kernels' centres, which `fit` sets.")

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "bandwidth", self.bandwidth or (None, None))
        if len(self.bandwidth) != 2 or len(set(self.variables)) != 2:
            raise SeawayError("give two different `variables`, and a `bandwidth` for each or for neither.")

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables

    def require_values(self) -> None:
        if self.states is None:
            raise SeawayError("the model has no sea states to put kernels on. Call fit first.")
        super().require_values()

    def _fit(self, record: Record) -> Self:
        states = States.of(columns(record, self.names), record.weights)
        values = {}
        if self.free:
            # On a lattice, as in a scatter table, narrower kernels would draw the lattice itself.
            spacing = [np.diff(np.unique(column)).min() for column in states.values.T]
            widths = kernel_density(*states.values.T, weights=states.weights).bandwidths
            found = dict(zip(self.params, np.maximum(widths, 0.6 * np.array(spacing)).tolist(), strict=True))
            values = {name: found[name] for name in self.free}
        fitted = attach(self.with_params(values), states=states)
        inference = Inference(estimator="kernels", names=self.free, observations=record.states)
        steps = fitted._steps()
        if steps.max() > 1:
            text = (
                f"The kernels were widened {steps.max():.2g} times, so that a grid over the data resolves "
                "them. The model is smoother and wider for it."
            )
            inference = inference.warned(Notice(text, code="wide-kernels"))
        return attach(fitted, inference=inference)

    def _axes(self) -> list[Floats]:
        assert self.states is not None
        axes = []
        for column, width in zip(self.states.values.T, self.bandwidth, strict=True):
            margin = REACH * max(self.widening * width, np.ptp(column) / _MOST_NODES)
            low, high = max(column.min() - margin, 0 if column.min() >= 0 else -np.inf), column.max() + margin
            nodes = min((high - low) / width * _NODES_PER_BANDWIDTH, _MOST_NODES)
            axes.append(np.linspace(low, high, int(nodes)))
        return axes

    def _steps(self) -> Floats:
        """The grid's steps, in bandwidths."""
        return np.array([axis[1] - axis[0] for axis in self._axes()]) / self.bandwidth

    @cached_property
    def _table(self) -> Tabulated:
        assert self.states is not None
        points, weights, axes = self.states.values, self.states.counts, self._axes()
        mirrored, widths = [axis[0] == 0 for axis in axes], np.maximum(self._steps(), 1) * self.bandwidth
        pilot = Tabulated.of(axes, smoothed(linear_bins(points, weights, axes), axes, widths, mirrored))
        if self.widening == 1:
            return pilot
        logarithms = pilot.logpdf(points)
        rungs = np.rint((np.average(logarithms, weights=weights) - logarithms) / 2 / np.log(_RUNG))
        factors = np.clip(_RUNG**rungs, 1, self.widening)
        density = np.zeros([len(axis) for axis in axes])
        for factor in np.unique(factors):
            rows = factors == factor
            density += smoothed(
                linear_bins(points[rows], weights[rows], axes), axes, factor * widths, mirrored
            )
        return Tabulated.of(axes, density)

    def _logpdf(self, x: Floats) -> Floats:
        return self._table.logpdf(x)

    def _to_normal(self, x: Floats) -> Floats:
        return self._table.to_normal(x)

    def _from_normal(self, z: Floats) -> Floats:
        return self._table.from_normal(z)

    def parameter_units(self) -> dict[str, str]:
        return {
            key: (self.units or {}).get(name, "") for key, name in zip(self.params, self.names, strict=True)
        }
