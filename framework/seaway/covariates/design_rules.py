"""Rules that turn the rates of sectors or seasons into a set of design values (Forristall 2004)."""

from collections.abc import Callable

import attrs
import numpy as np

from seaway.covariates.curves import Rates
from seaway.values.arrays import Floats

CAP = 1.05


@attrs.frozen(eq=False, kw_only=True)
class DesignSet:
    """One design value for each sector or season. Get one from `Subsets.design`.

    Attributes:
        rule: the name of the design rule.
        return_period: the one that the set is meant for, in years.
        levels: in the unit of the variable, and in the order of the subsets. A level is NaN where storms are
            too rare to give one.
        composite_return_period: the mean time in years between storms that exceed the value of their own
            sector or season. This is how safe a structure is that is built to just these values.
    """

    rule: str
    return_period: float
    levels: Floats
    composite_return_period: float


def design_levels(rates: Rates, rule: str, frequency: float, cap: float) -> tuple[Floats, float]:
    """The levels of a rule for a yearly frequency, and the frequency at which any of them is passed."""
    whole = float(rates.total().levels_of(np.array([frequency]))[0, 0])
    levels = RULES[rule](rates, frequency, whole, cap)
    return levels, _composite(rates, levels)


def _composite(rates: Rates, levels: Floats) -> float:
    """Where there is no level, every storm passes it."""
    return float(rates.at(np.nan_to_num(levels, nan=rates.levels[0])[:, None]).sum())


def _levels(rates: Rates, frequency: float) -> Floats:
    return rates.levels_of(np.array([frequency]))[:, 0]


def _with_storms(rates: Rates) -> int:
    return int(np.count_nonzero(rates.rates[:, 0]))


def _plain(rates: Rates, frequency: float, whole: float, cap: float) -> Floats:
    return _levels(rates, frequency)


def _equal_risk(rates: Rates, frequency: float, whole: float, cap: float) -> Floats:
    return _levels(rates, frequency / _with_storms(rates))


def _norsok(rates: Rates, frequency: float, whole: float, cap: float) -> Floats:
    return np.minimum(_levels(rates, frequency * min(2 / _with_storms(rates), 1)), whole)


def _capped(rates: Rates, frequency: float, whole: float, cap: float) -> Floats:
    """Those at the cap take the risk that they have there, and the others share the rest equally."""
    top = whole + (cap - 1) * abs(whole)
    least, most = rates.at(np.array([top]))[:, 0], rates.rates[:, 0]
    shares = np.unique(np.concatenate([least, most, [0.0]]))
    totals = np.clip(shares[:, None], least, most).sum(axis=1)
    return np.minimum(_levels(rates, float(np.interp(frequency, totals, shares))), top)


RULES: dict[str, Callable[[Rates, float, float, float], Floats]] = {
    "plain": _plain,
    "equal-risk": _equal_risk,
    "norsok": _norsok,
    "capped": _capped,
}
