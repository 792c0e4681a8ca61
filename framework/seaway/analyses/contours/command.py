"""`seaway contour`, which also names the models and asks for bands."""

from typing import Any

import attrs

from seaway.analyses.defaults import defaults
from seaway.analyses.tails import SECOND_POPULATION
from seaway.inference.fields import option
from seaway.interfaces.analysis import Command, Tables


@attrs.frozen
class _Flags:
    models: tuple[str, ...] = option((), "A joint model; see `seaway plugins joint`.")
    resamples: int | None = option(None, "Add 95% bands from so many refits, such as 200.")
    block: str | None = option(None, "What is resampled: year, storm or state.")
    second_population: tuple[int, ...] | bool | None = option(None, SECOND_POPULATION)


def _tables(given: dict[str, Any]) -> Tables:
    models = {name: name for name in given.pop("models", ())}
    uncertainty: dict[str, Any] = {key: given.pop(key) for key in ("resamples", "block") if key in given}
    tables = {"models": models, "contours": given} | ({"uncertainty": uncertainty} if uncertainty else {})
    if "second_population" in given:  # A study's tails are those of [extremes].
        periods = given.get("return_periods", defaults(2)["return_periods"])
        tables["extremes"] = {"second_population": given.pop("second_population"), "return_periods": periods}
    return tables


COMMAND = Command(flags=_Flags, tables=_tables)
