"""Maximum likelihood for any model, and the mode of a posterior."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from seaway.inference.domains import Domain
from seaway.inference.newton import Objective, Optimum, minimise
from seaway.inference.objective import LogDensity, MeanLoss, blocks_of
from seaway.inference.parametric import M, Parametric, flattened
from seaway.inference.priors import Prior, domain_of, log_prior, with_priors
from seaway.inference.result import Inference, invert_information
from seaway.inference.sample import Sample
from seaway.inference.search import Search, Start, shaped
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, located, unknown
from seaway.values.notices import Notice

SUBSAMPLE_FROM = 4
"""From this many blocks, the search converges on one block before it sees them all."""
RIVAL = 10.0
"""A subsample's peak whose log-likelihood is this near its best is followed on the whole sample too."""
SHORTCUT_STEPS = 12
"""A corrected subsample's loss need have no minimum. If so many steps find none, all the data are used."""
LEAP_FROM = 1000
"""From this many observations, a location may peak so near the lowest that plain steps approach it slowly."""


def maximise_likelihood(
    model: M,
    log_density: LogDensity,
    sample: Sample,
    starts: Iterable[Start],
    *,
    domains: Mapping[str, Domain] | None = None,
    priors: Mapping[str, Prior] | None = None,
    held: Collection[str] = (),
    autodiff: bool = True,
) -> M:
    """Find the free parameters of a model at the highest peak of a likelihood.

    Args:
        model: any value with `parameter()`s. One that was fitted before starts from that fit.
        log_density: takes the model and the columns of the sample, and gives a value for each row.
        sample: the observations.
        starts: dicts of starting values, for a model that has no fit or fails from it.
        domains: further limits on some parameters.
        priors: a marginal for some parameters. The peak is then that of the posterior.
        held: free parameters that stay as they are.
        autodiff: false takes derivatives from differences, which compiles nothing. That is also done where
            JAX cannot trace the model.

    Returns:
        The fitted model. See its `inference.converged`.
    """
    model, starts = shaped(model, starts)
    priors = priors or {}
    if priors:
        domains, starts = _within_priors(model, priors, domains or {}, starts)
    search = Search(model, domains, held)
    if not search.names:
        return at_maximum(model, log_density, sample, model.params)
    blocks = blocks_of(sample)
    loss = partial(MeanLoss, model, log_density, search.names, autodiff=autodiff and model._worth_compiling())
    whole = loss(blocks)
    objective = with_priors(whole, search.names, priors, sample.size)
    previous = search.previous()
    best = None if previous is None else _from_previous(search, objective, previous, sample)
    if best is None or _failed(search, best):
        points, best = search.points(starts), None
        if len(blocks) >= SUBSAMPLE_FROM:
            cheap = with_priors(loss(blocks[:1]), search.names, priors, sample.size)
            peaks = _rivals(search, _ends(search, cheap, points), blocks[0].shape[1])
            best = _best(search, (_refined(search, objective, cheap, peak.point) for peak in peaks))
        if best is None or _failed(search, best):
            best = _best(search, _ends(search, objective, points))
    if best is None:
        raise SeawayError(
            "the likelihood is zero or undefined at every starting guess. Check that the data lie in the "
            "support, and that the given parameters suit them."
        )
    values = search.values(best.point)
    inference = _account(search, best, sample.size, log_prior(priors, values))
    if whole.obstacle:
        text = f"JAX cannot trace {whole.obstacle}, so it was fitted by numerical derivatives."
        inference = inference.warned(Notice(text, code="numerical-derivatives"))
    return model.with_params(values, inference=inference)


def at_maximum(model: M, log_density: LogDensity, sample: Sample, values: Start) -> M:
    """The model at a maximum known in closed form. JAX is needed only if the covariance is asked for."""
    model, _ = shaped(model, [values])
    found = flattened(values)
    fitted = model.with_params({name: float(found[name]) for name in model.free})
    inference = Inference(
        estimator="mle",
        names=model.free,
        observations=sample.size,
        log_likelihood=log_likelihood(fitted, log_density, sample),
        covariance=partial(_covariance, fitted, log_density, sample) if model.free else None,
    )
    return fitted.with_params({}, inference=inference)


def log_likelihood(model: Parametric, log_density: LogDensity, sample: Sample) -> float:
    """The weighted log-likelihood of a model that has all its values."""
    with np.errstate(invalid="ignore"):
        return float((sample.weights * log_density(model, *sample.columns)).sum())


def mean_loss(model: Parametric, log_density: LogDensity, sample: Sample) -> tuple[float, Floats, Floats]:
    """The negative log-likelihood per observation, with its gradient and Hessian in the free parameters."""
    values = np.array([model.params[name] for name in model.free], dtype=float)
    loss = MeanLoss(model, log_density, model.free, blocks_of(sample), autodiff=model._worth_compiling())
    return loss(values)


