"""Environmental contours of sectors and seasons, each inside the contour of all sea states."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.covariates.divisions import Division, direction_of, seasons_of, sectors_of
from seaway.covariates.narrowed import Narrowed, Projected
from seaway.covariates.subsets import Request, subsets_of
from seaway.derived.contour_check import checked
from seaway.extremes.returns import as_list
from seaway.extremes.series import series_of
from seaway.extremes.tail import Tail, fit_tail
from seaway.inference.parametric import attach
from seaway.interfaces.base import Spec, build
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.directional import DIRECTIONAL, half_planes_of
from seaway.interfaces.joint import JointModel, as_record
from seaway.report.wording import worded
from seaway.values.arrays import Flags, Floats, Indices
from seaway.values.contour import Contour
from seaway.values.errors import SeawayError, announce, as_sentence, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice, about
from seaway.values.record import Record
from seaway.values.variables import PERIODS

FEWEST_STATES = 200
NOTABLE_CUT = 0.02
"""Of the whole contour's extent in some variable."""
_HALVINGS = 16


@attrs.frozen(eq=False, kw_only=True)
class SubsetContours:
    """The contours of one sector or season. Get them from `contours_by_sector` or `contours_by_season`.

    Attributes:
        label: the name of the sector or season.
        share_of_time: the share of the time that the sea spends in it. Return periods count all the time.
        record: its sea states.
        contours: by return period in years. One that could not be drawn is absent, and `warnings` says why.
        cuts: for each, how far it was pulled in to stay inside the whole record's contour, as a share of that
            contour's extent.
        warnings: the reasons to doubt these contours.
    """

    label: str
    share_of_time: float
    record: Record
    contours: Mapping[float, Contour]
    cuts: Mapping[float, float]
    warnings: tuple[str, ...]


def contours_by_sector(
    record: RecordSource,
    model: JointModel,
    method: Spec,
    return_periods: ArrayLike,
    *,
    sectors: int | Sequence[float] = 12,
    direction: str | None = None,
    seed: int = 0,
) -> list[SubsetContours]:
    r"""Draw contours for the sea states from each sector, inside those of the whole record.

    With a model of storm peaks, such as the default, each sector keeps the form of the whole record's tails,
    at the height and spread of its own highest storms. Its contour is then stretched to reach the sector's
    `passing` level. This needs 12 separate spells in the sector.

    Any other model is fitted anew to the sector's sea states, of which it needs 200. In a sector with the
    share $q$ of the time, a sea state of $D$ hours then has the probability $D / (8766\,T q)$ at the return
    period $T$. The notice `cut-contour` says when such a contour left the whole record's and was cut.

    Args:
        record: a record, or anything that `seaway.read` takes, with a direction.
        model: a joint model that was fitted to the whole record.
        method: the contour method, as a name, a table or a plugin.
        return_periods: in years.
        sectors: their number, with the first centred on north, or their edges in degrees.
        direction: the angle to divide by. By default it is `wave_direction`, or `wind_direction` for a model
            of wind without Hs.
        seed: of any random draws.

    Returns:
        The contours of each sector, clockwise.
    """
    record = as_record(record)
    division = sectors_of(sectors, direction_of(record, leading_of(model.names), direction))
    return _drawn(record, model, method, return_periods, division, seed)


def contours_by_season(
    record: RecordSource,
    model: JointModel,
    method: Spec,
    return_periods: ArrayLike,
    *,
    seasons: Mapping[str, Sequence[int]] | None = None,
    seed: int = 0,
) -> list[SubsetContours]:
    """Draw contours for each month or season, in the way of `contours_by_sector`.

    Args:
        record: a record, or anything that `seaway.read` takes, with times.
        model: a joint model that was fitted to the whole record.
        method: the contour method, as a name, a table or a plugin.
        return_periods: in years.
        seasons: the months of each season by its name, such as `{"winter": [12, 1, 2]}`. By default each
            month stands alone.
        seed: of any random draws.

    Returns:
        The contours of each month or season.
    """
    return _drawn(as_record(record), model, method, return_periods, seasons_of(seasons), seed)


def _drawn(
    record: Record, model: JointModel, spec: Spec, return_periods: ArrayLike, division: Division, seed: int
) -> list[SubsetContours]:
    method, periods = build(ContourMethod, spec), as_list(return_periods, "return periods").tolist()
    with quietly():
        wholes = [method.compute(model, return_period=period, seed=seed) for period in periods]
    splitter = Splitter(record, model, division, partial(fit_tail, record), seed)
    found = splitter.contours(method, wholes)
    announce(
        [*splitter.warnings, *(text for subset in found for text in about(subset.label, subset.warnings))]
    )
    return found


