"""The response of a linear structure, from its amplitude operator and the waves' spectrum."""

import copy
from collections.abc import Iterable
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.interfaces.base import name_of
from seaway.interfaces.joint import JointModel
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.registry.specs import structure
from seaway.response import doubts
from seaway.response import moments as sums
from seaway.response.base import Response, SeaStates, States, columns_of, names_in, rows_of
from seaway.response.course import ANGLE, DIRECTION, Course, at_each_angle, counted_course, neighbours
from seaway.response.frequencies import HIGHEST, LOWEST
from seaway.response.moments import Moments
from seaway.response.response_spectrum import response_spectrum
from seaway.response.seas import ROW, SYSTEMS, completed, sea_of, total_words, whole_systems
from seaway.response.settings import GivenHeadings, Linear, course_keys
from seaway.response.short_term import Maximum, ShortTerm, mixed
from seaway.response.transfer import Operator, Transfer
from seaway.values.arrays import Floats, Indices, as_floats, as_number
from seaway.values.errors import SeawayError, announce
from seaway.values.measured_spectra import MeasuredSpectra
from seaway.values.notices import Notice
from seaway.values.operators import Motions, ResponseOperator
from seaway.values.record import Record
from seaway.values.variables import PERIODS

MOST_EXACT = 2000
"""More sea states than this are interpolated."""
_BLOCK = 300_000


