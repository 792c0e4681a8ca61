"""Likelihood fits of copulas and of a vine beside pyvinecopulib."""

import numpy as np
from harness import Row, timed

import seaway
from seaway.comparison import empirical_copula
from seaway.plugin import ranks as ranked

FAMILIES = ("gumbel", "frank", "gaussian", "clayton", "joe")


def measure(data):
    import pyvinecopulib as peer

    record = seaway.read(data / "benchmark/A.txt")
    ranks = empirical_copula(record["hs"], record["tz"])
    pairs = np.asfortranarray(np.column_stack([ranks.u, ranks.v]))

    def their_fit(family):
        copula = peer.Bicop(family=getattr(peer.BicopFamily, family))
        copula.fit(pairs, controls=peer.FitControlsBicop(parametric_method="mle"))
        return copula

    for family in FAMILIES:
        ours = timed(lambda family=family: seaway.copula(family).fit(ranks.u, ranks.v), repeats=9)
        theirs = timed(lambda family=family: their_fit(family), repeats=9)
        np.testing.assert_allclose([*ours.result.params.values()], theirs.result.parameters[0], rtol=1e-5)
        work = f"Fit of the {family} copula to 82,805 pairs"
        yield Row(work, ours.best, theirs.best, "pyvinecopulib", 2, first=ours.first)

    ours = timed(lambda: seaway.copula("khoudraji", first="gumbel").fit(ranks.u, ranks.v))
    theirs = timed(lambda: their_fit("tawn"), repeats=2)
    # The peer's search stops at a share of 0.3, short of the peak. So each side scores the other's result.
    alpha, beta, theta = theirs.result.parameters.ravel()
    same = seaway.copula("khoudraji", first={"use": "gumbel", "theta": theta}, alpha=alpha, beta=beta)
    np.testing.assert_allclose(same.logpdf(ranks.u, ranks.v).sum(), theirs.result.loglik(), rtol=1e-8)
    found = np.array([[ours.result.params[name]] for name in ("alpha", "beta", "first.theta")])
    confirmed = peer.Bicop(family=peer.BicopFamily.tawn, parameters=found).loglik(pairs)
    np.testing.assert_allclose(ours.result.inference.log_likelihood, confirmed, rtol=1e-8)
    assert confirmed >= theirs.result.loglik()
    work = "Fit of Khoudraji's Gumbel with independence to 82,805 pairs"
    yield Row(work, ours.best, theirs.best, "pyvinecopulib (Tawn)", 5, first=ours.first)

    yield vine(seaway.read(data / "hindcast/coastdat2-2014.csv"), peer)


def vine(record, peer):
    """Both choose among the same twelve families by AIC. Ours also fits its marginals in that time."""
    model = seaway.joint("vine", marginals=dict.fromkeys(record.variables, "lognormal"))
    uniform = np.asfortranarray(np.column_stack([ranked(record[name]) for name in record.variables]))
    families = [family for family in peer.BicopFamily if family != peer.BicopFamily.tll]
    controls = peer.FitControlsVinecop(family_set=families, selection_criterion="aic")
    ours = timed(lambda: model.fit(record), repeats=3)
    theirs = timed(lambda: peer.Vinecop.from_data(uniform, controls=controls), repeats=1)
    assert sum(pair.inference.aic for pair in ours.result.pairs.values()) <= theirs.result.aic(uniform) + 0.01
    work = "Choice and fit of a vine of three variables, on 8,760 sea states"
    return Row(work, ours.best, theirs.best, "pyvinecopulib", 2, first=ours.first)