class Splitter:
    """One model's record, divided. Each subset is fitted once, however many contours are drawn.

    `tails` gives the all-year tail of a variable, which the subsets of a model of storm peaks share out.
    """

    def __init__(
        self, record: Record, model: JointModel, division: Division, tails: Callable[[str], Tail], seed: int
    ) -> None:
        self.tails = tails
        self.whole, self.model, self.division, self.seed = record, model, division, seed
        own = [division.covariate] if division.covariate in record else []
        self.record = record.select(dict.fromkeys([*model.names, *own]))
        self.classes: Indices = division.of_rows(self.record)
        self.weights = np.ones(len(self.record)) if self.record.weights is None else self.record.weights
        self.shares = np.bincount(self.classes, self.weights, len(division.labels)) / self.weights.sum()
        self._fits: dict[int, JointModel] = {}

    @property
    def warnings(self) -> list[Notice]:
        """Of sea states that lack the covariate."""
        states = self.whole.select(self.model.names)
        if len(self.record) == len(states):
            return []
        name = leading_of(self.model.names)
        high = np.quantile(states[name], 0.99)
        share, in_storms = (
            1 - len(self.record) / len(states),
            1 - np.sum(self.record[name] >= high) / np.sum(states[name] >= high),
        )
        text = (
            f"The {worded(self.division.covariate)} is missing in {share:.1%} of all sea states, and in "
            f"{in_storms:.1%} of the highest 1%. The sectors' contours and shares of time rest on the other "
            "sea states."
        )
        return [Notice(text, code="missing-covariate", serious=bool(in_storms > min(share + 0.15, 0.5)))]

    def contours(self, method: ContourMethod, wholes: Sequence[Contour]) -> list[SubsetContours]:
        """Those of each subset, for the return periods of the whole's contours."""
        if not all(whole.closed for whole in wholes):
            raise SeawayError(
                f"an open curve has no inside, in which those of {self.division.noun}s could lie."
            )
        borrows = all(whole.counts_storms for whole in wholes) and DIRECTIONAL in self.model.capabilities
        with quietly():
            tops = self._tops(wholes) if borrows else None
            return [self._subset(index, method, wholes, tops) for index in range(len(self.shares))]

    def _subset(
        self, index: int, method: ContourMethod, wholes: Sequence[Contour], tops: Floats | None
    ) -> SubsetContours:
        rows = self._rows(index)
        contours, cuts, warnings = {}, {}, []
        for column, whole in enumerate(wholes):
            period = whole.return_period
            try:
                if tops is None:
                    own = method.compute(self._fitted(index, rows), return_period=period, seed=self.seed)
                else:
                    own = method.compute(
                        self._narrowed(index, rows, period), return_period=period, seed=self.seed
                    )
                    own = _stretched(own, leading_of(own.variables), tops[index, column])
                inside, cuts[period] = _cut(own, whole, rows)
            except SeawayError as error:
                warnings.append(Notice(f"No contour could be drawn. {as_sentence(error)}", code="no-contour"))
                continue
            contours[period] = checked(attrs.evolve(inside, warnings=()), rows)
            warnings += _doubts(contours[period], cuts[period])
        return SubsetContours(
            label=self.division.labels[index],
            share_of_time=float(self.shares[index]),
            record=rows,
            contours=contours,
            cuts=cuts,
            warnings=tuple(dict.fromkeys(warnings)),
        )

    def _rows(self, index: int) -> Record:
        """The subset's sea states, which stand for all the observed time."""
        rows, share = self.record.take(self.classes == index), float(self.shares[index]) or 1.0
        spacing = rows.spacing_hours or rows.state_hours
        return attrs.evolve(
            rows,
            columns={name: rows[name] for name in self.model.names},
            time_share=share * rows.time_share,
            spacing_hours=None if spacing is None else spacing / share,
        )

    def _fitted(self, index: int, rows: Record) -> JointModel:
        if max(len(rows), rows.states) < FEWEST_STATES:
            raise SeawayError(f"too few data: a model of its own takes {FEWEST_STATES} sea states.")
        if index not in self._fits:
            self._fits[index] = self.model.fit(rows)
        return self._fits[index]

    def _narrowed(self, index: int, rows: Record, period: float) -> JointModel:
        whole, *subsets = self._projected
        due = (self.record.observed_years or 0.0) / period
        planes = subsets[index].within(whole, half_planes_of(self.model, period, None), due)
        narrowed = Narrowed(variables=self.model.names, planes={period: planes})
        return attach(
            narrowed, state_hours=self.model.state_hours, units=self.model.units, time_share=rows.time_share
        )

    @cached_property
    def _projected(self) -> list[Projected]:
        """The peaks of all sea states, and then of each subset."""
        record = self.record
        if record.time is None or record.observed_years is None:
            raise SeawayError("storms cannot be told apart in a record without times.")
        planes = half_planes_of(self.model, 10.0, None)
        with np.errstate(all="ignore"):
            points = planes.forward(np.column_stack([record[name] for name in self.model.names]))
        hours, possible = (
            (record.time - record.time[0]) / np.timedelta64(1, "h"),
            np.isfinite(points).all(axis=1),
        )
        chosen = [possible, *(possible & (self.classes == index) for index in range(len(self.shares)))]
        return [
            Projected.of(points[rows], hours[rows], planes.normals, record.observed_years) for rows in chosen
        ]

    def _tops(self, wholes: Sequence[Contour]) -> Floats:
        """The subsets' levels of the leading variable, as in `[extremes]`; shape (subsets, contours)."""
        name = leading_of(self.model.names)
        request = Request(np.array([whole.return_period for whole in wholes]), seed=self.seed)
        found = subsets_of(
            series_of(self.whole, name),
            self.tails(name).return_levels,
            self.division,
            request,
        )
        levels = (
            found.passing
            if self.division.noun == "sector"
            else [each.level for each in found.levels.values()]
        )
        return levels / found.whole.level * [whole[name].max() for whole in wholes]


