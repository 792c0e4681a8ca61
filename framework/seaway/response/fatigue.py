"""Long-term fatigue: the damage of a sea state, averaged over all sea states."""

from collections.abc import Mapping
from contextlib import suppress

import attrs
import numpy as np

from seaway.fatigue.life import FatigueLife
from seaway.fatigue.named_curve import CurveLike, sn_curve
from seaway.interfaces.joint import JointModel
from seaway.response.base import Response, States
from seaway.response.climate import Shares, as_sea, climate_of, defined, observed_climate, shares_of
from seaway.response.damage import DEFAULT_METHOD, METHODS, Method, method_name
from seaway.values.arrays import Floats
from seaway.values.coverage import thin_seasons
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, announce
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR

TOLERANCE = 0.02
UNOBSERVED = 0.25
"""A larger share of the damage from seas higher than any in the record draws a warning."""
DISAGREEMENT = 1.25
SHORTFALL = 0.9
SHORTEST_LIFE = 0.01
_PROBABILITY = 1e-4
"""Sea states this rare are resolved by plain draws; a Rosenblatt transform reaches 10,000 times further."""


@attrs.frozen(eq=False, kw_only=True)
class LongTermFatigue(Plotted):
    """The expected fatigue damage of a year. Get it from `long_term_fatigue`.

    Attributes:
        damage: the damage of a year. Failure is expected at a sum of 1.
        error: the 95% limit of the error of the integration, and not of the method or the model.
        method: the spectral method that gave the damage.
        by_method: the damage by each of the usual methods that apply.
        life: its distribution, in years. `life.predicted` is 1 / `damage`.
        shares: which sea states do the damage.
        units: those of the sea states.
        sea: in words, what was used of the sea states.
        warnings: any reasons for doubt.
    """

    damage: float
    error: float
    method: str
    by_method: Mapping[str, float]
    life: FatigueLife
    shares: Shares = attrs.field(repr=False)
    units: Mapping[str, str] = attrs.field(repr=False)
    sea: str = ""
    warnings: tuple[str, ...]


def long_term_fatigue(
    response: Response,
    sea: JointModel | RecordSource,
    /,
    *,
    curve: CurveLike,
    method: Method = DEFAULT_METHOD,
    seed: int | np.random.Generator | None = 0,
) -> LongTermFatigue:
    """The fatigue damage of a year, summed over all sea states.

    Damage adds up, so it does not matter how sea states follow each other, nor how long they last. Cycles
    from one sea state to another are left out.

    There is a warning if the method gives a tenth less than Dirlik's, if a model's damage differs from its
    record's by a factor of 1.25, if a quarter of it comes from higher seas than were observed, or if the
    record has thin seasons.

    Args:
        response: a Gaussian stress, in the curve's unit.
        sea: a joint model, a record or a scatter table, whose sea states stand at the middles of its classes.
        curve: an `SNCurve`, the name of one, or a table of its keys.
        method: a `damage` plugin that needs only the moments of the spectrum, such as "dirlik",
            "tovo-benasciutti", "wirsching-light" or "narrow-band".
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The damage of a year, the life, and the sea states that do the damage.
    """
    response, source = as_sea(sea, response)
    curve, name = sn_curve(curve), method_name(method)

    def yearly(states: States, exact: bool = False) -> Floats:
        return response._short_term(states, exact=exact).damage(curve, hours=HOURS_PER_YEAR, method=method)

    climate = climate_of(source, response, _PROBABILITY, yearly, seed)
    load = response._short_term(climate.states, exact=False)
    damages = defined(load.damage(curve, hours=HOURS_PER_YEAR, method=method), climate.states)
    terms = climate.weights * damages
    total, by_method = float(terms.sum()), {}
    for other in METHODS:
        with suppress(SeawayError):
            by_method[other] = float(climate.weights @ load.damage(curve, hours=HOURS_PER_YEAR, method=other))
    by_method[name] = total
    shares, error, warnings = terms / (total or 1), 0.0, []
    if total:
        error = climate.spread(terms) + total * climate.check(damages, lambda states: yearly(states, True))
        if climate.lost:  # What lies beyond the points is taken to do the most that any of them does.
            error += climate.lost * float(damages.max())
        warnings += climate.doubts(response, shares)
    warnings += _size_doubts(total, error, name, by_method.get(DEFAULT_METHOD, 0))
    if isinstance(source, Record):
        warnings += thin_seasons(source)
    elif source.record is not None and total:
        seen = observed_climate(source.record, response)
        warnings += _model_doubts(total, float(seen.weights @ yearly(seen.states)))
        warnings += _height_doubts(source.record, climate.states, shares)
    announce(warnings)
    return LongTermFatigue(
        damage=total,
        error=error,
        method=name,
        by_method=by_method,
        life=FatigueLife(damage_rate=total, log10_scatter=curve.log10_scatter),
        shares=shares_of(climate, response, shares),
        units=climate.units,
        sea=response._sea,
        warnings=tuple(warnings),
    )


def _size_doubts(total: float, error: float, method: str, usual: float) -> list[str]:
    doubts: list[str] = []
    if error > TOLERANCE * total:
        text = f"The damage is integrated only to within {error / total:.0%}."
        doubts.append(Notice(text, "integration-error"))
    if total < SHORTFALL * usual:
        text = (
            f"The method {method} gives {1 - total / usual:.0%} less damage than {DEFAULT_METHOD}, and may "
            "be unsafe."
        )
        doubts.append(Notice(text, "low-damage"))
    question = "Are the response and the curve in one unit?"
    if not total:
        doubts.append(Notice(f"No sea state does any damage. {question}", "no-damage"))
    elif total >= 1 / SHORTEST_LIFE:
        doubts.append(Notice(f"The life is a few days or less. {question}", "short-life"))
    return doubts


def _model_doubts(total: float, observed: float) -> list[str]:
    if observed / DISAGREEMENT <= total <= observed * DISAGREEMENT:
        return []
    text = (
        f"The model's damage of {total:.3g} a year is far from the {observed:.3g} of its own record. Rely on "
        "that of the record."
    )
    return [Notice(text, "poor-fit")]


def _height_doubts(record: Record, states: States, shares: Floats) -> list[str]:
    share = shares[states["hs"] > record["hs"].max()].sum() if "hs" in record else 0
    text = f"{share:.0%} of the damage comes from higher seas than any in the record."
    return [Notice(text, "unobserved-seas")] if share > UNOBSERVED else []
