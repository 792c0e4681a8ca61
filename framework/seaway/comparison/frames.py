"""A comparison of joint models in one call, as a DataFrame."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from seaway.comparison.measures import attempted
from seaway.comparison.ranking import Entrant, Ranking, Rules, rank
from seaway.interfaces.base import Spec
from seaway.interfaces.joint import JointModel, as_record
from seaway.registry import specs
from seaway.registry.alternatives import label_of, named_combinations, unique, with_methods_expanded
from seaway.runtime.workers import spread
from seaway.values.arrays import as_count
from seaway.values.errors import SeawayError, announce, as_sentence, quietly
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice, about
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas as pd


def compare(
    models: "Mapping[str, Spec] | Sequence[Spec] | Spec",
    record: RecordSource,
    /,
    *,
    holdout: RecordSource | None = None,
    scores: "Sequence[Spec] | None" = None,
    rank_by: "Spec | None" = None,
    folds: int = 5,
    confidence: float = 0.95,
    seed: int = 0,
) -> "pd.DataFrame":
    """Fit joint models to a record, and rank them on years that they were not fitted to.

    The record is cut into folds as follows. All but the first way bring a warning.

    | Scored record | Folds | Noise between |
    |---|---|---|
    | 5 years or more | Whole years, from the calmest month | Years |
    | 2 to 4 years | Whole years | Spells of weather of 5 to 15 days |
    | Shorter | Spells of weather | Spells |
    | No times | 10 stretches of rows | Stretches |
    | A scatter table, or under 20 spells | None: the fitted data are scored | Not known |

    The likelihood and the tail scores are those of the whole record, with each year predicted from other
    folds. `aic` and `bic` charge for fitting themselves, so they are those of the fitted data. The other
    scores are means over the folds. Every density is that of the physical variables, so changes of variable
    do not spoil a comparison. A likelihood of block maxima never stands beside one of all sea states.

    `noise` is a jackknife standard error of `behind`, times Student's t. That is one-sided, at a chance of 1
    - `confidence` divided by the number of rivals, which counts as at least 2. It is corrected for the
    skewness of the years, because those without a great storm favour a light tail. It holds the noise of the
    scored years, and `bootstrap` gives that of the fit.

    Args:
        models: names or tables of joint models, in a list or in a dict by name. They may hold lists of
            alternatives.
        record: a record, or anything that `seaway.read` takes.
        holdout: other sea states to score on. Without them, the record is cross-validated.
        scores: those to compute. By default, all nine built-in ones.
        rank_by: the score that gives the order. By default "tail", or "log-likelihood" if the duration of a
            sea state is not known.
        folds: of the cross-validation. Each costs one fit of every model.
        confidence: with which a model is called worse than the leader.
        seed: for the scores that sample a model.

    Returns:
        A row for each model from the best down, with `model`, `rank`, `tied`, `behind`, `noise`, each score,
        `sample` and `reason`. The frame's `attrs` hold `rank_by`, `on` ("holdout", "cross-validation" or
        "fitted"), `folds`, `block`, `blocks` and `confidence`.
    """
    given = {"scores": scores, "rank_by": rank_by, "folds": folds, "confidence": confidence}
    rules = specs.structure(with_methods_expanded(given, Rules, ""), Rules, "")
    seed = as_count(seed, "seed")
    wanted = {
        name: specs.build(JointModel, spec, specs.join("models", name))
        for name, spec in named_combinations(_by_name(models), JointModel, "models").items()
    }
    source, held = as_record(record), None if holdout is None else as_record(holdout)
    with quietly():
        fits = dict(
            zip(wanted, spread(partial(_fit, source), [*wanted.values()], label="Fitting"), strict=True)
        )
        entrants = {
            name: Entrant(wanted[name], fit) for name, fit in fits.items() if not isinstance(fit, str)
        }
        failures = {name: fit for name, fit in fits.items() if isinstance(fit, str)}
        ranking = rank(entrants, failures, source, held, rules.settled(held or source), seed)
    doubts: list[Notice] = []
    for name, entrant in entrants.items():
        doubts += about(name, entrant.fitted.inference.warnings if entrant.fitted.inference else ())
    for item in ranking.standings:
        doubts += about(item.model, [Notice(text, code="levels-passed") for text in item.concerns])
        if item.reason:
            text = f"The model is not ranked. {as_sentence(item.reason)}"
            doubts.append(Notice(text, code="not-ranked").about(item.model))
    announce([*ranking.warnings(), *doubts])
    return _frame(ranking)


def _by_name(models: Any) -> Mapping[str, Any]:
    if isinstance(models, Mapping) and "use" not in models:
        named = specs.structure(models, Mapping[str, Any], "models")
    else:
        named = {}
        for spec in models if isinstance(models, list | tuple) else [models]:
            use = spec.get("use") if isinstance(spec, Mapping) else spec
            named[unique("model" if isinstance(use, list | tuple) else label_of(use), named)] = spec
    if not named:
        raise SeawayError("models: there are none. Name the joint models to compare.")
    return named


def _fit(record: Record, model: JointModel) -> JointModel | str:
    return attempted(partial(model.fit, record))


def _frame(ranking: Ranking) -> "pd.DataFrame":
    import pandas as pd

    types = {"model": "string", "rank": "Int64", "tied": "boolean", "behind": "float", "noise": "float"}
    types |= dict.fromkeys(ranking.scores, "float") | {"sample": "Int64", "reason": "string"}
    rows = [
        [item.scores.get(key) if key in ranking.scores else getattr(item, key) for key in types]
        for item in ranking.standings
    ]
    frame = pd.DataFrame(rows, columns=list(types)).astype(types)
    frame.attrs = ranking.method()
    return frame
