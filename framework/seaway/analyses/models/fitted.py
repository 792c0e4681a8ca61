"""What later analyses may know of the study's models."""

from collections.abc import Iterable, Mapping

import attrs

from seaway.interfaces.analysis import Context
from seaway.interfaces.joint import JointModel
from seaway.values.errors import SeawayError, unknown
from seaway.values.record import Record
from seaway.values.variables import PERIODS

DEFAULT = "default"
"""The name of the default among a study's models, and its key in the results."""


@attrs.frozen(eq=False, kw_only=True)
class Fitted:
    """What `[models]` shares.

    Attributes:
        models, failures: the fitted models, and the reason of each that failed, by name.
        is_default: whether they are a default set.
        fallback: the model that stands in for the default, where that does not suit the record.
    """

    models: Mapping[str, JointModel] = attrs.field(factory=dict)
    failures: Mapping[str, str] = attrs.field(factory=dict)
    is_default: bool = False
    fallback: str | None = None


def fits_of(context: Context) -> Fitted:
    """For an analysis that comes after `[models]`."""
    return context.findings["models"].shared if "models" in context.findings else Fitted()


def fitted_models(context: Context) -> Mapping[str, JointModel]:
    """The fitted models by name, for an analysis that comes after `[models]`."""
    return fits_of(context).models


def asked_models(context: Context) -> dict[str, JointModel]:
    """The models that the study is to fit, by name."""
    candidates = getattr(context.tables.get("models"), "models", {})
    return {name: candidate.model for name, candidate in candidates.items()}


def best_model(context: Context) -> str | None:
    """The model that ranks first, for an analysis that comes after `[comparison]`."""
    ranking = context.findings["comparison"].shared if "comparison" in context.findings else None
    return ranking.standings[0].model if ranking and ranking.standings[0].rank else None


def is_rival(context: Context, model: str) -> bool:
    """Whether another model is the one to design to: the best of a ranking, or else the default."""
    fits = fits_of(context)
    leader = best_model(context) or (DEFAULT if fits.is_default and DEFAULT in fits.models else None)
    return leader not in (None, model)


def the_model(name: str) -> str:
    """A model in a sentence."""
    return "the default model" if name == DEFAULT else f"the model {name}"


def model_title(name: str, *, rival: bool) -> str:
    """The title of a section on one model."""
    return f"For comparison only: {the_model(name)}" if rival else the_model(name)


def own_period(record: Record) -> str | None:
    """The first of the standard wave periods that a record has."""
    return next((name for name in PERIODS if name in record), None)


def require_variables(record: Record, names: Iterable[str], key: str) -> None:
    """Refuse a variable that a record lacks, and name the key that asked for it."""
    for name in names:
        if name not in record:
            raise SeawayError(f"{key}: {unknown('variable', name, record.variables)}")
