"""The hybrid model of Qiao and Myers, contribution 7 of the contour benchmark."""

import contextlib
from typing import Self

import attrs
import numpy as np
from scipy import optimize
from scipy.special import expit, ndtri

from seaway import JointModel, Marginal, Record, SeawayError
from seaway.plugin import (
    Dependence,
    Floats,
    Indices,
    Inference,
    Parameter,
    Sample,
    attach,
    build,
    located,
    name_of,
    option,
)
from seaway.plugin.extremes import series_of
from seaway_plugins.joints.bins import Bins
from seaway_plugins.joints.conditional import Variable
from seaway_plugins.joints.hybrid_margin import FEWEST_BLOCKS, HybridMargin, Tail, solved
from seaway_plugins.joints.kernels import columns

FAMILIES = ("lognormal", "weibull2", "normal", "logistic", "gumbel")
FEWEST_BINS = 4
_SHARPNESS = 4.0
"""Of the passage from the lower part to the upper, per unit of normal score."""
_LOG_NORMAL_PEAK = -np.log(2 * np.pi) / 2


@attrs.frozen(eq=False)
class _Targets:
    """The quantiles of the second variable that a contour draws on, in the bins of the first.

    A bin weighs as the root of the number of blocks that reach it: the last are noisy, but matter most.
    """

    centres: Floats
    weights: Floats
    scores: Floats
    values: Floats


