"""The calibration of a hindcast against measurements, checked on years that it was not fitted to."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import attrs
import numpy as np

from seaway.climate.correction import Correction, Form, fit_correction
from seaway.climate.skill import Pairs, paired, skill_of, storm_peaks
from seaway.interfaces.joint import as_record
from seaway.report.wording import worded
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, announce, located, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record
from seaway.values.variables import HOURS_PER_YEAR, STANDARD

if TYPE_CHECKING:
    import pandas as pd

Match: TypeAlias = Literal["quantiles", "peaks"]
FEWEST_PAIRS, FEWEST_STORMS = 200, 10
MATCHED = np.arange(1, 100) / 100
"""The probabilities of the quantiles that a correction is fitted to."""
_SHOWN = np.concatenate([MATCHED, [0.995, 0.998, 0.999, 0.9995, 0.9999]])
_POOR, _DRIFT = 0.7, 0.1
"""A lower correlation draws a notice, and so does a larger step in the yearly ratios."""
_NEAR = 0.05
"""Corrected storm peaks that are within this share of the measured ones draw none."""


@attrs.frozen(eq=False, kw_only=True)
class Calibration:
    """A hindcast compared with measurements, and its correction. Get one from `calibrate`.

    An error is the hindcast's value minus the measured one, in the unit of the variable.

    Attributes:
        correction: fitted to all pairs. Call it on values, or `apply` it to a record.
        skill: for each variable of the raw hindcast, the number of `pairs`, the `bias`, the `rmse`, the
            `correlation`, and the `scatter_index`, which is the standard deviation of the errors over the
            measured mean. Errors of directions go round north.
        fits: `a` and `b` of this and other fits, and what each makes of the hindcast's `largest` value.
        quantiles: the `observed`, `raw` and `corrected` values, by probability.
        peaks: the same at the peak of each storm, by time.
        withheld: each half of the years, raw and as corrected by a fit to the other half alone. `peak_ratio`
            is the mean storm peak over the measured one. The table is empty if the pairs are too few to
            halve.
        by_year: the number of `pairs`, and the `ratio` of the raw mean to the measured one.
        warnings: the reasons to doubt the correction.
    """

    correction: Correction
    skill: "pd.DataFrame" = attrs.field(repr=False)
    fits: "pd.DataFrame" = attrs.field(repr=False)
    quantiles: "pd.DataFrame" = attrs.field(repr=False)
    peaks: "pd.DataFrame" = attrs.field(repr=False)
    withheld: "pd.DataFrame" = attrs.field(repr=False)
    by_year: "pd.DataFrame" = attrs.field(repr=False)
    warnings: tuple[str, ...]


def calibrate(
    hindcast: RecordSource,
    measured: RecordSource,
    /,
    *,
    variable: str = "hs",
    form: Form = "linear",
    match: Match = "quantiles",
) -> Calibration:
    """Compare a hindcast with measurements, and fit a correction of one variable.

    Pass both records through `seaway.screen` first. The record with the shorter sea states is averaged over
    those of the other, Hs by its energy. Storms are found above the 98% quantile of both records together,
    and each record's peak is its largest value within 24 hours.

    These notices may come:

    - `poor-match`: the records have a correlation below 0.7.
    - `short-overlap`: they share less than about a year.
    - `correction-fails`: the correction makes the storm peaks of withheld years worse.
    - `unchecked-correction`: there are no years to withhold.
    - `correction-drifts`: the yearly ratio of the two records has a step of more than 0.1.
    - `wind-height`: the height of the wind is not stated for both.

    Args:
        hindcast: the record to correct, or anything that `seaway.read` takes. It needs times.
        measured: the measurements from the same place, likewise.
        variable: the one to correct.
        form: "linear" for $a + bx$, or "power" for $ax^b$, where $x$ is the hindcast's value.
        match: "quantiles" fits the quantiles of both records from 1 to 99%, and "peaks" their sorted storm
            peaks.

    Returns:
        The correction, the skill of the hindcast, and a test on withheld years.

    Raises:
        SeawayError: if the records share fewer than 200 times, or their winds are at different heights.

    Examples:
        >>> import numpy as np
        >>> from seaway import climate
        >>> time = np.arange("2001", "2006", np.timedelta64(3, "h"), dtype="datetime64[h]")
        >>> hs = 2 * np.random.default_rng(0).weibull(2, len(time))
        >>> found = climate.calibrate({"time": time, "hs": 0.8 * hs}, {"time": time, "hs": hs})
        >>> print(round(found.correction.b, 3), found.correction([8.0]).round(2))
        1.25 [10.]
    """
    import pandas as pd

    for key, value, known in (("form", form, get_args(Form)), ("match", match, get_args(Match))):
        if value not in known:
            raise unknown(key, value, known)
    model, observed = as_record(hindcast), as_record(measured)
    pairs = _pairs(model, observed, variable)
    correction = _fitted(pairs, variable, form, match)
    skill, peaks = _skill(model, observed, variable), storm_peaks(pairs)
    shown = _SHOWN[(1 - _SHOWN) * len(pairs) >= 1]
    raw, true = (np.quantile(values, shown) for values in (pairs.model, pairs.observed))
    withheld = _withheld(pairs, variable, form, match)
    means = pd.DataFrame({"model": pairs.model, "observed": pairs.observed}).groupby(pairs.years)
    by_year = pd.DataFrame({"pairs": means.size(), "ratio": means["model"].mean() / means["observed"].mean()})
    found = Calibration(
        correction=correction,
        skill=skill,
        fits=_fits(pairs, variable, float(np.nanmax(model[variable]))),
        quantiles=_compared(raw, true, correction, pd.Index(shown, name="probability")),
        peaks=_compared(peaks.model, peaks.observed, correction, pd.Index(peaks.time, name="time")),
        withheld=withheld,
        by_year=by_year.rename_axis("year"),
        warnings=(
            *_record_doubts(model, observed, pairs, skill, variable),
            *_withheld_doubts(withheld),
            *(_drift(by_year) if pairs.observed.min() >= 0 else ()),
        ),
    )
    announce(found.warnings)
    return found


def _pairs(model: Record, observed: Record, variable: str) -> Pairs:
    for title, record in (("the hindcast", model), ("the measurements", observed)):
        with located(title):
            record.select([variable])
            if record.time is None:
                raise SeawayError("there are no times to pair the records by.")
    if model.is_angle(variable):
        raise SeawayError(f"{variable} is an angle, which has no quantiles to correct. `skill` has its bias.")
    if variable == "wind_speed" and _heights_differ(model, observed):
        raise SeawayError(
            f"the hindcast's wind is at {model.wind.height:g} m and the measured one at "
            f"{observed.wind.height:g} m. Carry one to the height of the other first."
        )
    pairs = paired(model, observed, variable)
    if len(pairs) < FEWEST_PAIRS:
        spans = [
            " to ".join(map(str, r.time[[0, -1]].astype("M8[D]")))
            for r in (model, observed)
            if r.time is not None
        ]
        raise SeawayError(
            f"the records have {variable} at {len(pairs)} common times, and a calibration needs "
            f"{FEWEST_PAIRS}. The hindcast runs from {spans[0]}, and the measurements from {spans[1]}."
        )
    return pairs


def _heights_differ(model: Record, observed: Record) -> bool:
    heights = {model.wind.height, observed.wind.height}
    return len(heights) > 1 and None not in heights


def _fitted(pairs: Pairs, variable: str, form: Form, match: Match) -> Correction:
    if match == "quantiles":
        return fit_correction(
            variable, form, *(np.quantile(x, MATCHED) for x in (pairs.model, pairs.observed))
        )
    peaks = storm_peaks(pairs)
    if len(peaks) < FEWEST_STORMS:
        raise SeawayError(f"a fit to peaks needs {FEWEST_STORMS} storms, and the records share {len(peaks)}.")
    return fit_correction(variable, form, np.sort(peaks.model), np.sort(peaks.observed))


def major_axis(variable: str, model: Floats, observed: Floats) -> Correction:
    """The reduced major axis: the line that gives the model the observed mean and deviation."""
    slope = float(observed.std() / model.std())
    return Correction(
        variable=variable, form="linear", a=float(observed.mean() - slope * model.mean()), b=slope
    )


def _fits(pairs: Pairs, variable: str, largest: float) -> "pd.DataFrame":
    import pandas as pd

    fits = {}
    for match in get_args(Match):
        for form in get_args(Form):
            try:
                fits[f"{match}, {form}"] = _fitted(pairs, variable, form, match)
            except SeawayError:  # It is only shown for comparison.
                continue
    fits["reduced major axis"] = major_axis(variable, pairs.model, pairs.observed)
    fits["least squares on the pairs"] = fit_correction(variable, "linear", pairs.model, pairs.observed)
    rows = {key: {"a": fit.a, "b": fit.b, "largest": float(fit(largest))} for key, fit in fits.items()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("fit")


def _skill(model: Record, observed: Record, variable: str) -> "pd.DataFrame":
    import pandas as pd

    rows = {}
    for name in dict.fromkeys([variable, *STANDARD]):
        held = all(name in record and np.isfinite(record[name]).any() for record in (model, observed))
        if held and not (name == "wind_speed" and _heights_differ(model, observed)):
            pairs = paired(model, observed, name)
            if len(pairs) > 1:
                rows[name] = skill_of(pairs.model, pairs.observed, is_angle=model.is_angle(name))
    return pd.DataFrame.from_dict(rows, orient="index").reindex(list(rows)).rename_axis("variable")


def _compared(model: Floats, observed: Floats, correction: Correction, index: Any) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame({"observed": observed, "raw": model, "corrected": correction(model)}, index=index)


def _withheld(pairs: Pairs, variable: str, form: Form, match: Match) -> "pd.DataFrame":
    """The two halves meet at the New Year nearest the middle."""
    import pandas as pd

    years, rows, fits = pairs.years, [], []
    cut = min(np.unique(years), key=lambda year: abs(np.mean(years < year) - 0.5))
    halves = [pairs.take(years < cut), pairs.take(years >= cut)]
    if min(map(len, halves)) >= FEWEST_PAIRS:
        try:
            fits = [_fitted(half, variable, form, match) for half in reversed(halves)]
        except SeawayError:  # A half has too few storms, which leaves the correction unchecked.
            fits = []
    for half, fit in zip(halves, fits, strict=False):
        span, peaks = f"{half.years[0]}-{half.years[-1]}", storm_peaks(half)
        rows.append({"years": span, "hindcast": "raw"} | _errors(half, peaks, half.model, peaks.model))
        rows.append(
            {"years": span, "hindcast": "corrected"} | _errors(half, peaks, fit(half.model), fit(peaks.model))
        )
    keys = ["years", "hindcast", "bias", "rmse", "storms", "peak_ratio", "peak_rmse"]
    return pd.DataFrame(rows, columns=keys).set_index(keys[:2])


def _errors(pairs: Pairs, peaks: Pairs, values: Floats, tops: Floats) -> dict[str, Any]:
    found = skill_of(values, pairs.observed) | {"storms": len(peaks)}
    if len(peaks):
        found["peak_ratio"] = tops.mean() / peaks.observed.mean()
        found["peak_rmse"] = skill_of(tops, peaks.observed)["rmse"]
    return found


def _record_doubts(
    model: Record, observed: Record, pairs: Pairs, skill: "pd.DataFrame", variable: str
) -> Iterator[Notice]:
    correlation = skill.loc[variable, "correlation"]
    if not correlation >= _POOR:
        yield Notice(
            f"The hindcast and the measurements of {worded(variable)} have a correlation of only "
            f"{correlation:.2f}, so the correction cannot be trusted. Check that both are from the same "
            "place and in the same time zone.",
            "poor-match",
            serious=True,
        )
    if "wind_speed" in skill.index and None in (model.wind.height, observed.wind.height):
        yield Notice(
            "The height of the wind is not stated for both records, so its bias may only reflect a "
            "difference in height. Give `wind_height` for each.",
            "wind-height",
            serious=variable == "wind_speed",
        )
    years = len(pairs) * float(np.median(np.diff(pairs.hours))) / HOURS_PER_YEAR
    if years < 0.9:
        yield Notice(
            f"The hindcast and the measurements share only {365 * years:.0f} days. The correction may not "
            "hold in other seasons or in large storms.",
            "short-overlap",
            serious=True,
        )


def _withheld_doubts(withheld: "pd.DataFrame") -> Iterator[Notice]:
    if withheld.empty:
        text = (
            "The hindcast and the measurements share too few years to test the correction on years that it "
            "was not fitted to."
        )
        yield Notice(text, "unchecked-correction")
    for span in withheld.index.unique("years"):
        raw, corrected = withheld.loc[span, "peak_ratio"]
        if abs(corrected - 1) > max(abs(raw - 1), _NEAR):
            yield Notice(
                f"The correction makes the storm peaks worse in the withheld years {span}. They are "
                f"{corrected:.2f} times the measured peaks with it, and {raw:.2f} times without it. Try "
                "another `match` or `form`, or other years.",
                "correction-fails",
                serious=True,
            )


def _drift(by_year: "pd.DataFrame") -> Iterator[Notice]:
    """The clearest step in the yearly ratios, with two years or more on either side."""
    ratios = by_year["ratio"][by_year["pairs"] >= by_year["pairs"].max() / 4]
    sides = [(ratios.iloc[:cut], ratios.iloc[cut:]) for cut in range(2, len(ratios) - 1)]
    if not sides:
        return
    early, late = min(sides, key=lambda pair: sum(len(side) * side.var(ddof=0) for side in pair))
    if abs(late.mean() - early.mean()) > _DRIFT:
        yield Notice(
            f"The hindcast's mean is {early.mean():.2f} times the measured one before {late.index[0]}, and "
            f"{late.mean():.2f} times from then on. One of the records has changed, so no single correction "
            "suits all years. Leave out the faulty years with `during` or `exclude`.",
            "correction-drifts",
            serious=True,
        )
