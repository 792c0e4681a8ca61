"""The semi-parametric angular-radial model (Mackay and Jonathan 2023)."""

from typing import Literal, Self

import attrs
import numpy as np

from seaway import JointModel, Marginal, Record, SeawayError, marginal
from seaway.covariates import fit_excesses
from seaway.plugin import Curve, Floats, Inference, attach, option
from seaway.plugin.covariates import TURN, Basis, circular_density
from seaway_plugins.bases.local import Spline

ANGLE, RADIAL = "angle", "radial"
_ANGLES = 720
_BODY_CELLS = 20
_TABLE_STATES = 30_000
_EVEN_STEPS = 0.7548776662466927, 0.5698402909980532
"""Their multiples fill a square evenly (powers of the plastic number)."""
_SHAPE_SPREAD = 0.5
"""A weak prior, which only keeps the search away from shapes at which the likelihood has no peak."""


@attrs.frozen(eq=False, kw_only=True)
class Radial:
    """What fitting finds. The last four are given at equal steps of the angle, from 0 on.

    Attributes:
        centre, spread: the mean and the standard deviation of each variable.
        body: below the threshold u, the probability of each equal step of (radius / u)^2.
        density: of the angle, per degree.
    """

    centre: Floats
    spread: Floats
    body: Floats
    density: Floats
    threshold: Floats
    scale: Floats
    shape: Floats

    def __attrs_post_init__(self) -> None:
        positive = (self.spread, self.body, self.density, self.threshold, self.scale)
        if not (
            self.centre.shape == self.spread.shape == (2,)
            and self.density.shape == self.threshold.shape == self.scale.shape == self.shape.shape
            and all(array.ndim == 1 and array.size and (array > 0).all() for array in positive)
            and all(np.isfinite(array).all() for array in (*positive, self.centre, self.shape))
        ):
            raise SeawayError("the fitted angular-radial model is damaged. Fit it again.")

    def at(self, table: Floats, angles: Floats) -> Floats:
        """One of its functions of the angle."""
        return np.interp(angles, np.arange(len(table)) * TURN / len(table), table, period=TURN)

    def excess(self, angles: Floats) -> Marginal:
        """The distribution of the radius beyond the threshold."""
        values = {"scale": self.at(self.scale, angles), "shape": self.at(self.shape, angles)}
        return marginal("gpd", location=0.0).with_params(values)