@attrs.frozen
class Hybrid(JointModel):
    r"""The first variable is empirical with tails from block maxima, and so is the second in each bin.

    For the upper and for the lower part of a contour, a two-parameter family is laid through the quantiles
    that the part needs, and its parameters follow a + b x^c. The normal score of the second variable is the
    upper part's where that is well above zero, and the lower part's well below.

    It needs 10 blocks in time, and is tuned to one `return_period`. This is contribution 7 of the contour
    benchmark. Where the paper is silent, seaway chooses as follows.

    - The blocks are quarters, which came nearer to the submitted contours than months, half-years or years.
    - Their maxima get a GEV by probability-weighted moments. The lower tail is the upper one of $-\ln x$, so
      it stays positive.
    - Three parameters allow for correlation in time: the mean size of a cluster where the tail begins, its
      limit far out, and the rate between the two.
    - The tail begins at the median block maximum, or at the 90% quantile if that is higher.
    - Five families stand for the paper's 14: lognormal, Weibull, normal, logistic and Gumbel. The one that is
      nearest to the bins' quantiles and holds round the contour is taken. One whose median then outgrows
      $x^{2.5}$ comes last.
    - The functions are fitted by least squares to the quantiles in bins of 10 sea states or more. A bin
      weighs as the root of the number of blocks that reach it. The exponent lies from -1 to 2 for a parameter
      of size, and up to 1 for others.
    """

    variables: tuple[str, str] = option(("hs", "tz"), "The independent variable, and the dependent one.")
    block_days: float | None = option(
        None, "Of the blocks whose extremes are fitted; a quarter, or a month under five years.", above=0
    )
    return_period: float = option(20.0, "In years: of the contour whose quantiles are matched.", above=0)
    families: tuple[Marginal, ...] | None = option(
        None, "To choose from, each with a probability paper; five common ones if not given."
    )
    bins: Bins | None = option(None, "The classes of the independent variable.")
    margin: HybridMargin | None = option(None, "Of the independent variable, which `fit` sets.")
    upper: Variable | None = option(None, "The upper part of the dependent variable, which `fit` sets.")
    lower: Variable | None = option(None, "The lower part.")
    first_bin: float = option(0.0, "Below it the parts stay as they are, since x^c may have a pole at 0.")

    def __attrs_post_init__(self) -> None:
        if len(set(self.variables)) != 2 or self.families == ():
            raise SeawayError("give two different `variables`, and at least one of any `families`.")
        for family in (*(self.families or ()), *(part.marginal for part in (self.upper, self.lower) if part)):
            if family.paper is None or len(family.params) != 2:
                raise SeawayError(
                    f"{name_of(family)} is no two-parameter family with a probability paper. "
                    f"Choose from {', '.join(FAMILIES)}."
                )

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables

    def parameters(self) -> dict[str, Parameter]:
        return {name: item for name, item in super().parameters().items() if not name.startswith("families.")}

    def require_values(self) -> None:
        if not (self.margin and self.margin.scores and self.upper and self.lower):
            raise SeawayError("the model has no marginal and no conditional parts. Call fit first.")
        super().require_values()

    def _fit(self, record: Record) -> Self:
        series = series_of(record, self.names[0])
        length = 24 * (self.block_days or 365.25 / (4 if series.years >= 5 else 12))
        blocks = ((series.hours - series.hours[0]) // length).astype(np.intp)
        weights = np.ones(len(record)) if record.weights is None else record.weights
        x, y = columns(record, self.names).T
        # The extremes of a block that is mostly a gap would be too mild.
        covered = (np.bincount(blocks, series.durations) >= 0.5 * length)[blocks]
        if len(np.unique(blocks[covered])) < FEWEST_BLOCKS:
            covered[:] = True
        with located(self.names[0]):
            margin = (self.margin or _bare()).fit(x[covered], weights[covered], blocks[covered])
        probability = series.state_hours / (self.return_period * 365.25 * 24)
        radius = float(-ndtri(min(probability, 0.01)))
        with located(self.names[1]):
            targets = self._targets(margin, radius, x, y, weights, blocks)
            upper, lower = self._closest(targets, margin, radius, positive=bool(y.min() >= 0))
        accounts = (("margin", margin), ("upper", upper), ("lower", lower))
        parts = [(name, part.inference) for name, part in accounts if part.inference]
        inference = Inference.of_parts(parts, estimator="hybrid", observations=record.states)
        return attach(
            self,
            margin=margin,
            upper=upper,
            lower=lower,
            first_bin=float(targets[0].centres[0]),
            inference=inference,
        )

    def _targets(
        self, margin: HybridMargin, radius: float, x: Floats, y: Floats, weights: Floats, blocks: Indices
    ) -> list[_Targets]:
        """In each bin, from the median out to the contour: for the upper part, then for the lower."""
        centres, counts, scores, values = [], [], [], []
        for centre, rows in (self.bins or Bins(min_count=10)).split(x, weights):
            reach = np.sqrt(max(radius**2 - margin.to_normal(np.array([centre]))[0] ** 2, 1))
            shares = np.outer([1, -1], np.linspace(0, 1, 12))
            try:
                z = reach * shares
                values.append(_bare().fit(y[rows], weights[rows], blocks[rows]).from_normal(z))
            except SeawayError:  # Too few storms reach the bin for tails, so it tells what it holds.
                sample = Sample.of({"y": y[rows]}, weights[rows])
                if len(sample.x) < 5:
                    continue
                z = min(reach, -ndtri(1 / max(sample.size, 5))) * shares
                values.append(np.interp(z, ndtri(sample.positions()), sample.x))
            centres.append(centre)
            counts.append(len(np.unique(blocks[rows])))
            scores.append(z)
        if len(centres) < FEWEST_BINS:
            raise SeawayError(
                f"too few data: only {len(centres)} bins of {self.names[0]} hold enough sea states, and "
                f"{FEWEST_BINS} are needed. Use a longer record, or set `bins` (width, min_count)."
            )
        bins = np.array(centres), np.sqrt(counts)
        return [_Targets(*bins, np.array(scores)[:, i], np.array(values)[:, i]) for i in (0, 1)]

    def _closest(
        self, targets: list[_Targets], margin: HybridMargin, radius: float, *, positive: bool
    ) -> list[Variable]:
        """The two parts of the family that misses the targets least, of those that hold round the contour."""
        power = build(Dependence, "power3")
        pairs = [
            [Variable(marginal=family, given=self.names[0], depends=dict.fromkeys(family.free, power))] * 2
            for family in self.families or (build(Marginal, name) for name in FAMILIES)
        ]
        angles, found = np.linspace(0, np.pi, 50), []
        for pair in [[self.upper, self.lower]] if self.upper and self.lower else pairs:
            with contextlib.suppress(SeawayError), np.errstate(all="ignore"):
                parts = [_through(part, target) for part, target in zip(pair, targets, strict=True)]
                given = np.maximum(margin.from_normal(radius * np.cos(angles)), targets[0].centres[0])
                high, low = (
                    part.at(given).from_normal(sign * radius * np.sin(angles))
                    for part, sign in zip(parts, (1, -1), strict=True)
                )
                misfit = sum(np.sum(misses**2) for misses in map(_misses, parts, targets))
                if np.isfinite([misfit, *high, *low]).all() and (low.min() > 0 or not positive):
                    found.append(((_runs_away(parts[0], targets[0], given.max()), misfit), parts))
        if not found:
            raise SeawayError(
                "no family gives parts that stay in their domains round the contour. Try other `bins` or "
                "`families`, or another model."
            )
        return min(found, key=lambda item: item[0])[1]

    def _parts(self, x: Floats) -> tuple[Marginal, Marginal]:
        assert self.upper and self.lower
        with located(self.names[1]):
            given = np.maximum(x, self.first_bin)
            return self.upper.at(given), self.lower.at(given)

    def _score(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The normal score of y given x, and the logarithm of its slope."""
        score, slopes = np.zeros(len(y)), []
        with np.errstate(all="ignore"):
            for part, sign in zip(self._parts(x), (1, -1), strict=True):
                z = part.to_normal(y)
                score += sign * np.logaddexp(0, sign * _SHARPNESS * z) / _SHARPNESS
                slope = np.log(expit(sign * _SHARPNESS * z)) + part.logpdf(y) + z**2 / 2 - _LOG_NORMAL_PEAK
                slopes.append(np.where(np.isinf(z), -np.inf, slope))
            return score, np.logaddexp(*slopes)

    def _scores(self, x: Floats) -> tuple[Floats, Floats]:
        """Both normal scores, and the logarithm of their Jacobian. NaN where the first is impossible."""
        assert self.margin is not None
        z, stretch = np.full(x.shape, np.nan), np.full(len(x), np.nan)
        z[:, 0] = self.margin.to_normal(x[:, 0])
        rows = np.isfinite(z[:, 0])
        z[rows, 1], slope = self._score(*x[rows].T)
        stretch[rows] = slope - self.margin.log_slope(z[rows, 0])
        return z, stretch

    def _logpdf(self, x: Floats) -> Floats:
        z, stretch = self._scores(x)
        return np.where(
            np.isinf(z).any(axis=1), -np.inf, 2 * _LOG_NORMAL_PEAK - (z**2).sum(axis=1) / 2 + stretch
        )

    def _to_normal(self, x: Floats) -> Floats:
        return self._scores(x)[0]

    def _from_normal(self, z: Floats) -> Floats:
        assert self.margin is not None
        x = self.margin.from_normal(z[:, 0])
        ends = np.sort([part.from_normal(z[:, 1]) for part in self._parts(x)], axis=0)

        def excess(y: Floats, rows: Indices) -> tuple[Floats, Floats]:
            score, slope = self._score(x[rows], y)
            return score - z[rows, 1], np.exp(slope)

        return np.column_stack([x, solved(excess, *ends)])


def _bare() -> HybridMargin:
    tail = Tail(maxima=build(Marginal, {"use": "gev", "estimator": "pwm"}))
    return HybridMargin(upper=tail, lower=tail)


def _through(part: Variable, target: _Targets) -> Variable:
    """A line on the family's paper in each bin, and the dependence functions through those lines."""
    family, paper = part.marginal, part.marginal.paper
    assert paper is not None
    axis = np.log if paper.logarithmic else np.asarray
    reduced, values = (
        axis(family.with_params(paper.parameters(0, 1)).from_normal(target.scores)),
        axis(target.values),
    )
    if not np.isfinite(values).all():
        raise SeawayError("the family cannot take these values.")
    lines = [paper.parameters(*np.polyfit(u, v, 1)[::-1]) for u, v in zip(reduced, values, strict=True)]
    depends = {
        name: function.fit(
            target.centres,
            np.array([line[name] for line in lines]),
            weights=target.weights,
            target=family.parameters()[name].domain,
        )
        for name, function in part.depends.items()
    }
    names = tuple(f"{name}.{key}" for name, function in depends.items() for key in function.free)
    part = _polished(attach(part, depends=depends), names, target)
    return attach(part, inference=Inference(estimator="", names=names, observations=0))


def _polished(part: Variable, names: tuple[str, ...], target: _Targets) -> Variable:
    """All coefficients together, nearest to the quantiles themselves.

    A free exponent follows the noise of the last bins, and a contour lies far beyond them. So the parameter
    that sets the size grows at most with the square, as a wind sea does, and the other one linearly.
    """
    limits: dict[str, tuple[float, float]] = {}
    for index, (name, item) in enumerate(part.marginal.parameters().items()):
        limits |= dict.fromkeys(
            (f"{name}.a", f"{name}.b"), (0.0 if item.domain.lower >= 0 else -np.inf, np.inf)
        )
        limits[f"{name}.c"] = (-1.0, 2.0 if item.unit and not index else 1.0)
    if not names:
        return part
    low, high = np.transpose([limits.get(name, (-np.inf, np.inf)) for name in names])

    def at(point: Floats) -> Variable:
        return part.with_params(dict(zip(names, point.tolist(), strict=True)))

    start = np.clip([part.params[name] for name in names], low, high)
    if not np.isfinite(_misses(at(start), target)).all():
        raise SeawayError("the family cannot follow the bins.")
    found = optimize.least_squares(
        lambda point: _misses(at(point), target),
        start,
        bounds=(low, high),
        x_scale="jac",
        max_nfev=60,
        ftol=1e-4,
    )
    return at(found.x)


def _runs_away(part: Variable, target: _Targets, farthest: float) -> bool:
    """Whether the median outgrows any such power beyond the last bin, as an exponential does."""
    last = target.centres[-1]
    near, far = part.at(np.array([last, farthest])).from_normal(np.zeros(2))
    return bool(0 < last < farthest and far > near * (farthest / last) ** 2.5 > 0)


def _misses(part: Variable, target: _Targets) -> Floats:
    given = np.repeat(target.centres, target.scores.shape[1])
    values = part.at(given).from_normal(target.scores.ravel()).reshape(target.values.shape)
    return (np.sqrt(target.weights)[:, None] * (values - target.values)).ravel()
