"""Covariates of a record, and the columns that bases make of them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from seaway.interfaces.base import Spec, build, name_of
from seaway.interfaces.basis import Basis
from seaway.values.arrays import Flags, Floats, Indices, as_floats
from seaway.values.circular import TURN, resultant
from seaway.values.errors import SeawayError, unknown
from seaway.values.record import Record

SEASON, YEAR = "season", "year"
MOST_COLUMNS = 400
Columns: TypeAlias = Mapping[str, Floats]
Bases: TypeAlias = "Spec | Sequence[Spec]"
"""One basis as a table, such as {"use": "spline", "of": "wave_direction"}, or a list whose effects add up."""


def bases_of(specs: Bases) -> tuple[Basis, ...]:
    """A user's bases."""
    return tuple(build(Basis, spec) for spec in (specs if isinstance(specs, list | tuple) else [specs]))


def names_in(bases: Iterable[Basis]) -> tuple[str, ...]:
    """The covariates of some bases, once each."""
    return tuple(dict.fromkeys(name for basis in bases for name in basis.of))


def calendar_years(time: NDArray[np.datetime64]) -> Floats:
    """Times as years with a fraction, in which every month is a twelfth: 1 April 2001 is 2001.25."""
    month = time.astype("datetime64[M]")
    start, end = month.astype(time.dtype), (month + np.timedelta64(1, "M")).astype(time.dtype)
    return 1970 + (month.astype(np.int64) + (time - start) / (end - start)) / 12


def covariates_of(record: Record, names: Iterable[str]) -> dict[str, Floats]:
    """Variables of a record, and from its times the `year` and the `season`, which runs from 0 to 1."""
    found = {}
    for name in names:
        if name in record:
            found[name] = record[name]
        elif name not in (SEASON, YEAR):
            raise unknown("covariate", name, [*record.variables, SEASON, YEAR])
        elif record.time is None:
            raise SeawayError(f"the covariate {name} follows from the time, and the record has no times.")
        else:
            years = calendar_years(record.time)
            found[name] = years % 1 if name == SEASON else years
    return found


def periods_of(record: Record, names: Iterable[str]) -> dict[str, float]:
    """After how much each covariate that goes round a circle repeats."""
    circles = {name: TURN for name in names if name in record and record.is_angle(name)}
    return circles if SEASON in record else circles | {SEASON: 1.0}


def given_covariates(values: Mapping[str, ArrayLike], names: Sequence[str]) -> dict[str, Floats]:
    """A user's values of the named covariates, as columns of one length."""
    for name in names:
        if name not in values:
            raise SeawayError(f"give a value of {name}; the model depends on {', '.join(names)}.")
    columns = [as_floats(values[name], name).ravel() for name in names]
    if len({len(column) for column in columns} - {1}) > 1 or not all(np.isfinite(c).all() for c in columns):
        raise SeawayError(f"the values of {', '.join(names)} must be finite, and equally many or single.")
    return dict(zip(names, np.broadcast_arrays(*columns), strict=True))


def taken(columns: Columns, rows: Flags | Indices) -> dict[str, Floats]:
    """Some rows of each column."""
    return {name: column[rows] for name, column in columns.items()}


def thinned(length: int, count: int) -> Indices:
    """About so many even rows. Steps of the golden ratio never keep time with a day or a year."""
    return np.flatnonzero((np.arange(length) * (np.sqrt(5) - 1) / 2) % 1 * length < count)


def complete(columns: Columns, length: int) -> Flags:
    """The rows in which no column is missing."""
    return ~np.isnan(sum(columns.values(), np.zeros(length)))


