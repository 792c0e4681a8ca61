"""A rising function that carries a hindcast's values to those that would have been measured."""

from typing import Literal, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.climate.skill import HEIGHTS
from seaway.interfaces.joint import as_record
from seaway.values.arrays import Floats, as_floats
from seaway.values.errors import SeawayError
from seaway.values.inputs import RecordSource
from seaway.values.record import Record
from seaway.values.variables import PERIODS, quantity

Form: TypeAlias = Literal["linear", "power"]
_PERIODS = (*PERIODS, "tm", "tp_sea", "tp_swell")


@attrs.frozen(kw_only=True)
class Correction:
    """The function that turns a hindcast's values into those that would have been measured.

    Get one from `calibrate`. Call it on values, or `apply` it to a record.

    Attributes:
        variable: the one that it corrects.
        form: "linear" for $a + bx$, or "power" for $ax^b$.
        a, b: the coefficients, for values in the unit of the variable.
        lowest: the least value that it was fitted to. Below it, a line is bent to pass through zero.
    """

    variable: str
    form: Form
    a: float
    b: float
    lowest: float = 0.0

    def __call__(self, values: ArrayLike) -> Floats:
        """The corrected values."""
        x = as_floats(values, self.variable)
        if self.form == "power":
            return self.a * x**self.b
        if not self.lowest:
            return self.a + self.b * x
        return np.where(x < self.lowest, x * (self.a / self.lowest + self.b), self.a + self.b * x)

    def apply(self, sea: RecordSource, /) -> Record:
        """Correct a whole record.

        If Hs is corrected, the other heights change by the same factor and the periods by its root, so each
        sea state keeps its steepness. Spectra would no longer fit, and are dropped.

        Args:
            sea: a record, or anything that `seaway.read` takes.

        Returns:
            A corrected copy of the record.
        """
        record = as_record(sea)
        old = record[self.variable]
        new = self(old)
        columns = {**record.columns, self.variable: new}
        if self.variable != "hs":
            return attrs.evolve(record, columns=columns)
        factors = np.divide(new, old, out=np.ones(len(old)), where=old > 0)
        columns |= {name: record[name] * factors for name in (*HEIGHTS[1:], "hmax") if name in columns}
        columns |= {name: record[name] * np.sqrt(factors) for name in _PERIODS if name in columns}
        return attrs.evolve(record, columns=columns, spectra=None)

    def __str__(self) -> str:
        if self.form == "power":
            return f"{self.a:.4g} {self.variable}^{self.b:.4g}"
        return f"{self.a:.4g} + {self.b:.4g} {self.variable}"


def fit_correction(variable: str, form: Form, model: Floats, observed: Floats) -> Correction:
    """By least squares; for a power law, in the logarithms of the values above zero."""
    if form == "power":
        if quantity(variable).lower < 0 and min(model.min(), observed.min()) < 0:
            raise SeawayError(f"{variable} has values below zero, so the form must be linear.")
        positive = (model > 0) & (observed > 0)
        x, y = np.log(model[positive]), np.log(observed[positive])
    else:
        x, y = model, observed
    if len(x) < 2 or np.ptp(x) == 0 or np.ptp(y) == 0:
        raise SeawayError(f"{variable} hardly varies in one of the records, so no correction follows.")
    b, a = map(float, np.polyfit(x, y, 1))
    if form == "power":
        return Correction(variable=variable, form=form, a=float(np.exp(a)), b=b)
    usable = model[(model > 0) & (a + b * model > 0)]
    bent = quantity(variable).lower == 0 and len(usable)
    return Correction(variable=variable, form=form, a=a, b=b, lowest=float(usable.min()) if bent else 0.0)