def _within_priors(
    model: Parametric, priors: Mapping[str, Prior], domains: Mapping[str, Domain], starts: Iterable[Start]
) -> tuple[dict[str, Domain], list[Start]]:
    """The domains cut to what the priors allow, and the starts, each also at the priors' medians."""
    known, narrowed = model.parameters(), dict(domains)
    for name, prior in priors.items():
        with located(f"priors.{name}"):
            if name not in model.free:
                raise unknown("free parameter", name, model.free)
            narrowed[name] = domains.get(name, Domain()) & domain_of(prior)
            allowed = narrowed[name] & known[name].domain
            if not allowed.lower < allowed.upper:
                raise SeawayError(f"the prior allows only values {domain_of(prior)}, and {name} has none.")
    medians = {name: float(prior.ppf(0.5)) for name, prior in priors.items()}
    return narrowed, [{**flattened(start), **change} for start in starts for change in ({}, medians)]


def _account(search: Search[M], best: Optimum, size: float, from_priors: float) -> Inference:
    verdict = search.verdict(best.point, best.failure, best.drifting)
    inner = np.array([verdict["converged"] and name not in verdict["at_bound"] for name in search.names])
    covariance = invert_information(best.hessian * size, inner)
    inference = Inference(
        estimator="mle",
        observations=size,
        log_likelihood=-best.value * size - from_priors,
        covariance=covariance,
        **verdict,
    )
    if np.isnan(np.diag(covariance)[inner]).any():
        text = "These data cannot tell the parameters apart, because other values fit as well."
        return inference.warned(Notice(text, code="unidentified"))
    return inference


def _covariance(model: Parametric, log_density: LogDensity, sample: Sample) -> Floats:
    hessian = mean_loss(model, log_density, sample)[2]
    return invert_information(hessian * sample.size, np.ones(len(hessian), dtype=bool))


def _failed(search: Search[M], optimum: Optimum) -> bool:
    return bool(optimum.failure or search.coordinates.ends(optimum.point)[1].any())


def _from_previous(search: Search[M], objective: Objective, start: Floats, sample: Sample) -> Optimum | None:
    """The peak near that of an earlier fit, which a location follows far if the lowest value has changed."""
    if sample.size >= LEAP_FROM and (gaps := search.gaps(sample.x)).any():
        end = minimise(objective, search.coordinates, start, gaps=gaps)
        if end and not _failed(search, end):
            return end
    return minimise(objective, search.coordinates, start)


def _ends(search: Search[M], objective: Objective, points: Sequence[Floats]) -> list[Optimum]:
    ends = (minimise(objective, search.coordinates, point) for point in points)
    return [end for end in ends if end is not None]


def _best(search: Search[M], ends: Iterable[Optimum | None]) -> Optimum | None:
    """A true peak beats a higher value on an edge, where several likelihoods grow without limit."""
    return min(filter(None, ends), key=lambda end: (_failed(search, end), end.value), default=None)


def _rivals(search: Search[M], ends: Iterable[Optimum], rows: int) -> list[Optimum]:
    """The distinct peaks of a subsample that could be the highest of the whole sample."""
    peaks = sorted((end for end in ends if not _failed(search, end)), key=lambda end: end.value)
    return [
        peak
        for number, peak in enumerate(peaks)
        if (peak.value - peaks[0].value) * rows < RIVAL
        and (number == 0 or peak.value - peaks[number - 1].value > 1e-8)
    ]


def _refined(search: Search[M], objective: Objective, cheap: Objective, start: Floats) -> Optimum | None:
    """From a subsample's peak to the whole sample's, in as few passes over all the data as can be.

    The subsample's loss, plus the quadratic that makes it agree with the whole at the start, also knows
    the higher derivatives roughly. Its minimum is so near the true one that a second pass mostly confirms it.
    """
    centre = search.coordinates.values(start)[0]
    whole, part = objective(centre), cheap(centre)
    with np.errstate(all="ignore"):
        level, slope, bend = whole[0] - part[0], whole[1] - part[1], whole[2] - part[2]

    def corrected(values: Floats) -> tuple[float, Floats, Floats]:
        (value, gradient, hessian), step = cheap(values), values - centre
        with np.errstate(all="ignore"):
            return (
                float(value + level + (slope + bend @ step / 2) @ step),
                gradient + slope + bend @ step,
                hessian + bend,
            )

    near = minimise(corrected, search.coordinates, start, steps=SHORTCUT_STEPS)
    if near and not _failed(search, near):
        end = minimise(objective, search.coordinates, near.point)
        if end and end.value <= whole[0] and not _failed(search, end):
            return end
    return minimise(objective, search.coordinates, start)