@attrs.frozen
class Axis:
    """The map from a covariate to the position that a basis sees."""

    name: str
    origin: float
    span: float
    circular: bool

    @classmethod
    def of(cls, name: str, values: Floats, period: float | None, basis: Basis) -> Self:
        """Laid on the values to which a model is fitted."""
        if period is None and "line" not in basis.takes:
            raise SeawayError(f"the basis {name_of(basis)!r} is for angles and the season, not for {name}.")
        if period is not None and "circle" not in basis.takes:
            raise SeawayError(
                f"the basis {name_of(basis)!r} cannot take {name}, which goes round a circle. Use a spline."
            )
        if values.min() == values.max():
            raise SeawayError(f"the covariate {name} is constant ({values[0]:g}), so it explains nothing.")
        if period is None:
            return cls(name, float(values.min()), float(np.ptp(values)), False)
        mean = np.angle(resultant(values / period * TURN)) / (2 * np.pi) * period
        return cls(name, 0.0 if basis.fixed_origin else float(mean), period, True)

    def position(self, columns: Columns) -> Floats:
        """Of each row."""
        position = (columns[self.name] - self.origin) / self.span
        return position % 1 if self.circular else position


@attrs.frozen(eq=False)
class Term:
    """A basis on its covariates.

    Attributes:
        reduction: from the fitted coefficients to those of the basis, of which none may act as a constant.
    """

    basis: Basis
    axes: tuple[Axis, ...]
    reduction: Floats

    @classmethod
    def of(cls, basis: Basis, columns: Columns, periods: Mapping[str, float]) -> Self:
        """Laid on the covariates to which a model is fitted."""
        axes = tuple(Axis.of(name, columns[name], periods.get(name), basis) for name in basis.of)
        probes = [basis.columns(np.linspace(0, 1, 29), axis.circular) for axis in axes]
        size = int(np.prod([probe.shape[1] for probe in probes]))
        if size > MOST_COLUMNS:
            raise SeawayError(f"that basis has {size:,} functions, and the limit is {MOST_COLUMNS}.")
        if not all(np.allclose(probe.sum(axis=1), 1) for probe in probes):
            return cls(basis, axes, np.eye(size))
        return cls(basis, axes, np.linalg.qr(np.ones((size, 1)), mode="complete")[0][:, 1:])

    @property
    def label(self) -> str:
        """Its covariates, as a part of the names of its coefficients."""
        return "*".join(self.basis.of)

    def design(self, columns: Columns) -> Floats:
        """What multiplies each fitted coefficient, in each row."""
        factors = [self.basis.columns(axis.position(columns), axis.circular) for axis in self.axes]
        product = reduce(lambda a, b: (a[:, :, None] * b[:, None]).reshape(len(a), -1), factors)
        return product @ self.reduction

    def roughness(self) -> Floats:
        """Of the fitted coefficients. That of two covariates is the sum of the roughness along each."""
        matrices = [self.basis.roughness(axis.circular) for axis in self.axes]
        total = reduce(lambda a, b: np.kron(a, np.eye(len(b))) + np.kron(np.eye(len(a)), b), matrices)
        return self.reduction.T @ total @ self.reduction


@attrs.frozen(eq=False)
class Predictor:
    """A constant plus the effects of some terms: one parameter of a model, before its link."""

    name: str
    terms: tuple[Term, ...]

    @classmethod
    def of(cls, name: str, bases: Sequence[Basis], columns: Columns, periods: Mapping[str, float]) -> Self:
        """An infinite penalty leaves its term out."""
        if len({basis.of for basis in bases}) < len(bases):
            raise SeawayError(f"{name} has two bases of the same covariate. Keep one.")
        return cls(name, tuple(Term.of(b, columns, periods) for b in bases if b.penalty != "infinite"))

    @property
    def size(self) -> int:
        """The number of its coefficients."""
        return 1 + sum(term.reduction.shape[1] for term in self.terms)

    def design(self, columns: Columns) -> Floats:
        """What multiplies each coefficient, in each row; one row if there are no columns."""
        rows = max(map(len, columns.values()), default=1)
        return np.column_stack([np.ones(rows), *(term.design(columns) for term in self.terms)])