@attrs.frozen
class Spar(JointModel):
    """Standardised sea states as an angle and a radius, whose tail is a GPD that changes with the angle.

    The angle runs from the first variable's axis towards the second's. The method describes the tails alone:
    the body is filled with one histogram for all angles, so that the model has a density and can sample.

    Values in bands, such as a hindcast's peak periods, are spread evenly over their cells. Nothing keeps the
    tail above Hs = 0, so a contour is cut there, with a notice.
    """

    variables: tuple[str, str] = option(("hs", "tz"), "Two names.")
    norm: Literal["L2", "L1"] = option("L2", "The radius: Euclidean, or the sum of the absolute values.")
    tail_share: float = option(
        0.1, "Of the radii, that lie above the threshold.", at_least=0.005, at_most=0.5
    )
    threshold: tuple[Basis, ...] = option((Spline(of=(ANGLE,), knots=32),), "Its bases, of `angle`.")
    scale: tuple[Basis, ...] = option((Spline(of=(ANGLE,), knots=24),), "Of the scale over the threshold.")
    shape: tuple[Basis, ...] = option((Spline(of=(ANGLE,), knots=8),), "Of the GPD's shape.")
    concentration: float = option(50.0, "Of the von Mises kernel for the angle.", above=0, at_most=5000)
    fitted: Radial | None = option(None, "What `fit` found, as a saved model holds it.")

    def __attrs_post_init__(self) -> None:
        if self.variables[0] == self.variables[1]:
            raise SeawayError(f"variables must be two different names, not {list(self.variables)}.")
        if any(basis.of != (ANGLE,) for basis in (*self.threshold, *self.scale, *self.shape)):
            raise SeawayError(f'the bases of spar are functions of its angle. Write of = "{ANGLE}".')

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables

    @property
    def capabilities(self) -> frozenset[str]:
        return super().capabilities | {RADIAL}

    def require_values(self) -> None:
        if self.fitted is None:
            raise SeawayError("the model has no tails yet. Call fit first.")

    def _fit(self, record: Record) -> Self:
        states, weights = _without_bands(record)
        centre = np.average(states, axis=0, weights=weights)
        spread = np.sqrt(np.average((states - centre) ** 2, axis=0, weights=weights))
        angles, radii = self._polar((states - centre) / spread)
        radii = radii.clip(min=1e-9)
        tail = fit_excesses(
            Record(columns={ANGLE: angles, "radius": radii}, weights=weights, units={ANGLE: "deg"}),
            "radius",
            threshold=self.threshold,
            scale=self.scale,
            shape=self.shape,
            quantile=1 - self.tail_share,
            relative=True,
            shape_spread=_SHAPE_SPREAD,
        )
        grid = np.arange(_ANGLES) * TURN / _ANGLES
        tables = {key: np.broadcast_to(row, _ANGLES).copy() for key, row in tail.at({ANGLE: grid}).items()}
        squares = (radii / np.interp(angles, grid, tables["threshold"], period=TURN)) ** 2
        body = np.histogram(squares, _BODY_CELLS, (0, 1), weights=weights)[0] + weights.mean() / 2
        density = circular_density(angles, weights, self.concentration, _ANGLES).clip(min=1e-300)
        found = Radial(centre=centre, spread=spread, body=body / body.sum(), density=density, **tables)
        account = Inference(
            estimator=f"penalised GPD of the highest {self.tail_share:.0%} of the radii at each angle",
            names=(),
            observations=record.states,
            smoothing_parameters=self._worth(tail.inference),
        )
        return attach(attrs.evolve(self, fitted=found), inference=account)

    def _worth(self, tail: Inference) -> float:
        """The parameters of the tail by their effect, and at most those of the other parts."""
        threshold = 1 + sum(len(basis.roughness(True)) for basis in self.threshold)
        kernel = np.sqrt(2 * np.pi * self.concentration)
        return float(4 + len(tail.names) + tail.smoothing_parameters + threshold + kernel + _BODY_CELLS - 1)

    @property
    def _found(self) -> Radial:
        self.require_values()
        assert self.fitted is not None
        return self.fitted

    def _polar(self, scaled: Floats) -> tuple[Floats, Floats]:
        return np.degrees(np.arctan2(scaled[:, 1], scaled[:, 0])) % TURN, self._length(scaled)

    def _length(self, points: Floats) -> Floats:
        return np.linalg.norm(points, 1 if self.norm == "L1" else 2, axis=1)

    def _states(self, angles: Floats, radii: Floats) -> Floats:
        rays = _rays(angles)
        return self._found.centre + self._found.spread * rays * (radii / self._length(rays))[:, None]

    def _radii(self, angles: Floats, beyond: Floats) -> Floats:
        """Those that are passed with some probabilities, each at its angle."""
        found, share = self._found, self.tail_share
        threshold = found.at(found.threshold, angles)
        below = np.append(0, np.cumsum(found.body)) / found.body.sum()
        squares = np.interp((1 - beyond) / (1 - share), below, np.linspace(0, 1, len(below)))
        return threshold * np.sqrt(squares) + found.excess(angles).isf(np.minimum(beyond / share, 1))

    def _angles(self, p: Floats) -> Floats:
        steps = np.linspace(0, TURN, 4 * _ANGLES + 1)
        mass = np.cumsum(self._found.at(self._found.density, (steps[1:] + steps[:-1]) / 2))
        return np.interp(p, np.append(0, mass) / mass[-1], steps)

    def exceedance_set(self, probability: float, count: int = 360) -> Floats:
        """Sea states all round, beyond which the radius lies with the same probability at every angle."""
        if not 0 < probability <= self.tail_share:
            raise SeawayError(
                f"spar describes the tails alone, up to a probability of {self.tail_share:g}, not "
                f"{probability:.3g}. Ask for a longer return period."
            )
        angles = np.arange(count) * TURN / count
        return self._states(angles, self._radii(angles, np.full(count, probability)))

    def _logpdf(self, x: Floats) -> Floats:
        found, share = self._found, self.tail_share
        angles, radii = self._polar((x - found.centre) / found.spread)
        threshold = found.at(found.threshold, angles)
        cell = (np.nan_to_num(radii / threshold).clip(max=1 - 1e-12) ** 2 * len(found.body)).astype(np.intp)
        with np.errstate(all="ignore"):
            body = np.log(
                (1 - share) * len(found.body) * found.body[cell] / found.body.sum() * 2 / threshold**2
            )
            tail = np.log(share / radii) + found.excess(angles).logpdf(radii - threshold)
        angular = found.at(found.density, angles) / found.density.mean() / (2 * np.pi)
        stretch = self._length(_rays(angles)) ** 2 / found.spread.prod()
        return np.log(angular * stretch) + np.where(radii < threshold, body, tail)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        angles = self._angles(rng.random(n))
        return self._states(angles, self._radii(angles, 1 - rng.random(n)))

    def weighted_states(
        self, probability: float, *, seed: int | np.random.Generator | None = 0
    ) -> tuple[Floats, Floats]:
        """A lattice in the angle's probability and in the logarithm of the radius's."""
        count = 2**17
        edges = np.geomspace(1, 1e-4 * min(probability, self.tail_share), count + 1)
        angles = self._angles((np.arange(count) * (np.sqrt(5) - 1) / 2) % 1)
        return self._states(angles, self._radii(angles, (edges[1:] + edges[:-1]) / 2)), -np.diff(edges)

    def curves(self, record: Record) -> list[Curve]:
        found = self._found
        states = np.column_stack([record[name] for name in self.names])
        angles, radii = self._polar((states - found.centre) / found.spread)
        cells = (angles // 10).astype(np.intp)
        filled = [cell for cell in range(36) if (cells == cell).sum() * self.tail_share >= 3]
        quantiles = [np.quantile(radii[cells == cell], 1 - self.tail_share) for cell in filled]
        if not filled or record.weights is not None:
            return []
        return [
            Curve(
                x_name="angle (deg)",
                y_name="threshold of the radius",
                x=10 * np.array(filled) + 5.0,
                y=np.array(quantiles),
                function=lambda at: found.at(found.threshold, at),
            )
        ]


def _without_bands(record: Record) -> tuple[Floats, Floats]:
    """The sea states and their weights, with equal values spread evenly over the cell that they stand for.

    Spectral bands and the classes of a table would otherwise put all radii of an angle on one value.
    """
    weights = np.ones(len(record)) if record.weights is None else record.weights
    rows = np.flatnonzero(weights > 0)
    copies = 1 if record.time is not None or record.weights is None else max(1, _TABLE_STATES // len(rows))
    rows, columns = rows.repeat(copies), []
    for name, step in zip(record.variables, _EVEN_STEPS, strict=True):
        values, cells, counts = np.unique(record[name][rows], return_inverse=True, return_counts=True)
        if len(values) < 2:
            raise SeawayError(f"{name} is constant ({values[0]:g}).")
        gaps = np.diff(values, prepend=-np.inf, append=np.inf)
        widths = np.minimum(gaps[:-1], gaps[1:]) * (counts > 1)
        columns.append(values[cells] + widths[cells] * (np.arange(len(rows)) * step % 1 - 0.5))
    return np.column_stack(columns), weights[rows] / copies


def _rays(angles: Floats) -> Floats:
    return np.column_stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))])
