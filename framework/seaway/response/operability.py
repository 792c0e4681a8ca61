"""Operability: the share of the time in which a vessel's responses all stay within their limits."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import attrs
import numpy as np

from seaway.interfaces.joint import as_record
from seaway.registry.specs import structure
from seaway.response.base import States
from seaway.response.course import ANGLE, Course
from seaway.response.operators import LinearResponse
from seaway.response.seas import completed
from seaway.response.seen import sampled_doubts
from seaway.response.short_term import ShortTerm
from seaway.values.arrays import Flags, Floats, as_number
from seaway.values.coverage import thin_seasons
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce, quoted, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import about, merged
from seaway.values.record import Record
from seaway.values.variables import LARGEST

if TYPE_CHECKING:
    import pandas as pd

Measure = Literal["rms", "significant", "maximum"]
ALL = "all"
"""The column of all criteria together."""
EVEN_HEADINGS = tuple(np.arange(0.0, 360, 30).tolist())
_MEASURES = {"rms": "rms", "significant": "significant amplitude", "maximum": "most probable maximum"}
_PERIODS = np.arange(3.0, 21.0)
_LOWEST_HS, _HALVINGS = 1e-3, 20


@attrs.frozen(eq=False)
class Criterion:
    """A limit on a response. It holds in the sea states in which the response is at most that.

    Attributes:
        response: from `linear`.
        limit: the highest value that is allowed, in the response's unit.
        measure: what is limited. "rms" is the standard deviation and "significant" twice that, both as single
            amplitudes about the mean. "maximum" is the most probable largest value, with the mean.
        hours: the time that a "maximum" is taken over.
    """

    response: LinearResponse
    limit: float = attrs.field(kw_only=True)
    measure: Measure = attrs.field(kw_only=True)
    hours: float = attrs.field(default=3.0, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.response, LinearResponse):
            raise SeawayError(f"a criterion needs a response from `linear`, not {quoted(self.response)}.")
        if self.measure not in _MEASURES:
            raise unknown("measure", self.measure, _MEASURES)
        as_number(self.limit, "limit", above=0)
        as_number(self.hours, "hours", above=0)

    def values(self, record: Record) -> Floats:
        """The limited measure over time, on the response's one heading.

        Args:
            record: the sea states.

        Returns:
            Its value in each, in the response's unit; NaN where it is unknown.
        """
        found = self._of(self.response.short_term(record))
        if found.ndim > 1:
            raise SeawayError("a series of responses needs one `heading` or `vessel_heading`, not several.")
        return found

    def _of(self, load: ShortTerm) -> Floats:
        if self.measure == "maximum":
            return load.largest(hours=self.hours)
        return load.std if self.measure == "rms" else 2 * load.std

    def __str__(self) -> str:
        within = f" in {self.hours:g} h" if self.measure == "maximum" else ""
        return f"{_MEASURES[self.measure]}{within} at most {self.limit:g} {self.response.unit}".rstrip()


@attrs.frozen(eq=False, kw_only=True)
class Operability(Plotted):
    """The shares of the time, from 0 to 1, in which criteria hold. Get them from `operability`.

    Attributes:
        overall: the share for all criteria together, averaged over the headings by their probabilities.
        by_heading: a row for each heading in degrees, a column for each criterion, and "all" for them
            together.
        by_month: all criteria together, by month from 1 to 12 and by heading; None without times.
        limiting_hs: the highest Hs in m of a single wave system in which all criteria hold, by period in s
            and by the waves' heading. It is infinite where no sea breaks one.
        governing: the criterion that sets each limiting Hs.
        criteria: those that were judged, by name.
        compass: whether the headings of `by_heading` and `by_month` are where the bow points. Otherwise they
            are those of the waves on the vessel, with 180 for head seas, as they always are in `limiting_hs`.
        sea: in words, what was used of the sea states.
        warnings: any reasons for doubt.
    """

    overall: float
    by_heading: "pd.DataFrame" = attrs.field(repr=False)
    by_month: "pd.DataFrame | None" = attrs.field(repr=False)
    limiting_hs: "pd.DataFrame" = attrs.field(repr=False)
    governing: "pd.DataFrame" = attrs.field(repr=False)
    criteria: Mapping[str, Criterion] = attrs.field(repr=False)
    compass: bool
    sea: str
    warnings: tuple[str, ...]


def operability(
    criteria: Mapping[str, Criterion],
    sea: RecordSource,
    /,
    *,
    headings: float | Sequence[float] | Mapping[float, float] | None = None,
    vessel_headings: float | Sequence[float] | Mapping[float, float] | None = None,
    periods: Sequence[float] | None = None,
) -> Operability:
    """The share of the time in which a vessel's responses stay within their limits.

    Args:
        criteria: each `Criterion`, by name.
        sea: a record or a scatter table.
        headings, vessel_headings: as `heading` and `vessel_heading` of `linear`, in degrees. Without either,
            they are those of the responses. If those have none, there are twelve, on the compass if the
            record has the waves' direction.
        periods: those of the limiting Hs, in s; 3 to 20 if not given. They are of the kind that the responses
            use.

    Returns:
        The shares by criterion, heading and month, and the limiting Hs.
    """
    import pandas as pd

    _check_criteria(criteria)
    record = as_record(sea)
    keys = _course_keys(criteria, record, headings, vessel_headings)
    turned = {name: attrs.evolve(c, response=c.response.turned(**keys)) for name, c in criteria.items()}
    course = next(iter(turned.values())).response._settings.course()
    assert course is not None
    judged = {name: _judged(criterion, record, course) for name, criterion in turned.items()}
    known = np.all([item.known for item in judged.values()], axis=0)
    if not known.any():
        raise SeawayError("no sea state has all that the responses need.")
    holds = {name: item.holds[known] for name, item in judged.items()}
    holds[ALL] = np.all(list(holds.values()), axis=0)
    weights = (np.ones(len(record)) if record.weights is None else record.weights)[known]
    labels = [course.variable] if course.variable else course.angles
    index = pd.Index(labels, name="vessel_heading" if course.compass else "heading")
    by_heading = pd.DataFrame({name: weights @ flags / weights.sum() for name, flags in holds.items()}, index)
    by_month = None if record.time is None else _by_month(record.time[known], weights, holds[ALL], index)
    first = next(iter(turned.values())).response
    period = first._variables(completed(record.columns, record.spectra))[1]
    limits, governing = _limiting(criteria, period, _PERIODS if periods is None else periods, course)
    found = Operability(
        overall=float(course.probabilities[0] @ by_heading[ALL].to_numpy()),
        by_heading=by_heading,
        by_month=by_month,
        limiting_hs=limits,
        governing=governing,
        criteria=turned,
        compass=course.compass,
        sea="; ".join(dict.fromkeys(item.sea for item in judged.values())),
        warnings=merged([*_all_doubts(judged), *thin_seasons(record.take(known))]),
    )
    announce(found.warnings)
    return found


@attrs.frozen(eq=False)
class _Judged:
    """One criterion over all rows of a record: where it is known, and where it holds on each heading."""

    known: Flags
    holds: Flags
    sea: str
    doubts: list[str]


def _check_criteria(criteria: Mapping[str, Criterion]) -> None:
    if (
        not isinstance(criteria, Mapping)
        or not criteria
        or not all(isinstance(c, Criterion) for c in criteria.values())
    ):
        raise SeawayError(
            'give the criteria by name, as in {"roll": Criterion(roll, limit=2, measure="rms")}.'
        )
    if ALL in criteria:
        raise SeawayError(f"{ALL!r} stands for all criteria together. Give that one another name.")


def _course_keys(
    criteria: Mapping[str, Criterion], record: Record, headings: object, vessel_headings: object
) -> dict[str, Any]:
    if headings is not None or vessel_headings is not None:
        return {"heading": headings, "vessel_heading": vessel_headings}
    responses = [criterion.response for criterion in criteria.values()]
    own = [{key: getattr(r._settings, key) for key in ("heading", "vessel_heading")} for r in responses]
    given = [keys for keys in own if any(value is not None for value in keys.values())]
    if any(keys != given[0] for keys in given):
        raise SeawayError(
            "the responses have different headings. Give `headings` or `vessel_headings` for all."
        )
    if given:
        return given[0]
    return usual_course(responses, record)


def usual_course(responses: Sequence[LinearResponse], record: Record) -> dict[str, tuple[float, ...]]:
    """Twelve headings, on the compass if the record has directions; or those of a table that has fewer."""
    for transfer in (response._transfer for response in responses):
        if transfer.own_headings is not None and not (transfer.has_headings and transfer.known.all()):
            return {"heading": tuple(transfer.own_headings.tolist())}
    if not any(response._transfer.is_directional for response in responses):
        return {"heading": (180.0,)}
    columns = completed(record.columns, record.spectra)
    directions = columns.get("wave_direction") if "hs" in columns else None
    directed = (
        directions is not None and np.isfinite(directions).sum() > 0.9 * np.isfinite(columns["hs"]).sum()
    )
    return {"vessel_heading" if directed else "heading": EVEN_HEADINGS}


def _judged(criterion: Criterion, record: Record, course: Course) -> _Judged:
    response, rows, places = criterion.response._placed(record)
    known, holds = np.zeros(len(record), bool), np.zeros((len(record), len(course.angles)), bool)
    known[places] = True
    variances = np.zeros((len(rows), len(course.angles)))
    for column, angle in enumerate(course.angles):
        load = response._short_term({**rows.columns, ANGLE: np.full(len(rows), angle)}, exact=False)
        holds[places, column], variances[:, column] = criterion._of(load) <= criterion.limit, load.std**2
    shares = variances.sum(axis=1) * (1 if rows.weights is None else rows.weights)
    doubts = sampled_doubts(response, rows, shares)
    return _Judged(known, holds, response._sea, [*response._notices, *doubts])


def _by_month(time: np.ndarray, weights: Floats, holds: Flags, headings: "pd.Index") -> "pd.DataFrame":
    import pandas as pd

    in_month = weights * (time.astype("datetime64[M]").astype(int) % 12 == np.arange(12)[:, None])
    with np.errstate(invalid="ignore"):
        shares = in_month @ holds / in_month.sum(axis=1, keepdims=True)
    return pd.DataFrame(shares, pd.RangeIndex(1, 13, name="month"), headings)


def _all_doubts(judged: Mapping[str, _Judged]) -> list[str]:
    return [text for name, item in judged.items() for text in about(name, item.doubts)]


def _limiting(
    criteria: Mapping[str, Criterion], name: str, periods: Sequence[float] | Floats, course: Course
) -> tuple["pd.DataFrame", "pd.DataFrame"]:
    import pandas as pd

    rows = np.array(
        [
            as_number(period, "each period", at_least=1, at_most=60)
            for period in structure(periods, tuple[float, ...], "periods")
        ]
    )
    headings = np.array(EVEN_HEADINGS, float) if course.compass else course.angles
    period, heading = (axis.ravel() for axis in np.meshgrid(rows, headings, indexing="ij"))
    each = np.array(
        [_highest_hs(criterion, {name: period, ANGLE: heading}) for criterion in criteria.values()]
    )
    names = np.where(np.isinf(each.min(axis=0)), "", np.array(list(criteria))[each.argmin(axis=0)])
    axes = pd.Index(rows, name=name), pd.Index(headings, name="heading")
    return pd.DataFrame(each.min(axis=0).reshape(len(rows), -1), *axes), pd.DataFrame(
        names.reshape(len(rows), -1), *axes
    )


def _highest_hs(criterion: Criterion, states: States) -> Floats:
    """Where the criterion first breaks. That is searched for, as a spectrum's shape may change with hs."""
    response = criterion.response.turned(heading=np.unique(states[ANGLE]).tolist())

    def breaks(log_hs: Floats) -> Flags:
        return (
            criterion._of(response._short_term({**states, "hs": np.exp(log_hs)}, exact=False))
            > criterion.limit
        )

    ladder = np.linspace(np.log(_LOWEST_HS), np.log(LARGEST["hs"]), 40)
    broken = np.array([breaks(np.full(len(states[ANGLE]), step)) for step in ladder])
    first = broken.argmax(axis=0)
    low, high = ladder[np.maximum(first - 1, 0)], ladder[first]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        above = breaks(middle)
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return np.select([broken[0], broken.any(axis=0)], [0.0, np.exp(low)], np.inf)