class LinearResponse(Response):
    """A Gaussian response whose spectrum is the waves' times the square of a gain. Get one from `linear`.

    Attributes:
        unit: that of the response, or an empty text if it is unknown.
    """

    def __init__(self, operator: Operator | Motions, settings: Linear) -> None:
        self._settings, self._transfer = settings, Transfer(operator, settings)
        self._moments = Moments(self._transfer, settings)
        self._course = self._own_course(settings.course())
        self._spectra: MeasuredSpectra | None = None
        self.unit = self._transfer.unit
        if self._moments.is_zero:
            raise SeawayError(
                f"the operator is zero from {LOWEST:g} to {HIGHEST:g} rad/s, so there is no response. Check "
                "its amplitudes, and the unit of its frequencies."
            )

    def _integrate(self) -> None:
        """The lattices in a pickle of the first release name this method. They are dropped unused."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_operator" in state:  # Pickled by the first release, which kept other integrals.
            state = vars(LinearResponse(state["_operator"], state["_settings"]))
        vars(self).update(state)

    @property
    def operator(self) -> ResponseOperator | None:
        """The table of the motion, at the point if one was given; None for a function."""
        return self._transfer.table

    def turned(
        self, *, heading: GivenHeadings | None = None, vessel_heading: GivenHeadings | str | None = None
    ) -> Self:
        """The same response on another course. This is quick, since the two share their integrals.

        Args:
            heading, vessel_heading: one of the two, in degrees, as in `linear`.

        Returns:
            The response on that course.
        """
        fields = {field.name: getattr(self._settings, field.name) for field in attrs.fields(Linear)}
        other = copy.copy(self)
        other._settings = structure(fields | course_keys(heading, vessel_heading), Linear, "")
        other._course = self._own_course(other._settings.course())
        return other

    def with_headings_of(self, record: Record) -> Self:
        """Prepare a response with a `vessel_heading` for a joint model, which has no directions.

        A study does this by itself.

        Args:
            record: sea states with a `wave_direction`.

        Returns:
            The response with the headings that the record has in each class of Hs, since storms have their
            own directions.
        """
        if self._course is None or not self._course.compass:
            return self
        _, rows = self._over(record)
        weights = np.ones(len(rows)) if rows.weights is None else rows.weights
        states, weights = at_each_angle(self._course, rows.columns, weights)
        other = copy.copy(self)
        other._course = counted_course(states["hs"], self._course.headings(states), weights)
        return other

    def gain(self, omega: ArrayLike, *, heading: float | None = None) -> Floats:
        """The amplitude of the response to regular waves of 1 m amplitude.

        Args:
            omega: the waves' frequencies, in rad/s.
            heading: that of the waves on the vessel, in degrees; the response's own if not given.

        Returns:
            The amplitude at each frequency, with any scale and derivative, in the response's unit.
        """
        at = as_floats(omega, "the frequencies")
        gains = self._transfer.gains(at.ravel())
        if self._transfer.is_directional:
            angle = (
                self._one_heading({"hs": np.zeros(1)}) if heading is None else as_number(heading, "heading")
            )
            lower, upper, fraction = neighbours(self._transfer.headings, np.asarray(angle))
            gains = np.sqrt((1 - fraction) * gains[:, lower] ** 2 + fraction * gains[:, upper] ** 2)
        return gains.reshape(at.shape)

    def spectrum(self, state: SeaStates) -> MeasuredSpectrum:
        """The spectrum of the response in one sea state, for `waves.simulate` or `fatigue.spectral_cycles`.

        Args:
            state: the sea state, such as `{"hs": 7, "tz": 9}`.

        Returns:
            A tabulated spectrum, by the frequency of encounter in rad/s.
        """
        columns = self._columns(state)
        if columns["hs"].size != 1:
            raise SeawayError("a spectrum is that of one sea state. Take one at a time.")
        _, name, *_ = self._variables(columns)
        waves = self._settings.spectrum.for_sea_states(columns["hs"].item(), **{name: columns[name].item()})
        self._short_term(columns, exact=True)  # This refuses a heading that the operator lacks.
        return response_spectrum(self._transfer, waves, self._settings, self._one_heading(columns))

    def short_term(self, states: SeaStates) -> ShortTerm:
        """The response within each of some sea states.

        Args:
            states: a record, a DataFrame, or a dict of numbers or arrays, such as `{"hs": 7, "tz": 9}`.

        Returns:
            The standard deviation and the period of the response in each. With several headings, they have a
            last axis for those.
        """
        spectra = states.spectra if isinstance(states, Record) else None
        offered = self._offered(states)
        own, columns = self._using(offered, spectra)
        hs, period = (columns[name] for name in own._variables(columns)[:2])
        if ((hs < 0) | ((period <= 0) & (hs > 0)) | np.isinf(hs + period)).any():
            raise SeawayError("hs must be 0 or more, and a period above 0, in every sea state.")
        found = own._sums(own._open_angles(columns), exact=hs.size <= MOST_EXACT)
        totals = np.nansum(found.reshape(-1, sums.WIDTH), axis=0)
        unsure = own._doubts_of(totals / totals[0], columns) if totals[0] > sums.CALM else []
        announce([*own._notices, *unsure])
        return attrs.evolve(own._statistics(found), sea=own._sea)

    def _over(self, record: Record) -> tuple[Self, Record]:
        own, rows, _ = self._placed(record)
        return own, rows

    def _placed(self, record: Record) -> tuple[Self, Record, Indices]:
        """The same, with the place in the record of each row that is kept."""
        offered = completed(record.columns, record.spectra)
        own, columns = self._using(offered, record.spectra)
        names = self._variables(offered)
        place = np.arange(len(record), dtype=float)
        rows = attrs.evolve(record, columns=offered | {ROW: place}, spectra=None).select([*names, ROW])
        kept = rows[ROW].astype(np.intp)
        lost = int((~np.isnan(offered["hs"] + offered[names[1]])).sum()) - len(rows)
        if lost:
            text = (
                f"{lost:,} sea states lack {' or '.join(names[2:])}, and were left out. {len(rows):,} remain."
            )
            own._notices += (Notice(text, code="no-direction", serious=lost > len(rows) / 10),)
        return own, attrs.evolve(rows, columns=rows_of(columns, kept)), kept

    def _over_model(self, model: JointModel) -> Self:
        own = copy.copy(self)
        own._sea = total_words(self._variables(model.names)[1], self._settings)
        own._notices = self._left_by(model, spectra=True)
        return own

    def _left_by(self, model: JointModel, *, spectra: bool) -> tuple[str, ...]:
        counted = self._course is not None and len(self._course.edges) > 0
        return doubts.left_by_model(model, spectra=spectra, directions=not counted)

    def _using(self, offered: States, spectra: MeasuredSpectra | None) -> tuple[Self, dict[str, Floats]]:
        """The response to the best that some sea states offer, and the columns of theirs that it reads."""
        names = self._variables(offered)
        turns = self._transfer.is_directional and bool(self._transfer.known.all())
        sea = sea_of(offered, spectra, names[1], self._settings, turns=turns)
        columns = {name: offered[name] for name in names} | sea.columns
        own = copy.copy(self)
        own._spectra, own._sea = spectra, sea.words
        own._notices = (
            *sea.notices,
            *doubts.unused_directions(self._transfer, self._settings, offered, columns),
        )
        if spectra is not None and ROW in columns:
            own._notices += doubts.unmeasured(
                self._moments, spectra, columns["hs"], columns[names[1]], names[1]
            )
        return own, columns

    def _offered(self, states: SeaStates) -> dict[str, Floats]:
        if isinstance(states, Record):
            return completed(states.columns, states.spectra)
        known = names_in(states)
        parts = [name for name in (DIRECTION, *SYSTEMS[0], *SYSTEMS[1]) if name in known]
        derived = completed(dict.fromkeys(parts, np.zeros(1)), None)
        names = [name for name in self._variables([*known, *derived]) if name in known]
        return completed(columns_of(states, list(dict.fromkeys([*names, *parts]))), None)

    def _variables(self, available: Iterable[str]) -> tuple[str, ...]:
        known = list(available)
        wanted = [self._settings.period] if self._settings.period else PERIODS
        period = next((name for name in wanted if name in known), None)
        if "hs" not in known or period is None:
            raise SeawayError(
                f"a response operator needs hs and {' or '.join(wanted)}, but the sea states have "
                f"{', '.join(map(str, known))}."
            )
        needs = self._course.needs if self._course else ()
        missing = [name for name in needs if name not in known]
        if missing:
            raise SeawayError(
                f"`vessel_heading` needs {' and '.join(missing)}, which the sea states lack. Give `heading`, "
                "relative to the waves; or for a model, take the response's `with_headings_of(record)`."
            )
        return "hs", period, *needs

    def _short_term(self, states: States, *, exact: bool) -> ShortTerm:
        return self._statistics(self._sums(self._open_angles(states), exact=exact))

    def _maximum(self, states: States, hours: float, *, exact: bool) -> Maximum:
        if self._course is None or not self._course.is_open(states):
            return super()._maximum(states, hours, exact=exact)
        return mixed(self._short_term(states, exact=exact), self._course.chances(states["hs"]), hours)

    def _doubts(self, states: States, shares: Floats) -> list[str]:
        states, shares = at_each_angle(self._course, states, shares)
        found = self._sums(states, exact=len(shares) <= MOST_EXACT)
        return self._doubts_of(shares @ np.nan_to_num(found / found[:, :1]), states)

    def _own_course(self, given: Course | None) -> Course | None:
        """A response that is the same from all sides has none, and a table of one heading has that one."""
        own = self._transfer.own_headings
        if given is None and own is not None and len(own) == 1:
            return Course(compass=False, angles=own, probabilities=np.ones((1, 1)))
        return given if self._transfer.is_directional or own is not None else None

    def _headings(self, states: States) -> Floats:
        if self._course is not None:
            return self._course.headings(states)
        if self._transfer.is_directional:
            raise SeawayError(
                "the response depends on the heading. Give `heading` (180 is head seas), a list or a table "
                "of them, or `vessel_heading` with a record that has the waves' direction."
            )
        return np.zeros(states["hs"].shape)

    def _one_heading(self, states: States) -> float:
        course = self._course
        if course is not None and (course.is_open(states) or set(course.needs) - set(states)):
            raise SeawayError("this is for one `heading`. Give one, as with `turned(heading=180)`.")
        return self._headings(states).item()

    def _open_angles(self, states: States) -> States:
        """With a last axis for the course's angles, if the sea states may each have several."""
        if self._course is None or not self._course.is_open(states):
            return states
        columns = {name: column[..., None] for name, column in states.items()} | {ANGLE: self._course.angles}
        return dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))

    def _sums(self, states: States, *, exact: bool) -> Floats:
        found = np.empty((states["hs"].size, sums.WIDTH))
        for rows in (slice(start, start + _BLOCK) for start in range(0, len(found), _BLOCK)):
            found[rows] = self._block_sums({key: column.flat[rows] for key, column in states.items()}, exact)
        return found.reshape(*states["hs"].shape, sums.WIDTH)

    def _block_sums(self, flat: States, exact: bool) -> Floats:
        """Each sea state takes the best description that it has: its spectrum, its systems, or its total."""
        name = self._variables(flat)[1]
        heading = self._headings(flat)
        direction = flat.get(DIRECTION, np.full(heading.shape, np.nan))
        found, rest = np.empty((len(heading), sums.WIDTH)), np.ones(len(heading), bool)
        if ROW in flat and self._spectra is not None:
            rest = np.isnan(flat[ROW] + flat["hs"])
            rows = flat[ROW][~rest].astype(np.intp)
            found[~rest] = self._moments.of_spectra(self._spectra, rows, heading[~rest], direction[~rest])
        elif self._settings.sea != "total" and all(key in flat for keys in SYSTEMS for key in keys[:2]):
            rest = ~whole_systems(flat)
            found[~rest] = self._of_systems(rows_of(flat, ~rest), heading[~rest], direction[~rest], exact)
        found[rest] = self._moments.of_family(
            flat["hs"][rest], flat[name][rest], name, heading[rest], exact=exact
        )
        return found

    def _of_systems(self, states: States, heading: Floats, direction: Floats, exact: bool) -> Floats:
        total = np.zeros((len(heading), sums.WIDTH))
        for height, period, own in SYSTEMS:
            present = (states[height] > 0) & (states[period] > 0)
            hs, tp = np.where(present, states[height], 0), np.where(present, states[period], 10)
            aside = np.nan_to_num(states.get(own, direction) - direction)
            total += self._moments.of_family(hs, tp, "tp", heading - aside, exact=exact)
        return total

    def _statistics(self, found: Floats) -> ShortTerm:
        m0, m1, m2, m4 = np.moveaxis(found[..., :4], -1, 0)
        return ShortTerm(
            std=np.where(m0 < sums.CALM, 0, np.sqrt(m0)),
            tz=2 * np.pi * np.sqrt(m0 / m2),
            mean=self._settings.mean,
            alpha1=np.minimum(m1 / np.sqrt(m0) / np.sqrt(m2), 1),
            alpha2=np.minimum(m2 / np.sqrt(m0) / np.sqrt(m4), 1),
        )

    def _doubts_of(self, shares: Floats, states: States) -> list[str]:
        return doubts.about_sums(self._transfer, self._settings, shares, self._variables(states)[1])

    def __repr__(self) -> str:
        return f"<LinearResponse to {name_of(self._settings.spectrum)} seas>"