def leading_of(names: Sequence[str]) -> str:
    """The variable of a model whose storms its sectors follow."""
    return next((name for name in ("hs", "wind_speed") if name in names), names[0])


def _stretched(contour: Contour, name: str, top: float) -> Contour:
    """With its upper half stretched along one variable to reach a level; as it is if there is none."""
    low, high = contour[name].min(), contour[name].max()
    if not top > low:
        return contour
    pivot = (low + min(high, top)) / 2
    stretch = partial(_stretch, contour.variables, name, pivot)
    factor = (top - pivot) / (high - pivot)
    region = partial(_inside_moved, contour, partial(stretch, 1 / factor))
    pieces = tuple(stretch(factor, piece) for piece in contour.pieces)
    return attrs.evolve(contour, pieces=pieces, region=region if len(contour.variables) > 2 else None)


def _stretch(names: tuple[str, ...], name: str, pivot: float, factor: float, states: Floats) -> Floats:
    """Periods follow hs at a constant steepness, or the contour would lose its steepest seas."""
    states, column = states.copy(), names.index(name)
    upper = states[:, column] > pivot
    moved = pivot + (states[upper, column] - pivot) * factor
    if name == "hs":
        periods = np.isin(names, PERIODS)
        states[np.ix_(upper, periods)] *= np.sqrt(moved / states[upper, column])[:, None]
    states[upper, column] = moved
    return states


def _inside_moved(contour: Contour, back: Callable[[Floats], Floats], states: Floats) -> Flags:
    return contour.contains(back(states))


def _inside_both(first: Contour, second: Contour, states: Floats) -> Flags:
    return first.contains(states) & second.contains(states)


def _cut(contour: Contour, whole: Contour, rows: Record) -> tuple[Contour, float]:
    """The contour with its points outside the whole's pulled in towards the subset's usual sea state."""
    usual = np.array([np.median(rows[name]) for name in contour.variables])
    if not whole.contains(usual)[0]:
        raise SeawayError("its usual sea state lies outside the contour of the whole record.")
    flat = len(usual) == 2
    pieces = [_refined(piece) for piece in contour.pieces] if flat else list(contour.pieces)
    pulled = [_pulled_in(piece, usual, whole.contains) for piece in pieces]
    moved = np.abs(np.concatenate(pulled) - np.concatenate(pieces)) / np.ptp(whole.points, axis=0)
    region = None if flat else partial(_inside_both, contour, whole)
    return attrs.evolve(contour, pieces=tuple(pulled), region=region), float(moved.max())


def _refined(ring: Floats) -> Floats:
    """With no side longer than a fiftieth of its extent, so that none strays far outside when cut."""
    sides = np.roll(ring, -1, axis=0) - ring
    parts = np.ceil(50 * np.abs(sides / np.ptp(ring, axis=0)).max(axis=1)).astype(np.intp).clip(min=1)
    steps = np.concatenate([np.arange(count) / count for count in parts])
    return ring.repeat(parts, axis=0) + sides.repeat(parts, axis=0) * steps[:, None]


def _pulled_in(points: Floats, centre: Floats, contains: Callable[[Floats], Flags]) -> Floats:
    outside = ~contains(points)
    reach, low, high = points[outside] - centre, np.zeros((outside.sum(), 1)), np.ones((outside.sum(), 1))
    for _ in range(_HALVINGS if outside.any() else 0):
        middle = (low + high) / 2
        inside = contains(centre + middle * reach)[:, None]
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    pulled = points.copy()
    pulled[outside] = centre + low * reach
    return pulled


def _doubts(contour: Contour, cut: float) -> Iterator[Notice]:
    """What holds for the whole's contour too, such as a long extrapolation, is not said again."""
    period = f"{contour.return_period:g}-year"
    if any(Notice.of(text).code == "contradicted" for text in contour.warnings):
        text = f"The observed sea states exceed the {period} contour far more often than they should."
        yield Notice(text, code="contradicted", serious=True)
    if cut > NOTABLE_CUT and not contour.counts_storms:
        text = (
            f"The {period} contour reached beyond that of the whole record, and was cut there. Either it "
            "was too large, or the whole record's is too small."
        )
        yield Notice(text, code="cut-contour")
